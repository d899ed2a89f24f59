"""Times the whole `texnodal encode` process, and its peak memory, on a photograph tiled to several sizes.

Usage: python3 scripts/scaling.py TEXNODAL PHOTO [SIDE ...]. Needs Pillow and Linux.
"""

import json
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from PIL import Image

CASES: list[str] = ["avq", "avq --bits 6", "nvq", "cd", "vq", "bc1", "bc1 --quality fast", "bc7", "bc7 --quality fast"]


def tiled(photo: str, side: int, path: Path) -> None:
    tile, canvas = Image.open(photo).convert("RGB"), Image.new("RGB", (side, side))
    for top in range(0, side, tile.height):
        for left in range(0, side, tile.width):
            canvas.paste(tile, (left, top))
    canvas.save(path, compress_level=1)


def run(command: list[str]) -> tuple[float, float, str]:
    """The seconds, the peak MiB and the output of a command."""
    start = time.perf_counter()
    with tempfile.TemporaryFile("w+") as output:
        child = subprocess.Popen(command, stdout=output, stderr=subprocess.DEVNULL)
        _, status, usage = os.wait4(child.pid, 0)
        seconds = time.perf_counter() - start
        if status:
            sys.exit(f"failed: {' '.join(command)}")
        output.seek(0)
        return seconds, usage.ru_maxrss / 1024, output.read()


def main(texnodal: str, photo: str, *sides: str) -> None:
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        print("| Side | Format | Process s | Encoding s | Peak MiB | Peak / RGBA |\n|---|---|---|---|---|---|")
        for side in map(int, sides or ("1024", "4096", "16384")):
            # A child inherits its parent's peak, so the large image is made in another process.
            run([sys.executable, __file__, "--tile", photo, str(side), str(folder / "big.png")])
            for case in CASES:
                flags = ["--json", "-o", str(folder / "out.tnx"), "-f", *case.split()]
                seconds, peak, output = run([texnodal, "encode", str(folder / "big.png"), *flags])
                encoding = json.loads(output)["encode_seconds"]
                print(f"| {side} | {case} | {seconds:.2f} | {encoding:.2f} | {peak:.0f} | {peak / (side * side / 2**18):.2f} |", flush=True)

        # 1,024 files of 64x64 against one of 2048x2048.
        tiled(photo, 2048, folder / "one.png")
        (folder / "many").mkdir()
        whole = Image.open(folder / "one.png")
        for i in range(1024):
            left, top = i % 32 * 64, i // 32 * 64
            whole.crop((left, top, left + 64, top + 64)).save(folder / f"many/{i}.png", compress_level=1)
        many, one = (
            min(run([texnodal, "encode", str(folder / name), "-f", "bc7", "--quality", "fast", "-o", f"{folder}/{name}{i}/"])[0] for i in range(5))
            for name in ("many", "one.png")
        )
        print(f"\n1,024 files: {many:.3f} s; one file of as many texels: {one:.3f} s; ratio {many / one:.2f}")


if __name__ == "__main__":
    if sys.argv[1:2] == ["--tile"]:
        tiled(sys.argv[2], int(sys.argv[3]), Path(sys.argv[4]))
    else:
        main(*sys.argv[1:])

"""Usage: python python/bench/race.py IMAGE

Times one encode from pixels in memory on one thread: in Rust, in Python and in WebAssembly under Node. The
image is tiled to 1024x1024. It needs the installed wheel with Pillow, and scripts/build-wasm.
"""

import gzip
import os
import subprocess
import sys
import tempfile
import timeit
from functools import partial
from pathlib import Path

import numpy as np
from PIL import Image

import texnodal

ROOT = Path(__file__).resolve().parents[2]
SIDE = 1024
ENTRIES = ["bc1:fast", "bc7:fast", "bc7", "astc", "uastc", "etc1s", "avq"]

# The three take turns in each round, since a machine's speed drifts. Each keeps its least time.
ROUNDS, RUNS = 2, 2

MOST_PYTHON, MOST_WASM, MOST_GZIPPED_BYTES = 1.1, 3.0, 1_500_000

IN_NODE = """
const [module, path, format, runs] = process.argv.slice(1), { encode, picture } = await import(module);
const pixels = await picture((await import('node:fs')).readFileSync(path));
let least = Infinity;
for (let run = 0; run < runs; run++) {
  const start = performance.now();
  (await encode(pixels, { format })).free();
  least = Math.min(least, performance.now() - start);
}
console.log(least / 1000);
"""


def judged(value: float, most: float, text: str) -> str:
    return f"{text} ({'met' if value <= most else 'MISSED'})"


def race(path: Path, entry: str) -> str:
    cargo = ["cargo", "run", "--quiet", "--release", "--no-default-features", "--example", "rust_call", "--"]
    node = ["node", "--input-type=module", "--eval", IN_NODE, (ROOT / "web/src/encoder.js").as_uri()]
    environment = {"CARGO_TARGET_DIR": str(ROOT / "target/wheel"), **os.environ}

    def seconds_of(program: list[str]) -> float:
        words = [*program, str(path), entry, str(RUNS)]
        return float(subprocess.check_output(words, cwd=ROOT / "python", env=environment))

    call = partial(texnodal.encode, np.asarray(Image.open(path)), format=entry, threads=1)
    rounds = [
        (seconds_of(cargo), min(timeit.repeat(call, repeat=RUNS, number=1)), seconds_of(node))
        for _ in range(ROUNDS)
    ]
    rust, python, wasm = (min(times) for times in zip(*rounds, strict=True))
    ratios = [
        judged(time / rust, most, f"{time / rust:.2f}x")
        for time, most in [(python, MOST_PYTHON), (wasm, MOST_WASM)]
    ]
    return f"{entry:10} {1000 * rust:8.1f} ms in Rust, Python {ratios[0]}, WebAssembly {ratios[1]}"


def main() -> None:
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    pixels = np.asarray(Image.open(sys.argv[1]).convert("RGBA"))
    tiled = np.pad(pixels, [(0, SIDE), (0, SIDE), (0, 0)], mode="wrap")[:SIDE, :SIDE]
    size = len(gzip.compress((ROOT / "web/wasm/texnodal_bg.wasm").read_bytes()))
    print("The module, gzipped:", judged(size, MOST_GZIPPED_BYTES, f"{size} bytes"))
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "tiled.png"
        Image.fromarray(tiled).save(path)
        for entry in ENTRIES:
            print(race(path, entry), flush=True)


if __name__ == "__main__":
    main()

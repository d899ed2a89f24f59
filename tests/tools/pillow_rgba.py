"""Writes what Pillow shows for each image: FOLDER/0, FOLDER/1, ... as width, height and RGBA bytes."""

import array
import struct
import sys
from pathlib import Path

from PIL import Image, ImageOps


def shown(path: Path) -> Image.Image:
    image: Image.Image = Image.open(path)
    key = image.info.get("transparency")
    if image.mode.startswith("I"):
        # Pillow's own conversion clips 16-bit grey instead of scaling it.
        values = array.array("i", image.convert("I").tobytes())
        pixels = [[v >> 8] * 3 + [0 if v == key else 255] for v in values]
        return Image.frombytes("RGBA", image.size, bytes(sum(pixels, [])))
    if image.format == "PNG" and image.mode == "L" and isinstance(key, int):
        # Pillow widens grey of fewer than 8 bits, but not its transparent value.
        largest = 2 ** path.read_bytes()[24] - 1
        image.info["transparency"] = key * 255 // largest if key <= largest else key
    return (ImageOps.exif_transpose(image) or image).convert("RGBA")


def main(folder: str, *paths: str) -> None:
    for number, path in enumerate(paths):
        image = shown(Path(path))
        Path(folder, str(number)).write_bytes(struct.pack("<II", *image.size) + image.tobytes())


if __name__ == "__main__":
    main(*sys.argv[1:])

"""Importing this module lets Pillow open and save KTX2, `.tnx` and `.astc` files.

`Image.save` takes the options of `texnodal.encode`. Pillow has its own use for `format`, so the texture's is
called `pixel_format`, as for Pillow's DDS files: `image.save("brick.ktx2", pixel_format="bc7")`.
"""

from typing import IO, TYPE_CHECKING, Any

from PIL import Image, ImageFile, ImageSequence

from . import _jobs
from ._errors import Error
from ._texture import Texture

if TYPE_CHECKING:
    from PIL._imaging import PixelAccess

__all__ = ["TextureImageFile"]

# Pillow's name for each kind of file, and how such a file starts. Its extension is that name in lower case.
_SIGNATURES = {"KTX2": b"\xabKTX 20\xbb", "TNX": b"\x89TNX", "ASTC": b"\x13\xab\xa1\x5c"}


class TextureImageFile(ImageFile.ImageFile):
    """Level 0 of a texture, with each layer or face as a frame. High dynamic range is clipped to sRGB."""

    texture: Texture
    """The whole texture, with its mips."""

    def _open(self) -> None:
        assert self.fp is not None
        try:
            self.texture = _jobs.open(self.fp.read())
        except Error as error:
            # Pillow's callers expect a damaged file to be an OSError.
            raise OSError(f"{self.filename or 'the texture'!s}: {error}") from error
        description = self.texture.description
        self.format = self.texture.extension.upper()
        self.info["pixel_format"] = self.texture.format
        self.n_frames = description["layers"]
        self.is_animated = self.n_frames > 1
        self._own_mode = "RGB" if description["alpha_mode"] == "opaque" else "RGBA"
        if self.texture._native.channels == 1:
            self._own_mode = "L"
        self._choose(0)

    def _choose(self, layer: int) -> None:
        self._layer, self._is_loaded = layer, False
        self._mode, self._size = self._own_mode, self.texture.size

    def load(self) -> "PixelAccess | None":
        if not self._is_loaded:
            rgba = Image.frombytes("RGBA", self.size, self.texture._native.picture(self._layer))
            self.im = (rgba.getchannel("R") if self.mode == "L" else rgba.convert(self.mode)).im
            self._is_loaded = True
            # All of the file has been read, so nothing needs it to stay open.
            if self._exclusive_fp and self.fp:
                self.fp.close()
            self.fp = None
        return Image.Image.load(self)

    def seek(self, frame: int) -> None:
        if not 0 <= frame < self.n_frames:
            raise EOFError(f"the texture has no layer {frame}")
        if frame != self._layer:
            self._choose(frame)

    def tell(self) -> int:
        return self._layer


def _register(name: str, signature: bytes) -> None:
    def write(source: Image.Image | list[Image.Image], options: dict[str, Any], file: IO[bytes]) -> None:
        options["format"] = options.pop("pixel_format", None)
        file.write(_jobs.encode(source, container=name.lower(), **options).to_bytes())

    def save(image: Image.Image, file: IO[bytes], _: str | bytes) -> None:
        write(image, dict(image.encoderinfo), file)

    def save_all(image: Image.Image, file: IO[bytes], _: str | bytes) -> None:
        options = dict(image.encoderinfo)
        images = [image, *options.pop("append_images", [])]
        write([frame.copy() for each in images for frame in ImageSequence.Iterator(each)], options, file)

    Image.register_open(name, TextureImageFile, lambda start: start.startswith(signature))
    Image.register_save(name, save)
    Image.register_save_all(name, save_all)
    Image.register_extension(name, f".{name.lower()}")


for _name, _signature in _SIGNATURES.items():
    _register(_name, _signature)

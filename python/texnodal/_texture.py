"""`Texture`."""

import json
import os
from functools import cached_property
from typing import cast

import numpy as np
import numpy.typing as npt

from . import _native
from ._records import Description, Report
from ._running import StrPath, whole_number


class Texture:
    """A compressed texture with all its levels and layers. `encode` and `open` give one."""

    def __init__(self, native: _native.Texture) -> None:
        self._native = native

    @cached_property
    def description(self) -> Description:
        """What `texnodal info` tells of it."""
        return cast(Description, json.loads(self._native.description()))

    @cached_property
    def report(self) -> Report | None:
        """How good the encode was. A texture that was opened has none."""
        return cast(Report | None, json.loads(self._native.report or "null"))

    @property
    def format(self) -> str:
        """Such as `bc7`."""
        return self.description["format"]

    @property
    def size(self) -> tuple[int, int]:
        """The width and the height of level 0."""
        return self.description["width"], self.description["height"]

    @property
    def extension(self) -> str:
        """The kind of file that it was made for or read from, such as `ktx2`."""
        return self._native.extension

    def save(self, path: StrPath) -> None:
        """Writes the kind of file that the name's extension says. A failure leaves an old file whole."""
        self._native.save(os.fspath(path))

    def to_bytes(self, container: str | None = None) -> bytes:
        """The content of a `tnx`, `ktx2`, `dds` or `astc` file. The default is its own `extension`."""
        return self._native.to_bytes(container or self.extension)

    def decode(self, level: int = 0, layer: int = 0) -> npt.NDArray[np.uint8] | npt.NDArray[np.float32]:
        """The stored texels, as an array of height x width x RGBA.

        They are floats for a format of high dynamic range, and otherwise bytes.
        """
        level, layer = whole_number("level", level), whole_number("layer", layer)
        texels = self._native.decode(level, layer)
        width, height = (max(side >> level, 1) for side in self.size)
        if self._native.is_hdr:
            return np.frombuffer(texels, np.float32).reshape(height, width, 4)
        return np.frombuffer(texels, np.uint8).reshape(height, width, 4)

    def __repr__(self) -> str:
        width, height = self.size
        levels, layers = self.description["levels"], self.description["layers"]
        return f"<texnodal.Texture {self.format} {width}x{height}, {levels=}, {layers=}>"

"""Turns each kind of source into the form that the native module reads."""

from __future__ import annotations

import os
import sys
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np
import numpy.typing as npt

from ._errors import ArgumentError
from ._running import StrPath
from ._texture import Texture

if TYPE_CHECKING:
    from PIL import Image

    from ._native import _Input

File: TypeAlias = StrPath | bytes | bytearray | memoryview
Source: TypeAlias = "File | npt.NDArray[Any] | Image.Image | Texture"

# The Pillow modes whose values are an array that we take as it is. The others are converted first.
_PLAIN_MODES = ("L", "LA", "RGB", "RGBA", "F", "I;16", "I;16L", "I;16B", "I;16N")


def native_file(file: File) -> _Input:
    if isinstance(file, bytes | bytearray | memoryview):
        return bytes(file), None
    if isinstance(file, str | os.PathLike):
        return os.fsdecode(file)
    raise ArgumentError(f"a file must be a path or bytes, not {type(file).__name__}")


def native_source(source: Source) -> _Input:
    if isinstance(source, Texture):
        return source._native
    if isinstance(source, np.ndarray):
        return _native_array(source, None)
    if isinstance(source, str | os.PathLike | bytes | bytearray | memoryview):
        return native_file(source)
    # Pillow is optional. If nobody has imported it, this is none of its images.
    pillow = sys.modules.get("PIL.Image")
    if pillow and isinstance(source, pillow.Image):
        name = getattr(source, "filename", None)
        return _native_array(_array_of(source), os.fsdecode(name) if name else None)
    kinds = "a path, bytes, a NumPy array, a Pillow image or a Texture"
    raise ArgumentError(f"a source must be {kinds}, not {type(source).__name__}")


def _array_of(image: Image.Image) -> npt.NDArray[Any]:
    if image.mode == "I":
        # Pillow holds some files of 16 bits in this mode of 32.
        values = np.asarray(image)
        if values.size and (values.min() < 0 or values.max() > np.iinfo(np.uint16).max):
            raise ArgumentError("a Pillow image of the mode I must have values from 0 to 65535")
        return values.astype(np.uint16)
    has_colour_key = "transparency" in image.info and image.mode in ("L", "RGB")
    if image.mode in _PLAIN_MODES and not has_colour_key:
        return np.asarray(image)
    # Pillow makes premultiplied grey straight only on its way to LA.
    return np.asarray(image.convert("LA" if image.mode == "La" else "RGBA"))


def _native_array(array: npt.NDArray[Any], name: str | None) -> _Input:
    if array.ndim != 2 and not (array.ndim == 3 and 1 <= array.shape[2] <= 4):
        shapes = "(height, width) or (height, width, channels), with 1 to 4 channels"
        raise ArgumentError(f"an array must have the shape {shapes}, not {array.shape}")
    if array.dtype.kind == "f":
        # A value beyond a float's range becomes infinite, and the library warns of that.
        with np.errstate(over="ignore"):
            values = array.astype(np.float32, copy=False)
    elif array.dtype.kind == "u" and array.dtype.itemsize <= 2:
        values = array.astype(array.dtype.newbyteorder("="), copy=False)
    else:
        raise ArgumentError(f"an array must be of uint8, uint16 or floats, not {array.dtype}")
    # The copy is in row order whatever the strides are, and no other thread can change it during the work.
    return array.shape[1], array.shape[0], (values.tobytes(), values.itemsize), name

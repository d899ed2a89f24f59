"""The exceptions, one for each kind of failure that the library has, and the warning."""

from __future__ import annotations

from pathlib import Path
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from ._records import BuildResult


class Error(Exception):
    """Any failure. Its text names the file, if there is one, and the cause."""

    path: Path | None
    """The file that it is about."""

    def __init__(self, message: str, path: Path | None = None) -> None:
        super().__init__(message)
        self.path = path


class FileError(Error, OSError):
    """A file could not be read or written."""


class MalformedError(Error, ValueError):
    """The input is truncated, damaged, or not an image or texture at all."""


class UnsupportedError(Error, ValueError):
    """The input is valid, but of a type or version that this release does not read."""


class TooLargeError(Error, ValueError):
    """An image or texture is beyond the limits."""


class ArgumentError(Error, ValueError):
    """An argument is of the wrong type or shape, is out of range, or contradicts another."""


class AlphaLossError(Error, ValueError):
    """The format cannot store the image's alpha."""


class TargetMissedError(Error):
    """The size or the PSNR that was asked for cannot be met."""


class BuildError(Error):
    """Some outputs of a build have failed. All the others have been made."""

    failures: list[Error]
    """Why each one has failed."""
    result: BuildResult
    """What has been made."""


class TextureWarning(UserWarning):
    """Something was lost, or is likely to surprise, in a texture that was made all the same."""

"""Texture compression: BC1 to BC7, ASTC, UASTC, ETC1S and avq, for images, glTF models and folders of art.

>>> texture = texnodal.encode("brick.png", format="bc7", mipmaps=True)
>>> texture.save("brick.ktx2")

Import `texnodal.pillow` to let Pillow open and save these files.
"""

from ._errors import (
    AlphaLossError,
    ArgumentError,
    BuildError,
    Error,
    FileError,
    MalformedError,
    TargetMissedError,
    TextureWarning,
    TooLargeError,
    UnsupportedError,
)
from ._jobs import build, compare, encode, model, open
from ._native import VERSION
from ._records import BuildResult, Description, Report, Scores
from ._texture import Texture

__version__ = VERSION

__all__ = [
    "AlphaLossError",
    "ArgumentError",
    "BuildError",
    "BuildResult",
    "Description",
    "Error",
    "FileError",
    "MalformedError",
    "Report",
    "Scores",
    "TargetMissedError",
    "Texture",
    "TextureWarning",
    "TooLargeError",
    "UnsupportedError",
    "build",
    "compare",
    "encode",
    "model",
    "open",
]

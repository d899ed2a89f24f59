"""What the jobs give back. The keys and their meanings are those of the command's `--json`."""

from dataclasses import dataclass
from typing import Any, NotRequired, TypedDict


class Description(TypedDict):
    """What a texture is. It also has its format's parameters, such as `block` for ASTC."""

    format: str
    width: int
    height: int
    levels: int
    layers: int
    shape: str
    color_space: str
    alpha_mode: str
    normal_map: bool
    bits_per_texel: float
    buffer_bytes: int
    swizzle: NotRequired[str]


class Worst(TypedDict):
    """The level and layer that is furthest from its source."""

    level: int
    layer: int
    psnr: NotRequired[float]
    mpsnr: NotRequired[float]


class Report(TypedDict):
    """How good an encode is. A source of high dynamic range has `mpsnr` in place of `psnr`."""

    encode_seconds: float
    scored_on: str
    worst: Worst
    psnr: NotRequired[float]
    mpsnr: NotRequired[float]
    role: NotRequired[str]
    copied: NotRequired[bool]
    angular_error_degrees: NotRequired[float]


@dataclass(frozen=True)
class Scores:
    """How near one picture is to another. A figure that does not apply is `None`."""

    psnr: float | None
    mpsnr: float | None
    ssim: float | None
    max_error: int | None
    alpha_psnr: float | None
    ssimulacra2: float | None
    angular_error_degrees: float | None
    drops_alpha: bool
    scored_on: str


@dataclass(frozen=True)
class BuildResult:
    """How a build has gone."""

    outputs: list[dict[str, Any]]
    """The record of each output, also of one that was up to date."""
    removed: list[str]
    """The files that an earlier build made, and that nothing makes any more."""
    built: int
    up_to_date: int

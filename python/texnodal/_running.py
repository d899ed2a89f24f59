"""What every job shares: options by name, threads, progress and warnings."""

import numbers
import os
import warnings
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from ._errors import ArgumentError, TextureWarning

StrPath: TypeAlias = str | os.PathLike[str]
Option: TypeAlias = str | bool | int | float | tuple[int, int] | tuple[str, str] | None
ProgressCallback: TypeAlias = Callable[[float], object]

# A warning is blamed on this frame. Before it come `running`, contextlib and the job.
_CALLER = 4


@dataclass(frozen=True)
class Context:
    """The native module reads these fields."""

    threads: int
    progress: ProgressCallback | None
    notes: list[str]


@contextmanager
def running(threads: int | None = None, progress: ProgressCallback | None = None) -> Iterator[Context]:
    """Issues a job's warnings when it ends. It does so after a failure too, which a warning may explain."""
    if progress is not None and not callable(progress):
        raise ArgumentError(f"`progress` must be a function of one number, not {type(progress).__name__}")
    context = Context(0 if threads is None else whole_number("threads", threads, least=1), progress, [])
    try:
        yield context
    finally:
        for note in context.notes:
            warnings.warn(note, TextureWarning, stacklevel=_CALLER)


def whole_number(name: str, value: object, least: int = 0) -> int:
    """Checks a count or an index. The upper limit is far beyond any real one, and fits the native type."""
    if isinstance(value, bool) or not isinstance(value, numbers.Integral) or not least <= int(value) < 2**16:
        raise ArgumentError(f"`{name}` must be a whole number from {least} to 65535, not {value!r}")
    return int(value)


def as_text(options: Mapping[str, Option]) -> list[tuple[str, str]]:
    """Each option as the text that its flag would take. One that is `None` is left at its default."""
    return [(name, _text_of(name, value)) for name, value in options.items() if value is not None]


def _text_of(name: str, value: object) -> str:
    if isinstance(value, bool | np.bool_):
        return "true" if value else "false"
    if isinstance(value, str | numbers.Real):
        return str(value)
    if isinstance(value, tuple | list):
        # A size is written as 6x6, and a mode for each axis as clamp,repeat.
        separator = "," if any(isinstance(part, str) for part in value) else "x"
        return separator.join(_text_of(name, part) for part in value)
    raise ArgumentError(f"`{name}` must be text, a number, a switch or a pair, not {type(value).__name__}")

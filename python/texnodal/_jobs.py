"""The five jobs."""

import json
import os
from collections.abc import Sequence
from typing import Any, cast

from . import _native
from ._errors import BuildError
from ._records import BuildResult, Scores
from ._running import Option, ProgressCallback, StrPath, as_text, running, whole_number
from ._sources import File, Source, native_file, native_source
from ._texture import Texture


def encode(
    source: "Source | Sequence[Source]",
    *,
    progress: ProgressCallback | None = None,
    threads: int | None = None,
    **options: Option,
) -> Texture:
    """Compresses an image, as `texnodal encode` does.

    `options` are that command's flags, with underscores for dashes: `format="bc7", mipmaps=True`, or
    `role="normal", target="web"`. A list of sources makes an array, or with `cubemap=True` a cube map.

    `progress` is called on this thread with the fraction that is done. An exception from it stops the work.
    """
    if isinstance(source, list | tuple):
        inputs = [native_source(each) for each in source]
        options = {"array": not options.get("cubemap"), **options}
    else:
        inputs = [native_source(cast(Source, source))]
    with running(threads, progress) as context:
        return Texture(_native.encode(inputs, as_text(options), context))


def open(file: File) -> Texture:
    """Reads a `.tnx`, KTX2, KTX, DDS or `.astc` file, from its path or its content."""
    with running() as context:
        return Texture(_native.open(native_file(file), context))


def compare(
    reference: Source,
    other: Source,
    *,
    level: int = 0,
    ssimulacra2: bool = False,
    threads: int | None = None,
    **options: Option,
) -> Scores:
    """Scores a texture or an image against its source, as `texnodal compare` does.

    `options` say how the source was prepared, where a file cannot: `flip_y=True`, for example.
    """
    inputs, level = [native_source(reference), native_source(other)], whole_number("level", level)
    with running(threads) as context:
        return Scores(
            **json.loads(_native.compare(inputs, level, bool(ssimulacra2), as_text(options), context))
        )


def model(
    source: StrPath,
    output: StrPath,
    *,
    target: str,
    allow_folders: Sequence[StrPath] = (),
    progress: ProgressCallback | None = None,
    threads: int | None = None,
    **options: Option,
) -> dict[str, Any]:
    """Compresses the textures of a glTF model, as `texnodal model` does, and gives that command's record."""
    paths = [os.fspath(source), os.fspath(output)]
    with running(threads, progress) as context:
        record = _native.model(paths, target, _listed(allow_folders), as_text(options), context)
    return cast(dict[str, Any], json.loads(record))


def build(
    project: StrPath = "texnodal.toml",
    *,
    targets: Sequence[str] = (),
    progress: ProgressCallback | None = None,
    threads: int | None = None,
) -> BuildResult:
    """Builds what is out of date in a project, as `texnodal build` does, for all its targets or for these.

    An output that fails stops no other. A `BuildError` is then raised at the end.
    """
    with running(threads, progress) as context:
        record, failures = _native.build(os.fspath(project), _listed(targets), _native.__file__, context)
    result = BuildResult(**json.loads(record))
    if failures:
        error = BuildError("\n".join([f"{len(failures)} of the outputs failed:", *map(str, failures)]))
        error.failures, error.result = failures, result
        raise error
    return result


def _listed(names: Sequence[StrPath] | StrPath) -> list[str]:
    """One name alone would otherwise be taken for a list of its letters."""
    return [os.fspath(name) for name in ([names] if isinstance(names, str | os.PathLike) else names)]

"""The Python package as the third release offers it. Every argument is passed by its name, which a program may do."""

from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import texnodal
import texnodal.pillow

ASSETS = Path(__file__).parents[4] / "assets"
RAMP = np.arange(16 * 24 * 3, dtype=np.uint8).reshape(16, 24, 3)


def ignore(fraction):
    assert 0 <= fraction <= 1


def test_a_texture_keeps_its_methods_and_keys(tmp_path):
    texture = texnodal.encode(source=RAMP, progress=ignore, threads=1, format="rgba8", mipmaps=True)
    assert isinstance(texture, texnodal.Texture)
    assert (texture.format, texture.size, texture.extension) == ("rgba8", (24, 16), "ktx2")
    assert texture.decode(level=1, layer=0).shape == (8, 12, 4)
    keys = "format width height levels layers shape color_space alpha_mode normal_map bits_per_texel buffer_bytes"
    assert set(keys.split()) <= set(texture.description) & set(texnodal.Description.__annotations__)
    assert {"encode_seconds", "scored_on", "worst", "psnr"} <= set(texture.report)
    assert {"mpsnr", "role", "copied", "angular_error_degrees"} <= set(texnodal.Report.__annotations__)

    texture.save(path=tmp_path / "ramp.dds")
    assert (tmp_path / "ramp.dds").read_bytes() == texture.to_bytes(container="dds")
    assert texnodal.open(file=tmp_path / "ramp.dds").report is None


def test_scores_keep_their_fields():
    scores = texnodal.compare(reference=RAMP, other=RAMP, level=0, ssimulacra2=False, threads=1)
    assert isinstance(scores, texnodal.Scores)
    assert (scores.max_error, scores.drops_alpha, scores.mpsnr) == (0, False, None)
    for field in ["psnr", "ssim", "alpha_psnr", "ssimulacra2", "angular_error_degrees", "scored_on"]:
        assert hasattr(scores, field)


def test_a_model_keeps_its_arguments(tmp_path):
    record = texnodal.model(
        source=ASSETS / "wall.gltf",
        output=tmp_path / "wall.glb",
        target="desktop",
        allow_folders=[ASSETS],
        progress=ignore,
        threads=2,
        quality="fast",
    )
    assert {"input", "output", "bytes", "before", "after", "textures"} <= set(record)


def test_a_build_keeps_its_result_and_its_failure(tmp_path):
    project = tmp_path / "texnodal.toml"
    project.write_text('source = "art"\noutput = "built"\n[targets.desktop]\n')
    (tmp_path / "art").mkdir()
    Image.new("RGB", (8, 8), "red").save(tmp_path / "art/red.png")
    result = texnodal.build(project=project, targets=["desktop"], progress=ignore, threads=1)
    assert isinstance(result, texnodal.BuildResult)
    assert (len(result.outputs), result.removed, result.built, result.up_to_date) == (1, [], 1, 0)

    (tmp_path / "art/broken.png").write_text("words")
    with pytest.raises(texnodal.BuildError) as failure:
        texnodal.build(project)
    assert failure.value.result.up_to_date == 1
    assert [error.path.name for error in failure.value.failures] == ["broken.png"]


def test_pillow_keeps_its_formats(tmp_path):
    for name, pixel_format in [("a.ktx2", "bc7"), ("a.tnx", "bc1"), ("a.astc", "astc")]:
        Image.new("RGB", (24, 24), "red").save(tmp_path / name, pixel_format=pixel_format)
        with Image.open(tmp_path / name) as image:
            assert image.size == (24, 24)


def test_failures_keep_their_classes():
    bases = {
        texnodal.FileError: OSError,
        texnodal.MalformedError: ValueError,
        texnodal.UnsupportedError: ValueError,
        texnodal.TooLargeError: ValueError,
        texnodal.ArgumentError: ValueError,
        texnodal.AlphaLossError: ValueError,
        texnodal.TargetMissedError: Exception,
        texnodal.BuildError: Exception,
    }
    for error, base in bases.items():
        assert issubclass(error, texnodal.Error) and issubclass(error, base)
    assert issubclass(texnodal.TextureWarning, UserWarning)
    assert isinstance(texnodal.__version__, str)

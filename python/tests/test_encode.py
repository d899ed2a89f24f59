import json
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import texnodal


@pytest.mark.parametrize(
    ("flags", "options", "name"),
    [
        (
            "-f bc7 --mipmaps --zstd --rdo 20",
            {"format": "bc7", "mipmaps": True, "zstd": True, "rdo": 20},
            "a.ktx2",
        ),
        ("-f astc --block 8x8 --flip-y", {"format": "astc", "block": (8, 8), "flip_y": np.True_}, "a.astc"),
        (
            "-f avq --bits 2.5 --mipmaps --wrap",
            {"format": "avq", "bits": 2.5, "mipmaps": True, "wrap": True},
            "a.tnx",
        ),
        (
            "-f bc1 --mipmaps --wrap=clamp,mirror",
            {"format": "bc1", "mipmaps": True, "wrap": ("clamp", "mirror")},
            "a.dds",
        ),
        ("--target web --role data", {"target": "web", "role": "data", "grade": None}, "a.ktx2"),
    ],
)
@pytest.mark.filterwarnings("ignore::texnodal.TextureWarning")
def test_it_gives_the_commands_bytes_and_figures(command, flags, options, name):
    record = json.loads(command(f"encode assets/brick.png {flags} -o {name} --json"))
    texture = texnodal.encode("assets/brick.png", **options)
    texture.save(Path(f"ours {name}"))
    assert Path(f"ours {name}").read_bytes() == texture.to_bytes(name[2:]) == Path(name).read_bytes()
    assert {**texture.report, "encode_seconds": 0}.items() <= {**record, "encode_seconds": 0}.items()
    opened = texnodal.open(name)
    assert opened.description.items() <= json.loads(command(f"info {name} --json")).items()
    assert opened.report is None and np.array_equal(opened.decode(), texture.decode())


def test_every_kind_of_source_gives_the_same_texture(brick):
    Image.fromarray(brick).save("small.png")
    file = Path("small.png").read_bytes()
    wide = np.zeros((48, 128, 5), np.uint8)
    wide[::-1, ::2, 1:4] = brick
    exact = texnodal.encode(brick, format="rgba8")
    sources = [Path("small.png"), file, bytearray(file), memoryview(file), Image.open("small.png"), exact]
    sources += [np.asfortranarray(brick), wide[::-1, ::2, 1:4], brick.astype(">u2") * 257, exact.decode()]
    expected = texnodal.encode("small.png", format="bc7").to_bytes()
    assert [texnodal.encode(source, format="bc7").to_bytes() == expected for source in sources] == [True] * 10


def test_deep_and_floating_point_arrays_keep_their_values():
    heights = np.arange(64, dtype=np.uint16).reshape(8, 8) * 3 + 1000
    decoded = texnodal.encode(heights.astype(">u2"), format="rgba16f", color_space="linear").decode()
    assert decoded.dtype == np.float32 and np.allclose(decoded[..., 1], heights / 65535, rtol=1e-3)
    with pytest.warns(texnodal.TextureWarning, match="8"):
        texnodal.encode(heights, format="bc4")
    for kind in (np.float16, np.float32, np.float64):
        texture = texnodal.encode(np.full((8, 12, 3), [40.0, 2.0, 0.25], kind), target="desktop")
        assert (texture.format, texture.size) == ("bc6h", (12, 8)) and "mpsnr" in texture.report
        assert np.allclose(texture.decode(level=1), np.full((4, 6, 4), [40.0, 2.0, 0.25, 1.0]), rtol=0.01)


def test_a_list_is_an_array_or_a_cube():
    faces = [np.full((4, 4), 10 * face, np.uint8) for face in range(6)]
    for options, shape in [({}, "array"), ({"cubemap": True}, "cube")]:
        texture = texnodal.encode(faces, format="rgba8", **options)
        assert (texture.description["shape"], texture.decode(layer=5)[0, 0].tolist()) == (
            shape,
            [50, 50, 50, 255],
        )


@pytest.mark.parametrize(
    ("source", "options", "error", "words"),
    [
        (np.zeros(9, np.uint8), {}, texnodal.ArgumentError, r"shape .* not \(9,\)"),
        (np.zeros((3, 8, 8), np.uint8), {}, texnodal.ArgumentError, r"1 to 4 channels, not \(3, 8, 8\)"),
        (np.zeros((8, 8), np.int64), {}, texnodal.ArgumentError, "uint8, uint16 or floats, not int64"),
        (np.zeros((8, 8), bool), {}, texnodal.ArgumentError, "not bool"),
        (np.zeros((0, 8), np.uint8), {}, texnodal.Error, "8x0"),
        (np.zeros((1, 20000), np.uint8), {}, texnodal.TooLargeError, "20000x1"),
        (7, {}, texnodal.ArgumentError, "a source must be .* not int"),
        ([], {}, texnodal.ArgumentError, "no source"),
        ("gone.png", {}, texnodal.FileError, "^gone.png: "),
        (b"no image at all", {}, texnodal.Error, "not .* image"),
        (
            "assets/foliage.png",
            {"format": "bc4"},
            texnodal.AlphaLossError,
            "^assets/foliage.png: .*`alpha='ignore'`",
        ),
        ("assets/brick.png", {"format": "bc9"}, texnodal.ArgumentError, "bc9"),
        ("assets/brick.png", {"mipmap": True}, texnodal.ArgumentError, "mipmap"),
        ("assets/brick.png", {"rdo": {}}, texnodal.ArgumentError, "`rdo` must be"),
        ("assets/brick.png", {"threads": 0}, texnodal.ArgumentError, "`threads` must be"),
        ("assets/brick.png", {"progress": 1}, texnodal.ArgumentError, "`progress` must be"),
    ],
)
def test_a_mistake_is_refused_clearly(source, options, error, words):
    with pytest.raises(error, match=words):
        texnodal.encode(source, **options)


def test_a_texture_refuses_what_it_cannot_do(brick):
    texture = texnodal.encode(brick, format="cd")
    Path("old.dds").write_text("old")
    Path("cut.tnx").write_bytes(texture.to_bytes()[:99])
    for call, words in [
        (lambda: texture.save("old.dds"), "old.dds: .*cd"),
        (lambda: texture.to_bytes("png"), "tnx"),
        (lambda: texture.decode(level=1), "level 1"),
        (lambda: texture.decode(layer=-1), "`layer` must be"),
        (lambda: texnodal.open("assets/brick.png"), "brick.png: it is an image"),
    ]:
        with pytest.raises(texnodal.Error, match=words):
            call()
    assert Path("old.dds").read_text() == "old"
    with pytest.raises(texnodal.MalformedError, match="truncated") as caught:
        texnodal.open("cut.tnx")
    assert caught.value.path == Path("cut.tnx")


def test_a_warning_points_at_the_caller():
    with pytest.warns(texnodal.TextureWarning, match="^assets/brick_normal.png: .*`role='normal'`") as caught:
        texnodal.encode("assets/brick_normal.png", format="bc7", quality="fast")
    assert [warning.filename for warning in caught] == [__file__]

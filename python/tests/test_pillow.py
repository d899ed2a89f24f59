import io
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

import texnodal
import texnodal.pillow


@pytest.mark.parametrize(
    ("name", "pixel_format"), [("a.ktx2", "uastc"), ("a.tnx", "avq"), ("a.astc", "astc")]
)
@pytest.mark.filterwarnings("ignore::texnodal.TextureWarning")
def test_each_kind_of_file_is_saved_and_opened(command, name, pixel_format):
    with Image.open("assets/foliage.png") as source:
        source.save(name, pixel_format=pixel_format, quality="fast")
    command(f"encode assets/foliage.png -f {pixel_format} --quality fast -o expected-{name}")
    assert Path(name).read_bytes() == Path(f"expected-{name}").read_bytes()
    for file in (name, io.BytesIO(Path(name).read_bytes())):
        with Image.open(file) as image:
            assert (image.format, image.mode, image.size) == (name[2:].upper(), "RGBA", (256, 256))
            assert np.array_equal(np.asarray(image), texnodal.open(name).decode())


def test_an_opened_image_is_as_a_viewer_would_show_it():
    def shown(pixel, **options):
        file = texnodal.encode(np.full((4, 4, len(pixel)), pixel, np.uint8), **options).to_bytes()
        image = Image.open(io.BytesIO(file))
        return image.mode, image.getpixel((0, 0))

    assert shown([77], format="bc4") == ("L", 77)
    assert shown([128, 128, 255], format="bc5", normal_map=True) == ("RGB", (128, 128, 255))
    assert shown([255, 0, 0, 51], format="rgba8", alpha="premultiply") == ("RGBA", (255, 0, 0, 51))
    assert shown([255, 0, 0], format="bc6h") == ("RGB", (255, 0, 0))


def test_every_mode_keeps_its_colour_and_its_alpha():
    def texel(image):
        return texnodal.encode(image, format="rgba8").decode()[0, 0].tolist()

    red = Image.new("RGB", (4, 4), "red")
    assert [texel(red.convert(mode)) for mode in ("P", "CMYK", "HSV", "RGBX")] == [[255, 0, 0, 255]] * 4
    assert [texel(Image.new(mode, (4, 4), 257 * 99)) for mode in ("I", "I;16", "I;16B")] == [
        [99, 99, 99, 255]
    ] * 3
    assert texel(Image.new("1", (4, 4), 1)) == [255] * 4
    assert texel(Image.new("RGBa", (4, 4), (51, 0, 0, 51))) == [255, 0, 0, 51]
    for mode, key in [("RGB", (255, 0, 0)), ("P", red.convert("P").getpixel((0, 0)))]:
        keyed = red.convert(mode)
        keyed.putpixel((1, 1), 0)
        keyed.info["transparency"] = key
        assert texel(keyed)[3] == 0
    with pytest.raises(texnodal.ArgumentError, match="0 to 65535"):
        texel(Image.new("I", (4, 4), -1))


def test_layers_are_frames():
    red, green = (Image.new("RGB", (4, 4), colour) for colour in ("red", "lime"))
    red.save("array.ktx2", save_all=True, append_images=[green], pixel_format="bc1")
    with Image.open("array.ktx2") as image:
        assert (image.n_frames, image.getpixel((0, 0))) == (2, (255, 0, 0))
        image.seek(1)
        assert (image.tell(), image.getpixel((0, 0))) == (1, (0, 255, 0))
        with pytest.raises(EOFError):
            image.seek(2)


def test_a_damaged_file_is_an_os_error_with_its_cause(brick):
    Path("cut.tnx").write_bytes(texnodal.encode(brick, format="bc1").to_bytes("tnx")[:99])
    with pytest.raises(OSError, match="cut.tnx: .*truncated"):
        Image.open("cut.tnx")

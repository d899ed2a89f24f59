import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

import texnodal

pytestmark = pytest.mark.filterwarnings("ignore::texnodal.TextureWarning")


def test_compare_gives_the_commands_scores(command):
    texture = texnodal.encode("assets/foliage.png", format="bc3", mipmaps=True, flip_y=True)
    texture.save("foliage.dds")
    line = "compare assets/foliage.png foliage.dds --level 1 --flip-y --ssimulacra2 --json"
    expected = json.loads(command(line))
    for other in (texture, "foliage.dds"):
        scores = texnodal.compare("assets/foliage.png", other, level=1, flip_y=True, ssimulacra2=True)
        for key in ("psnr", "ssim", "max_error", "alpha_psnr", "ssimulacra2"):
            assert getattr(scores, key) == expected[key], key
    assert texnodal.compare("assets/foliage.png", texture).psnr < 20


def test_model_gives_the_commands_file(command):
    command("model assets/wall.gltf --target phone --grade small --max-size 64 -o expected.glb")
    record = texnodal.model(Path("assets/wall.gltf"), "wall.glb", target="phone", grade="small", max_size=64)
    assert Path("wall.glb").read_bytes() == Path("expected.glb").read_bytes()
    assert [texture["role"] for texture in record["textures"]] == ["color", "normal", "cutout"]
    Path("assets/foliage.png").unlink()
    with pytest.raises(texnodal.Error, match="foliage.png"):
        texnodal.model("assets/wall.gltf", "wall.glb", target="web")
    assert Path("wall.glb").read_bytes() == Path("expected.glb").read_bytes()


def test_build_makes_what_is_out_of_date_and_reports_each_failure():
    Path("assets/wall.gltf").unlink()
    targets = "[targets.desktop]\nmax-size = 32\n[targets.phone]\n"
    Path("texnodal.toml").write_text(f"source = 'assets'\noutput = 'built'\n{targets}")
    first, second = texnodal.build(targets="desktop"), texnodal.build(targets=["desktop"])
    assert [(each.built, each.up_to_date, len(each.outputs)) for each in (first, second)] == [
        (4, 0, 4),
        (0, 4, 4),
    ]
    assert (
        texnodal.open("built/desktop/brick_normal.ktx2").format == "bc5" and not Path("built/phone").exists()
    )

    Path("assets/flowers.png").unlink()
    Path("assets/brick.png").write_text("no image")
    with pytest.raises(texnodal.BuildError, match="1 of the outputs failed:\n.*brick.png") as caught:
        texnodal.build(targets="desktop")
    assert caught.value.failures[0].path.name == "brick.png"
    assert [Path(name).name for name in caught.value.result.removed] == ["flowers.ktx2"]


def test_the_readmes_examples_run():
    pages = "".join((Path(__file__).parents[up] / "README.md").read_text() for up in (1, 2))
    examples = re.findall(r"```python\n(.*?)```", pages, re.DOTALL)
    assert len(examples) == 3
    for example in examples:
        subprocess.run([sys.executable, "-c", example], check=True)
    assert all(Path(name).exists() for name in ("brick.ktx2", "wall.glb", "foliage.ktx2", "foliage.png"))

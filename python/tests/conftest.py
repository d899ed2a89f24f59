"""The tests run on the installed wheel. `TEXNODAL` names the command that they compare it with."""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image

ROOT = Path(__file__).parents[2]


@pytest.fixture(autouse=True)
def in_a_folder_with_assets(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "assets", tmp_path / "assets")
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def command():
    def run(line):
        words = [os.environ["TEXNODAL"], *line.split()]
        return subprocess.run(words, check=True, capture_output=True, text=True).stdout

    return run


@pytest.fixture
def brick():
    return np.asarray(Image.open("assets/brick.png").convert("RGB"))[:48, :64]


@pytest.fixture
def slow_job():
    """The arguments of an encode that takes many seconds."""
    noise = np.random.default_rng(1).integers(0, 256, (2048, 2048, 3), np.uint8)
    return {"source": noise, "format": "astc", "quality": "best", "block": (4, 4), "threads": 1}

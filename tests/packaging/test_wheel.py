"""A wheel carries the lessons and the data. pip builds the same wheel for a git+file:// install."""

import os
import shutil
import subprocess
import sys
import zipfile
from base64 import urlsafe_b64encode
from hashlib import sha256
from pathlib import Path

import pytest
from hatchling.builders.wheel import WheelBuilder

from mdhvrp_lite.course.saved import lessons_in

ROOT = Path(__file__).resolve().parents[2]
USE_IT = """
from pathlib import Path
import mdhvrp_lite
from mdhvrp_lite import bundled
from mdhvrp_lite.course import lab

assert Path.cwd().parent in bundled.DATA.parents and not bundled.IN_CLONE
print(len(mdhvrp_lite.load("paper32").customers))
lab.LabApp.launch_instance = lambda arguments: None
lab.open_lab(None, [])
"""


@pytest.mark.slow
def test_an_unpacked_wheel_works_from_an_empty_folder(tmp_path):
    [wheel] = WheelBuilder(str(ROOT)).build(directory=str(tmp_path), versions=["standard"])
    site, empty = tmp_path / "site", tmp_path / "empty"
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    assert [path.name for path in site.iterdir() if path.suffix != ".dist-info"] == ["mdhvrp_lite"]
    assert not list(site.rglob("notebooks/source")) + list(site.rglob("course/build.py"))

    empty.mkdir()
    settings = {"PYTHONPATH": str(site), "JUPYTER_DATA_DIR": str(tmp_path / "jupyter")}
    run = subprocess.run(
        [sys.executable, "-c", USE_IT],
        cwd=empty,
        env=os.environ | settings,
        capture_output=True,
        text=True,
        timeout=300,
    )
    assert run.stdout.startswith("32\n") and run.returncode == 0, run.stderr
    copied, shipped = lessons_in(empty / "mdhvrp-course"), lessons_in(ROOT / "notebooks")
    assert [path.read_bytes() for path in copied] == [path.read_bytes() for path in shipped]


@pytest.mark.parametrize("name", ["plain", "Zoë курс"])
def test_an_editable_install_finds_its_folder_in_any_encoding(tmp_path, name):
    kit, site = tmp_path / name, tmp_path / "site"
    kit.mkdir()
    for file in ["pyproject.toml", "hatch_build.py", "README.md", "LICENSE"]:
        shutil.copy(ROOT / file, kit)
    (kit / "marker.py").touch()
    [wheel] = WheelBuilder(str(kit)).build(directory=str(tmp_path), versions=["editable"])
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(site)
    [pth], [record] = site.glob("*.pth"), site.glob("*/RECORD")
    assert pth.read_bytes().isascii()
    digest = urlsafe_b64encode(sha256(pth.read_bytes()).digest()).decode().rstrip("=")
    assert f"{pth.name},sha256={digest},{pth.stat().st_size}" in record.read_text().split()
    finding = f"import site; site.addsitedir({str(site)!a}); import marker"
    subprocess.run([sys.executable, "-c", finding], check=True, timeout=60)

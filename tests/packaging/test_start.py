"""What start.py decides to do. The commands are recorded here; CI runs them for real."""

import importlib.util
import io
import os
import shutil
import sys
from pathlib import Path
from unittest.mock import patch

import pytest

ROOT = Path(__file__).resolve().parents[2]
UV = ["get uv", "uv"]


@pytest.fixture
def start(tmp_path, monkeypatch):
    for name in ["start.py", "pyproject.toml", "constraints.txt"]:
        shutil.copy(ROOT / name, tmp_path)
    spec = importlib.util.spec_from_file_location("start", tmp_path / "start.py")
    module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    module.steps, module.failing, module.interrupted = [], set(), set()

    def succeeds(*command, **settings):
        if "venv" in command:
            if "--clear" in command:
                shutil.rmtree(module.VENV)
            module.VENV.mkdir(exist_ok=True)
            step = "new venv" if "--clear" in command else "venv"
            if "--without-pip" not in command:
                step = "add pip"
                module.PYTHON.parent.mkdir()
                module.PYTHON.with_name("pip").touch()
        elif command[1:3] == ("-m", "uv"):
            step, module.told_uv = "uv", settings
        elif "uv" in command:
            step = "get uv"
        elif "pip" in command:
            step = "pinned" if "--constraint" in command else "newest"
        else:
            return True
        module.steps.append(step)
        if step in module.interrupted:
            raise KeyboardInterrupt
        return step not in module.failing

    module.succeeds = succeeds
    module.read_pip_settings, module.pip_settings = module.pip_settings, lambda pip: {}
    module.hand_over = lambda arguments: arguments
    monkeypatch.chdir(tmp_path)
    return module


def test_options_are_passed_on_and_a_second_run_installs_nothing(start):
    assert start.main(["--no-browser"]) == ["-P", "-m", "mdhvrp_lite", "lab", "--no-browser"]
    start.main([])
    assert start.steps == ["venv", *UV]
    assert start.main(["test", "-x"]) == ["-m", "pytest", *start.TWO_WORKERS, "-x"]
    start.main(["test"])
    start.main([])
    assert start.steps == ["venv", *UV, *UV]


@pytest.mark.parametrize("name", ["pyproject.toml", "constraints.txt"])
def test_changed_dependencies_are_installed(start, name):
    start.main([])
    (start.ROOT / name).write_text("changed")
    start.main([])
    assert start.steps == ["venv", *UV, *UV]


@pytest.mark.parametrize(
    ("failing", "steps"),
    [
        ({"get uv"}, ["get uv", "add pip", "pinned"]),
        ({"uv"}, [*UV, "add pip", "pinned"]),
        ({"uv", "pinned"}, [*UV, "add pip", "pinned", "newest"]),
    ],
)
def test_uv_gives_way_to_pip_and_pins_to_the_newest(start, failing, steps):
    start.failing = failing
    start.main([])
    start.main([])
    assert start.steps == ["venv", *steps]


@pytest.mark.parametrize(
    ("in_file", "in_environment", "index"),
    [
        ("index-url = file:///mirror", {}, "file:///mirror"),
        ("index-url = file:///mirror", {"PIP_INDEX_URL": "file:///other"}, "file:///other"),
        ("no-index = true", {}, None),
        ("", {"PIP_NO_INDEX": "1"}, None),
    ],
)
def test_uv_goes_nowhere_that_pip_was_told_not_to(
    start, monkeypatch, in_file, in_environment, index
):
    (start.ROOT / "pip.conf").write_text(f"[global]\n{in_file}\n")
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    for name, value in {"PIP_CONFIG_FILE": str(start.ROOT / "pip.conf"), **in_environment}.items():
        monkeypatch.setenv(name, value)
    start.pip_settings = lambda pip: start.read_pip_settings([sys.executable, "-m", "pip"])
    start.main([])
    assert start.steps == ["venv", *(UV if index else ["add pip", "pinned"])]
    assert not index or start.told_uv == {"UV_DEFAULT_INDEX": index}


def test_a_python_without_pip_gives_the_environment_one_first(start):
    start.find_spec = lambda name: None
    start.main([])
    assert start.steps == ["venv", "add pip", *UV]


def test_an_interrupted_installation_starts_afresh(start):
    start.interrupted = {"uv"}
    with pytest.raises(SystemExit, match="interrupted"):
        start.main([])
    start.interrupted = set()
    start.main([])
    assert start.steps == ["venv", *UV, "new venv", *UV]


@pytest.mark.parametrize(
    ("failing", "platform", "advice"),
    [
        ({"venv"}, "linux", "sudo apt install python3-venv$"),
        ({"venv"}, "win32", r"folder\. Close any program"),
        ({"venv"}, "darwin", r"folder\. $"),
        ({"uv", "pinned", "newest"}, "linux", "network"),
    ],
)
def test_a_failure_is_explained_and_not_taken_for_success(start, failing, platform, advice):
    start.failing = failing
    for _ in range(2):
        with patch("sys.platform", platform), pytest.raises(SystemExit, match=advice):
            start.main([])


def test_a_folder_that_the_pipe_cannot_spell_is_no_error(start):
    start.VENV = start.ROOT / "курс"
    start.CREATED, start.INSTALLED, start.INSTALLING = (start.VENV / name for name in "abc")
    with patch("sys.stdout", io.TextIOWrapper(io.BytesIO(), "cp1252")) as pipe:
        start.main([])
    assert "курс".encode("ascii", "backslashreplace") in pipe.buffer.getvalue()


def test_an_old_python_is_told_so(start, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(SystemExit, match=r"3\.11 or later"):
        patch.setattr("sys.version_info", (3, 10, 9))
        start.main([])
    assert start.steps == []

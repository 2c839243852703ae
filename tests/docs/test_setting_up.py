"""From a fresh copy to a running JupyterLab, by the steps for a lab with no network."""

import json
import os
import re
import subprocess
import time
import tomllib
from importlib.metadata import distributions
from pathlib import Path

import pytest
from jupyterlab.commands import get_app_dir
from packaging.utils import canonicalize_name

from course.test_open_lab import ask
from docs.clone import Clone
from docs.manual import ROOT, commands, every_command
from docs.stand_in_wheels import write_wheels

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
INSTALLED = {canonicalize_name(package.name): package.version for package in distributions()}
FIRST_START = ["python", "start.py"]
JUPYTER = {
    "ServerApp": {"ip": "127.0.0.1", "port": 0, "open_browser": False},
    "LabApp": {"open_browser": False, "extension_manager": "readonly"},
}

pytestmark = pytest.mark.skipif(os.name == "nt", reason="start.py's server would outlive the test")


@pytest.fixture(scope="module")
def lab(tmp_path_factory):
    """A copy with its `wheels`, after its first start, and with its .venv activated."""
    scratch = tmp_path_factory.mktemp("offline")
    clone = Clone(scratch)
    write_wheels(scratch / "index")
    # The pins give way to what is installed, which is newer where start.py had to fall back.
    pins = "".join(f"{name}=={version}\n" for name, version in INSTALLED.items())
    (clone.folder / "constraints.txt").write_text(pins)
    clone.settings |= {"PIP_CONFIG_FILE": os.devnull, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    for words in commands("download"):
        clone.run(words, PIP_NO_INDEX="1", PIP_FIND_LINKS=str(scratch / "index"))

    steps = (ROOT / "docs/teaching.md").read_text("utf-8")
    clone.settings |= dict(re.findall(r"`(PIP_\w+)`\s+to\s+`(\w+)`", steps))
    assert clone.settings["PIP_NO_INDEX"] == "1"
    del clone.settings["PYTHONPATH"]
    clone.settings["JUPYTERLAB_DIR"] = get_app_dir()  # its pages, which a stand-in wheel lacks
    settings = Path(clone.settings["JUPYTER_CONFIG_DIR"])
    settings.mkdir()
    (settings / "jupyter_server_config.json").write_text(json.dumps(JUPYTER))
    printed = serve_first_lesson(clone, FIRST_START)
    assert "Installing the course" in printed and "Trying the newest" not in printed
    clone.activate(clone.folder / ".venv/bin", clone.folder / ".venv/bin/python")
    return clone


def serve_first_lesson(clone, words):
    """Start a command, fetch a lesson from its server, end it, and return what it printed."""
    log = clone.folder.with_name("server.log")
    with log.open("w") as output:
        streams = {"stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        process = subprocess.Popen(
            clone.resolve(words), cwd=clone.folder, env=clone.settings, **streams
        )
    try:
        deadline = time.monotonic() + 600
        while "is running at" not in (printed := log.read_text(errors="replace")):
            assert process.poll() is None and time.monotonic() < deadline, printed
            time.sleep(0.1)
        record = Path(clone.settings["JUPYTER_RUNTIME_DIR"], f"jpserver-{process.pid}.json")
        server = json.loads(record.read_text())
        lesson = ask(server["url"], "api/contents/00_tour.ipynb", server["token"])
    finally:
        process.kill()
        process.wait()
    assert lesson["content"]["cells"][0]["source"].startswith("# 00")
    folder = words[2] if words[2:] and not words[2].startswith("-") else "notebooks"
    assert Path(server["root_dir"]) == (clone.folder / folder).resolve()
    if "--port" in words:
        assert server["port"] == int(words[-1]) or "already in use" in printed
    return printed


@pytest.mark.parametrize("words", [w for w in commands("lab") if w != FIRST_START], ids=" ".join)
def test_a_later_start_serves_the_lessons_and_installs_nothing(lab, words):
    assert "Installing" not in serve_first_lesson(lab, words)


@every_command("activate")
def test_activation_finds_the_command(lab, words):
    found = lab.run(["bash", "-c", f"{' '.join(words)} && command -v mdhvrp"], PATH=os.defpath)
    assert Path(found.strip()) == (lab.folder / ".venv/bin/mdhvrp").resolve()


@every_command("install")
def test_pip_installs_the_kit_and_knows_the_extra(lab, words):
    extras = re.findall(r"\w+", words[-1].partition("[")[2])
    assert {*extras} <= {*PROJECT["optional-dependencies"]}  # pip would only warn
    # Into the copy's .venv. What the extras need is installed, for real, by .ci/run.
    printed = lab.run([*words, "--no-deps", "--no-build-isolation"])
    assert "Successfully installed mdhvrp" in printed

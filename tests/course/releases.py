"""The files of each release, taken from git."""

import io
import os
import subprocess
import tarfile
from functools import cache
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path

import pytest

from mdhvrp_lite.course import Exercise

ROOT = Path(__file__).resolve().parents[2]
RELEASES = ["3d00205"]


def notebooks_of(release):
    return files_of(release, "notebooks")


@cache
def files_of(release, folder):
    """The bytes of each file under the folder, by its path from there."""
    command = ["git", "archive", f"{release}:{folder}"]
    try:
        archive = subprocess.run(command, cwd=ROOT, capture_output=True, check=True).stdout
    except (OSError, subprocess.CalledProcessError):
        stop = pytest.fail if os.environ.get("CI") == "true" and has_history() else pytest.skip
        stop(f"needs git, and a clone whose history has the release {release}")
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        return {file.name: files.extractfile(file).read() for file in files if file.isfile()}


def has_history():
    return (ROOT / ".git").exists()


def lesson_sources(number):
    """The text of a lesson's sources: today's, and then those of every release."""
    today = [path.read_text("utf-8") for path in ROOT.glob(f"notebooks/source/{number}*.py")]
    released = [
        content.decode()
        for release in RELEASES
        for name, content in notebooks_of(release).items()
        if name.startswith(f"source/{number}")
    ]
    return today + released


def only_released(module):
    """The names that a module of the course, such as `pictures.lesson04`, keeps for a release."""
    keeper = f"mdhvrp_lite._released.{module}"
    return import_module(keeper).__all__ if find_spec(keeper) else []


def exercises_of(number):
    """A lesson's exercises by name, with those that only a release sets."""
    module = import_module(f"mdhvrp_lite.course.exercises.lesson{number}")
    names = [*vars(module), *only_released(f"exercises.lesson{number}")]
    found = {name: getattr(module, name) for name in names}
    return {name: value for name, value in found.items() if isinstance(value, Exercise)}

"""A copy of the repository, in which the manual's commands may install, write and overwrite."""

import os
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

from docs.manual import ROOT
from mdhvrp_lite.search.compiler.cache import writable_folder

FOLDERS = ["benchmarks", "data", "docs", "mdhvrp_lite", "notebooks", "tests"]
FILES = ["LICENSE", "README.md", "conftest.py", "constraints.txt", "pyproject.toml", "start.py"]
FILES += ["hatch_build.py", ".gitignore", ".pre-commit-config.yaml"]
OWN_FOLDERS = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "JUPYTER_RUNTIME_DIR", "IPYTHONDIR"]
OWN_FOLDERS += ["PRE_COMMIT_HOME"]


class Clone:
    def __init__(self, scratch):
        self.folder = scratch / "clone"
        for name in FOLDERS:
            shutil.copytree(ROOT / name, self.folder / name, ignore=shutil.ignore_patterns("__py*"))
        for name in FILES:
            shutil.copy(ROOT / name, self.folder)
        for test in self.folder.glob("tests/docs/test_*.py"):
            test.unlink()  # or the manual's `pytest` could start them again, without end
        outside = ("PIP_", "GIT_", "PYTEST_")
        self.settings = {k: v for k, v in os.environ.items() if not k.startswith(outside)}
        self.settings |= {name: str(scratch / name) for name in OWN_FOLDERS}
        self.settings["NUMBA_CACHE_DIR"] = str(writable_folder())  # or a copy would compile afresh
        self.settings["PYTHONPATH"] = str(self.folder)  # ahead of the installed package
        self.activate(Path(sysconfig.get_path("scripts")), sys.executable)

    def activate(self, scripts, python):
        self.python = str(python)
        self.settings["PATH"] = os.pathsep.join([str(scripts), *os.get_exec_path()])

    def resolve(self, words):
        """The words with their program in full, since Windows would look on our own PATH."""
        found = shutil.which(words[0], path=self.settings["PATH"])
        return [self.python if words[0] == "python" else found or words[0], *words[1:]]

    def run(self, words, status=0, **settings):
        """Run a command in the copy, and return all that it printed."""
        done = subprocess.run(
            self.resolve(words),
            cwd=self.folder,
            env=self.settings | settings,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            timeout=900,
        )
        printed = done.stdout.decode(errors="replace")
        assert done.returncode == status, printed
        return printed

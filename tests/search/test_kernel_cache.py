"""Whoever edits a kernel never runs stale machine code, and is told why they wait."""

import shutil
from types import SimpleNamespace

import numba
import pytest

from mdhvrp_lite.search.kernels import compiled


@pytest.fixture
def folders(tmp_path, monkeypatch):
    """Gives the cache folder of each file in a copy of `search/`, as a new process would see it."""
    copy = tmp_path / "search"
    shutil.copytree(compiled._SEARCH, copy, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(compiled, "_SEARCH", copy)

    def look():
        compiled._digest.cache_clear()
        files = copy.rglob("*.py")
        return {file.relative_to(copy).as_posix(): compiled._cache_folder(file) for file in files}

    return look


def test_an_edit_reaches_the_kernels_that_call_it_in_any_folder(folders):
    before = folders()
    with (compiled._SEARCH / "kernels/timing.py").open("a", encoding="utf-8") as file:
        file.write("TINY = 1e-8\n")
    changed = {name for name, folder in folders().items() if folder != before[name]}
    assert {"kernels/route_price.py", "ants.py", "lns/annealing.py", "exact/pieces.py"} <= changed
    assert {"lns/span.py", "exact/completion.py"}.isdisjoint(changed)


def test_so_does_a_new_tolerance(folders, monkeypatch):
    before = folders()
    monkeypatch.setattr(compiled, "TOLERANCE", 0.1)
    assert folders()["ants.py"] != before["ants.py"]


@pytest.mark.parametrize(
    ("root", "when"), [("cache", "first time that a method is used"), (None, "on every run")]
)
def test_the_notice_comes_once_and_says_when_it_will_come_again(root, when, monkeypatch, capsys):
    monkeypatch.setattr(compiled, "_cache_root", lambda: root)
    ours = SimpleNamespace(data={"dispatcher": numba.njit(compiled._cache_folder)})
    notice = compiled._Notice()
    notice.on_start(ours)
    notice.on_start(ours)
    assert capsys.readouterr().err.count(when) == 1

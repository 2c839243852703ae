"""Machine code is never stale, and no fault of its cache costs more than a recompile."""

import errno
import importlib.util
import os
import shutil
import signal
import subprocess
import sys
import threading
import tomllib
from pathlib import Path

import numba
import numpy as np
import pytest
from filelock import FileLock

from mdhvrp_lite.search.compiler import cache, dispatcher, lean

ROOT = Path(__file__).resolve().parents[2]
TOY = """
import numpy as np
from mdhvrp_lite.search.kernels.compiled import inner_kernel, kernel

@inner_kernel
def half(number):
    return number / 2

@kernel
def halves(numbers):
    found = np.empty(len(numbers))
    for place, number in enumerate(numbers):
        found[place] = half(number)
    return found

@kernel
def quarter(numbers):
    return half(halves(numbers)[0])

@kernel
def draws(rng):
    return rng.random(), rng.integers(0, 100), rng.integers(0, 2**60)

@kernel
def tell(number):
    print("half is", half(number))
"""


@pytest.fixture
def toy(tmp_path, monkeypatch):
    """Gives the toy kernels as a new process would see them. `made` lists those compiled."""
    (tmp_path / "toy.py").write_text(TOY)
    monkeypatch.setattr(cache, "folders", lambda: [tmp_path / "first", tmp_path / "second"])
    make, made = dispatcher.Kernel._make, []

    def recording(self, types):
        made.append(self.__name__)
        return make(self, types)

    def fresh(folder=tmp_path):
        spec = importlib.util.spec_from_file_location("toy", folder / "toy.py")
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "toy", module)
        spec.loader.exec_module(module)
        made.clear()
        module.made = made
        return module

    monkeypatch.setattr(dispatcher.Kernel, "_make", recording)
    return fresh


def compiles(toy):
    assert toy.half(3.0) == 1.5
    return bool(toy.made)


def test_a_second_run_loads_what_the_first_compiled_and_so_does_a_copy(toy, tmp_path):
    assert [compiles(toy()), compiles(toy())] == [True, False]
    (tmp_path / "copy").mkdir()
    shutil.copy(tmp_path / "toy.py", tmp_path / "copy")
    assert not compiles(toy(tmp_path / "copy"))
    (stored,) = (tmp_path / "first").glob("*.kernel")
    assert len(stored.name) < 30  # Windows allows a whole path 260 characters


@pytest.mark.parametrize(
    "damage",
    [
        lambda content: b"",
        lambda content: content[:1000],
        lambda content: bytes(len(content)),
        lambda content: content[:500] + bytes([content[500] ^ 1]) + content[501:],
    ],
    ids=["empty", "cut short", "zeros", "one bit"],
)
def test_a_damaged_file_is_compiled_again_once(toy, tmp_path, damage):
    compiles(toy())
    (stored,) = (tmp_path / "first").glob("*.kernel")
    stored.write_bytes(damage(stored.read_bytes()))
    assert [compiles(toy()), compiles(toy())] == [True, False]


def test_a_full_disk_is_no_error_and_leaves_no_part_of_a_file(toy, tmp_path, monkeypatch):
    def run_out(path, content):
        path.write_text("the first few bytes")
        raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", run_out)
    assert compiles(toy())
    assert {path.suffix for path in (tmp_path / "first").iterdir()} <= {".lock"}


def test_a_read_only_cache_is_used_and_what_it_lacks_goes_elsewhere(toy, tmp_path, monkeypatch):
    compiles(toy())
    monkeypatch.setattr(cache, "_is_writable", lambda folder: folder.name == "second")
    (tmp_path / "second").mkdir()
    assert not compiles(toy())
    assert toy().half(3) == 1.5
    assert len([*tmp_path.glob("first/*.kernel")]) == len([*tmp_path.glob("second/*.kernel")]) == 1


@pytest.mark.parametrize(
    ("blocked", "when"), [([], "first time that a method"), (["first", "second"], "on every run")]
)
def test_the_notice_comes_once_and_says_when_it_will_come_again(
    toy, tmp_path, capsys, blocked, when
):
    for name in blocked:
        (tmp_path / name).write_text("a file where the folder should be")
    dispatcher._explain_the_wait.cache_clear()
    kernels = toy()
    assert (kernels.half(3.0), kernels.half(5)) == (1.5, 2.5)
    assert capsys.readouterr().err.count(when) == 1


def test_a_kernel_that_another_process_is_compiling_is_waited_for(toy, tmp_path, monkeypatch):
    compiles(toy())
    (stored,) = (tmp_path / "first").glob("*.kernel")
    aside = stored.rename(tmp_path / "aside")
    lock, waiting = FileLock(stored.with_suffix(".lock"), thread_local=False), threading.Event()
    monkeypatch.setattr(dispatcher, "stop_if_interrupted", waiting.set)

    def finish():
        waiting.wait(60)
        aside.rename(stored)
        lock.release()

    lock.acquire()
    threading.Thread(target=finish).start()
    assert not compiles(toy())

    stored.unlink()
    monkeypatch.setattr(dispatcher, "PATIENCE_SECONDS", 0.2)
    with lock:  # by a process that never finishes
        assert compiles(toy())


@pytest.mark.parametrize("stage", ["_finalize_final_module", "add_ir_module"])
def test_ctrl_c_while_compiling_is_put_off_and_then_obeyed(toy, monkeypatch, stage):
    usual, passed = getattr(lean._Whole, stage), []

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        passed.append(usual(*arguments))  # LLVM is never left half way

    kernels = toy()
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(lean._Whole, stage, interrupted)
        kernels.quarter(np.ones(1))
    assert passed and signal.getsignal(signal.SIGINT) is signal.default_int_handler
    assert kernels.quarter(np.ones(1)) == 0.25


@pytest.mark.slow
def test_a_kernel_works_when_loaded_after_one_that_calls_it(tmp_path):
    (tmp_path / "toy.py").write_text(TOY)
    code = "from toy import *; print(quarter(np.ones(1)), halves(np.ones(1))); tell(1.0)"
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    for compiling in (True, False):
        done = subprocess.run(
            [sys.executable, "-c", code],
            cwd=tmp_path, env=settings, capture_output=True, text=True, timeout=300,
        )  # fmt: skip
        assert done.stdout == "0.25 [0.5]\nhalf is 0.5\n", done.stderr
        assert ("Compiling" in done.stderr) == compiling


@pytest.mark.parametrize("kind", [np.random.PCG64, np.random.MT19937])
def test_a_kernel_draws_the_numbers_that_python_would(toy, kind):
    compiled, plain = (np.random.Generator(kind(5)) for _ in range(2))
    draws = toy().draws
    assert [draws(compiled), compiled.random()] == [draws.py_func(plain), plain.random()]


def test_with_an_untried_numba_its_own_pipeline_is_used(toy, monkeypatch):
    monkeypatch.setattr(dispatcher, "IS_SUPPORTED", False)
    monkeypatch.setattr(dispatcher, "Part", None)
    for expected in (["quarter"], []):
        kernels = toy()
        assert kernels.quarter(np.ones(1)) == 0.25 and kernels.made == expected


def test_the_lean_pipeline_spans_the_lowest_numba_and_the_pinned_one():
    needs = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]["dependencies"]
    pins = (ROOT / "constraints.txt").read_text().split()
    versions = [line.rpartition("=")[2] for line in needs + pins if line.startswith("numba")]
    assert tuple(tuple(map(int, v.split(".")[:2])) for v in versions) == lean.TRIED


@pytest.fixture
def digests(tmp_path, monkeypatch):
    """Gives the digest of each file in a copy of `search/`, as a new process would see it."""
    copy = tmp_path / "search"
    shutil.copytree(cache._SEARCH, copy, ignore=shutil.ignore_patterns("__pycache__"))
    monkeypatch.setattr(cache, "_SEARCH", copy)

    def look():
        cache.digest.cache_clear()
        return {
            file.relative_to(copy).as_posix(): cache.digest(file) for file in copy.rglob("*.py")
        }

    yield look
    cache.digest.cache_clear()


def test_an_edit_reaches_the_kernels_that_call_it_in_any_folder(digests):
    before = digests()
    with (cache._SEARCH / "kernels/timing.py").open("a", encoding="utf-8") as file:
        file.write("TINY = 1e-8\n")
    changed = {name for name, digest in digests().items() if digest != before[name]}
    assert {"kernels/route_price.py", "kernels/walk.py", "lns/annealing.py"} <= changed
    assert "exact/pieces.py" in changed
    assert {"lns/segment.py", "exact/completion.py"}.isdisjoint(changed)


def test_so_does_a_new_tolerance(digests, monkeypatch):
    before = digests()
    monkeypatch.setattr(cache, "TOLERANCE", 0.1)
    assert digests()["ants.py"] != before["ants.py"]


def test_and_so_does_checking_bounds(toy, monkeypatch):
    compiles(toy())
    monkeypatch.setattr(numba.config, "BOUNDSCHECK", 1)
    assert compiles(toy())

"""While JupyterLab runs, a process of low priority compiles the search."""

import os
import subprocess
import sys

import psutil
import pytest

from mdhvrp_lite.course import warming


def test_the_process_has_the_lowest_priority_and_ends_with_the_lab():
    before = set(psutil.Process().children())
    with warming.warming_in_the_background():
        (process,) = set(psutil.Process().children()) - before
        assert process.nice() == (psutil.IDLE_PRIORITY_CLASS if os.name == "nt" else 19)
    assert not process.is_running()


@pytest.mark.slow
def test_after_it_a_lesson_compiles_nothing(tmp_path):
    settings = os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}
    subprocess.run([sys.executable, "-m", warming.__name__], env=settings, check=True, timeout=900)
    code = """if True:
        from mdhvrp_lite import load, solve, views
        from mdhvrp_lite.search import METHODS
        for method in METHODS:
            solve(load("paper32"), method, seconds=0.3)
        solve(load("paper32"), "aco", iterations=1, decode="split")
        own = {"choose": lambda weights, q0, rng: rng.integers(len(weights)), "q0": 0}
        views.film(solve(load("paper32"), "aco", iterations=2, **own)).html
        solve(load("paper32"), "lns", iterations=3, steps=20, ruin=lambda search, routes: [0, 1])
        print("done")
    """
    done = subprocess.run(
        [sys.executable, "-c", code], env=settings, capture_output=True, text=True, timeout=900
    )
    assert (done.stdout, done.stderr) == ("done\n", "")

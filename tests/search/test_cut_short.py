"""An interrupted run cannot pass for a full one: not in a script, a notebook's loop or a widget."""

import signal
import subprocess
import sys
import warnings
from concurrent.futures import ThreadPoolExecutor

import pytest
from IPython.core.interactiveshell import InteractiveShell

from mdhvrp_lite import compare, cut_short, generate, solve
from mdhvrp_lite.course.desk import Desk
from mdhvrp_lite.views.screen import Screen

AT_ANY_MOMENT = """
import signal
import numpy as np
from mdhvrp_lite import load
from mdhvrp_lite.search import Search
from mdhvrp_lite.steps import choose_next

search, rng = Search(load("paper32")), np.random.default_rng(0)
signal.signal(signal.SIGALRM, signal.default_int_handler)
for call in [
    lambda: search.price(rng.permutation(search.size)),
    lambda: search.route_price(search.n, [1, 2]),
    lambda: choose_next(np.ones(5), 0.5, rng),
]:
    call()
    for delay in rng.uniform(0.001, 0.002, 200):
        try:
            signal.setitimer(signal.ITIMER_REAL, delay)
            while True:
                call()
        except KeyboardInterrupt:
            pass
"""


@pytest.fixture(scope="module")
def problem():
    return generate(6, seed=1)


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path))
    monkeypatch.setattr("IPython.get_ipython", lambda: made)
    made = InteractiveShell(user_ns={})
    return made


def search(problem, seed, interrupted):
    def ctrl_c(share):
        if interrupted:
            signal.raise_signal(signal.SIGINT)

    return solve(problem, "aco", seed=seed, iterations=3, progress=ctrl_c).stopped


def test_a_script_goes_on_and_is_warned_each_time(problem):
    with warnings.catch_warnings(record=True, action="default") as caught:
        stops = [search(problem, 7, interrupted) for interrupted in (True, False, True)]
    assert stops == ["interrupt", "finished", "interrupt"]
    assert [(note.filename, str(note.message)[:31]) for note in caught] == 2 * [
        (__file__, "aco with seed 7 was interrupted")
    ]


@pytest.mark.parametrize(
    "following", ["search(problem, 1, False)", "compare(problem, 'aco', seeds=1, iterations=1)"]
)
def test_a_notebooks_cell_starts_no_further_search_but_the_next_cell_does(
    problem, shell, following
):
    done = []
    shell.push({"search": search, "compare": compare, "problem": problem, "done": done})
    with pytest.warns(UserWarning, match="do not count it as a full run"):
        cell = shell.run_cell(f"done.append(search(problem, 0, True))\ndone.append({following})")
    assert done == ["interrupt"] and isinstance(cell.error_in_exec, KeyboardInterrupt)
    assert shell.run_cell(following).success


def test_a_widget_says_so_and_draws_nothing_from_it(problem):
    screen, drawn = Screen(), []
    with screen.working():
        drawn.append(search(problem, 0, True))
    assert not drawn and "was interrupted" in screen.error


def test_a_widget_at_work_leaves_the_warnings_of_another_thread_alone():
    screen = Screen()
    with pytest.warns(UserWarning, match="elsewhere"), screen.working():
        ThreadPoolExecutor(1).submit(cut_short.announce, "interrupted elsewhere").result()
    assert screen.error == ""


def test_the_form_of_lesson_13_keeps_the_plan_and_says_so(problem):
    desk = Desk(problem)
    with desk._reporting("There is no plan.") as say:
        say(f"stopped by {search(problem, 0, True)}")
    assert "was interrupted" in desk._message.value and "by interrupt" in desk._message.value


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no timer signal")
def test_ctrl_c_in_a_loop_of_ones_own_never_crashes_the_process():
    done = subprocess.run([sys.executable, "-c", AT_ANY_MOMENT], capture_output=True, timeout=300)
    assert done.returncode == 0, done.stderr.decode()

"""An answer that never ends is stopped, and the notebook goes on."""

import importlib
import itertools
import sys
import threading
import time
from dataclasses import replace

import pytest

from mdhvrp_lite.course import Exercise, Mistake, time_limit


@pytest.fixture
def exercise(monkeypatch):
    monkeypatch.setattr(time_limit, "SECONDS", 0.3)
    return Exercise(
        reference=lambda n: n,
        cases=lambda: [(0,), (1,), (2,)],
        mistakes=[Mistake(lambda n: -n, "The sign is wrong.")] * 3,
        hints=["Return it."],
    )


def spins(n):
    while True:
        pass


def sleeps(n):
    while True:
        time.sleep(0.01)


def prints(n):
    while True:
        print("again", end="")


def catches_errors(n):
    while True:
        try:
            n += 1
        except Exception:
            continue


def catches_everything(n):
    for _ in range(3):
        try:
            spins(n)
        except BaseException:
            continue
    spins(n)


def never_yields(n):
    return (k for k in itertools.count() if k < 0)


@pytest.mark.parametrize(
    "endless", [spins, sleeps, prints, catches_errors, catches_everything, never_yields]
)
@pytest.mark.slow
def test_an_endless_answer_is_stopped_and_the_kit_stands_in(exercise, endless):
    status, report = exercise.verdict(endless)
    assert status == "wrong" and "n = 0" in report and "a loop that never ends" in report
    assert len(report) < 3000
    assert exercise.use(endless) is exercise.reference
    assert exercise.verdict(lambda n: n).status == "passed"


def test_a_loop_on_a_later_case_is_entered_once_while_the_mistake_is_sought(exercise):
    entered = []

    def answer(n):
        return -n if n < 2 else entered.append(n) or spins(n)

    assert "Got:      -1" in exercise.verdict(answer).report and entered == [2]


def test_it_needs_neither_signals_nor_the_main_thread(exercise):
    verdicts = []
    thread = threading.Thread(target=lambda: verdicts.append(exercise.verdict(spins)), daemon=True)
    thread.start()
    thread.join(60)
    assert [verdict.status for verdict in verdicts] == ["wrong"]


def test_a_slow_import_is_not_held_against_an_answer(exercise, tmp_path, monkeypatch):
    (tmp_path / "slow_to_load.py").write_text("import time\ntime.sleep(0.8)\nONE = 1")
    monkeypatch.syspath_prepend(tmp_path)
    verdict = exercise.verdict(lambda n: n * importlib.import_module("slow_to_load").ONE)
    assert verdict.status == "passed"


def test_an_exercise_whose_reference_is_slow_allows_a_slow_answer(exercise):
    slow = replace(exercise, reference=lambda n: time.sleep(0.5) or n, cases=lambda: [(1,)])
    assert slow.verdict(lambda n: time.sleep(0.6) or n).status == "passed"


def test_an_answer_that_exits_is_only_wrong(exercise):
    assert "It raised SystemExit" in exercise.verdict(sys.exit).report

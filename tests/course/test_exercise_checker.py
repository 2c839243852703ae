import math
import sys
from dataclasses import replace

import numpy as np
import pytest

from mdhvrp_lite.course import Exercise, Mistake
from mdhvrp_lite.course.values import same, show


def total(legs):
    return sum(legs)


def blank(legs):
    raise NotImplementedError


@pytest.fixture
def exercise():
    return Exercise(
        reference=total,
        cases=lambda: [([],), ([0.5],), ([0.3, 0.2, 0.1],)],
        mistakes=[Mistake(lambda legs: sum(legs[:-1]), "The way home is missing.")],
        hints=["First.", "Second."],
    )


def test_a_right_answer_passes_despite_rounding_and_printing(exercise, capsys):
    exercise.check(lambda legs: print("working") or np.sum(legs[::-1]))
    assert capsys.readouterr().out == "Correct: <lambda> passes all 3 cases.\n"


def test_a_wrong_answer_gets_the_smallest_case_and_its_mistake(exercise):
    def mine(legs):
        return sum(legs[n] for n in range(len(legs) - 1))

    assert exercise.verdict(mine).report.splitlines() == [
        "Not right yet: the smallest case on which mine fails is",
        "    legs = [0.5]",
        "Expected: 0.5",
        "Got:      0",
        "A common mistake: The way home is missing.",
    ]
    assert "common mistake" not in exercise.verdict(lambda legs: 0).report


@pytest.mark.parametrize(
    ("function", "words"),
    [
        (lambda legs: legs[0], "It raised IndexError: list index out of range\nat the line: ("),
        (lambda legs: None, "Is a `return` missing?"),
        (lambda legs: legs.sort() or sum(legs), "changed its argument legs to [0.1, 0.2, 0.3]"),
        (lambda legs: sum(legs) * 1.0000001, "Got:      0.50000005"),
        (lambda legs: math.nan, "Got:      nan"),
        (lambda legs: np.zeros(2), "Got:      array([0.0, 0.0])"),
        (lambda legs: print("look") or 7, "It printed:\n    look"),
        (lambda: 0, "It raised TypeError"),
        (3.5, "no brackets"),
    ],
)
def test_each_kind_of_fault_is_described(exercise, function, words):
    status, report = exercise.verdict(function)
    assert status == "wrong" and words in report
    assert exercise.verdict(total).status == "passed"


def test_a_blank_and_an_untouched_bug_are_unattempted(exercise):
    hunt = replace(exercise, bug=lambda legs: sum(legs[1:]))
    assert hunt.verdict(blank).status == "unattempted"
    assert hunt.verdict(lambda legs: sum(legs[1:])).status == "unattempted"
    assert hunt.verdict(lambda legs: sum(legs[2:])).status == "wrong"


def test_a_judge_accepts_any_right_answer_and_each_call_gets_the_same_draws():
    shuffle = Exercise(
        reference=lambda tour, rng: rng.permutation(tour),
        cases=lambda: [(list(range(n)), np.random.default_rng(n)) for n in (2, 5, 9)],
        judge=lambda answer, tour, rng: None if sorted(answer) == tour else "Someone is missing.",
        mistakes=[Mistake(lambda tour, rng: rng.choice(tour, len(tour)), "Drawn twice.")],
        hints=["Shuffle."],
    )
    assert (
        shuffle.verdict(lambda tour, rng: sorted(tour, key=lambda _: rng.random()))[0] == "passed"
    )
    report = shuffle.verdict(lambda tour, rng: list(rng.choice(tour, len(tour)))).report
    assert "Someone is missing." in report and "Drawn twice." in report
    assert "not the kind of value" in shuffle.verdict(lambda tour, rng: 4).report


def test_work_in_place_is_judged_by_the_first_argument():
    halve = Exercise(
        reference=lambda tau: np.multiply(tau, 0.5, out=tau),
        cases=lambda: [(np.ones(2),)],
        in_place=True,
        hints=["Use *=."],
    )
    assert halve.verdict(lambda tau: tau.fill(0.5)).status == "passed"
    assert "Got:      array([1.0, 1.0])" in halve.verdict(lambda tau: tau / 2).report


def test_hints_come_one_at_a_time(exercise, capsys):
    for expected in ["Hint 1 of 2: First.\n", "Hint 2 of 2: Second.\n", "Hint 1 of 2: First.\n"]:
        exercise.hint()
        assert capsys.readouterr().out == expected


def test_the_solver_gets_a_function_that_passes_and_the_learner_is_told_whose(exercise, capsys):
    def mine(legs):
        return math.fsum(legs)

    assert exercise.use(mine) is mine
    assert capsys.readouterr().out == "Using your mine.\n"
    assert exercise.use(blank) is total
    assert "the kit's own version stands in" in capsys.readouterr().out


@pytest.mark.parametrize("function", [blank, len])
def test_only_the_autograder_turns_a_failure_into_an_error(exercise, monkeypatch, function):
    exercise.check(function)
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    assert exercise.check(math.fsum) is None  # nbgrader would read a number as part marks
    with pytest.raises(AssertionError):
        exercise.check(function)


def test_the_autograder_refuses_the_kits_own_answer(exercise, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    for borrowed in (exercise.use(blank), lambda legs: exercise.reference(legs) if legs else 0):
        with pytest.raises(AssertionError, match="the kit's own version"):
            exercise.check(borrowed)
    assert exercise.verdict(total).status == "passed"


def test_nothing_reaches_stderr_where_nbgrader_would_take_it_for_a_failure(exercise, capsys):
    exercise.check(lambda legs: print("debug", file=sys.stderr) or sum(legs))
    assert capsys.readouterr() == ("Correct: <lambda> passes all 3 cases.\n", "")


def test_a_function_that_had_to_be_interrupted_is_not_run_again_by_use(exercise):
    entered = []

    def endless(legs):
        entered.append(legs)
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        exercise.check(endless)
    assert exercise.use(endless) is total and len(entered) == 1


def test_values_compare_by_content():
    assert same((1, [math.nan, math.inf]), [1.0, np.array([math.nan, math.inf])], 1e-9)
    assert same({"a": np.arange(2)}, {"a": range(2)}, 0)
    assert not same([1, 2], [1, 2, 3], 1e-9)
    assert not same(np.ones((1, 1)), 1.0, 1e-9)
    assert not same(10**12, 10**12 + 1, 1e-9)
    assert (
        show([np.int64(1), (np.float64(1 / 3),), object()]) == "[1, (0.333333,), <object object>]"
    )


def test_use_runs_each_case_once():
    seen = []

    def double(x):
        seen.append(x)
        return 2.0 * x

    exercise = Exercise(reference=lambda x: 2 * x, cases=lambda: [(1,), (2,)], hints=["Add."])
    used = exercise.use(double)
    assert seen == [1, 2]
    assert repr(used(3)) == "6"

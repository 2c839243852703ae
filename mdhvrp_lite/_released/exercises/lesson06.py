"""Exercises that only the released lesson 06 uses."""

from collections.abc import Iterator

from ...course import Exercise, Mistake
from ...course.attempt import Case
from ...course.exercises.cases import Routes

__all__ = ["best_ant"]


def _best_ant(plans: list[Routes], costs: list[float]) -> tuple[Routes, float]:
    return [list(route) for route in plans[costs.index(min(costs))]], min(costs)


def _best_ant_cases() -> Iterator[Case]:
    one, two, back = [[2, 0, 1, 2]], [[2, 0, 2], [2, 1, 2]], [[2, 1, 0, 2]]
    yield [one], [30.0]
    yield [one, two], [30.0, 40.0]
    yield [two, one], [40.0, 30.0]
    yield [two, one, two], [40.0, 30.0, 40.0]
    yield [one, back, two], [30.0, 30.0, 40.0]
    yield [back, one], [30.0, 30.0]
    yield [two, one], [30.126, 30.125]


best_ant = Exercise(
    reference=_best_ant,
    cases=_best_ant_cases,
    bug=lambda plans, costs: (plans[-1], min(costs)),
    mistakes=[
        Mistake(
            lambda plans, costs: _best_ant(plans[::-1], costs[::-1]),
            "On a tie the earlier plan should stay the best.",
        ),
        Mistake(
            lambda plans, costs: ([], min(costs)),
            "`best` is still the same list as `slate`, and that list has been cleared.",
        ),
    ],
    hints=[
        "The returned cost is right. Which plan is returned with it?",
        "`best = slate` copies nothing. It gives the same list a second name.",
        "Keep a copy of the slate, made at the moment when it holds the best plan.",
    ],
)

"""Exercises that only the released lesson 12 uses."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.random import Generator, default_rng

from ...course import Exercise, Mistake
from ...course.attempt import Case
from ...course.exercises.lesson12 import (
    _dealt,
    _everyone,
    _Routes,
)

__all__ = ["pick_anyone"]


def _pick_anyone(routes: _Routes, count: int, rng: Generator) -> list[int]:
    served = _everyone(routes)
    return rng.choice(served, min(count, len(served)), replace=False).tolist()


def _judge_pick(answer: Sequence[int], routes: _Routes, count: int, _: Generator) -> str | None:
    picked, served = list(answer), _everyone(routes)
    if not all(customer in served for customer in picked):
        return "Only customers can be removed. They are in the lists, and the keys are markers."
    if len(set(picked)) < len(picked):
        return "Somebody was picked twice, so the ruin is smaller than it should be."
    if len(picked) != min(count, len(served)):
        return f"There should be {min(count, len(served))} customers, not {len(picked)}."
    # By chance, twenty of a hundred would lie this close together once in 10**12 times.
    for order in (served, sorted(served)) if len(served) == 100 else ():
        if np.ptp([order.index(customer) for customer in picked]) < 30:
            return "Those are not drawn from the whole plan. Everyone should have the same chance."
    return None


def _pick_cases() -> Iterator[Case]:
    yield {3: [2, 0], 4: [1]}, 2, default_rng(0)
    yield {2: [1, 0], 3: []}, 5, default_rng(0)
    for seed, (n, count) in enumerate([(4, 4), (6, 5), (9, 8), (100, 20)]):
        yield _dealt(n, 3, default_rng(seed)), count, default_rng(seed)


pick_anyone = Exercise(
    reference=_pick_anyone,
    cases=_pick_cases,
    judge=_judge_pick,
    mistakes=[
        Mistake(
            lambda routes, count, rng: rng.choice(_everyone(routes), count).tolist(),
            "rng.choice may draw the same item again, unless you say replace=False.",
        )
    ],
    hints=[
        "First make one list of all the customers in routes.values().",
        "rng.permutation(a_list) shuffles it, and a slice past the end does no harm.",
    ],
)

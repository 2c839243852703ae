"""The exercises of lesson 07: two measures of stagnation, and Eq. 17."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..._released import names_from
from ...steps import branching_factor, smooth_trails
from .. import Exercise, Mistake
from ..attempt import Case
from .cases import Routes


def _legs(plan: Routes) -> set[tuple[int, int]]:
    return {leg for route in plan for leg in pairwise(route)}


def _novelty(plan: Routes, known: Routes) -> float:
    return len(_legs(plan) - _legs(known)) / len(_legs(plan))


def _novelty_cases() -> Iterator[Case]:
    yield [[2, 0, 1, 2]], [[2, 0, 1, 2]]
    yield [[2, 1, 0, 2]], [[2, 0, 1, 2]]
    yield [[2, 1, 2], [2, 0, 2]], [[2, 0, 2], [2, 1, 2]]
    yield [[2, 0, 2], [2, 1, 2]], [[2, 0, 1, 2]]
    yield [[2, 0, 2], [2, 1, 2]], [[2, 0, 1, 2], [2, 0, 1, 2]]
    rng = np.random.default_rng(7)
    for home in (4, 4, 5, 5, 6, 7, 8):
        cuts = (np.array_split(rng.permutation(home), routes) for routes in (2, 3))
        yield tuple([[home, *route.tolist(), home] for route in plan] for plan in cuts)


novelty = Exercise(
    reference=_novelty,
    cases=_novelty_cases,
    mistakes=[
        Mistake(
            lambda plan, known: 1 - _novelty(plan, known),
            "That is the share of legs that are already known.",
        ),
        Mistake(
            lambda plan, known: _novelty(known, plan),
            "That is the share of the known legs that are not in the plan. Exchange the two.",
        ),
        Mistake(
            lambda plan, known: len(_legs(plan) - _legs(known)),
            "That is a count. Divide it by the number of legs in the plan.",
        ),
        Mistake(
            lambda plan, known: _novelty(plan, known + [route[::-1] for route in known]),
            "A leg driven the other way is a new leg, with a trail of its own.",
        ),
    ],
    hints=[
        "legs(plan) is a set. The order of the routes does not matter, only which legs are driven.",
        "For two sets, a - b holds what is in a and not in b.",
    ],
)


def _branching_cases() -> Iterator[Case]:
    yield np.array([[100.0, 1.0, 20.0]]), 0.05
    yield np.array([[100.0, 1.0, 20.0], [0.01, 2.0, 0.02]]), 0.05
    yield np.array([[4.0, 4.0, 4.0]]), 0.05
    yield np.array([[4.0, 2.0, 1.0]]), 0.5
    yield (np.array([[100.0, 4.0, 6.0]]),)
    rng = np.random.default_rng(7)
    for rows, scale in ((2, 1), (3, 100), (4, 0.001), (6, 1), (8, 10)):
        yield scale * (rng.uniform(0.1, 2, (rows, rows + 1)) ** 4).round(4), 0.05


branching = Exercise(
    reference=branching_factor,
    cases=_branching_cases,
    mistakes=[
        Mistake(
            lambda pheromone, cut=0.05: (pheromone >= cut).sum(axis=1).mean(),
            "The cut is a share, not an amount. Multiply it by the row's strongest trail.",
        ),
        Mistake(
            lambda pheromone, cut=0.05: (pheromone >= cut * pheromone.max()).sum(axis=1).mean(),
            "An ant compares only the trails out of its own node, so each row has its own maximum.",
        ),
        Mistake(
            lambda pheromone, cut=0.05: branching_factor(pheromone, cut) * len(pheromone),
            "That is the total. We want the average for one node.",
        ),
        Mistake(
            lambda pheromone, cut=0.05: branching_factor(pheromone, cut) / pheromone.shape[1],
            "That is the share of trails that are alive. We want their number in an average row.",
        ),
        Mistake(
            lambda pheromone, cut=0.05: branching_factor(pheromone, cut * (1 + 1e-9)),
            "A trail that is exactly at the cut is alive.",
        ),
        Mistake(
            lambda pheromone, cut=0.05: branching_factor(pheromone, 0.05),
            "That always cuts at 0.05. Use the argument `cut`.",
        ),
    ],
    hints=[
        "Do one row first: row >= cut * row.max() is an array of True and False.",
        "The sum of such an array is the number of Trues. Average that over the rows.",
    ],
)


def _smooth_cases() -> Iterator[Case]:
    yield np.array([[10.0, 2.0]]), 0.25
    yield np.array([[10.0, 2.0], [1.0, 4.0]]), 0.25
    yield np.array([10.0, 2.0, 6.0]), 0.25
    rng = np.random.default_rng(7)
    for delta in (0, 0.05, 0.5, 0.9, 1):
        yield rng.uniform(0, 9, (3, 3)).round(1), delta


smooth = Exercise(
    reference=smooth_trails,
    cases=_smooth_cases,
    mistakes=[
        Mistake(
            lambda pheromone, delta: smooth_trails(pheromone, 1 - delta),
            "Delta is the share of the gap that is closed. At 0, nothing should change.",
        ),
        Mistake(
            lambda pheromone, delta: pheromone + delta * pheromone.max(),
            "That adds the same to every trail. The strongest should not change.",
        ),
        Mistake(
            lambda pheromone, delta: np.apply_along_axis(smooth_trails, -1, pheromone, delta),
            "Eq. 17 has one maximum for the whole map, and not one for each row.",
        ),
        Mistake(
            lambda pheromone, delta: pheromone + delta * (max(pheromone) - pheromone),
            "Python's max compares whole rows. pheromone.max() gives the largest number.",
        ),
        Mistake(
            lambda pheromone, delta: np.array([smooth_trails(row, delta) for row in pheromone]),
            "That smooths each row alone. Eq. 17 has one maximum for the whole map.",
        ),
        Mistake(
            lambda pheromone, delta: delta * (pheromone.max() - pheromone),
            "That is only the increase. Add it to the old trail.",
        ),
    ],
    hints=[
        "pheromone.max() is the strongest trail of all.",
        "NumPy computes with every trail at once, so the code can look just like Eq. 17.",
    ],
)


__getattr__ = names_from("exercises.lesson07", __name__)

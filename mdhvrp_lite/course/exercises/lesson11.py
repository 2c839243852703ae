"""The exercises of lesson 11. Those of the audit are here, and the others in files beside it."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise
from random import Random

from ..._released import names_from
from .. import Exercise, Mistake
from ..attempt import Case
from .arc_model import (
    capacity_constraint,
    cutting_planes,
    cycles,
    degree_constraints,
    subtour_constraint,
)
from .column_proof import close_gap, dual_bound, generate_columns, reduced_cost

__all__ = [
    "capacity_constraint",
    "close_gap",
    "cutting_planes",
    "cycles",
    "degree_constraints",
    "dual_bound",
    "generate_columns",
    "pairs_out_of_order",
    "reduced_cost",
    "repairs",
    "residuals",
    "subtour_constraint",
]

Minutes = Mapping[str, float]


def _residuals(
    route: Sequence[tuple[str, float]],
    where: Mapping[str, tuple[float, float]],
    opens: Minutes,
    service: Minutes,
    arrive: Callable[[float, float], float],
) -> list[float]:
    return [
        arrive(max(time, opens[a]) + service[a], math.dist(where[a], where[b])) - printed
        for (a, time), (b, printed) in pairwise(route)
    ]


class _Drive:
    def __repr__(self) -> str:
        return "1 minute for each unit of distance, or 2 if the drive starts at 500 or later"

    def __call__(self, start: float, distance: float) -> float:
        return start + distance * (1 if start < 500 else 2)


def _timetables() -> Iterator[Case]:
    where = {"A": (0, 0), "1": (3, 4)}
    yield [("A", 400), ("1", 407)], where, {"A": 0, "1": 0}, {"A": 0, "1": 0}, _Drive()
    for opens in 0, 420:
        route = [("A", 400), ("1", 407), ("A", 430)]
        yield route, where, {"A": 0, "1": opens}, {"A": 0, "1": 10}, _Drive()
    yield (
        [("A", 480), ("hub", 497), ("2", 510), ("1", 560), ("A", 555)],
        {"A": (0.0, 0.0), "hub": (10.5, 9.25), "1": (3.0, 4.0), "2": (7.0, 15.0)},
        {"A": 0, "hub": 0, "1": 540.0, "2": 525.5},
        {"A": 0, "hub": 4.75, "1": 6.0, "2": 12.0},
        _Drive(),
    )


residuals = Exercise(
    reference=_residuals,
    cases=_timetables,
    mistakes=[
        Mistake(
            lambda *arguments: [-residual for residual in _residuals(*arguments)],
            "The sign is wrong. A residual is our arrival minus the printed arrival.",
        ),
        Mistake(
            lambda route, where, opens, service, arrive: _residuals(
                route, where, dict.fromkeys(opens, 0), service, arrive
            ),
            "A vehicle that is early waits until `opens[stop]`, and only then begins the service.",
        ),
        Mistake(
            lambda route, where, opens, service, arrive: _residuals(
                route, where, opens, dict.fromkeys(service, 0), arrive
            ),
            "The vehicle stays for `service[stop]` minutes before it drives on.",
        ),
        Mistake(
            lambda route, where, opens, service, arrive: _residuals(
                route, where, opens, service, lambda start, way: start + arrive(start, way)
            ),
            "`arrive` returns the time at which the drive ends. Do not add the start to it.",
        ),
        Mistake(
            lambda route, where, opens, service, arrive: [
                max(error, opens[b] - printed)
                for error, (b, printed) in zip(
                    _residuals(route, where, opens, service, arrive), route[1:], strict=True
                )
            ],
            "Compare the arrival before any waiting. The wait belongs to the next leg.",
        ),
        Mistake(
            lambda route, where, opens, service, arrive: [
                arrive(max(time, opens[a]) + service[b], math.dist(where[a], where[b])) - printed
                for (a, time), (b, printed) in pairwise(route)
            ],
            "Add the service time of the stop at which the leg starts, not of the next stop.",
        ),
    ],
    hints=[
        "`for (here, time), (there, printed) in pairwise(route)` goes through the legs.",
        "The drive starts at `max(time, opens[here]) + service[here]`.",
        "Its distance is `math.dist(where[here], where[there])`.",
    ],
)

Repairs = set[tuple[int, ...]]


def _inserted(printed: list[int], values: list[int], places: range, drop: int = 0) -> Repairs:
    return {(*printed[:p], value, *printed[p + drop :]) for p in places for value in values}


def _repairs(printed: list[int], values: list[int]) -> Repairs:
    return _inserted(printed, values, range(len(printed) + 1))


repairs = Exercise(
    reference=_repairs,
    cases=lambda: [([1], [2]), ([1, 2], [1]), ([], [1, 2]), ([3, 1], [1, 2]), ([1, 3, 3], [2, 3])],
    mistakes=[
        Mistake(
            lambda printed, values: _inserted(printed, values, range(len(printed))),
            "The lost entry may have been the last. A list of 2 entries has 3 places.",
        ),
        Mistake(
            lambda printed, values: _inserted(printed, values, range(len(printed)), drop=1),
            "That overwrites an entry. A repair keeps all the entries, and adds one.",
        ),
    ],
    hints=[
        "Try each place with each value. A list of 2 entries has 3 places.",
        "`printed[:place]` is what comes before the new entry, and `printed[place:]` what follows.",
        "`(*before, value, *after)` makes the tuple, and a set drops the repeats for you.",
    ],
)


def _pairs_out_of_order(
    priorities: Sequence[int], times: Sequence[float], ties: bool = False
) -> int:
    visits = list(zip(priorities, times, strict=True))
    return sum(p < q and (t > u or (ties and t == u)) for p, t in visits for q, u in visits)


def _arrivals() -> Iterator[Case]:
    yield [1, 2], [480, 490]
    yield [1, 2], [490, 480]
    yield [2, 1, 1], [480, 500, 490]
    yield [1, 2], [480, 480]
    yield [2, 1], [480, 480]
    yield [3, 2, 1], [480, 490, 500]
    rng = Random(0)
    for size in 6, 12:
        yield rng.choices([1, 2, 3], k=size), rng.choices(range(480, 486), k=size)


pairs_out_of_order = Exercise(
    reference=lambda priorities, times: _pairs_out_of_order(priorities, times),
    cases=_arrivals,
    mistakes=[
        Mistake(
            lambda priorities, times: _pairs_out_of_order(priorities, times, ties=True),
            "Two customers who are reached at the same time do not break Eq. 9.",
        ),
        Mistake(
            lambda priorities, times: 2 * _pairs_out_of_order(priorities, times),
            "That counts each pair twice, once in each order.",
        ),
        Mistake(
            lambda priorities, times: _pairs_out_of_order([-p for p in priorities], times),
            "A smaller priority number means that the customer must be reached sooner.",
        ),
        Mistake(
            lambda priorities, times: sum(
                p < q and t > u
                for (p, t), (q, u) in combinations(zip(priorities, times, strict=True), 2)
            ),
            "The customer with the smaller priority number may come later in the list.",
        ),
    ],
    hints=[
        "Compare every customer with every other, not only with the next in the list.",
        "Count `i` and `j` if `priorities[i] < priorities[j]` and `times[i] > times[j]`.",
    ],
)


__getattr__ = names_from("exercises.lesson11", __name__)

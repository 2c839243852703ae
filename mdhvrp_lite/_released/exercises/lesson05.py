"""Exercises that only the released lesson 05 uses."""

import random
from collections.abc import Iterator

from ...course import Exercise, Mistake
from ...course.attempt import Case
from ...course.exercises.cases import Tour

__all__ = ["routes_of"]


def _read(tour: Tour, n: int) -> dict[int, Tour]:
    """Left to right, with no wrapping round. Vehicles that stay at home are kept."""
    routes: dict[int, Tour] = {}
    route: Tour = []
    for gene in tour:
        if gene >= n:
            route = routes[gene] = []
        else:
            route.append(gene)
    return routes


def _used(routes: dict[int, Tour]) -> dict[int, Tour]:
    return {marker: route for marker, route in routes.items() if route}


def _read_round(tour: Tour, n: int) -> dict[int, Tour]:
    first = next(place for place, gene in enumerate(tour) if gene >= n)
    return _read([*tour[first:], *tour[:first]], n)


def _tour_cases() -> Iterator[Case]:
    yield from ((tour, 2) for tour in ([2, 1, 0], [2, 0, 3, 1], [2, 3, 0, 1], [0, 2, 1]))
    rng = random.Random(5)
    for n in (3, 5, 8):
        for _ in range(8):
            yield rng.sample(range(n + 3), n + 3), n


routes_of = Exercise(
    reference=lambda tour, n: _used(_read_round(tour, n)),
    cases=_tour_cases,
    mistakes=[
        Mistake(
            lambda tour, n: _used(_read(tour, n)),
            "The customers before the first marker are lost. The tour is a circle, so they come "
            "at the end of the last route.",
        ),
        Mistake(_read_round, "Leave out the vehicles that have no customers."),
    ],
    hints=[
        "Walk along the tour. At a marker, begin a new list. At a customer, add to the latest.",
        "That fails if the tour begins with a customer. So turn it until a marker is first.",
        "If the first marker is at position i, the turned tour is tour[i:] + tour[:i].",
    ],
)

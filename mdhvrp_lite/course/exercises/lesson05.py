"""The exercises of lesson 05: the giant tour, PMX, inversion, elitism, and Eq. 18 and 19."""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np

from ...search.kernels.network import Floats
from ...steps import adaptive_rate, pmx_between
from .. import Exercise, Mistake
from ..attempt import Case
from .cases import Tour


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
        "That fails if the tour begins with a customer. So first turn it until a marker leads.",
        "If the first marker is at position i, the turned tour is tour[i:] + tour[:i].",
    ],
)


def _pmx(mother: Tour, father: Tour, start: int, stop: int) -> Tour:
    return pmx_between(mother, father, start, stop).tolist()


def _stale_pmx(mother: Tour, father: Tour, start: int, stop: int) -> Tour:
    child = list(father)
    for place in range(start, stop):
        there = father.index(mother[place])
        child[place], child[there] = child[there], child[place]
    return child


def _pmx_cases() -> Iterator[Case]:
    yield [0, 1, 2], [2, 1, 0], 0, 1
    yield [0, 1, 2], [1, 2, 0], 1, 2
    yield [0, 1, 2], [1, 2, 0], 0, 2
    rng = random.Random(5)
    for size in (4, 6, 11):
        for _ in range(8):
            cuts = sorted(rng.sample(range(size + 1), 2))
            yield rng.sample(range(size), size), rng.sample(range(size), size), *cuts


pmx = Exercise(
    reference=_pmx,
    cases=_pmx_cases,
    mistakes=[
        Mistake(
            lambda mother, father, start, stop: father[:start] + mother[start:stop] + father[stop:],
            "The slice is copied over, so the genes that stood there are lost. Swap each one out.",
        ),
        Mistake(
            _stale_pmx,
            "You look the gene up in the father. An earlier swap may have moved it, so look in "
            "the child.",
        ),
        Mistake(
            lambda mother, father, start, stop: _pmx(father, mother, start, stop),
            "The parents have changed places. The slice comes from the mother.",
        ),
    ],
    hints=[
        "Begin with child = list(father), and loop over range(start, stop).",
        "At each place, child.index(mother[place]) says where the wanted gene is now.",
        "Keep that position in a variable, and then swap: a[i], a[j] = a[j], a[i].",
    ],
)


def _invert(tour: Tour, start: int, stop: int) -> Tour:
    return tour[:start] + tour[start:stop][::-1] + tour[stop:]


invert = Exercise(
    reference=_invert,
    cases=lambda: [
        (list(range(size)), start, stop)
        for size in (3, 5)
        for start in reversed(range(size))
        for stop in range(size, start, -1)
    ],
    bug=lambda tour, start, stop: tour[:start] + tour[stop - 1 : start - 1 : -1] + tour[stop:],
    mistakes=[
        Mistake(
            lambda tour, start, stop: _invert(tour, start, stop + 1),
            "As in any Python slice, the gene at `stop` is not part of it.",
        )
    ],
    hints=[
        "What is start - 1 in the failing case, and what does that mean in a slice?",
        "Take the slice first, and reverse it afterwards.",
    ],
)


def _survivors(children: list[Any], parents: list[Any], elites: int) -> list[Any]:
    return sorted(children + sorted(parents)[:elites])[: len(children)]


def _survivor_cases() -> Iterator[Case]:
    yield from (([7, 5], [9, 3], elites) for elites in (0, 1, 2))
    yield [1, 2], [3, 4], 1
    rng = random.Random(5)
    for size in (3, 6):
        for elites in range(size + 1):
            yield rng.sample(range(10, 99), size), rng.sample(range(10, 99), size), elites
    # The GA's members are tuples, so an answer that can sort only numbers must not pass.
    yield [(True, 5), (False, 9)], [(True, 3), (False, 7)], 1


survivors = Exercise(
    reference=_survivors,
    cases=_survivor_cases,
    mistakes=[
        Mistake(
            lambda children, parents, elites: _survivors(children, parents[:elites], elites),
            "Those are the first parents, which need not be the best.",
        ),
        Mistake(
            lambda children, parents, elites: sorted(children + sorted(parents)[:elites]),
            "The population grows. There is room for only as many as there are children.",
        ),
        Mistake(
            lambda children, parents, elites: _survivors(children, parents, len(parents)),
            "Every parent competes, whatever `elites` says.",
        ),
        Mistake(
            lambda children, parents, elites: sorted(
                children + sorted(parents, reverse=True)[:elites], reverse=True
            )[: len(children)],
            "These are scores, not fitnesses: the lowest is the best.",
        ),
    ],
    hints=[
        "sorted(parents)[:elites] are the parents who may compete.",
        "Add them to the children, sort again, and keep len(children).",
    ],
)


def _either(rate: float, fitness: Floats, a: float, b: float, cap: float) -> float:
    return max(adaptive_rate(rate, fitness, a, 0, cap), adaptive_rate(rate, fitness, 0, b, cap))


def _unguarded(rate: float, fitness: Floats, a: float, b: float, cap: float) -> float:
    raised = min(rate / (1 - min(fitness) / max(fitness)), cap)
    return rate if adaptive_rate(rate, fitness, a, b, cap) == rate else raised


def _adapt_cases() -> Iterator[Case]:
    for fitness in ([1, 10], [5, 10], [3, 3, 10], [1, 10, 10], [99, 100], [4, 4]):
        yield 0.4, fitness, 0.6, 0.2, 1.0
    # The kit's GA hands over an array.
    rng = random.Random(5)
    for least in (1, 30, 60, 90):
        for _ in range(5):
            fitness = [rng.randint(least, 100) for _ in range(5)]
            yield 0.004, np.array(fitness), 0.613, 0.217, 0.025


adapt = Exercise(
    reference=adaptive_rate,
    cases=_adapt_cases,
    mistakes=[
        Mistake(_either, "Both conditions must hold, not just one of them."),
        Mistake(
            _unguarded,
            "When all are equally fit, the formula divides by zero. That population is as "
            "bunched as can be, so it gets the cap.",
        ),
    ],
    hints=[
        "Work out two ratios first: mean over best, and worst over best.",
        "Unless the first is above a and the second above b, return the rate as it is.",
        "If the second ratio is 1, return cap. Otherwise take min(cap, rate / (1 - ratio)).",
    ],
)

"""The exercises of lesson 05: PMX, inversion, elitism, and Eq. 18 and 19."""

import random
from collections.abc import Iterator
from typing import Any

import numpy as np

from ..._released import names_from
from ...search.kernels.network import Floats
from ...steps import adaptive_rate, pmx_between
from .. import Exercise, Mistake
from ..attempt import Case
from .cases import Tour


def _pmx(mother: Tour, father: Tour, start: int, stop: int) -> Tour:
    return pmx_between(mother, father, start, stop).tolist()


def _stale_pmx(mother: Tour, father: Tour, start: int, stop: int) -> Tour:
    child = list(father)
    for place in range(start, stop):
        there = father.index(mother[place])
        child[place], child[there] = child[there], child[place]
    return child


def _pmx_in_one_line(mother: Tour, father: Tour, start: int, stop: int) -> Tour:
    child = list(father)
    for place in range(start, stop):
        gene = mother[place]
        child[place], child[child.index(gene)] = gene, child[place]
    return child


def _pmx_cases() -> Iterator[Case]:
    yield [0, 1, 2], [2, 1, 0], 0, 1
    yield [0, 1, 2], [1, 2, 0], 1, 2
    yield [0, 1, 2], [1, 2, 0], 0, 2
    yield [0, 1, 2], [1, 2, 0], 1, 1
    yield [0, 1, 2], [1, 2, 0], 0, 3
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
            "You copy the slice, so the genes that were there are lost. Swap each gene instead.",
        ),
        Mistake(
            _stale_pmx,
            "You look for the gene in the father. An earlier swap may have moved it, so look in "
            "the child.",
        ),
        Mistake(
            lambda mother, father, start, stop: _pmx(father, mother, start, stop),
            "The parents have changed places. The slice comes from the mother.",
        ),
        Mistake(
            _pmx_in_one_line,
            "Is `index` inside your swap? Python then calls it after half of the swap is done, "
            "and can find the wrong position. Store the position in a variable first.",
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
        (tour, start, stop)
        for tour in ([0, 1, 2], [3, 0, 4, 1, 2])
        for start in reversed(range(len(tour)))
        for stop in range(len(tour), start, -1)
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


def _elites_always_stay(children: list[Any], parents: list[Any], elites: int) -> list[Any]:
    return sorted(sorted(parents)[:elites] + sorted(children)[: len(children) - elites])


def _survivor_cases() -> Iterator[Case]:
    yield from (([7, 5], [9, 3], elites) for elites in (0, 1, 2))
    yield [1, 2], [3, 4], 1
    yield [5, 5, 9], [5, 8, 8], 2
    yield [7, 5], [9, 3, 4], 1
    yield [7.25, 7.125], [7.375, 7.126], 1
    rng = random.Random(5)
    for size in (3, 6):
        for elites in range(size + 1):
            yield rng.sample(range(10, 99), size), rng.sample(range(10, 99), size), elites
    # The GA's members are tuples, so an answer that can sort only numbers must not pass.
    yield [(True, 5), (False, 9)], [(True, 3), (False, 7)], 1
    yield [(0, 9.5, (1, 0)), (1, 3.5, (0, 1))], [(0, 9.5, (0, 1)), (0, 9.5, (0, 1))], 2
    yield [(9.5, [1, 0]), (3.5, [0, 1])], [(9.5, [1, 0]), (3.5, [0, 1])], 1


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
            "Your population grows. Keep only as many members as there are children.",
        ),
        Mistake(
            lambda children, parents, elites: _survivors(children, parents, len(parents)),
            "All your parents compete. Only the best `elites` of them may.",
        ),
        Mistake(
            lambda children, parents, elites: sorted(
                children + sorted(parents, reverse=True)[:elites], reverse=True
            )[: len(children)],
            "These are scores, not fitnesses: the lowest is the best.",
        ),
        Mistake(_elites_always_stay, "Your elites always survive. A better child must beat them."),
        Mistake(
            lambda children, parents, elites: np.sort(children + sorted(parents)[:elites])[
                : len(children)
            ],
            "np.sort sorts the items inside each tuple. Use Python's own `sorted`.",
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


def _not_strict(rate: float, fitness: Floats, a: float, b: float, cap: float) -> float:
    return adaptive_rate(rate, fitness, a - 1e-12, b - 1e-12, cap)


def _adapt_cases() -> Iterator[Case]:
    for fitness in ([1, 10], [5, 10], [3, 3, 10], [1, 10, 10], [99, 100], [4, 4]):
        yield 0.4, fitness, 0.6, 0.2, 1.0
    # These ratios equal a or b exactly, in any order of arithmetic.
    yield 0.4, [1, 2], 0.75, 0.2, 1
    yield 0.4, [1, 2], 0.6, 0.5, 1
    yield 0.4, [3, 4, 4, 10, 10, 10, 3], 0.6, 0.2, 1
    yield 0.004, [4, 4], 0.6, 0.2, 1 / 32
    # A GA hands over an array, and its fitnesses are tiny.
    yield 0.004, 1 / np.array([900.0, 1000.0, 1300.0]), 0.6, 0.2, 1 / 32
    yield 0.004, 1 / np.array([9e8, 10e8, 13e8]), 0.6, 0.2, 1 / 32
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
        Mistake(_not_strict, "Eq. 18 has >, not >=. If a ratio equals a or b, the rate stays."),
        Mistake(
            _unguarded,
            "When all are equally fit, the formula divides by zero. Return the cap in that case.",
        ),
    ],
    hints=[
        "Work out two ratios first: mean / best, and worst / best.",
        "The rate changes only if the first ratio is above a and the second is above b.",
        "If the second ratio is 1, return cap. Otherwise take min(cap, rate / (1 - ratio)).",
    ],
)


__getattr__ = names_from("exercises.lesson05", __name__)

"""`hga2`: a hybrid genetic algorithm after Ho, Ho, Ji and Lau (2008).

It starts from savings and nearest neighbour, and gives every child a local search, the iterated
swap. This is a reconstruction from accounts of that paper, not its authors' code, and it
minimises our Eq. 1 where theirs minimises time. docs/rivals.md lists what we assumed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from itertools import permutations
from math import ceil

import numpy as np
from numpy.random import Generator

from ...model.errors import require_number
from ..context import Search
from ..genetic import fitness_of, inversion, roulette, two_cuts
from ..kernels.network import Genes
from ..running.state import State
from .iterated_swap import iterated_swap
from .population import best_distinct, first_population, generations, scores_of


@dataclass(frozen=True, kw_only=True)
class Hga2Options:
    """docs/rivals.md gives the source of each default."""

    population: int = 25
    noise: float = 0.5
    crossover_rate: float = 0.4
    mutation_rate: float = 0.2
    swap_tries: int = 300
    restart_after: int | None = 20

    def __post_init__(self) -> None:
        require_number("population", self.population, 2, 10_000, whole=True)
        require_number("swap_tries", self.swap_tries, 0, 100_000, whole=True)
        for name in ("noise", "crossover_rate", "mutation_rate"):
            require_number(name, getattr(self, name), 0, 1)
        if self.restart_after is not None:
            require_number("restart_after", self.restart_after, 1, whole=True)


def nearest_neighbour(search: Search, tour: Genes) -> Genes:
    """Drive each route to the nearest customer left, again and again, if that is cheaper."""
    routes = search.routes(tour)
    for marker, route in routes.items():
        path, left = [search.net.node_of[marker]], list(route)
        while left:
            path.append(left.pop(search.net.distance[path[-1], left].argmin()))
        if search.route_price(marker, path[1:]).beats(search.route_price(marker, route)):
            routes[marker] = path[1:]
    return search.join(routes)


def order_crossover(mother: Genes, father: Genes, rng: Generator) -> Genes:
    """A random slice of the mother stays in place. The other genes come in the father's order."""
    start, stop = two_cuts(len(mother), rng)
    missing = np.ones(len(mother), dtype=bool)
    missing[mother[start:stop]] = False
    others = father[missing[father]]
    return np.concatenate([others[:start], mother[start:stop], others[start:]])


def heuristic_mutation(tour: Genes, rng: Generator) -> list[Genes]:
    """The five tours in which three random genes stand in another order."""
    places = rng.permutation(len(tour))[:3]
    children = []
    for genes in list(permutations(tour[places]))[1:]:
        children.append(tour.copy())
        children[-1][places] = genes
    return children


def next_generation(search: Search, options: Hga2Options, now: State) -> State:
    """The best of the parents and their improved children. A rate is a share of the parents."""
    rng, fitness = search.rng, fitness_of(scores_of(now.prices))

    def parents(rate: float) -> Genes:
        return now.tours[roulette(fitness, ceil(rate * len(fitness)), rng)]

    children = []
    half = options.crossover_rate / 2
    for mother, father in zip(parents(half), parents(half), strict=True):
        children += [order_crossover(mother, father, rng), order_crossover(father, mother, rng)]
    for parent in parents(options.mutation_rate):
        children += [*heuristic_mutation(parent, rng), inversion(parent, rng)]

    if not children:
        return now
    brood = np.array(children)
    iterated_swap(search, brood, int(options.swap_tries))
    tours, prices = np.concatenate([now.tours, brood]), [*now.prices, *search.prices(brood)]
    kept = best_distinct(prices, len(fitness))
    return State.of("ga", tours[kept], [prices[i] for i in kept])


def hga2(search: Search, options: Hga2Options) -> Iterator[State]:
    size, noise = options.population, options.noise
    first = yield from first_population(search, size, noise, nearest_neighbour)
    yield from generations(first, partial(next_generation, search, options), options.restart_after)

"""`ga-savings`: a genetic algorithm after Surekha and Sumathi (2011).

It starts from savings plans, picks parents by tournament, and breeds them by best-cost route
crossover. This is a reconstruction from accounts of that paper, not its authors' code, and it
minimises our Eq. 1. docs/rivals.md lists what we assumed.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.random import Generator

from ...model.errors import require_number
from ..context import Search
from ..genetic import inversion
from ..kernels.insertion import insert_cheapest
from ..kernels.network import Floats, Genes
from ..kernels.tour_price import natural_cutoffs, opened
from ..running.state import State
from .population import best_distinct, first_population, generations, scores_of


@dataclass(frozen=True, kw_only=True)
class GaSavingsOptions:
    """docs/rivals.md gives the source of each default."""

    population: int = 30
    noise: float = 0.5
    tournament_size: int = 2
    elite_share: float = 0.5
    crossover_rate: float = 0.9
    inversion_rate: float = 0.1
    restart_after: int | None = 50

    def __post_init__(self) -> None:
        require_number("population", self.population, 2, 10_000, whole=True)
        require_number("tournament_size", self.tournament_size, 1, self.population, whole=True)
        for name in ("noise", "elite_share", "crossover_rate", "inversion_rate"):
            require_number(name, getattr(self, name), 0, 1)
        if self.restart_after is not None:
            require_number("restart_after", self.restart_after, 1, whole=True)


def tournament(scores: Floats, count: int, size: int, rng: Generator) -> Genes:
    """The positions of `count` parents, each the best of `size` drawn at random."""
    entrants = rng.integers(len(scores), size=(count, size))
    return entrants[np.arange(count), scores[entrants].argmin(axis=1)]


def best_cost_route_crossover(search: Search, mother: Genes, father: Genes) -> Genes:
    """The mother's tour, with the customers of a random route of the father's put in afresh."""
    father = opened(search.net, father)
    route_of = np.cumsum(father >= search.n)
    chosen = route_of[father == int(search.rng.random() * search.n)]
    moving = father[route_of == chosen][1:]
    search.rng.shuffle(moving)
    stays = np.ones(search.size, dtype=bool)
    stays[moving] = False
    mother = opened(search.net, mother)
    # Heeding `fleet` priority is slow, so the child of a feasible mother is left to selection.
    cutoffs = natural_cutoffs(search.net, mother, False)
    if len(cutoffs) and search.price(mother).feasible:
        cutoffs = np.empty(0)
    return insert_cheapest(search.net, mother[stays[mother]], moving, cutoffs, search.budget.alarm)


def next_generation(search: Search, options: GaSavingsOptions, now: State) -> State:
    """The elite stay, and children of tournament winners take the other places."""
    rng, scores = search.rng, scores_of(now.prices)
    count = max(round((1 - options.elite_share) * len(scores)), 1)
    parents = now.tours[tournament(scores, 2 * count, options.tournament_size, rng)]
    children = []
    for child, father in search.budget.in_time(zip(parents[::2], parents[1::2], strict=True)):
        if rng.random() < options.inversion_rate:
            child = inversion(child, rng)
        if rng.random() < options.crossover_rate:
            child = best_cost_route_crossover(search, child, father)
        children.append(child)
    elites = best_distinct(now.prices, len(scores) - count)
    prices = [*(now.prices[i] for i in elites), *search.prices(children)]
    return State.of("ga", np.array([*now.tours[elites], *children]), prices)


def ga_savings(search: Search, options: GaSavingsOptions) -> Iterator[State]:
    first = yield from first_population(search, options.population, options.noise)
    yield from generations(first, partial(next_generation, search, options), options.restart_after)

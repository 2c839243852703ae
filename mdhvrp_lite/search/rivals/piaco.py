"""`piaco`: parallel improved ant colonies after Yu, Yang and Xie (2011).

Several colonies search on their own, and now and then pass their best plans round a ring. An ant
begins each route at a virtual depot, from which any vehicle is reached for nothing: that is how
`walk.py` already chooses a vehicle. This is a reconstruction from accounts of that paper, not
its authors' code, and it minimises our Eq. 1. docs/rivals.md lists what we assumed.
"""

from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from copy import copy
from dataclasses import dataclass, replace
from itertools import count

import numpy as np

from ...model.errors import require_number
from ..ants import attraction, inverse_remoteness
from ..context import Price, Search, ranking
from ..kernels.candidates import UNLISTED, column_of, node_to_node, on_lists
from ..kernels.compiled import kernel
from ..kernels.network import Floats, Genes, Network
from ..kernels.tour_price import opened, route_end
from ..kernels.walk import walk_all
from ..running.state import State
from .route_mutation import mutated


@dataclass(frozen=True, kw_only=True)
class PiacoOptions:
    """docs/rivals.md gives the source of each default."""

    colonies: int = 4
    ants: int = 4
    """In each colony."""
    alpha: float = 2
    beta: float = 1
    rho: float = 0.8
    best_weight: float = 1
    floor: float = 0.02
    mutation_tries: int = 1500
    migrate_every: int = 10
    restart_after: int | None = 50
    workers: int = 1
    """Threads. Their number changes the speed, and never the result of an iteration."""

    def __post_init__(self) -> None:
        for name, most in (("colonies", 64), ("workers", 64), ("ants", 10_000)):
            require_number(name, getattr(self, name), 1, most, whole=True)
        for name in ("alpha", "beta", "best_weight"):
            require_number(name, getattr(self, name), 0, 1e6)
        for name in ("rho", "floor"):
            require_number(name, getattr(self, name), 0, 1)
        require_number("mutation_tries", self.mutation_tries, 0, 100_000, whole=True)
        require_number("migrate_every", self.migrate_every, 1, whole=True)
        if self.restart_after is not None:
            require_number("restart_after", self.restart_after, 1, whole=True)


@kernel
def ant_weights(net: Network, tour: Genes, amount: float, pheromone: Floats, lists: Genes) -> None:
    """Add `amount` to the pheromone, in equal parts for the routes of `tour`.

    Of a route of length D with m customers, a leg of length d gets the share (D - d) / (m D).
    """
    tour, shortest, routes = opened(net, tour), net.terms["length_floor"], 0
    for position in range(1, len(tour)):
        routes += tour[position - 1] >= net.n > tour[position]
    for start, marker in enumerate(tour):
        size = route_end(net, tour, start) - start if marker >= net.n else 0
        if size < 2:
            continue
        route, length = tour[start : start + size], 0.0
        for stop in range(size):  # the stop before the first is the last
            here, there = net.node_of[route[stop - 1]], net.node_of[route[stop]]
            length += max(net.distance[here, there], shortest)
        for stop in range(size):
            here, there = net.node_of[route[stop - 1]], net.node_of[route[stop]]
            share = (length - max(net.distance[here, there], shortest)) / ((size - 1) * length)
            column = column_of(lists, here, there)
            if column != UNLISTED:
                pheromone[here, column] += amount / routes * share


class Colony:
    """It has its own `search`, with its own random numbers, so no other colony can disturb it."""

    def __init__(self, search: Search, options: PiacoOptions, visibility: Floats) -> None:
        self.search, self.options, self.visibility = search, options, visibility
        self.forget()

    def forget(self) -> None:
        self.pheromone = np.zeros_like(self.visibility)
        self.best: tuple[Genes, Price] | None = None
        self.idle = 0  # iterations since the best was beaten

    def welcome(self, tour: Genes, price: Price) -> None:
        if self.best is None or price.beats(self.best[1]):
            self.best, self.idle = (tour, price), 0

    def iterate(self) -> State:
        """Send out the ants, mutate the best of their plans, and lay pheromone."""
        search, options, lists = self.search, self.options, self.search.tables.candidate_lists
        weights = attraction(self.pheromone, self.visibility, options.alpha, options.beta)
        ants, alarm = int(options.ants), search.budget.alarm
        tours = walk_all(search.net, weights, lists, 0.0, search.rng, ants, alarm)
        if self.best is None and search.start is not None:  # a fresh colony is shown the way
            tours[-1] = search.start
        prices = search.prices(tours)
        best = ranking(prices)[0]
        tours[best], prices[best] = mutated(search, tours[best], int(options.mutation_tries))
        self.idle += 1
        self.welcome(tours[best].copy(), prices[best])
        assert self.best is not None

        # The paper's Q is left out: it would scale every trail alike, and change no choice.
        pheromone = options.rho * self.pheromone
        votes = [(tour, price, 1.0) for tour, price in zip(tours, prices, strict=True)]
        for tour, price, weight in [*votes, (*self.best, options.best_weight * len(tours))]:
            ant_weights(search.net, tour, weight / max(price.score, 1e-12), pheromone, lists)
        self.pheromone = np.maximum(pheromone, options.floor * pheromone.max())
        return State.of("colony", tours, prices)


def migrate(colonies: list[Colony]) -> None:
    """Each colony is offered the best plan of the one before it in the ring."""
    emigrants = [colony.best for colony in colonies]
    for number, colony in enumerate(colonies):
        if emigrant := emigrants[number - 1]:
            colony.welcome(*emigrant)


def piaco(search: Search, options: PiacoOptions) -> Iterator[State]:
    """In one iteration every colony makes one. The pheromone shown is that of the first."""
    lists = search.tables.candidate_lists
    visibility = on_lists(inverse_remoteness(search), lists)
    seeds = search.rng.integers(2**62, size=options.colonies).tolist()
    colonies = [Colony(_twin(search, seed), options, visibility) for seed in seeds]
    with ThreadPoolExecutor(options.workers) as threads:
        each = threads.map if options.workers > 1 else map
        for iteration in count(1):
            states = list(each(Colony.iterate, search.budget.in_time(colonies)))
            tours = np.concatenate([state.tours for state in states])
            prices = [price for state in states for price in state.prices]
            pheromone = node_to_node(colonies[0].pheromone, lists)
            yield replace(State.of("colony", tours, prices), pheromone=pheromone)
            if iteration % options.migrate_every == 0:
                migrate(colonies)
            if min(colony.idle for colony in colonies) == options.restart_after:
                for colony in colonies:
                    colony.forget()


def _twin(search: Search, seed: int) -> Search:
    """A search for another thread. It shares the large tables, which never change."""
    twin = copy(search)
    twin.rng = np.random.default_rng(seed)
    twin.net = search.net._replace(memo=np.zeros_like(search.net.memo))
    twin.tables = copy(tables := search.tables)
    twin.tables.clash, twin.tables.neighbours = tables.clash, tables.neighbours
    return twin

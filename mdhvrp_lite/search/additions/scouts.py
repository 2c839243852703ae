"""Scouts: local search from random plans, for problems too small to keep a colony exploring.

An ant makes few choices on a small problem, so the same few walks come up again and again. And
3-opt leads them all to the same plan, since its first descent takes rules and cut-offs lightly.
A scout starts anywhere, takes the rules strictly, and gives each plan its own cut-offs.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ..context import Routes, Search
from ..kernels.compiled import inline_kernel, kernel
from ..kernels.network import Genes, Network
from ..kernels.tour_price import opened, price_routes, price_tour
from ..state import State

# With more customers a scout takes much longer, and seldom beats the ants.
MOST_CUSTOMERS = 10
PENALTY_WEIGHT = 300.0


def with_scouts(search: Search, states: Iterator[State]) -> Iterator[State]:
    """On a small problem, send a scout for each of `states`, and keep the better plan."""
    affordable = search.n <= MOST_CUSTOMERS and search.net.terms["always_thorough"]
    for state in states:
        if affordable:
            tour = _descend(search.net, _random_tour(search))
            if (price := search.price(tour)).beats(state.price):
                state = replace(state, tour=tour, price=price)
        yield state


def _random_tour(search: Search) -> Genes:
    """A shuffle of all genes would seldom leave most of a large fleet at home."""
    rng = search.rng
    markers = rng.integers(search.n, search.size, 1 + rng.integers(search.n))
    routes: Routes = {}
    for customer, marker in zip(
        rng.permutation(search.n), rng.choice(markers, search.n), strict=True
    ):
        routes.setdefault(marker, []).append(customer)
    return search.join(routes)


@kernel
def _descend(net: Network, tour: Genes) -> Genes:
    """Relocate or exchange genes, markers too, for as long as that lowers the score."""
    score, trial, improved = _score(net, tour, math.inf), np.empty(len(tour), np.int64), True
    while improved:
        improved = False
        for i in range(len(tour)):
            for j in range(len(tour)):
                for exchange in range(1 + (i < j)):
                    _move(tour, i, j, exchange, trial)
                    new_score = _score(net, trial, score)
                    if new_score < score * (1 - 1e-9):
                        tour, trial, score, improved = trial, tour, new_score, True
    return tour


@inline_kernel
def _move(tour: Genes, i: int, j: int, exchange: int, trial: Genes) -> None:
    """Write `tour` to `trial`, with the gene at i taken to j, or exchanged with the one there."""
    for position in range(len(tour)):
        shift = 0 if exchange else (i <= position < j) - (j < position <= i)
        trial[position] = tour[position + shift]
    trial[j] = tour[i]
    if exchange:
        trial[i] = tour[j]


@kernel
def _score(net: Network, genes: Genes, to_beat: float) -> float:
    """Cut-offs only ever add to the score, so they are sought only for a promising tour."""
    tour, none = opened(net, genes), np.empty(0)
    cost, penalty = price_routes(net, tour, none, False)
    if net.terms["cutoff_count"] and cost + PENALTY_WEIGHT * penalty < to_beat:
        cost, penalty = price_tour(net, tour, False)
    return cost + PENALTY_WEIGHT * penalty

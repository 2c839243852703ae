"""The local search of `hga2`: exchange two genes, and try each with its neighbours as well.

Most of this file is there for speed. Only the routes that changed are priced again, and only if
a lower bound allows a gain. 3-opt gets the same help from `kernels/splice.py`.
"""

from typing import NamedTuple

import numpy as np
from numpy.random import Generator
from numpy.typing import NDArray

from ..context import Search
from ..kernels.compiled import inner_kernel, kernel
from ..kernels.network import Alarm, Floats, Genes, Network
from ..kernels.route_price import fingerprint, price_without_clock, score_route
from ..kernels.tour_price import PENALTY_WEIGHT, natural_cutoffs, opened, price_routes, route_end

# How many exchanges bring in a customer who suits the place, and not just any gene.
NEAR_SHARE = 0.8
CUTOFF_PENALTY_WEIGHT = 10.0


class _Child(NamedTuple):
    """An opened tour that is being improved in place."""

    tour: Genes
    keys: NDArray[np.uint64]
    """For each marker, the fingerprint of its route when that was last priced."""
    scores: Floats
    """For each marker, that price."""
    clash: Floats
    cutoffs: Floats
    penalty_weight: float
    alarm: Alarm


def iterated_swap(search: Search, tours: Genes, tries: int) -> None:
    """Improve each row of `tours` in place, until `tries` exchanges in a row have failed."""
    net, no_cutoffs = search.net, np.empty(0)

    def descend(tour: Genes, cutoffs: Floats, penalty_weight: float) -> None:
        keys, scores = np.zeros(len(tour), np.uint64), np.zeros(len(tour))
        child = _Child(
            tour, keys, scores, search.tables.clash, cutoffs, penalty_weight, search.budget.alarm
        )
        _descend(net, child, search.tables.neighbours, tries, search.rng)

    for tour in search.budget.in_time(tours):
        tour[:] = opened(net, tour)
        descend(tour, no_cutoffs, PENALTY_WEIGHT)
        if len(cutoffs := _broken_cutoffs(net, tour)):
            descend(tour, cutoffs, CUTOFF_PENALTY_WEIGHT)


@kernel
def _broken_cutoffs(net: Network, tour: Genes) -> Floats:
    """The cut-offs to meet, if `fleet` priority is the one rule still broken. Otherwise none."""
    cutoffs = natural_cutoffs(net, tour, False)
    _, penalty_without = price_routes(net, tour, cutoffs[:0], False)
    _, penalty_with = price_routes(net, tour, cutoffs, False)
    return cutoffs if penalty_without == 0 < penalty_with else cutoffs[:0]


@kernel
def _descend(net: Network, child: _Child, neighbours: Genes, tries: int, rng: Generator) -> None:
    tour, failures = child.tour, 0
    _update_totals(net, child)
    while failures < tries and not child.alarm[0]:
        # The marker at position 0 stays, so that the tour remains opened.
        i = 1 + int(rng.random() * (len(tour) - 1))
        j = 1 + int(rng.random() * (len(tour) - 1))
        if rng.random() < NEAR_SHARE:
            close = neighbours[net.node_of[tour[i - 1]], int(rng.random() * neighbours.shape[1])]
            j = 1
            while tour[j] != close:
                j += 1
        failures = 0 if _best_of_five(net, child, min(i, j), max(i, j)) else failures + 1


@inner_kernel
def _best_of_five(net: Network, child: _Child, i: int, j: int) -> bool:
    """Exchange the genes at i and j, and perhaps one of them with a neighbour, if that saves."""
    tour, most, best = child.tour, 0.0, (0, 0)
    _exchange(tour, i, j)
    for a, b in ((i, i), (i, i - 1), (i, i + 1), (j, j - 1), (j, j + 1)):
        if 0 < b < len(tour):
            _exchange(tour, a, b)
            if _saving(net, child, i, j, False) > most:
                saving = _saving(net, child, i, j, True)
                if saving > most:
                    most, best = saving, (a, b)
            _exchange(tour, a, b)
    if most == 0:
        _exchange(tour, i, j)
        return False
    _exchange(tour, best[0], best[1])
    _update_totals(net, child)
    return True


@inner_kernel
def _exchange(tour: Genes, i: int, j: int) -> None:
    tour[i], tour[j] = tour[j], tour[i]


@inner_kernel
def _update_totals(net: Network, child: _Child) -> None:
    tour = child.tour
    for start, marker in enumerate(tour):
        if marker >= net.n:
            node, route = net.node_of[marker], tour[start + 1 : route_end(net, tour, start)]
            key = fingerprint(node, route)
            if key != child.keys[marker]:
                child.keys[marker] = key
                child.scores[marker] = score_route(
                    net, node, route, child.cutoffs, child.penalty_weight
                )


@inner_kernel
def _saving(net: Network, child: _Child, i: int, j: int, exact: bool) -> float:
    """What changes within one place of i and j have saved. If not `exact`, at most how much."""
    tour, saving, end = child.tour, 0.0, 0
    for position in (i, j):
        start = max(position - 2, end)
        while start < len(tour) and tour[start] < net.n:
            start -= 1
        while start < min(position + 2, len(tour)):
            marker, end = tour[start], route_end(net, tour, start)
            node, route = net.node_of[marker], tour[start + 1 : end]
            if fingerprint(node, route) != child.keys[marker]:
                # A saving within rounding error could be made back and forth for ever.
                saving += child.scores[marker] * (1 - 1e-10)
                if exact:
                    saving -= score_route(net, node, route, child.cutoffs, child.penalty_weight)
                else:
                    saving -= _bound(net, child, node, route)
            start = end
    return saving


@inner_kernel
def _bound(net: Network, child: _Child, node: int, route: Genes) -> float:
    """No more than the route's score, and found without running the clock."""
    if len(route) == 0:
        return 0.0
    here, distance, load, service, clash = node, 0.0, 0.0, net.terms["hub_service"], 0.0
    for customer in route:
        distance += net.distance[here, customer]
        clash += child.clash[here, customer]
        load += net.stops[customer]["demand"]
        service += net.stops[customer]["service"]
        here = customer
    distance += net.distance[here, node]
    cost, penalty = price_without_clock(net, node, distance, load)
    wage = net.terms["wage"] * (distance / net.terms["top_pace"] + service)
    return cost + wage + clash + child.penalty_weight * penalty

"""How trails are laid and how they fade (section 2.3.2).

`pheromone[i, j]` belongs to the step from node i to node j. It is laid one way only, on purpose:
with time windows and priorities, a route run backwards is another route.
"""

from collections.abc import Callable

import numpy as np

from .kernels.candidates import NO_LISTS, UNLISTED, column_of
from .kernels.compiled import kernel
from .kernels.network import Floats, Genes, Network
from .kernels.tour_price import opened, route_end


def seed_trails(pheromone: Floats, on_tour: Floats, strength: float) -> Floats:
    """Step 4 of section 2.5: the edges of the GA's best plan begin `strength` times as strong."""
    return np.where(on_tour, strength * pheromone, pheromone)


def decay_rho(rho: float, rho_min: float) -> float:
    """Eq. 16. Rho is the share of pheromone that is *kept*."""
    return max(0.95 * rho, rho_min)


def deposit_on(lengths: Floats, Q: float) -> Floats:
    """Eq. 15: what one ant leaves on each of its edges."""
    return Q / lengths


def update_trails(pheromone: Floats, deposits: Floats, rho: float) -> Floats:
    """Eq. 13."""
    return rho * pheromone + (1 - rho) * deposits


def total_deposits(
    net: Network,
    tours: Genes,
    amounts: Callable[[Floats], Floats],
    by_route: bool,
    lists: Genes = NO_LISTS,
) -> Floats:
    """Eq. 14: the sum over the ants. `amounts` turns lengths, of edges or routes, into deposits."""
    rows, columns, lengths = _edges(net, tours, by_route, lists)
    laid = amounts(np.maximum(lengths, net.terms["shortest"]))
    totals = np.zeros(lists.shape if len(lists) else net.distance.shape)
    np.add.at(totals, (rows, columns), np.where(columns == UNLISTED, 0.0, laid))
    return totals


@kernel
def _edges(net: Network, tours: Genes, by_route: bool, lists: Genes) -> tuple[Genes, Genes, Floats]:
    """Every edge that is driven: its row and its column in a matrix of trails, and its length."""
    most, count = 2 * net.n * len(tours), 0
    rows, columns, lengths = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    for ant in range(len(tours)):
        tour = opened(net, tours[ant])
        for start, marker in enumerate(tour):
            end = route_end(net, tour, start) if marker >= net.n else start
            if end <= start + 1:
                continue
            first, route_length = count, 0.0
            for position in range(start, end):
                here = net.node_of[tour[position]]
                there = net.node_of[tour[position + 1] if position + 1 < end else marker]
                rows[count], columns[count] = here, column_of(lists, here, there)
                lengths[count] = net.distance[here, there]
                route_length += lengths[count]
                count += 1
            if by_route:
                lengths[first:count] = route_length
    return rows[:count], columns[:count], lengths[:count]

"""Cheapest insertion: put a customer wherever they add least to the score of a route."""

import numpy as np
from numpy.typing import ArrayLike

from .compiled import kernel
from .network import Floats, Genes, Network
from .route_price import score_route
from .tour_price import STRICTNESS, route_end


def insert_cheapest(
    net: Network, tour: Genes, customers: ArrayLike, cutoffs: ArrayLike = ()
) -> Genes:
    """An opened tour that lacks `customers`, with them added one after another."""
    genes = np.concatenate([tour, np.asarray(customers, np.int64)])
    _move_in(net, genes, len(tour), np.asarray(cutoffs, float))
    return genes


@kernel
def _move_in(net: Network, tour: Genes, first: int, cutoffs: Floats) -> None:
    """Move each gene from position `first` on to its cheapest place among those before it."""
    trial = np.empty(len(tour), np.int64)
    for size in range(first, len(tour)):
        customer, placed, least, best = tour[size], tour[:size], np.inf, size
        start = 0
        while start < size:
            node, end = net.node_of[tour[start]], route_end(net, placed, start)
            before = score_route(net, node, tour[start + 1 : end], cutoffs, STRICTNESS)
            route = trial[: end - start]
            for place in range(len(route)):
                for i in range(len(route)):
                    route[i] = customer if i == place else tour[start + i + (i < place)]
                # Cut-offs only ever add, and the score without them is quicker to get.
                extra = score_route(net, node, route, cutoffs[:0], STRICTNESS) - before
                if extra < least and len(cutoffs):
                    extra = score_route(net, node, route, cutoffs, STRICTNESS) - before
                if extra < least:
                    least, best = extra, start + 1 + place
            start = end
        for position in range(size, best, -1):
            tour[position] = tour[position - 1]
        tour[best] = customer

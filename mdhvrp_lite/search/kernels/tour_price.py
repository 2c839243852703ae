"""What a giant tour costs a search, with Eq. 9 across the fleet met by cut-off times.

A giant tour is a cyclic order of all customers and one marker for each vehicle. A marker
starts that vehicle's route, which runs to the next marker.

`fleet` priority ties the routes together, but only through one cut-off time between each two
neighbouring classes. Once those are chosen, every route can pick its departure alone.
"""

import math

import numpy as np

from .compiled import inline_kernel, inner_kernel, kernel
from .network import UNRANKED, Floats, Genes, Network
from .route_price import fingerprint, memo_row, mix, price_route
from .timing import BROKEN_MINUTE, TINY, arrive, leg, loaded_at

# How much penalties weigh whenever whole tours are compared.
STRICTNESS = 3.0
# A cut-off is nudged by ever smaller steps, in minutes: fine for a search, finest for a plan.
FIRST_NUDGE, FINE_NUDGE, FINEST_NUDGE = 8.0, 1.0, 1e-3


@kernel
def opened(net: Network, tour: Genes) -> Genes:
    """A copy of the cycle, turned so that it begins with a marker."""
    first = 0
    while tour[first] < net.n:
        first += 1
    turned = np.empty(len(tour), np.int64)
    for position in range(len(tour)):
        turned[position - first] = tour[position]
    return turned


@inline_kernel
def route_end(net: Network, tour: Genes, start: int) -> int:
    """The position just past the route whose marker stands at `start`."""
    end = start + 1
    while end < len(tour) and tour[end] < net.n:
        end += 1
    return end


@inner_kernel
def price_routes(net: Network, tour: Genes, cutoffs: Floats, thorough: bool) -> tuple[float, float]:
    """The cost and the penalty of an opened tour, under given cut-offs."""
    cost = penalty = 0.0
    for start, marker in enumerate(tour):
        if marker >= net.n:
            customers = tour[start + 1 : route_end(net, tour, start)]
            priced = price_route(net, net.node_of[marker], customers, cutoffs, thorough)
            cost, penalty = cost + priced.cost, penalty + priced.penalty
    return cost, penalty


@kernel
def natural_cutoffs(net: Network, tour: Genes, thorough: bool) -> Floats:
    """The cut-offs that ask least of routes that each leave when they like.

    If m customers belong before a cut-off, it falls between the m-th arrival and the next.
    """
    count = net.terms["cutoff_count"]
    cutoffs = np.empty(count + 2 if count else 0)
    if count == 0:
        return cutoffs
    arrivals, class_size = np.empty(net.n), np.zeros(count + 1, np.int64)
    seen, now, here = 0, 0.0, 0
    for position, gene in enumerate(tour):
        if gene >= net.n:
            here, customers = net.node_of[gene], tour[position + 1 : route_end(net, tour, position)]
            priced = price_route(net, here, customers, cutoffs[:0], thorough)
            now = loaded_at(net, here, priced.departure)
            continue
        stop = net.stops[gene]
        now = arrive(net, now, leg(net, here, gene))
        if stop["rank"] != UNRANKED:
            _insert_in_order(arrivals, seen, now)
            class_size[stop["rank"]] += 1
            seen += 1
        now, here = max(now, stop["earliest"]) + stop["service"], gene
    cutoffs[0], cutoffs[-1], before = -math.inf, math.inf, 0
    for rank in range(count):
        before += class_size[rank]
        cutoffs[rank + 1] = (arrivals[before - 1] + arrivals[before]) / 2
    return cutoffs


@inline_kernel
def _insert_in_order(values: Floats, size: int, value: float) -> None:
    # numba's own sort would add seconds to the first run's compilation.
    while size > 0 and values[size - 1] > value:
        values[size] = values[size - 1]
        size -= 1
    values[size] = value


@kernel
def best_cutoffs(net: Network, tour: Genes, thorough: bool) -> Floats:
    """Nudge the natural cut-offs earlier or later for as long as that helps."""
    cutoffs = natural_cutoffs(net, tour, thorough)
    free_cost, free_penalty = price_routes(net, tour, cutoffs[:0], thorough)
    if len(cutoffs) == 0 or free_penalty > 0:  # no cut-off can fix what is already broken
        return cutoffs
    cost, penalty = price_routes(net, tour, cutoffs, thorough)
    nudge = FIRST_NUDGE
    while penalty > 0 or cost > free_cost + TINY:
        moved = False
        for edge in range(1, len(cutoffs) - 1):
            kept = cutoffs[edge]
            for trial in (kept - nudge, kept + nudge):
                cutoffs[edge] = min(max(trial, cutoffs[edge - 1]), cutoffs[edge + 1])
                new_cost, new_penalty = price_routes(net, tour, cutoffs, thorough)
                if new_cost - cost + BROKEN_MINUTE * (new_penalty - penalty) < -1e-5:
                    cost, penalty, kept, moved = new_cost, new_penalty, cutoffs[edge], True
                    break
            cutoffs[edge] = kept
        if not moved:
            nudge /= 2
            beyond_mending = penalty > 8 * nudge * net.terms["minute_penalty"]
            if beyond_mending or nudge < (FINEST_NUDGE if thorough or penalty else FINE_NUDGE):
                break
    return cutoffs


@kernel
def price_tours(net: Network, tours: Genes, thorough: bool) -> tuple[Floats, Floats]:
    """The cost and the penalty of each row of `tours`."""
    costs, penalties = np.empty(len(tours)), np.empty(len(tours))
    for row in range(len(tours)):
        tour = opened(net, tours[row])
        key = _tour_fingerprint(net, tour)
        known = net.memo[memo_row(key)]
        if thorough or known["key"] != key:
            priced = price_routes(net, tour, best_cutoffs(net, tour, thorough), thorough)
            known["key"] = np.uint64(0) if thorough else key
            known["cost"], known["penalty"] = priced
        costs[row], penalties[row] = known["cost"], known["penalty"]
    return costs, penalties


@inline_kernel
def _tour_fingerprint(net: Network, tour: Genes) -> np.uint64:
    """The same for the same routes, in whatever order they stand."""
    key = np.uint64(1)
    for start, marker in enumerate(tour):
        if marker >= net.n:
            route = fingerprint(net.node_of[marker], tour[start + 1 : route_end(net, tour, start)])
            key += mix(mix(route, 0), 0)  # unstirred, routes that trade last stops can sum alike
    return key

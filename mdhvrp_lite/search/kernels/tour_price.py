"""What a giant tour costs a search, with Eq. 9 across the fleet met by cut-off times.

A giant tour is a cyclic order of all customers and one marker for each vehicle. A marker
starts that vehicle's route, which runs to the next marker.

`fleet` priority ties the routes together, but only through one cut-off time between each two
neighbouring classes. Once those are chosen, every route can pick its departure alone.
"""

import math

import numpy as np

from .compiled import inner_kernel, kernel
from .cutoffs import EARLIER, LATER, push_cutoffs
from .network import UNRANKED, Floats, Genes, Network
from .route_price import fingerprint, memo_row, mix, price_route
from .timing import BROKEN_MINUTE, TINY, arrive, leg, loaded_at

# How much penalties weigh whenever whole tours are compared.
PENALTY_WEIGHT = 3.0
# A cut-off is nudged by ever smaller steps, in minutes: fine for a search, finest for a plan.
FIRST_NUDGE, FINE_NUDGE, FINEST_NUDGE = 8.0, 1.0, 1e-3
# A pattern search begins at the best of some times of day, and has a limited number of passes.
# They are many, because each change of speed can make a narrow dip in the cost.
TIMES_OF_DAY, MOST_PASSES = 48, 100
# It ends with steps this short, in minutes: fine for a search, finest for a plan.
FINE_STEP, FINEST_STEP = 1e-3, 1e-6
# Two routes that must each come after the other would push the cut-offs on for ever.
MOST_ROUNDS = 30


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


@inner_kernel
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
    arrivals = _free_arrivals(net, tour, thorough)
    cutoffs[0], cutoffs[-1] = -math.inf, math.inf
    class_size, before = np.zeros(count + 1, np.int64), 0
    for gene in tour:
        if gene < net.n and net.stops[gene]["rank"] != UNRANKED:
            class_size[net.stops[gene]["rank"]] += 1
    for rank in range(count):
        before += class_size[rank]
        cutoffs[rank + 1] = (arrivals[before - 1] + arrivals[before]) / 2
    return cutoffs


@kernel
def _free_arrivals(net: Network, tour: Genes, thorough: bool) -> Floats:
    """When customers with a class are reached, in order, if each route leaves when it likes."""
    arrivals, seen, now, here = np.empty(net.n), 0, 0.0, 0
    for position, gene in enumerate(tour):
        if gene >= net.n:
            here, customers = net.node_of[gene], tour[position + 1 : route_end(net, tour, position)]
            priced = price_route(net, here, customers, arrivals[:0], thorough)
            now = loaded_at(net, here, priced.departure)
            continue
        stop = net.stops[gene]
        now = arrive(net, now, leg(net, here, gene))
        if stop["rank"] != UNRANKED:
            _insert_in_order(arrivals, seen, now)
            seen += 1
        now, here = max(now, stop["earliest"]) + stop["service"], gene
    return arrivals[:seen]


@inner_kernel
def _insert_in_order(values: Floats, size: int, value: float) -> None:
    # numba's own sort would add seconds to the first run's compilation.
    while size > 0 and values[size - 1] > value:
        values[size] = values[size - 1]
        size -= 1
    values[size] = value


@kernel
def best_cutoffs(net: Network, tour: Genes, thorough: bool) -> Floats:
    """Nudge the natural cut-offs, one at a time, for as long as that helps.

    That is quick, but it sticks where cut-offs must move together or far. So a pattern search
    follows wherever there is time for it, and before a plan is reported as breaking Eq. 9.
    """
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
    if net.terms["always_thorough"] or (thorough and penalty > 0):
        _pattern_search(net, tour, cutoffs, math.inf if penalty else cost, free_cost, thorough)
    return cutoffs


@kernel
def _pattern_search(
    net: Network, tour: Genes, best: Floats, cost: float, lower_bound: float, thorough: bool
) -> None:
    """Improve the cut-offs `best` in place. Their `cost` is infinite if they break a rule."""
    if cost <= lower_bound + TINY:
        return
    trial, last = np.empty(len(best)), len(best) - 2
    dawn, dusk = _working_day(net, tour)
    step = (dusk - dawn) / TIMES_OF_DAY
    for moment in range(TIMES_OF_DAY + 1):
        for edge in range(len(best)):
            trial[edge] = dawn + moment * step if 1 <= edge <= last else best[edge]
        cost = _keep_if_cheaper(net, tour, trial, LATER, best, cost, thorough)
    # The cost often dips where a cut-off just lets some route leave when it likes.
    for arrival in _free_arrivals(net, tour, thorough):
        for moved in range(1, last + 1):
            for edge in range(len(best)):
                limit = min(best[edge], arrival) if edge < moved else max(best[edge], arrival)
                trial[edge] = arrival if edge == moved else limit
            direction = LATER if arrival > best[moved] else EARLIER
            cost = _keep_if_cheaper(net, tour, trial, direction, best, cost, thorough)

    shortest = FINEST_STEP if thorough else FINE_STEP
    for _ in range(MOST_PASSES):
        if step < shortest or not lower_bound + TINY < cost < math.inf:
            return
        before = cost
        for low in range(1, last + 1):
            for high in range(low, last + 1):
                if 1 < low < high < last:  # one moves alone, or with all before or after it
                    continue
                for direction in (EARLIER, LATER):
                    for edge in range(len(best)):
                        trial[edge] = best[edge] + direction * step * (low <= edge <= high)
                    cost = _keep_if_cheaper(net, tour, trial, direction, best, cost, thorough)
        if cost == before:
            step /= 2


@inner_kernel
def _working_day(net: Network, tour: Genes) -> tuple[float, float]:
    """From the first departure until all could be served in turn, once nothing more changes."""
    dawn, settled, work = math.inf, net.steps[-1]["begins"], 0.0
    for position, gene in enumerate(tour):
        if gene >= net.n:
            leaves = net.vehicles[net.node_of[gene] - net.n]["leaves_from"]
            dawn, settled = min(dawn, leaves), max(settled, leaves)
        else:
            drive = net.distance[net.node_of[tour[position - 1]], gene] / net.steps[-1]["pace"]
            settled = max(settled, net.stops[gene]["earliest"])
            work += drive + net.stops[gene]["service"] + net.terms["hub_service"]
    return dawn, settled + work


@inner_kernel
def _keep_if_cheaper(
    net: Network, tour: Genes, trial: Floats, direction: int, best: Floats, cost: float,
    thorough: bool,
) -> float:  # fmt: skip
    """Let the routes push `trial` on until all fit. It replaces `best` if it beats their `cost`."""
    for _ in range(MOST_ROUNDS):
        pushes = 0
        for start, marker in enumerate(tour):
            if marker >= net.n:
                customers = tour[start + 1 : route_end(net, tour, start)]
                pushes += push_cutoffs(net, net.node_of[marker], customers, trial, direction)
        if pushes == 0:
            break
    new_cost, penalty = price_routes(net, tour, trial, thorough)
    if penalty > 0 or new_cost > cost * (1 - TINY):
        return cost
    for edge, cutoff in enumerate(trial):
        best[edge] = cutoff
    return new_cost


@kernel
def price_tours(net: Network, tours: Genes, thorough: bool) -> tuple[Floats, Floats]:
    """The cost and the penalty of each row of `tours`."""
    costs, penalties = np.empty(len(tours)), np.empty(len(tours))
    for row in range(len(tours)):
        costs[row], penalties[row] = price_tour(net, opened(net, tours[row]), thorough)
    return costs, penalties


@kernel
def price_tour(net: Network, tour: Genes, thorough: bool) -> tuple[float, float]:
    """The cost and the penalty of an opened tour under its best cut-offs, with a memory."""
    key = _tour_fingerprint(net, tour)
    known = net.memo[memo_row(key)]
    if thorough or known["key"] != key:
        priced = price_routes(net, tour, best_cutoffs(net, tour, thorough), thorough)
        known["key"] = np.uint64(0) if thorough else key
        known["cost"], known["penalty"] = priced
    return known["cost"], known["penalty"]


@inner_kernel
def _tour_fingerprint(net: Network, tour: Genes) -> np.uint64:
    """The same for the same routes, in whatever order they stand."""
    key = np.uint64(1)
    for start, marker in enumerate(tour):
        if marker >= net.n:
            route = fingerprint(net.node_of[marker], tour[start + 1 : route_end(net, tour, start)])
            key += mix(mix(route, 0), 0)  # unstirred, routes that trade last stops can sum alike
    return key

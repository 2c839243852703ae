"""Cheapest insertion: put a customer wherever they add least to the score of a route."""

import numpy as np
from numpy.typing import ArrayLike

from .closeness import leg_clash
from .compiled import inner_kernel, kernel
from .network import Alarm, Floats, Genes, Network
from .route_price import price_without_clock, score_route
from .tour_price import PENALTY_WEIGHT, route_end


def insert_cheapest(
    net: Network,
    tour: Genes,
    customers: ArrayLike,
    cutoffs: ArrayLike = (),
    alarm: Alarm | None = None,
) -> Genes:
    """An opened tour that lacks `customers`, with them added one after another.

    Everybody must be placed, so after the `alarm` each route's likeliest place is still tried.
    """
    genes = np.concatenate([tour, np.asarray(customers, np.int64)])
    alarm = np.zeros(1, bool) if alarm is None else alarm
    _move_in(net, genes, len(tour), np.asarray(cutoffs, float), alarm)
    return genes


@kernel
def _move_in(net: Network, tour: Genes, first: int, cutoffs: Floats, alarm: Alarm) -> None:
    """Move each gene from position `first` on to its cheapest place among those before it."""
    trial, bounds = np.empty(len(tour), np.int64), np.empty(len(tour))
    for size in range(first, len(tour)):
        customer = tour[size]
        best = _cheapest_position(net, tour[:size], customer, cutoffs, alarm, trial, bounds)
        for position in range(size, best, -1):
            tour[position] = tour[position - 1]
        tour[best] = customer


@inner_kernel
def _cheapest_position(
    net: Network, tour: Genes, customer: int, cutoffs: Floats, alarm: Alarm,
    trial: Genes, bounds: Floats,
) -> int:  # fmt: skip
    """The first of the cheapest. Only a place whose lower bound is low enough is priced."""
    least, best, end, spare = np.inf, len(tour), 0, -1
    while end < len(tour):
        start, end = end, route_end(net, tour, end)
        node, route, places = net.node_of[tour[start]], tour[start + 1 : end], end - start
        if len(route) == 0:
            if node == spare:  # one idle vehicle is as good as the next of its type
                continue
            spare = node
        before = score_route(net, node, route, cutoffs, PENALTY_WEIGHT)
        likeliest = _bound_each_place(net, node, route, customer, bounds)
        for turn in range(1 if alarm[0] else places):
            place = (likeliest + turn) % places
            if bounds[place] - before > least:
                continue
            for i in range(places):
                trial[i] = customer if i == place else route[i - (i > place)]
            # Cut-offs only ever add, and the score without them is quicker to get.
            extra = score_route(net, node, trial[:places], cutoffs[:0], PENALTY_WEIGHT) - before
            if extra <= least and len(cutoffs):
                extra = score_route(net, node, trial[:places], cutoffs, PENALTY_WEIGHT) - before
            if extra < least or (extra == least and start + 1 + place < best):
                least, best = extra, start + 1 + place
    return best


@inner_kernel
def _bound_each_place(net: Network, node: int, route: Genes, customer: int, bounds: Floats) -> int:
    """Fill in the least that `route` can score with `customer` at each place. Give the lowest."""
    terms, stop, here = net.terms, net.stops[customer], node
    load, service = stop["demand"], stop["service"] + terms["hub_service"]
    distance = clash = 0.0
    for there in route:
        load += net.stops[there]["demand"]
        service += net.stops[there]["service"]
        distance += net.distance[here, there]
        clash += leg_clash(net, here, there)
        here = there
    distance += net.distance[here, node]

    lowest, here = 0, node
    for place in range(len(route) + 1):
        there = route[place] if place < len(route) else node
        detour = net.distance[here, customer] + net.distance[customer, there]
        length = distance + detour - net.distance[here, there]
        cost, penalty = price_without_clock(net, node, length, load)
        wage = terms["wage"] * (length / terms["top_pace"] + service)
        added = leg_clash(net, here, customer) + leg_clash(net, customer, there)
        clashes = clash + added - leg_clash(net, here, there)
        # A little less, so that rounding errors cannot rule out the best.
        bounds[place] = (cost + wage + clashes + PENALTY_WEIGHT * penalty) * (1 - 1e-7)
        if bounds[place] < bounds[lowest]:
            lowest = place
        here = there
    return lowest

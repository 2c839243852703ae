"""What a route of the chains costs, and what one more customer would add to that."""

import math

from ...model.rules import TOLERANCE
from ..kernels.compiled import inner_kernel
from ..kernels.network import UNRANKED, Floats, Genes, Network
from ..kernels.route_price import price_route, price_without_clock
from ..kernels.timing import takes_time
from .chain import OUT, Chains, changing, head, put_after, tail, take_out
from .segment import Segment, joined, stop_segment


@inner_kernel
def _price_of_time(
    net: Network, distance: float, service: float, whole: Segment
) -> tuple[float, float]:
    """The cost and the penalty of a route's time, as if it always drove at the top speed."""
    terms, duration, warp = net.terms, whole[0], whole[1]
    waiting = duration - distance / terms["top_pace"] - service - terms["hub_service"]
    cost = terms["wage"] * duration + terms["waiting_fee"] * waiting + terms["late_fee"] * warp
    broken = max(duration - warp - terms["max_duration"], 0.0) + warp * terms["hard_windows"]
    return cost, terms["minute_penalty"] * broken if broken > TOLERANCE / 10 else 0.0


@inner_kernel
def _true_price(
    net: Network, chains: Chains, marker: int, before: int, guest: int, cutoffs: Floats
) -> tuple[float, float]:
    """A route's cost and penalty by the clock, with `guest` after `before` unless that is OUT."""
    size, gene = 0, marker
    while True:
        if gene == before:
            chains.scratch[size], size = guest, size + 1
        gene = chains.links[gene]["next"]
        if gene == marker:
            break
        chains.scratch[size], size = gene, size + 1
    priced = price_route(net, net.node_of[marker], chains.scratch[:size], cutoffs, False)
    return priced.cost, priced.penalty


@inner_kernel
def reprice(net: Network, chains: Chains, gene: int) -> None:
    """Price the route of `gene` after a change. It is quickest with a gene next to the change."""
    link, weight = chains.links[gene], chains.tally["penalty_weight"]
    marker = link["marker"]
    route, cost, penalty = changing(chains, marker), 0.0, 0.0
    if route["size"]:
        distance, node = route["distance"], net.node_of[marker]
        cost, penalty = price_without_clock(net, node, distance, route["load"])
        if chains.timed:
            drive = link["leg"] / net.terms["top_pace"]
            whole = joined(head(net, chains, gene), drive, tail(net, chains, link["next"]))
            time_cost, time_penalty = _price_of_time(net, distance, route["service"], whole)
            cost, penalty = cost + time_cost, penalty + time_penalty
    vehicle = net.vehicles[net.node_of[marker] - net.n]
    route["room"] = max(vehicle["capacity"] - route["load"], 0.0) + TOLERANCE
    route["rate"] = vehicle["distance_cost"]
    route["guess"] = cost + weight * penalty
    if not chains.plain:
        cost, penalty = _true_price(net, chains, marker, OUT, OUT, chains.cutoffs)
    chains.tally["rise"] += cost - route["cost"] + weight * (penalty - route["penalty"])
    route["cost"], route["penalty"] = cost, penalty


@inner_kernel
def reprice_all(net: Network, chains: Chains) -> None:
    for marker in chains.markers:
        reprice(net, chains, marker)


@inner_kernel
def read_tour(net: Network, chains: Chains, tour: Genes) -> None:
    """The reverse of `write_tour`. Customers who are missing from `tour` are left out."""
    for customer in range(net.n):
        if chains.links[customer]["marker"] != OUT:
            take_out(net, chains, customer)
    for position in range(1, len(tour)):
        if tour[position] < net.n:
            put_after(net, chains, tour[position - 1], tour[position])
    for marker in chains.changed[: chains.tally["changed"]]:
        reprice(net, chains, marker)


@inner_kernel
def overload_price(net: Network, chains: Chains, marker: int, customer: int) -> float:
    """The part of an insertion's price that is the same all along a route."""
    route = chains.routes[marker]
    overload = net.stops[customer]["demand"] - route["room"]
    return chains.tally["penalty_weight"] * net.terms["load_penalty"] * max(overload, 0.0)


@inner_kernel
def insertion_price(
    net: Network, chains: Chains, before: int, customer: int, floor: float, to_beat: float
) -> float:
    """What `customer` adds to the score after `before`, or infinity if that is plainly too much."""
    link = chains.links[before]
    here, onward = net.node_of[before], net.distance[customer, net.node_of[link["next"]]]
    # Reading along one row of the matrix is far quicker than reading down a column.
    along = chains.symmetric and before < net.n
    there = net.distance[customer, here] if along else net.distance[here, customer]
    if floor + (there + onward - link["leg"]) * chains.routes[link["marker"]]["rate"] >= to_beat:
        return math.inf
    return _full_price(net, chains, before, customer, there, onward, to_beat)


@inner_kernel
def _full_price(
    net: Network, chains: Chains, before: int, customer: int,
    there: float, onward: float, to_beat: float,
) -> float:  # fmt: skip
    link, stop, weight = chains.links[before], net.stops[customer], chains.tally["penalty_weight"]
    route, node = chains.routes[link["marker"]], net.node_of[link["marker"]]
    distance = route["distance"] + there + onward - link["leg"]
    cost, penalty = price_without_clock(net, node, distance, route["load"] + stop["demand"])
    if chains.timed:
        minutes = 1 / net.terms["top_pace"]
        whole = joined(head(net, chains, before), there * minutes, stop_segment(net, customer))
        whole = joined(whole, onward * minutes, tail(net, chains, link["next"]))
        service = route["service"] + stop["service"]
        time_cost, time_penalty = _price_of_time(net, distance, service, whole)
        cost, penalty = cost + time_cost, penalty + time_penalty
    if chains.plain:
        return cost + weight * penalty - route["guess"]

    if _out_of_order(net, before, customer) or _out_of_order(net, customer, link["next"]):
        penalty += net.terms["order_penalty"]
    if cost + weight * penalty - route["guess"] >= to_beat:
        return math.inf
    for cutoffs in (chains.cutoffs[:0], chains.cutoffs):  # the first is usually in the memo
        cost, penalty = _true_price(net, chains, link["marker"], before, customer, cutoffs)
        extra = cost - route["cost"] + weight * (penalty - route["penalty"])
        if extra >= to_beat or len(chains.cutoffs) == 0:
            break
    return extra


@inner_kernel
def _out_of_order(net: Network, first: int, second: int) -> bool:
    if max(first, second) >= net.n:
        return False
    wrong_way = net.stops[first]["rank"] > net.stops[second]["rank"] > UNRANKED
    return wrong_way and takes_time(net, first, second)

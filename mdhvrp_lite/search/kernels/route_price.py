"""What one route costs a search: Eq. 1 at its best departure, and a penalty for broken rules.

The paper's problem is so tight that hardly any random plan is feasible. A search may
therefore break rules on its way, at a price. Cost and penalty are kept apart, so that each
step of the search can say how strict it is.
"""

from typing import NamedTuple

import numba
import numpy as np

from ...model.rules import TOLERANCE
from . import extras
from .compiled import inner_kernel
from .network import MEMO_SIZE, UNRANKED, Floats, Genes, Network
from .timing import best_departure, run_clock, takes_time


class Priced(NamedTuple):
    cost: float
    penalty: float
    departure: float


_SCRAMBLE = np.uint64(0x9E3779B97F4A7C15)  # 2**64 over the golden ratio


@inner_kernel
def price_without_clock(
    net: Network, node: int, distance: float, load: float
) -> tuple[float, float]:
    """Fuel and fixed cost, and the penalty for breaking Eq. 3 and 4."""
    terms, vehicle = net.terms, net.vehicles[node - net.n]
    overload, overrun = load - vehicle["capacity"], distance - terms["max_distance"]
    penalty = terms["load_penalty"] * overload if overload > TOLERANCE else 0.0
    penalty += terms["distance_penalty"] * overrun if overrun > TOLERANCE else 0.0
    return vehicle["distance_cost"] * distance + vehicle["fixed_cost"], penalty


# Not a kernel of ours: it calls back into Python, and is kept only as a part of its callers.
@numba.njit(_nrt=True, no_cfunc_wrapper=True)
def price_extras(
    ticket: int, node: int, customers: Genes, departure: float, distance: float
) -> tuple[float, float]:
    """Step out of compiled code, for the cost and the penalty from the user's own functions."""
    with numba.objmode(cost="float64", penalty="float64"):
        cost, penalty = extras.price(ticket, node, customers, departure, distance)
    return cost, penalty


@inner_kernel
def work_out(net: Network, node: int, customers: Genes, cutoffs: Floats, thorough: bool) -> Priced:
    """Price a route from scratch."""
    distance = load = 0.0
    # Eq. 9, within the route. Stops with no drive and no service between them may tie.
    out_of_order, rank_before, tied_rank, here = 0, UNRANKED, UNRANKED, node
    for customer in customers:
        stop = net.stops[customer]
        distance += net.distance[here, customer]
        load += stop["demand"]
        if tied_rank != UNRANKED and takes_time(net, here, customer):
            rank_before, tied_rank = tied_rank, UNRANKED
        out_of_order += UNRANKED < stop["rank"] < rank_before
        tied_rank, here = max(tied_rank, stop["rank"]), customer
    distance += net.distance[here, node]
    cost, penalty = price_without_clock(net, node, distance, load)
    departure, time_cost, broken = best_departure(net, node, customers, cutoffs, thorough)
    penalty += net.terms["minute_penalty"] * broken + net.terms["order_penalty"] * out_of_order
    if net.terms["extras"]:
        fee, excess = price_extras(net.terms["extras"], node, customers, departure, distance)
        cost, penalty = cost + fee, penalty + excess
    return Priced(cost + time_cost, penalty, departure)


@inner_kernel
def mix(key: np.uint64, number: int | np.uint64) -> np.uint64:
    """Stir one more number into a fingerprint."""
    return (key ^ (key >> np.uint64(32)) ^ np.uint64(number)) * _SCRAMBLE


@inner_kernel
def fingerprint(node: int, customers: Genes) -> np.uint64:
    """A 64-bit number that, in practice, no other route shares."""
    key = np.uint64(node + 1) * _SCRAMBLE
    for customer in customers:
        key = mix(key, customer)
    return key


@inner_kernel
def memo_row(key: np.uint64) -> np.uint64:
    return (key >> np.uint64(32)) % np.uint64(MEMO_SIZE)


@inner_kernel
def price_route(
    net: Network, node: int, customers: Genes, cutoffs: Floats, thorough: bool
) -> Priced:
    """Price a route, from memory if possible: a search meets the same routes again and again."""
    if len(customers) == 0:
        return Priced(0.0, 0.0, 0.0)
    if thorough:
        return work_out(net, node, customers, cutoffs, thorough)
    key = fingerprint(node, customers)
    known = net.memo[memo_row(key)]
    if known["key"] != key:
        priced = work_out(net, node, customers, cutoffs[:0], thorough)
        known["key"] = key  # only now, since a user's function may have raised an error
        known["cost"], known["penalty"], known["departure"] = priced
    # The memo knows nothing of cut-offs, but its departure often meets them anyway.
    if len(cutoffs) and run_clock(net, node, customers, known["departure"], cutoffs).broken > 0:
        return work_out(net, node, customers, cutoffs, thorough)
    return Priced(known["cost"], known["penalty"], known["departure"])


@inner_kernel
def score_route(
    net: Network, node: int, customers: Genes, cutoffs: Floats, penalty_weight: float
) -> float:
    """Cost and penalty as one number, the penalty counting `penalty_weight` times."""
    priced = price_route(net, node, customers, cutoffs, False)
    return priced.cost + penalty_weight * priced.penalty

"""How one route pushes the cut-offs of `fleet` priority, so that it fits between them.

A route that serves two classes ties their cut-offs together. If one moves later, the route may
have to leave later, and so push the other later too. Leaving later never means arriving earlier,
so a push only ever leads to more pushes in the same direction.
"""

import math

from .compiled import inner_kernel
from .network import UNRANKED, Floats, Genes, Network
from .timing import TINY, arrive, leave_by, leg, loaded_at, run_clock

EARLIER, LATER = -1, 1


@inner_kernel
def push_cutoffs(net: Network, node: int, customers: Genes, cutoffs: Floats, direction: int) -> int:
    """Move cut-offs in `direction`, no further than the route needs. Gives the number of pushes."""
    if len(customers) == 0:
        return 0
    departure = _departure_limit(net, node, customers, cutoffs, direction)
    if direction == LATER:
        departure = _next_allowed(net, node, customers, departure, cutoffs[:0])
    if math.isinf(departure):  # no cut-off limits the route, or none can save it
        return 0
    pushes, now, here = 0, loaded_at(net, node, departure), node
    for customer in customers:
        stop = net.stops[customer]
        now = arrive(net, now, leg(net, here, customer))
        edge = stop["rank"] + (direction == LATER)
        if stop["rank"] != UNRANKED and direction * (now - cutoffs[edge]) > TINY:
            cutoffs[edge], pushes = now, pushes + 1
        now, here = max(now, stop["earliest"]) + stop["service"], customer
    return pushes


@inner_kernel
def _departure_limit(
    net: Network, node: int, customers: Genes, cutoffs: Floats, direction: int
) -> float:
    """LATER: the first departure at which nobody is reached before their cut-off.

    EARLIER: the last at which nobody is reached after it.
    """
    arrival, there = -direction * math.inf, node
    for customer in customers[::-1]:
        stop = net.stops[customer]
        arrival = leave_by(net, arrival, leg(net, customer, there)) - stop["service"]
        if direction == LATER and arrival <= stop["earliest"] + TINY:
            arrival = -math.inf  # the wait for this window holds the vehicle back enough
        if stop["rank"] != UNRANKED:
            opens, closes = cutoffs[stop["rank"]], cutoffs[stop["rank"] + 1]
            arrival = max(arrival, opens) if direction == LATER else min(arrival, closes)
        there = customer
    loaded = leave_by(net, arrival, leg(net, node, there))
    return leave_by(net, loaded - net.terms["hub_service"], net.vehicles[node - net.n]["to_hub"])


@inner_kernel
def _next_allowed(
    net: Network, node: int, customers: Genes, departure: float, cutoffs: Floats
) -> float:
    """The first departure from this one on that breaks no rule. Infinite if there is none."""
    vehicle = net.vehicles[node - net.n]
    departure = max(departure, vehicle["leaves_from"])
    while departure <= vehicle["leaves_until"] + TINY and departure < math.inf:
        timed = run_clock(net, node, customers, departure, cutoffs)
        if timed.broken == 0:
            return departure
        later = departure + timed.room
        departure = later if later > departure else math.inf
    return math.inf

"""The clock in compiled form, and the best moment for a route to leave.

What a route costs is piecewise linear in its departure time: straight, until some arrival
crosses the edge of a window, a cut-off or a speed step. The cheapest departure lies on such
a corner, so we hop from corner to corner instead of trying every minute.

`cutoffs` holds the edges between priority classes: rank r must be reached from `cutoffs[r]`
to `cutoffs[r + 1]`. An empty array means that there are none.
"""

import math
from typing import NamedTuple

from .compiled import inner_kernel
from .network import UNRANKED, Floats, Genes, Network

TINY = 1e-9
# Any broken minute outweighs any saving when a departure is chosen.
BROKEN_MINUTE = 1e6

Clock = tuple[float, float, float, int]
"""The time; `room`, the delay at the depot that reaches the next corner; `lag`, the delay at the
depot that makes us one minute later here; and the row of the speed table."""


class Timed(NamedTuple):
    """A route, driven once."""

    cost: float
    """Of its time: wage, waiting and lateness."""
    broken: float
    """The minutes by which it breaks rules."""
    behind: float
    """Its minutes behind time, soft or hard."""
    room: float
    """The delay that reaches the next corner."""


@inner_kernel
def step_at(net: Network, now: float) -> int:
    """The row of the speed table that holds from `now` on."""
    step = 0
    for row in range(len(net.steps) - 1):
        step += now + TINY >= net.steps[row]["ends"]
    return step


@inner_kernel
def arrive(net: Network, now: float, distance: float) -> float:
    """When a drive that begins `now` ends."""
    row = step_at(net, now)
    while True:
        step = net.steps[row]
        reach = (step["ends"] - now) * step["pace"]
        if distance <= reach:
            return now + distance / step["pace"]
        now, distance, row = step["ends"], distance - reach, row + 1


@inner_kernel
def leave_by(net: Network, then: float, distance: float) -> float:
    """When a drive must begin in order to end at `then`: `arrive`, run backwards."""
    if math.isinf(then):
        return then
    row = step_at(net, then)
    while True:
        step = net.steps[row]
        reach = (then - step["begins"]) * step["pace"]
        if distance <= reach:
            return then - distance / step["pace"]
        then, distance, row = step["begins"], distance - reach, row - 1


@inner_kernel
def leg(net: Network, origin: int, destination: int) -> float:
    """The drive between two nodes, counted from the hub if it is the first of a route."""
    whole = net.distance[origin, destination]
    return whole - net.vehicles[origin - net.n]["to_hub"] if origin >= net.n else whole


@inner_kernel
def takes_time(net: Network, customer: int, following: int) -> bool:
    """Whether a service or a drive lies between two arrivals. If not, Eq. 9 allows either order."""
    return net.distance[customer, following] + net.stops[customer]["service"] > 0


@inner_kernel
def loaded_at(net: Network, node: int, departure: float) -> float:
    """When a vehicle is ready to leave the hub, or its depot if there is no hub."""
    return arrive(net, departure, net.vehicles[node - net.n]["to_hub"]) + net.terms["hub_service"]


@inner_kernel
def _nearer(room: float, gap: float, lag: float) -> float:
    """Shrink `room` to the delay that closes `gap`, if that corner still lies ahead."""
    return min(room, gap * lag) if gap > TINY else room


@inner_kernel
def _drive(net: Network, clock: Clock, distance: float) -> Clock:
    now, room, lag, row = clock
    while now + TINY >= net.steps[row]["ends"]:
        row += 1
    first = net.steps[row]
    arrival = now + distance / first["pace"]
    if arrival + TINY >= first["ends"]:  # the speed changes on the way
        arrival = arrive(net, now, distance)
        room, row = _nearer(room, first["ends"] - now, lag), step_at(net, arrival)
        lag *= net.steps[row]["pace"] / first["pace"]
    return arrival, _nearer(room, net.steps[row]["ends"] - arrival, lag), lag, row


@inner_kernel
def run_clock(
    net: Network, node: int, customers: Genes, departure: float, cutoffs: Floats
) -> Timed:
    terms, vehicle = net.terms, net.vehicles[node - net.n]
    waiting = late = too_soon = too_late = 0.0
    now, room, lag, row = _drive(net, (departure, math.inf, 1.0, 0), vehicle["to_hub"])
    now += terms["hub_service"]
    # A wait breaks a tie: whoever comes after it must not outrank those reached before it.
    here, tied_rank, rank_before_wait, last_wait = node, UNRANKED, UNRANKED, 0.0
    for customer in customers:
        stop = net.stops[customer]
        if tied_rank != UNRANKED and takes_time(net, here, customer):
            tied_rank = rank_before_wait = UNRANKED
        if UNRANKED < stop["rank"] < rank_before_wait:
            too_soon += last_wait
        tied_rank = max(tied_rank, stop["rank"])
        now, room, lag, row = _drive(net, (now, room, lag, row), leg(net, here, customer))
        if len(cutoffs) and stop["rank"] != UNRANKED:
            opens, closes = cutoffs[stop["rank"]], cutoffs[stop["rank"] + 1]
            too_soon += max(opens - now, 0.0)
            too_late += max(now - closes, 0.0)
            room = _nearer(_nearer(room, opens - now, lag), closes - now, lag)
        if stop["earliest"] - now > TINY:
            room = _nearer(room, stop["earliest"] - now, lag)
            rank_before_wait, last_wait = tied_rank, stop["earliest"] - now
            waiting += last_wait
            now, lag = stop["earliest"], math.inf  # the wait absorbs a small delay whole
        room = _nearer(room, stop["due"] - now, lag)
        late += max(now - stop["due"], 0.0)
        now += stop["service"]
        here = customer
    now, room, lag, row = _drive(net, (now, room, lag, row), leg(net, here, node))
    room = _nearer(room, vehicle["closes"] - now, lag)
    too_late += max(now - vehicle["closes"], 0.0)

    duration = now - departure
    spare, growth = terms["max_duration"] - duration, 1 / lag - 1
    if abs(spare) > TINY and spare * growth > 0:
        room = min(room, spare / growth)
    cost = terms["wage"] * duration + terms["waiting_fee"] * waiting + terms["late_fee"] * late
    broken = too_soon + too_late + max(-spare, 0.0) + (late if terms["hard_windows"] else 0.0)
    return Timed(cost, broken if broken > 100 * TINY else 0.0, late + too_late, room)


@inner_kernel
def first_sensible_departure(net: Network, node: int, customers: Genes, cutoffs: Floats) -> float:
    """To leave before this only adds waiting, and saves no lateness."""
    vehicle = net.vehicles[node - net.n]
    no_waiting, no_lateness, there = -math.inf, vehicle["closes"], node
    for customer in customers[::-1]:
        stop, distance = net.stops[customer], leg(net, customer, there)
        no_waiting = max(leave_by(net, no_waiting, distance) - stop["service"], stop["earliest"])
        no_lateness = min(leave_by(net, no_lateness, distance) - stop["service"], stop["due"])
        no_lateness = max(no_lateness, stop["earliest"])  # to come sooner helps nobody further on
        if len(cutoffs) and stop["rank"] != UNRANKED:
            no_waiting = max(no_waiting, cutoffs[stop["rank"]])
            no_lateness = min(no_lateness, cutoffs[stop["rank"] + 1])
        there = customer
    loaded = leave_by(net, min(no_waiting, no_lateness), leg(net, node, there))
    departure = leave_by(net, loaded - net.terms["hub_service"], vehicle["to_hub"])
    return max(min(departure, vehicle["leaves_until"]), vehicle["leaves_from"])


@inner_kernel
def best_departure(
    net: Network, node: int, customers: Genes, cutoffs: Floats, thorough: bool
) -> tuple[float, float, float]:
    """The departure that breaks least and then costs least, its cost, and its broken minutes.

    Unless `thorough`, the walk ends once delay both costs more and makes someone later.
    Only a much faster hour further on could then do better.
    """
    thorough = thorough or net.terms["always_thorough"]
    last = net.vehicles[node - net.n]["leaves_until"]
    departure = first_sensible_departure(net, node, customers, cutoffs)
    best, least = (departure, math.inf, math.inf), math.inf
    badness_before = behind_before = math.inf
    while True:
        cost, broken, behind, room = run_clock(net, node, customers, departure, cutoffs)
        badness = cost + BROKEN_MINUTE * broken
        if badness < least - TINY:
            best, least = (departure, cost, broken), badness
        worsening = badness > badness_before and behind > behind_before + TINY
        later = min(departure + room, last)
        if (
            (math.isinf(room) and math.isinf(last))
            or later <= departure
            or (worsening and not thorough)
        ):
            return best
        departure, badness_before, behind_before = later, badness, behind

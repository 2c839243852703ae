"""Refuse a problem that plainly has no solution, before any time is spent on a search.

Every test uses a bound that no plan can beat, so a solvable problem is never refused. Passing
proves nothing: orders may fit the fleet in total and still not pack.
"""

import math
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from .distance import METRICS
from .errors import Faults, InputError
from .parts import Customer, Depot, Place, VehicleType
from .problem import Problem
from .rules import TOLERANCE
from .travel import STEADY_SPEED, arrival_time, clock

_MARGIN = 10 * TOLERANCE
"""Several rules, each met only within its tolerance, can add up along one route."""


@dataclass(frozen=True)
class _Base:
    """A depot that can send a vehicle, and the shortest way to and from each customer."""

    depot: Depot
    capacity: float
    outward: NDArray[np.float64]
    homeward: NDArray[np.float64]


def require_solvable(problem: Problem) -> None:
    """Raise an InputError that names every cause if no plan can obey the rules."""
    fleet = usable_fleet(problem)
    if not fleet:
        raise InputError(_why_none_can_leave(problem))
    faults = Faults()
    for fault in _lack_of_room(problem, fleet):
        faults.add(fault)
    bases = [
        _Base(depot, max(capacities), *shortest_ways(problem, depot))
        for depot in problem.depots
        if (capacities := [vehicle.capacity for vehicle in fleet if vehicle.depot == depot.id])
    ]
    for index, customer in enumerate(problem.customers):
        able = [base for base in bases if customer.demand <= base.capacity + _MARGIN]
        able.sort(key=lambda base: base.outward[index] + base.homeward[index])
        if able and all(_obstacle(problem, base, index) for base in able):
            others = "; no other depot can serve it either" if len(bases) > 1 else ""
            faults.add(f"customer {customer.id} {_obstacle(problem, able[0], index)}{others}")
    faults.raise_any()


def may_serve_any(problem: Problem, vehicle: VehicleType, ids: Collection[str]) -> bool:
    """False if it is plain that `vehicle` can serve none of the customers with these `ids`."""
    if vehicle not in usable_fleet(problem):
        return False
    depot = problem.depot(vehicle.depot)
    base = _Base(depot, vehicle.capacity, *shortest_ways(problem, depot))
    return any(
        customer.demand <= base.capacity + _MARGIN and not _obstacle(problem, base, index)
        for index, customer in enumerate(problem.customers)
        if customer.id in ids
    )


def usable_fleet(problem: Problem) -> list[VehicleType]:
    """The types that have a vehicle, and a depot that is open while departures are allowed."""
    open_depots = {
        depot.id
        for depot in problem.depots
        if _first_departure(problem, depot) <= min(problem.depart_until, depot.latest) + _MARGIN
    }
    return [v for v in problem.vehicles if v.count != 0 and v.depot in open_depots]


def _why_none_can_leave(problem: Problem) -> str:
    if all(vehicle.count == 0 for vehicle in problem.vehicles):
        return "there are no vehicles: every vehicle type has a count of 0"
    until = f" to {clock(problem.depart_until)}" if problem.depart_until < math.inf else " on"
    return (
        "no vehicle can leave: no depot with vehicles is open while departures are allowed, "
        f"from {clock(problem.depart_from)}{until}"
    )


def _first_departure(problem: Problem, depot: Depot) -> float:
    return max(problem.depart_from, depot.earliest)


def _lack_of_room(problem: Problem, fleet: Sequence[VehicleType]) -> Iterator[str]:
    largest = max(vehicle.capacity for vehicle in fleet)
    for customer in problem.customers:
        if customer.demand > largest + _MARGIN:
            yield (
                f"the order of customer {customer.id}, {customer.demand:.10g}, fits no vehicle: "
                f"the largest capacity is {largest:.10g}; split the order or add a larger vehicle"
            )
    count = len(problem.customers)
    orders = np.array([c.demand for c in problem.customers if c.demand <= largest + _MARGIN])
    # First all orders, and then those that only the larger vehicles can take.
    for size in (-math.inf, *sorted({vehicle.capacity for vehicle in fleet})[:-1]):
        demand = math.fsum(orders[orders > size + _MARGIN])
        room = math.fsum(v.capacity * (v.count or count) for v in fleet if v.capacity > size)
        if demand > room + _MARGIN * count:
            over, able = (f" over {size:.10g}", " that can take them") if size >= 0 else ("", "")
            yield (
                f"the fleet is too small: the orders{over} come to {demand:.10g}, and all "
                f"vehicles{able} together have a capacity of {room:.10g}; add vehicles"
            )
            return


def shortest_ways(
    problem: Problem, depot: Depot
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """For each customer, the least distance from the depot (by way of the hub), and back."""
    start: Place = problem.hub or depot
    to_start = problem.distance(depot, start) if problem.hub else 0.0
    if not problem.distances:
        x, y = np.array([(customer.x, customer.y) for customer in problem.customers], float).T
        metric = METRICS[problem.metric]
        return to_start + metric(start.x, start.y, x, y), metric(x, y, depot.x, depot.y)
    # In a table, a detour past other customers may be shorter than the direct road.
    roads = problem.distances.among([*(c.id for c in problem.customers), start.id, depot.id])
    between = roads[:-2, :-2]
    return to_start + _dijkstra(roads[-2, :-2], between), _dijkstra(roads[:-2, -1], between.T)


def _dijkstra(direct: NDArray[np.float64], between: NDArray[np.float64]) -> NDArray[np.float64]:
    shortest, settled = direct.copy(), np.zeros(len(direct), dtype=bool)
    for _ in direct:
        nearest = np.argmin(np.where(settled, np.inf, shortest))
        settled[nearest] = True
        shortest = np.minimum(shortest, shortest[nearest] + between[nearest])
    return shortest


def _obstacle(problem: Problem, base: _Base, index: int) -> str | None:
    """Why no route from this depot can serve the customer, if that is plain."""
    customer, depot = problem.customers[index], base.depot
    outward, homeward = float(base.outward[index]), float(base.homeward[index])
    if math.isinf(outward + homeward):
        return f"is cut off: no roads lead there from depot {depot.id} and back"
    if outward + homeward > problem.max_distance + _MARGIN:
        return (
            f"is out of range: the shortest round trip from depot {depot.id} is "
            f"{outward + homeward:.6g}, and max_distance is {problem.max_distance:g}"
        )
    return _time_obstacle(problem, customer, depot, outward, homeward)


def _time_obstacle(
    problem: Problem, customer: Customer, depot: Depot, outward: float, homeward: float
) -> str | None:
    speeds = [speed for _, speed in problem.speeds or STEADY_SPEED]
    # A moment gained in fast traffic is worth more once the traffic is slow.
    margin = _MARGIN * max(speeds) / min(speeds)
    loading = problem.hub.service if problem.hub else 0.0
    reached = _first_departure(problem, depot)
    if problem.hub:
        to_hub = problem.distance(depot, problem.hub)
        reached = arrival_time(reached, to_hub, problem.speeds) + loading
        reached = arrival_time(reached, outward - to_hub, problem.speeds)
    else:
        reached = arrival_time(reached, outward, problem.speeds)
    if problem.windows == "hard" and reached > customer.latest + margin:
        return (
            f"cannot be reached in time: the window closes at {clock(customer.latest)}, and the "
            f"earliest arrival from depot {depot.id} is {clock(reached)}"
        )

    served = max(reached, customer.earliest) + customer.service
    back = arrival_time(served, homeward, problem.speeds)
    if back > depot.latest + margin:
        return (
            f"cannot be served in time: depot {depot.id} closes at {clock(depot.latest)}, "
            f"and the earliest return is {clock(back)}"
        )
    at_top_speed = 60 * (outward + homeward) / max(speeds) + loading + customer.service
    duration = max(at_top_speed, back - problem.depart_until)
    if duration > problem.max_duration + margin:
        return (
            f"cannot be served in time: a round trip from depot {depot.id} takes at least "
            f"{duration:.6g} min, and max_duration is {problem.max_duration:g}"
        )
    return None

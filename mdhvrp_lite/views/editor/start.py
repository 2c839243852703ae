"""A plan to start editing from, made at once and with no search: cheapest insertion."""

from dataclasses import dataclass, field, replace

import numpy as np

from ...model import Plan, Problem, Route, VehicleType, drive
from .moves import earliest_departure
from .sheet import clock_matters

_DEPARTURE_STEP, _DEPARTURES_TRIED = 15, 48


@dataclass
class _Round:
    vehicle: VehicleType
    ends: tuple[list[int], list[int]]
    """The places before the first customer, and after the last."""
    stops: list[int] = field(default_factory=list)
    load: float = 0


def first_plan(problem: Problem) -> Plan:
    """Farthest first, each customer goes where they add least. If nobody has room, they stay out.

    The order of a route takes no notice of windows or priority, so it may break those rules.
    """
    count, distance = len(problem.customers), problem.distance_matrix()
    distance = np.minimum(distance, 1e12)  # a missing road is the last choice
    hub = [len(problem.places) - 1] if problem.hub else []
    rounds = []
    for vehicle in problem.vehicles:
        home = count + problem.depots.index(problem.depot(vehicle.depot))
        rounds += [_Round(vehicle, ([home, *hub], [home]))] if vehicle.count != 0 else []
    remoteness = distance[hub or slice(count, None), :count].min(axis=0)
    for customer in np.argsort(-remoteness, kind="stable").tolist():
        demand = problem.customers[customer].demand
        roomy = [each for each in rounds if each.load + demand <= each.vehicle.capacity]
        offers = [(_insertion(problem, distance, each, customer), each) for each in roomy]
        if not offers:
            continue
        (*_, place), chosen = min(offers, key=lambda offer: offer[0])
        out = sum(each.vehicle == chosen.vehicle for each in rounds)
        if not chosen.stops and out != chosen.vehicle.count:
            rounds.append(_Round(chosen.vehicle, chosen.ends))
        chosen.stops.insert(place, customer)
        chosen.load += demand
    return Plan(tuple(_route(problem, each) for each in rounds if each.stops))


def _insertion(
    problem: Problem, distance: np.ndarray, into: _Round, customer: int
) -> tuple[float, float, int]:
    """How far the route would then be over the distance limit, the added cost, and the place."""
    before, after = into.ends
    path = np.array([*before, *into.stops, *after])
    legs = distance[path[:-1], path[1:]]
    detours = (distance[path[:-1], customer] + distance[customer, path[1:]] - legs)[
        len(before) - 1 :
    ]
    length, rate = legs.sum() + detours.min(), into.vehicle.distance_cost
    added = rate * detours.min() if into.stops else rate * length + into.vehicle.fixed_cost
    return max(length - problem.max_distance, 0), added, int(detours.argmin())


def _route(problem: Problem, found: _Round) -> Route:
    """It leaves as early as it can or, with soft windows, at the cheapest quarter of an hour."""
    vehicle, ids = found.vehicle, tuple(problem.customers[stop].id for stop in found.stops)
    route = Route(vehicle.id, vehicle.depot, earliest_departure(problem, vehicle.depot), ids)
    if problem.windows == "hard" or not clock_matters(problem):
        return route
    times = route.departure + _DEPARTURE_STEP * np.arange(1, _DEPARTURES_TRIED)
    later = [replace(route, departure=time) for time in times if time <= problem.depart_until]
    return min([route, *later], key=lambda each: round(drive(problem, each).cost, 6))

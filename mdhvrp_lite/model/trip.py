"""Drive one route by the clock: its timetable, and its share of Eq. 1."""

import math
from dataclasses import dataclass, replace

from .extras import extra_cost
from .parts import Customer, Depot, Hub, Place, VehicleType
from .plan import Route
from .problem import Problem
from .travel import arrival_time


@dataclass(frozen=True)
class Stop:
    """A call at the hub or a customer, or the return to the depot. Times are in minutes."""

    place: Place
    leg: float
    """The distance from the stop before; infinite if there is no road."""
    arrival: float
    start: float
    end: float
    lateness: float

    @property
    def waiting(self) -> float:
        return self.start - self.arrival


@dataclass(frozen=True)
class Trip:
    """A route as it is driven."""

    vehicle: VehicleType
    depot: Depot
    departure: float
    stops: tuple[Stop, ...]
    """The hub if there is one, the customers, and last the depot."""
    distance: float
    load: float
    terms: dict[str, float]

    @property
    def customers(self) -> tuple[Customer, ...]:
        """In the order of their visits."""
        return tuple(customer for customer, _ in self.visits)

    @property
    def visits(self) -> list[tuple[Customer, Stop]]:
        """Each customer with the stop made there."""
        return [(stop.place, stop) for stop in self.stops if isinstance(stop.place, Customer)]

    @property
    def back(self) -> float:
        return self.stops[-1].arrival

    @property
    def duration(self) -> float:
        return self.back - self.departure

    @property
    def cost(self) -> float:
        return math.fsum(self.terms.values())


def drive(problem: Problem, route: Route) -> Trip:
    """Follow a route from its depot and back, and give its trip, priced by Eq. 1 and any extras.

    Parameters
    ----------
    problem
        The `Problem`.
    route
        One `Route` of a plan.
    """
    trip = drive_without_extras(problem, route)
    if not (problem.extra_costs and route.customers):
        return trip
    extras = {name: extra_cost(name, cost, trip) for name, cost in problem.extra_costs.items()}
    return replace(trip, terms=trip.terms | extras)


def drive_without_extras(problem: Problem, route: Route) -> Trip:
    """The trip as an extra cost or rule sees it: priced by Eq. 1 alone."""
    vehicle, depot = problem.vehicle(route.vehicle, route.depot), problem.depot(route.depot)
    customers = [problem.customer(id) for id in route.customers]
    hub = [problem.hub] if problem.hub else []
    places: list[Place] = [*hub, *customers, depot]

    stops: list[Stop] = []
    here: Place = depot
    now, distance = route.departure, 0.0
    for place in places:
        leg = problem.distance(here, place)
        # A missing road is reported as a broken rule; the rest of the trip stays readable.
        driven = leg if math.isfinite(leg) else 0.0
        stops.append(_call_at(problem, place, leg, arrival_time(now, driven, problem.speeds)))
        here, now, distance = place, stops[-1].end, distance + driven

    terms = {
        "fuel": vehicle.distance_cost * distance,
        "fixed": float(vehicle.fixed_cost),
        "wage": problem.wage * (now - route.departure) / 60,
        "waiting": problem.waiting_fee * math.fsum(stop.waiting for stop in stops) / 60,
        "lateness": problem.late_fee * math.fsum(stop.lateness for stop in stops) / 60,
    }
    load = math.fsum(customer.demand for customer in customers)
    return Trip(vehicle, depot, route.departure, tuple(stops), distance, load, terms)


def _call_at(problem: Problem, place: Place, leg: float, arrival: float) -> Stop:
    if isinstance(place, Depot):
        return Stop(place, leg, arrival, arrival, arrival, 0.0)
    if isinstance(place, Hub):
        return Stop(place, leg, arrival, arrival, arrival + place.service, 0.0)
    start = max(arrival, place.earliest)
    end = start + place.service
    # Eq. 1 counts lateness to the end of service.
    lateness = max(end - place.latest, 0.0) if problem.windows == "soft" else 0.0
    return Stop(place, leg, arrival, start, end, lateness)

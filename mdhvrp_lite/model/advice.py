"""What to tell someone whose search found no feasible plan."""

from collections import Counter

from .evaluation import Evaluation
from .parts import VehicleType
from .problem import Problem
from .rules import TOLERANCE
from .screening import may_serve_any

_CURES = {
    "capacity": "raise a capacity",
    "max_distance": "raise max_distance",
    "max_duration": "raise max_duration",
    "closing": "keep the depot open for longer",
    "departure": "widen the time from depart_from to depart_until",
    "window": "widen the time windows, or make them soft and set a late_fee",
    "road": "fill in more of the distance table; a route cannot pass a customer twice",
}
# Another vehicle takes work off the route that breaks one of these.
_EASED_BY_VEHICLES = ("capacity", "max_distance", "max_duration", "closing", "window")
_TYPES_NAMED = 5


def what_stood_in_the_way(problem: Problem, evaluation: Evaluation) -> list[str]:
    """The rules that a search's best plan breaks, the commonest first, each with a cure."""
    idle, lines = _idle_types(problem, evaluation), []
    for rule, count in Counter(v.rule for v in evaluation.violations).most_common():
        cure = _cure(problem, rule)
        if rule in _EASED_BY_VEHICLES:
            customers = _on_routes_at_fault(evaluation, rule)
            if suitable := [v for v in idle if may_serve_any(problem, v, customers)]:
                cure += f". The plan leaves vehicles idle that might help: {_named(suitable)}"
            else:
                if rule == "capacity":
                    cure = f"the orders may not pack into the vehicles; {cure}"
                cure += ", or add a vehicle"
                cure += " (the idle ones cannot serve these customers)" if idle else ""
        times = "once" if count == 1 else f"{count} times"
        lines.append(f"{rule}, broken {times}" + (f": {cure}" if cure else ""))
    return lines


def _cure(problem: Problem, rule: str) -> str:
    if rule == "priority":
        return f"set priority to {'route or off' if problem.priority == 'fleet' else 'off'}"
    return _CURES.get(rule, "")


def _idle_types(problem: Problem, evaluation: Evaluation) -> list[VehicleType]:
    used = Counter(trip.vehicle for trip in evaluation.trips)
    return [v for v in problem.vehicles if v.count is None or used[v] < v.count]


def _on_routes_at_fault(evaluation: Evaluation, rule: str) -> set[str]:
    """The ids of the customers whose move to another vehicle could ease `rule`."""
    if rule == "capacity":
        trips = [t for t in evaluation.trips if t.load > t.vehicle.capacity + TOLERANCE]
        return {c.id for trip in trips for c in trip.customers if c.demand > 0}
    # A violation names the type of vehicle, and not the route.
    types = {v.vehicle for v in evaluation.violations if v.rule == rule}
    return {c.id for trip in evaluation.trips if trip.vehicle.id in types for c in trip.customers}


def _named(vehicles: list[VehicleType]) -> str:
    names = ", ".join(f"{v.id} at depot {v.depot}" for v in vehicles[:_TYPES_NAMED])
    return names + (" and others" if vehicles[_TYPES_NAMED:] else "")

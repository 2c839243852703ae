"""The changes that can be made to a plan by hand. Each returns a plan, and alters nothing.

A route with no customers is a parked vehicle. It keeps its row, so that no colour changes.
"""

import math
from dataclasses import replace

from ...model import InputError, Plan, Problem, Route

_FEW_VEHICLES = 4


def move(plan: Plan, customer: str, row: int, place: int) -> Plan:
    """Take `customer` out wherever they are, and put them in at `place` of route `row`."""
    stops = [[id for id in route.customers if id != customer] for route in plan.routes]
    stops[row].insert(place, customer)
    pairs = zip(plan.routes, stops, strict=True)
    return Plan(tuple(replace(route, customers=tuple(ids)) for route, ids in pairs))


def reverse(plan: Plan, row: int) -> Plan:
    route = plan.routes[row]
    return _with(plan, {row: replace(route, customers=route.customers[::-1])})


def depart(plan: Plan, row: int, minute: float) -> Plan:
    return _with(plan, {row: replace(plan.routes[row], departure=minute)})


def exchange(plan: Plan, row: int, other: int) -> Plan:
    """Give two routes each other's vehicle, and with it each other's depot."""
    one, two = plan.routes[row], plan.routes[other]
    first = replace(one, vehicle=two.vehicle, depot=two.depot)
    second = replace(two, vehicle=one.vehicle, depot=one.depot)
    return _with(plan, {row: first, other: second})


def _with(plan: Plan, changed: dict[int, Route]) -> Plan:
    return Plan(tuple(changed.get(row, route) for row, route in enumerate(plan.routes)))


def with_parked(problem: Problem, plan: Plan) -> Plan:
    """`plan`, then a row for each spare vehicle. Of a large fleet, one of each type is enough."""
    routes = list(plan.routes)
    for vehicle in problem.vehicles:
        own = [route for route in routes if problem.vehicle(route.vehicle, route.depot) == vehicle]
        owned = math.inf if vehicle.count is None else vehicle.count
        out = sum(bool(route.customers) for route in own)
        wanted = owned if owned <= _FEW_VEHICLES else min(out + 1, owned)
        parked = Route(vehicle.id, vehicle.depot, earliest_departure(problem, vehicle.depot), ())
        routes += [parked] * int(wanted - len(own))
    return Plan(tuple(routes))


def without_parked(plan: Plan) -> Plan:
    return Plan(tuple(route for route in plan.routes if route.customers))


def earliest_departure(problem: Problem, depot: str) -> float:
    return max(problem.depart_from, problem.depot(depot).earliest)


def require_plan(problem: Problem, plan: object) -> Plan:
    """Refuse what cannot be drawn. A plan that only breaks rules is welcome."""
    if not isinstance(plan, Plan):
        raise InputError(f"the editor needs a Plan, such as result.plan, not {type(plan).__name__}")
    for route in plan.routes:
        problem.vehicle(route.vehicle)
        problem.depot(route.depot)
        for id in route.customers:
            problem.customer(id)
    return plan

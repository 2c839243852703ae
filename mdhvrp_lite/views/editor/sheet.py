"""A plan and its evaluation, as `web/editor.js` draws them. Customers go by their position."""

import math
from typing import Any

from ...model import Evaluation, Plan, Problem, Route, Trip, clock
from ...model.rules import Violation
from .. import style
from .moves import earliest_departure


def notes(problem: Problem) -> list[str]:
    """What to say of each customer who is pointed at."""
    timed, found = clock_matters(problem), []
    for customer in problem.customers:
        facts = [f"demand {customer.demand:g}"]
        if timed and customer.earliest > 0:
            facts.append(f"from {clock(customer.earliest)}")
        if timed and customer.latest < math.inf:
            facts.append(f"until {clock(customer.latest)}")
        if customer.priority is not None and problem.priority != "off":
            facts.append(f"priority {customer.priority}")
        found.append(f"Customer {style.shorten(customer.id, 60)}: {', '.join(facts)}")
    return found


def sheet(problem: Problem, plan: Plan, evaluation: Evaluation) -> dict[str, Any]:
    """A row for each route of `plan`, the parked vehicles too, then the price and the faults."""
    position = {customer.id: number for number, customer in enumerate(problem.customers)}
    used = [row for row, route in enumerate(plan.routes) if route.customers]
    trips = dict(zip(used, evaluation.trips, strict=True))
    timed = clock_matters(problem)
    return {
        "rows": [
            _row(problem, route, trips.get(row), timed)
            | {"stops": [position[id] for id in route.customers]}
            for row, route in enumerate(plan.routes)
        ],
        "cost": evaluation.cost,
        "feasible": evaluation.feasible,
        "terms": [[name, cost] for name, cost in evaluation.terms.items() if cost >= 0.05],
        "faults": [
            {
                "words": violation.message,
                "rule": violation.rule,
                "customer": position.get(violation.customer or ""),
                "rows": _rows_at_fault(violation, trips),
            }
            for violation in evaluation.violations
        ],
    }


def _row(problem: Problem, route: Route, trip: Trip | None, timed: bool) -> dict[str, Any]:
    vehicle = problem.vehicle(route.vehicle, route.depot)
    first, last = earliest_departure(problem, route.depot), problem.depart_until
    misplaced = not first <= route.departure <= last
    return {
        "vehicle": {
            "name": style.shorten(vehicle.id, 40),
            "depot": len(problem.customers) + problem.depots.index(problem.depot(route.depot)),
            "capacity": _limit(vehicle.capacity),
            "range": _limit(problem.max_distance),
            "earliest": first,
            "latest": _limit(last),
        },
        "departure": route.departure,
        "timed": misplaced or (timed and first < last),
        "load": trip.load if trip else 0,
        "distance": trip.distance if trip else 0,
    }


def _limit(number: float) -> float | None:
    """JSON has no infinity."""
    return float(number) if math.isfinite(number) else None


def _rows_at_fault(violation: Violation, trips: dict[int, Trip]) -> list[int]:
    """A violation names only a type of vehicle. Its message says which route, if it is one."""
    if violation.customer is not None:
        return []
    if violation.rule in ("count", "depot"):
        namesakes = {row: t for row, t in trips.items() if t.vehicle.id == violation.vehicle}
        return [row for row, t in namesakes.items() if f"depot {t.depot.id}" in violation.message]
    numbered = enumerate(trips, start=1)
    return [row for number, row in numbered if violation.message.startswith(f"route {number} ")]


def clock_matters(problem: Problem) -> bool:
    """Whether another departure time could change the cost of a plan, or the rules it breaks."""
    opens = any(customer.earliest > 0 for customer in problem.customers)
    closes = any(customer.latest < math.inf for customer in problem.customers)
    hours_count = problem.wage > 0 or problem.max_duration < math.inf
    classes = {customer.priority for customer in problem.customers} - {None}
    return any(
        [
            opens and (hours_count or problem.waiting_fee > 0),
            closes and (problem.windows == "hard" or problem.late_fee > 0),
            len(problem.speeds) > 1 and hours_count,
            any(depot.latest < math.inf for depot in problem.depots),
            problem.priority == "fleet" and len(classes) > 1,
            problem.extra_costs or problem.extra_rules,
        ]
    )

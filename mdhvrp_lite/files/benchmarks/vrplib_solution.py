"""Solutions in VRPLIB's .sol form: `Route #k: stops`, where route k is driven by vehicle k.

Stops count the nodes from 0, depots included. The form has no place for departure times.
"""

import re
from bisect import bisect_left
from itertools import accumulate
from pathlib import Path

from ...model import Evaluation, InputError, Plan, Problem, VehicleType
from .benchmark import Benchmark
from .departures import draft_route, timed_route
from .lines import Line, lines_of

_ROUTE = re.compile(r"route ?#? ?(\d{1,9}) ?:(.*)", re.IGNORECASE)
_COST = re.compile(
    r"^[^\S\n]*cost[ \t:]+(\d{1,30}(?:[.,]\d{0,30})?(?:e[+-]?\d\d?)?)[^\S\n]*$",
    re.IGNORECASE | re.MULTILINE,
)


def is_solution(text: str) -> bool:
    return bool(re.search(r"^[^\S\n]*route[^\S\n]*[#\d]", text, re.IGNORECASE | re.MULTILINE))


def require_benchmark(path: Path, problem: Problem) -> Benchmark:
    if not isinstance(problem, Benchmark):
        raise InputError(
            f"{path}: a .sol file has no names or departure times, so it suits only a benchmark "
            f"problem; for {problem.name}, use .json"
        )
    return problem


def read_solution(path: Path, text: str, problem: Problem, strict: bool) -> Plan:
    problem = require_benchmark(path, problem)
    last_numbers = list(accumulate(_vehicle_count(problem, v) for v in problem.vehicles))
    routes, route_of = [], timed_route if strict else draft_route
    for line in lines_of(path, text):
        if not (route := _ROUTE.fullmatch(line.text)):
            if re.match(r"\d|route ?[#\d:]", line.text, re.IGNORECASE):
                raise InputError(f"{line.where}: a route is one row, such as 'Route #1: 5 3 7'")
            continue  # the cost, which is worked out anew, or another remark
        if not (stops := route[2].split()):
            continue
        # With one type the numbers do not matter, and `evaluate` reports a route too many.
        number = int(route[1])
        if strict and len(last_numbers) > 1 and not 1 <= number <= last_numbers[-1]:
            raise InputError(
                f"{line.where}: route {number} needs vehicle {number}, "
                f"but the vehicles run from 1 to {last_numbers[-1]}"
            )
        vehicle = problem.vehicles[bisect_left(last_numbers[:-1], number)]
        if customers := _customers(problem, vehicle, Line(line.where, stops), strict):
            routes.append(route_of(problem, vehicle.id, vehicle.depot, customers))
    return Plan(tuple(routes))


def _vehicle_count(problem: Problem, vehicle: VehicleType) -> int:
    """A type with no limit is given one vehicle for each customer."""
    return len(problem.customers) if vehicle.count is None else vehicle.count


def _customers(
    problem: Benchmark, vehicle: VehicleType, stops: Line, strict: bool
) -> tuple[str, ...]:
    ids, depots = [], {depot.id for depot in problem.depots}
    for index in range(len(stops.words)):
        node = stops.whole(index)
        if strict and node >= len(problem.nodes):
            raise InputError(
                f"{stops.where}: there is no stop {node}; "
                f"stops count the nodes from 0 to {len(problem.nodes) - 1}"
            )
        id = problem.nodes[node] if node < len(problem.nodes) else f"stop {node}"
        if id not in depots:
            ids.append(id)
        elif id != vehicle.depot or 0 < index < len(stops.words) - 1:
            raise InputError(
                f"{stops.where}: stop {node} is a depot, and a vehicle calls only at its own, "
                "at the start and the end"
            )
    return tuple(ids)


def solution_text(path: Path, problem: Problem, evaluation: Evaluation) -> str:
    problem = require_benchmark(path, problem)
    node_of = {id: node for node, id in enumerate(problem.nodes)}
    routes: list[list[int]] = []
    for vehicle in problem.vehicles:
        trips = [trip for trip in evaluation.trips if trip.vehicle == vehicle]
        spare = _vehicle_count(problem, vehicle) - len(trips) if len(problem.vehicles) > 1 else 0
        if spare < 0 or any(trip.depot.id != vehicle.depot for trip in trips):
            raise InputError(
                f"cannot write {path}: the plan uses vehicles of type {vehicle.id} that the fleet "
                "lacks, and they have no number; use .json"
            )
        routes += [[node_of[customer.id] for customer in trip.customers] for trip in trips]
        routes += [[]] * spare  # some readers go by a route's position, not by its number
    rows = [" ".join([f"Route #{k}:", *map(str, stops)]) for k, stops in enumerate(routes, start=1)]
    rows += [f"Cost: {evaluation.cost:.12g}", f"Rounding: {problem.rounding}"]
    return "\n".join([*rows, f"Feasible: {'yes' if evaluation.feasible else 'no'}\n"])


def stated_cost(text: str) -> str | None:
    """The cost that a solution claims for itself, as it is printed."""
    return found[1].replace(",", ".") if (found := _COST.search(text)) else None

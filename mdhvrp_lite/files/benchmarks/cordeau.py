"""Cordeau's multi-depot benchmark files (types 2 and 6), and their .res solutions."""

import math
import re
from pathlib import Path

from ...model import Customer, Depot, InputError, Plan, Problem, VehicleType
from ..limits import require_few_enough
from .benchmark import Benchmark, rounded
from .departures import draft_route, timed_route
from .lines import Line, lines_of, located

_TYPES = ("VRP", "PVRP", "MDVRP", "SDVRP", "VRPTW", "PVRPTW", "MDVRPTW", "SDVRPTW")
_MDVRP, _MDVRPTW = 2, 6


def is_problem(text: str) -> bool:
    """The first line is `type m n t`."""
    return bool(re.match(r"\s*(#.*\n\s*)*+\d([^\S\n]+\d{1,9}){3}[^\S\n]*(\n|$)", text))


def read_problem(path: Path, text: str, rounding: str | None) -> Benchmark:
    first, *lines = lines_of(path, text)
    kind, count, n, t = map(first.whole, range(4))  # n customers, t depots of `count` vehicles
    if kind not in (_MDVRP, _MDVRPTW):
        name = _TYPES[kind] if kind < len(_TYPES) else "unknown"
        raise InputError(
            f"{path} is a Cordeau file of type {kind} ({name}); "
            "only types 2 (MDVRP) and 6 (MDVRPTW) can be read"
        )
    require_few_enough(str(path), n, "customers")
    require_few_enough(str(path), t, "depots")
    if not n or not t or len(lines) != n + 2 * t:
        raise InputError(
            f"{first.where}: {n} customers and {t} depots are announced, which takes "
            f"{n + 2 * t} more rows and at least one of each, but {len(lines)} follow"
        )
    fleets, timed = lines[:t], kind == _MDVRPTW
    for line in fleets:
        if line.number(0) != fleets[0].number(0):
            raise InputError(f"{line.where}, column 1: all depots must share one duration limit")
    customers = tuple(_node(line, timed) for line in lines[t : t + n])
    nodes = [_node(line, timed) for line in lines[t + n :]]
    depots = tuple(Depot(d.id, d.x, d.y, earliest=d.earliest, latest=d.latest) for d in nodes)
    capacities, limit = [line.number(1) for line in fleets], fleets[0].number(0) or math.inf
    with located(path):
        vehicles = tuple(
            VehicleType(depot.id, depot.id, capacity=capacity, count=count)
            for depot, capacity in zip(depots, capacities, strict=True)
        )
        ids = tuple(place.id for place in depots + customers)
        problem = Benchmark(
            customers, depots, vehicles, name=path.stem, max_duration=limit, nodes=ids
        )
        # Unrounded is the rule for these sets, and needs no mention in the name.
        return problem if rounding in (None, "none") else rounded(problem, str(rounding))


def _node(line: Line, timed: bool) -> Customer:
    """`id x y service demand f a`, then `a` numbers to skip, then the window if there is one."""
    id = str(line.whole(0))
    x, y, service, demand = map(line.number, range(1, 5))
    earliest, latest = 0.0, math.inf
    end = 7 + line.whole(6) if timed or len(line.words) > 6 else 7
    if timed:
        earliest, latest = line.number(end), line.number(end + 1)
        end += 2
    if len(line.words) > end:
        raise InputError(
            f"{line.where}, column {end + 1}: the row should have ended"
            + ("" if timed else "; a file with time windows is of type 6")
        )
    with located(line.where):
        return Customer(id, x, y, demand=demand, service=service, earliest=earliest, latest=latest)


def is_solution(text: str) -> bool:
    """The first line is the cost alone."""
    return bool(re.match(r"\s*\d+([.,]\d*)?[^\S\n]*\n\s*\d", text))


def read_solution(path: Path, text: str, problem: Problem, strict: bool) -> Plan:
    """Each line is `depot vehicle duration load stops`. A stop's `(time)` is worked out anew."""
    routes, route_of = [], timed_route if strict else draft_route
    for line in lines_of(path, re.sub(r"\([^()\n]*\)", " ", text))[1:]:
        if 1 <= line.whole(0) <= len(problem.depots):
            depot = problem.depots[line.whole(0) - 1].id
        elif strict:
            raise InputError(f"{line.where}, column 1: {problem.name} has no depot {line.words[0]}")
        else:
            depot = f"depot {line.words[0]}"
        line.number(3)  # a line that is cut short must not pass for an empty route
        stops = [str(line.whole(index)) for index in range(4, len(line.words))]
        if customers := tuple(stop for stop in stops if stop not in ("0", depot)):
            with located(line.where):
                routes.append(route_of(problem, depot, depot, customers))
    return Plan(tuple(routes))


def stated_cost(text: str) -> str:
    """The cost that a solution claims for itself, as it is printed."""
    return text.split(maxsplit=1)[0].replace(",", ".")

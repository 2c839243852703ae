"""A plan as a .json file, which docs/reference.md describes, or as a timetable or a solution."""

import json
from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta
from pathlib import Path

from ..model import Evaluation, InputError, Plan, Problem, Route, clock, drive, evaluate
from ..model.errors import Faults
from ..model.problem import require_problem
from .benchmarks.departures import draft_route
from .benchmarks.formats import read_solution
from .benchmarks.vrplib_solution import solution_text
from .disk import PathLike, as_path, read_text, require_writable, write_bytes, write_text
from .limits import require_known_format
from .sheets.csv_files import csv_bytes
from .sheets.workbooks import workbook_bytes
from .text.cells import cell_for
from .text.escaping import defuse_formula
from .text.numbers_and_times import parse_minutes

FORMAT = 1
PLAN_SUFFIXES = (".json", ".csv", ".xlsx", ".sol")
TIMETABLE_SUFFIXES = (".csv", ".xlsx")


def save_plan(problem: Problem, plan: Plan, path: PathLike) -> None:
    """Write a plan to a file, as `mdhvrp solve --out` does.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        It need not be feasible: the file says whether it is.
    path
        Its suffix chooses the form: .json, which `load_plan` reads back exactly; .sol, for a
        benchmark problem; or .csv or .xlsx, for the timetable.
    """
    path = as_path(path)
    require_writable(path, PLAN_SUFFIXES)
    evaluation = evaluate(problem, plan)
    if path.suffix.lower() in TIMETABLE_SUFFIXES:
        save_timetable(problem, plan, path)
    elif path.suffix.lower() == ".sol":
        write_text(path, solution_text(path, problem, evaluation))
    else:
        write_text(path, _plan_json(plan, evaluation))


def load_plan(path: PathLike, problem: Problem, *, strict: bool = True) -> Plan:
    """Read a `Plan` from a file. Any cost that the file states is not used.

    Parameters
    ----------
    path
        A .json plan (see docs/reference.md), or a benchmark's .res, .sol or .tour solution.
    problem
        The problem that the plan is for.
    strict
        If false, it reads a rough plan, for the `start` of a search. That may name customers and
        vehicles that the problem lacks, and a route needs only its customers.

    Examples
    --------
    >>> from tempfile import TemporaryDirectory
    >>> from mdhvrp_lite import load
    >>> problem, plan = load("paper32"), Plan([Route("C1", "C", 540, ["3", "6", "32"])])
    >>> with TemporaryDirectory() as folder:
    ...     save_plan(problem, plan, f"{folder}/plan.json")
    ...     load_plan(f"{folder}/plan.json", problem) == plan
    True
    """
    path = as_path(path)
    require_problem("load_plan", problem)
    text = read_text(path)
    if solution := read_solution(path, text, problem, strict):
        return solution
    routes, faults = [], Faults()
    ids = {part.id for part in (*problem.places, *problem.vehicles)}
    for number, entry in enumerate(_route_entries(path, text), start=1):
        try:
            routes.append(_route(entry, problem, ids, strict))
        except (ValueError, OverflowError) as error:
            faults.add(f"{path}, route {number}: {error}")
    faults.raise_any()
    return Plan(tuple(routes))


def _route_entries(path: Path, text: str) -> list[object]:
    if not text.strip():
        raise InputError(f"{path} is empty")
    if not text.lstrip().startswith("{"):
        raise InputError(f"{path} is neither a .json plan nor a .res, .sol or .tour solution")
    try:
        content = json.loads(text)
    except json.JSONDecodeError as error:
        where = f"{path}, row {error.lineno}, column {error.colno}"
        raise InputError(f"{where}: this is not valid JSON ({error.msg})") from None
    except (ValueError, RecursionError):
        raise InputError(f"{path} is not a plan: it cannot be read as JSON") from None
    require_known_format(str(path), content.get("format", FORMAT), FORMAT)
    if not isinstance(content.get("routes"), list):
        raise InputError(f'{path} is not a plan: it has no list of "routes"')
    return content["routes"]


def _route(entry: object, problem: Problem, ids: set[str], strict: bool) -> Route:
    if not isinstance(entry, dict):
        entry = {}
    for field in ("vehicle", "depot", "departure", "customers") if strict else ("customers",):
        if entry.get(field) is None:
            raise InputError(f'"{field}" is missing')
    departure, customers = entry.get("departure"), entry["customers"]
    if not isinstance(customers, list):
        raise InputError('"customers" must be a list of ids, such as ["3", "6"]')
    if isinstance(departure, str):
        departure = parse_minutes(departure.strip())
    named = entry.get("vehicle"), entry.get("depot"), *customers
    vehicle, depot, *stops = (_id(id, ids) for id in named)
    if not strict:
        vehicle, depot = _only_match(problem, vehicle, depot)
    if departure is None:
        return draft_route(problem, vehicle, depot, tuple(stops))
    route = Route(vehicle, depot, departure, tuple(stops))
    if strict:
        drive(problem, route)  # refuses an id that the problem lacks
    return route


def _only_match(problem: Problem, vehicle: str, depot: str) -> tuple[str, str]:
    """The two, with whichever is empty filled in, if the fleet leaves no choice."""
    matches = [v for v in problem.vehicles if vehicle in ("", v.id) and depot in ("", v.depot)]
    return (matches[0].id, matches[0].depot) if len(matches) == 1 else (vehicle, depot)


def _id(value: object, ids: set[str]) -> str:
    """Ids are text. One that the problem lacks is tidied as the tables' cells are."""
    return str(value) if str(value) in ids else cell_for(value)


def _plan_json(plan: Plan, evaluation: Evaluation) -> str:
    """One route to a line, so that a plan is easy to edit and to compare."""
    head = json.dumps({"format": FORMAT, "cost": evaluation.cost, "feasible": evaluation.feasible})
    head = head.removesuffix("}")
    routes = ",\n  ".join(json.dumps(vars(route), ensure_ascii=False) for route in plan.routes)
    return f'{head},\n "routes": [\n  {routes}\n ]}}\n'


def save_timetable(problem: Problem, plan: Plan, path: PathLike) -> None:
    """Write a plan's timetable for a spreadsheet, with a row for each stop.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        It need not be feasible: a column says whether it is.
    path
        A .csv or .xlsx file. A workbook gets a second sheet, with the costs and any broken rules.
    """
    require_problem("save_timetable", problem)
    path = as_path(path)
    require_writable(path, TIMETABLE_SUFFIXES)
    evaluation = evaluate(problem, plan)
    if path.suffix.lower() == ".csv":
        write_bytes(path, csv_bytes(_stops(evaluation, defuse_formula)))
    else:
        sheets = {"timetable": _stops(evaluation, str), "summary": _summary(evaluation)}
        write_bytes(path, workbook_bytes(sheets))


def _stops(evaluation: Evaluation, escaped: Callable[[str], str]) -> Iterator[Sequence[object]]:
    yield (
        "route", "vehicle", "depot", "stop", "arrival", "start", "leave",
        "distance", "demand", "waiting", "lateness", "plan_feasible",
    )  # fmt: skip
    verdict = "yes" if evaluation.feasible else "no"
    for number, trip in enumerate(evaluation.trips, start=1):
        depot = escaped(trip.depot.id)
        route = [number, escaped(trip.vehicle.id), depot]
        yield [*route, depot, None, None, _time(trip.departure), 0, 0, 0, 0, verdict]
        for stop in trip.stops:
            is_back = stop is trip.stops[-1]
            stay = [None, None] if is_back else [_time(stop.start), _time(stop.end)]
            amounts = (stop.leg, getattr(stop.place, "demand", 0), stop.waiting, stop.lateness)
            call = [escaped(stop.place.id), _time(stop.arrival), *stay]
            yield [*route, *call, *map(_amount, amounts), verdict]


def _summary(evaluation: Evaluation) -> Iterator[Sequence[object]]:
    yield "item", "value"
    yield "feasible", "yes" if evaluation.feasible else "no"
    yield "routes", len(evaluation.trips)
    for term, cost in {**evaluation.terms, "total cost": evaluation.cost}.items():
        yield term, _amount(cost)
    for violation in evaluation.violations:
        yield "broken rule", violation.message


def _time(minutes: float) -> timedelta | str:
    """A spreadsheet's time cell cannot be negative, or beyond the end of its calendar."""
    return (
        timedelta(minutes=round(minutes)) if 0 <= minutes < 1e9 else defuse_formula(clock(minutes))
    )


def _amount(value: float) -> float | str:
    return "no road" if value == float("inf") else round(value, 3)

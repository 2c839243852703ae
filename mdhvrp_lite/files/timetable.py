"""A plan's timetable as a table for a spreadsheet."""

from collections.abc import Callable, Iterator, Sequence
from datetime import timedelta

from ..model import Evaluation, Plan, Problem, clock, evaluate
from ..model.problem import require_problem
from .disk import PathLike, as_path, require_writable, write_bytes
from .sheets.csv_files import csv_bytes
from .sheets.workbooks import workbook_bytes
from .text.escaping import defuse_formula

TIMETABLE_SUFFIXES = (".csv", ".xlsx")


def save_timetable(problem: Problem, plan: Plan, path: PathLike) -> None:
    """Write a row for each stop to a .csv or .xlsx file. A workbook also gets a summary."""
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

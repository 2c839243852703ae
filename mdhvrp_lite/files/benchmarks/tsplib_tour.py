"""A TSPLIB .tour or .opt.tour file: the nodes of one round trip, under TOUR_SECTION."""

import re
from itertools import dropwhile
from pathlib import Path

from ...model import InputError, Plan, Problem
from .benchmark import Benchmark
from .departures import timed_route
from .lines import Line, lines_of

_HEADING = re.compile(r"^[^\S\n]*TOUR_SECTION\b[^\S\n]*:?", re.IGNORECASE | re.MULTILINE)
# As in "COMMENT : Length = 7542" and "COMMENT : Optimal tour for gr24 (1272)".
_LENGTH = re.compile(
    r"^[^\S\n]*COMMENT.{0,200}?(?:length[ =:]*|\()(\d+(?:\.\d+)?)\)?[^\S\n]*$",
    re.IGNORECASE | re.MULTILINE,
)


def is_solution(text: str) -> bool:
    return bool(_HEADING.search(text[:20_000]))


def read_solution(path: Path, text: str, problem: Problem, strict: bool) -> Plan:
    """The tour, turned so that it begins at the depot. If `strict`, it must fit the problem."""
    if not isinstance(problem, Benchmark) or len(problem.vehicles) > 1:
        raise InputError(
            f"{path}: a tour suits only a benchmark problem with one depot and one type of "
            f"vehicle; for {problem.name}, use .json"
        )
    stops = _stops(lines_of(path, _HEADING.sub("TOUR_SECTION ", text)))
    if len(stops) > 1 and stops[0] == stops[-1]:  # some programs write the way back too
        stops.pop()
    first, count = 0 if 0 in stops else 1, len(problem.nodes)  # and some count from 0
    if strict and len(stops) != count:
        raise InputError(f"{path} is a tour of {len(stops)} nodes, but {problem.name} has {count}")
    if not stops:
        raise InputError(f"{path}: the tour is empty")
    if missing := {*range(first, first + len(stops))} - {*stops}:
        raise InputError(f"{path}: the tour misses node {min(missing)}")
    ids = [problem.nodes[stop - first] for stop in stops if stop - first < count]
    (vehicle,) = problem.vehicles
    home = ids.index(vehicle.depot) if vehicle.depot in ids else len(ids)
    customers = (*ids[home + 1 :], *ids[:home])
    return Plan((timed_route(problem, vehicle.id, vehicle.depot, customers),))


def _stops(lines: list[Line]) -> list[int]:
    stops, has_ended = [], False
    for line in dropwhile(lambda line: line.words[0] != "TOUR_SECTION", lines):
        for index, word in enumerate(line.words):
            if word.upper() in ("-1", "EOF"):
                has_ended = True
            elif has_ended:
                raise InputError(f"{line.where}: the file goes on after its first tour")
            elif word != "TOUR_SECTION":
                stops.append(line.whole(index))
    return stops


def stated_cost(text: str) -> str | None:
    """The length that a tour's comment claims for it, as it is printed."""
    return found[1] if (found := _LENGTH.search(text[:20_000])) else None

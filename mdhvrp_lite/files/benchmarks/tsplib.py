"""What is TSPLIB's own: its .tour files, its nine layouts of a matrix, and ATT and GEO.

They are defined in Reinelt, "TSPLIB 95". Its problems are read as VRPLIB's, which grew from them.
"""

import re
from itertools import dropwhile
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from ...model import InputError, Plan, Problem
from .benchmark import Benchmark
from .departures import timed_route
from .lines import Line, lines_of

_Array = NDArray[np.float64]

# Down the columns of one triangle is the same as along the rows of the other.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
LAYOUTS = ("FULL_MATRIX", *_TRIANGLES)

# The published optima depend on these very digits.
_PI, _EARTH_RADIUS_KM = 3.141592, 6378.388
_HEADING = re.compile(r"^[^\S\n]*TOUR_SECTION\b[^\S\n]*:?", re.IGNORECASE | re.MULTILINE)
# As in "COMMENT : Length = 7542" and "COMMENT : Optimal tour for gr24 (1272)".
_LENGTH = re.compile(
    r"^[^\S\n]*COMMENT.{0,200}?(?:length[ =:]*|\()(\d+(?:\.\d+)?)\)?[^\S\n]*$",
    re.IGNORECASE | re.MULTILINE,
)


def weight_count(layout: str, nodes: int) -> int:
    if layout == "FULL_MATRIX":
        return nodes * nodes
    return nodes * (nodes + 1 if "DIAG" in layout else nodes - 1) // 2


def square_matrix(layout: str, nodes: int, weights: _Array) -> _Array:
    if layout == "FULL_MATRIX":
        return weights.reshape(nodes, nodes)
    triangle, offset = _TRIANGLES[layout]
    rows, columns = triangle(nodes, offset)
    matrix = np.zeros((nodes, nodes))
    matrix[rows, columns] = matrix[columns, rows] = weights
    return matrix


def pseudo_euclidean(points: _Array) -> _Array:
    """ATT, before it is rounded."""
    x, y = points.T
    return np.sqrt(((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) / 10)


def decimal_degrees(points: _Array) -> _Array:
    """GEO writes 38 degrees and 24 minutes as 38.24."""
    degrees = np.trunc(points)
    return degrees + 5 * (points - degrees) / 3


def geographical(points: _Array) -> _Array:
    """GEO, before it is rounded: kilometres between rows of latitude and longitude."""
    lat, lon = (_PI * decimal_degrees(points) / 180).T
    q1, q2, q3 = np.cos(lon[:, None] - lon), np.cos(lat[:, None] - lat), np.cos(lat[:, None] + lat)
    return _EARTH_RADIUS_KM * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1))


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

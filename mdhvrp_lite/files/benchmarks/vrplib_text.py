"""Check the text of a VRPLIB or TSPLIB file row by row, and have `vrplib` parse it.

That package takes any keyword, and drops node numbers unread. So whatever we do not model is
refused here, by name, and rows are put in order before it sees them. It knows only two of
the layouts of a matrix, so that section is kept from it.
"""

import re
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import InputError
from ..limits import MAX_ROWS, require_few_enough
from .lines import Line, lines_of
from .tsplib import LAYOUTS, square_matrix, weight_count

TOUR_TYPES = ("TSP", "ATSP")
_REMARKS = ("NAME", "COMMENT", "BEST_KNOWN", "DISPLAY_DATA_TYPE")
_CHOICES = {
    "TYPE": ("CVRP", "ACVRP", "DCVRP", "VRPTW", "CVRPTW", "MDVRP", "MDVRPTW", "HFVRP", *TOUR_TYPES),
    "EDGE_WEIGHT_TYPE": ("EUC_2D", "FLOOR_2D", "CEIL_2D", "ATT", "GEO", "EXPLICIT"),
    "EDGE_WEIGHT_FORMAT": (*LAYOUTS, "FUNCTION"),
    "NODE_COORD_TYPE": ("TWOD_COORDS", "NO_COORDS"),
}
_PER_NODE = {
    "NODE_COORD": ("x", "y"),
    "DISPLAY_DATA": ("x", "y"),
    "DEMAND": ("demand",),
    "SERVICE_TIME": ("service time",),
    "TIME_WINDOW": ("earliest", "latest"),
}
# Each of these is one number for the whole fleet, or a section with a row for each vehicle.
_PER_VEHICLE = (
    "CAPACITY", "VEHICLES_DEPOT", "VEHICLES_FIXED_COST", "VEHICLES_UNIT_DISTANCE_COST",
    "VEHICLES_MAX_DISTANCE", "VEHICLES_MAX_DURATION",
)  # fmt: skip
_COUNTS = ("DIMENSION", "VEHICLES")
_NUMBERS = ("DISTANCE", "SERVICE_TIME", *_PER_VEHICLE)
_SECTIONS = (*_PER_NODE, *_PER_VEHICLE, "DEPOT", "EDGE_WEIGHT")

_KEYWORD = re.compile(r"([A-Za-z]\w*) ?(?:: ?(.*))?")


def is_problem(text: str) -> bool:
    keyword = r"^[^\S\n]*(DIMENSION[^\S\n]*:|(NODE_COORD|DEMAND)_SECTION\b)"
    return bool(re.search(keyword, text[:20_000], re.IGNORECASE | re.MULTILINE))


def parse(path: Path, text: str) -> dict[str, Any]:
    """The file as `vrplib` gives it: a value or an array for each keyword, in small letters."""
    from vrplib.parse import parse_vrplib

    settings, sections = _split(lines_of(path, text))
    if "DIMENSION" not in settings:
        raise InputError(f"{path} has no DIMENSION, which is the number of nodes")
    if settings["DIMENSION"] > 2 * MAX_ROWS:  # too many, however many are depots
        require_few_enough(str(path), settings["DIMENSION"], "customers")
    tidy = [f"{key}: {value}" for key, value in settings.items()]
    matrix = sections.pop("EDGE_WEIGHT", None)
    for name, (heading, *rows) in sections.items():
        tidy += [f"{name}_SECTION", *_section(name, heading, rows, settings)]
    instance = parse_vrplib("\n".join(tidy), compute_edge_weights=False)
    if matrix:
        instance["edge_weight"] = _edge_weights(matrix[0], matrix[1:], settings)
    return instance


def _split(lines: list[Line]) -> tuple[dict[str, Any], dict[str, list[Line]]]:
    """The value of each `KEY : value`, and the heading and rows of each section."""
    settings: dict[str, Any] = {}
    sections: dict[str, list[Line]] = {}
    section: list[Line] | None = None
    for index, line in enumerate(lines):
        keyword = _KEYWORD.fullmatch(line.text)
        key, value = (keyword[1].upper(), keyword[2]) if keyword else ("", None)
        name = key.removesuffix("_SECTION")
        if key == "EOF":
            if any(row.text.upper() != "EOF" for row in lines[index:]):
                raise InputError(f"{line.where}: the file goes on after EOF")
        elif name in settings or name in sections:
            raise InputError(f"{line.where}: {name} is given twice")
        elif name != key:
            if name not in _SECTIONS:
                raise _not_modelled(line, key)
            if value:
                raise InputError(f"{line.where}: the values of {key} belong in the rows below it")
            section = sections[name] = [line]
        elif value is not None:
            section = None
            if key not in _REMARKS:
                settings[key] = _setting(key, Line(line.where, [key, *value.split()]))
        elif section is not None:
            section.append(line)
        else:
            raise InputError(f"{line.where}: {line.text[:40]!r} is not of the form KEY : value")
    return settings, sections


def _setting(key: str, line: Line) -> str | float:
    if key in _CHOICES:
        # TSPLIB has "TYPE: TSP (M.~Hofmeister)".
        choice = " ".join(line.words[1:]).upper().partition(" (")[0]
        if choice not in _CHOICES[key]:
            known = ", ".join(_CHOICES[key])
            raise InputError(f"{line.where}: {key} {choice[:40]} cannot be read, only {known}")
        return choice
    if key not in _COUNTS + _NUMBERS:
        raise _not_modelled(line, key)
    if len(line.words) != 2:
        raise InputError(f"{line.where}: {key} needs one number")
    return line.whole(1) if key in _COUNTS else line.number(1)


def _not_modelled(line: Line, key: str) -> InputError:
    return InputError(
        f"{line.where}: {key[:60]} is not part of our model, and without it this would be "
        "another problem"
    )


def _section(name: str, heading: Line, rows: list[Line], settings: dict[str, Any]) -> list[str]:
    """The rows of a section as plain numbers."""
    if name == "DEPOT":
        return _depots(heading, rows, settings["DIMENSION"])
    owner, total = ("node", "DIMENSION") if name in _PER_NODE else ("vehicle", "VEHICLES")
    if total not in settings:
        raise InputError(f"{heading.where}: {name}_SECTION needs {total}, which is missing")
    count, columns = settings[total], (owner, *_PER_NODE.get(name, ("value",)))
    by_number: dict[int, list[float]] = {}
    for row in rows:
        numbers, number = row.numbers(len(columns), ", ".join(columns)), row.whole(0)
        if not 1 <= number <= count:
            raise InputError(f"{row.where}: {owner}s run from 1 to {total}, which is {count}")
        if by_number.setdefault(number, numbers) is not numbers:
            raise InputError(f"{row.where}: {name}_SECTION has {owner} {number} twice")
    if not rows or len(rows) < count:
        missing = min({*range(1, len(rows) + 2)} - by_number.keys())
        raise InputError(f"{heading.where}: {name}_SECTION has no row for {owner} {missing}")
    return [" ".join(map(str, by_number[number])) for number in sorted(by_number)]


def _depots(heading: Line, rows: list[Line], nodes: int) -> list[str]:
    depots = []
    for row in rows:
        for index in range(len(row.words)):
            if row.number(index) == -1:  # marks the end of the list
                continue
            if not 1 <= row.whole(index) <= nodes:
                raise InputError(f"{row.where}: a depot is a node number from 1 to {nodes}")
            depots.append(str(row.whole(index)))
    if not depots:
        raise InputError(f"{heading.where}: DEPOT_SECTION names no depot")
    return depots


def _edge_weights(heading: Line, rows: list[Line], settings: dict[str, Any]) -> NDArray[np.float64]:
    """The square matrix. A file may break its lines anywhere."""
    n, layout = settings["DIMENSION"], settings.get("EDGE_WEIGHT_FORMAT", "")
    if layout not in LAYOUTS or settings.get("EDGE_WEIGHT_TYPE") != "EXPLICIT":
        raise InputError(
            f"{heading.where}: EDGE_WEIGHT_SECTION needs EDGE_WEIGHT_TYPE : EXPLICIT, and an "
            "EDGE_WEIGHT_FORMAT such as FULL_MATRIX or LOWER_ROW"
        )
    weights, needed = np.concatenate([[], *map(_weights, rows)]), weight_count(layout, n)
    if not rows or len(weights) != needed:
        raise InputError(
            f"{heading.where}: a {layout} of {n} nodes has {needed} weights, not {len(weights)}"
        )
    return square_matrix(layout, n, weights)


def _weights(row: Line) -> NDArray[np.float64]:
    try:
        return np.array(row.words, dtype=float)  # far quicker than word by word, if all is well
    except ValueError:
        return np.array([row.number(index) for index in range(len(row.words))])

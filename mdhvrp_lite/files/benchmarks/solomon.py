"""Solomon's files of problems with time windows, and Gehring and Homberger's larger ones.

The table is read here and not by `vrplib`, which would turn a decimal or a typing slip into -1.
"""

import re
from pathlib import Path

from ...model import Customer, Depot, InputError, VehicleType
from ..limits import require_few_enough
from .benchmark import Benchmark, customary, rounded
from .lines import Line, lines_of, located

_COLUMNS = "number, x, y, demand, ready time, due date, service time"
_FLEET = re.compile(r"^[^\S\n]*NUMBER[^\S\n]+CAPACITY[^\S\n]*$", re.IGNORECASE | re.MULTILINE)
_HEADER = re.compile(r"CUST.*XCOORD.*YCOORD.*DEMAND.*READY.*DUE.*SERVICE( TIME)?", re.IGNORECASE)


def is_problem(text: str) -> bool:
    return bool(_FLEET.search(text[:5000]))


def read_problem(path: Path, text: str, rounding: str | None) -> Benchmark:
    lines = lines_of(path, text)
    start = next(index for index, line in enumerate(lines) if _FLEET.match(line.text))
    if len(lines) < start + 6:
        raise InputError(f"{path} ends before its first customer")
    fleet, _, header, *rows = lines[start + 1 :]
    _, capacity = fleet.numbers(2, "number of vehicles, capacity")
    count = fleet.whole(0)
    if not _HEADER.fullmatch(header.text[:200]):
        raise InputError(f"{header.where}: a header is needed here, for the columns {_COLUMNS}")
    require_few_enough(str(path), len(rows) - 1, "customers")
    home, *customers = map(_node, rows)
    if home.demand or home.service:
        raise InputError(
            f"{rows[0].where}: the first row is the depot, which has no demand and no service time"
        )
    with located(path):
        problem = Benchmark(
            tuple(customers),
            (Depot(home.id, home.x, home.y, earliest=home.earliest, latest=home.latest),),
            (VehicleType("1", home.id, capacity=capacity, count=count),),
            name=path.stem,
            nodes=(home.id, *(customer.id for customer in customers)),
        )
        return rounded(problem, rounding or customary("dimacs", problem))


def _node(line: Line) -> Customer:
    _, x, y, demand, ready, due, service = line.numbers(7, _COLUMNS)
    id = str(line.whole(0))
    with located(line.where):
        return Customer(id, x, y, demand=demand, earliest=ready, latest=due, service=service)

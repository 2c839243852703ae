"""A name stays text in every CSV file that we write, whatever a spreadsheet splits it on."""

import csv
import io

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    Plan,
    Problem,
    Route,
    VehicleType,
    compare,
    load,
    save_problem,
    save_timetable,
)

NAMES = [
    "a;=1+1",
    "=1;=2",
    "a; @b",
    'a;"=1+1"',
    "a;'=1",
    "a,b;-1",
    "a\t=1",
    "a\n+1",
    "a\r=1",
    "a,=1",
]


def formulas_in(file):
    text = file.read_bytes().decode("utf-8-sig")
    rows = (row for s in ",;\t" for row in csv.reader(io.StringIO(text, newline=""), delimiter=s))
    return [cell for row in rows for cell in row if cell.lstrip().startswith(tuple("=+-@"))]


@pytest.mark.filterwarnings("ignore::mdhvrp_lite.model.InputWarning")
@pytest.mark.parametrize("name", NAMES)
def test_tables_and_timetables(tmp_path, name):
    depot = f"D{name}"
    problem = Problem(
        [Customer(name, 3, 4)],
        [Depot(depot, 0, 0)],
        [VehicleType(name, depot, capacity=1)],
        distances=DistanceTable((name, depot), [[0, 5], [5, 0]]),
    )
    save_problem(problem, tmp_path)
    assert load(tmp_path) == problem
    save_timetable(problem, Plan([Route(name, depot, 0, [name])]), tmp_path / "day.csv")
    assert [formulas_in(file) for file in tmp_path.iterdir()] == [[]] * 6


def test_comparisons(tmp_path):
    problem = Problem(
        [Customer("1", 3, 4)], [Depot("D", 0, 0)], [VehicleType("v", "D", capacity=1)]
    )
    compared = compare({"a;=1+1": problem}, {"b;=2": "sweep"}, seeds=1, iterations=1)
    compared.save(tmp_path / "runs.csv")
    assert formulas_in(tmp_path / "runs.csv") == []
    assert "a;'=1+1,b;'=2" in (tmp_path / "runs.csv").read_text(encoding="utf-8")

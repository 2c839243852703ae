"""Plan files, timetables, and Cordeau's problems and solutions."""

import csv
from pathlib import Path

import pytest

from mdhvrp_lite.files import load, load_plan, save_plan
from mdhvrp_lite.model import (
    Customer,
    Depot,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
)

PLAN = Plan([Route("C1", "C", 540 + 1 / 3, ["3", "6", "32"])])
CORDEAU = "6 1 1 1\n20 9\n1 3 4 2 5 1 1 1 100 110\n2 0 0 0 0 0 0 0 500\n"


def test_a_plan_comes_back_exactly(tmp_path, paper32):
    save_plan(paper32, PLAN, tmp_path / "plan.json")
    assert load_plan(tmp_path / "plan.json", paper32) == PLAN


def test_a_failed_write_leaves_the_earlier_file(tmp_path, paper32, monkeypatch):
    def disk_fills(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "plan.json").write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", disk_fills)
    with pytest.raises(InputError, match="No space"):
        save_plan(paper32, PLAN, tmp_path / "plan.json")
    assert [file.read_text() for file in tmp_path.iterdir()] == ["earlier"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('{"routes": [\n}', "row 2, column 1"),
        ('{"routes": [{"vehicle": "C1"}]}', 'route 1: "depot" is missing'),
        (
            '{"routes": [{"vehicle": "C1", "depot": "C", "departure": 1, "customers": [99]}]}',
            "route 1: paper32 has no customer '99'",
        ),
    ],
)
def test_bad_plans(tmp_path, paper32, text, message):
    (tmp_path / "plan.json").write_text(text)
    with pytest.raises(InputError, match=message):
        load_plan(tmp_path / "plan.json", paper32)


def test_names_in_a_timetable_are_not_formulas(tmp_path):
    van = VehicleType("+v", "@D", capacity=1)
    problem = Problem([Customer("=1+1", 3, 4)], [Depot("@D", 0, 0)], [van])
    save_plan(problem, Plan([Route("+v", "@D", 510, ["=1+1"])]), tmp_path / "day.csv")
    rows = list(csv.reader((tmp_path / "day.csv").read_text("utf-8-sig").splitlines()))
    assert rows[2][:5] == ["1", "'+v", "'@D", "'=1+1", "8:35"]


def test_a_cordeau_solution_leaves_late_rather_than_wait(tmp_path):
    (tmp_path / "tiny").write_text(CORDEAU)
    (tmp_path / "tiny.res").write_text("10.00\n1 1 12 5 0 (0.0) 1(100.0) 0\n1 2 0 0 0 0\n")
    plan = load_plan(tmp_path / "tiny.res", load(tmp_path / "tiny"))
    assert plan == Plan([Route("2", "2", 95, ["1"])])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1" + CORDEAU[1:], r"type 1 \(PVRP\)"),
        (CORDEAU.replace("3 4", "3 y"), "row 3, column 3"),
        (CORDEAU.replace("20 9\n", ""), "but 2 follow"),
    ],
)
def test_bad_benchmark_files(tmp_path, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "file")


def test_published_solutions_cost_what_they_say(shared):
    solutions = sorted(shared.glob("benchmarks/mdvrp*/*.res"))
    assert solutions
    for file in solutions:
        problem = load(file.with_suffix(".txt"))
        evaluation = evaluate(problem, load_plan(file, problem))
        assert evaluation.cost == pytest.approx(float(file.read_text().split()[0]), abs=0.01), file
        assert evaluation.violations == (), file

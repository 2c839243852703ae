"""Plan files and timetables."""

import csv
from pathlib import Path

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    load_plan,
    save_plan,
)

PLAN = Plan([Route("C1", "C", 540 + 1 / 3, ["3", "6", "32"])])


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


def test_the_name_of_a_problem_is_no_problem():
    with pytest.raises(InputError, match="load_plan needs a Problem, as load gives, not str"):
        load_plan("plan.json", "paper32")


def test_names_in_a_timetable_are_not_formulas(tmp_path):
    van = VehicleType("+v", "@D", capacity=1)
    problem = Problem([Customer("=1+1", 3, 4)], [Depot("@D", 0, 0)], [van])
    save_plan(problem, Plan([Route("+v", "@D", 510, ["=1+1"])]), tmp_path / "day.csv")
    rows = list(csv.reader((tmp_path / "day.csv").read_text("utf-8-sig").splitlines()))
    assert rows[2][:5] == ["1", "'+v", "'@D", "'=1+1", "8:35"]

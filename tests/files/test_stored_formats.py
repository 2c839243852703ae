"""Files that release 0.1.0 wrote keep opening, and those of a later format are refused.

Never write format1/ again: a new format gets a folder of its own beside it.
"""

import json
import math
import shutil
from pathlib import Path

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    Hub,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    compare,
    evaluate,
    load,
    load_plan,
)
from mdhvrp_lite.experiments import load_comparison
from mdhvrp_lite.experiments.store import fingerprint

FORMAT_1 = Path(__file__).parent / "format1"
ROADS = [
    [0, 10, 20, 20, 30],
    [10, 0, 10, 10, math.inf],
    [20, 10, 0, 5.5, 20],
    [15, 10, 5.5, 0, 20],
    [30, 25, 20, 20, 0],
]
# Every table, column and setting that is written, and both ways of escaping an id.
PROBLEM = Problem(
    [
        Customer("=007", 3, 4.25, demand=1.5, earliest=520, latest=530, service=15, priority=1),
        Customer(" Café", -2, 6, demand=2, earliest=500.5),
    ],
    [Depot("D", 0, 0, earliest=420, latest=1680), Depot("北", 9, 9)],
    [
        VehicleType("van", "D", capacity=4, count=1, distance_cost=2, fixed_cost=7),
        VehicleType("lorry", "北", capacity=math.inf, fixed_cost=500),
    ],
    hub=Hub(1, 1, service=5),
    speeds=[(0, 60), (540, 30)],
    wage=6,
    waiting_fee=12,
    late_fee=24,
    max_distance=200,
    max_duration=300,
    depart_from=450,
    depart_until=600,
    windows="soft",
    priority="fleet",
    distances=DistanceTable(["D", "hub", "=007", " Café", "北"], ROADS),
)
PLAN = Plan([Route("van", "D", 490.5, ["=007", " Café"])])


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FORMAT_1, tmp_path / "copy")


@pytest.mark.parametrize("name", ["problem", "problem.xlsx"])
def test_a_problem_opens(name):
    assert load(FORMAT_1 / name) == PROBLEM


def test_a_plan_opens_and_costs_what_it_did():
    assert load_plan(FORMAT_1 / "plan.json", PROBLEM) == PLAN
    stated = json.loads((FORMAT_1 / "plan.json").read_text("utf-8"))
    assert evaluate(PROBLEM, PLAN).cost == pytest.approx(stated["cost"])


def test_a_store_opens_and_still_knows_its_problem():
    comparison = load_comparison(FORMAT_1 / "runs.jsonl")
    assert (comparison.methods, comparison.seeds) == (("sweep", "ants"), (0, 1))
    assert (comparison.iterations, comparison.seconds, comparison.interrupted) == (2, None, False)
    for run in comparison.runs.values():
        assert run.cost == pytest.approx(evaluate(PROBLEM, run.plan).cost)
        assert run.cost_by("iterations", 2) == pytest.approx(run.cost, abs=1e-3)
    assert fingerprint(PROBLEM) in (FORMAT_1 / "runs.jsonl").read_text("utf-8")


def test_tables_may_state_their_format(copy):
    settings = copy / "problem/settings.csv"
    today = settings.read_text("utf-8")
    settings.write_text(f"{today}Format,1\n", "utf-8")
    assert load(copy / "problem") == PROBLEM
    settings.write_text(f"{today}new_setting,5\nformat,2\n", "utf-8")
    with pytest.raises(InputError, match=r"of format 2.*update mdhvrp_lite") as caught:
        load(copy / "problem")
    assert len(caught.value.faults) == 1


def test_a_later_plan_is_refused(copy):
    (copy / "plan.json").write_text('{"format": 2, "tours": []}')
    with pytest.raises(InputError, match=r"of format 2.*update mdhvrp_lite"):
        load_plan(copy / "plan.json", PROBLEM)


def test_a_later_store_is_refused_and_kept(copy):
    store = copy / "runs.jsonl"
    later = store.read_bytes().replace(b'"format":1', b'"format":2')
    store.write_bytes(later)
    with pytest.raises(InputError, match=r"of format 2.*update mdhvrp_lite"):
        compare(PROBLEM, "sweep", seeds=3, iterations=2, store=store)
    assert store.read_bytes() == later

"""Small problems of the kinds that break solvers, each given to every method."""

import csv
import json
import math
import random
from dataclasses import replace
from itertools import permutations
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
    evaluate,
    load,
    solve,
)
from mdhvrp_lite.cli import main
from mdhvrp_lite.model.screening import require_solvable
from mdhvrp_lite.search.running.methods import METHODS

HERE = Path(__file__).parent
CASES = list(csv.DictReader((HERE / "expected.csv").read_text("utf-8").splitlines()))
ITERATIONS = 10
OPTIMISERS = ("iaco", "lns", "exact")
"""These must find the best order of a few customers. A bare construction such as sweep need not."""
every_method = pytest.mark.parametrize("method", list(METHODS))


@every_method
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_folders(case, method, tmp_path, capsys):
    problem, plan = str(HERE / case["case"]), str(tmp_path / "plan.json")
    words = ["solve", problem, "--method", method, "--iterations", str(ITERATIONS), "--out", plan]
    assert main(words) == int(case["status"])
    assert case["output_mentions"] in "".join(capsys.readouterr())
    if case["cost"]:
        cost = json.loads(Path(plan).read_text("utf-8"))["cost"]
        assert cost >= float(case["cost"]) - 1e-3
        if method in OPTIMISERS or case["case"] != "one-way-streets":
            assert cost == pytest.approx(float(case["cost"]), abs=1e-3)
        assert main(["check", problem, plan]) == 0


def at(*points, capacity=100, count=None, depots=((0, 0),), order=None, **options):
    """Customers at `points`, with vehicles at the first of `depots` only."""
    customers = [Customer(f"c{i}", x, y, **order or {}) for i, (x, y) in enumerate(points)]
    homes = [Depot(f"D{i}", x, y) for i, (x, y) in enumerate(depots)]
    van = VehicleType("van", "D0", capacity=capacity, count=count)
    return Problem(customers, homes, [van], **options)


def by_road(customers, length, **options):
    """`length(i, j)` is the road from place i to place j, where the depot is place 0."""
    ids = ["D0", *(f"c{i}" for i in range(customers))]
    table = [[length(i, j) if i != j else 0 for j in range(len(ids))] for i in range(len(ids))]
    return at(*[(0, 0)] * customers, distances=DistanceTable(ids, table), **options)


SQUARE = ((1, 0), (1, 1), (0, 1))
FREE = VehicleType("van", "D0", capacity=1, distance_cost=0)
KINDS = {
    "two customers": (at((3, 0), (3, 4)), 12),
    "everyone at the depot": (at(*[(0, 0)] * 4), 0),
    "everyone at the hub": (at((3, 4), (3, 4), hub=Hub(3, 4)), 10),
    "on one line": (at((1, 0), (2, 0), (3, 0), (4, 0)), 8),
    "tiny distances": (at(*[(x * 1e-7, y * 1e-7) for x, y in SQUARE]), 4e-7),
    "huge distances": (at(*[(x * 1e10, y * 1e10) for x, y in SQUARE]), 4e10),
    "driving is free": (replace(at(*SQUARE), vehicles=[FREE]), 0),
    "nothing to carry": (at(*SQUARE, capacity=0), 4),
    "no limit on load": (at(*SQUARE, capacity=math.inf, order={"demand": 1e12}), 4),
    "tenths that just fit": (at(*SQUARE, capacity=0.3, count=1, order={"demand": 0.1}), 4),
    "one order a vehicle": (at((3, 4), (0, 5), capacity=1, count=2, order={"demand": 1}), 20),
    "a million vehicles": (at(*SQUARE, count=10**6), 4),
    "nearer depots have no vehicles": (at((3, 4), depots=[(0, 0), (3, 3), (4, 4)]), 10),
    "a window of one moment": (at((3, 4), order={"earliest": 600, "latest": 600}), 10),
    "a window on the next day": (at((3, 4), order={"earliest": 1680}, max_duration=10), 10),
    "just in range": (at((3, 4), (-3, -4), max_distance=10), 20),
    "across the date line": (at((-179.9, 0), depots=[(179.9, 0)], metric="great-circle"), 44.478),
    "one-way ring": (by_road(5, lambda i, j: 1 if j == (i + 1) % 6 else math.inf), 6),
    "ring against the numbers": (by_road(5, lambda i, j: 1 if i == (j + 1) % 6 else math.inf), 6),
    "roads only to the depot": (by_road(4, lambda i, j: math.inf if i and j else 1), 8),
    "a detour is shorter": (
        by_road(2, lambda i, j: 1 if j == (i + 1) % 3 else 99, max_distance=3),
        3,
    ),
    "roads of no length": (by_road(3, lambda i, j: 0), 0),
}


@every_method
@pytest.mark.parametrize("kind", KINDS)
def test_more_of_the_same_kinds(kind, method):
    problem, cost = KINDS[kind]
    result = solve(problem, method, iterations=ITERATIONS, progress=False)
    assert result.feasible
    assert result.cost == pytest.approx(cost, rel=1e-5)


@pytest.mark.parametrize("method", ["aga", "aco"])
@pytest.mark.parametrize("kind", KINDS)
def test_the_same_kinds_with_split(kind, method):
    problem, cost = KINDS[kind]
    result = solve(problem, method, iterations=ITERATIONS, decode="split", progress=False)
    assert (result.feasible, result.cost) == (True, pytest.approx(cost, rel=1e-5))


@every_method
@pytest.mark.parametrize("seed", range(3))
def test_one_way_streets_with_gaps_against_every_order(method, seed):
    draw = random.Random(seed)

    def length(i, j):
        return draw.randint(1, 50) if j == (i + 1) % 5 or draw.random() < 0.7 else math.inf

    problem = by_road(4, length, count=1)
    tours = permutations(customer.id for customer in problem.customers)
    priced = [evaluate(problem, Plan([Route("van", "D0", 0, tour)])) for tour in tours]
    result = solve(problem, method, iterations=ITERATIONS, progress=False)
    assert result.feasible
    costs = sorted(tour.cost for tour in priced if tour.feasible)
    assert result.cost in (costs[:1] if method in OPTIMISERS else costs)


@pytest.mark.parametrize("method", ["aco", "iaco"])
def test_far_apart_with_a_steep_beta(method):
    result = solve(load(HERE / "far-apart"), method, iterations=ITERATIONS, beta=60, progress=False)
    assert (result.feasible, result.cost) == (True, 4e6)


def test_a_failed_search_names_the_rule_in_its_way(capsys):
    assert main(["solve", str(HERE / "does-not-pack"), "--iterations", "5"]) == 1
    assert "- capacity, broken once: the orders may not pack" in capsys.readouterr().err


def test_every_hopeless_customer_is_named_at_once():
    customers = [
        Customer("heavy", 1, 1, demand=101),
        Customer("far", 30, 40),
        Customer("fine", 1, 1),
        Customer("early", 3, 4, latest=4),
    ]
    with pytest.raises(InputError) as caught:
        require_solvable(replace(at((0, 0), max_distance=99), customers=customers))
    causes = ("heavy, 101, fits no vehicle", "far is out of range", "early cannot be reached")
    assert all(cause in fault for cause, fault in zip(causes, caught.value.faults, strict=True))


def test_bicycles_do_not_make_up_for_a_lack_of_vans():
    fleet = [VehicleType("bike", "D0", capacity=2), VehicleType("van", "D0", capacity=9, count=1)]
    with pytest.raises(InputError, match="too small: the orders over 2 come to 12"):
        require_solvable(replace(at(*SQUARE, order={"demand": 4}), vehicles=fleet))
    require_solvable(replace(at(*SQUARE, order={"demand": 3}), vehicles=fleet))

"""No easy plan is missed: on tiny problems, `iaco` and `lns` reach what `exact` proves.

For a wider trial, give pytest this file and a range such as --tiny-seeds=1000:4000.
"""

import csv
import math
from dataclasses import replace
from pathlib import Path

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Problem,
    VehicleType,
    evaluate,
    load,
    solve,
)
from mdhvrp_lite.search import METHODS, Search
from search.tiny_problems import tiny_problem

MISSED = Path(__file__).with_name("missed")
with (MISSED / "expected.csv").open(encoding="utf-8") as table:
    OPTIMA = {row["case"]: float(row["cost"]) for row in csv.DictReader(table)}
HEURISTICS = ("iaco", "lns")
# `exact` proves to one part in a million, and a search compares timings a little less finely.
SLACK = 1e-5


def pytest_generate_tests(metafunc):
    if "tiny_seed" in metafunc.fixturenames:
        first, stop = metafunc.config.getoption("tiny_seeds").split(":")
        metafunc.parametrize("tiny_seed", range(int(first), int(stop)))


def cost_reached(problem, method, optimum):
    """What a run with the default budget ends on. To save time, it ends early at `optimum`."""
    search, method = Search(problem), METHODS[method]
    search.budget.iterations, best, cost = method.iterations, None, math.inf
    for state in method.start(search, {}):
        search.budget.iterations_done += state.stage == method.main_stage
        if best is None or state.price.beats(best):
            best, evaluation = state.price, evaluate(problem, search.plan(state.tour))
            cost = min(cost, evaluation.cost if evaluation.feasible else math.inf)
        if cost <= optimum * (1 + SLACK) or search.budget.iterations_done == method.iterations:
            return cost


def test_both_methods_reach_the_proved_optimum(tiny_seed, record_property):
    problem = tiny_problem(tiny_seed)
    try:
        search = Search(problem)
    except InputError:
        return record_property("outcome", "refused")
    proof = solve(problem, "exact", opening=1, progress=False)
    if not proof.optimal:
        assert proof.bound == math.inf, proof.proof
        return record_property("outcome", "impossible")
    record_property("outcome", "solved")
    retimed = evaluate(problem, search.plan(search.tour(proof.plan)))
    costs = {"retimed": retimed.cost if retimed.feasible else math.inf}
    costs |= {method: cost_reached(problem, method, proof.cost) for method in HEURISTICS}
    assert costs == pytest.approx(dict.fromkeys(costs, proof.cost), rel=SLACK)


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize("case", OPTIMA)
def test_the_awkward_examples(case, method):
    optimum = OPTIMA[case]
    assert cost_reached(load(MISSED / case), method, optimum) == pytest.approx(optimum, abs=1e-3)


@pytest.mark.parametrize("method", HEURISTICS)
@pytest.mark.parametrize(
    ("seed", "optimum"),
    [
        pytest.param(700212, 270, id="far away"),
        pytest.param(702143, 263.7096, id="to be moved together"),
        pytest.param(802466, 355.9934, id="in a narrow dip"),
        pytest.param(901115, 288.7691, id="where one route leaves when it likes"),
        pytest.param(901182, 880, id="only with other routes"),
    ],
)
def test_cut_offs_that_are_hard_to_find(seed, optimum, method):
    assert cost_reached(tiny_problem(seed), method, optimum) == pytest.approx(optimum, rel=SLACK)


@pytest.mark.parametrize("method", METHODS)
def test_no_method_uses_a_depot_that_opens_after_the_last_departure(method):
    result = solve(load(MISSED / "closed-depot"), method, iterations=1, progress=False)
    assert {route.depot for route in result.plan.routes} == {"B"}


@pytest.mark.parametrize("scope", ["route", "fleet"])
@pytest.mark.parametrize(("last_departure", "feasible"), [(20, True), (19, False)])
def test_two_who_are_reached_at_once_may_stand_in_either_order(scope, last_departure, feasible):
    """Only the less urgent customer can go first, and a wait for their window breaks the tie."""
    customers = [
        Customer("slow", 10, 0, service=30, earliest=30, latest=35, priority=1),
        Customer("quick", 10, 0, earliest=30, latest=35, priority=2),
    ]
    van = VehicleType("van", "D", capacity=1, count=1)
    depots = [Depot("D", 0, 0)]
    search = Search(Problem(customers, depots, [van], priority=scope, depart_until=last_departure))
    tour = [2, 1, 0]
    assert search.price(tour).feasible == feasible
    assert evaluate(search.problem, search.plan(tour)).feasible == feasible


def test_the_way_home_may_lead_past_other_customers():
    roads = DistanceTable(("a", "b", "D"), [[0, 2, math.inf], [2, 0, 3], [1, 1, 0]])
    customers, van = [Customer("a", 0, 0), Customer("b", 0, 0)], VehicleType("v", "D", capacity=1)
    problem = Problem(customers, [Depot("D", 0, 0)], [van], distances=roads)
    assert Search(problem).net.way_home.tolist() == [[5], [3]]


def test_a_large_plan_is_timed_thoroughly_before_it_is_called_infeasible():
    small = load(MISSED / "three-classes")
    (depot,), best = small.depots, solve(small, "exact", progress=False).plan
    crowd = tuple(Customer(f"at home {i}", depot.x, depot.y) for i in range(30))
    search = Search(replace(small, customers=small.customers + crowd))
    first, *others = best.routes
    first = replace(first, customers=first.customers + tuple(c.id for c in crowd))
    tour = search.tour(replace(best, routes=(first, *others)))
    assert evaluate(search.problem, search.plan(tour)).feasible

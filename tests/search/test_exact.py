"""The method `exact`: what it proves is true, and it says when it has proved less."""

import math
import signal
from collections import Counter
from dataclasses import replace

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Problem,
    VehicleType,
    evaluate,
    generate,
    load,
    solve,
)
from mdhvrp_lite.cli import main
from mdhvrp_lite.search.exact import partition, pricing
from search.brute_force import optimum, small_problem

# With no time limit to speak of, no verdict depends on the speed of the machine.
AMPLE = {"seconds": 1e6, "progress": False}


def bounds(result):
    return [record.bound for record in result.history]


def on_a_line(*customers, count=None, capacity=10, **settings):
    van = VehicleType("van", "D", capacity=capacity, count=count)
    return Problem(customers, [Depot("D", 0, 0)], [van], **settings)


@pytest.mark.parametrize("rush_hour", [False, True])
@pytest.mark.parametrize("scope", ["off", "route", "fleet"])
@pytest.mark.slow
def test_it_agrees_with_brute_force(scope, rush_hour):
    verdicts = Counter()
    for seed in range(20 if rush_hour else 35):
        problem = small_problem(seed, scope, rush_hour=rush_hour)
        best = optimum(problem)
        try:
            result = solve(problem, "exact", **AMPLE)
        except InputError:
            assert best == math.inf, seed
            continue
        assert all(bound <= best + 1e-6 for bound in bounds(result)), seed
        verdicts[result.proof.split(":")[0]] += 1
        if result.bound < math.inf:
            assert result.optimal and evaluate(problem, result.plan).feasible, seed
            assert result.bound == pytest.approx(result.cost), seed
            # In traffic, a departure between two minutes may beat the brute force.
            assert result.cost <= best + 1e-6 if rush_hour else result.cost == pytest.approx(best)
    assert verdicts["Proved optimal"] >= 10
    # Without priority, the impossible problems among these are all refused before any search.
    assert rush_hour or scope == "off" or verdicts["Proved impossible"]


@pytest.mark.parametrize(("scope", "cost"), [("route", 707.2226), ("fleet", 708.0233)])
@pytest.mark.slow
def test_it_proves_the_optimum_of_paper32(paper32, scope, cost):
    result = solve(replace(paper32, priority=scope), "exact", **AMPLE)
    assert result.cost == pytest.approx(cost, abs=1e-4)
    assert (result.optimal, result.gap, result.stopped) == (True, 0, "finished")
    assert bounds(result) == sorted(bounds(result))
    assert result.bound == pytest.approx(result.cost)
    assert f"{scope} priority" in result.proof
    assert result.proof in result._repr_html_()


def test_the_command_prints_the_proof(capsys):
    assert main(["solve", "paper32", "--method", "exact", "--priority", "off"]) == 0
    printed = " ".join(capsys.readouterr().out.split())
    assert "Proved optimal" in printed
    assert "lower bound is 688.396, and the gap 0%" in printed


def test_fleet_priority_can_hold_a_vehicle_back_to_a_fraction_of_a_minute():
    far = Customer("far", 30.25, 0, demand=10, priority=1)
    near = Customer("near", -10, 0, demand=10, latest=10, priority=2)
    problem = on_a_line(far, near, priority="fleet", windows="soft", late_fee=60)
    result = solve(problem, "exact", **AMPLE)
    assert result.optimal
    assert result.cost == pytest.approx(80.5 + 20.25)
    assert sorted(route.departure for route in result.plan.routes) == pytest.approx([0, 20.25])


def test_a_tie_in_the_wrong_order_obeys_priority():
    inf = math.inf
    one_way = DistanceTable(["D", "a", "b"], [[0, 5, inf], [inf, 0, 0], [5, inf, 0]])
    a, b = Customer("a", 0, 0, earliest=20, priority=2), Customer("b", 0, 0, priority=1)
    result = solve(on_a_line(a, b, distances=one_way), "exact", **AMPLE)
    assert result.optimal
    assert result.plan.routes[0].departure >= 15  # a wait at a would break the tie


@pytest.mark.parametrize("rate", [0, 1])
def test_it_proves_that_orders_do_not_pack(rate):
    problem = on_a_line(*(Customer(str(i), rate * i, 0, demand=6) for i in range(3)), count=2)
    result = solve(problem, "exact", **AMPLE)
    assert (result.bound, result.gap, result.optimal) == (math.inf, None, False)
    assert result.proof.startswith("Proved impossible")


def test_it_proves_that_only_fleet_priority_is_impossible_even_if_nothing_costs_anything():
    first = Customer("first", 30, 0, demand=10, priority=1)
    second = Customer("second", 10, 0, demand=10, latest=20, priority=2)
    free = VehicleType("van", "D", capacity=10, distance_cost=0)
    problem = replace(on_a_line(first, second), vehicles=[free])
    assert solve(problem, "exact", **AMPLE).optimal
    assert solve(replace(problem, priority="fleet"), "exact", **AMPLE).bound == math.inf


@pytest.mark.parametrize("currency", [1e-6, 1e6])
def test_the_proof_holds_in_any_currency(currency):
    problem = generate(12, seed=3)
    vehicles = [
        replace(v, distance_cost=currency * v.distance_cost, fixed_cost=currency * v.fixed_cost)
        for v in problem.vehicles
    ]
    fees = {fee: currency * getattr(problem, fee) for fee in ("wage", "waiting_fee", "late_fee")}
    result = solve(replace(problem, vehicles=vehicles, **fees), "exact", **AMPLE)
    assert result.optimal
    assert result.cost / currency == pytest.approx(solve(problem, "exact", **AMPLE).cost)


def test_with_too_many_routes_to_keep_it_claims_only_a_bound(paper32, monkeypatch):
    monkeypatch.setattr(pricing, "MOST_ROUTES", 200)
    result = solve(replace(paper32, priority="route"), "exact", opening=5, **AMPLE)
    assert result.feasible and not result.optimal
    assert 689 < result.bound < 707
    assert result.gap == pytest.approx(1 - result.bound / result.cost)
    assert result.proof.startswith("Not proved optimal: too many routes")


def test_a_large_problem_gets_a_plan_and_a_first_bound():
    result = solve(generate(120, seed=1), "exact", opening=1, iterations=2, progress=False)
    assert 0 < result.bound < result.cost
    assert "only for up to 100 customers" in result.proof


def test_a_time_limit_leaves_a_true_bound():
    result = solve(load("made50"), "exact", seconds=0.5, progress=False)
    assert (result.stopped, result.optimal) == ("seconds", False)
    assert 0 < result.bound < result.cost
    assert "the time ran out" in result.proof


def test_an_interrupt_inside_highs_returns_the_best_so_far(paper32, monkeypatch):
    solve_whole = partition.solve_whole

    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return solve_whole(*arguments)

    monkeypatch.setattr(partition, "solve_whole", interrupted)
    with pytest.warns(UserWarning, match="interrupted"):
        result = solve(replace(paper32, priority="route"), "exact", opening=30, **AMPLE)
    assert (result.stopped, result.feasible, result.optimal) == ("interrupt", True, False)
    assert 689 < result.bound < 707
    assert "interrupted" in result.proof


@pytest.mark.parametrize(
    ("extras", "cost", "optimal"),
    [
        ({"extra_costs": {"toll": lambda trip: 5}}, 45, False),
        ({"extra_rules": {"one stop": lambda trip: len(trip.visits) - 1}}, 60, False),
        ({"extra_rules": {"two stops": lambda trip: len(trip.visits) - 2}}, 40, True),
    ],
)
def test_extras_count_in_the_plan_but_not_in_the_bound(extras, cost, optimal):
    problem = on_a_line(Customer("a", 10, 0), Customer("b", 20, 0), **extras)
    result = solve(problem, "exact", **AMPLE)
    assert (result.cost, result.bound) == pytest.approx((cost, 40))
    assert (result.feasible, result.optimal) == (True, optimal)
    assert optimal or "leaves out the extra costs and rules" in result.proof


def test_other_methods_claim_nothing(paper32):
    result = solve(paper32, "lns", iterations=1, progress=False)
    assert (result.bound, result.gap, result.optimal, result.proof) == (None, None, False, "")

"""A search that begins from a caller's plan, however rough that plan is."""

import json
import warnings
from dataclasses import replace
from itertools import pairwise
from pathlib import Path

import pytest
from files.test_benchmark_files import CVRP
from files.test_cordeau_files import CORDEAU
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import (
    Customer,
    Depot,
    InputError,
    InputWarning,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
    load,
    load_plan,
    solve,
)
from mdhvrp_lite.cli import main
from mdhvrp_lite.search import METHODS, Search, iterate
from mdhvrp_lite.search.running.warm_start import begin_from
from search.small_problems import searches

BEST = Path(__file__).parents[2] / "data/made50/best-known.json"
# The best plan sends a van each way, for 40 + 40.
STREET = Problem(
    [Customer(id, x, 0, demand=1) for id, x in zip("abcd", (10, 20, -10, -20), strict=True)],
    [Depot("D", 0, 0)],
    [
        VehicleType("van", "D", capacity=2, count=2),
        VehicleType("lorry", "D", capacity=4, count=1, distance_cost=3),
    ],
    name="street",
)
QUICK = {
    "iaco": {"generations": 1, "population": 4},
    "iaco-plain": {"generations": 1, "population": 4},
    "ga-savings": {"population": 4},
    "hga2": {"population": 4},
}


def plan_of(*routes):
    return Plan([Route(vehicle, "D", 0, list(ids)) for vehicle, ids in routes])


def fitted(plan, problem=STREET):
    search = Search(problem)
    begin_from(search, plan)
    return sorted((route.vehicle, "".join(route.customers)) for route in search.start_plan.routes)


@pytest.mark.parametrize("method", METHODS)
def test_the_result_is_no_worse_than_a_start_whose_departures_no_search_would_find(method):
    problem = replace(STREET, extra_costs={"toll": lambda trip: abs(trip.departure - 77)})
    start = Plan([Route("van", "D", 77, ["a", "b"]), Route("van", "D", 77, ["c", "d"])])
    result = solve(problem, method, iterations=2, start=start, **QUICK.get(method, {}))
    assert (result.plan, result.cost, result.history[0].best) == (start, 80, 80)


@pytest.mark.parametrize("method", sorted(METHODS))
def test_the_method_itself_holds_the_start_in_its_first_iteration(method):
    problem = load("made50")
    start = load_plan(BEST, problem)
    states = iterate(problem, method, start=start, **QUICK.get(method, {}))
    first = next(s for s in states if s.stage in (METHODS[method].main_stage, "opening"))
    assert first.price.feasible
    assert first.price.cost == pytest.approx(evaluate(problem, start).cost, rel=1e-3)


def test_the_first_ants_find_the_start_on_their_trails():
    problem = load("made50")
    start, search = load_plan(BEST, problem), Search(problem)

    def legs(tour):
        routes = search.routes(tour).values()
        return {leg for route in routes for leg in pairwise(route)}

    def followed(**warm):
        ants = next(iterate(problem, "aco", **warm)).tours[:30]
        return sum(len(legs(ant) & legs(search.tour(start))) for ant in ants)

    assert followed(start=start) > 2 * followed()


@pytest.mark.parametrize("method", ["iaco", "aga", "ga-savings", "hga2", "piaco"])
def test_a_slip_in_a_good_plan_is_mended(method):
    problem = load("round32")
    best = load_plan(BEST.parents[1] / "round32/best-known.json", problem)
    (route,) = best.routes
    stops = route.customers
    slipped = Plan([replace(route, customers=stops[:5] + stops[5:20][::-1] + stops[20:])])
    iterations = 300 if method in ("aga", "ga-savings") else 5
    result = solve(problem, method, iterations=iterations, start=slipped, **QUICK.get(method, {}))
    assert result.cost < evaluate(problem, slipped).cost - 1


def test_a_customer_that_the_plan_lacks_goes_where_it_costs_least():
    with warnings.catch_warnings(action="error"):
        routes = fitted(plan_of(("van", "b"), ("van", "cd")))
    assert routes in ([("van", "ab"), ("van", "cd")], [("van", "ba"), ("van", "cd")])


def test_an_idle_vehicle_is_used_rather_than_another_slightly_overloaded():
    extra = Customer("e", 15, 0, demand=0.01)
    problem = replace(STREET, customers=[*STREET.customers, extra])
    assert ("lorry", "e") in fitted(plan_of(("van", "ab"), ("van", "cd")), problem)


@pytest.mark.parametrize(
    ("routes", "warning"),
    [
        ([("van", "axb"), ("van", "cdy"), ("lorry", "x")], "customers that street lacks: x, y$"),
        ([("van", "aba"), ("van", "cbd")], "first visit to these customers: a, b$"),
        ([("van", "ab"), ("bus", "cd")], r"took over these routes: 2 \(bus\)$"),
    ],
)
def test_what_the_problem_cannot_take_is_named(routes, warning):
    with pytest.warns(InputWarning, match=warning):
        assert fitted(plan_of(*routes)) == [("van", "ab"), ("van", "cd")]


def test_a_vehicle_that_is_used_twice_keeps_its_first_route():
    with pytest.warns(InputWarning, match=r"routes: 2 \(lorry\)$"):
        assert fitted(plan_of(("lorry", "ab"), ("lorry", "dc"))) == [("lorry", "ab"), ("van", "dc")]


def test_a_start_that_breaks_a_rule_gives_way_to_a_dearer_plan_that_does_not():
    problem = replace(STREET, vehicles=[replace(STREET.vehicles[0], fixed_cost=100)])
    result = solve(problem, "aco", iterations=2, start=plan_of(("van", "abcd")))
    assert (result.feasible, result.cost) == (True, 280)


@pytest.mark.filterwarnings("ignore::mdhvrp_lite.InputWarning")
@settings(max_examples=60)
@given(st.sampled_from(["route", "fleet"]).flatmap(searches), st.data())
def test_any_plan_becomes_one_that_serves_everybody_once_with_the_fleet(search, data):
    ids = st.lists(st.sampled_from([f"c{number}" for number in range(7)]), max_size=5)
    vehicles, depots = st.sampled_from(["v0", "v1", "v2", ""]), st.sampled_from("AB")
    route = st.builds(Route, vehicles, depots, st.integers(0, 60), ids)
    begin_from(search, Plan(data.draw(st.lists(route, max_size=4))))
    search.checked(search.start)
    broken = {
        violation.rule for violation in evaluate(search.problem, search.start_plan).violations
    }
    assert not broken & {"visits", "count", "depot"}


def test_a_start_must_be_a_plan():
    with pytest.raises(InputError, match=r"start must be a Plan, .* not a str"):
        solve(STREET, start="plan.json")


def test_a_rough_file_needs_only_the_customers_of_each_route(tmp_path):
    routes = [{"vehicle": "lorry", "customers": ["a", "x"]}, {"customers": ["c"], "departure": 5}]
    (tmp_path / "plan.json").write_text(json.dumps({"routes": routes}))
    plan = load_plan(tmp_path / "plan.json", STREET, strict=False)
    assert plan == Plan([Route("lorry", "D", 0, ["a", "x"]), Route("", "", 5, ["c"])])
    with pytest.raises(InputError, match='route 1: "depot" is missing'):
        load_plan(tmp_path / "plan.json", STREET)


@pytest.mark.parametrize(
    ("problem", "plan", "lacked"),
    [
        (CVRP, '{"routes": [{"customers": [3, 9]}]}', "9"),
        (CVRP, "Route #1: 2 9\nCost 14\n", "stop 9"),
        (CORDEAU, "10.00\n1 1 12 5 0 1 9 0\n2 1 12 5 0 8 0\n", "9, 8"),
    ],
    ids=["json", "sol", "res"],
)
def test_the_command_starts_from_each_kind_of_file(problem, plan, lacked, tmp_path, capsys):
    (tmp_path / "today").write_text(problem)
    (tmp_path / "yesterday").write_text(plan)
    words = [str(tmp_path / "today"), "--start", str(tmp_path / "yesterday")]
    assert main(["solve", *words, "--method", "sweep"]) == 0
    assert capsys.readouterr().err.endswith(f" lacks: {lacked}\n")


def test_the_command_may_write_over_its_start(tmp_path):
    problem, plan = load("made50"), tmp_path / "plan.json"
    plan.write_bytes(BEST.read_bytes())
    words = ["--method", "aco", "--iterations", "1", "--start", str(plan), "--out", str(plan)]
    assert main(["solve", "made50", *words]) == 0
    before, after = (evaluate(problem, load_plan(path, problem)).cost for path in (BEST, plan))
    assert after <= before

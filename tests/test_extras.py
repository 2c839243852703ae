"""Costs and rules of the user's own: how they are reported, and that every method heeds them."""

import gc
import math
import random
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
    generate,
    load,
    save_problem,
    solve,
    views,
)
from mdhvrp_lite.search import METHODS, Search, three_opt
from mdhvrp_lite.search.kernels import extras

# One van would serve the whole line for 80. Two stops at most cost 40 + 80.
LINE = Problem(
    [Customer(id, x, 0, demand=1) for id, x in zip("abcd", (10, 20, 30, 40), strict=True)],
    [Depot("D", 0, 0)],
    [VehicleType("van", "D", capacity=9)],
)
ONE_VAN = Plan([Route("van", "D", 0, list("abcd"))])


def third_stops(trip):
    return len(trip.customers) - 2


def overtime(trip):
    return 0.5 * max(trip.duration - 60, 0)


def run(problem, method="iaco", iterations=10, **options):
    quick = {"generations": 5} if method == "iaco" else {}
    return solve(problem, method, iterations=iterations, progress=False, **quick, **options)


def test_a_cost_is_a_term_and_a_rule_is_reported_in_words():
    problem = replace(LINE, extra_costs={"overtime": overtime}, extra_rules={"two": third_stops})
    evaluation = evaluate(problem, ONE_VAN)
    assert evaluation.terms == {**evaluate(LINE, ONE_VAN).terms, "overtime": 10}
    assert evaluation.cost == evaluation.trips[0].cost == 90
    (violation,) = evaluation.violations
    assert (violation.rule, violation.amount, violation.vehicle) == ("two", 2, "van")
    assert 'route 1 (vehicle van) breaks the rule "two" by 2' in repr(evaluation)
    assert "extra cost: overtime" in repr(problem) and "extra rule: two" in repr(problem)


def test_an_empty_route_is_never_shown_to_a_function():
    problem = replace(LINE, extra_costs={"first": lambda trip: trip.customers[0].x})
    assert evaluate(problem, Plan([Route("van", "D", 0, []), *ONE_VAN.routes])).cost == 90


def test_names_stay_text():
    problem = replace(LINE, extra_costs={r"<b>$\x$": overtime}, extra_rules={"<i>": third_stops})
    page = problem._repr_html_() + evaluate(problem, ONE_VAN)._repr_html_()
    assert "<i>" not in page and "<b>$" not in page and "&lt;b&gt;$" in page
    for plans in (ONE_VAN, {"with": ONE_VAN, "without": evaluate(LINE, ONE_VAN)}):
        views.plot_costs(problem, plans).draw_without_rendering()  # mathtext would raise


@pytest.mark.parametrize("method", METHODS)
def test_every_method_keeps_a_rule(method):
    result = run(replace(LINE, extra_rules={"two": third_stops}), method)
    assert result.feasible and max(len(route.customers) for route in result.plan.routes) <= 2
    assert result.cost >= 120 and (result.cost == 120 or not result.optimal)


# A sweep never looks at a cost.
@pytest.mark.parametrize("method", [method for method in METHODS if method != "sweep"])
def test_every_method_avoids_a_cost(method):
    def toll(trip):
        return 500 * ({"c", "d"} <= {customer.id for customer in trip.customers})

    # With no local search, ants that mostly follow their eyes never try to go home after c.
    curious = {"q0": 0, "beta": 0} if method == "aco" else {}
    result = run(replace(LINE, extra_costs={"toll": toll}), method, **curious)
    assert result.evaluation.terms["toll"] == 0 and result.cost >= 140


@pytest.mark.slow
def test_threads_can_call_a_function_and_report_its_error():
    problem = replace(generate(12, seed=1), extra_costs={"overtime": overtime})
    assert run(problem, "piaco", 3, workers=2).plan == run(problem, "piaco", 3, workers=1).plan
    with pytest.raises(InputError, match="ZeroDivisionError"):
        run(replace(problem, extra_costs={"bad": lambda trip: 1 / 0}), "piaco", workers=2)


def test_the_example_in_the_manual_runs():
    page = (Path(__file__).parents[1] / "docs" / "extending.md").read_text("utf-8")
    names = {}
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names)
    assert names["result"].evaluation.terms["overtime"] >= 0
    assert max(len(route.customers) for route in names["result"].plan.routes) <= 6


def test_the_compiled_local_search_reaches_the_new_optimum():
    search = Search(replace(LINE, extra_rules={"two": third_stops}))
    assert not search.price(search.tour(ONE_VAN)).feasible
    assert search.price(three_opt.with_swaps(search, search.tour(ONE_VAN))) == (120, 0)


def test_the_unit_of_a_rule_does_not_matter():
    def penalty(unit):
        search = Search(replace(LINE, extra_rules={"two": lambda trip: unit * third_stops(trip)}))
        return search.price(search.tour(ONE_VAN)).penalty

    assert penalty(1e-3) == pytest.approx(penalty(1e6)) and penalty(1) > 0


def without_some_roads(problem):
    lengths = problem.distance_matrix()
    lengths[np.random.default_rng(0).random(lengths.shape) < 0.1] = math.inf
    return replace(problem, distances=DistanceTable([p.id for p in problem.places], lengths))


@pytest.mark.parametrize("problem", [load("paper32"), without_some_roads(generate(12, seed=1))])
def test_a_search_shows_a_function_the_same_trip_as_evaluate_does(problem):
    seen = []

    def spy(trip):
        quick = (trip.vehicle, trip.depot, trip.departure, trip.customers, trip.load, trip.distance)
        seen.append((*quick, trip.stops, trip.terms))
        return 1

    problem = replace(problem, extra_costs={"one": spy}, extra_rules={"never": spy})
    search, rng = Search(problem), random.Random(0)
    for _ in range(30):
        seen.clear()
        search.route_price(rng.randrange(search.n, search.size), rng.sample(range(search.n), 4))
        vehicle, depot, departure, customers, *_ = seen[0]
        ids = [customer.id for customer in customers]
        evaluate(problem, Plan([Route(vehicle.id, depot.id, departure, ids)]))
        assert seen == [seen[0]] * 4


@pytest.mark.parametrize("ask", [run, lambda problem: evaluate(problem, ONE_VAN)])
@pytest.mark.parametrize(
    ("field", "function", "cause"),
    [
        ("extra_costs", lambda trip: 1 / 0, "raised ZeroDivisionError"),
        ("extra_costs", lambda trip: trip.weight, "no attribute 'weight'"),
        ("extra_costs", lambda: 0, "raised TypeError"),
        ("extra_costs", lambda trip: -1, "must be at least 0"),
        ("extra_costs", lambda trip: None, "returned None"),
        ("extra_costs", lambda trip: math.nan, "returned nan"),
        ("extra_costs", lambda trip: "5", "returned '5'"),
        ("extra_rules", lambda trip: math.inf, "returned inf"),
        ("extra_rules", lambda trip: trip.load < 99, "True, but it must return the amount"),
        ("extra_rules", lambda trip: np.True_, "True, but it must return the amount"),
    ],
)
def test_a_faulty_function_is_named_with_the_cause(ask, field, function, cause):
    with pytest.raises(InputError, match=f"'mine', given vehicle van with customers .*{cause}"):
        ask(replace(LINE, **{field: {"mine": function}}))


def test_an_error_keeps_its_traceback_and_leaves_no_false_price_behind():
    faults = [KeyError("once")]

    def toll(trip):
        if faults:
            raise faults.pop()
        return 5

    search = Search(replace(LINE, extra_costs={"toll": toll}))
    with pytest.raises(InputError) as caught:
        search.price(search.tour(ONE_VAN))
    assert isinstance(caught.value.__cause__, KeyError)
    assert search.price(search.tour(ONE_VAN)) == (85, 0)


@pytest.mark.parametrize(
    ("field", "given", "cause"),
    [
        ("extra_rules", third_stops, "must be a dict"),
        ("extra_rules", [third_stops], "must be a dict"),
        ("extra_rules", {"two": 2}, "must be a function"),
        ("extra_rules", {"capacity": third_stops}, "choose another"),
        ("extra_costs", {"fuel": overtime}, "choose another"),
        ("extra_costs", {3: overtime}, "must be text"),
    ],
)
def test_what_is_attached_is_checked(field, given, cause):
    with pytest.raises(InputError, match=cause):
        replace(LINE, **{field: given})


def test_searches_keep_their_own_functions_and_then_let_them_go():
    gc.collect()
    before = len(extras._pricers)
    tolls = [replace(LINE, extra_costs={"toll": lambda trip, n=n: n}) for n in (1, 2)]
    searches = [Search(problem) for problem in (*tolls, LINE)]
    assert [search.price(search.tour(ONE_VAN)).cost for search in searches] == [81, 82, 80]
    del searches
    gc.collect()
    assert len(extras._pricers) == before


@pytest.mark.parametrize("name", ["folder", "book.xlsx"])
def test_saving_never_drops_them_silently(name, tmp_path):
    with pytest.raises(InputError, match=r"extra.(costs or )?rules"):
        save_problem(replace(LINE, extra_rules={"two": third_stops}), tmp_path / name)
    assert not any(tmp_path.iterdir())

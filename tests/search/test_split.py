"""Split against every way of cutting an order, and the methods that decode by it."""

import math
from dataclasses import replace
from itertools import combinations, islice, pairwise, permutations

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import Customer, Depot, InputError, Problem, VehicleType, load, load_plan, solve
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.search import Price, Search, iterate
from mdhvrp_lite.search.kernels.split import MOST_VISITS, split_nodes
from mdhvrp_lite.search.split import orders_of, split
from search.small_problems import searches

DECODING = ["sweep", "ga", "aga", "aco", "iaco", "iaco-plain"]


def order_of(search, tour):
    return orders_of(search, np.array([tour]))[0]


def route_by_route(search, routes):
    prices = [search.route_price(marker, route) for marker, route in routes]
    return Price(sum(p.cost for p in prices), sum(p.penalty for p in prices))


def standing(price):
    return not price.feasible, price.score


def brute_force(search, order):
    markers = range(search.n, search.size)
    return min(
        standing(route_by_route(search, zip(vehicles, routes, strict=True)))
        for count in range(min(search.n, len(markers)))
        for cuts in combinations(range(1, search.n), count)
        for routes in [[order[i:j] for i, j in pairwise([0, *cuts, search.n])]]
        for vehicles in permutations(markers, len(routes))
    )


def assert_as_good(search, order, best):
    tour = split(search, order)
    assert order_of(search, tour).tolist() == order
    broken, score = standing(route_by_route(search, search.routes(tour).items()))
    assert (broken, score) == (best[0], pytest.approx(best[1]))


@settings(max_examples=150)
@given(st.sampled_from(["route", "off", "fleet"]).flatmap(searches))
def test_split_equals_brute_force(search):
    order = search.rng.permutation(search.n).tolist()
    assert_as_good(search, order, brute_force(search, order))


def cheapest_feasible(search, order):
    """Every label, with no bound and no cap."""
    kinds = search.node_of[search.n :].tolist()
    labels = [{(): 0.0}, *({} for _ in order)]
    for i, j in combinations(range(search.n + 1), 2):
        for kind in set(kinds):
            price = search.route_price(search.n + kinds.index(kind), order[i:j])
            for used, cost in labels[i].items() if price.feasible else ():
                if used.count(kind) < kinds.count(kind):
                    more = tuple(sorted([*used, kind]))
                    labels[j][more] = min(labels[j].get(more, math.inf), cost + price.cost)
    return min(labels[-1].values(), default=math.inf)


def test_bounds_and_caps_lose_nothing_on_the_papers_fleet(paper32):
    search, feasible = Search(paper32), 0
    for state in islice(iterate(paper32, "aco", improve="on_giant_tour", q0=0.5), 12):
        routes = list(search.routes(state.tour).values())
        order = [c for i in search.rng.permutation(len(routes)) for c in routes[i]]
        if (cost := cheapest_feasible(search, order)) < math.inf:
            assert_as_good(search, order, (False, cost))
            feasible += 1
    assert feasible >= 6


def on_a_line(size, **van):
    customers = [Customer(str(i), i + 1, 0, demand=1) for i in range(size)]
    return Search(Problem(customers, [Depot("D", 0, 0)], [VehicleType("van", "D", **van)]))


def test_the_best_cut_is_not_the_greedy_one():
    search = on_a_line(4, capacity=3)
    assert list(search.routes(split(search, range(4))).values()) == [[0], [1, 2, 3]]


def test_a_tour_is_a_circle_and_a_result_is_the_callers_own():
    search = on_a_line(4, capacity=3)
    assert order_of(search, [2, 4, 0, 5, 6, 7, 3, 1]).tolist() == [0, 3, 1, 2]
    split(search, range(4)).fill(0)
    assert split(search, range(4)).tolist() == [4, 0, 5, 1, 2, 3, 6, 7]


def test_very_long_routes_are_cut_at_fewer_places():
    search = on_a_line(1500, capacity=1000, count=2)
    cuts, reach = split_nodes(search.net, np.arange(1500), 2)
    assert np.sum(np.diff(cuts) * reach**2 / 2) < 1.2 * MOST_VISITS
    price = search.price(split(search, range(1500)))
    assert price.feasible and price.cost == pytest.approx(2 * 1500 + 2 * 500, rel=0.01)


@pytest.mark.parametrize("name", ["made80", "X101-FSMFD", "X115-HVRP"])
def test_the_best_known_plan_for_a_large_fleet_is_found_again_from_its_order(name, request):
    path, plan = DATA / name, DATA / name / "best-known.json"
    if name != "made80":
        path = request.getfixturevalue("shared") / "benchmarks" / "vrplib" / f"{name}.vrp"
        plan = path.with_suffix(".sol")
    problem = replace(load(path), priority="route")
    search = Search(problem)
    tour = search.tour(load_plan(plan, problem))
    routes = list(search.routes(tour).values())
    for _ in range(5):
        order = [c for i in search.rng.permutation(len(routes)) for c in routes[i]]
        before, after = search.prices([tour, split(search, order)])
        assert after.feasible and after.score <= before.score + 1e-6


@pytest.mark.parametrize("order", [[0, 1, 2], [0, 1, 2, 2], [0, 1, 2, 4], "abcd", None])
def test_a_wrong_order_is_refused(order):
    with pytest.raises(InputError, match="each gene from 0 to 3 exactly once"):
        split(on_a_line(4, capacity=3), order)


@pytest.mark.parametrize("method", DECODING)
@settings(max_examples=6)
@given(searches("route"))
def test_every_tour_that_a_method_makes_is_cut_by_split(method, search):
    short = {"population": 2, "generations": 1} if "iaco" in method else {}
    short |= {"population": 2} if "ga" in method else {}
    for state in islice(iterate(search.problem, method, decode="split", **short), 5):
        again = [split(search, order_of(search, tour)) for tour in state.tours]
        assert np.allclose(search.prices(again), state.prices)


@pytest.mark.parametrize("method", ["aga", "aco"])
@pytest.mark.slow
def test_with_split_the_parts_meet_the_papers_rules_without_local_search(paper32, method):
    runs = (solve(paper32, method, seed=seed, iterations=100, decode="split") for seed in range(4))
    assert sum(run.feasible for run in runs) >= 2

"""Ruin and recreate: its bookkeeping, its constant-time estimate, and a learner's operators."""

from dataclasses import replace
from itertools import islice

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import (
    Customer,
    Depot,
    Hub,
    InputError,
    Problem,
    VehicleType,
    evaluate,
    generate,
    load,
    solve,
)
from mdhvrp_lite.search import Search, iterate
from mdhvrp_lite.search.kernels.tour_price import opened
from mdhvrp_lite.search.lns.annealing import anneal
from mdhvrp_lite.search.lns.chain import empty_chains, put_after, undo, write_tour
from mdhvrp_lite.search.lns.method import LnsOptions, _cooling, _settings, lns
from mdhvrp_lite.search.lns.prices import read_tour
from search.small_problems import searches

any_search = st.sampled_from(["off", "route", "fleet"]).flatmap(lambda scope: searches(scope, 9))


def as_chains(search, tour):
    chains = empty_chains(search.net)
    read_tour(search.net, chains, opened(search.net, tour))
    return chains


@given(any_search)
@settings(max_examples=60)
def test_a_tour_comes_back_from_its_chains(search):
    tour, again = search.rng.permutation(search.size), np.empty(search.size, np.int64)
    assert write_tour(search.net, as_chains(search, tour), again) == search.size
    assert search.routes(again) == search.routes(tour)


@given(searches("off"))
@settings(max_examples=150)
def test_the_constant_time_price_is_exact_for_one_speed_and_hard_windows(search):
    problem = replace(search.problem, speeds=((0, 130),), windows="hard")
    try:
        search = Search(problem, seed=int(search.rng.integers(1000)))
    except InputError:
        return
    for _ in range(5):
        tour = search.rng.permutation(search.size)
        chains, evaluation = as_chains(search, tour), evaluate(problem, search.plan(tour))
        assert chains.plain
        assert (chains.routes["penalty"].sum() == 0) == evaluation.feasible
        if evaluation.feasible:
            assert chains.routes["cost"].sum() == pytest.approx(evaluation.cost)


@given(any_search)
@settings(max_examples=60)
def test_every_iteration_ends_on_a_whole_plan(search):
    for state in islice(lns(search, LnsOptions(steps=20, blink=0.5, trade_chance=0.9)), 4):
        assert sorted(state.tour) == list(range(search.size))


@given(any_search)
@settings(max_examples=60)
def test_steps_kept_and_undone_leave_the_prices_of_a_fresh_plan(search):
    tour = search.rng.permutation(search.size)
    chains = as_chains(search, tour)
    chosen = _settings(search, LnsOptions(trade_chance=0.5))
    anneal(search.net, chains, chosen, search.rng, 5.0, 200, tour, 0.0, None, None)
    assert write_tour(search.net, chains, tour) == search.size
    fresh = as_chains(search, tour)
    for field in ("size", "load", "cost", "penalty"):
        assert chains.routes[field] == pytest.approx(fresh.routes[field], abs=1e-4)


@pytest.mark.parametrize("scope", ["off", "route", "fleet"])
@pytest.mark.parametrize("seed", range(3))
@pytest.mark.slow
def test_small_problems_are_solved_to_their_proved_optimum(scope, seed):
    problem = replace(generate(9, seed=seed), priority=scope)
    result = solve(problem, "lns", iterations=100)
    assert result.feasible
    assert result.cost == pytest.approx(solve(problem, "exact").bound, rel=1e-3)


@pytest.mark.parametrize(
    ("file", "best"), [("mdvrp/p01.txt", 576.87), ("mdvrptw/pr07.txt", 1418.22)]
)
def test_public_problems_come_near_their_best_known_cost(shared, file, best):
    result = solve(load(shared / "benchmarks" / file), "lns", iterations=150)
    assert result.feasible and result.cost < 1.02 * best


def test_the_same_seed_gives_the_same_plan(paper32):
    first, second = (solve(paper32, "lns", seed=3, iterations=5) for _ in range(2))
    assert first.plan == second.plan


def test_a_small_problem_is_heated_again(paper32):
    progress = list(islice(_cooling(Search(paper32), LnsOptions()), 50))
    assert progress.count(0) == 3 and max(progress) > 0.9


def take_three(search, routes):
    return search.rng.choice(search.n, 3, replace=False)


def append_cheapest(search, routes, removed):
    for customer in removed:
        marker = min(routes, key=lambda m: search.route_price(m, [*routes[m], customer]).score)
        routes[marker].append(customer)
    return routes


def test_plain_operators_see_the_plan_and_improve_it():
    seen = []

    def repair(search, routes, removed):
        seen.append((sorted(sum(routes.values(), removed)), len(removed), len(routes)))
        return append_cheapest(search, routes, removed)

    problem = generate(10, seed=1)
    solve(problem, "lns", iterations=2, steps=10, ruin=take_three, repair=repair)
    assert seen == 20 * [(list(range(10)), 3, Search(problem).size - 10)]

    scores = [
        s.price.score
        for s in islice(iterate(load("paper32"), "lns", ruin=take_three, steps=30), 20)
    ]
    assert min(scores) < scores[0]


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ruin": lambda search, routes: [99]}, "ruin must return a list of customers"),
        ({"ruin": lambda search, routes: None}, "ruin returned None"),
        ({"repair": lambda search, routes, removed: routes}, "the result of repair must hold"),
        ({"repair": lambda search, routes, removed: [1]}, "repair must return the routes"),
        ({"blink": 2}, "blink"),
        ({"steps": 0}, "steps"),
    ],
)
def test_a_faulty_operator_or_option_is_named(paper32, options, message):
    with pytest.raises(InputError, match=message):
        solve(paper32, "lns", iterations=1, **options)


def test_a_whole_tour_is_priced_from_memory_the_second_time(paper32):
    search = Search(paper32)
    tour = search.rng.permutation(search.size)
    cost = search.price(tour).cost
    search.net.memo["cost"][search.net.memo["cost"] == cost] = -1
    assert search.price(tour).cost == -1


def test_an_idle_vehicle_does_not_drive_to_the_hub_and_back():
    """If it did, each undone step would leave its route looking shorter than it is."""
    customers = [Customer("a", 10, 30), Customer("b", -10, 30)]
    fleet = [
        VehicleType("van", "D", capacity=1),
        VehicleType("lorry", "D", capacity=1, fixed_cost=9),
    ]
    search = Search(Problem(customers, [Depot("D", 0, 0)], fleet, hub=Hub(0, 30)))
    chains = empty_chains(search.net)
    put_after(search.net, chains, search.n, 0)
    undo(search.net, chains)
    put_after(search.net, chains, search.n, 0)
    assert chains.routes[search.n]["distance"] == pytest.approx(30 + 10 + 1000**0.5)

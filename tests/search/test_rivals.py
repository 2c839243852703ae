"""The paper's three rivals: each of their own ideas, and whole runs on every kind of problem."""

import csv
from dataclasses import replace
from itertools import combinations, islice, permutations
from pathlib import Path

import numpy as np
import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Problem,
    VehicleType,
    load,
    solve,
)  # fmt: skip
from mdhvrp_lite.search import Price, Search, iterate
from mdhvrp_lite.search.kernels.candidates import NO_LISTS
from mdhvrp_lite.search.rivals.ga_savings import best_cost_route_crossover, tournament
from mdhvrp_lite.search.rivals.hga2 import (
    Hga2Options,
    heuristic_mutation,
    hga2,
    nearest_neighbour,
    order_crossover,
)
from mdhvrp_lite.search.rivals.iterated_swap import iterated_swap
from mdhvrp_lite.search.rivals.piaco import Colony, PiacoOptions, ant_weights, migrate
from mdhvrp_lite.search.rivals.population import best_distinct
from mdhvrp_lite.search.rivals.route_mutation import mutated
from mdhvrp_lite.search.rivals.savings import clarke_wright, merge_routes, savings_of
from mdhvrp_lite.search.running.budget import Budget

AWKWARD = Path(__file__).parents[1] / "awkward"
CASES = [
    case
    for case in csv.DictReader((AWKWARD / "expected.csv").read_text("utf-8").splitlines())
    if case["status"] != "2"
]
each_rival = pytest.mark.parametrize("method", ["ga-savings", "hga2", "piaco"])


def on_a_line(*xs, capacity=9, count=1):
    customers = tuple(Customer(str(i), x, 0, demand=1) for i, x in enumerate(xs))
    van = VehicleType("van", "D", capacity=capacity, count=count)
    return Problem(customers, (Depot("D", 0, 0),), (van,))


def one_way_roads(seed, count):
    """Five customers and two depots, with lengths that differ by direction, and roads missing."""
    rng = np.random.default_rng(seed)
    lengths = np.where(rng.random((7, 7)) < 0.2, np.inf, rng.integers(1, 30, (7, 7)))
    np.fill_diagonal(lengths, 0)
    customers = tuple(Customer(id, 0, 0, demand=1) for id in "abcde")
    vans = tuple(VehicleType("van", id, capacity=3, count=count, fixed_cost=5) for id in "XY")
    depots = Depot("X", 0, 0), Depot("Y", 0, 0)
    return Problem(customers, depots, vans, distances=DistanceTable(tuple("abcdeXY"), lengths))


def cheapest(problem):
    """By brute force: every order, cut into routes in every way."""
    ids, unlimited = [c.id for c in problem.customers], problem.vehicles[0].count is None

    def rest(order, depots):
        costs = [np.inf] if order else [0]
        for depot in depots:
            for size in range(1, min(3, len(order)) + 1):
                stops = [depot, *order[:size], depot]
                length = sum(map(problem.distances.between, stops, stops[1:]))
                left = depots if unlimited else depots.replace(depot, "")
                costs.append(5 + length + rest(order[size:], left))
        return min(costs)

    return min(rest(order, "XY") for order in permutations(ids))


@each_rival
@pytest.mark.filterwarnings("ignore::mdhvrp_lite.InputWarning")
@pytest.mark.parametrize("case", CASES, ids=lambda case: case["case"])
def test_awkward_problems(method, case):
    result = solve(load(AWKWARD / case["case"]), method, iterations=5)
    assert result.feasible == (case["status"] == "0")
    assert not case["cost"] or result.cost == pytest.approx(float(case["cost"]), abs=1e-3)


@each_rival
@pytest.mark.parametrize("count", [1, None], ids=["two vans", "unlimited"])
@pytest.mark.slow
def test_the_optimum_on_one_way_and_missing_roads(method, count):
    for seed in range(4):
        problem = one_way_roads(seed, count)
        result = solve(problem, method, iterations=15)
        assert result.feasible and result.cost == cheapest(problem)


@each_rival
def test_a_problem_in_which_everything_is_free(method):
    assert solve(on_a_line(0, 0, 0), method, iterations=3).cost == 0


@each_rival
def test_a_rule_of_the_users_own(method):
    rules = {"alone": lambda trip: len(trip.customers) - 1}
    problem = replace(on_a_line(1, 2, 3, count=None), extra_rules=rules)
    options = {"workers": 2} if method == "piaco" else {}
    assert solve(problem, method, iterations=3, **options).cost == 12


@each_rival
def test_states_are_truly_priced_and_repeatable_across_restarts(method, paper32):
    search = Search(paper32)
    runs = [islice(iterate(paper32, method, seed=3, restart_after=1), 33) for _ in range(2)]
    for state, again in zip(*runs, strict=True):
        assert np.array_equal(state.tours, again.tours)
        assert np.allclose(state.prices, search.prices(state.tours))


@pytest.mark.parametrize(
    ("method", "iterations"), [("ga-savings", 150), ("hga2", 10), ("piaco", 60)]
)
@pytest.mark.slow
def test_no_rival_is_a_straw_man(method, iterations, paper32):
    """A loose guard. benchmarks/comparison.py holds them to the paper's own figures."""
    results = [solve(paper32, method, seed=seed, iterations=iterations) for seed in range(2)]
    assert all(r.feasible for r in results) and min(r.cost for r in results) < 780


@pytest.mark.parametrize(
    ("method", "option"),
    [
        ("ga-savings", "elite_share"),
        ("hga2", "swap_tries"),
        ("piaco", "colonies"),
        ("piaco", "workers"),
    ],
)
def test_a_bad_option_is_named(method, option, paper32):
    with pytest.raises(InputError, match=option):
        solve(paper32, method, **{option: -1})


def test_a_spent_budget_cuts_the_opening_short(paper32):
    search = Search(paper32)
    search.budget = Budget(seconds=1e-9)
    first, second = islice(hga2(search, Hga2Options()), 2)
    assert (first.stage, second.stage, len(second.tours)) == ("savings", "ga", 25)


def test_savings_follow_the_direction_of_travel():
    lengths, customers = np.array([[0, 9, 4], [1, 0, 5], [2, 3, 0.0]]), np.arange(2)
    savings = savings_of(lengths, 2, customers, customers)
    assert (savings[0, 1], savings[1, 0]) == (4 + 3 - 9, 5 + 2 - 1)
    assert merge_routes(customers, savings, lambda route: True) == [[1, 0]]


def test_savings_join_the_far_customers_first():
    search = Search(on_a_line(1, 8, 9, capacity=2, count=2))
    routes = search.routes(clarke_wright(search, ["D"] * 3, 0.0))
    assert sorted(map(sorted, routes.values())) == [[0], [1, 2]]


def test_nearest_neighbour():
    search = Search(on_a_line(3, 1, 4, 2))
    assert nearest_neighbour(search, np.array([4, 0, 1, 2, 3])).tolist() == [4, 1, 3, 0, 2]


def test_survivors_are_the_best_feasible_and_then_different_scores():
    prices = [Price(5, 1), Price(9, 0), Price(5, 1), Price(7, 0), Price(7, 0)]
    assert best_distinct(prices, 4) == [3, 0, 1, 2]


def test_a_tournament_of_two_takes_the_better_three_times_in_four():
    winners = tournament(np.array([9.0, 1.0]), 4000, 2, np.random.default_rng(0))
    assert winners.mean() == pytest.approx(0.75, abs=0.03)


def test_route_crossover_moves_a_whole_route_of_the_father():
    search = Search(on_a_line(1, 2, 3, 4, 5))
    tangled = search.join({5: [4, 0, 3, 1, 2]})
    assert search.price(best_cost_route_crossover(search, tangled, tangled)).cost == 10


def test_route_crossover_puts_a_customer_where_they_cost_least(paper32):
    search = Search(replace(paper32, customers=paper32.customers[:7], priority="route"))
    alone = search.join({search.n + customer: [customer] for customer in range(search.n)})
    for _ in range(20):
        mother = np.r_[search.size - 1, search.rng.permutation(search.size - 1)]
        child = best_cost_route_crossover(search, mother, alone)
        cheapest = [
            min(
                search.price(np.insert(mother[mother != c], i, c)).score
                for i in range(1, search.size)
            )
            for c in range(search.n)
        ]
        assert np.isclose(cheapest, search.price(child).score).any()


def test_order_crossover_and_heuristic_mutation():
    rng, mother = np.random.default_rng(0), np.arange(8)
    for father in (rng.permutation(8) for _ in range(30)):
        child, his = order_crossover(mother, father, rng).tolist(), father.tolist()
        rests = {cut: [g for g in his if g not in range(*cut)] for cut in combinations(range(9), 2)}
        assert child in [[*rest[:a], *range(a, b), *rest[a:]] for (a, b), rest in rests.items()]
        mutants = np.array(heuristic_mutation(father, rng))
        assert len(np.unique(mutants, axis=0)) == 5 and (mutants != father).any(axis=0).sum() == 3


def test_the_iterated_swap_leaves_no_exchange_that_saves(paper32):
    search = Search(replace(paper32, customers=paper32.customers[:8], priority="route"))
    tours = np.array([search.rng.permutation(search.size) for _ in range(5)])
    iterated_swap(search, tours, 10_000)
    for tour, price in zip(tours, search.prices(tours), strict=True):
        for i, j in permutations(range(1, search.size), 2):
            other = tour.copy()
            other[[i, j]] = tour[[j, i]]
            assert search.price(other).score > price.score - 1e-6


def test_mutation_hands_a_route_to_the_nearer_depot_and_untangles_it():
    problem = on_a_line(11, 12, 13, 14)
    depots, vans = (
        (*problem.depots, Depot("E", 10, 0)),
        (VehicleType("van", "E", capacity=9, count=1),),
    )
    search = Search(replace(problem, depots=depots, vehicles=problem.vehicles + vans))
    assert mutated(search, search.join({4: [2, 0, 3, 1]}), 200)[1] == (8, 0)


def test_ant_weights():
    search, laid = Search(on_a_line(1, 4, -2, count=3)), np.zeros((4, 4))
    ant_weights(search.net, search.join({3: [0, 1], 5: [2]}), 2.0, laid, NO_LISTS)
    expected = np.zeros((4, 4))
    expected[[3, 0, 1], [0, 1, 3]] = 7 / 16, 5 / 16, 4 / 16  # legs of 1, 3 and 4, and 2 customers
    expected[[3, 2], [2, 3]] = 1 / 2
    assert laid == pytest.approx(expected)


def test_a_plan_moves_one_place_round_the_ring():
    colonies = [Colony(Search(on_a_line(1)), PiacoOptions(), np.ones((2, 2))) for _ in range(4)]
    for colony, cost in zip(colonies, (3, 1, 4, 2), strict=True):
        colony.welcome(np.arange(2), Price(cost, 0))
    migrate(colonies)
    assert [colony.best[1].cost for colony in colonies] == [2, 1, 1, 2]


def test_any_number_of_workers_gives_the_same_colonies(paper32):
    def run(workers):
        states = iterate(
            paper32, "piaco", seed=7, workers=workers, migrate_every=2, restart_after=3
        )
        return [(s.tours.tolist(), s.prices, s.pheromone.tobytes()) for s in islice(states, 20)]

    assert run(1) == run(2) == run(3) == run(8)

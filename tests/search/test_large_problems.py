"""On a large problem, memory stays near one table of distances, and candidate lists save work."""

import tracemalloc
from contextlib import contextmanager
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import pytest
import scipy.sparse  # noqa: F401  (so that importing it is not counted as the search's memory)
from hypothesis import given, settings

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, generate, solve, steps
from mdhvrp_lite.search import METHODS, Search, iterate
from mdhvrp_lite.search.exact.prover import Prover
from mdhvrp_lite.search.kernels import candidates, closeness
from mdhvrp_lite.search.kernels.candidates import node_to_node, on_lists
from mdhvrp_lite.search.kernels.insertion import insert_cheapest
from mdhvrp_lite.search.kernels.moves import LONG_ROUTE
from mdhvrp_lite.search.kernels.tour_price import opened
from mdhvrp_lite.search.kernels.walk import walk_all
from mdhvrp_lite.search.pheromone import total_deposits
from mdhvrp_lite.search.rivals.piaco import ant_weights
from mdhvrp_lite.search.running.budget import Budget
from mdhvrp_lite.search.running.filming import trails_on_map
from mdhvrp_lite.search.running.preparing import prepare
from mdhvrp_lite.search.running.recorder import Recorder
from search.small_problems import searches

PAPERS_METHODS = [method for method in METHODS if method not in ("lns", "exact")]


def scattered(size, capacity=10, count=None):
    places = np.random.default_rng(size).uniform(0, 100, (size, 2)).tolist()
    customers = [Customer(str(i), x, y, demand=1) for i, (x, y) in enumerate(places)]
    van = VehicleType("van", "D", capacity=capacity, count=count)
    return Problem(customers, [Depot("D", 50, 50)], [van])


@contextmanager
def tracing_memory():
    tracemalloc.start()
    try:
        yield lambda: tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.fixture
def lists_for_all(monkeypatch):
    """Every problem counts as large."""
    monkeypatch.setattr(candidates, "LARGE", 0)
    monkeypatch.setattr(candidates, "LISTED_CUSTOMERS", 10)


@pytest.mark.parametrize("method", ["iaco", "hga2", "piaco"])
def test_an_iteration_holds_at_most_one_more_matrix_than_the_distances(method, monkeypatch):
    monkeypatch.setattr(closeness, "BLOCK", 16)
    prepare(method, {})
    search = Search(scattered(2000))
    search.budget = Budget(seconds=1e-9, started=-1e9)
    memos = 4 * search.net.memo.nbytes if method == "piaco" else 0  # one for each colony
    with tracing_memory() as peak:
        states = METHODS[method].start(search, {})
        state = next(state for state in states if state.stage == METHODS[method].main_stage)
        (recorder := Recorder(search)).note(state)
        assert peak() - memos < 2 * search.distance.nbytes
    assert recorder.best[1].feasible


def test_exact_declines_a_proof_without_copying_the_distances():
    search = Search(scattered(1000))
    with tracing_memory() as peak:
        prover = Prover(search)
        assert peak() < search.distance.nbytes / 2
    assert prover.feasible and "only for up to 100 customers" in prover.obstacle


@pytest.mark.usefixtures("lists_for_all")
@pytest.mark.parametrize("method", PAPERS_METHODS)
def test_every_method_finds_a_feasible_plan_with_candidate_lists(method):
    whole = generate(25, seed=1)
    unlimited = [replace(vehicle, count=None) for vehicle in whole.vehicles]
    options = {"generations": 1} if method.startswith("iaco") else {}
    for problem in (scattered(40, 40, 1), replace(whole, vehicles=unlimited, priority="route")):
        assert solve(problem, method, iterations=1, **options).feasible


@pytest.mark.usefixtures("lists_for_all")
@pytest.mark.parametrize("q0", [0.0, 1.0])
def test_an_ant_keeps_to_its_list_and_then_takes_the_nearest(q0):
    search = Search(scattered(60, 60, 1))
    lists, exhausted = search.tables.candidate_lists, 0
    weights = search.rng.random(search.distance.shape)
    alarm = search.budget.alarm
    (tour,) = walk_all(search.net, on_lists(weights, lists), lists, q0, search.rng, 1, alarm)
    for step, (here, there) in enumerate(pairwise(tour), start=1):
        unserved = tour[step:]
        listed = np.intersect1d(lists[here], unserved)
        if len(listed) == 0:
            exhausted += 1
            assert there == unserved[search.distance[here, unserved].argmin()]
        else:
            assert there in (listed[[weights[here, listed].argmax()]] if q0 else listed)
    assert 0 < exhausted < 30


@pytest.mark.usefixtures("lists_for_all")
def test_an_ant_past_its_list_goes_home_early_only_with_vehicles_to_spare():
    west = [Customer(f"w{i}", -10 - i / 100, 0) for i in range(11)]
    east = [Customer(f"e{i}", 20 + i / 100, 0) for i in range(11)]
    used = []
    for count in (2, None):
        van = VehicleType("van", "D", capacity=1, count=count)
        plan = solve(
            Problem(west + east, [Depot("D", 0, 0)], [van]), "aco", iterations=1, q0=1
        ).plan
        used.append(len(plan.routes))
    assert used == [1, 2]


@pytest.mark.usefixtures("lists_for_all")
def test_trails_on_lists_are_those_of_the_whole_matrix():
    search = Search(generate(25, seed=1))
    net, lists, tour = (
        search.net,
        search.tables.candidate_lists,
        search.rng.permutation(search.size),
    )
    whole = total_deposits(net, tour[None], np.reciprocal, True)
    listed = total_deposits(net, tour[None], np.reciprocal, True, lists)
    ant_weights(net, tour, 1.0, whole, candidates.NO_LISTS)
    ant_weights(net, tour, 1.0, listed, lists)
    assert np.array_equal(listed, on_lists(whole, lists)) and 0 < listed.sum() < whole.sum()
    assert np.array_equal(on_lists(node_to_node(listed, lists).toarray(), lists), listed)


@pytest.mark.usefixtures("lists_for_all")
@pytest.mark.parametrize("hub", [True, False])
def test_sparse_trails_make_the_same_map(hub):
    problem = generate(25, seed=1)
    problem = problem if hub else replace(problem, hub=None)
    (state,) = islice(iterate(problem, "aco"), 1)
    sparse, dense = (
        dict(zip(map(tuple, legs.tolist()), strengths.tolist(), strict=True))
        for legs, strengths in (
            trails_on_map(problem, state.pheromone),
            trails_on_map(problem, state.pheromone.toarray()),
        )
    )
    assert sparse == dense and len(dense) > 25 * 10


@pytest.mark.usefixtures("lists_for_all")
def test_a_step_of_ones_own_still_gets_whole_matrices():
    shapes = []

    def update(pheromone, deposits, rho):
        shapes.append((pheromone.shape, deposits.shape))
        return steps.update_trails(pheromone, deposits, rho)

    solve(scattered(40), "aco", iterations=1, update=update)
    assert shapes == [((41, 41), (41, 41))]


def test_3_opt_untangles_a_long_route_with_only_near_cuts():
    corners = np.exp(2j * np.pi * np.arange(LONG_ROUTE + 21) / (LONG_ROUTE + 21))
    customers = [Customer(str(i), z.real, z.imag) for i, z in enumerate(corners[1:])]
    search = Search(
        Problem(customers, [Depot("D", 1, 0)], [VehicleType("v", "D", capacity=1, count=1)])
    )
    tour = steps.within_routes(search, search.rng.permutation(search.size))
    assert search.price(tour).cost == pytest.approx(len(corners) * abs(corners[1] - corners[0]))


@settings(max_examples=60)
@given(searches("route"))
def test_the_bounds_of_insertion_never_rule_out_the_cheapest_place(search):
    others = opened(search.net, search.rng.permutation(search.size))
    others = others[others != 0]
    scores = [search.price(np.insert(others, i, 0)).score for i in range(1, search.size)]
    inserted = insert_cheapest(search.net, others, [0])
    assert search.price(inserted).score == pytest.approx(min(scores))

"""The compiled arithmetic of a search says the same as the plain `evaluate`."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import Customer, Depot, Plan, Problem, VehicleType, evaluate
from mdhvrp_lite.model.problem import PRIORITY_SCOPES
from mdhvrp_lite.model.travel import arrival_time
from mdhvrp_lite.search import Search, iterate
from mdhvrp_lite.search.kernels.network import build_network
from mdhvrp_lite.search.kernels.timing import arrive, leave_by
from search.small_problems import searches, speed_tables

VAN = VehicleType("van", "D", capacity=1, count=1)
moments, lengths = st.floats(-50, 500), st.floats(0, 300)


def assert_agree(search, tour):
    """Compare the two on one tour, and say whether it is feasible."""
    price = search.price(tour)
    evaluation = evaluate(search.problem, search.plan(tour, thorough=False))
    assert price.feasible == evaluation.feasible, evaluation
    # A search takes a missing road for a very long one, and `evaluate` leaves it unpriced.
    if all(violation.rule != "road" for violation in evaluation.violations):
        assert price.cost == pytest.approx(evaluation.cost, abs=1e-6)
    if price.feasible:
        final = evaluate(search.problem, search.plan(tour))
        assert final.feasible
        assert final.cost <= price.cost + 1e-6
    return price.feasible


@pytest.mark.parametrize("priority", PRIORITY_SCOPES)
def test_cost_and_feasibility_agree(priority):
    verdicts = []

    @settings(max_examples=100)
    @given(searches(priority))
    def check(search):
        for _ in range(5):
            verdicts.append(assert_agree(search, search.rng.permutation(search.size)))

    check()
    assert 0.1 < np.mean(verdicts) < 0.9, "the examples should fall on both sides"


@pytest.mark.parametrize("priority", PRIORITY_SCOPES)
def test_they_agree_on_the_tight_plans_of_a_real_search(paper32, priority):
    problem = replace(paper32, priority=priority)
    search, states = Search(problem), iterate(problem, generations=0)
    tours = [next(states).tour for _ in range(70)]
    assert {assert_agree(search, tour) for tour in tours} == {True, False}


@settings(max_examples=30)
@given(searches("fleet"))
def test_a_price_depends_neither_on_memory_nor_on_where_the_cycle_starts(search):
    tours = [search.rng.permutation(search.size) for _ in range(10)]
    first = search.prices(tours)
    turned = [np.roll(tour, 2) for tour in tours[::-1]]
    for again in (search.prices(turned), Search(search.problem).prices(turned)):
        assert np.array(again[::-1]) == pytest.approx(np.array(first))


def test_tours_that_differ_only_in_their_last_customers_are_not_confused():
    vehicles = [VAN, replace(VAN, id="lorry", distance_cost=10)]
    search = Search(
        Problem([Customer("1", 1, 0), Customer("2", 2, 0)], [Depot("D", 0, 0)], vehicles)
    )
    assert [price.cost for price in search.prices([[2, 0, 3, 1], [2, 1, 3, 0]])] == [42, 24]


@settings(max_examples=40)
@given(searches("route", most_customers=5))
def test_no_departure_on_a_fine_grid_beats_the_chosen_one(search):
    problem = search.problem
    for route in search.plan(search.rng.permutation(search.size)).routes:
        chosen = cost_if_allowed(problem, route)
        # Past minute 500 every window has closed and the speed is steady.
        for departure in np.arange(0, min(problem.depart_until, 500) + 1, 2.5):
            assert chosen <= cost_if_allowed(problem, replace(route, departure=departure)) + 1e-6


def cost_if_allowed(problem, route):
    evaluation = evaluate(problem, Plan([route]))
    allowed = all(violation.rule == "visits" for violation in evaluation.violations)
    return evaluation.cost if allowed else math.inf


@given(speed_tables(), moments, st.floats(0, 100), lengths)
def test_travel_is_first_in_first_out(speeds, start, delay, length):
    problem = Problem([Customer("1", 1, 0)], [Depot("D", 0, 0)], [VAN], speeds=speeds)
    net, arrival = build_network(problem), arrival_time(start, length, speeds)
    assert start <= arrival <= arrival_time(start + delay, length, speeds) + 1e-9
    assert arrive(net, start, length) == pytest.approx(arrival, abs=1e-6)
    assert arrive(net, start, length) <= arrive(net, start + delay, length) + 1e-6
    assert leave_by(net, arrival, length) == pytest.approx(start, abs=1e-6)

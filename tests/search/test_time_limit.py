"""Each step that can take long stops when the time is up. No test here waits for a real clock."""

from dataclasses import replace
from itertools import islice
from unittest.mock import Mock

import numpy as np
import pytest

from mdhvrp_lite import load, steps
from mdhvrp_lite.search import METHODS, Search
from mdhvrp_lite.search.kernels.insertion import insert_cheapest
from mdhvrp_lite.search.kernels.tour_price import opened
from mdhvrp_lite.search.rivals.iterated_swap import iterated_swap
from mdhvrp_lite.search.rivals.route_mutation import mutated
from mdhvrp_lite.search.running import budget as budget_module
from mdhvrp_lite.search.running.budget import Budget


@pytest.fixture
def clock(monkeypatch):
    clock = Mock(**{"perf_counter.return_value": 0.0})
    monkeypatch.setattr(budget_module, "time", clock)
    return clock.perf_counter


@pytest.fixture
def timer(monkeypatch):
    monkeypatch.setattr("threading.Timer", timer := Mock())
    return timer


def ring(timer):
    _, action, arguments = timer.call_args.args
    action(*arguments)


def test_a_loop_ends_with_the_item_that_used_up_the_time(clock):
    budget, taken = Budget(seconds=5, started=0), []
    for item in budget.in_time("abcdef"):
        taken.append(item)
        clock.return_value += 2
    assert taken == [*"abc"] and [*budget.in_time("xyz")] == ["x"]


def test_one_timer_raises_the_alarm_at_the_limit_and_ends_with_its_budget(clock, timer):
    budget, clock.return_value = Budget(seconds=5, started=0), 2
    alarm = budget.alarm
    assert not budget.alarm[0] and [call.args[0] for call in timer.call_args_list] == [3]
    ring(timer)
    assert alarm[0] and timer.return_value.start.called and not timer.return_value.cancel.called
    del budget
    assert timer.return_value.cancel.called


def test_no_time_limit_means_no_timer(timer):
    assert not Budget(iterations=1, iterations_done=1).alarm[0] and not timer.called


def swapped(search, tour):
    iterated_swap(search, tours := tour[None].copy(), 100)
    return tours[0]


@pytest.mark.parametrize("name", ["paper32", "round32"])
@pytest.mark.parametrize(
    "improve", [steps.with_swaps, swapped, lambda search, tour: mutated(search, tour, 100)[0]]
)
def test_compiled_local_search_obeys_the_alarm_and_can_go_on_later(name, improve, clock, timer):
    search = Search(load(name))
    tour = opened(search.net, search.rng.permutation(search.size))
    search.budget = Budget(seconds=5, started=0)
    assert not search.budget.alarm[0]
    ring(timer)  # while the clock stands still, so that only the kernels can know
    assert np.array_equal(improve(search, tour), tour) and not search.tables.settled.any()
    search.budget = Budget()
    assert search.price(improve(search, tour)).beats(search.price(tour))


@pytest.mark.parametrize(
    ("method", "options", "usual", "hurried"),
    [
        ("aco", {}, 30, 1),
        ("aco", {"ants": 3, "choose": lambda *_: 0}, 3, 1),
        ("piaco", {"mutation_tries": 0}, 16, 1),
        ("ga-savings", {"population": 6}, 3 + 3, 3 + 1),
        ("ga", {"population": 6, "elites": 0, "decode": "split"}, 6, 1),
    ],
)
def test_an_iteration_makes_only_one_plan_when_the_time_is_up(method, options, usual, hurried):
    made = []
    for seconds in (None, 1e-9):
        search, stage = Search(load("town24")), METHODS[method].main_stage
        search.budget = Budget(seconds=seconds, started=-1e9)
        states = (state for state in METHODS[method].start(search, options) if state.stage == stage)
        made += [len(state.tours) for state in islice(states, 1)]
    assert made == [usual, hurried]


def test_insertion_prices_one_place_a_route_after_the_alarm():
    priced = set()

    def toll(trip):  # so high that no lower bound rules a place out
        priced.add(tuple(customer.id for customer in trip.customers))
        return 1e6 * len(trip.customers)

    counts = []
    for rung in (False, True):
        search = Search(replace(load("round32"), extra_costs={"toll": toll}))
        priced.clear()
        tour = search.join({search.n: range(1, 32)})
        search.checked(insert_cheapest(search.net, tour, [0], alarm=np.array([rung])))
        counts.append(sum(len(route) == 32 for route in priced))
    assert counts == [32, 1]

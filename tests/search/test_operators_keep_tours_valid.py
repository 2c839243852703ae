"""Whatever makes or changes a giant tour gives each gene exactly once, and spares its input."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import evaluate
from mdhvrp_lite.model.problem import PRIORITY_SCOPES
from mdhvrp_lite.search import METHODS, genetic, iterate, three_opt
from mdhvrp_lite.search.sweep import nearest_depots, sweep_from
from mdhvrp_lite.steps import send_ants
from search.small_problems import searches, seeds

any_search = st.sampled_from(PRIORITY_SCOPES).flatmap(lambda scope: searches(scope, 9))


def assert_valid(tour, size):
    assert sorted(np.asarray(tour).tolist()) == list(range(size))


@given(st.integers(1, 30), st.floats(0, 1), seeds)
def test_crossover_mutation_and_inversion(size, rate, seed):
    rng = np.random.default_rng(seed)
    mother, father = rng.permutation(size), rng.permutation(size)
    before = mother.tolist(), father.tolist()
    assert_valid(genetic.pmx(mother, father, rng), size)
    assert_valid(genetic.swap_mutation(mother, rate, rng), size)
    assert_valid(genetic.inversion(mother, rng), size)
    assert (mother.tolist(), father.tolist()) == before


@settings(max_examples=50)
@given(any_search, st.floats(0, 360), st.floats(0, 1))
def test_sweep_and_ants(search, angle, q0):
    assert_valid(sweep_from(search, nearest_depots(search.problem), angle), search.size)
    weights = search.rng.random(search.net.distance.shape)
    for tour in send_ants(search, weights, q0=q0, ants=3):
        assert_valid(tour, search.size)


@settings(max_examples=80)
@given(any_search)
def test_three_opt_never_makes_a_tour_worse(search):
    for improve in (three_opt.within_routes, three_opt.on_giant_tour, three_opt.with_swaps):
        tour = search.rng.permutation(search.size)
        before = tour.tolist()
        improved = improve(search, tour)
        assert_valid(improved, search.size)
        assert tour.tolist() == before
        assert not search.price(tour).beats(search.price(improved))
        if improve is three_opt.within_routes:
            assert members(search, improved) == members(search, tour)


def members(search, tour):
    return {marker: set(route) for marker, route in search.routes(tour).items()}


@settings(max_examples=30)
@given(any_search)
def test_a_tour_survives_being_a_plan(search):
    plan = search.plan(search.rng.permutation(search.size))
    back = search.plan(search.tour(plan))
    assert [(r.vehicle, r.customers) for r in back.routes] == [
        (r.vehicle, r.customers) for r in plan.routes
    ]
    rules = {violation.rule for violation in evaluate(search.problem, plan).violations}
    assert not rules & {"visits", "count", "depot", "departure"}


@pytest.mark.parametrize("method", [method for method in METHODS if method != "exact"])
@settings(max_examples=8)
@given(any_search)
def test_every_method_yields_valid_tours_at_their_true_price(method, search):
    options = {"population": 2, "generations": 1} if method.startswith("iaco") else {}
    states, left = iterate(search.problem, method, **options), 2
    while left:
        state = next(states)
        left -= state.stage == METHODS[method].main_stage
        for tour in (state.tour, *state.tours):
            assert_valid(tour, search.size)
        assert state.price == pytest.approx(search.price(state.tour))

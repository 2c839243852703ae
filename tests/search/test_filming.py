"""The footage of the kit's colony is what really happened, and costs the search nothing."""

import pickle
from itertools import islice

import numpy as np
import pytest

from mdhvrp_lite import generate, load, solve, steps
from mdhvrp_lite.footage import Decision, is_filmed
from mdhvrp_lite.search import iterate


def choices(decisions):
    return [each for each in decisions if isinstance(each, Decision)]


def stops_chosen(decisions, n):
    goals = [each.candidates[each.chosen] for each in choices(decisions)]
    return [goal for goal in goals if goal < n]


@pytest.mark.parametrize("name", ["paper32", "round32", "town24"])
@pytest.mark.parametrize("q0", [0, 0.5])
def test_the_replayed_ant_walks_as_the_compiled_one_did(name, q0):
    problem = load(name)
    n = len(problem.customers)
    result = solve(problem, "aco", seed=3, iterations=8, q0=q0, alpha=1)
    states = islice(iterate(problem, "aco", seed=3, q0=q0, alpha=1), 8)
    for frame, state in zip(result.frames, states, strict=True):
        chosen = stops_chosen(frame._footage.decisions(), n)
        assert len(chosen) > n / 2
        # Whoever finds no vehicle is squeezed in afterwards, with no decision.
        assert chosen == [gene for gene in state.tours[0] if gene in chosen]
        for tour, routes in zip(state.tours, frame._footage.walks(), strict=True):
            assert [p for route in routes for p in route if p < n] == tour[tour < n].tolist()
            assert all(route[0] == route[-1] >= n for route in routes)


def test_the_chances_are_eq_11_and_the_choice_is_eq_12():
    frames = solve(load("paper32"), "aco", iterations=3, alpha=1.5, beta=3, q0=0.4).frames
    decisions = [each for frame in frames for each in choices(frame._footage.decisions())]
    for each in decisions:
        weights = each.pheromone**1.5 * each.visibility**3
        assert each.chances == pytest.approx(weights / weights.sum())
    upsets = [each.q for each in decisions if each.chosen != each.chances.argmax()]
    assert len(upsets) > 10 and min(upsets) >= 0.4


def test_a_users_own_rule_is_replayed_without_being_asked_again():
    asked = []

    def last(weights, q0, rng):
        asked.append(len(weights))
        return len(weights) - 1

    frame = solve(load("round32"), "aco", iterations=1, ants=2, choose=last).frames[0]
    count = len(asked)
    assert stops_chosen(frame._footage.decisions(), 32) == list(range(31, -1, -1))
    assert len(asked) == count and frame._footage.rule.q0 is None


def test_trails_are_kept_as_they_were_though_a_step_changes_them_in_place():
    def update(pheromone, deposits, rho):
        pheromone[:] = steps.update_trails(pheromone, deposits, rho)
        return pheromone

    def smooth(pheromone, delta):
        pheromone[:] = steps.smooth_trails(pheromone, delta)
        return pheromone

    settings = {"iterations": 20, "smooth": steps.smooth_trails}
    usual = solve(load("town24"), "aco", **settings).frames
    own = solve(load("town24"), "aco", **settings | {"update": update, "smooth": smooth}).frames
    assert any(frame.smoothed for frame in own)
    for earlier, ours, theirs in zip(usual, usual[1:], own[1:], strict=False):
        assert np.array_equal(theirs._footage.before.strengths, earlier.strengths)
        assert (theirs._footage.unsmoothed is not None) == ours.smoothed
        if ours.smoothed:
            assert theirs._footage.unsmoothed.strengths.min() < 0.5 <= ours.strengths.min()


def test_a_result_can_be_pickled_with_its_footage():
    result = solve(load("town24"), "aco", iterations=2)
    ours, theirs = (run.frames[1]._footage for run in (result, pickle.loads(pickle.dumps(result))))
    assert stops_chosen(ours.decisions(), 24) == stops_chosen(theirs.decisions(), 24)


def test_a_larger_problem_keeps_the_matrices_of_few_iterations():
    frames = solve(generate(150), "aco", iterations=20, ants=1).frames
    kept = [frame.iteration for frame in frames if frame._footage.decisions]
    assert kept[:3] == [1, 2, 3] and kept[-2:] == [9, 17]


def test_a_long_run_is_filmed_ever_more_sparsely():
    filmed = [iteration for iteration in range(1, 8193) if is_filmed(iteration)]
    assert filmed[:66] == [*range(1, 66), 69] and len(filmed) == 64 + 7 * 16

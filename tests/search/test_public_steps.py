"""What `mdhvrp_lite.steps` and `Search` offer to a loop of the user's own."""

from itertools import islice

import numpy as np
import pytest

from mdhvrp_lite import InputError, generate, steps
from mdhvrp_lite.search import Search, iterate

PROBLEM = generate(12, seed=1)


@pytest.fixture
def search():
    return Search(PROBLEM)


def test_greedy_ants_follow_the_weights_and_gamblers_differ(search):
    weights = steps.inverse_distance(search)
    greedy = steps.send_ants(search, weights, q0=1, ants=3)
    assert (greedy == greedy[0]).all()
    marker, first = greedy[0, :2]
    assert first == weights[search.node_of[marker], : search.n].argmax()
    gamblers = steps.send_ants(search, weights.tolist(), q0=0, ants=3)
    assert len({tuple(tour) for tour in search.all_checked(gamblers)}) == 3


@pytest.mark.parametrize("spoil", [lambda w: w[1:], lambda w: -w, lambda w: w * np.nan])
def test_weights_that_compiled_ants_cannot_trust_are_refused(search, spoil):
    with pytest.raises(InputError, match=r"weights must be \d+ by \d+ finite numbers"):
        steps.send_ants(search, spoil(steps.inverse_distance(search)), q0=0.5, ants=1)


def test_a_colony_starts_on_the_trail_of_its_tour(search):
    tour = next(iterate(PROBLEM, "sweep")).tour
    state = next(steps.colony_from(search, tour, seed_strength=7, update=None, smooth=None))
    route = max(search.routes(tour).values(), key=len)
    assert state.pheromone[route[0], route[1]] == pytest.approx(7 * state.pheromone.min())


def test_a_colony_names_a_wrong_option_or_tour(search):
    with pytest.raises(InputError, match="Did you mean alpha"):
        steps.colony_from(search, range(search.size), alfa=1)
    with pytest.raises(InputError, match="each gene"):
        steps.colony_from(search, [0, 1])


@pytest.mark.parametrize(("seconds", "polished"), [(None, 3), (1e-9, 1)])
def test_no_further_ant_is_polished_once_the_time_is_up(search, seconds, polished):
    calls = []
    search.budget.seconds = seconds
    options = {"improve": lambda _, tour: calls.append(tour) or tour, "q0": 0}
    list(islice(steps.colony_from(search, range(search.size), **options), 1))
    assert len(calls) == polished


@pytest.mark.parametrize("name", ["distance", "node_of"])
def test_the_arrays_that_compiled_code_reads_cannot_be_spoilt(search, name):
    with pytest.raises(ValueError, match="read-only"):
        getattr(search, name)[0] = 99

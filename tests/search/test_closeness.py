"""Each node's nearest customers, found without a matrix of all legs."""

import numpy as np
import pytest

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, generate
from mdhvrp_lite.search import Search
from mdhvrp_lite.search.kernels import closeness

GRID = Problem(
    [Customer(str(i), i % 5, i // 5 % 4) for i in range(23)],
    [Depot("D", 2, 2)],
    [VehicleType("van", "D", capacity=1)],
)


@pytest.mark.parametrize("problem", [GRID, generate(20, seed=1)], ids=["ties", "windows"])
@pytest.mark.parametrize("count", [1, 6, 99])
def test_the_nearest_are_those_of_a_full_stable_sort(problem, count, monkeypatch):
    monkeypatch.setattr(closeness, "BLOCK", 7)
    net = Search(problem).net
    lengths = closeness.remoteness(net)[:, : net.n]
    np.fill_diagonal(lengths, np.inf)
    expected = np.argsort(lengths, axis=1, kind="stable")[:, :count]
    assert np.array_equal(closeness.nearest_customers(net, count), expected)


def test_a_leg_looks_longer_if_it_forces_waiting_or_lateness():
    early, late = Customer("early", 0, 0, latest=10), Customer("late", 5, 0, earliest=40)
    net = Search(Problem([early, late], GRID.depots, GRID.vehicles)).net
    waiting, lateness = 40 - (10 + 5), 40 + 5 - 10
    assert closeness.remoteness(net)[[0, 1], [1, 0]] == pytest.approx(
        [5 + waiting / 5, 5 + 3 * lateness]
    )
    assert np.argwhere(closeness.clash(net)).tolist() == [[1, 0]]

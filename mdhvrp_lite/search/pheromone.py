"""How trails are laid and how they fade (section 2.3.2).

`pheromone[i, j]` belongs to the leg from node i to node j. It is laid one way only, on purpose:
with time windows and priorities, a route run backwards is another route.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from .kernels.candidates import NO_LISTS, UNLISTED
from .kernels.network import Floats, Genes, Network
from .kernels.walk import legs_driven


def update_trails(pheromone: Floats, deposits: Floats, rho: float) -> Floats:
    """Mix the old trails with the new deposits, by Eq. 13.

    Parameters
    ----------
    pheromone
        The trails so far.
    deposits
        What the ants laid on each leg (Eq. 14).
    rho
        The share of the old trail that is *kept*.

    Examples
    --------
    >>> update_trails(np.array([10.0, 10.0]), np.array([30.0, 0.0]), rho=0.75)
    array([15. ,  7.5])
    """
    return rho * pheromone + (1 - rho) * deposits


def total_deposits(
    net: Network,
    tours: Genes,
    amounts: Callable[[Floats], Floats],
    by_route: bool,
    lists: Genes = NO_LISTS,
) -> Floats:
    """Eq. 14: on each leg, the sum of what the `tours` lay there.

    `net` is the problem as arrays. `amounts` is Eq. 15: it is given the length of each leg's route
    if `by_route`, and otherwise of the leg itself. `lists` is empty unless the problem is so large
    that only the legs to near neighbours carry trails; any other leg is then UNLISTED.

    >>> from mdhvrp_lite import Customer, Depot, Problem, VehicleType
    >>> from mdhvrp_lite.search import Search
    >>> van = VehicleType("van", "D", capacity=1)
    >>> net = Search(Problem([Customer("a", 3, 4)], [Depot("D", 0, 0)], [van])).net
    >>> two_ants = np.array([[1, 0], [1, 0]])  # each drives 10: from home, node 1, to 0 and back
    >>> total_deposits(net, two_ants, lambda lengths: 100 / lengths, by_route=True)
    array([[ 0., 20.],
           [20.,  0.]])
    """
    starts, ends, lengths = legs_driven(net, tours, by_route, lists)
    laid = amounts(np.maximum(lengths, net.terms["length_floor"]))
    totals = np.zeros(lists.shape if len(lists) else net.distance.shape)
    np.add.at(totals, (starts, ends), np.where(ends == UNLISTED, 0.0, laid))
    return totals


def deposit_on(lengths: Floats, Q: float) -> Floats:
    """Give what a route lays on each of its legs, by Eq. 15: a short route lays more.

    Parameters
    ----------
    lengths
        The length of each route.
    Q
        What a route of length 1 would lay.

    Examples
    --------
    >>> deposit_on(np.array([20.0, 50.0]), Q=100)
    array([5., 2.])
    """
    return Q / lengths


def decay_rho(rho: float, rho_min: float) -> float:
    """Lower rho by a twentieth, by Eq. 16, so that the colony forgets ever faster.

    Parameters
    ----------
    rho
        The share of pheromone that was kept in the last iteration.
    rho_min
        Its floor.

    Examples
    --------
    >>> decay_rho(1.0, rho_min=0.6), decay_rho(0.62, rho_min=0.6)
    (0.95, 0.6)
    """
    return max(0.95 * rho, rho_min)


def seed_trails(pheromone: Floats, on_tour: ArrayLike, strength: float) -> Floats:
    """Strengthen the legs of the GA's best plan, as step 4 of section 2.5 asks.

    Parameters
    ----------
    pheromone
        The first trails, all alike.
    on_tour
        For each leg, whether that plan drives it.
    strength
        How many times stronger those legs begin.

    Examples
    --------
    >>> seed_trails(np.ones(3), np.array([False, True, False]), strength=10)
    array([ 1., 10.,  1.])
    """
    return np.where(on_tour, strength * pheromone, pheromone)

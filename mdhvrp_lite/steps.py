"""The steps of the methods, to call by themselves or to hand to `solve` as options.

Each comes from the file in `search/` that its import names.
"""

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from .model.errors import require_number
from .search import Search, State
from .search.ants import attraction, choose_next, inverse_distance, inverse_remoteness
from .search.colony import ColonyOptions, ant_colony
from .search.genetic import (
    adaptive_rate,
    inversion,
    pmx,
    pmx_between,
    roulette,
    swap_mutation,
    two_cuts,
)
from .search.kernels.candidates import NO_LISTS
from .search.kernels.network import Genes
from .search.kernels.walk import walk_all
from .search.pheromone import decay_rho, deposit_on, seed_trails, update_trails
from .search.rivals.savings import merge_routes
from .search.running.budget import Budget
from .search.running.options import grouped
from .search.running.trails import checked_matrix
from .search.smoothing import branching_factor, smooth_trails
from .search.split import split
from .search.sweep import nearest_depots, sweep_from
from .search.three_opt import on_giant_tour, with_swaps, within_routes

__all__ = [
    "adaptive_rate", "attraction", "branching_factor", "choose_next", "colony_from", "decay_rho",
    "deposit_on", "inverse_distance", "inverse_remoteness", "inversion", "merge_routes",
    "nearest_depots", "on_giant_tour", "pmx", "pmx_between", "roulette", "seed_trails",
    "send_ants", "smooth_trails", "split", "swap_mutation", "sweep_from", "two_cuts",
    "update_trails", "with_swaps", "within_routes",
]  # fmt: skip


def send_ants(search: Search, weights: ArrayLike, *, q0: float, ants: int) -> Genes:
    """Let ants walk by Eq. 11 and 12, and give a giant tour for each.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    weights
        How much each leg attracts, from node to node, as from `attraction`.
    q0
        The chance that an ant takes its most attractive candidate.
    ants
        How many.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> search = Search(load("paper32"))
    >>> len(send_ants(search, inverse_distance(search), q0=0.88, ants=3))
    3
    """
    require_number("q0", q0, 0, 1)
    require_number("ants", ants, 1, 10_000, whole=True)
    pulls = checked_matrix(weights, search.distance.shape, "weights must be")
    return walk_all(search.net, pulls, NO_LISTS, float(q0), search.rng, int(ants), Budget().alarm)


def colony_from(search: Search, tour: ArrayLike, **options: Any) -> Iterator[State]:
    """Yield one `State` after another of IACO from step 4 of section 2.5 on. It never ends.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    tour
        The giant tour that seeds the pheromone, in place of the GA's best.
    **options
        The colony's options, as for `solve`.
    """
    (colony,) = grouped((ColonyOptions,), options)
    return ant_colony(search, colony, search.checked(tour))

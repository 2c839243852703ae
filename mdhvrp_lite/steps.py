"""The steps of the methods, to call by themselves or to hand to `solve` as options.

Each comes from the file in `search/` that its import names. docs/reference.md lists them.
"""

from collections.abc import Iterator
from typing import Any

from numpy.typing import ArrayLike

from .model.errors import require_number
from .search import Search, State
from .search.ants import attraction, choose_next, walk_all
from .search.budget import Budget
from .search.colony import ColonyOptions, checked_matrix, forage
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
from .search.options import grouped
from .search.pheromone import decay_rho, deposit_on, seed_trails, update_trails
from .search.rivals.savings import merge_routes
from .search.smoothing import branching_factor, smooth_trails
from .search.split import split
from .search.sweep import nearest_depots, sweep_from
from .search.three_opt import on_giant_tour, with_swaps, within_routes
from .search.visibility import inverse_distance, inverse_remoteness

__all__ = [
    "adaptive_rate", "attraction", "branching_factor", "choose_next", "colony_from", "decay_rho",
    "deposit_on", "inverse_distance", "inverse_remoteness", "inversion", "merge_routes",
    "nearest_depots", "on_giant_tour", "pmx", "pmx_between", "roulette", "seed_trails",
    "send_ants", "smooth_trails", "split", "swap_mutation", "sweep_from", "two_cuts",
    "update_trails", "with_swaps", "within_routes",
]  # fmt: skip


def send_ants(search: Search, weights: ArrayLike, *, q0: float, ants: int) -> Genes:
    """A giant tour for each ant. `weights` says how much each leg attracts, from node to node."""
    require_number("q0", q0, 0, 1)
    require_number("ants", ants, 1, 10_000, whole=True)
    pulls = checked_matrix(weights, search.distance.shape, "weights must be")
    return walk_all(search.net, pulls, NO_LISTS, float(q0), search.rng, int(ants), Budget().alarm)


def colony_from(search: Search, tour: ArrayLike, **options: Any) -> Iterator[State]:
    """IACO from step 4 on, with `tour` in place of the GA's best plan. It never ends."""
    (colony,) = grouped((ColonyOptions,), options)
    return forage(search, colony, search.checked(tour))

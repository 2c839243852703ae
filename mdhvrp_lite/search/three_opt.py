"""3-opt (section 2.4.2): cut three edges, join the pieces another way, and keep what is cheaper.

The paper does not say which path is cut, so there are two readings. `within_routes` makes all
three cuts in one route. `on_giant_tour` may put them anywhere, and so moves customers to
another vehicle or depot. It leaves out the joins that run a marker backwards, since those
would hand every route in between to a different vehicle. `with_swaps`, the colony's default,
is ours: it also lets two routes trade customers.

"Cheaper" means Eq. 1 plus penalties, not the paper's "shorter": time costs money here too.
The joins are in `kernels/moves.py`, and the loop that tries them in `kernels/descent.py`.
"""

import numpy as np
from numpy.typing import ArrayLike

from .context import Search
from .kernels.descent import ACROSS_ROUTES, WITH_SWAPS, WITHIN_ROUTES, descend, terms_of
from .kernels.network import Genes
from .kernels.splice import working_tour
from .kernels.tour_price import best_cutoffs, opened

# The first descent may break rules cheaply. Stricter ones follow if a rule is still broken.
PENALTY_WEIGHTS = (1.0, 4.0, 300.0)
# The first descent mostly ignores the cut-off times of lesson 03, which is quicker and frees the
# plan from its old ones. But if it always did, plans that are good only under `fleet` priority
# would slip away.
CHANCE_TO_KEEP_CUTOFFS = 0.25


def within_routes(search: Search, tour: ArrayLike) -> Genes:
    """Apply 3-opt (section 2.4.2) inside each route: every customer keeps their vehicle.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    tour
        The giant tour to improve. The result is never worse.
    """
    return _improve(search, tour, WITHIN_ROUTES)


def on_giant_tour(search: Search, tour: ArrayLike) -> Genes:
    """Apply 3-opt (section 2.4.2) to the whole tour, so that customers may change vehicle.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    tour
        The giant tour to improve. The result is never worse.
    """
    return _improve(search, tour, ACROSS_ROUTES)


def with_swaps(search: Search, tour: ArrayLike) -> Genes:
    """Do as `on_giant_tour`, and let two routes trade customers or tails too (CROSS-exchange).

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    tour
        The giant tour to improve. The result is never worse.
    """
    return _improve(search, tour, WITH_SWAPS)


def _improve(search: Search, start: ArrayLike, reach: int) -> Genes:
    """Descend from `start`. The result is never worse than it.

    The tables only save time: they say which joins are hopeless (`clash`), which are worth a try
    (`neighbours`, `near`), and which pairs of routes gave nothing before (`settled`).
    """
    net, tables = search.net, search.tables
    best = tour = opened(net, search.checked(start))
    best_price, cutoffs = search.price(tour), np.empty(0)
    if net.terms["cutoff_count"] and search.rng.random() < CHANCE_TO_KEEP_CUTOFFS:
        cutoffs = best_cutoffs(net, tour, False)
    for penalty_weight in PENALTY_WEIGHTS:
        work = working_tour(tour, tables.clash, cutoffs, penalty_weight, search.budget.alarm)
        descend(net, work, tables.neighbours, tables.near, tables.settled, reach, terms_of(work))
        tour, price = work.tour, search.price(work.tour)
        if price.beats(best_price):
            best, best_price = tour, price
        if price.feasible or search.budget.time_is_up:
            break
        cutoffs = best_cutoffs(net, tour, False)
    return best

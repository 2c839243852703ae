"""Split (Beasley 1983; Prins 2004): from an order of the customers alone to the best plan in it.

The paper does not say how a permutation becomes routes. By default ours holds a marker for each
vehicle, and a search must find good places for those too. With `decode="split"` it permutes only
the customers, and a shortest path chooses the cuts and the vehicles. That path is in
`kernels/split.py`. It prices each route by itself, so it cannot see `fleet` priority.
"""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..model.errors import require_choice
from .context import Search
from .kernels.network import Genes
from .kernels.tour_price import opened


def split(search: Search, order: ArrayLike) -> Genes:
    """Give the best giant tour that keeps an order of the customers, by Split (Prins 2004).

    Best means with no broken route if the fleet allows that, and then with the lowest score.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    order
        Each customer's gene once, and no markers.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> search = Search(load("paper32"))
    >>> len(split(search, range(search.n))) == search.size
    True
    """
    (genes,) = search.all_checked([order], "an order of the customers", search.n)
    if search.size == search.n + 1:  # one vehicle leaves nothing to choose
        return np.concatenate([[search.n], genes])
    return search.tables.remembered_split(genes.tobytes()).copy()


def orders_of(search: Search, tours: Genes) -> Genes:
    """The customers of each giant tour, route after route."""
    genes = np.array([opened(search.net, tour) for tour in tours])
    return genes[genes < search.n].reshape(len(tours), search.n)


def split_again(search: Search, tours: Genes) -> Genes:
    """Each giant tour with its own cuts and vehicles replaced by Split's, until time is up."""
    orders = search.budget.in_time(orders_of(search, tours))  # those not reached are dropped
    return np.array([split(search, order) for order in orders])


@dataclass(frozen=True, kw_only=True)
class DecodeOptions:
    """What the sweep, the GA and the colony have in common."""

    decode: Literal["markers", "split"] = "markers"

    def __post_init__(self) -> None:
        require_choice("decode", self.decode, ("markers", "split"))

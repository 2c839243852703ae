"""Scouts: local search from random plans, for problems too small to keep a colony exploring.

An ant makes few choices on a small problem, so the same few walks come up again and again. And
3-opt leads them all to the same plan, since its first descent takes rules and cut-offs lightly.
A scout starts anywhere, takes the rules strictly, and gives each plan its own cut-offs.
"""

from dataclasses import replace

from ..context import Routes, Search
from ..kernels.network import Genes
from ..kernels.scout import descend_strictly
from .state import State

# With more customers a scout takes much longer, and seldom beats the ants.
MOST_CUSTOMERS = 10


def scouted(search: Search, state: State) -> State:
    """On a small problem, send one scout, and keep the better of its plan and the state's."""
    if search.n > MOST_CUSTOMERS or not search.net.terms["always_thorough"]:
        return state
    tour = descend_strictly(search.net, _random_tour(search))
    price = search.price(tour)
    return replace(state, tour=tour, price=price) if price.beats(state.price) else state


def _random_tour(search: Search) -> Genes:
    """A shuffle of all genes would seldom leave most of a large fleet at home."""
    rng = search.rng
    markers = rng.integers(search.n, search.size, 1 + rng.integers(search.n))
    routes: Routes = {}
    for customer, marker in zip(
        rng.permutation(search.n), rng.choice(markers, search.n), strict=True
    ):
        routes.setdefault(marker, []).append(customer)
    return search.join(routes)

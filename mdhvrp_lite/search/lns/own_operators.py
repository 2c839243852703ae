"""Let a ruin or a repair in plain Python stand in for the compiled ones.

Both see the plan as `Search.routes` gives it: a list of customers for each marker. Here spare
vehicles are included, with empty lists. A ruin says whom to remove; a repair returns the routes
with everyone back in.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence

import numpy as np

from ...model import InputError
from ..context import Routes, Search, routes_behind_markers
from ..kernels.network import Genes
from .chain import Chains, write_tour
from .prices import read_tour

Ruin = Callable[[Search, Routes], Iterable[int]]
Repair = Callable[[Search, Routes, list[int]], Mapping[int, Sequence[int]]]


def as_ruin(search: Search, ruin: Ruin) -> Callable[[Chains], Genes]:
    def step(chains: Chains) -> Genes:
        routes = _routes(search, chains)
        chosen = ruin(search, {marker: route.copy() for marker, route in routes.items()})
        listed = list(chosen) if isinstance(chosen, Iterable) else [chosen]
        if not all(isinstance(gene, int | np.integer) and 0 <= gene < search.n for gene in listed):
            raise InputError(f"ruin must return a list of customers, from 0 to {search.n - 1}")
        removed = dict.fromkeys(listed)
        rest = {m: [gene for gene in route if gene not in removed] for m, route in routes.items()}
        read_tour(search.net, chains, search.join(rest))
        return np.array(list(removed), dtype=np.int64)

    return step


def as_repair(search: Search, repair: Repair) -> Callable[[Chains, Genes], None]:
    def step(chains: Chains, removed: Genes) -> None:
        routes = repair(search, _routes(search, chains), removed.tolist())
        if not isinstance(routes, Mapping):
            raise InputError(f"repair must return the routes, not {type(routes).__name__}")
        read_tour(search.net, chains, search.checked(search.join(routes), "the result of repair"))

    return step


def _routes(search: Search, chains: Chains) -> Routes:
    tour = np.empty(search.size, np.int64)
    length = write_tour(search.net, chains, tour)
    return routes_behind_markers(tour[:length], search.n)

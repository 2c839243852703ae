"""The options of `lns`, and its loop: a first plan, and then ever colder iterations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...model.errors import require_number
from ..context import Search
from ..kernels.network import Floats, Genes
from ..kernels.tour_price import best_cutoffs
from ..state import State
from .annealing import anneal
from .chain import Chains, empty_chains, read_tour, refresh_all, write_tour
from .own_operators import Repair, Ruin, as_repair, as_ruin
from .ruin_recreate import Recipe, insert_with_blinks

# Penalties rise while fewer steps than this share are feasible, and otherwise fall.
FEASIBLE_SHARE, PENALTY_FACTOR = 0.2, 1.3
# A ruin spreads over at most this many of its centre's neighbours.
RUIN_REACH = 100
# An iteration can bring this many more vehicles of each type into use.
SPARES = 3
# For this share of a cooling there are no cut-offs, so that early ones cannot shape the plan.
FREE_SHARE = 0.4


@dataclass(frozen=True, kw_only=True)
class LnsOptions:
    """docs/lns.md gives the reason for each default."""

    steps: int = 500
    mean_removed: float = 10
    longest_string: float = 10
    blink: float = 0.01
    neighbours: int = 15
    trade_chance: float = 0.5
    open_chance: float = 0.2
    hot: float = 1.1
    cold: float = 4

    ruin: Ruin | None = None
    """None removes strings, in compiled code."""
    repair: Repair | None = None
    """None inserts greedily with blinks, in compiled code."""

    def __post_init__(self) -> None:
        for name in ("steps", "neighbours"):
            require_number(name, getattr(self, name), 1, 1_000_000, whole=True)
        for name in ("mean_removed", "longest_string"):
            require_number(name, getattr(self, name), 1, 1_000_000)
        for name in ("blink", "trade_chance", "open_chance"):
            require_number(name, getattr(self, name), 0, 1)
        for name in ("hot", "cold"):
            require_number(name, getattr(self, name), 0, 1e6)


def lns(search: Search, options: LnsOptions) -> Iterator[State]:
    """One iteration after another, each of `steps` steps at one temperature."""
    net, rng, recipe = search.net, search.rng, _recipe(search, options)
    ruin = as_ruin(search, options.ruin) if options.ruin else None
    repair = as_repair(search, options.repair) if options.repair else None
    run = anneal.py_func if ruin or repair else anneal  # type: ignore[attr-defined]

    chains = _first_plan(search, recipe)
    for progress in _cooling(search, options):
        chains = chains._replace(cutoffs=_cutoffs(search, chains, progress))
        if repair is None:
            chains = chains._replace(markers=_in_play(search, chains))
        refresh_all(net, chains)
        # A larger plan has more small choices to settle, so it must end colder.
        hot, cold = options.hot, min(options.cold / net.n, options.hot)
        temperature = chains.routes["cost"].sum() / net.n * hot ** (1 - progress) * cold**progress
        tours = np.empty((1, search.size), np.int64)
        feasible = run(
            net, chains, chains.copy(), recipe, rng,
            float(temperature), int(options.steps), tours[0], ruin, repair,
        )  # fmt: skip
        factor = PENALTY_FACTOR if feasible < FEASIBLE_SHARE else 1 / PENALTY_FACTOR
        chains = chains._replace(strictness=min(max(factor * chains.strictness, 0.01), 1000.0))
        yield State.of("lns", tours, search.prices(tours))


def _first_plan(search: Search, recipe: Recipe) -> Chains:
    """Recreate from nothing."""
    net = search.net
    chains = empty_chains(net)
    read_tour(net, chains, search.join({}))
    insert_with_blinks(net, chains, recipe, search.rng, np.arange(net.n), math.inf)
    return chains


def _cutoffs(search: Search, chains: Chains, progress: float) -> Floats:
    """The cut-offs of `fleet` priority: none while hot, and then those that suit the plan."""
    if progress < FREE_SHARE or search.net.terms["cutoff_count"] == 0:
        return np.empty(0)
    if len(chains.cutoffs):
        return chains.cutoffs
    tour = np.empty(search.size, np.int64)
    write_tour(search.net, chains, tour)
    return best_cutoffs(search.net, tour, False)


def _in_play(search: Search, chains: Chains) -> Genes:
    """The markers in use, and a few spare ones of each type: a large fleet is mostly idle."""
    markers = np.arange(search.n, search.size)
    idle = chains.routes["size"][markers] == 0
    types = search.net.node_of[markers[idle]]  # ascending, as markers are grouped by type
    surplus = np.arange(len(types)) - np.searchsorted(types, types) >= SPARES
    return np.setdiff1d(markers, markers[idle][surplus], assume_unique=True)


def _cooling(search: Search, options: LnsOptions) -> Iterator[float]:
    """From 0 (hot) to 1 (cold) as the budget runs out.

    A small problem freezes long before that, so it is cooled sooner and then heated again.
    """
    enough = max(math.ceil(0.3 * search.n**3 / options.steps), 10)
    while True:
        began = min(search.budget.share, 0.999)
        for iteration in range(enough):
            yield min(max(iteration / enough, (search.budget.share - began) / (1 - began)), 1.0)


def _recipe(search: Search, options: LnsOptions) -> Recipe:
    net, n = search.net, search.n
    apart = net.distance[:n, :n] + net.distance[:n, :n].T
    np.fill_diagonal(apart, -1)
    nearest = np.argsort(apart, axis=1, kind="stable")[:, : 1 + max(RUIN_REACH, options.neighbours)]

    # Who is put back first, repeated by weight: anyone, the heavy, the far, the near.
    stops, way_home = net.stops, net.distance[:n, n:].min(axis=1)
    orders = 4 * [np.zeros(n)] + 4 * [-stops["demand"]] + 2 * [-way_home] + [way_home]
    if np.isfinite(stops["due"]).any():  # and those whose window is short, early or late
        orders += 2 * [stops["due"] - stops["earliest"], stops["earliest"], -stops["due"]]
    return Recipe(
        nearest=np.ascontiguousarray(nearest, dtype=np.int64),
        orders=np.array(orders),
        mean_removed=float(min(options.mean_removed, max(n / 5, 4))),
        longest_string=float(options.longest_string),
        blink=float(options.blink),
        neighbours=int(options.neighbours),
        trade_chance=float(options.trade_chance),
        open_chance=float(options.open_chance),
    )

"""The options of `lns`, and its loop: a first plan, and then ever colder iterations."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ...model.errors import require_number
from ..context import Search
from ..kernels.closeness import nearest_customers
from ..kernels.network import Floats, Genes, Network
from ..kernels.tour_price import best_cutoffs
from ..running.scouts import scouted
from ..running.state import State
from .annealing import anneal
from .chain import Chains, empty_chains, write_tour
from .own_operators import Repair, Ruin, as_repair, as_ruin
from .prices import read_tour, reprice_all
from .ruin_recreate import Settings, insert_with_blinks

# Penalties grow while fewer steps than this share are feasible, and otherwise shrink.
FEASIBLE_SHARE, GROWTH, SHRINKAGE = 0.2, 1.2, 1.1
# A round is `steps` steps at one temperature. An iteration has a round for so many customers.
CUSTOMERS_PER_ROUND = 50
# By default the search ends this many times colder than it began, and then freezes.
COOLING_SPAN, FREEZING_SHARE = 20, 0.05
# A cooling that starts from a given plan skips this share, which would melt the plan.
WARM_START = 0.6
# An insertion looks at a neighbour while it would cost more than this share of the way there.
WORTH_A_LOOK = 0.6
# A ruin spreads over at most this many of its centre's neighbours.
RUIN_REACH = 100
# A round can bring this many more vehicles of each type into use.
SPARES = 2
# For this share of a cooling there are no cut-offs, so that early ones cannot shape the plan.
FREE_SHARE = 0.4


@dataclass(frozen=True, kw_only=True)
class LnsOptions:
    """docs/lns.md gives the reason for each default."""

    steps: int = 500
    mean_removed: float = 10
    longest_string: float = 10
    blink: float = 0.01
    neighbours: int = 50
    trade_chance: float = 0.2
    open_chance: float = 0.2
    hot: float = 1.5
    cold: float | None = None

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
        require_number("hot", self.hot, 0, 1e6)
        if self.cold is not None:
            require_number("cold", self.cold, 0, 1e6)


def lns(search: Search, options: LnsOptions) -> Iterator[State]:
    """One iteration after another, each with the best plan that it met."""
    net, rng, settings = search.net, search.rng, _settings(search, options)
    ruin = as_ruin(search, options.ruin) if options.ruin else None
    repair = as_repair(search, options.repair) if options.repair else None
    run = anneal.py_func if ruin or repair else anneal  # type: ignore[attr-defined]
    rounds = 1 if ruin or repair else max(net.n // CUSTOMERS_PER_ROUND, 1)

    chains, cooling = _first_plan(search, settings), _cooling(search, options)
    while True:
        tours, lowest = np.empty((1, search.size), np.int64), math.inf
        for progress in search.budget.in_time(islice(cooling, rounds)):
            chains = chains._replace(cutoffs=_cutoffs(search, chains, progress))
            if repair is None:
                chains = chains._replace(markers=_in_play(search, chains))
            mean_route = net.n / np.count_nonzero(chains.routes["size"])
            settings = settings._replace(
                longest_string=float(min(options.longest_string, mean_route))
            )
            temperature = _leg_cost(search, chains) * _heat(options, net.n, progress)
            lowest, feasible = run(
                net, chains, settings, rng,
                float(temperature), int(options.steps), tours[0], lowest, ruin, repair,
            )  # fmt: skip
            weight = chains.tally["penalty_weight"]
            weight *= GROWTH if feasible < FEASIBLE_SHARE else 1 / SHRINKAGE
            chains.tally["penalty_weight"] = min(max(weight, 0.01), 1000.0)
        if lowest == math.inf:
            write_tour(net, chains, tours[0])
        state = State.of("lns", tours, search.prices(tours))
        # Steps change routes or cut-offs, and a feasible plan may need both changed at once.
        # A user's own operators are judged by themselves.
        yield state if state.price.feasible or ruin or repair else scouted(search, state)


def _heat(options: LnsOptions, n: int, progress: float) -> float:
    """The temperature, in legs: it falls by a constant factor, and to nothing at the very end."""
    hot = options.hot
    cold = hot / COOLING_SPAN if options.cold is None else min(options.cold / n, hot)
    return hot ** (1 - progress) * cold**progress * min((1 - progress) / FREEZING_SHARE, 1)


def _leg_cost(search: Search, chains: Chains) -> float:
    """The unit of temperature: what a leg between two customers costs in this plan, on average."""
    net, routes, links = search.net, chains.routes[search.n :], chains.links[: search.n]
    fixed = net.vehicles["fixed_cost"][net.node_of[net.n :] - net.n] @ (routes["size"] > 0)
    legs, distance = links["leg"][links["next"] < net.n], routes["distance"].sum()
    running = (routes["cost"].sum() - fixed) * legs.mean() / distance if legs.any() else 0.0
    # Legs may cost nothing, as when only vehicles are paid for, and the search still needs heat.
    return float(max(running, routes["cost"].sum() / net.n / 20))


def _first_plan(search: Search, settings: Settings) -> Chains:
    """The plan to start from, or else one recreated from nothing, with rules kept if possible."""
    net, chains = search.net, empty_chains(search.net)
    chains.tally["penalty_weight"] = 100.0
    reprice_all(net, chains)
    if search.start is None:
        insert_with_blinks(net, chains, settings, search.rng, np.arange(net.n), math.inf)
    else:
        read_tour(net, chains, search.start)
    chains.tally["penalty_weight"] = 3.0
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
    return np.concatenate([markers[~idle], markers[idle][~surplus]])


def _cooling(search: Search, options: LnsOptions) -> Iterator[float]:
    """From 0 (hot) to 1 (cold) as the budget runs out.

    A small problem freezes long before that, so it is cooled sooner and then heated again.
    """
    enough = max(math.ceil(0.3 * search.n**3 / options.steps), 10)
    skipped = 0.0 if search.start is None else WARM_START
    while True:
        began = min(search.budget.share, 0.999)
        for done in range(enough):
            share = min(max(done / enough, (search.budget.share - began) / (1 - began)), 1.0)
            yield skipped + (1 - skipped) * share
        skipped = 0.0


def _settings(search: Search, options: LnsOptions) -> Settings:
    net, n = search.net, search.n
    count = min(max(RUIN_REACH, options.neighbours), n - 1)
    others = nearest_customers(net, count, _there_and_back)[:n]
    nearest = np.column_stack([np.arange(n), others])
    apart = np.take_along_axis(net.distance[:n], nearest, axis=1)

    # Who is put back first, repeated by weight: anyone, the heavy, the far, the near.
    stops, way_home = net.stops, net.distance[:n, n:].min(axis=1)
    orders = 4 * [np.zeros(n)] + 4 * [-stops["demand"]] + 2 * [-way_home] + [way_home]
    if np.isfinite(stops["due"]).any():  # and those whose window is short, early or late
        orders += 2 * [stops["due"] - stops["earliest"], stops["earliest"], -stops["due"]]
    return Settings(
        worth=apart * net.vehicles["distance_cost"].min() * WORTH_A_LOOK,
        nearest=np.ascontiguousarray(nearest, dtype=np.int64),
        orders=np.array(orders),
        mean_removed=float(min(options.mean_removed, max(n / 5, 4))),
        longest_string=float(options.longest_string),
        blink=float(options.blink),
        neighbours=int(options.neighbours),
        trade_chance=float(options.trade_chance),
        open_chance=float(options.open_chance),
    )


def _there_and_back(net: Network, nodes: Genes) -> Floats:
    return net.distance[nodes] + net.distance[:, nodes].T

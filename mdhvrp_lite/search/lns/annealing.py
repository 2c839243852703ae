"""Simulated annealing: always take a better plan, and a worse one with a chance that fades.

A plan that is worse by `rise` is taken with the chance exp(-rise / temperature). We draw the
random number first. That turns the chance into a limit, so a hopeless repair can stop early.
"""

import math
from collections.abc import Callable

import numpy as np
from numpy.random import Generator

from ..kernels.compiled import inner_kernel, kernel
from ..kernels.network import Floats, Genes, Network
from .chain import Chains, keep, undo, write_tour
from .prices import reprice_all
from .route_moves import reconnect, trade_vehicles
from .ruin_recreate import Settings, below, insert_with_blinks, remove_strings

# A step moves a cut-off of `fleet` priority by at most this many minutes. Below so many
# customers it may go further, since their arrivals are further apart.
LONGEST_NUDGE, FEW_CUSTOMERS = 30.0, 30
# So many steps open with 2-opt or 2-opt*, and so many seek out a route that breaks a rule.
RECONNECT_CHANCE, FOCUS_CHANCE = 0.15, 0.2


@kernel
def anneal(
    net: Network, chains: Chains, settings: Settings, rng: Generator,
    temperature: float, steps: int, best: Genes, lowest: float,
    ruin: Callable[[Chains], Genes] | None, repair: Callable[[Chains, Genes], None] | None,
) -> tuple[float, float]:  # fmt: skip
    """Take `steps` steps at one temperature. Given a plain `ruin` or `repair`, it runs uncompiled.

    A feasible plan that costs less than `lowest` goes into `best`. The lowest cost comes back,
    with the share of the steps that ended on a feasible plan.
    """
    removed, cutoffs, feasible = np.empty(net.n, np.int64), chains.cutoffs, 0
    earlier_cutoffs = np.empty(len(cutoffs))
    reprice_all(net, chains)
    cost, broken = 0.0, 0
    for marker in chains.markers:
        cost += chains.routes[marker]["cost"]
        broken += chains.routes[marker]["penalty"] > 0
    keep(chains)
    for _ in range(steps):
        limit = -temperature * math.log(1 - rng.random())
        centre = _centre(net, chains, rng, broken > 0 and rng.random() < FOCUS_CHANCE)
        # A nudge prices every route again, so a larger fleet gets fewer.
        nudged = len(cutoffs) > 0 and rng.random() < 0.5 / len(chains.markers)
        if nudged:
            _nudge(net, rng, cutoffs, earlier_cutoffs)
            reprice_all(net, chains)
        elif rng.random() < settings.trade_chance:
            trade_vehicles(net, chains, rng, centre)
        elif rng.random() < RECONNECT_CHANCE:
            reconnect(net, chains, settings, rng, centre)
        intact = chains.tally["rise"]
        if ruin is None:
            out = removed[: remove_strings(net, chains, settings, rng, centre, removed)]
        else:
            out = ruin(chains)
        if repair is None:
            # Where a detour is a short cut, a ruin can add cost and a repair can save it.
            give_up = limit if chains.tally["rise"] <= intact else math.inf
            whole = insert_with_blinks(net, chains, settings, rng, out, give_up)
        else:
            repair(chains, out)
            whole = True

        if whole and chains.tally["rise"] < limit:
            for marker in chains.changed[: chains.tally["changed"]]:
                new, old = chains.routes[marker], chains.saved[marker]
                cost += new["cost"] - old["cost"]
                broken += int(new["penalty"] > 0) - int(old["penalty"] > 0)
            keep(chains)
        else:
            undo(net, chains)
            for i in range(len(cutoffs) if nudged else 0):
                cutoffs[i] = earlier_cutoffs[i]
        feasible += broken == 0
        if broken == 0 and cost < lowest * (1 - 1e-9):
            lowest = cost
            write_tour(net, chains, best)
    return lowest, feasible / steps


@inner_kernel
def _nudge(net: Network, rng: Generator, cutoffs: Floats, earlier: Floats) -> None:
    """Move one cut-off, and push along any in its way. `earlier` keeps them as they were."""
    edge = 1 + below(rng, len(cutoffs) - 2)
    reach = LONGEST_NUDGE * max(FEW_CUSTOMERS / net.n, 1.0)
    moved = cutoffs[edge] + reach * (2 * rng.random() - 1) ** 3
    for i in range(len(cutoffs)):
        earlier[i] = cutoffs[i]
        if i == edge or (cutoffs[i] > moved if i < edge else cutoffs[i] < moved):
            cutoffs[i] = moved


@inner_kernel
def _centre(net: Network, chains: Chains, rng: Generator, focus: bool) -> int:
    """The customer around whom to ruin: anyone, or with `focus` one in a broken route."""
    for _ in range(20 if focus else 1):
        centre = below(rng, net.n)
        if chains.routes[chains.links[centre]["marker"]]["penalty"] > 0:
            break
    return centre

"""Every route of one vehicle type whose cost, less its customers' duals, is below a threshold.

The routes form a tree, in which a child is its parent with one more customer. We walk it depth
first, and skip each branch whose lower bound is still too dear. The walk keeps its
place in arrays, so that it can return to Python at any moment and be taken up again.
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.rules import TOLERANCE
from ..compiler.by_reference import by_reference
from ..kernels.compiled import inner_kernel
from ..kernels.network import Floats, Genes, Network, Records, record
from ..kernels.timing import leg
from .completion import DISTANCE, LOAD, TIME, Completions, least_to_come
from .pieces import ARRIVALS, COST, DEPARTURE, NOW, ZERO, copy_piece, drive, limit, serve

# `value` is fuel and fixed cost, less the duals. `count` is the number of pieces.
BRANCH = record(load=float, distance=float, value=float, count=np.int64, rank=np.int64)
PAUSED, FINISHED = 0, -1


@by_reference
class Tree(NamedTuple):
    """Most arrays have an entry for each depth, which is the number of customers so far."""

    node: int
    duals: Floats
    depth: Genes
    """One number: where the walk is."""
    route: Genes
    visited: Genes
    branches: Records
    pieces: Floats
    bounds: Floats
    """For each next customer yet to be tried, a lower bound on any route through them."""


def pieces_shape(net: Network) -> tuple[int, int, int, int]:
    """Each leg can split a piece twice for each change of speed, and twice for a window."""
    return net.n + 2, (net.n + 2) * 2 * len(net.steps), 2, ARRIVALS + net.n


def plant(net: Network, node: int, duals: Floats, table: Completions, last: float) -> Tree:
    """The root: a vehicle that is loaded, having left at any permitted time up to `last`."""
    n, vehicle = net.n, net.vehicles[node - net.n]
    route, visited, depth = (np.zeros(size, np.int64) for size in (n, n, 1))
    branches, bounds = np.zeros(n + 1, BRANCH), np.empty((n + 1, n))
    tree = Tree(node, duals, depth, route, visited, branches, np.empty(pieces_shape(net)), bounds)
    first, root = vehicle["leaves_from"], tree.pieces[0]
    root[0, 0, :ARRIVALS] = 0, first, first, 0
    root[0, 1, :ARRIVALS] = 0, max(first, last), max(first, last), 0
    count = limit(root, 1, ARRIVALS, DEPARTURE, ZERO, vehicle["leaves_until"])
    count = drive(net, root, count, ARRIVALS, vehicle["to_hub"])
    root[:count, :, NOW] += net.terms["hub_service"]
    root[:count, :, COST] += net.terms["wage"] * net.terms["hub_service"]
    branches[0] = 0, 0, vehicle["fixed_cost"], count, -1
    _look_ahead(net, tree, table, 0)
    return tree


@inner_kernel
def walk(net: Network, tree: Tree, table: Completions, threshold: float, fuel: Genes) -> int:
    """Walk on to the next route below `threshold`, for at most `fuel[0]` steps.

    Returns PAUSED, FINISHED, or the number of pieces of the route found. They are in
    `tree.pieces[-1]`, and their COST is now the whole of Eq. 1 less the duals.
    """
    while fuel[0] > 0:
        fuel[0] -= 1
        depth, customer = tree.depth[0], 0
        for other in range(net.n):
            if tree.bounds[depth, other] < tree.bounds[depth, customer]:
                customer = other
        if tree.bounds[depth, customer] < threshold:
            tree.bounds[depth, customer], tree.route[depth] = math.inf, customer
            if _grow(net, tree, table, depth + 1, threshold):
                tree.depth[0], tree.visited[customer] = depth + 1, 1
                _look_ahead(net, tree, table, depth + 1)
                count = _go_home(net, tree, depth + 1, threshold)
                if count:
                    return count
        elif depth == 0:
            return FINISHED
        else:
            tree.depth[0], tree.visited[tree.route[depth - 1]] = depth - 1, 0
    return PAUSED


@inner_kernel
def _to_come(
    tree: Tree, table: Completions, at: int, load: float, distance: float, start: float
) -> float:
    memory = 0
    for bit in range(table.neighbours.shape[1]):
        memory += tree.visited[table.neighbours[at, bit]] << bit
    return max(
        least_to_come(table, LOAD, tree.depth[0] + 1.0 if table.counts_stops else load, at, memory),
        least_to_come(table, DISTANCE, distance, at, memory),
        least_to_come(table, TIME, start, at, memory),
    )


@inner_kernel
def _look_ahead(net: Network, tree: Tree, table: Completions, depth: int) -> None:
    """A quick lower bound for each next customer: top speed, and no charge for waiting."""
    terms, vehicle, branch = net.terms, net.vehicles[tree.node - net.n], tree.branches[depth]
    here = tree.route[depth - 1] if depth else tree.node
    soonest = cheapest = math.inf
    for p in range(branch["count"]):
        piece = tree.pieces[depth, p]
        soonest = min(soonest, piece[0, NOW])
        cheapest = min(cheapest, piece[0, COST], piece[1, COST])
    for there in range(net.n):
        stop, driving = net.stops[there], leg(net, here, there) / terms["top_pace"]
        load = branch["load"] + stop["demand"]
        distance = branch["distance"] + net.distance[here, there]
        tree.bounds[depth, there] = math.inf
        if (
            tree.visited[there]
            or branch["count"] == 0
            or load > vehicle["capacity"] + TOLERANCE
            or distance > terms["max_distance"] + TOLERANCE
            or (0 <= stop["rank"] < branch["rank"] and driving > TOLERANCE)
        ):
            continue
        start = max(soonest + driving, stop["earliest"])
        tree.bounds[depth, there] = (
            (branch["value"] + cheapest - tree.duals[there])
            + vehicle["distance_cost"] * net.distance[here, there]
            + terms["wage"] * (driving + stop["service"])
            + terms["late_fee"] * max(start - stop["due"], 0.0)
            + _to_come(tree, table, there, load, distance, start)
        )


@inner_kernel
def _grow(net: Network, tree: Tree, table: Completions, depth: int, threshold: float) -> int:
    """Drive to the newest customer of the route, and keep the pieces whose bound is low enough."""
    parent, child = tree.branches[depth - 1], tree.branches[depth]
    here, there = tree.route[depth - 2] if depth > 1 else tree.node, tree.route[depth - 1]
    pieces, stop, width = tree.pieces[depth], net.stops[there], ARRIVALS + depth
    fuel = net.vehicles[tree.node - net.n]["distance_cost"] * net.distance[here, there]
    child["load"] = parent["load"] + stop["demand"]
    child["distance"] = parent["distance"] + net.distance[here, there]
    child["value"] = parent["value"] + fuel - tree.duals[there]
    child["rank"] = max(parent["rank"], stop["rank"])
    for p in range(parent["count"]):
        copy_piece(tree.pieces[depth - 1, p], pieces[p], width - 1)
    count = drive(net, pieces, parent["count"], width - 1, leg(net, here, there))
    child["count"] = 0
    for p in range(serve(net, pieces, count, tree.route[:depth])):
        start = pieces[p, 0, NOW] - stop["service"]
        rest = _to_come(tree, table, there, child["load"], child["distance"], start)
        if child["value"] + min(pieces[p, 0, COST], pieces[p, 1, COST]) + rest < threshold:
            copy_piece(pieces[p], pieces[child["count"]], width)
            child["count"] += 1
    return child["count"]


@inner_kernel
def _go_home(net: Network, tree: Tree, depth: int, threshold: float) -> int:
    """End the route here, and keep the pieces that obey the rules and are below `threshold`."""
    vehicle, branch, pieces = net.vehicles[tree.node - net.n], tree.branches[depth], tree.pieces[-1]
    home, width = net.distance[tree.route[depth - 1], tree.node], ARRIVALS + depth
    if branch["distance"] + home > net.terms["max_distance"] + TOLERANCE:
        return 0
    value, count = branch["value"] + vehicle["distance_cost"] * home, 0
    for p in range(branch["count"]):
        piece = tree.pieces[depth, p]
        if value + min(piece[0, COST], piece[1, COST]) < threshold:
            copy_piece(piece, pieces[count], width)
            count += 1
    if count == 0:
        return 0
    count = drive(net, pieces, count, width, home)
    count = limit(pieces, count, width, NOW, ZERO, vehicle["closes"])
    kept = 0
    for p in range(limit(pieces, count, width, NOW, DEPARTURE, net.terms["max_duration"])):
        pieces[p, 0, COST] += value
        pieces[p, 1, COST] += value
        if min(pieces[p, 0, COST], pieces[p, 1, COST]) < threshold:
            copy_piece(pieces[p], pieces[kept], width)
            kept += 1
    return kept

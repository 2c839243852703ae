"""Which customer suits as the next stop after which: near in space, and near in time."""

from collections.abc import Callable

import numpy as np

from .compiled import inner_kernel, kernel
from .network import UNRANKED, Floats, Genes, Network
from .timing import takes_time

# Neighbours are sought for this many nodes at a time, so that no whole matrix is needed.
BLOCK = 128

Lengths = Callable[[Network, Genes], Floats]
"""Gives a fresh array with a row for each of some nodes, and a column for every node."""


@inner_kernel
def leg_clash(net: Network, here: int, there: int) -> float:
    """The lateness and penalties that no timetable can avoid on this leg."""
    if here >= net.n or there >= net.n:
        return 0.0
    terms, first, second = net.terms, net.stops[here], net.stops[there]
    soonest = first["earliest"] + first["service"] + net.distance[here, there] / terms["top_pace"]
    rate = terms["minute_penalty"] if terms["hard_windows"] else terms["late_fee"]
    out_of_order = UNRANKED < second["rank"] < first["rank"] and takes_time(net, here, there)
    return rate * max(soonest - second["due"], 0.0) + terms["order_penalty"] * out_of_order


@inner_kernel
def leg_remoteness(net: Network, here: int, there: int) -> float:
    """The distance, lengthened if the windows or priorities fit badly."""
    terms, distance = net.terms, net.distance[here, there]
    if here >= net.n or there >= net.n:
        return distance
    first, second = net.stops[here], net.stops[there]
    last_arrival = first["due"] + first["service"] + distance / terms["top_pace"]
    waiting = max(second["earliest"] - last_arrival, 0.0)
    length = distance + 3 * leg_clash(net, here, there) / terms["distance_penalty"]
    return length + waiting * terms["top_pace"] / 5


def clash(net: Network) -> Floats:
    """`leg_clash` from node to node."""
    costs = np.zeros(net.distance.shape)
    _note_clashes(net, costs)
    return costs


@kernel
def _note_clashes(net: Network, costs: Floats) -> None:
    for here in range(net.n):
        for there in range(net.n):
            cost = leg_clash(net, here, there)
            if cost > 0:  # zeros that are left alone take no memory
                costs[here, there] = cost


def remoteness(net: Network, nodes: Genes | None = None) -> Floats:
    """`leg_remoteness` from each of `nodes`, or else from every node, to every node."""
    nodes = np.arange(len(net.distance), dtype=np.int64) if nodes is None else nodes
    lengths = np.empty((len(nodes), len(net.distance)))
    _note_remoteness(net, nodes, lengths)
    return lengths


@kernel
def _note_remoteness(net: Network, nodes: Genes, lengths: Floats) -> None:
    for row in range(len(nodes)):
        for there in range(len(net.distance)):
            lengths[row, there] = leg_remoteness(net, nodes[row], there)


def nearest_customers(net: Network, count: int, lengths: Lengths = remoteness) -> Genes:
    """For each node a row of its `count` nearest customers, or of all, the nearest first.

    A customer is the farthest from themselves. Of two that are equally near, the lower number
    comes first, so that a seed gives the same plan on every processor.
    """
    count, blocks = min(count, net.n), []
    for first in range(0, len(net.distance), BLOCK):
        nodes = np.arange(first, min(first + BLOCK, len(net.distance)), dtype=np.int64)
        block = lengths(net, nodes)
        block[np.arange(len(nodes)), nodes] = np.inf
        blocks.append(_least_in_each_row(block[:, : net.n], count))
    return np.concatenate(blocks, dtype=np.int64)


def _least_in_each_row(values: Floats, count: int) -> Genes:
    """The first `count` columns of a stable `argsort`, without sorting the rest."""
    limits = np.partition(values, count - 1, axis=1)[:, [count - 1]]
    rows, columns = np.divmod(np.flatnonzero(values <= limits), values.shape[1])
    ranked = columns[np.lexsort((values[rows, columns], rows))]
    row_starts = np.searchsorted(rows, np.arange(len(values)))
    return ranked[row_starts[:, None] + np.arange(count)]

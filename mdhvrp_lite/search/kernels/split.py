"""Split for a limited, mixed fleet: a shortest path that counts the vehicles it has used.

The graph has a node for each place where the order can be cut, and an arc for each route and
vehicle type. A *label* is a path from the first node, with the vehicles that it has used. There can
be exponentially many, so a node keeps only its most promising (Prins 2009).

To judge promise, each type gets a *toll*: a Lagrange multiplier, which rises while the shortest
path takes more such vehicles than there are. The shortest way on, with tolls and no limits, then
gives a lower bound on every way of finishing a label.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.rules import TOLERANCE
from .compiled import inner_kernel, kernel
from .network import Floats, Genes, Network, Records, record
from .route_price import mix, price_route
from .tour_price import PENALTY_WEIGHT

# A route that is too heavy or too long is an arc only if one customer fewer would fit, or if it
# has at most this many customers, or if the fleet is too small to do without it.
SHORT_ROUTE = 6
# Pricing the arcs visits about this many customers at most. Past that, cuts are spaced out.
MOST_VISITS = 5_000_000
# Labels times arcs. A node keeps as many labels as this allows, within the two limits below.
MOST_EXTENSIONS = 2_000_000
FEWEST_LABELS, MOST_LABELS = 4, 512
# Where every cut breaks a rule, bounds are weak and the very best cut is worth less.
MOST_LABELS_IF_BROKEN = 32
TOLL_ROUNDS = 30

# `tolled` is the score with tolls. `key` is a fingerprint of the vehicles used, and `spare` counts
# the others. The last route was on type `kind`, and left from the label `parent` of node `origin`.
LABEL = record(
    tolled=float, score=float, key=np.uint64, spare=np.int64,
    origin=np.int64, parent=np.int64, kind=np.int64,
)  # fmt: skip


class Graph(NamedTuple):
    cuts: Genes
    """For each node, its position in the order."""
    reach: Genes
    """For each node, how many of the next nodes it has an arc to."""
    scores: Floats
    """`scores[i, step, kind]` is of the route from node i to node i + step + 1, on that type."""
    fleet: Genes
    """The number of vehicles of each type."""


class Labels(NamedTuple):
    at: Records
    """For each node, its LABELs in order of `tolled`."""
    kept: Genes
    """For each node, how many of those there are."""
    used: NDArray[np.int16]
    """For each node and label, the vehicles of each type."""
    needed: Genes
    """For each node, the fewest routes that can finish a path."""


@kernel
def split_order(net: Network, order: Genes) -> Genes:
    """The giant tour that cuts `order` best: with no broken route if it can, and then cheapest."""
    fleet = np.zeros(len(net.vehicles), np.int64)
    for node in net.node_of[net.n :]:
        fleet[node - net.n] += 1
    vehicles = len(net.node_of) - net.n
    cuts, reach = split_nodes(net, order, vehicles)
    sound, penalised = _price_arcs(net, order, cuts, reach)
    kinds = _shortest_path(Graph(cuts, reach, sound, fleet), MOST_LABELS)
    if kinds[0] < 0:
        kinds = _shortest_path(Graph(cuts, reach, penalised, fleet), MOST_LABELS_IF_BROKEN)

    tour, length = np.empty(len(net.node_of), np.int64), 0
    parked = np.ones(len(net.node_of), np.bool_)
    for node, kind in enumerate(kinds):
        if kind >= 0:
            marker = net.n
            while not (parked[marker] and net.node_of[marker] == net.n + kind):
                marker += 1
            tour[length], parked[marker] = marker, False
            length += 1
        for customer in order[cuts[node] : cuts[node + 1]]:
            tour[length] = customer
            length += 1
    for marker in range(net.n, len(tour)):
        if parked[marker]:
            tour[length] = marker
            length += 1
    return tour


@kernel
def split_nodes(net: Network, order: Genes, vehicles: int) -> tuple[Genes, Genes]:
    """The `cuts` and the `reach` of the graph."""
    n, longest, visits, total = len(order), np.empty(len(order), np.int64), 0.0, 0
    for start in range(n):
        longest[start] = max(_most_that_fit(net, order[start:]) + 1, SHORT_ROUTE)
        longest[start] = min(longest[start], n - start)
        visits += len(net.vehicles) * longest[start] ** 2 / 2
        total += longest[start]
    # Even spaced out, an average route has ten places to end.
    spacing = max(min(math.ceil(math.sqrt(visits / MOST_VISITS)), total // (10 * n)), 1)
    last = math.ceil(n / spacing)
    cuts, reach = np.empty(last + 1, np.int64), np.empty(last, np.int64)
    cuts[last] = n
    for node in range(last):
        cuts[node] = node * spacing
        steps = max(math.ceil(longest[cuts[node]] / spacing), math.ceil(last / vehicles))
        reach[node] = min(steps, last - node)
    return cuts, reach


@inner_kernel
def _most_that_fit(net: Network, customers: Genes) -> int:
    """No route of more than this many of the first `customers` keeps Eq. 3 and 4."""
    capacity = load = distance = 0.0
    for vehicle in net.vehicles:
        capacity = max(capacity, vehicle["capacity"])
    for count, customer in enumerate(customers):
        load += net.stops[customer]["demand"]
        distance += net.distance[customers[count - 1], customer] if count else 0.0
        if max(load - capacity, distance - net.terms["max_distance"]) > TOLERANCE:
            return count
    return len(customers)


@kernel
def _price_arcs(net: Network, order: Genes, cuts: Genes, reach: Genes) -> tuple[Floats, Floats]:
    """The graph's `scores`: once with broken routes at infinite cost, and once with penalties."""
    steps = 0
    for count in reach:
        steps = max(steps, count)
    shape, no_cutoffs = (len(reach), steps, len(net.vehicles)), np.empty(0)
    sound, penalised = np.empty(shape), np.empty(shape)
    for node in range(len(reach)):
        for step in range(reach[node]):
            customers = order[cuts[node] : cuts[node + step + 1]]
            for kind in range(len(net.vehicles)):
                cost, penalty, _ = price_route(net, net.n + kind, customers, no_cutoffs, False)
                sound[node, step, kind] = math.inf if penalty else cost
                penalised[node, step, kind] = cost + PENALTY_WEIGHT * penalty
    return sound, penalised


@kernel
def _shortest_path(graph: Graph, most_labels: int) -> Genes:
    """For each node but the last, the type of the route that starts there, or else -1."""
    kinds = np.full(len(graph.reach), -1, np.int64)
    tolls, onward = _choose_tolls(graph)
    if onward[0] < math.inf:
        # A quick pass finds a good path, so that the full one can drop most labels by their bound.
        ceiling = _improve_path(graph, tolls, onward, FEWEST_LABELS, 1e300, kinds)
        width = min(MOST_EXTENSIONS // graph.scores.size, most_labels)
        if width > FEWEST_LABELS:
            _improve_path(graph, tolls, onward, width, ceiling, kinds)
    return kinds


@kernel
def _choose_tolls(graph: Graph) -> tuple[Floats, Floats]:
    """Tolls that give a high lower bound, and under them the shortest way on from each node."""
    fleet, nodes = graph.fleet, len(graph.cuts)
    tolls, trial = np.zeros(len(fleet)), np.zeros(len(fleet))
    onward, arcs = np.zeros(nodes), np.zeros((nodes, 2), np.int64)
    highest, change = -math.inf, 0.0
    for attempt in range(TOLL_ROUNDS):
        bound = _ways_on(graph, trial, onward, arcs) - _fleet_tolls(fleet, trial)
        if bound == math.inf:
            break
        spare, node, routes = fleet.copy(), 0, 0
        while node < nodes - 1:
            spare[arcs[node, 1]] -= 1
            node, routes = arcs[node, 0], routes + 1
        change = change * (1.5 if bound > highest else 0.5) if attempt else 0.5 * bound / routes
        if bound > highest:
            highest, tolls = bound, trial.copy()
        steepest = 0
        for kind in range(len(fleet)):
            if spare[kind] < 0 or trial[kind] > 0:
                steepest = max(steepest, abs(spare[kind]))
        if steepest == 0:
            break
        for kind in range(len(fleet)):
            trial[kind] = max(trial[kind] - abs(change) * spare[kind] / steepest, 0.0)
    _ways_on(graph, tolls, onward, arcs)
    return tolls, onward


@inner_kernel
def _fleet_tolls(fleet: Genes, tolls: Floats) -> float:
    total = 0.0
    for kind in range(len(fleet)):
        total += fleet[kind] * tolls[kind]
    return total


@inner_kernel
def _ways_on(graph: Graph, tolls: Floats, onward: Floats, arcs: Genes) -> float:
    """Split with no limit on vehicles, from the last node back: lesson 04's shortest path.

    It fills `onward`, and `arcs` with the end and the type of each node's best arc.
    """
    for node in range(len(graph.reach) - 1, -1, -1):
        least = math.inf
        for step in range(graph.reach[node]):
            for kind in range(len(tolls)):
                score = graph.scores[node, step, kind] + tolls[kind] + onward[node + step + 1]
                if score < least:
                    least, arcs[node, 0], arcs[node, 1] = score, node + step + 1, kind
        onward[node] = least
    return onward[0]


@kernel
def _improve_path(
    graph: Graph, tolls: Floats, onward: Floats, width: int, ceiling: float, kinds: Genes
) -> float:
    """Look for a path under `ceiling`. Write it in `kinds` and give its score, if there is one."""
    nodes = len(graph.cuts)
    labels = Labels(
        np.empty((nodes, width), LABEL),
        np.zeros(nodes, np.int64),
        np.empty((nodes, width, len(graph.fleet)), np.int16),
        np.zeros(nodes, np.int64),
    )
    _count_routes_needed(graph, labels.needed)
    first = labels.at[0, 0]
    first["tolled"], first["score"], first["key"], first["spare"] = 0, 0, 0, 0
    for count in graph.fleet:
        first["spare"] += count
    labels.kept[0] = 1
    limit = ceiling - 1e-10 * abs(ceiling) + _fleet_tolls(graph.fleet, tolls)
    for node in range(nodes - 1):
        _extend(graph, tolls, onward, labels, node, limit)

    node, row = nodes - 1, 0
    if labels.kept[node] == 0 or labels.at[node, row]["score"] >= ceiling:
        return ceiling
    kinds[:] = -1
    while node:
        label = labels.at[node, row]
        node, row = label["origin"], label["parent"]
        kinds[node] = label["kind"]
    return labels.at[-1, 0]["score"]


@inner_kernel
def _count_routes_needed(graph: Graph, needed: Genes) -> None:
    for node in range(len(graph.reach) - 1, -1, -1):
        needed[node] = 2**40
        for step in range(graph.reach[node]):
            for score in graph.scores[node, step]:
                if score < math.inf:
                    needed[node] = min(needed[node], 1 + needed[node + step + 1])


@inner_kernel
def _extend(
    graph: Graph, tolls: Floats, onward: Floats, labels: Labels, node: int, limit: float
) -> None:
    """Take every label of `node` along every arc, unless its lower bound reaches `limit`."""
    fleet, last, here = graph.fleet, len(graph.reach), labels.at[node, : labels.kept[node]]
    for row, label in enumerate(here):
        for kind in range(len(fleet)):
            before = labels.used[label["origin"], label["parent"], kind] if node else 0
            labels.used[node, row, kind] = before + (node > 0 and kind == label["kind"])
    for end in range(node + 1, node + 1 + graph.reach[node]):
        there = labels.at[end]
        for kind in range(len(fleet)):
            arc = graph.scores[node, end - node - 1, kind]
            # A type that cannot run out need not be counted, so more labels are alike.
            mark = mix(mix(np.uint64(kind + 1), 0), 0) if fleet[kind] < last else np.uint64(0)
            for row, label in enumerate(here):
                tolled, score = label["tolled"] + arc + tolls[kind], label["score"] + arc
                full = labels.kept[end] == len(there)
                if tolled + onward[end] >= limit or (full and tolled >= there[-1]["tolled"]):
                    break  # the labels that follow are no better
                none_left = labels.used[node, row, kind] == fleet[kind]
                if none_left or label["spare"] <= labels.needed[end]:
                    continue
                key = label["key"] + mark
                if end == last:  # nothing is left to judge but the true score
                    tolled, key = score, np.uint64(0)
                place = _make_room(labels, end, tolled, key)
                if place >= 0:
                    new = there[place]
                    new["tolled"], new["score"], new["key"] = tolled, score, key
                    new["spare"], new["kind"] = label["spare"] - 1, kind
                    new["origin"], new["parent"] = node, row


@inner_kernel
def _make_room(labels: Labels, node: int, tolled: float, key: np.uint64) -> int:
    """Free the place of a new label, or give -1 if a better one has used the same vehicles.

    It pushes out a worse one that has done so or else, in a full node, the worst.
    """
    there, count = labels.at[node], labels.kept[node]
    free = min(count, len(there) - 1)
    for row in range(count):
        if there[row]["key"] == key:
            if tolled >= there[row]["tolled"]:
                return -1
            free = row
            break
    labels.kept[node] += free == count
    while free > 0 and there[free - 1]["tolled"] > tolled:
        there[free] = there[free - 1]
        free -= 1
    return free

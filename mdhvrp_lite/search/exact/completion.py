"""The least that the rest of a route can cost, so that `exact` can abandon a bad start.

Each customer has a dual value, which is taken off the cost. The true answer is as hard as the
whole problem, so we answer three easier questions, and believe the most pessimistic. Each minds
one resource (load, distance or time), rounded down to a level. Each lets a route call twice on
a customer, unless it has stayed among that customer's neighbours in between: the ng-routes of
Baldacci, Mingozzi and Roberti (2011).
"""

import math
from typing import NamedTuple

import numpy as np

from ...model.rules import TOLERANCE
from ..compiler.by_reference import by_reference
from ..kernels.compiled import inner_kernel
from ..kernels.network import Floats, Genes, Network

LOAD, DISTANCE, TIME = range(3)
LEVELS = 64
_SLACK = 2 * TOLERANCE


@by_reference
class Completions(NamedTuple):
    least: Floats
    """By resource, level, customer and memory: a bit for each neighbour already visited."""
    origin: Floats
    step: Floats
    """Level k of a resource begins at `origin + k * step`."""
    neighbours: Genes
    counts_stops: bool
    """If everything fits on one vehicle, the number of stops takes the place of the load."""


class Resource(NamedTuple):
    """Rows are customers. Columns are customers, and last the depot."""

    cost: Floats
    use: Floats
    opens: Floats
    due: Floats
    fee: float
    """For each unit past `due`. Infinite where that is forbidden."""


@inner_kernel
def least_to_come(table: Completions, resource: int, used: float, at: int, memory: int) -> float:
    level = min(max((used - table.origin[resource]) / table.step[resource], 0.0), LEVELS - 1.0)
    return table.least[resource, int(level), at, memory]


def neighbourhoods(net: Network) -> tuple[Genes, Genes]:
    """Each customer's neighbours; and by leg and memory, the memory after it, or -1 if barred."""
    n = net.n
    apart = net.distance[:n, :n] + net.distance[:n, :n].T + np.diag(np.full(n, np.inf))
    size = min(max(int(math.log2(2**14 / n**2)), 4), n - 1)  # a small problem can afford more
    neighbours = np.argsort(apart, axis=1, kind="stable")[:, :size]
    after = np.empty((n, n, 2 ** neighbours.shape[1]), np.int64)
    bits = 2 ** np.arange(neighbours.shape[1])
    for here, memory in np.ndindex(n, after.shape[2]):
        known = np.zeros(n, bool)
        known[[here, *neighbours[here][memory & bits > 0]]] = True
        after[here, :, memory] = np.where(known, -1, known[neighbours] @ bits)
    return np.ascontiguousarray(neighbours, np.int64), after


def completions(
    net: Network, node: int, duals: Floats, neighbours: Genes, after: Genes
) -> Completions:
    """The tables for one vehicle type."""
    n, terms, stops, vehicle = net.n, net.terms, net.stops, net.vehicles[node - net.n]
    distance = np.ascontiguousarray(net.distance[:n, [*range(n), node]])
    demand, service = np.append(stops["demand"], 0), np.append(stops["service"], 0)
    opens, due = np.append(stops["earliest"], 0), np.append(stops["due"], np.inf)
    driving = distance / terms["top_pace"]
    minutes = service[:n, None] + driving
    late = np.maximum(opens[:n, None] + minutes - due, 0)

    cost = vehicle["distance_cost"] * distance + terms["wage"] * (driving + service)
    cost[:, :n] -= duals
    rank = np.append(stops["rank"], -1)
    cost[(rank >= 0) & (rank < rank[:n, None]) & (minutes > _SLACK)] = np.inf
    cost[demand[:n, None] + demand > vehicle["capacity"] + _SLACK] = np.inf
    cost[distance > terms["max_distance"] + _SLACK] = np.inf
    if terms["hard_windows"]:
        cost[late > _SLACK] = np.inf
        due[n] = vehicle["closes"]
    with_lateness, none = cost + terms["late_fee"] * late, np.zeros(n + 1)
    room, counts_stops = vehicle["capacity"], bool(vehicle["capacity"] >= demand.sum())
    if counts_stops:
        room, demand = n, np.append(np.ones(n), 0)
    fee = math.inf if terms["hard_windows"] else terms["late_fee"]
    resources = (
        Resource(with_lateness, np.tile(demand, (n, 1)), none, none + room, math.inf),
        Resource(with_lateness, distance, none, none + terms["max_distance"], math.inf),
        Resource(cost, minutes, opens, due, fee),
    )

    origin = np.array([0, 0, vehicle["leaves_from"]])
    span = np.array([room, terms["max_distance"], due[due < np.inf].max(initial=0)]) - origin
    binds = (span > 0) & (span < np.inf)
    step = np.where(binds, span / (LEVELS - 1), np.inf)
    if not (demand % 1).any():
        step[LOAD] = np.ceil(step[LOAD])  # whole loads then lose nothing by rounding
    least = np.full((3, LEVELS, n, after.shape[2]), -np.inf)
    most_stops = int((np.sort(demand[:n]).cumsum() <= room + _SLACK).sum())
    for r in np.flatnonzero(binds):
        _fill(least[r], resources[r], origin[r], step[r], after, most_stops)
    return Completions(least, origin, step, neighbours, counts_stops)


@inner_kernel
def _fill(
    least: Floats, resource: Resource, origin: float, step: float, after: Genes, most_stops: int
) -> None:
    """Dynamic programming, from the fullest level down."""
    _, n, memories = least.shape
    for level in range(LEVELS - 1, -1, -1):
        used = origin + level * step
        for here in range(n):
            can_end = used + resource.use[here, n] <= resource.due[n] + _SLACK
            for memory in range(memories):
                least[level, here, memory] = resource.cost[here, n] if can_end else math.inf
        # A short leg may not reach the next level, so go round again while that helps.
        for sweep in range(most_stops):
            changed = False
            for here in range(n):
                for there in range(n):
                    then = max(used + resource.use[here, there], resource.opens[there])
                    cost, excess = resource.cost[here, there], then - resource.due[there]
                    if excess > _SLACK:
                        cost += resource.fee * excess
                    reached = max(int(min((then - origin) / step, LEVELS - 1.0)), level)
                    if cost == math.inf or (sweep > 0 and reached > level):
                        continue
                    for memory in range(memories):
                        if after[here, there, memory] >= 0:
                            total = cost + least[reached, there, after[here, there, memory]]
                            changed |= total < least[level, here, memory]
                            least[level, here, memory] = min(least[level, here, memory], total)
            if not changed:
                break

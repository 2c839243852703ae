"""An ant's walk, compiled: who is a candidate, and what happens after each choice.

The choice itself is `choose_next`, in `search/ants.py`. `walk` is the place to start reading.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model.rules import TOLERANCE
from ..ants import ChoiceRule, choose_next
from .candidates import column_of
from .closeness import leg_remoteness
from .compiled import inner_kernel, kernel
from .network import UNRANKED, Alarm, Floats, Genes, Network
from .timing import arrive, leg, loaded_at
from .tour_price import opened, route_end


class Ant(NamedTuple):
    """Where an ant stands on its route, and what it has used up on the way."""

    node: int
    now: float
    work: float
    """The least minutes that the route can take so far, whenever it leaves."""
    distance: float
    load: float
    rank: int
    """Of the least urgent customer served."""


@inner_kernel
def visit(net: Network, ant: Ant, customer: int) -> Ant:
    """The ant after it has served `customer`."""
    stop, drive = net.stops[customer], net.distance[ant.node, customer]
    arrival = arrive(net, ant.now, leg(net, ant.node, customer))
    return Ant(
        node=customer,
        now=max(arrival, stop["earliest"]) + stop["service"],
        work=ant.work + drive / net.terms["top_pace"] + stop["service"],
        distance=ant.distance + drive,
        load=ant.load + stop["demand"],
        rank=max(ant.rank, stop["rank"]),
    )


@inner_kernel
def feasible_customers(net: Network, home: int, ant: Ant, unserved: Genes, found: Genes) -> int:
    """The set A of Eq. 11. Fills `found` with those the ant could serve next, and counts them."""
    terms, vehicle, count = net.terms, net.vehicles[home - net.n], 0
    for customer in unserved:
        stop, way_home = net.stops[customer], net.way_home[customer, home - net.n]
        too_heavy = ant.load + stop["demand"] > vehicle["capacity"] + TOLERANCE
        if too_heavy or UNRANKED < stop["rank"] < ant.rank:
            continue
        then = visit(net, ant, customer)
        excess = max(
            then.distance + way_home - terms["max_distance"],
            then.work + way_home / terms["top_pace"] - terms["max_duration"],
            then.now + way_home / terms["top_pace"] - vehicle["closes"],
            then.now - stop["service"] - stop["due"] if terms["hard_windows"] else 0.0,
        )
        if excess <= TOLERANCE:
            found[count] = customer
            count += 1
    return count


@kernel
def walk(
    net: Network, weights: Floats, lists: Genes,
    q0: float, rng: np.random.Generator, choose: ChoiceRule | None,
) -> Genes:  # fmt: skip
    """One ant's giant tour. It takes a vehicle, serves customers until it heads home, and repeats.

    `choose` stands in for `choose_next`. Compiled code cannot call plain Python, so a colony
    with such a rule runs this same function uncompiled. `lists` is empty unless the problem is
    large: see `kernels/candidates.py`.
    """
    size = len(net.node_of)
    tour, length = np.empty(size, np.int64), 0
    unserved, waiting, served = np.arange(net.n), net.n, np.zeros(net.n, np.bool_)
    garage, parked = np.arange(net.n, size), size - net.n
    candidates, pulls = np.empty(size + 1, np.int64), np.empty(size + 1)
    home = -1  # between two routes
    ant = Ant(0, 0.0, 0.0, 0.0, 0.0, UNRANKED)
    while waiting and (parked or home >= 0):
        if home < 0:
            count = _vehicles_on_offer(
                net, weights, lists, garage[:parked], unserved[:waiting], candidates, pulls
            )
        else:
            count = _stops_on_offer(
                net, weights, lists, home, ant, parked,
                unserved[:waiting], served, candidates, pulls,
            )  # fmt: skip
        if choose is None:
            chosen = candidates[choose_next(pulls[:count], q0, rng)]
        else:
            chosen = candidates[choose(pulls[:count].copy(), q0, rng)]

        if home < 0:
            home, parked = net.node_of[chosen], _remove(garage, parked, chosen)
            now = loaded_at(net, home, net.vehicles[home - net.n]["leaves_from"])
            ant = Ant(home, now, net.terms["hub_service"], 0.0, 0.0, UNRANKED)
        elif chosen == home:
            home = -1
            continue
        else:
            ant, waiting = visit(net, ant, chosen), _remove(unserved, waiting, chosen)
            served[chosen] = True
        tour[length] = chosen
        length += 1

    for marker in garage[:parked]:
        tour[length] = marker
        length += 1
    for customer in unserved[:waiting]:
        _squeeze_in(net, weights, lists, tour[: length + 1], customer)
        length += 1
    return tour


@inner_kernel
def _stops_on_offer(
    net: Network, weights: Floats, lists: Genes, home: int, ant: Ant, parked: int,
    unserved: Genes, served: NDArray[np.bool_], stops: Genes, pulls: Floats,
) -> int:  # fmt: skip
    """The feasible customers, and home if the route may or must end. Fills `stops` and `pulls`.

    With a candidate list, only its customers are on offer. Once none of those is feasible,
    the ant has no choice, and makes for the nearest stop that is. Home is then such a stop only
    if the vehicles cannot run out.
    """
    listed = _feasible_on_list(net, lists[ant.node], home, ant, served, stops) if len(lists) else 0
    count = listed or feasible_customers(net, home, ant, unserved, stops)
    off_list = len(lists) > 0 and listed == 0
    may_end = ant.node != home and parked >= (len(unserved) if off_list else 1)
    if count == 0 or may_end:
        stops[count] = home
        count += 1
    if off_list:
        stops[0], pulls[0] = _nearest(net, ant.node, stops[:count]), 1.0
        return 1
    for i in range(count):
        pulls[i] = weights[ant.node, column_of(lists, ant.node, stops[i])]
    return count


@inner_kernel
def _feasible_on_list(
    net: Network, listed: Genes, home: int, ant: Ant, served: NDArray[np.bool_], found: Genes
) -> int:
    count = 0
    for node in listed:
        if node < net.n and not served[node]:
            found[count] = node
            count += 1
    return feasible_customers(net, home, ant, found[:count], found)


@inner_kernel
def _nearest(net: Network, here: int, stops: Genes) -> int:
    nearest, least = stops[0], np.inf
    for stop in stops:
        length = leg_remoteness(net, here, stop)
        if length < least:
            nearest, least = stop, length
    return nearest


@inner_kernel
def _pull(net: Network, weights: Floats, lists: Genes, here: int, there: int) -> float:
    """How much any leg attracts. With candidate lists most have no trail, so all go by sight."""
    if len(lists):
        return 1 / max(leg_remoteness(net, here, there), net.terms["length_floor"])
    return weights[here, there]


@inner_kernel
def _vehicles_on_offer(
    net: Network, weights: Floats, lists: Genes,
    garage: Genes, unserved: Genes, markers: Genes, pulls: Floats,
) -> int:  # fmt: skip
    """One parked vehicle of each type, as attractive as its best first customer."""
    count = 0
    for marker in garage:
        node = net.node_of[marker]
        if count == 0 or node != net.node_of[markers[count - 1]]:
            markers[count], pulls[count] = marker, 0.0
            for customer in unserved:
                pulls[count] = max(pulls[count], _pull(net, weights, lists, node, customer))
            count += 1
    return count


@inner_kernel
def _remove(genes: Genes, size: int, gene: int) -> int:
    """Take `gene` out of the first `size` genes, and give their new number."""
    kept = 0
    for other in genes[:size]:
        genes[kept] = other
        kept += other != gene
    return kept


@inner_kernel
def _squeeze_in(net: Network, weights: Floats, lists: Genes, tour: Genes, customer: int) -> None:
    """With no vehicle left, a customer follows whichever stop attracts them most, rules or not."""
    after, strongest = 0, -1.0
    for position, gene in enumerate(tour[:-1]):
        pull = _pull(net, weights, lists, net.node_of[gene], customer)
        if pull > strongest:
            after, strongest = position, pull
    for position in range(len(tour) - 1, after + 1, -1):
        tour[position] = tour[position - 1]
    tour[after + 1] = customer


@kernel
def walk_all(
    net: Network, weights: Floats, lists: Genes,
    q0: float, rng: np.random.Generator, ants: int, alarm: Alarm,
) -> Genes:  # fmt: skip
    """A giant tour in each row, one for each ant. No further ant sets out after the `alarm`."""
    tours = np.empty((ants, len(net.node_of)), np.int64)
    for ant in range(ants):
        for position, gene in enumerate(walk(net, weights, lists, q0, rng, None)):
            tours[ant, position] = gene
        if alarm[0]:
            return tours[: ant + 1]
    return tours


@kernel
def legs_driven(
    net: Network, tours: Genes, by_route: bool, lists: Genes
) -> tuple[Genes, Genes, Floats]:
    """Every leg that is driven: its row and its column in a matrix of trails, and its length."""
    most, count = 2 * net.n * len(tours), 0
    rows, columns, lengths = np.empty(most, np.int64), np.empty(most, np.int64), np.empty(most)
    for ant in range(len(tours)):
        tour = opened(net, tours[ant])
        for start, marker in enumerate(tour):
            end = route_end(net, tour, start) if marker >= net.n else start
            if end <= start + 1:
                continue
            first, route_length = count, 0.0
            for position in range(start, end):
                here = net.node_of[tour[position]]
                there = net.node_of[tour[position + 1] if position + 1 < end else marker]
                rows[count], columns[count] = here, column_of(lists, here, there)
                lengths[count] = net.distance[here, there]
                route_length += lengths[count]
                count += 1
            if by_route:
                lengths[first:count] = route_length
    return rows[:count], columns[:count], lengths[:count]

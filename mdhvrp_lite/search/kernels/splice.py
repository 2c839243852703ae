"""Cut a giant tour into pieces, join them another way, and keep the result if it is cheaper.

A *piece* is (start, stop), the positions from start up to stop; (stop, start) is the same
piece backwards. A *draft* is a route made of four pieces, of which the first begins at the
route's marker. A move replaces up to three routes by drafts.

Nearly every move is bad, so the tests go from cheap to dear: a lower bound from running
totals, then the price without cut-offs, which is usually in the memo, then the full price.
"""

from typing import NamedTuple

import numpy as np

from ..compiler.by_reference import by_reference
from .compiled import inner_kernel
from .network import Alarm, Floats, Genes, Network, Records, record
from .route_price import fingerprint, price_without_clock, score_route
from .tour_price import route_end

Piece = tuple[int, int]
Draft = tuple[Piece, Piece, Piece, Piece]
Move = tuple[Draft, Draft, Draft]

NO_PIECE = (0, 0)
NO_DRAFT = (NO_PIECE, NO_PIECE, NO_PIECE, NO_PIECE)

# What is known about a position: its route spans `start` to `end`, and the totals run up to it.
# A marker's position also has its route's score and fingerprint.
SLOT = record(
    node=np.int64, start=np.int64, end=np.int64, score=float, key=np.uint64,
    load=float, service=float, forward=float, backward=float, clash=float, clash_backward=float,
)  # fmt: skip


@by_reference
class WorkingTour(NamedTuple):
    """An opened tour that is being improved in place."""

    tour: Genes
    position: Genes
    """Where each gene stands."""
    slots: Records
    scratch: Genes
    clash: Floats
    """From node to node, the lateness and penalties that no timetable can avoid."""
    cutoffs: Floats
    penalty_weight: float
    """The weight of penalties; at least 1."""
    alarm: Alarm


def working_tour(
    tour: Genes, clash: Floats, cutoffs: Floats, penalty_weight: float, alarm: Alarm
) -> WorkingTour:
    slots = np.zeros(len(tour), SLOT)
    return WorkingTour(
        tour.copy(), tour.copy(), slots, tour.copy(), clash, cutoffs, penalty_weight, alarm
    )


@inner_kernel
def update_totals(net: Network, work: WorkingTour, first: int, stop: int) -> None:
    """Bring the slots up to date for the whole routes from position `first` up to `stop`."""
    tour, slots = work.tour, work.slots
    start = end = first
    for position in range(first, stop):
        gene = tour[position]
        slot, node = slots[position], net.node_of[gene]
        if gene >= net.n:
            start, end = position, route_end(net, tour, position)
            route = tour[start + 1 : end]
            slot["score"] = score_route(net, node, route, work.cutoffs, work.penalty_weight)
            slot["key"] = fingerprint(node, route)
            slot["load"] = slot["service"] = slot["forward"] = slot["backward"] = 0.0
            slot["clash"] = slot["clash_backward"] = 0.0
        else:
            before = slots[position - 1]
            slot["load"] = before["load"] + net.stops[gene]["demand"]
            slot["service"] = before["service"] + net.stops[gene]["service"]
            slot["forward"] = before["forward"] + net.distance[before["node"], node]
            slot["backward"] = before["backward"] + net.distance[node, before["node"]]
            slot["clash"] = before["clash"] + work.clash[before["node"], node]
            slot["clash_backward"] = before["clash_backward"] + work.clash[node, before["node"]]
        slot["node"], slot["start"], slot["end"] = node, start, end
        work.position[gene] = position


@inner_kernel
def saving_bound(net: Network, work: WorkingTour, draft: Draft) -> float:
    """The most that `draft` can save on the route that it replaces, found without any clock."""
    slots, terms = work.slots, net.terms
    marker, last = slots[draft[0][0]], slots[draft[0][1] - 1]
    here, distance, clash = last["node"], last["forward"], last["clash"]
    load, service = last["load"], last["service"]
    for start, stop in draft[1:]:
        if start == stop:
            continue
        low, high = slots[min(start, stop)], slots[max(start, stop) - 1]
        before = slots[min(start, stop) - 1]
        load += high["load"] - before["load"]
        service += high["service"] - before["service"]
        if start < stop:
            distance += net.distance[here, low["node"]] + high["forward"] - low["forward"]
            clash += work.clash[here, low["node"]] + high["clash"] - low["clash"]
            here = high["node"]
        else:
            distance += net.distance[here, high["node"]] + high["backward"] - low["backward"]
            clash += work.clash[here, high["node"]] + high["clash_backward"] - low["clash_backward"]
            here = low["node"]
    if here == marker["node"]:  # no customer is left, so the vehicle stays at home
        return marker["score"]
    distance += net.distance[here, marker["node"]]
    cost, penalty = price_without_clock(net, marker["node"], distance, load)
    wage = terms["wage"] * (distance / terms["top_pace"] + service + terms["hub_service"])
    return marker["score"] - (cost + wage + clash + work.penalty_weight * penalty)


@inner_kernel
def _write(work: WorkingTour, draft: Draft, at: int) -> int:
    """Spell `draft` out in the scratch array from `at` on, and say where it ends."""
    for start, stop in draft:
        for offset in range(abs(stop - start)):
            work.scratch[at] = work.tour[start + offset if start < stop else start - 1 - offset]
            at += 1
    return at


@inner_kernel
def saving(net: Network, work: WorkingTour, draft: Draft, cutoffs: Floats) -> float:
    """What `draft` really saves on the route that it replaces."""
    marker = work.slots[draft[0][0]]
    customers = work.scratch[1 : _write(work, draft, 0)]
    return marker["score"] - score_route(
        net, marker["node"], customers, cutoffs, work.penalty_weight
    )


@inner_kernel
def confirm(
    net: Network, work: WorkingTour, drafts: Move, bounds: tuple[float, float, float]
) -> bool:
    """Make a move with good `bounds` if it really saves something, and say whether it did."""
    count, at_stake = 0, 0.0
    while count < 3 and drafts[count][0][1] > 0:
        at_stake += work.slots[drafts[count][0][0]]["score"]
        count += 1
    # A saving within rounding error could be made back and forth for ever.
    gain = bounds[0] + bounds[1] + bounds[2] - 1e-10 * at_stake
    for i in range(count):
        gain += saving(net, work, drafts[i], work.cutoffs[:0]) - bounds[i]
        if gain <= 0:
            return False
    if len(work.cutoffs):
        gain = -1e-10 * at_stake
        for i in range(count):
            gain += saving(net, work, drafts[i], work.cutoffs)
        if gain <= 0:
            return False

    _make(net, work, drafts, count)
    return True


@inner_kernel
def _make(net: Network, work: WorkingTour, drafts: Move, count: int) -> None:
    """Write the tour again from the first route that changes to the last."""
    first, stop = len(work.tour), 0
    for i in range(count):
        marker = work.slots[drafts[i][0][0]]
        first, stop = min(first, marker["start"]), max(stop, marker["end"])
    start = at = first
    while start < stop:
        end = work.slots[start]["end"]
        draft = ((start, end), NO_PIECE, NO_PIECE, NO_PIECE)
        for i in range(count):
            if drafts[i][0][0] == start:
                draft = drafts[i]
        start, at = end, _write(work, draft, at)
    for position in range(first, stop):
        work.tour[position] = work.scratch[position]
    update_totals(net, work, first, stop)


@inner_kernel
def attempt(net: Network, work: WorkingTour, first: Draft, second: Draft) -> bool:
    """Replace two routes by these drafts, if that is cheaper."""
    bounds = saving_bound(net, work, first), saving_bound(net, work, second), 0.0
    return bounds[0] + bounds[1] > 0 and confirm(net, work, (first, second, NO_DRAFT), bounds)

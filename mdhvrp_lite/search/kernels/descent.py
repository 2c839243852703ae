"""3-opt's descent, compiled: which pairs of routes are tried, and in what order."""

import numpy as np
from numpy.typing import NDArray

from .compiled import inner_kernel, kernel
from .moves import Flags, cross_exchange, relocate, reorder, three_opt_star
from .network import Genes, Network
from .route_price import memo_row, mix
from .splice import WorkingTour, update_totals

# How far a descent reaches.
WITHIN_ROUTES, ACROSS_ROUTES, WITH_SWAPS = 0, 1, 2


def terms_of(work: WorkingTour) -> int:
    """A number that stands for the penalty weight and the cut-offs. It is 0 for the mildest."""
    if work.penalty_weight == 1 and len(work.cutoffs) == 0:
        return 0
    return hash((work.penalty_weight, *work.cutoffs[1:-1].tolist())) % 2**62


@kernel
def descend(
    net: Network, work: WorkingTour, neighbours: Genes, near: Flags,
    settled: NDArray[np.uint64], reach: int, terms: int,
) -> None:  # fmt: skip
    """Improve one pair of routes after another, until no pair can be or the time is up.

    Most of an ant's routes have been seen before, so `settled` remembers the pairs that gave
    nothing. What gave nothing on the mildest `terms` gives nothing on any others under which it
    scores the same.
    """
    update_totals(net, work, 0, len(work.tour))
    markers = np.empty(len(work.tour), np.int64)
    improved = True
    while improved:
        improved = False
        count = _markers_in_play(net, work, markers)
        for first in markers[:count]:
            for second in markers[:count]:
                if reach == WITHIN_ROUTES and first != second:
                    continue
                while True:
                    a, b = work.position[first], work.position[second]
                    mildest = _pair_key(work, a, b, reach)
                    key = mix(mildest, terms) if terms else mildest
                    if settled[memo_row(mildest)] == mildest or settled[memo_row(key)] == key:
                        break
                    gained = _improve_pair(net, work, neighbours, near, a, b, reach)
                    if work.alarm[0]:
                        return
                    if not gained:
                        settled[memo_row(key)] = key
                        break
                    improved = True


@inner_kernel
def _markers_in_play(net: Network, work: WorkingTour, markers: Genes) -> int:
    """List the vehicles in use, and one spare of each type to stand for the others."""
    count, spare = 0, -1
    for marker in range(net.n, len(work.tour)):
        slot = work.slots[work.position[marker]]
        if slot["end"] == slot["start"] + 1:
            if slot["node"] == spare:
                continue
            spare = slot["node"]
        markers[count] = marker
        count += 1
    return count


@inner_kernel
def _pair_key(work: WorkingTour, a: int, b: int, reach: int) -> np.uint64:
    first, second = work.slots[a], work.slots[b]
    score = np.float64(first["score"] + second["score"]).view(np.uint64)
    return mix(mix(mix(first["key"], reach), second["key"]), score)


@inner_kernel
def _improve_pair(
    net: Network,
    work: WorkingTour,
    neighbours: Genes,
    near: Flags,
    first: int,
    second: int,
    reach: int,
) -> bool:
    """Try the moves that put a customer of the second route behind a stop of the first."""
    if first == second:
        return reorder(net, work, near, first)
    slots = work.slots
    for a in range(first, slots[first]["end"]):
        for b in range(second + 1, slots[second]["end"]):
            if work.alarm[0]:
                return False
            # A spare vehicle may begin anywhere, and any vehicle may take over a whole route.
            new_vehicle = a == first and (slots[a]["end"] == a + 1 or b == second + 1)
            if (new_vehicle or near[slots[a]["node"], slots[b]["node"]]) and (
                relocate(net, work, a, b)
                or (reach == WITH_SWAPS and cross_exchange(net, work, a, b))
                or three_opt_star(net, work, neighbours, a, b)
            ):
                return True
    return False

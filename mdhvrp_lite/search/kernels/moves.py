"""The ways to join a giant tour again after cutting it, by how many routes the cuts fall in.

Each function makes a move if it finds one that saves something, and says whether it did.
"""

import numpy as np
from numpy.typing import NDArray

from .compiled import inner_kernel
from .network import Genes, Network
from .splice import NO_DRAFT, NO_PIECE, WorkingTour, attempt, confirm, saving_bound

Flags = NDArray[np.bool_]

# Up to this many customers, every three cuts in a route are tried, near or not.
SHORT_ROUTE = 12
# With more than this many, the third cut must be near too, or one pass would take seconds.
LONG_ROUTE = 100


@inner_kernel
def reorder(net: Network, work: WorkingTour, near: Flags, start: int) -> bool:
    """Three cuts in one route leave a head, pieces B and C, and a tail: seven other joins."""
    slots, end, improved = work.slots, work.slots[start]["end"], False
    for i in range(start + 1, end):
        for j in range(i + 1, end):
            head = slots[i - 1]["node"]
            promising = near[head, slots[j - 1]["node"]] or near[head, slots[j]["node"]]
            if end - start > SHORT_ROUTE + 1 and not promising:
                continue
            for k in range(j + 1, end + 1):
                if work.alarm[0]:
                    return improved
                if end - start > LONG_ROUTE + 1 and k < end:
                    b_first, b_last = slots[i]["node"], slots[j - 1]["node"]
                    c_last = slots[k - 1]["node"]
                    if not (near[b_first, c_last] or near[b_last, c_last]):
                        continue
                b, c, b_back, c_back = (i, j), (j, k), (j, i), (k, j)
                for first, second in (
                    (b_back, c), (b, c_back), (b_back, c_back),
                    (c, b), (c, b_back), (c_back, b), (c_back, b_back),
                ):  # fmt: skip
                    draft = ((start, i), first, second, (k, end))
                    bounds = saving_bound(net, work, draft), 0.0, 0.0
                    if bounds[0] > 0 and confirm(net, work, (draft, NO_DRAFT, NO_DRAFT), bounds):
                        improved = True
    return improved


@inner_kernel
def relocate(net: Network, work: WorkingTour, a: int, b: int) -> bool:
    """Two cuts in one route and one in another: the stretch between the two changes vehicle.

    Every stretch is tried, forwards or backwards, that makes position b follow position a.
    """
    here, there = work.slots[a], work.slots[b]
    for giver, at, taker, gap, leads in ((there, b, here, a + 1, True), (here, a, there, b, False)):
        if at == giver["start"]:  # a marker stays where it is
            continue
        for far in range(giver["start"] + 1, giver["end"]):
            low, high = min(at, far), max(at, far) + 1
            stretch = (low, high) if (far >= at) == leads else (high, low)
            longer = ((taker["start"], gap), stretch, (gap, taker["end"]), NO_PIECE)
            shorter = ((giver["start"], low), (high, giver["end"]), NO_PIECE, NO_PIECE)
            if attempt(net, work, longer, shorter):
                return True
    return False


@inner_kernel
def three_opt_star(net: Network, work: WorkingTour, neighbours: Genes, a: int, b: int) -> bool:
    """One cut in each of three routes: each takes over the tail of the next."""
    slots = work.slots
    first = ((slots[a]["start"], a + 1), (b, slots[b]["end"]), NO_PIECE, NO_PIECE)
    first_bound = saving_bound(net, work, first)
    if first_bound <= 0:  # if the three gain together, one gains alone, and it gets its turn
        return False
    for customer in neighbours[slots[b - 1]["node"]]:
        c = work.position[customer]
        if slots[c]["start"] == slots[a]["start"] or slots[c]["start"] == slots[b]["start"]:
            continue
        second = ((slots[b]["start"], b), (c, slots[c]["end"]), NO_PIECE, NO_PIECE)
        third = ((slots[c]["start"], c), (a + 1, slots[a]["end"]), NO_PIECE, NO_PIECE)
        bounds = first_bound, saving_bound(net, work, second), saving_bound(net, work, third)
        if bounds[0] + bounds[1] + bounds[2] > 0 and confirm(
            net, work, (first, second, third), bounds
        ):
            return True
    return False


@inner_kernel
def cross_exchange(net: Network, work: WorkingTour, a: int, b: int) -> bool:
    """Two routes trade one or two customers each, or their whole tails (2-opt*).

    This takes four cuts, so it is our addition to the paper. When vehicles are full, nobody
    can move in unless somebody moves out, and three cuts cannot do both.
    """
    here, there = work.slots[a], work.slots[b]
    for i, k in (
        (a + 2, b + 1), (a + 3, b + 1), (a + 2, b + 2), (a + 3, b + 2), (here["end"], there["end"]),
    ):  # fmt: skip
        if i <= here["end"] and k <= there["end"]:
            first = ((here["start"], a + 1), (b, k), (i, here["end"]), NO_PIECE)
            second = ((there["start"], b), (a + 1, i), (k, there["end"]), NO_PIECE)
            if attempt(net, work, first, second):
                return True
    return False

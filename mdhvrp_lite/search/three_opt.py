"""3-opt (section 2.4.2): cut three edges, join the pieces another way, and keep what is cheaper.

The paper does not say which path is cut, so there are two readings. `within_routes` makes all
three cuts in one route. `on_giant_tour` may put them anywhere, and so moves customers to
another vehicle or depot. It leaves out the joins that run a marker backwards, since those
would hand every route in between to a different vehicle.

"Cheaper" means Eq. 1 plus penalties, not the paper's "shorter": time costs money here too.
"""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .context import Search
from .kernels.compiled import inline_kernel, inner_kernel, kernel
from .kernels.moves import Flags, move_stretch, pass_tails, reorder, swap
from .kernels.network import Genes, Network
from .kernels.route_price import memo_row, mix
from .kernels.splice import Workbench, lay_out, take_stock
from .kernels.tour_price import best_cutoffs, opened

# The first descent may break rules cheaply. Stricter ones follow until no rule is broken.
STRICTNESS_LADDER = (1.0, 4.0, 300.0)
# The first descent mostly ignores cut-offs, which is quicker and frees the plan from its old ones.
# But if it always did, plans that are good only under `fleet` priority would slip away.
CHANCE_TO_KEEP_CUTOFFS = 0.25
WITHIN_ROUTES, ACROSS_ROUTES, WITH_SWAPS = 0, 1, 2


def within_routes(search: Search, tour: ArrayLike) -> Genes:
    """3-opt inside each route: every customer keeps their vehicle."""
    return _improve(search, tour, WITHIN_ROUTES)


def on_giant_tour(search: Search, tour: ArrayLike) -> Genes:
    """3-opt on the whole tour."""
    return _improve(search, tour, ACROSS_ROUTES)


def with_swaps(search: Search, tour: ArrayLike) -> Genes:
    """3-opt on the whole tour, and two routes may also trade pieces (see `kernels/moves.py`)."""
    return _improve(search, tour, WITH_SWAPS)


def _improve(search: Search, start: ArrayLike, reach: int) -> Genes:
    """Descend from `start`. The result is never worse than it."""
    net = search.net
    best = tour = opened(net, search.checked(start))
    best_price, cutoffs = search.price(tour), np.empty(0)
    if net.terms["cutoff_count"] and search.rng.random() < CHANCE_TO_KEEP_CUTOFFS:
        cutoffs = best_cutoffs(net, tour, False)
    for strictness in STRICTNESS_LADDER:
        bench = lay_out(tour, search.clash, cutoffs, strictness, search.budget.alarm)
        mildest = strictness == 1 and len(cutoffs) == 0
        terms = 0 if mildest else hash((strictness, *cutoffs[1:-1].tolist())) % 2**62
        _descend(net, bench, search.neighbours, search.near, search.settled, reach, terms)
        tour, price = bench.tour, search.price(bench.tour)
        if price.beats(best_price):
            best, best_price = tour, price
        if price.feasible or search.budget.time_is_up:
            break
        cutoffs = best_cutoffs(net, tour, False)
    return best


@kernel
def _descend(
    net: Network, bench: Workbench, neighbours: Genes, near: Flags,
    settled: NDArray[np.uint64], reach: int, terms: int,
) -> None:  # fmt: skip
    """Improve one pair of routes after another, until no pair can be or the time is up.

    Most of an ant's routes have been seen before, so `settled` remembers the pairs that gave
    nothing. `terms` stands for the strictness and cut-offs, and is 0 for the mildest. What gave
    nothing on the mildest terms gives nothing on any others under which it scores the same.
    """
    take_stock(net, bench, 0, len(bench.tour))
    markers = np.empty(len(bench.tour), np.int64)
    improved = True
    while improved:
        improved = False
        count = _markers_in_play(net, bench, markers)
        for first in markers[:count]:
            for second in markers[:count]:
                if reach == WITHIN_ROUTES and first != second:
                    continue
                while True:
                    a, b = bench.position[first], bench.position[second]
                    mildest = _pair_key(bench, a, b, reach)
                    key = mix(mildest, terms) if terms else mildest
                    if settled[memo_row(mildest)] == mildest or settled[memo_row(key)] == key:
                        break
                    gained = _improve_pair(net, bench, neighbours, near, a, b, reach)
                    if bench.alarm[0]:
                        return
                    if not gained:
                        settled[memo_row(key)] = key
                        break
                    improved = True


@inline_kernel
def _markers_in_play(net: Network, bench: Workbench, markers: Genes) -> int:
    """List the vehicles in use, and one spare of each type to stand for the others."""
    count, spare = 0, -1
    for marker in range(net.n, len(bench.tour)):
        slot = bench.slots[bench.position[marker]]
        if slot["end"] == slot["start"] + 1:
            if slot["node"] == spare:
                continue
            spare = slot["node"]
        markers[count] = marker
        count += 1
    return count


@inline_kernel
def _pair_key(bench: Workbench, a: int, b: int, reach: int) -> np.uint64:
    first, second = bench.slots[a], bench.slots[b]
    score = np.float64(first["score"] + second["score"]).view(np.uint64)
    return mix(mix(mix(first["key"], reach), second["key"]), score)


@inner_kernel
def _improve_pair(
    net: Network,
    bench: Workbench,
    neighbours: Genes,
    near: Flags,
    first: int,
    second: int,
    reach: int,
) -> bool:
    """Try the moves that put a customer of the second route behind a stop of the first."""
    if first == second:
        return reorder(net, bench, near, first)
    slots = bench.slots
    for a in range(first, slots[first]["end"]):
        for b in range(second + 1, slots[second]["end"]):
            if bench.alarm[0]:
                return False
            # A spare vehicle may begin anywhere, and any vehicle may take over a whole route.
            new_vehicle = a == first and (slots[a]["end"] == a + 1 or b == second + 1)
            if (new_vehicle or near[slots[a]["node"], slots[b]["node"]]) and (
                move_stretch(net, bench, a, b)
                or (reach == WITH_SWAPS and swap(net, bench, a, b))
                or pass_tails(net, bench, neighbours, a, b)
            ):
                return True
    return False

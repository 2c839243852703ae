"""The mutation of `piaco`: two routes swap customers or vehicles, and then each gets 2-opt."""

import numpy as np
from numpy.random import Generator

from ..context import Price, Search
from ..kernels.compiled import inner_kernel, kernel
from ..kernels.network import Genes, Network
from ..kernels.splice import (
    NO_DRAFT,
    NO_PIECE,
    Workbench,
    attempt,
    confirm,
    hope,
    lay_out,
    take_stock,
)
from ..kernels.tour_price import best_cutoffs, opened

# Rules may first be broken cheaply, as in our 3-opt. If one still is, the fine goes up.
STRICTNESS_LADDER = (1.0, 10.0)
# How many tries move a whole route, and how many swap with anybody, not with a near customer.
DEPOT_SHARE, FAR_SHARE = 0.1, 0.3


def mutated(search: Search, tour: Genes, tries: int) -> tuple[Genes, Price]:
    """Keep each mutation that saves something, until `tries` in a row have not."""
    tour, cutoffs = opened(search.net, tour), np.empty(0)
    for strictness in STRICTNESS_LADDER:
        bench = lay_out(tour, search.clash, cutoffs, strictness, search.budget.alarm)
        _mutate(search.net, bench, search.neighbours, tries, search.rng)
        tour, price = bench.tour, search.price(bench.tour)
        if price.feasible or search.budget.time_is_up:
            break
        cutoffs = best_cutoffs(search.net, tour, False)
    return tour, price


@kernel
def _mutate(net: Network, bench: Workbench, neighbours: Genes, tries: int, rng: Generator) -> None:
    size, slots, failures = len(bench.tour), bench.slots, 0
    take_stock(net, bench, 0, size)
    for marker in range(net.n, size):
        _two_opt(net, bench, marker)
    while failures < tries and not bench.alarm[0]:
        customer, kind = int(rng.random() * net.n), rng.random()
        a = bench.position[customer]
        if kind < DEPOT_SHARE:
            b = bench.position[net.n + int(rng.random() * (size - net.n))]
            ours, theirs = (slots[a]["start"] + 1, slots[a]["end"]), (b + 1, slots[b]["end"])
        else:
            b = bench.position[neighbours[customer, int(rng.random() * neighbours.shape[1])]]
            if kind < DEPOT_SHARE + FAR_SHARE:
                b = int(rng.random() * size)
            # The customer goes just before or just after b, for whoever is there or for nobody.
            b += bench.tour[b] >= net.n or rng.random() < 0.5
            taken = b < slots[b - 1]["end"] and rng.random() < 0.5
            ours, theirs = (a, a + 1), (b, b + taken)
        failures = 0 if _trade(net, bench, ours, theirs) else failures + 1


@inner_kernel
def _trade(net: Network, bench: Workbench, ours: tuple[int, int], theirs: tuple[int, int]) -> bool:
    """Let two routes exchange these pieces if that is cheaper, and say whether they did."""
    one, other = bench.slots[ours[0] - 1], bench.slots[theirs[0] - 1]
    if one["start"] == other["start"]:
        return False
    markers = bench.tour[one["start"]], bench.tour[other["start"]]
    first = ((one["start"], ours[0]), theirs, (ours[1], one["end"]), NO_PIECE)
    second = ((other["start"], theirs[0]), ours, (theirs[1], other["end"]), NO_PIECE)
    if not attempt(net, bench, first, second):
        return False
    for marker in markers:
        _two_opt(net, bench, marker)
    return True


@inner_kernel
def _two_opt(net: Network, bench: Workbench, marker: int) -> None:
    """Reverse stretches of the route of `marker` for as long as one makes it cheaper."""
    start = bench.position[marker]
    end, improved = bench.slots[start]["end"], True
    while improved:
        improved = False
        for i in range(start + 1, end):
            for j in range(i + 2, end + 1):
                if bench.alarm[0]:
                    return
                draft = ((start, i), (j, i), (j, end), NO_PIECE)
                hopes = hope(net, bench, draft), 0.0, 0.0
                if hopes[0] > 0 and confirm(net, bench, (draft, NO_DRAFT, NO_DRAFT), hopes):
                    improved = True

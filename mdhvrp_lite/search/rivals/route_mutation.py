"""The mutation of `piaco`: two routes swap customers or vehicles, and then each gets 2-opt."""

import numpy as np
from numpy.random import Generator

from ..context import Price, Search
from ..kernels.compiled import inner_kernel, kernel
from ..kernels.network import Genes, Network
from ..kernels.splice import (
    NO_DRAFT,
    NO_PIECE,
    WorkingTour,
    attempt,
    confirm,
    saving_bound,
    update_totals,
    working_tour,
)
from ..kernels.tour_price import best_cutoffs, opened

# Rules may first be broken cheaply, as in our 3-opt. If one still is, the fine goes up.
PENALTY_WEIGHTS = (1.0, 10.0)
# How many tries move a whole route, and how many swap with anybody, not with a near customer.
DEPOT_SHARE, FAR_SHARE = 0.1, 0.3


def mutated(search: Search, tour: Genes, tries: int) -> tuple[Genes, Price]:
    """Keep each mutation that saves something, until `tries` in a row have not."""
    tour, cutoffs = opened(search.net, tour), np.empty(0)
    for penalty_weight in PENALTY_WEIGHTS:
        work = working_tour(tour, search.tables.clash, cutoffs, penalty_weight, search.budget.alarm)
        _mutate(search.net, work, search.tables.neighbours, tries, search.rng)
        tour, price = work.tour, search.price(work.tour)
        if price.feasible or search.budget.time_is_up:
            break
        cutoffs = best_cutoffs(search.net, tour, False)
    return tour, price


@kernel
def _mutate(net: Network, work: WorkingTour, neighbours: Genes, tries: int, rng: Generator) -> None:
    size, slots, failures = len(work.tour), work.slots, 0
    update_totals(net, work, 0, size)
    for marker in range(net.n, size):
        _two_opt(net, work, marker)
    while failures < tries and not work.alarm[0]:
        customer, kind = int(rng.random() * net.n), rng.random()
        a = work.position[customer]
        if kind < DEPOT_SHARE:
            b = work.position[net.n + int(rng.random() * (size - net.n))]
            ours, theirs = (slots[a]["start"] + 1, slots[a]["end"]), (b + 1, slots[b]["end"])
        else:
            b = work.position[neighbours[customer, int(rng.random() * neighbours.shape[1])]]
            if kind < DEPOT_SHARE + FAR_SHARE:
                b = int(rng.random() * size)
            # The customer goes just before or just after b, for whoever is there or for nobody.
            b += work.tour[b] >= net.n or rng.random() < 0.5
            taken = b < slots[b - 1]["end"] and rng.random() < 0.5
            ours, theirs = (a, a + 1), (b, b + taken)
        failures = 0 if _trade(net, work, ours, theirs) else failures + 1


@inner_kernel
def _trade(net: Network, work: WorkingTour, ours: tuple[int, int], theirs: tuple[int, int]) -> bool:
    """Let two routes exchange these pieces if that is cheaper, and say whether they did."""
    one, other = work.slots[ours[0] - 1], work.slots[theirs[0] - 1]
    if one["start"] == other["start"]:
        return False
    markers = work.tour[one["start"]], work.tour[other["start"]]
    first = ((one["start"], ours[0]), theirs, (ours[1], one["end"]), NO_PIECE)
    second = ((other["start"], theirs[0]), ours, (theirs[1], other["end"]), NO_PIECE)
    if not attempt(net, work, first, second):
        return False
    for marker in markers:
        _two_opt(net, work, marker)
    return True


@inner_kernel
def _two_opt(net: Network, work: WorkingTour, marker: int) -> None:
    """Reverse stretches of the route of `marker` for as long as one makes it cheaper."""
    start = work.position[marker]
    end, improved = work.slots[start]["end"], True
    while improved:
        improved = False
        for i in range(start + 1, end):
            for j in range(i + 2, end + 1):
                if work.alarm[0]:
                    return
                draft = ((start, i), (j, i), (j, end), NO_PIECE)
                bounds = saving_bound(net, work, draft), 0.0, 0.0
                if bounds[0] > 0 and confirm(net, work, (draft, NO_DRAFT, NO_DRAFT), bounds):
                    improved = True

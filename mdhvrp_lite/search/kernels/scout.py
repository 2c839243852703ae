"""A scout's descent, compiled. It prices every trial in full, so it suits only a tiny problem."""

import math

import numpy as np

from .compiled import inner_kernel, kernel
from .network import Genes, Network
from .tour_price import opened, price_routes, price_tour

PENALTY_WEIGHT = 300.0


@kernel
def descend_strictly(net: Network, tour: Genes) -> Genes:
    """Relocate or exchange genes, markers too, for as long as that lowers the score."""
    score, trial, improved = _score(net, tour, math.inf), np.empty(len(tour), np.int64), True
    while improved:
        improved = False
        for i in range(len(tour)):
            for j in range(len(tour)):
                for exchange in range(1 + (i < j)):
                    _move(tour, i, j, exchange, trial)
                    new_score = _score(net, trial, score)
                    if new_score < score * (1 - 1e-9):
                        tour, trial, score, improved = trial, tour, new_score, True
    return tour


@inner_kernel
def _move(tour: Genes, i: int, j: int, exchange: int, trial: Genes) -> None:
    """Write `tour` to `trial`, with the gene at i taken to j, or exchanged with the one there."""
    for position in range(len(tour)):
        shift = 0 if exchange else (i <= position < j) - (j < position <= i)
        trial[position] = tour[position + shift]
    trial[j] = tour[i]
    if exchange:
        trial[i] = tour[j]


@kernel
def _score(net: Network, genes: Genes, to_beat: float) -> float:
    """Cut-offs only ever add to the score, so they are sought only for a promising tour."""
    tour, none = opened(net, genes), np.empty(0)
    cost, penalty = price_routes(net, tour, none, False)
    if net.terms["cutoff_count"] and cost + PENALTY_WEIGHT * penalty < to_beat:
        cost, penalty = price_tour(net, tour, False)
    return cost + PENALTY_WEIGHT * penalty

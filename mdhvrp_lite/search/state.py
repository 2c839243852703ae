"""What a method yields after each generation or iteration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import numpy as np

from ..footage import Rule
from .context import Price
from .kernels.network import Floats, Genes


class Outset(NamedTuple):
    """What the ants of one iteration set out with. `filming.py` replays the first from this."""

    pheromone: Floats
    visibility: Floats
    weights: Floats
    rule: Rule
    dice: Mapping[str, Any]
    """The state of the random numbers."""
    own_picks: list[int]
    """What a user's own `choose` answers, noted as the ants walk. Their rule then has no q0."""


@dataclass(frozen=True, eq=False)
class State:
    stage: str
    """The part of the method that made it. IACO's are 'sweep', 'ga' and 'colony'."""
    tour: Genes
    """The best giant tour of this iteration, after any local search."""
    price: Price
    tours: Genes
    """The whole population, or the ants' tours as they were built: one in each row."""
    prices: Sequence[Price]
    readings: Mapping[str, Any] = field(default_factory=dict)
    """Further fields for this iteration's `Record`."""
    pheromone: Floats | None = None
    """From node to node. With candidate lists it is one of SciPy's sparse arrays."""
    _outset: Outset | None = field(default=None, repr=False)
    _unsmoothed: Floats | None = field(default=None, repr=False)

    @classmethod
    def of(cls, stage: str, tours: Genes, prices: Sequence[Price], **readings: Any) -> "State":
        """The state of a population whose best member is taken as it is."""
        best = ranking(prices)[0]
        return cls(stage, tours[best], prices[best], tours, prices, readings)


def ranking(prices: Sequence[Price]) -> list[int]:
    """Positions from best to worst: feasible before infeasible, and then by score."""
    return sorted(range(len(prices)), key=lambda i: (not prices[i].feasible, prices[i].score))


def distinct_ranking(prices: Sequence[Price], known: Sequence[Price] = ()) -> list[int]:
    """The ranking, without any repeat of a score that is `known` or that ranks higher."""
    seen, distinct = {np.float32(price.score) for price in known}, []  # coarse: rounding differs
    for position in ranking(prices):
        if (score := np.float32(prices[position].score)) not in seen:
            seen.add(score)
            distinct.append(position)
    return distinct

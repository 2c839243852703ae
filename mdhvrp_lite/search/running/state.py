"""What a method yields after each generation or iteration."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from ...footage import Rule
from ..context import Price, ranking
from ..kernels.network import Floats, Genes


class Snapshot(NamedTuple):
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
    """One generation or iteration of a method.

    Attributes
    ----------
    stage
        The part of the method that made it. IACO's are 'sweep', 'ga' and 'colony'.
    tour, price
        The best giant tour of this iteration, after any local search, and its `Price`.
    tours, prices
        The whole population, or the ants' tours as they were built: one in each row.
    readings
        Further fields for this iteration's `Record`.
    pheromone
        A colony's trails, from node to node. With candidate lists it is a SciPy sparse array.

    Methods
    -------
    of(stage, tours, prices)
        Make the state of a population whose best member is taken as it is.
    """

    stage: str
    tour: Genes
    price: Price
    tours: Genes
    prices: Sequence[Price]
    readings: Mapping[str, Any] = field(default_factory=dict)
    pheromone: Floats | None = None
    _snapshot: Snapshot | None = field(default=None, repr=False)
    _unsmoothed: Floats | None = field(default=None, repr=False)

    @classmethod
    def of(cls, stage: str, tours: Genes, prices: Sequence[Price], **readings: Any) -> "State":
        best = ranking(prices)[0]
        return cls(stage, tours[best], prices[best], tours, prices, readings)

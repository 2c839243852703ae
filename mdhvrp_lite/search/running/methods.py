"""The methods by name."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..colony import ColonyOptions, ant_colony
from ..context import Search
from ..exact.method import ExactOptions, exact
from ..genetic import GeneticOptions
from ..iaco import IacoOptions, genetic_algorithm, iaco
from ..lns.method import LnsOptions, lns
from ..rivals.ga_savings import GaSavingsOptions, ga_savings
from ..rivals.hga2 import Hga2Options, hga2
from ..rivals.piaco import PiacoOptions, piaco
from ..sweep import SweepOptions, sweep_around
from .options import grouped
from .state import State


@dataclass(frozen=True)
class Method:
    """An entry of `METHODS`. docs/contributing.md shows how to add one.

    Parameters
    ----------
    loop
        Takes a `Search` and one object of each class in `options`, and yields states.
    options
        Dataclasses, whose fields are the options that `solve` accepts.
    main_stage
        The stage whose states count as iterations.
    presets
        Options that differ from their classes' defaults.
    iterations, seconds
        The budget when the caller sets none.
    long_from
        From about this many customers on, that budget may take a minute, and `solve` warns.
    """

    loop: Callable[..., Iterator[State]]
    options: tuple[type, ...]
    main_stage: str
    presets: Mapping[str, Any] = field(default_factory=dict)
    iterations: int | None = 300
    seconds: float | None = None
    long_from: int = 1000

    def start(self, search: Search, chosen: Mapping[str, Any]) -> Iterator[State]:
        return self.loop(search, *self.settings(chosen))

    def settings(self, chosen: Mapping[str, Any]) -> list[Any]:
        """An object of each class in `options`. Refuses what the method has no use for."""
        return grouped(self.options, {**self.presets, **chosen})


_IACO = (SweepOptions, GeneticOptions, ColonyOptions, IacoOptions)
_WITHOUT_OUR_ADDITIONS = {
    "best_weight": 1,
    "forget_after": None,
    "improved_ants": 1,
    "visibility": "inverse_distance",
    "improve": "on_giant_tour",
}

METHODS = {
    "iaco": Method(iaco, _IACO, "colony", long_from=150),
    "iaco-plain": Method(iaco, _IACO, "colony", _WITHOUT_OUR_ADDITIONS, long_from=300),
    "sweep": Method(sweep_around, (SweepOptions,), "sweep", iterations=30, long_from=2000),
    "ga": Method(
        genetic_algorithm, (SweepOptions, GeneticOptions), "ga", {"adapt": None}, long_from=2000
    ),
    "aga": Method(genetic_algorithm, (SweepOptions, GeneticOptions), "ga", long_from=2000),
    "aco": Method(
        ant_colony,
        (ColonyOptions,),
        "colony",
        {"smooth": None, "improve": None, "best_weight": 1, "forget_after": None},
        long_from=500,
    ),
    "ga-savings": Method(ga_savings, (GaSavingsOptions,), "ga"),
    "hga2": Method(hga2, (Hga2Options,), "ga", long_from=100),
    "piaco": Method(piaco, (PiacoOptions,), "colony", long_from=300),
    "lns": Method(lns, (LnsOptions,), "lns"),
    "exact": Method(exact, (ExactOptions,), "exact", iterations=None, seconds=60, long_from=100),
}

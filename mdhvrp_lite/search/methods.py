"""The methods by name."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from .colony import ColonyOptions, forage
from .context import Search
from .exact.method import ExactOptions, exact
from .genetic import GeneticOptions
from .iaco import IacoOptions, genetic_algorithm, iaco
from .lns.method import LnsOptions, lns
from .options import grouped
from .rivals.ga_savings import GaSavingsOptions, ga_savings
from .rivals.hga2 import Hga2Options, hga2
from .rivals.piaco import PiacoOptions, piaco
from .state import State
from .sweep import SweepOptions, sweep_around


@dataclass(frozen=True)
class Method:
    loop: Callable[..., Iterator[State]]
    """Takes a `Search` and one object of each class in `options`, and yields states."""
    options: tuple[type, ...]
    main_stage: str
    """The stage whose states count as iterations."""
    presets: Mapping[str, Any] = field(default_factory=dict)
    iterations: int | None = 300
    """The budget when the caller sets none."""
    seconds: float | None = None
    """The time limit when the caller sets none."""
    long_from: int = 1000
    """From about this many customers on, that budget may take a minute, and `solve` warns."""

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
        forage,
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

"""The methods by name, and how a caller's options reach their parts."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import Field, dataclass, field, fields
from difflib import get_close_matches
from typing import Any

from ..model import InputError
from .colony import ColonyOptions, forage
from .context import Search
from .exact.method import ExactOptions, exact
from .genetic import GeneticOptions
from .iaco import IacoOptions, genetic_algorithm, iaco
from .lns.method import LnsOptions, lns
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

    def start(self, search: Search, chosen: Mapping[str, Any]) -> Iterator[State]:
        return self.loop(search, *grouped(self.options, {**self.presets, **chosen}))


def grouped(groups: tuple[type, ...], chosen: Mapping[str, Any]) -> list[Any]:
    """An object of each class of options, filled with those of the `chosen` that are its own."""
    known = {option.name: option for group in groups for option in fields(group)}
    for name in chosen:
        if name not in known:
            hint = "".join(f" Did you mean {near}?" for near in get_close_matches(name, known, 1))
            raise InputError(
                f"this method has no option {name!r}.{hint} It has: {', '.join(known)}"
            )

    def given(group: type) -> dict[str, Any]:
        return {o.name: _checked(o, chosen[o.name]) for o in fields(group) if o.name in chosen}

    return [group(**given(group)) for group in groups]


def _checked(option: Field[Any], value: Any) -> Any:
    """A step must be a function. Each class of options checks its own numbers."""
    kind = str(option.type)
    optional = kind.endswith("| None")
    if "Callable" not in kind or value is option.default or (optional and value is None):
        return value
    if not callable(value):
        off = ", or None to switch it off" if optional else ""
        raise InputError(f"{option.name} must be a function{off}, not {value!r}")
    return _must_return(option.name, value)


def _must_return(name: str, step: Callable[..., Any]) -> Callable[..., Any]:
    """A forgotten `return` is named here, and not by a TypeError somewhere further on."""

    def checked(*arguments: Any) -> Any:
        if (result := step(*arguments)) is None:
            raise InputError(f"{name} returned None, but it must return its result")
        return result

    return checked


METHODS = {
    "iaco": Method(iaco, (SweepOptions, GeneticOptions, ColonyOptions, IacoOptions), "colony"),
    "sweep": Method(sweep_around, (SweepOptions,), "sweep", iterations=30),
    "ga": Method(genetic_algorithm, (SweepOptions, GeneticOptions), "ga", {"adapt": None}),
    "aga": Method(genetic_algorithm, (SweepOptions, GeneticOptions), "ga"),
    "aco": Method(
        forage,
        (ColonyOptions,),
        "colony",
        {"smooth": None, "improve": None, "best_weight": 1, "forget_after": None},
    ),
    "ga-savings": Method(ga_savings, (GaSavingsOptions,), "ga"),
    "hga2": Method(hga2, (Hga2Options,), "ga"),
    "piaco": Method(piaco, (PiacoOptions,), "colony"),
    "lns": Method(lns, (LnsOptions,), "lns"),
    "exact": Method(exact, (ExactOptions,), "exact", iterations=None, seconds=60),
}

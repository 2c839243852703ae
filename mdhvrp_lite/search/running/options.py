"""How a caller's options reach the parts of a method, and how a wrong one is refused."""

from collections.abc import Callable, Mapping
from dataclasses import Field, fields
from difflib import get_close_matches
from typing import Any

from ...model import InputError
from ..ants import inverse_distance
from ..three_opt import on_giant_tour, within_routes

Step = Callable[..., Any]

# What the kit has for a step, besides its default. Either can be chosen by name.
_OTHER_STEPS: dict[str, tuple[Step, ...]] = {
    "improve": (on_giant_tour, within_routes),
    "visibility": (inverse_distance,),
}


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
    """A step must be a function, or the name of one. Each class checks its own numbers."""
    kind = str(option.type)
    optional = kind.endswith("| None")
    if "Callable" not in kind or value is option.default or (optional and value is None):
        return value
    if callable(value):
        return _must_return(option.name, value)
    ours = (option.default, *_OTHER_STEPS.get(option.name, ()))
    named = {step.__name__: step for step in ours if callable(step)}
    if isinstance(value, str) and value in named:
        return named[value]
    choices = ["a function", *named, *(["None to switch it off"] if optional else [])]
    raise InputError(f"{option.name} must be {', or '.join(choices)}, not {value!r}")


def _must_return(name: str, step: Step) -> Step:
    """A forgotten `return` is named here, and not by a TypeError somewhere further on."""

    def checked(*arguments: Any) -> Any:
        if (result := step(*arguments)) is None:
            raise InputError(f"{name} returned None, but it must return its result")
        return result

    return checked

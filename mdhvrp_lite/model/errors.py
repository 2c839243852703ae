"""The one error and the one warning that a user's mistake gives, and the checks behind them."""

import math
import warnings
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from difflib import get_close_matches
from itertools import islice
from numbers import Integral, Real
from typing import TypeVar

_FAULTS_SHOWN = 30
_FAULTS_KEPT = 1_000

_Item = TypeVar("_Item")


class InputError(ValueError):
    """A problem, plan or parameter that cannot be used. The message names the cause.

    Attributes
    ----------
    field
        The parameter or attribute at fault, if it is a single one.
    faults
        One message for each thing that is wrong.
    """

    def __init__(self, message: str, field: str | None = None) -> None:
        super().__init__(message)
        self.field = field
        self.faults: tuple[str, ...] = (message,)


class Faults:
    """Gathers what is wrong, so that a user can mend it all in one go."""

    def __init__(self) -> None:
        self.messages: dict[str, None] = {}  # a set that keeps its order

    def add(self, message: str) -> None:
        self.messages[message] = None
        if len(self.messages) >= _FAULTS_KEPT:
            self.raise_any()

    @contextmanager
    def noted(self) -> Iterator[None]:
        """An InputError ends the block, and is kept for later."""
        try:
            yield
        except InputError as error:
            for message in error.faults:
                self.add(message)

    def raise_any(self) -> None:
        faults = tuple(self.messages)[:_FAULTS_KEPT]
        if len(faults) == 1:
            raise InputError(faults[0])
        if faults:
            count = f"{'at least ' if len(faults) == _FAULTS_KEPT else ''}{len(faults):,}"
            cut = f", of which the first {_FAULTS_SHOWN} are" if faults[_FAULTS_SHOWN:] else ""
            error = InputError("\n- ".join([f"{count} faults{cut}:", *faults[:_FAULTS_SHOWN]]))
            error.faults = faults
            raise error from None


class InputWarning(UserWarning):
    """The input was read, but perhaps not as its author meant."""


def warn(message: str) -> None:
    """The fault lies in the user's file, so no line of our code is shown beside the message."""
    warnings.warn_explicit(message, InputWarning, "mdhvrp_lite", 0)


def require_number(
    name: str,
    value: object,
    low: float = -math.inf,
    high: float = math.inf,
    *,
    owner: str = "",
    whole: bool = False,
    endless: bool = False,
) -> None:
    """Refuse anything but a number from `low` to `high`. `endless` allows infinity."""
    if isinstance(value, Integral if whole else Real) and not isinstance(value, bool):
        # A whole number can be too large for a float.
        number = float(value) if not isinstance(value, int) or abs(value) < 1e308 else math.nan
        if low <= number <= high and (endless or math.isfinite(number)):
            return
    wanted = "a whole number" if whole else "a number"
    if high < math.inf:
        wanted += f" from {low:g} to {high:g}"
    elif low > -math.inf:
        wanted += f" of at least {low:g}"
    prefix = f"{owner}: " if owner else ""
    raise InputError(f"{prefix}{name} must be {wanted}, not {value!r:.60}", name)


def require_choice(name: str, value: object, choices: Collection[str]) -> None:
    """Refuse anything but one of `choices`."""
    if not isinstance(value, str) or value not in choices:
        near = closest(value, choices) if isinstance(value, str) else ""
        wanted = f"{name} must be one of {', '.join(choices)}, not {value!r}"
        raise InputError(f"{wanted}; did you mean {near!r}?" if near else wanted, name)


def tuple_of(kind: type[_Item], name: str, items: Iterable[_Item]) -> tuple[_Item, ...]:
    """`items` as a tuple. Refuses a lone one that is in no list, and any of another kind."""
    wanted = f"{name} must be a list of {kind.__name__} objects"
    if not isinstance(items, Iterable):
        raise InputError(f"{wanted}, not a {type(items).__name__}", name)
    items = tuple(items)
    for item in items:
        if not isinstance(item, kind):
            raise InputError(f"{wanted}, but holds {item!r:.60}", name)
    return items


def closest(word: str, choices: Collection[str]) -> str:
    """The choice of which `word` looks like a misspelling; empty if there is none."""
    folded = {choice.casefold(): choice for choice in choices}
    close = get_close_matches(word[:100].casefold(), folded, n=1, cutoff=0.65)
    return folded[close[0]] if close else ""


def near_miss(word: str, choices: Collection[str]) -> str:
    """A remark in brackets to follow an unknown word; empty if no choice is close."""
    near = closest(word, choices)
    return f" (did you mean {near!r}?)" if near else ""


def suggestion(word: str, choices: Collection[str]) -> str:
    """The end of a message about an unknown word: the closest choice, or else a list of them."""
    near = closest(word, choices)
    return f"did you mean {near!r}?" if near else f"choose from {', '.join(islice(choices, 20))}"

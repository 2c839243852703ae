"""What the cases of several lessons are made of."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

Point = tuple[float, float]
Tour = list[int]
Routes = list[list[int]]


@dataclass(frozen=True, repr=False)
class Described:
    """A function that a failing case can show in words."""

    function: Callable[..., Any]
    words: str

    def __call__(self, *arguments: object) -> Any:
        return self.function(*arguments)

    def __repr__(self) -> str:
        return f"a function: {self.words}"

"""Random numbers that only the holder of the secret can repeat."""

import hmac
from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeVar

_Item = TypeVar("_Item")


class Dice:
    """For one question of one student, so that no other student or lesson can change it."""

    def __init__(self, secret: bytes, student: str, label: str) -> None:
        seed = hmac.digest(secret, f"{label} {student}".encode(), "sha256")
        # Of all the methods of Random, Python promises to keep only this one the same.
        self._random = Random(int.from_bytes(seed)).random

    def pick(self, choices: Sequence[_Item]) -> _Item:
        return choices[int(self._random() * len(choices))]

    def picks(self, choices: Sequence[_Item], count: int) -> list[_Item]:
        """The same choice may come again."""
        return [self.pick(choices) for _ in range(count)]

    def sample(self, choices: Iterable[_Item], count: int | None = None) -> list[_Item]:
        """Some of the choices, or all, in a random order."""
        return sorted(choices, key=lambda _: self._random())[:count]


class Redraw(Exception):
    """These numbers make a poor question, such as one with a tie."""


def redraw_unless(suitable: object) -> None:
    if not suitable:
        raise Redraw

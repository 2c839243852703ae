"""Random numbers that only the holder of the secret can repeat."""

import hmac
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from random import Random
from typing import TypeVar

from ..files.disk import read_bytes
from ..files.text.cells import tidy
from ..files.text.decoding import decode
from ..model.errors import InputError, warn

_SHORTEST_SAFE_SECRET = 12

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


def read_secret(path: Path) -> bytes:
    """The same words are the same secret, whichever editor saved them. No message quotes them."""
    secret = read_bytes(path)
    with suppress(InputError):  # if it is not text, random bytes are a good secret too
        secret = tidy(decode(secret, str(path), "cp1252")).encode()
    if not secret:
        raise InputError(f"{path} is empty: write a long phrase in it that nobody could guess")
    if len(secret) < _SHORTEST_SAFE_SECRET:
        warn(
            f"a student could guess what is in {path}: use {_SHORTEST_SAFE_SECRET} letters or more"
        )
    return secret

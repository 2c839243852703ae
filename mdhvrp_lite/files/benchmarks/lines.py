"""The rows of a benchmark file, as words that know where they stand."""

import math
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...model import InputError
from ..text.numbers_and_times import parse_number


@dataclass(frozen=True)
class Line:
    where: str
    words: list[str]

    @property
    def text(self) -> str:
        return " ".join(self.words)

    def number(self, index: int) -> float:
        try:
            if index >= len(self.words):
                raise ValueError("a number is missing")
            word = self.words[index]
            # A point is always decimal in these formats. A comma is a user's, so 1,250 is unclear.
            return parse_number(word, "" if "," in word else ".")
        except ValueError as error:
            raise InputError(f"{self.where}, column {index + 1}: {error}") from None

    def whole(self, index: int) -> int:
        value = self.number(index)
        if value < 0 or math.isinf(value) or not value.is_integer():
            raise InputError(f"{self.where}, column {index + 1}: a whole number is needed")
        return int(value)

    def numbers(self, count: int, meaning: str) -> list[float]:
        """The whole row, which must hold `count` numbers."""
        if len(self.words) != count:
            raise InputError(
                f"{self.where}: this row needs {count} values ({meaning}), not {len(self.words)}"
            )
        return [self.number(index) for index in range(count)]


def lines_of(path: Path, text: str) -> list[Line]:
    """Every row but the empty ones and the comments, which begin with #."""
    rows = enumerate(map(str.split, text.split("\n")), start=1)
    return [Line(f"{path}, row {n}", words) for n, words in rows if words and words[0][0] != "#"]


@contextmanager
def located(where: object) -> Iterator[None]:
    """Put the file, or the row, in front of what the model finds wrong."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{where}: {error}") from None

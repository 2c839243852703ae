"""A question, its parts and their answers. All text here is HTML, and none of it is a user's."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from string import ascii_lowercase

from .dice import redraw_unless

Table = list[list[float | str]]
"""The first row and the first column are headings."""


@dataclass(frozen=True)
class Part:
    """One thing to find: a number, or a list of whole numbers with spaces between them."""

    ask: str
    answer: str
    working: Sequence[str]
    is_list: bool = False
    tolerance: float = 0.0


@dataclass(frozen=True)
class Question:
    title: str
    given: Sequence[str]
    """Paragraphs that, with the table, say all that a student needs."""
    table: Table
    parts: Sequence[Part]

    @property
    def lettered(self) -> list[tuple[str, Part]]:
        return list(zip(ascii_lowercase, self.parts, strict=False))


Paper = dict[str, Question]
"""One student's questions, by labels such as 06.2: the second kind of lesson 06."""


def exact(ask: str, value: float, *working: str) -> Part:
    return Part(ask, short(value), working)


def rounded(ask: str, value: float, *working: str) -> Part:
    """A value near halfway between two answers is drawn again, so any way of rounding will do."""
    redraw_unless(abs(100 * value % 1 - 0.5) > 0.101)
    return Part(f"{ask} Round to two decimal places.", f"{value:.2f}", working, tolerance=0.005)


def in_order(ask: str, values: Iterable[int], *working: str) -> Part:
    return Part(ask, " ".join(map(str, values)), working, is_list=True)


def short(value: float | str) -> str:
    """A number as a person would write it, without the computer's error in its last digits."""
    if isinstance(value, str):
        return value
    return f"{round(value, 6) + 0:f}".rstrip("0").rstrip(".")  # adding 0 turns -0.0 into 0.0


def listed(values: Iterable[float | str], between: str = ", ") -> str:
    return between.join(map(short, values))


def added(values: Iterable[float]) -> str:
    """A sum written out, such as '3 + 4 = 7'."""
    terms = list(values)
    total = short(sum(terms))
    return f"{listed(terms, ' + ')} = {total}" if len(terms) > 1 else total

"""What happened inside one iteration of a colony: the kit's, or a learner's. The film plays it.

A place is an index into `Problem.places`, and a path is a list of places.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Of each map of trails we keep this many, or three for each place if that is more.
MAX_LEGS = 1_500

Path = list[int]


class Trails(NamedTuple):
    legs: NDArray[np.int32]
    """One (from, to) row of places for each of the strongest trails."""
    strengths: NDArray[np.float32]
    """As shares of the strongest."""


class Rule(NamedTuple):
    """How the ants chose. None means that they are not known."""

    alpha: float | None = None
    beta: float | None = None
    q0: float | None = None
    polished: bool = False
    """Whether local search worked on their plans."""


class Start(NamedTuple):
    """One of the kit's ants takes a vehicle. That choice is not by Eq. 11."""

    vehicle: str
    depot: int


@dataclass(frozen=True, eq=False)
class Decision:
    """One choice by one ant. The sequences have one entry for each candidate."""

    here: int
    candidates: Sequence[int]
    pheromone: NDArray[np.float64]
    visibility: NDArray[np.float64]
    chances: NDArray[np.float64]
    """By Eq. 11."""
    chosen: int
    """A position among the candidates."""
    q: float | None = None
    """The random number of Eq. 12, if it is known."""


@dataclass(frozen=True, eq=False)
class Footage:
    """The two functions put off their work until a film is made, which is seldom."""

    before: Trails
    """The trails on which the ants walked."""
    unsmoothed: Trails | None
    """After evaporation and deposits, if smoothing then followed."""
    rho: float | None
    rule: Rule
    ants: int
    walks: Callable[[], list[list[Path]]]
    """The routes of each of the first `ants_filmed`."""
    decisions: Callable[[], Sequence[Decision | Start]] | None
    """Those of the first ant."""


def is_filmed(iteration: int) -> bool:
    """Every one of the first 64, where most is learned, and then 16 in each doubling."""
    index = iteration - 1
    return index < 64 or index % 2 ** (index.bit_length() - 5) == 0


def ants_filmed(customers: int) -> int:
    return min(max(1000 // customers, 1), 30)


def most_legs(places: int) -> int:
    return max(MAX_LEGS, 3 * places)


def strongest(shares: NDArray[np.float32]) -> Trails:
    """The trails worth drawing, from a matrix that leads from place to place."""
    size = len(shares)
    most = most_legs(size)
    kept = np.flatnonzero(shares)
    if len(kept) > most:
        kept = np.sort(kept[np.argpartition(shares.flat[kept], -most)[-most:]])
    return Trails(np.column_stack(np.divmod(kept, size)).astype(np.int32), shares.flat[kept])

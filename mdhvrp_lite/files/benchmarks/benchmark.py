"""A problem from a public benchmark set, and the ways in which those sets round distances.

A cost means nothing without its rounding: the best plan of Solomon's C101 costs 827.3 under one
convention and 828.94 under another.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

import numpy as np

from ...model import DistanceTable, Problem

# A leg of exactly 1 may be worked out as 0.9999999999999999, and must not lose a step for it.
_NOISE = 1e-9


class Rounding(NamedTuple):
    meaning: str
    apply: Callable[[Any], Any]


ROUNDINGS = {
    "none": Rounding("distances are not rounded", lambda d: d),
    # TSPLIB's own function, which makes no allowance for noise.
    "round": Rounding("each leg is rounded to a whole number", lambda d: np.floor(d + 0.5)),
    "trunc": Rounding("each leg is cut to a whole number", lambda d: np.floor(d + _NOISE)),
    "ceil": Rounding("each leg is raised to a whole number", lambda d: np.ceil(d - _NOISE) + 0.0),
    "dimacs": Rounding(
        "each leg is cut to one decimal", lambda d: np.floor(10 * (d + _NOISE)) / 10
    ),
    "exact": Rounding("each leg is rounded to three decimals", lambda d: np.round(d, 3)),
    "geo": Rounding("each leg is cut to a whole number, and 1 is added", lambda d: np.floor(d + 1)),
}


@dataclass(frozen=True, repr=False, eq=False, kw_only=True)
class Benchmark(Problem):
    """A problem that remembers what its file's solutions need."""

    nodes: tuple[str, ...] = field(compare=False)
    """The ids of all places, in the order in which a .sol file counts them."""
    rounding: str = field(default="none", compare=False)
    """How `distances` came about. To change it, load the file again."""


def rounded(problem: Benchmark, rounding: str) -> Benchmark:
    """The problem with every leg rounded, and so every travel time too.

    The convention joins the name, which stands beside the cost in every result, table and figure.
    """
    distances = problem.distances
    if rounding != "none":
        ids = tuple(place.id for place in problem.places)
        legs = ROUNDINGS[rounding].apply(problem.distance_matrix())
        if rounding == "geo":
            np.fill_diagonal(legs, 0)
        distances = DistanceTable(ids, legs)
    name = f"{problem.name} (rounding: {rounding})"
    return replace(problem, name=name, distances=distances, rounding=rounding)


def customary(rounding: str, problem: Problem) -> str:
    """A set's own rounding suits its whole-number coordinates, and would wreck finer ones."""
    coordinates = (float(value) for place in problem.places for value in (place.x, place.y))
    return rounding if all(value.is_integer() for value in coordinates) else "none"


def rounding_note(problem: Problem) -> str:
    """A line to print under a cost. It is empty for a problem that is no benchmark."""
    if not isinstance(problem, Benchmark):
        return ""
    return f"Rounding: {problem.rounding} ({ROUNDINGS[problem.rounding].meaning})"

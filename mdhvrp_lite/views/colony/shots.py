"""A run as the film sees it, whether the kit made it or a learner did."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, partial
from typing import TYPE_CHECKING, Protocol

from ...footage import Footage, Path, Trails
from ...model import Problem
from ..layout import paths

if TYPE_CHECKING:
    from ...search.running.result import Frame


class Run(Protocol):
    """A `Result`, or anything else with a problem and frames."""

    @property
    def problem(self) -> Problem: ...
    @property
    def frames(self) -> Sequence[Frame]: ...


@dataclass(frozen=True, eq=False)
class Shot:
    """The end of one iteration, with the best plan up to then."""

    iteration: int
    trails: Trails | None
    """None if only the cost was kept."""
    best: list[Path]
    cost: float
    feasible: bool
    smoothed: bool
    footage: Footage | None


def shots_of(run: Run) -> list[Shot]:
    routes = cache(partial(paths, run.problem))
    return [
        Shot(
            int(frame.iteration),
            Trails(frame.legs, frame.strengths),
            routes(frame.plan),
            float(frame.cost),
            bool(frame.feasible),
            bool(frame.smoothed),
            getattr(frame, "_footage", None),
        )
        for frame in run.frames
    ]

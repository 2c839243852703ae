"""The pheromone film. Its frames go to the browser once, and `player.js` plays them there."""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Protocol

import numpy as np
from matplotlib.figure import Figure

from ..model import InputError, Plan, Problem
from . import style
from .layout import lay_out, paths
from .marks import ink_on
from .pheromone import crowding, plot_pheromone, trails
from .places import customer_fills, priority_shades
from .player import Player

if TYPE_CHECKING:
    from ..search.result import Frame

_LEVELS = 32
"""Shades of trail. They are spaced by square root, which keeps the faint ones apart."""

_MOST_RUNS = 4


class Run(Protocol):
    """A `Result`, or anything else with a problem and frames."""

    @property
    def problem(self) -> Problem: ...
    @property
    def frames(self) -> Sequence[Frame]: ...


@dataclass(frozen=True, repr=False, eq=False)
class Film(Player):
    """What `film` returns. It plays when it is the last line of a cell."""

    _runs: Mapping[str, Run]

    _name, _title = "film", "The film of an ant colony"

    def still(self) -> Figure:
        """The last frame of each run; for a lone run, also two frames on the way there."""
        shots = [(label, run, run.frames[-1]) for label, run in self._runs.items()]
        if len(shots) == 1:
            label, run, _ = shots[0]
            last = len(run.frames) - 1
            moments = sorted({0, round(math.sqrt(last)), last})
            shots = [(label, run, run.frames[moment]) for moment in moments]
        size = (style.WIDTH, min(style.WIDTH / len(shots), 4.4) + 0.3)
        figure, _ = style.subplots(1, len(shots), size=size)
        for ax, (label, run, frame) in zip(figure.axes, shots, strict=True):
            plot_pheromone(run.problem, frame, ax=ax, legend=False)
            title = f"{style.shorten(label, 30)}\n{ax.get_title()}".strip()
            style.title(ax, title, style.SMALL)
            ax.set_axis_off()
        key = "orange: pheromone, wider where stronger      dark line: the best plan so far"
        figure.supxlabel(key, size=style.SMALL, color=style.GREY)
        return figure

    def _content(self) -> dict[str, Any]:
        return {"runs": [_describe(label, run) for label, run in self._runs.items()]}


def film(runs: Run | Mapping[str, Run]) -> Film:
    """A film of a colony's pheromone, or of `{label: result}` side by side on one clock."""
    labelled = dict(runs) if isinstance(runs, Mapping) else {"": runs}
    if not 1 <= len(labelled) <= _MOST_RUNS:
        raise InputError(f"a film shows from 1 to {_MOST_RUNS} runs, not {len(labelled)}")
    for run in labelled.values():
        if not getattr(run, "frames", None):
            raise InputError("a film needs pheromone frames, as a result of aco or iaco has")
    return Film(labelled)


def _describe(label: str, run: Run) -> dict[str, Any]:
    problem = run.problem
    layout = lay_out(problem)
    points = (layout.points - layout.points.min(axis=0)) * (1, layout.aspect)
    fills = customer_fills(problem)
    plans: dict[Plan, int] = {}
    frames = []
    for frame in run.frames:
        pairs, strengths = trails(frame)
        frames.append(
            {
                "iteration": int(frame.iteration),
                "legs": pairs.ravel().tolist(),
                "levels": np.rint(np.sqrt(strengths) * (_LEVELS - 1)).astype(int).tolist(),
                "thinning": round(crowding(strengths, len(points)), 2),
                "plan": plans.setdefault(frame.plan, len(plans)),
                "cost": float(frame.cost) if math.isfinite(frame.cost) else None,
                "feasible": bool(frame.feasible),
                "smoothed": bool(frame.smoothed),
            }
        )
    return {
        "label": str(label),
        "points": (points / (points.max() or 1)).round(4).tolist(),
        "names": [style.shorten(place.id) for place in problem.places],
        "fills": fills,
        "inks": [ink_on(fill) for fill in fills],
        "priorities": len(priority_shades(problem)) > 1,
        "depots": len(problem.depots),
        "hub": problem.hub is not None,
        "plans": [paths(problem, plan) for plan in plans],
        "frames": frames,
    }

"""The film of an ant colony: its walks, its trails, and one ant's decisions."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.figure import Figure

from ...model import InputError, Problem
from .. import style
from ..alt import describe
from ..pheromone import draw_trails, trail_look
from ..places import draw_places
from ..player import Player
from ..route_map import draw_paths
from .logbook import Logbook
from .reel import LEVELS, reel
from .shots import Run, Shot, shots_of

__all__ = ["Film", "Logbook", "film"]

_MOST_RUNS = 4
_ROOM = 170_000
"""Bytes for the scenes of all runs, and as many for decisions. A notebook then holds two films."""


@dataclass(frozen=True, repr=False, eq=False)
class Film(Player):
    """What `film` returns. It plays when it is the last line of a cell.

    Attributes
    ----------
    html
        The player, for a web page. It needs no network and no kernel.

    Methods
    -------
    still()
        A figure that stands in where the player cannot run.
    """

    _runs: Mapping[str, tuple[Problem, Sequence[Shot]]]
    _name, _title = "film", "Film of an ant colony"

    def still(self) -> Figure:
        """The last trails of each run; for a lone run, also its first trails and its best plan."""
        lone = len(self._runs) == 1
        count = 3 if lone else len(self._runs)
        size = (style.WIDTH, min(style.WIDTH / count, 4.0) + 0.3)
        figure, axes = style.subplots(1, count, size=size)
        words = []
        for number, (label, (problem, shots)) in enumerate(self._runs.items()):
            first, last = shots[0], shots[-1]
            if lone:
                _draw_shot(axes[0], label, problem, first)
                _draw_shot(axes[1], label, problem, last)
                _draw_best(axes[2], problem, last)
            else:
                _draw_shot(axes[number], label, problem, last)
            words.append(
                f"{label or 'The colony'}: the best plan goes from {_price(first)} at iteration "
                f"{first.iteration} to {_price(last)} at iteration {last.iteration}."
            )
        key = "orange: pheromone, wider where stronger"
        figure.supxlabel(key, size=style.SMALL, color=style.GREY)
        describe(figure, " ".join(["Maps of pheromone trails, from a film.", *words]))
        return figure

    def _content(self) -> dict[str, Any]:
        colours, widths = trail_look(np.linspace(0, 1, LEVELS) ** 2)
        room = _ROOM // len(self._runs)
        return {
            "shades": [to_hex(colour, keep_alpha=True) for colour in colours],
            "widths": widths.round(2).tolist(),
            "runs": [{"label": label, **reel(*run, room)} for label, run in self._runs.items()],
        }


def film(runs: Run | Logbook | Mapping[str, Run | Logbook]) -> Film:
    """A `Film` of a colony at work.

    Parameters
    ----------
    runs
        A result or a `Logbook`; or up to four as `{label: run}`, side by side on one clock.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> film(result)
    <film of an ant colony>
    """
    labelled = dict(runs) if isinstance(runs, Mapping) else {"": runs}
    if not 1 <= len(labelled) <= _MOST_RUNS:
        raise InputError(f"a film shows from 1 to {_MOST_RUNS} runs, not {len(labelled)}")
    return Film({str(label): _taken(run) for label, run in labelled.items()})


def _taken(run: Run | Logbook) -> tuple[Problem, list[Shot]]:
    if isinstance(run, Logbook):
        if not run._shots:
            raise InputError("this logbook is empty: call its iteration(...) after each iteration")
        return run.problem, list(run._shots)
    if not getattr(run, "frames", None):
        raise InputError("a film needs a Logbook, or frames, as a result of aco or iaco has")
    return run.problem, shots_of(run)


def _draw_shot(ax: Axes, label: str, problem: Problem, shot: Shot) -> None:
    assert shot.trails is not None
    draw_places(ax, problem)
    draw_trails(ax, problem, shot.trails)
    title = f"{style.shorten(label, 30)}\niteration {shot.iteration}: {_price(shot)}"
    style.title(ax, title.strip(), style.SMALL)
    ax.set_axis_off()


def _draw_best(ax: Axes, problem: Problem, shot: Shot) -> None:
    draw_places(ax, problem)
    draw_paths(ax, problem, shot.best, [style.colour(route) for route in range(len(shot.best))])
    style.title(ax, "the best plan", style.SMALL)
    ax.set_axis_off()


def _price(shot: Shot) -> str:
    return f"cost {shot.cost:,.1f}" + ("" if shot.feasible else ", infeasible")

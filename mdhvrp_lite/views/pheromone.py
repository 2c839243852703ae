"""The colony's memory at one moment: its pheromone, as a graph and as a map."""

from __future__ import annotations

from itertools import pairwise
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..model import Problem
from ..model.layout import counted
from . import style
from .alt import describe, description
from .layout import lay_out, paths
from .places import draw_places
from .route_map import MAP_SIZE

if TYPE_CHECKING:
    import networkx as nx

    from ..footage import Trails
    from ..search.running.result import Frame

_TRAIL = style.gradient("#F6C85F", "#F09A2B", "#DC6412")


def trails(frame: Frame | Trails) -> tuple[np.ndarray, np.ndarray]:
    """Each pair of places once, in order, with the stronger of its two directions."""
    pairs, which = np.unique(np.sort(frame.legs, axis=1), axis=0, return_inverse=True)
    strengths = np.zeros(len(pairs))
    np.maximum.at(strengths, which.ravel(), np.nan_to_num(frame.strengths).clip(0, 1))
    apart = pairs[:, 0] != pairs[:, 1]
    return pairs[apart], strengths[apart]


def trail_look(strengths: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The colour and the width in points of trails. The film uses the same scale."""
    colours = _TRAIL(strengths)
    colours[:, 3] = 0.85 * strengths**0.75
    return colours, 0.5 + 5 * strengths


def crowding(strengths: np.ndarray, places: int) -> float:
    """How far to thin the trails when so many are strong that they would blot out the map."""
    return float(np.clip(np.sqrt(min(1.5 * places, 120) / max(strengths.sum(), 1)), 0.2, 1))


def draw_trails(ax: Axes, problem: Problem, frame: Frame | Trails) -> None:
    """The trails on a map whose places are drawn, the strongest on top."""
    points = lay_out(problem).points
    pairs, strengths = trails(frame)
    order = np.argsort(strengths)
    colours, widths = trail_look(strengths[order])
    thinning = crowding(strengths, len(points))
    colours[:, 3] *= thinning
    lines = LineCollection(list(points[pairs[order]]), colors=colours, lw=widths * thinning)
    lines.set_capstyle("round")
    ax.add_collection(lines, autolim=False)
    describe(ax, f"{description(ax)} {trails_in_words(problem, pairs, strengths)}")


def trails_in_words(problem: Problem, pairs: np.ndarray, strengths: np.ndarray) -> str:
    """How widely the pheromone is spread, for a text alternative."""
    if not strengths.any():
        return "There is no pheromone."
    strong = int((strengths >= strengths.max() / 2).sum())
    if len(pairs) > 1 and np.ptp(strengths) < 1e-9:
        return f"All {len(pairs):,} pheromone trails are equally strong."
    ends = " and ".join(problem.places[place].id for place in pairs[strengths.argmax()])
    others = counted(strong - 1, "other trail")
    return f"The strongest pheromone trail joins {ends}, with {others} at least half as strong."


def pheromone_graph(problem: Problem, frame: Frame) -> nx.DiGraph:
    """The trails as a networkx graph. Nodes index `problem.places`; edges have a `strength`.

    Parameters
    ----------
    problem
        The problem that was solved.
    frame
        One of `result.frames`.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> len(pheromone_graph(result.problem, result.frames[-1]))  # 32 customers, 3 depots, 1 hub
    36
    """
    import networkx as nx

    graph = nx.DiGraph()
    for node, (place, point) in enumerate(
        zip(problem.places, lay_out(problem).points, strict=True)
    ):
        graph.add_node(node, id=place.id, pos=tuple(point))
    legs = zip(*frame.legs.T.tolist(), frame.strengths.tolist(), strict=True)
    graph.add_weighted_edges_from(legs, weight="strength")
    return graph


def plot_pheromone(
    problem: Problem, frame: Frame, *, ax: Axes | None = None, legend: bool = True
) -> Figure:
    """The trails at one moment of a run, with the best plan up to then.

    Parameters
    ----------
    problem
        The problem that was solved.
    frame
        One of `result.frames`.
    ax
        Axes to draw on. By default, those of a new figure.
    legend
        Whether to explain the marks.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> figure = plot_pheromone(result.problem, result.frames[-1])
    """
    figure, ax = style.axes_for(ax, MAP_SIZE)
    entries = draw_places(ax, problem)
    points = lay_out(problem).points
    draw_trails(ax, problem, frame)
    for name, shade, width in zip(
        ("strongest trail", "a fifth as strong"), *trail_look(np.array([1, 0.2])), strict=True
    ):
        entries[name] = Line2D([], [], color=shade, lw=width, solid_capstyle="butt")
    legs = [points[list(leg)] for path in paths(problem, frame.plan) for leg in pairwise(path)]
    ax.add_collection(LineCollection(legs, colors=style.INDIGO, lw=0.9), autolim=False)
    entries["best plan so far"] = Line2D([], [], color=style.INDIGO, lw=0.9)
    cost = f"cost {frame.cost:,.1f}" + ("" if frame.feasible else ", infeasible")
    style.title(ax, f"iteration {frame.iteration}: {cost}")
    if legend:
        style.legend(ax, entries)
    return figure

"""Pictures that only the released lesson 06 uses."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ...model import Problem
from ...views import style
from ...views.alt import describe, description
from ...views.layout import lay_out
from ...views.pheromone import crowding, trail_look, trails_in_words
from ...views.places import draw_places

__all__ = ["plot_curves", "plot_trails"]


def plot_trails(problem: Problem, moments: Mapping[str, NDArray[np.float64]]) -> Figure:
    """Pheromone matrices of a one-depot problem side by side, each against its strongest trail."""
    crowded = len(problem.customers) > 15
    height = 0.7 + (8.4 if crowded else 6) / len(moments)
    figure, _ = style.subplots(1, len(moments), size=(style.WIDTH, height))
    for ax, (title, pheromone) in zip(figure.axes, moments.items(), strict=True):
        thinning = crowding(pheromone / pheromone.max(), len(pheromone)) if crowded else 1
        draw_trails(ax, problem, pheromone, thinning)
        style.title(ax, title)
    figure.supxlabel("orange: pheromone, wider where stronger", size=style.SMALL, color=style.GREY)
    return figure


def draw_trails(
    ax: Axes, problem: Problem, pheromone: NDArray[np.float64], thinning: float = 1
) -> None:
    """Each pair of places of a one-depot problem, by the stronger of its two directions."""
    points = lay_out(problem).points
    pairs = np.column_stack(np.triu_indices(len(points), 1))
    strengths = np.maximum(pheromone, pheromone.T)[tuple(pairs.T)]
    colours, widths = trail_look(strengths / strengths.max())
    draw_places(ax, problem)
    lines = LineCollection(list(points[pairs]), colors=colours, lw=0.8 * thinning * widths)
    ax.add_collection(lines, autolim=False)
    ax.set_axis_off()
    describe(ax, f"{description(ax)} {trails_in_words(problem, pairs, strengths)}")


def plot_curves(groups: Mapping[str, Sequence[Sequence[float]]]) -> Figure:
    """A panel for each group: a thin curve for each seed, and the first group's median in all."""
    figure, _ = style.subplots(2, math.ceil(len(groups) / 2), size=(style.WIDTH, 5.2), sharey=True)
    medians = [np.median(curves, axis=0) for curves in groups.values()]
    steps = np.arange(1, len(medians[0]) + 1)
    for number, (ax, (name, curves)) in enumerate(zip(figure.axes, groups.items(), strict=False)):
        ax.plot(steps, np.transpose(curves), color=style.colour(number), lw=0.7, alpha=0.45)
        ax.plot(steps, medians[number], color=style.colour(number), lw=2.6)
        ax.plot(steps, medians[0], "--", color=style.INK, lw=1)
        style.title(ax, name)
        ax.set(xlabel="iteration", ylabel="best score", xlim=(0, steps[-1]))
        ax.grid(axis="y")
        ax.label_outer()
    key = f"thin: one seed      thick: their median      dashed: the median of {next(iter(groups))}"
    figure.supxlabel(key, size=style.SMALL, color=style.GREY)
    return figure

"""The pictures of lesson 06: the two bridges, a colony's trails, and curves over many seeds."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ...model import Problem
from ...views import style
from ...views.pheromone import crowding
from .bridges import two_bridges
from .decision import follow_an_ant, hardest, plot_decision
from .maps import draw_trails, plot_routes
from .scores import plot_scores

__all__ = [
    "follow_an_ant",
    "hardest",
    "plot_curves",
    "plot_decision",
    "plot_routes",
    "plot_scores",
    "plot_trails",
    "two_bridges",
]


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

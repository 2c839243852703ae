"""Pictures that only the released lesson 07 uses."""

from collections.abc import Mapping

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import NDArray

from ...model import Problem
from ...views import style
from .lesson06 import draw_trails

__all__ = ["plot_lift"]


def plot_lift(
    problem: Problem,
    before: NDArray[np.float64],
    after: NDArray[np.float64],
    node: int,
    chances: Mapping[int, float],
) -> Figure:
    """The smoothed trails on the map, and what an ant at `node` makes of each candidate."""
    boxes = (0, 0.15, 0.36, 0.74), (0.46, 0.15, 0.24, 0.74), (0.74, 0.15, 0.24, 0.74)
    figure, (ground, trails, lots) = style.panels((style.WIDTH, 3.3), *boxes)
    draw_trails(ground, problem, after)
    stops, rows = list(chances), range(len(chances))
    names = [customer.id for customer in problem.customers] + ["home"]

    old, new = before[node, stops] / before.max(), after[node, stops] / before.max()
    trails.barh(rows, old, 0.7, color=style.ORANGE)
    trails.barh(rows, new - old, 0.7, left=old, color=style.ORANGE, alpha=0.35)
    trails.set(xlim=(0, 1.02), xticks=[0, 0.5, 1], xlabel="dark: before.  pale: added")
    style.label_rows(trails, [f"to {names[stop]}" for stop in stops])

    favourite = max(chances.values())
    shades = [style.BLUE if chance == favourite else style.SKY for chance in chances.values()]
    bars = lots.barh(rows, list(chances.values()), 0.7, color=shades)
    lots.bar_label(bars, fmt="{:.0%}", padding=3, size=style.SMALL, color=style.INK)
    lots.set(xlim=(0, 1.25), xticks=[], xlabel="dark: the favourite")
    lots.spines["bottom"].set_visible(False)
    style.blank_rows(lots, len(stops))

    titles = "after smoothing", f"trails from {names[node]} (most = 1)", "chance by Eq. 11"
    for ax, title in zip(figure.axes, titles, strict=True):
        style.title(ax, title)
    return figure

"""The picture that stands in for the editor where there is no kernel."""

import math
from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model import Plan, Problem, evaluate
from .. import style
from ..alt import describe, description
from ..overview import verdict_in_words, write_verdict
from ..route_map import plot_map

MOST_GAUGES = 16


def plot_judged(problem: Problem, plan: Plan, cost: float, faults: list[str]) -> Figure:
    """The map, a verdict, and each route's load and length against its limit."""
    boxes = (0.075, 0.11, 0.45, 0.87), (0.64, 0.11, 0.16, 0.6), (0.82, 0.11, 0.17, 0.6)
    figure, (ground, loads, lengths) = style.panels((style.WIDTH, 4.5), *boxes)
    plot_map(problem, plan, ax=ground, legend=False)
    write_verdict(figure, 4.9, cost, faults)

    trips = evaluate(problem, plan).trips
    shown = trips[:MOST_GAUGES]
    _gauges(loads, [(trip.load, trip.vehicle.capacity) for trip in shown], "load", "capacity")
    _gauges(lengths, [(trip.distance, problem.max_distance) for trip in shown], "length", "limit")
    style.label_rows(loads, [style.shorten(trip.vehicle.id, 9) for trip in shown])
    style.blank_rows(lengths, len(shown))
    if len(shown) < len(trips):
        style.title(loads, f"{len(shown)} of {len(trips)} routes", style.SMALL)

    describe(figure, f"{verdict_in_words(cost, faults)} {description(ground)}")
    return figure


def _gauges(ax: Axes, readings: Sequence[tuple[float, float]], name: str, ceiling: str) -> None:
    """A bar for each amount, in its route's colour, with a stroke at its limit if it has one."""
    rows, (amounts, limits) = np.arange(len(readings)), np.reshape(readings, (-1, 2)).T
    ax.barh(rows, amounts, 0.5, color=style.COLOURS)
    limited = np.isfinite(limits)
    ax.vlines(limits[limited], rows[limited] - 0.38, rows[limited] + 0.38, color=style.INK, lw=1.5)
    ends = [max(amount, limit) if limit < math.inf else amount for amount, limit in readings]
    for row, ((amount, limit), end) in enumerate(zip(readings, ends, strict=True)):
        over = amount > limit
        text = ax.text(end, row, f" {amount:.4g}", va="center", size=style.SMALL)
        text.set(color=style.RED if over else style.GREY, weight="bold" if over else "normal")
    label = f"{name} | {ceiling}" if limited.any() else name
    ax.set(xlim=(0, 1.5 * max(ends, default=0) or 1), xlabel=label, xticks=[])

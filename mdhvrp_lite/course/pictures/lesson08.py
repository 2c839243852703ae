"""The pictures of lesson 08: a tour cut and joined again, and a descent step by step."""

import math
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...model import Problem
from ...search import Search
from ...views import style
from ...views.alt import describe, listed
from ...views.layout import lay_out, paths
from ...views.marks import write_names
from .cutter import Cutter, Tour
from .genes import PALE_BLUE, PALE_ORANGE, draw_genes, frame_genes
from .maps import box_in, draw_routes, plot_plans, plot_routes, price_in_words
from .scores import plot_scores

__all__ = [
    "cut_by_hand",
    "plot_descent",
    "plot_exchange",
    "plot_plans",
    "plot_rounds",
    "plot_scores",
    "plot_trips",
]

_GLOW = "#F9C0C4"

_Tour = Sequence[int]
_Spots = Sequence[tuple[float, float]]


def _links(tour: _Tour) -> set[frozenset[int]]:
    return set(map(frozenset, pairwise([*tour, tour[0]])))


def _glow(ax: Axes, legs: Sequence[np.ndarray]) -> None:
    """Mark new legs."""
    glow = LineCollection(legs, colors=_GLOW, linewidths=8, capstyle="round", zorder=1)
    ax.add_collection(glow, autolim=False)


def plot_rounds(spots: _Spots, tours: Mapping[str, _Tour], columns: int, *, chain: bool) -> Figure:
    """Round trips from spot 0, with new legs in red: since the last if `chain`, else the first."""
    points = np.array(spots, dtype=float)
    points = (points - points.min(axis=0)) / np.ptp(points, axis=0).max()
    pitch = np.ptp(points, axis=0) + np.array([0.24, 0.42])
    rows = math.ceil(len(tours) / columns)
    width = min(style.WIDTH, 2.9 * columns)
    # One set of axes for all the panels, since axes are what makes a redraw slow.
    height = width / columns * rows * pitch[1] / pitch[0]
    figure, (ax,) = style.panels((width, height), (0.01, 0.01, 0.98, 0.98))
    known, panels = _links(next(iter(tours.values()))), []
    for number, (title, tour) in enumerate(tours.items()):
        corner = pitch * (number % columns, -(number // columns))
        here, legs = points + corner, sorted(_links(tour), key=sorted)
        shades = [style.GREY if leg in known else style.RED for leg in legs]
        widths = [1.2 if leg in known else 2 for leg in legs]
        lines = [here[sorted(leg)] for leg in legs]
        ax.add_collection(LineCollection(lines, colors=shades, linewidths=widths))
        _glow(ax, [here[sorted(leg)] for leg in legs if leg not in known])
        x, y = corner + np.ptp(points, axis=0) * (0.5, 1)
        ax.text(x, y + 0.1, title, ha="center", size=style.SMALL, color=style.INK)
        known = _links(tour) if chain else known
        panels.append(here)
    everywhere = np.array(panels)
    x, y = everywhere.T
    ax.scatter(x[0], y[0], 130, style.INK, marker="s", zorder=3)
    ax.scatter(x[1:], y[1:], 130, "white", ec=style.INK, lw=0.8, zorder=3)
    names = [str(spot) for spot in range(len(spots))] * len(tours)
    inks = ["white" if name == "0" else style.INK for name in names]
    write_names(ax, everywhere, names, style.TINY, inks)
    ax.set(xlim=(-0.1, columns * pitch[0] - 0.14), aspect=1)
    ax.set_ylim(-0.1 - (rows - 1) * pitch[1], pitch[1] - 0.16)
    ax.set_axis_off()
    since = "the tour before" if chain else "the first tour"
    describe(
        figure,
        f"Round trips through {len(spots)} spots, with their lengths. {'; '.join(tours)}. "
        f"A leg is red if {since} does not have it.",
    )
    return figure


def cut_by_hand(
    spots: _Spots,
    tour: _Tour,
    joins: Callable[[Tour, list[int]], Iterable[_Tour]],
    length: Callable[[Tour], float],
) -> Cutter:
    """A map on which two or three legs are cut by clicking, and one of their `joins` is taken."""

    def plot(tours: dict[str, Tour]) -> Figure:
        titled = {f"{name}: {length(tour):.1f}": tour for name, tour in tours.items()}
        return plot_rounds(spots, titled, min(len(tours), 4), chain=False)

    return Cutter(spots, tour, joins, length, plot)


def plot_trips(problem: Problem, runs: Sequence[Mapping[str, _Tour]]) -> Figure:
    """The first run's round trip at each stage, under the lengths of all the runs."""
    distance, titled = problem.distance_matrix(), {}
    for stage, tour in runs[0].items():
        first, *others = (distance[run[stage], np.roll(run[stage], -1)].sum() for run in runs)
        rest = ", ".join(f"{length:.0f}" for length in others)
        titled[f"{stage}: {first:.1f}\nothers: {rest}"] = [[*tour, tour[0]]]
    return plot_routes(problem, titled)


def plot_exchange(search: Search, tour: _Tour, cuts: tuple[int, int, int]) -> Figure:
    """A giant tour whose two middle pieces change places, as genes and on the map."""
    i, j, k = cuts
    after = [*tour[:i], *tour[j:k], *tour[i:j], *tour[k:]]
    fills = dict.fromkeys(tour[i:j], PALE_ORANGE) | dict.fromkeys(tour[j:k], PALE_BLUE)
    rows = (0.79, 0.13), (0.01, 0.64)
    boxes = [(left, bottom, 0.44, height) for bottom, height in rows for left in (0.03, 0.53)]
    figure, axes = style.panels((style.WIDTH, 3.7), *boxes)
    strips, maps = axes[:2], axes[2:]
    for strip, ax, name, genes in zip(
        strips, maps, ("before", "after"), (tour, after), strict=True
    ):
        draw_genes(strip, 0, genes, search.n, [fills.get(gene, "white") for gene in genes], 18)
        frame_genes(strip, len(genes), 1)
        style.title(strip, f"{name}: {price_in_words(search.price(genes))}")
        draw_routes(ax, search, search.routes(genes))
        box_in(ax)
    strips[0].vlines(np.array(cuts) - 0.5, -0.5, 0.5, color=style.RED, lw=2, clip_on=False)
    before_words, after_words = (price_in_words(search.price(genes)) for genes in (tour, after))
    describe(
        figure,
        f"A giant tour cut at {i}, {j} and {k}, as genes and on the map. Before its two middle "
        f"pieces change places it is {listed(map(str, tour), most=20)}, with {before_words}. "
        f"After, it is {listed(map(str, after), most=20)}, with {after_words}.",
    )
    return figure


def plot_descent(search: Search, path: Sequence[_Tour], step: int) -> Figure:
    """The plan after `step` moves, with the last move marked, beside the score of every step."""
    step = min(step, len(path) - 1)
    prices = search.prices(path)
    boxes = (0.08, 0.14, 0.52, 0.78), (0.69, 0.14, 0.29, 0.78)
    figure, (ax, curve) = style.panels((style.WIDTH, 4.9), *boxes)
    draw_routes(ax, search, search.routes(path[step]))
    now, before = _legs(search, path[step]), _legs(search, path[max(step - 1, 0)])
    points = lay_out(search.problem).points
    _glow(ax, [points[list(leg)] for leg in now - before])
    for start, end in before - now:
        ax.plot(*points[[start, end]].T, ":", color=style.INK, lw=1.8)
    entries = {
        "new leg": Line2D([], [], color=_GLOW, lw=7, solid_capstyle="butt"),
        "leg just cut": Line2D([], [], color=style.INK, lw=1.8, ls=":"),
    }
    style.legend(ax, entries, above=True)

    costs, scores = [price.cost for price in prices], [price.score for price in prices]
    curve.fill_between(range(len(path)), costs, scores, color=style.RED, alpha=0.2, lw=0)
    curve.plot(scores, ".-", color=style.RED, label="score")
    curve.plot(costs, ".-", color=style.BLUE, label="cost")
    curve.plot(step, scores[step], "o", color=style.INK, ms=9)
    curve.set(xlabel=f"moves made\n{price_in_words(prices[step])}", ylabel="money units")
    curve.locator_params(axis="x", integer=True)
    curve.grid(axis="y")
    style.legend(curve, above=True)
    describe(
        figure,
        f"The plan after move {step} of {len(path) - 1} in a descent, with "
        f"{price_in_words(prices[step])}. Its {len(now - before)} new legs are marked. Beside it, "
        f"the score falls from {scores[0]:.1f} to {scores[-1]:.1f} over the whole descent.",
    )
    return figure


def _legs(search: Search, tour: _Tour) -> set[tuple[int, int]]:
    routes = paths(search.problem, search.plan(tour, thorough=False))
    return {leg for route in routes for leg in pairwise(route)}

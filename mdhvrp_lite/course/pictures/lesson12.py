"""The pictures of lesson 12: a ruin and its repair."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..._released import names_from
from ...model import Evaluation, Plan, Problem, Route
from ...search import Search
from ...views import plot_map, style
from ...views.alt import describe, description, listed
from ...views.layout import lay_out, paths
from ...views.marks import draw_rings
from ...views.score_axis import note_highest
from .maps import Routes, box_in, draw_routes, plot_plans, price_in_words
from .scores import plot_scores

__all__ = ["plot_held", "plot_plans", "plot_scores", "plot_step", "plot_verdict"]


def plot_step(search: Search, before: Routes, removed: Sequence[int], after: Routes) -> Figure:
    """A plan, what a ruin leaves of it, and the repair. A vehicle keeps its colour throughout."""
    ruined = {marker: [c for c in route if c not in removed] for marker, route in before.items()}
    titles = [
        f"before: {price_in_words(search.price(search.join(before)))}",
        f"ruined: {len(removed)} taken out (red rings)",
        f"recreated: {price_in_words(search.price(search.join(after)))}",
    ]
    points, few = lay_out(search.problem).points, search.n <= 10
    height = 2.6 if few else 3.3
    boxes = [(left, 0.02, 0.31, 0.98 - 0.3 / height) for left in (0.015, 0.345, 0.675)]
    figure, axes = style.panels((style.WIDTH, height), *boxes)
    kept = _arcs(search, before) & _arcs(search, ruined) & _arcs(search, after)
    for ax, title, routes in zip(axes, titles, (before, ruined, after), strict=True):
        draw_routes(ax, search, routes, by_vehicle=True, named=few)
        if not few:
            _highlight(ax, search, _arcs(search, routes) - kept)
        draw_rings(ax, points[list(removed)], 19 if few else 8)
        style.title(ax, title, style.SMALL)
        box_in(ax)
    return figure


def _arcs(search: Search, routes: Routes) -> set[tuple[int, int, int]]:
    """Each arc as its vehicle's marker and its two places on the map."""
    found: set[tuple[int, int, int]] = set()
    for marker, route in routes.items():
        van, ids = search.vehicle(marker), tuple(search.problem.customers[c].id for c in route)
        for path in paths(search.problem, Plan((Route(van.id, van.depot, 0, ids),))):
            found |= {(marker, a, b) for a, b in pairwise(path)}
    return found


def _highlight(ax: Axes, search: Search, arcs: set[tuple[int, int, int]]) -> None:
    """Make a crowded map pale, except for `arcs`."""
    for drawn in ax.collections:
        if drawn.get_zorder() < 4:  # the routes and their arrows, which lie under the places
            drawn.set_alpha(0.15)
    points = lay_out(search.problem).points
    for marker, a, b in sorted(arcs):
        ax.plot(*points[[a, b]].T, color=style.colour(marker - search.n), lw=1.8)
    describe(ax, f"{description(ax)} Arcs that the step does not change are pale.")


def plot_held(curves: Mapping[str, Sequence[float]], top: float | None = None) -> Figure:
    """For each run, the distance of the current plan after every step. The axis ends at `top`."""
    figure, ax = style.subplots(size=(style.WIDTH, 3.3))
    for number, (name, held) in enumerate(curves.items()):
        label = f"{name}: best {min(held):.1f}"
        ax.plot(held, color=style.colour(number), lw=1.5, drawstyle="steps-post", label=label)
    ax.set(xlabel="step", ylabel="distance of the current plan", xmargin=0)
    lowest = min(map(min, curves.values()))
    # The first plan is far worse than the rest, and would flatten them.
    highest = max(1.4 * lowest, *(max(held[len(held) // 10 :]) for held in curves.values()))
    ax.set_ylim(0.98 * lowest, top or highest)
    note_highest(ax, max(map(max, curves.values())))
    ax.grid(axis="y")
    style.legend(ax, above=True)
    runs = (
        f"{name} rises {(np.diff(held) > 1e-9).sum()} times, and its best is {min(held):.1f}"
        for name, held in curves.items()
    )
    describe(ax, f"The distance of the current plan, step by step: {listed(runs, '; ')}.")
    return figure


def plot_verdict(problem: Problem, plan: Plan, verdict: Evaluation, optimum: float) -> Figure:
    """A map of `plan`, under what `evaluate` said of it."""
    figure = plot_map(problem, plan)
    words = "breaks a rule"
    if verdict.feasible:
        words = f"feasible, {abs(verdict.cost / optimum - 1):.1%} above the optimum of {optimum}"
    style.title(figure.axes[0], f"cost {verdict.cost:.2f}: {words}")
    return figure


__getattr__ = names_from("pictures.lesson12", __name__)

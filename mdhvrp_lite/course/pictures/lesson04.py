"""The pictures of lesson 04: the sweep's ray on a map, and each depot's customers."""

import math
from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch, Wedge
from matplotlib.ticker import LogLocator

from ...model import Problem
from ...search import Search
from ...views import plot_spread, style
from ...views.layout import lay_out
from ...views.marks import draw_rings, legend_mark
from ...views.places import draw_places
from ...views.route_map import empty_leg_key
from .maps import Routes, draw_routes, plot_plans

__all__ = ["plot_groups", "plot_plans", "plot_scores", "plot_start", "plot_turning"]


def plot_start(search: Search, routes: Routes, start: float, costs: Sequence[float]) -> Figure:
    """One sweep about the first depot, beside the cost from each whole degree."""
    boxes = (0.08, 0.13, 0.39, 0.79), (0.59, 0.13, 0.39, 0.79)
    figure, (left, right) = style.panels((style.WIDTH, 3.9), *boxes)
    draw_routes(left, search, routes)
    style.title(left, f"{len(routes)} vans; the ray turns into the shaded wedge")
    depot = search.problem.depots[0]
    _draw_ray(left, (depot.x, depot.y), start, 25)
    right.step(range(len(costs)), costs, color=style.BLUE)
    cost = search.price(search.join(routes)).cost
    right.plot(start, cost, "o", color=style.INK, ms=9, clip_on=False)
    style.title(right, f"cost {cost:.1f}")
    right.set(xlabel="starting angle (degrees)", ylabel=style.COST_LABEL, xticks=range(0, 361, 90))
    right.grid(axis="y")
    return figure


def plot_groups(problem: Problem, groups: Sequence[str]) -> Figure:
    """Who goes to which depot, beside each depot's demand and the capacity of its vehicles."""
    figure, (left, right) = style.subplots(1, 2, size=(style.WIDTH, 4.4), width_ratios=(3, 2))
    draw_places(left, problem)
    for number, depot in enumerate(problem.depots):
        shade = style.colour(number)
        own = [c for c, group in zip(problem.customers, groups, strict=True) if group == depot.id]
        for customer in own:
            left.plot([depot.x, customer.x], [depot.y, customer.y], color=shade, lw=1.3)
        room = sum(v.capacity * (v.count or 0) for v in problem.vehicles if v.depot == depot.id)
        demand = sum(customer.demand for customer in own)
        right.bar_label(right.bar(number - 0.2, demand, 0.4, color=shade), size=style.SMALL)
        right.bar_label(right.bar(number + 0.2, room, 0.4, color=style.SILVER), size=style.SMALL)
    right.set_xticks(range(len(problem.depots)), [f"depot {d.id}" for d in problem.depots])
    right.set_ylabel("demand (coloured) and capacity (grey)")
    return figure


def plot_turning(
    search: Search, routes: Routes, left_over: Sequence[int], start: float, turned: float
) -> Figure:
    """A sweep about the hub, part of the way round, and how full it has made each vehicle."""
    problem = search.problem
    assert problem.hub
    boxes = (0.08, 0.11, 0.55, 0.81), (0.7, 0.11, 0.28, 0.81)
    figure, (ax, bars) = style.panels((style.WIDTH, 5), *boxes)
    draw_routes(ax, search, routes, by_vehicle=True)
    _draw_ray(ax, (problem.hub.x, problem.hub.y), start, turned)
    ring = draw_rings(ax, lay_out(problem).points[list(left_over)])

    vehicles = range(search.n, search.size)
    loads = [sum(problem.customers[c].demand for c in routes.get(v, [])) for v in vehicles]
    rows = np.arange(len(loads))
    bars.barh(rows, [search.vehicle(v).capacity for v in vehicles], 0.6, color=style.MIST)
    bars.barh(rows, loads, 0.6, color=style.COLOURS)
    style.label_rows(bars, [search.vehicle(v).id for v in vehicles])
    bars.set_xlabel("load, and capacity (grey)")
    entries = {
        "swept": Patch(color=style.ORANGE, alpha=0.15, lw=0),
        **empty_leg_key(),
        f"left over: {len(left_over)}": ring,
    }
    style.legend(ax, entries, above=True)
    return figure


def plot_scores(scores: Mapping[str, Sequence[float]]) -> Figure:
    """A dot for each plan, on an axis long enough for both good plans and random ones."""
    figure = plot_spread(scores, label=f"{style.SCORE_LABEL}, on a logarithmic scale")
    (ax,) = figure.axes
    ax.set_xscale("log")
    ax.xaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5)))
    ax.xaxis.set_major_formatter("{x:,.0f}")
    ax.minorticks_off()
    style.legend(ax, {"one plan": legend_mark("o", style.GREY, "none", 6)}, above=True)
    return figure


def _draw_ray(ax: Axes, centre: tuple[float, float], start: float, turned: float) -> None:
    """A dark line where the ray began, and a pale wedge over what it has crossed."""
    reach = 2 * float(np.ptp(ax.get_xlim()))
    wedge = Wedge(centre, reach, start, start + turned, color=style.ORANGE, alpha=0.15, lw=0)
    ax.add_artist(wedge).set(zorder=0, in_layout=False)
    x, y = centre
    east, north = reach * math.cos(math.radians(start)), reach * math.sin(math.radians(start))
    ax.add_artist(Line2D([x, x + east], [y, y + north], color=style.INK, lw=1, zorder=1))

"""The pictures of lesson 04: the sweep's ray, Split's graph, and each depot's customers."""

import math
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Wedge

from ..._released import names_from
from ...model import Problem
from ...model.layout import counted
from ...search import Price, Search
from ...search.kernels.network import Floats
from ...views import style
from ...views.alt import describe, description, listed
from ...views.marks import legend_mark
from ...views.places import draw_places
from .maps import Routes, draw_routes, plot_plans
from .scores import plot_runs

__all__ = ["plot_cuts", "plot_groups", "plot_plans", "plot_prices", "plot_start"]

_RING = {"boxstyle": "circle", "fc": "white", "ec": style.INK, "lw": 0.8}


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
    describe(
        figure,
        f"{description(left)} The sweep starts at {start:g} degrees and costs {cost:.1f}. Beside "
        f"it, the cost from each starting angle moves in steps between {min(costs):.1f} and "
        f"{max(costs):.1f}.",
    )
    return figure


def plot_cuts(
    search: Search,
    arcs: Sequence[tuple[int, int, float]],
    plans: Mapping[str, Sequence[Sequence[int]]],
) -> Figure:
    """Two ways to cut one order, each as a path through Split's graph and on a map."""
    graphs = (0.01, 0.51, 0.7, 0.42), (0.01, 0.01, 0.7, 0.42)
    maps = (0.72, 0.51, 0.27, 0.48), (0.72, 0.01, 0.27, 0.48)
    figure, axes = style.panels((style.WIDTH, 4.6), *graphs, *maps)
    costs = {(i, j): cost for i, j, cost in arcs}
    said = [f"Split's graph, with {counted(len(costs), 'arc')}, and two paths through it."]
    for ax, beside, (name, routes) in zip(axes[:2], axes[2:], plans.items(), strict=True):
        order = [customer for route in routes for customer in route]
        path = list(pairwise(accumulate(map(len, routes), initial=0)))
        arches = [np.column_stack(_arch(i, j)) for i, j in costs]
        ax.add_collection(LineCollection(arches, colors=style.SILVER, lw=0.8), autolim=False)
        for number, (i, j) in enumerate(path):
            ax.plot(*_arch(i, j), color=style.colour(number), lw=3)
            label = ax.text((i + j) / 2, j - i + 0.2, f"{costs[i, j]:.1f}", ha="center")
            label.set(size=style.SMALL, bbox={"fc": "white", "lw": 0, "pad": 1})
        nodes = np.arange(len(order) + 1)
        ax.plot(nodes, 0 * nodes, "o", color=style.INK, ms=6)
        for node in nodes.tolist():
            ax.text(node, -0.55, str(node), ha="center", size=style.SMALL, color=style.GREY)
        for place, customer in enumerate(order):
            ax.text(place + 0.5, -1.1, str(customer), ha="center", va="center", bbox=_RING)
        for row, words in ((-0.55, "node"), (-1.25, "customer")):
            ax.text(-0.25, row, words, ha="right", size=style.SMALL, color=style.GREY)
        ax.set(xlim=(-1.3, len(order) + 0.3), ylim=(-1.7, max(j - i for i, j in costs) + 0.8))
        title = f"{name}: cost {sum(costs[arc] for arc in path):.1f}"
        style.title(ax, title)
        said.append(f"{title}, with the routes {listed((listed(r, ' ') for r in routes), '; ')}.")
        draw_routes(beside, search, dict(enumerate(routes, start=search.n)))
        ax.set_axis_off()
        beside.set_axis_off()
    describe(figure, " ".join(said))
    return figure


def plot_prices(groups: Mapping[str, Sequence[Price]]) -> Figure:
    """A dot for each starting angle. The rows come in pairs: without Split, and with it."""
    ends = {name: [(p.score, p.feasible) for p in prices] for name, prices in groups.items()}
    figure = plot_runs(ends, [(style.GREY, style.BLUE)[row % 2] for row in range(len(ends))])
    (ax,) = figure.axes
    ax.set_xlabel(style.SCORE_LABEL)
    rows = (
        f"{name}: median {np.median([p.score for p in prices]):,.1f}, "
        f"{sum(p.feasible for p in prices)} of {len(prices)} feasible"
        for name, prices in groups.items()
    )
    describe(ax, f"A dot for the score from each starting angle. {listed(rows, '; ')}.")
    entries = {
        "one start, feasible": legend_mark("o", style.GREY, style.GREY, 6),
        "one start, breaking a rule": legend_mark("o", "white", style.GREY, 6),
    }
    style.legend(ax, entries, above=True)
    return figure


def plot_groups(problem: Problem, groups: Sequence[str]) -> Figure:
    """Who goes to which depot, beside each depot's demand and the capacity of its vehicles."""
    figure, (left, right) = style.subplots(1, 2, size=(style.WIDTH, 4.4), width_ratios=(3, 2))
    draw_places(left, problem)
    said = []
    for number, depot in enumerate(problem.depots):
        shade = style.colour(number)
        own = [c for c, group in zip(problem.customers, groups, strict=True) if group == depot.id]
        for customer in own:
            left.plot([depot.x, customer.x], [depot.y, customer.y], color=shade, lw=1.3)
        room = sum(v.capacity * (v.count or 0) for v in problem.vehicles if v.depot == depot.id)
        demand = sum(customer.demand for customer in own)
        right.bar_label(right.bar(number - 0.2, demand, 0.4, color=shade), size=style.SMALL)
        right.bar_label(right.bar(number + 0.2, room, 0.4, color=style.SILVER), size=style.SMALL)
        said.append(
            f"depot {depot.id} has {counted(len(own), 'customer')}, demand {demand:g} "
            f"and capacity {room:g}"
        )
    describe(figure, f"A map that joins each customer to a depot, and bars: {listed(said, '; ')}.")
    right.set_xticks(range(len(problem.depots)), [f"depot {d.id}" for d in problem.depots])
    right.set_ylabel("demand (coloured) and capacity (grey)")
    return figure


def _arch(i: int, j: int) -> tuple[Floats, Floats]:
    """Half an ellipse from node `i` to node `j`, as high as it is wide."""
    turn = np.linspace(0, np.pi, 40)
    return (i + j - (j - i) * np.cos(turn)) / 2, (j - i) * np.sin(turn)


def _draw_ray(ax: Axes, centre: tuple[float, float], start: float, turned: float) -> None:
    """A dark line where the ray began, and a pale wedge over what it has crossed."""
    reach = 2 * float(np.ptp(ax.get_xlim()))
    wedge = Wedge(centre, reach, start, start + turned, color=style.ORANGE, alpha=0.15, lw=0)
    ax.add_artist(wedge).set(zorder=0, in_layout=False)
    x, y = centre
    east, north = reach * math.cos(math.radians(start)), reach * math.sin(math.radians(start))
    ax.add_artist(Line2D([x, x + east], [y, y + north], color=style.INK, lw=1, zorder=1))


__getattr__ = names_from("pictures.lesson04", __name__)

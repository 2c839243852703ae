"""Pictures that only the released lesson 04 uses."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from matplotlib.ticker import LogLocator

from ...course.pictures.lesson04 import (
    _draw_ray,
)
from ...course.pictures.maps import Routes, draw_routes
from ...model.layout import counted
from ...search import Search
from ...views import plot_spread, style
from ...views.alt import describe, description, listed
from ...views.layout import lay_out
from ...views.marks import draw_rings, legend_mark
from ...views.route_map import empty_leg_key

__all__ = ["plot_scores", "plot_turning"]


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
    carried = listed(f"{search.vehicle(v).id} {x:g}" for v, x in zip(vehicles, loads, strict=True))
    describe(
        figure,
        f"{description(ax)} The ray has turned {turned:g} degrees from {start:g}, and leaves "
        f"{counted(len(left_over), 'customer')} over. Bars give the loads: {carried}.",
    )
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

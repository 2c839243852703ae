"""The map of a problem, and of a plan's routes."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.transforms import Affine2D

from ..files.disk import IMAGE_SUFFIXES, PathLike, as_path, require_writable, write_figure
from ..model import Plan, Problem, evaluate
from ..model.layout import counted
from . import style
from .alt import describe, description, listed
from .layout import Layout, lay_out, paths
from .marks import draw_rings
from .places import draw_places

MAP_SIZE = (7.4, 5.6)
_ARROWHEAD = Path([(0.6, 0), (-0.5, 0.42), (-0.25, 0), (-0.5, -0.42), (0.6, 0)], closed=True)
_DASHES = (0, (3, 2.5))


def plot_map(
    problem: Problem, plan: Plan | None = None, *, ax: Axes | None = None, legend: bool = True
) -> Figure:
    """Depots, hub and customers, and the routes of a plan. A dashed leg is driven empty.

    Parameters
    ----------
    problem
        Whose places are drawn.
    plan
        With None, there are no routes.
    ax
        Axes to draw on. By default, those of a new figure.
    legend
        Whether to explain the marks.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> plot_map(load("paper32")).axes[0].get_xlabel()
    'x (distance units)'
    """
    figure, ax = style.axes_for(ax, MAP_SIZE)
    entries = draw_places(ax, problem)
    if plan is not None:
        routes = paths(problem, plan)
        draw_paths(ax, problem, routes, [style.colour(number) for number in range(len(routes))])
        entries |= _ring_unserved(ax, problem, routes) | _route_keys(plan)
    if legend:
        style.legend(ax, entries)
    return figure


def save_map(problem: Problem, plan: Plan | None, path: PathLike) -> None:
    """Write the map to a file, under the problem's name and the plan's cost.

    Parameters
    ----------
    problem
        Whose places are drawn.
    plan
        With None, there are no routes.
    path
        A `.png`, `.svg` or `.pdf` file.
    """
    path = as_path(path)
    require_writable(path, IMAGE_SUFFIXES)
    title = style.shorten(problem.name, 40)
    if plan is not None:
        evaluation = evaluate(problem, plan)
        title += f": cost {evaluation.cost:,.1f}" + ("" if evaluation.feasible else ", infeasible")
    figure = plot_map(problem, plan)
    style.title(figure.axes[0], title, size=12)
    write_figure(path, figure, dpi=200)


def draw_paths(ax: Axes, problem: Problem, routes: list[list[int]], shades: list[str]) -> None:
    """Each of the routes that `paths` gives, in its shade."""
    describe(ax, f"{description(ax)} {_in_words(problem, routes)}")
    layout = lay_out(problem)
    width = float(np.clip(14 / math.sqrt(len(problem.customers)), 0.7, 1.9))
    legs, colours, loaded = [], [], []
    for path, shade in zip(routes, shades, strict=True):
        for step in range(len(path) - 1):
            legs.append(layout.points[path[step : step + 2]])
            colours.append(shade)
            loaded.append(bool(problem.hub) <= step < len(path) - 2)
    if not legs:
        return
    lines = LineCollection(
        legs,
        colors=colours,
        linewidths=[width if full else 0.55 * width for full in loaded],
        linestyles=["-" if full else _DASHES for full in loaded],
    )
    ax.add_collection(lines, autolim=False)
    _draw_arrowheads(ax, layout, np.array(legs)[loaded], np.array(colours)[loaded], 3 + 3 * width)


def _in_words(problem: Problem, routes: list[list[int]]) -> str:
    """A short plan stop by stop, and a long one by the size of each route."""
    if not routes:
        return "There are no routes."
    count = len(problem.customers)
    visits = [[place for place in path if place < count] for path in routes]
    served = len(set().union(*visits))
    whom = counted(served, "customer") if served == count else f"{served} of the {count} customers"
    words = f"{counted(len(routes), 'route')} through {whom}"
    if served <= 12:
        each = (" to ".join(problem.places[place].id for place in path) for path in routes)
        return f"{words}: {listed(each, '; ')}."
    return f"{words}, with stops: {listed(map(len, visits))}." if len(routes) > 1 else f"{words}."


def _draw_arrowheads(
    ax: Axes, layout: Layout, legs: np.ndarray, colours: np.ndarray, size: float
) -> None:
    """One in the middle of each leg that is long enough to carry it."""
    east, north = ((legs[:, 1] - legs[:, 0]) * (1, layout.aspect)).T
    roomy = np.hypot(east, north) > 0.07 * np.ptp(ax.get_xlim())
    x, y = legs[roomy].mean(axis=1).T
    heads = ax.scatter(x, y, size**2, list(colours[roomy]), linewidths=0, zorder=3)
    angles = np.arctan2(north, east)[roomy]
    heads.set_paths([_ARROWHEAD.transformed(Affine2D().rotate(angle)) for angle in angles])


def _ring_unserved(ax: Axes, problem: Problem, routes: list[list[int]]) -> dict[str, Artist]:
    """Point out whom a plan forgets, unless it is plainly only a route or two of a plan."""
    unserved = sorted(set(range(len(problem.customers))).difference(*routes))
    if not 0 < len(unserved) <= len(problem.customers) / 2:
        return {}
    size = 21 if len(problem.customers) <= 60 else 9
    return {"not served": draw_rings(ax, lay_out(problem).points[unserved], size)}


def empty_leg_key() -> dict[str, Artist]:
    return {"driven empty": Line2D([], [], color=style.GREY, lw=1, ls=_DASHES)}


def _route_keys(plan: Plan) -> dict[str, Artist]:
    used = [route for route in plan.routes if route.customers]
    keys: dict[str, Artist] = {
        f"route {number + 1}: {style.shorten(route.vehicle, 12)}": Line2D(
            [], [], color=style.colour(number), lw=2.5
        )
        for number, route in enumerate(used)
    }
    if len(used) > len(style.COLOURS):
        keys = {f"{len(used)} routes": Line2D([], [], color=style.GREY, lw=2)}
    return keys | empty_leg_key() if used else keys

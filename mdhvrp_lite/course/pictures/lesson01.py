"""The pictures of lesson 01, and the box in which a plan is typed."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model import InputError, Plan, Problem, Route, evaluate
from ...views import plot_map, style
from ...views.overview import write_verdict
from .maps import plot_maps

__all__ = ["plan_box", "plot_all_plans", "plot_checked", "read_plan", "side_by_side"]

_MOST_ROUTES = 16


def side_by_side(problem: Problem, plans: Mapping[str, Plan]) -> Figure:
    """A small map of each plan, under its label, distance and cost."""
    titled = {}
    for label, plan in plans.items():
        evaluation = evaluate(problem, plan)
        distance = sum(trip.distance for trip in evaluation.trips)
        titled[f"{label}\ndistance {distance:.1f}, cost {evaluation.cost:.1f}"] = plan
    return plot_maps(problem, titled, 3)


def plot_all_plans(
    distances: Sequence[float], costs: Sequence[float], feasible: Sequence[bool]
) -> Figure:
    """A dot for each plan, with the three that the lesson talks about pointed out."""
    x, y, allowed = np.array(distances), np.array(costs), np.array(feasible)
    figure, ax = style.subplots(size=(style.WIDTH, 4.2))
    ax.plot(x[~allowed], y[~allowed], ".", ms=2, color=style.RED, alpha=0.3, label="breaks a rule")
    ax.plot(x[allowed], y[allowed], ".", ms=2, color=style.BLUE, label="feasible")
    notable = {
        "shortest feasible": (np.where(allowed, x, np.inf).argmin(), (-18, 60)),
        "cheapest feasible": (np.where(allowed, y, np.inf).argmin(), (120, -14)),
        "cheapest of all": (y.argmin(), (60, -16)),
    }
    for label, (plan, offset) in notable.items():
        point, line = (x[plan], y[plan]), {"arrowstyle": "-", "color": style.INK, "lw": 0.8}
        ax.plot(*point, "o", mfc="none", mec=style.INK, ms=8)
        ax.annotate(label, point, offset, textcoords="offset points", arrowprops=line, c=style.INK)
    ax.set(xlabel="total distance (distance units)", ylabel=style.COST_LABEL, ylim=(0, None))
    style.legend(ax, above=True)
    for handle in ax.get_legend().legend_handles:
        handle.set_markersize(10)
    return figure


def plan_box(plan: Plan) -> Any:
    """A control in which `plan` can be edited as text, a route to a line."""
    import ipywidgets

    lines = [f"{route.vehicle}: {' '.join(route.customers)}" for route in plan.routes]
    return ipywidgets.Textarea("\n".join(lines), description="plan", rows=len(lines) + 1)


def read_plan(problem: Problem, text: str) -> Plan:
    """The plan in a `plan_box`."""
    routes = []
    for line in filter(str.strip, text.splitlines()):
        name, colon, customers = line.partition(":")
        if not colon:
            raise InputError(f"write a route as 'vehicle: customers', not {line.strip()!r}")
        vehicle = problem.vehicle(name.strip())
        ids = tuple(problem.customer(id).id for id in customers.replace(",", " ").split())
        routes.append(Route(vehicle.id, vehicle.depot, problem.depart_from, ids))
    if len(routes) > _MOST_ROUTES:
        raise InputError(f"the picture has room for {_MOST_ROUTES} routes, not {len(routes)}")
    return Plan(tuple(routes))


def plot_checked(problem: Problem, plan: Plan, cost: float, broken: Mapping[str, float]) -> Figure:
    """The map, each route's load and length against its limit, and the lesson's own verdict."""
    boxes = (0.075, 0.11, 0.45, 0.87), (0.61, 0.11, 0.17, 0.64), (0.81, 0.11, 0.18, 0.64)
    figure, (ground, loads, lengths) = style.panels((style.WIDTH, 4.5), *boxes)
    plot_map(problem, plan, ax=ground, legend=False)

    trips = evaluate(problem, plan).trips
    _gauges(loads, [(trip.load, trip.vehicle.capacity) for trip in trips], "load | capacity")
    _gauges(lengths, [(trip.distance, problem.max_distance) for trip in trips], "length | limit")
    style.label_rows(loads, [trip.vehicle.id for trip in trips])
    style.blank_rows(lengths, len(trips))
    faults = ", ".join(f"{rule} by {amount:.4g}" for rule, amount in broken.items())
    write_verdict(figure, 4.9, cost, [f"broken: {faults}"] if broken else [])
    return figure


def _gauges(ax: Axes, readings: list[tuple[float, float]], label: str) -> None:
    """A bar for each amount, in its route's colour, with a stroke at its limit."""
    rows, (amounts, limits) = np.arange(len(readings)), np.reshape(readings, (-1, 2)).T
    ax.barh(rows, amounts, 0.5, color=style.COLOURS)
    ax.vlines(limits, rows - 0.38, rows + 0.38, color=style.INK, lw=1.5)
    for row, (amount, limit) in enumerate(readings):
        over = amount > limit
        text = ax.text(max(amount, limit), row, f" {amount:.4g}", va="center", size=style.SMALL)
        text.set(color=style.RED if over else style.GREY, weight="bold" if over else "normal")
    ax.set(xlim=(0, 1.45 * max(map(max, readings), default=1)), xlabel=label, xticks=[])

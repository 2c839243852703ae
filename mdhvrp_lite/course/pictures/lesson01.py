"""The pictures of lesson 01. The box in which a plan is typed serves the released lesson."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ...model import InputError, Plan, Problem, Route, evaluate
from ...views import style
from ...views.alt import describe
from ...views.editor.still import MOST_GAUGES, plot_judged
from .maps import plot_maps

__all__ = ["plan_box", "plot_all_plans", "plot_checked", "read_plan", "side_by_side"]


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
    found = "; ".join(
        f"the {label} drives {x[plan]:.1f} and costs {y[plan]:.1f}"
        for label, (plan, _) in notable.items()
    )
    describe(
        figure,
        f"The cost of {len(x):,} plans against their distance. "
        f"{allowed.sum():,} are feasible. Of these plans, {found}.",
    )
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
    if len(routes) > MOST_GAUGES:
        raise InputError(f"the picture has room for {MOST_GAUGES} routes, not {len(routes)}")
    return Plan(tuple(routes))


def plot_checked(problem: Problem, plan: Plan, cost: float, broken: Mapping[str, float]) -> Figure:
    """The map, each route's load and length against its limit, and the lesson's own verdict."""
    faults = ", ".join(f"{rule} by {amount:.4g}" for rule, amount in broken.items())
    return plot_judged(problem, plan, cost, [f"broken: {faults}"] if broken else [])

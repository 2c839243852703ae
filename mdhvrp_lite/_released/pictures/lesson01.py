"""Pictures that only the released lesson 01 uses."""

from collections.abc import Mapping
from typing import Any

from matplotlib.figure import Figure

from ...model import InputError, Plan, Problem, Route
from ...views.editor.still import MOST_GAUGES, plot_judged

__all__ = ["plan_box", "plot_checked", "read_plan"]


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

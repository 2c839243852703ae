"""Maps that several lessons draw: plans side by side, a search's routes, a village's trails."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...model import Plan, Problem, Route
from ...search import Price, Search
from ...views import plot_map, style
from ...views.layout import lay_out, paths
from ...views.places import draw_places
from ...views.route_map import draw_paths

Routes = Mapping[int, Sequence[int]]
"""The customers of each vehicle, by their numbers in a `Search`."""


def plot_maps(problem: Problem, plans: Mapping[str, Plan], height: float) -> Figure:
    """A map of each plan under its title, side by side."""
    # With no gap between them, three maps count as wide enough for large marks.
    size, gapless = (style.WIDTH, height), {"wspace": 0}
    figure, _ = style.subplots(1, len(plans), size=size, sharey=True, gridspec_kw=gapless)
    for ax, (title, plan) in zip(figure.axes, plans.items(), strict=True):
        plot_map(problem, plan, ax=ax, legend=False)
        style.title(ax, title)
        ax.label_outer()
    return figure


def plot_plans(search: Search, plans: Mapping[str, Routes]) -> Figure:
    """Whole plans side by side, each with its price."""
    titled = {
        f"{name}\n{price_in_words(search.price(search.join(routes)))}": _plan(search, routes)
        for name, routes in plans.items()
    }
    across, up = np.ptp(lay_out(search.problem).points, axis=0)
    return plot_maps(search.problem, titled, 4.4 if up > 0.6 * across else 3.4)


def plot_routes(problem: Problem, plans: Mapping[str, Sequence[Sequence[int]]]) -> Figure:
    """Plans of a one-depot problem side by side. A route is its nodes, from home to home."""
    van, titled = problem.vehicles[0], {}
    for title, routes in plans.items():
        visits = [tuple(problem.customers[node].id for node in route[1:-1]) for route in routes]
        titled[title] = Plan(tuple(Route(van.id, van.depot, 0, ids) for ids in visits))
    return plot_maps(problem, titled, 3.3)


def price_in_words(price: Price) -> str:
    return f"cost {price.cost:.1f}" + ("" if price.feasible else f" + penalty {price.penalty:.1f}")


def draw_routes(
    ax: Axes, search: Search, routes: Routes, *, by_vehicle: bool = False, named: bool = True
) -> None:
    """Routes on a map. They are coloured in order or, to keep their colours, `by_vehicle`."""
    used = [marker for marker in routes if len(routes[marker])]
    numbers = [marker - search.n for marker in used] if by_vehicle else range(len(used))
    draw_places(ax, search.problem, named=named)
    driven = paths(search.problem, _plan(search, routes))
    draw_paths(ax, search.problem, driven, [style.colour(number) for number in numbers])


def box_in(ax: Axes) -> None:
    """A pale border in place of a map's axes, so that its neighbour reads as another map."""
    ax.set(xticks=[], yticks=[], xlabel="", ylabel="")
    ax.spines[:].set(visible=True, color=style.MIST)


def _plan(search: Search, routes: Routes) -> Plan:
    """The routes as they stand, for a map: they need not serve everybody, and are not timed."""
    found = []
    for marker, customers in routes.items():
        vehicle = search.vehicle(marker)
        ids = tuple(search.problem.customers[customer].id for customer in customers)
        found.append(Route(vehicle.id, vehicle.depot, 0, ids))
    return Plan(tuple(found))

"""The pictures of lesson 01: a few plans side by side, and every plan as a dot."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..._released import names_from
from ...model import Plan, Problem, evaluate
from ...views import style
from ...views.alt import describe
from .maps import plot_maps

__all__ = ["plot_all_plans", "side_by_side"]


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


__getattr__ = names_from("pictures.lesson01", __name__)

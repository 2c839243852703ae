"""A plan at a glance: map, timeline and cost in one figure that is quick enough for a slider."""

from collections.abc import Iterable
from textwrap import fill

import numpy as np
from matplotlib.figure import Figure

from ..model import Evaluation, Plan, Problem, evaluate
from . import style
from .costs import draw_terms
from .route_map import plot_map
from .timeline import draw_timeline


def plot_plan(
    problem: Problem, plan: Plan, *, limit: float | None = None, partial: bool = False
) -> Figure:
    """The map, the cost by term, any broken rules, and the timeline.

    `limit` holds the end of the cost axis still. With `partial`, the plan is only a route or
    two under study, and is not blamed for the customers that it leaves out.
    """
    evaluation = evaluate(problem, plan)
    day_height = float(np.interp(len(evaluation.trips), (1, 2, 9), (1.1, 1.75, 3.2)))
    height = day_height + 4.75
    # In inches. Long names of vehicles and of terms push their panels to the right.
    day_left = 0.85 + _room_for((trip.vehicle.id for trip in evaluation.trips), 2, 10)
    bars_left = 5.6 + _room_for(evaluation.terms, 9, 16)
    boxes = [
        (0.85, day_height + 1.3, 3.7, 3.35),
        (bars_left, day_height + 1.3, 8.4 - bars_left, 1.6),
        (day_left, 0.5, 8.4 - day_left, day_height),
    ]
    shares = [(x / style.WIDTH, y / height, w / style.WIDTH, h / height) for x, y, w, h in boxes]
    figure, (ground, bars, day) = style.panels((style.WIDTH, height), *shares)
    plot_map(problem, plan, ax=ground, legend=False)
    draw_terms(bars, evaluation, limit)
    draw_timeline(day, problem, evaluation.trips)
    write_verdict(figure, 4.95, evaluation.cost, _faults(evaluation, partial))
    return figure


def write_verdict(figure: Figure, left: float, cost: float, faults: list[str]) -> None:
    """The cost and the first few broken rules, at the top of `figure` and `left` inches in."""
    lines = [fill(fault, 50, max_lines=3, initial_indent="✗ ") for fault in faults[:2]]
    if len(faults) > 2:
        lines.append(f"and {len(faults) - 2} more")
    width, height = figure.get_size_inches()
    x, top = left / width, 1 - 0.15 / height
    figure.text(x, top, f"cost {cost:,.1f}", size=17, va="top", color=style.INK)
    words = figure.text(x, top - 0.38 / height, "\n".join(lines) or "every rule is kept", va="top")
    words.set(size=style.SMALL, color=style.RED if faults else style.GREY, linespacing=1.3)
    words.set(**style.as_text())


def _room_for(names: Iterable[str], usual: int, most: int) -> float:
    """The inches that the longest name needs beyond `usual` letters, when cut to `most`."""
    longest = max(map(len, names), default=0)
    return 0.08 * max(min(longest, most) - usual, 0)


def _faults(evaluation: Evaluation, partial: bool) -> list[str]:
    served = {customer.id for trip in evaluation.trips for customer, _ in trip.visits}
    return [
        violation.message
        for violation in evaluation.violations
        if not partial or violation.customer is None or violation.customer in served
    ]

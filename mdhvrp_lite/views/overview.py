"""A plan at a glance: map, timeline and cost in one figure that is quick enough for a slider."""

from collections.abc import Iterable
from textwrap import wrap

import numpy as np
from matplotlib.figure import Figure

from ..model import Evaluation, Plan, Problem, evaluate
from ..model.layout import counted
from . import style
from .alt import describe, description, listed
from .costs import draw_terms
from .route_map import plot_map
from .timeline import draw_timeline

_HEIGHT = 5.4
"""Inches. With two rows of controls, this fits JupyterLab on a small laptop."""
_COLUMN = 4.0
"""Inches from the left to the cost, which stands beside the map."""
_FAULT_LINES = 4


def plot_plan(
    problem: Problem, plan: Plan, *, limit: float | None = None, partial: bool = False
) -> Figure:
    """The map, the cost by term, any broken rules, and the timeline.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        Any plan, feasible or not.
    limit
        Where the cost axis ends, to hold it still from one plan to the next.
    partial
        The plan is only a route or two under study, and is not blamed for the customers that it
        leaves out.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> figure = plot_plan(result.problem, result.plan)
    """
    evaluation = evaluate(problem, plan)
    # In inches. The timeline takes what its rows need, and the map has the rest.
    day_height = float(np.interp(len(evaluation.trips), (1, 2, 7), (0.9, 1.3, 2.05)))
    beside_many_terms = float(np.interp(len(evaluation.terms), (7, 14), (2.05, 1.1)))
    day_height = min(day_height, beside_many_terms)
    floor = day_height + 0.78
    # Long names of vehicles and of terms push their panels to the right.
    day_left = 0.85 + _room_for((trip.vehicle.id for trip in evaluation.trips), 2, 10)
    bars_left = _COLUMN + 0.65 + _room_for(evaluation.terms, 9, 16)
    boxes = [
        (0.1, floor, _COLUMN - 0.3, _HEIGHT - floor - 0.04),
        (bars_left, floor + 0.45, 8.4 - bars_left, _HEIGHT - floor - 1.65),
        (day_left, 0.45, 8.4 - day_left, day_height),
    ]
    shares = np.divide(boxes, (style.WIDTH, _HEIGHT) * 2).tolist()
    figure, (ground, bars, day) = style.panels((style.WIDTH, _HEIGHT), *shares)
    plot_map(problem, plan, ax=ground, legend=False)
    ground.set_axis_off()
    draw_terms(bars, evaluation, limit)
    draw_timeline(day, problem, evaluation.trips)
    faults = _faults(evaluation, partial)
    write_verdict(figure, _COLUMN, evaluation.cost, faults)
    said = verdict_in_words(evaluation.cost, faults)
    describe(figure, " ".join([said, *map(description, figure.axes)]))
    return figure


def verdict_in_words(cost: float, faults: list[str]) -> str:
    """What `write_verdict` shows, for a text alternative."""
    broken = f"breaks {counted(len(faults), 'rule')}: {listed(faults, '; ', most=3)}"
    return f"A plan that costs {cost:,.1f} and {broken if faults else 'keeps every rule'}."


def write_verdict(figure: Figure, left: float, cost: float, faults: list[str]) -> None:
    """The cost and the first few broken rules, at the top of `figure` and `left` inches in."""
    width, height = figure.get_size_inches()
    letters = int(14 * (width - left - 0.05))
    lines: list[str] = []
    for number, fault in enumerate(faults):
        room = _FAULT_LINES - len(lines) - (number < len(faults) - 1)  # one line counts the rest
        wrapped = wrap(fault, letters, max_lines=3, initial_indent="✗ ", subsequent_indent="   ")
        if number and len(wrapped) > room:
            lines.append(f"and {len(faults) - number} more")
            break
        lines += wrapped
    x, top = left / width, 1 - 0.12 / height
    figure.text(x, top, f"cost {cost:,.1f}", size=17, va="top", color=style.INK)
    words = figure.text(x, top - 0.36 / height, "\n".join(lines) or "every rule is kept", va="top")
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

"""What `exact` has proved so far, and how to say it."""

import math
from dataclasses import dataclass

from ...model import Evaluation, Plan, Problem
from ..running.state import State

# Floating-point arithmetic cannot tell costs apart that differ by less than this share.
PRECISION = 1e-6


@dataclass(frozen=True, eq=False, kw_only=True)
class ProvedState(State):
    plan: Plan
    """The plan of `tour`, with the departures that the proof chose."""
    bound: float
    """No feasible plan costs less. Infinite if there is none."""
    obstacle: str
    """Why the proof cannot go on, if it cannot."""


def is_optimal(evaluation: Evaluation, bound: float | None) -> bool:
    return evaluation.feasible and bound is not None and bound >= evaluation.cost * (1 - PRECISION)


def in_words(problem: Problem, evaluation: Evaluation, bound: float, reason: str) -> str:
    """`reason` says why the proof ended, in case it did so too soon."""
    scope = "with any departure times"
    if len({customer.priority for customer in problem.customers} - {None}) > 1:
        priority = "priority off" if problem.priority == "off" else f"{problem.priority} priority"
        scope += f" and {priority}"
    if bound == math.inf:
        return f"Proved impossible: {scope}, no plan obeys every rule."
    if is_optimal(evaluation, bound):
        return (
            f"Proved optimal: {scope}, no feasible plan is cheaper by more than one part in a "
            f"million. The lower bound is {bound:.3f}, and the gap 0%."
        )
    # Each figure is rounded to the side on which the claim stays true.
    floor = f"{scope}, no feasible plan costs less than {math.floor(1000 * bound) / 1000:.3f}"
    if not evaluation.feasible:
        return f"No feasible plan found, but one may exist: {reason}. Lower bound: {floor}."
    gap = math.ceil(10_000 * (1 - bound / evaluation.cost)) / 100
    return f"Not proved optimal: {reason}. Lower bound: {floor}. The gap is at most {gap:.2f}%."

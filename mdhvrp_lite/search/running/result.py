"""What a run gives back: the best plan, and a record of how it was found."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from textwrap import fill
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from ...footage import Footage
from ...model import Evaluation, Plan, Problem
from ...model.advice import what_stood_in_the_way
from ...model.layout import html_list, html_page, printable
from ..exact.proof import in_words, is_optimal

Stopped = Literal["finished", "seconds", "patience", "interrupt"]
_CUT_SHORT = {
    "finished": "the iterations ran out",
    "seconds": "the time ran out",
    "patience": "the patience ran out",
    "interrupt": "the search was interrupted",
}
_NOT_FOUND = "no feasible plan was found. What stood in the way of the best one:"


@dataclass(frozen=True)
class Record:
    """One item of a result's `history`. What does not apply to its method is NaN.

    Attributes
    ----------
    stage, iteration
        As in `State`, and the count within that stage, from 1.
    seconds
        Since the search began.
    best, feasible
        The score of the best plan so far, which is its cost if it is feasible. A score is Eq. 1
        plus penalties for broken rules.
    mean
        The mean score of this generation, or of this iteration's ants.
    crossover_rate, mutation_rate
        By Eq. 18 and 19.
    rho, branching, smoothed
        By Eq. 16, the branching factor, and whether Eq. 17 was applied.
    bound
        The lower bound that `exact` had proved by then.
    """

    stage: str
    iteration: int
    seconds: float
    best: float
    feasible: bool
    mean: float
    crossover_rate: float = math.nan
    mutation_rate: float = math.nan
    rho: float = math.nan
    branching: float = math.nan
    smoothed: bool = False
    bound: float = math.nan


@dataclass(frozen=True, eq=False)
class Frame:
    """One item of a result's `frames`: the pheromone after an iteration of a colony.

    Attributes
    ----------
    iteration, smoothed
        As in `Record`.
    legs
        A (from, to) row for each of the strongest trails, as indices into `Problem.places`.
    strengths
        The pheromone on each leg, as a share of the strongest.
    plan, cost, feasible
        Of the best plan up to then.
    """

    iteration: int
    legs: NDArray[np.int32]
    strengths: NDArray[np.float32]
    plan: Plan
    cost: float
    feasible: bool
    smoothed: bool
    _footage: Footage | None = field(default=None, repr=False)


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The best plan of a run, and how it was found.

    Attributes
    ----------
    plan, evaluation, cost, feasible
        The `Plan`, and what `evaluate` says of it.
    advice
        What stood in the way of a feasible plan, and what to try. Empty if there is one.
    problem, method, seed
        What was run.
    seconds, stopped
        How long it took, and why it ended: 'finished', 'seconds', 'patience' or 'interrupt'.
    history, frames
        A `Record` for each iteration, and from a colony a `Frame`. A long run keeps an even sample.
    bound
        From `exact`: no feasible plan costs less. It is infinite if there is none.
    gap, optimal, proof
        From `exact`: the largest share of the cost that a better plan could save, whether this one
        is proved the cheapest, and the proof in words.
    """

    problem: Problem
    method: str
    seed: int
    plan: Plan
    evaluation: Evaluation
    history: tuple[Record, ...]
    frames: tuple[Frame, ...]
    seconds: float
    stopped: Stopped
    bound: float | None = None
    _obstacle: str = ""

    @property
    def cost(self) -> float:
        return self.evaluation.cost

    @property
    def feasible(self) -> bool:
        return self.evaluation.feasible

    @property
    def optimal(self) -> bool:
        return is_optimal(self.evaluation, self.bound)

    @property
    def gap(self) -> float | None:
        if self.bound is None or not self.feasible:
            return None
        return 0.0 if self.optimal else 1 - self.bound / self.cost

    @property
    def proof(self) -> str:
        if self.bound is None:
            return ""
        reason = self._obstacle or _CUT_SHORT[self.stopped]
        return in_words(self.problem, self.evaluation, self.bound, reason)

    @property
    def advice(self) -> str:
        return "" if self.feasible else "\n- ".join([_NOT_FOUND, *self._hints])

    @cached_property
    def _hints(self) -> list[str]:
        hints = what_stood_in_the_way(self.problem, self.evaluation)
        if self.bound != math.inf:
            other = (
                "with another seed" if self.method in ("lns", "exact") else "with the method lns"
            )
            hints.append(f"the search itself may be at fault: run it for longer, or {other}")
        return hints

    def _title(self) -> str:
        note = ", interrupted" if self.stopped == "interrupt" else ""
        return f"{self.method} on {self.problem.name}, seed {self.seed}{note}"

    def __repr__(self) -> str:
        proof = f"\n\n{fill(self.proof, 88)}" if self.proof else ""
        advice = "" if self.feasible else printable(f"\n\nAdvice: {self.advice}")
        return f"{self._title()}\n\n{self.evaluation!r}{proof}{advice}"

    def _repr_html_(self) -> str:
        title = f'<p class="tex2jax_ignore mathjax_ignore">{escape(self._title())}</p>'
        proof = f"<p>{escape(self.proof)}</p>" if self.proof else ""
        advice = "" if self.feasible else html_page(f"Advice: {_NOT_FOUND}", html_list(self._hints))
        return title + self.evaluation._repr_html_() + proof + advice

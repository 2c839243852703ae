"""One search of a comparison: what is asked, and the little that is kept of the answer."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import cut_short
from ..model import Plan, Problem
from ..search import METHODS, Result, solve

# A gain below this share would not show in a figure, and is kept only if it is the last.
_VISIBLE = 0.001


@dataclass(frozen=True)
class Trial:
    problem: Problem
    method: str
    options: Mapping[str, Any]
    seed: int
    iterations: int | None
    seconds: float | None


class Gain(NamedTuple):
    """A moment when the best feasible plan got cheaper. An opening stage is iteration 0."""

    iteration: int
    seconds: float
    cost: float


@dataclass(frozen=True)
class Run:
    """How one search ended. If it failed, there is an `error` and no plan."""

    cost: float = math.inf
    feasible: bool = False
    iterations: int = 0
    seconds: float = 0.0
    plan: Plan | None = None
    gains: tuple[Gain, ...] = ()
    error: str = ""

    def cost_by(self, unit: str, moments: ArrayLike) -> NDArray[np.float64]:
        """The best feasible cost after so many "iterations" or "seconds"; infinite if none."""
        when = [gain.iteration if unit == "iterations" else gain.seconds for gain in self.gains]
        costs = np.array([math.inf, *(gain.cost for gain in self.gains)])
        return costs[np.searchsorted(when, np.asarray(moments), side="right")]


def failed_run(error: BaseException) -> Run:
    return Run(error=" ".join(f"{type(error).__name__}: {error}".split()))


def perform(trial: Trial) -> Run | None:
    """Search, wherever joblib has put us. A search that was interrupted gives nothing."""
    try:
        with cut_short.announcing_to(lambda message: None):  # the comparison speaks for all
            result = solve(
                trial.problem,
                trial.method,
                seed=trial.seed,
                iterations=trial.iterations,
                seconds=trial.seconds,
                progress=False,
                **trial.options,
            )
    except Exception as error:  # whatever went wrong, the other runs must go on
        return failed_run(error)
    return None if result.stopped == "interrupt" else _condense(result)


def _condense(result: Result) -> Run:
    gains: list[Gain] = []
    iteration, best = 0, math.inf
    for record in result.history:
        if record.stage == METHODS[result.method].main_stage:
            iteration = record.iteration
        if record.feasible and record.best < best:
            best = record.best
            if len(gains) > 1 and gains[-1].cost > (1 - _VISIBLE) * gains[-2].cost:
                gains.pop()
            gains.append(Gain(iteration, round(record.seconds, 3), round(best, 3)))
    seconds = round(result.seconds, 4)
    return Run(result.cost, result.feasible, iteration, seconds, result.plan, tuple(gains))

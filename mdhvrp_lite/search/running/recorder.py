"""Keep the best plan of a run, and as much of its story as fits in bounded memory."""

from collections import Counter
from collections.abc import Callable
from typing import Generic, TypeVar

import numpy as np

from ...footage import is_filmed
from ...model import Evaluation, Plan, evaluate
from ..context import Price, Search
from ..exact.proof import ProvedState
from .filming import footage, trails_on_map
from .result import Frame, Record
from .state import State

MAX_RECORDS = 20_000
MAX_FRAMES = 400

Item = TypeVar("Item")


class Thinned(Generic[Item]):
    """An evenly spaced sample of a sequence of unknown length, with its first and last item."""

    def __init__(self, limit: int) -> None:
        self._limit, self._stride, self._offered = limit, 1, 0
        self._kept: list[Item] = []
        self._last: Callable[[], Item] | None = None

    def offer(self, make: Callable[[], Item]) -> None:
        """`make` is called only for an item that is kept."""
        self._last = make
        if self._offered % self._stride == 0:
            self._kept.append(make())
            self._last = None
            if len(self._kept) == self._limit:
                self._kept, self._stride, self._last = self._kept[::2], 2 * self._stride, make
        self._offered += 1

    def items(self) -> tuple[Item, ...]:
        return (*self._kept, *([self._last()] if self._last else []))


class Recorder:
    def __init__(self, search: Search) -> None:
        self._search = search
        self._counts: Counter[str] = Counter()
        self._price_to_beat: Price | None = None
        self._standing = (True, np.inf)  # whether the best plan breaks a rule, and its score
        self.best: tuple[Plan, Evaluation] | None = None
        self.bound: float | None = None
        self.obstacle = ""
        self.history: Thinned[Record] = Thinned(MAX_RECORDS)
        self.frames: Thinned[Frame] = Thinned(MAX_FRAMES)
        if search.start is not None and search.start_plan is not None:
            self._consider(search.start_plan, search.price(search.start))

    def note(self, state: State) -> bool:
        """Record one state, and say whether it brought a better plan."""
        improved = self._price_to_beat is None or state.price.beats(self._price_to_beat)
        if improved:
            self._price_to_beat = state.price
            found = state.plan if isinstance(state, ProvedState) else self._search.plan(state.tour)
            self._consider(found, state.price)
        assert self.best is not None
        plan, evaluation = self.best
        self._counts[state.stage] += 1
        iteration, feasible = self._counts[state.stage], evaluation.feasible
        mean = sum(price.score for price in state.prices) / len(state.prices)
        seconds = self._search.budget.elapsed
        readings = dict(state.readings)
        if isinstance(state, ProvedState):
            self.obstacle = state.obstacle
            self.bound = readings["bound"] = state.bound
        score = self._standing[1]
        record = Record(state.stage, iteration, seconds, score, feasible, mean, **readings)
        self.history.offer(lambda: record)
        if (pheromone := state.pheromone) is not None:
            self.frames.offer(
                lambda: Frame(
                    iteration,
                    *trails_on_map(self._search.problem, pheromone),
                    plan,
                    evaluation.cost,
                    feasible,
                    record.smoothed,
                    footage(self._search, state, iteration) if is_filmed(iteration) else None,
                )
            )
        return improved

    def _consider(self, plan: Plan, price: Price) -> None:
        """What is reported is priced by `evaluate`, not by the search's own arithmetic."""
        evaluation = evaluate(self._search.problem, plan)
        standing = (False, evaluation.cost) if evaluation.feasible else (True, price.score)
        if self.best is None or standing < self._standing:
            self.best, self._standing = (plan, evaluation), standing

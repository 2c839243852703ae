"""How the time of `exact` is shared between a proof and a search for good plans."""

from collections.abc import Iterator
from copy import copy
from dataclasses import dataclass

from ...model.errors import require_number
from ..context import Search
from ..lns.method import LnsOptions, lns
from ..running.budget import Budget
from ..running.rehearsal import rehearse
from ..running.state import State
from .prover import Prover

# A proof for this few customers often needs no help, and then the search need not be compiled.
FEW_CUSTOMERS = 40
# Shares of the time limit: for such a proof to try alone, and for the search that then helps it.
HEAD_START, OPENING_SHARE = 1 / 6, 1 / 4


@dataclass(frozen=True, kw_only=True)
class ExactOptions:
    opening: int | None = None
    """Iterations of `lns` before the proof begins. By default, more for more customers."""

    def __post_init__(self) -> None:
        if self.opening is not None:
            require_number("opening", self.opening, 1, whole=True)


def exact(search: Search, options: ExactOptions) -> Iterator[State]:
    """Find a good plan and try to prove it. If that cannot be done, look for a better one."""
    prover, iterations = Prover(search), options.opening or 1 + search.n**2 // 20
    if not prover.obstacle:
        alone = search.n <= FEW_CUSTOMERS and not (options.opening or search.budget.iterations)
        yield from _prove(search, prover, iterations, alone)
        if prover.complete:
            return
    for state in _improve(search, 20 * iterations, 1 - search.budget.share_of_seconds):
        yield prover.after(state, "exact")


def _prove(search: Search, prover: Prover, opening: int, head_start: bool) -> Iterator[State]:
    steps = prover.steps()
    if head_start:
        for _ in steps:
            yield prover.state("exact")
            if search.budget.share_of_seconds > HEAD_START:
                break
        if prover.complete and prover.feasible:
            return
    # Even if no plan is feasible, it helps to see one that is nearly so.
    for state in _improve(search, opening, OPENING_SHARE):
        yield prover.after(state, "opening")
    for _ in steps:
        yield prover.state("exact")


def _improve(search: Search, iterations: int, share: float) -> Iterator[State]:
    """Ruin and recreate, with a budget of its own so that it cools in time."""
    whole, before = search.budget, search.budget.elapsed
    rehearse(lambda toy: lns(toy, LnsOptions(steps=1)), "lns")
    whole.started += whole.elapsed - before  # compiling does not count as searching
    search = copy(search)
    search.budget = Budget(iterations, whole.seconds and max(share * whole.seconds, 1e-9))
    for state in lns(search, LnsOptions()):
        search.budget.iterations_done += 1
        yield state
        if search.budget.share >= 1:
            return

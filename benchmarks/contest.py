"""One timed run of one of our methods or of a peer. Every plan is priced by `evaluate`."""

import time
from importlib import import_module
from typing import NamedTuple

import harness

import mdhvrp_lite
from mdhvrp_lite import Problem, evaluate
from mdhvrp_lite.model.errors import require_choice

PEERS = ("pyvrp", "ortools")


class Outcome(NamedTuple):
    cost: float
    feasible: bool
    seconds: float
    """By the wall clock, setting up included; importing and compiling are not."""

    def __str__(self) -> str:
        return f"{self.cost:.2f}" if self.feasible else "infeasible"


def prepare(methods: list[str]) -> None:
    """Refuse an unknown method before anything is timed, and compile ours once for all workers."""
    from mdhvrp_lite.search import METHODS

    for method in methods:
        require_choice("a method", method, [*METHODS, *PEERS])
        if method in PEERS:
            harness.require_installed(method)
        else:
            _warm_up(method)


def _warm_up(method: str) -> None:
    mdhvrp_lite.solve(mdhvrp_lite.generate(4), method, iterations=1, progress=False)


def run(problem: Problem, method: str, seconds: float | None, seed: int) -> Outcome:
    """Without `seconds`, one of our methods takes its default budget."""
    if method in PEERS:
        peer = import_module(f"with_{method}")
        started = time.perf_counter()
        plan, _ = peer.solve(problem, seconds, seed)
        taken = time.perf_counter() - started
    else:
        _warm_up(method)
        started = time.perf_counter()
        result = mdhvrp_lite.solve(problem, method, seed=seed, seconds=seconds, progress=False)
        taken, plan = time.perf_counter() - started, result.plan
    evaluation = evaluate(problem, plan)
    return Outcome(evaluation.cost, evaluation.feasible, taken)

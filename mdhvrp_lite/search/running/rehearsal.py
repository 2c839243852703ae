"""A run on a toy problem, so that compiling never counts as searching."""

from collections.abc import Callable, Iterator

from ...model import Customer, Depot, Problem, VehicleType
from ..context import Search
from ..exact.proof import ProvedState
from ..kernels.insertion import insert_cheapest
from .budget import Budget
from .state import State


def rehearse(start: Callable[[Search], Iterator[State]], stage: str) -> None:
    """Run a method until it first yields a state of `stage`."""
    customers = (Customer(str(i), i, i * i, demand=1, priority=1 + i // 4) for i in range(1, 5))
    van = VehicleType("van", "D", capacity=2, count=2)
    search = Search(Problem(tuple(customers), (Depot("D", 0, 0),), (van,), priority="fleet"))
    search.budget = Budget(seconds=1e-9)  # makes IACO skip to its colony
    state = next(state for state in start(search) if state.stage == stage)
    if not isinstance(state, ProvedState):  # a proof brings its own plan, and needs neither
        search.plan(state.tour)
        insert_cheapest(search.net, search.join({}), [0])

"""What `ga-savings` and `hga2` share: a first population, and ways to keep it varied."""

from collections.abc import Callable, Generator, Iterator, Sequence

import numpy as np

from ..context import Price, Search, ranking
from ..iaco import OPENING_SHARE
from ..kernels.network import Floats, Genes
from ..running.state import State
from ..sweep import nearest_depots
from .savings import clarke_wright

# How many times more a penalty weighs in selection while no plan is feasible.
URGENCY = 10


def first_population(
    search: Search, size: int, noise: float, finish: Callable[[Search, Genes], Genes] | None = None
) -> Generator[State, None, State]:
    """Yield one savings plan after another, the first without noise, and return them all.

    If they take more of the time than IACO's opening may, copies make up the number. A
    caller's plan is the first member.
    """
    groups = nearest_depots(search.problem)
    plans = [] if search.start is None else [search.start]
    for member in range(size - len(plans)):
        tour = clarke_wright(search, groups, noise if member else 0.0)
        plans.append(finish(search, tour) if finish else tour)
        yield State.of("savings", plans[-1][None], search.prices(plans[-1:]))
        if search.budget.share_of_seconds > OPENING_SHARE:
            break
    tours = np.resize(plans, (size, search.size))
    return State.of("savings", tours, search.prices(tours))


def scores_of(prices: Sequence[Price]) -> Floats:
    """What selection goes by. Until some plan is feasible, broken rules weigh more."""
    weight = 1 if any(price.feasible for price in prices) else URGENCY
    return np.array([price.cost + weight * price.penalty for price in prices])


def best_distinct(prices: Sequence[Price], count: int) -> list[int]:
    """The positions of the `count` best. A repeat of a score is taken only to make up the number.

    Without this, copies of one plan fill a population within a few generations. The best feasible
    plan is always among them; the others go by score, and may break rules.
    """
    scores = scores_of(prices).astype(np.float32)  # coarse, to ignore rounding errors
    repeat = np.ones(len(scores), dtype=bool)
    repeat[np.unique(scores, return_index=True)[1]] = False
    best = ranking(prices)[0]
    repeat[scores == scores[best]] = True
    others = [i for i in np.lexsort((scores, repeat)).tolist() if i != best]
    return [best, *others][:count]


def generations(
    first: State, breed: Callable[[State], State], restart_after: int | None
) -> Iterator[State]:
    """Breed for ever. After `restart_after` generations with no gain, go back to `first`."""
    while True:
        now, record, idle = first, first.price, 0
        while idle != restart_after:
            now = breed(now)
            record, idle = (now.price, 0) if now.price.beats(record) else (record, idle + 1)
            yield now

"""The paper's algorithm (section 2.5), put together from its parts, and its GA stage by itself."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice

import numpy as np

from ..model.errors import require_number
from .colony import ColonyOptions, ant_colony
from .context import Search
from .genetic import GeneticOptions, evolve
from .running.scouts import scouted
from .running.state import State
from .sweep import SweepOptions, sweep_around
from .three_opt import with_swaps

# Under a time limit, sweep and GA together get at most this share, so that the ants get a turn.
OPENING_SHARE = 0.2


@dataclass(frozen=True, kw_only=True)
class IacoOptions:
    generations: int = 300
    """Of the GA stage. With 0, the best sweep seeds the pheromone."""

    def __post_init__(self) -> None:
        require_number("generations", self.generations, 0, whole=True)


def genetic_algorithm(
    search: Search, sweep: SweepOptions, genetic: GeneticOptions
) -> Iterator[State]:
    """Steps 1 to 3: sweeps from different angles make the first population, which then evolves."""
    population = []
    for state in islice(sweep_around(search, sweep), genetic.population):
        population.append(state.tour)
        yield state
    yield from evolve(search, genetic, np.array(population))


def iaco(
    search: Search,
    sweep: SweepOptions,
    genetic: GeneticOptions,
    colony: ColonyOptions,
    own: IacoOptions,
) -> Iterator[State]:
    """Sweep, adaptive GA, and then a colony that begins on the trail of the GA's best plan."""
    best = None
    opening = genetic_algorithm(search, sweep, genetic)
    for state in islice(opening, genetic.population + own.generations):
        if best is None or state.price.beats(best.price):
            best = state
        yield state
        if search.budget.share_of_seconds > OPENING_SHARE:
            break
    # Ours: on a tiny problem, "scouts" also search from random plans. They go only with our own
    # local search, so that the paper's or a user's is judged by itself.
    for state in ant_colony(search, colony, best.tour if best else None):
        yield scouted(search, state) if colony.improve is with_swaps else state

"""The ant colony's loop: steps 4 to 9 of section 2.5, one iteration at a time.

Each equation is a plain function, and `ColonyOptions` names the one that each step uses:

    options.attract   Eq. 11   `attraction`, in ants.py
    options.choose    Eq. 12   `choose_next`, in ants.py
    options.update    Eq. 13   `update_trails`, in pheromone.py
    options.deposit   Eq. 15   `deposit_on`, in pheromone.py, summed by `total_deposits` (Eq. 14)
    options.decay     Eq. 16   `decay_rho`, in pheromone.py
    options.smooth    Eq. 17   `smooth_trails`, in smoothing.py

Three more have no equation. `options.visibility` gives eta (ants.py), and `options.improve` is the
local search (three_opt.py). `options.adjust` may change alpha and beta, but is off by default:
step 5 asks for that, and gives no rule.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import count
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..model.errors import require_choice, require_number
from . import three_opt
from .ants import ChoiceRule, attraction, choose_next, inverse_remoteness
from .context import Price, Search, distinct_ranking, ranking
from .kernels.network import Floats, Genes
from .pheromone import decay_rho, deposit_on, seed_trails, total_deposits, update_trails
from .running.state import State
from .running.trails import Trails
from .smoothing import branching_factor, smooth_trails
from .split import DecodeOptions, split_again


class PricedTour(NamedTuple):
    tour: Genes
    price: Price


@dataclass(frozen=True, kw_only=True)
class ColonyOptions(DecodeOptions):
    """docs/methods.md gives the source of each default. A step that is None is switched off."""

    ants: int = 30
    alpha: float = 2
    beta: float = 2
    q0: float = 0.88
    Q: float = 100
    rho_min: float = 0.6
    deposit_by: Literal["route", "edge"] = "route"
    seed_strength: float = 10  # how much stronger the trails of the GA's best plan begin
    best_weight: float = 100  # so heavy that unimproved ants cannot drown what 3-opt has gained
    forget_after: int | None = 5  # ours: a leader who is unbeaten for so long gives way
    delta: float = 0.5  # of Eq. 17
    stagnant_below: float = 2  # the branching factor below which trails are smoothed
    improved_ants: int = 3  # how many of the best get 3-opt

    visibility: Callable[[Search], ArrayLike] = inverse_remoteness
    seed_pheromone: Callable[[Floats, ArrayLike, float], Floats] | None = seed_trails
    attract: Callable[[Floats, Floats, float, float], Floats] = attraction
    choose: ChoiceRule = choose_next
    deposit: Callable[[Floats, float], Floats] = deposit_on
    decay: Callable[[float, float], float] | None = decay_rho
    update: Callable[[Floats, Floats, float], Floats] | None = update_trails
    adjust: Callable[[float, float, int], tuple[float, float]] | None = None
    branching: Callable[[Floats], float] = branching_factor
    smooth: Callable[[Floats, float], Floats] | None = smooth_trails
    improve: Callable[[Search, Genes], ArrayLike] | None = three_opt.with_swaps

    def __post_init__(self) -> None:
        super().__post_init__()
        for name in ("ants", "improved_ants"):
            require_number(name, getattr(self, name), 1, 10_000, whole=True)
        require_choice("deposit_by", self.deposit_by, ("route", "edge"))
        require_number("Q", self.Q, 1e-9, 1e9)
        for name in ("alpha", "beta", "seed_strength", "best_weight", "stagnant_below"):
            require_number(name, getattr(self, name), 0, 1e6)
        for name in ("q0", "rho_min", "delta"):
            require_number(name, getattr(self, name), 0, 1)
        if self.forget_after is not None:
            require_number("forget_after", self.forget_after, 1, whole=True)


def ant_colony(
    search: Search, options: ColonyOptions, start: Genes | None = None
) -> Iterator[State]:
    """One iteration after another. `start` is the tour that seeds the pheromone."""
    trails = Trails(search, options)
    options = trails.checked_options()

    def laid_by(tours: Genes) -> Floats:
        """Eq. 14 and 15."""
        by_route = options.deposit_by == "route"
        return total_deposits(
            search.net, tours, lambda d: options.deposit(d, options.Q), by_route, trails.lists
        )

    # Every trail begins as if the whole colony had walked it once. A random tour gives the size of
    # a typical deposit. `tour[None]` is a batch of one tour.
    sample = laid_by(search.rng.permutation(search.size)[None])
    pheromone = np.full_like(sample, options.ants * sample.sum() / max(np.count_nonzero(sample), 1))
    start = search.start if start is None else start
    if start is not None and options.seed_pheromone:
        on_tour = laid_by(start[None]) > 0
        pheromone = options.seed_pheromone(pheromone, on_tour, options.seed_strength)

    alpha, beta = options.alpha, options.beta
    # Eq. 16 lowers rho before its first use. Lesson 06's fixed rho is `rho_min` with `decay=None`.
    rho = 1.0 if options.decay else options.rho_min
    leader: PricedTour | None = None  # the best lately, which need not be the best ever
    idle = 0  # iterations since the leader last changed
    for iteration in count(1):
        # Each ant runs `walk`, in kernels/walk.py, which calls `choose` (Eq. 12) at every stop.
        # The snapshot is only for the film.
        weights = options.attract(pheromone, trails.visibility, alpha, beta)  # Eq. 11
        tours, snapshot = trails.send_ants(pheromone, weights, alpha, beta)
        # If the caller gave a plan, the seeding tour is that or a better one, and joins the ants.
        if iteration == 1 and search.start is not None:
            tours = np.vstack([tours, np.asarray(start)])
        if options.decode == "split":
            tours = split_again(search, tours)
        prices = search.prices(tours)

        # The best may become the leader. An old leader gives way even to a worse plan, so that the
        # search moves on.
        best = _best_ant(search, options, tours, prices, leader)
        idle += 1
        if leader is None or best.price.beats(leader.price) or idle == options.forget_after:
            leader, idle = best, 0

        # All lay pheromone, and the leader as much as `best_weight` whole colonies.
        if options.decay:
            rho = options.decay(rho, options.rho_min)  # Eq. 16
        if options.update:
            reinforcement = options.best_weight * options.ants * laid_by(leader.tour[None])
            pheromone = options.update(pheromone, laid_by(tours) + reinforcement, rho)  # Eq. 13
        if options.adjust:
            alpha, beta = options.adjust(alpha, beta, iteration)

        # If all now walk alike, the faint trails are lifted.
        branching, unsmoothed = options.branching(pheromone[: search.n]), None
        if options.smooth and branching < options.stagnant_below:
            unsmoothed = trails.shown(pheromone.copy())
            pheromone = options.smooth(pheromone, options.delta)  # Eq. 17

        readings = {"rho": rho, "branching": branching, "smoothed": unsmoothed is not None}
        shown = trails.shown(pheromone)
        yield State("colony", *best, tours, prices, readings, shown, snapshot, unsmoothed)


def _best_ant(
    search: Search,
    options: ColonyOptions,
    tours: Genes,
    prices: list[Price],
    leader: PricedTour | None,
) -> PricedTour:
    """The best tour, after local search on the best few that do not repeat the leader."""
    if options.improve is None:
        best = ranking(prices)[0]
    else:
        chosen = search.budget.in_time(_best_new(prices, leader)[: options.improved_ants])
        improved = [options.improve(search, tours[ant].copy()) for ant in chosen]
        tours = search.all_checked(improved, "the result of improve")
        prices = search.prices(tours)
        best = _best_new(prices, leader)[0]
    return PricedTour(tours[best], prices[best])


def _best_new(prices: list[Price], leader: PricedTour | None) -> list[int]:
    """The ranking without repeats of the leader or of each other, which would teach us nothing."""
    return distinct_ranking(prices, [leader.price] if leader else []) or ranking(prices)[:1]

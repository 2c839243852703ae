"""The ant colony's loop: steps 4 to 9 of section 2.5, one iteration at a time."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import count
from typing import Any, Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ..footage import Rule
from ..model import InputError
from ..model.errors import require_choice, require_number
from . import three_opt
from .ants import ChoiceRule, attraction, choose_next, walk, walk_all
from .context import Price, Search
from .kernels.candidates import NO_LISTS, node_to_node, on_lists
from .kernels.network import Floats, Genes
from .pheromone import decay_rho, deposit_on, seed_trails, total_deposits, update_trails
from .smoothing import branching_factor, smooth_trails
from .split import DecodeOptions, split_again
from .state import Outset, State, distinct_ranking, ranking
from .visibility import inverse_remoteness


class Find(NamedTuple):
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
    seed_strength: float = 10
    best_weight: float = 100
    forget_after: int | None = 5
    delta: float = 0.5
    stagnant_below: float = 2
    improved_ants: int = 3

    visibility: Callable[[Search], ArrayLike] = inverse_remoteness
    seed_pheromone: Callable[[Floats, Floats, float], ArrayLike] | None = seed_trails
    attract: Callable[[Floats, Floats, float, float], ArrayLike] = attraction
    choose: ChoiceRule = choose_next
    deposit: Callable[[Floats, float], Floats] = deposit_on
    decay: Callable[[float, float], float] | None = decay_rho
    update: Callable[[Floats, Floats, float], ArrayLike] | None = update_trails
    adjust: Callable[[float, float, int], tuple[float, float]] | None = None
    branching: Callable[[Floats], float] = branching_factor
    smooth: Callable[[Floats, float], ArrayLike] | None = smooth_trails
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


def forage(search: Search, options: ColonyOptions, start: Genes | None = None) -> Iterator[State]:
    """One iteration after another. `start` is the tour that seeds the pheromone."""
    lists = _candidate_lists(search, options)
    visibility = _visibility(search, options, lists)
    shown = partial(node_to_node, lists=lists)

    def laid_by(tours: Genes) -> Floats:
        by_route = options.deposit_by == "route"
        return total_deposits(
            search.net, tours, lambda d: options.deposit(d, options.Q), by_route, lists
        )

    def matrix(step: str, *arguments: Any) -> Floats:
        values = getattr(options, step)(*arguments)
        return checked_matrix(values, visibility.shape, f"{step} must return")

    start = search.start if start is None else start
    # Every trail begins as if the whole colony had walked it once.
    sample = laid_by(search.rng.permutation(search.size)[None])
    pheromone = np.full_like(sample, options.ants * sample.sum() / max(np.count_nonzero(sample), 1))
    if start is not None and options.seed_pheromone:
        pheromone = matrix(
            "seed_pheromone", pheromone, laid_by(start[None]) > 0, options.seed_strength
        )

    alpha, beta = options.alpha, options.beta
    q0 = float(options.q0) if options.choose is choose_next else None
    rho = 1.0 if options.decay else options.rho_min
    leader: Find | None = None  # the best lately, which need not be the best ever
    idle = 0  # iterations since the leader was last beaten
    for iteration in count(1):
        weights = matrix("attract", pheromone, visibility, alpha, beta)
        rule, dice = Rule(alpha, beta, q0, bool(options.improve)), search.rng.bit_generator.state
        outset = Outset(shown(pheromone.copy()), visibility, weights, rule, dice, [])
        tours = _send_ants(search, options, outset, lists)
        if iteration == 1 and search.start is not None:  # so that it can be improved, and lead
            tours = np.vstack([tours, np.asarray(start)])
        if options.decode == "split":
            tours = split_again(search, tours)
        prices = search.prices(tours)
        best = _best_ant(search, options, tours, prices, leader)

        idle += 1
        if leader is None or best.price.beats(leader.price) or idle == options.forget_after:
            leader, idle = best, 0
        if options.decay:
            rho = options.decay(rho, options.rho_min)
        if options.update:
            reinforcement = options.best_weight * options.ants * laid_by(leader.tour[None])
            pheromone = matrix("update", pheromone, laid_by(tours) + reinforcement, rho)
        if options.adjust:
            alpha, beta = options.adjust(alpha, beta, iteration)

        branching = options.branching(pheromone[: search.n])
        smoothed = options.smooth is not None and branching < options.stagnant_below
        unsmoothed = shown(pheromone.copy()) if smoothed else None
        if smoothed:
            pheromone = matrix("smooth", pheromone, options.delta)
        readings = {"rho": rho, "branching": branching, "smoothed": smoothed}
        yield State("colony", *best, tours, prices, readings, shown(pheromone), outset, unsmoothed)


def _candidate_lists(search: Search, options: ColonyOptions) -> Genes:
    """A step of the user's own may look trails up by node, so it always gets whole matrices."""
    steps = ("seed_pheromone", "attract", "update", "branching", "smooth")
    ours = all(getattr(options, step) in (None, getattr(ColonyOptions, step)) for step in steps)
    return search.candidate_lists if ours else NO_LISTS


def _visibility(search: Search, options: ColonyOptions, lists: Genes) -> Floats:
    """As the step gives it, but no node sees itself."""
    shape = search.distance.shape
    given = checked_matrix(options.visibility(search), shape, "visibility must return")
    return on_lists(given, lists) * ~on_lists(np.eye(len(given), dtype=bool), lists)


def _send_ants(search: Search, options: ColonyOptions, outset: Outset, lists: Genes) -> Genes:
    net, weights, q0, ants = search.net, outset.weights, float(options.q0), int(options.ants)
    if options.choose is choose_next:
        return walk_all(net, weights, lists, q0, search.rng, ants, search.budget.alarm)

    def choose(pulls: Floats, q0: float, rng: np.random.Generator) -> int:
        choice = options.choose(pulls, q0, rng)
        require_number("the result of choose", choice, 0, len(pulls) - 1, whole=True)
        outset.own_picks.append(choice)
        return choice

    plain_walk = walk.py_func  # type: ignore[attr-defined]
    turns = search.budget.in_time(range(ants))
    return np.array([plain_walk(net, weights, lists, q0, search.rng, choose) for _ in turns])


def _best_ant(
    search: Search, options: ColonyOptions, tours: Genes, prices: list[Price], leader: Find | None
) -> Find:
    """The iteration's best tour, once local search has been at the best few."""
    if options.improve is None:
        best = ranking(prices)[0]
    else:
        chosen = search.budget.in_time(_best_new(prices, leader)[: options.improved_ants])
        improved = [options.improve(search, tours[ant].copy()) for ant in chosen]
        tours = search.all_checked(improved, "the result of improve")
        prices = search.prices(tours)
        best = _best_new(prices, leader)[0]
    return Find(tours[best], prices[best])


def _best_new(prices: list[Price], leader: Find | None) -> list[int]:
    """The ranking without repeats of the leader or of each other, which would teach us nothing."""
    return distinct_ranking(prices, [leader.price] if leader else []) or ranking(prices)[:1]


def checked_matrix(values: ArrayLike, shape: tuple[int, ...], demand: str) -> Floats:
    """`values` as an array of this shape, which compiled code may trust."""
    matrix = np.ascontiguousarray(values, dtype=float)
    if matrix.shape != shape or not 0 <= matrix.min() <= matrix.max() < np.inf:
        raise InputError(f"{demand} {shape[0]} by {shape[1]} finite numbers, none below 0")
    return matrix

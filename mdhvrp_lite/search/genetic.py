"""The genetic algorithm (section 2.2) and its adaptive rates (section 2.4.1), on giant tours."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
from numpy.random import Generator
from numpy.typing import ArrayLike

from ..model.errors import InputError, require_number
from .context import Price, Search, distinct_ranking, ranking
from .kernels.network import Floats, Genes
from .running.state import State
from .split import DecodeOptions, orders_of, split


def fitness_of(scores: Floats) -> Floats:
    """Eq. 10: the lower a plan's score, the fitter it is."""
    return 1 / np.maximum(scores, 1e-12)


def roulette(fitness: Floats, count: int, rng: Generator) -> Genes:
    """Draw the positions of parents, each with a chance in proportion to its fitness (Eq. 10).

    Parameters
    ----------
    fitness
        Of each member of the population.
    count
        How many to draw. One member may be drawn often.
    rng
        A NumPy random generator.

    Examples
    --------
    >>> roulette(np.array([0.0, 3.0, 0.0]), 4, np.random.default_rng(0))
    array([1, 1, 1, 1])
    """
    return rng.choice(len(fitness), size=count, p=fitness / fitness.sum())


def two_cuts(size: int, rng: Generator) -> tuple[int, int]:
    """Give the start and the stop of a random slice, for `pmx` and `inversion`.

    Parameters
    ----------
    size
        The number of genes. The slice holds at least one.
    rng
        A NumPy random generator.

    Examples
    --------
    >>> two_cuts(1, np.random.default_rng(0))
    (0, 1)
    """
    first, second = int(rng.random() * size), int(rng.random() * size)
    return min(first, second), max(first, second) + 1


def pmx(mother: Genes, father: Genes, rng: Generator) -> Genes:
    """Breed a child by partially mapped crossover (section 2.2), between two random cuts.

    Parameters
    ----------
    mother, father
        Two orders of the same genes.
    rng
        A NumPy random generator.
    """
    return pmx_between(mother, father, *two_cuts(len(mother), rng))


def pmx_between(mother: ArrayLike, father: ArrayLike, start: int, stop: int) -> Genes:
    """Give the father's genes with a slice of the mother's: PMX (Goldberg and Lingle 1985).

    Each of her genes is swapped into place, so the child is still a permutation.

    Parameters
    ----------
    mother, father
        Two orders of the same genes.
    start, stop
        The slice that comes from the mother.

    Examples
    --------
    >>> pmx_between([0, 1, 2, 3, 4], [4, 3, 0, 1, 2], 1, 3)
    array([4, 1, 2, 3, 0])
    """
    child, wanted = np.asarray(father).tolist(), np.asarray(mother).tolist()
    position = {gene: i for i, gene in enumerate(child)}
    for i in range(start, stop):
        if child[i] != wanted[i]:
            there = position[wanted[i]]
            child[i], child[there] = child[there], child[i]
            position[child[there]] = there
    return np.array(child)


def swap_mutation(tour: Genes, rate: float, rng: Generator) -> Genes:
    """Mutate a copy of a tour (section 2.2): a gene that mutates trades places with another.

    Parameters
    ----------
    tour
        An order of genes.
    rate
        The chance for each gene.
    rng
        A NumPy random generator.

    Examples
    --------
    >>> swap_mutation(np.arange(4), 0.0, np.random.default_rng(0))
    array([0, 1, 2, 3])
    """
    child = np.array(tour)
    for _ in range(rng.binomial(len(child), rate)):
        i, j = int(rng.random() * len(child)), int(rng.random() * len(child))
        child[i], child[j] = child[j], child[i]
    return child


def inversion(tour: Genes, rng: Generator) -> Genes:
    """Give a tour with a random slice reversed (section 2.2).

    Parameters
    ----------
    tour
        An order of genes.
    rng
        A NumPy random generator.

    Examples
    --------
    >>> inversion(np.arange(6), np.random.default_rng(0))
    array([0, 3, 2, 1, 4, 5])
    """
    start, stop = two_cuts(len(tour), rng)
    return np.concatenate([tour[:start], tour[start:stop][::-1], tour[stop:]])


def adaptive_rate(rate: float, fitness: Floats, a: float, b: float, cap: float) -> float:
    """Raise a rate once the population has bunched up, by Eq. 18 and 19.

    Parameters
    ----------
    rate
        The usual rate of crossover or of mutation.
    fitness
        Of each member of the population.
    a, b
        It has bunched up if its mean fitness is above the share `a` of the best, and its worst
        above the share `b`.
    cap
        The most to which the rate is raised.

    Examples
    --------
    >>> adaptive_rate(0.4, np.array([1.0, 0.9, 0.5]), a=0.6, b=0.2, cap=1.0)
    0.8
    """
    shares = np.asarray(fitness) / np.max(fitness)
    mean, worst = float(shares.mean()), float(shares.min())
    if rate == 0 or mean <= a or worst <= b:
        return rate
    # The paper's formula can exceed 1, and divides by zero when all are equally fit.
    return max(cap, rate) if rate >= cap * (1 - worst) else rate / (1 - worst)


@dataclass(frozen=True, kw_only=True)
class GeneticOptions(DecodeOptions):
    """docs/methods.md gives the source of each default. A step that is None is switched off."""

    population: int = 30
    crossover_rate: float = 0.4
    mutation_rate: float = 0.004
    inversion_rate: float = 0.08
    elites: int = 30
    """Up to this many of the best parents compete with the children for the next generation.

    With only one or two, the worst child keeps `f_min / f_max` so low that Eq. 18 and 19 idle.
    """
    a: float = 0.6
    b: float = 0.2
    max_crossover_rate: float = 1.0
    max_mutation_rate: float | None = None
    """None is one swap in an average child, however long the tour."""

    select: Callable[[Floats, int, Generator], ArrayLike] = roulette
    crossover: Callable[[Genes, Genes, Generator], ArrayLike] | None = pmx
    mutate: Callable[[Genes, float, Generator], ArrayLike] | None = swap_mutation
    invert: Callable[[Genes, Generator], ArrayLike] | None = inversion
    adapt: Callable[[float, Floats, float, float, float], float] | None = adaptive_rate

    def __post_init__(self) -> None:
        super().__post_init__()
        require_number("population", self.population, 2, 10_000, whole=True)
        require_number("elites", self.elites, 0, whole=True)
        for name in ("crossover_rate", "mutation_rate", "inversion_rate", "a", "b"):
            require_number(name, getattr(self, name), 0, 1)
        require_number("max_crossover_rate", self.max_crossover_rate, 0, 1)
        if self.max_mutation_rate is not None:
            require_number("max_mutation_rate", self.max_mutation_rate, 0, 1)


def evolve(search: Search, options: GeneticOptions, tours: Genes) -> Iterator[State]:
    """One generation after another, starting from the population `tours`."""
    prices = search.prices(tours)
    by_split = options.decode == "split"
    size = search.n if by_split else search.size
    most_pm = 1 / size if options.max_mutation_rate is None else options.max_mutation_rate
    while True:
        fitness = fitness_of(np.array([price.score for price in prices]))
        pc, pm = options.crossover_rate, options.mutation_rate
        if options.adapt:
            pc = options.adapt(pc, fitness, options.a, options.b, options.max_crossover_rate)
            pm = options.adapt(pm, fitness, options.a, options.b, most_pm)

        genomes = orders_of(search, tours) if by_split else tours
        parents = genomes[_parents(options, fitness, search.rng)]
        children = _breed(options, parents, pc, pm, search.rng)
        checked = search.all_checked(children, "the result of crossover, mutate or invert", size)
        if by_split:
            checked = np.array([split(search, order) for order in search.budget.in_time(checked)])

        # Children stand first, so that they win ties and the population can drift across a plateau.
        elites = ranking(prices)[: options.elites]
        rivals = np.concatenate([checked, tours[elites]])
        rival_prices = search.prices(checked) + [prices[i] for i in elites]
        # A plan has many orders, so under Split its copies would soon take every place.
        survivors = (_clones_last if by_split else ranking)(rival_prices)[: len(tours)]
        tours, prices = rivals[survivors], [rival_prices[i] for i in survivors]
        readings = {"crossover_rate": pc, "mutation_rate": pm}
        yield State("ga", tours[0], prices[0], tours, prices, readings)


def _clones_last(prices: list[Price]) -> list[int]:
    """The ranking, with every repeat of a score moved to its end."""
    distinct = set(distinct_ranking(prices))
    return sorted(ranking(prices), key=lambda position: position not in distinct)


def _parents(options: GeneticOptions, fitness: Floats, rng: Generator) -> Genes:
    """The positions of two parents for each place in the population."""
    size = len(fitness)
    chosen = np.asarray(options.select(fitness, 2 * size, rng))
    whole = chosen.shape == (2 * size,) and chosen.dtype.kind in "iu"
    if not whole or chosen.min() < 0 or chosen.max() >= size:
        raise InputError(f"select must return {2 * size} whole numbers from 0 to {size - 1}")
    return chosen


def _breed(
    options: GeneticOptions, parents: Genes, pc: float, pm: float, rng: Generator
) -> list[Genes]:
    """One child of each two parents. Without crossover, it starts as a copy of the first."""
    mothers, fathers = parents[::2], parents[1::2]
    # Twins have nothing to exchange, and a population that has bunched up is mostly twins.
    crossed = (rng.random(len(mothers)) < pc) & (mothers != fathers).any(axis=1)
    inverted = rng.random(len(mothers)) < options.inversion_rate
    children = []
    for child, father, cross, invert in zip(mothers, fathers, crossed, inverted, strict=True):
        if options.crossover and cross:
            child = np.asarray(options.crossover(child, father, rng))
        if options.mutate:
            child = np.asarray(options.mutate(child, pm, rng))
        if options.invert and invert:
            child = np.asarray(options.invert(child, rng))
        children.append(child)
    return children

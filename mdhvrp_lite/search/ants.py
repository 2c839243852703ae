"""How an ant chooses its next stop (section 2.3.1): by pheromone and by visibility.

An ant takes a vehicle, serves one customer after another until it heads home, and then takes the
next vehicle. Its candidates, the set A of Eq. 11, are the customers whom it can still serve within
the rules, and home. That bookkeeping is in `kernels/walk.py`, which calls `choose_next` each time.

A matrix has a row and a column for each node: the customers, and then a home for each vehicle type.
(Above 1,000 customers, a row holds only the nearest few.)
"""

from collections.abc import Callable

import numpy as np

from .context import Search
from .kernels.closeness import remoteness
from .kernels.compiled import kernel
from .kernels.network import Floats

ChoiceRule = Callable[[Floats, float, np.random.Generator], int]


def attraction(pheromone: Floats, visibility: Floats, alpha: float, beta: float) -> Floats:
    """Weigh every leg by tau**alpha * eta**beta, the numerator of Eq. 11.

    An ant's chances are its candidates' weights, divided by their sum.

    Parameters
    ----------
    pheromone, visibility
        Tau and eta, from node to node.
    alpha, beta
        How much each counts. At 0 it is ignored.

    Examples
    --------
    >>> weights = attraction(np.array([[2.0, 1.0]]), np.array([[0.5, 0.5]]), alpha=2, beta=2)
    >>> weights / weights.sum()
    array([[0.8, 0.2]])
    """
    # Each row is scaled to at most 1, which changes no chance. Large powers would overflow.
    # The floors keep every candidate possible, however faint its trail.
    tau = pheromone / np.maximum(pheromone.max(axis=1, keepdims=True), 1e-300)
    eta = visibility / np.maximum(visibility.max(axis=1, keepdims=True), 1e-300)
    return np.maximum(np.maximum(tau, 1e-12) ** alpha * eta**beta, 1e-300)


@kernel
def choose_next(weights: Floats, q0: float, rng: np.random.Generator) -> int:
    """Give the position of the candidate that an ant takes, by Eq. 12.

    Parameters
    ----------
    weights
        The `attraction` of each candidate.
    q0
        The chance of taking the most attractive. Otherwise the ant draws lots by Eq. 11.
    rng
        A NumPy random generator.

    Examples
    --------
    >>> choose_next(np.array([1.0, 5.0, 2.0]), 1.0, np.random.default_rng(0))
    1
    """
    best, total = 0, 0.0
    for candidate, weight in enumerate(weights):
        total += weight
        if weight > weights[best]:
            best = candidate
    if rng.random() < q0:
        return best
    # Eq. 11: the ticket falls on each candidate with the chance weight / total.
    ticket = rng.random() * total
    for candidate, weight in enumerate(weights):
        ticket -= weight
        if ticket < 0:
            return candidate
    return best


def inverse_distance(search: Search) -> Floats:
    """Give the textbook's visibility, eta = 1 / distance. The paper leaves eta undefined.

    Parameters
    ----------
    search
        The `Search` whose legs are to be seen.
    """
    return _inverse(search, search.distance.copy())


def inverse_remoteness(search: Search) -> Floats:
    """Give our eta for Eq. 11: 1 / distance, but less where windows or priorities fit badly.

    Parameters
    ----------
    search
        The `Search` whose legs are to be seen.
    """
    return _inverse(search, remoteness(search.net))


def _inverse(search: Search, lengths: Floats) -> Floats:
    """Written over `lengths`, since a large problem has no room for more such matrices."""
    np.maximum(lengths, search.net.terms["length_floor"], out=lengths)
    visibility = np.divide(1, lengths, out=lengths)
    np.fill_diagonal(visibility, 0)
    return visibility

"""The statistics of lesson 10. All rest on tossing a fair coin, and on the order of the costs.

So they assume no bell curve, and a run with no feasible plan can count as an infinite cost.
"""

import math
from collections.abc import Iterable, Sequence
from itertools import accumulate

LEVEL = 0.05
"""The accepted chance of a false positive, and of an interval that misses."""

# Costs that are closer than this differ only by rounding.
_TIE = 1e-6


def at_most(tosses: int) -> list[float]:
    """The chance of no more than 0, 1, 2 and so on heads, in so many tosses of a fair coin."""
    ways = accumulate(math.comb(tosses, heads) for heads in range(tosses + 1))
    return [count / 2**tosses for count in ways]


def median_interval(costs: Iterable[float]) -> tuple[float, float]:
    """Two of the costs that enclose the true median in at least 95% of experiments.

    Parameters
    ----------
    costs
        One for each seed. Fewer than six cannot promise that, and give an interval with no ends.

    Examples
    --------
    >>> median_interval([1, 2, 3, 4, 5, 6, 7, 8, 9, 10])
    (2, 9)
    """
    ordered = [-math.inf, *sorted(costs), math.inf]
    step = sum(2 * chance <= LEVEL for chance in at_most(len(ordered) - 2))
    return ordered[step], ordered[-1 - step]


def tally(first: Sequence[float], second: Sequence[float]) -> tuple[int, int]:
    """In how many pairs the first cost is the lower, and in how many the higher.

    Parameters
    ----------
    first
        One method's cost for each seed.
    second
        The other's, for the same seeds.

    Examples
    --------
    >>> tally([5, 7, 8, 3], [6, 7, 4, 9])
    (2, 1)
    """
    pairs = list(zip(first, second, strict=True))
    return sum(a < b - _TIE for a, b in pairs), sum(b < a - _TIE for a, b in pairs)


def sign_test(wins: int, losses: int) -> float:
    """The p-value: how often evenly matched methods give a tally this uneven, either way.

    Parameters
    ----------
    wins
        The pairs in which one method was better. Ties are left out.
    losses
        The pairs in which it was worse.

    Examples
    --------
    >>> sign_test(6, 0)
    0.03125
    """
    return min(2 * at_most(wins + losses)[min(wins, losses)], 1.0)


def holm(p_values: Sequence[float]) -> list[float]:
    """The p-values raised by Holm's (1979) rule, so that LEVEL holds for all tests together.

    Parameters
    ----------
    p_values
        One for each test, in any order.

    Examples
    --------
    >>> holm([0.04, 0.01, 0.5])
    [0.08, 0.03, 0.5]
    """
    corrected, so_far = [1.0] * len(p_values), 0.0
    for rank, index in enumerate(sorted(range(len(p_values)), key=p_values.__getitem__)):
        so_far = max(so_far, (len(p_values) - rank) * p_values[index])
        corrected[index] = min(so_far, 1.0)
    return corrected

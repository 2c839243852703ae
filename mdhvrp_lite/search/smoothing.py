"""Smoothing (section 2.3.3): when the ants have stopped exploring, lift the faint trails."""

from .kernels.network import Floats


def branching_factor(pheromone: Floats, cut: float = 0.05) -> float:
    """Count the trails out of a node that are still alive, on average. Near 1, all ants walk alike.

    The MAX-MIN Ant System (Stützle and Hoos 2000) measures from a row's weakest trail instead of
    from 0. But Eq. 17 lifts the weakest too, and that measure would never notice the lift.

    Parameters
    ----------
    pheromone
        The trails, with a row for each node.
    cut
        A trail is alive if it has at least this share of the strongest in its row.

    Examples
    --------
    >>> import numpy as np
    >>> branching_factor(np.array([[100.0, 1.0, 1.0], [100.0, 60.0, 1.0]]))
    1.5
    """
    alive = pheromone >= cut * pheromone.max(axis=1, keepdims=True)
    return float(alive.sum() / len(pheromone))


def smooth_trails(pheromone: Floats, delta: float) -> Floats:
    """Move every trail some way up to the strongest, by Eq. 17.

    Parameters
    ----------
    pheromone
        The trails.
    delta
        The share of the way: 0 changes nothing, and 1 makes all trails alike.

    Examples
    --------
    >>> import numpy as np
    >>> smooth_trails(np.array([10.0, 2.0, 0.0]), delta=0.5)
    array([10.,  6.,  5.])
    """
    return pheromone + delta * (pheromone.max() - pheromone)

"""Smoothing (section 2.3.3): when the ants have stopped exploring, lift the faint trails."""

from .kernels.network import Floats


def branching_factor(pheromone: Floats, cut: float = 0.05) -> float:
    """How many trails out of a node are still alive, on average. Near 1, all ants walk alike.

    A trail is alive if it has at least the share `cut` of the strongest in its row. The MAX-MIN
    Ant System measures from the row's weakest trail instead of from 0, but Eq. 17 lifts the
    weakest too, and that measure would never notice the lift.
    """
    alive = pheromone >= cut * pheromone.max(axis=1, keepdims=True)
    return float(alive.sum() / len(pheromone))


def smooth_trails(pheromone: Floats, delta: float) -> Floats:
    """Eq. 17: move every trail the share `delta` of the way up to the strongest."""
    return pheromone + delta * (pheromone.max() - pheromone)

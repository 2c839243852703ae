"""What the colony's loop need not know: how its matrices are stored, checked and filmed."""

from collections.abc import Callable
from dataclasses import replace
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ...footage import Rule
from ...model import InputError
from ...model.errors import require_number
from ..ants import choose_next
from ..context import Search
from ..kernels.candidates import NO_LISTS, node_to_node, on_lists
from ..kernels.network import Floats, Genes
from ..kernels.walk import walk, walk_all
from .state import Snapshot

if TYPE_CHECKING:
    from ..colony import ColonyOptions

_MATRIX_STEPS = ("seed_pheromone", "attract", "update", "smooth")


class Trails:
    """The legs that carry pheromone: all, or on a large problem those on the candidate lists."""

    def __init__(self, search: Search, options: "ColonyOptions") -> None:
        self._search, self._options = search, options
        # A step of the user's own may look trails up by node, so it always gets whole matrices.
        steps, usual = (*_MATRIX_STEPS, "branching"), type(options)
        ours = all(getattr(options, step) in (None, getattr(usual, step)) for step in steps)
        self.lists = search.tables.candidate_lists if ours else NO_LISTS
        shape = search.distance.shape
        seen = checked_matrix(options.visibility(search), shape, "visibility must return")
        itself = np.eye(len(seen), dtype=bool)
        self.visibility = on_lists(seen, self.lists) * ~on_lists(itself, self.lists)

    def checked_options(self) -> "ColonyOptions":
        """The options, with a check on each matrix that a step returns."""

        def checked(name: str, step: Callable[..., ArrayLike]) -> Any:
            shape, demand = self.visibility.shape, f"{name} must return"
            return lambda *arguments: checked_matrix(step(*arguments), shape, demand)

        steps = {name: getattr(self._options, name) for name in _MATRIX_STEPS}
        return replace(self._options, **{n: checked(n, step) for n, step in steps.items() if step})

    def shown(self, pheromone: Floats) -> Floats:
        """From node to node, for a `State`."""
        return node_to_node(pheromone, self.lists)

    def send_ants(
        self, pheromone: Floats, weights: Floats, alpha: float, beta: float
    ) -> tuple[Genes, Snapshot]:
        """A tour for each ant, and what a film needs in order to replay the first."""
        search, options, lists = self._search, self._options, self.lists
        net, rng, q0, ants = search.net, search.rng, float(options.q0), int(options.ants)
        compiled = options.choose is choose_next
        rule = Rule(alpha, beta, q0 if compiled else None, bool(options.improve))
        dice = rng.bit_generator.state
        snapshot = Snapshot(self.shown(pheromone.copy()), self.visibility, weights, rule, dice, [])
        if compiled:
            return walk_all(net, weights, lists, q0, rng, ants, search.budget.alarm), snapshot

        def choose(pulls: Floats, q0: float, rng: np.random.Generator) -> int:
            choice = options.choose(pulls, q0, rng)
            require_number("the result of choose", choice, 0, len(pulls) - 1, whole=True)
            snapshot.own_picks.append(choice)
            return choice

        plain_walk = walk.py_func  # type: ignore[attr-defined]
        turns = search.budget.in_time(range(ants))
        return np.array([plain_walk(net, weights, lists, q0, rng, choose) for _ in turns]), snapshot


def checked_matrix(values: ArrayLike, shape: tuple[int, ...], demand: str) -> Floats:
    """`values` as an array of this shape, which compiled code may trust."""
    matrix = np.ascontiguousarray(values, dtype=float)
    if matrix.shape != shape or not 0 <= matrix.min() <= matrix.max() < np.inf:
        raise InputError(f"{demand} {shape[0]} by {shape[1]} finite numbers, none below 0")
    return matrix

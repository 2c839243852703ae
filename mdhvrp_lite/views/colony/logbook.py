"""Where a colony in plain Python notes what it does, so that `film` can play it."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ...footage import Decision, Footage, Path, Rule, Trails, ants_filmed, is_filmed, strongest
from ...model import InputError, Plan, Problem, evaluate
from ...model.errors import require_number
from ...model.layout import counted
from ...model.problem import require_problem
from ..layout import paths
from .shots import Shot

AntPlan = Plan | Iterable[Sequence[int]]


class Logbook:
    """A record of a colony of your own, for `film`.

    The first nodes are the customers. If just one more follows, it is home: the hub, or else the
    first depot. Otherwise the nodes are `problem.places`.

    Parameters
    ----------
    problem
        The problem that the colony works on.
    pheromone
        The trails at the start, as a square array from node to node.
    visibility
        A square array of the same size.
    alpha
        The power of the trail in Eq. 11. The film only quotes it, as it does the next two.
    beta
        The power of the visibility.
    q0
        The chance of taking the favourite, in Eq. 12.

    Methods
    -------
    choice(here, candidates, chances, chosen, *, q)
        Call it whenever an ant picks a customer.
    iteration(plans, leader, pheromone, *, rho, smoothed)
        Call it at the end of each iteration.

    Examples
    --------
    >>> import numpy as np
    >>> from mdhvrp_lite import load
    >>> trails, trip = np.ones((33, 33)), [[32, *range(32), 32]]
    >>> logbook = Logbook(load("round32"), trails, trails)
    >>> logbook.iteration([trip], trip, 0.6 * trails, rho=0.6)
    >>> logbook
    <logbook of 1 iteration>
    """

    def __init__(
        self,
        problem: Problem,
        pheromone: ArrayLike,
        visibility: ArrayLike,
        *,
        alpha: float | None = None,
        beta: float | None = None,
        q0: float = 0,
    ) -> None:
        require_problem("a logbook", problem)
        for name, setting in (("alpha", alpha), ("beta", beta), ("q0", q0)):
            if setting is not None:
                require_number(name, setting, 0)
        self.problem = problem
        self._rule = Rule(alpha, beta, q0)
        self._n, size = len(problem.customers), len(problem.places)
        self._places = list(range(size))
        if np.shape(pheromone)[:1] == (self._n + 1,):
            self._places = [*range(self._n), size - 1 if problem.hub else self._n]
        self._visibility = self._matrix("visibility", visibility)
        self._pheromone = self._matrix("pheromone", pheromone)
        self._trails = self._on_map(self._pheromone)
        self._decisions: list[Decision] = []
        self._served = 0
        self._shots: list[Shot] = []

    def choice(
        self,
        here: int,
        candidates: Sequence[int],
        chances: ArrayLike,
        chosen: int,
        *,
        q: float | None = None,
    ) -> None:
        """Note one step of an ant. Only the first ant of each iteration is kept.

        Parameters
        ----------
        here
            The node at which it stood.
        candidates
            The nodes that it could go to.
        chances
            Of each candidate, by Eq. 11.
        chosen
            The node that it went to.
        q
            The random number of Eq. 12.
        """
        if self._served >= self._n:  # the first ant has finished
            return
        nodes, shares = list(candidates), np.array(chances, dtype=float)
        (start, *ends), usable = self._path([here, *nodes]), np.isfinite(shares) & (shares >= 0)
        if shares.shape != (len(nodes),) or not usable.all():
            raise InputError(f"chances must be {len(nodes)} numbers from 0 up, one per candidate")
        if chosen not in nodes:
            raise InputError(f"the chosen node {chosen} is not among the candidates")
        seen = self._pheromone[here, nodes], self._visibility[here, nodes], shares
        self._decisions.append(Decision(start, ends, *seen, nodes.index(chosen), q))
        self._served += chosen < self._n

    def iteration(
        self,
        plans: Iterable[AntPlan],
        leader: AntPlan,
        pheromone: ArrayLike,
        *,
        rho: float | None = None,
        smoothed: ArrayLike | None = None,
    ) -> None:
        """Note the end of an iteration.

        Parameters
        ----------
        plans
            One for each ant: a list of routes of nodes, which costs its length, or a `Plan`, which
            `evaluate` prices.
        leader
            The best plan so far.
        pheromone
            The trails after their update.
        rho
            The share of each trail that was kept.
        smoothed
            The trails after smoothing, if there was any.
        """
        if rho is not None:
            require_number("rho", rho, 0, 1)
        ants, laid = list(plans), self._matrix("pheromone", pheromone)
        final = laid if smoothed is None else self._matrix("smoothed", smoothed)
        walks = [self._routes(plan) for plan in ants[: ants_filmed(self._n)]]
        best, decisions, trails = self._routes(leader), self._decisions, self._on_map(final)
        footage = Footage(
            before=self._trails,
            unsmoothed=None if smoothed is None else self._on_map(laid),
            rho=rho,
            rule=self._rule,
            ants=len(ants),
            walks=walks.copy,
            decisions=decisions.copy if decisions else None,
        )
        price = self._price(leader, best)
        shot = Shot(len(self._shots) + 1, trails, best, *price, smoothed is not None, footage)
        # Only now, when nothing can be refused any more, does the logbook change.
        if self._shots and not is_filmed(len(self._shots)):
            self._shots[-1] = replace(self._shots[-1], trails=None, footage=None)
        self._shots.append(shot)
        self._pheromone, self._trails, self._decisions, self._served = final, trails, [], 0

    def __repr__(self) -> str:
        return f"<logbook of {counted(len(self._shots), 'iteration')}>"

    def _matrix(self, name: str, values: ArrayLike) -> NDArray[np.float64]:
        """Not a copy, so that an ant which changes the trails as it walks is noted truly."""
        matrix, size = np.asarray(values, dtype=float), len(self._places)
        if matrix.shape != (size, size):
            raise InputError(f"{name} must be {size} by {size}, not of shape {matrix.shape}")
        between = matrix[~np.eye(size, dtype=bool)]
        if name != "visibility" and not (np.isfinite(between) & (between >= 0)).all():
            raise InputError(f"{name} must hold finite numbers, none below 0")
        return matrix

    def _on_map(self, pheromone: NDArray[np.float64]) -> Trails:
        trails = np.zeros((len(self.problem.places),) * 2)
        trails[np.ix_(self._places, self._places)] = pheromone
        np.fill_diagonal(trails, 0)
        return strongest((trails / max(trails.max(), 1e-300)).astype(np.float32))

    def _path(self, nodes: Iterable[int]) -> Path:
        path = []
        for node in nodes:
            if not (isinstance(node, int | np.integer) and 0 <= node < len(self._places)):
                raise InputError(f"nodes run from 0 to {len(self._places) - 1}, not {node!r}")
            path.append(self._places[node])
        return path

    def _routes(self, plan: AntPlan) -> list[Path]:
        if isinstance(plan, Plan):
            return paths(self.problem, plan)
        try:
            return [path for path in map(self._path, plan) if len(path) > 1]
        except TypeError:
            raise InputError("a plan must be a Plan, or a list of routes of nodes") from None

    def _price(self, leader: AntPlan, routes: list[Path]) -> tuple[float, bool]:
        if isinstance(leader, Plan):
            evaluation = evaluate(self.problem, leader)
            return evaluation.cost, evaluation.feasible
        return float(sum(self._distance[leg] for path in routes for leg in pairwise(path))), True

    @cached_property
    def _distance(self) -> NDArray[np.float64]:
        return self.problem.distance_matrix()

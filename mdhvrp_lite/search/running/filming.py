"""Turn a colony's iteration into footage, at almost no cost to the search.

Compiled ants do not note their decisions. We keep what the first ant saw, and the state of the
random numbers. When a film is made, the same `walk` runs again on those, and so decides the same.
"""

from collections.abc import Callable, Iterator
from copy import deepcopy
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ...footage import Decision, Footage, Path, Start, Trails, ants_filmed, most_legs, strongest
from ...model import Problem
from ..ants import choose_next
from ..context import Search
from ..kernels.candidates import NO_LISTS
from ..kernels.network import Floats, Genes, depot_places, vehicle_types
from ..kernels.walk import walk
from .state import Snapshot, State

# A run keeps the matrices of its iterations until they have this many cells, and then only a few.
_CELLS_FOR_REPLAY = 160_000


class Choice(NamedTuple):
    """Candidate i is the leg from node `starts[i]` to node `ends[i]`."""

    of_vehicle: bool
    starts: Genes
    ends: Genes
    chosen: int


def footage(search: Search, state: State, iteration: int) -> Footage | None:
    if (snapshot := state._snapshot) is None:
        return None
    problem = search.problem
    dense = _CELLS_FOR_REPLAY // search.distance.size
    replayed = dense > 0 and (iteration <= dense or (iteration - 1).bit_count() == 1)
    places = _places(problem)[search.node_of[state.tours[: ants_filmed(search.n)]]]
    laid = state.pheromone if state._unsmoothed is None else state._unsmoothed
    updated = laid is not None and (laid != snapshot.pheromone).sum() > 0
    return Footage(
        before=trails_on_map(problem, snapshot.pheromone),
        unsmoothed=None if state._unsmoothed is None else trails_on_map(problem, state._unsmoothed),
        rho=state.readings["rho"] if updated else None,
        rule=snapshot.rule,
        ants=len(state.tours),
        walks=partial(_walks, problem, places.astype(np.int32)),
        decisions=partial(_replay, problem, snapshot) if replayed else None,
    )


def trails_on_map(problem: Problem, pheromone: Floats) -> Trails:
    """The strongest trails as legs on the map, where a depot's vehicle types coincide."""
    if not isinstance(pheromone, np.ndarray):
        return _sparse_trails_on_map(problem, pheromone)
    n, size = len(problem.customers), len(problem.places)
    trails = np.zeros((size, size), dtype=np.float32)
    shares = pheromone / max(pheromone.max(), 1e-300)
    trails[:n, :n] = shares[:n, :n]
    np.fill_diagonal(trails, 0)
    for node, depot in enumerate(depot_places(problem), start=n):
        origin = size - 1 if problem.hub else depot
        trails[origin, :n] = np.maximum(trails[origin, :n], shares[node, :n])
        trails[:n, depot] = np.maximum(trails[:n, depot], shares[:n, node])
    return strongest(trails)


def _sparse_trails_on_map(problem: Problem, pheromone: Any) -> Trails:
    """The same for a colony with candidate lists, without ever making a whole matrix."""
    n, size, places = len(problem.customers), len(problem.places), _places(problem)
    trails = pheromone.tocoo()
    order = np.argsort(-trails.data, kind="stable")
    starts, ends = trails.row[order], trails.col[order]
    shares = (trails.data[order] / max(trails.data.max(), 1e-300)).astype(np.float32)
    origins = np.where(starts >= n, size - 1, starts) if problem.hub else places[starts]
    driven = np.flatnonzero(((starts < n) | (ends < n)) & (shares > 0))
    _, firsts = np.unique(origins[driven].astype(np.int64) * size + places[ends[driven]], True)
    kept = driven[np.sort(firsts)[: most_legs(size)]]
    return Trails(
        np.column_stack([origins[kept], places[ends[kept]]]).astype(np.int32), shares[kept]
    )


def watch_an_ant(search: Search, weights: Floats, pick: Callable[[Floats], int]) -> list[Choice]:
    """Every choice of one ant, which takes the candidate that `pick` names from their weights."""
    # The walk shows its rule only weights. So it is given each leg's rank, which names the leg.
    by_rank = np.argsort(weights, axis=None, kind="stable")
    ranks = np.argsort(by_rank).reshape(weights.shape).astype(float)
    choices: list[Choice] = []

    def spy(offered: Floats, *_: object) -> int:
        starts, ends = np.unravel_index(by_rank[offered.astype(int)], weights.shape)
        last = choices[-1] if choices else None
        at_home = last is None or (not last.of_vehicle and last.ends[last.chosen] >= search.n)
        choices.append(Choice(at_home, starts, ends, pick(weights[starts, ends])))
        return choices[-1].chosen

    walk.py_func(search.net, ranks, NO_LISTS, 0.0, search.rng, spy)  # type: ignore[attr-defined]
    return choices


def _replay(problem: Problem, snapshot: Snapshot) -> list[Decision | Start]:
    rng, own_picks = np.random.default_rng(), iter(snapshot.own_picks)
    rng.bit_generator.state = snapshot.dice
    draws: list[float | None] = []

    def pick(weights: Floats) -> int:
        if snapshot.rule.q0 is None:
            draws.append(None)
            return next(own_picks)
        draws.append(deepcopy(rng).random())
        return choose_next.py_func(weights, snapshot.rule.q0, rng)  # type: ignore[attr-defined]

    choices = watch_an_ant(Search(problem), snapshot.weights, pick)
    return list(_decisions(problem, snapshot, choices, draws))


def _decisions(
    problem: Problem, snapshot: Snapshot, choices: list[Choice], draws: list[float | None]
) -> Iterator[Decision | Start]:
    n, places, types = len(problem.customers), _places(problem), vehicle_types(problem)
    for (of_vehicle, starts, ends, chosen), q in zip(choices, draws, strict=True):
        node, legs = starts[chosen], (starts, ends)
        if of_vehicle:
            yield Start(types[node - n].id, int(places[node]))
            continue
        here = len(problem.places) - 1 if problem.hub and node >= n else int(places[node])
        chances = snapshot.weights[legs] / snapshot.weights[legs].sum()
        seen = snapshot.pheromone[legs], snapshot.visibility[legs], chances
        yield Decision(here, places[ends].tolist(), *seen, chosen, q)


def _places(problem: Problem) -> Genes:
    """The place of each node."""
    return np.r_[: len(problem.customers), depot_places(problem)]


def _walks(problem: Problem, tours: Genes) -> list[list[Path]]:
    """`tours` hold places, so a depot begins each route, and may begin several."""
    n, hub = len(problem.customers), [len(problem.places) - 1] if problem.hub else []
    walks = []
    for tour in tours:
        starts = np.flatnonzero(tour >= n)
        routes = np.split(np.roll(tour, -starts[0]), starts[1:] - starts[0])
        walks.append(
            [[d, *hub, *stops, d] for d, *stops in map(np.ndarray.tolist, routes) if stops]
        )
    return walks

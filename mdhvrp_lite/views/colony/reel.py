"""One run, thinned to fit a notebook and put in the form that `web/film.js` reads."""

import json
import math
import zlib
from collections.abc import Callable, Iterator, Sequence
from typing import Any, TypeVar

import numpy as np

from ...footage import Decision, Path, Start, Trails
from ...model import Problem
from .. import style
from ..pheromone import crowding, trails
from ..town import town
from .shots import Shot

LEVELS = 32
"""Shades of trail. They are spaced by square root, which keeps the faint ones apart."""

_MOST_SCENES = 110
_ROWS = 7
"""How many candidates of a decision are listed."""

Item = TypeVar("Item")
Data = dict[str, Any]


def reel(problem: Problem, shots: Sequence[Shot], room: int) -> Data:
    """Scenes take about `room` bytes at most when compressed, and so do the decisions in them."""
    filmed = any(shot.footage for shot in shots)
    usable = [i for i, shot in enumerate(shots[:-1]) if shot.footage or not filmed]
    usable.append(len(shots) - 1)

    def scene(index: int) -> Data:
        return _scene(problem, shots[index], shots[index - 1] if index else None)

    def steps(index: int) -> list[Data]:
        footage = shots[index].footage
        assert footage and footage.decisions
        return list(_steps(problem, footage.decisions(), footage.rule.q0 or 0))

    scenes = _within(room, usable, scene)
    followed = [i for i in scenes if (footage := shots[i].footage) and footage.decisions]
    for index, walk in _within(room, followed, steps).items():
        scenes[index]["steps"] = walk
    return {"town": town(problem), "curve": _curve(shots), "scenes": list(scenes.values())}


def _within(room: int, indices: list[int], make: Callable[[int], Item]) -> dict[int, Item]:
    """As many as fit, judged by the largest of three: the first, the last, and more early ones."""
    if not indices:
        return {}
    made = {index: make(index) for index in {indices[0], indices[len(indices) // 8], indices[-1]}}
    size = max(len(zlib.compress(json.dumps(item).encode())) for item in made.values())
    count = min(max(room // size, 2), _MOST_SCENES, len(indices))
    # One step for each, and the steps that are left over go mostly to the late ones.
    skipped = (len(indices) - count) * np.linspace(0, 1, count) ** 3
    kept = [indices[number + round(gap)] for number, gap in enumerate(skipped)]
    return {index: made[index] if index in made else make(index) for index in kept}


def _curve(shots: Sequence[Shot]) -> Data:
    """The best cost wherever it changes, and the iterations that were smoothed."""
    turns = [
        [shot.iteration, _finite(shot.cost), shot.feasible]
        for shot, before in zip(shots, [None, *shots], strict=False)
        if before is None or (shot.cost, shot.feasible) != (before.cost, before.feasible)
    ]
    smoothed = [shot.iteration for shot in shots if shot.smoothed]
    return {"turns": turns, "smoothed": smoothed[:: 1 + len(smoothed) // 400]}


def _scene(problem: Problem, shot: Shot, earlier: Shot | None) -> Data:
    size, footage = len(problem.places), shot.footage
    assert shot.trails is not None
    scene = {
        "iteration": shot.iteration,
        "after": _web(shot.trails, size),
        "best": _best(shot),
        "bestBefore": earlier and _best(earlier),
        "smoothed": shot.smoothed,
    }
    if footage:
        scene |= {
            "before": _web(footage.before, size),
            "unsmoothed": footage.unsmoothed and _web(footage.unsmoothed, size),
            "rho": _finite(footage.rho),
            "rule": {name: _finite(value) for name, value in footage.rule._asdict().items()},
            "ants": footage.ants,
            "walks": footage.walks(),
        }
    return scene


def _best(shot: Shot) -> Data:
    return {"routes": shot.best, "cost": _finite(shot.cost), "feasible": shot.feasible}


def _web(strongest: Trails, size: int) -> Data:
    """A leg is `from * size + to`. The gaps between legs compress far better than the legs."""
    pairs, strengths = trails(strongest)
    levels = np.rint(np.sqrt(strengths) * (LEVELS - 1)).astype(int)
    legs = (pairs[:, 0] * size + pairs[:, 1])[levels > 0]
    return {
        "gaps": np.diff(legs, prepend=0).tolist(),
        "levels": levels[levels > 0].tolist(),
        "thinning": round(crowding(strengths, size), 2),
    }


def _steps(problem: Problem, decisions: Sequence[Decision | Start], q0: float) -> Iterator[Data]:
    """An ant's walk. Each step has the `path` that it then takes, and `rows` if it had a choice."""
    n, hub = len(problem.customers), [len(problem.places) - 1] if problem.hub else []
    unserved, route = set(range(n)), Path()
    for decision in decisions:
        if isinstance(decision, Start):
            route = [decision.depot, *hub]
            yield {"kind": "start", "path": route, "vehicle": style.shorten(decision.vehicle)}
            continue
        if route and decision.here != route[-1]:  # a learner's ant goes home without a decision
            yield {"kind": "home", "path": [route[-1], route[0]]}
            route = []
        if not route:
            route = [decision.here]
            yield {"kind": "start", "path": route}
        goal = decision.candidates[decision.chosen]
        if goal >= n and len(decision.candidates) == 1:
            yield {"kind": "home", "path": [decision.here, goal]}
        else:
            table = _table(decision, q0)
            yield {"kind": "stop", "path": [decision.here, goal], "left": len(unserved), **table}
        unserved.discard(goal)
        home, route = route[0], [] if goal >= n else [*route, goal]
    if route:
        yield {"kind": "home", "path": [route[-1], home]}
    if unserved:
        yield {"kind": "stranded", "path": [home], "left": len(unserved)}


def _table(decision: Decision, q0: float) -> Data:
    """The likeliest candidates, and always the one that was chosen."""
    by_chance = np.argsort(-decision.chances, kind="stable").tolist()
    listed = by_chance[:_ROWS]
    if decision.chosen not in listed:
        listed[-1] = decision.chosen
    others = [position for position in by_chance if position not in listed]
    columns = decision.pheromone, decision.visibility, decision.chances
    return {
        "rows": [[decision.candidates[i], *(_rounded(c[i]) for c in columns)] for i in listed],
        "chosen": listed.index(decision.chosen),
        "others": sorted(decision.candidates[i] for i in others),
        "othersChance": _rounded(decision.chances[others].sum()),
        "q": _rounded(decision.q),
        "greedy": bool(q0 and decision.q is not None and decision.q <= q0),
    }


def _rounded(number: float | None) -> float | None:
    return None if number is None else _finite(float(f"{number:.3g}"))


def _finite(number: float | None) -> float | None:
    return float(number) if number is not None and math.isfinite(number) else None

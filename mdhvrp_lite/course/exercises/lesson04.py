"""The exercises of lesson 04: the ray, filling vans, Split and groups."""

import math
import random
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import accumulate, pairwise
from typing import Any

import networkx as nx

from ..._released import names_from
from .. import Exercise, Mistake
from ..attempt import Case
from ..values import same
from .cases import Point, Tour

Arc = tuple[int, int, float]
RouteCost = Callable[[Tour], float]


def _met_by(turn: Callable[[float, float], float]) -> Callable[[Sequence[float], float], list[int]]:
    return lambda angles, start: sorted(range(len(angles)), key=lambda c: turn(angles[c], start))


def _met_by_index(angles: Sequence[float], start: float) -> list[int]:
    return [angles.index(a) for a in sorted(angles, key=lambda angle: (angle - start) % 360)]


def _ray_cases() -> Iterator[Case]:
    yield from (([90, 10], 0), ([90, 10], 45), ([10, 200, 100], 100), ([50, 20, 50], 30))
    yield from (([90, 10, 200], 45), ([0, 359], 359), ([30, 30, 10], 30))
    yield from (([10.75, 10.5, 10.25], 10.5), ([20.002, 20.001], 20), ([359.5, 0.25, 359.75], 0))
    rng = random.Random(4)
    for size in (4, 6, 12):
        for _ in range(6):
            yield rng.choices(range(0, 360, 15), k=size), rng.randrange(0, 360, 5)


met = Exercise(
    reference=_met_by(lambda angle, start: (angle - start) % 360),
    cases=_ray_cases,
    mistakes=[
        Mistake(
            _met_by(lambda angle, start: angle - start),
            "Your ray always starts in the east. A customer just before `start` should come last.",
        ),
        Mistake(
            _met_by(lambda angle, start: abs(angle - start)),
            "That goes in both directions from the start. The ray turns in one direction only.",
        ),
        Mistake(
            _met_by(lambda angle, start: (start - angle) % 360),
            "Your ray turns clockwise.",
        ),
        Mistake(
            lambda angles, start: sorted(angles, key=lambda angle: (angle - start) % 360),
            "Those are the angles. We need the customers: their positions in the list.",
        ),
        Mistake(
            _met_by_index,
            "With two equal angles, `index` finds the same customer twice. Sort the customers' "
            "numbers, not their angles.",
        ),
    ],
    hints=[
        "How far must the ray turn from 100 degrees to reach 130? And to reach 70?",
        "It turns by (angle - start) % 360.",
        "Sort range(len(angles)) with that turn as the key. Python's sort keeps ties in order.",
    ],
)


def _filler(*, forgets: bool = False, timid: bool = False) -> Callable[..., list[list[int]]]:
    def fill(queue: list[int], demands: list[int], capacity: int) -> list[list[int]]:
        routes: list[list[int]] = [[]]
        load = 0
        for customer in queue:
            load += demands[customer]
            if load > capacity or (timid and load == capacity):
                routes.append([])
                load = 0 if forgets else demands[customer]
            routes[-1].append(customer)
        return routes

    return fill


def _fill_cases() -> Iterator[Case]:
    yield from (([0], [3], 5), ([0, 1], [3, 2], 5), ([0, 1], [3, 3], 5), ([0, 1, 2], [3, 3, 3], 5))
    yield from (([0, 1, 2], [3, 3, 2], 5), ([2, 0], [5, 1, 5], 5), ([0, 1, 2], [3, 2.5, 2.75], 5))
    rng = random.Random(4)
    for size in (4, 6, 12):
        for _ in range(6):
            yield rng.sample(range(size), size), rng.choices(range(1, 8), k=size), 10


fill = Exercise(
    reference=_filler(),
    cases=_fill_cases,
    bug=_filler(forgets=True),
    mistakes=[
        Mistake(_filler(timid=True), "A van that is exactly full is not overloaded."),
        Mistake(
            _filler(forgets=True, timid=True),
            "The test with > was right, because a van may be exactly full. Look at `load`.",
        ),
    ],
    hints=[
        "Add up what each van carries in the failing case. Which van is overloaded?",
        "Just after a new van has taken its first customer, what should `load` be?",
    ],
)


@dataclass(frozen=True)
class _Road:
    """A `route_cost` that is easy to work by hand: customer c lives c km along one road."""

    limit: int
    per_km: float = 1

    def __call__(self, route: Tour) -> float:
        length = sum(abs(b - a) for a, b in pairwise([0, *route, 0]))
        return self.per_km * length if length <= self.limit else math.inf

    def __repr__(self) -> str:
        cost = f"{self.per_km:g} for each km, or inf above {self.limit} km"
        return f"a function: {cost}. Customer c is c km along one road, and the van returns"


def _all_arcs(order: Tour, route_cost: RouteCost) -> list[Arc]:
    return [(i, j, route_cost(order[i:j])) for j in range(len(order) + 1) for i in range(j)]


def _arcs_of(order: Tour, route_cost: RouteCost) -> list[Arc]:
    return sorted(arc for arc in _all_arcs(order, route_cost) if arc[2] < math.inf)


def _arc_cases() -> Iterator[Case]:
    yield from ((order, _Road(8)) for order in ([3], [3, 1], [4, 1, 3], [0, 2]))
    yield from (([1, 5, 2], _Road(8)), ([3, 1], _Road(8, 0.123)), ([3, 1], _Road(8, 1e9)))
    rng = random.Random(4)
    for size in (4, 6, 9):
        for limit in (20, 30, 100):
            yield rng.sample(range(10), size), _Road(limit)


def _judge_arcs(answer: Any, order: Tour, route_cost: RouteCost) -> str | None:
    given, right = [(i, j, cost) for i, j, cost in answer], _arcs_of(order, route_cost)
    return None if same(sorted(given), right, 1e-9) else f"Expected, in any order: {right}"


arcs_of = Exercise(
    reference=_arcs_of,
    cases=_arc_cases,
    judge=_judge_arcs,
    mistakes=[
        Mistake(
            lambda order, route_cost: _arcs_of(order[:-1], route_cost),
            "No arc reaches the last node. It is len(order), the cut after the last customer.",
        ),
        Mistake(
            lambda order, route_cost: sorted(_all_arcs(order, route_cost)),
            "Leave out the routes whose cost is math.inf.",
        ),
        Mistake(
            lambda order, route_cost: _arcs_of(list(range(len(order))), route_cost),
            "You give route_cost the positions from i to j. Give it the customers: order[i:j].",
        ),
    ],
    hints=[
        "Use two loops: i is where a route begins, and j is where it ends.",
        "i runs over range(len(order)), and j over range(i + 1, len(order) + 1).",
        "Work out cost = route_cost(order[i:j]), and keep (i, j, cost) if cost < math.inf.",
    ],
)


def _path(order: Tour, arcs: list[Arc], weight: str | None = "weight") -> list[int]:
    graph = nx.DiGraph()
    graph.add_weighted_edges_from(arcs)
    return list(nx.shortest_path(graph, 0, len(order), weight=weight))


def _cut(order: Tour, path: list[int]) -> list[Tour]:
    return [order[i:j] for i, j in pairwise(path)]


def _split_both_ways(order: Tour, arcs: list[Arc]) -> list[Tour]:
    return _cut(order, _path(order, [*arcs, *((j, i, cost) for i, j, cost in arcs)]))


def _split_cases() -> Iterator[Case]:
    yield [7], [(0, 1, 5)]
    yield [7, 4], [(0, 1, 5), (0, 2, 8), (1, 2, 5)]
    yield [7, 4], [(0, 1, 5), (0, 2, 12), (1, 2, 5)]
    yield [7, 4], [(0, 1, 5), (0, 2, 10), (1, 2, 5)]
    yield [7, 4, 9], [(0, 1, 6), (0, 2, 2), (1, 2, 1), (1, 3, 2), (2, 3, 9)]
    yield [7, 4], [(1, 2, 5), (0, 2, 12), (0, 1, 5)]
    yield [7, 4], [(0, 1, 5.25), (0, 2, 10.375), (1, 2, 5.25)]
    yield [7, 4, 9], [(0, 2, 8), (1, 3, 2), (2, 3, 5)]
    yield [7, 4, 9, 1, 3], [(0, 5, 20), *((i, i + 1, 5) for i in range(5))]
    rng = random.Random(4)
    for size in (4, 6, 9):
        for _ in range(5):
            pairs = [(i, j) for i in range(size) for j in range(i + 1, min(i + 3, size) + 1)]
            rng.shuffle(pairs)
            yield rng.sample(range(10), size), [(*pair, rng.randint(4, 40) / 4) for pair in pairs]


def _judge_split(answer: Any, order: Tour, arcs: list[Arc]) -> str | None:
    routes, costs = [list(route) for route in answer], {(i, j): cost for i, j, cost in arcs}
    if [customer for route in routes for customer in route] != order:
        return "Joined together, the routes must be exactly `order`."
    used = list(pairwise(accumulate(map(len, routes), initial=0)))
    if not all(arc in costs for arc in used):
        return "One of these routes has no arc."
    best = _path(order, arcs)
    cost, least = (sum(costs[arc] for arc in path) for path in (used, pairwise(best)))
    return f"These cost {cost}, but {_cut(order, best)} cost {least}." if cost > least else None


split = Exercise(
    reference=lambda order, arcs: _cut(order, _path(order, arcs)),
    cases=_split_cases,
    judge=_judge_split,
    mistakes=[
        Mistake(
            lambda order, arcs: _cut(order, _path(order, arcs, None)),
            'That path has the fewest arcs. Pass weight="weight" to get the cheapest.',
        ),
        Mistake(_path, "Those are the nodes of the path. Cut `order` at them."),
        Mistake(
            lambda order, arcs: _cut(order, _path(order[:-1], arcs)),
            "Your path stops one node too early. The last node is len(order).",
        ),
        Mistake(_split_both_ways, "Your path can go backwards. Use nx.DiGraph, not nx.Graph."),
    ],
    hints=[
        "Begin with graph = nx.DiGraph() and graph.add_weighted_edges_from(arcs).",
        "The path runs from node 0 to node len(order). It is a list of nodes, such as [0, 3, 5].",
        "pairwise(path) gives each i and j, and their route is order[i:j].",
    ],
)


def _nearest(point: Point, depots: Mapping[str, Point]) -> str:
    return min(depots, key=lambda name: math.dist(point, depots[name]))


def _depot_cases() -> Iterator[Case]:
    yield (1, 0), {"A": (0, 0), "B": (5, 0)}
    yield (4, 0), {"A": (0, 0), "B": (5, 0)}
    yield (0, 0), {"A": (0, 5), "B": (3, 3)}
    yield (0, 0), {"B": (0, 5), "A": (5, 0)}
    yield (0, 0), {"A": (0, 4), "B": (3, 3)}
    yield (0.5, 0.0), {"north": (0.5, 2.002), "east": (2.501, 0.0)}
    yield (0, 0), {"A": (0, 2e9), "B": (1e9, 0)}
    rng = random.Random(4)
    for _ in range(20):
        point, *places = [(rng.randrange(100), rng.randrange(100)) for _ in range(4)]
        yield point, dict(zip("ABC", places, strict=True))


nearest = Exercise(
    reference=_nearest,
    cases=_depot_cases,
    mistakes=[
        Mistake(
            lambda point, depots: min(math.dist(point, place) for place in depots.values()),
            "That is how far away the nearest depot is. We need its name.",
        ),
        Mistake(
            lambda point, depots: depots[_nearest(point, depots)],
            "That is where the nearest depot is. We need its name.",
        ),
        Mistake(
            lambda point, depots: _nearest(point, dict(sorted(depots.items()))),
            "In a tie you take the first name in the alphabet, not the first depot listed.",
        ),
    ],
    hints=[
        "math.dist(p, q) is the distance between two points.",
        "Looping over a dict gives its keys, so min(depots, key=...) returns a name.",
    ],
)


__getattr__ = names_from("exercises.lesson04", __name__)

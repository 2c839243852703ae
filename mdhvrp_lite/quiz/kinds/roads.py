"""Small maps whose distances are whole numbers, for the questions that need one."""

import math
from collections.abc import Iterable, Sequence
from itertools import product
from typing import Any

import numpy as np

from ...model import Customer, Depot, DistanceTable, Problem, Route, Trip, VehicleType, drive
from ..dice import Dice
from ..question import Table

_CORNERS = list(product(range(0, 21, 2), repeat=2))


def random_roads(dice: Dice, places: Iterable[int | str]) -> DistanceTable:
    """The first place is the depot. Lengths are rounded up, so that no detour is a short cut."""
    ids = tuple(map(str, places))
    spots = dice.sample(_CORNERS, len(ids))
    squares = [[(x - u) ** 2 + (y - v) ** 2 for u, v in spots] for x, y in spots]
    return DistanceTable(ids, np.ceil(np.sqrt(squares)))


def as_table(roads: DistanceTable) -> Table:
    rows = zip(roads.ids, roads.values.tolist(), strict=True)
    return [["distance", *roads.ids], *([place, *row] for place, row in rows)]


def drive_on(
    roads: DistanceTable,
    customers: Sequence[Customer],
    *,
    departure: float = 0,
    distance_cost: float = 1,
    fixed_cost: float = 0,
    **settings: Any,
) -> Trip:
    """One van's trip to `customers`, in their order. `settings` are those of a Problem."""
    depot = Depot(roads.ids[0], 0, 0)
    van = VehicleType(
        "van", depot.id, capacity=math.inf, distance_cost=distance_cost, fixed_cost=fixed_cost
    )
    problem = Problem(tuple(customers), (depot,), (van,), distances=roads, **settings)
    return drive(problem, Route(van.id, depot.id, departure, tuple(c.id for c in customers)))


def plain_customers(numbers: Iterable[int]) -> list[Customer]:
    return [Customer(str(number), 0, 0) for number in numbers]

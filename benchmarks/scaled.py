"""A problem in whole numbers, which is what PyVRP and OR-Tools work in.

Both advise multiplying everything by one large factor. Costs are then rounded to the nearest
step, and whatever a rule depends on is rounded to the safe side, so that a plan which is feasible
for a peer is feasible for `evaluate`. A step is a ten-thousandth of a minute or of a unit.
"""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from mdhvrp_lite import Depot, InputError, Plan, Problem, VehicleType
from mdhvrp_lite.files.benchmarks.departures import timed_route

SCALE = 10_000
ENDLESS = 2**42  # within PyVRP's limit of 2**44
_NOISE = 1e-6  # of a step: 0.3 * 10_000 must not become 3001


def up(values: Any) -> Any:
    return _whole(np.ceil(np.multiply(values, SCALE) - _NOISE))


def down(values: Any) -> Any:
    return _whole(np.floor(np.multiply(values, SCALE) + _NOISE))


def nearest(values: Any) -> Any:
    return _whole(np.round(np.multiply(values, SCALE)))


def _whole(values: Any) -> Any:
    whole = np.minimum(values, ENDLESS).astype(np.int64)
    return whole if whole.ndim else int(whole)


def require_plain(problem: Problem) -> None:
    """Refuse what the two models here leave out, rather than have a peer solve another problem."""
    ranked = any(customer.priority is not None for customer in problem.customers)
    features = {
        "a hub": problem.hub,
        "rush hours": problem.speeds,
        "soft windows": problem.windows == "soft",
        "priorities": ranked and problem.priority != "off",
        "charges for time": problem.wage or problem.waiting_fee,
        "a last departure": problem.depart_until < math.inf,
        "fractional distance costs": any(v.distance_cost % 1 for v in problem.vehicles),
        "extra costs or rules": problem.extra_costs or problem.extra_rules,
    }
    if present := [name for name, value in features.items() if value]:
        raise InputError(f"the peers are not set up for {problem.name}: {', '.join(present)}")


def fleet(problem: Problem) -> list[tuple[VehicleType, Depot, int]]:
    """Each type that has vehicles, its depot, and how many of them could be of use."""
    most = len(problem.customers)
    types = (vehicle for vehicle in problem.vehicles if vehicle.count != 0)
    return [(v, problem.depot(v.depot), min(v.count or most, most)) for v in types]


def plan_of(problem: Problem, routes: Iterable[tuple[VehicleType, Sequence[int]]]) -> Plan:
    """A plan from each route's vehicle and its customers, as positions in `problem.customers`."""
    named = ((v, tuple(problem.customers[i].id for i in stops)) for v, stops in routes if stops)
    return Plan(tuple(timed_route(problem, v.id, v.depot, ids) for v, ids in named))

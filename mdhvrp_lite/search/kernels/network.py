"""A problem as arrays of numbers, which is the form that compiled code can read.

The *nodes* are the customers, 0 to n - 1, and then one node for each vehicle type. Leaving a
type's node means driving from its depot by way of the hub; reaching it means driving home.
The *genes* of a giant tour are the customers, and then one marker for each single vehicle.
"""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from ...model import Problem, VehicleType
from ...model.parts import Place
from ...model.screening import shortest_ways, usable_fleet
from ...model.travel import STEADY_SPEED
from ..compiler.by_reference import by_reference
from . import extras

Genes = NDArray[np.int64]
Floats = NDArray[np.float64]
Records = NDArray[Any]
Alarm = NDArray[np.bool_]
"""One flag, `alarm[0]`, which turns true when the time is up."""

UNRANKED = -1
MEMO_SIZE = 2**17
# A search can afford to time every plan thoroughly while customers times classes, counted as at
# least two, is at most this. Beyond it, short cuts now and then miss the best timing.
THOROUGH_SIZE = 40


def record(**fields: type) -> np.dtype[np.void]:
    return np.dtype(list(fields.items()), align=True)


# `due` is the last start of service that is not late. `rank` numbers the priorities from 0.
STOP = record(demand=float, earliest=float, due=float, service=float, rank=np.int64)
VEHICLE = record(
    capacity=float, distance_cost=float, fixed_cost=float,
    to_hub=float, leaves_from=float, leaves_until=float, closes=float,
)  # fmt: skip
STEP = record(begins=float, ends=float, pace=float)
MEMO = record(key=np.uint64, cost=float, penalty=float, departure=float)
TERMS = record(
    length_floor=float, hub_service=float, max_distance=float, max_duration=float, top_pace=float,
    wage=float, waiting_fee=float, late_fee=float, hard_windows=bool, cutoff_count=np.int64,
    load_penalty=float, distance_penalty=float, minute_penalty=float, order_penalty=float,
    extras=np.int64, always_thorough=bool,
)  # fmt: skip


@by_reference
class Network(NamedTuple):
    """Rates are per minute here, and `pace` is distance per minute."""

    n: int
    node_of: Genes
    """The node of each gene."""
    distance: Floats
    """From node to node."""
    way_home: Floats
    """From each customer to each type's depot, by way of other customers if that is shorter."""
    stops: Records
    """A STOP for each customer."""
    vehicles: Records
    """A VEHICLE for each type; that of `node` is `vehicles[node - n]`."""
    steps: Records
    """A STEP for each row of the speed table."""
    terms: Any
    """One TERMS record: the fees, limits and penalties that hold for every route."""
    memo: Records
    """Prices already worked out. It is the only part that changes."""


def vehicle_types(problem: Problem) -> list[VehicleType]:
    """The types that have a node, in the order of their nodes."""
    return usable_fleet(problem)


def depot_places(problem: Problem) -> Genes:
    """For each type with a node, where its depot stands in `problem.places`."""
    place = {depot.id: len(problem.customers) + i for i, depot in enumerate(problem.depots)}
    return np.array([place[vehicle.depot] for vehicle in vehicle_types(problem)], dtype=np.int64)


def build_network(problem: Problem) -> Network:
    n = len(problem.customers)
    mean_leg, max_distance = _survey_roads(problem)
    # A missing road becomes one so long that any route on it breaks the distance limit.
    distance, to_hub = _distances(problem, no_road=max_distance + 10 * mean_leg)
    counts = [min(vehicle.count or n, n) for vehicle in vehicle_types(problem)]
    node_of = np.repeat(np.arange(len(distance), dtype=np.int64), [1] * n + counts)
    stops, vehicles, steps = _stops(problem), _vehicles(problem, to_hub), _steps(problem)
    terms = np.zeros(1, TERMS)[0]
    terms["hub_service"] = problem.hub.service if problem.hub else 0.0
    terms["max_distance"], terms["max_duration"] = max_distance, problem.max_duration
    terms["length_floor"] = mean_leg / 100  # stands in for 0 wherever a length is divided by
    terms["top_pace"] = steps["pace"].max()
    terms["wage"], terms["waiting_fee"] = problem.wage / 60, problem.waiting_fee / 60
    terms["hard_windows"] = problem.windows == "hard"
    terms["late_fee"] = problem.late_fee / 60 if problem.windows == "soft" else 0.0
    terms["cutoff_count"] = max(stops["rank"].max(), 0) if problem.priority == "fleet" else 0
    terms["always_thorough"] = n * max(terms["cutoff_count"] + 1, 2) <= THOROUGH_SIZE

    # Penalties are in the problem's own money, so no setting depends on its units.
    pace = steps["pace"].mean()
    per_distance = vehicles["distance_cost"].mean() + (terms["wage"] + terms["late_fee"]) / pace
    leg_cost = (per_distance * mean_leg + vehicles["fixed_cost"].mean()) or 1.0
    weight = 1.5 * leg_cost  # for a leg too far or too late, or two average orders too heavy
    terms["load_penalty"] = weight / (2 * stops["demand"].mean() or 1.0)
    terms["distance_penalty"] = weight / mean_leg
    terms["minute_penalty"] = weight / mean_leg * pace
    terms["order_penalty"] = weight
    terms["extras"] = extras.enrol(problem, vehicle_types(problem), weight, keep_with=stops)
    memo = np.zeros(MEMO_SIZE, MEMO)
    return Network(n, node_of, distance, _ways_home(problem), stops, vehicles, steps, terms, memo)


def _survey_roads(problem: Problem) -> tuple[float, float]:
    """The mean length of a road, and the distance limit, which is finite if any road is missing."""
    legs = problem.distance_matrix()
    missing = np.isinf(legs)
    legs[missing] = 0
    mean_leg = float(legs.sum() / max(legs.size - np.count_nonzero(missing), 1)) or 1.0
    longest_route = legs.max(axis=1).sum() if missing.any() else np.inf
    return mean_leg, min(problem.max_distance, longest_route)


def _distances(problem: Problem, no_road: float) -> tuple[Floats, Floats]:
    """From node to node, and from each type's depot to the hub."""
    depots = [problem.depot(vehicle.depot) for vehicle in vehicle_types(problem)]
    places: list[Place] = [*problem.customers, *depots]
    distance, to_hub = problem.distance_matrix(places), np.zeros(len(depots))
    distance[np.isinf(distance)] = no_road
    if hub := problem.hub:
        to_hub = np.nan_to_num([problem.distance(depot, hub) for depot in depots], posinf=no_road)
        onward = np.nan_to_num([problem.distance(hub, place) for place in places], posinf=no_road)
        distance[len(problem.customers) :] = to_hub[:, None] + onward
    return distance, to_hub


def _ways_home(problem: Problem) -> Floats:
    depots = [vehicle.depot for vehicle in vehicle_types(problem)]
    homeward = {id: shortest_ways(problem, problem.depot(id))[1] for id in set(depots)}
    return np.column_stack([homeward[id] for id in depots])


def _stops(problem: Problem) -> Records:
    classes = sorted({c.priority for c in problem.customers if c.priority is not None})
    ranks: dict[int | None, int] = {priority: rank for rank, priority in enumerate(classes)}
    rows = []
    for c in problem.customers:
        due = c.latest if problem.windows == "hard" else c.latest - c.service
        rank = UNRANKED if problem.priority == "off" else ranks.get(c.priority, UNRANKED)
        rows.append((c.demand, c.earliest, due, c.service, rank))
    return np.array(rows, dtype=STOP)


def _vehicles(problem: Problem, to_hub: Floats) -> Records:
    rows = []
    for v, first_leg in zip(vehicle_types(problem), to_hub, strict=True):
        depot = problem.depot(v.depot)
        leaves = max(problem.depart_from, depot.earliest), problem.depart_until
        rows.append((v.capacity, v.distance_cost, v.fixed_cost, first_leg, *leaves, depot.latest))
    return np.array(rows, dtype=VEHICLE)


def _steps(problem: Problem) -> Records:
    begins, speeds = zip(*(problem.speeds or STEADY_SPEED), strict=True)
    edges = [-np.inf, *begins[1:], np.inf]
    return np.array([(*edges[i : i + 2], speed / 60) for i, speed in enumerate(speeds)], dtype=STEP)

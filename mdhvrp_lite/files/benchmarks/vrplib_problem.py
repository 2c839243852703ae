"""Make a problem of a VRPLIB or TSPLIB file: CVRP, VRPTW, MDVRPTW, HFVRP, TSP or ATSP."""

import math
from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from typing import Any

import numpy as np

from ...model import Customer, Depot, DistanceTable, InputError, VehicleType
from ..limits import require_few_enough
from .benchmark import Benchmark, customary, rounded
from .lines import located
from .published import warn_of_a_finer_cost
from .tsplib import decimal_degrees, geographical, pseudo_euclidean
from .vrplib_text import TOUR_TYPES, parse

_Instance = dict[str, Any]
"""A file as `vrplib_text.parse` gives it."""

_KEYWORDS_OF_A_TOUR = (
    "type", "dimension", "edge_weight_type", "edge_weight_format", "edge_weight",
    "node_coord_type", "node_coord", "display_data",
)  # fmt: skip
_PRESCRIBED_ROUNDINGS = {
    "EXPLICIT": "none", "FLOOR_2D": "trunc", "CEIL_2D": "ceil", "ATT": "ceil", "GEO": "geo",
}  # fmt: skip


def read_problem(path: Path, text: str, rounding: str | None) -> Benchmark:
    instance = parse(path, text)
    if instance.get("type") in TOUR_TYPES:
        instance = _as_one_route(path, instance)
    for name in _required(instance):
        if name not in instance:
            keyword = "CAPACITY" if name == "capacity" else f"{name.upper()}_SECTION"
            is_bare = name == "demand" and not {"type", "capacity"} & instance.keys()
            advice = "; for one round trip, add the row TYPE : TSP" if is_bare else ""
            raise InputError(f"{path} has no {keyword}{advice}")
    nodes = tuple(str(node + 1) for node in range(instance["dimension"]))
    homes = tuple(nodes[node] for node in instance.get("depot", [0]))
    require_few_enough(str(path), len(nodes) - len(homes), "customers")
    require_few_enough(str(path), len(homes), "depots")
    with located(path):
        customers, depots = _places(instance, nodes, {*homes})
        problem = Benchmark(
            customers,
            depots,
            tuple(_fleet(instance, homes)),
            name=path.stem,
            max_distance=_shared_limit(instance, "vehicles_max_distance"),
            max_duration=min(_shared_limit(instance, "vehicles_max_duration"), _length(instance)),
            metric="great-circle" if instance.get("edge_weight_type") == "GEO" else "euclidean",
            distances=_distances(instance, nodes),
            nodes=nodes,
        )
        if rounding is None:
            rounding = _usual_rounding(instance, problem)
            warn_of_a_finer_cost(path, text, rounding)
        return rounded(problem, rounding)


def _as_one_route(path: Path, instance: _Instance) -> _Instance:
    """A travelling salesman is one vehicle with nothing to carry, based at node 1."""
    for name in instance:
        if name not in _KEYWORDS_OF_A_TOUR:
            raise InputError(
                f"{path}: TYPE {instance['type']} is one round trip, and has no {name.upper()}; "
                "remove it, or give another TYPE such as CVRP"
            )
    if "edge_weight" in instance:
        np.fill_diagonal(instance["edge_weight"], 0)  # these files put a huge number there
    return instance | {"demand": 0, "capacity": math.inf, "vehicles": 1}


def _required(instance: _Instance) -> Iterator[str]:
    yield "edge_weight" if instance.get("edge_weight_type") == "EXPLICIT" else "node_coord"
    yield from ("demand", "capacity")
    if instance.get("type", "").endswith("TW"):
        yield "time_window"
    if instance.get("type", "").startswith("MD"):
        yield "depot"


def _distances(instance: _Instance, nodes: tuple[str, ...]) -> DistanceTable | None:
    """The unrounded distances, unless they are straight lines."""
    if "edge_weight" in instance:
        return DistanceTable(nodes, instance["edge_weight"])
    formulas = {"ATT": pseudo_euclidean, "GEO": geographical}
    if formula := formulas.get(instance.get("edge_weight_type", "")):
        return DistanceTable(nodes, formula(instance["node_coord"].astype(float)))
    return None


def _places(
    instance: _Instance, nodes: tuple[str, ...], homes: set[str]
) -> tuple[tuple[Customer, ...], tuple[Depot, ...]]:
    def column(name: str, default: Any) -> list[Any]:
        shape = (len(nodes), *np.shape(default))
        return np.broadcast_to(np.asarray(instance.get(name, default), float), shape).tolist()

    points = column("node_coord" if "node_coord" in instance else "display_data", (0, 0))
    if instance.get("edge_weight_type") == "GEO":  # latitude comes first, and is our y
        points = decimal_degrees(np.array(points))[:, ::-1].tolist()
    windows, services = column("time_window", (0, math.inf)), column("service_time", 0)
    customers, depots = [], []
    for id, (x, y), (opens, closes), demand, service in zip(
        nodes, points, windows, column("demand", 0), services, strict=True
    ):
        if id not in homes:
            customers.append(
                Customer(id, x, y, demand=demand, earliest=opens, latest=closes, service=service)
            )
        # A single SERVICE_TIME is for the customers alone.
        elif demand or (service and np.ndim(instance["service_time"])):
            section = "DEMAND_SECTION" if demand else "SERVICE_TIME_SECTION"
            raise InputError(f"node {id} is a depot, so its row in {section} must say 0")
        else:
            depots.append(Depot(id, x, y, earliest=opens, latest=closes))
    return tuple(customers), tuple(depots)


def _fleet(instance: _Instance, homes: tuple[str, ...]) -> Iterator[VehicleType]:
    """Like vehicles that follow one another make a type, so the types keep the file's order."""
    count = instance.get("vehicles")
    if "vehicles_depot" not in instance and len(homes) > 1 and count is not None:
        raise InputError("with VEHICLES and several depots, VEHICLES_DEPOT_SECTION is needed")
    columns = np.broadcast_arrays(
        instance.get("vehicles_depot", [int(home) for home in homes]),
        np.atleast_1d(instance["capacity"]),
        instance.get("vehicles_unit_distance_cost", 1),
        instance.get("vehicles_fixed_cost", 0),
    )
    rows = np.column_stack(columns).astype(float).tolist()
    for number, ((depot, capacity, per_distance, fixed), like) in enumerate(groupby(rows), start=1):
        if f"{depot:g}" not in homes:
            raise InputError(f"VEHICLES_DEPOT names node {depot:g}, which is not in DEPOT_SECTION")
        yield VehicleType(
            str(number),
            f"{depot:g}",
            capacity=capacity,
            count=len(list(like)) if len(rows) == count else count,
            distance_cost=per_distance,
            fixed_cost=fixed,
        )


def _shared_limit(instance: _Instance, name: str) -> float:
    limits = np.unique(instance.get(name, math.inf))
    if len(limits) > 1:
        raise InputError(f"{name.upper()}_SECTION must give every vehicle the same limit")
    return float(limits[0])


def _length(instance: _Instance) -> float:
    """DISTANCE limits travel and service together, which is the duration if nobody waits."""
    if instance.get("distance") and "time_window" in instance:
        raise InputError(
            "DISTANCE is unclear beside time windows: "
            "write VEHICLES_MAX_DISTANCE or VEHICLES_MAX_DURATION"
        )
    return float(instance.get("distance") or math.inf)


def _usual_rounding(instance: _Instance, problem: Benchmark) -> str:
    """What the file prescribes, or else how the public sets of its kind are priced."""
    if prescribed := _PRESCRIBED_ROUNDINGS.get(instance.get("edge_weight_type", "")):
        return prescribed
    if instance.get("type") in TOUR_TYPES:
        return "round"
    if instance.get("type") == "HFVRP" or np.ndim(instance["capacity"]):
        return "none"
    if len(problem.depots) > 1:
        return "exact" if "time_window" in instance else "none"
    return customary("dimacs" if "time_window" in instance else "round", problem)

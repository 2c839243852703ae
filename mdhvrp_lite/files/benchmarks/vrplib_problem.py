"""Make a problem of a VRPLIB file: CVRP, VRPTW, MDVRPTW or HFVRP."""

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
from .vrplib_text import parse

_Instance = dict[str, Any]
"""A file as `vrplib_text.parse` gives it."""


def read_problem(path: Path, text: str, rounding: str | None) -> Benchmark:
    instance = parse(path, text)
    for name in _required(instance):
        if name not in instance:
            keyword = "CAPACITY" if name == "capacity" else f"{name.upper()}_SECTION"
            raise InputError(f"{path} has no {keyword}")
    nodes = tuple(str(node + 1) for node in range(instance["dimension"]))
    homes = tuple(nodes[node] for node in instance.get("depot", [0]))
    require_few_enough(str(path), len(nodes) - len(homes), "customers")
    require_few_enough(str(path), len(homes), "depots")
    with located(path):
        customers, depots = _places(instance, nodes, {*homes})
        table = None
        if "edge_weight" in instance:
            table = DistanceTable(nodes, instance["edge_weight"].reshape(len(nodes), -1))
        problem = Benchmark(
            customers,
            depots,
            tuple(_fleet(instance, homes)),
            name=path.stem,
            max_distance=_shared_limit(instance, "vehicles_max_distance"),
            max_duration=min(_shared_limit(instance, "vehicles_max_duration"), _length(instance)),
            distances=table,
            nodes=nodes,
        )
        return rounded(problem, rounding or _usual_rounding(instance, problem))


def _required(instance: _Instance) -> Iterator[str]:
    yield "edge_weight" if instance.get("edge_weight_type") == "EXPLICIT" else "node_coord"
    yield from ("demand", "capacity")
    if instance.get("type", "").endswith("TW"):
        yield "time_window"
    if instance.get("type", "").startswith("MD"):
        yield "depot"


def _places(
    instance: _Instance, nodes: tuple[str, ...], homes: set[str]
) -> tuple[tuple[Customer, ...], tuple[Depot, ...]]:
    def column(name: str, default: Any) -> list[Any]:
        shape = (len(nodes), *np.shape(default))
        return np.broadcast_to(np.asarray(instance.get(name, default), float), shape).tolist()

    points = column("node_coord" if "node_coord" in instance else "display_data", (0, 0))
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
    prescribed = {"EXPLICIT": "none", "FLOOR_2D": "trunc", "CEIL_2D": "ceil"}
    if instance.get("edge_weight_type") in prescribed:
        return prescribed[instance["edge_weight_type"]]
    if instance.get("type") == "HFVRP" or np.ndim(instance["capacity"]):
        return "none"
    if len(problem.depots) > 1:
        return "exact" if "time_window" in instance else "none"
    return customary("dimacs" if "time_window" in instance else "round", problem)

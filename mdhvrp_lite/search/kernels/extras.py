"""How a search prices the user's own costs and rules.

Compiled code cannot hold a Python function. It holds a ticket instead, a plain number, and
shows it to `price` whenever it meets a route that is not in its memo.
"""

import math
import secrets
import weakref
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ...model import Customer, Problem, Route, Trip, VehicleType
from ...model.extras import excess, extra_cost
from ...model.rules import TOLERANCE
from ...model.trip import drive_without_extras

_TRIAL_ROUTES = 200


class _LazyTrip(Trip):
    """A trip whose timetable is worked out only if it is asked for, since that is the slow part."""

    _problem: Problem
    customers: tuple[Customer, ...] = ()

    def __init__(self, **known: Any) -> None:
        vars(self).update(known)

    def __getattr__(self, name: str) -> Any:
        if name == "load":
            return math.fsum([customer.demand for customer in self.customers])
        if name not in ("stops", "terms", "distance"):
            raise AttributeError(f"a trip has no attribute {name!r}")
        ids = tuple(customer.id for customer in self.customers)
        route = Route(self.vehicle.id, self.depot.id, self.departure, ids)
        vars(self).update(vars(drive_without_extras(self._problem, route)))
        return vars(self)[name]


class _Pricer:
    """The extras of one problem, in terms of nodes and genes."""

    def __init__(self, problem: Problem, vehicles: Sequence[VehicleType], fine: float) -> None:
        self._problem, self._fine = problem, fine
        self._fleet = [(vehicle, problem.depot(vehicle.depot)) for vehicle in vehicles]
        # A search takes a missing road for a very long one, but a trip leaves it out.
        self._all_roads = not problem.distances or np.isfinite(problem.distance_matrix()).all()
        self._units = self._small_breaches()

    def price(
        self, node: int, genes: list[int], departure: float, distance: float
    ) -> tuple[float, float]:
        trip = self._trip(node - len(self._problem.customers), genes, departure)
        if self._all_roads:
            vars(trip)["distance"] = distance
        cost = penalty = 0.0
        for name, function in self._problem.extra_costs.items():
            cost += extra_cost(name, function, trip)
        for name, function in self._problem.extra_rules.items():
            if (amount := excess(name, function, trip)) > TOLERANCE:
                penalty += self._fine * amount / self._units[name]
        return cost, penalty

    def _trip(self, kind: int, genes: list[int], departure: float) -> Trip:
        vehicle, depot = self._fleet[kind]
        everyone = self._problem.customers
        customers = tuple([everyone[gene] for gene in genes])
        return _LazyTrip(
            _problem=self._problem, vehicle=vehicle, depot=depot, departure=departure,
            customers=customers,
        )  # fmt: skip

    def _small_breaches(self) -> dict[str, float]:
        """For each rule, the amount that earns one fine: a small one, among random routes.

        So it does not matter whether a rule counts in tonnes or in grams.
        """
        problem, rng = self._problem, np.random.default_rng(0)
        trips = []
        for _ in range(_TRIAL_ROUTES if problem.extra_rules else 0):
            kind = int(rng.integers(len(self._fleet)))
            vehicle, depot = self._fleet[kind]
            genes = rng.permutation(len(problem.customers))[:50].tolist()
            loads = np.cumsum([problem.customers[gene].demand for gene in genes])
            size = rng.integers(1 + np.sum(loads[:-1] <= vehicle.capacity)) + 1
            trips.append(self._trip(kind, genes[:size], max(problem.depart_from, depot.earliest)))
        units = {}
        for name, rule in problem.extra_rules.items():
            amounts = sorted(a for trip in trips if (a := excess(name, rule, trip)) > TOLERANCE)
            units[name] = amounts[len(amounts) // 4] if amounts else 1.0
        return units


_pricers: dict[int, _Pricer] = {}


def enrol(problem: Problem, vehicles: Sequence[VehicleType], fine: float, keep_with: object) -> int:
    """A ticket that is good for as long as `keep_with` lives, or 0 if there are no extras."""
    if not (problem.extra_costs or problem.extra_rules):
        return 0
    ticket = 1 + secrets.randbits(62)  # not a count, which another process would repeat
    _pricers[ticket] = _Pricer(problem, vehicles, float(fine))
    weakref.finalize(keep_with, _pricers.pop, ticket)
    return ticket


def price(
    ticket: int, node: int, customers: NDArray[np.int64], departure: float, distance: float
) -> tuple[float, float]:
    """The extra cost of a route, and its penalty for extra rules."""
    return _pricers[ticket].price(node, customers.tolist(), departure, distance)

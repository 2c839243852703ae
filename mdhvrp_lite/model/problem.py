"""A delivery problem: who is where, what the fleet is, what things cost, and the limits."""

import math
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import KW_ONLY, dataclass, field
from functools import cached_property
from itertools import pairwise
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from . import report
from .distance import METRICS, DistanceTable
from .errors import InputError, require_choice, require_number, tuple_of
from .extras import Extras, checked_extras
from .parts import Customer, Depot, Hub, Place, VehicleType
from .travel import clock

PRIORITY_SCOPES = ("fleet", "route", "off")
TERMS = ("fuel", "fixed", "wage", "waiting", "lateness")
RULES = (
    "visits", "capacity", "max_distance", "depot", "count", "max_duration", "closing",
    "departure", "priority", "window", "road",
)  # fmt: skip


@dataclass(frozen=True, repr=False)
class Problem:
    """The problem of Tang, Cai and Yang (2015). `dataclasses.replace` makes a what-if.

    Parameters
    ----------
    customers, depots, vehicles
        Each a list, of `Customer`, `Depot` and `VehicleType`.
    name
        For titles.
    hub
        A `Hub`, at which every route then calls first.
    speeds
        Pairs of (minute from which it holds, distance per hour). Without any, a unit of distance
        takes a minute.
    wage, waiting_fee, late_fee
        The rates of Eq. 1, per hour.
    max_distance, max_duration
        The limits on one route (Eq. 4 and 7); the second in minutes.
    depart_from, depart_until
        The first and the last departure (Eq. 8), in minutes after midnight.
    windows
        A 'soft' window charges `late_fee` for service that ends after it. A 'hard' one is a rule:
        service must start within it.
    priority
        Whom Eq. 9 compares: customers across the 'fleet', those on one 'route', or nobody ('off').
    metric, distances
        'euclidean' or 'great-circle', unless there is a `DistanceTable`.
    extra_costs, extra_rules
        Your own functions of one trip, by name (docs/extending.md). A cost returns money, at least
        0. A rule returns the amount by which it is broken, and 0 or less if it is not.

    Attributes
    ----------
    places
        The customers, then the depots, then any hub.

    Methods
    -------
    customer(id), depot(id), vehicle(id, depot)
        Look a part up.
    distance(origin, destination), distance_matrix(places)
        Measure one leg, or all.

    Examples
    --------
    >>> van = VehicleType("van", "D", capacity=10)
    >>> problem = Problem([Customer("a", 3, 4)], [Depot("D", 0, 0)], [van])
    >>> problem.distance(problem.depot("D"), problem.customer("a"))
    5.0
    """

    customers: tuple[Customer, ...]
    depots: tuple[Depot, ...]
    vehicles: tuple[VehicleType, ...]
    _: KW_ONLY
    name: str = field(default="problem", compare=False)
    hub: Hub | None = None
    speeds: tuple[tuple[float, float], ...] = ()
    wage: float = 0.0
    waiting_fee: float = 0.0
    late_fee: float = 0.0
    max_distance: float = math.inf
    max_duration: float = math.inf
    depart_from: float = 0.0
    depart_until: float = math.inf
    windows: Literal["soft", "hard"] = "hard"
    priority: Literal["fleet", "route", "off"] = "route"
    metric: Literal["euclidean", "great-circle"] = "euclidean"
    distances: DistanceTable | None = None
    extra_costs: Extras = field(default_factory=dict, hash=False)
    extra_rules: Extras = field(default_factory=dict, hash=False)

    def __post_init__(self) -> None:
        for name, kind in (("customers", Customer), ("depots", Depot), ("vehicles", VehicleType)):
            object.__setattr__(self, name, tuple_of(kind, name, getattr(self, name)))
            if not getattr(self, name):
                raise InputError(f"the problem has no {name}", name)
        object.__setattr__(self, "speeds", tuple((begins, speed) for begins, speed in self.speeds))
        for name, taken in (("extra_costs", (*TERMS, "total")), ("extra_rules", RULES)):
            object.__setattr__(self, name, checked_extras(name, getattr(self, name), taken))
        self._check_settings()
        self._check_speeds()
        self._check_ids()

    def customer(self, id: str) -> Customer:
        if id not in self._customers:
            raise InputError(f"{self.name} has no customer {id!r}")
        return self._customers[id]

    def depot(self, id: str) -> Depot:
        for depot in self.depots:
            if depot.id == id:
                return depot
        raise InputError(f"{self.name} has no depot {id!r}", "depot")

    def vehicle(self, id: str, depot: str | None = None) -> VehicleType:
        """The type called `id`; the one at `depot` if several depots have such a type."""
        namesakes = [vehicle for vehicle in self.vehicles if vehicle.id == id]
        if not namesakes:
            raise InputError(f"{self.name} has no vehicle type {id!r}")
        return next((vehicle for vehicle in namesakes if vehicle.depot == depot), namesakes[0])

    @cached_property
    def places(self) -> tuple[Place, ...]:
        """The customers, then the depots, then the hub if there is one."""
        return (*self.customers, *self.depots, *([self.hub] if self.hub else []))

    def distance(self, origin: Place, destination: Place) -> float:
        """The length of one leg; infinite where a distance table has no road."""
        if self.distances:
            return self.distances.between(origin.id, destination.id)
        return float(METRICS[self.metric](origin.x, origin.y, destination.x, destination.y))

    def distance_matrix(self, places: Sequence[Place] | None = None) -> NDArray[np.float64]:
        """The length of every leg between `places`, in their order. By default, between all."""
        places = self.places if places is None else places
        if self.distances:
            return self.distances.among([place.id for place in places])
        x, y = np.array([[p.x for p in places], [p.y for p in places]], dtype=float)
        legs = np.empty((len(places), len(places)))
        for row in range(len(places)):  # all at once would take several times the memory
            legs[row] = METRICS[self.metric](x[row], y[row], x, y)
        return legs

    def __repr__(self) -> str:
        return report.problem_text(self)

    def _repr_html_(self) -> str:
        return report.problem_html(self)

    @cached_property
    def _customers(self) -> dict[str, Customer]:
        return {customer.id: customer for customer in self.customers}

    def _check_settings(self) -> None:
        for name in ("wage", "waiting_fee", "late_fee", "depart_from"):
            require_number(name, getattr(self, name), 0)
        for name in ("max_distance", "max_duration", "depart_until"):
            require_number(name, getattr(self, name), 0, endless=True)
        require_choice("windows", self.windows, ("soft", "hard"))
        require_choice("priority", self.priority, PRIORITY_SCOPES)
        require_choice("metric", self.metric, METRICS)
        if self.depart_until < self.depart_from:
            raise InputError(
                f"depart_until ({clock(self.depart_until)}) is before "
                f"depart_from ({clock(self.depart_from)})",
                "depart_until",
            )

    def _check_speeds(self) -> None:
        for begins, speed in self.speeds:
            require_number("from", begins, 0, owner="speeds")
            require_number("speed", speed, owner="speeds")
            if speed <= 0:
                raise InputError(f"the speed from {clock(begins)} must be above 0", "speeds")
        for (before, _), (after, _) in pairwise(self.speeds):
            if after <= before:
                raise InputError(
                    f"speeds must be in order of time, but {clock(after)} follows {clock(before)}",
                    "speeds",
                )

    def _check_ids(self) -> None:
        _require_distinct("customers", (repr(customer.id) for customer in self.customers))
        _require_distinct("depots", (repr(depot.id) for depot in self.depots))
        _require_distinct("vehicles", (f"{v.id!r} at depot {v.depot!r}" for v in self.vehicles))
        for vehicle in self.vehicles:
            self.depot(vehicle.depot)
        if self.distances:
            _require_distinct("places in the distance table", (repr(p.id) for p in self.places))
            missing = {place.id for place in self.places} - set(self.distances.ids)
            if missing:
                raise InputError(f"the distance table has no row for {min(missing)!r}", "distances")


def require_problem(caller: str, problem: object) -> None:
    if not isinstance(problem, Problem):
        raise InputError(f"{caller} needs a Problem, as load gives, not {type(problem).__name__}")


def _require_distinct(what: str, names: Iterable[str]) -> None:
    for name, count in Counter(names).items():
        if count > 1:
            raise InputError(f"{count} {what} have the id {name}", "id")

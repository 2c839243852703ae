"""What a problem is made of: customers, depots, the hub and vehicle types.

Times are minutes after midnight.
"""

import math
from dataclasses import KW_ONLY, dataclass
from typing import ClassVar

from .errors import InputError, require_number
from .travel import clock


@dataclass(frozen=True)
class Customer:
    """An order to deliver: a row of the paper's Table 2.

    Parameters
    ----------
    id
        A name, as text.
    x, y
        The position. With latitude and longitude, `x` is the longitude.
    demand
        The load, in the unit of the capacities.
    earliest, latest
        The time window, in minutes after midnight.
    service
        The minutes that unloading takes.
    priority
        A smaller one is reached sooner (Eq. 9). None is unconstrained.

    Examples
    --------
    >>> Customer("bakery", 3, 4, demand=2, earliest=8 * 60).latest
    inf
    """

    id: str
    x: float
    y: float
    _: KW_ONLY
    demand: float = 0.0
    earliest: float = 0.0
    latest: float = math.inf
    service: float = 0.0
    priority: int | None = None

    def __post_init__(self) -> None:
        owner = f"customer {self.id}"
        _check_id(self.id, "customer")
        _check_position(self, owner)
        _check_window(self, owner)
        require_number("demand", self.demand, 0, owner=owner)
        require_number("service", self.service, 0, owner=owner)
        if self.priority is not None:
            require_number("priority", self.priority, owner=owner, whole=True)


@dataclass(frozen=True)
class Depot:
    """Where vehicles start and end (Eq. 6).

    Parameters
    ----------
    id
        A name, as text.
    x, y
        The position. With latitude and longitude, `x` is the longitude.
    earliest, latest
        Its vehicles leave from the first, and are back by the second.
    """

    id: str
    x: float
    y: float
    _: KW_ONLY
    earliest: float = 0.0
    latest: float = math.inf

    def __post_init__(self) -> None:
        _check_id(self.id, "depot")
        _check_position(self, f"depot {self.id}")
        _check_window(self, f"depot {self.id}")


@dataclass(frozen=True)
class Hub:
    """The paper's distribution centre "0", where every vehicle loads.

    Parameters
    ----------
    x, y
        The position. With latitude and longitude, `x` is the longitude.
    service
        The minutes that loading takes.
    """

    id: ClassVar[str] = "hub"
    x: float
    y: float
    _: KW_ONLY
    service: float = 0.0

    def __post_init__(self) -> None:
        _check_position(self, "the hub")
        require_number("service", self.service, 0, owner="the hub")


@dataclass(frozen=True)
class VehicleType:
    """Like vehicles at one depot: a row of the paper's Table 1.

    Parameters
    ----------
    id
        A name, as text.
    depot
        The id of their depot.
    capacity
        The most that one can carry (Eq. 3).
    count
        How many there are. None is as many as are needed.
    distance_cost, fixed_cost
        What one costs for each unit of distance, and for being used at all (Eq. 1).
    """

    id: str
    depot: str
    _: KW_ONLY
    capacity: float
    count: int | None = None
    distance_cost: float = 1.0
    fixed_cost: float = 0.0

    def __post_init__(self) -> None:
        owner = f"vehicle {self.id}"
        _check_id(self.id, "vehicle")
        require_number("capacity", self.capacity, 0, owner=owner, endless=True)
        require_number("distance_cost", self.distance_cost, 0, owner=owner)
        require_number("fixed_cost", self.fixed_cost, 0, owner=owner)
        if self.count is not None:
            require_number("count", self.count, 0, owner=owner, whole=True)


Place = Customer | Depot | Hub


def _check_id(name: object, kind: str) -> None:
    if not isinstance(name, str) or not name:
        raise InputError(f"a {kind}'s id must be text, such as '1', not {name!r}", "id")


def _check_position(place: Place, owner: str) -> None:
    require_number("x", place.x, owner=owner)
    require_number("y", place.y, owner=owner)


def _check_window(place: Customer | Depot, owner: str) -> None:
    require_number("earliest", place.earliest, 0, owner=owner)
    require_number("latest", place.latest, 0, owner=owner, endless=True)
    if place.latest < place.earliest:
        raise InputError(
            f"{owner}: the window ends at {clock(place.latest)}, before it starts at "
            f"{clock(place.earliest)} (for a time after midnight, count on: 28:00 is 4:00)",
            "latest",
        )

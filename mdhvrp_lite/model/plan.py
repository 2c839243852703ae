"""An answer to a problem: which vehicle leaves when, and whom it visits."""

from dataclasses import dataclass

from .errors import InputError, require_number, tuple_of

# Further from midnight, a drive is lost in the clock's rounding error, and so would cost no wage.
_LAST_MINUTE = 1e12


@dataclass(frozen=True)
class Route:
    """One vehicle's work.

    Parameters
    ----------
    vehicle, depot
        The ids of its type and of its depot.
    departure
        In minutes after midnight.
    customers
        Their ids, in the order of the visits.

    Examples
    --------
    >>> Route("van", "A", 8 * 60, [3, 1]).customers
    ('3', '1')
    """

    vehicle: str
    depot: str
    departure: float
    customers: tuple[str, ...]

    def __post_init__(self) -> None:
        owner = f"the route of {self.vehicle}"
        # Asked twice, so that only a real number is told of limits that nobody would think of.
        require_number("departure", self.departure, owner=owner)
        require_number("departure", self.departure, -_LAST_MINUTE, _LAST_MINUTE, owner=owner)
        if isinstance(self.customers, str):
            raise InputError(f"customers must be a list of ids, not the text {self.customers!r}")
        # Ids are text, but 3 is easier to type than "3".
        object.__setattr__(self, "customers", tuple(map(str, self.customers)))
        object.__setattr__(self, "departure", float(self.departure))


@dataclass(frozen=True)
class Plan:
    """An answer to a problem.

    Parameters
    ----------
    routes
        A `Route` for each vehicle that is used.
    """

    routes: tuple[Route, ...]

    def __post_init__(self) -> None:
        object.__setattr__(self, "routes", tuple_of(Route, "routes", self.routes))

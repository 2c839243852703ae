"""The exercises of lesson 13: two costs and two rules, each a function of one trip."""

from collections.abc import Iterator
from numbers import Real

from ...model import Customer, Depot, Problem, Route, Trip, VehicleType, clock, drive
from .. import Exercise, Mistake

# On one street, at one minute to a unit of distance, so that every case can be done in the head.
_STREET = Problem(
    tuple(
        Customer(id, x, 0, demand=1, service=5)
        for id, x in {"Café": 10, "Kiosk": 20, "Market": 25, "Hotel": 40, "Inn": 50}.items()
    ),
    (Depot("Bakery", 0, 0),),
    (VehicleType("van", "Bakery", capacity=12), VehicleType("lorry", "Bakery", capacity=20)),
)
_OLD_TOWN = {"Café", "Market"}
_HALF_PAST_SIX = 390


class _BriefTrip(Trip):
    """A trip that fits on one line of a report."""

    def __repr__(self) -> str:
        calls = ", ".join(f"{c.id} at {clock(stop.arrival)}" for c, stop in self.visits)
        leaves, back = clock(self.departure), clock(self.back)
        return f"the {self.vehicle.id} leaves at {leaves}, reaches {calls}, and is back at {back}"


def _trips() -> Iterator[tuple[Trip]]:
    for vehicle, departure, customers in [
        ("van", 360, "Kiosk"),
        ("lorry", 360, "Café"),
        ("van", 360, "Inn"),
        ("van", 360, "Café Market"),
        ("lorry", 420, "Hotel"),
        ("lorry", 360, "Hotel Kiosk"),
        ("lorry", 345, "Kiosk Market Café"),
        ("van", 330, "Café Kiosk Hotel Inn"),
        ("lorry", 375, "Inn Hotel Market Kiosk Café"),
    ]:
        trip = drive(_STREET, Route(vehicle, "Bakery", departure, tuple(customers.split())))
        yield (_BriefTrip(**vars(trip)),)


def _verdict(answer: object, amount: float) -> str | None:
    """A rule that is kept may answer with any number up to 0."""
    if isinstance(answer, bool) or not isinstance(answer, Real):
        return "A rule must return a number: the amount by which it is broken."
    if abs(max(float(answer), 0) - max(amount, 0)) < 1e-9:
        return None
    if amount > 0:
        return f"This trip breaks the rule by {amount:g}."
    return "This trip keeps the rule, so the answer must be 0 or less."


overtime = Exercise(
    reference=lambda trip: 0.5 * max(trip.duration - 60, 0),
    cases=_trips,
    mistakes=[
        Mistake(
            lambda trip: 0.5 * (trip.duration - 60),
            "A short trip earns nothing back: a cost is never below 0.",
        ),
        Mistake(
            lambda trip: 0.5 * trip.duration if trip.duration > 60 else 0,
            "Only the minutes beyond the first 60 are overtime.",
        ),
        Mistake(
            lambda trip: 0.5 * max(trip.back - 60, 0),
            "`back` is a time of day. The length of the trip is `duration`.",
        ),
        Mistake(
            lambda trip: max(trip.duration - 60, 0),
            "Those are the minutes. A cost is money: 0.5 for each of them.",
        ),
    ],
    hints=[
        "`trip.duration` is the number of minutes from leaving the depot to coming back.",
        "`max(minutes - 60, 0)` is the part of `minutes` beyond an hour.",
    ],
)


def _stale(trip: Trip, limit: float) -> float:
    return trip.visits[-1][1].arrival - trip.departure - limit


stale = Exercise(
    reference=_stale,
    cases=lambda: [(trip, limit) for (trip,) in _trips() for limit in (45, 30)],
    judge=lambda answer, trip, limit: _verdict(answer, _stale(trip, limit)),
    mistakes=[
        Mistake(
            lambda trip, limit: trip.duration - limit,
            "The drive home does not count: there is no bread on board by then. Note that the "
            "last of `trip.stops` is the depot, and the last of `trip.visits` a customer.",
        ),
        Mistake(
            lambda trip, limit: sum(
                max(stop.arrival - trip.departure - limit, 0) for _, stop in trip.visits
            ),
            "That adds up every late customer. It would make a fair rule, but here we ask only "
            "about the last.",
        ),
        Mistake(
            lambda trip, limit: -_stale(trip, limit),
            "The sign is the wrong way round: above 0 is broken.",
        ),
        Mistake(
            lambda trip, limit: _stale(trip, limit) > 0,
            "True or False cannot tell a search whether it is getting closer. Return the minutes.",
        ),
        Mistake(
            lambda trip, limit: _stale(trip, limit) + trip.departure,
            "`arrival` is a time of day. The bread's age counts from `trip.departure`.",
        ),
        Mistake(
            lambda trip, limit: _stale(trip, limit) + 5,
            "The bread counts as delivered at the `arrival`, not at the `end` of the stop.",
        ),
    ],
    hints=[
        "The oldest bread is what the last customer gets.",
        "`customer, stop = trip.visits[-1]` gives that customer and the stop made there.",
        "Compare `stop.arrival - trip.departure` with `limit`, by subtracting.",
    ],
)


def _old_town_stops(trip: Trip) -> int:
    return sum(customer.id in _OLD_TOWN for customer in trip.customers)


def _lorry_in_old_town(trip: Trip) -> int:
    return _old_town_stops(trip) if trip.vehicle.id == "lorry" else 0


lorry_in_old_town = Exercise(
    reference=_lorry_in_old_town,
    cases=_trips,
    judge=lambda answer, trip: _verdict(answer, _lorry_in_old_town(trip)),
    bug=lambda trip: 0,
    mistakes=[
        Mistake(_old_town_stops, "Vans may enter the old town. Only the lorry may not."),
        Mistake(
            lambda trip: min(_lorry_in_old_town(trip), 1),
            "Count the stops, so that moving one of two to a van shows as progress.",
        ),
    ],
    hints=[
        "Put `print(trip.customers[0])` in the function, and run the check again.",
        "`OLD_TOWN` holds names. What kind of thing is `customer`?",
    ],
)


def _missed_bonus(trip: Trip) -> float:
    return 3 * sum(stop.arrival > _HALF_PAST_SIX for _, stop in trip.visits)


missed_bonus = Exercise(
    reference=_missed_bonus,
    cases=_trips,
    mistakes=[
        Mistake(
            lambda trip: _missed_bonus(trip) - 3 * len(trip.customers),
            "That is the bonus as a negative cost. Charge for those who are reached too late.",
        ),
        Mistake(
            lambda trip: 3 * len(trip.customers) - _missed_bonus(trip),
            "That charges for being early, so the search would try to be late.",
        ),
        Mistake(
            lambda trip: 3 * sum(stop.arrival > _HALF_PAST_SIX for stop in trip.stops),
            "`trip.stops` ends with the depot, which pays no bonus. Use `trip.visits`.",
        ),
    ],
    hints=[
        "Suppose that every customer has paid already. Who must be given their money back?",
        "6:30 is minute 390. Count the stops in `trip.visits` with a later `arrival`.",
    ],
)

"""The rules that a plan must obey (Eq. 2 to 9). Each one says in words how it is broken."""

import math
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from .extras import excess
from .parts import Customer, Place
from .problem import TERMS, Problem
from .travel import clock
from .trip import Stop, Trip

TOLERANCE = 1e-6


@dataclass(frozen=True)
class Violation:
    """One broken rule. `amount` is in the rule's own unit: load, distance, minutes or a count."""

    rule: str
    amount: float
    message: str
    customer: str | None = None
    vehicle: str | None = None

    def __str__(self) -> str:
        return self.message


def broken_rules(problem: Problem, trips: Sequence[Trip]) -> Iterator[Violation]:
    yield from _each_customer_once(problem, trips)
    yield from _fleet_size(problem, trips)
    for number, trip in enumerate(trips, start=1):
        label = f"route {number} (vehicle {trip.vehicle.id})"
        yield from _limits(problem, trip, label)
        yield from _roads(trip, label)
        if problem.windows == "hard":
            yield from _hard_windows(trip)
        if problem.priority == "route":
            yield from _priority(trip.visits)
        if problem.extra_rules:
            yield from _extra_rules(problem, trip, label)
    if problem.priority == "fleet":
        yield from _priority([visit for trip in trips for visit in trip.visits])


def _each_customer_once(problem: Problem, trips: Sequence[Trip]) -> Iterator[Violation]:
    """Eq. 2 and 5."""
    visits = Counter(customer.id for trip in trips for customer in trip.customers)
    for customer in problem.customers:
        count = visits[customer.id]
        if count != 1:
            fault = f"visited {count} times, not once" if count else "not visited"
            yield Violation(
                "visits", abs(count - 1), f"customer {customer.id} is {fault}", customer.id
            )


def _fleet_size(problem: Problem, trips: Sequence[Trip]) -> Iterator[Violation]:
    """Eq. 5 and 6: a vehicle makes one trip, from its own depot."""
    for (id, depot), used in Counter((trip.vehicle.id, trip.depot.id) for trip in trips).items():
        vehicle = problem.vehicle(id, depot)
        if vehicle.depot != depot:
            message = f"vehicle {id} belongs to depot {vehicle.depot}, not to depot {depot}"
            yield Violation("depot", used, message, vehicle=id)
        elif vehicle.count is not None and used > vehicle.count:
            message = (
                f"vehicle type {id} drives {used} of the routes, but the count at depot {depot} "
                f"is {vehicle.count}: {used - vehicle.count} too many"
            )
            yield Violation("count", used - vehicle.count, message, vehicle=id)


def _limits(problem: Problem, trip: Trip, label: str) -> Iterator[Violation]:
    """Eq. 3 (capacity), 4 (distance), 7 (duration and closing time) and 8 (departure)."""
    capacity, closes = trip.vehicle.capacity, trip.depot.latest
    first = max(problem.depart_from, trip.depot.earliest)
    leaves = f"leaves at {clock(trip.departure)}"
    # Each row: the rule, by how much it is exceeded, and the words before and after that amount.
    limits = [
        ("capacity", trip.load - capacity,
         f"carries {_short(trip.load)}", f"over its capacity of {_short(capacity)}"),
        ("max_distance", trip.distance - problem.max_distance,
         f"drives {_short(trip.distance)}",
         f"over the distance limit of {_short(problem.max_distance)}"),
        ("max_duration", trip.duration - problem.max_duration,
         f"takes {_short(trip.duration)} min",
         f"min over the duration limit of {_short(problem.max_duration)}"),
        ("closing", trip.back - closes,
         f"is back at {clock(trip.back)}",
         f"min after depot {trip.depot.id} closes at {clock(closes)}"),
        ("departure", first - trip.departure,
         leaves, f"min before the earliest departure, {clock(first)}"),
        ("departure", trip.departure - problem.depart_until,
         leaves, f"min after the latest departure, {clock(problem.depart_until)}"),
    ]  # fmt: skip
    for rule, amount, fact, limit in limits:
        if amount > TOLERANCE:
            message = f"{label} {fact}, {_short(amount)} {limit}"
            yield Violation(rule, amount, message, vehicle=trip.vehicle.id)


def _roads(trip: Trip, label: str) -> Iterator[Violation]:
    here: Place = trip.depot
    for stop in trip.stops:
        if math.isinf(stop.leg):
            message = f"{label} goes from {here.id} to {stop.place.id}, where there is no road"
            yield Violation("road", 1, message, vehicle=trip.vehicle.id)
        here = stop.place


def _hard_windows(trip: Trip) -> Iterator[Violation]:
    for customer, stop in trip.visits:
        late = stop.start - customer.latest
        if late > TOLERANCE:
            message = (
                f"service at customer {customer.id} starts at {clock(stop.start)}, "
                f"{_short(late)} min after the window closes at {clock(customer.latest)}"
            )
            yield Violation("window", late, message, customer.id, trip.vehicle.id)


def _priority(visits: Sequence[tuple[Customer, Stop]]) -> Iterator[Violation]:
    """Eq. 9. Each customer who is kept back is named once, with the first to jump the queue."""
    ranked = [(stop.arrival, c.priority, c.id) for c, stop in visits if c.priority is not None]
    first_of_class: dict[int, tuple[float, str]] = {}
    for arrival, priority, id in sorted(ranked):
        first_of_class.setdefault(priority, (arrival, id))
        jumped = next((other for other in first_of_class if other > priority), None)
        if jumped is None:
            continue
        their_arrival, their_id = first_of_class[jumped]
        if arrival - their_arrival > TOLERANCE:
            message = (
                f"customer {id} (priority {priority}) is reached at {clock(arrival)}, "
                f"{_short(arrival - their_arrival)} min after customer {their_id} "
                f"(priority {jumped})"
            )
            yield Violation("priority", arrival - their_arrival, message, id)


def _extra_rules(problem: Problem, trip: Trip, label: str) -> Iterator[Violation]:
    plain = replace(trip, terms={term: trip.terms[term] for term in TERMS})
    for name, rule in problem.extra_rules.items():
        if (amount := excess(name, rule, plain)) > TOLERANCE:
            message = f'{label} breaks the rule "{name}" by {_short(amount)}'
            yield Violation(name, amount, message, vehicle=trip.vehicle.id)


def _short(number: float) -> str:
    """Two decimals at most, unless that would show a real excess as 0."""
    return f"{number:.2g}" if abs(number) < 0.01 else f"{number:.2f}".rstrip("0").rstrip(".")

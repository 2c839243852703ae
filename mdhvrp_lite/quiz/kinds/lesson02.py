"""02 Soft windows."""

from ...course.exercises import lesson02 as ex
from ...model import Customer, Hub, arrival_time
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, exact, short
from .roads import drive_on, random_roads

_MINUTES = "Times are minutes after midnight."


def rush_hour(dice: Dice) -> Question:
    early, slow, late = dice.pick([40, 50, 60]), dice.pick([20, 30]), dice.pick([40, 50, 60])
    begins = dice.pick(range(420, 481, 10))
    ends = begins + 90
    speeds = [(360, early), (begins, slow), (ends, late)]
    # With these, each leg meets exactly one change of speed, and takes whole minutes.
    distance, (before, after) = dice.pick(range(19, 30)), dice.picks([6, 12, 18], 2)
    first, last = early * before // 60, late * after // 60

    arrival = arrival_time(begins - before, distance, speeds)
    forwards = exact(
        f"A van begins the leg at minute {begins - before}. At which minute does it arrive?",
        arrival,
        f"In the {before} minutes until {begins}, it drives {early} × {before} / 60 = {first}.",
        f"That leaves {distance} − {first} = {distance - first}, at speed {slow}.",
        f"{begins} + 60 × {distance - first} / {slow} = {short(arrival)}",
    )
    departure = ex.leave_by.reference(ends + after, distance, speeds)
    backwards = exact(
        f"Another van must arrive at minute {ends + after}. At which minute must it begin the leg?",
        departure,
        f"In the {after} minutes after {ends}, it drives {late} × {after} / 60 = {last}.",
        f"Before that it drives {distance} − {last} = {distance - last}, at speed {slow}.",
        f"{ends} − 60 × {distance - last} / {slow} = {short(departure)}",
    )
    given = [
        f"A leg is {distance} long. The speed depends on the time of day, and it changes during "
        f"the leg. {_MINUTES}"
    ]
    table: Table = [
        ["from minute", *(minute for minute, _ in speeds)],
        ["speed per hour", early, slow, late],
    ]
    return Question("One leg through the rush hour", given, table, [forwards, backwards])


def timetable(dice: Dice) -> Question:
    roads, departure = random_roads(dice, ["A", "hub", 1, 2, 3]), dice.pick(range(400, 461, 10))
    openings = dice.sample(range(departure + 20, departure + 81, 5), 3)
    customers = [
        Customer(str(c), 0, 0, earliest=opens, latest=opens + 20, service=dice.pick([5, 10]))
        for c, opens in enumerate(openings, start=1)
    ]
    # Multiples of 6, so that a minute costs a whole number of tenths.
    wage, waiting_fee, late_fee = dice.pick([12, 18]), dice.pick([6, 12]), dice.pick([24, 30, 36])
    trip = drive_on(
        roads, customers, departure=departure, hub=Hub(0, 0, service=5), windows="soft",
        wage=wage, waiting_fee=waiting_fee, late_fee=late_fee,
    )  # fmt: skip
    waits, delays = [s.waiting for _, s in trip.visits], [s.lateness for _, s in trip.visits]
    redraw_unless(any(waits) and any(delays))

    given = [
        f"A van leaves depot A at minute {departure}, and calls at the places in the table from "
        f"left to right. {_MINUTES} If a window has not opened, the van waits. Every minute from "
        "the close of the window to the <em>end</em> of service is late.",
        f"The wage is {wage}, the waiting fee is {waiting_fee} and the late fee is {late_fee}, all "
        "per hour. The driver is paid from leaving the depot to being back.",
    ]
    table: Table = [
        ["place", *(stop.place.id for stop in trip.stops)],
        ["minutes to drive there", *(stop.leg for stop in trip.stops)],
        ["earliest", "–", *openings, "–"],
        ["latest", "–", *(customer.latest for customer in customers), "–"],
        ["minutes of service", *(stop.end - stop.start for stop in trip.stops[:-1]), "–"],
    ]
    steps = [
        f"At {stop.place.id}: arrives at {short(stop.arrival)}, starts at {short(stop.start)}, "
        f"leaves at {short(stop.end)}."
        for stop in trip.stops[:-1]
    ]
    cost = sum(trip.terms[term] for term in ("wage", "waiting", "lateness"))
    parts = [
        exact("At which minute is the van back at A?", trip.back, *steps),
        exact("For how many minutes does it wait in all?", sum(waits), added(waits)),
        exact("How many minutes of lateness are there in all?", sum(delays), added(delays)),
        exact(
            "What do the wage, the waiting and the lateness of Eq. 1 cost together?",
            cost,
            f"The duration is {short(trip.back)} − {departure} = {short(trip.duration)}.",
            f"({wage} × {short(trip.duration)} + {waiting_fee} × {short(sum(waits))} + "
            f"{late_fee} × {short(sum(delays))}) / 60 = {short(cost)}",
        ),
    ]
    return Question("The timetable", given, table, parts)

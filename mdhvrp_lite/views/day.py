"""A plan's day, played: vehicles drive the map beside a clock and the timeline."""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from typing import Any

from matplotlib.figure import Figure

from ..model import Customer, Hub, InputError, Plan, Problem, clock, evaluate
from ..model.problem import require_problem
from ..model.travel import STEADY_SPEED
from ..model.trip import Stop, Trip
from . import style
from .layout import lay_out, paths
from .marks import draw_rings
from .overview import plot_plan
from .player import Player
from .timeline import day_span, minutes_late, window_lanes
from .town import town

_MOST_TOLD = 3
"""When more than this happens at one moment, the rest is only counted."""


def play_day(problem: Problem, plan: Plan) -> Player:
    """A player in which the vehicles drive the map, beside a clock and the timeline.

    The times are `evaluate`'s. The arrow keys go from one event to the next, and a click on the
    timeline goes to that time. Like a `Film`, the player has `html` and `still()`.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        Any plan, feasible or not.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> day = play_day(result.problem, result.plan)  # end a cell with it
    """
    require_problem("play_day", problem)
    if not isinstance(plan, Plan):
        raise InputError(f"play_day needs a Plan, such as result.plan, not {type(plan).__name__}")
    return Day(problem, plan)


class Day(Player):
    _name, _title = "day", "The day of a plan"

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem, self._plan = problem, plan
        self._evaluation = evaluate(problem, plan)
        self._first, self._last = day_span(problem, self._evaluation.trips)
        self._kept_back = {
            violation.customer: violation.amount
            for violation in self._evaluation.violations
            if violation.rule == "priority"
        }

    def still(self) -> Figure:
        figure = plot_plan(self._problem, self._plan)
        ringed = [n for n, c in enumerate(self._problem.customers) if c.id in self._kept_back]
        draw_rings(figure.axes[0], lay_out(self._problem).points[ringed])
        return figure

    def _content(self) -> dict[str, Any]:
        problem, evaluation = self._problem, self._evaluation
        routes = zip(evaluation.trips, paths(problem, self._plan), strict=True)
        terms, faults = evaluation.terms, evaluation.violations
        return {
            "town": town(problem),
            "first": _time(self._first),
            "last": _time(self._last),
            "speeds": [(_time(at), float(speed)) for at, speed in problem.speeds or STEADY_SPEED],
            "routes": [self._route(*route) for route in routes],
            "events": self._events(),
            "cost": f"{evaluation.cost:,.1f}",
            "terms": [f"{term} {cost:,.1f}" for term, cost in terms.items() if round(cost, 1)],
            "fault": faults[0].message if faults else None,
            "faults": len(faults),
        }

    def _names(self) -> list[str]:
        """Each route's vehicle, with the route's number if another has the same kind."""
        names = [style.shorten(trip.vehicle.id) for trip in self._evaluation.trips]
        uses = Counter(names)
        return [
            name if uses[name] == 1 else f"{name} (route {number})"
            for number, name in enumerate(names, start=1)
        ]

    def _route(self, trip: Trip, path: list[int]) -> dict[str, Any]:
        lanes = window_lanes(trip, (self._last - self._first) / 100)
        stops: list[dict[str, Any]] = [
            {"arrival": _time(stop.arrival), "start": _time(stop.start), "end": _time(stop.end)}
            for stop in trip.stops
        ]
        for number, (customer, stop) in enumerate(trip.visits):
            entry = stops[number + (self._problem.hub is not None)]
            if number in lanes:
                entry |= {"lane": lanes[number], "opens": _time(customer.earliest)}
            if math.isfinite(customer.latest):
                entry["closes"] = _time(customer.latest)
            if late := minutes_late(self._problem, stop):
                entry["lateUntil"] = _time(customer.latest + late)
            if customer.id in self._kept_back:
                entry["keptBackFrom"] = _time(stop.arrival - self._kept_back[customer.id])
        name = style.shorten(trip.vehicle.id)
        return {"name": name, "departure": _time(trip.departure), "path": path, "stops": stops}

    def _events(self) -> list[tuple[float, str]]:
        """Each moment at which something happens, in order, with the words for it."""
        told, kept_back = defaultdict(list), defaultdict(list)
        for (_, before), (begins, speed) in pairwise(self._problem.speeds):
            if speed != before and self._first <= begins <= self._last:
                change = "slows" if speed < before else "speeds up"
                told[_time(begins)].append(f"The traffic {change} from {before:g} to {speed:g}.")
        for name, trip in zip(self._names(), self._evaluation.trips, strict=True):
            depot = f"depot {style.shorten(trip.depot.id)}"
            told[_time(trip.departure)].append(f"{name} leaves {depot}.")
            for stop in trip.stops:
                for moment, words in self._at_stop(name, stop):
                    told[_time(max(moment, self._first))].append(words)
            told[_time(trip.back)].append(f"{name} is back at {depot}.")
            for customer, stop in trip.visits:
                if minutes := self._kept_back.get(customer.id):
                    kept_back[_time(stop.arrival - minutes)].append(style.shorten(customer.id))
        for sentences in told.values():
            if (more := len(sentences) - _MOST_TOLD) > 1:
                sentences[_MOST_TOLD:] = [f"And {more} more events."]
        for moment, (first, *others) in kept_back.items():
            who = f"{first} and {len(others)} more are" if others else f"{first} is"
            told[moment].append(f"Out of order: customer {who} more urgent, and kept back.")
        return [(moment, " ".join(told[moment])) for moment in sorted(told)]

    def _at_stop(self, name: str, stop: Stop) -> Iterator[tuple[float, str]]:
        place = stop.place
        if math.isinf(stop.leg):
            yield stop.arrival, f"{name} has no road to {style.shorten(place.id)}."
        if isinstance(place, Hub):
            yield stop.arrival, f"{name} loads at the hub."
            if stop.end > stop.start:
                yield stop.end, f"{name} leaves the hub."
        if not isinstance(place, Customer):
            return
        who = f"customer {style.shorten(place.id)}"
        if _time(stop.start) > _time(stop.arrival):
            yield stop.arrival, f"{name} reaches {who}, and waits until {clock(stop.start)}."
            yield stop.start, f"The window opens, and {name} starts to serve {who}."
        elif stop.end > stop.arrival:
            yield stop.arrival, f"{name} reaches {who}."
        verdict = ", on time" if math.isfinite(place.latest) else ""
        if late := minutes_late(self._problem, stop):
            yield place.latest, f"The window of {who} closes. {name} will be late."
            verdict = f", {late:.0f} min late" if late >= 1 else ", less than a minute late"
        yield stop.end, f"{name} has served {who}{verdict}."


def _time(minutes: float) -> float:
    """Short to send, and equal for moments that differ only by rounding. `day.js` does the same."""
    return round(float(minutes), 4)

"""How a problem and an evaluation show themselves, in a terminal and in a notebook."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING

from .layout import (
    Rows,
    counted,
    html_folded,
    html_list,
    html_page,
    html_table,
    printable,
    text_table,
)
from .parts import Customer
from .travel import clock

if TYPE_CHECKING:
    from .evaluation import Evaluation
    from .problem import Problem
    from .trip import Trip

_RULES_IN_VIEW = 8
_CUSTOMERS_LISTED = 100
_PRIORITY = {"fleet": "across the fleet", "route": "within each route", "off": "ignored"}


def problem_text(problem: Problem) -> str:
    facts = "\n".join(f"  {fact}" for fact in _facts(problem))
    return printable(f"{_size(problem)}\n{facts}\n\n{text_table(_fleet(problem), left=2)}")


def problem_html(problem: Problem) -> str:
    cut = len(problem.customers) > _CUSTOMERS_LISTED
    summary = f"The first {_CUSTOMERS_LISTED} customers" if cut else "Customers"
    return html_page(
        _size(problem),
        html_list(_facts(problem)),
        html_table(_fleet(problem), left=2),
        html_folded(summary, html_table(_customers(problem))),
    )


def evaluation_text(evaluation: Evaluation) -> str:
    """The verdict comes last, where a terminal leaves it in view."""
    blocks = [
        f"Route {number}: vehicle {trip.vehicle.id}, load {_load(trip)}, "
        f"distance {trip.distance:.1f}, cost {trip.cost:.3f}\n{text_table(_timetable(trip))}"
        for number, trip in enumerate(evaluation.trips, start=1)
    ]
    blocks.append("Cost by term\n" + text_table(list(zip(*_terms(evaluation), strict=True))))
    blocks.append("\n  - ".join([_verdict(evaluation), *map(str, evaluation.violations)]))
    return printable("\n\n".join(blocks))


def evaluation_html(evaluation: Evaluation) -> str:
    broken = [violation.message for violation in evaluation.violations]
    shown, rest = broken[:_RULES_IN_VIEW], broken[_RULES_IN_VIEW:]
    parts = [html_list(shown)] if shown else []
    if rest:
        parts.append(html_folded(f"{len(rest)} more", html_list(rest)))
    parts.append(html_table(_terms(evaluation), left=0))
    if evaluation.trips:
        timetables = "".join(
            html_table(_timetable(trip, title=f"route {number} ({trip.vehicle.id})"))
            for number, trip in enumerate(evaluation.trips, start=1)
        )
        parts += [html_table(_routes(evaluation), left=3), html_folded("Timetable", timetables)]
    return html_page(_verdict(evaluation), *parts)


def _size(problem: Problem) -> str:
    customers, depots = len(problem.customers), len(problem.depots)
    return f"{problem.name}: {counted(customers, 'customer')}, {counted(depots, 'depot')}"


def _facts(problem: Problem) -> list[str]:
    facts = [f"total demand {_plain(math.fsum(c.demand for c in problem.customers))}"]
    if hub := problem.hub:
        where = f"({_plain(hub.x)}, {_plain(hub.y)})"
        facts.append(f"every vehicle loads at the hub {where} for {_plain(hub.service)} min")
    if problem.distances:
        facts.append("distances from a table")
    elif problem.metric == "great-circle":
        facts.append("distances in kilometres over the globe")
    if problem.speeds:
        steps = (f"{_plain(speed)} from {clock(begins)}" for begins, speed in problem.speeds)
        facts.append(f"speed {', '.join(steps)}")
    if any(c.earliest > 0 or c.latest < math.inf for c in problem.customers):
        facts.append(f"{problem.windows} time windows")
    fees = {"wage": problem.wage, "waiting fee": problem.waiting_fee, "late fee": problem.late_fee}
    if charged := [f"{name} {_plain(fee)}" for name, fee in fees.items() if fee]:
        facts.append(f"per hour: {', '.join(charged)}")
    limits = {"distance units": problem.max_distance, "min": problem.max_duration}
    if set_limits := [f"{_plain(top)} {unit}" for unit, top in limits.items() if top < math.inf]:
        facts.append(f"a route takes at most {' and '.join(set_limits)}")
    if problem.depart_from > 0 or problem.depart_until < math.inf:
        facts.append(f"departures {_window(problem.depart_from, problem.depart_until)}")
    if any(customer.priority is not None for customer in problem.customers):
        facts.append(f"priority {_PRIORITY[problem.priority]}")
    facts += [f"extra cost: {name}" for name in problem.extra_costs]
    facts += [f"extra rule: {name}" for name in problem.extra_rules]
    return facts


def _fleet(problem: Problem) -> Rows:
    rows = [["vehicle", "depot", "count", "capacity", "distance cost", "fixed cost"]]
    for v in problem.vehicles:
        count = "any" if v.count is None else str(v.count)
        rows.append(
            [v.id, v.depot, count, *map(_plain, (v.capacity, v.distance_cost, v.fixed_cost))]
        )
    return rows


def _customers(problem: Problem) -> Rows:
    rows = [["customer", "x", "y", "demand", "window", "service (min)", "priority"]]
    for c in problem.customers[:_CUSTOMERS_LISTED]:
        window, priority = _window(c.earliest, c.latest), "" if c.priority is None else c.priority
        numbers = map(_plain, (c.x, c.y, c.demand))
        rows.append([c.id, *numbers, window, _plain(c.service), str(priority)])
    return rows


def _verdict(evaluation: Evaluation) -> str:
    summary = f"Cost {evaluation.cost:.3f} with {counted(len(evaluation.trips), 'route')}"
    if evaluation.feasible:
        return f"{summary}: feasible"
    return f"{summary}: NOT feasible, {counted(len(evaluation.violations), 'broken rule')}"


def _terms(evaluation: Evaluation) -> Rows:
    terms = {**evaluation.terms, "total": evaluation.cost}
    return [list(terms), [f"{value:.3f}" for value in terms.values()]]


def _routes(evaluation: Evaluation) -> Rows:
    rows = [["route", "vehicle", "customers", "leaves", "back", "load", "distance", "cost"]]
    for number, trip in enumerate(evaluation.trips, start=1):
        customers = ", ".join(customer.id for customer in trip.customers)
        times = clock(trip.departure), clock(trip.back)
        figures = _load(trip), f"{trip.distance:.1f}", f"{trip.cost:.3f}"
        rows.append([str(number), trip.vehicle.id, customers, *times, *figures])
    return rows


def _timetable(trip: Trip, title: str = "stop") -> Rows:
    depot = f"depot {trip.depot.id}"
    rows = [
        [title, "arrives", "leaves", "window", "waits (min)", "late (min)"],
        [depot, "", clock(trip.departure), "", "", ""],
    ]
    for stop in trip.stops[:-1]:
        place = stop.place
        window = _window(place.earliest, place.latest) if isinstance(place, Customer) else ""
        delays = (
            f"{delay:.1f}" if delay >= 0.05 else "" for delay in (stop.waiting, stop.lateness)
        )
        rows.append([place.id, clock(stop.arrival), clock(stop.end), window, *delays])
    return [*rows, [depot, clock(trip.back), "", "", "", ""]]


def _load(trip: Trip) -> str:
    return f"{_plain(trip.load)} of {_plain(trip.vehicle.capacity)}"


def _window(earliest: float, latest: float) -> str:
    if latest < math.inf:
        return f"{clock(earliest)}-{clock(latest)}"
    return f"from {clock(earliest)}" if earliest else ""


def _plain(number: float) -> str:
    return f"{number:.10g}"

"""A plan against the clock, and the speed of the traffic."""

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch

from ..model import Customer, Hub, Plan, Problem, evaluate
from ..model.travel import STEADY_SPEED
from ..model.trip import Trip
from . import style
from .marks import write_names

# How each activity is drawn: its colour, and its thickness as a share of a row.
_BARS = {
    "driving": (style.SILVER, 0.09),
    "loading": (style.HUB, 0.3),
    "waiting": (style.TERM_COLOURS["waiting"], 0.18),
    "service": (style.INK, 0.3),
    "late": (style.LATE, 0.42),
}
_HATCHED: dict[str, Any] = {"edgecolor": style.INK, "linewidth": 0.5, "hatch": "/////"}
_MOST_DETAILED = 14


def plot_timeline(problem: Problem, plan: Plan, *, ax: Axes | None = None) -> Figure:
    """A row for each route: what its vehicle is doing, minute by minute.

    Each customer's window hangs below the visit. The slower the traffic, the darker the ground.
    """
    trips = evaluate(problem, plan).trips
    figure, ax = style.axes_for(ax, (style.WIDTH, min(1.5 + 0.5 * max(len(trips), 1), 9)))
    draw_timeline(ax, problem, trips)
    return figure


def draw_timeline(ax: Axes, problem: Problem, trips: Sequence[Trip]) -> None:
    first, last = _day(problem, trips)
    ax.set_xlim(first, last)
    names = [f"{row + 1}: {style.shorten(trip.vehicle.id, 10)}" for row, trip in enumerate(trips)]
    style.label_rows(ax, names)
    ax.set_ylabel("route: vehicle")
    entries = _draw_activities(ax, problem, trips)
    if style.inches(ax)[1] / max(len(trips), 1) > 0.25:
        _name_visits(ax, trips)
        entries |= _draw_windows(ax, trips, last)
    entries |= _shade_traffic(ax, problem, len(trips))
    style.clock_axis(ax)
    style.legend(ax, entries, above=True)


def plot_speeds(problem: Problem, *, ax: Axes | None = None) -> Figure:
    """The speed of the traffic through the day."""
    figure, ax = style.axes_for(ax, (style.WIDTH, 2.6))
    begins, speeds = zip(*(problem.speeds or STEADY_SPEED), strict=True)
    edges = [*begins, begins[-1] + (begins[-1] - begins[-2] if len(begins) > 1 else 1440)]
    ax.stairs(speeds, edges, fill=True, color=style.BLUE, alpha=0.12)
    ax.stairs(speeds, edges, baseline=None, color=style.BLUE, lw=2)
    if len(speeds) <= 24:
        for begin, end, speed in zip(edges, edges[1:], speeds, strict=False):
            middle = ((begin + end) / 2, speed)
            text = ax.annotate(f"{speed:g}", middle, (0, 4), textcoords="offset points")
            text.set(ha="center", size=style.SMALL, color=style.INK)
    ax.set(xlim=(edges[0], edges[-1]), ylim=(0, 1.2 * max(speeds)))
    ax.set_ylabel("speed\n(distance per hour)")
    style.clock_axis(ax)
    return figure


def _day(problem: Problem, trips: Sequence[Trip]) -> tuple[float, float]:
    """The span to draw. It takes in the working day, so it holds still as a departure moves."""
    first = min((trip.departure for trip in trips), default=problem.depart_from)
    last = max((trip.back for trip in trips), default=first + 60)
    closings = [c.latest + c.service for c in problem.customers if math.isfinite(c.latest)]
    opens, closes = min(first, problem.depart_from), max([last, *closings])
    if closes - opens <= 8 * (last - first):
        first, last = opens, closes
    margin = 0.015 * (last - first) or 1.0
    return first - margin, last + margin


def _activities(problem: Problem, trip: Trip) -> Iterator[tuple[str, float, float]]:
    yield "driving", trip.departure, trip.back
    for stop in trip.stops:
        yield "waiting", stop.arrival, stop.start
        yield "loading" if isinstance(stop.place, Hub) else "service", stop.start, stop.end
        if isinstance(stop.place, Customer):
            # A soft window is missed by the end of service, and a hard one by its start.
            yield "late", stop.place.latest, stop.end if problem.windows == "soft" else stop.start


def _draw_activities(ax: Axes, problem: Problem, trips: Sequence[Trip]) -> dict[str, Artist]:
    boxes, rows = defaultdict(list), defaultdict(list)
    for row, trip in enumerate(trips):
        for activity, begin, end in _activities(problem, trip):
            if end > begin + 1e-6:
                top, bottom = row - _BARS[activity][1] / 2, row + _BARS[activity][1] / 2
                boxes[activity].append([(begin, top), (end, top), (end, bottom), (begin, bottom)])
                rows[activity].append(row)
    for layer, activity in enumerate(("late", "driving", "loading", "waiting", "service")):
        bars = PolyCollection(boxes[activity], lw=0, label=activity, zorder=2 + layer / 10)
        bars.set_facecolor(_BARS[activity][0])
        if activity == "driving":
            # The outline keeps it in sight when there are many thin rows.
            bars.set(color=[style.colour(row) for row in rows[activity]], linewidth=0.6)
        if activity == "waiting":
            bars.set(**_HATCHED)
        ax.add_collection(bars, autolim=False)
    # A visit that takes no time still gets a mark.
    marks = [(stop.start, row) for row, trip in enumerate(trips) for _, stop in trip.visits]
    ticks = [[(start, row - 0.15), (start, row + 0.15)] for start, row in marks]
    ax.add_collection(LineCollection(ticks, colors=style.INK, lw=0.6, zorder=3), autolim=False)
    keys: dict[str, Artist] = {name: Patch(color=shade) for name, (shade, _) in _BARS.items()}
    keys["driving"] = Line2D([], [], color=style.BLUE, lw=2.5)
    keys["waiting"].set(**_HATCHED)
    return {name: handle for name, handle in keys.items() if boxes[name] or name == "service"}


def _name_visits(ax: Axes, trips: Sequence[Trip]) -> None:
    """Write each customer's id over the visit, where it would not run into the one before."""
    letter = 0.07 * np.ptp(ax.get_xlim()) / style.inches(ax)[0]
    above = 0.22 + 0.05 * len(trips) / style.inches(ax)[1]  # clear of the thickest bar
    points, names = [], []
    for row, trip in enumerate(trips):
        free_from = -math.inf
        for customer, stop in trip.visits:
            name, middle = style.shorten(customer.id, 10), (stop.start + stop.end) / 2
            if middle - letter * len(name) / 2 >= free_from:
                points.append((middle, row - above))
                names.append(name)
                free_from = middle + letter * (len(name) + 1) / 2
    write_names(ax, points, names, style.TINY)


def _draw_windows(ax: Axes, trips: Sequence[Trip], last: float) -> dict[str, Artist]:
    """A bracket under each visit, at alternating depths since neighbours' windows overlap."""
    lines = []
    for row, trip in enumerate(trips):
        if len(trip.visits) > _MOST_DETAILED:
            continue
        for order, (customer, stop) in enumerate(trip.visits):
            if customer.earliest > 0 or math.isfinite(customer.latest):
                opens, closes = customer.earliest, min(customer.latest, last + 1)
                y, visit = row + 0.28 + 0.08 * (order % 3), (stop.start + stop.end) / 2
                lines.append([(opens, y - 0.06), (opens, y), (closes, y), (closes, y - 0.06)])
                lines.append([(visit, row), (min(max(visit, opens), closes), y)])
    ax.add_collection(LineCollection(lines, colors=style.GREY, lw=0.7, zorder=1), autolim=False)
    return {"window": Line2D([], [], color=style.GREY, lw=0.9)} if lines else {}


def _shade_traffic(ax: Axes, problem: Problem, rows: int) -> dict[str, Artist]:
    speeds = [speed for _, speed in problem.speeds]
    if len(set(speeds)) < 2:
        return {}
    first, last = ax.get_xlim()
    edges = np.clip([first, *(begins for begins, _ in problem.speeds[1:]), last], first, last)
    top = -0.6 - 0.2 * (max(rows, 1) + 0.2) / style.inches(ax)[1]
    bottom = ax.get_ylim()[0]
    ax.set_ylim(bottom, top)
    for begin, end, speed in zip(edges, edges[1:], speeds, strict=False):
        slowness = (max(speeds) - speed) / (max(speeds) - min(speeds))
        ax.axvspan(begin, end, color=style.SILVER, alpha=0.4 * slowness**1.5, lw=0, zorder=0)
        if (end - begin) / (last - first) * style.inches(ax)[0] > 0.55:
            text = ax.text((begin + end) / 2, (top - 0.6) / 2, f"speed {speed:g}", ha="center")
            text.set(va="center", size=style.TINY, color=style.GREY)
    return {"slow traffic": Patch(color=style.SILVER, alpha=0.4, lw=0)}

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

from ..model import Customer, Hub, Plan, Problem, clock, evaluate
from ..model.layout import counted
from ..model.rules import TOLERANCE
from ..model.travel import STEADY_SPEED
from ..model.trip import Stop, Trip
from . import style
from .alt import describe
from .marks import write_names

# How each activity is drawn: its colour, and its thickness as a share of a row.
_BARS = {
    "driving": (style.SILVER, 0.07),
    "loading": (style.HUB, 0.24),
    "waiting": (style.TERM_COLOURS["waiting"], 0.16),
    "service": (style.INK, 0.24),
    "late service": (style.LATE, 0.24),
}
_HATCHED: dict[str, Any] = {"edgecolor": style.INK, "linewidth": 0.5, "hatch": "/////"}
_WINDOW = "#8FA3BD"
_LANES = 0.18, 0.62
"""The windows lie between these depths, in rows below the middle of their own."""


def plot_timeline(problem: Problem, plan: Plan, *, ax: Axes | None = None) -> Figure:
    """A row for each route: what its vehicle is doing, minute by minute.

    Each customer's window hangs below the visit, and goes on in red for as long as the visit is
    late. The slower the traffic, the darker the ground.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        Any plan, feasible or not.
    ax
        Axes to draw on. By default, those of a new figure.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> figure = plot_timeline(result.problem, result.plan)
    """
    trips = evaluate(problem, plan).trips
    figure, ax = style.axes_for(ax, (style.WIDTH, min(1.5 + 0.62 * max(len(trips), 1), 6)))
    draw_timeline(ax, problem, trips)
    return figure


def draw_timeline(ax: Axes, problem: Problem, trips: Sequence[Trip]) -> None:
    first, last = day_span(problem, trips)
    ax.set_xlim(first - 0.015 * (last - first), last + 0.015 * (last - first))
    names = [f"{row + 1}: {style.shorten(trip.vehicle.id, 10)}" for row, trip in enumerate(trips)]
    style.label_rows(ax, names)
    ax.set_ylabel("route: vehicle")
    entries = _draw_activities(ax, problem, trips)
    if style.inches(ax)[1] / max(len(trips), 1) > 0.25:
        _name_visits(ax, trips)
    entries |= _draw_windows(ax, problem, trips)
    entries |= _shade_traffic(ax, problem, len(trips))
    style.clock_axis(ax)
    style.legend(ax, entries, above=True)
    describe(ax, _in_words(problem, trips))


def plot_speeds(problem: Problem, *, ax: Axes | None = None) -> Figure:
    """The speed of the traffic through the day.

    Parameters
    ----------
    problem
        Whose `speeds` are drawn.
    ax
        Axes to draw on. By default, those of a new figure.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> figure = plot_speeds(load("paper32"))
    """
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
    slowest = speeds.index(min(speeds))
    words = f"The speed of the traffic through the day is at most {max(speeds):g}"
    dip = f". It is lowest, at {min(speeds):g}, from {clock(begins[slowest])}."
    describe(ax, words + (dip if min(speeds) < max(speeds) else ", and never changes."))
    return figure


def day_span(problem: Problem, trips: Sequence[Trip]) -> tuple[float, float]:
    """The span to draw. It takes in the working day, so it holds still as a departure moves."""
    first = min((trip.departure for trip in trips), default=problem.depart_from)
    last = max((trip.back for trip in trips), default=first + 60)
    closings = [c.latest + c.service for c in problem.customers if math.isfinite(c.latest)]
    opens, closes = min(first, problem.depart_from), max([last, *closings])
    if closes - opens <= 8 * (last - first):
        first, last = opens, closes
    return first, max(last, first + 1)


def minutes_late(problem: Problem, stop: Stop) -> float:
    """A soft window is missed by the end of service, and a hard one by its start."""
    if not isinstance(stop.place, Customer):
        return 0
    late = (stop.end if problem.windows == "soft" else stop.start) - stop.place.latest
    return late if late > TOLERANCE else 0


def window_lanes(trip: Trip, gap: float) -> dict[int, int]:
    """A lane for each visit that has a window, by its number. Windows that share one never meet."""
    spans = [
        (customer.earliest, max(customer.latest, stop.end), number)
        for number, (customer, stop) in enumerate(trip.visits)
        if customer.earliest > 0 or math.isfinite(customer.latest)
    ]
    lanes: dict[int, int] = {}
    ends: dict[int, float] = {}
    for begin, end, number in sorted(spans):
        lanes[number] = next((lane for lane in ends if ends[lane] + gap < begin), len(ends))
        ends[lanes[number]] = end
    return lanes


def _in_words(problem: Problem, trips: Sequence[Trip]) -> str:
    if not trips:
        return "An empty timeline: the plan has no routes."
    stops = [stop for trip in trips for _, stop in trip.visits]
    late = [minutes for stop in stops if (minutes := minutes_late(problem, stop))]
    first, last = min(trip.departure for trip in trips), max(trip.back for trip in trips)
    return (
        f"A timeline of {counted(len(trips), 'route')}, from {clock(first)} to "
        f"{clock(last)}. Minutes of waiting: {sum(stop.waiting for stop in stops):.0f}. "
        f"Late visits: {len(late)} of {len(stops)}"
        + (f", by {sum(late):.1f} minutes in all." if late else ".")
    )


def _activities(problem: Problem, trip: Trip) -> Iterator[tuple[str, float, float]]:
    yield "driving", trip.departure, trip.back
    for stop in trip.stops:
        yield "waiting", stop.arrival, stop.start
        work = "late service" if minutes_late(problem, stop) else "service"
        yield "loading" if isinstance(stop.place, Hub) else work, stop.start, stop.end


def _draw_activities(ax: Axes, problem: Problem, trips: Sequence[Trip]) -> dict[str, Artist]:
    boxes, rows = defaultdict(list), defaultdict(list)
    for row, trip in enumerate(trips):
        for activity, begin, end in _activities(problem, trip):
            if end > begin + 1e-6:
                half = _BARS[activity][1] / 2
                boxes[activity].append(_box(begin, end, row - half, row + half))
                rows[activity].append(row)
    for layer, activity in enumerate(_BARS):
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
    ticks = [[(start, row - 0.12), (start, row + 0.12)] for start, row in marks]
    ax.add_collection(LineCollection(ticks, colors=style.INK, lw=0.6, zorder=3), autolim=False)
    keys: dict[str, Artist] = {name: Patch(color=shade) for name, (shade, _) in _BARS.items()}
    keys["driving"] = Line2D([], [], color=style.BLUE, lw=2.5)
    keys["waiting"].set(**_HATCHED)
    del keys["late service"]  # red has one entry, with the windows
    return {name: handle for name, handle in keys.items() if boxes[name] or name == "service"}


def _box(left: float, right: float, top: float, bottom: float) -> list[tuple[float, float]]:
    return [(left, top), (right, top), (right, bottom), (left, bottom)]


def _name_visits(ax: Axes, trips: Sequence[Trip]) -> None:
    """Write each customer's id over the visit, where it would not run into the one before."""
    letter = 0.07 * np.ptp(ax.get_xlim()) / style.inches(ax)[0]
    above = 0.14 + 0.05 * len(trips) / style.inches(ax)[1]  # clear of the thickest bar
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


def _draw_windows(ax: Axes, problem: Problem, trips: Sequence[Trip]) -> dict[str, Artist]:
    """Lateness is drawn on the late customer's own window, so that it covers nobody else."""
    first, last = ax.get_xlim()
    row_pixels = 96 * style.inches(ax)[1] / (len(trips) + 0.6)
    windows, overruns, threads = [], [], []
    for row, trip in enumerate(trips):
        lanes, visits = window_lanes(trip, (last - first) / 100), trip.visits
        pitch = (_LANES[1] - _LANES[0]) / max(max(lanes.values(), default=0) + 1, 3)
        roomy = pitch * row_pixels >= 2.5
        for number, lane in lanes.items():
            customer, stop = visits[number]
            top = row + _LANES[0] + (lane * pitch if roomy else 0)
            bottom = top + (0.6 * pitch if roomy else 0.1)
            if late := minutes_late(problem, stop):
                overruns.append(_box(customer.latest, customer.latest + late, top, bottom))
            if roomy:
                windows.append(_box(customer.earliest, min(customer.latest, last), top, bottom))
                threads.append([(stop.start, row), (stop.start, bottom)])
    ax.add_collection(LineCollection(threads, colors=style.INK, lw=0.6, zorder=1.5), autolim=False)
    entries: dict[str, Artist] = {}
    for name, boxes, shade in ("window", windows, _WINDOW), ("late", overruns, style.LATE):
        ax.add_collection(PolyCollection(boxes, fc=shade, lw=0, label=name), autolim=False)
        if boxes:
            entries[name] = Patch(color=shade)
    return entries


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

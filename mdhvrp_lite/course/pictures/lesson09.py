"""The pictures of lesson 09: whose parts are in use, Table 3 and Fig. 4, and a race."""

from collections.abc import Mapping, Sequence

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ...model import Plan, Problem, clock, evaluate
from ...model.layout import counted
from ...model.parts import Place
from ...search import Price
from ...views import style
from ...views.alt import describe, listed
from ...views.score_axis import score_axis
from ..own_work import Part
from .maps import plot_maps
from .scores import plot_scores

__all__ = ["plot_networks", "plot_parts", "plot_race", "plot_scores", "plot_table"]


def plot_parts(parts: Mapping[str, Part]) -> Figure:
    """A column for each lesson, with a tile for each function that is taken from it."""
    lessons = sorted({part.lesson for part in parts.values()})
    columns = [[name for name in parts if parts[name].lesson == lesson] for lesson in lessons]
    rows = max(map(len, columns))
    figure, ax = style.subplots(size=(style.WIDTH, 0.5 + 0.55 * rows))
    ax.set(xlim=(-0.5, len(lessons) - 0.5), ylim=(rows - 0.5, -1.1))
    ax.set_axis_off()
    for x, (lesson, names) in enumerate(zip(lessons, columns, strict=True)):
        ax.text(x, -0.8, f"lesson {lesson}", ha="center", va="center", color=style.GREY)
        for y, name in enumerate(names):
            own = parts[name].own
            ax.bar(x, 0.88, 0.92, y - 0.44, color=style.GREEN if own else style.MIST)
            label = ax.text(x, y, name + ("\nyours" if own else "\nthe kit's version"))
            label.set(ha="center", va="center", size=style.SMALL)
            label.set_color("white" if own else style.INK)
    yours = listed((name for name, part in parts.items() if part.own), most=len(parts))
    kits = listed((name for name, part in parts.items() if not part.own), most=len(parts))
    tiles = f"A tile for each function from lessons {listed(lessons)}"
    describe(figure, f"{tiles}. Yours: {yours or 'none'}. The kit's version: {kits or 'none'}.")
    return figure


def plot_table(problem: Problem, plan: Plan) -> Figure:
    """Each route's stops and arrival times, as in the paper's Table 3, with its load and cost."""
    evaluation = evaluate(problem, plan)
    trips = evaluation.trips
    columns = 1 + max(len(trip.stops) for trip in trips)
    figure, ax = style.subplots(size=(style.WIDTH, 0.9 + 0.48 * len(trips)))
    ax.set(xlim=(-1.6, columns + 2.4), ylim=(len(trips) + 0.2, -1.1))
    ax.set_axis_off()

    def write(x: float, y: float, words: str, ink: str = style.INK, bold: bool = False) -> None:
        weight = "bold" if bold else "normal"
        ax.text(x, y, words, ha="center", va="center", size=style.SMALL, c=ink, weight=weight)

    write(columns / 2 - 0.5, -0.85, "stops and arrivals (red: the service ends late)", style.GREY)
    for x, heading in ((-1.1, "vehicle"), (columns + 0.4, "load"), (columns + 1.8, "cost")):
        write(x, -0.85, heading, style.GREY)
    rows = []
    for row, trip in enumerate(trips):
        ax.axhline(row - 0.5, color=style.MIST, lw=1)
        write(-1.1, row, trip.vehicle.id, style.colour(row), bold=True)
        calls: list[tuple[Place, float, bool]] = [(trip.depot, trip.departure, False)]
        calls += [(stop.place, stop.arrival, stop.lateness > 0.5) for stop in trip.stops]
        for column, (place, minutes, late) in enumerate(calls):
            write(column, row - 0.18, place.id, bold=True)
            write(column, row + 0.2, clock(minutes), style.LATE if late else style.GREY)
            if column:
                write(column - 0.5, row - 0.18, "→", style.SILVER)
        write(columns + 0.4, row, f"{trip.load:g} of {trip.vehicle.capacity:g}")
        write(columns + 1.8, row, f"{trip.cost:.1f}")
        served = listed(customer.id for customer, _ in trip.visits)
        leaves = f"{trip.vehicle.id} leaves at {clock(trip.departure)}"
        rows.append(f"{leaves}, serves {served}, and costs {trip.cost:.1f}.")
    ax.axhline(len(trips) - 0.5, color=style.SILVER, lw=1)
    write(columns + 1.8, len(trips) - 0.1, f"{evaluation.cost:.1f}", bold=True)
    total = f"A table of {counted(len(trips), 'route')} that cost {evaluation.cost:.1f} in all."
    describe(figure, f"{total} {listed(rows, ' ')}")
    return figure


def plot_networks(problem: Problem, plans: Mapping[str, Plan]) -> Figure:
    """The maps of several plans side by side."""
    titled = {}
    for name, plan in plans.items():
        evaluation = evaluate(problem, plan)
        titled[f"{name}: {len(evaluation.trips)} routes, cost {evaluation.cost:.1f}"] = plan
    return plot_maps(problem, titled, 4.6)


def plot_race(whole: Sequence[Sequence[Price]], changed: Sequence[Sequence[Price]]) -> Figure:
    """The best score so far of each run, iteration by iteration, and where each run ended."""
    figure, ax = style.subplots(size=(style.WIDTH, 3.7))
    drawn, entries, findings = [], {}, []
    for name, runs, ink, width in (
        ("every part on", whole, style.SILVER, 4.0),
        ("your settings", changed, style.BLUE, 1.5),
    ):
        for run in runs:
            bests = [price.score for price in run]
            ax.step(range(1, len(bests) + 1), bests, where="post", color=ink, lw=width)
            drawn += bests
        ends = [f"{r[-1].score:,.1f}" + ("" if r[-1].feasible else ", infeasible") for r in runs]
        findings.append(f"With {name}, the runs end at {listed(ends, '; ')}.")
        entries["\n   ".join([f"{name}:", *ends])] = Line2D([], [], color=ink, lw=width)
    ax.set_xlabel("iteration of the colony (one line for each seed)")
    ax.locator_params(axis="x", integer=True)
    score_axis(ax, drawn, "best score")
    style.legend(ax, entries)
    describe(ax, f"The best score by iteration, a line for each seed. {' '.join(findings)}")
    return figure

"""The pictures of lesson 06. One ant's decision is drawn here, and the others beside it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from ..._released import names_from
from ...model import Problem
from ...search import Search
from ...search.ants import attraction, choose_next
from ...search.colony import ColonyOptions
from ...search.kernels.network import Floats, depot_places
from ...search.running.filming import watch_an_ant
from ...views import style
from ...views.alt import describe
from ...views.layout import lay_out
from ...views.places import draw_places
from .bridges import two_bridges
from .maps import plot_routes
from .scores import plot_scores

__all__ = ["follow_an_ant", "hardest", "plot_decision", "plot_routes", "plot_scores", "two_bridges"]

_ROWS = 9
"""How many candidates get a row of their own."""


@dataclass(frozen=True, eq=False)
class Decision:
    """An ant about to choose. The arrays have one entry for each candidate."""

    search: Search
    route: tuple[int, ...]
    """The nodes of its route so far, from the vehicle's own."""
    finished: tuple[tuple[int, ...], ...]
    candidates: list[int]
    pheromone: Floats
    visibility: Floats
    usual_weights: Floats
    """Under the settings with which the ant really walked."""


def follow_an_ant(problem: Problem, pheromone: Floats, seed: int = 0) -> list[Decision]:
    """Send one of the kit's ants over `pheromone`, and note each time it has a choice of stop."""
    search, options = Search(problem, seed), ColonyOptions()
    visibility = np.asarray(options.visibility(search))
    weights = attraction(pheromone, visibility, options.alpha, options.beta)
    decisions: list[Decision] = []
    route: list[int] = []
    finished: list[tuple[int, ...]] = []
    pick = partial(choose_next, q0=options.q0, rng=search.rng)
    for of_vehicle, starts, ends, chosen in watch_an_ant(search, weights, pick):
        if of_vehicle:
            route = [int(starts[chosen])]
            continue
        if len(ends) > 1:
            seen = pheromone[starts, ends], visibility[starts, ends], weights[starts, ends]
            decisions.append(Decision(search, tuple(route), tuple(finished), ends.tolist(), *seen))
        route.append(int(ends[chosen]))
        if route[-1] == route[0]:
            finished.append(tuple(route))
    return decisions


def hardest(decisions: Sequence[Decision]) -> int:
    """The position of the decision at which pheromone and visibility disagree the most."""

    def doubt(decision: Decision) -> float:
        smell, sight = decision.pheromone, decision.visibility
        if len(smell) < 5:  # too few rows to fill the picture
            return 0
        return min(1 - smell[sight.argmax()] / smell.max(), 1 - sight[smell.argmax()] / sight.max())

    return int(np.argmax([doubt(decision) for decision in decisions]))


def plot_decision(decision: Decision, by_lot: Floats, overall: Floats) -> Figure:
    """The ant on the map, and its candidates' chances by Eq. 11 (`by_lot`) and by Eq. 12."""
    boxes = (0, 0.09, 0.43, 0.85), (0.43, 0.02, 0.57, 0.96)
    figure, (left, right) = style.panels((style.WIDTH, 4.1), *boxes)
    _draw_ant(left, decision, overall)
    _draw_candidates(right, decision, by_lot, overall)
    best, customers = int(np.argmax(overall)), decision.search.problem.customers
    node = decision.candidates[best]
    describe(
        figure,
        f"An ant on its route, and the pheromone, visibility and chance of its {len(overall)} "
        f"candidates. The favourite is {customers[node].id if node < len(customers) else 'home'}: "
        f"{by_lot[best]:.0%} by Eq. 11, and {overall[best]:.0%} by Eq. 12.",
    )
    return figure


def _draw_ant(ax: Axes, decision: Decision, chances: Floats) -> None:
    problem, n = decision.search.problem, decision.search.n
    points = lay_out(problem).points
    at = points[np.r_[:n, depot_places(problem)]]

    def driven(route: Sequence[int]) -> Floats:
        return np.array([at[route[0]], *points[-1:][: bool(problem.hub)], *at[list(route[1:])]])

    draw_places(ax, problem)
    ax.set_axis_off()
    earlier = [leg for route in decision.finished for leg in pairwise(driven(route))]
    ax.add_collection(LineCollection(earlier, colors=style.SILVER, lw=0.8), autolim=False)
    path = driven(decision.route)
    ax.add_line(Line2D(path[:, 0], path[:, 1], color=style.INK, lw=2))
    rays = [(path[-1], at[node]) for node in decision.candidates]
    widths = 0.3 + 6 * np.sqrt(chances)
    ax.add_collection(LineCollection(rays, colors=style.BLUE, lw=widths, alpha=0.6), autolim=False)
    x, y = path[-1]
    ax.scatter(x, y, 480, facecolors="none", edgecolors=style.RED, lw=2.2, zorder=9)

    load = sum(problem.customers[node].demand for node in decision.route[1:])
    capacity = decision.search.net.vehicles[decision.route[0] - n]["capacity"]
    title = f"route {len(decision.finished) + 1}: load {load:g}, room for {capacity - load:g} more"
    key = "red ring: the ant    black: its route    grey: earlier routes\nblue: its candidates"
    for height, words, size, ink in (
        (0.955, title, style.TEXT, style.INK),
        (0.02, key + ", wider if more likely", style.TINY, style.GREY),
    ):
        ax.figure.text(0.215, height, words, ha="center", size=size, color=ink)


def _draw_candidates(ax: Axes, decision: Decision, by_lot: Floats, overall: Floats) -> None:
    """A table of bars. Its rows do not depend on the sliders, so that they hold still."""
    shown = np.argsort(-decision.usual_weights, kind="stable")[:_ROWS]
    shown = shown[np.argsort(-decision.visibility[shown], kind="stable")]
    columns = (
        ("pheromone\n(most = 1)", decision.pheromone / decision.pheromone.max(), style.ORANGE),
        ("visibility\n(most = 1)", decision.visibility / decision.visibility.max(), style.GREEN),
        ("chance\nby Eq. 11", by_lot, style.SKY),
        ("chance\nby Eq. 12", overall, style.BLUE),
    )
    ax.set(xlim=(-0.6, 4), ylim=(_ROWS + 0.5, -1.7))
    ax.set_axis_off()

    def write(x: float, y: float, words: str, ink: str = style.INK, align: str = "left") -> None:
        ax.text(x, y, words, size=style.SMALL, color=ink, va="center", ha=align)

    customers = decision.search.problem.customers
    write(-0.1, -1.1, "next\nstop", style.GREY, "right")
    for row, node in enumerate(decision.candidates[i] for i in shown):
        write(-0.1, row, customers[node].id if node < len(customers) else "home", align="right")
    hidden = len(decision.candidates) - len(shown)
    if hidden:
        write(-0.1, _ROWS, f"{hidden} more", style.GREY, "right")
    bars, shades = [], []
    for x, (heading, values, shade) in enumerate(columns):
        write(x, -1.1, heading, style.GREY)
        is_chance = x >= 2
        rest = [np.delete(values, shown).sum()] if hidden and is_chance else []
        for row, value in enumerate([*values[shown], *rest]):
            end = x + 0.55 * value
            bars.append([(x, row - 0.3), (end, row - 0.3), (end, row + 0.3), (x, row + 0.3)])
            shades.append(shade)
            write(end + 0.04, row, f"{value:.0%}" if is_chance else f"{value:.2f}")
    ax.add_collection(PolyCollection(bars, facecolors=shades), autolim=False)


__getattr__ = names_from("pictures.lesson06", __name__)

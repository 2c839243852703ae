"""Pictures that only the released lesson 12 uses."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ...course.pictures.scores import plot_runs
from ...search import Result
from ...views import style
from ...views.alt import describe, listed
from ...views.score_axis import score_axis

__all__ = ["plot_cooling", "plot_escapes", "plot_finishes", "plot_race"]


def plot_cooling(
    temperatures: Sequence[float], offered: Sequence[float], held: Sequence[float]
) -> Figure:
    """The score of every repaired plan and of the current plan, above the temperature."""
    figure, (ax, heat) = style.subplots(
        2, 1, size=(style.WIDTH, 4.4), sharex=True, height_ratios=(3, 1)
    )
    ax.plot(offered, ".", color=style.SILVER, ms=4, label="repaired plan")
    ax.plot(held, color=style.ORANGE, lw=3, drawstyle="steps-post", label="current plan")
    best = np.minimum.accumulate(held)
    ax.plot(best, color=style.BLUE, lw=1.4, drawstyle="steps-post", label=f"best: {best[-1]:.1f}")
    score_axis(ax, np.r_[offered, held], "score", best)
    style.legend(ax, above=True)
    heat.fill_between(range(len(temperatures)), temperatures, color=style.SILVER, lw=0)
    heat.set(xlabel="step", ylabel="temperature", xmargin=0, ylim=(0, 1.1 * max(temperatures) or 1))
    describe(
        figure,
        f"In {len(held)} steps the temperature goes from {temperatures[0]:.3g} to"
        f" {temperatures[-1]:.3g}. The current plan gets worse {(np.diff(held) > 0).sum()} times,"
        f" and the best score goes from {best[0]:.1f} to {best[-1]:.1f}.",
    )
    return figure


def plot_race(results: Mapping[str, Result]) -> Figure:
    """Each runner's best score against the clock."""
    figure, ax = style.subplots(size=(style.WIDTH, 3.9))
    shown, endings = [], []
    for (name, result), shade in zip(results.items(), _shades(results.values()), strict=True):
        seconds = [record.seconds for record in result.history]
        best = np.array([record.best for record in result.history])
        kept = np.where([record.feasible for record in result.history], best, np.nan)
        ending = f"cost {result.cost:.1f}" if result.feasible else "no feasible plan"
        ax.step(seconds, best, ":", where="post", color=shade, lw=1.3)
        ax.step(seconds, kept, where="post", color=shade, lw=2.2, label=f"{name}\n{ending}")
        ax.plot(
            seconds[-1], best[-1], "o", c=shade, mfc=shade if result.feasible else "white", ms=5
        )
        shown.append([best[0], best[len(best) // 2], best[-1]])
        endings.append(f"{name}: {ending}")
    ax.plot([], [], ":", color=style.GREY, label="still breaking a rule")
    ax.set(xlabel="seconds", xlim=(0, None))
    score_axis(ax, shown, "best score", np.array(shown)[:, 1:])
    style.legend(ax)
    describe(ax, f"The best score by seconds, for each runner. {listed(endings, '; ')}.")
    return figure


def plot_finishes(results: Mapping[str, Sequence[Result]]) -> Figure:
    """The last score of each run, and how many of each runner's plans are feasible."""
    ends = {
        name: [(r.history[-1].best, r.feasible) for r in runs] for name, runs in results.items()
    }
    return plot_runs(ends, _shades(runs[0] for runs in results.values()))


def _shades(runners: Iterable[Result]) -> list[str]:
    """IACO is blue, as in lesson 10, wherever it stands in the list."""
    return [
        style.BLUE if runner.method == "iaco" else style.colour(number)
        for number, runner in enumerate(runners, start=1)
    ]


def plot_escapes(escaped: Mapping[int, int], tries: int) -> Figure:
    """For each size of ruin, how many of `tries` single steps gave a better plan."""
    figure, ax = style.subplots(size=(style.WIDTH, 2.6))
    bars = ax.bar(list(escaped), list(escaped.values()), 0.6, color=style.BLUE)
    ax.bar_label(bars, size=style.SMALL, color=style.INK)
    ax.set(xlabel="customers removed", ylabel=f"better plans in {tries} tries", ymargin=0.12)
    each = listed(f"{count} with {size} removed" for size, count in escaped.items())
    describe(ax, f"Bars of the better plans found in {tries} tries: {each}.")
    return figure

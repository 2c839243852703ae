"""The pictures of lesson 11: the errors of a fit, a lower bound, and a gap that closes."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..._released import names_from
from ...search import Result
from ...views import style
from ...views.alt import describe, listed
from .arcs import plot_arcs, plot_fractions, plot_times

__all__ = [
    "plot_arcs",
    "plot_bound",
    "plot_errors",
    "plot_fixing",
    "plot_fractions",
    "plot_gaps",
    "plot_rounds",
    "plot_squeeze",
    "plot_times",
]

_BOUND = style.GREEN


def plot_errors(legs: Sequence[tuple[Any, Any]], errors: Mapping[str, Sequence[float]]) -> Figure:
    """By how much each fit misses the printed time at the end of each leg."""
    figure, axes = style.subplots(1, len(errors), sharey=True)
    for ax, (name, misses) in zip(axes, errors.items(), strict=True):
        close, worst = np.abs(misses) <= 3, int(np.abs(misses).argmax())
        ax.bar(range(1, len(legs) + 1), misses, color=np.where(close, style.BLUE, style.RED))
        words = f"  {legs[worst][0].stop} to customer {legs[worst][1].stop}"
        ax.text(worst + 1.5, misses[worst], words, va="bottom", size=style.SMALL, color=style.INK)
        style.title(ax, f"{name}: {close.sum()} legs (blue) within 3 minutes")
        ax.set_xlabel("leg of Table 3")
        describe(
            ax,
            f"A bar for the error at the end of each of {len(legs)} legs."
            f" The largest is {misses[worst]:.0f} minutes, from {words.strip()}.",
        )
    axes[0].set_ylabel("our arrival minus theirs (minutes)")
    return figure


def plot_bound(
    bounds: Mapping[int, float], dual: int, reduced: Mapping[str, Sequence[float]], optimum: float
) -> Figure:
    """The reduced cost of each column at one dual value, and the lower bound at every one."""
    boxes = (0.07, 0.15, 0.4, 0.75), (0.58, 0.15, 0.4, 0.75)
    figure, (left, right) = style.panels((style.WIDTH, 3.6), *boxes)
    for row, own in enumerate(reduced.values()):
        shades = np.where(np.less(own, 0), style.RED, style.SILVER)
        left.scatter(own, [row] * len(own), c=shades, marker="|", s=120)
    left.axvline(0, color=style.INK, lw=1)
    style.label_rows(left, list(reduced))
    left.set(xlim=(-110, 170), xlabel="reduced cost of a column", ylabel="vehicle type")
    style.title(left, "negative reduced costs are red")

    right.plot(list(bounds), list(bounds.values()), color=_BOUND, lw=2)
    right.plot(dual, bounds[dual], "o", color=style.INK, ms=9)
    right.axhline(optimum, color=style.INK, ls="--", lw=1)
    right.text(0, 1.03 * optimum, f"optimum {optimum:.1f}", size=style.SMALL, color=style.INK)
    right.set(
        xlabel="dual value of each customer", ylabel=style.COST_LABEL, ylim=(None, 1.15 * optimum)
    )
    style.title(right, f"no plan costs less than {bounds[dual]:.1f}")
    every, peak = np.concatenate([*reduced.values()]), max(bounds, key=bounds.__getitem__)
    describe(
        figure,
        f"At a dual value of {dual}, {(every < 0).sum()} of {len(every)} columns have a negative"
        f" reduced cost, and the lower bound is {bounds[dual]:.1f}. A curve of the bound is highest"
        f" at {peak}, where it is {bounds[peak]:.1f}. The optimum is {optimum:.1f}.",
    )
    return figure


def plot_rounds(bounds: Sequence[float], optimum: float) -> Figure:
    """The lower bound in each round of column generation."""
    figure, ax = style.subplots(size=(style.WIDTH, 3))
    ax.plot(range(1, len(bounds) + 1), bounds, "o-", color=_BOUND, lw=2, label="your lower bound")
    ax.axhline(optimum, color=style.INK, ls="--", lw=1, label="optimum")
    ax.set(xlabel="round of column generation", ylabel=style.COST_LABEL)
    ax.xaxis.get_major_locator().set_params(integer=True)
    style.legend(ax, above=True)
    describe(
        ax,
        f"The lower bound goes from {bounds[0]:.1f} to {bounds[-1]:.1f} in {len(bounds)} rounds."
        f" The optimum is {optimum:.1f}.",
    )
    return figure


def plot_fixing(reduced: Sequence[float], lower: float, plans: Mapping[str, float]) -> Figure:
    """The least cost of any plan that uses each column, beside the cost of some known plans."""
    least = lower + np.array(reduced)
    figure, ax = style.subplots(size=(style.WIDTH, 3.2))
    ax.hist(least, bins=40, color=style.SILVER)
    for (name, cost), shade in zip(plans.items(), (style.ORANGE, style.BLUE), strict=False):
        label = f"{name} leaves {(least <= cost + 1e-6).sum()} of {len(least)} columns"
        ax.axvline(cost, color=shade, lw=2, label=label)
    ax.set(
        xlabel="lower bound + reduced cost: the least that a plan with this column can cost",
        ylabel="columns",
    )
    ax.yaxis.get_major_locator().set_params(integer=True)
    style.legend(ax, above=True)
    lines = listed((line.get_label() for line in ax.lines), "; ")
    describe(
        ax,
        f"A histogram of the columns, by the least that a plan with each can cost: from"
        f" {least.min():.1f} to {least.max():.1f}. {lines}.",
    )
    return figure


def plot_squeeze(result: Result, share: float, landmarks: Mapping[str, float]) -> Figure:
    """The best plan and the lower bound, over this share of the steps of a proof."""
    records = result.history[: max(round(share * len(result.history)), 1)]
    steps, top = np.arange(1, len(records) + 1), 1.1 * result.cost
    upper = np.array([record.best if record.feasible else np.nan for record in records])
    lower = np.array([record.bound for record in records])
    figure, (ax,) = style.panels((style.WIDTH, 4), (0.08, 0.13, 0.9, 0.7))
    room = ax.fill_between(steps, lower, np.fmin(upper, top), step="post", color=style.MIST)
    room.set_label("where the optimum may be")
    for line, shade, label in (upper, style.BLUE, "best plan"), (lower, _BOUND, "lower bound"):
        ax.step(steps, line, "o-", where="post", color=shade, lw=2, markevery=[-1], label=label)
    for name, cost in landmarks.items():
        ax.axhline(cost, color=style.GREY, ls="--", lw=1, label=name)
    ax.set(xlim=(0, len(result.history) + 2), ylim=(0.9 * result.cost, top))
    ax.set(xlabel="step of the proof", ylabel=style.COST_LABEL)
    style.legend(ax, above=True)
    gap = 1 - lower[-1] / upper[-1]
    claim = f"The optimum is between {lower[-1]:.2f} and {upper[-1]:.2f}: a gap of {gap:.2%}"
    if np.isnan(gap):
        claim = f"No feasible plan yet, and none can cost less than {lower[-1]:.2f}"
    elif gap < 1e-6:
        claim = f"The two sides meet: the optimum is {upper[-1]:.2f}"
    figure.text(0.08, 0.93, claim, size=style.TEXT + 1, color=style.INK, weight="bold")
    shown = f"after step {len(records)} of {len(result.history)} of a proof"
    describe(figure, f"The best plan above and the lower bound below, {shown}. {claim}.")
    return figure


def plot_gaps(runs: Sequence[Result], optimum: float, landmarks: Mapping[str, float]) -> Figure:
    """How far each plan lies above the optimum."""
    costs = {**landmarks} | {f"IACO, seed {run.seed}": run.cost for run in runs if run.feasible}
    gaps = [max(100 * (cost / optimum - 1), 0) for cost in costs.values()]
    figure, ax = style.subplots(size=(style.WIDTH, 2.6))
    shades = [style.SILVER if name in landmarks else style.BLUE for name in costs]
    bars = ax.barh(range(len(gaps)), gaps, color=shades)
    ax.bar_label(bars, fmt="%.2f%%", padding=4, size=style.SMALL, color=style.INK)
    style.label_rows(ax, list(costs))
    ax.set(xlim=(0, 1.1 * max(gaps)), xlabel="cost above the proved optimum (%)")
    each = listed((f"{name}: {gap:.2f}%" for name, gap in zip(costs, gaps, strict=True)), "; ")
    describe(ax, f"Bars of the cost above the proved optimum. {each}.")
    return figure


__getattr__ = names_from("pictures.lesson11", __name__)

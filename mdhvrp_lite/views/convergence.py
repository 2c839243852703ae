"""How a search got on: the best and the mean score, step by step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import groupby
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, MaxNLocator, NullLocator

from ..model import InputError
from . import style

if TYPE_CHECKING:
    from ..search.result import Record, Result

_STAGES = {"ga": "genetic algorithm", "colony": "ant colony"}


def plot_convergence(result: Result, *, ax: Axes | None = None, mean: bool = True) -> Figure:
    """The best score so far and the mean of each step, through the stages of a run.

    A score is the cost plus a penalty, so the line is dotted while the best plan breaks a rule.
    """
    history = result.history
    if not history:
        raise InputError("this result has no history to draw")
    figure, ax = style.axes_for(ax, (style.WIDTH, 3.9))
    steps = _mark_stages(ax, history)
    best = np.array([record.best for record in history])
    means = np.array([record.mean for record in history])
    feasible = np.array([record.feasible for record in history])

    if mean and np.isfinite(means).any():
        ax.plot(steps, means, color=style.SILVER, lw=0.8, label="mean of the step")
    if not feasible.all():
        # One step longer, so that it joins the solid line.
        broken = np.where(~feasible | np.r_[False, ~feasible[:-1]], best, np.nan)
        ax.step(steps, broken, ":", where="post", c=style.RED, lw=2, label="best, breaking a rule")
    if feasible.any():
        kept = np.where(feasible, best, np.nan)
        ax.step(steps, kept, where="post", color=style.BLUE, lw=2.2, label="best, feasible")
    if smoothed := [step for step, record in zip(steps, history, strict=True) if record.smoothed]:
        floor = {"transform": ax.get_xaxis_transform(), "label": "smoothing"}
        ax.plot(smoothed, [0.02] * len(smoothed), "^", ms=4, color=style.GREEN)[0].set(**floor)

    ink = style.BLUE if feasible[-1] else style.RED
    fill = ink if feasible[-1] else "white"
    ax.plot(steps[-1], best[-1], "o", color=ink, mfc=fill, ms=5, clip_on=False)
    end = ax.annotate(f"{best[-1]:,.1f}", (steps[-1], best[-1]), (6, 0), textcoords="offset points")
    end.set(color=ink, weight="bold", va="center", size=style.SMALL)
    ax.set_xlim(0, steps[-1] + 0.5)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))
    stages = [record.stage for record in history if record.stage != "sweep"]
    units = dict.fromkeys("generations" if stage == "ga" else "iterations" for stage in stages)
    ax.set_xlabel(f"step ({', then '.join(units) or 'sweeps'})")
    score_axis(ax, np.r_[best, means] if mean else best, style.SCORE_LABEL)
    style.legend(ax, above=True)
    return figure


def score_axis(ax: Axes, scores: np.ndarray, label: str) -> None:
    """Fit the y axis to `scores`. If they range widely, stretch the low end, where runs finish."""
    scores = scores[np.isfinite(scores)]
    ax.grid(axis="y")
    ax.set_ylabel(label)
    low, high = (scores.min(), scores.max()) if scores.size else (0, 0)
    if low <= 0 or high < 2 * low:
        ax.set_ymargin(0.12)
        return
    # A logarithm of the distance above a level just under the best score.
    floor = 0.92 * low
    ax.set_yscale(
        "function",
        functions=(lambda y: np.log(np.maximum(y - floor, 1e-9)), lambda z: np.exp(z) + floor),
    )
    span = np.log((high - floor) / (low - floor))
    limits = floor + np.array([low - floor, high - floor]) * np.exp([-0.08 * span, 0.12 * span])
    ax.set(ylim=tuple(limits), ylabel=f"{label}\n(low end stretched)")
    ax.set_yticks(_round_numbers(floor, *limits))
    ax.yaxis.set_minor_locator(NullLocator())
    ax.yaxis.set_major_formatter(FuncFormatter(lambda score, _: f"{score:,.10g}"))


def _round_numbers(floor: float, low: float, high: float) -> list[float]:
    """About six ticks, evenly spread on the stretched axis, each rounded as far as it can be."""
    heights = np.geomspace(low - floor, high - floor, 13)[1::2]
    units = 10 ** np.floor(np.log10(heights))
    ticks = np.round((floor + heights) / units) * units
    return sorted({float(tick) for tick in ticks if low <= tick <= high})


def _mark_stages(ax: Axes, history: Sequence[Record]) -> list[int]:
    """Shade and name the stages, and return each record's step counted from the very start."""
    stages = [(stage, list(records)) for stage, records in groupby(history, lambda r: r.stage)]
    total = sum(records[-1].iteration for _, records in stages)
    steps: list[int] = []
    for number, (stage, records) in enumerate(stages):
        begin = steps[-1] if steps else 0
        steps += [begin + record.iteration for record in records]
        ground = "white" if (len(stages) - number) % 2 else "#F2F4F7"
        ax.axvspan(begin, steps[-1], color=ground, lw=0, zorder=0)
        name = _STAGES.get(stage, stage)
        room = (steps[-1] - begin) / max(total, 1) * style.inches(ax)[0]
        if room > 0.3:
            name = name if room > 0.08 * len(name) else stage.replace("ga", "GA")
            text = ax.text((begin + steps[-1]) / 2, 0.98, name, ha="center", va="top")
            text.set(transform=ax.get_xaxis_transform(), color=style.GREY, size=style.SMALL)
            text.set_bbox({"fc": ground, "ec": "none", "pad": 0})  # hides any grid line
            if room < 0.08 * len(name) + 0.1 and begin == 0:  # keep it off the axis
                text.set(x=total / 200, ha="left")
        elif stage == "sweep":
            ax.plot(steps[-1], records[-1].best, "D", c=style.INK, ms=5, label="sweep", zorder=4)
            ax.lines[-1].set_clip_on(False)
    return steps

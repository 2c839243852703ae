"""How a search got on: the best and the mean score, step by step."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate, groupby
from typing import TYPE_CHECKING

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from ..model import InputError
from ..model.layout import counted
from . import style
from .alt import describe, listed, rounded
from .score_axis import close_up_top, finite, fit_to, score_axis

if TYPE_CHECKING:
    from ..search.running.result import Record, Result

_STAGES = {"ga": "genetic algorithm", "colony": "ant colony"}


def plot_convergence(result: Result, *, ax: Axes | None = None, mean: bool = True) -> Figure:
    """The best score so far and the mean of each step, through the stages of a run.

    A score is the cost plus a penalty, so the line is dotted while the best plan breaks a rule. If
    high scores would flatten that line, it gets a close-up under the whole picture.

    Parameters
    ----------
    result
        What `solve` returned.
    ax
        Axes to draw on. By default, those of a new figure.
    mean
        Whether to draw the mean score too.

    Examples
    --------
    >>> from mdhvrp_lite import load, solve
    >>> result = solve(load("paper32"), iterations=3)
    >>> figure = plot_convergence(result, mean=False)
    """
    history = result.history
    if not history:
        raise InputError("this result has no history to draw")
    best = np.array([record.best for record in history])
    scores = np.r_[best, [record.mean for record in history if mean]]
    top = close_up_top(scores, best)
    if ax is None and top is not None:
        figure, (whole, ax) = style.subplots(
            2, 1, size=(style.WIDTH, 4.8), sharex=True, height_ratios=(2, 3)
        )
        _draw_run(whole, history, mean)
        _draw_run(ax, history, mean=False, named=False)
        fit_to(ax, best[best <= top])
        _mark_events(ax, history)
        whole.axhspan(*ax.get_ylim(), color=style.SKY, alpha=0.25, lw=0)
        whole.set(ylabel="score", ylim=(min(0, ax.get_ylim()[0]), 1.2 * finite(scores).max()))
        whole.grid(axis="y")
        ax.set_ylabel(style.SCORE_LABEL)
        ax.grid(axis="y")
        style.title(ax, "a close-up of the blue band above", style.SMALL)
    else:
        figure, ax = style.axes_for(ax, (style.WIDTH, 3.9))
        whole = ax
        _draw_run(ax, history, mean)
        score_axis(ax, scores, style.SCORE_LABEL, best)
        _mark_events(ax, history)
    stages = [record.stage for record in history if record.stage != "sweep"]
    units = dict.fromkeys("generations" if stage == "ga" else "iterations" for stage in stages)
    ax.set_xlabel(f"step ({', then '.join(units) or 'sweeps'})")
    keys = {str(line.get_label()): line for line in (*whole.lines, *ax.lines)}
    style.legend(whole, {name: key for name, key in keys.items() if name[0] != "_"}, above=True)
    describe(ax if whole is ax else figure, _in_words(history))
    return figure


def _stages(history: Sequence[Record]) -> list[tuple[int, list[Record]]]:
    """The records of each stage, with the number of steps before it."""
    stages = [list(records) for _, records in groupby(history, lambda record: record.stage)]
    begins = accumulate((records[-1].iteration for records in stages), initial=0)
    return list(zip(begins, stages, strict=False))


def _name(stage: list[Record]) -> str:
    return _STAGES.get(stage[0].stage, stage[0].stage)


def _steps(history: Sequence[Record]) -> list[int]:
    return [begin + record.iteration for begin, records in _stages(history) for record in records]


def _last_gain(history: Sequence[Record]) -> int | None:
    """The position of the record that first has the final score, if it fell to that score."""
    for at in range(len(history) - 1, 0, -1):
        gain = history[at - 1].best - history[at].best
        if abs(gain) > 1e-6:  # the same plan, added up in another order, is no change
            return at if 0 < gain < np.inf else None
    return None


def _draw_run(ax: Axes, history: Sequence[Record], mean: bool, named: bool = True) -> None:
    steps = _steps(history)
    best = np.array([record.best for record in history])
    means = np.array([record.mean for record in history])
    feasible = np.array([record.feasible for record in history])
    _shade_stages(ax, history, named)
    if mean and np.isfinite(means).any():
        ax.plot(steps, means, color=style.SILVER, lw=0.8, label="mean of the step")
    if not feasible.all():
        # One step longer, so that it joins the solid line.
        broken = np.where(~feasible | np.r_[False, ~feasible[:-1]], best, np.nan)
        ax.step(steps, broken, ":", where="post", c=style.RED, lw=2, label="best, breaking a rule")
    if feasible.any():
        kept = np.where(feasible, best, np.nan)
        ax.step(steps, kept, where="post", color=style.BLUE, lw=2.2, label="best, feasible")
    ax.set_xlim(0, steps[-1] + 0.5)
    ax.xaxis.set_major_locator(MaxNLocator(integer=True, steps=[1, 2, 5, 10]))


def _mark_events(ax: Axes, history: Sequence[Record]) -> None:
    """Each smoothing, the final score, and the last gain, which may be too small to see."""
    steps, last = _steps(history), history[-1]
    low, high = ax.get_ylim()
    ax.set_ylim(low - 0.12 * (high - low), high)
    if smoothed := [step for step, record in zip(steps, history, strict=True) if record.smoothed]:
        floor = {"transform": ax.get_xaxis_transform(), "label": "smoothing"}
        ax.plot(smoothed, [0.02] * len(smoothed), "^", ms=4, color=style.GREEN)[0].set(**floor)
    ink = style.BLUE if last.feasible else style.RED
    fill = ink if last.feasible else "white"
    ax.plot(steps[-1], last.best, "o", color=ink, mfc=fill, ms=5, clip_on=False)
    end = ax.annotate(f"{last.best:,.1f}", (steps[-1], last.best), (6, 0), "data", "offset points")
    end.set(color=ink, weight="bold", va="center", size=style.SMALL)
    if (at := _last_gain(history)) is not None:
        gain = f"last gain: {rounded(history[at - 1].best - last.best)}, at step {steps[at]}"
        late = steps[at] > 0.6 * steps[-1]
        words, offset = (f"{gain} ↑", (4, -4)) if late else (f"↑ {gain}", (-4, -4))
        note = ax.annotate(words, (steps[at], last.best), offset, "data", "offset points")
        note.set(color=ink, ha="right" if late else "left", va="top", size=style.SMALL)


def _shade_stages(ax: Axes, history: Sequence[Record], named: bool) -> None:
    stages, total = _stages(history), _steps(history)[-1]
    for number, (begin, records) in enumerate(stages):
        stage, end = records[0].stage, begin + records[-1].iteration
        ground = "white" if (len(stages) - number) % 2 else "#F2F4F7"
        ax.axvspan(begin, end, color=ground, lw=0, zorder=0)
        name = _name(records)
        room = (end - begin) / max(total, 1) * style.inches(ax)[0]
        if room > 0.3 and named:
            name = name if room > 0.08 * len(name) else stage.replace("ga", "GA")
            text = ax.text((begin + end) / 2, 0.98, name, ha="center", va="top")
            text.set(transform=ax.get_xaxis_transform(), color=style.GREY, size=style.SMALL)
            text.set_bbox({"fc": ground, "ec": "none", "pad": 0})  # hides any grid line
            if room < 0.08 * len(name) + 0.1 and begin == 0:  # keep it off the axis
                text.set(x=total / 200, ha="left")
        elif room <= 0.3 and stage == "sweep":
            ax.plot(end, records[-1].best, "D", c=style.INK, ms=5, label="sweep", zorder=4)


def _in_words(history: Sequence[Record]) -> str:
    steps = _steps(history)
    ends = (
        f"{records[-1].best:,.1f} after the {_name(records)} stage"
        for _, records in _stages(history)
    )
    words = f"The best score through {counted(steps[-1], 'step')}: {history[0].best:,.1f} at first"
    kept = [step for step, record in zip(steps, history, strict=True) if record.feasible]
    words += f", {listed(ends)}. "
    words += f"The first feasible plan comes at step {kept[0]}." if kept else "No plan is feasible."
    at = _last_gain(history)
    return words if at is None else f"{words} The last gain comes at step {steps[at]}."

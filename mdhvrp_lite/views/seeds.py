"""Experiments over many seeds, drawn with their spread."""

from collections.abc import Iterable, Mapping, Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Patch
from numpy.typing import ArrayLike

from ..model import InputError
from . import style
from .alt import describe, listed, rounded
from .marks import legend_mark
from .score_axis import score_axis


def plot_spread(
    groups: Mapping[str, Iterable[float]],
    *,
    ax: Axes | None = None,
    label: str = style.COST_LABEL,
    marks: Mapping[str, float] | None = None,
) -> Figure:
    """A row for each group, with a dot for each seed and a bar at the median.

    Parameters
    ----------
    groups
        `{name: values}`. Give a run that found no feasible plan as infinity: it is counted beside
        its row, and in the median.
    ax
        Axes to draw on. By default, those of a new figure.
    label
        The name of the x axis.
    marks
        Named values to compare with.

    Examples
    --------
    >>> figure = plot_spread({"ants": [52, 55, 61], "GA": [58, 64, 70]}, marks={"optimum": 50})
    """
    rows = [np.sort(np.fromiter(values, float)) for values in groups.values()]
    if not rows or not all(row.size for row in rows):
        raise InputError("plot_spread needs at least one value in each group")
    figure, ax = style.axes_for(ax, (style.WIDTH, 1.2 + 0.48 * len(rows)))
    everything = np.concatenate([*rows, list((marks or {}).values())])
    finite = everything[np.isfinite(everything)]
    dot = (np.ptp(finite) if finite.size else 0) / 70 or 1.0
    findings = []
    for row, (name, values) in enumerate(zip(groups, rows, strict=True)):
        shown = values[np.isfinite(values)]
        median = float(np.median(np.where(np.isnan(values), np.inf, values)))
        ax.scatter(shown, row + _swarm(shown, dot), 30, style.colour(row), alpha=0.8, lw=0)
        notes = []
        if np.isfinite(median):
            ax.plot([median] * 2, [row - 0.36, row + 0.36], color=style.INK, lw=1.8)
            notes.append(f"median {median:,.1f}" if abs(median) >= 10 else f"median {median:.3g}")
        if shown.size < values.size:
            notes.append(f"{values.size - shown.size} of {values.size} infeasible")
        note = ax.text(1.01, row, "\n".join(notes), va="center", size=style.SMALL, color=style.INK)
        note.set_transform(ax.get_yaxis_transform())
        ends = list(dict.fromkeys(map(rounded, shown)))
        reach = [f"from {ends[0]} to {ends[-1]}"] if len(ends) > 1 else []
        findings.append(f"{name}: {', '.join(notes + reach)}")
    entries: dict[str, Artist] = {"one seed": legend_mark("o", style.GREY, "none", 6)}
    for number, (name, value) in enumerate((marks or {}).items()):
        line = ax.axvline(
            value, color=style.GREY, lw=1, ls=style.DASHES[1 + number % 3], zorder=0.8
        )
        entries[style.shorten(name, 36)] = line
    style.label_rows(ax, [style.shorten(name, 36) for name in groups])
    ax.grid(axis="x")
    ax.set_xlabel(label, **style.as_text())
    style.legend(ax, entries, above=True)
    words = f"A dot for each seed, by {label}. {listed(findings, '; ')}."
    lines = listed((f"{name} (at {rounded(value)})" for name, value in (marks or {}).items()), "; ")
    describe(ax, f"{words} Lines to compare with: {lines}." if lines else words)
    return figure


def plot_bands(
    groups: Mapping[str, Iterable[Sequence[float]]],
    *,
    ax: Axes | None = None,
    label: str = "best score",
    step: str = "iteration",
) -> Figure:
    """For each group of curves, one for each seed: the median, in a band of the middle half.

    Parameters
    ----------
    groups
        `{name: curves}`. A curve that stops early keeps its last value.
    ax
        Axes to draw on. By default, those of a new figure.
    label
        The name of the y axis.
    step
        The name of the x axis.

    Examples
    --------
    >>> figure = plot_bands({"ants": [[9, 7, 6], [8, 8, 5], [9, 6]]})
    """
    tables = [_table(curves) for curves in groups.values()]
    if not tables:
        raise InputError("plot_bands needs at least one group of curves")
    figure, ax = style.axes_for(ax, (style.WIDTH, 3.8))
    entries: dict[str, Artist] = {}
    drawn, medians = [], []
    for number, (name, table) in enumerate(zip(groups, tables, strict=True)):
        with np.errstate(invalid="ignore"):  # infinite scores leave a gap
            low, median, high = np.percentile(table, [25, 50, 75], axis=0)
        steps, shade = np.arange(1, len(median) + 1), style.colour(number)
        ax.fill_between(steps, low, high, color=shade, alpha=0.16, lw=0)
        line = Line2D(steps, median, color=shade, lw=1.8, ls=style.DASHES[number % 4])
        entries[str(name)] = ax.add_line(line)
        drawn += [low, median, high]
        medians.append(median)
    entries["middle half of seeds"] = Patch(color=style.GREY, alpha=0.2, lw=0)
    ax.set_xlabel(step, **style.as_text())
    ax.set_xmargin(0)
    ax.locator_params(axis="x", integer=True)
    ax.autoscale_view()
    score_axis(ax, np.concatenate(drawn), label, _table(medians))
    ax.yaxis.label.set(**style.as_text())
    style.legend(ax, entries)
    ends = (
        f"{name} {'ends at ' + rounded(median[-1]) if np.isfinite(median[-1]) else 'has no value'}"
        for name, median in zip(groups, medians, strict=True)
    )
    describe(ax, f"Curves of the median over the seeds: {label}, by {step}. {listed(ends, '; ')}.")
    return figure


def _table(curves: Iterable[ArrayLike]) -> np.ndarray:
    rows = [np.asarray(curve, dtype=float) for curve in curves]
    if not rows or not all(row.ndim == 1 and row.size for row in rows):
        raise InputError("plot_bands needs a list of curves for each label, each a list of numbers")
    longest = max(map(len, rows))
    return np.array([np.pad(row, (0, longest - len(row)), mode="edge") for row in rows])


def _swarm(values: np.ndarray, dot: float) -> np.ndarray:
    """Offsets that fan out the sorted `values` which would hide one another."""
    offsets = np.zeros(len(values))
    columns = np.round(values / dot)
    for column in np.unique(columns):
        count = int((columns == column).sum())
        reach = min(0.08 * (count - 1), 0.32)
        offsets[columns == column] = np.linspace(-reach, reach, count)
    return offsets

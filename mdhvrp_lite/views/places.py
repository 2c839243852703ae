"""The ground of every map: its frame, and the customers, depots and hub on it."""

import math

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_hex
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from ..model import Problem
from ..model.layout import counted
from . import style
from .alt import describe
from .layout import Layout, lay_out
from .marks import ink_on, legend_mark, write_names

_URGENCY = style.gradient("#34425A", "#B4C0D3", "white")
_NO_PRIORITY = "#FBF3D5"
_MOST_NAMED = 60


def priority_shades(problem: Problem) -> dict[int | None, str]:
    """A fill for each priority class: the darker, the sooner. Two classes begin as three would."""
    classes = sorted({c.priority for c in problem.customers if c.priority is not None})
    if not classes or problem.priority == "off":
        return {}
    shades = map(to_hex, _URGENCY(np.linspace(0, 1, max(len(classes), 3))))
    return dict(zip(classes, shades, strict=False))


def customer_fills(problem: Problem) -> list[str]:
    shades = priority_shades(problem)
    otherwise = _NO_PRIORITY if shades else "#ffffff"
    return [shades.get(customer.priority, otherwise) for customer in problem.customers]


def draw_places(ax: Axes, problem: Problem, *, named: bool = True) -> dict[str, Artist]:
    """Frame the map, draw every place on it, and return the entries for its legend.

    Customers are `named` only if there is room.
    """
    layout = lay_out(problem)
    _frame(ax, layout)
    count = len(problem.customers)
    bases = counted(len(problem.depots), "depot") + (" and a hub" if problem.hub else "")
    describe(ax, f"A map of {counted(count, 'customer')}, with {bases}.")
    side = 72 * min(style.inches(ax))  # in points, as the sizes of marks are
    few = count <= 12
    full = float(np.clip(side / 23, 13.5 if few and side > 150 else 10.5, 15))
    named = named and count <= _MOST_NAMED and side > (100 if few else 150)
    size = full if named else float(np.clip(0.22 * side / math.sqrt(count), 2.5, 8))

    ids, fills = [customer.id for customer in problem.customers], customer_fills(problem)
    size = size if _fit_inside(ids) else min(size, 8)
    points = layout.points[:count]
    if named:
        points = _eased_apart(points, size * _units_per_point(ax, layout))
    x, y = points.T
    ax.scatter(x, y, size**2, fills, edgecolors=style.INK, linewidths=size / 18, zorder=4)
    if named:
        _name(ax, points, ids, size, [ink_on(fill) for fill in fills], zorder=5)

    depots = layout.points[count : count + len(problem.depots)]
    x, y = depots.T
    ax.scatter(x, y, (full + 1) ** 2, style.INK, marker="s", edgecolors="white", zorder=6)
    if len(depots) <= _MOST_NAMED:
        _name(ax, depots, [depot.id for depot in problem.depots], full + 1, ["white"], zorder=7)
    entries: dict[str, Artist] = {"depot": legend_mark("s", style.INK)}
    if problem.hub:
        star = {"marker": "*", "ms": 1.4 * full, "mfc": style.HUB, "mec": style.INK, "mew": 0.8}
        ax.add_line(Line2D(*layout.points[-1:].T, zorder=8)).set(**star)
        entries["hub"] = legend_mark("*", style.HUB, size=12)
    return entries | _customer_keys(problem, fills)


def _customer_keys(problem: Problem, fills: list[str]) -> dict[str, Artist]:
    shades = list(priority_shades(problem).items())
    if not shades:
        return {"customer": legend_mark("o", "white")}
    shown = shades if len(shades) <= 5 else [shades[0], shades[len(shades) // 2], shades[-1]]
    keys: dict[str, Artist] = {f"priority {rank}": legend_mark("o", shade) for rank, shade in shown}
    if _NO_PRIORITY in fills:
        keys["no priority"] = legend_mark("o", _NO_PRIORITY)
    return keys


def _units_per_point(ax: Axes, layout: Layout) -> np.ndarray:
    """How far a printer's point reaches along the x and the y axis."""
    scale = np.array([1, layout.aspect])
    spans = np.ptp([ax.get_xlim(), ax.get_ylim()], axis=1) * scale
    return (spans / style.inches(ax)).max() / 72 / scale


def _eased_apart(points: np.ndarray, mark: np.ndarray) -> np.ndarray:
    """Move overlapping marks until their names can be read. Each still covers its true place."""
    gaps = (points[:, None] - points) / mark
    lengths = np.linalg.norm(gaps, axis=2, keepdims=True)
    pushes = gaps / np.maximum(lengths, 1e-9) * np.maximum(0.9 - lengths, 0) / 2
    return points + pushes.sum(axis=1).clip(-0.3, 0.3) * mark


def _fit_inside(names: list[str]) -> bool:
    return all(len(name) <= 2 for name in names)


def _name(
    ax: Axes, points: np.ndarray, names: list[str], size: float, inks: list[str], zorder: int
) -> None:
    """Write the names in `inks` on their marks or, if they are long, just above them."""
    if _fit_inside(names):
        write_names(ax, points, names, 0.56 * size, inks, zorder)
        return
    for name, (x, y) in zip(names, points, strict=True):
        text = ax.annotate(
            style.shorten(name), (x, y), (0, size / 2 + 2), textcoords="offset points"
        )
        text.set(color=style.INK, size=style.TINY, ha="center", va="bottom", **style.as_text())
        text.set(zorder=zorder, in_layout=False)
        text.set_bbox({"fc": "white", "ec": "none", "alpha": 0.9, "pad": 0.5})


def _frame(ax: Axes, layout: Layout) -> None:
    """Keep distances true to scale, in a box that is never a sliver."""
    low, high = layout.points.min(axis=0), layout.points.max(axis=0)
    scale = np.array([1, layout.aspect])
    spans = (high - low) * scale
    longest = spans.max() or 1.0
    half = (np.maximum(spans, 0.6 * longest) / 2 + 0.06 * longest) / scale
    (left, bottom), (right, top) = (low + high) / 2 - half, (low + high) / 2 + half
    ax.set(xlim=(left, right), ylim=(bottom, top), aspect=layout.aspect)
    if layout.labels is None:
        ax.set(xticks=[], yticks=[], xlabel="a sketch from the distance table, not to scale")
        ax.spines[:].set_visible(False)
        return
    ax.set(xlabel=layout.labels[0], ylabel=layout.labels[1])
    ax.ticklabel_format(useOffset=False, style="plain")
    for axis in (ax.xaxis, ax.yaxis):
        axis.set_major_locator(MaxNLocator(5, steps=[1, 2, 2.5, 5, 10]))

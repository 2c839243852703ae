"""The pictures of lesson 07: routes, scores and measures of stagnation."""

from collections.abc import Mapping, Sequence

import numpy as np
from matplotlib.figure import Figure

from ..._released import names_from
from ...views import style
from ...views.alt import describe, rounded
from .maps import plot_routes
from .scores import plot_scores

__all__ = ["plot_routes", "plot_scores", "plot_signs"]


def plot_signs(colonies: Mapping[str, Mapping[str, Sequence[float]]]) -> Figure:
    """A column for each colony and a row for each of its readings, iteration by iteration."""
    signs = list(next(iter(colonies.values())))
    size = (style.WIDTH, 0.8 + 1.35 * len(signs))
    figure, axes = style.subplots(
        len(signs), len(colonies), size=size, sharex=True, sharey="row", squeeze=False
    )
    for column, (name, readings) in zip(axes.T, colonies.items(), strict=True):
        style.title(column[0], name)
        for row, (ax, sign) in enumerate(zip(column, signs, strict=True)):
            steps = np.arange(1, len(readings[sign]) + 1)
            ax.plot(steps, readings[sign], ".-", color=style.colour(row), lw=1.4, ms=4)
            ax.set(xlabel="iteration", ylabel=sign.replace(" ", "\n", 1), xlim=(0, steps[-1] + 1))
            ax.grid(axis="y")
            known = [rounded(value) for value in readings[sign] if np.isfinite(value)] or ["?"]
            describe(ax, f"The {sign} by iteration, {name}: from {known[0]} to {known[-1]}.")
            ax.label_outer()
    for ax in axes[:, 0]:
        ax.set_ylim(bottom=0)
    figure.align_ylabels()
    return figure


__getattr__ = names_from("pictures.lesson07", __name__)

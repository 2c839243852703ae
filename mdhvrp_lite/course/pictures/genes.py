"""Giant tours as rows of genes."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes

from ...views import style
from ...views.marks import write_names

PALE_BLUE, PALE_ORANGE = "#BFDFF2", "#F9DFA6"


def draw_genes(
    ax: Axes, row: float, tour: Sequence[int], n: int, fills: Sequence[str], size: float = 20
) -> None:
    """One tour from left to right: a circle for each of `n` customers, a square for a marker."""
    genes = np.array(tour)
    for shape, chosen in (("o", genes < n), ("s", genes >= n)):
        places = np.flatnonzero(chosen)
        shades = [fills[place] for place in places.tolist()]
        ax.scatter(places, [row] * len(places), size**2, shades, marker=shape, ec=style.INK, lw=0.8)
    write_names(ax, [(place, row) for place in range(len(tour))], map(str, tour), style.SMALL)


def frame_genes(ax: Axes, genes: int, rows: int) -> None:
    """Leave room for `rows` tours, so that genes stay put on a redraw, and number the positions."""
    ax.set(xlim=(-0.6, genes - 0.4), ylim=(rows - 0.4, -0.6), xticks=range(genes), yticks=[])
    ax.set_xlabel("position")
    ax.tick_params(length=0)
    ax.spines[:].set_visible(False)

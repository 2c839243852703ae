"""Marks that mean the same in every figure, and their likenesses for a legend."""

from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PathCollection
from matplotlib.colors import to_rgb
from matplotlib.font_manager import FontProperties
from matplotlib.lines import Line2D
from matplotlib.path import Path
from matplotlib.textpath import text_to_path
from matplotlib.transforms import IdentityTransform
from numpy.typing import ArrayLike

from . import style
from .picture import drawing


def legend_mark(marker: str, fill: str, edge: str = style.INK, size: float = 8) -> Line2D:
    return Line2D([], [], ls="", marker=marker, ms=size, mfc=fill, mec=edge, mew=0.8)


def draw_rings(ax: Axes, points: ArrayLike, size: float = 21) -> Line2D:
    """Single out the customers at `points`. Returns the mark for a legend."""
    x, y = np.reshape(points, (-1, 2)).T
    ax.scatter(x, y, size**2, facecolors="none", edgecolors=style.RED, linewidths=1.7, zorder=3)
    return legend_mark("o", "none", style.RED, 11)


def ink_on(fill: str) -> str:
    """White on a dark fill, and ink on a light one."""
    brightness = np.dot(to_rgb(fill), (0.3, 0.6, 0.1))
    return "#ffffff" if brightness < 0.55 else style.INK


def write_names(
    ax: Axes,
    points: ArrayLike,
    names: Iterable[str],
    size: float,
    inks: str | Sequence[str] = style.INK,
    zorder: float = 5,
) -> None:
    """Centre a short name on each point. As outlines, they draw much faster than as text."""
    outlines = PathCollection(
        [_outline(name) for name in names],
        sizes=[size**2],
        offsets=np.reshape(points, (-1, 2)),
        offset_transform=ax.transData,
        facecolors=inks,
        linewidths=0,
        zorder=zorder,
    )
    outlines.set(transform=IdentityTransform(), snap=False, clip_on=False, in_layout=False)
    ax.add_collection(outlines, autolim=False)


@lru_cache(maxsize=1024)
def _outline(name: str) -> Path:
    """The shape of `name` in a font of size 1, about its middle."""
    font = FontProperties(family=style.as_text()["fontfamily"])
    with drawing():
        corners, codes = text_to_path.get_text_path(font, name, ismath=False)
    if not len(corners):
        return Path(np.empty((0, 2)))
    shape = Path(np.divide(corners, text_to_path.FONT_SCALE), codes)
    box = shape.get_extents()
    half_a_digit = 0.365  # so that all names share a baseline
    return Path(shape.vertices - np.array([(box.x0 + box.x1) / 2, half_a_digit]), codes)

"""The y axis of a curve of scores. It is always linear, and says what it leaves out."""

import numpy as np
from matplotlib.axes import Axes
from numpy.typing import ArrayLike

from . import style


def score_axis(ax: Axes, scores: ArrayLike, label: str, best: ArrayLike | None = None) -> None:
    """A linear y axis for `scores`, so that equal gains look equal.

    A few very high scores would flatten the `best` curves, which are a row each. Then the axis
    stops below those scores, and says so.
    """
    ax.grid(axis="y")
    ax.set_ylabel(label)
    ax.set_ymargin(0.12)
    alone = len(ax.get_shared_y_axes().get_siblings(ax)) == 1
    if best is not None and alone and (top := close_up_top(scores, best)) is not None:
        shown = finite(scores)
        fit_to(ax, shown[shown <= top])
        note_highest(ax, shown.max())


def note_highest(ax: Axes, highest: float) -> None:
    """Tell the reader if the curves leave the picture at the top."""
    if highest > ax.get_ylim()[1]:
        note = ax.text(0.995, 0.89, f"↑ off the top: up to {highest:,.0f}", transform=ax.transAxes)
        note.set(ha="right", va="top", size=style.SMALL, color=style.INK, zorder=5)
        note.set_bbox({"fc": "white", "ec": style.SILVER, "lw": 0.6, "pad": 2.5})


def finite(values: ArrayLike) -> np.ndarray:
    numbers = np.asarray(values, dtype=float)
    return numbers[np.isfinite(numbers)]


def close_up_top(scores: ArrayLike, best: ArrayLike) -> float | None:
    """The highest score that a close-up of `best` should show, or None if it needs none."""
    everything, ends = finite(scores), finite(np.asarray(best)[..., -1])
    if not ends.size:
        return None
    # Twice the highest ending, or enough to show most of the run.
    top = max(2 * ends.max(), float(np.quantile(finite(best), 0.75)))
    low = everything.min()
    return top if 0 < 2 * (top - low) < everything.max() - low else None


def fit_to(ax: Axes, scores: np.ndarray) -> None:
    span = np.ptp(scores) or 0.1 * abs(scores[0]) or 1
    ax.set_ylim(scores.min() - 0.1 * span, scores.max() + 0.12 * span)

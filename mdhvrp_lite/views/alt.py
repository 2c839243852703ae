"""Text alternatives: what a figure shows, in words, for a reader who cannot see it."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure


def describe(part: Figure | Axes, words: str) -> None:
    """Say what a figure, or one panel of it, shows. Give the finding, not only the kind of plot."""
    described: Any = part
    described.mdhvrp_words = words


def alt_text(figure: Figure) -> str:
    """The figure's own description, or else those of its panels."""
    panels = (getattr(ax, "mdhvrp_words", "") for ax in figure.axes)
    return getattr(figure, "mdhvrp_words", "") or " ".join(filter(None, panels))

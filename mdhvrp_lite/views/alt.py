"""Text alternatives: what a figure shows, in words, for a reader who cannot see it."""

import math
import re
from collections.abc import Iterable
from typing import Any

from matplotlib.axes import Axes
from matplotlib.axis import Axis
from matplotlib.category import StrCategoryLocator
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, FuncFormatter

UNDESCRIBED = "A figure with no labels."


def describe(part: Figure | Axes, words: str) -> None:
    """Say what a figure, or one panel of it, shows. Give the finding, not only the kind of plot."""
    described: Any = part
    described.mdhvrp_words = words


def description(part: Figure | Axes) -> str:
    """What `describe` last said of `part`, for a caller that draws more and has more to say."""
    return getattr(part, "mdhvrp_words", "")


def alt_text(figure: Figure) -> str:
    """The figure's own description, or else its captions and what each of its panels shows."""
    if own := description(figure):
        return " ".join(own.split())
    parts = [_sentence(_plain(text)) for text in figure.texts]
    said: set[str] = set()
    for ax in figure.axes:
        if ax.get_visible():
            words = description(ax) or _read_off(ax)
            sentences = [_sentence(each) for each in re.split(r"(?<=\.)\s+", words)]
            fresh = [each for each in sentences if each not in said]
            said.update(sentences)
            parts += [_sentence(title) for title in _titles(ax) if title not in words] + fresh
    parts += [_key(legend) for legend in figure.legends]
    return " ".join(filter(None, parts)) or UNDESCRIBED


def listed(items: Iterable[object], separator: str = ", ", most: int = 12) -> str:
    """The first few of `items`, and how many more there are."""
    words = [" ".join(str(item).split()) for item in items]
    more = [f"and {len(words) - most} more"] if len(words) > most else []
    return separator.join(words[:most] + more)


def rounded(value: float) -> str:
    """As many digits as a listener wants."""
    return f"{value:,.1f}".removesuffix(".0") if abs(value) >= 10 else f"{value:.3g}"


def _read_off(ax: Axes) -> str:
    """The words for a panel that nobody has described, from what is written on it."""
    parts = []
    if ax.axison and ax.has_data():
        parts += [_scale("Across", ax.xaxis), _scale("Up", ax.yaxis)]
    if legend := ax.get_legend():
        parts.append(_key(legend))
    if notes := dict.fromkeys(filter(None, map(_plain, ax.texts))):
        parts.append(_sentence(f"Marked: {listed(notes, '; ')}"))
    return " ".join(filter(None, parts))


def _scale(direction: str, axis: Axis) -> str:
    """An axis's label, with the names along it or else the range of the data in view."""
    locator, formatter = axis.get_major_locator(), axis.get_major_formatter()
    extent = ""
    if isinstance(locator, FixedLocator | StrCategoryLocator):
        extent = listed(filter(None, formatter.format_ticks(list(locator()))))
    elif len(locator()):
        data, view = sorted(axis.get_data_interval()), sorted(axis.get_view_interval())
        ends = max(data[0], view[0]), min(data[1], view[1])
        if all(map(math.isfinite, data)) and ends[0] <= ends[1]:
            write = formatter if isinstance(formatter, FuncFormatter) else rounded
            extent = f"from {write(ends[0])} to {write(ends[1])}"
    words = ", ".join(filter(None, [_plain(axis.label), extent]))
    return _sentence(f"{direction}: {words}") if words and axis.get_visible() else ""


def _key(legend: Legend) -> str:
    entries = listed(map(_plain, legend.get_texts()), "; ")
    return _sentence(f"Legend: {entries}") if entries else ""


def _titles(ax: Axes) -> list[str]:
    titles = (ax.get_title("left"), ax.get_title("center"), ax.get_title("right"))
    return [re.sub(r"(?<![:,.])\n", ", ", title.strip()) for title in titles if title]


def _plain(text: Text) -> str:
    """On one line, and without the marks that only tell matplotlib to set mathematics."""
    words = " ".join(text.get_text().split()) if text.get_visible() else ""
    if text.get_parse_math():
        words = re.sub(r"\$(.+?)\$", lambda formula: formula[1].replace("\\", ""), words)
    return words


def _sentence(words: str) -> str:
    words = " ".join(words.split())
    return words if not words or words.endswith((".", "?", "!")) else f"{words}."

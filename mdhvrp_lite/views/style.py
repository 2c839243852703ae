"""The look of every figure in the course. Nothing here changes matplotlib's own settings.

`COLOURS` are from the palettes of Okabe and Ito and of Paul Tol, made for colour-blind readers.
They go to routes and series in order. Otherwise blue is for the best or a feasible plan, orange
for pheromone, and red for a broken rule or whatever else must catch the eye. A dot is hollow, and
a line dotted, while its plan breaks a rule.
"""

from collections.abc import Mapping
from functools import cache
from typing import Any, cast

from matplotlib import font_manager
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import Colormap, LinearSegmentedColormap
from matplotlib.figure import Figure
from matplotlib.legend import Legend
from matplotlib.ticker import FuncFormatter, MultipleLocator

from ..model import clock
from .picture import DPI, Picture

BLUE, ORANGE, GREEN, PINK, RUST = "#0072B2", "#E69F00", "#009E73", "#CC79A7", "#D55E00"
SKY, INDIGO, OLIVE, WINE, TEAL = "#56B4E9", "#332288", "#999933", "#882255", "#44AA99"
COLOURS = (BLUE, ORANGE, GREEN, PINK, INDIGO, SKY, RUST, OLIVE, WINE, TEAL)
DASHES = ("-", "--", "-.", ":")
"""So that series can be told apart without their colours."""

INK, GREY, SILVER, MIST = "#1F2A37", "#66707D", "#B6BEC9", "#E9ECF1"
RED, LATE, HUB = "#C1121F", "#E8485F", "#FFD23F"
TERM_COLOURS = {"fuel": INDIGO, "fixed": SILVER, "wage": SKY, "waiting": ORANGE, "lateness": LATE}

TEXT, SMALL, TINY = 10, 9, 7.5
"""Font sizes, in points."""

WIDTH = 8.6
"""Inches: a figure this wide fills a notebook's column."""

COST_LABEL, SCORE_LABEL = "cost (money units)", "score (cost plus penalty)"

_WORLD_FONTS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Microsoft YaHei", "Malgun Gothic", "Nirmala UI"),
    *("PingFang SC", "Arial Unicode MS", "WenQuanYi Zen Hei"),
)


def subplots(
    rows: int = 1, columns: int = 1, *, size: tuple[float, float] = (WIDTH, 3.6), **options: Any
) -> tuple[Figure, Any]:
    """Like pyplot's `subplots`, in the course's style. End the cell with the figure to show it."""
    figure = Picture(figsize=size, dpi=DPI, facecolor="white")
    figure.set_layout_engine("compressed", w_pad=0.08, h_pad=0.08)
    axes = figure.subplots(rows, columns, **options)
    for ax in figure.axes:
        _dress(ax)
    return figure, axes


def panels(
    size: tuple[float, float], *boxes: tuple[float, float, float, float]
) -> tuple[Figure, list[Axes]]:
    """Axes at fixed places, for widgets: working out a layout can double the time of a redraw.

    A box is its left, bottom, width and height, as shares of the figure.
    """
    figure = Picture(figsize=size, dpi=DPI, facecolor="white")
    for box in boxes:
        ax = figure.add_axes(box)
        _dress(ax)
        title(ax, "")
    return figure, figure.axes


def _dress(ax: Axes) -> None:
    """Give `ax` the course's colours, and quiet its frame so that the data stand out."""
    ax.set_prop_cycle(color=COLOURS)
    ax.set_axisbelow(True)
    ax.spines[["top", "right"]].set_visible(False)
    ax.spines[["left", "bottom"]].set_color(SILVER)
    ax.tick_params(color=SILVER, labelcolor=GREY, labelsize=SMALL, length=3, grid_color=MIST)
    for label in (ax.xaxis.label, ax.yaxis.label):
        label.set(color=GREY, fontsize=TEXT)


def axes_for(ax: Axes | None, size: tuple[float, float]) -> tuple[Figure, Axes]:
    """The caller's axes and their figure, or new ones of `size` inches."""
    if ax is None:
        return subplots(size=size)
    if not isinstance(ax.figure, Picture):
        _dress(ax)
    return cast(Figure, ax.figure), ax


def title(ax: Axes, words: str, size: float = TEXT) -> None:
    # Without a `y`, matplotlib measures every label to keep the title clear of them.
    ax.set_title(words, size=size, color=INK, y=1, **as_text())


def legend(ax: Axes, entries: Mapping[str, Artist] | None = None, *, above: bool = False) -> Legend:
    """A legend that covers no data: to the right of `ax`, or in a row above it.

    `entries` maps labels to what they name. Without it, whatever was drawn with a label is listed.
    """
    if entries is None:
        handles, labels = ax.get_legend_handles_labels()
    else:
        handles, labels = list(entries.values()), list(entries)
    box = ax.legend(
        handles,
        ["?"] * len(labels),  # matplotlib would drop a label that starts with an underscore
        loc="lower left" if above else "upper left",
        bbox_to_anchor=(0, 1.01) if above else (1.02, 1),
        ncols=len(labels) if above else 1,
        frameon=False,
        fontsize=SMALL,
        labelcolor=INK,
        borderaxespad=0,
        borderpad=0.2,
        handlelength=1.4,
        handletextpad=0.5,
        columnspacing=1.1,
    )
    for text, label in zip(box.get_texts(), labels, strict=True):
        text.set(text=label, **({} if entries is None else as_text()))
    if above and ax.get_title():
        ax.set_title(ax.get_title(), pad=22)
    return box


def clock_axis(ax: Axes) -> None:
    """Label the x axis, in minutes after midnight, with clock times. Call it after drawing."""
    first, last = ax.get_xlim()
    most_ticks = max(inches(ax)[0] / 0.7, 3)
    steps = (1, 2, 5, 10, 15, 30, *(60 * hours for hours in (1, 2, 3, 6, 12, 24)))
    days = 1440 * (1 + (last - first) // (1440 * most_ticks))
    step = next((step for step in steps if (last - first) / step <= most_ticks), days)
    ax.xaxis.set_major_locator(MultipleLocator(step))
    ax.xaxis.set_major_formatter(FuncFormatter(lambda minutes, _: clock(minutes)))
    ax.set_xlabel("time of day (h:mm)")


def colour(index: int) -> str:
    """The colour of route or series number `index`, counted from 0."""
    return COLOURS[index % len(COLOURS)]


def gradient(*shades: str) -> Colormap:
    """Colours that run evenly through `shades`, for values from 0 to 1."""
    scale = LinearSegmentedColormap.from_list("gradient", shades)
    scale(0.0)  # the first call fills in its table, and two threads must not do that at once
    return scale


def inches(ax: Axes) -> tuple[float, float]:
    """About how wide and high `ax` will be, to judge how much detail fits."""
    room, page = ax.get_position(original=True), ax.figure.bbox
    return room.width * page.width / ax.figure.dpi, room.height * page.height / ax.figure.dpi


@cache
def as_text() -> Mapping[str, Any]:
    """Text properties for a user's words: dollars are not mathematics, and any script will do."""
    installed = set(font_manager.get_font_names())
    fonts = ["DejaVu Sans", *(font for font in _WORLD_FONTS if font in installed)]
    return {"parse_math": False, "usetex": False, "fontfamily": fonts}


def shorten(name: object, most: int = 16) -> str:
    """`name` on one line, cut to at most `most` characters."""
    text = " ".join(str(name).split())
    return text if len(text) <= most else text[: most - 1] + "…"


def blank_rows(ax: Axes, count: int) -> None:
    """Make room for rows 0, 1, 2 and so on, from the top."""
    ax.set(ylim=(max(count, 1) - 0.4, -0.6), yticks=[])
    ax.spines["left"].set_visible(False)


def label_rows(ax: Axes, labels: list[str]) -> None:
    """Make a row for each label. Some go unnamed if the labels would overlap."""
    blank_rows(ax, len(labels))
    ax.tick_params(axis="y", length=0, labelcolor=INK)
    every = 1 + int(len(labels) * 0.13 / inches(ax)[1])
    ax.set_yticks(range(0, len(labels), every), labels[::every], **as_text())

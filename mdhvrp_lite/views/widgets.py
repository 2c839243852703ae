"""Controls that redraw a picture. ipywidgets is imported late, since only notebooks need it."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable, Mapping
from textwrap import fill
from threading import Lock
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ..model import InputError, clock
from . import style
from .picture import DPI, Picture, live, render, show
from .player import Player

if TYPE_CHECKING:
    from ipywidgets import Widget


def slider(label: str, low: float, high: float, value: float, *, step: float = 1) -> Widget:
    """A control for a number. It gives an int if all four of its numbers are ints.

    Parameters
    ----------
    label
        The words beside it.
    low
        Its left end.
    high
        Its right end.
    value
        Where it starts.
    step
        The smallest move.

    Examples
    --------
    >>> slider("rho", 0, 1, 0.6, step=0.1).value
    0.6
    """
    import ipywidgets

    settings = {"description": label, "min": low, "max": high, "value": value, "step": step}
    if all(isinstance(number, int) for number in (low, high, value, step)):
        return ipywidgets.IntSlider(**settings)
    decimals = max(len(f"{number:.6f}".rstrip("0").split(".")[1]) for number in (low, value, step))
    return ipywidgets.FloatSlider(**settings, readout_format=f".{decimals}f")


def clock_slider(label: str, low: float, high: float, value: float, *, step: float = 5) -> Widget:
    """A control that shows a clock time and gives minutes after midnight.

    Parameters
    ----------
    label
        The words beside it.
    low
        The earliest time.
    high
        The latest time.
    value
        Where it starts.
    step
        The smallest move, in minutes.

    Examples
    --------
    >>> departure = clock_slider("departure", 360, 600, 450)
    >>> departure.label, departure.value
    ('7:30', 450)
    """
    import ipywidgets

    minutes = sorted({*np.arange(low, high, step).tolist(), high, value})
    options = [(clock(minute), minute) for minute in minutes]
    slider = ipywidgets.SelectionSlider(description=label, options=options, value=value)
    slider.label = clock(value)  # ipywidgets leaves it unset when the value is the first option
    return slider


def choice(label: str, options: Iterable[Any] | Mapping[str, Any], value: Any = None) -> Widget:
    """A menu.

    Parameters
    ----------
    label
        The words beside it.
    options
        The values, or `{name: value}`.
    value
        Where it starts. By default, at the first.

    Examples
    --------
    >>> choice("ants", {"few": 5, "many": 50}).value
    5
    """
    import ipywidgets

    listed = list(options.items() if isinstance(options, Mapping) else options)
    start = {} if value is None else {"value": value}
    return ipywidgets.Dropdown(description=label, options=listed, **start)


def switch(label: str, value: bool = True) -> Widget:
    """A box to tick.

    Parameters
    ----------
    label
        The words beside it.
    value
        Whether it starts ticked.

    Examples
    --------
    >>> switch("smoothing").value
    True
    """
    import ipywidgets

    return ipywidgets.Checkbox(description=label, value=value)


def explore(
    draw: Callable[..., Figure | Player], /, *, slow: bool = False, **controls: Widget
) -> Explorer:
    """A widget that draws its picture again whenever a control moves.

    The old picture is marked as out of date until the new one is ready, and a player takes up the
    place of the one before.

    Parameters
    ----------
    draw
        Takes the controls' values by name, and returns a figure or a player. If it has a parameter
        called `progress`, it is given a function to call with the share done, from 0 to 1.
    slow
        Draw only when a slider is let go.
    **controls
        A `slider`, `clock_slider`, `choice` or `switch`, or any ipywidgets widget with a value.

    Examples
    --------
    >>> from mdhvrp_lite.views import plot_bands
    >>> def fading(rho):
    ...     return plot_bands({"trail": [[rho**t for t in range(20)]]}, label="pheromone")
    >>> widget = explore(fading, rho=slider("rho", 0, 1, 0.6, step=0.1))
    """
    for name, control in controls.items():
        if not (hasattr(control, "observe") and hasattr(control, "value")):
            raise InputError(f"{name} must be a control, such as slider(...), not {control!r}")
    return Explorer(draw, controls, slow)


class Explorer:
    """What `explore` returns. A saved notebook keeps a picture of it, with its settings."""

    def __init__(
        self, draw: Callable[..., Figure | Player], controls: dict[str, Widget], slow: bool
    ) -> None:
        import ipywidgets as ui

        from .screen import Screen, settings_of

        self.controls = controls
        self.screen = Screen(slow=slow)
        self._draw = draw
        self._turn = Lock()  # held by the thread that draws
        self._changed = False
        # The first drawing is not guarded: a mistake in `draw` deserves its traceback.
        self.screen.put(self._drawing())
        self.screen.answered = settings_of(controls.values())

        for name, control in controls.items():
            _fit(control, name, slow)
            control.observe(self._on_change, "value")
            control.observe(self._on_choice, "index")
        panel = ui.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
        self.widget = ui.VBox([panel, self.screen], layout={"max_width": "900px"})
        self.widget.add_class("mdhvrp-explore")

    def _ipython_display_(self) -> None:
        image, words = self.screen.still()
        settings = [_setting(control) for control in self.controls.values()]
        words += f" Drawn with {'; '.join(settings)}." if settings else ""
        bundle = {**live(self.widget), "text/plain": "<interactive figure>"}
        show(_captioned(image, settings), words, bundle)

    def _on_change(self, _: object) -> None:
        # A change that comes during a drawing only leaves a note. Whoever is drawing then draws
        # once more, with the latest values, so nothing queues up and the last value wins.
        self._changed = True
        while self._changed and self._turn.acquire(blocking=False):
            try:
                self._changed = False
                with self.screen.working(self.controls.values()):
                    self.screen.put(self._drawing())
            finally:
                self._turn.release()

    def _on_choice(self, change: object) -> None:
        """Two entries of a menu may have one value. The browser still waits for an answer."""
        from .screen import settings_of

        if settings_of(self.controls.values()) != self.screen.answered:
            self._on_change(change)

    def _drawing(self) -> Figure | Player:
        values = {name: control.value for name, control in self.controls.items()}
        if "progress" in inspect.signature(self._draw).parameters:
            values.setdefault("progress", self.screen.report)
        open_before, drawn = _pyplot_figures(), None
        try:
            drawn = self._draw(**values)
        finally:
            # If `draw` did without pyplot, a new figure there belongs to a cell on another thread.
            if not isinstance(drawn, Picture | Player):
                for number in _pyplot_figures() - open_before:
                    sys.modules["matplotlib.pyplot"].close(number)
        if not isinstance(drawn, Figure | Player):
            raise InputError(f"draw must return a figure or a film, not {type(drawn).__name__}")
        return drawn


def _fit(control: Widget, name: str, slow: bool) -> None:
    """Give a control room for its whole label, and a slider a track long enough to aim on."""
    width = max(400, 270 + 7 * len(getattr(control, "description", "") or name))
    if control.has_trait("description"):
        control.description = control.description or name.replace("_", " ")
        if control.style.has_trait("description_width"):
            control.style.description_width = "initial"
    if slow and control.has_trait("continuous_update"):
        control.continuous_update = False
    control.layout.width = control.layout.width or f"{width}px"
    control.layout.max_width = "98%"
    control.layout.margin = "2px 12px 2px 0"


def _pyplot_figures() -> set[int]:
    pyplot = sys.modules.get("matplotlib.pyplot")
    return set(pyplot.get_fignums()) if pyplot else set()


def _setting(control: Widget) -> str:
    value = getattr(control, "label", None) or control.value
    if isinstance(value, bool):
        value = "on" if value else "off"
    value = f"{value:g}" if isinstance(value, float) else style.shorten(value, 60)
    return f"{control.description}: {value}"


def _captioned(image: Image.Image, settings: list[str]) -> Image.Image:
    """`image` under a strip that gives the settings, for readers who cannot see the controls."""
    # With no-break spaces, a line ends only between two settings.
    settings = [setting.replace(" ", "\N{NO-BREAK SPACE}") for setting in settings]
    width = image.width / DPI
    words = "Run this cell to get the controls.  " + "  ·  ".join(settings)
    words = fill(words, int(14 * width), break_on_hyphens=False)
    strip = Figure(figsize=(width, 0.3 + 0.17 * words.count("\n")), facecolor=style.MIST)
    strip.text(0.012, 0.5, words, va="center", size=style.SMALL, color=style.INK, **style.as_text())
    top = render(strip)
    whole = Image.new("RGB", (image.width, top.height + 8 + image.height), "white")
    whole.paste(top)
    whole.paste(image, (0, top.height + 8))
    return whole

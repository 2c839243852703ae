"""Controls that redraw a picture. ipywidgets is imported late, since only notebooks need it."""

from __future__ import annotations

import inspect
import sys
from collections.abc import Callable, Iterable, Mapping
from html import escape
from textwrap import fill
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure
from PIL import Image

from ..model import InputError, clock
from . import style
from .picture import DPI, page_width, png, render, show
from .player import Player

if TYPE_CHECKING:
    from ipywidgets import Widget


def slider(label: str, low: float, high: float, value: float, *, step: float = 1) -> Widget:
    """A slider from `low` to `high` that starts at `value`. It gives an int if all four are."""
    import ipywidgets

    settings = {"description": label, "min": low, "max": high, "value": value, "step": step}
    if all(isinstance(number, int) for number in (low, high, value, step)):
        return ipywidgets.IntSlider(**settings)
    decimals = max(len(f"{number:.6f}".rstrip("0").split(".")[1]) for number in (low, value, step))
    return ipywidgets.FloatSlider(**settings, readout_format=f".{decimals}f")


def clock_slider(label: str, low: float, high: float, value: float, *, step: float = 5) -> Widget:
    """A slider that shows a clock time and gives minutes after midnight."""
    import ipywidgets

    minutes = sorted({*np.arange(low, high, step).tolist(), high, value})
    options = [(clock(minute), minute) for minute in minutes]
    slider = ipywidgets.SelectionSlider(description=label, options=options, value=value)
    slider.label = clock(value)  # ipywidgets leaves it unset when the value is the first option
    return slider


def choice(label: str, options: Iterable[Any] | Mapping[str, Any], value: Any = None) -> Widget:
    """A menu of values, or of `{name: value}`. It starts at `value`, or else at the first."""
    import ipywidgets

    listed = list(options.items() if isinstance(options, Mapping) else options)
    start = {} if value is None else {"value": value}
    return ipywidgets.Dropdown(description=label, options=listed, **start)


def switch(label: str, value: bool = True) -> Widget:
    """A box to tick."""
    import ipywidgets

    return ipywidgets.Checkbox(description=label, value=value)


def explore(
    draw: Callable[..., Figure | Player], /, *, slow: bool = False, **controls: Widget
) -> Explorer:
    """Show `controls`, and under them the figure or player that `draw(**values)` returns.

    A control is any ipywidgets widget with a value. With `slow`, `draw` runs only when a slider
    is let go, and a bar shows that it is working. If `draw` has a parameter called `progress`,
    it is given a function to call with the share done, from 0 to 1.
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

        self.controls = controls
        self._draw = draw
        self._image = ui.Image()
        self._player = ui.HTML(layout={"width": "100%"})
        self._picture = ui.Box().add_class("mdhvrp-picture")
        self._error = ui.HTML().add_class("mdhvrp-error")
        self._bar = ui.FloatProgress(max=1, description="working…", layout={"visibility": "hidden"})
        # The first drawing is not guarded: a mistake in `draw` deserves its traceback.
        self._redraw()

        for name, control in controls.items():
            _fit(control, name, slow)
            control.observe(self._on_change, "value")
        panel = ui.Box(list(controls.values()), layout={"flex_flow": "row wrap"})
        parts = [panel, *([self._bar] if slow else []), self._error, self._picture]
        self.widget = ui.VBox(parts, layout={"max_width": "900px"}).add_class("mdhvrp-explore")

    def _ipython_display_(self) -> None:
        still = render(self._shown.still()) if isinstance(self._shown, Player) else self._shown
        bundle = {**self.widget._repr_mimebundle_(), "text/plain": "<interactive figure>"}
        show(_captioned(still, self.controls), "", bundle)

    def _on_change(self, _: object) -> None:
        self._bar.value, self._bar.layout.visibility = 0, "visible"
        try:
            self._redraw()
            self._error.value = ""
        except (Exception, KeyboardInterrupt) as error:  # raised here, it would go to a hidden log
            self._error.value = (
                f'<p role="alert" class="tex2jax_ignore mathjax_ignore" style="color:{style.RED}">'
                f"<b>The picture below is out of date.</b> "
                f"{type(error).__name__}: {escape(str(error))}</p>"
            )
        finally:
            self._bar.layout.visibility = "hidden"

    def _redraw(self) -> None:
        values = {name: control.value for name, control in self.controls.items()}
        if "progress" in inspect.signature(self._draw).parameters:
            values.setdefault("progress", self._report)
        open_before = _pyplot_figures()
        try:
            drawn = self._draw(**values)
        finally:
            for number in _pyplot_figures() - open_before:
                sys.modules["matplotlib.pyplot"].close(number)
        self._shown: Player | Image.Image
        if isinstance(drawn, Player):
            self._shown, self._player.value = drawn, drawn.html
            self._picture.children = [self._player]
        elif isinstance(drawn, Figure):
            self._shown = render(drawn)
            put_image(self._image, self._shown)
            self._picture.children = [self._image]
        else:
            raise InputError(f"draw must return a figure or a film, not {type(drawn).__name__}")

    def _report(self, share: float) -> None:
        self._bar.value = round(share, 2)  # rounded, so that at most 100 messages are sent


def put_image(widget: Widget, image: Image.Image) -> None:
    """Show `image` in an ipywidgets `Image`, at its own size or as wide as there is room."""
    widget.value = png(image, exact=True)
    widget.layout.width, widget.layout.max_width = f"{page_width(image)}px", "100%"
    widget.layout.height = "auto"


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


def _captioned(image: Image.Image, controls: Mapping[str, Widget]) -> Image.Image:
    """`image` under a strip that gives the settings, for readers who cannot see the controls."""
    settings = []
    for control in controls.values():
        value = getattr(control, "label", None) or control.value
        if isinstance(value, bool):
            value = "on" if value else "off"
        value = f"{value:g}" if isinstance(value, float) else style.shorten(value, 60)
        # With no-break spaces, a line ends only between two settings.
        settings.append(f"{control.description}: {value}".replace(" ", "\N{NO-BREAK SPACE}"))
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

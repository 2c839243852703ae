"""The form of lesson 13: upload a workbook, say what is where, solve, download the timetable."""

import tempfile
import warnings
from base64 import b64encode
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as ui
from matplotlib.figure import Figure

from .. import cut_short
from ..files import Reading, describe, save_problem, save_timetable
from ..model import InputError, InputWarning, Problem
from ..model.extras import Extras
from ..model.layout import html_folded, html_list, html_page
from ..search import Result, solve
from ..views import plot_map, plot_plan, style
from ..views.picture import live, render, show
from ..views.reading_menus import ReadingMenus
from ..views.screen import Screen

__all__ = ["Desk"]

_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
# A notebook's own table style does not reach inside a widget. So that the form fits a small
# screen, the menus stand beside the map, and whatever is long scrolls.
_CSS = """<style>
.mdhvrp-desk {max-width: 900px}
.mdhvrp-message .widget-html-content {line-height: 1.5; max-height: 480px; overflow: auto}
.mdhvrp-message :is(p, ul) {margin: 0.2em 0}
.mdhvrp-message :is(td, th) {padding: 0.1em 0.6em}
.mdhvrp-desk:has(img) .mdhvrp-message .widget-html-content:not(:has([open])) {max-height: 140px}
.mdhvrp-desk:not(.mdhvrp-checking) > :is(.mdhvrp-menus, .mdhvrp-line) {display: none}
.mdhvrp-desk.mdhvrp-checking {display: grid; align-items: start; column-gap: 12px;
  grid-template: auto auto 1fr auto / minmax(0, 1fr) minmax(0, 1fr)}
.mdhvrp-checking > :is(:first-child, .mdhvrp-line) {grid-column: span 2}
.mdhvrp-checking > .mdhvrp-menus {grid-row: span 2; max-height: 490px; overflow: auto}
.mdhvrp-desk.mdhvrp-checking:has(img) .mdhvrp-message .widget-html-content {
  max-height: 190px !important}
.mdhvrp-menus > * {flex: none}
.mdhvrp-menus :is(.widget-dropdown, .widget-text) {width: auto}
.mdhvrp-menus :is(select, input) {min-width: 0; width: 0; text-overflow: ellipsis}
.mdhvrp-menus .widget-dropdown > select {appearance: auto; background-image: none; padding: 0 2px}
.mdhvrp-menus .widget-inline-hbox > .widget-label {width: 96px; margin-right: 5px}
.mdhvrp-menus .mdhvrp-heading {font-weight: bold; margin-top: 8px}
.mdhvrp-menus .widget-dropdown.mdhvrp-heading > label {text-align: left}
.mdhvrp-line .widget-html-content {line-height: 1.4; max-height: 60px; overflow: auto}
.mdhvrp-line code {user-select: all; overflow-wrap: anywhere}
</style>"""
_STEPS = ("1  Download the template", "2  Upload", "3  Solve", "4  Download the timetable")
_KINDS = ".xlsx,.xls,.ods,.csv,.tsv,.txt"
_ABOUT_FLAGS = "<p>In this form, use the menus and boxes in place of such flags.</p>"


class Desk:
    """A form to upload a problem, solve it, and download the timetable.

    Parameters
    ----------
    template
        The problem whose workbook is offered, to fill in.
    extra_costs
        Given to whatever is uploaded.
    extra_rules
        Given to it too.

    Attributes
    ----------
    problem
        The last upload, or None.
    result
        Its last search, or None.
    """

    def __init__(
        self,
        template: Problem,
        *,
        extra_costs: Extras | None = None,
        extra_rules: Extras | None = None,
    ) -> None:
        self.problem: Problem | None = None
        self.result: Result | None = None
        self._extend = partial(
            replace, extra_costs=extra_costs or {}, extra_rules=extra_rules or {}
        )
        self._extend(template)  # a mistake in the extras deserves its traceback, here and now

        self._upload = ui.FileUpload(accept=_KINDS, multiple=True)
        self._seconds = ui.BoundedIntText(3, min=1, max=600, description="seconds")
        self._seconds.layout.width = "160px"
        self._solve = ui.Button(description="Solve", button_style="primary")
        self._message = ui.HTML().add_class("mdhvrp-message")
        self._download = ui.HTML()
        self._screen = Screen(slow=True)
        self._files: dict[str, bytes] = {}
        self._menus = ReadingMenus(self._read)
        self._line = ui.HTML().add_class("mdhvrp-line")
        self._back = ui.Button(description="Back", layout={"display": "none", "width": "auto"})
        self._upload.observe(lambda _: self._receive(), "value")
        self._back.on_click(lambda _: self._read())
        self._solve.on_click(lambda _: self._search())

        blank = _link("Download the template", "template.xlsx", partial(save_problem, template))
        controls = [ui.HTML(_CSS + blank), self._upload, self._seconds, self._solve]
        controls += [self._download, self._back]
        row = ui.HBox(controls, layout={"flex_flow": "row wrap", "grid_gap": "0 10px"})
        self.widget = ui.VBox([row, self._menus.widget, self._message, self._screen, self._line])
        self.widget.add_class("mdhvrp-desk")

    def _ipython_display_(self) -> None:
        steps = ", ".join(" ".join(step.split()) for step in _STEPS)
        words = f"Run this cell to get a form with four steps: {steps}."
        bundle = {**live(self.widget), "text/plain": "<upload form>"}
        show(render(_still()), words, bundle)

    def _receive(self) -> None:
        """A corrected file of the same name keeps the choices that were made for it."""
        files = _uploaded(self._upload.value)
        if files.keys() != self._files.keys():
            self._menus.forget()
        self._files = files
        self._read()

    def _read(self) -> None:
        self.problem, self._line.value = None, ""
        with self._reporting("The file could not be used.") as say:
            if self._files:
                self.problem = self._extend(self._reading().accepted())
                _, ax = style.subplots(size=(4.6, 3.2))
                self._screen.put(plot_map(self.problem, ax=ax))
                say(self.problem._repr_html_())
        if self.problem is None:
            self._screen.picture = {}

    def _reading(self) -> Reading:
        """Read the upload as the menus say, and bring them up to date."""
        name = next(iter(self._files)) if len(self._files) == 1 else None
        arguments = self._menus.arguments
        reading = describe(self._files[name] if name else self._files, name=name, **arguments)
        self._menus.show(reading)
        self._show_menus(bool(reading.sheets or arguments))
        if reading.problem:
            self._line.value = _line_to_keep(name, arguments)
        return reading

    def _show_menus(self, shown: bool) -> None:
        (self.widget.add_class if shown else self.widget.remove_class)("mdhvrp-checking")
        self._back.layout.display = None if self.result else "none"

    def _search(self) -> None:
        if self.problem is None:
            if not self._upload.value:  # otherwise, what is wrong with the file stays in view
                self._message.value = _alert("There is no file yet: press Upload first.", [])
            return
        self._solve.disabled = True
        with self._reporting("There is no plan.") as say:
            self._message.value = "Searching. The first search on a computer is slow to start."
            result = solve(self.problem, seconds=self._seconds.value, progress=self._screen.report)
            self.result = result
            if not result.feasible:
                title, *hints = result.advice.split("\n- ")
                say(_alert(title, hints))
            say(html_folded("The plan in tables", result.evaluation._repr_html_()))
            write = partial(save_timetable, result.problem, result.plan)
            self._download.value = _link("Download the timetable", "timetable.xlsx", write)
            self._screen.put(plot_plan(result.problem, result.plan))
            self._show_menus(False)
        self._solve.disabled = False

    @contextmanager
    def _reporting(self, failure: str) -> Iterator[Callable[[str], None]]:
        """Show errors and warnings in the form. Left alone, they would go to a hidden log."""
        self.result, self._download.value = None, ""
        pages: list[str] = []
        notes: list[str] = []
        with (
            self._screen.working(),
            cut_short.announcing_to(notes.append),
            warnings.catch_warnings(record=True) as caught,
        ):
            warnings.simplefilter("always", InputWarning)
            try:
                yield pages.append
            except InputError as error:
                pages.append(_alert(failure, error.faults))
                if " --" in str(error):
                    pages.append(_ABOUT_FLAGS)
            except (Exception, KeyboardInterrupt) as error:
                pages.append(_alert(failure, [f"{type(error).__name__}: {error}"]))
        notes += [str(note.message) for note in caught if issubclass(note.category, InputWarning)]
        heading = [html_page("Please check:", html_list(notes))] if notes else []
        self._message.value = "".join(heading + pages)


def _uploaded(value: Any) -> dict[str, bytes]:
    if isinstance(value, dict):  # ipywidgets 7, as on Colab
        return {name: bytes(file["content"]) for name, file in value.items()}
    return {file["name"]: bytes(file["content"]) for file in value}


def _line_to_keep(name: str | None, arguments: dict[str, Any]) -> str:
    """The call of `load` that reads the upload as the menus do. Several files need a folder."""
    given = [repr(name or "my_folder"), *(f"{key}={value!r}" for key, value in arguments.items())]
    where = "beside the notebook" if name else "in a folder my_folder"
    line = f"problem = load({', '.join(given)})"
    words = f"To do the same in a cell, with the upload {where}:"
    return f'<div class="tex2jax_ignore mathjax_ignore">{words} <code>{escape(line)}</code></div>'


def _alert(title: str, faults: Iterable[str]) -> str:
    page = html_page(title, html_list(list(faults)))
    edge = f"border-left:4px solid {style.RED};padding-left:0.8em"
    return f'<div role="alert" style="{edge}">{page}</div>'


def _link(words: str, name: str, write: Callable[[Path], None]) -> str:
    """The file travels inside the link, so it arrives even when the kernel is on a server."""
    with tempfile.TemporaryDirectory() as folder:
        write(Path(folder, name))
        content = b64encode(Path(folder, name).read_bytes()).decode()
    look = "color:var(--jp-content-link-color, #0072B2);text-decoration:underline"
    address = f"data:{_XLSX};base64,{content}"
    return f'<a download="{name}" href="{address}" style="{look}">{escape(words)}</a>'


def _still() -> Figure:
    """What a reader sees who has not run the cell."""
    figure = Figure(figsize=(style.WIDTH, 0.9), facecolor=style.MIST)
    text: dict[str, Any] = {"va": "center", "size": style.SMALL, "color": style.INK}
    figure.text(0.012, 0.8, "Run this cell to get the form.", **text)
    box = {"boxstyle": "round,pad=0.6", "facecolor": "white", "edgecolor": style.SILVER}
    for left, step in zip((0.022, 0.262, 0.382, 0.49), _STEPS, strict=True):
        figure.text(left, 0.35, step, bbox=box, **text)
    return figure

"""How long each widget of the lessons takes to redraw, beside a plain pyplot figure of its size.

Each lesson is run with its solutions, and the controls of every widget are moved in turn.
A time runs from the change of a control until the picture is ready to send to the browser.
"""

import argparse
import contextlib
import shutil
import tempfile
from collections.abc import Callable
from functools import partial
from io import BytesIO
from itertools import cycle, islice
from pathlib import Path
from statistics import median
from time import perf_counter
from typing import NamedTuple
from unittest.mock import patch

import harness
import matplotlib.pyplot as plt
import nbformat
import numpy as np
from IPython.core.interactiveshell import InteractiveShell
from IPython.utils.capture import capture_output
from ipywidgets import Widget
from traitlets.config import Config

from mdhvrp_lite import InputError
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.course.saved import lessons_in
from mdhvrp_lite.views.picture import DPI
from mdhvrp_lite.views.widgets import Explorer

QUICK = 0.3
"""Seconds. A widget that takes longer should show its progress."""


class Timing(NamedTuple):
    controls: str
    shows: str
    has_progress: bool
    seconds: float
    slowest: float
    peer: float


def move(control: Widget) -> None:
    """Jump 38% of the way round its range, so as not to come back soon to a cached value."""
    if control.has_trait("options"):
        count = len(control.options)
        control.index = (control.index + max(round(0.38 * count), 1)) % count
    elif isinstance(control.value, bool):
        control.value = not control.value
    elif isinstance(control.value, str):
        control.value += " "
    else:
        count = round((control.max - control.min) / control.step) + 1
        notch = round((control.value - control.min) / control.step) + max(round(0.38 * count), 1)
        control.value = control.min + notch % count * control.step


def seconds_for(action: Callable[[], None]) -> float:
    start = perf_counter()
    action()
    return perf_counter() - start


def plain_figure(pixels: tuple[int, int]) -> None:
    """The peer: one pair of axes, with a line through 32 dots."""
    figure, ax = plt.subplots(figsize=np.divide(pixels, DPI), dpi=DPI)
    ax.plot(*np.random.default_rng(0).random((2, 32)), "o-")
    figure.savefig(BytesIO(), format="png")
    plt.close(figure)


def time_widget(explorer: Explorer, moves: int) -> Timing:
    screen, controls = explorer.screen, list(explorer.controls.values())
    names = ", ".join(control.description for control in controls)
    times, shares = [], set()
    screen.observe(lambda change: shares.add(change.new), "progress")
    for control in islice(cycle(controls), max(moves, len(controls))):
        times.append(seconds_for(partial(move, control)))
        if screen.error:
            raise InputError(f"the widget with {names} failed: {screen.error}")
    peer = partial(plain_figure, screen.still()[0].size)
    peer()  # the widget too has been drawn once before it is timed
    return Timing(
        names,
        "player" if "html" in screen.picture else "figure",
        any(share is not None and 0 < share < 1 for share in shares),
        median(times),
        max(times),
        median(seconds_for(peer) for _ in times),
    )


def time_lesson(path: Path, moves: int) -> list[Timing]:
    """A widget is timed straight after its cell, since later cells may reuse its names."""
    plt.switch_backend("agg")
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    shown: list[Explorer] = []
    timings = []
    with (
        tempfile.TemporaryDirectory() as scratch,
        contextlib.chdir(shutil.copytree(path.parent, Path(scratch, path.parent.name))),
        patch.object(Explorer, "_ipython_display_", lambda explorer: shown.append(explorer)),
    ):
        for cell in nbformat.read(path, as_version=4).cells:
            if cell.cell_type == "code" and "guard" not in cell.metadata.get("tags", []):
                with capture_output():
                    shell.run_cell(cell.source).raise_error()
                    timings += [time_widget(explorer, moves) for explorer in shown]
                shown.clear()
    return timings


def main() -> None:
    # The solutions come last, so each takes the place of its lesson. The tour has none.
    lessons = {path.name.partition("_")[0]: path for path in lessons_in(NOTEBOOKS)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("lessons", nargs="*", help="such as 04 06b; all of them by default")
    parser.add_argument("--moves", type=harness.positive(int), default=7, help="for each widget")
    options = parser.parse_args()
    if unknown := [number for number in options.lessons if number not in lessons]:
        raise InputError(f"there is no lesson {unknown[0]}: choose from {', '.join(lessons)}")

    found: list[tuple[str, Timing]] = []
    for number in options.lessons or lessons:
        harness.progress(f"lesson {number}")
        (timings,) = harness.in_processes(time_lesson, [(lessons[number], options.moves)], 1)
        found += [(number, timing) for timing in timings]

    header = ["lesson", "controls", "shows", "progress bar"]
    header += ["median (s)", "slowest (s)", "plain pyplot (s)"]
    rows = [
        [number, t.controls, t.shows, "yes" if t.has_progress else "no"]
        + [f"{seconds:.3f}" for seconds in (t.seconds, t.slowest, t.peer)]
        for number, t in found
    ]
    harness.print_table(header, rows, left=4)
    slow = [timing for _, timing in found if timing.seconds >= QUICK]
    print(
        f"Widgets: {len(found)}. Under {QUICK} s: {len(found) - len(slow)}. "
        f"Slower, with a progress bar: {sum(timing.has_progress for timing in slow)}. "
        f"Slower, without one: {sum(not timing.has_progress for timing in slow)}.\n"
    )
    harness.print_setting("matplotlib")


if __name__ == "__main__":
    harness.run(main)

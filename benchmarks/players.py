"""How fluid the players are in Chromium, and how soon JupyterLab prices a drag, on paper32."""

import argparse
import sys
import tempfile
import time
from collections.abc import Callable
from contextlib import closing
from pathlib import Path
from statistics import median

import numpy as np
from harness import positive, print_setting, print_table, run
from matplotlib.figure import Figure
from playwright.sync_api import Browser

from mdhvrp_lite import InputError, load, load_plan, solve, views
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.course.pictures.lesson06 import two_bridges
from mdhvrp_lite.views.picture import png, render
from mdhvrp_lite.views.player import Player

sys.path.insert(0, str(Path(__file__).parents[1] / "tests"))
from browser import editor_driver
from browser.lab_driver import Lab, NoBrowserError, chromium, jupyterlab
from browser.plain_page import playing

PAPER = load("paper32")
BEST = DATA / "paper32/best-known.json"
# The seconds between one frame and the next, for as long as the player plays.
FRAME_TIMES = """seconds => new Promise(resolve => {
    const [button, stamps] = [document.getElementById("play"), []];
    if (button.textContent === "Play") button.click();
    requestAnimationFrame(function note(now) {
        stamps.push(now / 1000);
        const over = stamps.at(-1) - stamps[0] > seconds || button.textContent === "Play";
        if (over && stamps.length > 1) resolve(stamps.slice(1).map((t, i) => t - stamps[i]));
        else requestAnimationFrame(note);
    });
})"""


def frame_times(browser: Browser, player: Player, seconds: float, follow: bool) -> list[float]:
    with playing(browser, player) as frame:
        if follow:
            frame.locator(".follow").first.click()
        frame.get_by_label("Speed").select_option("4")  # so as to pass through every phase
        return list(frame.evaluate(FRAME_TIMES, seconds))


def drawing_times(draw: Callable[[], Figure], repeats: int) -> list[float]:
    seconds = []
    for _ in range(repeats):
        started = time.perf_counter()
        png(render(draw()), exact=True)
        seconds.append(time.perf_counter() - started)
    return seconds


def fluidity(browser: Browser, seconds: float, repeats: int) -> None:
    smoothed = solve(PAPER, "iaco", iterations=60, progress=False)
    plain = solve(PAPER, "aco", iterations=60, progress=False)
    players = {
        "film": (views.film(smoothed), False),
        "film, following one ant": (views.film(smoothed), True),
        "film of two runs": (views.film({"aco": plain, "iaco": smoothed}), False),
        "the day": (views.play_day(PAPER, smoothed.plan), False),
        "two bridges": (two_bridges(), False),
    }
    times = {
        name: frame_times(browser, player, seconds, follow)
        for name, (player, follow) in players.items()
    }
    times["peer: `plot_pheromone`, by matplotlib"] = drawing_times(
        lambda: views.plot_pheromone(PAPER, smoothed.frames[0]), repeats
    )
    rows = (
        [name, f"{1 / np.mean(gaps):.0f}", f"{1000 * np.percentile(gaps, 99):.0f} ms"]
        for name, gaps in times.items()
    )
    print_table(["player", "frames a second", "99% of frames within"], rows)


def drags(browser: Browser, repeats: int) -> None:
    plan, rng = load_plan(BEST, PAPER), np.random.default_rng(0)
    index = {customer.id: place for place, customer in enumerate(PAPER.customers)}
    cell = (
        "from mdhvrp_lite import load, load_plan, views\npaper = load('paper32')\n"
        f"views.edit(paper, load_plan({str(BEST)!r}, paper))"
    )
    with (
        tempfile.TemporaryDirectory() as scratch,
        jupyterlab(Path(scratch)) as server,
        closing(Lab(browser, server)) as lab,
    ):
        editor = editor_driver.run_cells(lab, "drags.ipynb", cell).locator(".mdhvrp-editor")
        editor_driver.wait_for_price(editor)
        seconds = []
        for _ in range(repeats):
            source, target = (plan.routes[i] for i in rng.permutation(len(plan.routes))[:2])
            leg = [index[id] for id in target.customers[-2:]]
            seconds.append(editor_driver.drag_customer(editor, index[source.customers[-1]], leg))
            editor.get_by_role("button", name="Undo").click()
            editor_driver.wait_for_price(editor)
    times = {
        "from the drop to its price on the screen": seconds,
        "peer: `plot_plan` alone, by matplotlib": drawing_times(
            lambda: views.plot_plan(PAPER, plan), repeats
        ),
    }
    rows = ([name, f"{median(each):.3f} s", f"{max(each):.3f} s"] for name, each in times.items())
    print_table(["a drag", "median", "slowest"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=positive(float), default=15, help="for each player")
    parser.add_argument("--repeats", type=positive(int), default=30, help="drags, and drawings")
    options = parser.parse_args()
    try:
        with chromium() as browser:
            fluidity(browser, options.seconds, options.repeats)
            drags(browser, options.repeats)
            print(f"Chromium {browser.version}.")
    except NoBrowserError as missing:
        raise InputError(str(missing)) from None
    print_setting("matplotlib", "jupyterlab", "anywidget")


if __name__ == "__main__":
    run(main)

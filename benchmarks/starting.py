"""Time a fresh clone to the films of lesson 00, and a cold compile, beside an earlier commit.

    python benchmarks/starting.py --against 669c5d0

Each run clones a commit, starts it with `python start.py` and empty caches, opens lesson 00 in
Chromium and runs all its cells at once. It needs the network, git and Chromium.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any
from unittest.mock import patch

import harness

ROOT = Path(__file__).resolve().parents[1]
sys.path.insert(0, str(ROOT / "tests"))
from browser.lab_driver import Lab, chromium, jupyterlab  # noqa: E402

FILM = "iframe.mdhvrp-player"
COMPILES = {
    "IACO": "solve(problem, iterations=1, generations=1)",
    "every method": "warm_up()",
}
TIMED = """
import time
from mdhvrp_lite import load
from mdhvrp_lite.search import solve, warm_up
problem, started = load("paper32"), time.perf_counter()
{}
print(time.perf_counter() - started)
"""


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add = parser.add_argument
    add("--against", required=True, metavar="COMMIT", help="what to compare the last commit with")
    add("--repeats", type=harness.positive(int), default=3, help="taken in turns (default: 3)")
    arguments = parser.parse_args()

    runs: dict[str, list[dict[str, float]]] = {"HEAD": [], arguments.against: []}
    with chromium() as browser:
        for _ in range(arguments.repeats):
            for commit, earlier in runs.items():
                with tempfile.TemporaryDirectory() as scratch:
                    earlier.append(first_minutes(browser, commit, Path(scratch)))
                    earlier[-1] |= cold_compiles(Path(scratch))
                harness.progress(f"{commit}: {[round(s, 1) for s in earlier[-1].values()]}")

    rows = []
    for step in runs["HEAD"][0]:
        now, then = ([run[step] for run in each] for each in runs.values())
        rows.append([step, spread(then), spread(now), f"{median(now) / median(then):.2f}"])
    harness.print_table(["seconds", arguments.against, "this commit", "ratio"], rows)
    print(f"Medians of {arguments.repeats} runs, taken in turns, with the fastest and the slowest.")
    harness.print_setting()


def spread(seconds: list[float]) -> str:
    return f"{median(seconds):.0f} ({min(seconds):.0f} to {max(seconds):.0f})"


def first_minutes(browser: Any, commit: str, scratch: Path) -> dict[str, float]:
    """The seconds from `python start.py` to each event."""
    clone = scratch / "clone"
    subprocess.run(["git", "clone", "--quiet", "--no-checkout", ROOT, clone], check=True)
    subprocess.run(["git", "checkout", "--quiet", commit], cwd=clone, check=True)
    caches = ("XDG_CACHE_HOME", "PIP_CACHE_DIR", "MPLCONFIGDIR", "NUMBA_CACHE_DIR")
    empty = {name: str(scratch / name) for name in caches}
    start = [sys._base_executable, clone / "start.py"]  # type: ignore[attr-defined]
    reached, started = {}, time.perf_counter()

    def note(event: str) -> None:
        reached[f"from the command to {event}"] = time.perf_counter() - started

    with patch.dict(os.environ, empty), jupyterlab(scratch, start, clone / "notebooks", 900) as lab:
        note("JupyterLab")
        tab = Lab(browser, lab)
        page = tab.open("00")
        page.set_default_timeout(600_000)
        command = "name => { window.jupyterapp.commands.execute(`notebook:${name}`); }"
        page.evaluate(command, "clear-all-cell-outputs")  # the saved films do not count
        page.locator(FILM).first.wait_for(state="detached")
        page.evaluate(command, "run-all-cells")
        page.locator(FILM).first.wait_for(state="attached")
        note("the first film")
        page.locator(f"{FILM}[title='Film of an ant colony']").wait_for(state="attached")
        note("the colony's film")
        page.locator(".mdhvrp-progress").wait_for(state="attached")
        note("the end of lesson 00")
        tab.close()
    return reached


def cold_compiles(scratch: Path) -> dict[str, float]:
    python = scratch / "clone/.venv" / ("Scripts/python" if os.name == "nt" else "bin/python")
    seconds = {}
    for name, call in COMPILES.items():
        settings = os.environ | {"NUMBA_CACHE_DIR": str(scratch / name)}
        printed = subprocess.run(
            [python, "-c", TIMED.format(call)],
            cwd=scratch, env=settings, capture_output=True, check=True,
        ).stdout  # fmt: skip
        seconds[f"compiling {name}"] = float(printed)
    return seconds


if __name__ == "__main__":
    harness.run(main)

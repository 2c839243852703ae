"""Race IACO, with and without our additions, against the paper's rivals, and publish the result.

    python benchmarks/comparison.py

This replaces data/comparison.jsonl, rewrites the tables in docs/benchmarks.md, and builds lesson
10 again, since it shows them. The budget is time, so leave the machine alone meanwhile.
"""

import argparse
import math
import platform
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from textwrap import fill

import harness
import joblib

from mdhvrp_lite import compare
from mdhvrp_lite.experiments import Comparison, report
from mdhvrp_lite.experiments.loading import BUNDLED
from mdhvrp_lite.search import warm_up
from notebooks.source.builder.__main__ import main as build_lessons

MANUAL = Path(__file__).resolve().parents[1] / "docs" / "benchmarks.md"
BETWEEN_MARKERS = re.compile(r"(?<=<!-- results -->\n).*(?=<!-- end of results -->)", re.DOTALL)
PROBLEMS = ("paper32", "made50", "made80")
REPORTED = {"iaco": 716.8, "iaco-plain": 716.8, "piaco": 726.3, "hga2": 738.5, "ga-savings": 750.5}
"""By the paper, for its 32 customers."""


def hardware() -> str:
    system = f"{platform.system()}, Python {platform.python_version()}"
    return f"{harness.processor()}, {joblib.cpu_count()} cores, {system}"


def markdown(rows: Sequence[Sequence[str]], left: int) -> str:
    return harness.table(rows[0], rows[1:], left)


def against_the_paper(comparison: Comparison) -> str:
    """No rival should be a straw man: its best of five seeds should reach the paper's figure."""
    first = min(5, len(comparison.seeds))
    rows = [["method", f"best of the first {first} seeds", "the paper", "reached"]]
    for method, reported in REPORTED.items():
        best = min(comparison.costs("paper32", method)[:first])
        shown = f"{best:.1f}" if math.isfinite(best) else "infeasible"
        rows.append([method, shown, f"{reported}", "yes" if best <= reported else "no"])
    return markdown(rows, 1)


def results(comparison: Comparison, jobs: int) -> str:
    method = (
        f"Seeds 0 to {comparison.seeds[-1]}, {comparison.seconds:g} s a run, {jobs} at once, every "
        f"method at its defaults. Hardware: {hardware()}. Gaps are to the best known plan."
    )
    parts = [
        fill(method, 100),
        markdown(report.summary_rows(comparison), 2),
        "The sign tests, with Holm's correction over the whole table:",
        markdown(report.paired_rows(comparison), 4),
        "On paper32, beside what the paper reports. Its model is partly reconstructed here, so\n"
        "its figures are landmarks and not scores on our scale.",
        against_the_paper(comparison),
    ]
    return "\n" + "\n\n".join(parts) + "\n\n"


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--seeds", type=int, default=30, help="default: 30")
    parser.add_argument("--seconds", type=float, default=3, help="of each run (default: 3)")
    parser.add_argument("--jobs", type=int, default=2, help="runs at once (default: 2)")
    parser.add_argument("--no-lesson", action="store_true", help="do not build lesson 10")
    arguments = parser.parse_args()
    warm_up()  # or every worker would compile for itself
    # A new store, so that no run of older code is taken over, and the old one outlives a mishap.
    with tempfile.TemporaryDirectory() as folder:
        store = Path(folder, BUNDLED.name)
        limits = {name: getattr(arguments, name) for name in ("seeds", "seconds", "jobs")}
        comparison = compare(PROBLEMS, list(REPORTED), store=store, **limits)
        print(comparison, end="\n\n")
        if comparison.interrupted or comparison.failures:
            print("Some runs are missing, so nothing was replaced.", file=sys.stderr)
            return 1
        shutil.copyfile(store, BUNDLED)
    print(against_the_paper(comparison))
    tables = results(comparison, arguments.jobs)
    manual = BETWEEN_MARKERS.sub(lambda _: tables, MANUAL.read_text("utf-8"))
    MANUAL.write_text(manual, "utf-8", newline="\n")
    return 0 if arguments.no_lesson else build_lessons(["10"])


if __name__ == "__main__":
    sys.exit(main())

"""Does every method keep to its time, and within 1 GB, on a very large problem?

    python benchmarks/scaling.py

Each run is a whole `mdhvrp solve` in a process of its own, so starting Python, reading the files
and writing the plan all count. Only compiling is done beforehand. A peer reads the same files.
"""

import argparse
import io
import random
import time
from contextlib import redirect_stderr, redirect_stdout
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory

import contest
import harness

from mdhvrp_lite import (
    Customer,
    Depot,
    InputError,
    Problem,
    VehicleType,
    cli,
    evaluate,
    load,
    load_plan,
    save_plan,
    save_problem,
)

SEED = 1


def main() -> None:
    from mdhvrp_lite.search import METHODS  # not at the top, or it would load in a peer's process

    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add, size = parser.add_argument, harness.positive(int)
    add("--customers", type=size, default=5000, help="of the unlimited fleet (default: 5000)")
    add("--stops", type=size, default=2000, help="of the single route (default: 2000)")
    add("--methods", default=",".join([*METHODS, "pyvrp"]), help="(default: %(default)s)")
    add("--seconds", type=harness.positive(float), default=5, help="of each run (default: 5)")
    arguments = parser.parse_args()
    methods = arguments.methods.split(",")
    contest.prepare(methods)

    rows = []
    for problem in (
        scattered(f"{arguments.customers:,} customers", arguments.customers, 100, None),
        scattered(f"one route of {arguments.stops:,}", arguments.stops, 20 * arguments.stops, 1),
    ):
        for method in methods:
            rows.append([problem.name, method, *measure(problem, method, arguments.seconds)])
            harness.progress(", ".join(rows[-1]))
    header = ["problem", "method", "feasible", "cost", "whole command", "peak memory"]
    harness.print_table(header, rows, left=3)
    print(f"Runs of {arguments.seconds:g} s on one thread, with seed {SEED}.\n")
    harness.print_setting(*(method for method in methods if method in contest.PEERS))


def scattered(name: str, size: int, capacity: float, vehicles: int | None) -> Problem:
    """Orders of 1 to 19 at random places in a square, with the depot in its middle."""
    rng = random.Random(size)
    customers = tuple(
        Customer(str(number), rng.uniform(0, 100), rng.uniform(0, 100), demand=rng.randint(1, 19))
        for number in range(1, size + 1)
    )
    van = VehicleType("van", "D", capacity=capacity, count=vehicles)
    return Problem(customers, (Depot("D", 50, 50),), (van,), name=name)


def measure(problem: Problem, method: str, seconds: float) -> list[str]:
    """Whether the plan is feasible, its cost, the seconds by the wall clock, and the memory."""
    with TemporaryDirectory() as scratch:
        folder, out = Path(scratch, "problem"), Path(scratch, "plan.json")
        save_problem(problem, folder)
        started = time.perf_counter()
        [megabytes] = harness.in_processes(_solve, [(folder, method, seconds, out)], 1)
        taken = time.perf_counter() - started
        evaluation = evaluate(problem, load_plan(out, problem))
    feasible = "yes" if evaluation.feasible else "no"
    return [feasible, f"{evaluation.cost:.0f}", f"{taken:.1f} s", f"{megabytes:.0f} MB"]


def _solve(folder: Path, method: str, seconds: float, out: Path) -> float:
    """Write a plan to `out`, and give the peak memory of this process."""
    if method in contest.PEERS:
        problem = load(folder)
        plan, _ = import_module(f"with_{method}").solve(problem, seconds, SEED)
        save_plan(problem, plan, out)
    else:
        flags = ["--method", method, "--seconds", seconds, "--seed", SEED, "--out", out]
        with redirect_stdout(io.StringIO()), redirect_stderr(io.StringIO()) as messages:
            cli.main(["solve", str(folder), *map(str, flags)])
        if not out.exists():
            raise InputError(f"{method} wrote no plan: {messages.getvalue()}")
    return harness.peak_megabytes()


if __name__ == "__main__":
    harness.run(main)

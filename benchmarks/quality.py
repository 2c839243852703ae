"""How good the plans are: over many seeds on paper32, and against proved bounds elsewhere.

python benchmarks/quality.py
"""

import argparse
import math
from statistics import mean, median

import contest
import harness

import mdhvrp_lite
from mdhvrp_lite import Problem, evaluate, generate, load, load_plan
from mdhvrp_lite.bundled import DATA

PARTS = ("iaco", "lns", "bounds")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    add, count, span = parser.add_argument, harness.positive(int), harness.positive(float)
    add("--only", choices=PARTS, action="append", help="run this part; may be repeated")
    add("--seeds", type=count, default=20, help="runs on paper32 (default: 20)")
    add("--lns-seconds", type=span, default=2, help="(default: 2)")
    add("--iaco-seconds", type=span, help="(default: none, so the paper's 300 iterations)")
    add("--problems", type=count, default=10, help="generated problems (default: 10)")
    add("--customers", type=count, default=32, help="in each of them (default: 32)")
    add("--exact-seconds", type=span, default=60, help="for each bound (default: 60)")
    add("--workers", type=count, default=1, help="runs at once; a core each (default: 1)")
    arguments = parser.parse_args()
    parts = arguments.only or PARTS
    contest.prepare([{"bounds": "exact"}.get(part, part) for part in parts])

    budgets = {"iaco": arguments.iaco_seconds, "lns": arguments.lns_seconds}
    if chosen := {method: budgets[method] for method in budgets if method in parts}:
        over_seeds(chosen, arguments.seeds, arguments.workers)
    if "bounds" in parts:
        against_bounds(arguments)
    harness.print_setting("highspy")


def over_seeds(budgets: dict[str, float | None], seeds: int, workers: int) -> None:
    problem = load("paper32")
    known = evaluate(problem, load_plan(DATA / "paper32" / "best-known.json", problem)).cost
    rows = []
    for method, seconds in budgets.items():
        jobs = [(problem, method, seconds, seed) for seed in range(seeds)]
        costs = []
        for seed, outcome in enumerate(harness.in_processes(contest.run, jobs, workers)):
            harness.progress(f"paper32, {method}, seed {seed}: {outcome}")
            costs.append(outcome.cost if outcome.feasible else math.inf)
        counts = (sum(cost <= top for cost in costs) for top in (1e300, known * (1 + 1e-5)))
        spread = (f"{statistic(costs) / known - 1:z.2%}" for statistic in (median, max))
        rows.append([method, f"{seconds:g} s" if seconds else "default", *spread, *counts])
    header = ["method", "budget", "median gap", "worst gap", "feasible", "optimal"]
    harness.print_table(header, rows, left=2)
    print(f"paper32, seeds 0 to {seeds - 1}, against its proved optimum.\n")


def against_bounds(arguments: argparse.Namespace) -> None:
    problems = [generate(arguments.customers, seed=seed) for seed in range(arguments.problems)]
    jobs = [(problem, arguments.iaco_seconds, arguments.exact_seconds) for problem in problems]
    rows, gaps = [], []
    for seed, (outcome, bound, proved) in enumerate(
        harness.in_processes(_iaco_and_bound, jobs, arguments.workers)
    ):
        harness.progress(f"problem {seed}: iaco {outcome}, bound {bound:.2f}")
        gaps.append(outcome.cost / bound - 1 if outcome.feasible and bound else math.inf)
        rows.append([seed, f"{bound:.2f}", "yes" if proved else "no", outcome, f"{gaps[-1]:z.2%}"])
    rows.append(["**mean**", "", "", "", f"**{mean(gaps):z.2%}**"])
    harness.print_table(["seed", "lower bound", "is the optimum", "iaco", "gap"], rows)
    print(
        f"`generate({arguments.customers}, seed=...)`; one run of IACO on each, with seed 0. "
        f"`exact` had {arguments.exact_seconds:g} s. Where its bound is not the optimum, "
        "the true gap may be smaller.\n"
    )


def _iaco_and_bound(
    problem: Problem, iaco_seconds: float | None, exact_seconds: float
) -> tuple[contest.Outcome, float, bool]:
    proof = mdhvrp_lite.solve(problem, "exact", seconds=exact_seconds, progress=False)
    return contest.run(problem, "iaco", iaco_seconds, 0), proof.bound or 0.0, proof.optimal


if __name__ == "__main__":
    harness.run(main)

"""`mdhvrp check`."""

import argparse
import json
import math
from dataclasses import asdict
from pathlib import Path

from ..files import load_plan
from ..files.benchmarks.benchmark import Benchmark, rounding_note
from ..files.benchmarks.formats import stated_cost
from ..files.disk import as_path, read_text
from ..model import evaluate
from .common import DONE, INFEASIBLE, NewCommand, add_problem, load_problem


def declare(new_command: NewCommand) -> None:
    command = new_command("check", "price a plan, and list each rule that it breaks")
    add_problem(command)
    command.add_argument("plan", metavar="PLAN", help="a .json plan, or a .res or .sol solution")
    command.add_argument("--json", action="store_true", help="print the verdict as JSON")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = load_problem(arguments.problem, arguments)
    evaluation = evaluate(problem, load_plan(arguments.plan, problem))
    if arguments.json:
        verdict = {
            "cost": evaluation.cost,
            "feasible": evaluation.feasible,
            "terms": evaluation.terms,
            "violations": [asdict(violation) for violation in evaluation.violations],
        }
        if isinstance(problem, Benchmark):
            verdict["rounding"] = problem.rounding
        print(json.dumps(verdict, indent=2))
    else:
        print(evaluation)
        if isinstance(problem, Benchmark):
            print(rounding_note(problem))
            _print_stated_cost(as_path(arguments.plan), evaluation.cost)
    return DONE if evaluation.feasible else INFEASIBLE


def _print_stated_cost(plan: Path, cost: float) -> None:
    # A pipe cannot be read twice.
    if plan.is_file() and (stated := stated_cost(read_text(plan))):
        print(f"The file gives the cost as {stated:.12g}: {_match(stated, cost)}")


def _match(stated: float, cost: float) -> str:
    """Some sets publish their costs in another unit than their problem files use."""
    for factor, words in ((1, ""), (1000, ", in thousandths"), (0.01, ", in hundreds")):
        if math.isclose(stated, factor * cost, abs_tol=0.01):
            return f"the same{words}"
    return "not the same; it may have been priced with another --rounding"

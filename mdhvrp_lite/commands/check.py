"""`mdhvrp check`."""

import argparse
import json
from dataclasses import asdict

from ..files import load, load_plan
from ..files.benchmarks.benchmark import Benchmark, rounding_note
from ..files.benchmarks.formats import stated_cost
from ..files.benchmarks.published import agreement, costs_by_rounding
from ..files.disk import as_path, read_text
from ..model import Plan, evaluate
from .common import DONE, INFEASIBLE, NewCommand, add_problem, load_problem


def declare(new_command: NewCommand) -> None:
    command = new_command("check", "price a plan, and list each rule that it breaks")
    add_problem(command)
    command.add_argument("plan", metavar="PLAN", help="a .json plan, or a .res, .sol or .tour file")
    command.add_argument("--json", action="store_true", help="print the verdict as JSON")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    problem = load_problem(arguments.problem, arguments)
    plan = load_plan(arguments.plan, problem)
    evaluation = evaluate(problem, plan)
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
            _print_stated_cost(arguments, plan, problem.rounding, evaluation.cost)
    return DONE if evaluation.feasible else INFEASIBLE


def _print_stated_cost(
    arguments: argparse.Namespace, plan: Plan, rounding: str, cost: float
) -> None:
    # Both files are read again, which a pipe does not allow.
    solution, source = as_path(arguments.plan), as_path(arguments.problem)
    if solution.is_file() and (stated := stated_cost(read_text(solution))) and float(stated):
        costs = {}
        if source.is_file():
            unrounded = load(source, encoding=arguments.encoding, rounding="none")
            costs = costs_by_rounding(evaluate(unrounded, plan))
        costs[rounding] = cost
        print(f"The file gives the cost as {stated}: {agreement(stated, rounding, costs)}")

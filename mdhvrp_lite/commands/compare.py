"""`mdhvrp compare`."""

import argparse
from dataclasses import replace
from typing import TYPE_CHECKING

from ..files.disk import IMAGE_SUFFIXES, as_path, require_writable, write_figure
from .common import (
    DONE,
    INFEASIBLE,
    INTERRUPTED,
    NewCommand,
    add_problem,
    load_problem,
    require_not_a_table,
    say,
)

if TYPE_CHECKING:
    from ..experiments import Comparison


def declare(new_command: NewCommand) -> None:
    command = new_command("compare", "run methods at equal budgets, and test their differences")
    add_problem(command, several=True)
    add = command.add_argument
    add("--methods", metavar="A,B", help="the methods (default: iaco and the paper's three rivals)")
    add("--seeds", metavar="N", type=int, default=10, help="runs of each method (default: 10)")
    add("--seconds", metavar="S", type=float, help="the budget of a run (default: 1)")
    add("--iterations", metavar="N", type=int, help="a budget in iterations")
    add("--jobs", metavar="N", type=int, help="runs at once (default: 1; -1 for one to a core)")
    add("--store", metavar="FILE", type=as_path, help="keep runs here (.jsonl), and resume from it")
    add("--out", metavar="FILE", type=as_path, help="write a table (.csv)")
    add("--table", choices=("runs", "summary", "tests"), default="runs", help="(default: runs)")
    add("--plot", metavar="IMAGE", type=as_path, help="draw the convergence (.png, .svg or .pdf)")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        require_writable(arguments.out, (".csv",))
        for problem in arguments.problems:
            require_not_a_table(arguments.out, problem)
    if arguments.plot:
        require_writable(arguments.plot, IMAGE_SUFFIXES)

    comparison = _compare(arguments)
    try:
        # Part of a comparison must not replace the files of a whole one, unless it is all there is.
        if arguments.out and not (comparison.interrupted and arguments.out.exists()):
            comparison.save(arguments.out, table=arguments.table)
        if arguments.plot and not comparison.interrupted:
            write_figure(arguments.plot, comparison.plot(), dpi=150)
    finally:
        print(comparison)
    if comparison.interrupted:
        say("the same command resumes" if arguments.store else "with --store, a comparison resumes")
        return INTERRUPTED
    solved = all(comparison.best_plan(problem) for problem in comparison.problems)
    return DONE if solved and not comparison.failures else INFEASIBLE


def _compare(arguments: argparse.Namespace) -> "Comparison":
    from ..experiments.best_known import known_cost
    from ..experiments.runner import PAPERS_METHODS, compare

    problems = [load_problem(source, arguments) for source in arguments.problems]
    known = list(map(known_cost, arguments.problems, problems))
    methods = arguments.methods
    comparison = compare(
        problems,
        PAPERS_METHODS if methods is None else methods.replace(",", " ").split(),
        seeds=arguments.seeds,
        seconds=arguments.seconds,
        iterations=arguments.iterations,
        jobs=arguments.jobs,
        store=arguments.store,
    )
    # A loaded problem does not know its folder, so `compare` cannot find the best known plan there.
    return replace(comparison, known_before=dict(zip(comparison.problems, known, strict=True)))

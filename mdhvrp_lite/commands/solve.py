"""`mdhvrp solve`."""

import argparse
import sys

from ..files import save_plan
from ..files.benchmarks.benchmark import rounding_note
from ..files.benchmarks.vrplib_solution import require_benchmark
from ..files.disk import IMAGE_SUFFIXES, as_path, require_writable
from ..files.plans import PLAN_SUFFIXES
from ..model.advice import what_stood_in_the_way
from .common import (
    DONE,
    INFEASIBLE,
    NewCommand,
    add_problem,
    load_problem,
    require_not_a_table,
    say,
)
from .quick_start import import_numba_quickly


def declare(new_command: NewCommand) -> None:
    command = new_command("solve", "find a plan, and print its timetable and cost")
    add_problem(command)
    add = command.add_argument
    add("--method", metavar="M", default="iaco", help="the search method (default: iaco)")
    add("--seed", metavar="N", type=int, default=0, help="the random seed (default: 0)")
    add("--seconds", metavar="S", type=float, help="search for this long, start-up aside")
    add("--iterations", metavar="N", type=int, help="search for this many iterations")
    add(
        "--out",
        metavar="PLAN",
        type=as_path,
        help="write the plan (.json, .sol) or timetable (.csv, .xlsx)",
    )
    add("--plot", metavar="IMAGE", type=as_path, help="draw the map (.png, .svg or .pdf)")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if arguments.out:
        require_writable(arguments.out, PLAN_SUFFIXES)
        require_not_a_table(arguments.out, arguments.problem)
    if arguments.plot:
        require_writable(arguments.plot, IMAGE_SUFFIXES)
    problem = load_problem(arguments.problem, arguments)
    if arguments.out and arguments.out.suffix.lower() == ".sol":
        require_benchmark(arguments.out, problem)

    import_numba_quickly()
    from ..search import solve

    result = solve(
        problem,
        arguments.method,
        seed=arguments.seed,
        iterations=arguments.iterations,
        seconds=arguments.seconds,
    )
    # Files come first, so that a closed pipe cannot cost them; the plan is shown whatever happens.
    try:
        if arguments.out:
            save_plan(problem, result.plan, arguments.out)
        if arguments.plot:
            from ..views import save_map

            save_map(problem, result.plan, arguments.plot)
    finally:
        print(result)
        if note := rounding_note(problem):
            print(note)
    if not result.feasible:
        sys.stdout.flush()  # so that the advice comes last
        say(what_stood_in_the_way(result.evaluation))
    return DONE if result.feasible else INFEASIBLE

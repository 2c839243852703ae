"""`mdhvrp solve`."""

import argparse
import sys
from contextlib import suppress
from typing import Any

from ..files import load_plan, save_plan
from ..files.benchmarks.benchmark import rounding_note
from ..files.benchmarks.vrplib_solution import require_benchmark
from ..files.disk import IMAGE_SUFFIXES, as_path, require_writable
from ..files.plans import PLAN_SUFFIXES
from ..model import InputError
from ..model.errors import require_choice
from .common import (
    DONE,
    INFEASIBLE,
    NewCommand,
    add_problem,
    describe_problem,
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
    add("--start", metavar="PLAN", help="search on from this plan (.json, .res or .sol)")
    add(
        "--option",
        metavar="NAME=VALUE",
        action="append",
        default=[],
        help="an option of the method, such as alpha=1 or decode=split; may be repeated",
    )
    add(
        "--out",
        metavar="PLAN",
        type=as_path,
        help="write the plan (.json, .sol) or timetable (.csv, .xlsx)",
    )
    add("--plot", metavar="IMAGE", type=as_path, help="draw the map (.png, .svg or .pdf)")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    options = dict(map(_option, arguments.option))
    if arguments.out:
        require_writable(arguments.out, PLAN_SUFFIXES)
        require_not_a_table(arguments.out, arguments.problem)
    if arguments.plot:
        require_writable(arguments.plot, IMAGE_SUFFIXES)
    reading = describe_problem(arguments.problem, arguments)
    problem = reading.accepted()
    if arguments.out and arguments.out.suffix.lower() == ".sol":
        require_benchmark(arguments.out, problem)
    start = None if arguments.start is None else load_plan(arguments.start, problem, strict=False)

    import_numba_quickly()
    from ..search import METHODS, solve

    require_choice("method", arguments.method, METHODS)
    # Checked first, or a name such as `seed` would reach `solve` as an argument of its own.
    settings = METHODS[arguments.method].settings(options)
    with suppress(BrokenPipeError):  # the files below are still wanted
        print(reading.summary(), end="\n\n", flush=True)
    result = solve(
        problem,
        arguments.method,
        seed=arguments.seed,
        iterations=arguments.iterations,
        seconds=arguments.seconds,
        start=start,
        **options,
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
        if not sys.stdout.isatty():  # the result has it too, but that has gone out of sight
            say(result.advice)
        if not any(getattr(group, "improve", None) for group in settings):
            _suggest_a_stronger_search(getattr(settings[0], "decode", None))
    return DONE if result.feasible else INFEASIBLE


def _option(text: str) -> tuple[str, Any]:
    """NAME=VALUE, where the value is a number, None or a word."""
    name, equals, value = (part.strip() for part in text.partition("="))
    if not (name and equals and value):
        raise InputError(f"--option takes NAME=VALUE, such as alpha=1, not {text!r}")
    for number in (int, float):
        with suppress(ValueError):
            return name.replace("-", "_"), number(value)
    return name.replace("-", "_"), None if value.lower() == "none" else value


def _suggest_a_stronger_search(decode: str | None) -> None:
    """The paper's parts often miss a feasible plan that exists, when they have no local search."""
    if decode is not None:
        split = "add --option decode=split, or " if decode == "markers" else ""
        say(f"the method may be at fault, and not the problem. First {split}try --method iaco")

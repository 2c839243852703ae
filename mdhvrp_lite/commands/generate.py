"""`mdhvrp generate`."""

import argparse

from ..files import save_problem
from ..files.disk import as_path
from .common import DONE, NewCommand


def declare(new_command: NewCommand) -> None:
    command = new_command("generate", "make a random problem like the paper's")
    add = command.add_argument
    add("--customers", metavar="N", type=int, required=True, help="how many customers")
    add("--seed", metavar="SEED", default="0", help="a number, or a student's name (default: 0)")
    add("--out", metavar="PATH", type=as_path, required=True, help="a folder, or an .xlsx file")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..generator import generate

    problem = generate(arguments.customers, seed=arguments.seed)
    save_problem(problem, arguments.out)
    print(f"{problem!r}\n\nWritten to {arguments.out}")
    return DONE

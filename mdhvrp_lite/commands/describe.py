"""`mdhvrp describe`."""

import argparse
import sys

from .common import DONE, NewCommand, add_problem, describe_problem


def declare(new_command: NewCommand) -> None:
    command = new_command("describe", "show what is read from which file, sheet and column")
    add_problem(command)
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    reading = describe_problem(arguments.problem, arguments)
    if reading.problem or reading.tables:
        print(reading)
    if reading.problem:
        print(f"\n{reading.problem}")
    sys.stdout.flush()  # so that the warnings, or the refusal, come last
    reading.accepted()
    return DONE

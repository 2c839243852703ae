"""The `mdhvrp` command: it reads the arguments, and turns a user's mistake into a message."""

from __future__ import annotations

import argparse
import io
import os
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .commands import check, compare, describe, generate, lab, marking, quiz, rank, solve
from .commands.common import BAD_INPUT, INTERRUPTED, PIPE_CLOSED, say
from .model import InputError, InputWarning

__all__ = ["main"]

_COMMANDS = (lab, describe, solve, check, compare, generate, rank, marking, quiz)


def main(argv: Sequence[str] | None = None) -> int:
    """Run one command and return its exit status."""
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("always", InputWarning)
            warnings.showwarning = lambda message, *_, **__: say(f"warning: {message}")
            arguments = _parse(list(sys.argv[1:] if argv is None else argv))
            status = arguments.run(arguments)
        sys.stdout.flush()
        return status
    except InputError as error:
        say(f"error: {error}")
        return BAD_INPUT
    except KeyboardInterrupt:
        say("interrupted")
        return INTERRUPTED
    except BrokenPipeError:
        # Python flushes once more on its way out, and would complain again.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return PIPE_CLOSED


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message} (see {self.prog} --help)")


class _ShowVersion(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *_: Any, **__: Any) -> None:
        from importlib.metadata import version

        print("mdhvrp", version("mdhvrp_lite"))
        parser.exit()


def _parse(words: list[str]) -> argparse.Namespace:
    parser = _Parser(
        prog="mdhvrp",
        description="A course on vehicle routing and ant colonies, and its solver.",
        epilog="Exit status: 0 for a feasible plan, 1 if a rule is broken, 2 for bad input.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action=_ShowVersion, nargs=0, help="show the version")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)

    def new_command(name: str, purpose: str) -> argparse.ArgumentParser:
        return commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)

    for command in _COMMANDS:
        command.declare(new_command)

    for_jupyter: list[str] = []
    if words[:1] == ["lab"] and not {"-h", "--help"} & {*words}:
        # FOLDER can only come first: in `lab --port 8899`, the number belongs to the option.
        ours = 2 if words[1:] and not words[1].startswith("-") else 1
        words, for_jupyter = words[:ours], words[ours:]
    return parser.parse_args(words or ["--help"], argparse.Namespace(for_jupyter=for_jupyter))

"""`mdhvrp marking`."""

import argparse
from importlib.util import find_spec

from ..bundled import IN_CLONE
from ..files.disk import as_path
from ..model import InputError
from .common import DONE, NewCommand


def declare(new_command: NewCommand) -> None:
    command = new_command("marking", "lay out the exercises as an nbgrader course")
    command.epilog = "Whatever FOLDER holds already is left as it is."
    add = command.add_argument
    add("folder", metavar="FOLDER", type=as_path, help="where the course is kept")
    add("lessons", metavar="NN", nargs="*", default=[], help="lesson numbers (default: all)")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    if not find_spec("nbgrader") or (IN_CLONE and not find_spec("jupytext")):
        target = '-e ".[marking]", in the clone' if IN_CLONE else '"mdhvrp_lite[marking]"'
        raise InputError(f"marking is an optional extra: python -m pip install {target}")
    from ..course.marking import lay_out

    for name, outcome in lay_out(arguments.folder, arguments.lessons):
        print(f"{name}: {outcome}", flush=True)
    print(f"Run nbgrader in {arguments.folder}. Hand out only release/: source/ has the answers.")
    return DONE

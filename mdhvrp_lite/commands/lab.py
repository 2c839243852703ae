"""`mdhvrp lab`."""

import argparse

from ..files.disk import as_path
from .common import NewCommand


def declare(new_command: NewCommand) -> None:
    command = new_command("lab", "open the course in JupyterLab")
    command.epilog = "Any other option, such as --port 8899, goes to JupyterLab. Put FOLDER first."
    command.add_argument(
        "folder", metavar="FOLDER", nargs="?", type=as_path, help="where your lessons are kept"
    )
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..course.warming import warming_in_the_background

    with warming_in_the_background():  # first, since importing JupyterLab takes a while
        from ..course.lab import open_lab

        return open_lab(arguments.folder, arguments.for_jupyter)

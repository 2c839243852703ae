"""`mdhvrp quiz`."""

import argparse

from ..files.disk import as_path
from ..model.layout import counted, printable
from .common import DONE, NewCommand


def declare(new_command: NewCommand) -> None:
    command = new_command("quiz", "write questions to work by hand, different for each student")
    command.epilog = "Run it again with a longer list: nobody's numbers change."
    add = command.add_argument
    add("lessons", metavar="NN", nargs="+", help="lesson numbers: 01 to 08, 03b or 06b")
    add("--students", metavar="FILE", type=as_path, required=True, help="a student on each line")
    add(
        "--secret-file",
        metavar="FILE",
        type=as_path,
        required=True,
        help="holds a long phrase that only you know",
    )
    add("--out", metavar="FOLDER", type=as_path, required=True, help="where the quiz is written")
    add("--encoding", metavar="E", help="of a list of names that is not Unicode, such as cp1251")
    command.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from ..quiz.folder import write_quiz
    from ..quiz.kinds import draw_paper, kinds_of
    from ..quiz.secret import read_secret
    from ..quiz.students import read_students

    kinds = kinds_of(arguments.lessons)
    secret = read_secret(arguments.secret_file, arguments.students)
    students = read_students(arguments.students, arguments.encoding)
    write_quiz(arguments.out, {name: draw_paper(kinds, name, secret) for name in students})

    size = f"{counted(len(kinds), 'question')} for {counted(len(students), 'student')}"
    print(printable(f"{size}, in {arguments.out}"))
    print("Hand out sheets/, or print all-sheets.html.")
    print("Keep key.csv, answers/ and moodle.xml to yourself: they have the answers.")
    return DONE

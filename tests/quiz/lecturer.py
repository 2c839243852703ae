"""Run `mdhvrp quiz` as a lecturer does, and read what it wrote."""

import csv
from xml.etree import ElementTree

from mdhvrp_lite.cli import main

SECRET = "Größe zählt: plum kettle 4071"


def quiz(folder, students, *arguments, secret=SECRET, out="quiz"):
    """`students` is a list of names, or the bytes of their file. Returns the exit status."""
    if not isinstance(students, bytes):
        students = "\n".join(students).encode()
    (folder / "class.txt").write_bytes(students)
    (folder / "secret.txt").write_bytes(secret if isinstance(secret, bytes) else secret.encode())
    paths = {"--students": "class.txt", "--secret-file": "secret.txt", "--out": out}
    flags = [f"{flag}={folder / name}" for flag, name in paths.items()]
    return main(["quiz", *flags, *(arguments or ["01"])])


def key_of(folder):
    """Each student's answers, by question."""
    key = {}
    with (folder / "key.csv").open(encoding="utf-8-sig", newline="") as file:
        header, *rows = csv.reader(file)
    assert header == ["student", "question", "answer"]
    for student, question, answer in rows:
        assert question not in key.setdefault(student, {})
        key[student][question] = answer
    return key


def parsed(path):
    """The pages are well-formed XML too, so a stray tag is an error here."""
    return ElementTree.parse(path).getroot()


def files_in(folder):
    files = filter(lambda path: path.is_file(), folder.rglob("*"))
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}

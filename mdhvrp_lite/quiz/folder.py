"""The files of a quiz. A second run may add to a folder, and never changes what is in it."""

from collections.abc import Mapping
from pathlib import Path

from ..files.disk import trying_to, write_files
from ..files.sheets.csv_files import csv_bytes
from ..files.text.escaping import defuse_formula
from ..model import InputError
from .moodle import question_bank
from .pages import answers_page, sheets_page
from .question import Paper
from .students import file_names


def write_quiz(folder: Path, papers: Mapping[str, Paper]) -> None:
    """`papers` has each student's questions. Nothing is written if anything would be lost."""
    of_one = {}
    for student, file in file_names(papers).items():
        own = {student: papers[student]}
        of_one[folder / "sheets" / file] = sheets_page(own).encode()
        of_one[folder / "answers" / file] = answers_page(own).encode()
    of_all = {
        folder / "key.csv": _key(papers),
        folder / "all-sheets.html": sheets_page(papers).encode(),
        folder / "moodle.xml": question_bank(papers),
    }

    changed = {}
    for path, content in (of_all | of_one).items():
        with trying_to("write", path):
            before = path.read_bytes() if path.exists() else None
        if before == content:
            continue
        if before is not None and not (path in of_all and _lines(before) <= _lines(content)):
            raise InputError(
                f"{path} would be overwritten. It was edited, or made with other lessons, students "
                "or another secret. Nothing was written: name another folder, or move that file"
            )
        changed[path] = content
    for parent in {path.parent for path in changed}:
        with trying_to("make", parent):
            parent.mkdir(parents=True, exist_ok=True)
    write_files(changed)


def _key(papers: Mapping[str, Paper]) -> bytes:
    rows = [
        (defuse_formula(student), label + letter, part.answer)
        for student, paper in papers.items()
        for label, question in paper.items()
        for letter, part in question.lettered
    ]
    return csv_bytes([("student", "question", "answer"), *rows])


def _lines(content: bytes) -> set[bytes]:
    return set(content.removeprefix("\ufeff".encode()).splitlines())

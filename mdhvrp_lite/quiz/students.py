"""The class list: a name on each line, and for each name a file name that any disk accepts."""

import re
import sys
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from ..files.disk import read_bytes
from ..files.text.cells import tidy
from ..files.text.decoding import decode
from ..model.errors import InputError, warn
from .columns import names_on

MAX_STUDENTS = 2_000
MAX_LINE_LENGTH = 10_000
MAX_NAME_LENGTH = 1_000

_FILE_NAME_BYTES = 100
_NOT_TEXT = re.compile("[\0-\x1f\x7f-\x9f\ufffe\uffff]")  # XML cannot hold these
_NOBODY = re.compile(r'(# .*|sep=.?|[,;" ]*)')  # a comment, a note of Excel's, an empty row
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|(com|lpt)[\d¹²³]) *(\.|$)", re.I)


def read_students(path: Path, encoding: str | None = None) -> list[str]:
    """The names, in the file's order. One that comes again gets a number, as in 'Li Wei (2)'."""
    lines = _filled_lines(path, encoding)
    found = names_on(lines, str(path)) if lines else []
    names = [_NOT_TEXT.sub("\N{REPLACEMENT CHARACTER}", name) for name in found if name]
    if not names:
        raise InputError(f"{path} has no names: write one student on each line")
    if len(names) > MAX_STUDENTS:
        raise InputError(f"{path} has more than {MAX_STUDENTS:,} names, which is the limit")
    if len(longest := max(names, key=len)) > MAX_NAME_LENGTH:
        limit = f"the limit for a name is {MAX_NAME_LENGTH:,} characters"
        raise InputError(f"{path}, student {names.index(longest) + 1}: {limit}")

    students: list[str] = []
    taken, seen = set(names), set()
    for name in names:
        student = next(n for n in _numbered(name) if n not in taken) if name in seen else name
        if student != name:
            warn(f"{path} has {name!r} again: that student is {student!r}, with other numbers")
        students.append(student)
        taken.add(student)
        seen.add(name)
    return students


def file_names(students: Iterable[str]) -> dict[str, str]:
    """Each student's file. No two are the same, even on a disk that ignores capitals."""
    files, taken = {}, set()
    for student in students:
        stem = next(s for s in _numbered(_safe_stem(student)) if _folded(s) not in taken)
        taken.add(_folded(stem))
        files[student] = f"{stem}.html"
    return files


def _filled_lines(path: Path, encoding: str | None) -> list[str]:
    lines = decode(read_bytes(path), str(path), encoding).split("\n")
    for number, line in enumerate(lines, start=1):
        if len(line) > MAX_LINE_LENGTH:
            raise InputError(f"{path}, line {number}: the limit is {MAX_LINE_LENGTH:,} characters")
    return [line for line in lines if not _NOBODY.fullmatch(tidy(line))]


def _numbered(name: str) -> Iterator[str]:
    yield name
    yield from (f"{name} ({number})" for number in count(2))


def _safe_stem(name: str) -> str:
    """Letters, accents and digits of every script stay, if the system can write them."""
    encoding = sys.getfilesystemencoding()
    name = name.encode(encoding, "replace").decode(encoding)
    stem = "".join(
        c if unicodedata.category(c)[0] in "LMN" or c in " -.,'()" else "_" for c in name
    )
    stem = stem.encode()[:_FILE_NAME_BYTES].decode(errors="ignore")
    return f"_{stem}" if stem[0] in ".-" or _WINDOWS_DEVICE.match(stem) else stem


def _folded(stem: str) -> str:
    """Windows compares names in capitals, and macOS in small letters with the accents apart."""
    return unicodedata.normalize("NFD", stem.upper().casefold())

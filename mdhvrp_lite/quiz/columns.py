"""Find the names in a class list, which may have a heading and other columns."""

import csv
import re

from ..files.text.cells import tidy
from ..model.errors import warn

_WHOLE_NAME = re.compile(
    r"((full|student'?s?) ?)?names?|students?|participants?|nom|nombre|nome|naam|姓名|氏名|фио"
)
_PART_OF_NAME = re.compile(
    r"(first|given|fore|middle|last|family|sur) ?names?|first|last"
    r"|prénom|(vor|nach)name|apellidos?|cognome|имя|фамилия"
)
_OTHER_HEADING = re.compile(r"(student ?)?(id|number|no\.?)|id number|e.?mail( address)?|username")
_NOT_A_NAME = re.compile(r"[\d@]")
# A person types a space after the comma of "Lee, Ann", and a spreadsheet puts none between cells.
_BETWEEN_CELLS = {"\t": r"\S.*\t.*\S", ";": r";[^\s;]|;.*[\d@]", ",": r",[^\s,]|,.*[\d@]"}


def names_on(lines: list[str], source: str) -> list[str]:
    """The name on each of the lines, none of which is blank, apart from any heading."""
    for separator in _BETWEEN_CELLS:
        headings, *rows = (_cells(line, separator) for line in lines)
        if columns := _name_columns(headings):
            used = " and ".join(repr(headings[n]) for n in columns)
            warn(f"{source}: the first line is a heading, and the names are those under {used}")
            if len(headings) == 1:
                return [*map(_whole_line, lines[1:])]
            return [_joined(row, columns) for row in rows]
    for separator, sign in _BETWEEN_CELLS.items():
        if 2 * sum(bool(re.search(sign, line)) for line in lines) > len(lines):
            names = [_first_name(_cells(line, separator)) for line in lines]
            warn(
                f"{source} has several columns, and the names are taken from the one with "
                f"{names[0]!r}. To choose others, head them Name, or First name and Last name"
            )
            return names
    return [*map(_whole_line, lines)]


def _name_columns(cells: list[str]) -> list[int]:
    """Where the names are, if these cells are headings. Otherwise nothing."""
    headings = [cell.casefold().replace("_", " ") for cell in cells]
    whole, parts, others = (
        [n for n, heading in enumerate(headings) if kind.fullmatch(heading)]
        for kind in (_WHOLE_NAME, _PART_OF_NAME, _OTHER_HEADING)
    )
    if len(parts) == 1:  # beside "Surname", the heading "Name" means the rest of it
        return sorted(parts + whole[:1])
    whole.sort(key=lambda n: "name" not in headings[n])  # "Student" may head their numbers
    return parts or whole[:1] or others[:1]


def _cells(line: str, separator: str) -> list[str]:
    cells = [*map(tidy, next(csv.reader([line], delimiter=separator, skipinitialspace=True)))]
    while cells[1:] and not cells[-1]:
        cells.pop()
    return cells


def _joined(cells: list[str], columns: list[int]) -> str:
    """A row that has lost its name still gets a sheet, under what it does have."""
    return tidy(" ".join(cells[n] for n in columns if n < len(cells))) or _first_name(cells)


def _first_name(cells: list[str]) -> str:
    """The first cell that is not a number or an address, if there is one."""
    return min(cells, key=lambda cell: (not cell, bool(_NOT_A_NAME.search(cell))))


def _whole_line(line: str) -> str:
    name = tidy(line).strip(",; ")  # a spreadsheet saves its empty columns too
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"', name)  # and it puts "Lee, Ann" in quotation marks
    return quoted[1].replace('""', '"').strip() if quoted else name

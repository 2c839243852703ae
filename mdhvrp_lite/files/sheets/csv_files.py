"""A CSV file as a sheet, whatever its separator, and rows as a CSV file."""

import csv
import io
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import timedelta
from itertools import islice

from ...model import InputError, clock
from ..limits import MAX_COLUMNS, MAX_LINES
from ..text.cells import tidy
from ..text.numbers_and_times import is_number
from ..text.spellings import KNOWN_HEADERS, is_known_header, name_and_unit
from .sheet import HEADER_WITHIN, Sheet, make_sheet

_BARE = re.compile("[!-~]*")


def read_csv(text: str, source: str, most_rows: int | None = None) -> Sheet:
    if text.count("\n") > MAX_LINES:
        raise InputError(f"{source} has more than {MAX_LINES:,} lines, which is the limit")
    text += "\n"
    # The comma comes last, so that decimal commas never win a tie.
    fits = {separator: _fit(text[:200_000], separator) for separator in "\t;|,\uff0c"}
    separator = max(fits, key=lambda candidate: fits[candidate])
    if fits[separator] == (0, 0):
        separator = " " if _is_lined_up(text) else ","
    return make_sheet(source, _rows(text, separator, source), most_rows, separator)


def _rows(
    text: str, separator: str, source: str, *, trial: bool = False
) -> Iterator[tuple[int, list[str]]]:
    """On `trial`, the text is cut short and the separator may be wrong, so odd quotes pass."""
    reader = csv.reader(_lines(text, separator, source), delimiter=separator, skipinitialspace=True)
    number = 1
    try:
        for row in reader:
            if not trial and _swallows_rows(row, separator):
                raise csv.Error
            if any(row):
                # A row of bare numbers needs no tidying, and a distance table has millions.
                yield number, row if _BARE.fullmatch("".join(row)) else [*map(tidy, row)]
            number += 1
    except csv.Error as error:
        too_long = "a cell is too long, or " if "limit" in str(error) else ""
        fault = f"{too_long}a quotation mark is not closed"
        raise InputError(f"{source}, row {number}: {fault}") from None


def _lines(text: str, separator: str, source: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text), start=1):
        if line.count(separator) > MAX_COLUMNS:
            raise InputError(f"{source}, row {number}: the limit is {MAX_COLUMNS:,} columns")
        yield line


def _swallows_rows(row: list[str], separator: str) -> bool:
    """An open quotation mark takes in the rows after it, up to the next mark or to the end."""
    if "\n" not in "".join(row):
        return False
    if row[-1].endswith("\n") and separator in row[-1]:
        return True
    first_lines = (cell.partition("\n")[0] for cell in row if "\n" in cell)
    return any(line.count(separator) >= max(len(row) - 1, 2) for line in first_lines)


def _fit(text: str, separator: str) -> tuple[int, int]:
    """How well `separator` splits the first rows: headers recognised, then rows of like width."""
    rows = _rows(text, separator, "", trial=True)
    try:
        split = [row for _, row in islice(rows, HEADER_WITHIN) if len(row) > 1]
    except InputError:
        return 0, 0
    known = (sum(map(is_known_header, row[:100])) for row in split)
    return max(known, default=0), max(Counter(map(len, split)).values(), default=0)


def _is_lined_up(text: str) -> bool:
    """Spaces part the cells only if every row has as many words as a header of known names.

    With no header, each row must be numbers, after a name at most. But 1 250 is one number.
    """
    rows = [line.split() for line in text[:200_000].split("\n")[:-1] if line.strip()]
    if len({len(row) for row in rows}) != 1:
        return False
    is_pair = len(rows[0]) == 2 and is_number(rows[0][0])
    is_pair = is_pair and not all(is_number(" ".join(row)) for row in rows[:HEADER_WITHIN])
    is_numeric = all(all(map(is_number, row[1:])) for row in rows[:HEADER_WITHIN])
    if is_numeric and (is_pair or len(rows[0]) > 2):
        return True
    names = [name_and_unit(word)[0] for word in rows[0]]
    return "".join(names) not in KNOWN_HEADERS and sum(name in KNOWN_HEADERS for name in names) > 1


def csv_bytes(rows: Iterable[Sequence[object]]) -> bytes:
    """A timedelta is written as a clock time."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_written, row) for row in rows)
    # Excel takes a file for UTF-8 only if it begins with the byte-order mark.
    content = text.getvalue()
    return content.encode("utf-8" if content.isascii() else "utf-8-sig", "backslashreplace")


def _written(value: object) -> object:
    return clock(value / timedelta(minutes=1)) if isinstance(value, timedelta) else value

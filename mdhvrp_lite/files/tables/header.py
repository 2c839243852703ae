"""Which row of a sheet is its header, and which field each header names."""

from collections import Counter
from collections.abc import Collection, Iterable

from ..sheets.sheet import Sheet
from ..text.numbers_and_times import is_clock, is_number
from ..text.spellings import FIELDS, headers_of, name_and_unit, simplified, spellings


def find_header(sheet: Sheet, kind: str, chosen: Collection[str] = ()) -> tuple[int, list[str]]:
    """The number and the cells of the row that names the most fields, or `chosen` headers.

    If the sheet has no header, the cells are empty, and the number is that of the row before.
    """
    rows = sheet.top
    usual_width = Counter(map(len, rows.values())).most_common(1)[0][0]
    known = {word for field in FIELDS[kind] for word in headers_of(kind, field)}
    foremost = {word for field in FIELDS[kind] for word in spellings(kind, field)[0]}
    foremost |= {name_and_unit(header)[0] for header in chosen if not header.isdecimal()}

    def score(cells: list[str]) -> int:
        names = {name_and_unit(cell)[0] for cell in set(cells[:500])} - {""}
        # One known word does not make a header of 'Depot, 0, 0', or of the title 'Customer'.
        is_data_or_title = has_figures(cells) or (len(cells) == 1 and usual_width > 2)
        if is_data_or_title and len(names & (known | foremost)) < 2:
            return 0
        return len(names & known) + len(names & foremost)

    scores = {number: score(cells) for number, cells in rows.items()}
    if scores[best := max(scores, key=lambda number: scores[number])]:
        return best, rows[best]
    first_data = next((number for number, cells in rows.items() if has_figures(cells)), None)
    if first_data is None:
        return best, rows[best]
    above = [n for n, cells in rows.items() if n < first_data and len(cells) >= min(usual_width, 2)]
    if not above:
        return first_data - 1, [""] * max(usual_width, len(rows[first_data]))
    widest = max(above, key=lambda number: len(rows[number]))
    return widest, rows[widest]


def has_figures(cells: Iterable[str]) -> bool:
    return any(is_number(cell) or is_clock(cell) for cell in cells if cell)


def columns_called(header: list[str], words: Iterable[str]) -> list[int]:
    """The columns with any of these headers, in the order of the `words`."""
    columns: dict[str, list[int]] = {}
    for index, cell in enumerate(header):
        for name in {name_and_unit(cell)[0], simplified(cell[:200])}:  # 'Cost/km' has no unit
            columns.setdefault(name, []).append(index)
    return list(dict.fromkeys(index for word in words for index in columns.get(word, ())))


def columns_headed(header: list[str], text: str) -> list[int]:
    """The columns that a user means by `text`. Letter case and units count only if they have to."""
    exact = [index for index, cell in enumerate(header) if cell == text.strip()]
    return exact or columns_called(header, filter(None, [simplified(text)]))


def fields_named(sheet: Sheet, kind: str) -> set[str]:
    """The fields that the sheet's header would give, if it were a table of this kind."""
    names = {name_and_unit(cell)[0] for cell in find_header(sheet, kind)[1][:500]}
    return {field for field in FIELDS[kind] if names & headers_of(kind, field)}

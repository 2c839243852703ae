"""Every cell is text. These mark the cells of which a workbook or a DataFrame says more."""

import re
import unicodedata
from datetime import date, datetime, time, timedelta
from numbers import Integral, Real


class Exact(str):
    """A stored number: its point is a decimal point, whatever the other cells use."""


class Elapsed(str):
    """A stored time, as hours, minutes and seconds. The spreadsheet keeps it as days."""


class Broken(str):
    """A cell with no value, such as a formula never worked out. The text says what is wrong."""


def tidy(text: str) -> str:
    """Without padding, line breaks or the invisible marks that come with pasted text."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u200e\u200f\u2060\ufeff]", "", text))
    return " ".join(text.split())


def cell_for(value: object) -> str:
    """The cell for a value of any type."""
    if isinstance(value, bool):
        return str(value)
    if isinstance(value, Integral):
        return Exact(value)
    if isinstance(value, Real):
        return Exact(repr(float(value)).removesuffix(".0"))
    if type(value) is date:
        value = datetime.combine(value, time())
    if isinstance(value, datetime) and value.year <= 1904:
        # A spreadsheet keeps 28:00 as 4:00 on the day after its calendar begins.
        start = datetime(1904, 1, 1) if value.year == 1904 else datetime(1899, 12, 31)
        value = value.replace(tzinfo=None) - start
    if isinstance(value, time):
        value = datetime.combine(date.min, value.replace(tzinfo=None)) - datetime.min
    if isinstance(value, timedelta):
        minutes, seconds = divmod(round(value.total_seconds(), 3), 60)
        text = f"{minutes // 60:.0f}:{minutes % 60:02.0f}:{seconds:06.3f}"
        return Elapsed(text.removesuffix(".000"))
    if isinstance(value, datetime):
        return f"{value:%Y-%m-%d %H:%M:%S}"
    return "" if value is None else tidy(str(value))

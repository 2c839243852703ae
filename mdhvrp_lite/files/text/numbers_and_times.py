"""Numbers and times as people type them. What cannot be read raises ValueError with the cure."""

import math
import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from .cells import Broken, Exact
from .spellings import UNITS

_BLANK = {"", "-", "--", "\N{EN DASH}", "\N{EM DASH}", "n/a", "na", "nan", "none", "null", "无"}
_ENDLESS = {"inf", "infinity", "unlimited", "no limit", "\N{INFINITY}", "不限", "无限"}
_MINUTES = {"minutes": 1.0, "hours": 60.0, "seconds": 1 / 60, "days": 1440.0}
MINUTES_IN = {word: _MINUTES[unit] for word, unit in UNITS.items() if unit in _MINUTES}

_PLAIN = re.compile(r"[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?")  # 2.5 or 2,5
_EITHER_WAY = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,250
# 1 250 or 1.250,5: the first mark parts the thousands, and the second is the decimal mark.
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([., '\u2019])\d{3}(?:\1\d{3})*(?:(?!\1)([.,])\d+)?")
_CLOCK = re.compile(r"(\d{1,3})(?:[:h]([0-5]\d)(?::([0-5]\d(?:\.\d+)?))?)? ?(?:([ap])\.?m\.?)?")
_WITH_UNIT = re.compile(r"([\d.,]+) ?([^\W\d]+)\.?")  # 1.5 h
_SIGNS = re.compile(r"^[$€£¥] ?| ?[$€£¥元°]$")
_LARGEST = 1e15


def is_blank(cell: str) -> bool:
    return cell.lower() in _BLANK


@lru_cache(10_000)
def is_number(cell: str) -> bool:
    text = _SIGNS.sub("", _normalised(cell))
    return bool(_PLAIN.fullmatch(text) or _GROUPED.fullmatch(text)) or text in _ENDLESS


def is_zero(cell: str) -> bool:
    return bool(re.fullmatch(r"0+([.,]0*)?([eE][+-]?\d+)?", cell))


def is_clock(cell: str) -> bool:
    """Whether the cell is a time of day such as 8:30, which no other number is taken for."""
    return _clock_time(_normalised(cell)) is not None


def split_pair(cell: str, is_range: bool) -> list[str]:
    """The two values of '8:00-11:00' or '(3, 4)'. What is no pair comes back twice, marked."""
    inner = unicodedata.normalize("NFKC", cell).strip("()[] ")
    between = [";", ", ", ",", " "]
    if is_range:
        between.insert(0, "[-~\u2013\u2014至]| (?:to|a|à|às|bis) ")
    for pattern in between:
        if len(parts := re.split(pattern, inner)) == 2:
            return [part.strip() for part in parts]
    example = "8:00-11:00" if is_range else "(3, 4)"
    return [Broken(f"{cell[:40]!r} is not a pair such as {example}")] * 2


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that the cells prove to be in use: '2,5' does, and '2,500' does not."""
    marks = set()
    for cell in (_SIGNS.sub("", cell) for cell in cells):
        if ("." in cell or "," in cell) and not _EITHER_WAY.fullmatch(cell):
            if _PLAIN.fullmatch(cell):
                marks.add("." if "." in cell else ",")
            elif (grouped := _GROUPED.fullmatch(cell)) and grouped[2]:
                marks.add(grouped[2])
    return marks


def parse_number(cell: str, decimal: str = ".") -> float:
    """`decimal` settles whether 1,250 is above a thousand; '' means that nobody knows."""
    text = _SIGNS.sub("", _normalised(cell))
    decimal = "." if isinstance(cell, Exact) else decimal
    if text in _ENDLESS:
        return math.inf
    if either := _EITHER_WAY.fullmatch(text):
        if not decimal:
            whole = text.replace(either[1], "")
            raise ValueError(f"{cell!r} can be read in two ways: write {whole} or {text}0")
        text = text if either[1] == decimal else text.replace(either[1], "")
    elif not _PLAIN.fullmatch(text):
        if not (grouped := _GROUPED.fullmatch(text)):
            raise ValueError(f"{cell[:40]!r} is not a number")
        text = text.replace(grouped[1], "")
    value = float(text.replace(",", "."))
    if abs(value) > _LARGEST:
        raise ValueError(f"{cell[:40]!r} is too large: the limit is {_LARGEST:g}")
    return value


def parse_degrees(cell: str) -> float:
    """52.1, 52,1 or 52.1 N. Degrees never reach a thousand, so either mark is a decimal mark."""
    amount, side = re.findall(r"(?s)(.*?) ?((?<=[\d° ])[nsew])?$", _normalised(cell))[0]
    return parse_number(amount, "," if "," in amount else ".") * (-1 if side in ("s", "w") else 1)


def parse_minutes(cell: str, decimal: str = ".", unit: float = 1.0) -> float:
    """A clock time such as 8:30, 08:30:00 or 8:30 PM, or a number of `unit` minutes."""
    text = re.sub(r"^(上午|下午) ?(.*)", _with_am_or_pm, _normalised(cell))
    if (spelt := _WITH_UNIT.fullmatch(text)) and spelt[2] in MINUTES_IN:
        return _scaled(parse_number(spelt[1], decimal), MINUTES_IN[spelt[2]])
    if re.fullmatch(r"0\d[0-5]\d", text) and int(text):
        raise ValueError(
            f"{cell!r} can be read in two ways: write {text[:2]}:{text[2:]}, or minutes"
        )
    if (time := _clock_time(text)) is not None:
        return time
    if text in _ENDLESS or _PLAIN.fullmatch(text) or _GROUPED.fullmatch(text):
        return _scaled(parse_number(cell, decimal), unit)
    raise ValueError(f"{cell[:40]!r} is not a time: write a clock time such as 8:30, or minutes")


def _clock_time(text: str) -> float | None:
    """The minutes of '8:30', '8h30' or '8 pm'. None for anything else, such as '8' or '13 pm'."""
    text = re.sub(r"^(\d\d?)(?:[.:](\d\d))? ?uhr$", lambda t: f"{t[1]}:{t[2] or '00'}", text)
    if not (time := _CLOCK.fullmatch(re.sub(r"(?<=:\d\d) ?h(r?s)?$", "", text))):
        return None
    hours, minutes, seconds, half_of_day = int(time[1]), time[2], time[3], time[4]
    if not (minutes or half_of_day) or (half_of_day and hours > 12):
        return None
    if half_of_day:
        hours = hours % 12 + (12 if half_of_day == "p" else 0)
    return 60 * hours + int(minutes or 0) + float(seconds or 0) / 60


def _scaled(amount: float, unit: float) -> float:
    """8.1 hours is 486 minutes, not a hair less."""
    return amount if unit == 1 else round(amount * unit, 6)


def _with_am_or_pm(chinese: re.Match[str]) -> str:
    return chinese[2] + (" am" if chinese[1] == "上午" else " pm")


def _normalised(cell: str) -> str:
    return unicodedata.normalize("NFKC", cell).lower().replace("\N{MINUS SIGN}", "-")

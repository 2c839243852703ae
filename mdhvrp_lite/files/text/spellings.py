"""What people call each table and column. The words themselves are in languages/."""

import re
import tomllib
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterable
from functools import cache, lru_cache
from pathlib import Path

MAIN_TABLES = ("customers", "depots", "vehicles")
OPTIONAL_TABLES = ("speeds", "distances", "settings")
TABLES = MAIN_TABLES + OPTIONAL_TABLES
AXES = ("x", "y", "lat", "lon")
PARTS = {
    "positions": AXES,
    "demands": ("demand",),
    "windows": ("earliest", "latest"),
    "service": ("service",),
    "priorities": ("priority",),
}
"""Fields of the places that may have a table of their own, which is joined to them by id."""

PAIRS = {"window": ("earliest", "latest"), "position": ("x", "y"), "latlon": ("lat", "lon")}
"""Columns that hold two values in each cell."""

FLEET_FIELDS = ("count", "capacity", "distance_cost", "fixed_cost")
TEXT_FIELDS = ("id", "depot", "vehicle", "role", "setting")
_CUSTOMER = ("id", *AXES, "demand", "earliest", "latest", "service", "priority", *PAIRS)
FIELDS = {
    # The customers' table also holds the depots and the fleet, where these have no table.
    "customers": (*_CUSTOMER, "role", "vehicle", *FLEET_FIELDS),
    "depots": ("id", *AXES, "earliest", "latest", *PAIRS, "count"),
    "vehicles": ("id", "depot", *FLEET_FIELDS),
    "speeds": ("from", "speed"),
    "distances": ("from", "to", "distance"),
    "settings": ("setting", "value"),
    **dict.fromkeys(PARTS, _CUSTOMER),
}


def unpaired(fields: set[str]) -> set[str]:
    """With each pair replaced by its halves: 'window' by 'earliest' and 'latest'."""
    return {half for field in fields for half in PAIRS.get(field, [field])}


@lru_cache(10_000)
def simplified(text: str) -> str:
    """Letters and digits only, without accents: 'Dépôt no.' gives 'depotno'."""
    return re.sub(r"[\W_]", "", unicodedata.normalize("NFKD", text).casefold())


def case_blind(ids: Iterable[str]) -> Callable[[str], str]:
    """A key by which to compare labels. Letter case counts only where it tells `ids` apart."""
    ways = Counter(id.casefold() for id in {*ids})
    return lambda label: label if ways[label.casefold()] > 1 else label.casefold()


def words_in(text: str) -> list[str]:
    """'timeWindows_2' gives 'time' and 'windows'."""
    spaced = re.sub("(?<=[a-z])(?=[A-Z])", " ", unicodedata.normalize("NFKC", text))
    return [simplified(word) for word in re.findall(r"[^\W\d_]+", spaced)]


def _language(name: str) -> dict[tuple[str, str], list[str]]:
    text = (Path(__file__).parent / "languages" / f"{name}.toml").read_text("utf-8")
    return {
        (section, key): [simplified(word) for word in words.split(",")]
        for section, entries in tomllib.loads(text).items()
        for key, words in entries.items()
    }


# A group of languages is asked for a column only if the groups before it have found none.
_GROUPS = [
    [_language(name) for name in group.split()]
    for group in ("english chinese", "spanish", "portuguese", "french", "german")
]
_LANGUAGES = [language for group in _GROUPS for language in group]


@cache
def vocabulary(section: str, key: str) -> frozenset[str]:
    """One entry of the languages' files, in all of them together."""
    return frozenset(word for language in _LANGUAGES for word in language.get((section, key), ()))


@cache
def spellings(table: str, field: str) -> list[list[str]]:
    """The headers of one field in each group of languages, the most telling first."""
    sections = ("customers" if table in PARTS else table, "places", "vehicles")
    section = next(section for section in sections if vocabulary(section, field))
    keys = [(section, field), (section, "name")] if field == "id" else [(section, field)]
    return [
        [word for key in keys for language in group for word in language.get(key, ())]
        for group in _GROUPS
    ]


@cache
def headers_of(table: str, field: str) -> frozenset[str]:
    return frozenset(word for group in spellings(table, field) for word in group)


KNOWN_HEADERS = {word for t in TABLES for field in FIELDS[t] for word in headers_of(t, field)}
TOTALS = vocabulary("words", "totals")
DEPOT_WORDS = vocabulary("words", "depot")
PLAIN_DEPOT_WORDS = {word for language in _GROUPS[0] for word in language["words", "depot"]}
"""Those that mark a depot even inside a name. An 'Almacén López' is as likely to be a shop."""

UNITS = {
    word: key
    for language in _LANGUAGES
    for (section, key), words in language.items()
    if section == "units"
    for word in words
}
"""Each spelling of a unit, with its usual name."""

_UNIT = re.compile(
    r"[(\[/【](.*)|(?<!per)[ _,](?:(?:in|en|em)[ _])?(kg|t|tonnes|km|m|kmh|mph|min|mins|minutes"
    r"|minutos|minuten|h|hr|hrs|hours|horas|heures|stunden|s|sec|seconds|hhmm|deg|eur|usd)$"
)


@lru_cache(10_000)
def name_and_unit(header: str) -> tuple[str, str]:
    """'Service time (min)' gives 'servicetime' and 'min'."""
    header = unicodedata.normalize("NFKC", header[:200]).casefold()
    if unit := _UNIT.search(header):
        return simplified(header[: unit.start()]), simplified(unit[1] or unit[2] or "")
    return simplified(header), ""


def is_known_header(cell: str) -> bool:
    return name_and_unit(cell)[0] in KNOWN_HEADERS


def is_header_of_roads(cells: list[str]) -> bool:
    """As 'from, to, km' is. 'id, x, y, from, to' is not: those are a customer's times."""
    names = {name_and_unit(cell)[0] for cell in cells[:20]}
    start, end, length = (names & headers_of("distances", field) for field in FIELDS["distances"])
    is_of_places = any(names & headers_of("customers", field) for field in ("x", "lat"))
    # With nothing but a number beside 'from' and 'to', that is the length, whatever its name.
    is_bare = len(cells) == 3 and name_and_unit(cells[0])[0] in start
    is_bare = is_bare and not names & headers_of("customers", "id")
    return bool(start and end and (length or is_bare)) and not is_of_places


@lru_cache(1_000)
def table_named(name: str) -> tuple[str, int]:
    """The table that a sheet or a file of this name holds, or '', and how far off the name is.

    That is 0 for customers.csv, 1 for Clients.xlsx, and 2 for 'Client list 2025'.
    """
    name = re.split(r"[/\\]", name.strip())[-1]
    if (own := name.lower().removesuffix(".csv")) in (*TABLES, *PARTS):
        return own, 0
    if table := _table_spelt(simplified(name)) or _table_spelt(simplified(name.split(".")[0])):
        return table, 1
    stem = re.sub(r"\.[A-Za-z]{3,4}$", "", name)
    words = [word for word in words_in(stem) if word not in vocabulary("words", "filler")]
    if table := _table_spelt("".join(words)):
        return table, 2
    owner, topic = _table_spelt("".join(words[:1])), _table_spelt("".join(words[1:]))
    if owner in MAIN_TABLES and topic in ("customers", "positions"):  # depot_locations
        return owner, 2
    return topic if owner == "customers" and topic in PARTS else "", 2  # customer_demands


def _table_spelt(word: str) -> str:
    return next((table for table in (*TABLES, *PARTS) if word in vocabulary("tables", table)), "")

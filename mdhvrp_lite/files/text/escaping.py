"""Write an id so that no spreadsheet runs it or tidies it, and read it back as it was."""

import re
from urllib.parse import quote, unquote

from .cells import tidy
from .spellings import TOTALS, simplified

_FORMULA = re.compile(r"'*\s*[=+\-@]")
_ENCODED = "'%"
_MISREAD = re.compile(r"^'%|x00[\dA-F]{2}_")  # a workbook has its own meaning for _x000D_


def defuse_formula(name: str) -> str:
    """A leading apostrophe stops a spreadsheet from running a name in a CSV file as a formula."""
    return f"'{name}" if _FORMULA.match(name) else name


def escape_id(name: str, in_workbook: bool) -> str:
    """An id as a cell that no spreadsheet runs, and that `unescape_id` gives back exactly."""
    if tidy(name) != name or not name.isprintable() or _MISREAD.search(name):
        return _ENCODED + quote(name, safe="", errors="surrogatepass").replace("_", "%5F")
    if simplified(name) in TOTALS:
        return f"'{name}"
    return name if in_workbook and not name.startswith("'") else defuse_formula(name)


def unescape_id(cell: str) -> str:
    """Undo `escape_id`. Any other apostrophe stays, as in 's-Hertogenbosch."""
    if cell.startswith(_ENCODED) and len(cell) > len(_ENCODED):
        try:
            return unquote(cell.removeprefix(_ENCODED), errors="surrogatepass")
        except UnicodeError:
            return cell
    if cell.startswith("'") and (_FORMULA.match(cell) or simplified(cell) in TOTALS):
        return cell[1:]
    return str(cell)

"""Write an id so that no spreadsheet runs it or tidies it, and read it back as it was."""

import re
from urllib.parse import quote, unquote

from .cells import tidy
from .spellings import TOTALS, simplified

_FORMULA = re.compile(r"'*\s*[=+\-@]")
# A spreadsheet that splits on semicolons or tabs starts a cell there, whatever our quotes say.
_INNER_FORMULA = re.compile(r"""[;\t\r\n](?=['"\s]*[=+\-@])""")
_ENCODED = "'%"
_MISREAD = re.compile(r"^'%|x00[\dA-F]{2}_")  # a workbook has its own meaning for _x000D_


def defuse_formula(name: str) -> str:
    """A name for a CSV file, with an apostrophe wherever a spreadsheet might begin a formula."""
    name = _INNER_FORMULA.sub(r"\g<0>'", name)
    return f"'{name}" if _FORMULA.match(name) else name


def escape_id(name: str, in_workbook: bool) -> str:
    """An id as a cell that no spreadsheet runs, and that `unescape_id` gives back exactly."""
    would_split = not in_workbook and _INNER_FORMULA.search(name)
    if would_split or tidy(name) != name or not name.isprintable() or _MISREAD.search(name):
        return _ENCODED + quote(name, safe="", errors="surrogatepass").replace("_", "%5F")
    if simplified(name) in TOTALS:
        return f"'{name}"
    is_safe = in_workbook and not name.startswith("'")
    return f"'{name}" if _FORMULA.match(name) and not is_safe else name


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

"""The files in `web/`, made ready for a page. There is no build step, and nothing is fetched."""

import re
from functools import cache
from importlib.resources import files

_IMPORT = re.compile(r'^import \{[^}]*\} from "\./([\w.]+)";\n', re.M)
_EXPORT = re.compile(r"^export (?!default)", re.M)


@cache
def web_file(name: str) -> str:
    return (files(__package__) / "web" / name).read_text("utf-8")


@cache
def script(entry: str) -> str:
    """The module `entry` and all that it imports, as one module.

    They then share one scope, so no two of them may use the same name at their top level.
    """
    ordered: dict[str, str] = {}

    def add(name: str) -> None:
        if name not in ordered:
            source = web_file(name)
            for imported in _IMPORT.findall(source):
                add(imported)
            ordered[name] = _EXPORT.sub("", _IMPORT.sub("", source))

    add(entry)
    return "\n".join(ordered.values())

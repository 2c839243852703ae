"""Write the Python half of docs/reference.md from the docstrings.

python docs/make_reference.py
"""

import inspect
import re
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Any

PAGE = Path(__file__).with_name("reference.md")
BETWEEN_MARKERS = re.compile(r"(?<=<!-- docstrings -->\n).*(?=<!-- end of docstrings -->)", re.S)
MODULES = ["mdhvrp_lite", "mdhvrp_lite.views", "mdhvrp_lite.search", "mdhvrp_lite.steps"]
# A value cannot have a docstring.
VALUES = {"METHODS": "A dict from each name in docs/methods.md to its `Method`."}
LISTS = {"Parameters": "", "Attributes": "has ", "Methods": "has "}


def sections(item: Any) -> dict[str, str]:
    """A docstring in NumPy's style, by heading. Its opening is under the empty one."""
    opening, *rest = re.split(r"^(\w+)\n-+\n", inspect.getdoc(item) or "", flags=re.M)
    return {"": opening} | dict(zip(rest[::2], rest[1::2], strict=True))


def entries(section: str) -> list[tuple[str, str]]:
    """Each line at the margin, with the indented text under it."""
    return re.findall(r"^(\S.*)\n((?: +.*\n?)+)", section, re.M)


def signature(item: Any) -> str:
    """With defaults and without types. A class that users do not construct has none."""
    if inspect.isclass(item) and "Parameters" not in sections(item):
        return ""
    bare = []
    for parameter in inspect.signature(item).parameters.values():
        default = parameter.default
        if repr(default).startswith("<") and default is not parameter.empty:
            default = ...
        bare.append(parameter.replace(annotation=parameter.empty, default=default))
    return str(inspect.Signature(bare)).replace("Ellipsis", "...")


def prose(text: str) -> str:
    return re.sub(r"`?docs/([\w-]+\.md)`?", r"[\1](\1)", " ".join(text.split()))


def described(name: str, item: Any) -> Iterator[str]:
    if name in VALUES:
        yield f"**`{name}`** {prose(VALUES[name])}"
        return
    parts = sections(item)
    yield f"**`{name}{signature(item)}`** {prose(parts[''])}"
    lines = [
        f"- {kind}`{names}`: {prose(meaning)}"
        for title, kind in LISTS.items()
        for names, meaning in entries(parts.get(title, ""))
    ]
    if lines:
        yield "\n".join(lines)


def python_half() -> str:
    blocks, seen = [], set()
    for module in map(import_module, MODULES):
        blocks.append(f"### `{module.__name__}`")
        if again := [f"`{name}`" for name in module.__all__ if name in seen]:
            blocks.append(f"It also has {' and '.join(again)}, from above.")
        for name in sorted({*module.__all__} - seen, key=str.swapcase):
            blocks += described(name, getattr(module, name))
        seen |= {*module.__all__}
    return "\n" + "\n\n".join(blocks) + "\n\n"


if __name__ == "__main__":
    page = BETWEEN_MARKERS.sub(lambda _: python_half(), PAGE.read_text("utf-8"))
    PAGE.write_text(page, "utf-8", newline="\n")

"""Set out a table of text for a terminal or a notebook. The first `left` columns are names."""

import sys
import unicodedata
from collections.abc import Iterable, Sequence
from html import escape

Rows = Sequence[Sequence[str]]


def counted(number: int, noun: str) -> str:
    """'1 route', but '2 routes'."""
    return f"{number} {noun}{'' if number == 1 else 's'}"


def listed(names: Iterable[str], most: int = 20) -> str:
    """'a, b, c', or 'a, b and 7 more'."""
    names = list(names)
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" if names[most:] else "")


def quoted(names: Iterable[str], most: int = 20) -> str:
    return listed((repr(name[:80]) for name in names), most)


def printable(text: str) -> str:
    """Spell out what the console cannot encode, and what it would take for a command."""
    encoding = getattr(sys.stdout, "encoding", None) or "utf-8"
    text = "".join(
        repr(char)[1:-1] if unicodedata.category(char) == "Cc" and char != "\n" else char
        for char in text
    )
    return text.encode(encoding, "backslashreplace").decode(encoding)


def text_table(rows: Rows, left: int = 1) -> str:
    rows = [[printable(cell) for cell in row] for row in rows]
    widths = [max(map(_width, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        gaps = [" " * (width - _width(cell)) for cell, width in zip(row, widths, strict=True)]
        cells = [cell + gaps[i] if i < left else gaps[i] + cell for i, cell in enumerate(row)]
        lines.append(("  " + "  ".join(cells)).rstrip())
    return "\n".join(lines)


def _width(text: str) -> int:
    """A Chinese character takes two columns of a terminal."""
    return sum(2 if unicodedata.east_asian_width(char) in "WF" else 1 for char in text)


def html_table(rows: Rows, left: int = 1) -> str:
    """No colours are set, so the table follows the notebook's theme."""
    lines = []
    for number, row in enumerate(rows):
        tag = "td" if number else "th"
        cells = (
            f'<{tag} style="text-align:{"left" if i < left else "right"}">{escape(cell)}</{tag}>'
            for i, cell in enumerate(row)
        )
        lines.append(f"<tr>{''.join(cells)}</tr>")
    body = "\n".join(lines[1:])
    return f'<table style="margin:0.5em 0"><thead>{lines[0]}</thead><tbody>{body}</tbody></table>'


def html_list(items: Sequence[str]) -> str:
    return f"<ul>{''.join(f'<li>{escape(item)}</li>' for item in items)}</ul>"


def html_folded(summary: str, content: str) -> str:
    return f"<details><summary>{escape(summary)}</summary>{content}</details>"


def html_page(title: str, *parts: str) -> str:
    """The two classes stop MathJax from reading a name such as $5 as a formula."""
    heading = f"<p><b>{escape(title)}</b></p>"
    return f'<div class="tex2jax_ignore mathjax_ignore">{heading}{"".join(parts)}</div>'

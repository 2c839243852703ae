"""Which exercises a learner has solved, as told by the checks in their saved notebooks."""

import json
import re
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from IPython.display import HTML, display

from mdhvrp_lite.course.exercise import PASSED, UNATTEMPTED, WRONG
from mdhvrp_lite.course.saved import CHECK, DAMAGED, LESSON_NAME, number_of
from mdhvrp_lite.course.sittings import SITTINGS

_MARKS = {UNATTEMPTED: "○", WRONG: "✗", PASSED: "✓"}
_OPENING = re.compile(f"^({'|'.join(_MARKS)})", re.MULTILINE)
_KEY = "✓ solved, ✗ not right yet, ○ not tried, ★ on the weekend path"


class Standing(NamedTuple):
    notebook: Path
    title: str
    minutes: str
    said: dict[str, str]
    """How the report of each exercise's check began."""

    @property
    def solved(self) -> int:
        return list(self.said.values()).count(PASSED)

    @property
    def tried(self) -> int:
        return sum(opening != UNATTEMPTED for opening in self.said.values())


def show_progress(folder: str | Path = ".") -> None:
    """Show the exercises of every sitting, as last saved, and where to go on.

    Parameters
    ----------
    folder
        Where the notebooks are.
    """
    display(HTML(_page(standings(Path(folder)), Path(folder))))


def standings(folder: Path) -> dict[str, Standing]:
    """Each sitting by its number. Of several copies, the one in which most is done."""
    found: dict[str, list[Standing]] = {}
    for notebook in sorted(folder.glob(f"{LESSON_NAME}.ipynb"), key=lambda path: path.stem):
        found.setdefault(number_of(notebook), []).append(_standing(notebook))
    return {
        number: max(copies, key=lambda copy: (copy.solved, copy.tried))
        for number, copies in found.items()
    }


def next_sitting(sittings: list[Standing]) -> Standing | None:
    """The first with an exercise to solve, counting from the last one that has been worked in."""
    last = max((n for n, sitting in enumerate(sittings) if sitting.tried), default=0)
    in_turn = sittings[last:] + sittings[:last]
    return next((sitting for sitting in in_turn if sitting.solved < len(sitting.said)), None)


def _standing(notebook: Path) -> Standing:
    # A damaged notebook costs its own row, and not the table.
    with suppress(*DAMAGED):
        cells = json.loads(notebook.read_bytes())["cells"]
        said, prose = {}, ""
        for cell in cells:
            source = "".join(cell["source"])
            if cell["cell_type"] != "code":
                prose += f"{source}\n"
            elif check := CHECK.search(source):
                printed = "".join("".join(out.get("text", "")) for out in cell["outputs"])
                opening = _OPENING.search(printed)
                said[check[2]] = opening[0] if opening else UNATTEMPTED
        title = re.search(r"^# (\d\d.*)", prose, re.MULTILINE)
        minutes = re.search(r"\*About (\d+) minutes", prose)
        return Standing(
            notebook, title[1] if title else notebook.stem, minutes[1] if minutes else "", said
        )
    return Standing(notebook, f"{notebook.name} (cannot be read)", "", {})


def _page(sittings: dict[str, Standing], folder: Path) -> str:
    if not sittings:
        return f"<p>There are no lessons in {escape(str(folder.resolve()))}.</p>"
    rows = [_row("th", "Sitting", "Minutes", "Exercises")]
    for number, sitting in sittings.items():
        star = " ★" if number in SITTINGS and SITTINGS[number].weekend else ""
        marks = (_mark(name, opening) for name, opening in sitting.said.items())
        rows.append(_row("td", _link(sitting) + star, sitting.minutes, " &ensp;".join(marks)))
    solved = sum(sitting.solved for sitting in sittings.values())
    total = sum(len(sitting.said) for sitting in sittings.values())
    following = next_sitting(list(sittings.values()))
    advice = f"Go on with {_link(following)}." if following else ""
    return (
        '<div class="mdhvrp-progress tex2jax_ignore mathjax_ignore">'
        f"<p><b>You have solved {solved} of {total} exercises.</b> {advice}<br>"
        f"This counts the checks that you have run and saved. {_KEY}.</p>"
        f"<table>{''.join(rows)}</table></div>"
    )


def _mark(name: str, opening: str) -> str:
    colour = {PASSED: "var(--jp-success-color1)", WRONG: "var(--jp-error-color1)"}.get(opening)
    style = f"color: {colour}; font-weight: bold" if colour else ""
    return f'<span style="{style}">{_MARKS[opening]}&nbsp;{escape(name)}</span>'


def _link(sitting: Standing) -> str:
    return f'<a href="{quote(sitting.notebook.as_posix())}">{escape(sitting.title)}</a>'


def _row(tag: str, *cells: str) -> str:
    style = "text-align: left; padding: 2px 8px"
    return "<tr>" + "".join(f'<{tag} style="{style}">{cell}</{tag}>' for cell in cells) + "</tr>"

"""The table that grows by a row or two in each of lessons 04 to 09.

A lesson measures only its own rows. They travel in the metadata of the cell's output, so a later
lesson finds them in the notebooks that the learner has saved, and no other file is written.
"""

import json
import math
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from html import escape
from pathlib import Path
from typing import Any, NamedTuple

from numpy.typing import ArrayLike

from ..experiments.best_known import known_cost
from ..files import load
from ..model import InputError, evaluate
from ..model.errors import require_choice
from ..search import Search
from .attempt import Function
from .saved import DAMAGED, notebooks_numbered

__all__ = ["Scoreboard"]

STEPS = {
    "sweep": "04", "sweep with Split": "04", "GA": "05", "AGA": "05", "ants": "06b",
    "smoothed ants": "07", "3-opt": "08", "IACO": "09",
}  # fmt: skip
"""Each row, and the lesson that measures it."""

REPORTED = 716.8
_KEY = "mdhvrp_scoreboard"
_HEADER = ("Step", "Whose code", "Feasible", "Median run", "Above optimum", "Against the row above")


class Run(NamedTuple):
    """Sorted, the feasible runs come first, and then the lower scores."""

    breaks_a_rule: bool
    score: float


class Row(NamedTuple):
    runs: list[Run]
    whose: str

    @property
    def median(self) -> Run:
        """Of an even number of runs, the worse of the middle two."""
        return sorted(self.runs)[len(self.runs) // 2]


class Scoreboard:
    """Plans for the paper's problem, step by step. End a cell with it to show it.

    Parameters
    ----------
    folder
        Where the earlier lessons are saved, with their rows.

    Methods
    -------
    add(step, tours, *, parts, kit)
        Enters a row.
    """

    def __init__(self, folder: Path = Path()) -> None:
        self._folder, self._search = folder, Search(load("paper32"))
        self.rows: dict[str, Row] = {}

    def add(
        self, step: str, tours: Iterable[ArrayLike], *, parts: Sequence[Function], kit: str = ""
    ) -> None:
        """Enter a row.

        Parameters
        ----------
        step
            Its name, such as "sweep".
        tours
            The best giant tour of each run.
        parts
            The exercises that made them, as `use` returned them.
        kit
            Whatever else did real work, such as "Split".
        """
        require_choice("step", step, STEPS)
        runs = [self._judged(tour) for tour in tours]
        if not runs or not parts:
            raise InputError(f"the row {step!r} needs at least one tour and one part")
        own = sum(not part.__module__.startswith("mdhvrp_lite") for part in parts)
        whose = "yours" if own == len(parts) else f"yours in {own} of {len(parts)} parts"
        if own and kit:
            whose += f", with the kit's {kit}"
        self.rows[step] = Row(runs, whose if own else "the kit's stand-ins")

    def so_far(self) -> dict[str, Row | None]:
        """Every row up to the last one added here. None stands for one that nobody has saved."""
        last = max(map(list(STEPS).index, self.rows), default=len(STEPS) - 1)
        steps = list(STEPS)[: last + 1]
        return {step: self.rows.get(step) or _saved_row(self._folder, step) for step in steps}

    def _judged(self, tour: ArrayLike) -> Run:
        evaluation = evaluate(self._search.problem, self._search.plan(tour))
        if evaluation.feasible:
            return Run(False, evaluation.cost)
        return Run(True, self._search.price(tour).score)

    def _repr_mimebundle_(self, **_: Any) -> tuple[dict[str, str], dict[str, Any]]:
        kept = {step: row._asdict() for step, row in self.rows.items()}
        optimum = known_cost(self._search.problem, self._search.problem)
        shown = {"text/html": _table(self.so_far(), optimum), "text/plain": "<scoreboard>"}
        return shown, json.loads(json.dumps({_KEY: kept}))


def _saved_row(folder: Path, step: str) -> Row | None:
    """The row from the notebook of its lesson. Of several copies, the one that was saved last."""
    notebooks = notebooks_numbered(STEPS[step], folder)
    for notebook in sorted(notebooks, key=lambda path: -path.lstat().st_mtime):
        # A damaged notebook costs a row of the board, and must not stop this lesson.
        with suppress(*DAMAGED):
            *_, kept = (rows[step] for rows in _boards_in(notebook) if step in rows)
            runs = [Run(bool(broken), float(score)) for broken, score in kept["runs"]]
            if runs and all(math.isfinite(run.score) for run in runs):
                return Row(runs, str(kept["whose"]))
    return None


def _boards_in(notebook: Path) -> Iterator[dict[str, Any]]:
    for cell in json.loads(notebook.read_bytes())["cells"]:
        for output in cell.get("outputs", []):
            yield output.get("metadata", {}).get(_KEY, {})


def _table(rows: dict[str, Row | None], optimum: float) -> str:
    lines = [_line(_HEADER, "th")]
    for before, (step, row) in zip([None, *rows.values()], rows.items(), strict=False):
        name = f"{STEPS[step]} {step}"
        if row is None:
            lines.append(_line([name, f"run and save lesson {STEPS[step]} to see it"]))
            continue
        feasible = f"{sum(not run.breaks_a_rule for run in row.runs)} of {len(row.runs)}"
        broken, score = row.median
        median = f"breaks a rule (score {score:.0f})" if broken else f"{score:.1f}"
        gap = "" if broken else f"{score / optimum - 1:.1%}"
        change = _change(before.median, row.median) if before else ""
        lines.append(_line([name, row.whose, feasible, median, gap, change]))
    lines.append(_line(["the paper's IACO", "as reported, in its own model", "", f"{REPORTED}"]))
    lines.append(_line(["the optimum", "proved in lesson 11c", "", f"{optimum:.1f}"]))
    caption = "<caption>The scoreboard: the cost of a plan for the paper's problem</caption>"
    table = f'<table class="mdhvrp-scoreboard tex2jax_ignore mathjax_ignore">{caption}'
    return table + "".join(lines) + "</table>"


def _change(before: Run, now: Run) -> str:
    if before.breaks_a_rule != now.breaks_a_rule:
        return "▼ worse: not feasible" if now.breaks_a_rule else "▲ better: feasible"
    share = now.score / before.score - 1
    if abs(share) < 0.005:
        return "= no change"
    return f"▼ {share:.0%} worse" if share > 0 else f"▲ {-share:.0%} better"


def _line(cells: Sequence[str], tag: str = "td") -> str:
    sides = ("left", "left", "right", "right", "right", "left")
    texts = [*cells, *[""] * (len(sides) - len(cells))]
    shown = (
        f'<{tag} style="text-align: {side}">{escape(text)}</{tag}>'
        for side, text in zip(sides, texts, strict=True)
    )
    return f"<tr>{''.join(shown)}</tr>"

"""The one rule by which the time of a sitting is estimated."""

import re
from typing import NamedTuple

from nbformat import NotebookNode

from mdhvrp_lite.course.saved import CHECK

WORDS_A_MINUTE = 120
MINUTES_A_CODE_CELL = 1
MINUTES_AN_EXERCISE = 6


class Effort(NamedTuple):
    words: int
    cells: int
    code_cells: int
    """Those to read and run. An exercise's answer and its check are not among them."""
    exercises: int

    @property
    def minutes(self) -> int:
        """To the nearest five. The open question and the reading list are extra."""
        working = MINUTES_A_CODE_CELL * self.code_cells + MINUTES_AN_EXERCISE * self.exercises
        return 5 * round((self.words / WORDS_A_MINUTE + working) / 5)

    def __str__(self) -> str:
        return (
            f"{self.words} words, {self.cells} cells, {self.code_cells} of code to read, "
            f"{self.exercises} exercises: about {self.minutes} minutes"
        )


def effort_of(lesson: NotebookNode) -> Effort:
    """What a learner's notebook asks of them."""
    cells = [cell for cell in lesson.cells if "guard" not in cell.metadata.get("tags", ())]
    prose = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    exercises = sum(bool(CHECK.search(source)) for source in code)
    words = sum(bool(re.search(r"\w", word)) for word in prose.split())
    return Effort(words, len(cells), len(code) - 2 * exercises, exercises)

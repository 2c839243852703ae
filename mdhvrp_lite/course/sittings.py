"""The sittings of the course, and the one rule by which their times are estimated."""

import re
from typing import TYPE_CHECKING, NamedTuple

from mdhvrp_lite.course.saved import CHECK

if TYPE_CHECKING:
    from nbformat import NotebookNode

WORDS_A_MINUTE = 120
MINUTES_A_CODE_CELL = 1
MINUTES_AN_EXERCISE = 6


class Sitting(NamedTuple):
    files: tuple[str, ...]
    """The files of the package that it mirrors."""
    weekend: bool = False
    """Whether it is on the short path through the course."""


SITTINGS = {
    "00": Sitting(("model/evaluation.py", "search/iaco.py"), weekend=True),
    "01": Sitting(("model/trip.py", "model/rules.py"), weekend=True),
    "02": Sitting(("model/travel.py", "model/trip.py", "search/kernels/timing.py"), weekend=True),
    "03": Sitting(("model/rules.py", "search/kernels/tour_price.py"), weekend=True),
    "03b": Sitting(
        ("search/kernels/route_price.py", "search/kernels/network.py", "search/context.py")
    ),
    "04": Sitting(("search/sweep.py", "search/split.py", "search/kernels/split.py"), weekend=True),
    "05": Sitting(("search/genetic.py",), weekend=True),
    "06": Sitting(("search/ants.py", "search/pheromone.py", "search/colony.py"), weekend=True),
    "06b": Sitting(("search/ants.py", "search/visibility.py")),
    "07": Sitting(("search/smoothing.py", "search/colony.py"), weekend=True),
    "08": Sitting(("search/three_opt.py",), weekend=True),
    "09": Sitting(("search/iaco.py", "search/colony.py")),
    "09b": Sitting(("search/iaco.py", "search/colony.py", "search/methods.py")),
    "10": Sitting(
        ("experiments/statistics.py", "experiments/runner.py", "search/rivals/savings.py")
    ),
    "11": Sitting(("model/travel.py", "model/rules.py")),
    "11b": Sitting(("search/exact/partition.py",)),
    "11c": Sitting(
        ("search/exact/prover.py", "search/exact/pricing.py", "search/exact/partition.py")
    ),
    "12": Sitting(("search/lns/ruin_recreate.py", "search/lns/annealing.py")),
    "12b": Sitting(("search/lns/method.py", "search/lns/ruin_recreate.py")),
    "13": Sitting(("files/loading.py", "model/extras.py")),
}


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


def effort_of(lesson: "NotebookNode") -> Effort:
    """What a learner's notebook asks of them."""
    cells = [cell for cell in lesson.cells if "guard" not in cell.metadata.get("tags", ())]
    prose = " ".join(cell.source for cell in cells if cell.cell_type == "markdown")
    code = [cell.source for cell in cells if cell.cell_type == "code"]
    exercises = sum(bool(CHECK.search(source)) for source in code)
    words = sum(bool(re.search(r"\w", word)) for word in prose.split())
    return Effort(words, len(cells), len(code) - 2 * exercises, exercises)

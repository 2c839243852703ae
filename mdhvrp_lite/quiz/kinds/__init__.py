"""The kinds of question. A kind is a function from dice to a question, with its answers.

Each answer comes from the package, or from the reference of the lesson's own exercise.
"""

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress

from ...model import InputError
from ..dice import Dice, Redraw
from ..question import Paper, Question
from . import lesson01, lesson02, lesson03, lesson04, lesson05, lesson06, lesson07, lesson08

Kind = Callable[[Dice], Question]

# A kind's position is in its label, and so in its seed. Add any other at the end of its line.
KINDS: dict[str, list[Kind]] = {
    "01": [lesson01.route_cost, lesson01.constraints],
    "02": [lesson02.rush_hour, lesson02.timetable],
    "03": [lesson03.kept_back, lesson03.cutoffs],
    "03b": [lesson03.penalty, lesson03.best_so_far],
    "04": [lesson04.sweep, lesson04.split],
    "05": [lesson05.crossover, lesson05.selection, lesson05.adaptive_rates],
    "06": [lesson06.chances, lesson06.trails],
    "06b": [lesson06.favourite, lesson06.falling_rho],
    "07": [lesson07.novelty, lesson07.branching, lesson07.smoothing],
    "08": [lesson08.two_opt, lesson08.three_opt],
}


def kinds_of(lessons: Iterable[str]) -> dict[str, Kind]:
    """The kinds of these lessons by their labels, in the order of the course. 6 means 06."""
    chosen = set()
    for typed in lessons:
        lesson = "0" + typed.lower().lstrip("0")
        if lesson not in KINDS:
            raise InputError(f"no quiz has lesson {typed!r}: choose from {', '.join(KINDS)}")
        chosen.add(lesson)
    return {
        f"{lesson}.{number}": kind
        for lesson in sorted(chosen)
        for number, kind in enumerate(KINDS[lesson], start=1)
    }


def draw_paper(kinds: Mapping[str, Kind], student: str, secret: bytes) -> Paper:
    return {label: _draw(kind, Dice(secret, student, label)) for label, kind in kinds.items()}


def _draw(kind: Kind, dice: Dice) -> Question:
    while True:
        with suppress(Redraw):
            return kind(dice)

"""08 3-opt."""

from itertools import pairwise

from ...course.exercises import lesson08 as ex
from ...course.exercises.lesson05 import invert
from ...model import DistanceTable
from ..dice import Dice, redraw_unless
from ..question import Part, Question, added, exact, in_order, listed, short
from .roads import as_table, drive_on, plain_customers, random_roads

# The joins that are not 2-opt moves, by their positions among the exercise's reconnections.
_JOINS = {2: "B reversed, C reversed", 3: "C, B", 4: "C, B reversed", 5: "C reversed, B"}


def two_opt(dice: Dice) -> Question:
    roads, tour = random_roads(dice, range(6)), [0, *dice.sample(range(1, 6))]
    i = dice.pick([1, 2, 3])
    j = i + dice.pick([2, 3])
    move = f"A 2-opt move cuts at {i} and at {j}, and reverses the piece between the cuts."
    after = invert.reference(tour, i, j)
    parts = _parts(roads, tour, after, f"The piece is [{listed(tour[i:j])}].")
    return Question("Two cuts", [_about(tour), move], as_table(roads), parts)


def three_opt(dice: Dice) -> Question:
    roads, tour = random_roads(dice, range(7)), [0, *dice.sample(range(1, 7))]
    i, j, k = dice.pick([(1, 3, 5), (1, 3, 6), (1, 4, 6), (2, 4, 6)])
    join = dice.pick(list(_JOINS))
    move = (
        f"A 3-opt move cuts at {i}, at {j} and at {k}. This makes the pieces A, B, C and D, from "
        f"left to right. It joins them as A, {_JOINS[join]}, D."
    )
    pieces = (f"[{listed(tour[start:stop])}]" for start, stop in pairwise([0, i, j, k, 7]))
    after = ex.reconnections.reference(tour, i, j, k)[join]
    parts = _parts(roads, tour, after, f"The pieces are {listed(pieces)}.")
    return Question("Three cuts", [_about(tour), move], as_table(roads), parts)


def _about(tour: list[int]) -> str:
    return (
        f"The last leg of the tour [{listed(tour)}] leads back to its first place. Positions count "
        "from 0. To cut at <i>i</i> is to remove the leg that leaves position <i>i</i> − 1."
    )


def _parts(roads: DistanceTable, before: list[int], after: list[int], pieces: str) -> list[Part]:
    old, new = (drive_on(roads, plain_customers(tour[1:])).distance for tour in (before, after))
    redraw_unless(old != new)

    def only_in(tour: list[int], other: list[int]) -> tuple[str, float]:
        kept = {frozenset(leg) for leg in pairwise([*other, 0])}
        legs = [leg for leg in pairwise([*tour, 0]) if frozenset(leg) not in kept]
        lengths = [roads.values[leg] for leg in legs]
        return f"{listed(listed(leg, '–') for leg in legs)}: {added(lengths)}", sum(lengths)

    (lost, removed), (gained, inserted) = only_in(before, after), only_in(after, before)
    return [
        in_order("List the new tour, with each place once. Begin with 0.", after, pieces),
        exact(
            "What is the saving? It is negative if the tour gets longer.",
            old - new,
            f"The move removes the legs {lost}.",
            f"It adds the legs {gained}.",
            f"{short(removed)} − {short(inserted)} = {short(old - new)}",
        ),
    ]

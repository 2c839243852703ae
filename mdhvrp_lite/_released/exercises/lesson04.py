"""Exercises that only the released lesson 04 uses."""

import math
import random
from collections.abc import Iterator

from ...course import Exercise, Mistake
from ...course.attempt import Case
from ...course.exercises.cases import Point

__all__ = ["bearing", "insertions"]


def _signed(centre: Point, point: Point) -> float:
    return math.degrees(math.atan2(point[1] - centre[1], point[0] - centre[0]))


def _bearing(centre: Point, point: Point) -> float:
    return _signed(centre, point) % 360


def _bearing_cases() -> Iterator[Case]:
    yield from (((0, 0), point) for point in ((1, 1), (3, 1), (-1, 1), (1, -1), (0, 2), (2, 0)))
    rng = random.Random(4)
    for _ in range(20):
        x, y, east, north = rng.sample(range(100), 4)
        yield (x, y), (east, north)


_RADIANS = "atan2 returns radians. math.degrees converts them."


bearing = Exercise(
    reference=_bearing,
    cases=_bearing_cases,
    mistakes=[
        Mistake(_signed, "South of the centre your angle is negative. -45 degrees is 315."),
        Mistake(
            lambda centre, point: _bearing(centre[::-1], point[::-1]),
            "atan2 takes the step north first, and the step east second.",
        ),
        Mistake(
            lambda centre, point: _bearing((0, 0), point),
            "The angle is measured from (0, 0). Subtract the centre first.",
        ),
        Mistake(lambda centre, point: math.radians(_signed(centre, point)), _RADIANS),
        Mistake(lambda centre, point: math.radians(_signed(centre, point)) % 360, _RADIANS),
        Mistake(
            lambda centre, point: _bearing(point, centre),
            "That is the direction from the point to the centre. Subtract in the other order.",
        ),
    ],
    hints=[
        "First find how far east and how far north of the centre the point lies.",
        "math.atan2(north, east) gives the angle in radians, and math.degrees converts it.",
        "That runs from -180 to 180. In Python, -45 % 360 is 315.",
    ],
)


def _insertions(route: list[int], customer: int) -> list[list[int]]:
    return [[*route[:place], customer, *route[place:]] for place in range(len(route) + 1)]


insertions = Exercise(
    reference=_insertions,
    cases=lambda: [(route, 9) for route in ([1], [], [1, 2], [3, 1, 2], [5, 0, 7, 2, 4])],
    mistakes=[
        Mistake(
            lambda route, customer: _insertions(route, customer)[:-1],
            "The place after the last stop is missing. It is an empty vehicle's only place.",
        ),
        Mistake(
            lambda route, customer: _insertions(route, customer)[1:],
            "The place before the first stop is missing.",
        ),
    ],
    hints=[
        "A route of three stops has four places for a new customer.",
        "For each place, make a new list from route[:place], the customer and route[place:].",
    ],
)

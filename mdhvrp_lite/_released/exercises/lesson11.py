"""Three steps of a set-partitioning proof, which the released lesson 11 sets."""

import random
from collections.abc import Iterator, Mapping, Sequence

from ...course import Exercise, Mistake
from ...course.attempt import Case

__all__ = ["cover", "floor", "survivors"]

Numbers = Sequence[float]
Routes = Sequence[tuple[int, ...]]


def _cover(routes: Routes, n: int) -> list[list[int]]:
    return [[int(customer in route) for route in routes] for customer in range(n)]


def _menus() -> Iterator[Case]:
    yield [(0,), (0, 1), (1,)], 2
    yield [(2, 0), (0,)], 4
    rng = random.Random(1)
    for n in range(3, 7):
        yield [tuple(rng.sample(range(n), rng.randint(1, 3))) for _ in range(n + 1)], n


cover = Exercise(
    reference=_cover,
    cases=_menus,
    mistakes=[
        Mistake(
            lambda routes, n: [[int(c in route) for c in range(n)] for route in routes],
            "Rows and columns are exchanged. Each row belongs to one customer.",
        ),
        Mistake(
            lambda routes, n: [[int(c + 1 in route) for route in routes] for c in range(n)],
            "Here customers are numbered from 0.",
        ),
    ],
    hints=[
        "Make one list for each customer, with one entry for each route.",
        "`int(customer in route)` is 1 or 0.",
    ],
)

Values = Mapping[str, Numbers]
Counts = Mapping[str, int]


def _floor(prizes: Numbers, values: Values, counts: Counts) -> float:
    return sum(prizes) + sum(counts[v] * min([0, *values[v]]) for v in counts)


def _prized() -> Iterator[Case]:
    yield [10], {"van": [4]}, {"van": 2}
    yield [10, 20], {"van": [3, -2, -5]}, {"van": 2}
    yield [10, 20], {"van": [-1, 6], "lorry": [8, 9]}, {"van": 3, "lorry": 1}
    yield [15, 5, 5], {"van": [-4, -3], "bicycle": []}, {"van": 1, "bicycle": 2}
    yield [10.125, 0.5], {"van": [2.5, -0.3125]}, {"van": 3}


floor = Exercise(
    reference=_floor,
    cases=_prized,
    bug=lambda prizes, values, counts: (
        sum(prizes) + sum(counts[v] * min(values[v], default=0) for v in counts)
    ),
    mistakes=[
        Mistake(
            lambda prizes, values, counts: sum(prizes) + sum(min([0, *values[v]]) for v in counts),
            "Each vehicle of a type may drive a profitable route, so the count matters.",
        ),
        Mistake(
            lambda prizes, values, counts: sum(prizes),
            "The prizes alone are a floor only if no route has a value below 0.",
        ),
    ],
    hints=[
        "What does this code assume of a vehicle whose routes all have a value above 0?",
        "Nothing forces a vehicle to go out. Staying at home has a value of 0.",
    ],
)


def _survivors(surcharges: Numbers, floor: float, ceiling: float) -> list[int]:
    return [r for r, surcharge in enumerate(surcharges) if floor + surcharge <= ceiling]


def _gaps() -> Iterator[Case]:
    yield [7, 2], 100, 105
    yield [0, 5, 6], 100, 105
    yield [0, 3, 0], 50, 50
    yield [4.75, 4.5, 0.25], 100.25, 104.75
    rng = random.Random(2)
    for size in range(4, 8):
        yield [rng.randrange(30) for _ in range(size)], 200, 200 + rng.randrange(25)


survivors = Exercise(
    reference=_survivors,
    cases=_gaps,
    mistakes=[
        Mistake(
            lambda surcharges, low, high: [r for r, e in enumerate(surcharges) if low + e < high],
            "Keep a route that could exactly match our plan, or we may lose that plan itself.",
        ),
        Mistake(
            lambda surcharges, low, high: [r for r, e in enumerate(surcharges) if e <= high],
            "A surcharge comes on top of the floor, so compare it with the gap.",
        ),
        Mistake(
            lambda surcharges, low, high: [e for e in surcharges if low + e <= high],
            "Those are the surcharges themselves. We need their positions.",
        ),
    ],
    hints=[
        "What is the least that a plan can cost if it uses this route?",
        "That is `floor + surcharge`. `enumerate` gives each position with its surcharge.",
    ],
)

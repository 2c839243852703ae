"""The exercises of lesson 03: Eq. 9 in both scopes, cut-off times, and which plan to keep."""

import math
import random
from collections import Counter
from collections.abc import Iterator
from itertools import accumulate, pairwise

from .. import Exercise, Mistake
from ..attempt import Case

Visits = list[tuple[float, int | None]]


def _ranked(visits: Visits) -> list[tuple[float, int]]:
    return [(arrival, priority) for arrival, priority in visits if priority is not None]


def _random_visits(seed: int) -> Iterator[Visits]:
    rng = random.Random(seed)
    for extra in range(1, 8):
        priorities = [1, 2, 3, *rng.choices([1, 2, 3, None], k=extra)]
        rng.shuffle(priorities)
        yield [(rng.randrange(420, 600), priority) for priority in priorities]


def _leads(visits: Visits, most_apart: float = math.inf) -> list[list[float]]:
    """For each customer, by how many minutes each less urgent one came first."""
    ranked = _ranked(visits)
    return [[t - u for u, q in ranked if 0 < q - p <= most_apart and u < t] for t, p in ranked]


def _kept_back(visits: Visits, most_apart: float = math.inf) -> float:
    return sum(max(leads, default=0) for leads in _leads(visits, most_apart))


def _queues() -> Iterator[Case]:
    yield ([(450, 1), (460, 2)],)
    yield ([(450, 2), (460, 1)],)
    yield ([(460, 1), (450, 1)],)
    yield ([(450, None), (460, 1)],)
    yield ([(470, 1), (450, 3)],)
    yield ([(450, 2), (460, 2), (485, 1)],)
    yield ([(450, 2), (460, 1), (485, 1)],)
    yield from ((visits,) for visits in _random_visits(1))


kept_back = Exercise(
    reference=_kept_back,
    cases=_queues,
    mistakes=[
        Mistake(
            lambda visits: sum(map(sum, _leads(visits))),
            "That adds up every pair. A customer is kept back once, from the first who jumped "
            "the queue.",
        ),
        Mistake(
            lambda visits: max(max(leads, default=0) for leads in _leads(visits)),
            "That is the worst case. Add up all the customers who are kept back.",
        ),
        Mistake(
            lambda visits: _kept_back([(t, -p) for t, p in _ranked(visits)]),
            "A smaller number is more urgent: priority 1 comes first.",
        ),
        Mistake(
            lambda visits: _kept_back(visits, most_apart=1),
            "Priority 3 must not come before priority 1 either. Look at every less urgent class.",
        ),
    ],
    hints=[
        "Drop the visits whose priority is None. Then take the others one at a time.",
        "For one customer, find the earliest arrival among those with a larger priority number. "
        "There may be none: min takes a `default`.",
        "That customer adds their own arrival minus that one, or 0 if that is negative.",
    ],
)


def _steps_back(priorities: list[int | None]) -> int:
    return sum(b < a for a, b in pairwise(p for p in priorities if p is not None))


def _orders() -> Iterator[Case]:
    orders: list[list[int | None]] = [[1, 2], [2, 1], [2, 2], [1, None], [None, 1], [2, None, 1]]
    orders += [[3, 1, 2], [2, None, None, 1]]
    yield from ((order,) for order in orders)
    yield from (([priority for _, priority in visits],) for visits in _random_visits(2))


steps_back = Exercise(
    reference=_steps_back,
    cases=_orders,
    bug=lambda priorities: sum(b < a for a, b in pairwise(priorities) if None not in (a, b)),
    mistakes=[
        Mistake(
            lambda priorities: _steps_back([p or 0 for p in priorities]),
            "That makes a customer with no priority the most urgent. They may come anywhere.",
        ),
        Mistake(
            lambda priorities: _steps_back([p or 99 for p in priorities]),
            "That makes a customer with no priority the least urgent. They may come anywhere.",
        ),
    ],
    hints=[
        "What does the village have that the paper's problem does not?",
        "Which pairs are compared in [2, None, 1]? Take the Nones out before making pairs.",
    ],
)


def _early_and_late(visits: Visits, cutoffs: list[float]) -> tuple[float, float]:
    opens, closes = [-math.inf, *cutoffs], [*cutoffs, math.inf]
    early = sum(max(opens[p - 1] - t, 0) for t, p in _ranked(visits))
    return early, sum(max(t - closes[p - 1], 0) for t, p in _ranked(visits))


def _slots() -> Iterator[Case]:
    for visit in [(470, 1), (490, 1), (490, 2), (465, 2), (490, None)]:
        yield [visit], [480]
    for visit in [(470, 2), (550, 2), (470, 3), (550, 1)]:
        yield [visit], [480, 540]
    for visits in _random_visits(3):
        yield visits, [475, 530]


outside_slots = Exercise(
    reference=lambda visits, cutoffs: sum(_early_and_late(visits, cutoffs)),
    cases=_slots,
    mistakes=[
        Mistake(
            lambda visits, cutoffs: _early_and_late(visits, cutoffs)[1],
            "A slot has two ends. A shop that is reached too soon is what jumps the queue.",
        ),
        Mistake(
            lambda visits, cutoffs: _early_and_late(visits, cutoffs)[0],
            "A slot has two ends. An urgent customer can also be reached after the cut-off.",
        ),
    ],
    hints=[
        "The first class has no start and the last has no end. Put -math.inf before the cut-offs "
        "and math.inf after them, and every class has both.",
        "In that longer list, the slot of priority p runs from item p - 1 to item p.",
        "It is Eq. 8 again: the largest of how much too early, how much too late, and 0.",
    ],
)


def _class_sizes(visits: Visits) -> list[int]:
    """Of every class but the last."""
    return [size for _, size in sorted(Counter(p for _, p in _ranked(visits)).items())][:-1]


def _halfway(visits: Visits, counts: list[int]) -> list[float]:
    arrivals = sorted(arrival for arrival, _ in _ranked(visits))
    return [(arrivals[m - 1] + arrivals[m]) / 2 for m in counts]


def _between_classes(visits: Visits) -> list[float]:
    classes = sorted({p for _, p in _ranked(visits)})
    times = [[t for t, p in visits if p == priority] for priority in classes]
    return [(max(sooner) + min(later)) / 2 for sooner, later in pairwise(times)]


def _mornings() -> Iterator[Case]:
    yield ([(450, 1), (460, 2)],)
    yield ([(450, 1), (460, 1)],)
    yield ([(450, 1), (455, None), (470, 2)],)
    yield ([(500, 3), (450, 1), (465, 2)],)
    yield ([(450, 2), (460, 1), (480, 1), (500, 2)],)
    yield from ((visits,) for visits in _random_visits(4))


natural_cutoffs = Exercise(
    reference=lambda visits: _halfway(visits, list(accumulate(_class_sizes(visits)))),
    cases=_mornings,
    mistakes=[
        Mistake(
            lambda visits: _halfway(visits, _class_sizes(visits)),
            "Before the second cut-off belong the customers of priority 1 as well as those of 2.",
        ),
        Mistake(
            _between_classes,
            "That is halfway between the last of one class and the first of the next, which is "
            "the same only if they are in order already. Sort all the arrivals, and count.",
        ),
    ],
    hints=[
        "Make a sorted list of the arrivals of everyone who has a priority.",
        "There is a cut-off after each class but the last. For the one after class c, m counts "
        "the customers with a priority of c or less.",
        "Lists count from 0, so arrival number m is arrivals[m - 1].",
    ],
)


def _contests() -> Iterator[Case]:
    prices = [(700, 0), (750, 0), (650, 10), (600, 90), (800, 5), (655, 5)]
    return ((new, old) for old in prices for new in prices)


beats = Exercise(
    reference=lambda new, old: old[1] > 0 if (new[1] > 0) != (old[1] > 0) else sum(new) < sum(old),
    cases=_contests,
    mistakes=[
        Mistake(
            lambda new, old: sum(new) < sum(old),
            "By score alone, a cheap plan that breaks a rule can push out a feasible one.",
        ),
        Mistake(
            lambda new, old: (new[1], new[0]) < (old[1], old[0]),
            "Between two plans that both break rules, compare the scores, not the penalties.",
        ),
        Mistake(
            lambda new, old: (new[1] > 0, new[0]) < (old[1] > 0, old[0]),
            "Between two plans that both break rules, the penalty counts as well as the cost.",
        ),
        Mistake(
            lambda new, old: (new[1] > 0, sum(new)) <= (old[1] > 0, sum(old)),
            "In a tie the old plan stays, or a search would think that it was still improving.",
        ),
    ],
    hints=[
        "There are two cases: exactly one of the plans is feasible, or they are alike in that.",
        "In the first case the answer is whether `new` is the feasible one. In the second, "
        "compare cost + penalty.",
    ],
)

"""The exercises of lesson 12: two ruins, the parts of a repair, and annealing's rule and loop."""

import math
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise

import numpy as np
from numpy.random import Generator, default_rng

from ..._released import names_from
from .. import Exercise, Mistake
from ..attempt import Case
from ..values import same, show
from .cases import Described
from .tabu import Tour, best_allowed, tabu_search

__all__ = [
    "accept",
    "anneal",
    "best_allowed",
    "choose",
    "cut_strings",
    "offers",
    "recreate",
    "tabu_search",
]

_Routes = dict[int, list[int]]
_Offer = tuple[float, int, int]


def _everyone(routes: _Routes) -> list[int]:
    return [customer for route in routes.values() for customer in route]


def _dealt(n: int, vehicles: int, rng: Generator) -> _Routes:
    """Random routes for `n` customers, and one spare vehicle."""
    hands = np.array_split(rng.permutation(n), vehicles)
    return {n + k: hand.tolist() for k, hand in enumerate(hands)} | {n + vehicles: []}


_STREET = Described(
    lambda marker, route: sum(abs(a - b) for a, b in pairwise([marker, *route, marker])),
    "the length of the round trip on a straight road: customer or marker 2 is at km 2, and so on",
)
_WAITING = Described(
    lambda marker, route: _STREET(marker, route) / 7 + (30 / len(route) if len(route) else 0),
    "a seventh of the round trip, plus a waiting fee of 30 / len(route) if there are stops",
)


def _offers(routes: _Routes, customer: int, score: Described) -> list[_Offer]:
    return [
        (score(marker, [*stops[:at], customer, *stops[at:]]) - now, marker, at)
        for marker, stops in routes.items()
        for now in [score(marker, stops)]
        for at in range(len(stops) + 1)
    ]


def _judge_offers(
    answer: list[_Offer], routes: _Routes, customer: int, score: Described
) -> str | None:
    right = _offers(routes, customer, score)
    if missing := [offer for offer in right if not any(same(offer, x, 1e-9) for x in answer)]:
        return f"The offer {show(missing[0])} is missing."
    return None if len(answer) == len(right) else f"There should be {len(right)} offers."


def _offer_cases() -> Iterator[Case]:
    yield {2: [1]}, 0, _STREET
    yield {3: [0, 2], 4: []}, 1, _STREET
    for n in (5, 8, 12):
        routes = _dealt(n, 2, default_rng(n))
        yield routes, routes[n].pop(), _STREET
    yield {4: [1], 5: [3, 0], 6: []}, 2, _WAITING


offers = Exercise(
    reference=_offers,
    cases=_offer_cases,
    judge=_judge_offers,
    mistakes=[
        Mistake(
            lambda routes, customer, score: [
                (extra, marker, place)
                for extra, marker, place in _offers(routes, customer, score)
                if place < len(routes[marker])
            ],
            "A route of k customers has k + 1 places. Without the last, no spare van is ever used.",
        ),
        Mistake(
            lambda routes, customer, score: [
                (extra + score(marker, routes[marker]), marker, place)
                for extra, marker, place in _offers(routes, customer, score)
            ],
            "You give the score of the whole route, so short routes would always win. "
            "Subtract what the route scored before.",
        ),
        Mistake(
            lambda routes, customer, score: min(_offers(routes, customer, score)),
            "You return only the cheapest offer. Return a list of all the offers.",
        ),
    ],
    hints=[
        "Use two loops: over routes.items(), and over range(len(route) + 1).",
        "The new route is [*route[:place], customer, *route[place:]].",
    ],
)


_SMALL_VANS = Described(
    lambda routes, customer: _offers(
        routes,
        customer,
        Described(lambda marker, route: _STREET(marker, route) + 100 * max(len(route) - 3, 0), ""),
    ),
    "the offers on a straight road (number 2 is at km 2). Each stop after the third adds 100",
)


def _recreate(routes: _Routes, removed: list[int], offers_for: Described) -> _Routes:
    plan = {marker: [c for c in route if c not in removed] for marker, route in routes.items()}
    for customer in removed:
        _, marker, place = min(offers_for(plan, customer))
        plan[marker].insert(place, customer)
    return plan


def _recreate_singly(routes: _Routes, removed: list[int], offers_for: Described) -> _Routes:
    for customer in removed:
        routes = _recreate(routes, [customer], offers_for)
    return routes


def _recreate_from_old_offers(
    routes: _Routes, removed: list[int], offers_for: Described
) -> _Routes:
    plan = {marker: [c for c in route if c not in removed] for marker, route in routes.items()}
    for (_, marker, place), customer in [(min(offers_for(plan, c)), c) for c in removed]:
        plan[marker].insert(place, customer)
    return plan


def _recreate_asking_about_routes(
    routes: _Routes, removed: list[int], offers_for: Described
) -> _Routes:
    return _recreate(routes, removed, Described(lambda _, c: offers_for(routes, c), ""))


def _recreate_cases() -> Iterator[Case]:
    yield {2: [1], 3: [0]}, [0], _SMALL_VANS
    yield {2: [1, 0], 3: []}, [], _SMALL_VANS
    yield {3: [], 4: [2, 0, 1]}, [1, 2, 0], _SMALL_VANS
    yield {2: [], 3: []}, [1, 0], _SMALL_VANS
    rng = default_rng(12)
    for n, count in ((5, 2), (6, 3), (6, 4), (8, 3), (9, 5), (9, 9)):
        yield _dealt(n, math.ceil(n / 3), rng), rng.permutation(n)[:count].tolist(), _SMALL_VANS


recreate = Exercise(
    reference=_recreate,
    cases=_recreate_cases,
    mistakes=[
        Mistake(
            _recreate_singly,
            "You move one customer at a time. Take them all out first, to make room in the vans.",
        ),
        Mistake(
            _recreate_from_old_offers,
            "Each insertion changes the offers. Ask for them again, with the plan as it is now.",
        ),
        Mistake(
            _recreate_asking_about_routes,
            "You ask for the offers of the old `routes`. Give offers_for your new plan.",
        ),
        Mistake(
            lambda routes, removed, offers_for: _recreate(routes, sorted(removed), offers_for),
            "Keep the order of `removed`. A set, or sorting, loses it.",
        ),
        Mistake(
            lambda routes, removed, offers_for: {
                marker: route
                for marker, route in _recreate(routes, removed, offers_for).items()
                if route
            },
            "Keep the empty routes. A later step may need those vehicles.",
        ),
    ],
    hints=[
        "First build a new dict, with a new list for each marker that leaves out `removed`.",
        "Tuples compare by their first item, so min(offers_for(plan, customer)) is the cheapest.",
        "Unpack that offer into extra, marker, place. Then plan[marker].insert(place, customer).",
    ],
)


def _strings(
    routes: _Routes, nearest: list[int], count: int, length: int, slip: str = ""
) -> _Routes:
    strings: dict[int, list[int]] = {}
    marker_of = {customer: marker for marker, route in routes.items() for customer in route}
    for customer in nearest:
        if len(strings) < count and (marker := marker_of[customer]) not in strings:
            at = routes[marker].index(customer)
            start = at - length // 2 if slip == "negative" else max(at - length // 2, 0)
            end = at + length // 2 + 1 if slip == "both sides" else start + length
            strings[marker] = routes[marker][start:end]
    return strings


def _cut_strings(
    routes: _Routes, nearest: list[int], count: int, length: int, slip: str = ""
) -> list[int]:
    return _everyone(_strings(routes, nearest, count, length, slip))


def _judge_strings(
    answer: Sequence[int], routes: _Routes, nearest: list[int], count: int, length: int
) -> str | None:
    right = _cut_strings(routes, nearest, count, length)
    return None if sorted(answer) == sorted(right) else f"It should be {right}, in any order."


def _string_cases() -> Iterator[Case]:
    yield {5: [0, 1, 2, 3, 4]}, [2, 1, 3, 0, 4], 1, 3
    yield {4: [0, 1, 2, 3]}, [0, 1, 2, 3], 1, 2
    yield {4: [0, 1], 5: [2, 3]}, [0, 1, 2, 3], 2, 1
    rng = default_rng(12)
    for n in (6, 9, 15):
        for count, length in ((1, 2), (2, 3), (5, 4)):
            yield _dealt(n, 3, rng), rng.permutation(n).tolist(), count, length


cut_strings = Exercise(
    reference=_cut_strings,
    cases=_string_cases,
    judge=_judge_strings,
    mistakes=[
        Mistake(
            partial(_cut_strings, slip="negative"),
            "Near the first stop your start is negative, and Python counts that from the end.",
        ),
        Mistake(
            lambda routes, nearest, count, length: [
                gone for c in nearest[:count] for gone in _cut_strings(routes, [c], 1, length)
            ],
            "The nearest customers often share a route. Skip a route that is already cut.",
        ),
        Mistake(
            lambda routes, nearest, count, length: _cut_strings(
                routes, nearest[:count], count, length
            ),
            "`count` is the number of strings. To find that many routes, you may need more than "
            "the first `count` customers of `nearest`.",
        ),
        Mistake(
            lambda routes, nearest, count, length: _cut_strings(
                routes, nearest, len(routes), length
            ),
            "You cut every route. Stop when you have `count` strings.",
        ),
        Mistake(
            partial(_cut_strings, slip="both sides"),
            "The customer is not always in the middle. The string ends at start + length.",
        ),
        Mistake(
            lambda routes, nearest, count, length: [
                *_strings(routes, nearest, count, length).values()
            ],
            "You return a list of lists. Join the strings into one list: use extend, not append.",
        ),
    ],
    hints=[
        "Keep a dict from marker to string. It tells you which routes are cut, and how many.",
        "route.index(customer) is the customer's position in the route.",
        "The string is route[start : start + length], with start = max(index - length // 2, 0).",
    ],
)


def _choose(offers: list[_Offer], blink: float, rng: Generator) -> _Offer:
    return next((offer for offer in sorted(offers) if rng.random() >= blink), min(offers))


def _choice_cases() -> Iterator[Case]:
    two = [(5.0, 8, 0), (2.0, 8, 1)]
    yield from ((two, blink, default_rng(0)) for blink in (0.0, 1.0))
    yield [(3.0, 8, 0)], 1.0, default_rng(0)
    yield [(0.124, 8, 0), (0.123, 9, 0), (-0.125, 9, 1)], 0.5, default_rng(8)
    yield two, default_rng(1).random(), default_rng(1)  # the first draw is equal to blink
    for seed in range(20):
        extras = default_rng(seed).permutation(4).tolist()
        yield [(extra, 8, place) for place, extra in enumerate(extras)], 0.6, default_rng(seed)


choose = Exercise(
    reference=_choose,
    cases=_choice_cases,
    mistakes=[
        Mistake(
            lambda offers, blink, rng: next(
                (offer for offer in offers if rng.random() >= blink), min(offers)
            ),
            "The offers come in no particular order. Sort them first.",
        ),
        Mistake(
            lambda offers, blink, rng: next(
                (offer for offer in sorted(offers) if rng.random() < blink), min(offers)
            ),
            "blink is the chance of skipping an offer, not of taking it.",
        ),
        Mistake(
            lambda offers, blink, rng: next(
                (offer for offer in sorted(offers) if rng.random() > blink), min(offers)
            ),
            "Almost right. Here the draw is exactly equal to blink. It is not below blink, "
            "so return that offer: use >=.",
        ),
        Mistake(
            lambda offers, blink, rng: next(
                (offer for offer in sorted(offers) if rng.random() >= blink), offers[0]
            ),
            "offers[0] may not be the cheapest: sorted(offers) does not change `offers`.",
        ),
    ],
    hints=[
        "Tuples sort by their first item, so sorted(offers) has the cheapest first.",
        "Return from inside the loop if rng.random() >= blink. After the loop, return min(offers).",
    ],
)


def _accept(rise: float, temperature: float, luck: float) -> bool:
    return rise <= 0 or (temperature > 0 and luck < math.exp(-rise / temperature))


_OVERFLOW = (
    "For a large saving, the result of exp is too large for a float. "
    "Accept a plan that is no worse first, without the formula."
)

accept = Exercise(
    reference=_accept,
    cases=lambda: [
        (rise, temperature, luck)
        for temperature in (10.0, 1.0, 0.01, 0.0)
        for rise in (5.0, 0.5, 0.0, -0.5, -50.0, 5000.0)
        for luck in (0.9, 0.5, 0.001)
    ],
    bug=lambda rise, temperature, luck: luck < math.exp(rise / temperature),
    mistakes=[
        Mistake(
            lambda rise, temperature, luck: luck < math.exp(-rise / temperature),
            "The sign is right now. But exp overflows for a large saving at a low temperature, "
            "and a temperature of 0 divides by zero. Handle those two cases before the formula.",
        ),
        Mistake(
            lambda rise, temperature, luck: (
                luck < math.exp(-rise / temperature) if temperature else rise <= 0
            ),
            _OVERFLOW,
        ),
        Mistake(
            lambda rise, temperature, luck: (
                temperature > 0 and luck < math.exp(-rise / temperature)
            ),
            _OVERFLOW,
        ),
        Mistake(
            lambda rise, temperature, luck: (
                _accept(rise, temperature, luck) and (rise != 0 or temperature > 0)
            ),
            "A rise of 0 is no worse, so accept it, even at a temperature of 0.",
        ),
    ],
    hints=[
        "Calculate the chance for a rise of 5 at a temperature of 10. Is it below 1?",
        "There is more than one error. Try a rise of -50 at a temperature of 0.01, and then at 0.",
        "If rise <= 0, return True. If not, and the temperature is 0, return False. Then use exp.",
    ],
)


_SHUFFLE = Described(
    lambda plan, rng: {
        marker: [route[k] for k in rng.permutation(len(route))] for marker, route in plan.items()
    },
    "a new plan, with each route shuffled",
)
_LENGTH = Described(
    lambda plan: sum(_STREET(marker, route) for marker, route in plan.items()),
    "the length of the plan on a straight road: customer or marker 2 is at km 2, and so on",
)
_RULE = Described(_accept, "the Metropolis criterion")
_THRESHOLD = Described(lambda rise, temperature, luck: rise < temperature, "rise < temperature")
_ROLL = Described(
    lambda tour, rng: tour._replace(length=tour.length + int(rng.integers(-7, 8)) / 8),
    "a tour whose length differs by less than 1",
)
_OWN_LENGTH = Described(lambda tour: tour.length, "the tour's length")


def _anneal(
    plan: _Routes,
    step: Described,
    score: Described,
    accept: Described,
    temperatures: list[float],
    rng: Generator,
    slip: str = "",
) -> list[_Routes]:
    held, first = [plan] if slip == "start" else [], plan
    for temperature in temperatures:
        candidate = step(first if slip == "first plan" else plan, rng)
        rise = score(candidate) - score(first if slip == "first score" else plan)
        sure = slip == "no draw" and rise <= 0
        if sure or accept(-rise if slip == "sign" else rise, temperature, rng.random()):
            plan = candidate
        elif slip == "gaps":
            continue
        held.append(plan)
    return held


def _anneal_cases() -> Iterator[Case]:
    schedules = [[0.0], [100.0, 0.0], [], [8.0, 4.0, 2.0, 1.0], [0.0] * 5, [9.0, 3.0, 1.0] * 4]
    for stops in ([2, 0, 3, 1], [3, 0, 5, 1, 4, 2]):
        for seed, temperatures in enumerate(schedules):
            plan = {len(stops): stops, len(stops) + 1: []}
            yield plan, _SHUFFLE, _LENGTH, _RULE, temperatures, default_rng(seed)
    # In the second sitting a plan is a Tour.
    for rule in (_RULE, _THRESHOLD):
        yield Tour(20.0, (0, 1, 2, 0)), _ROLL, _OWN_LENGTH, rule, [0.5, 0.25] * 6, default_rng(0)


anneal = Exercise(
    reference=_anneal,
    cases=_anneal_cases,
    mistakes=[
        Mistake(
            partial(_anneal, slip="sign"),
            "The rise is the candidate's score minus that of the current plan, not the reverse.",
        ),
        Mistake(
            partial(_anneal, slip="first score"),
            "You compare with the first plan's score. Update it when a candidate is accepted.",
        ),
        Mistake(
            partial(_anneal, slip="first plan"),
            "Every step starts from the first plan. It should start from the current plan.",
        ),
        Mistake(
            partial(_anneal, slip="gaps"),
            "Record the current plan after every step, also when the candidate was rejected.",
        ),
        Mistake(
            partial(_anneal, slip="start"),
            "Your list begins with the plan before the first step. Leave that plan out.",
        ),
        Mistake(
            partial(_anneal, slip="no draw"),
            "Call accept in every step, also for a better plan. Otherwise you draw fewer random "
            "numbers than the check does.",
        ),
    ],
    hints=[
        "Loop over the temperatures. Begin each round with candidate = step(plan, rng).",
        "The rise is score(candidate) - score(plan). If accept says yes, set plan = candidate.",
        "Draw rng.random() once in every round, after the step. Append plan outside the `if`.",
    ],
)


__getattr__ = names_from("exercises.lesson12", __name__)

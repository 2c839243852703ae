"""The exercises of lesson 06: an ant's choice and walk, its trails, and the colony's loop."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from ..._released import names_from
from ...search.kernels.network import Floats
from ...steps import update_trails
from .. import Exercise, Mistake
from ..attempt import Case, Function
from ..values import Stateful, same, show
from .cases import Described, Routes


def _spin(weights: Floats, ticket: float) -> int:
    return min(int(np.searchsorted(np.cumsum(weights), ticket, side="right")), len(weights) - 1)


def _pick(weights: Floats, q0: float, q: float, spin: float) -> int:
    return int(np.argmax(weights)) if q <= q0 else _spin(weights, spin * np.sum(weights))


def _judge_pick(answer: int, weights: Floats, q0: float, q: float, spin: float) -> str | None:
    """Of several largest weights, any will do."""
    right = np.flatnonzero(weights == weights.max()) if q <= q0 else [_pick(weights, q0, q, spin)]
    if any(same(answer, position, 0) for position in right):
        return None
    total = weights.sum()
    point = f"spin chooses the point {spin * total:g} on a line of length {total:g}"
    why = "q <= q0, so the ant takes its favourite" if q <= q0 else f"q > q0, so {point}"
    return f"It should be {' or '.join(map(str, right))}: {why}."


def _pick_cases() -> Iterator[Case]:
    for q, spin in ((0.2, 0.1), (0.9, 0.1), (0.9, 0.6)):
        yield np.array([0.25, 0.75]), 0.5, q, spin
    yield np.array([1.0, 3.0]), 0.5, 0.9, 0.6
    yield np.array([1.0, 3.0]), 0.5, 0.5, 0.1
    yield np.array([1.0, 3.0]), 0.5, 0.9, 0.0
    yield np.array([1.0, 3.0, 3.0]), 0.5, 0.2, 0.1
    yield np.array([1.0, 1.0, 2.0]), 0.5, 0.9, 0.4
    yield np.array([0.0001, 0.0003, 0.0002]), 0.5, 0.2, 0.1
    yield np.array([0.0001, 0.0003, 0.0002]), 0.5, 0.9, 0.999
    rng = np.random.default_rng(6)
    for size in (1, 3, 4, 8):
        for _ in range(10):
            weights = rng.choice(np.arange(1.0, 30), size, replace=False)
            yield weights, 0.3, round(rng.random(), 3), round(rng.random(), 4)


pick = Exercise(
    reference=_pick,
    cases=_pick_cases,
    judge=_judge_pick,
    mistakes=[
        *(
            Mistake(
                lambda weights, q0, q, spin, gap=gap: _pick(weights, q - gap, q0, spin),
                "The comparison is reversed. A q at or below q0 means: take the favourite.",
            )
            for gap in (0, 1e-9)
        ),
        Mistake(
            lambda weights, q0, q, spin: _pick(weights, q0 - 1e-9, q, spin),
            "When q equals q0, the ant takes the favourite too.",
        ),
        Mistake(
            lambda weights, q0, q, spin: _pick(weights, q0, q, spin / np.sum(weights)),
            "These weights do not add up to 1. The spin is a share of their total.",
        ),
        Mistake(
            lambda weights, q0, q, spin: _pick(weights, q0, q, q),
            "Use spin for the draw, not q. Here q is always above q0, so the first "
            "candidates would almost never be drawn.",
        ),
        Mistake(
            lambda weights, q0, q, spin: max(weights) if q <= q0 else _pick(weights, q0, q, spin),
            "That is the largest weight. The ant needs its position.",
        ),
    ],
    hints=[
        "There are two cases. Start with q <= q0: np.argmax gives a position.",
        "Put the parts one after another. np.cumsum(weights) says where each one ends.",
        "The point is spin * weights.sum(). Return the position of the first part to end after it.",
    ],
)


def _total_deposits(routes: Routes, amounts: Sequence[float], size: int) -> Floats:
    laid = np.zeros((size, size))
    for route, amount in zip(routes, amounts, strict=True):
        for leg in pairwise(route):
            laid[leg] += amount
    return laid


def _overwritten(routes: Routes, amounts: Sequence[float], size: int) -> Floats:
    laid = np.zeros((size, size))
    for route, amount in zip(routes, amounts, strict=True):
        laid[route[:-1], route[1:]] = amount
    return laid


def _deposit_cases() -> Iterator[Case]:
    yield [[2, 0, 1, 2]], [5.0], 3
    yield [[2, 0, 1, 2], [2, 0, 2]], [5.0, 1.0], 3
    yield [[1, 0, 1], [1, 0, 1]], [0.125, 0.0004], 3
    rng = np.random.default_rng(6)
    for home in range(3, 9):
        routes = [[home, *rng.permutation(home)[:3].tolist(), home] for _ in range(home)]
        yield routes, rng.uniform(1, 3, home).round(1).tolist(), home + 1


total_deposits = Exercise(
    reference=_total_deposits,
    cases=_deposit_cases,
    mistakes=[
        Mistake(_overwritten, "Each route overwrites what the others laid. Eq. 14 is a sum."),
        Mistake(
            lambda routes, amounts, size: _total_deposits(routes, [100 / a for a in amounts], size),
            "Each amount is already Q divided by a length. Add it as it is.",
        ),
        Mistake(
            lambda *case: _total_deposits(*case) + _total_deposits(*case).T,
            "This marks each leg in both directions. Mark only the direction that was driven.",
        ),
        Mistake(
            lambda *case: _total_deposits(*case).T,
            "Rows and columns are swapped. The row is where a leg starts.",
        ),
        Mistake(
            lambda routes, amounts, size: _total_deposits([r[:-1] for r in routes], amounts, size),
            "The last leg of each route, back to home, needs pheromone too.",
        ),
    ],
    hints=[
        "Start from np.zeros((size, size)), and go through zip(routes, amounts).",
        "pairwise(route) gives each leg as (here, there). Add to that row and column.",
    ],
)


def _update_cases() -> Iterator[Case]:
    yield np.array([10.0]), np.array([0.0]), 0.9
    yield np.array([10.0, 10.0]), np.array([0.0, 20.0]), 0.9
    rng = np.random.default_rng(6)
    for rho in (1.0, 0.95, 0.6, 0.3, 0.0):
        yield rng.uniform(1, 9, (3, 3)).round(1), rng.uniform(0, 9, (3, 3)).round(1), rho


update = Exercise(
    reference=update_trails,
    cases=_update_cases,
    bug=lambda pheromone, deposits, rho: (1 - rho) * pheromone + rho * deposits,
    mistakes=[
        Mistake(
            lambda pheromone, deposits, rho: rho * (pheromone + deposits),
            "The old trail is right now. But the two shares in Eq. 13 add up to 1.",
        ),
        Mistake(
            lambda pheromone, deposits, rho: rho * pheromone + deposits,
            "Many books add the whole deposit. Eq. 13 multiplies it by 1 - rho.",
        ),
    ],
    hints=[
        "Put rho = 1 into Eq. 13, and then into the code. Which of them forgets everything?",
        "In the code, rho is the share that is lost. In the paper it is the share kept.",
    ],
)


def _chances(pheromone: Floats, visibility: Floats, alpha: float, beta: float) -> Floats:
    weights = (pheromone / pheromone.max()) ** alpha * (visibility / visibility.max()) ** beta
    return weights / weights.sum()


def _unscaled(
    pheromone: Floats, visibility: Floats, alpha: float, beta: float, extra: float = 0
) -> Floats:
    weights = pheromone**alpha * visibility**beta + extra
    return weights / weights.sum()


def _even_if_lost(pheromone: Floats, visibility: Floats, alpha: float, beta: float) -> Floats:
    return np.nan_to_num(_unscaled(pheromone, visibility, alpha, beta), nan=1 / len(pheromone))


def _chance_cases() -> Iterator[Case]:
    yield np.array([1.0, 2.0]), np.array([0.1, 0.1]), 2, 2
    yield np.array([1e-200, 2e-200]), np.array([0.1, 0.1]), 2, 2
    yield np.array([1.0, 2.0]), np.array([0.1, 0.2]), 0.5, 1.5
    rng = np.random.default_rng(6)
    for scale, alpha in ((1, 0), (1, 1), (1e-8, 2), (1e-170, 2), (1e-90, 4), (1e-250, 3)):
        yield scale * rng.uniform(1, 9, 4).round(1), rng.uniform(0.02, 0.2, 4).round(2), alpha, 3


safe_chances = Exercise(
    reference=_chances,
    cases=_chance_cases,
    bug=_unscaled,
    mistakes=[
        Mistake(
            _even_if_lost,
            "That removes the nan. But the chances are now equal, although one trail is stronger.",
        ),
        *(
            Mistake(
                lambda *case, extra=extra: _unscaled(*case, extra),  # type: ignore[call-arg]
                "The number that you add is far larger than these weights, so they become equal.",
            )
            for extra in (1e-6, 1e-9, 1e-10, 1e-12)
        ),
        *(
            Mistake(
                lambda pheromone, *rest, factor=factor: _unscaled(factor * pheromone, *rest),
                "No fixed factor suits trails of every size. Compute it from the trails.",
            )
            for factor in (1e100, 1e200)
        ),
    ],
    hints=[
        "Try 1e-200 ** 2 in a new cell. What is the sum of the weights then?",
        "Multiply every trail by the same number. What happens to the chances in Eq. 11?",
        "Before raising the trails to a power, divide them all so that the strongest is 1.",
    ],
)


def _plain_chance_cases() -> Iterator[Case]:
    yield np.array([1.0, 3.0]), np.array([0.1, 0.1]), 1, 1
    yield np.array([1.0, 1.0]), np.array([0.1, 0.05]), 1, 2
    yield np.array([5.0]), np.array([0.1]), 2, 2
    yield np.array([1e-20, 3e-20]), np.array([0.1, 0.1]), 2, 2
    rng = np.random.default_rng(6)
    for alpha, beta in ((0, 2), (2, 0), (0, 0), (2, 3), (0.5, 1.5)):
        yield rng.uniform(0.1, 9, 4).round(1), rng.uniform(0.02, 0.2, 4).round(2), alpha, beta


chances = Exercise(
    reference=_chances,
    cases=_plain_chance_cases,
    mistakes=[
        Mistake(
            lambda pheromone, visibility, alpha, beta: pheromone**alpha * visibility**beta,
            "Those are the weights. Divide by their sum, so that the chances add up to 1.",
        ),
        Mistake(
            lambda pheromone, visibility, alpha, beta: _chances(pheromone, visibility, beta, alpha),
            "The powers are swapped. Alpha goes with the pheromone, and beta with the visibility.",
        ),
        Mistake(
            lambda pheromone, visibility, alpha, beta: _chances(
                pheromone**alpha + visibility**beta, visibility, 1, 0
            ),
            "Eq. 11 multiplies the two powers. It does not add them.",
        ),
        Mistake(
            lambda pheromone, visibility, alpha, beta: _unscaled(
                pheromone * alpha, visibility * beta, 1, 1
            ),
            "Alpha and beta are powers, not factors. A power is written **.",
        ),
        Mistake(
            lambda pheromone, visibility, alpha, beta: _chances(
                pheromone, visibility, alpha, -beta
            ),
            "The visibility is already 1 over the distance, so do not invert it again.",
        ),
    ],
    hints=[
        "A power is written **, and NumPy applies it to every number of an array.",
        "Compute the top of the fraction for all the candidates. The bottom is their sum.",
    ],
)


def _walk(home: int, candidates: Function, decide: Function, *, stay: bool = False) -> Routes:
    plan, unserved = [], list(range(home))
    while unserved:
        route = [home]
        while options := candidates(route, unserved):
            route.append(decide(home if stay else route[-1], options))
            unserved.remove(route[-1])
        plan.append([*route, home])
    return plan


def _van_for(home: int, most: int, *, rising: bool = False) -> Described:
    def allowed(route: list[int], unserved: list[int]) -> list[int]:
        # These two mistakes would otherwise make the walk endless.
        if list(route[:1]) != [home] or home in route[1:]:
            raise ValueError(f"candidates needs one route that starts at home, not {show(route)}")
        if again := set(route) & set(unserved):
            raise ValueError(f"{show(again)} is on the route, and is still in unserved")
        lowest = max(route[1:], default=0) if rising else 0
        return [there for there in sorted(unserved) if there >= lowest and len(route) <= most]

    order = ", in rising order" if rising else ""
    return Described(allowed, f"anybody unserved, up to {most} on a route{order}")


class _ChangingChoice(Stateful):
    """Like a random choice, it gives another answer when it is asked again."""

    def __init__(self) -> None:
        self._asked = 0

    def __call__(self, here: int, options: list[int]) -> int:
        self._asked += len(options) > 1
        return options[0 if self._asked % 2 else -1]

    def __repr__(self) -> str:
        return "a function: the first option and the last, in turn (so call it once for each stop)"


def _walk_cases() -> Iterator[Case]:
    first = Described(lambda here, options: options[0], "the first option")
    furthest = Described(
        lambda here, options: max(options, key=lambda there: abs(there - here)),
        "the option whose number is furthest from here",
    )
    middle = Described(lambda here, options: options[len(options) // 2], "the middle option")
    yield 1, _van_for(1, 1), first
    yield 2, _van_for(2, 2), first
    yield 2, _van_for(2, 1), first
    yield 3, _van_for(3, 3), furthest
    yield 4, _van_for(4, 4), _ChangingChoice()
    yield 5, _van_for(5, 2), furthest
    yield 7, _van_for(7, 3, rising=True), middle
    yield 40, _van_for(40, 40), furthest


walk = Exercise(
    reference=_walk,
    cases=_walk_cases,
    mistakes=[
        Mistake(
            lambda *case: [route[:-1] for route in _walk(*case)],
            "Each route must end at home too.",
        ),
        Mistake(
            lambda *case: _walk(*case)[:1],
            "That is only the first route. Start another while anybody is unserved.",
        ),
        Mistake(
            lambda *case: _walk(*case)[:-1],
            "The last route is missing. When nobody is unserved, it must still go into the plan.",
        ),
        Mistake(
            lambda *case: _walk(*case)[0],
            "That is one route. A plan is a list of routes, even if it has only one.",
        ),
        Mistake(
            lambda *case: _walk(*case, stay=True),
            "The ant decides as if it were still at home. `here` is the last node of the route.",
        ),
    ],
    hints=[
        "Use two loops. The outer one starts a route, [home], while anybody is unserved.",
        "The inner one asks for candidates(route, unserved), and ends when there are none.",
        "Add decide(route[-1], options) to the route, and remove it from unserved.",
    ],
)


def _colony(
    pheromone: Floats,
    ant: Function,
    score: Function,
    learn: Function,
    ants: int,
    iterations: int,
    *,
    slip: str = "",
) -> list[tuple[list[Any], Any, Floats]]:
    history, start = [], pheromone
    leaders: list[Any] = []
    for _ in range(iterations):
        pheromone = start if slip == "never replaced" else pheromone
        plans = [ant(start if slip == "first trails" else pheromone) for _ in range(ants)]
        rivals = {"forgets": plans, "leader last": plans + leaders}.get(slip, leaders + plans)
        leaders = [min(rivals[::-1] if slip == "later" else rivals, key=score)]
        before, pheromone = pheromone, learn(pheromone, plans, leaders[0])
        history.append((plans, leaders[0], before if slip == "old trails" else pheromone))
    return history


class _ScriptedAnt(Stateful):
    """Makes these plans in turn."""

    def __init__(self, *plans: list[float]) -> None:
        self._plans, self._made = plans, 0

    def __call__(self, pheromone: Floats) -> list[float]:
        self._made += 1
        return [*self._plans[(self._made - 1) % len(self._plans)], int(pheromone.flat[0])]

    def __repr__(self) -> str:
        plans = ", ".join(str([*plan, "t"]).replace("'", "") for plan in self._plans)
        return f"a function: returns the plans {plans}, one for each call (t is the first trail)"


class _CountingLearner(Stateful):
    """Like a rule in which rho falls, it changes with every call."""

    def __init__(self) -> None:
        self._calls = 0

    def __call__(self, pheromone: Floats, plans: object, leader: object) -> Floats:
        self._calls += 1
        return pheromone + self._calls

    def __repr__(self) -> str:
        return "a function: adds 1 at its first call, 2 at its second, and so on"


def _colony_cases() -> Iterator[Case]:
    score = Described(lambda plan: plan[0], "the plan's first number")
    learn = Described(
        lambda pheromone, plans, leader: pheromone + sum(plan[0] for plan in plans) + leader[0],
        "adds the score of each plan, and of the leader, to the pheromone",
    )
    for plans, ants, iterations in (
        (([5],), 1, 1),
        (([5], [3], [4]), 3, 1),
        (([3], [5]), 1, 2),
        (([3],), 1, 2),
        (([3, 1], [3, 0], [3, 2]), 3, 1),
        (([2.126], [2.125]), 2, 1),
        (([9000], [8000, 1], [7000], [9500], [7000, 2], [8000], [0], [1], [2], [3]), 2, 5),
    ):
        yield np.array([0.0]), _ScriptedAnt(*plans), score, learn, ants, iterations
    yield np.full((2, 2), 0.125), _ScriptedAnt([3]), score, _CountingLearner(), 1, 2


colony = Exercise(
    reference=_colony,
    cases=_colony_cases,
    mistakes=[
        Mistake(
            lambda *case: _colony(*case, slip="forgets"),
            "That is the best plan of this iteration. The leader is the best of all so far.",
        ),
        *(
            Mistake(partial(_colony, slip=slip), "On a tie the earlier plan stays the leader.")
            for slip in ("later", "leader last")
        ),
        *(
            Mistake(
                partial(_colony, slip=slip),
                "The ants always walk on the first trails. Give them what `learn` returned.",
            )
            for slip in ("first trails", "never replaced")
        ),
        Mistake(
            lambda *case: _colony(*case)[-1],
            "That is the last iteration. Return a list with an entry for every iteration.",
        ),
        Mistake(
            lambda *case: _colony(*case, slip="old trails"),
            "Record the pheromone after `learn`, not before it.",
        ),
    ],
    hints=[
        "Start with an empty list, and leader = None. Then loop over range(iterations).",
        "Make the plans. A plan becomes the leader if there is none, or if its score is lower.",
        "Then set pheromone = learn(pheromone, plans, leader), and append the three to the list.",
    ],
)


__getattr__ = names_from("exercises.lesson06", __name__)

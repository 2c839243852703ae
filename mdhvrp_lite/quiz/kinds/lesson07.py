"""07 Smoothing."""

from itertools import pairwise

import numpy as np

from ...course.exercises import lesson07 as ex
from ...search.smoothing import branching_factor, smooth_trails
from ..dice import Dice, redraw_unless
from ..question import Question, Table, exact, listed, short
from .lesson06 import EQ_13, updated


def novelty(dice: Dice) -> Question:
    def two_routes(order: list[int]) -> list[list[int]]:
        cut = dice.pick([3, 4, 5])
        return [[8, *order[:cut], 8], [8, *order[cut:], 8]]

    order, start = dice.sample(range(8)), dice.pick(range(6))
    stop = start + dice.pick([2, 3, 4, 5])
    known = two_routes(order)
    plan = two_routes(order[:start] + order[start:stop][::-1] + order[stop:])

    given = [
        "A plan's <em>novelty</em> is the share of its legs that are in none of the known routes. "
        "A leg driven the other way is a different leg. Node 8 is home, and its legs count too."
    ]
    table: Table = [["", "route 1", "route 2"]]
    for name, routes in ("known", known), ("the plan", plan):
        table.append([name, *(listed(route, " → ") for route in routes)])
    old = {leg for route in known for leg in pairwise(route)}
    new = [listed(leg, " → ") for route in plan for leg in pairwise(route) if leg not in old]
    part = exact(
        "What is the plan's novelty, from 0 to 1?",
        ex.novelty.reference(plan, known),
        f"Of its 10 legs, {len(new)} are new: {listed(new)}.",
    )
    return Question("Novelty", given, table, [part])


def branching(dice: Dice) -> Question:
    cut = dice.pick([0.05, 0.1, 0.2])
    rows = [
        dice.sample([dice.pick(range(20, 101, 10)), *dice.picks(range(1, 13), 4)]) for _ in range(4)
    ]
    limits = [round(cut * max(row), 6) for row in rows]
    redraw_unless(all(limit not in row for limit, row in zip(limits, rows, strict=True)))
    alive = [round(branching_factor(np.array([row]), cut)) for row in rows]
    redraw_unless(len({*alive}) > 2)
    factor = branching_factor(np.array(rows), cut)

    given = [
        "Each row holds the five trails out of one node. A trail is <em>alive</em> if it is at "
        f"least the share {cut} of the strongest in its own row."
    ]
    table: Table = [["trail", 1, 2, 3, 4, 5]]
    table += [[f"node {node}", *row] for node, row in enumerate(rows)]
    part = exact(
        "What is the branching factor, the average number of trails that are alive at a node?",
        factor,
        *(
            f"Node {node} needs {cut} × {max(row)} = {short(limit)}, which leaves {count} alive."
            for node, (row, limit, count) in enumerate(zip(rows, limits, alive, strict=True))
        ),
        f"({listed(alive, ' + ')}) / 4 = {short(factor)}",
    )
    return Question("The branching factor", given, table, [part])


def smoothing(dice: Dice) -> Question:
    trails, deposits = (
        dice.sample(range(5, 61, 5), 3),
        dice.sample([0, *dice.sample(range(10, 91, 10), 2)]),
    )
    rho, delta = dice.pick([0.6, 0.8]), dice.pick([0.1, 0.2, 0.3, 0.4, 0.5])
    after, steps = zip(*map(updated, trails, deposits, [rho] * 3), strict=True)
    weak, middle, strong = np.argsort(after)
    redraw_unless(after[middle] - after[weak] > 0.5 and after[strong] - after[middle] > 0.5)
    smoothed = smooth_trails(np.array(after), delta)

    given = [
        f"Suppose that a colony has only these three legs. {EQ_13} Here ρ is {rho}.",
        "After that update, Eq. 17 smooths the trails: τ becomes τ + δ(τ<sub>max</sub> − τ), where "
        f"τ<sub>max</sub> is the strongest of the updated trails. Here δ is {delta}.",
    ]
    table: Table = [["leg", 1, 2, 3], ["τ", *trails], ["Δτ", *deposits]]
    updates = (f"Leg {leg}: {step}" for leg, step in enumerate(steps, start=1))
    parts = [exact("What is τ<sub>max</sub>?", after[strong], *updates)]
    for leg in sorted([weak, middle]):
        tau, top = short(after[leg]), short(after[strong])
        working = f"{tau} + {delta} × ({top} − {tau}) = {short(smoothed[leg])}"
        ask = f"What is the trail on leg {leg + 1} after smoothing?"
        parts.append(exact(ask, smoothed[leg], working))
    return Question("Update, then smooth", given, table, parts)

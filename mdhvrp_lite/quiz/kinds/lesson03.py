"""03 Priority, and 03b Rules as penalties."""

from collections.abc import Iterator, Sequence

from ...course.exercises import lesson03 as ex
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, exact, in_order, listed, short

Visit = tuple[int, int | None]
"""An arrival and a priority."""

_VISITS = (
    "The table shows when each customer is reached, in minutes after midnight. Priority 1 is the "
    "most urgent. Ignore the customer who has no priority."
)


def kept_back(dice: Dice) -> Question:
    visits = _random_visits(dice)
    vans = dice.sample("AAAABBB")
    routes = [[v for v, van in zip(visits, vans, strict=True) if van == name] for name in "AB"]
    fleet, by_route = ex.kept_back.reference(visits), sum(map(ex.kept_back.reference, routes))
    redraw_unless(0 < by_route < fleet)
    given = [
        _VISITS,
        "A customer is <em>kept back</em> if somebody less urgent is reached earlier. Count the "
        "minutes from the first such arrival until the customer's own van arrives.",
    ]
    parts = [
        exact(
            "In the fleet scope, Eq. 9 compares every two customers. For how many minutes are "
            "customers kept back in all?",
            fleet,
            *_delays(visits),
        ),
        exact(
            "In the route scope, it compares only customers of the same van. What is the total?",
            by_route,
            *(step for route in routes for step in _delays(route)),
        ),
    ]
    return Question("Kept back", given, [*_as_table(visits), ["van", *vans]], parts)


def cutoffs(dice: Dice) -> Question:
    visits = _random_visits(dice)
    natural = ex.natural_cutoffs.reference(visits)
    outside = [ex.outside_slots.reference([visit], natural) for visit in visits]
    redraw_unless(any(outside))
    given = [
        _VISITS,
        "Sort the arrivals. If <i>m</i> customers have priority 1, the first <em>natural "
        "cut-off</em> is halfway between arrival number <i>m</i> and the next, whichever customers "
        "those are. For the second, <i>m</i> counts priorities 1 and 2 together.",
    ]
    ranked = [(arrival, priority) for arrival, priority in visits if priority]
    parts = []
    for edge, name in (1, "first"), (2, "second"):
        m, cutoff = sum(priority <= edge for _, priority in ranked), natural[edge - 1]
        halfway = f"({ranked[m - 1][0]} + {ranked[m][0]}) / 2 = {short(cutoff)}"
        parts.append(exact(f"Find the {name} cut-off.", cutoff, f"<i>m</i> is {m}: {halfway}"))
    slots = exact(
        "The slot of priority 1 ends at the first cut-off, that of 2 lies between the two, and "
        "that of 3 begins at the second. For how many minutes in all are the visits too early or "
        "too late for their slots?",
        ex.outside_slots.reference(visits, natural),
        f"From left to right: {added(outside)}",
    )
    return Question("Cut-off times", given, _as_table(visits), [*parts, slots])


def _random_visits(dice: Dice) -> list[Visit]:
    """In order of time. The minutes are even, so that halfway between two is a whole minute."""
    priorities = dice.sample([1, 2, 3, None, *dice.picks([1, 2, 3], 3)])
    return list(zip(sorted(dice.sample(range(440, 540, 2), 7)), priorities, strict=True))


def _as_table(visits: Sequence[Visit]) -> Table:
    return [
        ["customer", *range(1, len(visits) + 1)],
        ["arrival", *(arrival for arrival, _ in visits)],
        ["priority", *(priority or "none" for _, priority in visits)],
    ]


def _delays(visits: Sequence[Visit]) -> Iterator[str]:
    ranked = [(arrival, priority) for arrival, priority in visits if priority]
    for arrival, priority in ranked:
        first = min((when for when, other in ranked if other > priority), default=arrival)
        if first < arrival:
            minutes = f"{arrival} − {first} = {arrival - first}"
            yield f"The visit at {arrival}, of priority {priority}, is kept back for {minutes}."


def penalty(dice: Dice) -> Question:
    limits = [dice.pick([10, 12, 15]), dice.pick([100, 110, 120])]
    weights = [dice.pick(range(3, 10)), dice.pick([0.5, 1.5, 2])]
    costs = dice.picks(range(30, 70), 3)
    loads = dice.picks(range(limits[0] - 4, limits[0] + 5), 3)
    lengths = dice.picks(range(limits[1] - 20, limits[1] + 21, 2), 3)
    redraw_unless(min(loads) < limits[0] < max(loads) and min(lengths) < limits[1] < max(lengths))
    routes = list(zip(costs, loads, lengths, strict=True))
    score = sum(ex.penalised.reference(cost, rest, limits, weights) for cost, *rest in routes)

    given = [
        f"A plan has three routes. Each may carry {limits[0]} and drive {limits[1]}. The penalty "
        f"weight, which is what one unit of excess costs, is {weights[0]} for load and "
        f"{weights[1]} for distance. A route that keeps a limit has no excess."
    ]
    table: Table = [
        ["route", 1, 2, 3], ["cost", *costs], ["load", *loads], ["distance", *lengths]
    ]  # fmt: skip
    heavy = [max(load - limits[0], 0) for load in loads]
    far = [max(length - limits[1], 0) for length in lengths]
    total = score - sum(costs)
    parts = [
        exact(
            "What is the plan's penalty?",
            total,
            f"The excess load is {added(heavy)}, and the excess distance is {added(far)}.",
            f"{weights[0]} × {sum(heavy)} + {weights[1]} × {sum(far)} = {short(total)}",
        ),
        exact("What is its score, the cost plus the penalty?", score, added([*costs, total])),
    ]
    return Question("The penalty function", given, table, parts)


def best_so_far(dice: Dice) -> Question:
    costs = dice.sample(range(60, 100), 7)
    penalties = [dice.pick(range(5, 20)), *dice.sample([0, 0, 0, *dice.picks(range(1, 15), 3)])]
    prices = dict(enumerate(zip(costs, penalties, strict=True), start=1))
    record = [1]
    for plan, price in prices.items():
        if ex.beats.reference(price, prices[record[-1]]):
            record.append(plan)
    scores = {plan: sum(price) for plan, price in prices.items()}
    lowest = min(scores, key=scores.__getitem__)
    redraw_unless(len({*scores.values()}) == len(scores) and record[2:] and lowest != record[-1])

    given = [
        "A search meets these plans, from left to right. A plan's score is its cost plus its "
        "penalty, and a penalty of 0 means feasible. For the <em>best so far</em>, a feasible plan "
        "beats an infeasible one. If both are feasible, or both infeasible, the lower score wins."
    ]
    table: Table = [["plan", *prices], ["cost", *costs], ["penalty", *penalties]]
    parts = [
        exact(
            "Which plan has the lowest score?", lowest, f"The scores are {listed(scores.values())}."
        ),
        in_order(
            "List the plans that become the best so far, in order. Begin with plan 1.",
            record,
            *(
                f"Plan {plan} is {'infeasible' if prices[plan][1] else 'feasible'}, and its score "
                f"is {scores[plan]}."
                for plan in record
            ),
            "No other plan beats the best so far when the search meets it.",
        ),
    ]
    return Question("Which plan do we report?", given, table, parts)

"""06 The ant colony, and 06b Ants on the paper's problem."""

from itertools import accumulate, combinations, pairwise, permutations

import numpy as np

from ...course.exercises import lesson06 as ex
from ...search.pheromone import decay_rho, deposit_on, update_trails
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, exact, in_order, listed, rounded, short

EQ_13 = (
    "By Eq. 13, a trail τ becomes ρτ + (1 − ρ)Δτ, where Δτ is the sum of the deposits on its leg."
)


def updated(trail: float, deposit: float, rho: float) -> tuple[float, str]:
    """A trail after Eq. 13, and the working."""
    (after,) = update_trails(np.array([trail]), np.array([deposit]), rho)
    return after, f"{short(rho)} × {trail} + {short(1 - rho)} × {short(deposit)} = {short(after)}"


def chances(dice: Dice) -> Question:
    nodes = sorted(dice.sample(range(1, 10), 3))
    lengths, pheromone = dice.sample([2, 4, 5, 10], 3), dice.sample(range(1, 8), 3)
    alpha, beta = dice.pick([(1, 2), (2, 1), (2, 2)])
    visibility = 1 / np.array(lengths)
    shares = ex.chances.reference(np.array(pheromone), visibility, alpha, beta)
    redraw_unless(shares.min() > 0.05)

    given = [
        "An ant has three candidates. A leg's visibility η is 1 divided by its length. By Eq. 11, "
        "a candidate's weight is τ<sup>α</sup> η<sup>β</sup>, and its chance, from 0 to 1, is its "
        f"share of the total weight. Here α is {alpha} and β is {beta}."
    ]
    table: Table = [
        ["candidate", *nodes], ["length of the leg", *lengths], ["trail τ", *pheromone]
    ]  # fmt: skip
    weights = np.array(pheromone) ** alpha * visibility**beta
    steps = [
        f"Candidate {node} has the weight {tau}<sup>{alpha}</sup> × {short(eta)}<sup>{beta}</sup> "
        f"= {short(weight)}."
        for node, tau, eta, weight in zip(nodes, pheromone, visibility, weights, strict=True)
    ]
    steps.append(f"The total is {added(weights)}.")
    parts = [
        rounded(
            f"What is the chance of candidate {nodes[k]}?",
            shares[k],
            *shown,
            f"{short(weights[k])} / {short(weights.sum())} ≈ {shares[k]:.3f}",
        )
        for k, shown in zip(sorted(dice.sample(range(3), 2)), [steps, []], strict=True)
    ]
    return Question("How an ant chooses", given, table, parts)


def trails(dice: Dice) -> Question:
    routes = [[4, *dice.sample(range(4)), 4] for _ in range(3)]
    redraw_unless(all(one not in (other, other[::-1]) for one, other in combinations(routes, 2)))
    lengths, rho = dice.sample([20, 25, 40, 50], 3), dice.pick([0.6, 0.7, 0.8, 0.9])
    amounts = deposit_on(np.array(lengths, float), 100)
    laid = ex.total_deposits.reference(routes, amounts, 5)
    layers = {
        leg: [amounts[r] for r, route in enumerate(routes) if leg in pairwise(route)]
        for leg in permutations(range(5), 2)
    }
    shared = [leg for leg in layers if len(layers[leg]) == 2]
    backwards = [leg for leg in layers if laid[leg[::-1]] and not laid[leg]]
    redraw_unless(shared and backwards)
    (i, j), (k, m) = dice.pick(shared), dice.pick(backwards)
    busy, idle = dice.sample(range(2, 10), 2)

    given = [
        "In one iteration, the ants drive these three routes. Node 4 is home. By Eq. 15, a route "
        "lays <i>Q</i> divided by its length on each of its legs, only in the direction in which "
        "it drives. <i>Q</i> is 100, and the leader lays nothing extra.",
        f"{EQ_13} Here ρ is {rho}.",
    ]
    table: Table = [["route", "nodes", "length"]]
    table += [[r + 1, listed(route, " → "), lengths[r]] for r, route in enumerate(routes)]
    parts = [
        exact(
            f"What is Δτ on the leg {i} → {j}?",
            laid[i, j],
            f"The three routes lay {listed(amounts)}. Two drive this leg: {added(layers[i, j])}.",
        ),
        exact(
            f"The trail on that leg was {busy}. What is it now?", *updated(busy, laid[i, j], rho)
        ),
        exact(
            f"The trail on the leg {k} → {m} was {idle}. What is it now?",
            *updated(idle, laid[k, m], rho),
            f"Δτ is 0, because the ants drove only from {m} to {k}.",
        ),
    ]
    return Question("How a colony remembers", given, table, parts)


def favourite(dice: Dice) -> Question:
    ends = [*sorted(dice.sample(range(1, 20), 3)), 20]
    weights, q0 = np.diff([0, *ends]), dice.pick([0.4, 0.5, 0.6, 0.7])
    redraw_unless(len({*weights}) == len(weights))
    # No q equals q0, and no spin lands between two candidates.
    qs = [hundredths / 100 for hundredths in dice.sample(range(5, 100, 10), 4)]
    spins = [n / 100 for n in dice.sample([n for n in range(100) if n % 5], 4)]
    picks = [ex.pick.reference(weights, q0, *drawn) for drawn in zip(qs, spins, strict=True)]
    redraw_unless(min(qs) < q0 and len({*picks}) > 2)

    given = [
        f"The candidates 0 to 3 have the weights {listed(weights)}. By Eq. 12, if <i>q</i> is at "
        f"most <i>q</i><sub>0</sub> = {q0}, an ant takes its favourite, the candidate with the "
        "largest weight. Otherwise it draws by Eq. 11. Imagine a line on which each candidate in "
        "turn has a part as long as its weight. The spin chooses a point: 0 is the start of the "
        "line, and 1 is its end. Four ants make this same decision."
    ]
    table: Table = [["ant", 1, 2, 3, 4], ["<i>q</i>", *qs], ["spin", *spins]]
    steps = [
        f"Ant {ant} takes its favourite, {pick}."
        if q <= q0
        else f"Ant {ant} draws: {spin} × 20 = {short(20 * spin)} is in the part of {pick}."
        for ant, (q, spin, pick) in enumerate(zip(qs, spins, picks, strict=True), start=1)
    ]
    drawn = ex.chances.reference(weights, np.ones(4), 1, 1).max()
    chance = q0 + (1 - q0) * drawn
    parts = [
        in_order(
            "List the candidates that the ants 1 to 4 choose.",
            picks,
            f"The parts of the line end at {listed(accumulate(weights))}.",
            *steps,
        ),
        exact(
            "A fifth ant has not yet drawn its <i>q</i> or its spin. What is the chance, from 0 to "
            "1, that it goes to the favourite?",
            chance,
            "It may take the favourite at once, or draw it by Eq. 11.",
            f"{q0} + {short(1 - q0)} × {weights.max()} / 20 = {short(chance)}",
        ),
    ]
    return Question("The favourite, or a draw", given, table, parts)


def falling_rho(dice: Dice) -> Question:
    rho_min = dice.pick([0.5, 0.6, 0.7])
    rho = round(rho_min + dice.pick(range(4, 13, 2)) / 100, 2)
    trail, deposit = dice.sample(range(10, 100, 5), 2)
    first = decay_rho(rho, rho_min)
    second = decay_rho(first, rho_min)

    def working(before: float) -> str:
        return (
            f"0.95 × {short(before)} = {short(0.95 * before)}, and the lowest allowed is {rho_min}."
        )

    given = [
        "Each iteration first lowers ρ by Eq. 16, to max(0.95ρ, ρ<sub>min</sub>). Then it updates "
        f"the trails. {EQ_13} The table shows the values before an iteration lowers ρ."
    ]
    table: Table = [
        ["", "ρ", "ρ<sub>min</sub>", "τ on one leg"], ["value", rho, rho_min, trail]
    ]  # fmt: skip
    parts = [
        exact("Which ρ does this iteration use?", first, working(rho)),
        exact(
            f"On that leg, Δτ is {deposit}. What is its trail after this iteration?",
            *updated(trail, deposit, first),
        ),
        rounded("Which ρ does the iteration after it use?", second, working(first)),
    ]
    return Question("Rho falls", given, table, parts)

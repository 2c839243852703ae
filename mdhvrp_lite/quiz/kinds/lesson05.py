"""05 The adaptive genetic algorithm."""

import numpy as np

from ...course.exercises import lesson05 as ex
from ...search.genetic import adaptive_rate, fitness_of, pmx_between
from ..dice import Dice, redraw_unless
from ..question import Question, Table, added, in_order, listed, rounded, short

_A, _B = 0.6, 0.2


def crossover(dice: Dice) -> Question:
    mother, father = dice.sample(range(8)), dice.sample(range(8))
    start, turn = dice.pick(range(6)), dice.pick(range(5))
    stop = start + 3
    stages = [pmx_between(mother, father, start, end).tolist() for end in range(start, stop + 1)]
    redraw_unless(len({*map(tuple, stages)}) == len(stages))  # every position needs a swap

    given = [
        "In PMX, the child starts as a copy of the father. For each position in the slice, from "
        "left to right, find the mother's gene in the child, and swap it into that position."
    ]
    table: Table = [
        ["position", *range(8)], ["mother", *mother], ["father", *father]
    ]  # fmt: skip
    parts = [
        in_order(
            f"List the child of PMX with the slice {_slice(start, stop)}.",
            stages[-1],
            *(
                f"Swap gene {mother[place]} into position {place}: [{listed(child)}]."
                for place, child in enumerate(stages[1:], start)
            ),
        ),
        in_order(
            f"List the <em>mother</em> after an inversion of the slice {_slice(turn, turn + 4)}.",
            ex.invert.reference(mother, turn, turn + 4),
            f"Reverse the genes {listed(mother[turn : turn + 4])}. The others stay.",
        ),
    ]
    return Question("Crossover and inversion", given, table, parts)


def _slice(start: int, stop: int) -> str:
    return f"{start}:{stop} (positions {start} to {stop - 1})"


def selection(dice: Dice) -> Question:
    parents = dice.sample([10, 20, 25, 40, 50, 100], 4)  # each has a short inverse
    children, elites = dice.sample(range(12, 70), 4), dice.pick([1, 2])
    chosen, fitness = dice.pick(range(4)), fitness_of(np.array(parents, float))
    survivors = ex.survivors.reference(children, parents, elites)
    redraw_unless(survivors not in (sorted(children), sorted(children + parents)[:4]))

    given = [
        "The table gives the scores of four parents and of their four children. Lower is better. "
        "By Eq. 10, fitness is 1 divided by the score."
    ]
    table: Table = [
        ["number", 1, 2, 3, 4], ["parent's score", *parents], ["child's score", *children]
    ]  # fmt: skip
    chance = fitness[chosen] / fitness.sum()
    parts = [
        rounded(
            "The roulette wheel draws one parent, with a chance proportional to fitness. What is "
            f"the chance, from 0 to 1, of parent {chosen + 1}?",
            chance,
            f"The total fitness is {added(fitness)}.",
            f"{short(fitness[chosen])} / {short(fitness.sum())} ≈ {chance:.3f}",
        ),
        in_order(
            f"The number of elites is {elites}: that many of the best parents join the children. "
            "The best four of all these survive. List their scores, with the best first.",
            survivors,
            f"The children {listed(children)} compete with {listed(sorted(parents)[:elites])}.",
        ),
    ]
    return Question("Who breeds, and who survives", given, table, parts)


def adaptive_rates(dice: Dice) -> Question:
    rate = dice.pick([0.2, 0.25, 0.3, 0.35, 0.4])
    generations = [
        dice.sample([20, worst, *dice.picks(range(worst, 20), 3)])
        for worst in dice.sample([2, 3, *range(5, 18)], 3)  # 4 would be exactly b
    ]
    redraw_unless(all(sum(fitness) != 60 for fitness in generations))  # and 60 exactly a
    rates = [adaptive_rate(rate, np.array(fitness), _A, _B, 1) for fitness in generations]
    redraw_unless(rate in rates and any(rate < adapted < 1 for adapted in rates))

    pc, ave, least, most = (
        f"<i>{symbol}</i><sub>{index}</sub>"
        for symbol, index in [("p", "c"), ("f", "ave"), ("f", "min"), ("f", "max")]
    )
    given = [
        "The table gives the fitness of each member, times 1,000. In a generation, the mean is "
        f"{ave}, the worst is {least} and the best is {most}.",
        f"The crossover rate {pc} is {rate}. By Eq. 18, a generation uses {pc} / (1 − {least} / "
        f"{most}) if {ave} / {most} is above {_A} and {least} / {most} is above {_B}. Otherwise it "
        f"uses {pc}. The cap is 1, so no rate is higher than that.",
    ]
    table: Table = [["member", 1, 2, 3, 4, 5]]
    parts = []
    for number, (fitness, adapted) in enumerate(zip(generations, rates, strict=True), start=1):
        table.append([f"generation {number}", *fitness])
        worst_share = min(fitness) / 20
        shares = (
            f"{ave} / {most} is {short(sum(fitness) / 5)} / 20 = {short(sum(fitness) / 100)}, and "
            f"{least} / {most} is {min(fitness)} / 20 = {short(worst_share)}."
        )
        raised = f"{rate} / (1 − {short(worst_share)}) ≈ {rate / (1 - worst_share):.3f}"
        verdict = "They are not both high enough, so the rate stays." if adapted == rate else raised
        verdict += ", and the cap is 1." if adapted == 1 else ""
        parts.append(rounded(f"Which rate does generation {number} use?", adapted, shares, verdict))
    return Question("Rates that adapt", given, table, parts)

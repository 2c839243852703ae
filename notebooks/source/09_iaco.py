# %% [markdown]
# # 09 IACO
#
# You have built a sweep, a genetic algorithm, an ant colony, smoothing and 3-opt. The paper's
# *improved ant colony optimisation* is all five in a row. Today we bolt them together, and then do
# what a good mechanic does with a machine that works: take out one part at a time, to see which of
# them were doing anything.
#
# In about 75 minutes you will:
#
# - assemble the nine steps of the paper's algorithm from the functions that you wrote;
# - redo its Table 3 and Fig. 4;
# - say which parts earn their place, and which we had to add.

# %%
from functools import cache
from itertools import accumulate, islice, pairwise
from typing import NamedTuple

import numpy as np

from mdhvrp_lite import Plan, Route, evaluate, load, load_plan, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.course.exercises import lesson09 as ex
from mdhvrp_lite.course.own_work import saved_answer
from mdhvrp_lite.course.pictures import lesson09 as pictures
from mdhvrp_lite.search import Price, Search, iterate

# %% [markdown]
# ## Which plan is the better?
#
# Every part hands on "the best plan", so the parts had better agree on what that means. A `Price`
# is a cost and a penalty. Our rule, from lesson 03, is that any feasible plan beats any that is
# not, and that otherwise the lower score wins.
#
# **Exercise 1, a bug hunt.** This function should give the positions of the prices, best first. A
# search that uses it reports wonderfully cheap plans, and the drivers refuse to drive them.


# %%
def best_first(prices):
    ### BEGIN SOLUTION
    return sorted(range(len(prices)), key=lambda i: (not prices[i].feasible, prices[i].score))
    ### END SOLUTION
    ### BEGIN BUG
    # return sorted(range(len(prices)), key=lambda i: prices[i])
    ### END BUG


# %%
ex.best_first.check(best_first)

# %% [markdown]
# With that we can pick the best of anything that has a price, such as the states of a search.

# %%
ranking = ex.best_first.use(best_first)


def best_of(finds):
    finds = list(finds)
    return finds[ranking([find.price for find in finds])[0]]


# %% [markdown]
# ## No part is enough
#
# Here is each part alone on the paper's problem, for a short run on each of eight seeds. The dashed
# line is the cheapest plan that we know. Lesson 11 asks whether there could be a cheaper one.

# %%
paper, SEEDS = load("paper32"), range(8)
known = evaluate(paper, load_plan(DATA / "paper32" / "best-known.json", paper)).cost


def alone(method, steps, **settings):
    runs = (iterate(paper, method, seed=seed, **settings) for seed in SEEDS)
    return [best_of(islice(run, steps)).price for run in runs]


def one_descent(seed):
    search = Search(paper, seed)
    return search.price(kit.on_giant_tour(search, search.rng.permutation(search.size)))


# %%
singles = {
    "30 sweeps": alone("sweep", 30),
    "sweeps, then 50 generations": alone("aga", 30 + 50),
    "the colony, 25 iterations": alone("aco", 25),
    "3-opt from a random tour": [one_descent(seed) for seed in SEEDS],
}
assert all(np.median([price.score for price in row]) > 1.02 * known for row in singles.values())
pictures.plot_scores(singles, {"best known": known})

# %% [markdown]
# 3-opt is far ahead, but even it usually stops short of the line. The parts fail in different ways,
# which is the reason for hope. Ants make endless new plans, but rough ones. 3-opt polishes a rough
# plan, and then has nowhere to go. So let the ants supply 3-opt with starts, and let the trails
# remember what 3-opt made of them. The paper's section 2.5 has nine steps:
#
# | Step | What happens | From |
# |:--|:--|:--|
# | 1 | Group the customers, and sweep. | lesson 04 |
# | 2, 3 | Breed better plans, with adaptive rates. | lesson 05 |
# | 4 | Mark the best of them with pheromone. | today |
# | 5 | Send out the ants, and update the trails. | lesson 06 |
# | 6 | Give the best ant extra pheromone. | lesson 06, and today |
# | 7 | Smooth. | lesson 07 |
# | 8 | Apply 3-opt. | lesson 08 |
# | 9 | Stop, or go back to step 5. | today |
#
# ## Fetch your parts
#
# `saved_answer` opens one of the notebooks in this folder, runs the function that you wrote there,
# and checks it again. If it passes, it goes into the machine. If not, the kit's version stands in. So
# **save your earlier lessons**, and see how many tiles you can turn green.

# %%
wanted = {
    "04": ["nearest"],
    "05": ["pmx", "invert", "adapt"],
    "06": ["total_deposits", "update"],
    "07": ["branching", "smooth"],
}
parts = {name: saved_answer(lesson, name) for lesson in wanted for name in wanted[lesson]}
my = {name: part.function for name, part in parts.items()}
pictures.plot_parts(parts)

# %% [markdown]
# The innermost loops stay the kit's, because plain Python would be too slow for them: pricing a tour,
# an ant's walk, and 3-opt. You have seen inside each of them.
#
# ## Steps 1 to 3: the opening
#
# The kit's `"aga"` is 30 sweeps followed by the adaptive GA. We hand it your parts, and keep the
# best tour that it meets.


# %%
def group(problem):
    depots = {depot.id: (depot.x, depot.y) for depot in problem.depots}
    return [my["nearest"]((customer.x, customer.y), depots) for customer in problem.customers]


def crossover(mother, father, rng):
    return my["pmx"](mother.tolist(), father.tolist(), *kit.two_cuts(len(mother), rng))


def inversion(tour, rng):
    return my["invert"](tour.tolist(), *kit.two_cuts(len(tour), rng))


# %%
def opening(seed, generations):
    steps = {"group": group, "crossover": crossover, "invert": inversion, "adapt": my["adapt"]}
    return best_of(islice(iterate(paper, "aga", seed=seed, **steps), 30 + generations))


# %% [markdown]
# ## Step 4: from genes to trails
#
# The GA speaks in giant tours, and the colony in trails. Eq. 14 and 15 translate: here they are as in
# lesson 06, but for giant tours, in which a marker stands for its vehicle's home node.

# %%
search = Search(paper)
home, distance = search.node_of, search.distance


def laid_by(tours):
    plans = (search.routes(tour).items() for tour in tours)
    routes = [[home[marker], *stops, home[marker]] for plan in plans for marker, stops in plan]
    amounts = [100 / distance[route[:-1], route[1:]].sum() for route in routes]
    return my["total_deposits"](routes, amounts, len(distance))


# %% [markdown]
# The paper says to lay the first pheromone "according to" the GA's best plan, and no more. **Our
# choice** is to make that plan's trails ten times as strong as the rest. This is called *seeding*
# the trails, and has nothing to do with a random seed.
#
# **Exercise 2.** `on_tour` is an array of the same shape as `pheromone`, and is `True` for the legs
# of the GA's plan. Return a new array, with those trails multiplied by `strength`.


# %%
def seed_trails(pheromone, on_tour, strength):
    ### BEGIN SOLUTION
    return np.where(on_tour, strength * pheromone, pheromone)
    ### END SOLUTION


# %%
ex.seed_trails.check(seed_trails)

# %%
mark = ex.seed_trails.use(seed_trails)


def first_trails(tour):
    laid = laid_by([tour])
    level = np.full_like(laid, 30 * laid[laid > 0].mean())  # as if 30 ants had been everywhere
    return mark(level, laid > 0, 10)


# %% [markdown]
# ## Steps 5 and 8: ants propose, 3-opt disposes
#
# 3-opt costs far more than an ant, so we cannot polish all 30. The paper does not say whom to polish.
# The best ant is the obvious answer, and there is a trap in it: once the trails are strong, the best
# ant is usually a copy of the leader, which has been polished already.
#
# **Exercise 3.** The ants' `scores` come best first, and `leader` is the leader's score. Return the
# positions of the **newcomers**: those whose score is neither the leader's nor that of an earlier
# ant.


# %%
def newcomers(scores, leader):
    ### BEGIN SOLUTION
    seen, new = {leader}, []
    for position, score in enumerate(scores):
        if score not in seen:
            seen.add(score)
            new.append(position)
    return new
    ### END SOLUTION


# %%
ex.newcomers.check(newcomers)

# %% [markdown]
# A **find** is a tour with its price. We round the scores before comparing them, since the same routes
# added up in another order can differ in the last digit.

# %%
new_among = ex.newcomers.use(newcomers)


class Find(NamedTuple):
    tour: np.ndarray
    price: Price


def best_new(tours, leader):
    prices = search.prices(tours)
    finds = [Find(tours[ant], prices[ant]) for ant in ranking(prices)]
    scores = [round(find.price.score, 4) for find in finds]
    new = new_among(scores, round(leader.price.score, 4) if leader else np.inf)
    return [finds[position] for position in new or [0]]


# %% [markdown]
# Now one outing of a `run`, which is a `Search` with a seed of its own. The ants walk by Eq. 11 and
# 12, the best three newcomers are polished, and the best of those is the iteration's
# **challenger**. The paper lists 3-opt after the update of the trails. We put it before, so that
# the trails can learn from it at once.

# %%
visibility = kit.inverse_remoteness(search)  # as in lesson 06: by distance, and by the clock


def outing(run, pheromone, leader):
    weights = kit.attraction(pheromone, visibility, alpha=2, beta=2)
    tours = kit.send_ants(run, weights, q0=0.88, ants=30)
    polished = [kit.with_swaps(run, find.tour) for find in best_new(tours, leader)[:3]]
    return tours, best_new(polished, leader)[0]


# %% [markdown]
# ## Steps 6 and 7: what the colony remembers
#
# In lesson 06 the leader was the best plan so far. But a colony that follows one plan for ever only
# ever searches near it. So here a leader that has gone five iterations unbeaten retires, and the
# challenger takes over even if it is worse. This is our addition too.


# %%
def succession(leader, idle, challenger):
    if leader is None or challenger.price.beats(leader.price) or idle + 1 == 5:
        return challenger, 0
    return leader, idle + 1


# %% [markdown]
# The leader has been polished and the ants have not, so we let it count for 100 colonies: a
# `best_weight` of 100, in the words of lesson 06. Then come Eq. 13 and, if the colony has
# stagnated, Eq. 17.


# %%
def remember(pheromone, tours, leader, rho):
    deposits = laid_by(tours) + 100 * len(tours) * laid_by([leader.tour])
    pheromone = my["update"](pheromone, deposits, rho)
    if my["branching"](pheromone[: search.n], 0.05) < 2:
        pheromone = my["smooth"](pheromone, 0.5)
    return pheromone


# %% [markdown]
# ## Step 9: knowing when to stop
#
# The paper stops after its 300 iterations, or when it keeps getting the same result.
#
# **Exercise 4.** `bests` holds the best score so far, after each iteration. Return `True` if there
# have been `limit` iterations, or if the last `patience` of them have brought no change. In
# `[9, 8, 8, 8]`, the last two have brought none.


# %%
def finished(bests, limit, patience):
    ### BEGIN SOLUTION
    settled = len(bests) > patience and bests[-1] == bests[-1 - patience]
    return len(bests) >= limit or settled
    ### END SOLUTION


# %%
ex.finished.check(finished)

# %% [markdown]
# ## The whole machine
#
# Note that it keeps two plans. The leader may retire, so the best find ever needs a name of its own.

# %%
time_to_stop = ex.finished.use(finished)


def iaco(seed, generations=300, limit=300, patience=60):
    run, best = Search(paper, seed), opening(seed, generations)  # steps 1 to 3
    pheromone = first_trails(best.tour)  # step 4
    leader, idle, rho, bests = None, 0, 1.0, []
    while not (bests and time_to_stop(bests, limit, patience)):  # step 9
        tours, challenger = outing(run, pheromone, leader)  # steps 5 and 8
        leader, idle = succession(leader, idle, challenger)
        rho = max(0.95 * rho, 0.6)  # Eq. 16
        pheromone = remember(pheromone, tours, leader, rho)  # steps 5 to 7
        best = challenger if challenger.price.beats(best.price) else best
        bests.append(best.price.score)
    return best


# %%
plan = search.plan(iaco(seed=0).tour)
print("Keeps every rule:", evaluate(paper, plan).feasible)

# %% [markdown]
# That plan came out of your own machine. Is it the same machine as the kit's? Two chaotic searches
# part company at the first rounding error, so we do not compare their ends. We feed ours the kit's
# ants and challengers, and see whether it arrives at the kit's trails.

# %%
states = list(islice(iterate(paper, "iaco", generations=0), 30, 30 + 40))
leader, idle, rho = states[0], 0, 0.95
for before, state in pairwise(states):
    leader, idle = succession(leader, idle, state)
    rho = max(0.95 * rho, 0.6)
    assert np.allclose(remember(before.pheromone, state.tours, leader, rho), state.pheromone)
print(len(states) - 1, "iterations agree.")

# %% [markdown]
# ## Table 3 and Fig. 4
#
# The paper presents its best plan as a table of routes and times, and as a map. Here is the paper's,
# with the misprints mended as in lesson 00, and timed by our model:

# %%
table_3 = [
    ("A1", 420, [17, 30, 7, 5, 4, 15]),
    ("A2", 420, [29, 27, 13]),
    ("A2", 420, [20, 25, 11]),
    ("B3", 360, [26, 2, 21, 9, 14, 19, 24]),
    ("B2", 390, [1, 16, 23]),
    ("B1", 360, [12, 18, 28, 10, 8]),
    ("C2", 480, [22, 31]),
    ("C1", 540, [3, 6, 32]),
]
theirs = Plan([Route(van, van[0], leaves, stops) for van, leaves, stops in table_3])
pictures.plot_table(paper, theirs)

# %% [markdown]
# And here is yours:

# %%
pictures.plot_table(paper, plan)

# %%
pictures.plot_networks(paper, {"the paper's Fig. 4": theirs, "yours": plan})

# %% [markdown]
# Look for routes that the two have in common. The search never saw the paper's plan, so each shared
# route is some evidence that our reconstructed model is close to the authors'. Then look at what
# differs. Count the vehicles, and compare the departures: theirs are on the hour or half hour, and
# ours are wherever is cheapest. How much of the saving is just that?

# %%
retimed = search.plan(search.tour(theirs))
costs = [evaluate(paper, each).cost for each in (plan, retimed, theirs)]
assert costs[0] < costs[2] and costs[1] < costs[2]
views.plot_costs(paper, {"Table 3": theirs, "Table 3, retimed": retimed, "yours": plan})

# %% [markdown]
# These bars are all on our scale. The paper's own figure for its plan is 716.8, in a model whose
# hub and speeds it does not print, so that number is a landmark and not a target.
#
# ## Take it apart
#
# A method of five parts that works does not prove that five parts were needed. The test is an
# **ablation**: switch off one part, keep everything else, and measure. The kit has a switch for each.

# %%
without = {
    "sweep": {"sweep": None},  # the GA starts from random tours
    "GA": {"generations": 0},  # the best sweep seeds the trails
    "adaptive rates": {"adapt": None},
    "seeded trails": {"seed_pheromone": None},
    "pheromone": {"alpha": 0},
    "falling rho": {"decay": None},
    "smoothing": {"smooth": None},
    "3-opt": {"improve": None},
}

# %% [markdown]
# We need over a hundred runs, so we use the kit's colony, `colony_from`, and keep them short: 50
# generations and 20 iterations. Runs that have the same opening share it. A run gives the price of
# the best plan so far, after each iteration.


# %%
@cache
def start_of(name, seed, generations=50, **settings):
    return best_of(islice(iterate(problems[name], "aga", seed=seed, **settings), 30 + generations))


@cache
def short_run(name, seed, **settings):
    early = {key: settings.pop(key) for key in ("sweep", "generations", "adapt") if key in settings}
    start = start_of(name, seed, **early)
    states = islice(kit.colony_from(Search(problems[name], seed), start.tour, **settings), 20)
    bests = accumulate(states, lambda best, state: best_of([best, state]), initial=start)
    return [best.price for best in bests][1:]


problems = {"paper32": paper, "made50": load("made50")}

# %% [markdown]
# **Predict first:** which of the eight parts will you miss most? Write your ranking down. Then
# untick one at a time; we have begun with the smoothing. Each change runs three seeds. (The sweep
# and the GA reach the ants only through the trails. With the pheromone off, they change nothing.)


# %%
def race(first_seed, progress, **switches):
    off = {k: v for part, on in switches.items() if not on for k, v in without[part].items()}
    whole, changed = [], []
    for seed in range(first_seed, first_seed + 3):
        whole.append(short_run("paper32", seed))
        changed.append(short_run("paper32", seed, **off))
        progress(len(changed) / 3)
    return pictures.plot_race(whole, changed)


switches = {part: views.switch(part, part != "smoothing") for part in without}
views.explore(race, slow=True, **switches, first_seed=views.slider("first seed", 0, 30, 0, step=3))

# %% [markdown]
# Some switch has probably made a run *better*. Before you believe it, move the seed. Any change at
# all sends a chaotic search down another road, so three runs can show only very large effects. Here
# are eight seeds for each switch. We also slip in a **placebo**: a row in which nothing is changed but
# the seeds. Whatever it seems to gain or lose is pure luck.


# %%
def trial(name="paper32", seeds=SEEDS, **settings):
    return [short_run(name, seed, **settings)[-1] for seed in seeds]


def median(prices):
    return np.median([price.score for price in prices])


# %%
rows = {"every part on": trial(), "the same, on other seeds": trial(seeds=range(8, 16))}

# %%
rows |= {f"no {part}": trial(**without[part]) for part in list(without)[:4]}

# %%
rows |= {f"no {part}": trial(**without[part]) for part in list(without)[4:]}
pictures.plot_scores(rows, {"best known": known})

# %% [markdown]
# One row is in another country. **3-opt is the engine of IACO**: without it the median score is over a
# tenth higher, and many runs break a rule. To see the others, leave that row out.

# %%
whole = median(rows["every part on"])
assert median(rows["no 3-opt"]) > 1.1 * whole
assert all(abs(median(rows[f"no {part}"]) / whole - 1) < 0.05 for part in list(without)[:6])
pictures.plot_scores(
    {name: rows[name] for name in rows if name != "no 3-opt"}, {"best known": known}
)

# %% [markdown]
# Of the rest, smoothing is the likeliest to be missed: without it a run can stay stuck, as in
# lesson 07. For the other six, the medians are within 5% of the whole machine's and the rows
# overlap. Can you tell any of them from the placebo? (Dots just beside the dashed line are the best
# known routes. While it searches, the kit chooses departures a little less carefully than for the
# final plan.)
#
# Those six include the entire opening. Why might two lessons' work count for so little? Look again
# at the first figure of this lesson, and at `remember`. A single descent from a *random* tour is
# far better than the plan that the GA hands over, and the first leader's deposit buries the seeded
# trails.
#
# "We could not see it help" is not "it does not help". Eight short runs on one small problem cannot
# show a small effect. The most alarming row makes the point: do the ants not even need their
# pheromone? With 32 customers, 60 descents from varied starts may simply be enough. So try
# `made50`, a problem of ours with 50 customers, drawn to resemble the paper's.

# %%
larger = {
    "made50, every part on": trial("made50", range(4)),
    "made50, no pheromone": trial("made50", range(4), alpha=0),
}
pictures.plot_scores(larger)

# %% [markdown]
# On the larger problem the colony with a memory tends to pull ahead. Four seeds are only a hint, so
# raise the number if you can spare a minute. A problem that every variant can nearly solve is a poor
# one for telling them apart.
#
# ## What we added
#
# The paper leaves gaps, and to fill them we made choices. Five of those go beyond the plainest
# reading, and it would be wrong to give the paper the credit, or the blame. They get the same test.
#
# | Ours | What the kit does | The plainest reading of the paper |
# |:--|:--|:--|
# | a heavy leader | it counts for 100 colonies | some extra pheromone: we take 1 colony |
# | a leader that retires | after 5 iterations unbeaten | the best plan so far, for ever |
# | three ants polished | the best three newcomers | one |
# | visibility by the clock | ill-fitting windows and priorities look further | 1 over the distance |
# | swaps | two routes may trade pieces | 3-opt alone |

# %%
plainly = {
    "a light leader": {"best_weight": 1},
    "a leader for life": {"forget_after": None},
    "one ant polished": {"improved_ants": 1},
    "visibility by distance": {"visibility": kit.inverse_distance},
    "no swaps": {"improve": kit.on_giant_tour},
}
ours = {"all our additions": rows["every part on"]}
ours |= {name: trial(**settings) for name, settings in plainly.items()}

# %%
ours["none of our additions"] = trial(**{k: v for s in plainly.values() for k, v in s.items()})
assert median(ours["none of our additions"]) < 1.08 * whole
pictures.plot_scores(ours, {"best known": known})

# %% [markdown]
# Together our additions tend to help, but with none of them the median is still within 8% of ours: the
# paper's recipe works without us. Taken one at a time, most are lost in the noise, and some rows may even come out ahead of the
# first. The heavy leader, for one, does nothing for this problem; try `trial("made50", best_weight=1)`.
# Polishing three ants tends to show the most. But that is also more *work* than polishing one, and we
# gave every row the same number of iterations. Was that fair?
#
# One more reading is ours, and it matters far more than these five: that 3-opt cuts the giant tour,
# and so can move customers between vehicles. Try `trial(improve=kit.within_routes)`.
#
# ## An open question
#
# If the opening does so little here, when would it do much? Think of a problem so large that one
# descent takes seconds, or of so little time that the colony gets only a few iterations. Design the
# experiment that gives the sweep and the GA their best chance, say beforehand what result would
# convince you, then import `solve` and run it with `solve(problem, "iaco", seconds=...)`.
#
# ## What we learned
#
# - IACO is a loop in which ants propose plans, 3-opt polishes them, and the trails remember the
#   result. A sweep and a GA supply the first trails, and smoothing keeps the colony from
#   stagnating.
# - Between the steps of a published algorithm there are joints that it does not describe: whom to polish,
#   whom to follow, how strongly, and when to stop. Say which choices are yours.
# - An ablation shows what each part is worth. Here 3-opt is worth the most by far, and whatever the
#   opening adds is too small for eight seeds to show.
#
# **What still fails.** We have been judging rows of dots by eye, on few seeds, and some rows were
# allowed more work than others. The paper claims that IACO beats three other methods. To test that,
# we need better rules.
#
# **Next: [10 A fair comparison](10_fair_comparison.ipynb)**

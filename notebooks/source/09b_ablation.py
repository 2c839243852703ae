# %% [markdown]
# # 09b Take it apart
#
# Your IACO works. Now we remove one part at a time, to see which parts it needs. You will:
#
# - measure what each part of IACO adds, and separate that from luck;
# - separate what the paper describes from what we added.

# %%
from functools import cache
from itertools import accumulate, islice

import numpy as np

from mdhvrp_lite import load, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson09 as ex
from mdhvrp_lite.course.pictures import lesson09 as pictures
from mdhvrp_lite.course.scoreboard import Scoreboard
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## Which plan is better?
#
# We will compare runs by their best plans, so we must agree on what "best" means. A `Price` is a
# pair `(cost, penalty)`. `price.score` is their sum, and `price.feasible` is `True` if the penalty
# is 0. Our rule is that any feasible plan beats any infeasible plan. Otherwise the lower score
# wins.
#
# **Exercise 1, a bug hunt.** This function should return the positions in a list of prices, best
# first. But a search that uses it reports very cheap plans that break the rules. Fix it.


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
# Now we can pick the best of any things that have a price, such as the states of a search.

# %%
ranking = ex.best_first.use(best_first)


def best_of(finds):
    finds = list(finds)
    return finds[ranking([find.price for find in finds])[0]]


# %% [markdown]
# ## One part at a time
#
# An **ablation study** switches off one part of a method, keeps everything else the same, and
# measures the change. Hooker (1995) argued that such **controlled experiments** teach us more than
# races between methods. We need over a hundred runs, so today we use the kit's compiled parts. Each
# part has a switch.

# %%
without = {
    "sweep": {"sweep": None},  # the GA starts from random tours
    "GA": {"generations": 0},  # the best sweep seeds the trails
    "adaptive rates": {"adapt": None},
    "seeded trails": {"seed_pheromone": None},
    "pheromone": {"alpha": 0},  # the ants ignore all trails, the seeded ones too
    "falling rho": {"decay": None},
    "smoothing": {"smooth": None},
    "3-opt": {"improve": None},
}

# %% [markdown]
# We keep the runs short: 50 generations and 20 iterations. Runs with the same initialisation share
# it, to save time. A run returns the price of the best plan so far, after each iteration.


# %%
@cache
def start_of(name, seed, generations=50, **settings):
    """The best of 30 sweeps and the generations that follow them."""
    return best_of(islice(iterate(problems[name], "aga", seed=seed, **settings), 30 + generations))


@cache
def short_run(name, seed, **settings):
    # These three settings belong to the initialisation, and the rest to the colony.
    early = {key: settings.pop(key) for key in ("sweep", "generations", "adapt") if key in settings}
    start = start_of(name, seed, **early)
    states = islice(kit.colony_from(Search(problems[name], seed), start.tour, **settings), 20)
    bests = accumulate(states, lambda best, state: best_of([best, state]), initial=start)
    return [best.price for best in bests][1:]


problems = {name: load(name) for name in ("paper32", "made50")}
optimum = {"the optimum": 708.02}

# %% [markdown]
# **Predict first:** which of the eight parts matters most? Write down your ranking. Then switch off
# one part at a time. In the first picture, smoothing is off. Each picture compares three seeds with
# your settings and the same three with every part on.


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

# %% [markdown] tags=["answer"]
# 3-opt matters most, by far. Without it, none of the first three seeds gets below 820. Three runs
# are too few to rank the other seven parts.

# %% [markdown]
# ## A control for luck
#
# Switching off a part sometimes makes a run *better*. Before you believe it, change the seed. Any
# change at all gives a random search different luck, so three runs can show only very large
# effects.
#
# We now draw a row of eight seeds with every part on, and a row for each switch. We also add a
# **control**: a row with every part on, but with other seeds. Any difference between it and the
# first row is luck.
#
# **Predict first:** how many of the eight switches will give a row that is clearly worse than the
# control?


# %%
def trial(name="paper32", seeds=range(8), **settings):
    return [short_run(name, seed, **settings)[-1] for seed in seeds]


rows = {"every part on": trial(), "control: other seeds": trial(seeds=range(8, 16))}

# %%
rows |= {f"no {part}": trial(**without[part]) for part in list(without)[:4]}

# %% tags=["answer"]
rows |= {f"no {part}": trial(**without[part]) for part in list(without)[4:]}
pictures.plot_scores(rows, optimum)

# %% [markdown] tags=["answer"]
# Only one. Without 3-opt the median score is 32% higher, and four of the eight runs break a rule.
# All the other rows overlap the control.

# %% [markdown]
# To see the smaller differences, we leave out the worst row.

# %%
worst = max(rows, key=lambda name: np.median([price.score for price in rows[name]]))
pictures.plot_scores({name: rows[name] for name in rows if name != worst}, optimum)

# %% [markdown]
# In the saved run, the control's median is 0.8% above the first row's, by luck alone. Without
# smoothing the difference is 2.6%, and without the sweep it is 2.4%. In the other five rows it is
# at most 1.6%.
#
# Without the GA, or without its trails, we lose no more than the control does. Lesson 09 suggests
# why: within ten iterations, the descents find far better plans than the GA's, and the trails
# follow the new leader.
#
# "We could not see it help" does not mean "it does not help". Eight short runs on one small problem
# cannot show a small effect. Even the pheromone shows little here, perhaps because 60 descents
# (three in each iteration) from varied plans are enough for 32 customers. So we try `made50`, a
# problem of ours that has 50 customers and resembles the paper's.

# %%
larger = {"made50, every part on": trial("made50", range(6))}

# %%
larger["made50, no pheromone"] = trial("made50", range(6), alpha=0)
pictures.plot_scores(larger)

# %% [markdown]
# Here the colony without pheromone ends 1.5% higher, and the rows overlap only a little. Six seeds
# are weak evidence, so use more if you have a minute. A problem that every variant nearly solves
# cannot show their differences. This is called a **ceiling effect**.
#
# ## What we added
#
# The paper leaves some choices open. Five of our choices go beyond its simplest interpretation, so
# the paper deserves neither credit nor blame for them. They get the same test.
#
# | Our addition | What the kit does | The simplest interpretation |
# |:--|:--|:--|
# | a large elitist weight | the leader lays 100 times as much pheromone as all the ants together | as much as all the ants together |
# | forgetting the leader | after 5 iterations with no improvement, that iteration's best plan replaces it | only a better plan replaces it |
# | local search on three ants | the best three newcomers | one ant |
# | visibility by time | customers whose windows or priorities fit badly look further away | 1 divided by the distance |
# | swaps | two routes may exchange pieces | 3-opt alone |
#
# Without all five, the method is `"iaco-plain"`. Your own IACO had visibility by time, and swaps of
# single customers. **Predict first:** which addition matters most?

# %%
plainly = {
    "elitist weight 1": {"best_weight": 1},
    "no forgetting": {"forget_after": None},
    "local search on one ant": {"improved_ants": 1},
    "visibility by distance": {"visibility": kit.inverse_distance},
    "no swaps": {"improve": kit.on_giant_tour},
}
ours = {"all our additions": rows["every part on"]}
ours |= {name: trial(**settings) for name, settings in plainly.items()}

# %% tags=["answer"]
ours["none: iaco-plain"] = trial(**{k: v for s in plainly.values() for k, v in s.items()})
pictures.plot_scores(ours, optimum)


# %% tags=["guard"]
def excess(table, name):
    first, row = (np.median([p.score for p in table[key]]) for key in (next(iter(table)), name))
    return row / first - 1


assert 0.2 < excess(rows, "no 3-opt") < 0.5 and not all(p.feasible for p in rows["no 3-opt"])
assert all(abs(excess(rows, name)) < 0.04 for name in rows if name != "no 3-opt")
assert min(price.score for price in rows["no 3-opt"][:3]) > 790
assert abs(excess(rows, "control: other seeds")) < 0.02
assert excess(rows, "no smoothing") > 0 and abs(excess(rows, "no GA")) < 0.025
assert 0 < excess(larger, "made50, no pheromone") < 0.035
assert -0.005 < excess(ours, "none: iaco-plain") < 0.035
assert 0 < excess(ours, "local search on one ant") < 0.05
assert all(excess(ours, name) < 0.02 for name in plainly if name != "local search on one ant")

# %% [markdown] tags=["answer"]
# Probably local search on three ants: with one ant, the median is 3% higher. The other four rows
# have the same median as the first, or a lower one. With none of our additions it is only 1.5%
# higher, although that row also improves only one ant. So part of the 3% may be luck, and the
# paper's method works without our additions.

# %% [markdown]
# Every row had the same number of iterations, but some variants do more *work* in an iteration than
# others. So this test was not quite fair. Lesson 10 gives `"iaco"` and `"iaco-plain"` equal time,
# on larger problems too.
#
# One more interpretation is ours: that 3-opt works on the giant tour, as in lesson 08. To see how
# much it matters, add `trial(improve=kit.within_routes)` to `ours` as one more row, and draw it
# again.
#
# ## The whole scoreboard
#
# Here is every row that you have saved since lesson 04. Look for the step that gained the most. The
# rows had different budgets, so this is a history of your work, and not a fair comparison.

# %%
Scoreboard()

# %% [markdown]
# ## An open question
#
# The initialisation does little here. When would it do much? Think of a problem so large that one
# descent takes seconds, or of a time limit that allows only a few iterations. Design the experiment
# that gives the sweep and the GA their best chance, and decide what result would convince you. Then
# import `solve`, and run `solve(load("made80"), "iaco", seconds=2)` with and without
# `generations=0`.
#
# ## What we learned
#
# - An ablation study shows what each part adds. Here local search adds the most by far. Any gain
#   from the GA is too small for eight seeds to show.
# - A control shows how large a difference luck alone can make.
# - Test your own additions as you test the paper's parts, and say which are yours.
#
# **In the package:** the switches are the options in `search/iaco.py` and `search/colony.py`, and
# `search/running/methods.py` uses them to define `"iaco-plain"`.
#
# **To read:**
#
# - Hooker (1995), "Testing heuristics: we have it all wrong", *Journal of Heuristics* 1. Why a
#   controlled experiment teaches more than a race.
# - Fawcett and Hoos (2016), "Analysing differences between algorithm configurations through
#   ablation", *Journal of Heuristics* 22. An automatic way to find the settings that matter.
#
# We have judged rows of dots just by looking, with few seeds and unequal work. The paper claims
# that IACO beats three other methods. To test that claim, we need statistics.

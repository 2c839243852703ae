# %% [markdown]
# # 07 Smoothing
#
# Army ants follow one another's scent so faithfully that a column which crosses its own trail can
# close into a ring. Every lap makes the ring smell more like the right way, and the ants may march
# until they drop. No ant has made a mistake. The colony has just stopped listening to anything but
# itself.
#
# The colony of lesson 06 ended the same way. In about 50 minutes you will:
#
# - tell when a colony has **stagnated**, from its ants or from its trails;
# - free it with the paper's Eq. 17, and say what the colony keeps and what it loses;
# - test the two things that the paper leaves open: how much to smooth, and when.

# %%
import math
from itertools import islice, pairwise, permutations

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson07 as ex
from mdhvrp_lite.course.pictures import lesson07 as pictures
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## A colony that is sure, and wrong
#
# Back to the village of lesson 06: eight customers, home at node 8, and vans that hold four
# parcels. Suppose that the colony's leader is the plan on the left. The plan on the right is
# better.

# %%
spots = [(-30, 40), (20, 10), (-25, 20), (20, 40), (-25, -5), (30, 40), (-10, 15), (-20, 35)]
village = Problem(
    [Customer(str(number), x, y, demand=1) for number, (x, y) in enumerate(spots)],
    [Depot("D", 0, 0)],
    [VehicleType("van", "D", capacity=4)],
)
HOME, distance = len(spots), village.distance_matrix()


def legs(plan):
    return {leg for route in plan for leg in pairwise(route)}


def cost(plan):
    return sum(distance[leg] for leg in legs(plan))


# %%
leader = [[8, 6, 2, 7, 0, 8], [8, 1, 3, 5, 8], [8, 4, 8]]
better = [[8, 1, 5, 3, 6, 8], [8, 4, 2, 0, 7, 8]]
assert cost(better) < cost(leader)
pictures.plot_routes(
    village, {f"the leader: {cost(leader):.1f}": leader, f"better: {cost(better):.1f}": better}
)

# %% [markdown]
# Suppose too that every ant follows the leader for a while. Its trails stay at full strength, which
# we call 1. By Eq. 13, each of the others keeps the share $\rho = 0.6$ in each iteration.


# %%
def trails_after(iterations):
    pheromone = np.full_like(distance, 0.6**iterations)
    for leg in legs(leader):
        pheromone[leg] = 1
    return pheromone


# %% [markdown]
# Ants still gamble, so surely one of them will stumble on the better plan? We need not wait and see,
# because we can work out the chance. Here is Eq. 11 again, with the paper's alpha and beta.


# %%
def chances(pheromone, here, options):
    weights = pheromone[here, options] ** 2 / distance[here, options] ** 2
    return dict(zip(options, weights / weights.sum(), strict=True))


# %% [markdown]
# To build a given plan, an ant must make the right choice at every step, so we multiply the chances.
# It may drive the routes in any order, so we add over the orders. To give it every hope, this ant
# always draws lots ($q_0 = 0$).


# %%
def chance_in_order(routes, pheromone):
    chance, unserved = 1.0, set(range(HOME))
    for route in routes:
        for served, (here, there) in enumerate(pairwise(route)):
            options = [HOME] if served == 4 else [*unserved, HOME] if served else [*unserved]
            chance *= chances(pheromone, here, options)[there]
            unserved.discard(there)
    return chance


def chance_of(plan, pheromone):
    return sum(chance_in_order(routes, pheromone) for routes in permutations(plan))


# %%
print("iterations   an ant repeats the leader   it builds the better plan")
for iterations in (0, 2, 5, 10, 20):
    again, found = (chance_of(plan, trails_after(iterations)) for plan in (leader, better))
    print(f"{iterations:10}   {again:25.1%}   once in {1 / found:.0e}")

# %% [markdown]
# The better plan was always a long shot. After ten iterations it is out of all reach,
# and nearly every ant spends its time rebuilding a plan that we already have. This is
# **stagnation**. Waiting does not cure it: each iteration makes it worse.
#
# ## Noticing it
#
# A flat curve of the best score is a poor warning, since a healthy search also goes a long time
# between finds. It is better to ask whether the colony is still *trying* anything. One way is to
# watch the ants.
#
# **Exercise 1.** A plan's **novelty** is the share of its legs that are not in some `known` routes,
# such as the leader's. Return it, as a number from 0 to 1. The function `legs` is above.


# %%
def novelty(plan, known):
    ### BEGIN SOLUTION
    return len(legs(plan) - legs(known)) / len(legs(plan))
    ### END SOLUTION


# %%
ex.novelty.check(novelty)

# %%
how_new = ex.novelty.use(novelty)
how_new(better, leader)

# %% [markdown]
# So the better plan is no small step away. An ant would have to defy the trails again and again in
# one walk.
#
# The other way is to look at the trails themselves. Stand at a node, and call a trail **alive** if
# it has at least a small share, the `cut`, of the strongest trail out of that node. The average
# number of live trails is the **branching factor**. With $n$ nodes:
#
# $$\text{branching factor} = \frac{1}{n} \sum_{i} \left( \text{the number of } j \text{ with } \tau_{ij} \ge \text{cut} \times \max_{u} \tau_{iu} \right)$$
#
# On fresh ground every trail is alive. When the factor is near 1, there is one way out of each
# node, and so one plan. This measure is not in the paper. We have adapted it from the MAX-MIN Ant
# System of Stützle and Hoos, which also smooths its trails.
#
# **Exercise 2.** Write the branching factor. Row `i` of `pheromone` holds the trails out of node
# `i`, and the array need not be square.


# %%
def branching(pheromone, cut=0.05):
    ### BEGIN SOLUTION
    return np.mean([np.sum(row >= cut * row.max()) for row in pheromone])
    ### END SOLUTION


# %%
ex.branching.check(branching)

# %% [markdown]
# We leave out the row for home, which rightly keeps one trail for each route.

# %%
live_trails = ex.branching.use(branching)
for iterations in (0, 2, 5, 10, 20):
    print(f"after {iterations:2} iterations: {live_trails(trails_after(iterations)[:HOME]):.0f}")

# %% [markdown]
# It falls off a cliff, because all the unused trails cross the cut together. That makes it a poor
# gauge, but a very good alarm.
#
# ### On the paper's problem
#
# Let us take both readings from a real colony, together with the score of each iteration's best ant.
# For novelty, the known routes are all those of the iteration before. The kit's
# ants return giant tours, in which a marker stands for home.

# %%
paper = load("paper32")
search = Search(paper)


def as_plan(tour):
    home = search.node_of  # vehicles of one type share a node
    return [[home[marker], *stops, home[marker]] for marker, stops in search.routes(tour).items()]


# %%
def vital_signs(states):
    states = list(islice(states, 60))
    plans = [[as_plan(tour) for tour in state.tours] for state in states]
    news = [np.nan]  # the first iteration has none before it
    for before, now in pairwise(plans):
        known = [route for plan in before for route in plan]
        news.append(np.mean([how_new(plan, known) for plan in now]))
    return {
        "branching factor": [live_trails(state.pheromone[: search.n]) for state in states],
        "average novelty": news,
        "best ant's score": [state.price.score for state in states],
    }


# %%
plain = vital_signs(iterate(paper, "aco"))
assert plain["branching factor"][20] < 2 and np.mean(plain["average novelty"][20:]) < 0.02
pictures.plot_signs({"the colony of lesson 06": plain})

# %% [markdown]
# The two measures tell the same story. Once the branching factor is down, the ants have next to
# nothing new to say, and the best ant goes round the same few scores. The paper allows 300 iterations. This colony would
# spend nearly all of them marching in a ring.
#
# ## The cure
#
# We could wipe the trails and start again, but they hold everything that the colony has learned.
# The paper's remedy is gentler. **Smoothing** moves each trail part of the way up to the strongest,
# $\tau_{\max}$. The part is $\delta$ (delta), between 0 and 1. That is **Eq. 17**:
#
# $$\tau_{ij} \leftarrow \tau_{ij} + \delta (\tau_{\max} - \tau_{ij})$$
#
# **Exercise 3.** Write Eq. 17. Return a new array, and leave the old one as it was.


# %%
def smooth(pheromone, delta):
    ### BEGIN SOLUTION
    return pheromone + delta * (pheromone.max() - pheromone)
    ### END SOLUTION


# %%
ex.smooth.check(smooth)

# %%
lift = ex.smooth.use(smooth)
for delta in (0, 0.1, 0.5, 1):
    print(f"delta {delta:<3}", lift(np.array([100.0, 20.0, 1.0, 0.0]), delta))

# %% [markdown]
# At 0 nothing happens, and at 1 the trails are wiped level. In between, notice two things.
#
# - The trails keep their **order**. The colony still remembers which legs it liked.
# - They lose their **ratios**, and ratios are all that Eq. 11 looks at. However long a trail has
#   been dead, it comes back with at least the share delta of the strongest.
#
# Both are easy to check on random trails, and so is our agreement with the kit:

# %%
rng = np.random.default_rng(0)
for _ in range(500):
    trails, delta = rng.random((6, 6)) ** 4, rng.uniform(0, 0.99)
    lifted = lift(trails, delta)
    assert np.array_equal(lifted.argsort(), trails.argsort())
    assert lifted.min() >= delta * lifted.max()
    assert np.allclose(lifted, kit.smooth_trails(trails, delta))
    assert math.isclose(live_trails(trails), kit.branching_factor(trails))
print("500 random sets of trails agree.")

# %% [markdown]
# Now smooth the village's trails, after 20 iterations of following the leader. The picture shows an
# ant with room in its van and everyone else still to serve. **Predict first:** smoothing never
# changes which trail is strongest. Can it change the ant's *favourite*? Try customers 6, 0 and 4.

# %%
stuck = trails_after(20)


def free(delta, here):
    lifted, others = lift(stuck, delta), [node for node in range(HOME + 1) if node != here]
    return pictures.plot_lift(village, stuck, lifted, here, chances(lifted, here, others))


views.explore(
    free,
    delta=views.slider("delta", 0, 1, 0.3, step=0.02),
    here=views.choice("the ant is at customer", range(HOME), 0),
)

# %% [markdown]
# It can, because the ant also has eyes. With alpha equal to beta, a dead trail beats the leader's
# once its leg is shorter than delta times the leader's leg. So smoothing does not loosen the plan
# evenly. The leader's short legs hold, and its long ones, which are the likeliest to be mistakes,
# give way first.
#
# What has become of the chance of the better plan?

# %%
print("delta   an ant repeats the leader   it builds the better plan")
for delta in (0, 0.01, 0.1, 0.5, 1):
    again, found = (chance_of(plan, lift(stuck, delta)) for plan in (leader, better))
    print(f"{delta:5}   {again:25.1%}   once in {1 / found:.0e}")

# %% [markdown]
# It is within reach again. For this plan, which shares so little with the leader, it would be best
# to forget everything. But with 32 customers, an ant that has forgotten everything has 32 chances to
# go wrong, and most improvements keep much of the leader. We will have to measure.
#
# ## Two colonies side by side
#
# The paper gives no value for delta, and does not say when to smooth. **Our choice** is to smooth
# with $\delta = 0.5$ whenever the branching factor falls below 2. In the loop of lesson 06, that is
# two more lines after the update:
#
# ```python
# if branching(pheromone[:HOME]) < 2:
#     pheromone = smooth(pheromone, delta)
# ```
#
# The kit's colony has those lines, and takes your functions for them. Both colonies below have the
# same seed, so they are the same colony until the first smoothing. **Predict first:** which
# colony will have the tidier map at the end, and which the better plan?

# %%
mine = {"branching": live_trails, "smooth": lift}


def side_by_side(delta, below, seed, progress=False):
    left = solve(paper, "aco", seed=seed, iterations=60, progress=False)
    smoothing = {"delta": delta, "stagnant_below": below, **mine}
    right = solve(paper, "aco", seed=seed, iterations=60, progress=progress, **smoothing)
    return views.film({"without smoothing": left, "with smoothing": right})


side_by_side(delta=0.5, below=2, seed=0)

# %% [markdown]
# Press **Play**. The left colony is soon a still photograph. The right one breathes: the web comes
# back, thins out to a plan, and comes back again. Now take the controls, on another seed.

# %%
views.explore(
    side_by_side,
    slow=True,
    delta=views.slider("delta", 0, 1, 0.5, step=0.02),
    below=views.slider("smooth if branching is below", 1, 40, 2),
    seed=views.slider("seed", 0, 20, 1),
)

# %% [markdown]
# | Try | And notice |
# |:--|:--|
# | delta 0.02 | Most lifted trails are still under the cut, so the alarm soon rings again. |
# | delta 1 | The trails are wiped, yet much the same plan grows back. The *leader* was not forgotten. |
# | below 40 | It smooths in every iteration, and the colony never gets to act on what it knows. |
# | other seeds | Does smoothing always win? |
#
# Here is the first film's breathing in numbers. We read the trails after any smoothing, so we never
# see the branching factor below 2.

# %%
smoothed = vital_signs(iterate(paper, "aco", delta=0.5, stagnant_below=2, **mine))
assert np.mean(smoothed["average novelty"][20:]) > 2 * np.mean(plain["average novelty"][20:])
pictures.plot_signs({"without smoothing": plain, "with smoothing": smoothed})

# %% [markdown]
# Each smoothing brings a burst of novelty. Most of what is new is bad, and even the best ant may get
# worse for a while. That is the price of exploring. But now and then a new plan beats the leader, the
# trails close round it instead, and the low points of the green curve step down.
#
# ## How much?
#
# One seed proves nothing, so we give each delta ten seeds, of 60 iterations each.


# %%
def best_price(states):
    prices = (state.price for state in states)
    return min(prices, key=lambda price: (not price.feasible, price.score))


def trial(**settings):
    runs = (iterate(paper, "aco", seed=seed, **settings) for seed in range(10))
    return [best_price(islice(run, 60)) for run in runs]


# %%
amounts = {"no smoothing": trial()}
amounts |= {f"delta {delta}": trial(delta=delta, **mine) for delta in (0.02, 0.2, 0.5, 1)}
pictures.plot_scores(amounts)


# %%
def median(prices):
    return np.median([price.score for price in prices])


assert median(amounts["delta 0.5"]) < 0.85 * median(amounts["no smoothing"])

# %% [markdown]
# This part of the paper earns its place. With delta at 0.5 the median score falls by more than 15%,
# and filled dots appear: plans that keep every rule. A very small delta does much less. Among the
# larger ones, ten seeds are too few to pick a winner.
#
# ## When?
#
# Our trigger was a choice too. Read literally, step 7 of the paper smooths in *every* iteration. A
# third way needs no look at the trails: smooth when the best score has not improved for a while.
#
# **Exercise 4, a bug hunt.** `scores` holds the best ant's score in each iteration. An alarm should
# ring after `patience` iterations in a row with no new best, and the colony should then be given that
# long again. Return the iterations at which it rings, counting from 1. With the code below, a colony
# is fine until its first alarm, and hardly ever improves after it. Why?


# %%
def alarms(scores, patience):
    rung, best, idle = [], math.inf, 0
    for iteration, score in enumerate(scores, start=1):
        best, idle = (score, 0) if score < best else (best, idle + 1)
        ### BEGIN SOLUTION
        if idle >= patience:
            rung.append(iteration)
            idle = 0
        ### END SOLUTION
        ### BEGIN BUG
        # if idle >= patience:
        #     rung.append(iteration)
        ### END BUG
    return rung


# %%
ex.alarms.check(alarms)

# %% [markdown]
# The kit smooths when its `branching` step reads low. So we hand it a step that ignores the trails,
# and reads 0 whenever your alarm has just rung.

# %%
rings = ex.alarms.use(alarms)


def impatient(seed, patience=8):
    scores = []

    def reading(pheromone):
        return 0 if len(scores) in rings(scores, patience) else math.inf

    for state in iterate(paper, "aco", seed=seed, branching=reading, smooth=lift, delta=0.5):
        scores.append(state.price.score)
        yield state


# %% [markdown]
# We also owe the sceptic a test. Perhaps smoothing is only a roundabout way of starting again. So one
# rival spends its 60 iterations on six fresh colonies of ten iterations each, and keeps the best.


# %%
def restarts(seed):
    for attempt in range(6):
        yield from islice(iterate(paper, "aco", seed=6 * seed + attempt), 10)


# %%
moments = {
    "never": amounts["no smoothing"],
    "when branching is below 2": amounts["delta 0.5"],
    "after 8 idle iterations": [best_price(islice(impatient(seed), 60)) for seed in range(10)],
    "every iteration, delta 0.5": trial(delta=0.5, stagnant_below=1000, **mine),
    "every iteration, delta 0.05": trial(delta=0.05, stagnant_below=1000, **mine),
    "start again instead": [best_price(restarts(seed)) for seed in range(10)],
}
assert median(amounts["delta 0.5"]) < median(moments["every iteration, delta 0.5"])
pictures.plot_scores(moments)

# %% [markdown]
# How much and when are one question. A strong dose in every iteration keeps the trails nearly level,
# which throws away much of the gain. A weak dose in every iteration tends to do better: it acts as a floor
# under the trails, so that no leg ever quite dies. If the paper's authors smoothed as often as their
# step 7 says, a small delta is what would have worked.
#
# The alarm on idle iterations works too, but wastes them before each cure. Starting again is a real
# rival, yet it usually loses to smoothing: a fresh colony has to find everything anew, while a
# smoothed one goes on from its leader.
#
# ## An open question
#
# The MAX-MIN Ant System is named for another cure: it never lets a trail fall below a fixed share
# of the strongest. Write that as a `smooth` step, with `np.maximum`, and run it in every iteration.
# How high should the floor be? Reason about it first: how many of its 32 choices do you want an ant
# to make differently from the leader? Should the floor be the same for 320 customers?
#
# ## What we learned
#
# - Unused trails fade exponentially, so a colony that agrees with itself soon cannot change its mind.
# - Novelty measures that in the ants, and the branching factor in the trails.
# - Eq. 17 keeps the order of the trails and shrinks their ratios. The colony explores again, near its
#   leader.
# - The paper gives neither delta nor the moment to smooth. Both are our choices, and they must suit
#   each other.
#
# **What still fails.** Even the best of these runs is dearer than the plan that IACO found in
# lesson 00. An ant never looks back: if two stops are plainly in the wrong order, it takes a lucky
# draw to mend them. Next we mend such things on purpose.
#
# **Next: [08 3-opt](08_three_opt.ipynb)**

# %% [markdown]
# # 06 The ant colony
#
# The genetic algorithm of lesson 05 kept what it had learned in a population of plans. An ant
# colony remembers good *legs* instead. You will:
#
# - write a whole colony: an ant's walk, its choice (Eq. 11), the trails (Eq. 13 to 15) and the loop;
# - see it learn a short round trip through 32 places;
# - say what alpha, beta and rho each do.

# %%
from itertools import count, pairwise
from random import Random

import numpy as np

from mdhvrp_lite import Plan, Route, evaluate, load, views
from mdhvrp_lite.course.exercises import lesson06 as ex
from mdhvrp_lite.course.pictures import lesson06 as pictures

# %% [markdown]
# ## Two bridges
#
# Goss, Aron, Deneubourg and Pasteels (1989) joined an ants' nest to some food by two bridges, one
# long and one short. At first the ants take both. But each ant leaves a chemical, called
# **pheromone**, which the others can smell. Ants on the short bridge return sooner, so its pheromone
# grows faster. This attracts more ants, who add more pheromone.

# %%
pictures.two_bridges()

# %% [markdown]
# In this simulation most ants end on the short bridge, although no ant has compared the two. The
# short bridge wins in three runs of four. In the others, the long bridge wins by chance.
#
# **Ant colony optimisation** (ACO) turns this into an algorithm. Ours is close to its first form, the
# **Ant System** (Dorigo, Maniezzo and Colorni, 1996).
#
# ## One round trip
#
# We begin with the **travelling salesman problem** (TSP). One van must visit the paper's 32 customers
# and come home, by the shortest way. There are no loads and no clock. The best trip known is 449.5 long.
#
# A **node** is a place where an ant can stand. Nodes 0 to 31 are the customers, and node 32 is home.
# A route lists its nodes from home to home, such as `[32, 6, 2, 32]`, and a plan is a list of routes.
# The maps show the paper's customer numbers, which start at 1.

# %%
round32 = load("round32")
distance = round32.distance_matrix()
HOME, BEST = 32, 449.5


def cost(plan):
    return sum(distance[leg] for route in plan for leg in pairwise(route))


def in_words(plan):
    return f"{cost(plan):.1f}, {cost(plan) / BEST - 1:.1%} above the best"


# %% [markdown]
# An ant builds its plan one stop at a time, so it is a **construction heuristic**. At each stop it
# asks two questions:
#
# - Where *may* I go? `candidates(route, unserved)` lists the customers that are allowed next. `route`
#   is the current route so far, from home, and `unserved` holds the customers on no route yet. If
#   there are no candidates, the ant goes home and starts a new route. A new route always has
#   candidates.
# - Where *do* I go? `decide(here, options)` returns one of those candidates, for an ant at node
#   `here`. It may be random, so call it once for each stop.
#
# **Exercise 1.** Write the walk. The customers are `range(home)`. Return the list of routes when
# everybody is served. With `home` at 3 and room for two customers in a van, a plan could be
# `[[3, 0, 1, 3], [3, 2, 3]]`.


# %%
def walk(home, candidates, decide):
    ### BEGIN SOLUTION
    plan, unserved = [], list(range(home))
    while unserved:
        route = [home]
        while options := candidates(route, unserved):
            route.append(decide(route[-1], options))
            unserved.remove(route[-1])
        plan.append([*route, home])
    return plan
    ### END SOLUTION


# %%
ex.walk.check(walk)

# %% [markdown]
# On the round trip, every unserved customer is a candidate. The obvious choice is the nearest one.
# This is the **nearest neighbour** rule. It is **greedy**: it takes what looks best now.

# %%
walker = ex.walk.use(walk)


def anybody(route, unserved):
    return list(unserved)


def nearest(here, options):
    return min(options, key=lambda there: distance[here, there])


greedy = walker(HOME, anybody, nearest)
pictures.plot_routes(round32, {f"nearest neighbour: {in_words(greedy)}": greedy})

# %% [markdown]
# This trip is only 5.7% above the best. But the van moves outwards and ends far from home, when it
# is too late to change an early choice.
#
# The rule makes the same mistakes in every run. It needs **chance**, so that it sometimes tries
# another way, and **memory**, so that it knows which tries were good.
#
# ## How an ant chooses
#
# An ant at node $i$ knows two numbers about the leg to each candidate $j$.
#
# | | Name | What it says | Changes? |
# |:--|:--|:--|:--|
# | $\eta_{ij}$ (eta) | **visibility**, or **heuristic information** | how good the leg *looks*: 1 divided by its length | never |
# | $\tau_{ij}$ (tau) | **pheromone trail** | how good it has *been* so far | all the time |
#
# The ant multiplies the two into a weight. A candidate's chance is its share of the total weight.
# This is the **random proportional rule**, **Eq. 11**, where $A$ is the set of candidates:
#
# $$P_{ij} = \frac{\tau_{ij}^{\alpha} \eta_{ij}^{\beta}}{\sum_{u \in A} \tau_{iu}^{\alpha} \eta_{iu}^{\beta}}$$
#
# The power $\alpha$ (alpha) says how much to trust the trails, and $\beta$ (beta) how much to trust
# the visibility.
#
# **Exercise 2.** Write Eq. 11. `pheromone` and `visibility` are NumPy arrays, with one positive number
# for each candidate. Return an array of their chances.


# %%
def chances(pheromone, visibility, alpha, beta):
    ### BEGIN SOLUTION
    weights = pheromone**alpha * visibility**beta
    return weights / weights.sum()
    ### END SOLUTION


# %%
ex.chances.check(chances)

# %% [markdown]
# Try it with alpha 1 and beta 2. One candidate is 10 away and the other 20. With equal trails, half
# the distance means four times the weight. Then put six times as much pheromone on the longer leg.

# %%
chances_of = ex.chances.use(chances)
looks = 1 / np.array([10, 20])
print("equal trails:        ", chances_of(np.array([1.0, 1.0]), looks, 1, 2).round(2))
print("more on the long leg:", chances_of(np.array([1.0, 6.0]), looks, 1, 2).round(2))

# %% [markdown]
# Now the far candidate is the more likely one. `nearest` could never choose it. An **ant** is a walk
# that draws each stop at random, with these chances.

# %%
visibility = 1 / (distance + np.eye(HOME + 1))  # the diagonal is never used, but must not be 1/0


def one_ant(pheromone, alpha, beta, rng, log=None):
    def decide(here, options):
        shares = chances_of(pheromone[here, options], visibility[here, options], alpha, beta)
        there = rng.choices(options, shares)[0]
        if log:  # for the film, below
            log.choice(here, options, shares, there)
        return there

    return walker(HOME, anybody, decide)


# %%
fresh = np.ones_like(distance)
tries = [one_ant(fresh, 1, 2, Random(seed)) for seed in range(3)]
pictures.plot_routes(round32, {in_words(plan): plan for plan in tries})

# %% [markdown]
# While all trails are equal, these three ants are much worse than the greedy rule. But their trips
# differ, so we can learn by comparing them.
#
# ## How a colony remembers
#
# In one **iteration** every ant makes a plan, and then they all lay pheromone on the legs that they
# drove. The amount is called a **deposit**. By **Eq. 15**, route $r$ lays more if its length $d_r$ is
# shorter. $Q$ is a constant, 100 in the paper:
#
# $$\Delta\tau_{ij}^{r} = \begin{cases} Q / d_r & \text{if route } r \text{ drives from } i \text{ to } j \cr 0 & \text{otherwise} \end{cases}$$
#
# **Eq. 14** adds up the deposits on each leg:
#
# $$\Delta\tau_{ij} = \sum_{r} \Delta\tau_{ij}^{r}$$
#
# **Exercise 3.** Write Eq. 14. `routes[r]` lays `amounts[r]`, which is already $Q / d_r$, on every
# leg that it drives. Return a `size` by `size` NumPy array, with the leg from `i` to `j` at
# `[i, j]`. Mark a leg only in the direction in which it was driven: with time windows, the
# direction will matter.


# %%
def total_deposits(routes, amounts, size):
    ### BEGIN SOLUTION
    laid = np.zeros((size, size))
    for route, amount in zip(routes, amounts, strict=True):
        for here, there in pairwise(route):
            laid[here, there] += amount
    return laid
    ### END SOLUTION


# %%
ex.total_deposits.check(total_deposits)

# %%
add_up = ex.total_deposits.use(total_deposits)


def laid_by(plans):
    routes = [route for plan in plans for route in plan]
    return add_up(routes, [100 / cost([route]) for route in routes], HOME + 1)


# %% [markdown]
# If trails only grew, the colony would never forget its first, bad plans. So pheromone
# **evaporates**. **Eq. 13** makes each new trail a mix of the old one and the deposits:
#
# $$\tau_{ij} \leftarrow \rho \tau_{ij} + (1 - \rho) \Delta\tau_{ij}$$
#
# **Exercise 4, a bug hunt.** This update follows another book, which also has a $\rho$ (rho). It
# raises no error, and a colony that uses it even seems to work. Make it agree with Eq. 13.


# %%
def update(pheromone, deposits, rho):
    ### BEGIN SOLUTION
    return rho * pheromone + (1 - rho) * deposits
    ### END SOLUTION
    ### BEGIN BUG
    # return (1 - rho) * pheromone + rho * deposits
    ### END BUG


# %%
ex.update.check(update)

# %%
blend = ex.update.use(update)

# %% [markdown]
# In this paper, rho is the share of a trail that is *kept*. In many books it is the share that is
# lost, the **evaporation rate**.
#
# ## The whole colony
#
# The best plan found until now is the **best-so-far solution**. Our short word for it is the
# **leader**. The paper gives it extra pheromone (section 2.5, step 6), which is called an **elitist**
# update. In each iteration:
#
# 1. Make `ants` plans, each by calling `ant(pheromone)`.
# 2. The leader is the plan with the lowest `score(plan)`, in this iteration or any before. On a tie,
#    the earlier plan wins.
# 3. One call of `learn(pheromone, plans, leader)` returns the next pheromone.
#
# **Exercise 5.** Write the loop. `ants` and `iterations` are whole numbers. Return a list with one
# `(plans, leader, pheromone)` for each iteration, as they are after step 3. Never look inside a
# plan, so that the loop will work on other problems too. `score` can be slow, so do not score all
# the old plans again.


# %%
def colony(pheromone, ant, score, learn, ants, iterations):
    ### BEGIN SOLUTION
    history, leader = [], None
    for _ in range(iterations):
        plans = [ant(pheromone) for _ in range(ants)]
        leader = min(plans if leader is None else [leader, *plans], key=score)
        pheromone = learn(pheromone, plans, leader)
        history.append((plans, leader, pheromone))
    return history
    ### END SOLUTION


# %%
ex.colony.check(colony)

# %% [markdown]
# Now join your five functions. We send 15 ants for 100 iterations, and the leader lays pheromone 15
# extra times. These settings are ours, not the paper's. `log` and `progress` are only for the film.

# %%
loop = ex.colony.use(colony)


def run(seed, alpha=1, beta=2, rho=0.9, log=None, progress=None):
    rng, done = Random(seed), count(1)

    def ant(pheromone):
        return one_ant(pheromone, alpha, beta, rng, log)

    def learn(pheromone, plans, leader):
        deposits = laid_by(plans) + len(plans) * laid_by([leader])  # Eq. 14 and 15
        pheromone = blend(pheromone, deposits, rho)  # Eq. 13
        if log:
            log.iteration(plans, leader, pheromone, rho=rho)
        if progress:
            progress(next(done) / 100)
        return pheromone

    return loop(np.ones_like(distance), ant, cost, learn, 15, 100)


# %% [markdown]
# A `Logbook` records what your ants do, and the film shows it. Press **Play**.


# %%
def filmed(seed, alpha=1, beta=2, rho=0.9, progress=None):
    log = views.Logbook(round32, fresh, visibility, alpha=alpha, beta=beta)
    run(seed, alpha, beta, rho, log, progress)
    return views.film(log)


filmed(seed=0)

# %% [markdown]
# At first there is pheromone everywhere. Then the legs of short trips gain more, and the others
# lose theirs, until one trip is left.
#
# Press **Follow one ant**, and step with the arrow keys. The chances come from your function. In
# iteration 1, only the visibility matters. Compare an ant of iteration 60.
#
# ## Did the trails help?
#
# The colony made 1,500 plans. Perhaps the best of any 1,500 tries would be as good. To find out, set
# alpha to 0, so that the ants ignore the trails. One run could be lucky, so each kind of colony gets
# five seeds.
#
# **Predict first:** will the best of 1,500 such ants beat the nearest neighbour rule?

# %%
with_trails = [run(seed) for seed in range(5)]

# %% tags=["answer"]
without = [run(seed, alpha=0) for seed in range(5)]


def gaps(history):
    return [100 * (cost(leader) / BEST - 1) for _, leader, _ in history]


curves = {"with trails": map(gaps, with_trails), "ignoring the trails": map(gaps, without)}
curves["nearest neighbour"] = [[100 * (cost(greedy) / BEST - 1)] * 100]  # a flat line
views.plot_bands(curves, label="best so far, % above the best known")

# %% tags=["guard"]
ends = [np.median([gaps(history)[-1] for history in runs]) for runs in (with_trails, without)]
assert round(100 * (cost(greedy) / BEST - 1), 1) == 5.7
assert sum(cost(history[-1][1]) < cost(greedy) for history in with_trails) >= 3
assert ends[0] < 5.5 and 38 < ends[1] < 52
assert ends[0] < 100 * (cost(greedy) / BEST - 1) < ends[1]
assert all(cost(plan) > 1.2 * cost(greedy) for plan in tries)

# %% [markdown] tags=["answer"]
# No. In the saved run, the median colony that ignores the trails ends 46% above the best known trip.
# With trails it ends 4% above, and four of the five seeds beat the greedy rule's 5.7%. The number
# of tries was the same, so memory made the whole difference.

# %% [markdown]
# Here is the best of your five trips. `evaluate`, from lesson 01, checks it.

# %%
trip = min((history[-1][1] for history in with_trails), key=cost)
visits = tuple(round32.customers[node].id for node in trip[0][1:-1])
verdict = evaluate(round32, Plan((Route("van", "D", 0, visits),)))
print("Feasible:", verdict.feasible)
pictures.plot_routes(round32, {f"your colony: {in_words(trip)}": trip})

# %% tags=["guard"]
assert verdict.feasible and np.isclose(verdict.cost, cost(trip))

# %% [markdown]
# ## Change the settings
#
# Each time you move a slider, your colony runs again. **Predict first:**
#
# 1. Which makes the weak trails disappear sooner, a low rho or a high one?
# 2. With alpha at 0, will strong trails still form?
# 3. With beta at 0, can the trails alone lead to a short trip in 100 iterations?
# 4. Is alpha 4 better than alpha 1?

# %%
views.explore(
    filmed,
    slow=True,
    alpha=views.slider("alpha (trust in trails)", 0, 4, 1, step=0.5),
    beta=views.slider("beta (trust in visibility)", 0, 5, 2, step=0.5),
    rho=views.slider("rho (share kept)", 0.3, 0.98, 0.9, step=0.02),
    seed=views.slider("seed", 0, 20, 1),
)

# %% tags=["guard"]
from mdhvrp_lite.steps import branching_factor


def median_gap(runs):
    return np.median([gaps(history)[-1] for history in runs])


forgetful = [run(seed, rho=0.3) for seed in range(5)]
assert 8 < median_gap(forgetful) < 16
assert all(branching_factor(history[19][2]) < 1.5 for history in forgetful)
assert all(branching_factor(history[19][2]) > 15 for history in with_trails)
assert all(branching_factor(history[-1][2]) < 7 for history in without)

# %% tags=["guard"]
blind = [run(seed, beta=0) for seed in range(5)]
assert 65 < median_gap(blind) < 85 and all(
    gaps(history)[-1] < gaps(history)[79] for history in blind
)

# %% tags=["guard"]
assert 8 < median_gap([run(seed, alpha=4) for seed in range(5)]) < 16

# %% [markdown] tags=["answer"]
# The percentages are medians of five seeds, above the best known trip. Our settings gave 4%.
#
# 1. A low rho. At 0.3, about one trip is left by iteration 20, and the colony ends at 12%.
# 2. Yes. The ants and the leader still lay pheromone, but no ant follows it.
# 3. No: 75%. The colony is still improving when it stops.
# 4. No: 12%. The ants copy an early trip, and stop trying others.

# %% [markdown]
# ## An open question
#
# On the round trip, a route is equally long in both directions. So a trail in one direction wastes
# half of what the ants learn. Change `laid_by` to mark both directions. Does the colony learn
# faster? Does it end better? Before you look, decide how many seeds would convince you.
#
# ## What we learned
#
# - An ant builds a plan one stop at a time. It draws each stop by pheromone and visibility (Eq. 11).
# - The colony's memory is a number on each leg. Ants add to it (Eq. 14 and 15), and it evaporates
#   (Eq. 13). In this paper, rho is the share that is *kept*.
# - Chance alone is far worse than the greedy rule. Chance with memory usually beats it.
#
# **In the package:** `search/ants.py` has Eq. 11, `search/pheromone.py` has Eq. 13 to 15, and
# `search/colony.py` the loop.
#
# **To read:**
#
# - Goss, Aron, Deneubourg and Pasteels (1989), "Self-organized shortcuts in the Argentine ant",
#   *Naturwissenschaften* 76. The two bridges, in three pages.
# - Dorigo, Maniezzo and Colorni (1996), "Ant System: optimization by a colony of cooperating agents",
#   *IEEE Transactions on Systems, Man, and Cybernetics B* 26. The original of your algorithm.
#
# **Save this notebook:** later lessons fetch your five functions from it.

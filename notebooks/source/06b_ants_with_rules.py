# %% [markdown]
# # 06b Ants on the paper's problem
#
# Your colony can find a short round trip. The paper's problem also has loads, priorities, a clock
# and ten vehicles. You will:
#
# - add the paper's last two equations for the colony, Eq. 12 and Eq. 16;
# - teach your ants the rules, and get a feasible plan from them;
# - repeat the paper's Fig. 3, and judge how much it shows.

# %%
from functools import partial
from itertools import islice, pairwise
from random import Random

import numpy as np

from mdhvrp_lite import evaluate, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson06 as ex
from mdhvrp_lite.course.own_work import saved_answer
from mdhvrp_lite.course.pictures import lesson06 as pictures
from mdhvrp_lite.course.scoreboard import Scoreboard
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# First we fetch your functions from the saved notebook of [lesson 06](06_ant_colony.ipynb). If one
# does not pass its check, the kit's version is used instead.

# %%
names = ["walk", "chances", "total_deposits", "update", "colony"]
saved = {name: saved_answer("06", name) for name in names}
walker, chances_of, add_up, blend, loop = (part.function for part in saved.values())
print("Yours:", ", ".join(name for name in names if saved[name].own) or "none yet")

# %% [markdown]
# ## Two more equations
#
# Your ants draw every stop at random. The paper's ants use the **pseudo-random proportional rule** of
# the **Ant Colony System** (Dorigo and Gambardella, 1997). Before each step, an ant draws a number $q$
# between 0 and 1. If $q$ is at most $q_0$, the ant takes its favourite, the candidate with the largest
# weight. This is **Eq. 12**:
#
# $$j = \begin{cases} \text{the candidate with the largest weight} & \text{if } q \le q_0 \cr \text{a candidate drawn by Eq. 11} & \text{otherwise} \end{cases}$$
#
# Using what you already know is called **exploitation**, and trying something else is
# **exploration**. Every metaheuristic must balance the two. With the paper's $q_0 = 0.88$, an ant
# draws at random at about one step in eight.
#
# **Exercise 1.** Write Eq. 12, and return the *position* of the chosen candidate. `weights` is an array,
# which need not add up to 1. If several are largest, take any of them. The random numbers `q` and
# `spin`, from 0 up to 1, have been drawn for you.
#
# To draw by Eq. 11, imagine a line, on which each candidate in turn has a part as long as its
# weight. `spin` chooses a point: 0 is the start of the line, and 1 is its end. This is the roulette
# wheel of lesson 05. With weights `[1, 3]`, a spin below 0.25 gives position 0, and a spin above it
# gives position 1.


# %%
def pick(weights, q0, q, spin):
    ### BEGIN SOLUTION
    if q <= q0:
        return int(np.argmax(weights))
    ends = np.cumsum(weights)
    return int(np.argmax(ends > spin * ends[-1]))
    ### END SOLUTION


# %%
ex.pick.check(pick)

# %%
picked = ex.pick.use(pick)

# %% [markdown]
# The paper also changes rho during a run. It starts at 1, and falls by 5% in each iteration, down to
# $\rho_{\min} = 0.6$. So trails evaporate slowly at first, and fast later. This is **Eq. 16**:
#
# $$\rho \leftarrow \max(0.95 \rho, \rho_{\min})$$


# %%
def decay(rho, rho_min):
    return max(0.95 * rho, rho_min)


# %% [markdown]
# ## From a walk to a plan
#
# The paper does not say how an ant gets its vehicles, so this part is ours. Every vehicle loads at
# the hub, which is in the same place as home in the round trip. So the ant walks on the same map as
# before. We keep the *order* in which it meets the customers. **Split**, from lesson 04, cuts that
# order into routes and gives each a vehicle. The result is a giant tour.
#
# A tour's score is its cost plus its penalties for broken rules. We add 1000 if it breaks any rule, so
# that a feasible plan becomes the leader as soon as there is one.

# %%
paper, HOME = load("paper32"), 32
distance = load("round32").distance_matrix()
search = Search(paper)


def tour_of(search, routes):
    return kit.split(search, [stop for route in routes for stop in route[1:-1]]).tolist()


def score(search, tour):
    price = search.price(tour)
    return price.score + (0 if price.feasible else 1000)


# %% [markdown]
# Pheromone goes on the routes that Split made. By Eq. 15 a short route lays more, which would favour
# a van that serves only one near customer. So we divide $Q$ by the cost and penalties of the whole
# plan instead.


# %%
def routes_of(search, tour):
    return [[HOME, *stops, HOME] for stops in search.routes(tour).values()]


def laid_by(search, tours, add_up):
    routes, amounts = [], []
    for tour, price in zip(tours, search.prices(tours), strict=True):
        for route in routes_of(search, tour):
            routes.append(route)
            amounts.append(100 / price.score)
    return add_up(routes, amounts, HOME + 1)


# %% [markdown]
# Here is a run of 10 ants and 60 iterations, which returns its last leader. Alpha, beta and rho are
# the paper's. We lower $q_0$ to 0.5, so that the ants explore more.


# %%
def run(seed, candidates, visibility, q0=0.5, log=None):
    rng, rho = Random(seed), 1.0

    def ant(pheromone):
        def decide(here, options):
            shares = chances_of(pheromone[here, options], visibility[here, options], 2, 2)  # Eq. 11
            q, spin = rng.random(), rng.random()
            there = options[picked(shares, q0, q, spin)]  # Eq. 12
            if log:
                log.choice(here, options, shares, there, q=q)
            return there

        return tour_of(search, walker(HOME, candidates, decide))

    def learn(pheromone, tours, leader):
        nonlocal rho  # so that the next call sees the changed rho
        rho = decay(rho, 0.6)  # Eq. 16
        deposits = laid_by(search, [*tours] + len(tours) * [leader], add_up)  # Eq. 14 and 15
        pheromone = blend(pheromone, deposits, rho)  # Eq. 13
        if log:
            plans = [routes_of(search, tour) for tour in tours]
            log.iteration(plans, search.plan(leader), pheromone, rho=rho)
        return pheromone

    score_of = partial(score, search)  # score, with its first argument filled in
    _, leader, _ = loop(np.ones_like(distance), ant, score_of, learn, 10, 60)[-1]
    return leader


# %% [markdown]
# First try the ants of lesson 06. Every unserved customer is a candidate, and the visibility depends
# only on distance.


# %%
def anybody(route, unserved):
    return list(unserved)


naive = [run(seed, anybody, 1 / (distance + np.eye(HOME + 1))) for seed in range(3)]
pictures.plot_scores({"the ants of lesson 06": search.prices(naive)})

# %% [markdown]
# All three runs end on a plan that breaks a rule. Split can cut an order, but cannot change it, and
# these ants know nothing about loads, priorities or time windows.
#
# ## Teach the ants the rules
#
# A **hard constraint** is a rule that must be kept. It belongs in the candidates, which the field calls
# the ant's **feasible neighbourhood**. We allow a customer only if:
#
# - the load still fits the largest vehicle, which holds 35;
# - the vehicle can still reach a depot. It may drive 140 and needs at least 30 to reach the hub, so
#   110 is left;
# - the customer is not more urgent than the one before. Priority 1 is the most urgent.
#
# When there is no candidate, your `walk` goes home and starts another route.

# %%
demand = [customer.demand for customer in paper.customers]
priority = [customer.priority for customer in paper.customers]
to_depot = paper.distance_matrix()[:HOME, HOME : HOME + 3].min(axis=1)


def candidates(route, unserved):
    here = route[-1]
    if here == HOME:
        return list(unserved)
    room = 35 - sum(demand[stop] for stop in route[1:])
    reach = 110 - sum(distance[leg] for leg in pairwise(route))
    return [
        there
        for there in unserved
        if demand[there] <= room
        and priority[there] >= priority[here]
        and distance[here, there] + to_depot[there] <= reach
    ]


# %% [markdown]
# A **soft constraint**, such as a time window, may be broken at a cost. It belongs in the visibility.
# A good next customer is near, and has a window that opens about 25 minutes after the current one.
# Each minute earlier or later than that adds 0.3 to the distance. For the hub we take 6:40, which is
# minute 400. We found these numbers by trying several.

# %%
opens = np.array([*(customer.earliest for customer in paper.customers), 400])
later = opens - opens[:, None]  # at [i, j]: how long after i's window j's opens
visibility = 1 / (distance + 0.3 * abs(later - 25))

# %%
tours = [run(seed, candidates, visibility) for seed in range(7)]
taught = {"the ants of lesson 06": naive, "with rules and a clock": tours}
pictures.plot_scores({name: search.prices(taught[name]) for name in taught})

# %% [markdown]
# In the saved run all seven plans are feasible, and the median costs 790. But the seed matters a
# lot: the worst costs over 1,100. Here is the best, checked by `evaluate`.

# %%
plan = search.plan(min(tours, key=partial(score, search)))
print("Feasible:", evaluate(paper, plan).feasible)
views.plot_plan(paper, plan)

# %% tags=["guard"]
from mdhvrp_lite.course import paper_ants

assert not any(price.feasible for price in search.prices(naive))
assert evaluate(paper, plan).feasible and evaluate(paper, plan).cost < 830
assert sum(price.feasible for price in search.prices(tours)) >= 5
assert 740 < np.median([score(search, tour) for tour in tours]) < 900
assert np.ptp([price.score for price in search.prices(tours)]) > 80

# Lessons 07 and 09 import these definitions.
assert np.allclose(visibility, paper_ants.visibility)
for seed in range(30):
    ours, theirs = (
        list(walker(HOME, allowed, lambda _, options, seed=seed: options[seed % len(options)]))
        for allowed in (candidates, paper_ants.candidates)
    )
    tour = tour_of(search, ours)
    assert ours == theirs and tour == paper_ants.tour_of(search, ours)
    assert score(search, tour) == paper_ants.score(search, tour)
assert np.allclose(*(lay(search, tours, add_up) for lay in (laid_by, paper_ants.laid_by)))

# %% [markdown]
# ## One decision in detail
#
# With rho at 0.6, an unused trail becomes tiny. After many hundreds of iterations, a colony may stop
# with an error about `nan`, "not a number". The cause is **underflow**: a number is too small for the
# computer to store, and becomes 0.
#
# **Exercise 2, a bug hunt.** The code below gives `nan` for the trails `1e-200` and `2e-200`. They
# are not zero, and one is still twice the other, so Eq. 11 has an answer. Make the code find it,
# for tiny trails and for ordinary ones.


# %%
def safe_chances(pheromone, visibility, alpha, beta):
    ### BEGIN SOLUTION
    # A common factor cancels in Eq. 11. With the strongest trail at 1, its power cannot underflow.
    weights = (pheromone / pheromone.max()) ** alpha * visibility**beta
    ### END SOLUTION
    ### BEGIN BUG
    # weights = pheromone**alpha * visibility**beta
    ### END BUG
    return weights / weights.sum()


# %%
ex.safe_chances.check(safe_chances)

# %% [markdown]
# For the next experiments we use the kit's colony, `"aco"`, which is compiled and so faster. It has
# the same equations, and the paper's settings. Its ants differ a little from yours: they choose a
# vehicle for each route, and may go home early. Split then cuts their order again.
#
# After iterations 1, 3, 6 and 30, we send one more ant over the trails and record every decision.

# %%
safe_chances_of = ex.safe_chances.use(safe_chances)
states = list(islice(iterate(paper, "aco", decode="split"), 30))
walks = {age: pictures.follow_an_ant(paper, states[age - 1].pheromone) for age in (1, 3, 6, 30)}
steps = min(len(decisions) for decisions in walks.values())

# %% [markdown]
# The picture shows the ant at one decision, with a row for each candidate. The last column is the
# chance that the ant really goes there. The sliders for alpha, beta and q0 change only this decision.
# **Predict first:**
#
# 1. With alpha at 0, will the chances follow the pheromone or the visibility?
# 2. After 30 iterations, will q0 = 0 often make the ant leave the strongest trail?


# %%
def show_decision(age, step, alpha, beta, q0):
    decision = walks[age][step - 1]
    drawn = safe_chances_of(decision.pheromone, decision.visibility, alpha, beta)
    is_favourite = np.arange(len(drawn)) == drawn.argmax()
    return pictures.plot_decision(decision, drawn, q0 * is_favourite + (1 - q0) * drawn)


views.explore(
    show_decision,
    step=views.slider("decision number", 1, steps, pictures.hardest(walks[3][:steps]) + 1),
    age=views.choice("after iteration", list(walks), 3),
    alpha=views.slider("alpha (trust in trails)", 0, 5, 2, step=0.5),
    beta=views.slider("beta (trust in visibility)", 0, 5, 2, step=0.5),
    q0=views.slider("q0 (take the favourite)", 0, 1, 0.88, step=0.02),
)

# %% tags=["guard"]
late = [safe_chances(d.pheromone, d.visibility, 2, 2)[d.pheromone.argmax()] for d in walks[30]]
assert abs(len(late) - 33) <= 4 and np.mean(np.array(late) > 0.99) > 0.75

# %% [markdown] tags=["answer"]
# 1. The visibility. Any trail to the power 0 is 1, so the pheromone has no effect.
# 2. No. In 29 of this ant's 33 decisions, the strongest trail has a chance of over 99% even by Eq. 11.
#    Early in the run, q0 matters much more: compare the last two columns after iteration 3.

# %% [markdown]
# ## The film
#
# Here is your own colony again, on seed 0. The film shows each ant's routes after Split. Press
# **Follow one ant** to see how Eq. 12 chose the order of the customers.

# %%
log = views.Logbook(paper, np.ones_like(distance), visibility, alpha=2, beta=2, q0=0.5)
leader = run(0, candidates, visibility, log=log)
views.film(log)

# %% tags=["guard"]
assert leader == tours[0] and search.price(leader).feasible

# %% [markdown]
# Most trails soon disappear, and the colony repeats one feasible plan. The curve shows the cost
# without penalties, so it can jump up when a more expensive plan breaks fewer rules.
#
# The next controls run 30 of the kit's ants, and start at the paper's settings. **Predict first:** will
# the plan be better or worse if rho falls only to 0.96? And if it falls to 0.6, but alpha is 1 and
# q0 is 0?


# %%
def kit_film(alpha, beta, rho_min, q0, seed, progress):
    settings = {"alpha": alpha, "beta": beta, "rho_min": rho_min, "q0": q0, "decode": "split"}
    return views.film(solve(paper, "aco", seed=seed, iterations=60, progress=progress, **settings))


views.explore(
    kit_film,
    slow=True,
    alpha=views.slider("alpha (trust in trails)", 0, 5, 2, step=0.5),
    beta=views.slider("beta (trust in visibility)", 0, 5, 2, step=0.5),
    rho_min=views.slider("lowest rho (share kept)", 0.1, 0.98, 0.6, step=0.02),
    q0=views.slider("q0 (take the favourite)", 0, 1, 0.88, step=0.02),
    seed=views.slider("seed", 0, 20, 1),
)


# %% tags=["guard"]
def median_score(**settings):
    runs = (iterate(paper, "aco", seed=seed, decode="split", **settings) for seed in range(5))
    prices = ([state.price for state in islice(states, 60)] for states in runs)
    return np.median([min((not p.feasible, p.score) for p in found)[1] for found in prices])


medians = [median_score(), median_score(rho_min=0.96), median_score(alpha=1, q0=0)]
assert np.allclose(medians, [882, 843, 749], rtol=0.06) and medians[0] == max(medians)

# %% [markdown] tags=["answer"]
# Both changes keep the ants exploring for longer, and both help here. Over seeds 0 to 4, the median
# score is 882 with the paper's settings, 843 with the higher rho, and 749 with alpha 1 and q0 0.

# %% [markdown]
# ## The paper's Fig. 3, over many seeds
#
# Choosing such settings is called **parameter tuning**. The paper tries six sets, draws one curve for
# each, and picks $\alpha = 2$, $\beta = 2$ and $\rho_{\min} = 0.6$. Its text does not list the other
# five, so **we chose five** that each differ from the winner in one number. We add a row for $q_0$.
# Each row gets the same eight seeds, with 10 ants and 30 iterations.


# %%
common = {"decode": "split", "ants": 10}


def trial(**settings):
    runs = (iterate(paper, "aco", seed=seed, **common, **settings) for seed in range(8))
    prices = ([state.price for state in islice(states, 30)] for states in runs)
    return [min(found, key=lambda price: (not price.feasible, price.score)) for found in prices]


# %%
six = {"the paper's winner": trial(), "alpha 1": trial(alpha=1), "alpha 4": trial(alpha=4)}

# %%
six |= {"beta 1": trial(beta=1), "beta 4": trial(beta=4), "lowest rho 0.9": trial(rho_min=0.9)}

# %%
exploring = trial(q0=0.5)
pictures.plot_scores(six | {"q0 0.5": exploring})

# %% tags=["guard"]
scores = np.array([[price.score for price in row] for row in six.values()])
assert len(set(scores.argmin(axis=0))) >= 3
medians = np.median([price.score for price in exploring]), np.median(scores[0])
assert medians[0] < medians[1] and np.allclose(medians, [816, 876], rtol=0.06)

# %% [markdown]
# The first six rows overlap widely. A figure with one run for each setting shows only one dot from each
# row, so almost any setting could win. We also compared the six rows seed by seed. In the saved
# run, five different settings won at least once, and the paper's choice never won. This does not
# prove that the paper is wrong, since we had to guess some details of its ants. It shows that one
# run is not enough to decide.
#
# The lowest median comes from a setting that Fig. 3 does not mention: 816 with q0 at 0.5, against 876.
# Eight seeds are too few to be sure, but this suggests that the paper's ants explore too little.
#
# ## The scoreboard
#
# Your seven runs go on the board. Each had 10 ants and 60 iterations, so it evaluated 600 plans.
# The rows above evaluated different numbers of plans, so this is not yet a fair comparison. The
# board tries more departure times, so its costs can be a little lower. **Save this notebook**, so
# that later lessons can show your row.

# %%
board = Scoreboard()
board.add("ants", tours, parts=[picked, *(part.function for part in saved.values())], kit="Split")
board

# %% [markdown]
# ## An open question
#
# We taught the ants four things at once: load, distance limit, priority and time windows. Remove them
# one at a time. Which can the colony learn from its trails, and which must we tell it?
#
# ## What we learned
#
# - Eq. 12 balances exploitation and exploration. Eq. 16 sets how fast the colony forgets.
# - The same walk and loop solve a much harder problem. Hard constraints go in the candidates, and soft
#   ones in the visibility.
# - Settings must be compared over many seeds.
#
# **In the package:** `search/ants.py` has Eq. 12 and the visibility, and `search/kernels/walk.py` has the
# candidates.
#
# **To read:**
#
# - Dorigo and Gambardella (1997), "Ant Colony System: a cooperative learning approach to the
#   traveling salesman problem", *IEEE Transactions on Evolutionary Computation* 1. It explains the rule
#   of Eq. 12.
# - Gambardella, Taillard and Agazzi (1999), "MACS-VRPTW: a multiple ant colony system for vehicle
#   routing problems with time windows", in *New Ideas in Optimization*. Ants for a problem close to ours.
#
# **What still fails.** Strong trails attract ants, and ants make trails stronger. So a colony keeps
# an early plan, whether it is good or bad. Next we learn to notice this, and to fix it.

# %% [markdown]
# # 12 Beyond the paper
#
# When a suitcase will not close, swapping two things seldom helps. You take out an armful, and pack
# that corner again. If it comes out worse, you have lost a minute.
#
# That is **ruin and recreate**. It is not in the paper, it has fewer parts than IACO, and it is at
# the heart of some of the best routing methods known. In about 75 minutes you will:
#
# - write a ruin, a repair, and the rule of **simulated annealing**, and join them into a solver;
# - plug your own steps into the kit's method `lns`, and race them against IACO;
# - say which tools lead the field today, and test ours against them yourself.

# %%
import math
from dataclasses import replace
from functools import lru_cache, partial
from itertools import combinations

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, generate, load, solve, views
from mdhvrp_lite.course.exercises import lesson08
from mdhvrp_lite.course.exercises import lesson12 as ex
from mdhvrp_lite.course.pictures import lesson12 as pictures
from mdhvrp_lite.search import Search

# %% [markdown]
# ## A plan that 3-opt cannot mend
#
# A village has a depot at each end, and a van in each that holds 7. Both vans are full. The western
# one crosses the map for customer 2, whose parcel weighs 3. The eastern one crosses it the other way
# for customers 3, 4 and 5, whose parcels weigh 1 each.

# %%
spots = [(0, 25), (5, 10), (50, 25), (20, 30), (20, 5), (25, 20), (65, 25), (60, 35)]
demands = [2, 2, 3, 1, 1, 1, 2, 2]
customers = [Customer(str(c), *spots[c], demand=demands[c]) for c in range(8)]
depots = [Depot("W", 0, 15), Depot("E", 60, 15)]
vans = [VehicleType("van", depot.id, capacity=7, count=1) for depot in depots]
small = Search(Problem(customers, depots, vans))

stuck = {8: [0, 2, 1], 9: [4, 5, 3, 7, 6]}
pictures.plot_plans(small, {"both vans cross the map": stuck})

# %% [markdown]
# You can see the cure: one heavy parcel for three light ones. Can the moves of lesson 08 see it? We
# try every 3-opt move on the giant tour, and every swap of one or two genes for one or two others.
# (An exercise's `reference` is the kit's answer to it.)

# %%
tour = small.join(stuck).tolist()
moves = []
for cuts in combinations(range(1, 11), 3):
    moves += lesson08.reconnections.reference(tour, *cuts)
for i, j, k, m in combinations(range(1, 11), 4):
    if j - i <= 2 and m - k <= 2:
        moves.append(lesson08.trade.reference(tour, i, j, k, m))

better = sum(price.beats(small.price(tour)) for price in small.prices(moves))
assert better == 0
print(f"Of {len(moves)} moves, {better} give a better plan.")

# %% [markdown]
# Every part of the cure, taken alone, overloads a van. We could go easy on overloads for a while, as
# lesson 08 did, and here that would work. We could add a move that swaps one for three, and then meet
# a village that needs two for five. Each new move costs more code and a longer search.
#
# So let us stop listing moves. **Take some customers out, and put each back where it costs least.**
# Once several are out there is room in the vans, and the plan can settle in quite another way. This one
# step can reach a vast number of plans, of which we build just one. Hence its other name, **large
# neighbourhood search**, or LNS.
#
# ## Ruin
#
# In this lesson a plan is a dict like `stuck`, from each marker to its list of customers. A spare
# vehicle has an empty list. The simplest ruin picks its victims blindly.
#
# **Exercise 1.** Return a list of `count` different customers, drawn with the NumPy generator `rng`
# from all the routes. If there are fewer than `count`, return them all.


# %%
def pick_anyone(routes, count, rng):
    ### BEGIN SOLUTION
    everyone = [customer for route in routes.values() for customer in route]
    return rng.permutation(everyone)[:count].tolist()
    ### END SOLUTION


# %%
ex.pick_anyone.check(pick_anyone)

# %% [markdown]
# A **ruin** only says whom to remove. Taking them out is the same job whoever chose them.

# %%
anyone = ex.pick_anyone.use(pick_anyone)


def random_ruin(search, routes, count=6):
    return anyone(routes, count, search.rng)


def without(routes, removed):
    return {marker: [c for c in route if c not in removed] for marker, route in routes.items()}


# %% [markdown]
# ## Recreate
#
# To put a customer back, hold an auction. Every place in every route makes an **offer**: how much
# that route's score would rise if the customer went there. A score includes penalties, so a full van
# does make an offer, but a very dear one.
#
# **Exercise 2.** Return a list of all the offers for `customer`, each a tuple
# `(extra, marker, place)`. Place 0 is before the first stop. `score(marker, route)` scores one route.
# Leave `routes` as it is.


# %%
def offers(routes, customer, score):
    ### BEGIN SOLUTION
    found = []
    for marker, route in routes.items():
        now = score(marker, route)
        for place in range(len(route) + 1):
            longer = [*route[:place], customer, *route[place:]]
            found.append((score(marker, longer) - now, marker, place))
    return found
    ### END SOLUTION


# %%
ex.offers.check(offers)

# %% [markdown]
# The score of a route is `route_price` from lesson 04. Most routes survive a ruin untouched and are
# asked the same question again, so we remember the answers.

# %%
offers_for = ex.offers.use(offers)


@lru_cache(maxsize=100_000)
def remembered(search, marker, route):
    return search.route_price(marker, route).score


def route_score(search, marker, route):
    return remembered(search, marker, tuple(route))


# %% [markdown]
# A **repair** takes the removed customers in a random order, and gives each to the winner of an auction.
# With `min` to pick the winner, it is *greedy*: the cheapest insertion of lesson 04.


# %%
def repair(search, routes, removed, winner=min):
    routes = {marker: list(route) for marker, route in routes.items()}
    for customer in search.rng.permutation(removed).tolist():
        _, marker, place = winner(offers_for(routes, customer, partial(route_score, search)))
        routes[marker].insert(place, customer)
    return routes


# %%
misfits = [2, 3, 4, 5]
mended = repair(small, without(stuck, misfits), misfits)
pictures.plot_step(small, stuck, misfits, mended)

# %% [markdown]
# One step, and nobody had to invent a swap of one for three. But we chose the victims ourselves.
# **Predict first:** how often will a blind ruin be as lucky? Is it best to remove two customers, or
# five, or all eight?


# %%
def plan_score(search, routes):
    return sum(route_score(search, marker, route) for marker, route in routes.items())


def escapes(count):
    removed = random_ruin(small, stuck, count)
    after = repair(small, without(stuck, removed), removed)
    return plan_score(small, after) < plan_score(small, stuck) - 1e-6


# %%
escaped = {count: sum(escapes(count) for _ in range(200)) for count in range(1, 9)}
assert escaped[1] == 0 and escaped[2] < escaped[5] < escaped[8]
pictures.plot_escapes(escaped, 200)

# %% [markdown]
# Small ruins get nowhere, since there is no room to do anything new. In the village, the larger the
# better: greed alone can plan for eight customers. It cannot for eighty. There a total ruin throws away
# all that the search has learned, and is slow as well. We want a ruin that is small, and yet makes room.
#
# ## Strings
#
# Take six customers at random from a large plan, and you leave six little holes, far apart. Often the
# best place for each is the hole that it came from. Room is only useful if it is *in one place*.
#
# Christiaens and Vanden Berghe (2020) therefore remove **strings**, runs of consecutive stops, from a
# few routes that pass through the same district. A string frees a van's load and a stretch of its day
# together, and the neighbouring vans can bid for it. They call the method SISR: *slack induction by
# string removals*.
#
# **Exercise 3.** `nearest` lists all the customers, from the centre of the district outwards. Go through
# it. If a customer's route is not yet cut, cut a string from it, and stop at `count` strings. A string
# starts `length // 2` stops before that customer, or at the first stop if there are not so many. It has
# `length` stops, unless the route ends first. Return one list of everyone in the strings.


# %%
def cut_strings(routes, nearest, count, length):
    ### BEGIN SOLUTION
    marker_of = {customer: marker for marker, route in routes.items() for customer in route}
    strings = {}
    for customer in nearest:
        marker = marker_of[customer]
        if marker not in strings and len(strings) < count:
            start = max(routes[marker].index(customer) - length // 2, 0)
            strings[marker] = routes[marker][start : start + length]
    return [customer for string in strings.values() for customer in string]
    ### END SOLUTION


# %%
ex.cut_strings.check(cut_strings)

# %% [markdown]
# Chance picks the centre, and whether to cut many short strings or a few long ones. Here `count`
# counts customers again: about that many go, either way.

# %%
strings_from = ex.cut_strings.use(cut_strings)


def string_ruin(search, routes, count=6):
    centre = search.rng.integers(search.n)
    nearest = np.argsort(search.distance[centre, : search.n]).tolist()
    length = int(search.rng.integers(1, 5))
    return strings_from(routes, nearest, math.ceil(count / length), length)


# %% [markdown]
# Now the paper's problem. An offer looks at one route at a time, so it cannot see priority *between*
# routes, and we ask for priority only within each. A first plan needs no new code: it is the repair of
# a total ruin. It is a poor plan, and may well break a rule.

# %%
paper = replace(load("paper32"), priority="route")


def first_plan(search):
    empty = {marker: [] for marker in range(search.n, search.size)}
    return repair(search, empty, range(search.n))


# %% [markdown]
# Each attempt below is one step from the same first plan. **Predict first:** which ruin leaves its
# holes together? Does a step usually help, harm, or change nothing? The dashed lines are the empty
# drives: from the depot to the hub, and home.

# %%
start = first_plan(Search(paper))


def try_step(ruin, count, attempt):
    search = Search(paper, seed=attempt)
    removed = ruin(search, start, count)
    after = repair(search, without(start, removed), removed)
    return pictures.plot_step(search, start, removed, after)


views.explore(
    try_step,
    count=views.slider("customers to remove, about", 1, 16, 6),
    attempt=views.slider("attempt", 1, 30, 1),
    ruin=views.choice("ruin", {"strings": string_ruin, "random": random_ruin}),
)

# %% [markdown]
# Many steps fail, and the better the plan, the more will. That is no matter if steps are cheap, for we need
# keep only the ones that we like.
#
# ## Blinks
#
# Greed has a blind spot. If the best plan needs a customer to take its *second* best place, and leave the
# best to somebody who comes later, a greedy repair in that order will never find it. SISR's remedy is to
# **blink**: now and then, overlook an offer. It does so one time in a hundred.
#
# **Exercise 4.** The offers come in no order. Go through them from the cheapest to the dearest,
# drawing one `rng.random()` for each. If the draw is below `blink`, overlook that offer, and
# otherwise return it at once. If you have overlooked them all, return the cheapest.


# %%
def choose(offers, blink, rng):
    ### BEGIN SOLUTION
    for offer in sorted(offers):
        if rng.random() >= blink:
            return offer
    return min(offers)
    ### END SOLUTION


# %%
ex.choose.check(choose)

# %%
chosen = ex.choose.use(choose)


def blinking_repair(search, routes, removed, blink=0.01):
    return repair(search, routes, removed, lambda bids: chosen(bids, blink, search.rng))


# %% [markdown]
# Compare the ants' roulette in lesson 06. That needed a weight for every choice, and exponents to tune. A
# blink needs only the order of the offers: the second best wins about once in a hundred auctions, and the
# third once in ten thousand, whatever the units of cost.
#
# ## Which steps do we keep?
#
# If we keep only improvements, we have a descent again. It walks out of traps like the village's, but it
# has traps of its own. **Simulated annealing** also accepts a plan that is worse by $\Delta$, with the chance
#
# $$P = e^{-\Delta / T}$$
#
# The **temperature** $T$ (not a time, here) is in the units of the score. A rise of $T$ is accepted about one time in three,
# and a rise of $5T$ less than once in a hundred. We begin hot, so that the search can roam, and cool it
# until it settles, as a smith cools metal slowly to let its atoms find their places.
#
# **Exercise 5, a bug hunt.** `luck` is a random number from 0 to 1. A plan that is no worse should
# always be accepted, and at a temperature of 0 no other. This version accepts every worse plan,
# when it does not crash.


# %%
def accept(rise, temperature, luck):
    ### BEGIN SOLUTION
    return rise <= 0 or (temperature > 0 and luck < math.exp(-rise / temperature))
    ### END SOLUTION
    ### BEGIN BUG
    # return luck < math.exp(rise / temperature)
    ### END BUG


# %%
ex.accept.check(accept)

# %% [markdown]
# That was the last part. Here is the whole method, with no population, no genes and no pheromone. After each
# step it yields the repaired plan's score, and that of the plan in hand.

# %%
accepted = ex.accept.use(accept)


def anneal(search, ruin, temperatures):
    routes = first_plan(search)
    for temperature in temperatures:
        removed = ruin(search, routes)
        repaired = blinking_repair(search, without(routes, removed), removed)
        rise = plan_score(search, repaired) - plan_score(search, routes)
        if accepted(rise, temperature, search.rng.random()):
            routes = repaired
        yield plan_score(search, repaired), plan_score(search, routes)


# %% [markdown]
# We cool by the same factor at every step, down to a hundredth of the first temperature.
#
# **Predict first:** what will the plan in hand do at a temperature of 0? And at 1000, which is more
# than a whole plan costs? Try a few seeds before you believe that one setting is best.


# %%
def cooling(hot, steps):
    return hot * np.geomspace(1, 0.01, steps)


def watch(hot, seed):
    temperatures = cooling(hot, 400)
    offered, held = zip(*anneal(Search(paper, seed), string_ruin, temperatures), strict=True)
    return pictures.plot_cooling(temperatures, offered, held)


views.explore(
    watch,
    slow=True,
    seed=views.slider("seed", 0, 9, 0),
    hot=views.choice("first temperature", [0, 3, 10, 30, 100, 1000], 100),
)

# %% [markdown]
# At 0 the plan in hand is always the best one, and long flat stretches show it stuck. When hot, it follows
# the grey dots up as well as down. Even then it does not drift off to nonsense, because every repair pulls
# towards a sensible plan. That makes the method forgiving about its temperature. Notice too that the last
# plan need not be the best, so a solver must keep both.
#
# ## Is this what the kit does?
#
# The kit's `lns` is the same loop, compiled, with its own random numbers. Two things can be checked. The
# offer for a place should be just what the kit's price for the whole plan goes up by. And on small problems,
# your loop and `lns` should both come close to the optimum that lesson 11 can prove.

# %%
for seed in range(30):
    search = Search(replace(generate(12, seed=seed), priority="route"), seed)
    rest = without(first_plan(search), [0])
    extra, marker, place = chosen(
        offers_for(rest, 0, partial(route_score, search)), 0.5, search.rng
    )
    whole = search.join({**rest, marker: [*rest[marker][:place], 0, *rest[marker][place:]]})
    assert math.isclose(plan_score(search, rest) + extra, search.price(whole).score)
print("The offers agree with the kit's prices on all 30 problems.")

# %%
gaps = []
for seed in range(10):
    little = replace(generate(7, seed=seed), priority="route")
    by_hand = min(held for _, held in anneal(Search(little), string_ruin, cooling(30, 200)))
    by_kit = solve(little, "lns", iterations=10, progress=False).cost
    gaps.append(np.array([by_hand, by_kit]) / solve(little, "exact", progress=False).cost - 1)
assert (np.median(gaps, axis=0) < 0.02).all()
print("For both, the median gap to the optimum over 10 problems is under 2%.")

# %% [markdown]
# Look at `gaps`, and you will find that your loop misses a few. Greed has habits: the first customer back takes
# the vehicle that is cheapest for one, which may be wrong for the route that grows around it.
#
# The kit adds what a larger or harder problem needs. It tries a customer mainly beside its near neighbours,
# and drops a hopeless repair half way. It raises the penalties when too few plans are feasible, and lowers
# them otherwise. Now and then it gives a whole route to another vehicle, or moves a cut-off time of `fleet`
# priority. The page `docs/lns.md`, in the kit's source folder, lists it all, and says in which order
# to read the code.
#
# Your ruin and your repair already have the shape that it asks for. An iteration of `lns` is `steps` steps.

# %%
yours = {"ruin": string_ruin, "repair": blinking_repair, "steps": 10}
result = solve(paper, "lns", **yours, iterations=40, progress=False)
views.plot_map(paper, result.plan)

# %% [markdown]
# ## The race
#
# Five runners get the same seconds, as lesson 10 taught. Two are all yours, in plain Python. One has your
# strings and the kit's compiled repair. The last two are the kit's own.

# %%
runners = {
    "your random ruin and repair": {"method": "lns", **yours, "ruin": random_ruin},
    "your strings and repair": {"method": "lns", **yours},
    "your strings, compiled repair": {"method": "lns", **yours, "repair": None},
    "lns, all compiled": {"method": "lns"},
    "IACO": {"method": "iaco"},
}
tracks = {"paper32": paper, "made80": load("made80"), "200 customers": generate(200, seed=12)}


def run(runner, track, seconds, seed):
    course = replace(tracks[track], priority="route")
    return solve(course, **runners[runner], seconds=seconds, seed=seed, progress=False)


# %% [markdown]
# **Predict first:** who has a feasible plan first? Can a page of Python keep up with six lessons'
# worth of compiled IACO? Does the order change on a longer track, or with more time? The clock is
# your computer's, so your picture will differ from the saved one.


# %%
def race(track, seconds, seed, progress):
    results = {}
    for runner in runners:
        results[runner] = run(runner, track, seconds, seed)
        progress(len(results) / len(runners))
    return pictures.plot_race(results)


views.explore(
    race,
    slow=True,
    seed=views.slider("seed", 0, 9, 0),
    track=views.choice("problem", list(tracks)),
    seconds=views.choice("seconds for each", [0.3, 1, 3]),
)

# %% [markdown]
# A runner always finishes its iteration, so a slow one may overrun a little. One race is an anecdote,
# so here are five more on the paper's problem, of a quarter of a second each.

# %%
finishes = {runner: [] for runner in runners}
for seed in range(5):
    for runner in runners:
        finishes[runner].append(run(runner, "paper32", 0.25, seed))
pictures.plot_finishes(finishes)

# %% [markdown]
# Read the middle three rows downwards. They are much the same idea, and what changes is how many steps fit into
# the time. A step in plain Python takes milliseconds, and a compiled one a small fraction of that. Ruin and
# recreate lives on sheer numbers of steps, so **a race measures the program as much as the idea**. Plain Python
# is the place to try an idea, at equal *steps*. Compile it once it has earned that.
#
# Between the last two rows, do not assume that the newer method wins. IACO with a good local search is no straw
# man: given time, both solve a problem of this size, and in a sprint on a larger one IACO may well lead. Go
# back to the race, and give them longer. You know from lesson 10 what it would take to settle the matter.
#
# ## Which parts matter?
#
# We took IACO apart in lesson 09, and `lns` deserves no less. Each row has the same number of
# compiled steps. **Predict first:** which loss will hurt most?

# %%
variants = {
    "every part on": {},
    "no blinks": {"blink": 0},
    "no annealing": {"hot": 0, "cold": 0},
    "strings of one": {"longest_string": 1},
    "ruins of one customer": {"longest_string": 1, "mean_removed": 1},
}
eighty = replace(tracks["made80"], priority="route")


def trial(options, seed):
    result = solve(eighty, "lns", **options, seed=seed, iterations=20, progress=False)
    return result.cost if result.feasible else math.inf


# %%
parts = {name: [trial(options, seed) for seed in range(6)] for name, options in variants.items()}
*several, one = parts.values()
assert np.median(one) > np.median(several)
views.plot_spread(parts)

# %% [markdown]
# Removing *several customers at once* is the idea that counts. Beside that, the refinements are hard to tell
# from the luck of the seed, in runs as short as these. Does that make them useless? Annealing spends steps now
# to avoid a trap later, and a short run has no later. Strings should matter most on long routes, and these
# vans make few stops. The open question below lets you test such excuses.
#
# ## Where the field stands
#
# Tang, Cai and Yang published in 2015. If you had to plan real routes today, these are the names to know.
#
# | Family | The idea | Where to look |
# |:--|:--|:--|
# | Ruin and recreate | This lesson. *Adaptive* LNS keeps several ruins and repairs, and favours those that have been paying. SISR needs just one of each. | Shaw (1998); Schrimpf and others (2000); Ropke and Pisinger (2006); Christiaens and Vanden Berghe (2020) |
# | Hybrid genetic search (HGS) | A GA in which local search polishes every child, and a plan survives for being different as well as for being cheap. | Vidal's [open-source HGS](https://arxiv.org/abs/2012.10384) |
# | PyVRP | A Python package with a C++ core. It grew out of HGS, and out of the winner of the DIMACS challenge for time windows. Version 0.14 uses *iterated local search*: disturb one plan, descend, and accept or not. | [Wouda, Lan and Kool](https://arxiv.org/abs/2403.13795); [pyvrp.org](https://pyvrp.org/) |
# | OR-Tools | Google's toolkit, in which many kinds of rule can be modelled. Its *guided local search* leaves a valley by penalising dear legs of the plan on which it is stuck. | [its routing options](https://developers.google.com/optimization/routing/routing_options) |
# | Exact methods | *Branch, cut and price*: lesson 11, with extra inequalities that lift the floor. For standard models, VRPSolver's authors expect proofs for most problems of up to 100 customers, and for many of up to 200. | [VRPSolverEasy](https://pypi.org/project/VRPSolverEasy/) |
#
# You have met nearly every ingredient. What the heuristics share is a quick way to improve a plan, a way to leave
# a valley, and great care over the price of one move. Whether the story is about ants, genes or hot metal matters
# much less.
#
# For a standard problem, try one of those packages first. But check the model before the speed: neither PyVRP
# nor OR-Tools covers all of the paper's, with its rush hours, soft windows and priority across the fleet.
#
# ### See for yourself
#
# Methods are compared on public problems, by their gap to the best plan that anyone has found. The page
# `docs/benchmarks.md` has our measurements of `lns` and IACO beside PyVRP and OR-Tools. To repeat them you need two
# things that do not come with the kit.
#
# 1. **The problems.** Download some from [PyVRP/Instances](https://github.com/PyVRP/Instances), each with its `.sol`
#    file of the best known plan, into a folder called `instances`. `load` reads them as they are. The page
#    `docs/benchmark-files.md` lists the formats, and how each set rounds its distances.
# 2. **The other solvers.** In a terminal, in the kit's source folder and with its environment active, the first line
#    installs them and the second runs the race:
#
# ```sh
# python -m pip install -e ".[bench]"
# python benchmarks/peers.py instances --seconds 10
# ```
#
# Every solver gets one thread and the same seconds, and every plan is priced by the same `evaluate`.
#
# ## An open question
#
# Invent a ruin. You might empty one whole route, or remove the customers whose absence saves most, or those whose
# windows are alike. Give `lns` your ruin alone, so that the repair stays compiled, and set it against `string_ruin`
# and `random_ruin` at equal steps, over enough seeds for the test of lesson 10. Does a ruin that picks one of the three
# at random beat each of them? Does the answer change in a run ten times as long?
#
# ## What we learned
#
# - Removing several customers and putting them back reaches plans that no short list of moves does.
# - Strings make room in one place, and blinks vary a greedy repair. In short runs, both matter less than the size
#   of the ruin.
# - Simulated annealing accepts a worse plan with the chance $e^{-\Delta/T}$, and lowers $T$ as time runs out.
# - A simple step, taken very often, can rival an elaborate method. So the speed of a step is part of the method.
#
# **What still fails.** Every problem so far was handed to us, tidy and complete. Yours will come as a spreadsheet,
# with a rule that no paper has heard of.
#
# **Next: [13 Your own problem](13_your_own_problem.ipynb)**
#
# ---
#
# Shaw, "Using constraint programming and local search methods to solve vehicle routing problems",
# *CP-98*, 1998.
#
# Schrimpf, Schneider, Stamm-Wilbrandt and Dueck, "Record breaking optimization results using the
# ruin and recreate principle", *Journal of Computational Physics* 159(2), 2000.
#
# Ropke and Pisinger, "An adaptive large neighborhood search heuristic for the pickup and delivery
# problem with time windows", *Transportation Science* 40(4), 2006.
#
# Christiaens and Vanden Berghe, "Slack induction by string removals for vehicle routing problems",
# *Transportation Science* 54(2), 2020.

# %% [markdown]
# # 12b Tabu search, and a race
#
# In [lesson 12](12_beyond_the_paper.ipynb), annealing used chance to leave a local optimum. Memory can do that too.
# We try it, and then return to your ruin and recreate. You will:
#
# - write tabu search, and compare it with annealing;
# - add blinks to your repair, and race your solver against the kit;
# - learn which methods and tools lead the field today.

# %%
import math
import time
from collections import namedtuple
from functools import lru_cache
from itertools import combinations, pairwise

import numpy as np

from mdhvrp_lite import load, solve, views
from mdhvrp_lite.course.exercises import lesson12 as ex
from mdhvrp_lite.course.own_work import saved_answer
from mdhvrp_lite.course.pictures import lesson12 as pictures
from mdhvrp_lite.search import Search

# %% [markdown]
# First we fetch your five functions from the saved notebook of lesson 12. The kit's version replaces any that is unfinished.

# %%
names = ["offers", "recreate", "cut_strings", "accept", "anneal"]
parts = {name: saved_answer("12", name) for name in names}
all_offers, recreated, strings_from, accepted, annealed = (parts[name].function for name in names)
for name, part in parts.items():
    print(f"{name}: {'yours' if part.own else 'from the kit'}")

# %% [markdown]
# ## Stuck in a local optimum
#
# Take the travelling salesman problem of lesson 06, whose best known tour is 449.5 long, and the 2-opt move of
# lesson 08. A move removes two **edges** (arcs without a direction) and adds two. A `Tour` has a `length`, its `stops`,
# and the two edges that its last move `added` and the two that it `removed`. The depot is stop 32.

# %%
Tour = namedtuple("Tour", "length stops added removed")
# Rounded like this, distances add up with no rounding error, so equal tours have equal lengths.
d = (np.round(load("round32").distance_matrix() * 2**20) / 2**20).tolist()
edge = [[(min(a, b), max(a, b)) for b in range(33)] for a in range(33)]
cuts = [(i, j) for i, j in combinations(range(1, 34), 2) if 1 < j - i < 32]


def two_opt(tour, i, j):
    old = tour.stops
    a, b, c, e = old[i - 1], old[i], old[j - 1], old[j]
    length = tour.length + d[a][c] + d[b][e] - d[a][b] - d[c][e]
    stops = old[:i] + old[i:j][::-1] + old[j:]
    return Tour(length, stops, (edge[a][c], edge[b][e]), (edge[a][b], edge[c][e]))


def neighbours_of(tour):
    return [two_opt(tour, i, j) for i, j in cuts]


def random_tour(rng):
    stops = (32, *rng.permutation(32).tolist(), 32)
    return Tour(sum(d[a][b] for a, b in pairwise(stops)), stops, added=(), removed=())


# %%
def descent(tour):
    path = [tour]
    # Tuples compare by their first item, so `min` finds the shortest tour.
    while (shortest := min(neighbours_of(path[-1]))).length < path[-1].length:
        path.append(shortest)
    return path


starts = [random_tour(np.random.default_rng(seed)) for seed in range(10)]
stuck = descent(starts[0])[-1]
print(f"The descent stops at {stuck.length:.1f}. None of the {len(cuts)} neighbours is shorter.")

# %% [markdown]
# Why stop there? We could always move to the best neighbour, even if it is worse.
#
# **Predict first:** where will the search be after six more steps?

# %% tags=["answer"]
onward = [stuck]
for _ in range(6):
    onward.append(min(neighbours_of(onward[-1])))
print(" -> ".join(f"{tour.length:.1f}" for tour in onward))

# %% [markdown] tags=["answer"]
# Where it began. After one step up, the best move is to undo that step. The search repeats the same two tours for ever.

# %% tags=["guard"]
assert len({tour.stops for tour in onward}) == 2 and onward[-1].stops == stuck.stops

# %% [markdown]
# ## Tabu search
#
# **Tabu search** (Glover, 1986) moves to the best neighbour that is *allowed*. Tabu means forbidden.
#
# - The **tabu list** holds the edges that recent moves removed. A move that adds any of them is tabu.
#   This prevents **cycling**: returning to the same tours again and again.
# - The **tabu tenure** is the number of steps for which an edge stays on the list.
# - The **aspiration criterion** allows a tabu move if its tour is shorter than the best so far. Such a
#   tour must be new.
#
# **Exercise 1.** Return the shortest allowed tour in the list `neighbours`.
# Use each tour's `length` and its two `added` edges. `tabu` is a set of edges, such as `{(0, 2), (1, 3)}`, and
# `best` is the shortest length so far. At least one neighbour is allowed.


# %%
def best_allowed(neighbours, tabu, best):
    ### BEGIN SOLUTION
    allowed = [tour for tour in neighbours if tabu.isdisjoint(tour.added) or tour.length < best]
    return min(allowed, key=lambda tour: tour.length)
    ### END SOLUTION


# %%
ex.best_allowed.check(best_allowed)

# %% [markdown]
# **Exercise 2.** Write the loop. In each of the `steps`, move to `pick(neighbours_of(tour), tabu, best)`.
# `pick` will be your `best_allowed`. Each step removes the two edges in the new tour's `removed`.
# `tabu` is the set of the edges removed in the last `tenure` steps. It is empty at first, and always if `tenure` is 0.
# `best` is the shortest length so far, including that of the first tour. Return a list of the tour after each step.


# %%
def tabu_search(tour, neighbours_of, pick, tenure, steps):
    ### BEGIN SOLUTION
    path, best = [], tour.length
    for step in range(steps):
        tabu = {edge for recent in path[max(step - tenure, 0) :] for edge in recent.removed}
        tour = pick(neighbours_of(tour), tabu, best)
        best = min(best, tour.length)
        path.append(tour)
    return path
    ### END SOLUTION


# %%
ex.tabu_search.check(tabu_search)

# %% [markdown]
# Here are 100 steps of your search. At first it follows the descent, whose line hides it. Try other seeds and tenures. A short tenure still allows cycles, and a long one
# forbids too many good moves.

# %%
pick = ex.best_allowed.use(best_allowed)
searched = ex.tabu_search.use(tabu_search)


def with_tabu(start, tenure=10):
    return searched(start, neighbours_of, pick, tenure, 100)


def watch(tenure, seed):
    paths = {"tabu search": with_tabu(starts[seed], tenure), "descent": descent(starts[seed])[1:]}
    return pictures.plot_held({name: [t.length for t in paths[name]] for name in paths}, top=560)


views.explore(
    watch,
    slow=True,
    tenure=views.slider("tenure", 0, 50, 10),
    seed=views.slider("seed", 0, 9, 0),
)

# %% [markdown]
# ## Memory or chance?
#
# One step of tabu search evaluates 495 tours, and one step of annealing evaluates one. To be fair, we give each
# 49,500 **evaluations**, with the same moves and the same ten first tours. A descent needs fewer, so we also try
# **multi-start**: descents from new random tours, until the budget is spent. We chose the tenure and the
# temperature on twenty other seeds.
#
# **Predict first:** put one descent, multi-start, tabu search and annealing in order, from best to worst.


# %%
def multi_start(start, rng):
    path = descent(start)
    while len(path) < 100:
        path += descent(random_tour(rng))
    return path[:100]


def with_annealing(start, rng):
    def step(tour, rng):
        return two_opt(tour, *cuts[rng.integers(len(cuts))])

    temperatures = (30 * np.geomspace(1, 0.03, 100 * len(cuts))).tolist()
    return annealed(start, step, lambda tour: tour.length, accepted, temperatures, rng)


# %% tags=["answer"]
rng = np.random.default_rng(10)
ends = {
    "one descent": [descent(start)[-1].length for start in starts],
    "multi-start": [min(multi_start(start, rng)).length for start in starts],
    "your tabu search": [min(with_tabu(start)).length for start in starts],
}

# %% tags=["answer"]
ends["your annealing"] = [min(with_annealing(start, rng)).length for start in starts]
views.plot_spread(ends, label="length of the best tour", marks={"best known, 449.5": 449.5})

# %% [markdown] tags=["answer"]
# The medians are 454.3 for annealing, 458.6 for tabu search, 462.5 for multi-start and 479.0 for one descent.
# Tabu search beat the descent from nine of the ten first tours. From the tenth, both found the best known tour.
#
# Ten runs are too few to say whether annealing or tabu search is better. On fifty other seeds, annealing won 22 times, tabu search won
# 22 times, and both medians were 454. Multi-start stayed behind, at 460.

# %% tags=["guard"]
assert [round(np.median(row), 1) for row in ends.values()] == [479.0, 462.5, 458.6, 454.3]
assert sum(np.less(ends["your tabu search"], ends["one descent"])) == 9
assert round(min(ends["one descent"]), 1) == 449.5 and len(cuts) == 495

# %% [markdown]
# ## Back to ruin and recreate
#
# Your solver of lesson 12 found feasible plans for the paper's problem, but not the best one. Does it need another idea,
# or only more speed? Here it is again. This time `solve_paper` takes the offers as an argument. Five runs take up to half a minute.

# %%
paper = Search(load("paper32"))
remembered = lru_cache(100_000)(lambda marker, route: paper.route_price(marker, route).score)


def paper_offers(routes, customer):
    return all_offers(routes, customer, lambda marker, route: remembered(marker, tuple(route)))


def string_ruin(search, routes):
    centre = search.rng.integers(search.n)
    nearest = np.argsort(search.distance[centre, : search.n]).tolist()
    count = int(search.rng.integers(1, 5))
    return sorted(strings_from(routes, nearest, count, math.ceil(10 / count)))


def price_of(routes):
    return paper.price(paper.join(routes))


def feasible_first(routes):
    price = price_of(routes)
    return not price.feasible, price.score


empty = {marker: [] for marker in range(paper.n, paper.size)}


def solve_paper(offers_for, seed):
    search = Search(paper.problem, seed)

    def step(routes, rng):
        return recreated(routes, rng.permutation(string_ruin(search, routes)).tolist(), offers_for)

    first = recreated(empty, search.rng.permutation(search.n).tolist(), offers_for)
    temperatures = (30 * np.geomspace(1, 0.03, 2000)).tolist()
    held = annealed(first, step, lambda r: price_of(r).score, accepted, temperatures, search.rng)
    return min(held, key=feasible_first)


# %%
began = time.perf_counter()
greedy = [solve_paper(paper_offers, seed) for seed in range(5)]
seconds = (time.perf_counter() - began) / 5
print(f"One run of 2,000 steps took {seconds:.1f} s.")

# %% [markdown]
# ## Blinks
#
# The best plan may need a customer to take the *second* best place, and leave the best for a later customer.
# Cheapest insertion never does that. So SISR, the string method of lesson 12, **blinks**: it does not see an offer, as if
# it had closed its eyes for a moment. This happens one time in a hundred.
#
# **Exercise 3.** `offers` is an unsorted list of tuples `(extra, marker, place)`. Go through them from the cheapest
# to the most expensive, and draw one `rng.random()` for each. If the draw is below `blink`, skip that offer.
# Otherwise return it. If you have skipped them all, return the cheapest.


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

# %% [markdown]
# Your `recreate` needs no change: we show it only the offer that you chose.
#
# **Predict first:** will blinks lower the median cost of five runs?

# %%
chosen = ex.choose.use(choose)


def blinking(blink, seed):
    rng = np.random.default_rng([seed, 1])  # not the same numbers as the search draws

    def offers_for(routes, customer):
        return [chosen(paper_offers(routes, customer), blink, rng)]

    return offers_for


# %% tags=["answer"]
blinked = [solve_paper(blinking(0.01, seed), seed) for seed in range(5)]
yours = {"yours": [*map(price_of, greedy)], "yours, with blinks": [*map(price_of, blinked)]}
optimum = {"the optimum, 708.02": 708.02}
pictures.plot_scores(yours, optimum)


# %% tags=["guard"]
def middle(prices):
    return np.median([price.score for price in prices])


assert all(715 < middle(row) < 755 and sum(p.feasible for p in row) >= 4 for row in yours.values())

# %% [markdown] tags=["answer"]
# Not by an amount that we can measure: in the saved run the medians are 737 and 735, and the runs in one row
# differ by more than 30. Our search already varies its repairs,
# because it shuffles the removed customers at every step.

# %% [markdown]
# ## The race
#
# The kit's method `lns` is the same loop, compiled, with some additions. We run it for your 2,000 steps (40 iterations
# of 50), and then for half the time of one of your runs. IACO gets the same time.
#
# The pictures show the search's quick estimate, by which the optimal routes score 708.2. With exact departure times
# they cost 708.02.
#
# **Predict first:** will `lns` be far better than your solver at equal steps? In half your time? Will it beat IACO?


# %%
def kit(method, seeds=range(5), **options):
    results = (solve(paper.problem, method, seed=s, progress=False, **options) for s in seeds)
    return [paper.price(paper.tour(result.plan)) for result in results]


same_steps = kit("lns", iterations=40, steps=50)
half_time = kit("lns", seconds=seconds / 2)

# %% tags=["answer"]
race = {
    "yours, 2,000 steps": yours["yours"],
    "lns, 2,000 steps": same_steps,
    "lns, half your time": half_time,
    "IACO, half your time": kit("iaco", seconds=seconds / 2),
}
pictures.plot_scores(race, optimum)

# %% tags=["guard"]
assert middle(same_steps) < 735 and middle(yours["yours"]) < 1.045 * middle(same_steps)

# %% [markdown] tags=["answer"]
# At equal steps `lns` is about 2% better: its median is 719.4, and yours is 736.8. In half your time, `lns`
# makes many more steps, and usually finds the optimal routes. So does the kit's IACO, which includes our additions
# to the paper: this problem is too small to separate them. The last two rows depend on the speed of your computer.

# %% [markdown]
# **A race measures the program as well as the idea.** So try an idea in plain Python, at equal *steps*, and
# compile it if it helps.
#
# ## Which parts matter?
#
# An **ablation** switches off one part at a time. Each row has eight seeds and 20,000 steps. One part of `lns` is its
# *vehicle moves*: they give a whole route to another vehicle, or start a repair in an unused vehicle.
#
# **Predict first:** which of the five variants below will never reach the optimum?

# %% tags=["answer"]
variants = {
    "every part on": {},
    "no blinks": {"blink": 0},
    "no annealing": {"hot": 0, "cold": 0},
    "ruins of one customer": {"longest_string": 1, "mean_removed": 1},
    "no vehicle moves": {"trade_chance": 0, "open_chance": 0},
}
ablation = {name: kit("lns", range(8), iterations=40, **off) for name, off in variants.items()}
pictures.plot_scores(ablation, optimum)

# %% tags=["guard"]
optimal = {name: sum(price.score < 709 for price in row) for name, row in ablation.items()}
assert min(optimal["every part on"], optimal["no blinks"]) >= 3 and optimal["no vehicle moves"] <= 1
assert middle(ablation["ruins of one customer"]) > middle(ablation["every part on"])
assert optimal["no annealing"] >= 3
assert min(price.score for price in ablation["every part on"]) > 708.1

# %% [markdown] tags=["answer"]
# In the saved run, only the last. The whole method reached the optimum in 7 runs of 8, in 5 without blinks, in 5
# without annealing, and in 1 with ruins of one customer. On sixty other seeds the five rows reached it 44, 36, 24, 11
# and 1 times. So vehicle moves and large ruins matter most. Annealing helps too, but eight runs were too few
# to show it. Blinks show no clear gain.
#
# Your solver has no vehicle moves, so it needs another idea as well as speed. Cheapest insertion picks the best vehicle for one customer,
# and that vehicle may be wrong for the finished route.

# %% [markdown]
# ## Where the field stands
#
# The paper is from 2015. To plan real routes today, these are the names to know.
#
# | Name | The idea |
# |:--|:--|
# | **Adaptive LNS** (ALNS; Ropke and Pisinger, 2006) | It has several ruins and repairs, and uses the successful ones more often. |
# | **Hybrid genetic search** (HGS; Vidal and others, 2012) | A genetic algorithm in which local search improves every child. A plan survives if it is cheap, or different from the others. |
# | [PyVRP](https://pyvrp.org/) (Wouda, Lan and Kool, 2024) | A Python package that began as HGS. Version 0.14 uses **iterated local search**: disturb the plan, descend, and accept or reject the result. |
# | [OR-Tools](https://developers.google.com/optimization/routing/routing_options) | Google's toolkit, for many kinds of rule. Its **guided local search** leaves a local optimum by adding penalties to expensive arcs. |
# | [VRPSolverEasy](https://pypi.org/project/VRPSolverEasy/) | An exact method, **branch, cut and price**: it combines the cuts of lesson 11b with the column generation of 11c. Its authors expect proofs for most standard problems of up to 100 customers. |
#
# All these heuristics have a quick way to improve a plan, and a way to leave a local optimum.
#
# For a standard problem, try one of the packages first. Check that it can express all your rules.
# The kit's `docs/benchmarks.md` compares PyVRP and OR-Tools with `lns` and IACO on public problems.
#
# ## An open question
#
# Give your solver a vehicle move: in some steps, before the ruin, let two random vehicles exchange their routes.
# Does it reach the optimum? Compare at equal steps, with enough seeds for the test of lesson 10.
#
# ## What we learned
#
# - Tabu search takes the best allowed move, even to a worse plan. Its tabu list keeps it from going straight back.
# - Compare ideas at equal evaluations or steps. In a race, the speed of the program counts too.
# - An ablation shows which parts matter on one problem. This mixed fleet needed vehicle moves.
#
# **In the package:** `search/lns/method.py` has the options of `lns` and its cooling schedule, and
# `search/lns/ruin_recreate.py` has the blinks. The kit has no tabu search.
#
# **To read:**
#
# - Glover (1990), "Tabu search: a tutorial", *Interfaces* 20. The method, explained by its inventor.
# - Ropke and Pisinger (2006), "An adaptive large neighborhood search heuristic for the pickup and delivery
#   problem with time windows", *Transportation Science* 40. More ruins and repairs, and a way to choose among them.
# - Vidal (2022), "Hybrid genetic search for the CVRP: open-source implementation and SWAP\* neighborhood",
#   *Computers & Operations Research* 140. What the GA of lesson 05 needs in order to compete.
#
# Every problem so far came complete and ready to use. In the last lesson, you bring your own.

# %% [markdown]
# # 08 3-opt
#
# Show a driver a route that crosses itself. They will not draw a hundred new routes. They will remove
# the crossing, and look for the next thing to fix.
#
# This is **local search**: make a small change, keep it if it helps, and go on until no change helps.
# The paper's version is 3-opt. You will:
#
# - write 2-opt and 3-opt, and say what a *local optimum* is;
# - compare 3-opt within a route with 3-opt on the giant tour;
# - make a feasible plan from one that breaks the rules.

# %%
import math
from itertools import combinations, islice, pairwise

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, evaluate, load, views
from mdhvrp_lite.course.exercises import lesson08 as ex
from mdhvrp_lite.course.pictures import lesson08 as pictures
from mdhvrp_lite.course.scoreboard import Scoreboard
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## Two cuts: 2-opt
#
# We begin with the travelling salesman problem. A **tour** lists the places in order, and its last leg
# leads back to its first place. Here place 0 is the depot.
#
# Cut two legs, or **edges**, and the tour has two pieces. There is only one other way to join them:
# with one piece reversed. This is **2-opt** (Croes, 1958). To "cut at `i`" is to remove the leg
# from `tour[i - 1]` to `tour[i]`.

# %%
spots = [(30, 35), (5, 35), (20, 10), (15, 40), (55, 20), (45, 45), (5, 10), (50, 0), (25, 20)]
distance = [[math.dist(here, there) for there in spots] for here in spots]


def length(tour, table=distance):
    # Rounded, so that an error in the last digit cannot look like progress.
    return round(sum(table[here][there] for here, there in pairwise([*tour, tour[0]])), 6)


def show(tours, columns):
    titled = {f"{name}: {length(tour):.1f}": tour for name, tour in tours.items()}
    return pictures.plot_rounds(spots, titled, columns, chain=True)


def two_opt(tour, i, j):
    return tour[:i] + tour[i:j][::-1] + tour[j:]


crossed = [0, 1, 2, 3, 4, 5, 6, 7, 8]
show({"before": crossed, "cut at 4 and 7": two_opt(crossed, 4, 7)}, columns=2)

# %% [markdown]
# This is the inversion of lesson 05. The GA chose its cuts at random, but we will try them all. Only
# two legs are new (in red), so we can find the saving without adding up the whole tour. This is called
# **delta evaluation**, and it is equally fast for a tour of any size.
#
# **Exercise 1.** Return how much shorter `two_opt(tour, i, j)` is than `tour`, from four entries
# `distance[here][there]`. The saving is negative if the tour gets longer. Here `0 < i < j <= len(tour)`,
# and a leg is equally long in both directions.


# %%
def saving(tour, i, j, distance):
    ### BEGIN SOLUTION
    a, b, c, d = tour[i - 1], tour[i], tour[j - 1], tour[j % len(tour)]
    return distance[a][b] + distance[c][d] - distance[a][c] - distance[b][d]
    ### END SOLUTION


# %%
ex.saving.check(saving)

# %% [markdown]
# ## The descent
#
# One small change is a **move**. The tours that one move can reach are a tour's **neighbours**, and
# together its **neighbourhood**. A **descent** goes to the best neighbour, again and again, until no
# neighbour is better. This rule is called **best improvement**.
#
# **Exercise 2.** Return a list of every tour that the descent visits, beginning with `tour`.
# `neighbours(tour)` gives a list that is never empty, and `score(tour)` gives a number. Move only if
# the score gets lower. Do not look inside a tour: most of the checker's "tours" are just numbers.


# %%
def descend(tour, neighbours, score):
    ### BEGIN SOLUTION
    path = [tour]
    while True:
        best = min(neighbours(path[-1]), key=score)
        if score(best) >= score(path[-1]):
            return path
        path.append(best)
    ### END SOLUTION


# %%
ex.descend.check(descend)

# %% [markdown]
# `combinations` lists every choice of cuts, and your `saving` selects those that shorten the tour.

# %%
saved_by = ex.saving.use(saving)
descent = ex.descend.use(descend)


def downhill(tour, neighbours, score):
    return descent(tour, lambda here: [here, *neighbours(here)], score)  # never an empty list


def cuts(tour, count):
    return combinations(range(1, len(tour) + 1), count)


def two_opt_moves(tour, table=distance):
    trip = [*tour, tour[0]]  # with the way home written out
    return [two_opt(tour, i, j) for i, j in cuts(tour, 2) if saved_by(trip, i, j, table) > 1e-9]


path = downhill(crossed, two_opt_moves, length)
stuck = path[-1]
show({f"after {step}": tour for step, tour in enumerate(path)}, columns=3)


# %% [markdown]
# No 2-opt move can shorten the last tour, so it is a **local optimum**. But the best of all tours, the
# **global optimum**, is only 175.8 long. A larger neighbourhood may reach it.
#
# ## Three cuts: 3-opt
#
# **3-opt** (Lin, 1965) cuts three legs, at `i < j < k`. The start of the list, A, and its end, D,
# stay where they are. Between them are two pieces, B = `tour[i:j]` and C = `tour[j:k]`. Either may
# come first, and each may be reversed. This makes $2 \times 2 \times 2 = 8$ tours, and one of them
# is `tour` itself.
#
# **Exercise 3.** Return a list of the other seven, in any order. They are the **reconnections**, or joins.


# %%
def reconnections(tour, i, j, k):
    ### BEGIN SOLUTION
    b, c = tour[i:j], tour[j:k]
    rb, rc = b[::-1], c[::-1]
    middles = [rb + c, b + rc, rb + rc, c + b, c + rb, rc + b, rc + rb]
    return [tour[:i] + middle + tour[k:] for middle in middles]
    ### END SOLUTION


# %%
ex.reconnections.check(reconnections)

# %% [markdown]
# Here is the local optimum. Click two legs: no join is shorter. Then cut a third, and look for a
# shorter tour.
#
# **Predict first:** how many of the seven joins have only two new legs?

# %% tags=["answer"]
rejoin = ex.reconnections.use(reconnections)


def other_tours(tour, at):
    return [two_opt(tour, *at)] if len(at) == 2 else rejoin(tour, *at)


pictures.cut_by_hand(spots, stuck, other_tours, length)

# %% [markdown] tags=["answer"]
# Three, if no two cut legs touch. They reverse B, or C, or both as one piece, so they are 2-opt moves.
# The other four are new. One of them exchanges B and C without reversing either, which suits time
# windows.

# %% [markdown]
# The paper's 3-opt (section 2.4.2) tries such moves until none helps. Here is the best move from our
# local optimum.


# %%
def three_opt_moves(tour):
    return [other for i, j, k in cuts(tour, 3) for other in rejoin(tour, i, j, k)]


escape = min(three_opt_moves(stuck), key=length)
show({"2-opt is stuck": stuck, "one 3-opt move": escape}, columns=2)

# %% [markdown]
# This is the global optimum.
#
# ## A round trip of 32 customers
#
# The shortest known tour of `round32`, from lesson 06, is 449.5 long. Here 2-opt has 528 choices of
# cuts, and 3-opt has 5,456, with seven joins each. So from each of five random tours we run 2-opt
# first, and then 3-opt. The maps show the first run.

# %%
round32 = load("round32")
km = round32.distance_matrix().tolist()


def round_trip(seed):
    start = [32, *np.random.default_rng(seed).permutation(32).tolist()]  # 32 is the depot
    rough = downhill(start, lambda tour: two_opt_moves(tour, km), lambda tour: length(tour, km))[-1]
    fine = downhill(rough, three_opt_moves, lambda tour: length(tour, km))[-1]
    return {"random": start, "2-opt": rough, "then 3-opt": fine}


trips = [round_trip(seed) for seed in range(5)]
pictures.plot_trips(round32, trips)

# %% tags=["guard"]
from itertools import permutations

shortest = min(length([0, *order]) for order in permutations(range(1, 9)))
assert np.isclose(length(escape), shortest) and round(shortest, 1) == 175.8
edges = [{*map(frozenset, pairwise([*t, t[0]]))} for t in [stuck, *rejoin(stuck, 2, 4, 7)]]
assert sorted(len(new - edges[0]) for new in edges[1:]) == [2, 2, 2, 3, 3, 3, 3]
assert len(list(cuts(range(33), 2))) == 528 and len(list(cuts(range(33), 3))) == 5456
above = {name: np.median([length(t[name], km) for t in trips]) / 449.53 - 1 for name in trips[0]}
assert 1.8 < above["random"] < 2.2 and 0.06 < above["2-opt"] < 0.14 and above["then 3-opt"] < 0.035
assert any(length(trip["then 3-opt"], km) < 449.6 for trip in trips)

# %% [markdown]
# In the median run, your 2-opt ends 10% above the best known tour, and your 3-opt 2% above it. Two of
# the five runs reach 449.5.
#
# ## Which path do we cut?
#
# On the paper's problem, four distances are not enough, because a move changes the time of every later
# stop. So we compute each neighbour's whole **score**: its cost, plus a **penalty** that grows with how
# badly it breaks the rules. `search.prices` gives both numbers for many tours at once, which is
# faster. So we keep each score with its tour, as a pair. `weight` multiplies the penalty.


# %%
def local_search(search, tour, moves, weight=1):
    def scored(tours):
        scores = [round(cost + weight * penalty, 6) for cost, penalty in search.prices(tours)]
        return list(zip(scores, tours, strict=True))

    def neighbours(pair):
        return scored([list(other) for other in moves(search, pair[1])])

    start = search.join(search.routes(tour)).tolist()  # so that it begins with a marker
    return [tour for _, tour in downhill(scored([start])[0], neighbours, lambda pair: pair[0])]


# %% [markdown]
# The tour is now the giant tour of lesson 04: a vehicle's marker, its customers, the next marker,
# and so on. The paper removes three edges "from the path". But a plan has many routes, so there are
# two interpretations.
#
# ### Within each route
#
# **Intra-route** moves treat each route as its own tour, which starts with its vehicle's marker.
# Here is a village with two depots. Each has a van that holds four parcels. The western van (marker
# 7) serves customer 3, far to the east.


# %%
def within_route_moves(search, tour):
    routes = search.routes(tour)
    for marker, customers in routes.items():
        for _, *changed in three_opt_moves([marker, *customers]):
            yield search.join({**routes, marker: changed}).tolist()


houses = [(5, 25), (20, 30), (15, 5), (45, 28), (60, 30), (70, 12), (50, 3)]
customers = [Customer(str(c), x, y, demand=1) for c, (x, y) in enumerate(houses)]
depots = [Depot("W", 0, 10), Depot("E", 55, 15)]
vans = [VehicleType("van", depot.id, capacity=4, count=1) for depot in depots]
small = Search(Problem(customers, depots, vans))
misplaced = [7, 0, 1, 3, 2, 8, 4, 5, 6]
print("Moves made within routes:", len(local_search(small, misplaced, within_route_moves)) - 1)

# %% [markdown]
# Each route is already in its best order. Customer 3 is on the wrong route, and these moves cannot
# change that.
#
# ### On the giant tour
#
# The giant tour is a path too. Cut it in three places, and exchange B and C. If one of them holds a
# marker, customers move to another vehicle: an **inter-route** move. We never reverse a piece with a
# marker, because that would give whole routes to other vehicles.
#
# The cuts below send customer 3 to the eastern van. Move the middle cut to 5, and customer 2 goes too.


# %%
def giant_tour_moves(search, tour):
    for i, j, k in cuts(tour, 3):
        if max(tour[i:k]) < search.n:  # customers only
            yield from rejoin(tour, i, j, k)
        else:
            yield tour[:i] + tour[j:k] + tour[i:j] + tour[k:]


views.explore(
    lambda i, j, k: pictures.plot_exchange(small, misplaced, sorted([i, j, k])),
    i=views.slider("a cut at", 1, 9, 3),
    j=views.slider("another at", 1, 9, 4),
    k=views.slider("and a third at", 1, 9, 6),
)


# %% [markdown]
# ## Two small moves: relocate and swap
#
# On the paper's problem a giant tour has over 12,000 such neighbours. Many useful ones move only a
# short piece. **Or-opt** (Or, 1976) moves up to three consecutive customers, and **relocate** moves one.
# Relocate has only a tenth as many neighbours.
#
# **Exercise 4.** Return a list of all the tours made by moving one customer of `tour` to another
# position. Numbers below `n` are customers, and the others are markers. `tour[0]` is a marker, and must
# stay first. Your list may be in any order, and may hold repeats or a copy of `tour`.


# %%
def relocations(tour, n):
    ### BEGIN SOLUTION
    others = []
    for i, gene in enumerate(tour):
        if gene < n:
            rest = tour[:i] + tour[i + 1 :]
            others += [[*rest[:j], gene, *rest[j:]] for j in range(1, len(tour)) if j != i]
    return others
    ### END SOLUTION


# %%
ex.relocations.check(relocations)

# %% [markdown]
# When two vans are full, relocating a customer overloads one of them. Two customers must change places
# *at the same time*. This is a **swap**, or **exchange**. In general it needs four cuts, so it is not
# part of 3-opt. Swaps are our addition to the paper.
#
# **Exercise 5.** Return the tour in which the pieces `tour[i:j]` and `tour[k:m]` have changed places.
# They may differ in length, and `i < j < k < m`.


# %%
def trade(tour, i, j, k, m):
    ### BEGIN SOLUTION
    return tour[:i] + tour[k:m] + tour[j:k] + tour[i:j] + tour[m:]
    ### END SOLUTION


# %%
ex.trade.check(trade)

# %% [markdown]
# We swap a customer with a customer, or a marker with a marker. In the second case, two routes
# exchange vehicles. To try it, we add an eighth customer to the village. Now both vans are full.

# %%
relocated = ex.relocations.use(relocations)
traded = ex.trade.use(trade)


def small_moves(search, tour):
    yield from relocated(tour, search.n)
    for i, k in combinations(range(1, len(tour)), 2):
        if i + 1 < k and (tour[i] < search.n) == (tour[k] < search.n):
            yield traded(tour, i, i + 1, k, k + 1)


full = Search(Problem([*customers, Customer("7", 12, 17, demand=1)], depots, vans))
blocked = local_search(full, [8, 0, 1, 3, 2, 9, 6, 7, 4, 5], giant_tour_moves)[-1]
freed = local_search(full, blocked, small_moves)[-1]
pictures.plot_plans(
    full, {"3-opt is stuck": full.routes(blocked), "with swaps": full.routes(freed)}
)

# %% [markdown]
# On the left, customers 3 and 7 are each in the wrong van, and no 3-opt move helps. On the right they
# have changed vans.
#
# ## The paper's problem
#
# We start from five of the kit's sweeps, cut by Split as in lesson 04. Every rule counts. The small
# moves go first, and then we add 3-opt on the giant tour. A descent may accept a small penalty to save
# a larger cost, so a last descent multiplies the penalty by ten.

# %%
paper = load("paper32")
search = Search(paper)
states = islice(iterate(paper, "sweep", decode="split"), 12)
sweeps = list({round(state.price.score): state.tour for state in states}.values())[:5]  # no repeats


def all_moves(search, tour):
    return [*small_moves(search, tour), *giant_tour_moves(search, tour)]


def finish(path):
    path = path + local_search(search, path[-1], all_moves)[1:]
    return path + local_search(search, path[-1], small_moves, weight=10)[1:]


within = [local_search(search, tour, within_route_moves) for tour in sweeps]
rough = [local_search(search, tour, small_moves) for tour in sweeps]

# %%
fine = [finish(path) for path in rough]

# %% [markdown]
# The next picture replays the first run, move by move.
#
# **Predict first:** will the descent remove the penalty early or late? Will the cost ever go up?

# %% tags=["answer"]
paths = {"on the giant tour": fine[0], "within routes": within[0]}
views.explore(
    lambda step, where: pictures.plot_descent(search, paths[where], step),
    step=views.slider("moves made", 0, max(map(len, paths.values())) - 1, 1),
    where=views.choice("interpretation", list(paths)),
)

# %% [markdown] tags=["answer"]
# Early: on the giant tour, the penalty is gone after 5 of the 15 moves. In this run the cost never
# goes up, although a move may add cost to remove a larger penalty.
#
# Within routes, the descent stops after two moves. The sweep's routes were in a good order, but had
# the wrong customers.

# %% [markdown]
# Here is where the descents ended. Each dot is one of the five starts.

# %%
descents = {
    "3-opt within routes": within,
    "relocate and swap": rough,
    "then 3-opt on the giant tour": fine,
}
ends = {name: search.prices([path[-1] for path in five]) for name, five in descents.items()}
pictures.plot_scores({"the sweeps": search.prices(sweeps), **ends}, {"the optimum": 708.02})

# %% [markdown]
# None of the five sweeps is feasible, and 3-opt within routes fixes only one. On the giant tour all
# five end feasible, between 729 and 853. Their median of 788 is 11% above the optimum. The small moves
# do most of the work.
#
# We cannot know what the authors meant. But they report a cost of 716.8, and only the giant tour comes
# near it, so we use that interpretation. Here is your best plan, checked by `evaluate`.

# %%
tours = [path[-1] for path in fine]
best = min(tours, key=lambda tour: (not search.price(tour).feasible, search.price(tour).score))
plan = search.plan(best)
print("Feasible:", evaluate(paper, plan).feasible)
views.plot_map(paper, plan)

# %% tags=["guard"]
assert full.price(freed).cost < full.price(blocked).cost
wide = sum(1 for _ in giant_tour_moves(search, best))
assert wide > 12_000 and 8 < wide / len(relocations(best, search.n)) < 12
assert evaluate(paper, plan).feasible
feasible = [sum(price.feasible for price in row) for row in (search.prices(sweeps), *ends.values())]
assert feasible[0] == 0 and feasible[1] <= 2 and feasible[3] >= 4
one, small_only, wide_too = ([price.score for price in row] for row in ends.values())
assert 750 < np.median(wide_too) < 830 and np.ptp(wide_too) > 60
assert np.allclose([min(wide_too), max(wide_too)], [729, 853], rtol=0.06)
assert np.median(one) > 1.2 * np.median(small_only)
assert np.median(small_only) < 1.1 * np.median(wide_too)
replayed = search.prices(fine[0])
assert replayed[7].feasible and len(within[0]) <= 4
assert 11 <= len(replayed) - 1 <= 20
assert all(later.cost < earlier.cost for earlier, later in pairwise(replayed))
assert small.routes(misplaced[:3] + misplaced[5:6] + misplaced[3:5] + misplaced[6:])[7] == [0, 1]

# %% [markdown]
# ## The scoreboard
#
# Your row is those five descents. The rows above it evaluated different numbers of plans, so this
# is not yet a fair comparison. **Save this notebook:** lesson 09 fetches this row and your
# functions.

# %%
board = Scoreboard()
board.add("3-opt", tours, parts=[descent, rejoin, relocated, traded], kit="sweep and Split")
board

# %% [markdown]
# In the saved run this row is 2% *worse* than the smoothed ants. A descent has only one start, and the
# colony tried 600 plans.
#
# ## An open question
#
# Write a descent that tries the neighbours in a random order, and takes the first that is better.
# This is **first improvement**. Does it evaluate fewer neighbours in total? Does it end with better
# plans, or worse ones? Use enough starts to be sure.
#
# ## What we learned
#
# - A local search is a neighbourhood and a descent. It stops at a local optimum, which depends on the
#   neighbourhood.
# - Larger neighbourhoods have fewer local optima, but take longer to search. Try the small ones first.
# - On this problem, most of the gain comes from inter-route moves.
#
# **In the package:** `search/three_opt.py` has both interpretations, and `search/kernels/moves.py` the
# moves. It uses first improvement, and mainly tries moves between customers who are close together.
#
# **To read:**
#
# - Lin (1965), "Computer solutions of the traveling salesman problem", *Bell System Technical
#   Journal* 44. The classic paper on 3-opt.
# - Bräysy and Gendreau (2005), "Vehicle routing problem with time windows, Part I: Route construction
#   and local search algorithms", *Transportation Science* 39. A survey of moves for problems like ours.
#
# **What still fails.** Where a descent ends depends on where it began. It needs many good and different
# starts, and the ants can supply them. The weekend path ends here, and lesson 09 joins the two
# methods.

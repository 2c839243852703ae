# %% [markdown]
# # 08 3-opt
#
# Show a driver a route that crosses itself, and they will not draw up a hundred new ones. They will
# put a finger on the crossing and say "do those two the other way round". Then they will look for
# the next thing to mend.
#
# That is **local search**: make a small change, keep it if it helps, and go on until none does. The
# paper spends only a few lines on its version, 3-opt. It turns out to matter more than anything
# else in the algorithm. In about 75 minutes you will:
#
# - write 2-opt and 3-opt, and say what a *local optimum* is and is not;
# - read the paper's 3-opt in two ways, within a route and on the giant tour, and measure both;
# - explain which move the kit adds to the paper's, and why full vehicles need it.

# %%
import math
from dataclasses import replace
from itertools import combinations, islice, pairwise, permutations

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, generate, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson08 as ex
from mdhvrp_lite.course.pictures import lesson08 as pictures
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## One van, one tangle
#
# We begin with a single van and no clock. Spot 0 is its depot, and a **tour** lists the spots in
# order, with the leg back to the start understood.

# %%
spots = [(30, 35), (5, 35), (20, 10), (15, 40), (55, 20), (45, 45), (5, 10), (50, 0), (25, 20)]
distance = [[math.dist(here, there) for there in spots] for here in spots]


def length(tour):
    return sum(distance[here][there] for here, there in pairwise([*tour, tour[0]]))


def show(tours, columns, chain=True):
    titled = {f"{name}: {length(tour):.1f}": tour for name, tour in tours.items()}
    return pictures.plot_rounds(spots, titled, columns, chain=chain)


# %% [markdown]
# ## Two cuts: 2-opt
#
# Cut two legs, and the tour falls into two pieces. There is just one other way to join them up:
# with one piece driven backwards. We say "cut at `i`" for the leg that arrives at position `i`.


# %%
def two_opt(tour, i, j):
    return tour[:i] + tour[i:j][::-1] + tour[j:]


tangle = [0, 1, 2, 3, 4, 5, 6, 7, 8]
show({"a tangle": tangle, "cut at 4 and 7": two_opt(tangle, 4, 7)}, columns=2)

# %% [markdown]
# You have seen this before: it is the inversion of lesson 05. But the GA picked its cuts blindly,
# and now we will try them all. Only two legs are new (in red), so we can tell what the change saves
# without adding up the whole tour.
#
# **Exercise 1.** Return how much shorter `two_opt(tour, i, j)` is than `tour`, from four entries of
# `distance`. Here `0 < i < j <= len(tour)`, and a leg is equally long in both directions.


# %%
def saving(tour, i, j, distance):
    ### BEGIN SOLUTION
    a, b, c, d = tour[i - 1], tour[i], tour[j - 1], tour[j % len(tour)]
    return distance[a][b] + distance[c][d] - distance[a][c] - distance[b][d]
    ### END SOLUTION


# %%
ex.saving.check(saving)

# %% [markdown]
# The tours that one such **move** can reach are a tour's **neighbours**, or its *neighbourhood*.
# `combinations` lists every choice of cuts.

# %%
saved_by = ex.saving.use(saving)


def cuts(tour, count):
    return combinations(range(1, len(tour) + 1), count)


def two_opt_moves(tour):
    return [two_opt(tour, i, j) for i, j in cuts(tour, 2)]


# %%
savings = [saved_by(tangle, i, j, distance) for i, j in cuts(tangle, 2)]
assert np.allclose(savings, [length(tangle) - length(other) for other in two_opt_moves(tangle)])
print(f"Of {len(savings)} moves, {sum(s > 1e-9 for s in savings)} save something.")

# %% [markdown]
# Four look-ups, however long the tour: that is why 2-opt can handle thousands of stops. Alas, the
# trick needs a piece to cost the same backwards as forwards. With windows and a rush hour it does
# not, and every later stop is reached at a new time too. So from here on we price whole neighbours.
#
# ## Going downhill
#
# A **descent** moves to the best neighbour, again and again, until no neighbour is better. (We ask
# for a gain above 1e-9. Otherwise a rounding error could pass for progress.)
#
# **Exercise 2, a bug hunt.** This should return every tour on the way down, from first to last. It
# does improve a tour, so its author was content. It could do much better. The checker tries it on a
# toy in which a "tour" is just a number.


# %%
def descend(tour, neighbours, score):
    path = [tour]
    while True:
        ### BEGIN SOLUTION
        best = min(neighbours(path[-1]), key=score, default=path[-1])
        ### END SOLUTION
        ### BEGIN BUG
        # best = min(neighbours(tour), key=score, default=tour)
        ### END BUG
        if score(best) > score(path[-1]) - 1e-9:
            return path
        path.append(best)


# %%
ex.descend.check(descend)

# %%
downhill = ex.descend.use(descend)
path = downhill(tangle, two_opt_moves, length)
show({f"after {step}": tour for step, tour in enumerate(path)}, columns=3)

# %% [markdown]
# The last tour has no crossing, and no 2-opt move can shorten it. It is a **local optimum**. Is it
# the best tour? With eight customers we can look at them all.

# %%
stuck = path[-1]
shortest = min(([0, *order] for order in permutations(range(1, 9))), key=length)
print(f"2-opt stopped {length(stuck) / length(shortest) - 1:.0%} above the shortest tour.")

# %% [markdown]
# A local optimum is the bottom of *a* valley, and which tours count as next door is our own choice.
# With a wider choice of moves, the same tour may lie on a slope.
#
# ## Three cuts: 3-opt
#
# Cut three legs, at `i < j < k`. The head and the tail stay where they are, and between them lie two
# loose pieces, B = `tour[i:j]` and C = `tour[j:k]`. Either may come first, and each may be driven
# either way. That makes $2 \times 2 \times 2 = 8$ tours, one of which we had already.
#
# **Exercise 3.** Return a list of the other seven, in any order.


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
# Now pick three legs of the tour on which 2-opt stuck. **Predict first:** how many of the seven have
# only two new legs, and so are 2-opt moves in disguise? Then hunt for cuts that give a shorter tour.

# %%
rejoin = ex.reconnections.use(reconnections)


def pick(**chosen):
    tours = {"stuck": stuck}
    for number, tour in enumerate(rejoin(stuck, *sorted(chosen.values())), start=1):
        tours[f"join {number}" + (" WINS" if length(tour) < length(stuck) - 1e-9 else "")] = tour
    return show(tours, columns=4, chain=False)


legs = {f"from {a} to {b}": i for i, (a, b) in enumerate(pairwise([*stuck, 0]), start=1)}
views.explore(
    pick,
    i=views.choice("cut the leg", legs, 2),
    j=views.choice("and the leg", legs, 4),
    k=views.choice("and the leg", legs, 7),
)

# %% [markdown]
# Three of the seven are 2-opt moves: reverse B, reverse C, or reverse the two as one. The other four
# are new. The plainest of them lets B and C change places with neither reversed, which lifts a
# stretch out and sets it down elsewhere. That one suits time windows well, since the stretch keeps
# its order. (When a piece is a single stop, reversing it does nothing, and some of the seven are
# alike.)
#
# Section 2.4.2 of the paper is now a few lines: remove three edges (its word for legs), join the
# path up again, keep the result if it is better, and repeat until nothing is.


# %%
def three_opt_moves(tour):
    return [other for i, j, k in cuts(tour, 3) for other in rejoin(tour, i, j, k)]


# %%
escape = min(three_opt_moves(stuck), key=length)
show({"2-opt is stuck": stuck, "one 3-opt move": escape}, columns=2)

# %% [markdown]
# That is the shortest tour. Did you find the cuts? One escape is an anecdote, so let us start both
# descents from 50 random tours.

# %%
rng = np.random.default_rng(8)
starts = [[0, *rng.permutation(range(1, 9)).tolist()] for _ in range(50)]
for name, moves in {"2-opt": two_opt_moves, "3-opt": three_opt_moves}.items():
    ends = [length(downhill(start, moves, length)[-1]) for start in starts]
    found = np.isclose(ends, length(shortest)).sum()
    print(f"{name}: {len(moves(tangle)):3} neighbours; shortest tour from {found} of 50 starts")

# %% [markdown]
# A wider neighbourhood has fewer traps, and takes longer to search. For $n$ stops there are about
# $n^2/2$ pairs of cuts, but $n^3/6$ triples.
#
# ## Which path do we cut?
#
# The paper says to remove three edges "from the path". But a plan has many routes, so this can be
# read in two ways.
#
# ### First reading: within each route
#
# Treat each route as a tour of its own, with its marker at the head. And where the paper says
# *shorter*, we say *a lower score*, since time and broken rules count too.


# %%
def within_route_moves(search, tour):
    routes = search.routes(tour)
    for marker, customers in routes.items():
        for _, *changed in three_opt_moves([marker, *customers]):
            yield search.join({**routes, marker: changed}).tolist()


# %% [markdown]
# A descent on a real problem prices thousands of neighbours at each step. The `Search` does that
# much faster in one call, so we pick the best here, and offer `downhill` only that one. Leave `weight`
# at 1 for now.


# %%
def polish(search, tour, moves, weight=1):
    def scores(tours):
        return [cost + weight * penalty for cost, penalty in search.prices(tours)]

    def best_neighbour(tour):
        others = [tour, *moves(search, tour)]
        return [others[np.argmin(scores(others))]]

    start = search.join(search.routes(tour)).tolist()  # so that it begins with a marker
    return downhill(start, best_neighbour, lambda tour: scores([tour])[0])


# %% [markdown]
# Here is a village with a depot at each end, and a van in each that holds four parcels. The western
# van (marker 7) has been given customer 3, far to the east.

# %%
houses = [(5, 25), (20, 30), (15, 5), (45, 28), (60, 30), (70, 12), (50, 3)]
customers = [Customer(str(c), x, y, demand=1) for c, (x, y) in enumerate(houses)]
depots = [Depot("W", 0, 10), Depot("E", 55, 15)]
vans = [VehicleType("van", depot.id, capacity=4, count=1) for depot in depots]
small = Search(Problem(customers, depots, vans))
misplaced = [7, 0, 1, 3, 2, 8, 4, 5, 6]

# %%
print("Moves made within routes:", len(polish(small, misplaced, within_route_moves)) - 1)

# %% [markdown]
# Each route is already in its best order. The fault lies in *who is on which route*, and this
# reading can never touch that. Nor could it ever unload an overloaded van.
#
# ### Second reading: on the giant tour
#
# The giant tour of lesson 05 is a path too. Cut *that* in three places and let B and C change
# places. If one of them holds a marker, customers cross it, into another vehicle.
#
# The first cuts below send customer 3 to the eastern van. **Predict first:** which cuts move two
# customers at once? What happens if both markers stay outside the pieces?

# %%
views.explore(
    lambda i, j, k: pictures.plot_exchange(small, misplaced, sorted([i, j, k])),
    i=views.slider("a cut at", 1, 9, 3),
    j=views.slider("another at", 1, 9, 4),
    k=views.slider("and a third at", 1, 9, 6),
)

# %% [markdown]
# One kind of move can now reorder a route, move a stretch to another vehicle or depot, put a van out
# of work or call out a spare one.
#
# One thing is not worth trying. Reversing a piece with a marker in it turns whole routes backwards
# and hands them to other vehicles, which is no small change. So we reverse only pieces that are all
# customers. That also cuts the work to a fraction.


# %%
def giant_tour_moves(search, tour):
    def ways(piece):
        return [piece, piece[::-1]] if len(piece) > 1 and max(piece) < search.n else [piece]

    for i, j, k in cuts(tour, 3):
        b, c = ways(tour[i:j]), ways(tour[j:k])
        middles = [x + y for x in b for y in c][1:] + [y + x for x in b for y in c]
        yield from (tour[:i] + middle + tour[k:] for middle in middles)


# %%
mended = polish(small, misplaced, giant_tour_moves)[-1]
pictures.plot_plans(
    small, {"within routes": small.routes(misplaced), "giant tour": small.routes(mended)}
)

# %% [markdown]
# ## The descent, replayed
#
# Now the paper's problem, starting from a sweep. To keep plain Python quick, we ask here for priority
# only within each route. Even so this cell takes a few seconds: each step on the giant tour prices
# well over ten thousand neighbours.

# %%
paper = load("paper32")
search = Search(replace(paper, priority="route"))
swept = next(iterate(search.problem, "sweep", seed=0)).tour

readings = {"on the giant tour": giant_tour_moves, "within routes": within_route_moves}
paths = {name: polish(search, swept, moves) for name, moves in readings.items()}

# %% [markdown]
# A penalty is a wall as well as a guide: the way to a better plan may lead through an overloaded van.
# So we add a third descent, which counts only a third of the penalty until it is stuck, and then ten
# times the penalty.

# %%
lenient = polish(search, swept, giant_tour_moves, weight=1 / 3)

# %%
strict = polish(search, lenient[-1], giant_tour_moves, weight=10)
paths = {"giant tour, lenient then strict": lenient + strict[1:], **paths}

# %% [markdown]
# **Predict first:** which will the descent go for first, the cost or the penalty? Will the cost
# ever go *up*? Step through it from 0, and then change the reading.

# %%
views.explore(
    lambda step, reading: pictures.plot_descent(search, paths[reading], step),
    step=views.slider("moves made", 0, max(map(len, paths.values())) - 1, 1),
    reading=views.choice("3-opt", list(paths)),
)

# %% [markdown]
# - **Within routes**, the descent is over almost before it has begun. The sweep's routes were already
#   in a sensible order. What was wrong was who rode with whom.
# - **On the giant tour**, the score falls at every step. The cost need not: a move may pay in fuel to
#   be rid of a larger penalty.
# - The **lenient** descent goes for the cost, and puts up with broken rules for longer. Its full score
#   may even rise. The strict steps at the end then buy the penalty off. Which of the three ends lowest?
#
# ## When three cuts are not enough
#
# Back in the village, add an eighth customer, so that both vans are full. Each has one customer that
# belongs with the other.

# %%
full = Search(Problem([*customers, Customer("7", 12, 17, demand=1)], depots, vans))
crossed = [8, 0, 1, 3, 2, 9, 6, 7, 4, 5]
jammed = polish(full, crossed, giant_tour_moves)[-1]

# %% [markdown]
# Nobody can move in until somebody has moved out, and either move alone overloads a van. The two
# must change places *at once*. We call that a **swap**, and in general it takes four cuts.
#
# **Exercise 4.** Return the tour in which the pieces `i:j` and `k:m` have changed places. They may
# differ in length, and `i < j < k < m`.


# %%
def trade(tour, i, j, k, m):
    ### BEGIN SOLUTION
    return tour[:i] + tour[k:m] + tour[j:k] + tour[i:j] + tour[m:]
    ### END SOLUTION


# %%
ex.trade.check(trade)

# %% [markdown]
# All choices of four cuts would be too many, so we trade only pieces of one or two customers.

# %%
traded = ex.trade.use(trade)


def moves_with_swaps(search, tour):
    yield from giant_tour_moves(search, tour)
    pieces = [(i, j) for i, j in cuts(tour, 2) if j - i <= 2 and max(tour[i:j]) < search.n]
    for (i, j), (k, m) in combinations(pieces, 2):
        if j < k:
            yield traded(tour, i, j, k, m)


# %%
freed = polish(full, jammed, moves_with_swaps)[-1]
pictures.plot_plans(full, {"3-opt is stuck": full.routes(jammed), "with swaps": full.routes(freed)})

# %% [markdown]
# **Swaps are our addition. They are not in the paper.** The kit offers all three searches, so that you
# can always tell what is whose:
#
# | In the kit | What it does | Whose |
# |:--|:--|:--|
# | `within_routes` | 3-opt in each route | the paper, on the first reading |
# | `on_giant_tour` | 3-opt on the giant tour | the paper, on the second reading |
# | `with_swaps` | that, and two routes may trade short pieces or their tails | ours, and the default |
#
# ## Is this what the kit does?
#
# Not step for step. To be fast, the kit takes the *first* better neighbour that it meets. It tries
# mainly moves that put a customer next to one of the ten that suit it best. It drops most of those on
# distance and load alone, before running any clock. And it too begins leniently, and grows stricter
# if it ends on a broken rule. So it may well end in another valley than ours.
#
# What we can check is that it ends at the *bottom* of one. We give it random problems of ten customers,
# and see whether any of our moves beats its answer. Its short cuts miss a move now and then.

# %%
twins = {
    kit.within_routes: within_route_moves,
    kit.on_giant_tour: giant_tour_moves,
    kit.with_swaps: moves_with_swaps,
}
for improve, moves in twins.items():
    beaten = 0
    for seed in range(20):
        other = Search(replace(generate(10, seed=seed), priority="route"))
        end = improve(other, next(iterate(other.problem, "sweep", seed=seed)).tour).tolist()
        price, *rivals = other.prices([end, *moves(other, end)])
        beaten += any(rival.beats(price) for rival in rivals)
    assert beaten <= 5
    print(f"Our {moves.__name__} seldom or never beats the kit's {improve.__name__}.")

# %% [markdown]
# ## What is each reading worth?
#
# With the kit's speed we can afford the paper's whole problem, priority across the fleet included, and
# 30 different sweeps to start from.

# %%
whole = Search(paper)
sweeps = [state.tour for state in islice(iterate(paper, "sweep"), 30)]
alone = {"no local search": whole.prices(sweeps)}
for improve in twins:
    alone[improve.__name__] = whole.prices([improve(whole, tour) for tour in sweeps])
pictures.plot_scores(alone)

# %% [markdown]
# The first reading helps a little, and makes no plan feasible. The second is another matter: one descent,
# over in a blink, typically beats what the GA of lesson 05 reached in 300 generations. Swaps take it
# further still.
#
# But look at the width of the rows. Where a descent ends depends on where it began, and it has no way
# to try again. It needs a supply of good and varied starts, and we have just built one: the ants.
#
# ## Ants and 3-opt together
#
# The colony takes an `improve` step, which it applies to its best few ants before any pheromone is
# laid. Your own descent fits there. It is slow, so we give it a small problem.


# %%
def improve_tour(search, tour):
    return polish(search, tour, moves_with_swaps)[-1]


little = replace(generate(10, seed=1), priority="route")
result = solve(little, "aco", improve=improve_tour, iterations=2, progress=False)
views.plot_map(little, result.plan)

# %% [markdown]
# And here is the paper's problem with each of the kit's three: eight seeds, and only 20 iterations.
# **Predict first:** will the ants make up for the weakness of the first reading?


# %%
def colony(improve, seed):
    states = islice(iterate(paper, "aco", seed=seed, improve=improve), 20)
    return min((state.price for state in states), key=lambda p: (not p.feasible, p.score))


steps = {"no local search": None} | {improve.__name__: improve for improve in twins}
together = {name: [colony(step, seed) for seed in range(8)] for name, step in steps.items()}
pictures.plot_scores(together)

# %% [markdown]
# Not in 20 iterations. On the giant tour, though, ants and 3-opt do better together than either did
# alone. And with so many starts on offer, our swaps no longer make a clear difference on this problem.
# (An iteration with 3-opt takes longer, so the rows had equal iterations, not equal time. Lesson 10
# takes that up.)
#
# We cannot know which reading the authors meant. But they report a cost of 716.8, and only the second
# brings us into that region, so that is the one we build on.
#
# The claims of this lesson, checked:


# %%
def median(prices):
    return np.median([price.score for price in prices])


assert sum(1 for _ in giant_tour_moves(search, paths["on the giant tour"][0])) > 12_000
assert len(paths["within routes"]) < len(paths["on the giant tour"])
assert np.isclose(length(escape), length(shortest))
assert full.price(freed).cost < full.price(jammed).cost
none, within, giant, swaps = map(median, alone.values())
assert 0.8 * none < within < none and swaps < giant < 900
assert not any(price.feasible for price in alone["within_routes"])
assert median(together["on_giant_tour"]) < min(giant, 0.9 * median(together["within_routes"]))

# %% [markdown]
# ## An open question
#
# Our descent prices every neighbour, and takes the best. Change `polish` to take the first that is
# better, trying them in a random order. It will make more moves. Does it price fewer neighbours in all?
# Does it end in deeper valleys, or shallower ones? Use enough starts to be sure.
#
# ## What we learned
#
# - A local search is a set of moves and a descent. It stops at a **local optimum**, which is a fact
#   about the moves as much as about the plan.
# - Three cuts allow seven reconnections. More cuts mean fewer traps and many more neighbours.
# - On the giant tour, the same three cuts move customers between vehicles and depots. On this problem,
#   that is where nearly all the gain lies.
# - When vehicles are full it helps to swap, and that move is ours.
#
# **What still fails.** We now have a sweep, a GA, a colony, smoothing and 3-opt, and have tried them
# only in ones and twos. The paper uses all five. Does each of them earn its place?
#
# **Next: [09 IACO](09_iaco.ipynb)**

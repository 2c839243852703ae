# %% [markdown]
# # 05 The adaptive genetic algorithm
#
# A farmer who wants better wheat does not design it. She sows a field, keeps the seed of the best
# plants, and sows again. She needs to know nothing about genes, only how to tell a good plant from
# a poor one.
#
# We can tell a good plan from a poor one, and the sweep gives us a field full. A **genetic
# algorithm** (GA) keeps a **population** of plans, and breeds them. In about 75 minutes you will:
#
# - write any plan as one list, and cross two such lists without losing a customer;
# - build a whole GA: selection (Eq. 10), crossover, mutation, inversion and elitism;
# - see a population get stuck, and stir it with the paper's adaptive rates (Eq. 18 and 19);
# - redo the paper's Fig. 2 over many seeds, and judge how much it shows.

# %%
from itertools import islice, pairwise

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson05 as ex
from mdhvrp_lite.course.pictures import lesson05 as pictures
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## Two plans, each half right
#
# We are back in the village of lesson 04, with three vans. The `Search` numbers its customers 0 to
# 7 and its vans 8 to 10.

# %%
spots = [(30, 10), (-25, 20), (10, -30), (20, 30), (-30, -10), (30, -20), (-10, 35), (-20, -25)]
demands = [3, 4, 3, 4, 3, 4, 2, 3]
customers = [Customer(str(c), *spots[c], demand=demands[c]) for c in range(8)]
vans = [VehicleType("van", "D", capacity=10, count=3)]
small = Search(Problem(customers, [Depot("D", 0, 0)], vans))

# %%
north = {8: [3, 6, 1], 9: [2, 4, 0], 10: [7, 5]}
east = {8: [6, 4, 1], 9: [3, 7], 10: [2, 5, 0]}
pictures.plot_plans(small, {"good in the north": north, "good in the south-east": east})

# %% [markdown]
# The blue route on the left is a good one, and so is the green route on the right. We would like a
# child with both. But a program cannot see which parts are good. It can only cut and join blindly,
# and let the price decide. For that, it helps if a plan is one flat thing.
#
# ## The giant tour
#
# Write each vehicle's number and then its customers, all in one list. That is the **giant tour**,
# and it is what `join` has been making. Each entry is a **gene**. A vehicle's gene is called a
# **marker**, since it marks where a route begins.

# %%
mother, father = small.join(north).tolist(), small.join(east).tolist()
print("mother:", mother)
print("father:", father)

# %% [markdown]
# Two conventions make *every* order of the genes a plan. A marker that is followed at once by
# another is a vehicle that stays at home. And the list is a circle: customers before the first
# marker belong at the end of the last route.
#
# Look at how much that buys. Any order serves everybody exactly once (Eq. 2), and uses no vehicle
# that we do not have. Moving one gene can change a customer's turn, vehicle or depot, so the groups
# of lesson 04 no longer bind us. The other rules are left to the penalty. (The paper says only
# "integer encoding". The markers are our reading.)
#
# **Exercise 1.** Genes below `n` are customers, and the rest are markers. Return a dict from each
# marker to its customers, without the vehicles that stay at home. For `n = 3`, the tour
# `[1, 4, 3, 0, 2]` gives `{3: [0, 2, 1]}`.


# %%
def routes_of(tour, n):
    ### BEGIN SOLUTION
    first = next(place for place, gene in enumerate(tour) if gene >= n)
    routes = {}
    for gene in tour[first:] + tour[:first]:
        if gene >= n:
            marker = gene
        else:
            routes.setdefault(marker, []).append(gene)
    return routes
    ### END SOLUTION


# %%
ex.routes_of.check(routes_of)

# %% [markdown]
# Now for a child. Nature's way is to cut both parents at the same place, and join the head of one
# to the tail of the other.

# %%
decode = ex.routes_of.use(routes_of)
decode(mother[:4] + father[4:], 8)

# %% [markdown]
# Both good routes are there. But customer 3 is served twice, and customer 4 not at all. This is no
# poor plan that a penalty could mend: it is not a plan. A **crossover** for tours must keep every
# gene exactly once.
#
# ## Partially mapped crossover
#
# The paper uses **PMX**. The child starts as a copy of the father, and is to get one slice of the
# mother. For each place in the slice, find her gene wherever it is in the child, and *swap* it into
# that place. A swap can neither lose a gene nor double one.
#
# **Exercise 2.** Return the child, as a new list. The slice is `start:stop`, as in Python.


# %%
def pmx(mother, father, start, stop):
    ### BEGIN SOLUTION
    child = list(father)
    for place in range(start, stop):
        there = child.index(mother[place])
        child[place], child[there] = child[there], child[place]
    return child
    ### END SOLUTION


# %%
ex.pmx.check(pmx)

# %% [markdown]
# Here it is gene by gene. Each row fetches one more of the mother's genes (orange), and the crossed
# lines show the swap. Squares are markers. **Predict first:** of all the slices, what share will
# give a child that is better than both parents?

# %%
cross = ex.pmx.use(pmx)


def gene_by_gene(start, genes):
    stops = range(start, min(start + genes, len(mother)) + 1)
    stages = [cross(mother, father, start, stop) for stop in stops]
    return pictures.plot_pmx(small, mother, stages, start)


views.explore(
    gene_by_gene,
    genes=views.slider("genes taken", 0, 5, 4),
    start=views.slider("slice starts at", 0, 10, 0),
)

# %% [markdown]
# The first four genes give just the child that we wanted. Follow customer 4: pushed out of the
# slice, it ends up where 3 began, beside its neighbour 7. That was luck. Move the slice, and
# you will see children with tangled routes and overloaded vans. Let us count.

# %%
slices = [(start, stop) for stop in range(12) for start in range(stop)]
brood = small.prices([cross(mother, father, *cuts) for cuts in slices])
better = sum(all(child.beats(small.price(p)) for p in (mother, father)) for child in brood)
broken = sum(not child.feasible for child in brood)
print(f"Of {len(brood)} children, {better} beat both parents and {broken} break a rule.")

# %% [markdown]
# Most children are no improvement, even from parents chosen to suit each other. A GA can afford
# that, because it makes thousands and keeps only the best.
#
# ## Mutation and inversion
#
# Crossover only reshuffles what the parents have, and two equal parents have only one child. New
# ideas must come from accidents. In **mutation**, each gene has a small chance $p_m$ of trading
# places with a random one.


# %%
def mutate(tour, pm, rng):
    child = list(tour)
    for place in np.flatnonzero(rng.random(len(child)) < pm):
        other = rng.integers(len(child))
        child[place], child[other] = child[other], child[place]
    return child


# %% [markdown]
# **Inversion** reverses a slice. Inside a route, it drives a stretch backwards, which can undo a
# crossing. Over a marker, it hands customers to another vehicle.
#
# **Exercise 3, a bug hunt.** This should return the tour with `start:stop` reversed. It passed its
# author's tests, and then crashed a long run by losing some genes.


# %%
def invert(tour, start, stop):
    ### BEGIN SOLUTION
    # With start = 0, a backward slice down to start - 1 would stop at -1: the last gene.
    return tour[:start] + tour[start:stop][::-1] + tour[stop:]
    ### END SOLUTION
    ### BEGIN BUG
    # return tour[:start] + tour[stop - 1 : start - 1 : -1] + tour[stop:]
    ### END BUG


# %%
ex.invert.check(invert)

# %% [markdown]
# In a run, the slices are drawn at random.

# %%
reverse = ex.invert.use(invert)


def two_cuts(size, rng):
    first, last = sorted(rng.integers(size, size=2))
    return first, last + 1


def crossover(mother, father, rng):
    return cross(list(mother), list(father), *two_cuts(len(mother), rng))


def inversion(tour, rng):
    return reverse(list(tour), *two_cuts(len(tour), rng))


# %% [markdown]
# A child is crossed with chance $p_c$, and is otherwise a copy of its mother. Then it is mutated,
# and inverted with chance $p_{\text{in}}$. The paper's values are $p_c = 0.4$, $p_m = 0.004$ and
# $p_{\text{in}} = 0.08$.


# %%
def breed(mother, father, pc, pm, rng):
    child = crossover(mother, father, rng) if rng.random() < pc else mother
    child = mutate(child, pm, rng)
    return inversion(child, rng) if rng.random() < 0.08 else child


# %% [markdown]
# ## Who breeds, and who survives
#
# So far all is blind. The direction comes from two choices. The first is of parents. A plan's
# **fitness** is one over its score $z$, so that more is better. That is **Eq. 10** (where we count
# the penalty in $z$):
#
# $$f = \frac{1}{z}$$
#
# Parents are drawn as if on a **roulette wheel**, where each plan has a slot as wide as its fitness.


# %%
def select(fitness, count, rng):
    return rng.choice(len(fitness), size=count, p=fitness / fitness.sum())


# %%
rng = np.random.default_rng(5)
scores = np.array([1000, 1100, 4000])
shares = np.bincount(select(1 / scores, 100_000, rng)) / 100_000
for score, share in zip(scores, shares, strict=True):
    print(f"A plan that scores {score} is drawn {share:.0%} of the time.")

# %% [markdown]
# The wheel shuns a disaster, but it hardly tells a good plan from one that is a tenth worse. Late
# in a run, when all the differences are small, it is close to a lottery.
#
# So most of the work falls to the second choice: who lives on into the next **generation**. If
# children simply replaced their parents, the best plan could die without an heir. **Elitism** lets
# the best parents, the **elites**, compete with the children for the places.
#
# **Exercise 4.** `children` and `parents` are lists of scores, in no order, and lower is better.
# The best `elites` parents join the children. Return a list of the best of them all, as many as
# there are children, with the best first. Use Python's own `sorted`, for we will soon give it
# tuples.


# %%
def survivors(children, parents, elites):
    ### BEGIN SOLUTION
    return sorted(children + sorted(parents)[:elites])[: len(children)]
    ### END SOLUTION


# %%
ex.survivors.check(survivors)

# %% [markdown]
# Python sorts tuples by their first entry, then by their second, and so on. So if a member of the
# population is `(breaks a rule, score, tour)`, your function ranks them as lesson 03 did: feasible
# first, and then by score.

# %%
survive = ex.survivors.use(survivors)
paper = load("paper32")
search = Search(paper)


def judged(tours):
    prices = search.prices(tours)
    return [(not p.feasible, p.score, tour) for p, tour in zip(prices, tours, strict=True)]


# %% [markdown]
# ## The whole algorithm
#
# The first population is 30 sweeps of the paper's problem, from 30 angles. Then we select, breed
# and cull, for ever. The two rates come from a function, because we will soon want to change them.


# %%
def evolve(rates, seed=0, elites=30):
    rng = np.random.default_rng(seed)
    sweeps = islice(iterate(paper, "sweep", seed=seed), 30)
    population = judged([state.tour.tolist() for state in sweeps])
    while True:
        _, scores, tours = zip(*population, strict=True)
        fitness = 1 / np.array(scores)  # Eq. 10
        pc, pm = rates(fitness)
        couples = select(fitness, 60, rng).reshape(30, 2)
        children = [breed(tours[m], tours[f], pc, pm, rng) for m, f in couples]
        population = survive(judged(children), population, elites)
        yield population, (pc, pm)


# %% [markdown]
# We will watch one more thing. A population's **diversity** says how unlike its members are. We
# measure it as the share of their links, from one gene to the next, that the best member lacks.


# %%
def diversity(population):
    links = [set(pairwise(tour)) for _, _, tour in population]
    return np.mean([len(own - links[0]) / len(own) for own in links])


def watch(run, generations=150):
    populations, rates = zip(*islice(run, generations), strict=True)
    scores = [[score for _, score, _ in population] for population in populations]
    return pictures.plot_story(scores, [diversity(p) for p in populations], rates)


# %%
def fixed(fitness):
    return 0.4, 0.004


watch(evolve(fixed))

# %% [markdown]
# The pale band, from the best member to the worst, closes almost at once, and diversity falls to
# nearly nothing. Copies of one good plan have taken every place. From then on crossover has nothing
# to work with, and most children are clones: at $p_m = 0.004$, only about one in six is mutated at
# all. The run limps on by rare accidents.
#
# This is **premature convergence**: the population agrees long before it has found anything worth
# agreeing on.
#
# ## Rates that adapt
#
# The paper's remedy is to notice the bunching, and stir harder. It compares the population's
# average and worst fitness with its best. By **Eq. 18**, the chance of crossover in generation $t$
# is
#
# $$p_c(t) = \frac{p_c}{1 - f_{\min} / f_{\max}} \qquad \text{if} \quad \frac{f_{\text{ave}}}{f_{\max}} > a \quad \text{and} \quad \frac{f_{\min}}{f_{\max}} > b$$
#
# and otherwise $p_c(t) = p_c$. **Eq. 19** is the same, with $p_m$ in place of $p_c$. If the worst
# is half as fit as the best, the rates double. At nine tenths they are ten times as large.
#
# As printed, that cannot be run. The paper gives no $a$ or $b$, so we take 0.6 and 0.2. The
# "probability" soon passes 1. And in a population of clones, the very case that it is meant for, it
# divides by zero. So we add a **cap**, which a rate may reach and never pass.
#
# **Exercise 5.** Return the rate for this generation. `fitness` is a list or an array, and `rate`
# is below `cap`.


# %%
def adapt(rate, fitness, a, b, cap):
    ### BEGIN SOLUTION
    average, worst = np.mean(fitness) / max(fitness), min(fitness) / max(fitness)
    if average <= a or worst <= b:
        return rate
    return cap if worst == 1 else min(cap, rate / (1 - worst))
    ### END SOLUTION


# %%
ex.adapt.check(adapt)

# %% [markdown]
# For crossover the cap can be 1. For mutation, a rate of 1 would shuffle every child into noise. We
# cap it at one over the number of genes, which makes one swap in an average child.

# %%
raised = ex.adapt.use(adapt)
ONE_SWAP = 1 / search.size


def adaptive(fitness):
    return raised(0.4, fitness, 0.6, 0.2, 1), raised(0.004, fitness, 0.6, 0.2, ONE_SWAP)


# %% [markdown]
# That makes it the **adaptive GA**, or AGA. **Predict first:** will the higher rates bring the
# diversity back? What will happen to the rates with only one elite? And to the best score with
# none?


# %%
def try_it(rates, elites, seed):
    return watch(evolve(rates, seed, elites))


views.explore(
    try_it,
    slow=True,
    rates=views.choice("rates", {"adaptive": adaptive, "fixed": fixed}),
    elites=views.slider("elites", 0, 30, 30),
    seed=views.slider("seed", 0, 20, 0),
)

# %% [markdown]
# - With 30 elites, the rates soon go to their caps, and stay there. The population still ends up much
#   alike, since only good children survive. But far more new plans are *tried*.
# - With one elite, nearly every child survives, however bad. The band stays wide, and the rates hardly
#   move: Eq. 18 looks at the *worst* member, and one wreck is enough to hold it down. The paper does
#   not say how many elites it keeps. We let all 30 compete, so that its equations have work to do.
# - With none, the best score rises as well as falls. The wheel alone is too weak to keep even what the
#   sweep had found.
#
# ## Is this what the kit does?
#
# We give both the same random tours, cuts and populations.

# %%
for _ in range(500):
    one, other = rng.permutation(search.size).tolist(), rng.permutation(search.size).tolist()
    cuts, fitness = two_cuts(search.size, rng), rng.uniform(rng.random(), 1, 30)
    assert decode(one, search.n) == search.routes(one)
    assert cross(one, other, *cuts) == kit.pmx_between(one, other, *cuts).tolist()
    settings = 0.004, fitness, *rng.random(2), ONE_SWAP
    assert np.isclose(raised(*settings), kit.adaptive_rate(*settings))
print("500 random cases agree.")

# %% [markdown]
# The kit's method `"aga"` is the same loop, and each of its **steps** is a function that you can
# replace. Here it runs the paper's 300 generations on your parts.

# %%
parts = {"select": select, "crossover": crossover, "mutate": mutate, "invert": inversion}
result = solve(paper, "aga", adapt=raised, progress=False, **parts)
views.plot_convergence(result, mean=False)

# %% [markdown]
# ## The paper's Fig. 2
#
# The paper draws one curve for the GA and one for the AGA, and concludes that the AGA is better. But
# you have moved the seed slider, and seen how much two runs of the *same* method differ. One run of
# each could show anything. We take twelve of each. Runs with the same seed start from the same
# sweeps.


# %%
def best_prices(method, seed, **options):
    states = iterate(paper, method, seed=seed, **options)
    return [state.price for state in islice(states, 30, 330)]  # after the 30 sweeps


SEEDS = range(12)
runs = {"GA": [best_prices("ga", seed) for seed in SEEDS]}

# %%
runs["AGA"] = [best_prices("aga", seed) for seed in SEEDS]
curves = {name: [[price.score for price in run] for run in runs[name]] for name in runs}
views.plot_bands(curves, step="generation")

# %% [markdown]
# Each line is the median of its runs, and the band holds the middle half of them. The AGA tends to
# end lower, as the paper says, but by a few per cent, and the bands overlap. Pick one run of each,
# and you could draw a Fig. 2 with either method on top. The paper also says that the AGA is
# quicker, and we see little sign of that.
#
# ### Is it the adapting that helps?
#
# That is the obvious explanation. Yet we saw the rates sit at their caps for nearly the whole run.
# Perhaps the paper's $p_m$ is simply too low, and any way of raising it would do. To find out we need a
# **control**: a plain GA whose rates are *fixed* at those caps. And since a population of near-clones
# has little to cross, let us also try the AGA with no crossover at all.
#
# **Predict first:** where will these two land?

# %%
high = {"crossover_rate": 1, "mutation_rate": ONE_SWAP}
runs["GA, fixed at the caps"] = [best_prices("ga", seed, **high) for seed in SEEDS]

# %%
runs["AGA, no crossover"] = [best_prices("aga", seed, crossover=None) for seed in SEEDS]
ends = {name: [run[-1] for run in runs[name]] for name in runs}
pictures.plot_scores(ends)

# %% [markdown]
# The three lower rows overlap widely, and what they share is **more mutation**. They reach further to
# the left than the plain GA, but twelve seeds give no sign that adapting beats a fixed high rate, or
# that crossover adds much. (Lesson 10 shows how to tell a small difference from luck.)
#
# That is no reason to scorn Eq. 18 and 19: they raise a rate that was set too low, without being asked.
# But it is a smaller claim than Fig. 2 suggests, and only a control could show it. Why do you think
# crossover does so little here? Look again at how soon the diversity goes.
#
# A hollow dot is a plan that breaks a rule. Few of these runs, if any, end feasible. The paper's
# problem is so tight that the last broken rule can seldom be mended by one swap, and a child that
# goes half of the way is worse than its parents, and dies.
#
# The claims of this lesson, checked:

# %%
plain, *stirred = ([price.score for price in ends[name]] for name in ends)
assert 0.88 < np.mean(stirred) / np.mean(plain) < 1.02  # a modest gain, with room for luck
assert min(ends["GA"], key=sum).score < max(ends["AGA"], key=sum).score  # either can win
assert max(map(min, stirred)) < min(map(max, stirred))  # the three overlap
assert sum(price.feasible for name in ends for price in ends[name]) < 16
assert min(map(np.median, stirred)) > 759.6  # the paper's own plan, from lesson 00
assert round(1 / (1 - (1 - 0.004) ** search.size)) == 6 and better < len(brood) / 2

# %%
populations, rates = zip(*islice(evolve(adaptive), 60), strict=True)
assert np.median(rates, axis=0).tolist() == [1, ONE_SWAP]
assert np.median([pm for _, (_, pm) in islice(evolve(adaptive, elites=1), 60)]) < 2 * 0.004

# %% [markdown]
# ## An open question
#
# Elitism fills the population with copies of one plan. Define a new `survive` in which no two
# members have the same score, and watch the diversity in `evolve`. Does the plain GA improve? Does
# the AGA still beat it? Use enough seeds to convince somebody who expects the opposite.
#
# ## What we learned
#
# - The **giant tour** turns a plan into one order of genes, and any order into a plan.
# - Crossover, mutation and inversion are blind. All the direction comes from who breeds and who
#   survives.
# - Strong selection brings quick gains and **premature convergence**. Eq. 18 and 19 answer it by
#   raising the rates.
# - One run is an anecdote. Show the spread over seeds, and test an explanation with a control.
#
# **What still fails.** After 9,000 children, the typical run is still well above the paper's 759.6,
# and still breaks a rule. The GA never looks at the map: it is as likely to send a van across town
# as next door, and it learns nothing from a child that dies. Next we meet a search that remembers
# which *legs* have been good.
#
# **Next: [06 The ant colony](06_ant_colony.ipynb)**

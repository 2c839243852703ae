# %% [markdown]
# # 06 The ant colony
#
# Join an ants' nest to some food by two bridges, one long and one short. At first the ants take
# either. But each leaves a scent as it walks, and those on the short bridge are back sooner, so
# its scent builds up faster. That draws more ants, who add more scent. Before long nearly all of
# them are on the short bridge, and not one has ever compared the two.
#
# The genetic algorithm of lesson 05 kept what it had learned in a population of plans. A colony
# throws its plans away and keeps a memory of good *legs* instead. In about 75 minutes you will:
#
# - write a whole ant colony, from one ant's choice (Eq. 11 and 12) to the trails (Eq. 13 to 16);
# - say what alpha, beta, rho and q0 each do, because you have watched them do it;
# - catch three bugs that turn up again and again in ant-colony code;
# - redo the paper's Fig. 3, and judge how much it shows.

# %%
from functools import cache
from itertools import accumulate, islice, pairwise, permutations

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson06 as ex
from mdhvrp_lite.course.pictures import lesson06 as pictures
from mdhvrp_lite.search import Search, iterate

# %% [markdown]
# ## The trouble with the nearest stop
#
# Here is another village, with one depot and eight customers, who want one parcel each. A van holds
# four parcels, and there are as many vans as we like. There is no hub and no clock today, so a plan
# costs just its length.

# %%
spots = [(-30, 40), (20, 10), (-25, 20), (20, 40), (-25, -5), (30, 40), (-10, 15), (-20, 35)]
CAPACITY = 4
village = Problem(
    [Customer(str(number), x, y, demand=1) for number, (x, y) in enumerate(spots)],
    [Depot("D", 0, 0)],
    [VehicleType("van", "D", capacity=CAPACITY)],
)

# %% [markdown]
# A **node** is somewhere an ant can stand. Nodes 0 to 7 are the customers, and node 8 is home. We
# write a route as its nodes from home to home, such as `[8, 6, 2, 8]`, and a plan as a list of
# routes.

# %%
HOME = len(spots)
distance = village.distance_matrix()


def length(route):
    return sum(distance[here, there] for here, there in pairwise(route))


def cost(plan):
    return sum(length(route) for route in plan)


# %% [markdown]
# We will build a plan one stop at a time. The **candidates** are the nodes where the van may go
# next. It must serve somebody before it turns back, and after four customers it has to.


# %%
def candidates(route, unserved):
    served = len(route) - 1
    if served == 0:
        return unserved
    return [HOME] if served == CAPACITY else [*unserved, HOME]


# %% [markdown]
# A **walk** sends out one van after another until everybody is served. At each stop it asks a
# function, `decide`, which candidate to take. The rest of the lesson is about that one function.


# %%
def walk(decide):
    plan, unserved = [], list(range(HOME))
    while unserved:
        route = [HOME]
        while len(route) == 1 or route[-1] != HOME:
            route.append(decide(route[-1], candidates(route, unserved)))
            unserved = [customer for customer in unserved if customer != route[-1]]
        plan.append(route)
    return plan


# %% [markdown]
# The obvious way to decide is to take the nearest. Such a method is called **greedy**: it takes
# what looks best now.


# %%
def nearest(here, options):
    return min(options, key=lambda there: distance[here, there])


greedy = walk(nearest)
greedy

# %% [markdown]
# Is that any good? The village is small enough to try everything: each possible first route,
# followed by the cheapest plan for whoever is left.


# %%
@cache
def cheapest(unserved):
    if not unserved:
        return []
    firsts = (first for size in range(1, CAPACITY + 1) for first in permutations(unserved, size))
    plans = ([[HOME, *first, HOME], *cheapest(unserved - set(first))] for first in firsts)
    return min(plans, key=cost)


# %%
best = cheapest(frozenset(range(HOME)))
print(f"Taking the nearest costs {cost(greedy) / cost(best) - 1:.0%} more than it need.")
pictures.plot_routes(
    village, {f"nearest first: {cost(greedy):.1f}": greedy, f"the best: {cost(best):.1f}": best}
)

# %% [markdown]
# Every step on the left was the shortest on offer, and the plan is poor. The first van spends one
# of its four parcels on customer 6 because 6 is close. That leaves customer 4 stranded, with a
# trip all to itself. Another van turns back after customer 1, because home is the nearest stop.
# The bill for an early choice arrives late, when nothing can be done.
#
# Run it again and it makes the same mistake. It lacks two things: **chance**, so that it sometimes
# tries another way, and **memory**, so that it can tell afterwards which tries were worth it.
#
# ## How an ant chooses
#
# An ant at node $i$ knows two numbers about the leg to each candidate $j$.
#
# | | Name | What it says | Changes? |
# |:--|:--|:--|:--|
# | $\eta_{ij}$ (eta) | **visibility** | how good the leg *looks*: 1 over its length | never |
# | $\tau_{ij}$ (tau) | **pheromone** | how good it has *proved* | all the time |
#
# The pheromone on one leg is its **trail**. The ant multiplies the two numbers into a weight, and
# gives each candidate its share of the total. That is **Eq. 11**, where $A$ is the set of
# candidates, and any other node has no chance at all:
#
# $$P_{ij} = \frac{\tau_{ij}^{\alpha} \eta_{ij}^{\beta}}{\sum_{u \in A} \tau_{iu}^{\alpha} \eta_{iu}^{\beta}}$$
#
# The powers say whom to trust: $\alpha$ (alpha) the colony's experience, and $\beta$ (beta) the
# ant's own eyes. The paper sets both to 2.

# %%
visibility = 1 / (distance + np.eye(HOME + 1))  # the diagonal is never used, but must not be 1/0


def chances(pheromone, visibility, alpha, beta):
    weights = pheromone**alpha * visibility**beta
    return weights / weights.sum()


# %% [markdown]
# Try it on a choice small enough to check in your head. One candidate is 10 away and the other 20.
# With equal trails, half the distance means four times the weight. Then put three times as much
# pheromone on the longer leg.

# %%
looks = 1 / np.array([10, 20])
print("equal trails:       ", chances(np.array([1, 1]), looks, alpha=2, beta=2).round(2))
print("the far one, marked:", chances(np.array([1, 3]), looks, alpha=2, beta=2).round(2))

# %% [markdown]
# Experience has overruled eyesight, which is just what `nearest` could never do.
#
# The paper's ants do not always gamble, though. Before each step an ant draws a number $q$ between
# 0 and 1. If it is at most $q_0$, the ant simply takes its favourite. That is **Eq. 12**:
#
# $$j = \begin{cases} \text{the candidate with the largest weight} & \text{if } q \le q_0 \cr \text{a candidate drawn by Eq. 11} & \text{otherwise} \end{cases}$$
#
# Taking the favourite is called **exploiting** what you know, and drawing lots is **exploring**.
# With the paper's $q_0 = 0.88$, an ant draws lots at about one step in eight.
#
# **Exercise 1.** Write Eq. 12, returning the *position* of the chosen candidate. The two random
# numbers, `q` and `spin`, have been drawn for you, from 0 up to 1. To draw lots, picture the
# roulette wheel of lesson 05, on which each candidate in turn has a slot as wide as its weight. A
# `spin` of 0.25 stops it a quarter of the way round. The weights are an array, and need not add up
# to 1.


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


def choose(weights, q0, rng):
    return picked(weights, q0, rng.random(), rng.random())


# %% [markdown]
# An **ant** is a walk that decides in this way. One ant drives all the vans, one after another, so
# each ant makes a whole plan.


# %%
def ant(pheromone, alpha, beta, q0, rng):
    def decide(here, options):
        weights = chances(pheromone[here, options], visibility[here, options], alpha, beta)
        return options[choose(weights, q0, rng)]

    return walk(decide)


# %% [markdown]
# On fresh ground, where all trails are equal, an ant with $q_0 = 1$ is our old friend `nearest`.
# With less, the plans begin to differ:

# %%
fresh, rng = np.ones_like(distance), np.random.default_rng(0)
assert ant(fresh, 2, 2, 1, rng) == greedy

for q0 in (1, 0.88, 0.5, 0):
    print(f"q0 = {q0:<4}", [round(cost(ant(fresh, 2, 2, q0, rng))) for _ in range(12)])

# %% [markdown]
# Some gambles win, and more lose. So far the winners are forgotten with the rest.
#
# ## How a colony remembers
#
# In one **iteration** every ant makes a plan, and then they all lay pheromone on the legs that they
# drove. By **Eq. 15**, route $r$ lays more the shorter it is. $Q$ is a constant, 100 in the paper,
# and has nothing to do with the capacity $Q_k$ of Eq. 3:
#
# $$\Delta\tau_{ij}^{r} = \begin{cases} Q / d_r & \text{if route } r \text{ drives from } i \text{ to } j \cr 0 & \text{otherwise} \end{cases}$$
#
# We take $d_r$ to be the length of the whole route. The paper's notation could also mean the length
# of the one leg, and we will try that reading later.


# %%
def deposit(length, Q=100):
    return Q / length


# %% [markdown]
# **Eq. 14** adds up what all the routes have laid on each leg:
#
# $$\Delta\tau_{ij} = \sum_{r} \Delta\tau_{ij}^{r}$$
#
# **Exercise 2.** Write Eq. 14. `routes[r]` lays `amounts[r]` on every leg that it drives. Return a
# `size` by `size` NumPy array, with the leg from `i` to `j` at `[i, j]`.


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
    return add_up(routes, [deposit(length(route)) for route in routes], HOME + 1)


# %% [markdown]
# We mark a leg only in the direction in which it was driven. Where a route costs the same either
# way round, as in the village, that wastes half of what the ants find out, and in code for such
# problems it is a common slip. We do it on purpose, with the paper's problem in mind. There a route
# driven backwards meets its windows in the wrong order.
#
# ### Forgetting
#
# If trails only grew, the first clumsy iterations would count for ever. So pheromone evaporates.
# **Eq. 13** makes each new trail a blend of the old one and the fresh deposits:
#
# $$\tau_{ij} \leftarrow \rho \tau_{ij} + (1 - \rho) \Delta\tau_{ij}$$
#
# **Exercise 3, a bug hunt.** This update follows another book, which also has a $\rho$ (rho). It
# runs without complaint, and a colony that uses it even seems to work. Make it agree with Eq. 13.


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
# So in this paper rho is the share of a trail that is **kept**. In many books it is the share that
# is lost. Nor does the paper hold rho still. It starts at 1 and shrinks by a twentieth in each
# iteration, down to a floor $\rho_{\min}$ of 0.6. That is **Eq. 16**:
#
# $$\rho \leftarrow \max(0.95 \rho, \rho_{\min})$$


# %%
def decay(rho, rho_min):
    return max(0.95 * rho, rho_min)


# %% [markdown]
# Follow a trail that no ant uses. It hardly fades at first, which gives the colony time to look
# round. Then it goes very fast.

# %%
rho, trail = 1.0, 1.0
for iteration in range(1, 21):
    rho = decay(rho, 0.6)
    trail = blend(trail, 0, rho)
    if iteration in (1, 2, 5, 10, 15, 20):
        print(f"iteration {iteration:2}: rho is {rho:.2f}, and {trail:6.2%} of the trail is left")

# %% [markdown]
# ### Following the leader
#
# Look at Eq. 15 once more. It rewards short *routes*, and never asks what the *plan* cost. A van
# that fetches one near customer and comes straight home lays a splendid trail. And since every ant
# lays something, a leg grows strong mainly by being popular.
#
# So the paper's algorithm (section 2.5, step 6) gives extra pheromone to the best ant. We call the
# plan that is being reinforced the **leader**. Today that is the best plan so far, so we have to
# keep hold of it.
#
# **Exercise 4, a bug hunt.** To save memory, this programmer has every ant write its plan on the
# same slate. The function should return the first of the cheapest plans, and its cost. The cost is
# always right, so the progress charts look perfect. What is wrong?


# %%
def best_ant(plans, costs):
    slate, best, lowest = [], None, np.inf
    for plan, its_cost in zip(plans, costs, strict=True):
        slate.clear()
        slate.extend(plan)
        ### BEGIN SOLUTION
        if its_cost < lowest:
            best, lowest = slate.copy(), its_cost
        ### END SOLUTION
        ### BEGIN BUG
        # if its_cost < lowest:
        #     best, lowest = slate, its_cost
        ### END BUG
    return best, lowest


# %%
ex.best_ant.check(best_ant)

# %%
best_of = ex.best_ant.use(best_ant)

# %% [markdown]
# ## The whole colony
#
# Now we have every part. Send out the ants, find the leader, lay pheromone, let it fade, and go
# round again. The paper does not say how much extra the leader lays, so `best_weight` is ours: at
# 1, the leader counts as much as all the ants together. In the village those one-parcel trips lay so
# much that the leader has to shout, and we give it 10.


# %%
def colony(seed, ants=10, alpha=2, beta=2, q0=0.88, rho_min=0.6, best_weight=10):
    rng = np.random.default_rng(seed)
    pheromone = np.full_like(distance, ants)  # about as if every ant had been everywhere once
    rho, leader = 1.0, None
    while True:
        plans = [ant(pheromone, alpha, beta, q0, rng) for _ in range(ants)]  # Eq. 11 and 12
        rivals = [leader, *plans] if leader else plans
        leader, _ = best_of(rivals, [cost(plan) for plan in rivals])
        deposits = laid_by(plans) + best_weight * ants * laid_by([leader])  # Eq. 14 and 15
        rho = decay(rho, rho_min)  # Eq. 16, first: at rho = 1 the deposits would count for nothing
        pheromone = blend(pheromone, deposits, rho)  # Eq. 13
        yield plans, leader, pheromone


# %% [markdown]
# It is a generator with no end, so we take as many iterations as we want. Eight customers leave few
# steps at which to gamble, so we let these ants do it at half of them.

# %%
story = list(islice(colony(seed=0, q0=0.5), 25))
moments = {}
for iteration in (1, 5, 9, 25):
    _, leader, pheromone = story[iteration - 1]
    moments[f"iteration {iteration}\nleader {cost(leader):.1f}"] = pheromone
pictures.plot_trails(village, moments)

# %% [markdown]
# A web of equal trails thins out until a plan is left standing. It need not be the best one, but
# compare its cost with that of `nearest`. Nobody told the ants what to do about customer 4.
#
# One run is an anecdote, and with so few customers blind luck finds good plans too. If the colony
# is *learning*, then its **average** ant should improve. Let us test that on 12 seeds, against
# ants that cannot smell ($\alpha = 0$) and a colony with no leader.


# %%
def average_ant(seed, **settings):
    steps = islice(colony(seed, q0=0.5, **settings), 25)
    return [np.mean([cost(plan) for plan in plans]) for plans, _, _ in steps]


# %%
kinds = {"the colony": {}, "no leader": {"best_weight": 0}, "no sense of smell": {"alpha": 0}}
curves = {name: [average_ant(seed, **kind) for seed in range(12)] for name, kind in kinds.items()}

last = {name: np.median([curve[-1] for curve in curves[name]]) for name in kinds}
assert last["the colony"] < min(last["no leader"], last["no sense of smell"], cost(greedy))
views.plot_bands(curves, label="cost of the average ant")

# %% [markdown]
# Ants that cannot smell are no better at the end than at the start. With trails but no leader, the
# ants come to agree, but on the little trips that Eq. 15 overpays, and they get *worse*. It takes
# both, memory and a judge, before the ordinary ant beats `nearest`. (The luckiest of the ants that
# cannot smell does very well here, often better than the colony. Luck will not stretch to 32
# customers, as we will see.)
#
# ### One more bug
#
# Leave a colony running for long enough, and it may die with a complaint about `nan`, "not a
# number". Here is an ant whose two candidates have both gone unused for 900 iterations:

# %%
faded = np.array([1, 3]) * 0.6**900
with np.errstate(invalid="ignore"):
    print(chances(faded, looks, alpha=2, beta=2))

# %% [markdown]
# **Exercise 5, a bug hunt.** The trails are tiny but they are not zero, and one is still three
# times the other, so Eq. 11 has a perfectly good answer. Make the code find it.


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

# %%
sound_chances = ex.safe_chances.use(safe_chances)
sound_chances(faded, looks, alpha=2, beta=2).round(2)

# %% [markdown]
# ## Is this what the kit does?
#
# The kit's ants are compiled for speed, but they should be the same ants. First the choice: the
# same chances, and from the same random numbers, the same candidate.

# %%
for seed in range(500):
    tau, eta = rng.uniform(0.1, 9, (2, 6))
    alpha, beta, q0 = rng.uniform(0, [4, 4, 1])
    weights = kit.attraction(tau[None], eta[None], alpha, beta)[0]
    assert np.allclose(sound_chances(tau, eta, alpha, beta), weights / weights.sum())
    ours = choose(weights, q0, np.random.default_rng(seed))
    assert ours == kit.choose_next(weights, q0, np.random.default_rng(seed))
print("500 random choices agree.")

# %% [markdown]
# Next the walk. The kit's ant returns a giant tour, as in lesson 05, so we turn that into routes.
# On any trails at all, two ants that never gamble should make the same plan.

# %%
search = Search(village)


def as_plan(tour):
    return [[HOME, *customers, HOME] for customers in search.routes(tour).values()]


for _ in range(200):
    trails = rng.uniform(0.1, 9, distance.shape)
    tour = kit.send_ants(search, trails**2 * visibility**2, q0=1, ants=1)[0]
    assert ant(trails, 2, 2, 1, rng) == as_plan(tour)
print("200 walks on random trails agree.")

# %% [markdown]
# Last, the memory. We watch the kit's colony, and work out each iteration's pheromone from the one
# before. The kit calls the plain colony of this lesson `"aco"`, and `iterate` hands us its state
# after each iteration. Its `best_weight` is 1 unless we say otherwise.

# %%
states = list(islice(iterate(village, "aco", q0=0.5), 50))
leading, rho = states[0], decay(1.0, 0.6)
for before, state in pairwise(states):
    leading = state if state.price.beats(leading.price) else leading
    plans = [as_plan(tour) for tour in state.tours]
    deposits = laid_by(plans) + len(plans) * laid_by([as_plan(leading.tour)])
    rho = decay(rho, 0.6)
    assert np.allclose(blend(before.pheromone, deposits, rho), state.pheromone, atol=0)
print(len(states) - 1, "updates agree.")

# %% [markdown]
# ## Inside an ant's head
#
# On to the paper's problem. Its ants need three things that the village did not, and since the
# paper gives no details, these are our reconstruction:
#
# - **Vehicles.** Each vehicle type has a home node of its own. Between routes, the ant picks one of
#   the parked vehicles by Eq. 12, each as attractive as its best first customer.
# - **Rules.** A customer is a candidate only if the order fits, the van could still get home within
#   its limits, and nobody less urgent has been served on this route. If the vans run out, those left
#   over are squeezed in, and the plan pays the penalties of lesson 03.
# - **The clock.** A customer whose window or priority fits badly after this one is made to look
#   further away. So visibility is no longer just 1 over the distance.
#
# We run a colony, and at four moments send one more ant over its trails, noting every decision.

# %%
paper = load("paper32")
states = list(islice(iterate(paper, "aco"), 30))
walks = {age: pictures.follow_an_ant(paper, states[age - 1].pheromone) for age in (1, 3, 6, 30)}

# %% [markdown]
# Under Eq. 12 a candidate has two ways to be chosen: as the favourite, or by lot.


# %%
def overall_chances(by_lot, q0):
    is_favourite = np.arange(len(by_lot)) == by_lot.argmax()
    return q0 * is_favourite + (1 - q0) * by_lot


# %% [markdown]
# The picture below stops the ant in mid-walk. The sliders for alpha, beta and q0 change how it
# weighs this one decision, and leave the trails and its earlier steps alone. **Predict first:**
#
# 1. With alpha at 0, which of the first two columns will the chances look like?
# 2. With alpha and beta both at 0, what is left?
# 3. After 30 iterations, can any q0 make the ant likely to leave the strongest trail?


# %%
steps = min(len(decisions) for decisions in walks.values())


def open_up(age, step, alpha, beta, q0):
    decision = walks[age][step - 1]
    by_lot = sound_chances(decision.pheromone, decision.visibility, alpha, beta)
    return pictures.plot_decision(decision, by_lot, overall_chances(by_lot, q0))


views.explore(
    open_up,
    step=views.slider("decision number", 1, steps, pictures.hardest(walks[3][:steps]) + 1),
    age=views.choice("after iteration", list(walks), 3),
    alpha=views.slider("alpha (trust in trails)", 0, 5, 2, step=0.5),
    beta=views.slider("beta (trust in eyes)", 0, 5, 2, step=0.5),
    q0=views.slider("q0 (take the favourite)", 0, 1, 0.88, step=0.02),
)

# %% [markdown]
# Read a row from left to right: what the colony says, what the ant sees, the two combined, and the
# chance that the ant really goes there.
#
# - Step through the decisions. The blue fan narrows as the van fills up and nears its limits, and
#   opens again with the next van.
# - Go back to a decision where the strongest trail and the best visibility are in different rows. How
#   far must you move alpha or beta before the favourite changes?
# - Compare the last two columns. Eq. 11 may give the runner-up a fair chance, but Eq. 12 takes most
#   of it away.
# - After iteration 30 there is usually one trail left, and even q0 = 0 hardly matters. The ant draws
#   lots, but one candidate holds all the tickets.
#
# ## The film, under your direction
#
# Now let the settings act on a whole run. A colony of 30 ants starts from nothing, with the paper's
# settings and this notebook's Eq. 13 and 16. Press **Play** to watch it.

# %%
views.film(solve(paper, "aco", iterations=60, update=blend, decay=decay))

# %% [markdown]
# Now take the controls. Each time you let go of one, a new colony runs.
# **Predict first:** which makes the web of trails vanish sooner, a low rho or a high one? And what will the trails look like when alpha is 0, so that
# the ants lay pheromone but pay it no attention?


# %%
def direct(alpha, beta, rho_min, q0, adaptive, seed, progress):
    settings = {"alpha": alpha, "beta": beta, "rho_min": rho_min, "q0": q0}
    settings |= {"update": blend, "decay": decay if adaptive else None}
    run = solve(paper, "aco", seed=seed, iterations=60, progress=progress, **settings)
    return views.film(run)


views.explore(
    direct,
    slow=True,
    alpha=views.slider("alpha (trust in trails)", 0, 5, 2, step=0.5),
    beta=views.slider("beta (trust in eyes)", 0, 5, 2, step=0.5),
    rho_min=views.slider("lowest rho (share kept)", 0.1, 0.98, 0.6, step=0.02),
    q0=views.slider("q0 (take the favourite)", 0, 1, 0.88, step=0.02),
    seed=views.slider("seed", 0, 20, 1),
    adaptive=views.switch("rho falls from 1 (Eq. 16)"),
)

# %% [markdown]
# | Try | And notice |
# |:--|:--|
# | the paper's settings | The web is gone within a dozen iterations or so. Little happens afterwards. |
# | lowest rho 0.96 | A long memory: the web lingers, and the ants go on trying things. |
# | lowest rho 0.1, Eq. 16 off | The colony commits itself at once, to whatever it met first. |
# | alpha 0 | Trails still form, as a record of what the ants like. They just steer nobody. |
# | beta 0 | Blind ants: long legs right across the map, faithfully reinforced. |
# | alpha 1, q0 0 | Much more exploring. Is the plan at the end worse for it, or better? |
#
# You will mostly see the word *infeasible*. This problem is tight: an ant that uses its vans
# carelessly runs out of them, and no ant looks across routes to see whether the priorities hold.
# The film shows the cost without its penalties, so the curve can rise when a plan breaks fewer rules.
#
# Those films ran on our `blend` and `decay`. Any step of the kit's colony can be replaced in the
# same way, even the choice itself, although plain Python makes the ants slow:

# %%
mine = {"choose": choose, "deposit": deposit, "decay": decay, "update": blend}
run = solve(paper, "aco", iterations=15, ants=10, progress=False, **mine)
views.plot_convergence(run)

# %% [markdown]
# Watch the thin line, the average ant. Once it has come down to meet the best, the ants are all
# building the same plan.
#
# ## The paper's Fig. 3, over many seeds
#
# The paper tries six sets of parameters, draws one curve for each, and picks $\alpha = 2$,
# $\beta = 2$ and $\rho_{\min} = 0.6$. Its text does not list the other five, so **the six below are
# our choice**: the paper's winner, and five that each differ from it in one number. Each gets the
# same 15 seeds. For each seed we keep the price of the best plan so far, iteration by iteration.


# %%
def better(best, price):
    return price if price.beats(best) else best


def trial(**settings):
    runs = (islice(iterate(paper, "aco", seed=seed, **settings), 30) for seed in range(15))
    return [list(accumulate((state.price for state in run), better)) for run in runs]


# %%
six = {
    "the paper's winner": trial(alpha=2, beta=2, rho_min=0.6),
    "alpha 1": trial(alpha=1, beta=2, rho_min=0.6),
    "alpha 4": trial(alpha=4, beta=2, rho_min=0.6),
    "lowest rho 0.9": trial(alpha=2, beta=2, rho_min=0.9),
    "beta 1": trial(alpha=2, beta=1, rho_min=0.6),
    "beta 4": trial(alpha=2, beta=4, rho_min=0.6),
}
pictures.plot_curves({name: [[best.score for best in run] for run in six[name]] for name in six})

# %% [markdown]
# The curves drop quickly and then go nearly flat. Now pick one thin curve from each panel, as a
# figure with a single run for each setting does. By choosing which, you could make almost any of
# the six the winner. Here is where every run ended:

# %%
ends = {name: [run[-1] for run in six[name]] for name in six}
pictures.plot_scores(ends)

# %% [markdown]
# The rows overlap widely. Let each seed hold its own contest:

# %%
winners = {min(ends, key=lambda name: ends[name][seed].score) for seed in range(15)}
print("Different seeds crown different winners:", len(winners) > 1)

# %% [markdown]
# There is a pattern under the noise all the same. A large alpha or beta makes the favourite
# overwhelming and tends to do badly, and the paper's winner does not stand out: alpha 1, or a
# longer memory, tends to do at least as well. That does not prove the paper wrong, since our ants
# are a reconstruction of theirs. It does show why one curve for each setting cannot settle such a
# question.
#
# ### What matters more
#
# Fig. 3 leaves q0 alone, and takes the rest of the design for granted. Let us not.

# %%
changes = {
    "always draw lots (q0 0)": {"q0": 0},
    "Eq. 15 by the leg's length": {"deposit_by": "edge"},
    "no leader": {"best_weight": 0},
    "no sense of smell (alpha 0)": {"alpha": 0},
}
designs = {"the paper's winner": ends["the paper's winner"]}
designs |= {name: [run[-1] for run in trial(**change)] for name, change in changes.items()}
pictures.plot_scores(designs)

# %%
middle = {name: np.median([best.score for best in designs[name]]) for name in designs}
assert middle["always draw lots (q0 0)"] < middle["the paper's winner"] < middle["no leader"]
assert sum(best.feasible for best in designs["the paper's winner"]) < 15 / 2

# %% [markdown]
# The two readings of Eq. 15 are hard to tell apart. The leader is another matter. Without it the
# colony is no better than ants that cannot smell at all: trails that record only what is popular
# are no help. And these ants do better when they *never* just take the favourite. The evidence
# points one way: this colony makes up its mind too soon.
#
# ## An open question
#
# Eq. 15 pays a route for being short, but we are after plans that are *cheap*, with wages, lateness
# and penalties counted. Change `laid_by` so that each ant lays `deposit(cost(plan))` on all its
# legs, or so that only the better half of the ants lay anything. Does the village colony still need
# a leader? Decide how many seeds would convince you before you look.
#
# ## What we learned
#
# - An ant builds a plan one stop at a time. It weighs each candidate by pheromone and visibility
#   (Eq. 11), and either takes the favourite or draws lots (Eq. 12).
# - The colony's memory is a number on each leg. Ants add to it (Eq. 14 and 15), and it fades
#   (Eq. 13 and 16). In this paper, rho is the share that is *kept*.
# - Trails alone reward what is popular. The leader is what ties them to what is good.
# - A buggy colony usually still runs and still improves, so test each part against its equation.
# - Settings must be compared over many seeds.
#
# **What still fails.** Strong trails draw ants, and ants make trails stronger. The loop that lets
# the colony learn also locks it in, usually on a plan that still breaks a rule. So far the colony
# is well behind the GA, which had the sweep to start it off. Next we learn to notice that moment,
# and to undo it.
#
# **Next: [07 Smoothing](07_smoothing.ipynb)**

# %% [markdown]
# # 04 The sweep
#
# Pin a map to the wall, push a nail through the warehouse, and hang a ruler on the nail. Turn the
# ruler slowly. Load each customer that it touches on to a van, and when the van is full, start
# another. One turn later you have a plan.
#
# That is the **sweep** of Gillett and Miller (1974), and the first stage of the paper's algorithm.
# So far we have only judged plans. Today we make them. In about an hour you will:
#
# - build a plan from geometry alone, for one depot and then for several;
# - price routes with the kit's `Search`, which every later lesson uses;
# - show, with one sum, why the nearest depot cannot be right for everyone in the paper's problem.

# %%
import math
from dataclasses import replace

import numpy as np

from mdhvrp_lite import Customer, Depot, Problem, VehicleType, generate, load, solve, views
from mdhvrp_lite import steps as kit
from mdhvrp_lite.course.exercises import lesson04 as ex
from mdhvrp_lite.course.pictures import lesson04 as pictures
from mdhvrp_lite.search import Search

# %% [markdown]
# ## First come, first served
#
# Here is a new village, with one depot and eight customers, numbered in the order in which they
# rang. A van carries 10. It has no hub and no clock, so a plan costs just its length.

# %%
spots = [(30, 10), (-25, 20), (10, -30), (20, 30), (-30, -10), (30, -20), (-10, 35), (-20, -25)]
demands = [3, 4, 3, 4, 3, 4, 2, 3]
village = Problem(
    [Customer(str(c), *spots[c], demand=demands[c]) for c in range(8)],
    [Depot("D", 0, 0)],
    [VehicleType("van", "D", capacity=10, count=4)],
)

# %% [markdown]
# `evaluate` writes a whole report, which is too slow for a method that tries thousands of routes.
# From now on we use a **`Search`**: the model of lessons 01 to 03, compiled for speed. It has no
# names, only numbers. The customers come first, counted from 0, and then each single vehicle.

# %%
small = Search(village)
print("customers:", list(range(small.n)))
print("vehicles: ", list(range(small.n, small.size)))

# %% [markdown]
# `route_price` takes a vehicle and its customers, finds the best departure as in lesson 02, and
# returns a **price** as in lesson 03: a cost, and a penalty that is 0 if no rule is broken.

# %%
for route in ([0, 1, 2], [0, 1, 2, 3]):
    price = small.route_price(8, route)
    print(f"van 8 to {route}: cost {price.cost:.1f}, feasible: {price.feasible}")

# %% [markdown]
# The laziest way to a plan is to go down the order book, and call the next van whenever one is full.
#
# **Exercise 1, a bug hunt.** `fill` should cut a `queue` of customers into routes in just that way.
# Its first van is always right. Later ones are not.


# %%
def fill(queue, demands, capacity):
    routes, load = [[]], 0
    for customer in queue:
        load += demands[customer]
        ### BEGIN SOLUTION
        if load > capacity:
            routes.append([])
            load = demands[customer]  # whoever did not fit is the new van's first order
        ### END SOLUTION
        ### BEGIN BUG
        # if load > capacity:
        #     routes.append([])
        #     load = 0
        ### END BUG
        routes[-1].append(customer)
    return routes


# %%
ex.fill.check(fill)

# %% [markdown]
# We will keep routes in a dict, from a vehicle's number to its customers. `join` packs such a dict
# into the form that the kit wants for a whole plan (lesson 05 looks inside), and `price` prices it.

# %%
fill_vans = ex.fill.use(fill)


def vans_for(queue):
    return dict(enumerate(fill_vans(list(queue), demands, 10), start=small.n))


def cost(routes):
    return small.price(small.join(routes)).cost


# %%
as_they_rang = vans_for(range(8))
print(as_they_rang)
pictures.plot_plans(small, {"in the order they rang": as_they_rang})

# %% [markdown]
# Every rule is kept, and the vans cross the village again and again. `fill` is not to blame. It
# gives neighbours *in the queue* to the same van, so we need a queue in which they are neighbours
# on the map too.
#
# ## A turning ray
#
# Sorting by x would put the far north next to the far south. Sorting by distance from the depot
# would be worse. But a van goes out and comes back, so customers in the same *direction* can share
# the trip. We sort by **bearing**: the angle at which a customer is seen from a centre $(x_0, y_0)$.
#
# $$\theta = \mathrm{atan2}(y - y_0,\ x - x_0)$$
#
# Why not the arctangent of the slope? Because north-east and south-west have the same slope, and
# due north has none. `math.atan2` is given the two differences separately, so it can tell them
# apart. It answers in radians.
#
# **Exercise 2.** Return the bearing of `point` from `centre`, in degrees from 0 up to 360. East is
# 0 and north is 90. Both arguments are `(x, y)` pairs.


# %%
def bearing(centre, point):
    ### BEGIN SOLUTION
    east, north = point[0] - centre[0], point[1] - centre[1]
    return math.degrees(math.atan2(north, east)) % 360
    ### END SOLUTION


# %%
ex.bearing.check(bearing)

# %%
angle_of = ex.bearing.use(bearing)
village_angles = [angle_of((0, 0), spot) for spot in spots]
[round(angle) for angle in village_angles]

# %% [markdown]
# A circle has no first point, so the ray may begin anywhere.
#
# **Exercise 3.** The ray begins at the angle `start` and turns anticlockwise. Return the customers
# (positions in `angles`) in the order in which it meets them. One who lies exactly on `start` is
# met at once, and in a tie the lower number goes first.


# %%
def met(angles, start):
    ### BEGIN SOLUTION
    return sorted(range(len(angles)), key=lambda customer: (angles[customer] - start) % 360)
    ### END SOLUTION


# %%
ex.met.check(met)

# %% [markdown]
# That is the whole sweep: the same `fill`, on a better queue.

# %%
in_turn = ex.met.use(met)


def sweep_village(start):
    return vans_for(in_turn(village_angles, start))


# %%
print(f"The sweep saves {1 - cost(sweep_village(0)) / cost(as_they_rang):.0%}.")
pictures.plot_plans(small, {"as they rang": as_they_rang, "swept from the east": sweep_village(0)})

# %% [markdown]
# The routes have become petals, and no two of them cross.
#
# **Predict first:** does it matter where the ray starts? There are 360 whole degrees to choose
# from. How many different plans can they give?

# %%
costs = [cost(sweep_village(start)) for start in range(360)]
views.explore(
    lambda start: pictures.plot_start(small, sweep_village(start), start, costs),
    start=views.slider("starting angle", 0, 355, 100, step=5),
)

# %% [markdown]
# The curve is a staircase. Nothing changes until the start passes a customer, who then goes from
# the front of the queue to the back, so eight customers allow at most eight plans. They are not
# equally good: a bad start makes one van bridge a wide gap, or parts two close neighbours.
#
# This is useful. One cheap recipe gives many different, sensible plans, and the next lesson needs
# exactly that.
#
# ## Several depots
#
# Now the paper's problem. Section 2.1 of the paper begins by splitting it up: each customer goes to
# the nearest depot, and each depot then sweeps its own **group**. Deciding who belongs together
# before deciding any order is known as *cluster first, route second*.
#
# **Exercise 4.** `depots` maps each name to an `(x, y)` pair. Return the name of the one nearest to
# `point`. In a tie, take the first listed.


# %%
def nearest(point, depots):
    ### BEGIN SOLUTION
    return min(depots, key=lambda name: math.dist(point, depots[name]))
    ### END SOLUTION


# %%
ex.nearest.check(nearest)

# %%
nearest_of = ex.nearest.use(nearest)


def group(problem):
    depots = {depot.id: (depot.x, depot.y) for depot in problem.depots}
    return [nearest_of((customer.x, customer.y), depots) for customer in problem.customers]


# %%
paper = load("paper32")
search, groups = Search(paper), group(paper)
pictures.plot_groups(paper, groups)

# %% [markdown]
# The map looks reasonable. Now read the bars. Depot B's customers want 92, and all its vehicles
# together hold 80. **No plan that respects these groups is feasible**, however clever its routes.
# Meanwhile depot A has room for 110 and is asked for 33.
#
# The paper does not say what to do about this. Its own best plan, the one in lesson 00, simply
# does not keep to the groups: customer 17 is nearest to B and is served from A. We will sweep as
# the paper says, collect whoever is **left over**, and deal with them afterwards.
#
# ## When is a vehicle full?
#
# In the village, only the load could stop a van. Here the route may also grow too long or too slow,
# so a vehicle is full when the next customer would make it break *any* rule. `route_price` knows
# them all, except for priority between different routes, which no single route can see.
#
# One rule needs care. If we visited customers as the ray met them, nearly every route would break
# Eq. 9 at its second or third stop. So the ray decides only *who* rides together. They are visited
# by priority, and then by whose window closes first. (That choice is ours.)


# %%
def by_urgency(search, route):
    customers = search.problem.customers
    return sorted(route, key=lambda c: (customers[c].priority, customers[c].latest))


# %% [markdown]
# A vehicle takes customers from the front of the queue until one does not fit. If somebody is too
# much even for the empty vehicle, they are left over, so that they do not hold up the rest.


# %%
def load_up(search, vehicle, queue, left_over):
    route = []
    while queue:
        longer = by_urgency(search, [*route, queue[0]])
        if search.route_price(vehicle, longer).feasible:
            route = longer
        elif route:
            break
        else:
            left_over.append(queue[0])
        queue.pop(0)
    return route


# %% [markdown]
# Each depot does that with its own vehicles, the largest first. Whoever is still in the queue when
# the last one has gone is left over too.


# %%
def load_all(search, groups, order):
    vehicles = range(search.n, search.size)
    routes, left_over = {vehicle: [] for vehicle in vehicles}, []
    for depot in search.problem.depots:
        queue = [customer for customer in order if groups[customer] == depot.id]
        own = [vehicle for vehicle in vehicles if search.vehicle(vehicle).depot == depot.id]
        for vehicle in sorted(own, key=lambda v: -search.vehicle(v).capacity):
            routes[vehicle] = load_up(search, vehicle, queue, left_over)
        left_over += queue
    return routes, left_over


# %% [markdown]
# Every vehicle loads at the hub, so that is where the ray turns. We round the bearings, so that
# customers in line with the hub tie exactly on any computer.


# %%
def bearings(problem):
    hub = (problem.hub.x, problem.hub.y)
    return [round(angle_of(hub, (c.x, c.y)), 9) for c in problem.customers]


# %% [markdown]
# Now turn the ray. **Predict first:** which depot will run out of vehicles? Will the vehicles be
# full when they leave? (The map shows customers by name, so the kit's customer 0 is labelled 1.)

# %%
angles = bearings(paper)


def turning(start, turned):
    so_far = [c for c in in_turn(angles, start) if (angles[c] - start) % 360 < turned]
    return pictures.plot_turning(search, *load_all(search, groups, so_far), start, turned)


views.explore(
    turning,
    turned=views.slider("turned by (degrees)", 0, 360, 240, step=5),
    start=views.slider("starting angle", 0, 355, 0, step=5),
)

# %% [markdown]
# Things to notice:
#
# - Many vehicles leave with room to spare. Some were stopped by one large order. Others ran into
#   the distance limit, which the trip from the depot to the hub has already eaten into.
# - The routes zigzag, because priority sets the order. These are not the village's petals.
# - Turn the full circle and then move the start. The red rings move about, but they never all go.
#
# ## The left-overs
#
# Somebody has to serve them. We try each left-over customer in every place of every route, at any
# depot, and take the place that adds least to the score. This is **cheapest insertion**, and you
# will meet it again in lesson 12.
#
# **Exercise 5.** Return a list of every route that comes from putting `customer` into `route`, from
# the front place to the back. Leave `route` itself as it is.


# %%
def insertions(route, customer):
    ### BEGIN SOLUTION
    return [[*route[:place], customer, *route[place:]] for place in range(len(route) + 1)]
    ### END SOLUTION


# %%
ex.insertions.check(insertions)

# %%
ways_in = ex.insertions.use(insertions)


def insert(search, routes, customer):
    def extra(option):
        vehicle, longer = option
        before = search.route_price(vehicle, routes[vehicle])
        return search.route_price(vehicle, longer).score - before.score

    options = [(v, longer) for v in routes for longer in ways_in(routes[v], customer)]
    vehicle, longer = min(options, key=extra)
    return {**routes, vehicle: longer}


# %% [markdown]
# We compare *scores*, so if no place keeps the rules, the customer goes where they break them
# least. The sweep always returns a whole plan. It does not promise a feasible one.


# %%
def sweep(search, groups, start):
    routes, left_over = load_all(search, groups, in_turn(bearings(search.problem), start))
    for customer in left_over:
        routes = insert(search, routes, customer)
    return search.join(routes)


# %% [markdown]
# ## Is this what the kit does?
#
# We imported the kit's own versions as `kit`. We try both from random angles, on problems like the
# paper's that `generate` makes up. From here on, `rng` is NumPy's random generator.

# %%
rng = np.random.default_rng(4)
for seed in range(20):
    other = Search(generate(10 + seed, seed=seed))
    its_groups = group(other.problem)
    assert its_groups == kit.nearest_depots(other.problem)
    for start in rng.uniform(0, 360, 5):
        ours, theirs = sweep(other, its_groups, start), kit.sweep_from(other, its_groups, start)
        assert other.routes(ours) == other.routes(theirs)
print("100 sweeps of 20 problems agree, route for route.")

# %% [markdown]
# So your functions can take the place of the kit's. The method `"sweep"` tries 30 starting angles,
# spread round the circle, and keeps the best plan.

# %%
result = solve(paper, "sweep", group=group, sweep=sweep, progress=False)
print("Keeps every rule:", result.feasible)
views.plot_map(paper, result.plan)

# %% [markdown]
# Type `result` in a new cell to see which rules it breaks.
#
# ## How good is a sweep?
#
# Was that bad luck? The ray can start at any of the 32 customers, so we can try *every* plan that
# this sweep can make. For comparison we also sweep with the groups drawn by lot, and make plans
# entirely at random, by shuffling the numbers of all customers and vehicles.

# %%
depots = [depot.id for depot in paper.depots]
plans = {
    "random plans": [rng.permutation(search.size) for _ in angles],
    "sweep, random groups": [sweep(search, rng.choice(depots, search.n), a) for a in angles],
    "sweep, nearest depot": [sweep(search, groups, a) for a in angles],
}
prices = {name: search.prices(plans[name]) for name in plans}
scores = {name: [price.score for price in prices[name]] for name in plans}

# %%
swept = prices["sweep, nearest depot"]
print(f"Feasible sweeps: {sum(price.feasible for price in swept)} of {len(swept)}")
pictures.plot_scores(scores)

# %% [markdown]
# Both ideas earn their keep. A sweep scores a small fraction of what chance does, and the nearest
# depot is usually a better guess than one drawn by lot. Yet not one sweep is feasible, and even the
# best has a score over 1,000, where the paper's plan cost 759.6.
#
# Is the method at fault, or the problem? Let us loosen the problem in two ways: buy a second fleet,
# and ask for priority only within each route.

# %%
doubled = [replace(vehicle, count=2 * vehicle.count) for vehicle in paper.vehicles]
for fleet, vehicles in {"the paper's fleet": paper.vehicles, "twice the fleet": doubled}.items():
    for scope in ("fleet", "route"):
        loose = Search(replace(paper, vehicles=vehicles, priority=scope))
        feasible = sum(loose.price(sweep(loose, groups, a)).feasible for a in angles)
        print(f"{fleet:17} with {scope} priority: {feasible:2} of 32 sweeps are feasible")

# %% [markdown]
# With vehicles to spare and rules that each route can check for itself, every sweep succeeds. That
# is the kind of problem it was invented for. It has two blind spots: it cannot save a vehicle for a
# customer that the ray has not reached, and it cannot see a rule that ties routes together.
#
# The claims of this lesson, checked:

# %%
wanted = {
    d: sum(c.demand for c, g in zip(paper.customers, groups, strict=True) if g == d) for d in depots
}
room = {d: sum(v.capacity * v.count for v in paper.vehicles if v.depot == d) for d in depots}
assert (wanted["B"], room["B"], wanted["A"], room["A"]) == (92, 80, 33, 110)
assert groups[16] == "B" and paper.customers[16].id == "17"
assert all(load_all(search, groups, in_turn(angles, a))[1] for a in angles)
assert 1 < len({round(cost, 6) for cost in costs}) <= 8
chance, by_lot, by_nearest = (np.median(scores[name]) for name in plans)
assert (
    chance > 3 * by_nearest and by_lot > by_nearest and min(scores["sweep, nearest depot"]) > 1000
)

# %% [markdown]
# ## An open question
#
# The nearest depot is a poor guide when depots differ in size. Write a `group` that never gives a
# depot more than its vehicles can hold. Whom should B give up: the customers furthest from it, or
# those who lose least by moving? Pass yours to `solve(paper, "sweep", group=...)`. Is enough
# capacity enough to make the plan feasible?
#
# ## What we learned
#
# - A **constructive** method builds a plan in one pass and never goes back on a choice. That makes
#   it quick, and it leaves the last customers to pay for the first.
# - Sorting by bearing turns a map into a queue, and a queue is easy to cut into routes.
# - Splitting a problem up can throw away every feasible plan. Check the parts before solving them.
# - Different starts give different plans, at almost no cost.
#
# **What still fails.** On the paper's problem every sweep breaks a rule, and none is cheap. But
# they go wrong in different places: one has good routes in the north, another in the south. Could
# we take the best of each?
#
# **Next: [05 The adaptive GA](05_adaptive_ga.ipynb)**
#
# ---
#
# B. E. Gillett and L. R. Miller, "A heuristic algorithm for the vehicle-dispatch problem",
# *Operations Research* 22, 1974, 340-349.

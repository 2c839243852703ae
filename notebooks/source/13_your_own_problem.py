# %% [markdown]
# # 13 Your own problem
#
# Your own problem will come as a spreadsheet with a mistake in it, and with a rule that nobody
# mentions until they see your first plan. A routing problem with many such practical rules is
# called a **rich VRP**. You will:
#
# - write a delivery problem as tables, and find the mistakes in them;
# - upload a workbook, solve it, and download a timetable;
# - add costs and rules to the model, and say what a rule costs.
#
# You need no data of your own.

# %%
import math
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, permutations

import pandas as pd

from mdhvrp_lite import InputError, Plan, Route, describe, evaluate, load, solve, views
from mdhvrp_lite.course.desk import Desk
from mdhvrp_lite.course.exercises import lesson13 as ex

# %% [markdown]
# ## From a business to tables
#
# A bakery sends out its bread at 6:00 to seven customers. Demands are in boxes, positions are in
# kilometres from the bakery, `latest` is the end of the time window, and `service` is the minutes
# needed to unload. Each pandas `DataFrame` is like one sheet of a spreadsheet.

# %%
customers = pd.DataFrame(
    [
        ("Café", 2, 5, 4, "7:30", 5),
        ("Hotel", 6, 7, 7, "7:00", 10),
        ("Inn", 9, 2, 3, "8:00", 5),
        ("School", -6, 5, 6, "7:45", 10),
        ("Deli", -8, 1, 4, "8:00", 5),
        ("Kiosk", -4, -4, 2, "8:00", 5),
        ("Market", 4, -3, 5, "7:30", 5),
    ],
    columns=["id", "x", "y", "demand", "latest", "service"],
)

# %% [markdown]
# The bakery can hire any number of vans and lorries, so its table of vehicles has no `count`
# column. Traffic moves at 30 km/h all day. Whatever the tables leave out is switched off: there is
# no hub, wage or priority. Time windows are hard (service must start inside them), unless a setting
# makes them soft.

# %%
vehicles = pd.DataFrame(
    [("van", "Bakery", 12, 0.5, 10), ("lorry", "Bakery", 20, 0.7, 14)],
    columns=["id", "depot", "capacity", "distance_cost", "fixed_cost"],
)
tables = {
    "customers": customers,
    "vehicles": vehicles,
    "depots": pd.DataFrame({"id": ["Bakery"], "x": [0], "y": [0]}),
    "speeds": pd.DataFrame({"from": ["0:00"], "speed": [30]}),
    "settings": pd.DataFrame({"setting": ["depart_from", "depart_until"], "value": "6:00"}),
}
bakery = load(tables, name="bakery")
bakery


# %%
def short_run(problem, progress=False):
    """A short run of IACO, which is enough for seven customers."""
    return solve(problem, iterations=100, generations=10, progress=progress)


first = short_run(bakery)
views.plot_plan(bakery, first.plan)

# %% [markdown]
# ### Two kinds of mistake
#
# A mistake that makes a table invalid is harmless, because you notice it. `load` refuses the
# tables, and lists every error with its row. As in a spreadsheet, the header is row 1.

# %%
typos = {
    "customers": customers.replace({"demand": {7: "seven"}}),
    "vehicles": vehicles.assign(depot=["Bakery", "Bakrey"]),
}
try:
    load(tables | typos)
except InputError as error:
    print(error)

# %% [markdown]
# Where `load` is in doubt, it stops and asks. Here the vehicles have capacities, but no column is
# called `demand`. `columns=` answers the question, and `sheets=` does the same for a whole table.

# %%
renamed = tables | {"customers": customers.rename(columns={"demand": "Trays"})}
try:
    load(renamed)
except InputError as error:
    print(error)

print("The same bakery:", load(renamed, columns={"demand": "Trays"}) == bakery)

# %% [markdown]
# A dangerous mistake loads with no error. Is the Inn 9 km to the east, or should that be 0.9? No
# program can know. Or suppose that we forget the table of speeds:

# %%
no_speeds = load({name: table for name, table in tables.items() if name != "speeds"})

for name, problem in {"without speeds": no_speeds, "at 30 km/h": bakery}.items():
    longest = max(trip.duration for trip in evaluate(problem, first.plan).trips)
    print(f"{name}: the longest route takes {longest:.0f} minutes")

# %% [markdown]
# `describe` takes the same arguments as `load`, and says what was understood.

# %%
print(describe(tables, sheets={"speeds": None}))

# %% [markdown]
# Without that table, a unit of distance takes one minute, and the timetable is wrong. So before you
# trust a plan, read what was understood, and check three things:
#
# 1. **The map.** A customer far from the others may have a typing error, or swapped coordinates.
# 2. **The units.** Are the demands and the capacities in the same unit?
# 3. **One route that you know.** Would a driver agree with its time?
#
# ## Upload a workbook
#
# Upload any workbook of your own. Or download the template, which is the bakery, and change it: add
# a customer, and rename a sheet and a column. The menus show in brackets what was understood. Choose
# another sheet or column, and the map follows. When it is right, press **Solve**.
#
# - Your vehicles keep the template's speed and departure time, unless you change those sheets.
# - For real places, use the columns `lon` and `lat` instead of `x` and `y`. Distances are then
#   kilometres in a straight line.
# - For distances by road, add a sheet `distances`: a square table, or rows of `from`, `to` and
#   `distance`.
# - CSV files work too: select them together.
# - For a file over 10 MB, use `load("my_file.xlsx")` in a cell.

# %%
desk = Desk(bakery)
desk

# %% [markdown]
# Your problem is now `desk.problem`, and after a search the answer is `desk.result`. Keep the line
# under the menus: it reads the same workbook without the form.
#
# ## The rule that nobody mentioned
#
# You show the plan to the baker, who is worried. The Café and the Deli order bread with nuts, and
# the School's bread must never travel with nuts.


# %%
def companions(plan, name):
    route = next(route for route in plan.routes if name in route.customers)
    return sorted(set(route.customers) - {name})


print("With the School's bread:", companions(first.plan, "School"))

# %% [markdown]
# No column can express this rule. You could fix the plan by hand, but you would have to do that
# every day. The rule belongs in the model.
#
# There are two ways to add a wish to a model. A **hard constraint**, which we call a rule, must be
# kept. A **soft constraint** may be broken, at a cost. We write both as functions of one route $r$.
# A rule is a number that must not be above 0, such as load minus capacity:
#
# $$\text{cost} = \sum_r \Big(\text{Eq. 1}(r) + \text{extra costs}(r)\Big), \qquad \text{each extra rule}(r) \le 0$$
#
# In Python, each function gets a *trip*: a route with its times.
#
# | A trip has | which is |
# |:--|:--|
# | `customers` | the customers in order, each with `id`, `demand`, `x`, `y` and so on |
# | `vehicle`, `depot` | each with its `id` and its other columns |
# | `load`, `distance` | the totals |
# | `departure`, `back`, `duration` | two times, in minutes after midnight, and the minutes between them |
# | `visits` | a list of pairs `(customer, stop)`. `stop.arrival`, `stop.start` and `stop.end` are the times of arrival, and of the start and end of service |
#
# The baker's rule counts the orders with nuts that travel with the School's order. `replace` makes
# a copy of the problem, with the rule added.


# %%
def nuts_with_school(trip):
    on_board = {customer.id for customer in trip.customers}
    return len(on_board & {"Café", "Deli"}) if "School" in on_board else 0


nut_free = replace(bakery, extra_rules={"no nuts with the School": nuts_with_school})
print(*evaluate(nut_free, first.plan).violations)

# %% [markdown]
# `evaluate` now rejects our first plan, and names the rule. Let us search again.

# %%
second = short_run(nut_free)
print("Keeps every rule:", second.feasible)
print("Nuts on board:", bool({"Café", "Deli"} & set(companions(second.plan, "School"))))
views.plot_plan(nut_free, second.plan)

# %% [markdown]
# We changed no line of the sweep, the GA, the ants or 3-opt. They only ask for a route's score, and
# the score now includes a penalty in proportion to the number that your function returns.
#
# That is why a rule returns an amount, the **constraint violation**, and not `True` or `False`.
# Suppose that two orders are in the wrong vehicle, and a move takes one out. The amount falls from
# 2 to 1, so the search sees progress. With only yes or no, it would have to fix both at once.
#
# ## Costs and rules of your own
#
# The baker has more wishes.
#
# **Exercise 1.** Drivers are hired for an hour. Each minute of a trip after the first 60 costs 0.5.
# Return the overtime pay for one trip, without rounding. A trip of 65 minutes costs 2.5.


# %%
def overtime(trip):
    ### BEGIN SOLUTION
    return 0.5 * max(trip.duration - 60, 0)
    ### END SOLUTION


# %%
ex.overtime.check(overtime)

# %%
pay = ex.overtime.use(overtime)
paid = replace(bakery, extra_costs={"overtime": pay})
views.plot_costs(paid, {"the first plan": first.plan, "searched again": short_run(paid).plan})

# %% [markdown]
# The search now hires one more vehicle, to pay less overtime. Some overtime remains, because a soft
# constraint is weighed against the other costs.
#
# **Exercise 2.** The bread must be warm, and not *stale* (old): the vehicle must arrive at every
# customer within `limit` minutes of its departure. Return the minutes by which it arrives too late
# at its last customer, without rounding. If the trip keeps the rule, return 0 or less.


# %%
def stale(trip, limit):
    ### BEGIN SOLUTION
    _, last = trip.visits[-1]
    return last.arrival - trip.departure - limit
    ### END SOLUTION


# %%
ex.stale.check(stale)

# %% [markdown]
# The search passes only the trip, so `partial` fills in the limit first.
#
# The baker promises 45 minutes, and would like to promise 30, or even 20. **Predict first:** does
# the cost rise smoothly as the limit falls? What happens below 20?

# %%
too_old = ex.stale.use(stale)


def promise(minutes, progress):
    problem = replace(bakery, extra_rules={"warm bread": partial(too_old, limit=minutes)})
    return views.plot_plan(problem, short_run(problem, progress).plan, limit=90)


views.explore(promise, slow=True, minutes=views.slider("warm within (min)", 15, 75, 45, step=5))

# %% [markdown] tags=["answer"]
# The cost rises in steps, because a limit costs nothing until it forbids the best plan. It is 62.4
# from 60 minutes down to 45, then 76.0 at 40, and 78.1 at 30. At 20 it is 120.4, and every customer
# has a separate van.
#
# At 15 no feasible plan exists, because some customers are further away than that. The search
# returns its least bad plan, marked as not feasible, and names the broken rule.

# %% tags=["guard"]
for limit, cost in {60: 62.4, 45: 62.4, 40: 76.0, 30: 78.1, 20: 120.4}.items():
    warm = short_run(replace(bakery, extra_rules={"warm": partial(too_old, limit=limit)}))
    assert warm.feasible and round(warm.cost, 1) == cost
assert len(warm.plan.routes) == len(customers)
drives = [2 * bakery.distance(bakery.depots[0], customer) for customer in bakery.customers]
assert 15 < max(drives) < 20  # minutes, at 30 km/h

# %% [markdown]
# **Exercise 3, a bug hunt.** The lorry is too wide for the old town, but a van is not. This
# function should count the lorry's stops there. It raises no error, but every plan passes it. Such
# a bug is easy to miss, so always try a new rule on a plan that you *know* breaks it. Fix the
# function.

# %%
OLD_TOWN = {"Café", "Market"}


def lorry_in_old_town(trip):
    ### BEGIN SOLUTION
    stops = sum(customer.id in OLD_TOWN for customer in trip.customers)
    return stops if trip.vehicle.id == "lorry" else 0
    ### END SOLUTION
    ### BEGIN BUG
    # stops = sum(customer in OLD_TOWN for customer in trip.customers)
    # return stops if trip.vehicle.id == "lorry" else 0
    ### END BUG


# %%
ex.lorry_in_old_town.check(lorry_in_old_town)

# %% [markdown]
# An extra cost must never be negative. The local search skips moves that are too expensive even
# without the extra costs, and a negative cost would make that unsafe. So turn a reward into a cost:
# a plan pays for each reward that it misses. Compared with subtracting the rewards, this adds the
# same amount to every plan, so the best plan stays the best.
#
# **Exercise 4.** A customer pays a bonus of 3 if the vehicle arrives at 6:30 or earlier. Write that
# as a cost: return 3 for each customer that the trip reaches after 6:30, which is minute 390.


# %%
def missed_bonus(trip):
    ### BEGIN SOLUTION
    return 3 * sum(stop.arrival > 6 * 60 + 30 for _, stop in trip.visits)
    ### END SOLUTION


# %%
ex.missed_bonus.check(missed_bonus)

# %% [markdown]
# Now we use everything at once: two costs and three rules.

# %%
costs = {"overtime": pay, "missed bonus": ex.missed_bonus.use(missed_bonus)}
rules = {
    "no nuts with the School": nuts_with_school,
    "warm bread": partial(too_old, limit=45),
    "no lorry in the old town": ex.lorry_in_old_town.use(lorry_in_old_town),
}
real_bakery = replace(bakery, extra_costs=costs, extra_rules=rules)
final = short_run(real_bakery)
views.plot_plan(real_bakery, final.plan)

# %% tags=["guard"]
import random

rng = random.Random(0)
names = list(customers.id)

for _ in range(200):
    order, cut = rng.sample(names, len(names)), rng.randrange(1, len(names))
    parts = order[:cut], order[cut:]
    plan = Plan([Route(rng.choice(["van", "lorry"]), "Bakery", 360, part) for part in parts])
    plain, theirs = evaluate(bakery, plan), evaluate(real_bakery, plan)

    extra = sum(cost(trip) for trip in plain.trips for cost in costs.values())
    broken = {name for trip in plain.trips for name, rule in rules.items() if rule(trip) > 0}
    assert math.isclose(theirs.cost, plain.cost + extra)
    assert {violation.rule for violation in theirs.violations} & set(rules) == broken

# %% [markdown]
# ## What does a rule cost?
#
# To answer, we need the *best* plans with and without the rule. With seven customers we can find
# them exactly, by set partitioning (lesson 11c). First find the cheapest route for each group of
# customers. Then find the cheapest way to divide all the customers into groups.


# %%
def cheapest_route(problem, group):
    """The lowest cost of serving `group` with one vehicle; infinite if none can."""
    boxes = sum(problem.customer(name).demand for name in group)
    able = [vehicle.id for vehicle in problem.vehicles if boxes <= vehicle.capacity]
    # Every vehicle leaves at minute 360, which is 6:00.
    routes = [Route(v, "Bakery", 360, order) for v in able for order in permutations(group)]
    priced = [evaluate(problem, Plan([route])) for route in routes]
    # One route alone leaves the other customers unvisited, so we ignore that rule.
    allowed = [e.cost for e in priced if all(v.rule == "visits" for v in e.violations)]
    return min(allowed, default=math.inf)


# %%
def optimum(problem):
    route = cache(lambda group: cheapest_route(problem, group))

    @cache
    def best(left):
        """The first customer in `left` shares a route with some others. Try every such group."""
        if not left:
            return 0
        groups = [(left[0], *more) for k in range(len(left)) for more in combinations(left[1:], k)]
        return min(route(g) + best(tuple(name for name in left if name not in g)) for g in groups)

    return best(tuple(customer.id for customer in problem.customers))


# %%
for title, result in {"no extras": first, "the nut rule": second, "all extras": final}.items():
    least = optimum(result.problem)
    print(f"{title:14} optimum {least:6.2f}   IACO found it: {math.isclose(result.cost, least)}")

# %% [markdown]
# The difference between the first two lines, about 10.9, is what the nut rule costs the bakery each
# morning. Such a number is often the most useful one for a client: perhaps a sealed box would be
# cheaper. Changing one assumption to see its effect is called **sensitivity analysis**.

# %% tags=["guard"]
assert "Deli" in companions(first.plan, "School")
hired = short_run(paid).evaluation
assert len(hired.trips) == len(first.plan.routes) + 1 and hired.terms["overtime"] > 0
assert round(optimum(nut_free) - optimum(bakery), 1) == 10.9

# %% [markdown]
# ## What an extra cost or rule cannot do
#
# **It cannot choose the departure.** The search sets each departure by the model's own costs and
# rules, and only then shows the trip to your function. Here the vehicles may leave between 6:00 and
# 6:10 (minute 370). We ask for 6:10 in two ways, and print whether the plan is feasible:

# %%
flexible = replace(bakery, depart_until=370)
as_a_rule = replace(flexible, extra_rules={"wait for the oven": lambda trip: 370 - trip.departure})
as_a_setting = replace(flexible, depart_from=370)

print("Leave at 6:10, as an extra rule:", short_run(as_a_rule).feasible)
print("Leave at 6:10, as a setting:    ", short_run(as_a_setting).feasible)

# %% [markdown]
# So use a column or a setting whenever one can express your rule. There are three more limits:
#
# - **It sees one route.** "At most two vehicles may load at once" is about the whole plan. That is
#   a **synchronisation constraint**.
# - **It cannot change the timetable.** It can charge for a missing lunch break, but cannot insert
#   one.
# - **It is slower.** The compiled search must call Python for every new route. It remembers the
#   answers, so the same trip must always get the same answer.
#
# A workbook cannot hold a function. This last form adds your functions to whatever you upload.

# %%
Desk(
    bakery,
    extra_costs={"overtime": pay},
    extra_rules={"at most 6 stops": lambda trip: len(trip.customers) - 6},
)

# %% [markdown]
# ## The end of the course
#
# In [lesson 00](00_tour.ipynb) you watched a colony plan a morning's deliveries, without knowing
# how. Since then you have written the model and the algorithms, and tested a paper's claims. Three
# habits will stay useful with any algorithm:
#
# 1. **Check every plan with code that is separate from the search.** A search takes advantage of
#    its own bugs.
# 2. **Compare at equal budgets, over many seeds.** One run proves little.
# 3. **Ask how good is good.** Solve a small case exactly, or find a lower bound.
#
# Our model still leaves out orders that arrive during the day (the **dynamic VRP**), uncertain
# traffic (the **stochastic VRP**), goods to collect (**pickup and delivery**) and second trips (the
# **multi-trip VRP**). You now know enough to read about them.
#
# ## An open question
#
# The drivers want the work shared fairly: the longest trip should not be much longer than the
# shortest. This **workload balance** is a rule about the whole plan. Can a function of one trip get
# close to it? Try a cost that grows with the *square* of the duration, and try a limit that you
# lower from run to run. Which gives the fairer plan for the same money?
#
# ## What we learned
#
# - Tables that load may still be wrong. Check the map, the units and one route.
# - A soft constraint is a cost. A hard constraint must be kept, and says by how much it is broken.
# - A search that only asks for scores can solve a new problem without being rewritten.
# - A rule costs the difference between the best plans with and without it.
#
# **In the package:** `files/loading.py` reads a problem, and `model/extras.py` calls your costs and
# rules.
#
# **To read:**
#
# - Vidal, Laporte and Matl (2020), "A concise guide to existing and emerging vehicle routing
#   problem variants", *European Journal of Operational Research* 286. To find the name of your own
#   problem.
# - Caceres-Cruz, Arias, Guimarans, Riera and Juan (2014), "Rich vehicle routing problem: survey",
#   *ACM Computing Surveys* 47. Problems with many rules at once.
# - Toth and Vigo, editors (2014), *Vehicle Routing: Problems, Methods, and Applications*, second
#   edition, SIAM. The book to read after this course.
#
# Now find somebody with a van and a spreadsheet.

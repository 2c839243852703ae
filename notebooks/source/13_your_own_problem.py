# %% [markdown]
# # 13 Your own problem
#
# Every problem so far came ready made. Yours will come as a spreadsheet with a mistake in it, and
# with a rule that nobody mentions until they see your first plan.
#
# In about an hour you will:
#
# - write a delivery problem as tables, and catch the mistakes in them;
# - upload a workbook, solve it, and download a timetable for the drivers;
# - add a cost or a rule to the model in a few lines of Python, and have the search respect it;
# - say what a rule costs, and which rules cannot be added in this way.
#
# You need no data of your own to follow along. If you have some, keep it at hand.

# %%
import math
import random
from dataclasses import replace
from functools import cache, partial
from itertools import combinations, permutations

import pandas as pd

from mdhvrp_lite import InputError, Plan, Route, evaluate, load, solve, views
from mdhvrp_lite.course.desk import Desk
from mdhvrp_lite.course.exercises import lesson13 as ex

# %% [markdown]
# ## From a firm to tables
#
# A bakery sends out its bread at six. It has seven customers, who order by the crate. Positions are
# in kilometres from the bakery, and `service` is the minutes that it takes to unload. A pandas
# `DataFrame` stands in for each sheet of a spreadsheet.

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
# It can hire as many vans and lorries as it likes, so its table of vehicles has no `count` column.
# Traffic in town moves at 30 km/h all day. Whatever a table leaves out is switched off: there is no
# hub, no wage and no priority. Windows are hard (service must start inside them), unless a setting
# says that they are soft.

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
    """A short run of IACO, which is plenty for seven customers."""
    return solve(problem, iterations=100, generations=10, progress=progress)


first = short_run(bakery)
views.plot_plan(bakery, first.plan)

# %% [markdown]
# ### Two kinds of mistake
#
# The kind that cannot be read is the harmless one. `load` refuses the tables, and lists every
# fault with its row, counted as a spreadsheet does, with the header as row 1.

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
# The dangerous kind reads perfectly well. Is the Inn 9 km to the east, or did 0.9 lose its point?
# No program can know. Or suppose that the table of speeds was simply forgotten:

# %%
hasty = load({name: table for name, table in tables.items() if name != "speeds"})

for name, problem in {"as promised": hasty, "as driven": bakery}.items():
    longest = max(trip.duration for trip in evaluate(problem, first.plan).trips)
    print(f"{name}: the longest route takes {longest:.0f} minutes")

# %% [markdown]
# With no table of speeds, a unit of distance takes one minute. Nothing fails, and the timetable is
# fiction. So before you trust a plan, make three checks:
#
# 1. **The map.** A customer far from the rest usually has a typing error, or swapped coordinates.
# 2. **The summary.** Are the total demand and the capacities in the same unit?
# 3. **One route that you know.** Does its time match what a driver would tell you?
#
# ## Your turn at the desk
#
# The template is the bakery as a workbook, with a sheet for each table. Download it, put in your
# own rows (or just add a customer), and upload it. Then press **Solve**. Look through every sheet,
# or your firm will drive at the bakery's speed, and leave at six.
#
# - For real places, put `lon` for `x` and `lat` for `y`. Distances are then kilometres as the crow
#   flies. If you know the distances by road, add a sheet called `distances`, with the ids of all
#   places along its first row and down its first column.
# - CSV files work too: select `customers.csv`, `depots.csv` and the others together.
# - Jupyter limits an upload to 10 MB. For more, use `load("my_file.xlsx")` in a cell.

# %%
desk = Desk(bakery)
desk

# %% [markdown]
# Do break the workbook on purpose, and read what the form says. After an upload your problem is
# `desk.problem`, and after a search the answer is `desk.result`. Everything in this course works
# on them, from `views.film` to `compare`.
#
# ## The rule that nobody mentioned
#
# You show the baker the plan, and the baker turns pale. The Café and the Deli take walnut loaves,
# and the School's bread must never travel with nuts.


# %%
def companions(plan, name):
    route = next(route for route in plan.routes if name in route.customers)
    return sorted(set(route.customers) - {name})


print("With the School's bread:", companions(first.plan, "School"))

# %% [markdown]
# No column can say this. You could mend the plan by hand, but then it is no longer the cheapest,
# and tomorrow you must do it again. The rule belongs in the model.
#
# Look back at Eq. 1, and at Eq. 3, 4, 7 and 8. Each judges one route at a time. A cost is a number
# for each route $r$, and a rule is a number that must not be above 0, such as load minus capacity.
# Nothing stops us from adding more of either:
#
# $$\text{cost} = \sum_r \Big(\text{Eq. 1}(r) + \text{extra costs}(r)\Big), \qquad \text{each extra rule}(r) \le 0$$
#
# In Python, an **extra cost** and an **extra rule** are both functions of a trip, the route as
# driven that you met in lesson 03:
#
# | A trip has | which is |
# |:--|:--|
# | `customers` | the customers in order, each with `id`, `demand`, `x`, `y` and so on |
# | `vehicle`, `depot` | each with its `id` and its other columns |
# | `load`, `distance` | the totals |
# | `departure`, `back`, `duration` | two times, in minutes after midnight, and the minutes between |
# | `visits` | pairs of a customer and a stop. A stop has `arrival`, `start` and `end` |
#
# Here is the baker's rule. It counts the orders with nuts that ride with the School's.


# %%
def nuts_with_school(trip):
    on_board = {customer.id for customer in trip.customers}
    return len(on_board & {"Café", "Deli"}) if "School" in on_board else 0


nut_free = replace(bakery, extra_rules={"no nuts with the School": nuts_with_school})
print(*evaluate(nut_free, first.plan).violations)

# %% [markdown]
# `evaluate` now finds fault with our first plan, under the name that we chose. And the search?

# %%
second = short_run(nut_free)
print("Keeps every rule:", second.feasible)
print("Nuts on board:", bool({"Café", "Deli"} & set(companions(second.plan, "School"))))
views.plot_plan(nut_free, second.plan)

# %% [markdown]
# We changed no line of the sweep, the GA, the ants or 3-opt. None of them knows what a nut is.
# They all ask one question, *what is this route's score?*, and the answer now includes a penalty
# in proportion to the amount that your function returns, as in lesson 03.
#
# That is why a rule returns an **amount**, and not `True` or `False`. If two orders are in the
# wrong vehicle and a move takes one of them out, the amount falls from 2 to 1, and the search keeps
# the move. With only yes or no, it would have to stumble on the whole cure at once.
#
# ## Costs and rules of your own
#
# The baker has warmed to the subject.
#
# **Exercise 1.** Drivers are hired for an hour. Each minute of a trip beyond the first 60 costs
# 0.5. Return the overtime pay for one trip.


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
# Overtime is now a term like any other. Once the search knows of it, it hires one more vehicle to
# pay less of it. It does not get rid of it altogether, because a cost can be traded against other
# costs. What must never be traded is a rule.
#
# **Exercise 2.** The bread must be warm: every customer is reached within `limit` minutes of the
# departure. Return the minutes by which the trip's last customer is reached too late, or 0 or less
# if it keeps the rule.


# %%
def stale(trip, limit):
    ### BEGIN SOLUTION
    _, last = trip.visits[-1]
    return last.arrival - trip.departure - limit
    ### END SOLUTION


# %%
ex.stale.check(stale)

# %% [markdown]
# The search passes only the trip, so we fill in the limit beforehand, with `partial`.
#
# The baker promises 45 minutes, and would like to say 30, or even 20. **Predict first:** does the
# cost climb smoothly as the promise tightens? What happens below 20?

# %%
too_old = ex.stale.use(stale)


def promise(minutes, progress):
    problem = replace(bakery, extra_rules={"warm bread": partial(too_old, limit=minutes)})
    return views.plot_plan(problem, short_run(problem, progress).plan, limit=90)


views.explore(promise, slow=True, minutes=views.slider("warm within (min)", 15, 75, 45, step=5))

# %% [markdown]
# The cost climbs in steps, since a promise is free until it rules out the best plan. At 20 minutes
# every customer has a van of their own. At 15 no plan can exist, for some customers are further
# away than that. The search cannot know this. It returns its least bad plan, marked as not
# feasible, and names the rule in the way.
#
# **Exercise 3, a bug hunt.** The lorry is too wide for the old town. The function below should count
# the lorry's stops there. It raises no error, and every plan passes it. That is the worst way for a
# rule to fail, so always try a new rule on a plan that you *know* to break it. Find the bug.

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
# An extra cost may never be negative. The local search skips any move that looks too dear before
# the extras are added, and that is safe only if they cannot make it cheaper. So how do we model a
# reward? Count it as already earned, and charge for losing it. Every plan's cost goes up by the
# same sum, and the best plan stays the best.
#
# **Exercise 4.** A customer who is reached by 6:30 pays a bonus of 3. Write that as a cost: 3 for
# each customer of the trip who is reached later.


# %%
def missed_bonus(trip):
    ### BEGIN SOLUTION
    return 3 * sum(stop.arrival > 6 * 60 + 30 for _, stop in trip.visits)
    ### END SOLUTION


# %%
ex.missed_bonus.check(missed_bonus)

# %% [markdown]
# Now everything at once: two costs and three rules, four of them yours.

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

# %% [markdown]
# Compare this with the first plan, which was the right answer to the wrong question.
#
# ## Does it really work?
#
# Two things deserve a check. The first is that `evaluate` does with our functions what the formula
# says, and nothing else. We apply them by hand to the trips of many random plans.

# %%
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
print("They agree on 200 random plans.")

# %% [markdown]
# The second is that the search finds the *best* plan under the new rules, and not merely a feasible
# one. Seven customers are few enough to be sure, by the idea of lesson 11. Find the cheapest route
# for each group of customers, and then the cheapest way to split everybody into groups.


# %%
def cheapest_route(problem, group):
    """The least that one vehicle can serve `group` for; infinite if none can."""
    crates = sum(problem.customer(name).demand for name in group)
    able = [vehicle.id for vehicle in problem.vehicles if crates <= vehicle.capacity]
    routes = [Route(v, "Bakery", 360, order) for v in able for order in permutations(group)]
    priced = [evaluate(problem, Plan([route])) for route in routes]
    # One route alone leaves the other customers unvisited, which is no fault of its own.
    allowed = [e.cost for e in priced if all(v.rule == "visits" for v in e.violations)]
    return min(allowed, default=math.inf)


# %%
def optimum(problem):
    route = cache(lambda group: cheapest_route(problem, group))

    @cache
    def best(left):
        """Whoever is first in `left` rides with some of the others. Try every such group."""
        if not left:
            return 0
        groups = [(left[0], *more) for k in range(len(left)) for more in combinations(left[1:], k)]
        return min(route(g) + best(tuple(name for name in left if name not in g)) for g in groups)

    return best(tuple(names))


# %%
for title, result in {"as first told": first, "without nuts": second, "in full": final}.items():
    least = optimum(result.problem)
    print(f"{title:14} optimum {least:6.2f}   IACO found it: {math.isclose(result.cost, least)}")

# %% [markdown]
# The difference between the first two lines is the **price of the rule**: what keeping nuts from
# the School costs the bakery each morning. It is often the most useful number that you can give a
# client. Perhaps a sealed box would be cheaper.
#
# The other claims about the bakery, checked:

# %%
assert "Deli" in companions(first.plan, "School")
hired = short_run(paid).evaluation
assert len(hired.trips) == len(first.plan.routes) + 1 and hired.terms["overtime"] > 0
drives = [2 * bakery.distance(bakery.depots[0], customer) for customer in bakery.customers]
assert 15 < max(drives) < 20  # minutes, at 30 km/h
in_twenty = replace(bakery, extra_rules={"warm": partial(too_old, limit=20)})
assert len(short_run(in_twenty).plan.routes) == len(names)

# %% [markdown]
# ## At full size
#
# Now for the paper's 32 customers. Suppose that the drivers ask for a limit on the number of stops.
# **Predict first:** how low can the limit go before it costs a tenth more? And when does it become
# impossible?

# %%
paper = load("paper32")
print(sum(vehicle.count for vehicle in paper.vehicles), "vehicles")


def limit_stops(most, progress):
    rule = {f"at most {most} stops": lambda trip: len(trip.customers) - most}
    problem = replace(paper, extra_rules=rule)
    result = solve(problem, iterations=15, generations=10, progress=progress)
    return views.plot_plan(problem, result.plan, limit=600)


views.explore(limit_stops, slow=True, most=views.slider("most stops on a route", 2, 8, 5))

# %% [markdown]
# Multiply the limit by the number of vehicles to see where it must fail. Above that, take care over
# what you conclude. These are short runs from one seed, so a small difference may be luck (lesson
# 10), and "no feasible plan was found" does not mean that there is none (lesson 11).
#
# ## What an extra cannot do
#
# **It does not choose the departure.** The search sets each route's departure by Eq. 1 and the
# model's own rules, and only then shows the trip to your function. So it can satisfy you by changing
# who rides with whom, but not by leaving at another time. Here the bakery may send its vehicles
# out until 6:10, and we ask for that in two ways:

# %%
flexible = replace(bakery, depart_until=370)
as_a_rule = replace(flexible, extra_rules={"wait for the oven": lambda trip: 370 - trip.departure})
as_a_setting = replace(flexible, depart_from=370)

print("Leave at 6:10, as an extra rule:", short_run(as_a_rule).feasible)
print("Leave at 6:10, as a setting:    ", short_run(as_a_setting).feasible)

# %% [markdown]
# If a column or a setting can say it, let it. There are three more limits:
#
# - **It sees one route.** "No more than two vehicles at the ramp at once" is about the whole plan.
# - **It cannot change the clock.** It can charge for a missing lunch break, but cannot insert one.
# - **It is slower.** The compiled search must call back into Python for every new route, and most
#   slowly when your function reads the timetable. It remembers the answers, so the same trip must
#   always get the same one.
#
# A workbook cannot hold a function either, so keep yours in a notebook beside it. This last form
# adds them to whatever you upload. Put in your own.

# %%
Desk(
    bakery,
    extra_costs={"overtime": pay},
    extra_rules={"at most 6 stops": lambda trip: len(trip.customers) - 6},
)

# %% [markdown]
# ## An open question
#
# The drivers want the work shared fairly: the longest trip should not be much
# longer than the shortest. That is a rule about the whole plan. Can you get close to it with a
# function of one trip? Try a cost that grows with the *square* of the duration, and try a limit that
# you lower from run to run. Which gives the fairer plan for the same money, and on how many seeds?
#
# ## What we learned
#
# - Tables that load are not yet tables that are right. Look at the map, the units and one route.
# - A cost is money that may be traded. A rule may not, and it says by how much it is broken.
# - A search that only asks for scores can be given a new problem without being rewritten.
# - The price of a rule is the best cost with it, less the best cost without it.
#
# **What still fails.** The model leaves much out: orders that arrive during the day, traffic that
# surprises, goods to collect, second trips. Each of those is a field of research, and you now know
# enough to read its papers.
#
# ## The end of the course
#
# In [lesson 00](00_tour.ipynb) you watched a colony solve a morning's deliveries, and had to take
# it on trust. Since then you have written the cost and the rules, the sweep, the GA, the ants,
# 3-opt, and ruin and recreate. You have tested a paper's claims instead of repeating them, and
# measured how far a good plan is from the best. Three habits will outlast any of the algorithms:
#
# 1. **Price every plan with code that is not the search.** A search exploits its own mistakes.
# 2. **Compare at equal budgets, over many seeds.** One run is an anecdote.
# 3. **Ask how good is good.** Solve a small case exactly, or find a bound.
#
# Now find somebody with a van and a spreadsheet.

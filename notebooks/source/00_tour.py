# %% [markdown]
# # 00 A tour
#
# It is six in the morning and you run a small delivery firm. Which van should go to which
# customers, and in what order? This is the **vehicle routing problem** (VRP), which Dantzig and
# Ramser first stated in 1959.
#
# This course answers the question with an algorithm modelled on ants, and you will write its
# parts yourself. Today you write no code. You will:
#
# - make a plan by hand, and watch ants try to beat it;
# - meet the larger problem that the course solves.
#
# Run each cell with **Shift+Enter**. The first one imports the package that comes with the course,
# which we call **the kit**.

# %%
from dataclasses import replace

from mdhvrp_lite import Plan, Route, evaluate, load, solve, views
from mdhvrp_lite.course.pictures import lesson00 as pictures

# %% [markdown]
# ## Real ants
#
# Real ants find short paths without a map. As an ant walks, it leaves a chemical called
# **pheromone**, and it prefers to walk where that smell is strong. In this simulation, two bridges
# lead from a nest to some food.

# %%
pictures.two_bridges()

# %% [markdown]
# Ants on the short bridge return sooner, so its **trail** of pheromone grows faster.
#
# ## Your turn
#
# This town has 24 customers, and four vans. Two vans start at each square, called a **depot**, and
# must return there. Every customer needs one visit, and a van has room for 22 boxes. The cost of a
# plan is the distance that the vans drive.
#
# The plan below is a poor one. **Drag a customer** onto a line to move it there, in the same van or
# another. Give yourself five minutes. Under 600 is good, and 518.9 is the best that is possible.
# When you have finished, click the next cell and continue.

# %%
town = load("town24")
mine = views.edit(town)
mine

# %% [markdown]
# ## The ants' turn
#
# **Ant colony optimisation** (Dorigo, Maniezzo and Colorni, 1996) copies the real ants. In each
# **iteration**, 30 artificial ants each build a whole plan. They use random numbers, and the `seed`
# fixes which ones, so that a run can be repeated. Later lessons explain the other settings. If a
# pink note appears, the kit is still preparing its fast code.
#
# Press **Play**.

# %%
settings = {"iterations": 50, "alpha": 1, "q0": 0, "rho_min": 0.9}
ants = solve(town, "aco", seed=0, **settings)
views.film(ants)

# %% [markdown]
# At first the pheromone is equal everywhere, and the routes cross each other many times. Then a few
# trails grow, and the cost falls. No ant ever looks at the whole map, as you did.
#
# To see how an ant chooses, drag the film to about iteration 10, press **Follow one ant**, and step
# with the arrow keys. The ant chooses at random, so it does not always take the most likely
# customer.
#
# Now, who won? Here the only cost is fuel, which equals the distance. If you improve your plan, run
# the next cell again.

# %%
views.plot_costs(town, {"your plan": mine.plan, "the ants": ants.plan})

# %% [markdown]
# On a small map, a patient person can beat these simple ants. Real deliveries have more customers,
# and rules that no map shows. Then planning by hand is too hard, and we need better ants.
#
# ## The words
#
# | Word | Meaning |
# |:--|:--|
# | **customer** | a place with an order. The size of the order is its **demand** |
# | **depot** | where a vehicle starts its day, and where it must end it |
# | **hub** | the warehouse, or distribution centre. Every vehicle loads there before its first customer |
# | **vehicle** | has a **capacity**, a cost for each unit of distance, and a fixed cost if used |
# | **time window** | when a customer wants the delivery. Ours are **soft**: missing one costs a fee |
# | **priority** | a customer's rank. All of priority 1 are reached before any of 2, even by different vehicles, and so on |
# | **route** | one vehicle's trip: a departure time, and customers in order |
# | **leg** | the drive from one place to the next. Papers call it an **arc** |
# | **plan** | a route for each vehicle that is used. Papers call it a **solution** |
# | **rule** | something that every plan must obey. Papers call it a **constraint** |
# | **feasible** | a plan is feasible if it breaks no rule |
#
# The firm's vehicles are its **fleet**. If they are not all alike, it is a **heterogeneous fleet**.
# With several depots too, we have the **multi-depot heterogeneous vehicle routing problem**, or
# MDHVRP.
#
# ## The problem
#
# The course follows a paper by Tang, Cai and Yang (2015), from its first equation to its last. One set
# of data for a problem is called an **instance**. The paper's has 32 customers, each with a time
# window and a priority. The kit calls it `paper32`.

# %%
paper = load("paper32")
paper

# %%
views.plot_map(paper)

# %% [markdown]
# It seems natural to give each customer to the nearest depot (the squares). But every vehicle drives
# to the hub (the star) before it delivers anything. So a good route *starts* in the middle and *ends*
# near its own depot.
#
# Now look at the shades. The dark customers must be served first, and they are not all close together.
# The map also cannot show that the speed changes during the morning:

# %%
views.plot_speeds(paper)

# %% [markdown]
# The low part is the rush hour. The same road takes nearly twice as long just after eight as it does
# after eleven. So *when* a vehicle leaves matters, as well as where it goes.
#
# ## What a plan costs
#
# To call one plan better than another we need a single number. The paper adds up five parts, or
# **terms**:
#
# $$\text{cost} = \text{fuel} + \text{fixed} + \text{wage} + \text{waiting} + \text{lateness}$$
#
# Fuel grows with distance, and the driver's pay, or **wage**, with time away from the depot. The
# fixed cost is paid for each vehicle that is used. Waiting is charged when a vehicle comes before a
# window opens, and lateness when it is still there after the window has closed.
#
# A plan must also obey the rules: visit everyone once, overload no vehicle, keep each route within
# its limits of length and time, and respect the priorities.
#
# Here is the plan from the paper's Table 3, with three printing errors fixed. Each route names a type
# of vehicle, its depot, a departure in minutes after midnight, and the customers in order.

# %%
table_3 = Plan(
    [
        Route("A1", "A", 7 * 60, [17, 30, 7, 5, 4, 15]),
        Route("A2", "A", 7 * 60, [29, 27, 13]),
        Route("A2", "A", 7 * 60, [20, 25, 11]),
        Route("B3", "B", 6 * 60, [26, 2, 21, 9, 14, 19, 24]),
        Route("B2", "B", 6 * 60 + 30, [1, 16, 23]),
        Route("B1", "B", 6 * 60, [12, 18, 28, 10, 8]),
        Route("C2", "C", 8 * 60, [22, 31]),
        Route("C1", "C", 9 * 60, [3, 6, 32]),
    ]
)
published = evaluate(paper, table_3)
published

# %% [markdown]
# `evaluate` works out the times on each route, adds up the five terms and checks every rule. Open
# **Timetable** to follow a vehicle from stop to stop. The largest term is the wage, not the fuel.
#
# ## Solve it
#
# Is there a better plan? There are far too many to try them all, as lesson 01 shows. So we search: we
# make some plans, learn from the better ones, and make more. A general method for such a search is a
# **metaheuristic**. It cannot promise the best plan, but it often finds a very good one in seconds.
# The paper's method is *improved ant colony optimisation*, or **IACO**.

# %%
result = solve(paper, "iaco", seed=0)

print("Keeps every rule:", result.feasible)
print("Cheaper than the plan above:", result.cost < published.cost)

# %%
views.plot_costs(paper, {"the paper's Table 3": table_3, "our run of IACO": result.plan})

# %% [markdown]
# The two plans use almost the same amount of fuel. Most of our saving is in the wage. Our plan even has
# *more* lateness, because the search cares only about the total.
#
# Press **Play** to see the plan driven. Each van goes empty to the hub, loads, delivers and goes home.
# In the timeline, a dark block is a delivery, and the thin bar under it is that customer's window.

# %%
views.play_day(paper, result.plan)

# %% [markdown]
# - Along a route, the customers on the map never get darker. That is the priority rule.
# - The vehicles do not all leave at six. A driver who arrives too early must be paid for waiting.
# - Red marks lateness. The plan is still feasible, because the windows are soft. A little lateness
#   can be cheaper than another vehicle.
#
# ## How the search went
#
# IACO has three stages. A **sweep** makes rough plans quickly: it takes the customers in the order of
# their angle around the hub, and fills one vehicle after another. A **genetic algorithm** combines those
# plans into better ones. Then the ant colony continues, and **3-opt** improves the ants' plans by
# small changes.

# %%
views.plot_convergence(result)

# %% [markdown]
# A plan's **score** is its cost, plus an extra amount, a **penalty**, if it breaks a rule. The
# thick line is the best score so far: red dots while that plan breaks a rule, then blue. The thin
# line is the average score in each step, which the genetic algorithm calls a **generation**. The
# lower panel is an enlarged view. A green mark shows **smoothing**, which adds pheromone to the
# weak trails when the colony has stopped improving.
#
# A flat line means that the search has found nothing better. A better plan may still exist. To
# be sure we need a proof, and lesson 11c gives one.
#
# To watch these ants, type `views.film(result)` in a new cell.
#
# ## What if the traffic changes?
#
# A plan is made for the traffic that we expect. Below, the routes stay as they are while you
# change the speed.
#
# **Predict first:** at 80% of the usual speed, which term grows the most? Can you remove the extra
# cost by sending everyone out earlier (second slider, below 0)?


# %%
def with_traffic(percent):
    speeds = [(begins, speed * percent / 100) for begins, speed in paper.speeds]
    return replace(paper, speeds=speeds)


def shifted(minutes):
    return Plan([replace(r, departure=r.departure + minutes) for r in result.plan.routes])


def what_if(traffic, shift):
    return views.plot_plan(with_traffic(traffic), shifted(shift), limit=600)


views.explore(
    what_if,
    traffic=views.slider("traffic speed (% of usual)", 60, 140, 100, step=5),
    shift=views.slider("leave later by (minutes)", -45, 45, 0, step=5),
)

# %% [markdown] tags=["answer"]
# Lateness grows the most: by about 180, while the wage grows by about 60. The cost rises from 708 to
# about 950. Leaving 25 minutes earlier lowers it to about 815, and no other shift does better. The roads
# still take longer, and the drivers must be paid for that time.
#
# The plan also breaks rules. Slow traffic makes one van reach a priority 2 after another has
# reached a priority 3. And with the shift, some vans leave before 6:00. A cheap plan is usually
# very close to its limits.

# %% tags=["guard"]
# You can skip this cell. It tests the numbers in the text.
usual = evaluate(paper, result.plan)
saved = {term: amount - usual.terms[term] for term, amount in published.terms.items()}
assert round(usual.cost) == 708 and saved["lateness"] < 0
assert abs(saved["fuel"]) < 3 and saved["wage"] > sum(saved.values()) / 2
assert usual.terms["lateness"] > 0 and len({trip.departure for trip in usual.trips}) > 1
slow = {shift: evaluate(with_traffic(80), shifted(shift)) for shift in range(-45, 50, 5)}
grown = {term: amount - usual.terms[term] for term, amount in slow[0].terms.items()}
assert abs(grown["lateness"] - 180) < 6 and abs(grown["wage"] - 60) < 6
assert abs(slow[0].cost - 950) < 6 and abs(slow[-25].cost - 815) < 4
assert [violation.rule for violation in slow[0].violations] == ["priority"]
assert min(slow, key=lambda shift: slow[shift].cost) == -25
assert min(trip.departure for trip in slow[-25].trips) < paper.depart_from == 360

# %% [markdown]
# ## How far to trust the numbers
#
# The paper reports a cost of 716.8 for IACO. Take care when you compare that with ours. The paper
# leaves out four things that are needed to compute a cost. We have **reconstructed** them from the
# routes and times in its Table 3, as lesson 11 explains:
#
# | Left out | What the course uses |
# |:--|:--|
# | where the hub is | (50, 50) |
# | the speed in each hour | the six steps drawn above |
# | how long loading takes | 5 minutes |
# | one of the 32 priorities | a 2 for customer 22 |
#
# We also take the wage and the fees to be per hour. In our model the paper's own plan costs 759.6,
# not 716.8. So a cost under 716.8 here does not mean that we have beaten the paper.
#
# ## How the course works
#
# Lessons 01 to 03 say exactly what a good plan is. Lessons 04 to 09 build IACO, one part at a time.
# Lessons 10 to 13 test it, go beyond it, and solve a problem of your own. Each notebook takes about an
# hour or less, and a longer lesson continues in a second one, such as 06b.
#
# In an **exercise** you write a short function, and the next cell checks it. You can ask for a hint, or
# follow a link to the solution. Until your function passes, the kit's own version takes its place, so
# you can always continue. **Save each notebook**, because later lessons fetch your functions from it.
#
# **If you have one weekend**, do 00 to 08, without 03b and 06b. That path covers eight topics: the
# objective, soft windows, priority, the sweep, the adaptive genetic algorithm, the ant colony,
# smoothing and 3-opt.
#
# ## An open question
#
# Change `seed=0` to another number, and run the notebook again. Do you get the same plans? The same
# costs? How many runs would convince you that one method is better than another?
#
# ## What we learned
#
# - A plan gives each vehicle a route. It has a cost, and it is feasible if it breaks no rule.
# - A metaheuristic makes plans and learns from the better ones. It does not prove that its result is
#   the best.
#
# **In the package:** `model/evaluation.py` has `evaluate`, and `search/iaco.py` joins the stages of
# IACO.
#
# **To read:**
#
# - Tang, Cai and Yang (2015), "Improved ant colony optimization for multi-depot heterogeneous vehicle
#   routing problem with soft time windows", *Journal of Southeast University (English Edition)* 31,
#   doi:10.3969/j.issn.1003-7985.2015.01.016. The six pages that this course follows.
# - Dantzig and Ramser (1959), "The truck dispatching problem", *Management Science* 6. The first paper
#   on the VRP.
# - Laporte (2009), "Fifty years of vehicle routing", *Transportation Science* 43. A short history of
#   the methods.

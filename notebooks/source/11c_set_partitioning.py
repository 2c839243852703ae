# %% [markdown]
# # 11c A proof of the optimum
#
# The plan of Table 3 costs 759.6 after our corrections. How far is that from the best plan? The
# last sitting proved an optimum with a variable for each arc. Time windows and changing speeds are
# hard to write in that way, so today each variable stands for a whole route.
#
# You will:
#
# - write routing as set partitioning;
# - get a lower bound from dual values, and improve it by column generation;
# - prove optima with your own functions, and see the same method solve the paper's problem.

# %%
import math
import random
from collections import namedtuple
from dataclasses import replace
from textwrap import fill

from scipy.optimize import linprog

from mdhvrp_lite import load, solve, views
from mdhvrp_lite.course.exercises import lesson11 as ex
from mdhvrp_lite.course.pictures import lesson11 as pictures
from mdhvrp_lite.search import Search

# %% [markdown]
# ## One variable for each route
#
# Take eight of the paper's customers, and number them 0 to 7. Apply the priority rule only between
# customers on the same route. The cost of a route then does not depend on the other routes, so we
# can work out all the costs in advance. For each vehicle type, we list every set of customers that
# it can serve, in the cheapest order. Each entry is called a **column**, because it becomes one
# column of the solver's table of constraints.

# %%
Column = namedtuple("Column", "vehicle customers cost")


def all_columns(problem):
    search, best = Search(problem), {}
    # As in lesson 04, a marker stands for a vehicle. We need one of each type.
    markers = {search.vehicle(marker).id: marker for marker in range(search.n, search.size)}
    for vehicle, marker in markers.items():
        queue = [[customer] for customer in range(search.n)]
        for route in queue:  # the queue grows: each feasible route adds its longer routes
            price, key = search.route_price(marker, route), (vehicle, frozenset(route))
            if price.feasible:  # on this map, one more stop never makes a route feasible
                if key not in best or price.cost < best[key].cost:
                    best[key] = Column(vehicle, tuple(route), price.cost)
                queue += [[*route, other] for other in range(search.n) if other not in route]
    return list(best.values())


# %%
paper = load("paper32")
fleet = {vehicle.id: vehicle.count for vehicle in paper.vehicles}
eight = [paper.customer(id) for id in ("3", "4", "6", "12", "22", "24", "27", "31")]
little = replace(paper, customers=eight, priority="route")
columns = all_columns(little)
print("Vehicles of each type:", fleet)
print(f"The last of {len(columns)} columns:", columns[-1]._replace(cost=round(columns[-1].cost, 1)))

# %% [markdown]
# A plan is a choice of columns. Let $x_r$ be 1 if we take route $r$ and 0 if not, and let $z_r$ be
# its cost. The best choice solves the **set partitioning** problem (Balinski and Quandt, 1964):
#
# $$\min \sum_r z_r x_r \qquad \sum_{r \text{ serves } i} x_r = 1 \qquad \sum_{r \text{ of type } v} x_r \le m_v$$
#
# Each customer $i$ is served exactly once. Each vehicle type $v$ drives at most $m_v$ routes, where
# $m_v$ is the number of such vehicles. Windows, traffic and capacity need no constraints, because
# we listed only feasible routes. SciPy's `linprog` passes this integer program to HiGHS. `A_eq` has
# a row for each customer, `A_ub` has a row for each type, and `.fun` is the lowest cost.


# %%
def partition(columns, n, whole=True):
    columns = list(columns)
    return linprog(
        [column.cost for column in columns],
        A_eq=[[int(i in column.customers) for column in columns] for i in range(n)],
        b_eq=[1] * n,
        A_ub=[[int(column.vehicle == v) for column in columns] for v in fleet],
        b_ub=list(fleet.values()),
        integrality=int(whole),
        options={"mip_rel_gap": 0},
    )


optimum = partition(columns, 8).fun
print(f"The best choice costs {optimum:.1f}.")

# %% [markdown]
# That was easy with 171 columns. But their number grows exponentially with the length of a route.
# We need a proof in which the solver sees only some of them.
#
# ## A lower bound from dual values
#
# Suppose that we pay for each customer, and no route costs less than its payments. Then no plan
# costs less than the sum of all the payments. This idea gives a lower bound, without trying any
# plan.
#
# So give each constraint a number, called its **dual value**. Think of $\pi_i$ (pi) as a payment
# for serving customer $i$. It can be any number. Think of $\mu_v$ (mu) as a payment for using a
# vehicle of type $v$. It must be 0 or negative, so it is really a charge. The **reduced cost** of a
# route is its cost minus all its payments:
#
# $$\bar z_r = z_r - \sum_{i \text{ on } r} \pi_i - \mu_v$$
#
# **Exercise 1.** Return the reduced cost of `column`. `pi` is a list with a number for each customer,
# and `mu` is a dict with a number for each vehicle type. For example, `Column("van", (0, 2), 50)`
# with `pi = [10, 99, 30]` and `mu = {"van": -5}` gives 15.


# %%
def reduced_cost(column, pi, mu):
    ### BEGIN SOLUTION
    return column.cost - sum(pi[i] for i in column.customers) - mu[column.vehicle]
    ### END SOLUTION


# %%
ex.reduced_cost.check(reduced_cost)

# %% [markdown]
# The cost of a route is its payments plus its reduced cost. Add this up over the routes of a plan.
# Each customer is served once, so each $\pi_i$ appears once:
#
# $$\text{cost of a plan} = \sum_i \pi_i + \sum_{r \text{ in the plan}} (\mu_v + \bar z_r)$$
#
# How small can the second sum be? Let $\ell_v$ be the lowest reduced cost of type $v$, or 0 if none
# is negative. A vehicle that drives adds at least $\mu_v + \ell_v$. A vehicle that stays at home adds
# 0, which is also at least $\mu_v + \ell_v$. So no plan costs less than this **lower bound**, which
# papers call the **Lagrangian bound**:
#
# $$L = \sum_i \pi_i + \sum_v m_v (\mu_v + \ell_v)$$
#
# **Exercise 2.** Return $L$. `fleet[v]` is $m_v$. `reduced[v]` is a list of the reduced costs of
# all columns of type `v`, and it may be empty. For example, take `pi = [10, 20]` and two vans, with
# a $\mu$ of −1 and the reduced costs `[3, -5]`. Then $\ell$ is −5, and
# $L = 30 + 2 \times (-1 - 5) = 18$.


# %%
def dual_bound(pi, mu, fleet, reduced):
    ### BEGIN SOLUTION
    return sum(pi) + sum(fleet[v] * (mu[v] + min([0, *reduced[v]])) for v in fleet)
    ### END SOLUTION


# %%
ex.dual_bound.check(dual_bound)

# %%
reduced_of = ex.reduced_cost.use(reduced_cost)
bound_from = ex.dual_bound.use(dual_bound)


def by_type(columns, pi, mu):
    return {
        v: [reduced_of(column, pi, mu) for column in columns if column.vehicle == v] for v in fleet
    }


def lower_bound(columns, pi, mu):
    return bound_from(pi, mu, fleet, by_type(columns, pi, mu))


# %% [markdown]
# Set every $\mu_v$ to 0, and give all customers the same $\pi$. With $\pi = 0$ the bound is 0, which
# is true but useless.
#
# **Predict first:** if you keep raising $\pi$, does the bound keep rising? Does it reach the optimum?

# %% tags=["answer"]
zeros = dict.fromkeys(fleet, 0)
curve = {pi: lower_bound(columns, [pi] * 8, zeros) for pi in range(51)}


def try_dual(pi):
    return pictures.plot_bound(curve, pi, by_type(columns, [pi] * 8, zeros), optimum)


views.explore(try_dual, pi=views.slider("dual value of each customer", 0, 50, 38))

# %% [markdown] tags=["answer"]
# No to both. The bound rises to 254.5, and then falls. Once a route has a negative reduced cost,
# the bound assumes that every vehicle of its type drives that route. Equal dual values are a poor
# choice: a distant customer needs a larger dual value than a customer who is near many routes.

# %% tags=["guard"]
assert len(columns) == 171 and curve[0] == 0 and curve[50] < max(curve.values())
assert round(max(curve.values()), 1) == 254.5

# %% [markdown]
# ## Column generation
#
# The solver can choose the dual values for us. When it solves the linear relaxation, which allows
# fractions of routes, it also reports a dual value for each constraint. With all the columns, these
# give the highest possible $L$, which equals the optimum of the relaxation. This fact is called
# **strong duality**.
#
# We do not even need to give it all the columns. Start with a few, and repeat:
#
# 1. `duals_of(columns)` solves the relaxation with only the columns so far, and returns its dual
#    values, `duals`. This small model is the **restricted master problem**.
# 2. `price(duals)` finds the column with the lowest reduced cost among *all* possible columns. It
#    returns the pair `(reduced cost, column)`. This is the **pricing problem**.
# 3. If that reduced cost is negative, add the column. Otherwise stop: no column can improve the
#    relaxation.
#
# This is **column generation**, which Gilmore and Gomory (1961) used to plan the cutting of material.
# The last sitting added constraints only when they were needed. This loop does the same with variables.
#
# **Exercise 3.** Write the loop. `columns` is the list to start with. Return a list with the
# `duals` of every round, including the last. Solvers make small rounding errors, so count a reduced
# cost as negative only if it is below `-1e-6`.


# %%
def generate_columns(columns, duals_of, price):
    ### BEGIN SOLUTION
    rounds = []
    while True:
        rounds.append(duals_of(columns))
        lowest, column = price(rounds[-1])
        if lowest >= -1e-6:
            return rounds
        columns = [*columns, column]
    ### END SOLUTION


# %%
ex.generate_columns.check(generate_columns)

# %% [markdown]
# We start with the routes that serve one customer each. SciPy calls dual values `marginals`.

# %%
generate = ex.generate_columns.use(generate_columns)


def dual_rounds(columns, n):
    def duals_of(some):
        relaxed = partition(some, n, whole=False)
        mu = dict(zip(fleet, relaxed.ineqlin.marginals.tolist(), strict=True))
        return relaxed.eqlin.marginals.tolist(), mu

    def price(duals):
        return min((reduced_of(column, *duals), column) for column in columns)

    return generate([column for column in columns if len(column.customers) == 1], duals_of, price)


# %%
rounds = dual_rounds(columns, 8)
bounds = [lower_bound(columns, pi, mu) for pi, mu in rounds]
print(f"lower bound {bounds[-1]:.1f}, optimum {optimum:.1f}")
pictures.plot_rounds(bounds, optimum)

# %% tags=["guard"]
assert round(bounds[-1], 1) == 296.7 and max(bounds) < bounds[-1] + 1e-4 < optimum
assert math.isclose(bounds[-1], partition(columns, 8, whole=False).fun, rel_tol=1e-6)
assert len(rounds) < len(columns) / 3

# %% [markdown]
# The bound may fall from one round to the next, but it is always valid. You need not trust the
# solver for this: your own functions checked its dual values, with only sums.
#
# Our `price` still reads the whole list. But it needs only *one* route, and a search for one route
# can drop any partial route that cannot reach a negative reduced cost. The kit searches in that way,
# so it never makes the whole list.
#
# ## Closing the gap
#
# The bound stops at 296.7, because fractions of routes can be cheaper than whole routes. The cost of
# any feasible plan is an **upper bound** $U$ on the optimum. The difference $U - L$ is the
# **optimality gap**. It is often given as a percentage of $U$.
#
# At the end of column generation no reduced cost is negative, and every $\ell_v$ is 0. So a plan
# that uses route $r$ costs at least $L + \bar z_r$. If that is more than $U$, the route cannot be
# in an optimal plan, and we can remove it. This is **reduced-cost fixing**: $x_r$ is fixed at 0.
# The best plan from the remaining columns is then the best of all plans.
#
# **Exercise 4.** The list `reduced` has the reduced cost of each of `columns`, in the same order.
# `lower` is $L$. Keep the columns for which $L + \bar z_r$ is at most `upper + 1e-6`. Pass a list
# of them to `best_of`, which solves the integer program, and return its result. If we have no
# feasible plan, `upper` is `math.inf`.


# %%
def close_gap(columns, reduced, lower, upper, best_of):
    ### BEGIN SOLUTION
    pairs = zip(columns, reduced, strict=True)
    return best_of([column for column, extra in pairs if lower + extra <= upper + 1e-6])
    ### END SOLUTION


# %%
ex.close_gap.check(close_gap)

# %% [markdown]
# Now join your four functions into a proof. For the upper bound, we try a poor plan and a good one.
# The poor plan sends a vehicle to each customer. The good plan comes from a short run of IACO.

# %%
finish = ex.close_gap.use(close_gap)


def prove(problem, upper):
    columns, n = all_columns(problem), len(problem.customers)
    pi, mu = dual_rounds(columns, n)[-1]
    reduced = [reduced_of(column, pi, mu) for column in columns]
    lower = lower_bound(columns, pi, mu)
    return finish(columns, reduced, lower, upper, lambda kept: partition(kept, n).fun)


def by_iaco(problem):
    found = solve(problem, "iaco", generations=5, iterations=3, progress=False)
    return found.cost if found.feasible else math.inf


# %%
alone = partition([column for column in columns if len(column.customers) == 1], 8).fun
uppers = {"the poor plan": alone, "the good plan": by_iaco(little)}
for name, upper in uppers.items():
    print(f"From {name}, you prove an optimum of {prove(little, upper):.1f}.")
pictures.plot_fixing([reduced_of(column, *rounds[-1]) for column in columns], bounds[-1], uppers)

# %% [markdown]
# Each vertical line is the cost $U$ of one plan. Only the columns to its left remain. So heuristics
# help proofs: the better the plan, the smaller the last integer program.
#
# The kit's method `exact` follows the same steps. Does your proof agree with it, on ten random
# choices of seven customers?

# %%
rng = random.Random(0)
problems = [replace(little, customers=rng.sample(paper.customers, 7)) for _ in range(10)]
yours = [prove(problem, by_iaco(problem)) for problem in problems]
kits = [solve(problem, "exact", progress=False).cost for problem in problems]
print("yours:", *(f"{cost:.1f}" for cost in yours))
print("exact:", *(f"{cost:.1f}" for cost in kits))

# %% tags=["guard"]
assert all(math.isclose(a, b, rel_tol=1e-6) for a, b in zip(yours, kits, strict=True))
assert all(math.isclose(prove(little, upper), optimum) for upper in uppers.values())
assert uppers["the good plan"] < 1.05 * optimum and alone > 1.5 * optimum

# %% [markdown]
# ## All 32 customers
#
# Under the paper's `fleet` priority, the routes depend on each other. But once the cut-off times of
# lesson 03 are chosen, the routes are independent again. So `exact` also uses branch and bound: it
# splits the possible cut-off times into earlier and later ones. (Branch and bound with column
# generation inside it is called **branch and price**.) The `opening` is a short search for a first
# plan, by the method of lesson 12. The cell takes several seconds.

# %%
proof = solve(paper, "exact", opening=20, seconds=600, progress=False)
print(fill(proof.proof, 88))
print(f"Table 3, corrected, is {759.6 / proof.cost - 1:.1%} above the optimum of {proof.cost:.1f}.")

# %% [markdown]
# The proof works in small steps, such as one search for columns or one integer program. After each
# step it records its best plan and its lower bound.
#
# **Predict first:** which of the two comes within 3% of the optimum in fewer steps?


# %% tags=["answer"]
def watch(done):
    return pictures.plot_squeeze(proof, done / 100, {"Table 3, corrected": 759.6})


views.explore(watch, done=views.slider("steps taken (%)", 0, 100, 100, step=2))

# %% [markdown] tags=["answer"]
# The plan. In the saved run it is within 3% after the first step, and the bound needs about half of the steps.
# Finding a good plan is usually much easier than proving that it is good. The optimum itself comes
# only near the end, from an integer program.

# %% tags=["guard"]
assert proof.optimal and round(proof.cost, 1) == 708.0
near_plan = sum(step.feasible and step.best < 1.03 * proof.cost for step in proof.history)
assert near_plan > 1.5 * sum(step.bound > 0.97 * proof.cost for step in proof.history)

# %% [markdown]
# With a proved optimum, we can say exactly how good a heuristic is. Here are four short runs of IACO.

# %%
runs = [solve(paper, "iaco", seed=seed, iterations=30, progress=False) for seed in range(4)]
pictures.plot_gaps(runs, proof.cost, {"Table 3, corrected": 759.6})

# %% tags=["guard"]
assert all(run.cost > proof.cost - 1e-3 for run in runs if run.feasible)

# %% [markdown]
# A run at 0.00% found the optimum, but could not know it. Without the bound, we might spend weeks
# looking for a better plan that does not exist.
#
# Our optimum of 708.0 is below the paper's 716.8. But the proof is about *our* model, with the hub,
# speeds and priority that we recovered in lesson 11. It does not show that 716.8 can be beaten in
# the authors' own model.
#
# ## An open question
#
# Run `solve(load("made50"), "exact", seconds=30)`, and then the same for `made80`. Read the last
# lines of each. Does a gap remain because the plan is poor, or because the bound is weak? What
# experiment would help you to decide?
#
# ## What we learned
#
# - When each route has a known cost, routing is set partitioning.
# - Dual values give a lower bound. Column generation finds the best dual values from few columns.
# - Only columns whose reduced cost is within the gap matter, so a good plan makes a proof short.
#
# **In the package:** `search/exact/prover.py` has the loop and the bound, `search/exact/pricing.py`
# the pricing problem, and `search/exact/partition.py` the model for HiGHS.
#
# **To read:**
#
# - Feillet (2010), "A tutorial on column generation and branch-and-price for vehicle routing
#   problems", *4OR* 8. The next step after this sitting.
# - Costa, Contardo and Desaulniers (2019), "Exact branch-price-and-cut algorithms for vehicle
#   routing", *Transportation Science* 53. A survey of methods that combine columns with cuts.
#
# The number of columns within the gap grows very fast with the size of the problem. For hundreds of
# customers we need a heuristic again, and the colony is not the only one, or the simplest.

"""`lns`: ruin and recreate under simulated annealing, a large neighbourhood search.

method.py             the options, and how the search cools
annealing.py          the steps at one temperature
ruin_recreate.py      the two halves of a step
own_operators.py      a ruin or a repair of your own
chain.py, span.py     a plan in which a change is quick to make and to price
"""

"""`lns`: ruin and recreate under simulated annealing, a large neighbourhood search.

method.py          the options, and how the search cools
annealing.py       the steps at one temperature
ruin_recreate.py   the two halves of a step
route_moves.py     changes to whole routes, with which some steps open
own_operators.py   a ruin or a repair of your own

The rest is there for speed: chain.py is a plan in which a change is quick to make and to undo,
and prices.py and segment.py price a change in constant time.
"""

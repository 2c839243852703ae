"""What every method stands on, written so that numba can compile it.

    compiled.py                   how a function is declared a kernel
    network.py, closeness.py      a problem as arrays, and which stop suits after which
    candidates.py                 the few legs that are considered on a large problem
    timing.py                     the clock, and a route's best departure
    route_price.py, extras.py     the price of a route, and of the user's own rules
    tour_price.py, cutoffs.py     the price of a whole plan, and its cut-off times
    insertion.py                  the cheapest place for a customer
    split.py                      the best cuts in an order of the customers
    walk.py                       an ant's walk
    descent.py, moves.py          3-opt: the pairs of routes to try, and the ways to join them
    splice.py                     cutting a tour and joining it again
    scout.py                      a slower and stricter descent, for tiny problems
    tables.py                     what a search works out once and keeps

`model/` says what these prices mean, in plain Python. Tests hold the two equal.
"""

"""`exact`: a plan, and a proof of how far from the best it can be.

method.py                                   shares the time between proving and searching
prover.py, first_bounds.py                  the argument, and the bounds that it starts from
partition.py, fleet_order.py                choosing among routes
pricing.py, route_tree.py, completion.py    finding the routes worth choosing
pieces.py                                   a route at every departure time at once
proof.py                                    what was proved, in words
"""

"""A feasible plan for paper32, for the tests of pictures and of the editor."""

from mdhvrp_lite import Plan, Route

ROUTES = [
    ("A1", 411, [17, 30, 7, 5, 4, 15]),
    ("A1", 435, [29, 27, 25, 11, 13]),
    ("B1", 360, [12, 18, 28, 10, 8]),
    ("B2", 399, [1, 16, 23]),
    ("B3", 368, [26, 21, 2, 9, 14, 19, 24]),
    ("C1", 542, [3, 6, 32]),
    ("C2", 449, [22, 20, 31]),
]
PAPER_PLAN = Plan([Route(vehicle, vehicle[0], *rest) for vehicle, *rest in ROUTES])

"""The problem, a plan, and what a plan costs. Plain Python that imports nothing else of ours.

Read in this order:

    parts, problem   customers, depots and vehicles, and the settings that bind them
    plan             an answer: who leaves when, and visits whom
    travel, trip     one route driven by the clock, and its cost (Eq. 1)
    rules            what a plan must obey (Eq. 2 to 9)
    evaluation       cost and rules together

The rest can wait: `distance`, `extras` (costs and rules of your own), `screening` and `advice`
(problems with no solution), `report` and `layout` (how things show themselves), and `errors`.
"""

from .distance import DistanceTable
from .errors import InputError, InputWarning
from .evaluation import Evaluation, evaluate
from .parts import Customer, Depot, Hub, VehicleType
from .plan import Plan, Route
from .problem import Problem
from .travel import arrival_time, clock
from .trip import Trip, drive

__all__ = [
    "Customer",
    "Depot",
    "DistanceTable",
    "Evaluation",
    "Hub",
    "InputError",
    "InputWarning",
    "Plan",
    "Problem",
    "Route",
    "Trip",
    "VehicleType",
    "arrival_time",
    "clock",
    "drive",
    "evaluate",
]

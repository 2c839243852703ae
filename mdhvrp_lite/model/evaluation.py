"""The one meaning of cost: every plan that the kit reports is priced here."""

import math
from dataclasses import dataclass

from . import report
from .errors import InputError
from .plan import Plan
from .problem import TERMS, Problem, require_problem
from .rules import Violation, broken_rules
from .trip import Trip, drive


@dataclass(frozen=True, repr=False)
class Evaluation:
    """A plan's timetable, its cost term by term, and the rules that it breaks.

    Attributes
    ----------
    cost, terms
        Eq. 1, in all and by term: fuel, fixed, wage, waiting, lateness and any extra costs.
    feasible, violations
        Whether it keeps every rule. Each violation has a `rule`, an `amount`, a `message`, and any
        `customer` and `vehicle`.
    trips
        Each route as it is driven (docs/extending.md).
    """

    trips: tuple[Trip, ...]
    violations: tuple[Violation, ...]

    @property
    def terms(self) -> dict[str, float]:
        names = self.trips[0].terms if self.trips else TERMS
        return {term: math.fsum(trip.terms[term] for trip in self.trips) for term in names}

    @property
    def cost(self) -> float:
        return math.fsum(self.terms.values())

    @property
    def feasible(self) -> bool:
        return not self.violations

    def __repr__(self) -> str:
        return report.evaluation_text(self)

    def _repr_html_(self) -> str:
        return report.evaluation_html(self)


def evaluate(problem: Problem, plan: Plan) -> Evaluation:
    """Price a plan by Eq. 1, check it against Eq. 2 to 9, and give an `Evaluation`.

    Parameters
    ----------
    problem
        The `Problem`.
    plan
        Any `Plan`, also one that breaks rules. An empty route costs nothing.

    Examples
    --------
    >>> from mdhvrp_lite import Customer, Depot, Route, VehicleType
    >>> van = VehicleType("van", "D", capacity=10, fixed_cost=20)
    >>> problem = Problem([Customer("a", 3, 4)], [Depot("D", 0, 0)], [van])
    >>> evaluate(problem, Plan([Route("van", "D", 0, ["a"])])).cost
    30.0
    """
    require_problem("evaluate", problem)
    if not isinstance(plan, Plan):
        raise InputError(f"evaluate needs a Plan, such as result.plan, not {type(plan).__name__}")
    trips = tuple(drive(problem, route) for route in plan.routes if route.customers)
    return Evaluation(trips, tuple(broken_rules(problem, trips)))

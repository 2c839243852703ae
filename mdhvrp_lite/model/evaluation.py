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
    """A plan's timetable, its cost term by term, and the rules that it breaks."""

    trips: tuple[Trip, ...]
    violations: tuple[Violation, ...]

    @property
    def terms(self) -> dict[str, float]:
        """The terms of Eq. 1 (fuel, fixed, wage, waiting and lateness), then any extra costs."""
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
    """Price `plan` by Eq. 1 and check it against Eq. 2 to 9. An empty route costs nothing."""
    require_problem("evaluate", problem)
    if not isinstance(plan, Plan):
        raise InputError(f"evaluate needs a Plan, such as result.plan, not {type(plan).__name__}")
    trips = tuple(drive(problem, route) for route in plan.routes if route.customers)
    return Evaluation(trips, tuple(broken_rules(problem, trips)))

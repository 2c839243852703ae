"""A plan that is changed by hand on its map, and priced by `evaluate` after every change."""

from matplotlib.figure import Figure

from ...model import Evaluation, Plan, Problem, evaluate
from ...model.problem import require_problem
from ..town import town
from . import moves
from .board import Board, Message
from .sheet import notes, sheet
from .start import first_plan
from .still import plot_judged


def edit(problem: Problem, plan: Plan | None = None) -> "Editor":
    """A map on which a plan can be changed with the mouse, a finger or the keyboard.

    Keep what this returns, and end the cell with it. Its `plan` is always the plan on the map, and
    can be set. `evaluation` is that plan's price, and `still()` a figure.

    Parameters
    ----------
    problem
        The problem that the plan is for.
    plan
        The plan to start from. By default a quick one, which may break rules.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> editor = edit(load("town24"))
    >>> sum(len(route.customers) for route in editor.plan.routes)
    24
    """
    require_problem("edit", problem)
    return Editor(problem, first_plan(problem) if plan is None else plan)


class Editor(Board[Plan]):
    """What `edit` returns. A saved notebook keeps a picture of the plan that it began with."""

    _script = "editor.js"

    def __init__(self, problem: Problem, plan: Plan) -> None:
        self._problem = problem
        super().__init__(town(problem) | {"notes": notes(problem)}, self._checked(plan))

    @property
    def plan(self) -> Plan:
        """The plan on the map, without its parked vehicles. Set it to put another plan there."""
        return moves.without_parked(self._history.present)

    @plan.setter
    def plan(self, plan: Plan) -> None:
        self._replace(self._checked(plan))

    @property
    def evaluation(self) -> Evaluation:
        """What `evaluate` says of `plan`."""
        return evaluate(self._problem, self.plan)

    def still(self) -> Figure:
        plan = self.plan
        verdict = evaluate(self._problem, plan)
        return plot_judged(self._problem, plan, verdict.cost, list(map(str, verdict.violations)))

    def _checked(self, plan: Plan) -> Plan:
        return moves.with_parked(self._problem, moves.require_plan(self._problem, plan))

    def _after(self, state: Plan, request: Message) -> Plan:
        match request:
            case {"do": "move", "customer": customer, "row": row, "place": place}:
                state = moves.move(state, self._problem.customers[customer].id, row, place)
            case {"do": "reverse", "row": row}:
                state = moves.reverse(state, row)
            case {"do": "depart", "row": row, "minute": minute}:
                state = moves.depart(state, row, minute)
            case {"do": "exchange", "row": row, "other": other}:
                state = moves.exchange(state, row, other)
            case _:
                raise ValueError(f"unknown request {request}")
        return moves.with_parked(self._problem, state)

    def _priced(self, state: Plan) -> Message:
        return sheet(self._problem, state, evaluate(self._problem, state))

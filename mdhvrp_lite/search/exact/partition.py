"""Set partitioning with HiGHS: choose routes so that each customer is on exactly one.

There is a row for each customer and for each vehicle type, numbered like the nodes, and a column
for each route. Costs are divided by `unit`, so that HiGHS's tolerances suit any currency.
"""

import math
from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate
from typing import Any, NamedTuple

import numpy as np

from ..kernels.network import Floats, Network
from ..running.budget import Budget
from .first_bounds import fleet_counts
from .pieces import COST


class Column(NamedTuple):
    """A route, and one piece of its departures, with the cheaper end first."""

    node: int
    customers: tuple[int, ...]
    piece: Floats

    @property
    def route(self) -> tuple[int, tuple[int, ...]]:
        return self.node, self.customers

    @property
    def cost(self) -> float:
        return float(self.piece[0, COST])

    @property
    def rows(self) -> dict[int, float]:
        return dict.fromkeys((*self.customers, self.node), 1.0)


class Choice(NamedTuple):
    columns: list[Column]
    """Empty if no choice was found."""
    bound: float
    """No choice from these columns costs less."""
    finished: bool


class Relaxation:
    """The linear programme, in which a share of a route will do.

    A stand-in may serve any customer, or take back a second visit, at a price. So there is always
    an answer, and no dual can stray further from zero than that price.
    """

    def __init__(self, net: Network, unit: float) -> None:
        self._n, self._unit, self._highs = net.n, unit, new_model(net)
        entries = [{customer: sign} for sign in (1.0, -1.0) for customer in range(net.n)]
        add_columns(self._highs, [0.0] * len(entries), entries)

    def add(self, columns: Sequence[Column]) -> None:
        add_columns(self._highs, [c.cost / self._unit for c in columns], [c.rows for c in columns])

    def solve(self, price: float) -> tuple[Floats, bool]:
        """The dual value of each row, and whether the answer uses a stand-in."""
        stand_ins = np.arange(2 * self._n, dtype=np.int32)
        prices = np.full(len(stand_ins), price / self._unit)
        self._highs.changeColsCost(len(stand_ins), stand_ins, prices)
        self._highs.run()
        answer = self._highs.getSolution()
        return self._unit * np.array(answer.row_dual), max(answer.col_value[: 2 * self._n]) > 1e-7


def choose(
    net: Network,
    columns: Sequence[Column],
    unit: float,
    cutoff: float,
    budget: Budget,
    barred: Sequence[Collection[Column]] = (),
) -> Choice:
    """The cheapest plan made of `columns`, if it is below `cutoff` and not among the `barred`."""
    if not columns:
        return Choice([], math.inf, True)
    highs = new_model(net)
    add_columns(highs, [c.cost / unit for c in columns], [c.rows for c in columns], 1)
    index = {column.route: i for i, column in enumerate(columns)}
    for plan in barred:
        if all(column.route in index for column in plan):
            members = np.array([index[column.route] for column in plan], np.int32)
            highs.addRow(-math.inf, len(plan) - 1, len(plan), members, np.ones(len(plan)))
    highs.setOptionValue("objective_bound", cutoff / unit)
    highs.setOptionValue("presolve", "off")  # it gains little here, and does not watch the clock
    if budget.seconds:
        highs.setOptionValue("time_limit", max(budget.seconds - budget.elapsed, 0.0))
    highs.cbMipInterrupt.subscribe(lambda event: event.interrupt(budget.share_of_seconds >= 1))
    values = solve_whole(highs, len(columns))

    chosen = [columns[i] for i in np.flatnonzero(values > 0.5).tolist()]
    status, info = highs.getModelStatus().name, highs.getInfo()
    if status in ("kInfeasible", "kObjectiveBound"):
        return Choice(chosen, cutoff, True)
    trusted = status in ("kOptimal", "kInterrupt", "kTimeLimit") and info.valid
    bound = unit * info.mip_dual_bound if trusted else -math.inf
    return Choice(chosen, min(bound, cutoff), status == "kOptimal")


def solve_whole(highs: Any, count: int) -> Floats:
    """The value of each column, the first `count` being whole numbers. Empty if there is none."""
    highs.changeColsIntegrality(count, np.arange(count, dtype=np.int32), np.ones(count, np.uint8))
    highs.setOptionValue("mip_rel_gap", 1e-8)
    highs.setOptionValue("mip_heuristic_run_feasibility_jump", False)  # slow on small models
    highs.run()
    answer = highs.getSolution()
    return np.array(answer.col_value if answer.value_valid else [])


def new_model(net: Network) -> Any:
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    add_rows(highs, np.ones(net.n), np.ones(net.n))
    add_rows(highs, np.full(len(net.vehicles), -np.inf), fleet_counts(net).astype(float))
    return highs


def add_rows(highs: Any, least: Floats, most: Floats) -> None:
    no_entries = np.zeros(len(least), np.int32), np.zeros(0, np.int32), np.zeros(0)
    highs.addRows(len(least), least, most, 0, *no_entries)


def add_columns(
    highs: Any,
    costs: Sequence[float],
    entries: Sequence[Mapping[int, float]],
    most: float = math.inf,
) -> None:
    """Each column has a cost, a value in some of the rows, and lies between 0 and `most`."""
    starts = np.array([0, *accumulate(map(len, entries))], np.int32)
    rows = np.array([row for column in entries for row in column], np.int32)
    values = np.array([value for column in entries for value in column.values()])
    limits = np.zeros(len(costs)), np.full(len(costs), most, float)
    highs.addCols(len(costs), np.array(costs), *limits, len(rows), starts[:-1], rows, values)

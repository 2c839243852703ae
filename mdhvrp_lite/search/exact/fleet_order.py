"""Set partitioning under `fleet` priority, by branching on the cut-off times.

Suppose that each cut-off is only known to lie in a range. That limits when each class may be
reached, which every route can see to alone, so plain set partitioning gives a bound. If its plan
breaks Eq. 9, we split a range in the middle of the overlap, and neither half allows it again.
Halving might go on for ever, so each plan that turns up is also timed exactly, and then barred.
"""

import heapq
import math
from collections.abc import Iterator, Sequence

import numpy as np

from ..kernels.network import UNRANKED, Floats, Network
from ..running.budget import Budget
from .partition import Choice, Column, add_columns, add_rows, choose, new_model, solve_whole
from .pieces import ARRIVALS, COST

_SLACK = 1e-7


def branch(
    net: Network,
    columns: Sequence[Column],
    unit: float,
    cutoff: float,
    budget: Budget,
    enough: float,
) -> Iterator[Choice]:
    """Plans below `cutoff` and a rising bound, until the two meet or the bound is `enough`."""
    pool, barred = _Pool(net, columns), list[list[Column]]()
    anywhere = [math.inf] * net.terms["cutoff_count"]
    # A branch: its bound, and the earliest and the latest value of each cut-off.
    branches = [(-math.inf, [-math.inf] * len(anywhere), anywhere)]
    while branches and branches[0][0] < min(cutoff, enough):
        inherited, earliest, latest = heapq.heappop(branches)
        choice = choose(net, pool.within(earliest, latest), unit, cutoff, budget, barred)
        bound, routes = max(inherited, choice.bound), {column.route for column in choice.columns}
        plan, cost = best_timing(net, [c for c in columns if c.route in routes], unit)
        cutoff = min(cutoff, cost)
        if not choice.finished:
            yield Choice(plan, min(bound, cutoff, *(other[0] for other in branches[:1])), False)
            return
        if choice.columns and bound < cutoff:
            barred.append(choice.columns)
            edge, middle = _worst_overlap(net, choice.columns)
            sooner = [min(time, middle) if e <= edge else time for e, time in enumerate(latest)]
            later = [max(time, middle) if e >= edge else time for e, time in enumerate(earliest)]
            heapq.heappush(branches, (bound, earliest, sooner))
            heapq.heappush(branches, (bound, later, latest))
        yield Choice(plan, min(cutoff, branches[0][0] if branches else math.inf), True)


class _Pool:
    """The pieces of all routes as arrays, with a row for each piece and a column for each stop."""

    def __init__(self, net: Network, columns: Sequence[Column]) -> None:
        self._columns = columns
        shape = len(columns), max((len(column.customers) for column in columns), default=1)
        self._ranks, self._arrivals = np.full(shape, UNRANKED), np.zeros((2, *shape))
        for row, (_, customers, piece) in enumerate(columns):
            self._ranks[row, : len(customers)] = net.stops["rank"][list(customers)]
            self._arrivals[:, row, : len(customers)] = piece[:, ARRIVALS:]

    def within(self, earliest: list[float], latest: list[float]) -> list[Column]:
        """Each route at its cheapest departure, among those that these cut-offs might allow."""
        # The last entry serves the unranked.
        opens = np.array([-math.inf, *earliest, -math.inf])[self._ranks] - _SLACK
        closes = np.array([*latest, math.inf, math.inf])[self._ranks] + _SLACK
        cheap, dear = self._arrivals
        with np.errstate(divide="ignore", invalid="ignore"):
            shares = (opens - cheap) / (dear - cheap), (closes - cheap) / (dear - cheap)
        first = np.minimum(*shares).max(axis=1, initial=0, where=~np.isnan(np.minimum(*shares)))
        last = np.maximum(*shares).min(axis=1, initial=1, where=~np.isnan(np.maximum(*shares)))
        best: dict[object, Column] = {}
        for row in np.flatnonzero(first <= last).tolist():
            column = _moved(self._columns[row], first[row])
            if column.route not in best or column.cost < best[column.route].cost:
                best[column.route] = column
        return list(best.values())


def _moved(column: Column, share: float) -> Column:
    """The column with its cheap end moved this share of the way to the other."""
    if share == 0:
        return column
    cheap, dear = column.piece
    return column._replace(piece=np.array([cheap + share * (dear - cheap), dear]))


def _worst_overlap(net: Network, plan: Sequence[Column]) -> tuple[int, float]:
    """The cut-off at which Eq. 9 is most broken, and the middle of the overlap."""
    ranks, arrivals = net.stops["rank"], np.zeros(net.n)
    for column in plan:
        arrivals[list(column.customers)] = column.piece[0, ARRIVALS:]
    edges = range(net.terms["cutoff_count"])
    last = np.array([arrivals[(ranks != UNRANKED) & (ranks <= edge)].max() for edge in edges])
    first = np.array([arrivals[ranks > edge].min() for edge in edges])
    edge = int(np.argmax(last - first))
    return edge, float(last[edge] + first[edge]) / 2


def best_timing(net: Network, columns: Sequence[Column], unit: float) -> tuple[list[Column], float]:
    """The cheapest departures that obey Eq. 9, given the pieces of one plan; and their cost.

    Each piece has two unknowns: whether it is used, and how far along it the vehicle leaves.
    Cost and arrivals are linear in both. Each customer has two rows, which say that they are
    reached no sooner than the cut-off before their class, and no later than the one after.
    """
    if not columns:
        return [], math.inf
    n, ranks, edges = net.n, net.stops["rank"], range(net.terms["cutoff_count"])
    highs, count = new_model(net), len(columns)
    after, before, own = (len(net.distance) + k * n for k in range(3))
    has_next = (ranks != UNRANKED) & (ranks < len(edges))
    add_rows(highs, np.where(ranks > 0, 0, -np.inf), np.full(n, np.inf))
    add_rows(highs, np.full(n, -np.inf), np.where(has_next, 0, np.inf))
    add_rows(highs, np.zeros(count), np.full(count, np.inf))

    def arrivals(column: Column, end: Floats) -> dict[int, float]:
        pairs = list(zip(column.customers, end[ARRIVALS:].tolist(), strict=True))
        return {row + c: time for row in (after, before) for c, time in pairs if abs(time) > 1e-8}

    used = [c.rows | arrivals(c, c.piece[0]) | {own + i: 1.0} for i, c in enumerate(columns)]
    add_columns(highs, [column.cost / unit for column in columns], used, 1)
    changes = [column.piece[1] - column.piece[0] for column in columns]
    along = [arrivals(columns[i], change) | {own + i: -1.0} for i, change in enumerate(changes)]
    add_columns(highs, [change[COST] / unit for change in changes], along, 1)
    cutoffs = [
        {after + c: -1.0 for c in range(n) if ranks[c] == edge + 1}
        | {before + c: -1.0 for c in range(n) if ranks[c] == edge}
        for edge in edges
    ]
    add_columns(highs, [0.0] * len(cutoffs), cutoffs)
    # A millionth of a long piece is enough to bend Eq. 9.
    highs.setOptionValue("mip_feasibility_tolerance", 1e-9)
    values = solve_whole(highs, count)

    if highs.getModelStatus().name != "kOptimal":
        # Only "infeasible" rules the plan out. After any other failure it might cost anything.
        return [], math.inf if highs.getModelStatus().name == "kInfeasible" else -math.inf
    shares = np.clip(values[count:], 0, 1)
    plan = [_moved(column, shares[i]) for i, column in enumerate(columns) if values[i] > 0.5]
    return plan, sum(column.cost for column in plan)

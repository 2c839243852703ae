"""A proof: column generation for a lower bound, then set partitioning to close the gap.

Give each customer any dual value at all. Every plan serves each customer once, so its cost is the
sum of the duals plus the *value* of each route: its cost less its customers' duals. If no route of
a type has a value below `least`, which is at most 0, then no plan costs less than

    lower = the sum of the duals + the sum over all vehicles of `least`.

How far a route's value lies above `least` is its reduced cost. A plan with a route whose reduced
cost is `gap` costs at least `lower + gap`. So the best plan made of the other routes, if it costs
less than that, is the best of all.
"""

import math
from collections.abc import Generator, Iterator

import numpy as np

from ...model import Plan, Route, evaluate
from ..context import Price, Search
from ..kernels.network import Floats, vehicle_types
from ..running.state import State
from .first_bounds import ceiling, cheapest_legs, fleet_counts
from .fleet_order import branch
from .partition import Column, Relaxation, choose
from .pieces import DEPARTURE
from .pricing import Pricer
from .proof import ProvedState, is_optimal
from .route_tree import pieces_shape

MOST_CUSTOMERS = 100
MOST_NUMBERS = 2**26  # in the pieces of one walk; few of them are ever touched
FIRST_GAP = 0.005  # as a share of the cost
# An extra can only add cost or forbid a route, so a bound that ignores it is still a bound.
_EXTRAS = "the bound leaves out the extra costs and rules"


class Prover:
    """The best plan from above, the bound from below, and the steps that bring them together."""

    def __init__(self, search: Search) -> None:
        self._search, self._net = search, search.net
        self._to_beat: Price | None = None
        self._price = Price(math.inf, math.inf)
        self._offer(search.start_plan or _any_plan(search))
        self._bound = cheapest_legs(search.net)
        self.obstacle = ""
        if search.n > MOST_CUSTOMERS:
            self.obstacle = f"a proof is tried only for up to {MOST_CUSTOMERS} customers"
        elif math.prod(pieces_shape(search.net)) > MOST_NUMBERS:
            self.obstacle = "the speed table is too long for a proof with so many customers"

    @property
    def feasible(self) -> bool:
        return self._evaluation.feasible

    @property
    def complete(self) -> bool:
        return self._bound == math.inf or is_optimal(self._evaluation, self._bound)

    def state(self, stage: str) -> ProvedState:
        tour, price = self._tour, self._price
        return ProvedState(
            stage, tour, price, tour[None], [price],
            plan=self._plan, bound=self._bound, obstacle=self.obstacle,
        )  # fmt: skip

    def after(self, state: State, stage: str) -> ProvedState:
        """Our state, having seen one of an ordinary search."""
        if self._to_beat is None or state.price.beats(self._to_beat):
            self._to_beat = state.price
            self._offer(self._search.plan(state.tour), state.price.penalty)
        return self.state(stage)

    def steps(self) -> Iterator[None]:
        """Take in the routes within a small gap, and widen it until nothing is left to gain."""
        net, self._pricer, self._ceiling = self._net, Pricer(self._net), ceiling(self._net)
        rough_cost = min(self._price.cost, 2 * self._bound) or self._price.cost or 1.0
        self._unit = rough_cost / 1000
        duals, least, lower = yield from self._generate_columns(2 * rough_cost / net.n)
        gap = FIRST_GAP * max(lower, rough_cost)
        while not (self.complete or self.obstacle):
            cutoff = self._price.cost if self._price.feasible else 2 * self._ceiling
            wanted = min(gap, cutoff - lower)
            columns, gap = yield from self._pricer.within(wanted, duals, least)
            question = net, columns, self._unit, cutoff, self._search.budget
            fleet = net.terms["cutoff_count"] > 0
            for choice in branch(*question, lower + gap) if fleet else [choose(*question)]:
                self._adopt(choice.columns)
                self._raise_bound(min(choice.bound, lower + gap))
                yield
            if gap < wanted:
                self.obstacle = "too many routes lie within the gap"
            elif choice.bound < lower + gap or wanted == cutoff - lower:
                # Nothing is left to learn. Unless that completes the proof, something is amiss.
                self.obstacle = _EXTRAS if net.terms["extras"] else "the solver could not settle it"
            gap *= 2 if gap < rough_cost / 4 else 8

    def _generate_columns(
        self, stand_in: float
    ) -> Generator[None, None, tuple[Floats, Floats, float]]:
        """The duals that give the highest bound, the least value for each type, and that bound."""
        net, n, counts = self._net, self._net.n, fleet_counts(self._net)
        relaxation = Relaxation(net, self._unit)
        while True:
            of_rows, uses_stand_in = relaxation.solve(stand_in)
            duals, least, helpful = of_rows[:n], np.zeros(len(counts)), []
            for kind, worth in enumerate(np.minimum(of_rows[n:], 0)):
                threshold = worth - 1e-6 * self._unit - 1e-9 * stand_in
                columns, least[kind] = yield from self._pricer.helpful(n + kind, duals, threshold)
                helpful += columns
                yield
            lower = float(duals.sum() + counts @ least)
            self._raise_bound(lower)
            yield
            if self.complete or not (helpful or uses_stand_in):
                return duals, least, lower
            if helpful:
                relaxation.add(helpful)
            else:
                stand_in *= 4

    def _raise_bound(self, bound: float) -> None:
        self._bound = max(self._bound, math.inf if bound >= self._ceiling else bound)

    def _adopt(self, columns: list[Column]) -> None:
        problem, routes = self._search.problem, []
        for column in sorted(columns, key=lambda column: column.route):
            vehicle = vehicle_types(problem)[column.node - self._net.n]
            ids = tuple(problem.customers[customer].id for customer in column.customers)
            routes.append(Route(vehicle.id, vehicle.depot, column.piece[0, DEPARTURE], ids))
        if routes:
            self._offer(Plan(tuple(routes)))

    def _offer(self, plan: Plan, penalty: float = 0.0) -> None:
        """Keep `plan` if it is the best so far. Only `evaluate` may call it feasible."""
        evaluation = evaluate(self._search.problem, plan)
        price = Price(evaluation.cost, 0.0 if evaluation.feasible else penalty or math.inf)
        if self._price.cost == math.inf or price.beats(self._price):
            self._plan, self._evaluation, self._price = plan, evaluation, price
            self._tour = self._search.tour(plan)


def _any_plan(search: Search) -> Plan:
    """Something to show from the start: each customer joins the nearest vehicle that has room."""
    net, problem = search.net, search.problem
    nodes = net.node_of[net.n :]
    room, ends = net.vehicles["capacity"][nodes - net.n], nodes.copy()
    served: dict[int, list[str]] = {}
    in_play = np.unique(nodes, return_index=True)[1]  # those in use, and a spare of each type
    for customer in np.argsort(net.stops["earliest"], kind="stable"):
        demand = net.stops["demand"][customer]
        overloads = np.maximum(demand - room[in_play], 0)
        best = int(in_play[np.lexsort((net.distance[ends[in_play], customer], overloads))[0]])
        if best not in served and best + 1 < len(nodes):
            in_play = np.union1d(in_play, [best + 1])
        room[best], ends[best] = room[best] - demand, customer
        served.setdefault(best, []).append(problem.customers[customer].id)
    routes = []
    for index, ids in sorted(served.items()):
        vehicle, kind = search.vehicle(net.n + index), net.vehicles[nodes[index] - net.n]
        routes.append(Route(vehicle.id, vehicle.depot, kind["leaves_from"], tuple(ids)))
    return Plan(tuple(routes))

"""What every step of a search is handed: the problem, its random numbers, and a way to price.

In all of `search`, `Genes` and `Floats` are NumPy arrays of integers and of floats.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import pairwise, starmap
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..model import InputError, Plan, Problem, Route, VehicleType
from ..model.errors import require_number
from ..model.screening import require_solvable
from .kernels.network import Floats, Genes, build_network, vehicle_types
from .kernels.route_price import price_route
from .kernels.tables import Tables
from .kernels.tour_price import PENALTY_WEIGHT, best_cutoffs, opened, price_tours
from .running.budget import Budget

Routes = dict[int, list[int]]
"""The customers of each marker."""


class Price(NamedTuple):
    """What a search knows of a plan's worth.

    Parameters
    ----------
    cost
        By Eq. 1.
    penalty
        For broken rules; 0 if there are none.

    Attributes
    ----------
    score
        Cost plus penalty, which a search minimises.
    feasible
        Whether there is no penalty.

    Methods
    -------
    beats(other)
        A feasible plan beats any that is not. Otherwise the lower score wins.

    Examples
    --------
    >>> Price(900, 0).beats(Price(700, 5))
    True
    """

    cost: float
    penalty: float

    @property
    def feasible(self) -> bool:
        return self.penalty == 0

    @property
    def score(self) -> float:
        return self.cost + self.penalty

    def beats(self, other: "Price") -> bool:
        if self.feasible != other.feasible:
            return self.feasible
        return self.score < other.score * (1 - 1e-9)


def ranking(prices: Sequence[Price]) -> list[int]:
    """Positions from best to worst: feasible before infeasible, and then by score."""
    return sorted(range(len(prices)), key=lambda i: (not prices[i].feasible, prices[i].score))


def distinct_ranking(prices: Sequence[Price], known: Sequence[Price] = ()) -> list[int]:
    """The ranking, without any repeat of a score that is `known` or that ranks higher."""
    seen, distinct = {np.float32(price.score) for price in known}, []  # coarse: rounding differs
    for position in ranking(prices):
        if (score := np.float32(prices[position].score)) not in seen:
            seen.add(score)
            distinct.append(position)
    return distinct


class Search:
    """One search of one problem, in terms of giant tours.

    A giant tour is an order of the genes 0 to `size` - 1. A gene below `n` is the customer
    `problem.customers[gene]`. Any other is a marker, which starts the route of `vehicle(gene)`. The
    tour is a cycle: customers before the first marker belong to the last route.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    seed
        Of the random generator.

    Attributes
    ----------
    n, size
        The number of customers, and of genes.
    node_of, distance
        The node of each gene, and the distance from node to node.
    rng
        The source of all random numbers.
    start
        The giant tour to search on from, or None.

    Methods
    -------
    tour(plan), plan(tour)
        Convert a `Plan` to a giant tour, and back.
    routes(tour), join(routes)
        Convert a giant tour to the customers of each marker, and back.
    price(tour), prices(tours), route_price(marker, customers)
        Give a `Price`.
    vehicle(marker)
        Give a marker's `VehicleType`.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> search = Search(load("paper32"))
    >>> tour = search.rng.permutation(search.size)
    >>> search.price(tour).feasible
    False
    """

    def __init__(self, problem: Problem, seed: int = 0) -> None:
        require_number("seed", seed, 0, whole=True)
        require_solvable(problem)
        self.problem = problem
        self.rng = np.random.default_rng(seed)
        self.net = build_network(problem)  # the problem as arrays, which compiled code can read
        self.n, self.size = self.net.n, len(self.net.node_of)
        self.tables = Tables(self.net)  # what is worked out once, such as each stop's neighbours
        self.budget = Budget()  # how much time and how many iterations are left
        self.start: Genes | None = None
        self.start_plan: Plan | None = None
        """`start` with its own departures, which may be better than any that `plan` finds."""
        self._types = vehicle_types(problem)

    @property
    def node_of(self) -> Genes:
        """The node of each gene. A customer is their own; vehicles of one type share one."""
        return _read_only(self.net.node_of)

    @property
    def distance(self) -> Floats:
        """From node to node. The way out from a vehicle's node goes by the hub, if there is one."""
        return _read_only(self.net.distance)

    def vehicle(self, marker: int) -> VehicleType:
        """The type of the vehicle that `marker` stands for."""
        if not self.n <= marker < self.size:
            raise InputError(f"{marker} is no marker: those run from {self.n} to {self.size - 1}")
        return self._types[self.net.node_of[marker] - self.n]

    @cached_property
    def fleet(self) -> dict[VehicleType, range]:
        """The markers of each type."""
        firsts = np.searchsorted(self.net.node_of, range(self.n, len(self.net.distance) + 1))
        return dict(zip(self._types, starmap(range, pairwise(firsts.tolist())), strict=True))

    def routes(self, tour: ArrayLike) -> Routes:
        """The customers of each marker that has any."""
        routes = routes_behind_markers(opened(self.net, self.checked(tour)), self.n)
        return {marker: route for marker, route in sorted(routes.items()) if route}

    def join(self, routes: Mapping[int, Sequence[int]]) -> Genes:
        """The giant tour in which each marker has these customers: the reverse of `routes`."""
        markers = range(self.n, self.size)
        return np.array([g for m in markers for g in (m, *routes.get(m, ()))], dtype=np.int64)

    def tour(self, plan: Plan) -> Genes:
        """The giant tour of a plan that serves everybody once. Departures are not part of it."""
        gene_of = {customer: gene for gene, customer in enumerate(self.problem.customers)}
        idle = {vehicle: iter(markers) for vehicle, markers in self.fleet.items()}
        routes: Routes = {}
        for route in (route for route in plan.routes if route.customers):
            vehicle = self.problem.vehicle(route.vehicle, route.depot)
            marker = next(idle[vehicle], None) if vehicle in idle else None
            if marker is None or vehicle.depot != route.depot:
                raise InputError(f"depot {route.depot} has too few vehicles of type {vehicle.id}")
            routes[marker] = [gene_of[self.problem.customer(id)] for id in route.customers]
        return self.checked(self.join(routes), "the plan")

    def plan(self, tour: ArrayLike, *, thorough: bool = True) -> Plan:
        """The plan that `tour` stands for, each route at its best departure.

        `price` looks less far ahead for departures. Without `thorough`, so does this.
        """
        genes = opened(self.net, self.checked(tour))
        if thorough:  # cut-offs are found by trial, so now and then the quick look does better
            thorough = not self.price(genes).beats(self._prices(genes[None], True)[0])
        cutoffs = best_cutoffs(self.net, genes, thorough)
        routes = []
        for marker, customers in self.routes(genes).items():
            vehicle, node = self.vehicle(marker), self.net.node_of[marker]
            priced = price_route(self.net, node, np.array(customers), cutoffs, thorough)
            ids = tuple(self.problem.customers[gene].id for gene in customers)
            routes.append(Route(vehicle.id, vehicle.depot, priced.departure, ids))
        return Plan(tuple(routes))

    def price(self, tour: ArrayLike) -> Price:
        return self.prices([tour])[0]

    def prices(self, tours: Sequence[ArrayLike] | Genes) -> list[Price]:
        """The price of each tour; quicker than one at a time."""
        return self._prices(self.all_checked(tours), False)

    def route_price(self, marker: int, customers: Sequence[int]) -> Price:
        """The price of one route by itself, so without `fleet` priority between routes."""
        self.vehicle(marker)
        if len(customers) and not 0 <= min(customers) <= max(customers) < self.n:
            raise InputError(f"a route's customers must be genes from 0 to {self.n - 1}")
        route = np.array(customers, dtype=np.int64)
        priced = price_route(self.net, self.net.node_of[marker], route, np.empty(0), False)
        return Price(priced.cost, PENALTY_WEIGHT * priced.penalty)

    def checked(self, tour: ArrayLike, source: str = "a giant tour") -> Genes:
        """`tour` as an array. Compiled code trusts its input, so all of it passes through here."""
        return self.all_checked([tour], source)[0]

    def all_checked(
        self, tours: Sequence[ArrayLike] | Genes, source: str = "a giant tour", size: int = 0
    ) -> Genes:
        """The same for many. With a `size`, each must hold only the genes below that."""
        size = size or self.size
        try:
            genes = np.array(tours, order="C")
            valid = genes.shape[1:] == (size,) and (np.sort(genes) == np.arange(size)).all()
        except (TypeError, ValueError):
            valid = False
        if not valid:
            raise InputError(f"{source} must hold each gene from 0 to {size - 1} exactly once")
        return genes.astype(np.int64, copy=False)

    def _prices(self, tours: Genes, thorough: bool) -> list[Price]:
        costs, penalties = price_tours(self.net, tours, thorough)
        return list(map(Price, costs.tolist(), (PENALTY_WEIGHT * penalties).tolist()))


def routes_behind_markers(genes: Genes, n: int) -> Routes:
    """The customers behind each marker of `genes`, which begin with one."""
    routes: Routes = {}
    for gene in genes.tolist():
        if gene >= n:
            route = routes[gene] = []
        else:
            route.append(gene)
    return routes


def _read_only(array: NDArray[Any]) -> NDArray[Any]:
    view = array.view()
    view.flags.writeable = False
    return view

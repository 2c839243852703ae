"""Fit a caller's plan to the problem, so that a method can search on from it.

The plan may be yesterday's, or edited by hand. As much of it is kept as the problem allows.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from ...model import InputError, Plan, Problem, Route, evaluate
from ...model.errors import warn
from ..context import Routes, Search
from ..kernels.insertion import insert_cheapest
from ..kernels.network import UNRANKED, Genes, Network
from ..kernels.tour_price import best_cutoffs

_IDS_NAMED = 10
_STRICTER = 1000


def require_plan(start: object) -> None:
    if start is not None and not isinstance(start, Plan):
        raise InputError(
            "start must be a Plan, such as result.plan or load_plan(path, problem, strict=False), "
            f"not a {type(start).__name__}",
            "start",
        )


def begin_from(search: Search, plan: Plan) -> None:
    """Set `search.start` and `search.start_plan` to `plan`, with everybody served once."""
    problem = search.problem
    given = _each_customer_once(problem, plan)
    search.start = _completed(search, _with_vehicles(search, given))
    search.start_plan = search.plan(search.start)

    # The caller's own departures may be better than those that a search finds.
    fleet = {(vehicle.id, vehicle.depot) for vehicle in problem.vehicles}
    if all((route.vehicle, route.depot) in fleet for route in given.values()):
        as_given = Plan(tuple(given.values()))
        theirs, ours = evaluate(problem, as_given), evaluate(problem, search.start_plan)
        if theirs.feasible and not (ours.feasible and ours.cost < theirs.cost):
            search.start_plan = as_given


def _each_customer_once(problem: Problem, plan: Plan) -> dict[int, Route]:
    """The routes by their numbers, without unknown customers and second visits."""
    known = {customer.id for customer in problem.customers}
    seen: set[str] = set()
    routes, unknown, repeated = {}, [], []
    for number, route in enumerate(plan.routes, start=1):
        kept = []
        for id in route.customers:
            if id not in known:
                unknown.append(id)
            elif id in seen:
                repeated.append(id)
            else:
                kept.append(id)
                seen.add(id)
        if kept:
            routes[number] = replace(route, customers=tuple(kept))
    if unknown:
        warn(f"start plan: dropped the customers that {problem.name} lacks: {_named(unknown)}")
    if repeated:
        warn(f"start plan: kept only the first visit to these customers: {_named(repeated)}")
    return routes


def _with_vehicles(search: Search, given: dict[int, Route]) -> Routes:
    """Each route gets the vehicle that it names, or else the idle one that suits it best.

    A route that no idle vehicle can drive is left out.
    """
    gene_of = {customer.id: gene for gene, customer in enumerate(search.problem.customers)}
    idle: dict[tuple[str, str], list[int]] = {}  # markers by type, the lowest last
    for marker in reversed(range(search.n, search.size)):
        vehicle = search.vehicle(marker)
        idle.setdefault((vehicle.id, vehicle.depot), []).append(marker)

    routes: Routes = {}
    stranded = {}
    for number, route in given.items():
        customers = [gene_of[id] for id in route.customers]
        if markers := idle.get((route.vehicle, route.depot)):
            routes[markers.pop()] = customers
        else:
            stranded[number] = customers
    for customers in stranded.values():
        prices = {kind: search.route_price(ms[-1], customers) for kind, ms in idle.items() if ms}
        if costs := {kind: price.cost for kind, price in prices.items() if price.feasible}:
            routes[idle[min(costs, key=costs.__getitem__)].pop()] = customers
    if stranded:
        which = [f"{number} ({given[number].vehicle or 'no vehicle'})" for number in stranded]
        warn(
            "start plan: the fleet has no such vehicle at the depot, or too few, so other "
            f"vehicles took over these routes: {_named(which)}"
        )
    return routes


def _completed(search: Search, routes: Routes) -> Genes:
    """The giant tour, with each missing customer where they break least, and then cost least."""
    net, tour = search.net, search.join(routes)
    missing = np.setdiff1d(np.arange(search.n), tour)
    # The cut-offs of `fleet` priority can be read only from routes that serve every class.
    ranks = net.stops["rank"]
    every_class = {*ranks} <= {*ranks[tour[tour < search.n]], UNRANKED}
    cutoffs = best_cutoffs(net, tour, False) if every_class else np.empty(0)
    return insert_cheapest(_with_heavy_penalties(net), tour, missing, cutoffs, search.budget.alarm)


def _with_heavy_penalties(net: Network) -> Network:
    """A search may break a rule to save a little, but a start should not if it can be helped."""
    terms = net.terms.copy()
    for penalty in ("load_penalty", "distance_penalty", "minute_penalty", "order_penalty"):
        terms[penalty] *= _STRICTER
    return net._replace(terms=terms, memo=np.zeros_like(net.memo))


def _named(names: Sequence[str]) -> str:
    distinct = list(dict.fromkeys(names))
    rest = len(distinct) - _IDS_NAMED
    return ", ".join(distinct[:_IDS_NAMED]) + (f" and {rest:,} more" if rest > 0 else "")

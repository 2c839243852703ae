"""Group and sweep (section 2.1): a first plan from geometry alone."""

import math
from bisect import insort
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..model import Problem
from .context import Routes, Search
from .kernels.insertion import insert_cheapest
from .kernels.network import Genes, vehicle_types
from .running.state import State
from .split import DecodeOptions, split_again


def nearest_depots(problem: Problem) -> list[str]:
    """Give each customer the id of the nearest depot that can send a vehicle (section 2.1).

    Parameters
    ----------
    problem
        The `Problem` whose customers are grouped.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> nearest_depots(load("paper32")).count("A")
    6
    """
    based = {vehicle.depot for vehicle in vehicle_types(problem)}
    depots = [depot for depot in problem.depots if depot.id in based]
    return [
        min(depots, key=lambda depot: problem.distance(depot, customer)).id
        for customer in problem.customers
    ]


def bearings(problem: Problem, groups: Sequence[str]) -> list[float]:
    """Each customer's angle in degrees, anticlockwise from east, about the hub or their depot."""
    angles = []
    for customer, depot in zip(problem.customers, groups, strict=True):
        centre = problem.hub or problem.depot(depot)
        angle = math.degrees(math.atan2(customer.y - centre.y, customer.x - centre.x))
        angles.append(round(angle, 9) % 360)  # rounded, so that ties are ties on any processor
    return angles


def sweep_from(search: Search, groups: Sequence[str], angle: float) -> Genes:
    """Turn a ray, and fill each depot's vehicles in turn, the largest first (section 2.1).

    A vehicle is full when the next customer would make it break a rule. Those left over when their
    depot runs out of vehicles go wherever they cost least, at any depot. It gives a giant tour.

    Parameters
    ----------
    search
        The `Search`, which prices tours.
    groups
        A depot's id for each customer, as from `nearest_depots`.
    angle
        Where the ray starts, in degrees anticlockwise from east.
    """
    problem = search.problem
    turn = [(bearing - angle) % 360 for bearing in bearings(problem, groups)]
    swept = sorted(range(search.n), key=turn.__getitem__)
    vehicles = sorted(search.fleet, key=lambda vehicle: -vehicle.capacity)
    # A route visits its customers by priority and window, and otherwise as the ray met them.
    urgency = search.net.stops[["rank", "due"]].tolist()

    routes: Routes = {}
    left_over = []
    for depot in problem.depots:
        queue = [customer for customer in swept if groups[customer] == depot.id]
        for marker in (m for v in vehicles if v.depot == depot.id for m in search.fleet[v]):
            while queue:
                route = routes.get(marker, []).copy()
                insort(route, queue[0], key=urgency.__getitem__)
                if search.route_price(marker, route).feasible:
                    routes[marker] = route
                elif marker in routes:
                    break
                else:  # too much even for the empty vehicle
                    left_over.append(queue[0])
                queue.pop(0)
        left_over += queue

    return insert_cheapest(search.net, search.join(routes), left_over, alarm=search.budget.alarm)


@dataclass(frozen=True, kw_only=True)
class SweepOptions(DecodeOptions):
    group: Callable[[Problem], Sequence[str]] = nearest_depots
    sweep: Callable[[Search, Sequence[str], float], ArrayLike] | None = sweep_from
    """None starts from random tours instead."""


def sweep_around(search: Search, options: SweepOptions) -> Iterator[State]:
    """One plan after another, each from a new starting angle. A caller's plan comes first."""
    if search.start is not None:
        yield State.of("sweep", search.start[None], search.prices([search.start]))
    groups = list(options.group(search.problem))
    angle = search.rng.uniform(0, 360)
    while True:
        if options.sweep is None:
            tour: ArrayLike = search.rng.permutation(search.size)
        else:
            tour = options.sweep(search, groups, angle)
        tours = search.all_checked([tour], "the result of sweep")
        if options.decode == "split":
            tours = split_again(search, tours)
        yield State.of("sweep", tours, search.prices(tours))
        # Steps of the golden angle stay evenly spread, however many there turn out to be.
        angle = (angle + 180 * (3 - np.sqrt(5))) % 360

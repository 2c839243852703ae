"""Random problems like the paper's, of any size, each known to have a feasible plan.

The plan comes first. Customers are scattered and packed into routes with no thought for cost;
then each gets a window and a priority that suit the moment when its vehicle happens to arrive.
"""

import math
import random
import unicodedata
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from numbers import Integral
from typing import TypeVar

from .bundled import DATA
from .files import load
from .files.limits import MAX_ROWS
from .model import Customer, InputError, Plan, Problem, Route, VehicleType, drive
from .model.errors import require_number
from .model.parts import Place

__all__ = ["generate"]

_SIDE = 100
_DEPARTURES = range(6 * 60, 8 * 60 + 31, 10)
# With no more stops, the longest route in the slowest traffic is within the duration limit.
_MOST_STOPS = 9
# How many of the waiting customers are offered a place on each route.
_OFFERS = 60

_Item = TypeVar("_Item")


def generate(customers: int, *, seed: int | str = 0) -> Problem:
    """Make a problem with the depots, hub, vehicle types, speeds, fees and limits of paper32.

    The same arguments give the same problem on every machine, and in every release.

    Parameters
    ----------
    customers
        How many. They are new, and the fleet grows with their number.
    seed
        A number, or a name whose capitals and spaces do not matter.

    Examples
    --------
    >>> len(generate(12, seed="Ada").customers)
    12
    """
    return _problem_and_plan(customers, seed)[0]


def _problem_and_plan(size: int, seed: int | str) -> tuple[Problem, Plan]:
    require_number("customers", size, 1, MAX_ROWS, whole=True)
    label = _seed_text(seed)
    rng = random.Random(f"{size} {label}".encode(errors="backslashreplace"))
    paper = load(DATA / "paper32")
    problem = replace(paper, customers=tuple(_scatter(paper, size, rng)))
    # An id must not give away a customer's route, so the routes are filled in another order.
    waiting = sorted(problem.customers, key=lambda _: rng.random())  # not shuffle: see _pick
    scale = size / len(paper.customers)
    quota = {v.id: max(round(scale * (v.count or 0)), 1) for v in paper.vehicles}
    plan = Plan(tuple(_pack(problem, waiting, Counter(quota), rng)))

    arrivals = {c.id: stop.arrival for r in plan.routes for c, stop in drive(problem, r).visits}
    # As in the paper, the three priorities go to the early, middle and late thirds of the day.
    cutoffs = [sorted(arrivals.values())[math.ceil(size * k / 3) - 1] for k in (1, 2)]
    customers = (
        replace(c, priority=1 + bisect_left(cutoffs, arrivals[c.id])) for c in problem.customers
    )
    used = Counter(route.vehicle for route in plan.routes)
    problem = replace(
        problem,
        name=f"random{size}-{label}",
        customers=tuple(_expecting(c, arrivals[c.id], paper, rng) for c in customers),
        vehicles=tuple(replace(v, count=max(quota[v.id], used[v.id])) for v in paper.vehicles),
    )
    return problem, plan


def _seed_text(seed: int | str) -> str:
    """A name gives the same problem however its capitals, spaces and accents were typed."""
    letters = unicodedata.normalize("NFKC", unicodedata.normalize("NFKC", str(seed)).casefold())
    # Cf is the category of invisible marks, which come along with a name that is pasted.
    text = "".join(c for c in letters if not c.isspace() and unicodedata.category(c) != "Cf")
    if isinstance(seed, bool) or not isinstance(seed, Integral | str) or not text:
        raise InputError(f"seed must be a whole number or a name, not {seed!r}", "seed")
    # A spreadsheet drops the zeros at the front of a student's number.
    return (text.lstrip("0") or "0") if text.isdecimal() else text


def _pick(items: Sequence[_Item], rng: random.Random) -> _Item:
    """Of all the generator's methods, Python promises to keep only `random` as it is."""
    return items[int(rng.random() * len(items))]


def _scatter(paper: Problem, size: int, rng: random.Random) -> Iterator[Customer]:
    """Customers on different points, with orders drawn from the paper's, each within range."""
    taken = {(place.x, place.y) for place in paper.places if not isinstance(place, Customer)}
    number = 1
    while number <= size:
        # The mean of two draws thins out towards the edges, as the paper's customers do.
        x, y = (round(_SIDE * (rng.random() + rng.random()) / 2) for _ in "xy")
        like = _pick(paper.customers, rng)
        customer = Customer(str(number), x, y, demand=like.demand, service=like.service)
        if (x, y) not in taken and any(_fits(paper, v, [customer]) for v in paper.vehicles):
            taken.add((x, y))
            number += 1
            yield customer


def _pack(
    problem: Problem, waiting: list[Customer], spare: Counter[str], rng: random.Random
) -> Iterator[Route]:
    """Give the first waiting customer a vehicle, and add whoever else fits, until none waits."""
    while waiting:
        stops = [waiting.pop(0)]
        able = [vehicle for vehicle in problem.vehicles if _fits(problem, vehicle, stops)]
        unused = [vehicle for vehicle in able for _ in range(spare[vehicle.id])]
        vehicle = _pick(unused or able, rng)
        spare[vehicle.id] -= 1
        passed_over = []
        for customer in waiting[:_OFFERS]:
            orders = ([*stops[:i], customer, *stops[i:]] for i in range(len(stops) + 1))
            longer = min(orders, key=lambda order: _length(problem, vehicle, order))
            if _fits(problem, vehicle, longer):
                stops = longer
            else:
                passed_over.append(customer)
        waiting[:_OFFERS] = passed_over
        ids = tuple(customer.id for customer in stops)
        yield Route(vehicle.id, vehicle.depot, _pick(_DEPARTURES, rng), ids)


def _fits(problem: Problem, vehicle: VehicleType, stops: Sequence[Customer]) -> bool:
    return (
        len(stops) <= _MOST_STOPS
        and sum(customer.demand for customer in stops) <= vehicle.capacity
        and _length(problem, vehicle, stops) <= problem.max_distance
    )


def _length(problem: Problem, vehicle: VehicleType, stops: Sequence[Customer]) -> float:
    depot = problem.depot(vehicle.depot)
    places: list[Place] = [depot, problem.hub or depot, *stops, depot]
    # Plain arithmetic is several times quicker here than `problem.distance`.
    return math.fsum(math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2) for a, b in pairwise(places))


def _expecting(customer: Customer, arrival: float, paper: Problem, rng: random.Random) -> Customer:
    """The customer with a window, as wide as one of the paper's, that is open at `arrival`."""
    like = _pick(paper.customers, rng)
    width = like.latest - like.earliest
    opens = 5 * math.floor((arrival - rng.random() * (width - 5)) / 5)
    return replace(customer, earliest=opens, latest=opens + width)

"""A departure time for a route that comes without one, as in a benchmark solution."""

from dataclasses import replace

from ...model import InputError, Problem, Route, drive


def timed_route(problem: Problem, vehicle: str, depot: str, customers: tuple[str, ...]) -> Route:
    """The route, leaving later by the time it would spend waiting, as far as the windows allow.

    At a steady speed, no other departure that keeps the windows makes the trip shorter.
    """
    route = Route(
        vehicle, depot, max(problem.depot(depot).earliest, problem.depart_from), customers
    )
    waited, slack = 0.0, problem.depart_until - route.departure
    for customer, stop in drive(problem, route).visits:
        waited += stop.waiting
        slack = min(slack, waited + max(customer.latest - stop.start, 0.0))
    return replace(route, departure=route.departure + min(waited, slack))


def draft_route(problem: Problem, vehicle: str, depot: str, customers: tuple[str, ...]) -> Route:
    """The same, for a route that may name what the problem lacks. Such a one leaves first thing."""
    try:
        return timed_route(problem, vehicle, depot, customers)
    except InputError:
        return Route(vehicle, depot, problem.depart_from, customers)

"""The savings method of Clarke and Wright (1964), which gives two rivals their first population.

Every customer starts on a route of their own. Joining the route that ends at i to the one that
begins at j saves the way home from i and the way out to j, and adds the drive from i to j.
"""

from collections.abc import Callable, Sequence

import numpy as np

from ..context import Routes, Search
from ..kernels.closeness import remoteness
from ..kernels.insertion import insert_cheapest
from ..kernels.network import Floats, Genes


def savings_of(lengths: Floats, home: int, customers: Genes, followers: Genes) -> Floats:
    """What is saved if the follower of a column comes after the customer of a row.

    `followers` is one row for all the customers, or a row for each.
    """
    apart = lengths[customers, home][:, None] + lengths[home, followers]
    return apart - lengths[customers[:, None], followers]


def merge_routes(
    customers: Genes, savings: Floats, allowed: Callable[[list[int]], bool]
) -> list[list[int]]:
    """Join routes by the savings method of Clarke and Wright (1964), the largest saving first.

    Parameters
    ----------
    customers
        Each begins on a route of their own.
    savings
        What is saved if the customer of a column follows that of a row. A loss is never taken.
    allowed
        Says whether a list of customers may be a route.

    Examples
    --------
    >>> savings = np.array([[0, 5, 1], [2, 0, 4], [1, 1, 0]])
    >>> merge_routes(np.arange(3), savings, lambda route: len(route) <= 2)
    [[0, 1], [2]]
    """
    return _merge(customers, customers, savings, allowed)


def _merge(
    customers: Genes, followers: Genes, savings: Floats, allowed: Callable[[list[int]], bool]
) -> list[list[int]]:
    ending_at = {customer: [customer] for customer in customers.tolist()}
    beginning_at = dict(ending_at)
    largest_first = np.argsort(-savings, axis=None, kind="stable")[: np.sum(savings >= 0)]
    rows, columns = np.divmod(largest_first, savings.shape[1])
    seconds = np.broadcast_to(followers, savings.shape)[rows, columns]
    for i, j in zip(customers[rows].tolist(), seconds.tolist(), strict=True):
        if i in ending_at and j in beginning_at and ending_at[i] is not beginning_at[j]:
            joined = ending_at[i] + beginning_at[j]
            if allowed(joined):
                del ending_at[i], beginning_at[j]
                beginning_at[joined[0]] = ending_at[joined[-1]] = joined
    return list(beginning_at.values())


def depot_routes(
    search: Search, depot: str, customers: Genes, lengths: Floats, noise: float
) -> Routes:
    """One depot's routes. The heaviest picks its vehicle first; one that finds none is dropped."""
    fleet = [markers for vehicle, markers in search.fleet.items() if vehicle.depot == depot]
    garage = {search.net.node_of[markers[0]]: list(markers) for markers in fleet}
    lists = search.tables.candidate_lists  # a large problem has too many pairs to try them all
    followers = lists[customers] if len(lists) else customers
    savings = savings_of(lengths, min(garage), customers, followers)
    savings *= search.rng.uniform(1 - noise, 1 + noise, savings.shape)

    def offers(route: list[int]) -> list[tuple[float, int]]:
        """The cost of `route` on each type of parked vehicle that can drive it."""
        prices = {node: search.route_price(parked[0], route) for node, parked in garage.items()}
        return [(price.cost, node) for node, price in prices.items() if price.feasible]

    merged = _merge(customers, followers, savings, lambda route: bool(offers(route)))
    routes = {}
    for route in sorted(merged, key=lambda route: -search.net.stops["demand"][route].sum()):
        if able := offers(route):
            _, node = min(able)
            routes[garage[node].pop(0)] = route
            if not garage[node]:
                del garage[node]
    return routes


def clarke_wright(search: Search, groups: Sequence[str], noise: float) -> Genes:
    """A giant tour from savings within each group. Each saving is off by up to the share `noise`.

    Those whose route found no vehicle go wherever they cost least, at any depot.
    """
    lengths = remoteness(search.net)
    routes: Routes = {}
    for depot in dict.fromkeys(groups):
        customers = np.flatnonzero([group == depot for group in groups])
        routes |= depot_routes(search, depot, customers, lengths, noise)
    tour = search.join(routes)
    left_over = np.setdiff1d(np.arange(search.size, dtype=np.int64), tour, assume_unique=True)
    return insert_cheapest(
        search.net, tour, search.rng.permutation(left_over), alarm=search.budget.alarm
    )

"""Limits on any feasible plan that follow from the data alone, with no search."""

import numpy as np

from ...model.rules import TOLERANCE
from ..kernels.network import Floats, Genes, Network


def fleet_counts(net: Network) -> Genes:
    """How many vehicles there are of each type."""
    return np.bincount(net.node_of[net.n :] - net.n)


def cheapest_legs(net: Network) -> float:
    """A lower bound: some leg leads to each customer, and some vehicles must go out and back."""
    n, terms, vehicles = net.n, net.terms, net.vehicles
    rates = vehicles["distance_cost"] + terms["wage"] / terms["top_pace"]
    from_others = net.distance[:n, :n].min(axis=0, where=~np.eye(n, dtype=bool), initial=np.inf)
    from_depots = (net.distance[n:, :n] - vehicles["to_hub"][:, None]).min(axis=0)
    inward = np.minimum(from_others, from_depots)
    visits = rates.min() * inward.sum() + terms["wage"] * net.stops["service"].sum()

    empty = vehicles["to_hub"] + net.distance[:n, n:].min(axis=0)
    outings = vehicles["fixed_cost"] + rates * empty + terms["wage"] * terms["hub_service"]
    counts = fleet_counts(net)
    room = np.sort(np.repeat(vehicles["capacity"] + TOLERANCE, counts))[::-1].cumsum()
    needed = 1 + int((room < net.stops["demand"].sum()).sum())
    return float(visits + np.sort(np.repeat(outings, counts))[:needed].sum())


def last_departure(net: Network, vehicle: int) -> float:
    """No plan gains by sending out a vehicle of this type any later.

    Once every window has opened and the speed has settled, delay saves nothing. Only `fleet`
    priority can ask for more, and at worst the vehicles then go out one after another.
    """
    events = [*net.stops["earliest"], *net.vehicles["leaves_from"], net.steps["begins"][-1]]
    useful = max(events) + (_all_work(net) if net.terms["cutoff_count"] else 0.0)
    return float(min(useful, *net.vehicles[vehicle][["leaves_until", "closes"]].item()))


def ceiling(net: Network) -> float:
    """If any plan is feasible, one costs less than this. So a bound above it rules out all."""
    terms, vehicles = net.terms, net.vehicles
    latest = max(last_departure(net, vehicle) for vehicle in range(len(vehicles)))
    end = max(latest, net.stops["earliest"].max()) + _all_work(net)
    fees = terms["wage"] + terms["waiting_fee"] + terms["late_fee"]
    fuel = vehicles["distance_cost"].max() * _longest_legs(net).sum()
    return float(1 + fuel + net.n * (vehicles["fixed_cost"].max() + fees * end))


def _longest_legs(net: Network) -> Floats:
    """For each customer, the longest way there and the longest way home."""
    return net.distance[:, : net.n].max(axis=0) + net.distance[: net.n, net.n :].max(axis=1)


def _all_work(net: Network) -> float:
    """The most minutes that all routes together can spend on anything but waiting."""
    driving = _longest_legs(net).sum() / net.steps["pace"].min()
    return float(driving + net.stops["service"].sum() + net.n * net.terms["hub_service"])

"""Which customer suits as the next stop after which: near in space, and near in time."""

import numpy as np

from .network import UNRANKED, Floats, Network


def _quickest_drives(net: Network) -> Floats:
    return net.distance[: net.n, : net.n] / net.terms["top_pace"]


def clash(net: Network) -> Floats:
    """From node to node, the lateness and penalties that no timetable can avoid."""
    stops, terms = net.stops, net.terms
    soonest = (stops["earliest"] + stops["service"])[:, None] + _quickest_drives(net)
    rate = terms["minute_penalty"] if terms["hard_windows"] else terms["late_fee"]
    rank = stops["rank"]
    out_of_order = (rank[:, None] > rank) & (rank != UNRANKED)
    costs = np.zeros_like(net.distance)
    costs[: net.n, : net.n] = rate * np.maximum(soonest - stops["due"], 0)
    costs[: net.n, : net.n] += terms["order_penalty"] * out_of_order
    return costs


def remoteness(net: Network) -> Floats:
    """From node to node, the distance, lengthened where windows or priorities fit badly."""
    stops, terms = net.stops, net.terms
    last_arrival = (stops["due"] + stops["service"])[:, None] + _quickest_drives(net)
    waiting = np.maximum(stops["earliest"] - last_arrival, 0)
    lengths = net.distance + 3 * clash(net) / terms["distance_penalty"]
    lengths[: net.n, : net.n] += waiting * terms["top_pace"] / 5
    return lengths

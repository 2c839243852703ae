"""Changes to whole routes, which taking out a few customers cannot make.

Each would seldom pay by itself. So a step only opens with one, and the ruin and the repair that
follow tidy up around it.
"""

from numpy.random import Generator

from ..kernels.compiled import inner_kernel
from ..kernels.network import Network
from .chain import Chains, head, put_after, tail, take_out
from .prices import reprice
from .ruin_recreate import Settings, any_marker, below
from .segment import joined

# `reconnect` tries so many customers, drawn from so many of the nearest.
TRIES, NEAR = 3, 20


@inner_kernel
def trade_vehicles(net: Network, chains: Chains, rng: Generator, centre: int) -> None:
    """The vehicle of `centre` exchanges its route with a random other, which may be spare."""
    first, second = chains.links[centre]["marker"], any_marker(chains, rng)
    mine, theirs = net.node_of[first] - net.n, net.node_of[second] - net.n
    same_size = net.vehicles[mine]["capacity"] == net.vehicles[theirs]["capacity"]
    # Another depot alone seldom helps, so it is tried less often than another size.
    if mine != theirs and (not same_size or rng.random() < 0.15):
        _exchange_tails(net, chains, first, second)


@inner_kernel
def reconnect(
    net: Network, chains: Chains, settings: Settings, rng: Generator, centre: int
) -> None:
    """Let a neighbour follow `centre`: by 2-opt within a route, and by 2-opt* between two."""
    links, near = chains.links, settings.nearest[centre]
    for _ in range(TRIES):
        other = near[below(rng, min(len(near), NEAR))]
        if links[centre]["marker"] == links[other]["marker"]:
            if _reversal_is_shorter(net, chains, centre, other):
                _reverse_between(net, chains, centre, other)
                return
        elif _tail_fits(net, chains, centre, other):
            before, after = links[other]["previous"], links[centre]["next"]
            if _tail_fits(net, chains, before, after):
                _exchange_tails(net, chains, centre, before)
                return


@inner_kernel
def _tail_fits(net: Network, chains: Chains, gene: int, onward: int) -> bool:
    """Whether the route up to `gene`, and another from `onward` on, would nearly make a route."""
    links = chains.links
    if chains.timed:
        drive = net.distance[net.node_of[gene], net.node_of[onward]] / net.terms["top_pace"]
        if joined(head(net, chains, gene), drive, tail(net, chains, onward))[1] > drive:
            return False
    overload = _load_from(net, chains, onward) - _load_from(net, chains, links[gene]["next"])
    # Two average orders are little enough for the ruin to take out.
    return (overload - chains.routes[links[gene]["marker"]]["room"]) <= 2 * chains.mean_demand


@inner_kernel
def _load_from(net: Network, chains: Chains, gene: int) -> float:
    load = 0.0
    while gene < net.n:
        load, gene = load + net.stops[gene]["demand"], chains.links[gene]["next"]
    return load


@inner_kernel
def _exchange_tails(net: Network, chains: Chains, first: int, second: int) -> None:
    """Two routes exchange all that follows the genes `first` and `second`."""
    links, end = chains.links, second
    while links[first]["next"] < net.n:
        end = _move(net, chains, links[first]["next"], end)
    while links[end]["next"] < net.n:
        first = _move(net, chains, links[end]["next"], first)
    reprice(net, chains, first)
    reprice(net, chains, second)


@inner_kernel
def _reversal_is_shorter(net: Network, chains: Chains, first: int, second: int) -> bool:
    one, two = chains.links[first], chains.links[second]
    onward = net.distance[net.node_of[one["next"]], net.node_of[two["next"]]]
    return first != second and net.distance[first, second] + onward < one["leg"] + two["leg"]


@inner_kernel
def _reverse_between(net: Network, chains: Chains, first: int, last: int) -> None:
    links, gene = chains.links, first
    while gene != last and gene < net.n:
        gene = links[gene]["next"]
    if gene != last:
        first, last = last, first
    while links[first]["next"] != last:
        _move(net, chains, links[first]["next"], last)
    reprice(net, chains, last)


@inner_kernel
def _move(net: Network, chains: Chains, customer: int, before: int) -> int:
    take_out(net, chains, customer)
    put_after(net, chains, before, customer)
    return customer

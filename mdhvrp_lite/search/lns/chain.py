"""A plan as doubly linked lists, in which a customer is taken out or put in in constant time.

Each route is a ring: marker, customers, and back to the marker. Every move goes into a log, so
that a step can be undone. A link knows the time-window segment of its route up to it (`head`)
and from it on (`tail`). A move only marks those as unknown. They are worked out when asked for,
which on a long route saves most of the work, since a step changes only a small part of it.
"""

from typing import Any, NamedTuple

import numpy as np

from ..compiler.by_reference import by_reference
from ..kernels.compiled import inner_kernel
from ..kernels.network import UNRANKED, Floats, Genes, Network, Records, record
from .segment import Segment, joined, stop_segment

OUT = -1
"""The marker of a customer who is in no route."""

# `leg` is the distance to the next link.
LINK = record(next=np.int64, previous=np.int64, marker=np.int64, leg=float)
SEGMENT = record(duration=float, warp=float, opens=float, closes=float, known=bool)
# `guess` is the score by the constant-time estimate; `cost` and `penalty` are the true price.
ROUTE = record(
    room=float, rate=float, size=np.int64, load=float, service=float, distance=float,
    guess=float, cost=float, penalty=float, changed=bool, ruined=bool,
)  # fmt: skip
# `before` is the gene that the customer followed, or OUT if the move put them in.
MOVE = record(customer=np.int64, before=np.int64)
# `rise` is what this step has added to the score.
TALLY = record(penalty_weight=float, rise=float, moves=np.int64, changed=np.int64)


@by_reference
class Chains(NamedTuple):
    links: Records
    """A LINK for each gene."""
    heads: Records
    """A SEGMENT for each gene."""
    tails: Records
    routes: Records
    """A ROUTE for each gene; only those of markers are used."""
    saved: Records
    """The same, as they were before this step."""
    changed: Genes
    """The markers of the routes that this step has changed."""
    log: Records
    """A MOVE for each that this step has made."""
    tally: Any
    """One TALLY record."""
    markers: Genes
    """The vehicles in play: a few spare ones, and those in use."""
    cutoffs: Floats
    scratch: Genes
    mean_demand: float
    timed: bool
    """Whether time matters at all."""
    plain: bool
    """Whether the estimate is exact: one speed, hard windows, and no further rules."""
    symmetric: bool
    """Whether each road between two customers is as long in both directions."""


def empty_chains(net: Network) -> Chains:
    """Every vehicle idle, and every customer out."""
    n, size, terms = net.n, len(net.node_of), net.terms
    links, heads, tails = np.zeros(size, LINK), np.zeros(size, SEGMENT), np.zeros(size, SEGMENT)
    links["next"] = links["previous"] = links["marker"] = np.arange(size)
    links["marker"][:n] = OUT
    vehicles = net.vehicles[net.node_of[n:] - n]
    heads["duration"][n:] = terms["hub_service"]
    heads["opens"][n:], heads["closes"][n:] = vehicles["leaves_from"], vehicles["leaves_until"]
    tails["opens"][n:], tails["closes"][n:] = -np.inf, vehicles["closes"]
    heads["known"][n:] = tails["known"][n:] = True
    tally = np.zeros(1, TALLY)[0]
    tally["penalty_weight"] = 1.0

    deadlines = (net.stops["due"].min(), vehicles["closes"].min(), terms["max_duration"])
    timed = min(deadlines) < np.inf or terms["wage"] + terms["waiting_fee"] > 0
    simple_clock = not timed or (len(net.steps) == 1 and terms["hard_windows"])
    further_rules = terms["extras"] or (net.stops["rank"] != UNRANKED).any()
    return Chains(
        links, heads, tails, routes=np.zeros(size, ROUTE), saved=np.zeros(size, ROUTE),
        changed=np.zeros(size, np.int64), log=np.zeros(6 * n, MOVE), tally=tally,
        markers=np.arange(n, size), cutoffs=np.empty(0), scratch=np.zeros(size, np.int64),
        mean_demand=float(net.stops["demand"].mean()),
        timed=bool(timed), plain=bool(simple_clock and not further_rules),
        symmetric=np.array_equal(net.distance[:n, :n], net.distance[:n, :n].T),
    )  # fmt: skip


@inner_kernel
def take_out(net: Network, chains: Chains, customer: int) -> None:
    link = chains.links[customer]
    _book(net, chains, link["marker"], customer, link["previous"])
    _connect(net, chains, link["previous"], link["next"])
    chains.routes[link["marker"]]["distance"] -= link["leg"]
    link["marker"] = OUT


@inner_kernel
def put_after(net: Network, chains: Chains, before: int, customer: int) -> None:
    link, marker = chains.links[customer], chains.links[before]["marker"]
    _book(net, chains, marker, customer, OUT)
    link["marker"], link["leg"] = marker, 0.0
    chains.heads[customer]["known"] = chains.tails[customer]["known"] = False
    _connect(net, chains, customer, chains.links[before]["next"])
    _connect(net, chains, before, customer)


@inner_kernel
def _book(net: Network, chains: Chains, marker: int, customer: int, before: int) -> None:
    """Log a move, and bring the route's totals up to date."""
    move, route = chains.log[chains.tally["moves"]], changing(chains, marker)
    move["customer"], move["before"] = customer, before
    chains.tally["moves"] += 1
    sign = 1 if before == OUT else -1
    route["size"] += sign
    route["load"] += sign * net.stops[customer]["demand"]
    route["service"] += sign * net.stops[customer]["service"]


@inner_kernel
def changing(chains: Chains, marker: int) -> Any:
    """A route's record. It is saved before the first change of a step."""
    route = chains.routes[marker]
    if not route["changed"]:
        chains.saved[marker], chains.changed[chains.tally["changed"]] = route, marker
        chains.tally["changed"] += 1
        route["changed"] = True
    return route


@inner_kernel
def _connect(net: Network, chains: Chains, first: int, second: int) -> None:
    links = chains.links
    # An idle vehicle stays at home, and does not drive to the hub and back.
    leg = 0.0 if first == second else net.distance[net.node_of[first], net.node_of[second]]
    chains.routes[links[first]["marker"]]["distance"] += leg - links[first]["leg"]
    links[first]["next"], links[first]["leg"], links[second]["previous"] = second, leg, first
    while second < net.n and chains.heads[second]["known"]:
        chains.heads[second]["known"], second = False, links[second]["next"]
    while first < net.n and chains.tails[first]["known"]:
        chains.tails[first]["known"], first = False, links[first]["previous"]


@inner_kernel
def keep(chains: Chains) -> None:
    """End a step, and forget how to undo it."""
    for marker in chains.changed[: chains.tally["changed"]]:
        chains.routes[marker]["changed"] = chains.routes[marker]["ruined"] = False
    chains.tally["rise"], chains.tally["moves"], chains.tally["changed"] = 0.0, 0, 0


@inner_kernel
def undo(net: Network, chains: Chains) -> None:
    """End a step by taking back its moves, the last one first."""
    for number in range(chains.tally["moves"] - 1, -1, -1):
        customer, before = chains.log[number]["customer"], chains.log[number]["before"]
        chains.tally["moves"] = number  # the reverse move is logged over this one
        if before == OUT:
            take_out(net, chains, customer)
        else:
            put_after(net, chains, before, customer)
    for marker in chains.changed[: chains.tally["changed"]]:
        chains.routes[marker] = chains.saved[marker]
    keep(chains)


@inner_kernel
def head(net: Network, chains: Chains, gene: int) -> Segment:
    """The route from its depot up to `gene`, worked out from the last head that is known."""
    links, here, minutes = chains.links, gene, 1 / net.terms["top_pace"]
    while not chains.heads[here]["known"]:
        here = links[here]["previous"]
    segment = _read(chains.heads[here])
    while here != gene:
        drive, here = links[here]["leg"] * minutes, links[here]["next"]
        segment = joined(segment, drive, stop_segment(net, here))
        _write(chains.heads[here], segment)
    return segment


@inner_kernel
def tail(net: Network, chains: Chains, gene: int) -> Segment:
    """The route from `gene` back to its depot."""
    links, here, minutes = chains.links, gene, 1 / net.terms["top_pace"]
    while not chains.tails[here]["known"]:
        here = links[here]["next"]
    segment = _read(chains.tails[here])
    while here != gene:
        here = links[here]["previous"]
        segment = joined(stop_segment(net, here), links[here]["leg"] * minutes, segment)
        _write(chains.tails[here], segment)
    return segment


@inner_kernel
def _read(stored: Any) -> Segment:
    return stored["duration"], stored["warp"], stored["opens"], stored["closes"]


@inner_kernel
def _write(stored: Any, segment: Segment) -> None:
    stored["duration"], stored["warp"], stored["opens"], stored["closes"] = segment
    stored["known"] = True


@inner_kernel
def write_tour(net: Network, chains: Chains, tour: Genes) -> int:
    """Spell the plan out as a giant tour, and give its length."""
    length = 0
    for marker in range(net.n, len(chains.links)):
        gene = marker
        for _ in range(chains.routes[marker]["size"] + 1):
            tour[length], length = gene, length + 1
            gene = chains.links[gene]["next"]
    return length

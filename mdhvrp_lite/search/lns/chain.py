"""A plan as chains of linked genes, in which a customer is taken out or put in at no cost.

Each route is a ring: marker, customers, and back to the marker. Every link knows the span of
its route up to it (`head`) and from it on (`tail`), so any insertion is judged in constant time.
"""

import math
from typing import Any, NamedTuple

import numpy as np

from ...model.rules import TOLERANCE
from ..compiler.by_reference import by_reference
from ..kernels.compiled import inline_kernel, inner_kernel
from ..kernels.network import UNRANKED, Floats, Genes, Network, Records, record
from ..kernels.route_price import price_route, price_without_clock
from .span import Span, joined, stop_span

OUT = -1
"""The marker of a customer who is in no route."""

_SPAN: Any = record(duration=float, warp=float, opens=float, closes=float)
# `place` counts the customers up to this link; `leg` is the distance to the next.
LINK = record(
    next=np.int64, previous=np.int64, marker=np.int64, place=np.int64, leg=float,
    head=_SPAN, tail=_SPAN,
)  # fmt: skip
# `guess` is the score by `estimate`; `cost` and `penalty` are the true price.
ROUTE = record(
    size=np.int64, load=float, service=float, distance=float,
    guess=float, cost=float, penalty=float, touched=bool, ruined=bool,
)  # fmt: skip


@by_reference
class Chains(NamedTuple):
    links: Records
    """A LINK for each gene."""
    routes: Records
    """A ROUTE for each gene; only those of markers are used."""
    markers: Genes
    """The vehicles in play: those in use, and some spare ones."""
    cutoffs: Floats
    scratch: Genes
    strictness: float
    """The weight of penalties."""
    plain: bool
    """Whether `estimate` is exact: one speed, hard windows, and no further rules."""

    def copy(self) -> "Chains":
        links, routes, cutoffs = self.links.copy(), self.routes.copy(), self.cutoffs.copy()
        return self._replace(links=links, routes=routes, cutoffs=cutoffs)


def empty_chains(net: Network) -> Chains:
    """Room for a plan, which `read_tour` then fills."""
    size = len(net.node_of)
    links, scratch = np.zeros(size, LINK), np.zeros(size, np.int64)
    further_rules = net.terms["extras"] or (net.stops["rank"] != UNRANKED).any()
    plain = len(net.steps) == 1 and net.terms["hard_windows"] and not further_rules
    routes, markers = np.zeros(size, ROUTE), np.arange(net.n, size)
    return Chains(links, routes, markers, np.empty(0), scratch, 1.0, bool(plain))


@inline_kernel
def take_out(chains: Chains, customer: int) -> None:
    links, link = chains.links, chains.links[customer]
    links[link["previous"]]["next"] = link["next"]
    links[link["next"]]["previous"] = link["previous"]
    link["marker"] = OUT


@inline_kernel
def put_after(chains: Chains, before: int, customer: int) -> None:
    links, link = chains.links, chains.links[customer]
    link["previous"], link["next"] = before, links[before]["next"]
    links[link["next"]]["previous"] = links[before]["next"] = customer


@inline_kernel
def read(span: Any) -> Span:
    return span["duration"], span["warp"], span["opens"], span["closes"]


@inline_kernel
def _write(span: Any, value: Span) -> None:
    span["duration"], span["warp"], span["opens"], span["closes"] = value


@inline_kernel
def estimate(
    net: Network, node: int, distance: float, load: float, service: float, span: Span
) -> tuple[float, float]:
    """A route's cost and penalty from its totals, as if it always drove at the top speed."""
    terms, duration, warp = net.terms, span[0], span[1]
    cost, penalty = price_without_clock(net, node, distance, load)
    waiting = duration - distance / terms["top_pace"] - service - terms["hub_service"]
    cost += terms["wage"] * duration + terms["waiting_fee"] * waiting + terms["late_fee"] * warp
    broken = max(duration - warp - terms["max_duration"], 0.0) + warp * terms["hard_windows"]
    return cost, penalty + (terms["minute_penalty"] * broken if broken > TOLERANCE / 10 else 0.0)


@inner_kernel
def true_price(
    net: Network, chains: Chains, marker: int, before: int, guest: int, cutoffs: Floats
) -> tuple[float, float]:
    """A route's cost and penalty by the clock, with `guest` after `before` unless that is OUT."""
    size, gene = 0, marker
    while True:
        if gene == before:
            chains.scratch[size], size = guest, size + 1
        gene = chains.links[gene]["next"]
        if gene == marker:
            break
        chains.scratch[size], size = gene, size + 1
    priced = price_route(net, net.node_of[marker], chains.scratch[:size], cutoffs, False)
    return priced.cost, priced.penalty


@inner_kernel
def refresh(net: Network, chains: Chains, marker: int) -> None:
    """Work out a route's spans, totals and price again, after a change."""
    links, route, node = chains.links, chains.routes[marker], net.node_of[marker]
    vehicle, minutes = net.vehicles[node - net.n], 1 / net.terms["top_pace"]
    size, load, service, distance = 0, 0.0, 0.0, 0.0
    head = (net.terms["hub_service"], 0.0, vehicle["leaves_from"], vehicle["leaves_until"])
    gene = marker
    while True:
        link = links[gene]
        link["marker"], link["place"] = marker, size
        link["leg"] = net.distance[net.node_of[gene], net.node_of[link["next"]]]
        _write(link["head"], head)
        gene, distance = link["next"], distance + link["leg"]
        if gene == marker:
            break
        head = joined(head, link["leg"] * minutes, stop_span(net, gene))
        size, load = size + 1, load + net.stops[gene]["demand"]
        service += net.stops[gene]["service"]

    tail = (0.0, 0.0, -math.inf, vehicle["closes"])
    while True:
        _write(links[gene]["tail"], tail)
        gene = links[gene]["previous"]
        if gene == marker:
            break
        tail = joined(stop_span(net, gene), links[gene]["leg"] * minutes, tail)

    whole = joined(read(links[marker]["head"]), links[marker]["leg"] * minutes, tail)
    cost, penalty = estimate(net, node, distance, load, service, whole) if size else (0.0, 0.0)
    route["guess"] = cost + chains.strictness * penalty
    if not chains.plain:
        cost, penalty = true_price(net, chains, marker, OUT, OUT, chains.cutoffs)
    route["size"], route["load"] = size, load
    route["service"], route["distance"] = service, distance
    route["cost"], route["penalty"], route["touched"] = cost, penalty, True


@inner_kernel
def refresh_all(net: Network, chains: Chains) -> None:
    for marker in chains.markers:
        refresh(net, chains, marker)


@inner_kernel
def copy_changes(chains: Chains, source: Chains, target: Chains) -> None:
    """Copy the routes touched in `chains`: from it to keep a change, or to it to undo one."""
    for edge, cutoff in enumerate(source.cutoffs):
        target.cutoffs[edge] = cutoff
    for marker in chains.markers:
        if chains.routes[marker]["touched"]:
            chains.routes[marker]["touched"] = False
            target.routes[marker] = source.routes[marker]
            gene = marker
            for _ in range(source.routes[marker]["size"] + 1):
                target.links[gene] = source.links[gene]
                gene = source.links[gene]["next"]


@inner_kernel
def total(chains: Chains) -> tuple[float, float]:
    """The score of the whole plan, and the penalty alone."""
    cost = penalty = 0.0
    for marker in chains.markers:
        route = chains.routes[marker]
        cost, penalty = cost + route["cost"], penalty + route["penalty"]
    return cost + chains.strictness * penalty, penalty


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


@inner_kernel
def read_tour(net: Network, chains: Chains, tour: Genes) -> None:
    """The reverse of `write_tour`. Customers who are missing from `tour` are left out."""
    links, marker = chains.links, net.n
    for gene in range(len(links)):
        links[gene]["next"] = links[gene]["previous"] = gene
        links[gene]["marker"] = OUT if gene < net.n else gene
    for gene in tour:
        if gene >= net.n:
            marker = gene
        else:
            put_after(chains, links[marker]["previous"], gene)
    refresh_all(net, chains)

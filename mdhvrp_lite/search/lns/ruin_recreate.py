"""The two steps of `lns`, after Christiaens and Vanden Berghe (2020).

*Ruin* takes strings of customers out of a few neighbouring routes, which frees room and time in
one region. *Recreate* puts each customer back where they cost least, but now and then *blinks*
and overlooks a place, so that the same ruin is not always repaired in the same way.
"""

import math
from typing import NamedTuple

from numpy.random import Generator

from ..compiler.by_reference import by_reference
from ..kernels.compiled import inner_kernel
from ..kernels.network import Floats, Genes, Network
from .chain import OUT, Chains, put_after, take_out
from .prices import insertion_price, overload_price, reprice

MOST_SPARED = 50
# An insertion looks beside this many neighbours at least. If it then has a cheap place, it is
# near other customers, and only now and then goes on to the ends of the routes.
FEWEST_NEIGHBOURS, NEAR_OTHERS, ENDS_PER_INSERTION = 5, 20, 25


@by_reference
class Settings(NamedTuple):
    """What the steps need besides the plan."""

    nearest: Genes
    """For each customer: themselves, and then their neighbours from near to far."""
    worth: Floats
    """For each of those: the price from which an insertion is worth a look so far away."""
    orders: Floats
    """Each row gives every customer a key by which to queue for insertion."""
    mean_removed: float
    longest_string: float
    blink: float
    neighbours: int
    trade_chance: float
    open_chance: float


@inner_kernel
def below(rng: Generator, limit: int) -> int:
    return int(rng.random() * limit)


@inner_kernel
def any_marker(chains: Chains, rng: Generator) -> int:
    return chains.markers[below(rng, len(chains.markers))]


@inner_kernel
def remove_strings(
    net: Network, chains: Chains, settings: Settings, rng: Generator, centre: int, removed: Genes
) -> int:
    """Cut one string from each of a few routes near `centre`. Fills `removed`, and counts it."""
    links, longest = chains.links, settings.longest_string
    strings = int(1 + rng.random() * max(4 * settings.mean_removed / (1 + longest) - 1, 0))
    count = 0
    for customer in settings.nearest[centre]:
        marker = links[customer]["marker"]
        if marker == OUT or chains.routes[marker]["ruined"]:
            continue
        size = chains.routes[marker]["size"]
        length = min(int(1 + rng.random() * min(size, longest)), size)
        # Half the time the string is split: some customers in its middle are spared.
        split = 1 < length < size and rng.random() < 0.5
        spared = 1 + below(rng, min(size - length, MOST_SPARED)) if split else 0
        gap = 1 + below(rng, length - 1)

        # The string grows from the customer, partly forwards and then backwards.
        first, last, forwards = customer, customer, below(rng, length + spared)
        for grown in range(length + spared - 1):
            room_ahead, room_behind = links[last]["next"] < net.n, links[first]["previous"] < net.n
            if room_ahead and (grown < forwards or not room_behind):
                last = links[last]["next"]
            else:
                first = links[first]["previous"]
        before = links[first]["previous"]
        for offset in range(length + spared):
            if not gap <= offset < gap + spared:
                take_out(net, chains, first)
                removed[count], count = first, count + 1
            first = links[first]["next"]
        reprice(net, chains, before)
        strings, chains.routes[marker]["ruined"] = strings - 1, True
        if strings == 0:
            break
    return count


@inner_kernel
def insert_with_blinks(
    net: Network, chains: Chains, settings: Settings, rng: Generator, removed: Genes, limit: float
) -> bool:
    """Put the customers back one by one. Gives up, with False, once the rise reaches `limit`."""
    _queue(settings, rng, removed)
    # A new route pays only once it has several customers, so greed alone would seldom open one.
    spare = any_marker(chains, rng)
    opening = chains.routes[spare]["size"] == 0 and rng.random() < settings.open_chance
    # Among few customers, greed can be wrong in every order. So some steps leave places to chance.
    careless = limit < math.inf and rng.random() < min(10 / net.n**2, 0.5)
    for customer in removed:
        if opening:
            before, opening = spare, False
        elif careless and rng.random() < 0.5:
            before = _any_place(net, chains, rng)
        else:
            allowance = math.inf if careless else limit - chains.tally["rise"]
            before = _cheapest_place(net, chains, settings, rng, customer, allowance)
        if before == OUT:
            return False
        put_after(net, chains, before, customer)
        reprice(net, chains, customer)
    return True


@inner_kernel
def _any_place(net: Network, chains: Chains, rng: Generator) -> int:
    while True:
        gene = below(rng, net.n + len(chains.markers))
        if gene >= net.n:
            return chains.markers[gene - net.n]
        if chains.links[gene]["marker"] != OUT:
            return gene


@inner_kernel
def _queue(settings: Settings, rng: Generator, customers: Genes) -> None:
    """Shuffle, and then sort by one row of keys. A row of equal keys leaves the order random."""
    keys = settings.orders[below(rng, len(settings.orders))]
    for i in range(len(customers)):
        j = i + below(rng, len(customers) - i)
        customers[i], customers[j] = customers[j], customers[i]
        while i > 0 and keys[customers[i - 1]] > keys[customers[i]]:
            customers[i - 1], customers[i], i = customers[i], customers[i - 1], i - 1


@inner_kernel
def _cheapest_place(
    net: Network, chains: Chains, settings: Settings, rng: Generator, customer: int, least: float
) -> int:
    """The gene to follow, or OUT if none costs under `least`. Tries neighbours, then markers."""
    links, markers, best, spare = chains.links, chains.markers, OUT, OUT
    neighbours = min(settings.neighbours, settings.nearest.shape[1] - 1)
    i = 0
    while i < neighbours + len(markers):
        if FEWEST_NEIGHBOURS <= i < neighbours and least < settings.worth[customer, i + 1]:
            if i < NEAR_OTHERS and rng.random() * len(markers) > ENDS_PER_INSERTION:
                break
            i = neighbours
        gene = settings.nearest[customer, i + 1] if i < neighbours else markers[i - neighbours]
        i += 1
        marker = links[gene]["marker"]
        if marker == OUT:
            continue
        floor = overload_price(net, chains, marker, customer)
        if floor >= least:
            continue
        if links[gene]["next"] == gene:  # one spare vehicle of a type stands for all
            if net.node_of[gene] == spare:
                continue
            spare = net.node_of[gene]
        for before in (gene, links[gene]["previous"]):
            extra = insertion_price(net, chains, before, customer, floor, least)
            if extra < least and (least == math.inf or rng.random() >= settings.blink):
                best, least = before, extra
    return best

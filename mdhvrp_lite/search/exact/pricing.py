"""The two questions that `exact` asks of the tree of routes.

Which routes would help the linear programme? And which could be part of a plan that beats the
best so far? Both may take for ever, so they yield now and then to let the caller see the clock.
"""

from collections.abc import Generator, Hashable, Iterator
from typing import NamedTuple

import numpy as np

from ..kernels.network import Floats, Network
from .completion import completions, neighbourhoods
from .first_bounds import last_departure
from .partition import Column
from .pieces import ARRIVALS, COST
from .route_tree import FINISHED, PAUSED, plant, walk

STEPS_BETWEEN_PAUSES = 50_000
STEPS_PER_FIND = 50  # a return to Python takes about as long as this many steps
MOST_ROUTES, MOST_PIECES = 20_000, 60_000
NEW_COLUMNS = 30


class Find(NamedTuple):
    value: float
    """Cost less the customers' duals."""
    column: Column


class Pricer:
    def __init__(self, net: Network) -> None:
        self._net, self._neighbourhoods = net, neighbourhoods(net)
        self._threshold = self._lower_bound = 0.0

    def helpful(
        self, node: int, duals: Floats, threshold: float
    ) -> Generator[None, None, tuple[list[Column], float]]:
        """Some of the best routes below `threshold`, and a value that no route is below."""
        finds: dict[Hashable, Find] = {}
        least = threshold
        for find in self._finds(node, duals, threshold):
            if find is not None:
                _keep_cheaper(finds, frozenset(find.column.customers), find)
                least = min(least, find.value)
                self._threshold = (threshold + 3 * least) / 4  # the near misses are useful too
            elif finds:  # good enough for now; only the last round has to be thorough
                least = min(least, self._lower_bound)
                break
            else:
                yield
        best = sorted(finds.values(), key=lambda find: find.value)[:NEW_COLUMNS]
        return [find.column for find in best], least

    def within(
        self, gap: float, duals: Floats, least: Floats
    ) -> Generator[None, None, tuple[list[Column], float]]:
        """Every route that is within `gap` of the `least` value for its type, and that gap.

        If there are too many, the gap is narrowed until there are not.
        """
        finds: dict[Hashable, Find] = {}
        timed = self._net.terms["cutoff_count"] > 0
        most = MOST_PIECES if timed else MOST_ROUTES
        for node, lowest in enumerate(least, start=self._net.n):
            for find in self._finds(node, duals, lowest + gap):
                if find is None:
                    yield
                    continue
                # Unless arrivals matter to other routes, only the cheapest order is of use.
                customers = find.column.customers
                key = find.column.piece.tobytes() if timed else None
                find = find._replace(value=find.value - lowest)
                _keep_cheaper(
                    finds, (node, key, customers if timed else frozenset(customers)), find
                )
                if len(finds) > most:
                    gap = float(np.quantile([find.value for find in finds.values()], 0.75))
                    finds = {key: find for key, find in finds.items() if find.value < gap}
                    self._threshold = lowest + gap
            yield
        return [find.column for find in finds.values()], gap

    def _finds(self, node: int, duals: Floats, threshold: float) -> Iterator[Find | None]:
        """Each piece of each route below the threshold, and None at each pause."""
        net, self._threshold = self._net, threshold
        table = completions(net, node, duals, *self._neighbourhoods)
        tree = plant(net, node, duals, table, last_departure(net, node - net.n))
        self._lower_bound = tree.bounds[0].min()
        fuel = np.array([STEPS_BETWEEN_PAUSES], np.int64)
        while (count := walk(net, tree, table, float(self._threshold), fuel)) != FINISHED:
            if count == PAUSED:
                fuel[0] = STEPS_BETWEEN_PAUSES
                yield None
                continue
            fuel[0] -= STEPS_PER_FIND * count
            route = tree.route[: tree.depth[0]]
            customers, paid = tuple(route.tolist()), duals[route].sum()
            for piece in tree.pieces[-1, :count, :, : ARRIVALS + len(route)]:
                piece = (piece[::-1] if piece[1, COST] < piece[0, COST] - 1e-12 else piece).copy()
                value = float(piece[0, COST])
                piece[:, COST] += paid
                yield Find(value, Column(node, customers, piece))


def _keep_cheaper(finds: dict[Hashable, Find], key: Hashable, find: Find) -> None:
    if key not in finds or find.value < finds[key].value:
        finds[key] = find

"""Tables that make a search quick. Each is worked out when it is first needed."""

from collections.abc import Callable
from functools import cached_property, lru_cache

import numpy as np
from numpy.typing import NDArray

from . import candidates, closeness
from .network import MEMO_SIZE, Floats, Genes, Network
from .split import split_order

NEIGHBOURS = 10
SPLITS_REMEMBERED = 256


class Tables:
    def __init__(self, net: Network) -> None:
        self.net = net

    @cached_property
    def candidate_lists(self) -> Genes:
        """On a large problem, the nodes that may follow each node (`candidates.py`)."""
        return candidates.candidate_lists(self.net)

    @cached_property
    def clash(self) -> Floats:
        """From node to node, the lateness and penalties that no timetable can avoid."""
        return closeness.clash(self.net)

    @cached_property
    def neighbours(self) -> Genes:
        """For each node, the customers that best suit as the next stop. 3-opt tries only these."""
        if len(self.candidate_lists):  # which begin with them
            return self.candidate_lists[:, : min(NEIGHBOURS, self.net.n)].copy()
        return closeness.nearest_customers(self.net, NEIGHBOURS)

    @cached_property
    def near(self) -> NDArray[np.bool_]:
        """From node to node, whether the second is among the neighbours of the first."""
        near = np.zeros(self.net.distance.shape, dtype=bool)
        np.put_along_axis(near, self.neighbours, True, axis=1)
        return near

    @cached_property
    def settled(self) -> NDArray[np.uint64]:
        """Fingerprints of the pairs of routes in which 3-opt has found nothing to improve."""
        return np.zeros(MEMO_SIZE, dtype=np.uint64)

    @cached_property
    def remembered_split(self) -> Callable[[bytes], Genes]:
        """From the bytes of an order to its giant tour. Children and ants often repeat an order."""
        net = self.net

        @lru_cache(SPLITS_REMEMBERED)
        def tour_of(order: bytes) -> Genes:
            return split_order(net, np.frombuffer(order, np.int64).copy())

        return tour_of

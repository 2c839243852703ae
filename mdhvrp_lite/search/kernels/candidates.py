"""Candidate lists: on a large problem, only the legs to a few near customers are considered.

Row i of `lists` holds the nodes that may follow node i: the nearest customers, and then every
vehicle type. A matrix of trails then has the same shape as `lists`, so that its size and the
work of updating it grow with n, and not with n squared. A small problem has `NO_LISTS`, and its
matrices go from node to node.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .closeness import nearest_customers
from .compiled import inner_kernel
from .network import Floats, Genes, Network

# A problem with more customers than this is large.
LARGE = 1000
LISTED_CUSTOMERS = 30
NO_LISTS = np.empty((0, 0), np.int64)
UNLISTED = -1


def candidate_lists(net: Network) -> Genes:
    if net.n <= LARGE:
        return NO_LISTS
    homes = np.arange(net.n, len(net.distance), dtype=np.int64)
    nearest = nearest_customers(net, LISTED_CUSTOMERS)
    return np.hstack([nearest, np.tile(homes, (len(nearest), 1))])


@inner_kernel
def column_of(lists: Genes, here: int, there: int) -> int:
    """Where the leg to `there` stands in the row of `here`."""
    if len(lists) == 0:
        return there
    for column in range(lists.shape[1]):
        if lists[here, column] == there:
            return column
    return UNLISTED


def on_lists(matrix: NDArray[Any], lists: Genes) -> NDArray[Any]:
    """The part of a matrix from node to node that the lists hold."""
    return np.take_along_axis(matrix, lists, axis=1) if len(lists) else matrix


def node_to_node(values: Floats, lists: Genes) -> Floats:
    """The reverse of `on_lists`. With lists it is a sparse array, in which other legs have 0."""
    if len(lists) == 0:
        return values
    from scipy.sparse import csr_array  # slow to import, and seldom needed

    row_starts = np.arange(0, lists.size + 1, lists.shape[1])
    return csr_array((values.flatten(), lists.flatten(), row_starts), shape=(len(lists),) * 2)

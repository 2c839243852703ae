"""What an ant sees of a leg before any has walked it. The paper leaves this undefined."""

import numpy as np

from .context import Search
from .kernels.closeness import remoteness
from .kernels.network import Floats


def inverse_distance(search: Search) -> Floats:
    """The textbook visibility: 1 over the distance from node to node."""
    return _inverse(search, search.distance.copy())


def inverse_remoteness(search: Search) -> Floats:
    """Like `inverse_distance`, but a customer whose window or priority fits badly looks further."""
    return _inverse(search, remoteness(search.net))


def _inverse(search: Search, lengths: Floats) -> Floats:
    """Written over `lengths`, since a large problem has no room for more such matrices."""
    np.maximum(lengths, search.net.terms["shortest"], out=lengths)
    visibility = np.divide(1, lengths, out=lengths)
    np.fill_diagonal(visibility, 0)
    return visibility

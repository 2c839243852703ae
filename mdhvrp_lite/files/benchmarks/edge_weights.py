"""TSPLIB's ways to give distances: a matrix in one of nine layouts, or a formula.

They are defined in Reinelt, "TSPLIB 95". VRPLIB files use them too.
"""

import numpy as np
from numpy.typing import NDArray

_Array = NDArray[np.float64]

# Down the columns of one triangle is the same as along the rows of the other.
_TRIANGLES = {
    "UPPER_ROW": (np.triu_indices, 1),
    "LOWER_ROW": (np.tril_indices, -1),
    "UPPER_DIAG_ROW": (np.triu_indices, 0),
    "LOWER_DIAG_ROW": (np.tril_indices, 0),
    "UPPER_COL": (np.tril_indices, -1),
    "LOWER_COL": (np.triu_indices, 1),
    "UPPER_DIAG_COL": (np.tril_indices, 0),
    "LOWER_DIAG_COL": (np.triu_indices, 0),
}
LAYOUTS = ("FULL_MATRIX", *_TRIANGLES)

# The published optima depend on these very digits.
_PI, _EARTH_RADIUS_KM = 3.141592, 6378.388


def weight_count(layout: str, nodes: int) -> int:
    if layout == "FULL_MATRIX":
        return nodes * nodes
    return nodes * (nodes + 1 if "DIAG" in layout else nodes - 1) // 2


def square_matrix(layout: str, nodes: int, weights: _Array) -> _Array:
    if layout == "FULL_MATRIX":
        return weights.reshape(nodes, nodes)
    triangle, offset = _TRIANGLES[layout]
    rows, columns = triangle(nodes, offset)
    matrix = np.zeros((nodes, nodes))
    matrix[rows, columns] = matrix[columns, rows] = weights
    return matrix


def pseudo_euclidean(points: _Array) -> _Array:
    """ATT, before it is rounded."""
    x, y = points.T
    return np.sqrt(((x[:, None] - x) ** 2 + (y[:, None] - y) ** 2) / 10)


def decimal_degrees(points: _Array) -> _Array:
    """GEO writes 38 degrees and 24 minutes as 38.24."""
    degrees = np.trunc(points)
    return degrees + 5 * (points - degrees) / 3


def geographical(points: _Array) -> _Array:
    """GEO, before it is rounded: kilometres between rows of latitude and longitude."""
    lat, lon = (_PI * decimal_degrees(points) / 180).T
    q1, q2, q3 = np.cos(lon[:, None] - lon), np.cos(lat[:, None] - lat), np.cos(lat[:, None] + lat)
    return _EARTH_RADIUS_KM * np.arccos(np.clip(((1 + q1) * q2 - (1 - q1) * q3) / 2, -1, 1))

"""How far apart two places are: on a plane, on the globe, or by a table of roads."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .errors import InputError

EARTH_RADIUS_KM = 6371.0


def euclidean(x1: Any, y1: Any, x2: Any, y2: Any) -> Any:
    """Straight-line distance, for numbers or arrays."""
    # Unlike hypot, a square root gives the same last digit on every processor.
    return np.sqrt((x2 - x1) * (x2 - x1) + (y2 - y1) * (y2 - y1))


def great_circle(lon1: Any, lat1: Any, lon2: Any, lat2: Any) -> Any:
    """Kilometres over the globe by the haversine formula, for numbers or arrays."""
    north, east = np.radians(lat2 - lat1), np.radians(lon2 - lon1)
    narrowing = np.cos(np.radians(lat1)) * np.cos(np.radians(lat2))
    haversine = np.sin(north / 2) ** 2 + narrowing * np.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS_KM * np.arcsin(np.sqrt(np.minimum(haversine, 1.0)))


METRICS = {"euclidean": euclidean, "great-circle": great_circle}


@dataclass(frozen=True, eq=False)
class DistanceTable:
    """Road distances, in place of straight lines.

    Parameters
    ----------
    ids
        Of every customer and depot, and `"hub"` if there is one.
    values
        `values[i, j]` is the distance from `ids[i]` to `ids[j]`. Infinity means no road.

    Examples
    --------
    >>> DistanceTable(["a", "b"], [[0, 3], [4, 0]]).between("b", "a")
    4.0
    """

    ids: tuple[str, ...]
    values: NDArray[np.float64]

    def __post_init__(self) -> None:
        values = np.array(self.values, dtype=float)
        if values.shape != (len(self.ids), len(self.ids)) or len(self._rows) < len(self.ids):
            raise InputError("the distance table needs exactly one row and one column for each id")
        if not (values >= 0).all():
            raise InputError("every distance must be a number of at least 0")
        values.flags.writeable = False
        object.__setattr__(self, "ids", tuple(self.ids))
        object.__setattr__(self, "values", values)

    @cached_property
    def _rows(self) -> dict[str, int]:
        return {name: row for row, name in enumerate(self.ids)}

    def between(self, origin: str, destination: str) -> float:
        return float(self.values[self._rows[origin], self._rows[destination]])

    def among(self, ids: Sequence[str]) -> NDArray[np.float64]:
        """The part of the table for `ids`, in their order."""
        rows = [self._rows[name] for name in ids]
        return self.values[np.ix_(rows, rows)]

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, DistanceTable)
            and self.ids == other.ids
            and np.array_equal(self.values, other.values)
        )

    def __hash__(self) -> int:
        return hash(self.ids)

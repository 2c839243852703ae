"""A problem's places, as `web/map.js` draws them."""

from typing import Any

from ..model import Problem
from . import style
from .layout import lay_out
from .marks import ink_on
from .places import customer_fills, priority_shades


def town(problem: Problem) -> dict[str, Any]:
    """Places come in the order of `problem.places`, scaled so that the longer side is 1."""
    layout = lay_out(problem)
    points = (layout.points - layout.points.min(axis=0)) * (1, layout.aspect)
    points = (points / (points.max() or 1)).round(4)
    fills = customer_fills(problem)
    return {
        "points": points.tolist(),
        "extent": points.max(axis=0).tolist(),
        "names": [style.shorten(place.id) for place in problem.places],
        "fills": fills,
        "inks": [ink_on(fill) for fill in fills],
        "priorities": len(priority_shades(problem)) > 1,
        "depots": len(problem.depots),
        "hub": problem.hub is not None,
        "colours": list(style.COLOURS),
    }

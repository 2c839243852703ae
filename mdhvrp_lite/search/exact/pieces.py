"""A route at every departure time at once, for the method `exact`.

Arrivals and cost are broken lines in the departure time. A *piece* is a range of departures on
which they are all straight, so its two ends describe it whole. `pieces[p, end]` is a row of
numbers: those named below, and then the arrival at each customer so far. Every function here
changes the first `count` pieces in place, and returns how many there are afterwards.
"""

from ...model.rules import TOLERANCE
from ..kernels.compiled import inner_kernel
from ..kernels.network import Floats, Genes, Network
from ..kernels.timing import arrive, leave_by

ZERO, DEPARTURE, NOW, COST, ARRIVALS = range(5)
"""COST is the cost of time: wage, waiting and lateness."""


@inner_kernel
def copy_piece(source: Floats, target: Floats, width: int) -> None:
    for end in range(2):
        for column in range(width):
            target[end, column] = source[end, column]


@inner_kernel
def _move_end(piece: Floats, end: int, share: float, width: int) -> None:
    """Shorten a piece, by moving one end this share of the way to the other."""
    for column in range(width):
        piece[end, column] += share * (piece[1 - end, column] - piece[end, column])


@inner_kernel
def _split(pieces: Floats, count: int, width: int, moment: float) -> int:
    """Cut in two the piece in which the time passes `moment`, since the lines bend there."""
    for p in range(count):
        early, late = pieces[p, 0, NOW], pieces[p, 1, NOW]
        if early + 1e-9 < moment < late - 1e-9:
            copy_piece(pieces[p], pieces[count], width)
            _move_end(pieces[p], 1, (late - moment) / (late - early), width)
            _move_end(pieces[count], 0, (moment - early) / (late - early), width)
            return count + 1  # time never runs backwards, so no other piece passes it
    return count


@inner_kernel
def limit(pieces: Floats, count: int, width: int, column: int, origin: int, most: float) -> int:
    """Keep only the departures for which `column` exceeds `origin` by at most `most`."""
    kept = 0
    for p in range(count):
        piece = pieces[p]
        first = piece[0, column] - piece[0, origin] - most
        last = piece[1, column] - piece[1, origin] - most
        low, high = min(first, last), max(first, last)
        if low <= TOLERANCE:
            if high > TOLERANCE:
                _move_end(piece, 1 if last > first else 0, min(high / (high - low), 1.0), width)
            copy_piece(piece, pieces[kept], width)
            kept += 1
    return kept


@inner_kernel
def drive(net: Network, pieces: Floats, count: int, width: int, distance: float) -> int:
    """Drive one leg. The lines bend where it begins or ends just as the speed changes."""
    for row in range(len(net.steps) - 1):
        change = net.steps[row]["ends"]
        count = _split(pieces, count, width, change)
        count = _split(pieces, count, width, leave_by(net, change, distance))
    for p in range(count):
        for end in range(2):
            now = pieces[p, end, NOW]
            pieces[p, end, NOW] = arrive(net, now, distance)
            pieces[p, end, COST] += net.terms["wage"] * (pieces[p, end, NOW] - now)
    return count


@inner_kernel
def serve(net: Network, pieces: Floats, count: int, route: Genes) -> int:
    """Serve the last customer of `route`, who has just been reached."""
    terms, stop, width = net.terms, net.stops[route[-1]], ARRIVALS + len(route)
    for p in range(count):
        for end in range(2):
            pieces[p, end, width - 1] = pieces[p, end, NOW]
    # Eq. 9 compares times, not places in the route: a tie in the wrong order is allowed.
    for place in range(len(route) - 1):
        if 0 <= stop["rank"] < net.stops[route[place]]["rank"]:
            count = limit(pieces, count, width, NOW, ARRIVALS + place, 0.0)
    if terms["hard_windows"]:
        count = limit(pieces, count, width, NOW, ZERO, stop["due"])
    count = _split(pieces, count, width, stop["earliest"])
    count = _split(pieces, count, width, stop["due"])
    for p in range(count):
        for end in range(2):
            arrival = pieces[p, end, NOW]
            start = max(arrival, stop["earliest"])
            pieces[p, end, NOW] = start + stop["service"]
            pieces[p, end, COST] += (
                terms["wage"] * (pieces[p, end, NOW] - arrival)
                + terms["waiting_fee"] * (start - arrival)
                + terms["late_fee"] * max(start - stop["due"], 0.0)
            )
    return limit(pieces, count, width, NOW, DEPARTURE, terms["max_duration"])

"""Clock times, and how long a drive takes when the speed changes with the hour."""

import math
from collections.abc import Sequence

Speeds = Sequence[tuple[float, float]]
"""Steps of (minute from which it holds, distance per hour), in order of time."""

STEADY_SPEED: Speeds = ((0.0, 60.0),)
"""With no speed table, one distance unit takes one minute."""


def arrival_time(start: float, distance: float, speeds: Speeds = ()) -> float:
    """Give the minute at which a drive ends, under speeds like the paper's Fig. 1.

    The speed changes at the moment a step begins, even in mid-leg, so leaving later never means
    arriving earlier.

    Parameters
    ----------
    start
        The minute at which it begins.
    distance
        Its length.
    speeds
        As in `Problem`. The first also holds before the table, and the last after it.

    Examples
    --------
    >>> arrival_time(50, 20, [(0, 60), (60, 30)])
    80.0
    """
    speeds = speeds or STEADY_SPEED
    step_ends = [begins for begins, _ in speeds[1:]] + [math.inf]
    now = start
    for (_, speed), ends in zip(speeds, step_ends, strict=True):
        if now >= ends:
            continue
        reach = (ends - now) * speed / 60
        if distance <= reach:
            break
        distance -= reach
        now = ends
    return now + distance / (speed / 60)


def clock(minutes: float) -> str:
    """Write a time as on a clock. Hours run on past 24.

    Parameters
    ----------
    minutes
        After midnight.

    Examples
    --------
    >>> clock(510)
    '8:30'
    """
    if not math.isfinite(minutes):
        return "-"
    hours, rest = divmod(round(abs(minutes)), 60)
    return f"{'-' if minutes < -0.5 else ''}{hours}:{rest:02d}"

"""Time-window segments: the timing of a run of stops in four numbers, joined in constant time.

The formulas are those of Vidal, Crainic, Gendreau and Prins (2013). A vehicle that comes too
late is imagined to travel back in time, to the close of the window. The total of such *warps*
is 0 exactly when every window can be met, and otherwise says how badly they are missed.
"""

from ..kernels.compiled import inner_kernel
from ..kernels.network import Network

Segment = tuple[float, float, float, float]
"""The least duration, the least warp, and the first and last start that achieve both."""


@inner_kernel
def stop_segment(net: Network, customer: int) -> Segment:
    stop = net.stops[customer]
    return stop["service"], 0.0, stop["earliest"], max(stop["due"], stop["earliest"])


@inner_kernel
def joined(first: Segment, drive: float, second: Segment) -> Segment:
    """One run, then a drive of so many minutes, and then the other."""
    duration, warp, opens, closes = first
    next_duration, next_warp, next_opens, next_closes = second
    offset = duration - warp + drive  # from the start of the first to the start of the second
    new_wait = max(next_opens - offset - closes, 0.0)
    new_warp = max(opens + offset - next_closes, 0.0)
    return (
        duration + drive + new_wait + next_duration,
        warp + new_warp + next_warp,
        max(next_opens - offset, opens) - new_wait,
        min(next_closes - offset, closes) + new_warp,
    )

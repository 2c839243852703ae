"""How long a search may go on, and how much of that it has used."""

import threading
import time
import weakref
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

import numpy as np

from ..kernels.network import Alarm

Item = TypeVar("Item")


@dataclass
class Budget:
    """Limits on iterations and seconds. Whichever is reached first ends the search.

    On a large problem one iteration can take minutes, so its steps watch the time too: a loop in
    Python through `in_time`, and a kernel through `alarm`.
    """

    iterations: int | None = None
    seconds: float | None = None
    iterations_done: int = 0
    started: float = field(default_factory=time.perf_counter)

    @property
    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    @property
    def share_of_seconds(self) -> float:
        return self.elapsed / self.seconds if self.seconds else 0.0

    @property
    def share(self) -> float:
        """From 0 at the start to 1 when either limit is reached."""
        of_iterations = self.iterations_done / self.iterations if self.iterations else 0.0
        return max(of_iterations, self.share_of_seconds)

    @property
    def time_is_up(self) -> bool:
        return self.share_of_seconds >= 1

    def in_time(self, items: Iterable[Item]) -> Iterator[Item]:
        """The first of `items`, and the others for as long as there is time."""
        for item in items:
            yield item
            if self.time_is_up:
                return

    @property
    def alarm(self) -> Alarm:
        """For compiled code, which cannot read the clock."""
        return np.ones(1, bool) if self.time_is_up else self._timed_alarm

    @cached_property
    def _timed_alarm(self) -> Alarm:
        alarm = np.zeros(1, bool)
        if self.seconds:
            wait = min(self.seconds - self.elapsed, threading.TIMEOUT_MAX)
            timer = threading.Timer(wait, alarm.fill, [True])
            timer.daemon = True
            timer.start()
            weakref.finalize(self, timer.cancel)
        return alarm

"""Compile a method's kernels, or load them, before they are needed."""

from collections.abc import Mapping
from dataclasses import fields
from functools import cache
from typing import Any

import numpy as np

from ..ants import choose_next
from .methods import METHODS
from .rehearsal import rehearse

# If one of these options is not at its default, a method calls further kernels.
_STAND_INS: dict[str, Any] = {
    "decode": "split",
    "choose": lambda weights, *_: len(weights) - 1,  # heads home so soon that somebody is left over
    "ruin": lambda *_: [0],
    "repair": lambda search, routes, removed: routes | {search.n: routes[search.n] + removed},
}


def warm_up() -> None:
    """Compile the kernels of every method now, or load them, so that no later call has to."""
    # In the order in which the lessons need them. A film replays the ants as `choose` does.
    for method, option in [("aco", None), ("aco", "choose"), ("iaco", None), ("aco", "decode")]:
        _rehearse(method, option)
    for method in METHODS:
        _rehearse(method, None)
    _rehearse("lns", "ruin")
    _rehearse("lns", "repair")
    choose_next(np.ones(1), 0.0, np.random.default_rng(0))  # a step that may be called by itself


def prepare(method: str, options: Mapping[str, Any], warm_start: bool = False) -> None:
    """Compile or load what `method` will call with these `options`, and for a `warm_start`."""
    _rehearse(method, None)
    for group in METHODS[method].settings(options):
        for option in fields(group):
            if option.name in _STAND_INS and getattr(group, option.name) != option.default:
                _rehearse(method, option.name)
    if warm_start:  # it prices routes and inserts customers as a sweep does
        _rehearse("sweep", None)


@cache
def _rehearse(method: str, option: str | None) -> None:
    options = {option: _STAND_INS[option]} if option else {}
    rehearse(lambda toy: METHODS[method].start(toy, options), METHODS[method].main_stage)

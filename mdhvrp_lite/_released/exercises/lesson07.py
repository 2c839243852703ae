"""Exercises that only the released lesson 07 uses."""

from collections.abc import Iterator

import numpy as np

from ...course import Exercise, Mistake
from ...course.attempt import Case

__all__ = ["alarms"]


def _alarms(
    scores: list[float], patience: int, *, restart: bool = True, forget: bool = False
) -> list[int]:
    rung, best, idle = [], np.inf, 0
    for iteration, score in enumerate(scores, start=1):
        best, idle = (score, 0) if score < best else (best, idle + 1)
        if idle >= patience:
            rung.append(iteration)
            idle = 0 if restart else idle
            best = np.inf if forget else best
    return rung


def _rings_once(scores: list[float], patience: int) -> list[int]:
    every = _alarms(scores, patience, restart=False)
    return [iteration for iteration in every if iteration - 1 not in every]


def _alarm_cases() -> Iterator[Case]:
    yield [9, 9, 9], 2
    yield [9, 9, 9, 9], 2
    yield [9, 9, 9, 9, 9], 2
    yield [9, 9, 9, 8, 9, 8, 8], 2
    rng = np.random.default_rng(7)
    for patience in (1, 3, 5):
        yield rng.integers(1, 30, 20).tolist(), patience


alarms = Exercise(
    reference=_alarms,
    cases=_alarm_cases,
    bug=lambda scores, patience: _alarms(scores, patience, restart=False),
    mistakes=[
        Mistake(
            _rings_once,
            "Now it rings only once. If that smoothing fails, the colony stays stuck.",
        ),
        Mistake(
            lambda scores, patience: _alarms(scores, patience, forget=True),
            "The best score must be kept. Only the count starts again.",
        ),
    ],
    hints=[
        "Follow `idle` by hand through the case that fails. What is it just after an alarm?",
        "After an alarm, the colony should get `patience` iterations again.",
    ],
)

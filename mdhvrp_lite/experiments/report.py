"""A comparison in words and tables, for a terminal or a notebook."""

from __future__ import annotations

import math
from itertools import count
from typing import TYPE_CHECKING

from ..model import layout
from ..model.layout import counted
from .statistics import LEVEL, sign_test

if TYPE_CHECKING:
    from .comparison import Comparison

_TESTS = "Sign tests, seed by seed, with Holm's correction"
_FAILURES_SHOWN = 10


def as_text(comparison: Comparison) -> str:
    parts = [_title(comparison), layout.text_table(summary_rows(comparison), left=2)]
    parts.append(layout.printable("\n".join(_notes(comparison))))
    if len(comparison.methods) > 1:
        parts += [_TESTS, layout.text_table(paired_rows(comparison), left=4)]
    return "\n\n".join(parts)


def as_html(comparison: Comparison) -> str:
    parts = [layout.html_table(summary_rows(comparison), left=2)]
    parts.append(layout.html_list(_notes(comparison)))
    if len(comparison.methods) > 1:
        parts.append(layout.html_folded(_TESTS, layout.html_table(paired_rows(comparison), left=4)))
    return layout.html_page(_title(comparison), *parts)


def summary_rows(comparison: Comparison) -> layout.Rows:
    header = "problem,method,best,median,95% interval,feasible,seconds,iterations,gap"
    return [header.split(",")] + [
        [
            row.problem,
            row.method,
            _cost(row.best),
            _cost(row.median),
            f"{_cost(row.low)} to {_cost(row.high)}" if math.isfinite(row.low) else "-",
            f"{round(row.share_feasible * row.runs)}/{row.runs}",
            f"{row.seconds:.2f}",
            f"{row.iterations:.0f}",
            f"{row.gap:.1%}" if math.isfinite(row.gap) else "-",
        ]
        for row in comparison.summary()
    ]


def paired_rows(comparison: Comparison) -> layout.Rows:
    header = "problem,first,second,better,won,tied,lost,p,corrected p"
    return [header.split(",")] + [
        [
            test.problem,
            test.first,
            test.second,
            test.better or "cannot tell",
            *map(str, (test.wins, test.ties, test.losses)),
            *(f"{p:.3f}" if p >= 0.001 else "<0.001" for p in (test.p, test.corrected_p)),
        ]
        for test in comparison.tests()
    ]


def _cost(cost: float) -> str:
    return f"{cost:.1f}" if math.isfinite(cost) else "infeasible"


def _title(comparison: Comparison) -> str:
    limits = [counted(comparison.iterations, "iteration")] if comparison.iterations else []
    limits += [f"{comparison.seconds:g} s"] if comparison.seconds else []
    return f"{counted(len(comparison.seeds), 'seed')}, {' or '.join(limits)} a run"


def _seeds_needed(tests: int) -> int:
    """With fewer, not even winning on every seed is enough in one of so many tests."""
    return next(seeds for seeds in count(1) if tests * sign_test(seeds, 0) <= LEVEL)


def _notes(comparison: Comparison) -> list[str]:
    known = []
    for problem, before in comparison.known_before.items():
        if math.isfinite(best := comparison.best_known(problem)):
            remark = " (found here)" if best < before - 1e-6 else ""
            known.append(f"{problem} {best:.1f}{remark}")
    notes = [f"The gap is from the median to the best known: {', '.join(known) or 'none'}."]
    if comparison.seconds is None and len(comparison.methods) > 1:
        notes.append("Equal iterations are not equal effort: see the seconds.")
    if not all(run.feasible for run in comparison.runs.values()):
        notes.append("A run with no feasible plan counts as dearer than any other.")
    if len(comparison.seeds) < (needed := _seeds_needed(1)):
        notes.append(f"An interval needs at least {needed} seeds.")
    if (tests := comparison.tests()) and len(comparison.seeds) < _seeds_needed(len(tests)):
        notes.append(f"A verdict needs at least {_seeds_needed(len(tests))} seeds.")
    if comparison.interrupted:
        notes.append(f"Interrupted after {counted(len(comparison.runs), 'run')}.")
    failures = list(comparison.failures.items())
    for (problem, method, seed), error in failures[:_FAILURES_SHOWN]:
        notes.append(f"Failed: {method} on {problem}, seed {seed}: {error}")
    if unlisted := failures[_FAILURES_SHOWN:]:
        notes.append(f"Failed too: {counted(len(unlisted), 'other run')}.")
    return notes

"""The runs of a comparison, and the tables that are drawn from them.

A run that failed, or found no feasible plan, counts as infinitely dear. Leaving it out, or
counting the cost of a plan that breaks rules, would reward a method for its worst runs.
"""

from __future__ import annotations

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from operator import attrgetter
from statistics import median
from typing import TYPE_CHECKING, NamedTuple

from ..files.disk import PathLike, as_path, require_writable, write_bytes
from ..files.sheets.csv_files import csv_bytes
from ..files.text.escaping import defuse_formula
from ..model import Plan
from ..model.errors import require_choice
from . import report
from .statistics import LEVEL, holm, median_interval, sign_test, tally
from .trial import Run

if TYPE_CHECKING:
    from matplotlib.figure import Figure


class Cell(NamedTuple):
    problem: str
    method: str
    seed: int


class Summary(NamedTuple):
    """One method on one problem. `low` to `high` is the 95% interval of the median cost."""

    problem: str
    method: str
    runs: int
    best: float
    median: float
    low: float
    high: float
    share_feasible: float
    seconds: float
    iterations: float
    gap: float
    """How far the median is above the best known cost, as a share of that cost."""


class PairedTest(NamedTuple):
    """Two methods on one problem, seed by seed. `wins` are those of the first."""

    problem: str
    first: str
    second: str
    wins: int
    ties: int
    losses: int
    p: float
    corrected_p: float
    better: str | None
    """The method that is shown to be the better, if either is."""


@dataclass(frozen=True, kw_only=True, repr=False, eq=False)
class Comparison:
    """What `compare` returns. It shows itself as two tables.

    Attributes
    ----------
    problems, methods, seeds, iterations, seconds
        What was asked for.
    runs
        `runs[problem, method, seed]` has `cost`, `feasible`, `plan`, `iterations`, `seconds` and
        `error`.
    failures
        The error of each run that failed.
    interrupted
        Whether runs are missing.

    Methods
    -------
    summary(), tests()
        The rows of the two tables, as named tuples.
    costs(problem, method), runs_of(problem, method)
        The cost, or the run, for each seed.
    best_plan(problem), best_known(problem)
        The cheapest feasible plan found; the cost from which gaps are measured.
    plot(problem)
        Convergence against iterations and seconds.
    save(path, *, table)
        Writes the `runs`, the `summary` or the `tests` to a `.csv` file.
    """

    problems: tuple[str, ...]
    methods: tuple[str, ...]
    seeds: tuple[int, ...]
    iterations: int | None
    seconds: float | None
    runs: Mapping[Cell, Run]
    known_before: Mapping[str, float]
    """The cost of each problem's best-known.json; infinite where there is none."""

    @property
    def interrupted(self) -> bool:
        return len(self.runs) < len(self.problems) * len(self.methods) * len(self.seeds)

    @property
    def failures(self) -> dict[Cell, str]:
        return {cell: run.error for cell, run in self.runs.items() if run.error}

    def runs_of(self, problem: str, method: str) -> dict[int, Run]:
        """The finished runs, by seed."""
        require_choice("problem", problem, self.problems)
        require_choice("method", method, self.methods)
        cells = (Cell(problem, method, seed) for seed in self.seeds)
        return {cell.seed: self.runs[cell] for cell in cells if cell in self.runs}

    def costs(self, problem: str, method: str) -> list[float]:
        """The cost for each seed; infinite where no feasible plan was found."""
        return [_cost_that_counts(run) for run in self.runs_of(problem, method).values()]

    def best_plan(self, problem: str) -> Plan | None:
        """The cheapest feasible plan that any run found."""
        runs = [run for method in self.methods for run in self.runs_of(problem, method).values()]
        feasible = [run for run in runs if run.feasible]
        return min(feasible, key=attrgetter("cost")).plan if feasible else None

    def best_known(self, problem: str) -> float:
        """The lowest feasible cost, whether known before or found here."""
        found = [cost for method in self.methods for cost in self.costs(problem, method)]
        return min([self.known_before[problem], *found])

    def summary(self) -> list[Summary]:
        """A row for each problem and method. Time and iterations are medians."""
        return [
            self._summarise(problem, method)
            for problem, method in product(self.problems, self.methods)
            if self.runs_of(problem, method)
        ]

    def tests(self) -> list[PairedTest]:
        """A sign test for each pair of methods on each problem, corrected for their number."""
        rows = []
        for problem, (first, second) in product(self.problems, combinations(self.methods, 2)):
            ours, theirs = self.runs_of(problem, first), self.runs_of(problem, second)
            shared = [seed for seed in ours if seed in theirs]
            wins, losses = tally(
                [_cost_that_counts(ours[seed]) for seed in shared],
                [_cost_that_counts(theirs[seed]) for seed in shared],
            )
            counts = wins, len(shared) - wins - losses, losses
            leader = first if wins > losses else second
            p = sign_test(wins, losses)
            rows.append(PairedTest(problem, first, second, *counts, p, p, leader))
        return [
            row._replace(corrected_p=p, better=row.better if p <= LEVEL else None)
            for row, p in zip(rows, holm([row.p for row in rows]), strict=True)
        ]

    def plot(self, problem: str | None = None) -> Figure:
        """Convergence against iterations and against seconds, on one problem or on each."""
        from .figure import plot_comparison

        return plot_comparison(self, list(self.problems) if problem is None else [problem])

    def save(self, path: PathLike, *, table: str = "runs") -> None:
        """Write the "runs", the "summary" or the "tests" to a .csv file."""
        require_choice("table", table, ("runs", "summary", "tests"))
        rows: Sequence[Sequence[object]]
        if table == "runs":
            kept = ("cost", "feasible", "iterations", "seconds", "error")
            runs = [(*cell, *attrgetter(*kept)(run)) for cell, run in self.runs.items()]
            rows = [(*Cell._fields, *kept), *runs]
        elif table == "summary":
            rows = [Summary._fields, *self.summary()]
        else:
            rows = [PairedTest._fields, *self.tests()]
        path = as_path(path)
        require_writable(path, (".csv",))
        write_bytes(path, csv_bytes([*map(_for_spreadsheet, row)] for row in rows))

    def __repr__(self) -> str:
        return report.as_text(self)

    def _repr_html_(self) -> str:
        return report.as_html(self)

    def _summarise(self, problem: str, method: str) -> Summary:
        runs, costs = self.runs_of(problem, method).values(), self.costs(problem, method)
        ended = [run for run in runs if not run.error] or [Run()]
        middle, known = median(costs), self.best_known(problem)
        return Summary(
            problem,
            method,
            len(runs),
            min(costs),
            middle,
            *median_interval(costs),
            share_feasible=sum(run.feasible for run in runs) / len(runs),
            seconds=median(run.seconds for run in ended),
            iterations=median(run.iterations for run in ended),
            gap=_gap(middle, known),
        )


def _for_spreadsheet(value: object) -> object:
    if isinstance(value, float) and not math.isfinite(value):
        return ""
    return defuse_formula(value) if isinstance(value, str) else value


def _gap(cost: float, known: float) -> float:
    if 0 < known < math.inf:
        return cost / known - 1
    return 0.0 if cost == 0 else math.inf


def _cost_that_counts(run: Run) -> float:
    return run.cost if run.feasible else math.inf

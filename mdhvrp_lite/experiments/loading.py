"""A finished comparison, read back from its store with no search at all."""

import math
from collections.abc import Sequence

from ..bundled import DATA, problem_folders
from ..files import load
from ..files.disk import PathLike
from ..model import InputError
from ..model.errors import require_choice
from .best_known import known_cost
from .comparison import Comparison
from .runner import PAPERS_METHODS
from .store import Store, fingerprint

BUNDLED = DATA / "comparison.jsonl"


def load_comparison(store: PathLike = BUNDLED, *, methods: Sequence[str] = ()) -> Comparison:
    """The `Comparison` of runs that `compare` has stored.

    Parameters
    ----------
    store
        The file. By default, our own runs of IACO and the paper's three rivals.
    methods
        The labels of those to take. By default all, but our own store gives `iaco-plain` only on
        request.

    Examples
    --------
    >>> load_comparison().problems
    ('paper32', 'made50', 'made80')
    """
    kept = Store(store)
    entries = list(kept.entries.values())
    if not entries:
        raise InputError(f"there are no runs in {kept.path}")
    if not methods and kept.path == BUNDLED:
        methods = PAPERS_METHODS
    if methods:
        wanted = [methods] if isinstance(methods, str) else list(methods)
        for label in wanted:
            require_choice("a method", label, dict.fromkeys(e.cell.method for e in entries))
        chosen = (entry for entry in entries if entry.cell.method in wanted)
        entries = sorted(chosen, key=lambda entry: wanted.index(entry.cell.method))
    budgets = {(entry.asked["iterations"], entry.asked["seconds"]) for entry in entries}
    problems = {entry.cell.problem: entry.asked["problem"] for entry in entries}
    variants = {e.cell.method: (e.asked["method"], e.asked["options"]) for e in entries}
    runs = {entry.cell: entry.run for entry in entries}
    consistent = all(
        (problems[cell.problem], *variants[cell.method])
        == (asked["problem"], asked["method"], asked["options"])
        for cell, asked, _ in entries
    )
    if len(budgets) > 1 or len(runs) < len(entries) or not consistent:
        raise InputError(
            f"{kept.path} holds runs of several comparisons: to pick one, give it to compare "
            "as the store"
        )
    [(iterations, seconds)] = budgets
    return Comparison(
        problems=tuple(problems),
        methods=tuple(variants),
        seeds=tuple(sorted({cell.seed for cell in runs})),
        iterations=iterations,
        seconds=seconds,
        runs=runs,
        known_before={name: _known_cost(name, mark) for name, mark in problems.items()},
    )


def _known_cost(name: str, mark: str) -> float:
    """A store does not hold its problems, so only a bundled one has a best known plan."""
    folder = problem_folders().get(name)
    if folder and fingerprint(problem := load(folder)) == mark:
        return known_cost(folder, problem)
    return math.inf

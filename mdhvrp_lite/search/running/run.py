"""Run a method to its end: the budget, the progress bar, the interrupt and the result."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from tqdm.auto import tqdm

from ... import cut_short
from ...model import Plan, Problem
from ...model.errors import require_choice, require_number, warn
from ...model.problem import require_problem
from ..context import Search
from .budget import Budget
from .interrupts import ending_early
from .methods import METHODS
from .preparing import prepare
from .recorder import Recorder
from .result import Result, Stopped
from .state import State
from .warm_start import begin_from, require_plan


def solve(
    problem: Problem,
    method: str = "iaco",
    *,
    seed: int = 0,
    iterations: int | None = None,
    seconds: float | None = None,
    patience: int | None = None,
    start: Plan | None = None,
    progress: bool | Callable[[float], object] = True,
    **options: Any,
) -> Result:
    """Search for a cheap, feasible plan, and give a `Result`.

    The default is the improved ant colony of Tang, Cai and Yang (2015), section 2.5. The search
    ends at the first of its limits. An interrupt ends it too, with a warning and the best plan so
    far.

    Parameters
    ----------
    problem
        The `Problem` to solve.
    method
        A name from docs/methods.md, such as `"iaco"`, `"aco"`, `"lns"` or `"exact"`.
    seed
        The same seed and `iterations` give the same plan.
    iterations
        If `seconds` is not given either, the paper's 300. `sweep` then takes 30, and `exact` goes
        on until its proof is complete.
    seconds
        Compiling does not count. By default there is no limit, except 60 for `exact`.
    patience
        Stop after this many iterations without a better plan.
    start
        A `Plan` to search on from. The result is never worse than a feasible one. Customers that it
        lacks are put in. Those that the problem lacks are dropped, with a warning.
    progress
        False hides the bar, and the warning that a default budget will take long. A function is
        told the share done.
    **options
        The method's settings, and any steps of your own. docs/methods.md lists them.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> result = solve(load("paper32"), iterations=5, ants=10)
    >>> result.feasible
    True
    """
    cut_short.stop_an_interrupted_cell()
    for name, limit in (("iterations", iterations), ("patience", patience)):
        if limit is not None:
            require_number(name, limit, 1, whole=True)
    if seconds is not None:
        require_number("seconds", seconds, 0.001)
    search, states = _set_up(problem, method, seed, start, options)
    if iterations is None and seconds is None:
        iterations = METHODS[method].iterations
        if progress and search.n >= METHODS[method].long_from:
            _warn_of_a_long_run(method, search.n)
    prepare(method, options, start is not None)
    budget = search.budget = Budget(iterations, seconds or METHODS[method].seconds)
    if start is not None:
        begin_from(search, start)
    recorder = Recorder(search)

    stopped: Stopped = "finished"
    last_gain = 0
    with ending_early(budget) as interrupted, _reporter(progress, method) as report:
        for state in states:
            budget.iterations_done += state.stage == METHODS[method].main_stage
            if recorder.note(state):
                last_gain = budget.iterations_done
            report(min(budget.share, 1.0))
            if interrupted.is_set() or budget.iterations_done == iterations:
                break
            if budget.share >= 1:
                stopped = "seconds"
                break
            if budget.iterations_done - last_gain == patience:
                stopped = "patience"
                break
    if recorder.best is None:
        raise KeyboardInterrupt  # nothing else ends a search before its first plan
    if interrupted.is_set():
        stopped = "interrupt"
        cut_short.announce(
            f"{method} with seed {seed} was interrupted. Its plan is only the best so far: "
            "do not count it as a full run"
        )
    history, frames = recorder.history.items(), recorder.frames.items()
    plan, evaluation = recorder.best
    return Result(
        problem, method, seed, plan, evaluation, history, frames, budget.elapsed, stopped,
        recorder.bound, recorder.obstacle,
    )  # fmt: skip


def iterate(
    problem: Problem,
    method: str = "iaco",
    *,
    seed: int = 0,
    start: Plan | None = None,
    **options: Any,
) -> Iterator[State]:
    """Yield the search that `solve` would run, one `State` after another and with no end.

    Parameters
    ----------
    problem, method, seed, start, **options
        As for `solve`.

    Examples
    --------
    >>> from mdhvrp_lite import load
    >>> state = next(iterate(load("paper32"), "aco", ants=10))
    >>> state.stage, len(state.tours)
    ('colony', 10)
    """
    search, states = _set_up(problem, method, seed, start, options)
    if start is not None:
        begin_from(search, start)
    return states


def _set_up(
    problem: Problem, method: str, seed: int, start: Plan | None, options: dict[str, Any]
) -> tuple[Search, Iterator[State]]:
    require_problem("a search", problem)
    require_choice("method", method, METHODS)
    require_plan(start)
    search = Search(problem, seed)
    return search, METHODS[method].start(search, options)


def _warn_of_a_long_run(method: str, customers: int) -> None:
    warn(
        f"{method} with its default budget may take a minute or much more on {customers:,} "
        "customers. For a good plan sooner, use lns with a time limit: --method lns --seconds 10, "
        'or in Python solve(problem, "lns", seconds=10). An interrupt keeps the best plan so far'
    )


@contextmanager
def _reporter(
    progress: bool | Callable[[float], object], title: str
) -> Iterator[Callable[[float], object]]:
    if callable(progress):
        yield progress
    elif not progress:
        yield lambda share: None
    else:
        layout = "{desc} {percentage:3.0f}% {bar} {elapsed}<{remaining}"
        # Only a run that takes a while shows the bar, and none is written to a file or a pipe.
        with tqdm(
            total=1000, desc=title, bar_format=layout, delay=1, leave=False, disable=None
        ) as bar:
            yield lambda share: bar.update(int(1000 * share) - bar.n)

"""Give every method the same problems, seeds and budget, and collect the runs."""

from collections.abc import Callable, Generator, Iterable, Mapping
from contextlib import closing, suppress
from itertools import islice, product
from typing import Any

import joblib
from tqdm.auto import tqdm

from .. import cut_short
from ..files import load
from ..files.disk import PathLike
from ..model import InputError, Problem
from ..model.errors import require_number, warn
from ..search import iterate
from .best_known import known_cost
from .comparison import Cell, Comparison
from .store import Store, is_storable
from .trial import Run, Trial, failed_run, perform

PAPERS_METHODS = ("iaco", "piaco", "hga2", "ga-savings")
MAX_SEEDS = 1_000

_Source = Problem | PathLike
_Methods = str | Iterable[str] | Mapping[str, str | Mapping[str, Any]]


def compare(
    problems: _Source | Iterable[_Source] | Mapping[str, _Source],
    methods: _Methods = PAPERS_METHODS,
    *,
    seeds: int | Iterable[int] = 10,
    seconds: float | None = None,
    iterations: int | None = None,
    jobs: int | None = None,
    store: PathLike | None = None,
    progress: bool | Callable[[float], object] = True,
) -> Comparison:
    """Run each method on each problem with each seed, at equal budgets. Gives a `Comparison`.

    An interrupt ends it early, with a warning and the runs so far.

    Parameters
    ----------
    problems
        Names, paths or `Problem` objects; or `{label: problem}`.
    methods
        Names, or `{label: name}`. In place of a name, `{"method": "iaco", "improve": None}` gives
        it options. By default, IACO and the paper's three rivals.
    seeds
        A list, or a number: 10 means 0 to 9. At most 1,000.
    seconds
        The budget of one run, start-up and compiling aside. With no budget, it is one second.
    iterations
        A budget that gives the same plans every time. With both, the first one reached ends a run.
    jobs
        How many runs go at once; -1 for one to a core.
    store
        A `.jsonl` file in which finished runs are kept, so that they are not made again.
    progress
        False hides the bar, and a function is told the share done.

    Examples
    --------
    >>> race = compare("town24", ["iaco", "lns"], seeds=2, iterations=1, progress=False)
    >>> [(row.method, row.runs) for row in race.summary()]
    [('iaco', 2), ('lns', 2)]
    """
    cut_short.stop_an_interrupted_cell()
    seconds = 1.0 if seconds is None and iterations is None else seconds
    _check_limits(seconds, iterations, jobs)
    chosen_seeds, entrants = _seeds(seeds), _entrants(methods)
    loaded, best_known = _problems(problems)
    for problem, (method, options) in product(loaded.values(), entrants.values()):
        iterate(problem, method, **options)  # refuses bad input now, and not once for each seed

    # Methods take turns, so that a machine that slows down for a while slows them all.
    trials = {
        Cell(name, label, seed): Trial(loaded[name], *entrants[label], seed, iterations, seconds)
        for seed, name, label in product(chosen_seeds, loaded, entrants)
    }
    kept = None if store is None else Store(store)
    runs = {cell: run for cell in trials if (run := kept.find(trials[cell]))} if kept else {}
    waiting = {cell: trial for cell, trial in trials.items() if cell not in runs}
    if kept and waiting:
        kept.require_writable()
        unstorable = {(c.problem, c.method) for c in waiting if not is_storable(waiting[c])}
        for name, label in sorted(unstorable):
            warn(f"the runs of {label} on {name} are not stored: they use a function of your own")

    hidden = None if progress is True else True  # None hides the bar from a file or a pipe
    bar = tqdm(
        total=len(trials), initial=len(runs), unit="run", leave=False, disable=hidden, delay=1
    )
    with bar, suppress(KeyboardInterrupt), closing(_perform_all(waiting, jobs)) as finished:
        for cell, run in finished:
            runs[cell] = run
            if kept:
                kept.add(cell, trials[cell], run)
            bar.update()
            if callable(progress):
                progress(len(runs) / len(trials))
    if len(runs) < len(trials):
        cut_short.announce(f"interrupted after {len(runs)} of the comparison's {len(trials)} runs")

    order = (Cell(*cell) for cell in product(loaded, entrants, chosen_seeds))
    return Comparison(
        problems=tuple(loaded),
        methods=tuple(entrants),
        seeds=chosen_seeds,
        iterations=iterations,
        seconds=seconds,
        runs={cell: runs[cell] for cell in order if cell in runs},
        known_before=best_known,
    )


def _perform_all(trials: Mapping[Cell, Trial], jobs: int | None) -> Generator[tuple[Cell, Run]]:
    """Each run as soon as it ends.

    A worker that dies takes joblib's whole batch with it, and does not say which run was to
    blame. So the next in line is then tried alone, and the rest start again.
    """
    waiting, alone = dict(trials), False
    while waiting:
        batch = list(waiting.items())[:1] if alone else list(waiting.items())
        parallel = joblib.Parallel(jobs, return_as="generator_unordered", batch_size=1)
        try:
            for cell, run in parallel(joblib.delayed(_labelled)(*item) for item in batch):
                del waiting[cell]
                yield cell, run
            alone = False
        except Exception as error:
            if alone:
                [(cell, _)] = batch
                del waiting[cell]
                yield cell, failed_run(error)
            alone = not alone


def _labelled(cell: Cell, trial: Trial) -> tuple[Cell, Run]:
    if (run := perform(trial)) is None:
        raise KeyboardInterrupt
    return cell, run


def _check_limits(seconds: float | None, iterations: int | None, jobs: int | None) -> None:
    if seconds is not None:
        require_number("seconds", seconds, 0.001)
    if iterations is not None:
        require_number("iterations", iterations, 1, whole=True)
    if jobs is not None and jobs != -1:
        require_number("jobs", jobs, 1, 1024, whole=True)
        if seconds and jobs > (cores := joblib.cpu_count()):
            warn(f"{jobs} jobs share {cores} cores, so each run gets less work out of its seconds")


def _seeds(seeds: int | Iterable[int]) -> tuple[int, ...]:
    if isinstance(seeds, str) or not isinstance(seeds, Iterable):
        require_number("seeds", seeds, 1, MAX_SEEDS, whole=True)
        return tuple(range(int(seeds)))
    listed = list(islice(seeds, MAX_SEEDS + 1))  # there may be no end of them
    for seed in listed:
        require_number("seed", seed, 0, whole=True)
    if not 1 <= len(set(listed)) == len(listed) <= MAX_SEEDS:
        raise InputError(f"seeds must be from 1 to {MAX_SEEDS} different numbers", "seeds")
    return tuple(map(int, listed))


def _entrants(methods: _Methods) -> dict[str, tuple[str, dict[str, Any]]]:
    """The method and the options that each label stands for."""
    if not isinstance(methods, Mapping):
        methods = {str(name): name for name in _listed(methods)}
    entrants = {}
    for label, entry in methods.items():
        options = dict(entry) if isinstance(entry, Mapping) else {"method": entry}
        if "seed" in options:
            raise InputError(f"{label} cannot have a seed of its own: all methods share `seeds`")
        entrants[str(label)] = options.pop("method", "iaco"), options
    if not entrants:
        raise InputError("there is no method to compare", "methods")
    return entrants


def _problems(sources: Any) -> tuple[dict[str, Problem], dict[str, float]]:
    """The problem and the best known cost for each label. Namesakes are numbered."""
    if isinstance(sources, Mapping):
        labelled = list(sources.items())
    else:
        labelled = [(None, source) for source in _listed(sources)]
    problems: dict[str, Problem] = {}
    costs = {}
    for label, source in labelled:
        problem = source if isinstance(source, Problem) else load(source)
        name = wanted = problem.name if label is None else str(label)
        number = 1
        while name in problems:
            number += 1
            name = f"{wanted} ({number})"
        problems[name], costs[name] = problem, known_cost(source, problem)
    if not problems:
        raise InputError("there is no problem to compare on", "problems")
    return problems, costs


def _listed(given: Any) -> list[Any]:
    return list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]

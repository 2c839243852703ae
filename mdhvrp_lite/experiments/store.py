"""Finished runs on disk, so that none is made twice. docs/comparison.md describes the file.

It is a heading and then a line of JSON for each run. Lines are only ever added, so a crash can
spoil no more than the last.
"""

import hashlib
import json
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import MISSING, Field, astuple, fields, is_dataclass
from importlib.metadata import version
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from ..files.disk import PathLike, as_path, require_writable, trying_to
from ..files.limits import require_known_format
from ..model import InputError, Plan, Problem, Route
from ..model.errors import warn
from .comparison import Cell
from .trial import Gain, Run, Trial

FORMAT = 1
_HEADING = {"holds": "mdhvrp_lite runs", "format": FORMAT}
_ASKED = ("problem", "method", "options", "seed", "iterations", "seconds", "release")


class Entry(NamedTuple):
    cell: Cell
    """Where the run stood in the comparison that made it."""
    asked: Mapping[str, Any]
    run: Run


class Store:
    def __init__(self, path: PathLike) -> None:
        self.path = as_path(path)
        self.entries: dict[str, Entry] = {}
        self._release = version("mdhvrp_lite")  # a later one may search differently
        self._fingerprints: dict[int, tuple[Problem, str]] = {}
        content = b""
        with trying_to("read", self.path), suppress(FileNotFoundError):
            content = self.path.read_bytes()
        # What has to come before the next run: the heading, or the end of a torn line.
        self._owed = _line(_HEADING)
        if content:
            self._read(*content.splitlines())
            self._owed = "" if content.endswith(b"\n") else "\n"

    def require_writable(self) -> None:
        require_writable(self.path, (".jsonl",))

    def find(self, trial: Trial) -> Run | None:
        entry = self.entries.get(_key(self._asked(trial))) if is_storable(trial) else None
        return entry.run if entry else None

    def add(self, cell: Cell, trial: Trial, run: Run) -> None:
        """Keep a run, unless it failed: that one deserves another try."""
        if run.plan is None or not is_storable(trial):
            return
        found = {
            "cost": run.cost,
            "feasible": run.feasible,
            "iterations": run.iterations,
            "seconds": run.seconds,
            "routes": [astuple(route) for route in run.plan.routes],
            "gains": run.gains,
        }
        line = _line({"labels": [cell.problem, cell.method], **self._asked(trial), "found": found})
        try:
            with self.path.open("ab") as file:
                file.write((self._owed + line).encode())
            self._owed = ""
        except OSError as error:
            self._owed += "\n"
            warn(f"a run could not be kept in {self.path}: {error.strerror}")

    def _asked(self, trial: Trial) -> dict[str, Any]:
        problem = trial.problem
        if id(problem) not in self._fingerprints:  # holding the problem keeps its id its own
            self._fingerprints[id(problem)] = problem, fingerprint(problem)
        known_as = {"problem": self._fingerprints[id(problem)][1], "release": self._release}
        return _plain(vars(trial) | known_as)

    def _read(self, first: bytes, *lines: bytes) -> None:
        try:
            heading = json.loads(first.decode("utf-8-sig"))  # the lines that we add are UTF-8
        except ValueError:
            heading = None
        if not isinstance(heading, dict) or heading.get("holds") != _HEADING["holds"]:
            raise InputError(f"{self.path} is not a store of runs, and was kept: name another file")
        require_known_format(str(self.path), heading.get("format"), FORMAT)
        for number, line in enumerate(lines, start=2):
            try:
                if line.strip():
                    entry = json.loads(line)
                    problem, method = map(str, entry["labels"])
                    cell = Cell(problem, method, int(entry["seed"]))
                    self.entries[_key(entry)] = Entry(cell, entry, _run(entry.pop("found")))
            except (ValueError, TypeError, KeyError):
                warn(f"{self.path}, row {number} is damaged and was skipped; you may delete it")


def is_storable(trial: Trial) -> bool:
    """A function is not: it may be edited and keep its name, and old runs would pass for new."""
    plain = all(value is None or isinstance(value, str | Real) for value in trial.options.values())
    return plain and not (trial.problem.extra_costs or trial.problem.extra_rules)


def fingerprint(problem: Problem) -> str:
    """The same for equal problems, whatever they are called."""
    return hashlib.sha256(json.dumps(_plain(problem), sort_keys=True).encode()).hexdigest()[:16]


def _plain(value: Any) -> Any:
    """`value` as JSON would hold it, with one spelling for 2 and 2.0."""
    if is_dataclass(value):
        # Defaults are left out, so that giving the model a new field does not orphan old runs.
        given = (f.name for f in fields(value) if f.compare and _differs(value, f))
        return {name: _plain(getattr(value, name)) for name in given}
    if isinstance(value, Mapping):
        return {name: _plain(item) for name, item in value.items()}
    if isinstance(value, np.ndarray):
        return hashlib.sha256(value.astype("<f8").tobytes()).hexdigest()
    if isinstance(value, tuple):
        return [_plain(item) for item in value]
    if isinstance(value, Real) and not isinstance(value, bool):
        return int(value) if float(value).is_integer() else float(value)  # type: ignore[call-overload]
    return value


def _differs(owner: object, field: Field[Any]) -> bool:
    value = getattr(owner, field.name)
    default = field.default if field.default_factory is MISSING else field.default_factory()
    return isinstance(value, np.ndarray) or value != default


def _key(entry: Mapping[str, Any]) -> str:
    return json.dumps([entry[name] for name in _ASKED], sort_keys=True)


def _line(entry: Mapping[str, Any]) -> str:
    return json.dumps(entry, separators=(",", ":")) + "\n"


def _run(found: Mapping[str, Any]) -> Run:
    return Run(
        float(found["cost"]),
        bool(found["feasible"]),
        int(found["iterations"]),
        float(found["seconds"]),
        Plan(tuple(Route(*route) for route in found["routes"])),
        tuple(Gain(int(step), float(time), float(cost)) for step, time, cost in found["gains"]),
    )

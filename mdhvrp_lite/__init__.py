"""Delivery from several depots, and the improved ant colony of Tang, Cai and Yang (2015).

>>> from mdhvrp_lite import evaluate, load, solve
>>> problem = load("paper32")
>>> evaluate(problem, solve(problem, seed=1).plan).feasible
True
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from . import _released  # noqa: F401 (it keeps old imports working)
from .files import Reading, describe, load, load_plan, save_plan, save_problem, save_timetable
from .model import (
    Customer,
    Depot,
    DistanceTable,
    Evaluation,
    Hub,
    InputError,
    InputWarning,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
)

if TYPE_CHECKING:
    from .experiments import compare
    from .generator import generate
    from .search import Result, solve

__all__ = [
    "Customer", "Depot", "DistanceTable", "Evaluation", "Hub", "InputError", "InputWarning",
    "Plan", "Problem", "Reading", "Result", "Route", "VehicleType",
    "compare", "describe", "evaluate", "generate", "load", "load_plan", "save_plan",
    "save_problem", "save_timetable", "solve",
]  # fmt: skip

# Imported on first use. The search, for one, brings numba, which checking a plan does not need.
_LAZY = {
    "Result": ".search",
    "solve": ".search",
    "compare": ".experiments",
    "generate": ".generator",
}


def __getattr__(name: str) -> Any:
    if name in _LAZY:
        return getattr(import_module(_LAZY[name], __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__

import numpy as np
import pytest

from mdhvrp_lite.files import load
from mdhvrp_lite.model import Plan, Route, evaluate
from mdhvrp_lite.search.result import Frame, Record, Result


@pytest.fixture(scope="session")
def problem():
    return load("paper32")


@pytest.fixture(scope="session")
def plan():
    routes = [
        ("A1", 411, [17, 30, 7, 5, 4, 15]),
        ("A1", 435, [29, 27, 25, 11, 13]),
        ("B1", 360, [12, 18, 28, 10, 8]),
        ("B2", 399, [1, 16, 23]),
        ("B3", 368, [26, 21, 2, 9, 14, 19, 24]),
        ("C1", 542, [3, 6, 32]),
        ("C2", 449, [22, 20, 31]),
    ]
    return Plan([Route(vehicle, vehicle[0], *rest) for vehicle, *rest in routes])


@pytest.fixture(scope="session")
def made_up_result(problem, plan):
    """No search made this. Its trails are pure noise, the hardest kind to compress."""
    rng = np.random.default_rng(0)
    legs = np.argwhere(~np.eye(len(problem.places), dtype=bool)).astype(np.int32)
    costs = np.linspace(800, 710, 300)
    frames = [
        Frame(step, legs, rng.random(len(legs), np.float32), plan, cost, True, step == 100)
        for step, cost in enumerate(costs, start=1)
    ]
    history = [
        Record("sweep", 1, 0, 8000, False, 9000),
        Record("ga", 10, 0, 3000, False, 5000),
        Record("ga", 20, 0, 900, True, 2000),
        *(Record("colony", f.iteration, 0, f.cost, True, 1000) for f in frames),
    ]
    evaluation = evaluate(problem, plan)
    return Result(problem, "iaco", 0, plan, evaluation, history, frames, 0, "finished")


@pytest.fixture
def bundle_of(monkeypatch):
    def bundle_of(thing):
        shown = []
        monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
        thing._ipython_display_()
        (bundle,) = shown
        return bundle

    return bundle_of

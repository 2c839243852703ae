import numpy as np
import pytest

from mdhvrp_lite.files import load
from mdhvrp_lite.model import evaluate
from mdhvrp_lite.search.running.result import Frame, Record, Result
from views.plans import PAPER_PLAN


@pytest.fixture(scope="session")
def problem():
    return load("paper32")


@pytest.fixture(scope="session")
def plan():
    return PAPER_PLAN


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

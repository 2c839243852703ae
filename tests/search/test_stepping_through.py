"""With NUMBA_DISABLE_JIT=1 every kernel is plain Python, and finds the same plans."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

SEARCH = Path(__file__).resolve().parents[2] / "mdhvrp_lite/search"
SCRIPT = """
import json, sys
from dataclasses import replace
from mdhvrp_lite import Customer, Plan, Problem, Route, generate, solve
from mdhvrp_lite.search.kernels import candidates
from mdhvrp_lite.search.running import run

run.prepare = lambda *_: None  # it only compiles, which here would be a waste

stepped = set()
def debugger(frame, event, _):
    stepped.add((frame.f_globals.get("__name__", ""), frame.f_code.co_name))

ranked = generate(6, seed=1)
problem = replace(ranked, priority="route")  # cut-offs are slow in plain Python
tolled = replace(problem, extra_costs={"toll": lambda trip: len(trip.customers) ** 2})
van = replace(problem.vehicles[0], capacity=1000, count=1)
stops = [Customer(c.id, c.x, c.y) for c in generate(12, seed=1).customers]
round_trip = Problem(stops, problem.depots, [van])
tangle = Plan([Route(van.id, van.depot, 0, [stop.id for stop in stops])])
colony = {"generations": 1, "population": 4, "ants": 4}
runs = [
    (problem, "iaco", colony),
    (replace(problem, max_distance=110), "aco", {"ants": 4}),
    (ranked, "aco", {"ants": 2}),
    (problem, "piaco", {"colonies": 1, "mutation_tries": 100}),
    (problem, "ga-savings", {"population": 4}),
    (problem, "hga2", {"population": 4, "swap_tries": 20}),
    (ranked, "lns", {"steps": 50}),
    (replace(problem, windows="hard"), "lns", {"steps": 50}),
    (round_trip, "lns", {"steps": 200, "start": tangle, "hot": 100}),
    (ranked, "exact", {"opening": 1}),
    (tolled, "sweep", {"decode": "split"}),
]
costs = []
sys.settrace(debugger)
for case, method, options in runs:
    iterations = None if method == "exact" else 1
    costs.append(round(solve(case, method, iterations=iterations, **options).cost, 6))
candidates.LARGE, candidates.LISTED_CUSTOMERS = 0, 2  # as on a large problem
costs.append(round(solve(problem, "aco", iterations=1, ants=4).cost, 6))
sys.settrace(None)
print(json.dumps([costs, [*map(".".join, stepped)]]))
"""


def run(**settings):
    done = subprocess.run(
        [sys.executable, "-c", SCRIPT],
        env=os.environ | settings, capture_output=True, text=True, timeout=900,
    )  # fmt: skip
    assert done.returncode == 0 and "Warning" not in done.stderr, done.stderr
    return json.loads(done.stdout)


@pytest.mark.slow
def test_a_debugger_steps_into_every_kernel_and_the_costs_are_the_same():
    costs, stepped = run(NUMBA_DISABLE_JIT="1")
    kernels = set()
    for file in SEARCH.rglob("*.py"):
        module = ".".join(file.relative_to(SEARCH.parents[1]).with_suffix("").parts)
        for declared in file.read_text("utf-8").split("kernel\ndef ")[1:]:
            kernels.add(f"{module}.{declared.partition('(')[0]}")
    assert len(kernels) > 80 and kernels - {*stepped} == set()
    assert costs == run(NUMBA_DISABLE_JIT="0")[0]

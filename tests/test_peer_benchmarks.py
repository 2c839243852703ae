"""The race against the peers is fair: they get the same problem, and the table tells the truth."""

from importlib import import_module
from pathlib import Path

import pytest

from mdhvrp_lite import Customer, Depot, InputError, Problem, VehicleType, evaluate, load


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[1] / "benchmarks")
    return import_module


@pytest.mark.parametrize("peer", ["pyvrp", "ortools"])
def test_a_peer_finds_the_optimum_under_every_rule(script, peer):
    pytest.importorskip(peer, reason="needs the extra called bench")
    customers = [
        Customer("early", 3, 4, demand=1, latest=10, service=2),
        Customer("late", 3, 4, demand=1, earliest=200, latest=210),
        Customer("heavy", 101, 1, demand=2.5),
    ]
    depots = [Depot("A", 0, 0), Depot("unused", 50, 50), Depot("B", 100, 0, latest=300)]
    vehicles = [
        VehicleType("van", "A", capacity=2, count=2, fixed_cost=1),
        VehicleType("small", "B", capacity=2),
        VehicleType("large", "B", capacity=3, count=1, distance_cost=2),
    ]
    # The duration limit parts the two neighbours, and makes the second van leave late.
    problem = Problem(customers, depots, vehicles, max_duration=30)
    evaluation = evaluate(problem, script(f"with_{peer}").solve(problem, 0.5, 1)[0])
    assert evaluation.violations == ()
    assert evaluation.cost == pytest.approx(2 * 11 + 2 * 2 * 2**0.5)


def test_a_peer_is_not_handed_what_it_would_ignore(script, paper32):
    with pytest.raises(InputError, match="a hub, rush hours, soft windows, priorities"):
        script("scaled").require_plain(paper32)


def test_a_mean_gap_owns_up_to_failures(script, paper32):
    def runs(*costs):
        return [script("contest").Outcome(cost, cost > 0, 1) for cost in costs]

    a, b = Path("set/a.txt"), Path("set/b.txt")
    table = script("peers").rows(
        {a: paper32, b: paper32}, {a: 100, b: None}, {a: runs(102, 110), b: runs(50, 0)}
    )
    assert [row[3:] for row in table[:3]] == [
        ["100.00", "2.00%", "10.00%"],
        ["50.00 (*)", "0.00%", "infeasible"],
        ["", "**1.00%**", "**10.00%** on 1 of 2"],
    ]


def test_namesakes_in_two_sets_get_their_own_best_known_costs(script, shared):
    files = [shared / "benchmarks" / folder / "pr03.txt" for folder in ("mdvrp", "mdvrptw")]
    assert [script("peers").best_known(file, load(file)) for file in files] == [1803.80, 2373.65]


def test_each_family_and_the_files_kept_out_of_tuning_get_a_mean(script, paper32):
    files = [Path(f"any/{name}.vrp") for name in ("X-n214-k11", "X-n303-k21", "X219-HD")]
    runs = [[script("contest").Outcome(cost, True, 1)] for cost in (101, 103, 107)]
    table = script("peers").rows(
        dict.fromkeys(files, paper32),
        dict.fromkeys(files, 100),
        dict(zip(files, runs, strict=True)),
    )
    means = {row[0]: row[-1] for row in table[3:6]}
    assert means == {"CVRP": "**2.00%**", "mixed fleet": "**7.00%**", "not tuned on": "**5.00%**"}

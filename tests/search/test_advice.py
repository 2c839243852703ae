"""What a search says when it will be long, and when it has found no feasible plan."""

import math
import sys
import warnings
from dataclasses import replace

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    InputWarning,
    Plan,
    Problem,
    Result,
    Route,
    VehicleType,
    evaluate,
    save_problem,
    solve,
)
from mdhvrp_lite.cli import main

VAN = VehicleType("van", "D", capacity=5, count=1)
BIKE = VehicleType("bike", "D", capacity=1, count=1)
DEPOTS = [Depot("D", 0, 0), Depot("far", 900, 0), Depot("shut", 0, 0, earliest=700)]
PAIR = Problem(
    [Customer(id, x, 0, demand=3, latest=15) for id, x in (("a", 10), ("b", -10))],
    DEPOTS,
    [VAN],
    depart_until=600,
)
# Three orders of 3 fit the two vans in total, but do not pack.
TRIO = Problem([Customer(id, 1, 0, demand=3) for id in "abc"], DEPOTS[:1], [replace(VAN, count=2)])
CROWD = replace(TRIO, customers=[Customer(str(i), i, 0) for i in range(150)])


def one_van_for_both(problem, method="aco", bound=None):
    plan = Plan([Route("van", "D", 0, ["a", "b"])])
    return Result(problem, method, 0, plan, evaluate(problem, plan), (), (), 0, "finished", bound)


@pytest.mark.parametrize("count", [2, None])
def test_nobody_is_told_to_add_a_vehicle_while_one_that_suits_is_idle(count):
    advice = one_van_for_both(replace(PAIR, vehicles=[replace(VAN, count=count), BIKE])).advice
    assert "add" not in advice and "pack" not in advice
    assert advice.count("idle that might help: van at depot D\n") == 2


@pytest.mark.parametrize(
    "spare", [BIKE, replace(VAN, depot="far"), replace(VAN, depot="shut")], ids=repr
)
def test_an_idle_vehicle_that_is_too_small_too_far_or_shut_in_does_not_count(spare):
    advice = one_van_for_both(replace(PAIR, vehicles=[VAN, spare])).advice
    assert advice.count("or add a vehicle (the idle ones cannot serve these customers)") == 2


def test_a_busy_fleet_may_be_too_small():
    advice = one_van_for_both(replace(PAIR, vehicles=[VAN, replace(BIKE, count=0)])).advice
    assert advice.count("or add a vehicle\n") == 2 and "idle" not in advice


@pytest.mark.parametrize(("scope", "cure"), [("fleet", "route or off"), ("route", "off")])
def test_priority_is_never_to_be_set_to_what_it_is(scope, cure):
    ranked = [replace(c, priority=2 - i) for i, c in enumerate(PAIR.customers)]
    advice = one_van_for_both(replace(PAIR, customers=ranked, priority=scope)).advice
    assert f"- priority, broken once: set priority to {cure}\n" in advice


def test_the_search_is_doubted_unless_there_is_a_proof():
    assert one_van_for_both(PAIR).advice.endswith("for longer, or with the method lns")
    assert "lns" not in one_van_for_both(PAIR, "lns").advice
    assert "search" not in one_van_for_both(PAIR, "exact", math.inf).advice


def test_a_result_shows_its_advice_with_names_as_text():
    result = one_van_for_both(replace(PAIR, vehicles=[VAN, replace(VAN, id="<b>")]))
    assert repr(result).endswith(result.advice)
    assert "might help: &lt;b&gt; at depot D</li>" in result._repr_html_()


def test_a_feasible_result_has_none():
    result = solve(replace(PAIR, vehicles=[replace(VAN, count=2)]), "sweep")
    assert result.advice == "" and "Advice" not in repr(result) + result._repr_html_()


@pytest.mark.parametrize(("terminal", "repeats"), [(True, 0), (False, 1)])
def test_the_command_repeats_it_only_if_the_result_is_out_of_sight(
    terminal, repeats, tmp_path, capsys, monkeypatch
):
    save_problem(TRIO, tmp_path / "trio")
    monkeypatch.setattr(sys.stdout, "isatty", lambda: terminal)
    assert main(["solve", str(tmp_path / "trio"), "--method", "sweep"]) == 1
    assert [text.count("may not pack") for text in capsys.readouterr()] == [1, repeats]


class Begun(Exception):
    pass


@pytest.fixture
def no_search(monkeypatch):
    """Stop where the compiling would begin, which the warning must come before."""

    def stop(*_):
        raise Begun

    monkeypatch.setattr("mdhvrp_lite.search.running.run.prepare", stop)


def test_a_long_run_says_so_at_once(no_search, tmp_path, capsys):
    with pytest.warns(InputWarning, match='"lns", seconds='), pytest.raises(Begun):
        solve(CROWD)
    save_problem(CROWD, tmp_path / "crowd")
    with pytest.raises(Begun):
        main(["solve", str(tmp_path / "crowd")])
    assert "--method lns --seconds" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("problem", "settings"),
    [
        (TRIO, {}),
        (CROWD, {"method": "lns"}),
        (CROWD, {"seconds": 600}),
        (CROWD, {"iterations": 300}),
        (CROWD, {"progress": False}),
    ],
)
def test_a_short_run_or_a_chosen_budget_is_left_in_peace(no_search, problem, settings):
    with warnings.catch_warnings(action="error"), pytest.raises(Begun):
        solve(problem, **settings)

"""The recipes of docs/extending.md give the plans that were worked out for them on paper."""

import re
from dataclasses import replace
from pathlib import Path

import pytest

from mdhvrp_lite import load, save_problem, solve

PAGE = (Path(__file__).parents[1] / "docs/extending.md").read_text(encoding="utf-8")
RECIPES = "".join(re.findall(r"```python\n(.*?)```", PAGE.partition("## Recipes")[2], re.S))


@pytest.fixture(scope="module")
def page():
    """The names that the recipes define, and what they print."""
    printed = []
    names = {"replace": replace, "solve": solve, "print": printed.append, "printed": printed}
    exec(RECIPES, names)
    return names


def trips(problem):
    return solve(problem, "lns", iterations=20).evaluation.trips


def test_each_prints_what_its_comment_says(page):
    assert page["printed"] == [float(cost) for cost in re.findall(r"  # (\d+)$", RECIPES, re.M)]
    assert [trip.cost for trip in trips(page["village"])] == [70 + 5]


def test_an_open_route_ends_at_its_last_customer(page):
    found = trips(page["open_routes"])
    assert sorted(trip.distance for trip in found) == [15, 20]
    assert [trip.back for trip in found] == [trip.visits[-1][1].end for trip in found]


def test_each_van_keeps_to_its_shift(page):
    early, late = sorted(trips(page["shifts"]), key=lambda trip: trip.vehicle.id)
    assert (
        6 * 60 <= early.departure < early.back <= 12 * 60 <= late.departure < late.back <= 18 * 60
    )


@pytest.mark.parametrize(("name", "cost"), [("open_routes", 45), ("shifts", 100)])
def test_those_without_a_function_can_be_stored_and_proved(page, name, cost, tmp_path):
    save_problem(page[name], tmp_path / name)
    result = solve(load(tmp_path / name), "exact")
    assert (result.optimal, result.cost) == (True, cost)

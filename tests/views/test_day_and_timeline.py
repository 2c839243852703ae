"""What the day player is told, and how the timeline shows windows and lateness."""

import math
from dataclasses import replace
from itertools import combinations

import pytest

from mdhvrp_lite import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
    generate,
    views,
)
from mdhvrp_lite.views.alt import alt_text

# The van waits for "a" until 100 and serves it on time. The window of "b" has closed at 50.
STREET = Problem(
    customers=[
        Customer("a", 10, 0, demand=1, earliest=100, latest=120, service=5),
        Customer("b", 20, 0, demand=1, earliest=30, latest=50, service=5),
    ],
    depots=[Depot("D", 0, 0)],
    vehicles=[VehicleType("van", "D", capacity=10)],
    windows="soft",
)
ROUND = Plan([Route("van", "D", 0, ["a", "b"])])


def story(problem, plan):
    return dict(views.play_day(problem, plan)._content()["events"])


def boxes(figure, label):
    (bars,) = [each for each in figure.axes[0].collections if each.get_label() == label]
    return [path.get_extents() for path in bars.get_paths()]


def test_the_day_is_told_in_order():
    assert list(story(STREET, ROUND).items()) == [
        (0, "van leaves depot D."),
        (10, "van reaches customer a, and waits until 1:40."),
        (50, "The window of customer b closes. van will be late."),
        (100, "The window opens, and van starts to serve customer a."),
        (105, "van has served customer a, on time."),
        (115, "van reaches customer b."),
        (120, "van has served customer b, 70 min late."),
        (140, "van is back at depot D."),
    ]


def test_a_hard_window_is_missed_by_the_start_of_service():
    assert "65 min late" in story(replace(STREET, windows="hard"), ROUND)[120]


def test_two_vehicles_of_a_kind_are_told_apart():
    plan = Plan(
        [Route("van", "D", 0, ["a"]), Route("van", "D", 0, []), Route("van", "D", 7, ["b"])]
    )
    assert story(STREET, plan)[7] == "van (route 2) leaves depot D."


def test_a_missing_road_is_told_and_no_infinity_is_sent():
    table = [[0, math.inf, 10], [math.inf, 0, 20], [10, 20, 0]]
    problem = replace(STREET, distances=DistanceTable(("a", "b", "D"), table))
    assert "van has no road to b." in story(problem, ROUND)[105]
    assert views.play_day(problem, ROUND).html.startswith("<iframe")


def test_every_time_is_that_of_evaluate(problem, plan):
    routes = views.play_day(problem, plan)._content()["routes"]
    for route, trip in zip(routes, evaluate(problem, plan).trips, strict=True):
        sent = [stop[name] for stop in route["stops"] for name in ("arrival", "start", "end")]
        true = [time for stop in trip.stops for time in (stop.arrival, stop.start, stop.end)]
        assert sent == pytest.approx(true, abs=1e-4)
        late = [s["lateUntil"] - s["closes"] if "lateUntil" in s else 0 for s in route["stops"]]
        assert late == pytest.approx([stop.lateness for stop in trip.stops], abs=1e-3)


def test_a_large_day_stays_small():
    problem = generate(1000, seed=0)
    ids, van = [customer.id for customer in problem.customers], problem.vehicles[0]
    plan = Plan([Route(van.id, van.depot, 360, ids[k::125]) for k in range(125)])
    assert len(views.play_day(problem, plan).html) < 200_000
    assert story(problem, plan)[360].endswith("And 122 more events.")


@pytest.mark.parametrize("arguments", [(ROUND, STREET), (STREET, ROUND.routes)])
def test_wrong_arguments_are_refused_in_the_name_of_play_day(arguments):
    with pytest.raises(InputError, match="play_day needs a P"):
        views.play_day(*arguments)


def test_lateness_does_not_cover_a_punctual_visit():
    figure = views.plot_timeline(STREET, ROUND)
    (late,), (punctual,) = boxes(figure, "late"), boxes(figure, "service")
    assert (late.x0, late.x1, punctual.x0) == (50, 120, 100)
    assert not any(late.overlaps(box) for box in (punctual, boxes(figure, "window")[1]))
    assert "Late visits: 1 of 2, by 70.0 minutes" in alt_text(figure)


def test_no_two_windows_overlap(problem, plan):
    windows = boxes(views.plot_timeline(problem, plan), "window")
    assert len(windows) == 32
    assert not any(one.overlaps(other) for one, other in combinations(windows, 2))

"""Each rule just met and just broken; screening; travel; and how the verdict is shown."""

import io
import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdhvrp_lite.model import (
    Customer,
    Depot,
    DistanceTable,
    Hub,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    arrival_time,
    drive,
    evaluate,
)
from mdhvrp_lite.model.screening import require_solvable

# Leaving at 100, the van reaches a at 105, leaves it at 110 and is back at 115.
A = Customer("a", 3, 4, demand=10, service=5)
DEPOT, VAN = Depot("D", 0, 0), VehicleType("van", "D", capacity=10, count=2)
BASE = Problem([A], [DEPOT], [VAN])


def plan(*routes):
    return Plan(Route("van", "D", departure, list(customers)) for departure, customers in routes)


def broken(problem, *routes):
    return [(v.rule, v.amount) for v in evaluate(problem, plan(*routes)).violations]


@pytest.mark.parametrize(
    ("rule", "tightened"),
    [
        ("capacity", lambda by: {"vehicles": [replace(VAN, capacity=10 - by)]}),
        ("max_distance", lambda by: {"max_distance": 10 - by}),
        ("max_duration", lambda by: {"max_duration": 15 - by}),
        ("closing", lambda by: {"depots": [replace(DEPOT, latest=115 - by)]}),
        ("departure", lambda by: {"depots": [replace(DEPOT, earliest=100 + by)]}),
        ("departure", lambda by: {"depart_from": 100 + by}),
        ("departure", lambda by: {"depart_until": 100 - by}),
        ("window", lambda by: {"customers": [replace(A, latest=105 - by)]}),
    ],
)
def test_limits(rule, tightened):
    assert broken(replace(BASE, **tightened(5e-7)), (100, "a")) == []
    assert broken(replace(BASE, **tightened(1e-5)), (100, "a")) == [(rule, pytest.approx(1e-5))]


def test_each_customer_once_and_fleet_size():
    assert broken(BASE, (0, "")) == [("visits", 1)]
    assert broken(BASE, (0, "a"), (0, "a")) == [("visits", 1)]
    assert broken(BASE, *[(0, "a")] * 3) == [("visits", 2), ("count", 1)]


def test_own_depot_and_missing_road():
    elsewhere = Problem([A], [DEPOT, Depot("E", 1, 1)], [replace(VAN, depot="E")])
    assert broken(elsewhere, (0, "a")) == [("depot", 1)]
    one_way = DistanceTable(("D", "a"), [[0, 1], [math.inf, 0]])
    assert broken(replace(BASE, distances=one_way), (0, "a")) == [("road", 1)]


def test_soft_lateness_counts_to_the_end_of_service_and_hard_has_none():
    problem = replace(BASE, customers=[replace(A, latest=107)], late_fee=60)
    assert evaluate(problem, plan((100, "a"))).terms["lateness"] == 0
    soft = evaluate(replace(problem, windows="soft"), plan((110, "a")))
    assert (soft.terms["lateness"], soft.feasible) == (13, True)


@pytest.mark.parametrize(
    ("routes", "broken_in"),
    [
        ([(0, "12x")], []),
        ([(0, "x21")], ["fleet", "route"]),
        ([(1, "1x"), (0, "2")], ["fleet"]),
        ([(0, "1x"), (0, "2")], []),
    ],
)
@pytest.mark.parametrize("scope", ["fleet", "route", "off"])
def test_priority_scopes(routes, broken_in, scope):
    customers = [Customer("1", 5, 0, priority=1), Customer("2", 0, 5, priority=2)]
    problem = replace(BASE, customers=[*customers, Customer("x", 1, 1)], priority=scope)
    assert [rule for rule, _ in broken(problem, *routes)] == ["priority"] * (scope in broken_in)


times = st.floats(0, 1440)
speed_tables = st.dictionaries(times, st.floats(1, 130), max_size=6).map(
    lambda d: sorted(d.items())
)


@given(times, times, st.floats(0, 500), speed_tables)
def test_leaving_later_never_means_arriving_earlier(start, delay, distance, speeds):
    arrival = arrival_time(start, distance, speeds)
    assert start <= arrival <= arrival_time(start + delay, distance, speeds) + 1e-7


@given(times, st.floats(0, 200), st.floats(0, 200), speed_tables)
def test_a_drive_can_be_cut_anywhere(start, first, second, speeds):
    in_two = arrival_time(arrival_time(start, first, speeds), second, speeds)
    assert in_two == pytest.approx(arrival_time(start, first + second, speeds), abs=1e-7)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"vehicles": [replace(VAN, count=0)]}, "no vehicles"),
        ({"customers": [replace(A, demand=11)]}, "customer a, 11, fits no vehicle"),
        ({"customers": [replace(A, id=id) for id in "abc"]}, "fleet is too small"),
        ({"max_distance": 9.9}, "a is out of range"),
        ({"max_distance": 10, "hub": Hub(-1, 0)}, "a is out of range"),
        ({"max_duration": 14.9}, "at least 15 min"),
        ({"customers": [replace(A, latest=4)]}, "a cannot be reached in time"),
        ({"depots": [replace(DEPOT, latest=14)]}, "earliest return is 0:15"),
        ({"depots": [replace(DEPOT, earliest=60)], "depart_until": 30}, "no vehicle can leave"),
        ({"distances": DistanceTable(("D", "a"), [[0, 1], [math.inf, 0]])}, "a is cut off"),
    ],
)
def test_screening_names_the_cause(changes, cause):
    with pytest.raises(InputError, match=cause):
        require_solvable(replace(BASE, **changes))


@given(st.lists(st.floats(0, 99), min_size=25, max_size=25), speed_tables, times, st.booleans())
def test_screening_passes_a_problem_cut_to_fit_a_plan(roads, speeds, leaves, hub):
    table = DistanceTable(("a", "b", "c", "D", "hub"), [roads[i : i + 5] for i in range(0, 25, 5)])
    customers = [replace(A, id=id, demand=1) for id in "abc"]
    loose = replace(BASE, customers=customers, distances=table, speeds=speeds)
    loose = replace(loose, hub=Hub(0, 0, service=3) if hub else None)
    trip = drive(loose, plan((leaves, "abc")).routes[0])
    tight = replace(
        loose,
        customers=[replace(c, earliest=stop.start, latest=stop.start) for c, stop in trip.visits],
        depots=[replace(DEPOT, earliest=leaves, latest=trip.back)],
        vehicles=[replace(VAN, capacity=3, count=1)],
        max_distance=trip.distance,
        max_duration=trip.duration,
        depart_until=leaves,
    )
    assert broken(tight, (leaves, "abc")) == []
    require_solvable(tight)


@pytest.mark.parametrize(
    ("make", "message"),
    [
        (lambda: Plan(Route("van", "D", 0, ["a"])), "a list of Route objects, not a Route"),
        (lambda: Plan([["a"]]), r"a list of Route objects, but holds \['a'\]"),
        (lambda: Problem([A], DEPOT, [VAN]), "depots must be a list of Depot objects"),
        (lambda: Problem([DEPOT], [A], [VAN]), "customers must be a list of Customer objects"),
        (lambda: evaluate(plan(), BASE), "evaluate needs a Problem, as load gives, not Plan"),
    ],
)
def test_parts_in_the_wrong_place_are_named(make, message):
    with pytest.raises(InputError, match=message):
        make()


def test_both_views_give_terms_clock_times_and_broken_rules():
    evaluation = evaluate(replace(BASE, max_distance=8), plan((510, "a")))
    for view in (repr(evaluation), evaluation._repr_html_()):
        for fact in ("fuel", "10.000", "8:35", "NOT feasible", "2 over the distance limit of 8"):
            assert fact in view


def test_names_stay_text(monkeypatch):
    name = "<b>$é$\x1b"
    problem = replace(BASE, name=name, customers=[replace(A, id=name, latest=1)])
    monkeypatch.setattr("sys.stdout", io.TextIOWrapper(io.BytesIO(), "ascii"))
    for shown in (problem, evaluate(problem, plan((0, [name])))):
        html = shown._repr_html_()
        assert html.startswith('<div class="tex2jax_ignore mathjax_ignore">')
        assert "&lt;b&gt;$é$" in html and "<b>$" not in html
        assert r"<b>$\xe9$\x1b" in repr(shown)

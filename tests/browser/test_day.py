"""The day player in a browser, against `evaluate`."""

from dataclasses import replace

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from playwright.sync_api import expect

from browser.plain_page import pixels_of, playing, scrub, words_on
from mdhvrp_lite import Customer, Depot, Hub, Plan, Problem, Route, VehicleType, evaluate, views
from mdhvrp_lite.model import clock
from mdhvrp_lite.model.travel import arrival_time
from mdhvrp_lite.views import style

OPENS = 360
TOWN = Problem(
    customers=[
        Customer("1", 60, 40, demand=1, earliest=520, latest=550, service=5, priority=2),
        Customer("2", 60, 0, demand=1, earliest=480, latest=540, service=5, priority=1),
    ],
    depots=[Depot("A", 0, 0)],
    vehicles=[VehicleType("van", "A", capacity=10)],
    hub=Hub(0, 40, service=5),
    speeds=[(OPENS, 60), (420, 20), (480, 60)],
    windows="soft",
    depart_from=OPENS,
    priority="route",
)
PLAN = Plan([Route("van", "A", 365, [1, 2])])
(TRIP,) = evaluate(TOWN, PLAN).trips
HUB, FIRST, SECOND, HOME = TRIP.stops


@pytest.fixture
def day(browser):
    with playing(browser, views.play_day(TOWN, PLAN)) as frame:
        yield frame


def van_across(frame):
    """In pixels. The van is the only thing in its colour that is thicker than a road."""
    solid = sliding_window_view(pixels_of(frame, "#map", style.BLUE), (3, 3)).all(axis=(2, 3))
    columns = np.flatnonzero(solid.any(axis=0)) + 1.5
    return (columns[0] + columns[-1]) / 2


def test_the_van_slows_in_mid_leg_as_the_model_says(day):
    # From the hub it drives 10 at full speed, 20 in the rush hour, and 30 at full speed again.
    for driven, tags in (8, []), (15, ["slow"]), (28, ["slow"]), (45, []):
        scrub(day, arrival_time(HUB.end, driven, TOWN.speeds) - OPENS)
        across = {words: x for words, x, _ in words_on(day, "#map")}
        expected = np.interp(driven, (0, 60), (across["A"], across["1"]))
        assert van_across(day) == pytest.approx(expected, abs=3)
        assert [words for words in across if words.islower()] == tags
        expect(day.locator("#traffic")).to_have_text(f"traffic speed {20 if tags else 60}")


def test_the_arrow_keys_go_from_event_to_event_and_back(day):
    story = [
        (TRIP.departure, "van leaves depot A", None),
        (HUB.arrival, "van loads at the hub", "loads"),
        (HUB.end, "van leaves the hub", None),
        (420, "The traffic slows from 60 to 20", "slow"),
        (480, "The traffic speeds up", None),
        (FIRST.arrival, "Out of order: customer 2", "waits"),
        (FIRST.start, "starts to serve customer 1", "serves"),
        (FIRST.end, "has served customer 1, on time", None),
        (540, "The window of customer 2 closes", "late"),
        (SECOND.arrival, "van reaches customer 2", "late"),
        (SECOND.end, f"has served customer 2, {SECOND.lateness:.0f} min late", None),
        (HOME.arrival, "van is back at depot A", None),
    ]
    for key, events in ("ArrowRight", story), ("ArrowLeft", story[-2::-1]):
        for time, sentence, tag in events:
            day.locator("#play").press(key)
            expect(day.locator("#clock")).to_have_text(clock(time))
            expect(day.locator("#event")).to_contain_text(sentence)
            tags = [words for words, _, _ in words_on(day, "#map") if words.islower()]
            assert tags == ([tag] if tag else [])
            assert pixels_of(day, "#map", style.LATE).any() == (time >= 540)
            assert pixels_of(day, "#map", style.RED).any() == (time >= FIRST.arrival)


def test_it_follows_a_drag_on_the_timeline_and_plays_to_the_end(day):
    day.page.set_viewport_size({"width": 880, "height": 640})  # the timeline is drawn again
    day.wait_for_function("document.querySelector('#timeline').words.length")
    hours = {words: x for words, x, _ in words_on(day, "#timeline")}
    box, mouse = day.locator("#timeline").bounding_box(), day.page.mouse
    mouse.move(box["x"] + hours["7:00"], box["y"] + 100)
    mouse.down()
    expect(day.locator("#clock")).to_have_text("7:00")
    mouse.move(box["x"] + hours["9:00"], box["y"] + 100)
    mouse.up()
    expect(day.locator("#where")).to_have_text("9:00, 1 of 2 served")
    assert day.locator("#cursor").bounding_box()["x"] - box["x"] == pytest.approx(
        hours["9:00"], abs=2
    )
    day.locator("#speed").select_option("8")
    day.locator("#play").click()
    end = f"{clock(TRIP.back)}, 2 of 2 served"
    expect(day.locator("#where")).to_have_text(end, timeout=60_000)
    expect(day.locator("#cost")).to_have_text(f"cost {TRIP.cost:,.1f}")


def test_its_place_is_the_clock_time(day):
    place = {"mdhvrp": "resume", "place": 500, "speed": "1", "playing": False}
    day.page.evaluate("place => frames[0].postMessage(place, '*')", place)
    expect(day.locator("#clock")).to_have_text("8:20")


def test_it_survives_loading_before_it_has_a_size(browser):
    hidden = "<style>iframe { display: none }</style>"
    with playing(browser, views.play_day(TOWN, PLAN), above=hidden) as day:
        day.page.locator("style").evaluate("node => node.remove()")
        day.wait_for_function("document.querySelector('#timeline').words.length")
        assert pixels_of(day, "#timeline", style.LATE).any()


def test_ids_stay_text(browser):
    odd, van = "<img src=x>", "</script><u>&lt;"
    problem = replace(
        TOWN,
        customers=[TOWN.customers[0], replace(TOWN.customers[1], id=odd)],
        vehicles=[VehicleType(van, "A", capacity=10)],
    )
    with playing(browser, views.play_day(problem, Plan([Route(van, "A", 365, [1, odd])]))) as day:
        scrub(day, SECOND.arrival - OPENS)
        expect(day.locator("#event")).to_contain_text(f"{van} reaches customer {odd}.")
        expect(day.locator("#verdict")).to_contain_text(f"customer {odd} (priority 1)")
        assert odd in [words for words, _, _ in words_on(day, "#map")]
        assert day.locator("img, u").count() == 0


def test_a_plan_with_no_routes_says_so(browser):
    with playing(browser, views.play_day(TOWN, Plan([]))) as day:
        expect(day.locator("#event")).to_have_text("This plan has no routes.")
        day.locator("#on").click()
        expect(day.locator("#where")).to_have_text("7:00, 0 of 0 served")

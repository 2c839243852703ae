from threading import Event, Thread

import ipywidgets
import matplotlib.pyplot as plt
import pytest

from mdhvrp_lite import views
from mdhvrp_lite.model import InputError, Plan, Route
from mdhvrp_lite.views import style
from mdhvrp_lite.views.alt import alt_text, describe


def line(height):
    figure, ax = style.subplots(size=(2, 1.5))
    ax.plot([0, 1 / height])
    describe(figure, f"A line for {height}.")
    return figure


def explore_heights(draw=line, **options):
    explorer = views.explore(draw, height=views.slider("height", 0, 9, 1), **options)
    return explorer, explorer.controls["height"], explorer.screen


def test_a_control_redraws_the_picture_and_its_words():
    _, control, screen = explore_heights()
    before = screen.picture["png"]
    control.value = 2
    assert screen.picture["png"] != before
    assert (screen.picture["alt"], screen.picture["width"]) == ("A line for 2.", 192)


def test_the_still_says_what_it_shows_and_with_which_settings(bundle_of):
    controls = {"height": views.slider("height", 0, 5, 3), "grid": views.switch("grid", False)}
    bundle = bundle_of(views.explore(lambda height, grid: line(height), **controls))
    assert {"application/vnd.jupyter.widget-view+json", "image/png"} <= set(bundle)
    assert 'alt="A line for 3. Drawn with height: 3; grid: off."' in bundle["text/html"]


def test_an_error_is_shown_over_the_old_picture_until_a_drawing_works():
    _, control, screen = explore_heights()
    control.value = 0
    assert screen.error == "ZeroDivisionError: division by zero"
    assert (screen.picture["alt"], screen.busy) == ("A line for 1.", False)
    control.value = 2
    assert screen.error == ""


def test_a_draw_that_returns_nothing_is_refused_at_once():
    with pytest.raises(InputError, match="must return a figure or a film"):
        views.explore(lambda on: None, on=views.switch("on"))


def test_slow_mode_waits_for_release_and_shows_progress(problem, plan):
    seen = []

    def draw(when, progress):
        progress(0.5)
        if when != 480:
            seen.append((when, explorer.screen.progress, explorer.screen.busy))
        return views.play_day(problem, plan)

    control = views.clock_slider("departure", 360, 600, 480)
    explorer = views.explore(draw, slow=True, when=control)
    control.label = "8:30"
    assert seen == [(510, 0.5, True)]
    assert not explorer.screen.busy and not control.continuous_update
    assert explorer.screen.picture["html"].startswith("<iframe")


def test_changes_during_a_drawing_on_another_thread_lead_to_one_more_with_the_last_value():
    drawn, begun, may_end = [], Event(), Event()

    def draw(height):
        drawn.append(height)
        if height == 2:
            begun.set()
            may_end.wait(60)
        return line(height)

    _, control, screen = explore_heights(draw)
    first = Thread(target=setattr, args=(control, "value", 2))
    first.start()
    assert begun.wait(60)
    for control.value in (3, 4, 5):
        assert screen.answered == [(control.model_id, "value", 1)]
    may_end.set()
    first.join()
    assert drawn == [1, 2, 5]
    assert screen.picture["alt"] == "A line for 5."
    assert screen.answered == [(control.model_id, "value", 5)]


def test_a_draw_that_moves_its_own_control_ends_on_that_value():
    def draw(height):
        if height > 5:
            control.value = 5
        return line(height)

    _, control, screen = explore_heights(draw)
    control.value = 8
    assert screen.picture["alt"] == "A line for 5."


def test_the_browser_compares_only_values_that_it_holds_in_the_same_form():
    menu = views.choice("function", {"least": min, "most": max}, max)
    explorer = views.explore(lambda **_: line(1), menu=menu, day=ipywidgets.DatePicker())
    assert explorer.screen.answered == [(menu.model_id, "index", 1)]


def test_each_choice_is_answered_once_even_if_its_value_is_the_same():
    drawn, menu = [], views.choice("height", {"low": 1, "usual": 1, "high": 2})
    explorer = views.explore(lambda height: drawn.append(height) or line(height), height=menu)
    menu.index = 1
    assert explorer.screen.answered == [(menu.model_id, "index", 1)]
    menu.index = 2
    assert drawn == [1, 1, 2]


def test_pyplot_figures_are_closed():
    plt.switch_backend("agg")
    before = plt.get_fignums()
    views.explore(lambda size: plt.figure(figsize=size), size=views.choice("size", {"s": (2, 1)}))
    assert plt.get_fignums() == before


def test_a_pyplot_figure_that_another_thread_opens_meanwhile_stays_open():
    def draw(height):
        cell = Thread(target=plt.figure, args=("of a cell",))
        cell.start()
        cell.join()
        return line(height)

    plt.switch_backend("agg")
    explore_heights(draw)
    assert "of a cell" in plt.get_figlabels()
    plt.close("of a cell")


@pytest.mark.parametrize("routes", [0, 1, 7, 32])
def test_the_overview_of_any_plan_leaves_room_for_controls(problem, routes):
    plan = Plan([Route("A1", "A", 400, [number + 1]) for number in range(routes)])
    figure = views.plot_plan(problem, plan)
    assert figure.get_figheight() <= 5.4
    figure.draw_without_rendering()
    bars = figure.axes[1].get_window_extent()
    assert not any(text.get_window_extent().overlaps(bars) for text in figure.texts)


def test_the_overview_gives_its_verdict_in_words(problem, plan):
    words = alt_text(views.plot_plan(problem, plan))
    assert words.startswith("A plan that costs 708.8 and keeps every rule.")
    assert "7 routes" in words
    short = Plan(plan.routes[:-1])
    assert "breaks 3 rules: customer 20 is not" in alt_text(views.plot_plan(problem, short))


@pytest.mark.parametrize(
    ("step", "shown"), [(0.5, "1.0"), (0.02, "1.00"), (0.004, "1.000"), (1.0, "1")]
)
def test_a_slider_of_fractions_shows_as_many_decimals_as_its_step(step, shown):
    control = views.slider("share", 0, 2, 1, step=step)
    assert format(control.value, control.readout_format) == shown


def test_a_clock_slider_that_starts_at_its_low_end_shows_a_time():
    assert views.clock_slider("departure", 360, 420, 360).label == "6:00"

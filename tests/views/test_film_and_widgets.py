import json
import re
import zlib
from base64 import b64decode
from html import unescape
from types import SimpleNamespace

import matplotlib.pyplot as plt
import numpy as np
import pytest

from mdhvrp_lite import views
from mdhvrp_lite.model import InputError
from mdhvrp_lite.search.result import Frame
from mdhvrp_lite.views import style


@pytest.fixture
def bundle_of(monkeypatch):
    def bundle_of(thing):
        shown = []
        monkeypatch.setattr("IPython.display.display", lambda bundle, **_: shown.append(bundle))
        thing._ipython_display_()
        (bundle,) = shown
        return bundle

    return bundle_of


@pytest.fixture
def short_run(problem, plan):
    frame = Frame(3, np.array([[1, 0], [2, 3]]), np.array([1, 0.25]), plan, 708.8, True, True)
    return SimpleNamespace(problem=problem, frames=[frame])


def unpack(film):
    packed = re.search(r'data-film="([^"]*)"', unescape(film.html))[1]
    return json.loads(zlib.decompress(b64decode(packed)))


def line(height):
    figure, ax = style.subplots(size=(2, 1.5))
    ax.plot([0, 1 / height])
    return figure


def picture(explorer):
    return explorer.widget.children[-1].children[0].value


def test_a_film_carries_its_frames(short_run):
    (frame,) = unpack(views.film(short_run))["runs"][0]["frames"]
    assert (frame["legs"], frame["levels"]) == ([0, 1, 2, 3], [31, 16])
    assert (frame["iteration"], frame["cost"], frame["smoothed"]) == (3, 708.8, True)


def test_three_hundred_full_frames_stay_small(made_up_result):
    film = views.film(made_up_result)
    assert len(unpack(film)["runs"][0]["frames"]) == 300
    assert len(film.html) < 300_000


def test_labels_travel_as_data_and_never_as_markup(short_run, bundle_of):
    film = views.film({"<b>$\\no$</b>": short_run, "other": short_run})
    assert [run["label"] for run in unpack(film)["runs"]] == ["<b>$\\no$</b>", "other"]
    assert "$\\no$" not in bundle_of(film)["text/html"]


def test_a_film_shows_a_still_wherever_its_frame_is_removed(short_run, bundle_of):
    bundle = bundle_of(views.film(short_run))
    assert b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    assert bundle["image/png"] in bundle["text/html"].split("</iframe>")[1]


def test_a_run_without_frames_is_refused(problem):
    with pytest.raises(InputError, match="aco or iaco"):
        views.film(SimpleNamespace(problem=problem, frames=()))


def test_a_control_redraws_the_picture_and_the_bundle_has_a_still(bundle_of):
    explorer = views.explore(line, height=views.slider("height", 0, 5, 1))
    assert {"application/vnd.jupyter.widget-view+json", "image/png"} <= set(bundle_of(explorer))
    before = picture(explorer)
    explorer.controls["height"].value = 2
    assert picture(explorer) != before


def test_an_error_is_shown_until_a_drawing_works():
    explorer = views.explore(line, height=views.slider("height", 0, 5, 1))
    message = explorer.widget.children[-2]
    explorer.controls["height"].value = 0
    assert "ZeroDivisionError: division by zero" in message.value
    explorer.controls["height"].value = 2
    assert message.value == ""


def test_a_draw_that_returns_nothing_is_refused_at_once():
    with pytest.raises(InputError, match="must return a figure or a film"):
        views.explore(lambda on: None, on=views.switch("on"))


def test_slow_mode_waits_for_release_and_shows_progress(short_run):
    seen = []

    def draw(when, progress):
        progress(0.5)
        if when != 480:
            bar = explorer.widget.children[1]
            seen.append((when, bar.value, bar.layout.visibility))
        return views.film(short_run)

    control = views.clock_slider("departure", 360, 600, 480)
    explorer = views.explore(draw, slow=True, when=control)
    control.label = "8:30"
    assert seen == [(510, 0.5, "visible")]
    assert explorer.widget.children[1].layout.visibility == "hidden"
    assert not control.continuous_update
    assert picture(explorer).startswith("<iframe")


def test_pyplot_figures_are_closed():
    plt.switch_backend("agg")
    before = plt.get_fignums()
    views.explore(lambda size: plt.figure(figsize=size), size=views.choice("size", {"s": (2, 1)}))
    assert plt.get_fignums() == before


@pytest.mark.parametrize(
    ("step", "shown"), [(0.5, "1.0"), (0.02, "1.00"), (0.004, "1.000"), (1.0, "1")]
)
def test_a_slider_of_fractions_shows_as_many_decimals_as_its_step(step, shown):
    control = views.slider("share", 0, 2, 1, step=step)
    assert format(control.value, control.readout_format) == shown


def test_a_clock_slider_that_starts_at_its_low_end_shows_a_time():
    assert views.clock_slider("departure", 360, 420, 360).label == "6:00"

import json
import re
import zlib
from base64 import b64decode
from html import unescape
from types import SimpleNamespace

import numpy as np
import pytest

from mdhvrp_lite import views
from mdhvrp_lite.model import InputError
from mdhvrp_lite.search.result import Frame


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

"""JupyterLab may run a widget on one thread while a cell draws on another."""

import warnings
from concurrent.futures import ThreadPoolExecutor, wait
from io import BytesIO
from threading import Event

import pytest
from matplotlib.artist import Artist

from mdhvrp_lite.views import style
from mdhvrp_lite.views.picture import render


class Pause(Artist):
    """Holds up a drawing halfway, so that a test can choose when the other thread runs."""

    def __init__(self):
        super().__init__()
        self.reached, self.resume = Event(), Event()

    def hold(self):
        self.reached.set()
        assert self.resume.wait(60)


class PauseInDrawing(Pause):
    def draw(self, _):
        self.hold()


class PauseInMeasuring(Pause):
    def get_tightbbox(self, _=None):
        self.hold()


def numbered(number):
    figure, ax = style.subplots(size=(2, 1.5))
    ax.bar([0, 1], [1, number], color=style.colour(number))
    ax.set_title(rf"$\tau_{{{number}}}^\alpha$")
    return figure


def rendered(figure):
    return render(figure).tobytes()


def test_a_picture_begun_during_another_spoils_neither():
    first, second, pause = numbered(1), numbered(2), PauseInDrawing()
    first.add_artist(pause).set(zorder=9, in_layout=False)
    with ThreadPoolExecutor(2) as threads:
        one = threads.submit(rendered, first)
        assert pause.reached.wait(60)
        other = threads.submit(rendered, second)
        wait([other], timeout=1)  # let it get as far as it can
        pause.resume.set()
    assert one.result() == rendered(numbered(1))
    assert other.result() == rendered(numbered(2))


def test_nothing_is_drawn_while_a_save_measures_its_text():
    figure, pause = numbered(1), PauseInMeasuring()
    figure.set_layout_engine("none")
    figure.add_artist(pause)
    with ThreadPoolExecutor(2) as threads:
        saving = threads.submit(figure.savefig, BytesIO(), bbox_inches="tight")
        assert pause.reached.wait(60)
        other = threads.submit(rendered, numbered(2))
        waited = bool(wait([other], timeout=1).not_done)
        pause.resume.set()
    saving.result()
    assert waited


def test_a_drawing_keeps_a_warning_filter_that_another_thread_sets_meanwhile():
    figure, pause = numbered(1), PauseInDrawing()
    figure.add_artist(pause).set_in_layout(False)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(render, figure)
        assert pause.reached.wait(60)
        warnings.filterwarnings("error", "set meanwhile")
        pause.resume.set()
    with pytest.raises(UserWarning):
        warnings.warn("set meanwhile", stacklevel=1)

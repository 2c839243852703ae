"""JupyterLab may run a widget on one thread while a cell draws on another."""

import warnings
from concurrent.futures import ThreadPoolExecutor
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

    def draw(self, _):
        self.reached.set()
        assert self.resume.wait(60)


def numbered(number):
    figure, ax = style.subplots(size=(2, 1.5))
    ax.bar([0, 1], [1, number], color=style.colour(number))
    ax.set_title(rf"$\tau_{{{number}}}^\alpha$")
    return figure


def rendered(figure):
    return render(figure).tobytes()


def saved(figure):
    file = BytesIO()
    figure.savefig(file, format="png", bbox_inches="tight")
    return file.getvalue()


def test_a_picture_begun_during_another_spoils_neither():
    first, second, pause = numbered(1), numbered(2), Pause()
    first.add_artist(pause).set(zorder=9, in_layout=False)
    with ThreadPoolExecutor(2) as threads:
        one = threads.submit(rendered, first)
        assert pause.reached.wait(60)
        other = threads.submit(rendered, second)
        with pytest.raises(TimeoutError):
            other.result(0.3)  # it has to wait its turn
        pause.resume.set()
    assert one.result() == rendered(numbered(1))
    assert other.result() == rendered(numbered(2))


@pytest.mark.parametrize("draw", [rendered, saved])
def test_two_threads_get_the_pictures_that_one_gets(draw):
    with ThreadPoolExecutor(2) as threads:
        together = list(threads.map(lambda number: draw(numbered(number)), range(12)))
    assert [n for n, picture in enumerate(together) if picture != draw(numbered(n))] == []


def test_a_drawing_keeps_a_warning_filter_that_another_thread_sets_meanwhile():
    figure, pause = numbered(1), Pause()
    figure.add_artist(pause).set_in_layout(False)
    with ThreadPoolExecutor(1) as thread:
        thread.submit(render, figure)
        assert pause.reached.wait(60)
        warnings.filterwarnings("error", "set meanwhile")
        pause.resume.set()
    with pytest.raises(UserWarning):
        warnings.warn("set meanwhile", stacklevel=1)

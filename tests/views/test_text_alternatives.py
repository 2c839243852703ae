from html.parser import HTMLParser

import nbformat
import numpy as np
import pytest
from IPython import display
from matplotlib.figure import Figure
from nbconvert import HTMLExporter

from mdhvrp_lite import views
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.course.pictures.maps import plot_maps
from mdhvrp_lite.course.saved import is_untouched, lessons_in
from mdhvrp_lite.model import Plan
from mdhvrp_lite.search.running.result import Frame
from mdhvrp_lite.views import style
from mdhvrp_lite.views.alt import UNDESCRIBED, alt_text, describe
from notebooks.source.builder.outputs import lasting_outputs


class Alternatives(HTMLParser):
    """The `alt` of each image in a piece of HTML."""

    def __init__(self, html):
        super().__init__()
        self.words = []
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        if tag == "img":
            self.words.append(dict(attributes).get("alt"))


def test_a_figure_that_nobody_described_is_read_off_its_labels():
    figure = Figure()
    line, bars = figure.subplots(1, 2)
    line.plot([1, 2, 40], [900, 750.5, 708], label="best")
    line.set(title="Cooling", xlabel="step", ylabel=r"$\tau$")
    line.legend()
    bars.bar(["van", "lorry"], [3, 5])
    assert alt_text(figure) == (
        "Cooling. Across: step, from 1 to 40. Up: tau, from 708 to 900. Legend: best."
        " Across: van, lorry. Up: from 0 to 5."
    )
    assert alt_text(style.subplots()[0]) == UNDESCRIBED


def test_a_clock_axis_is_read_as_times_and_only_as_far_as_it_is_in_view():
    figure, ax = style.subplots()
    ax.plot([360, 900], [1, 2])
    ax.set_xlim(300, 600)
    style.clock_axis(ax)
    assert "from 6:00 to 10:00" in alt_text(figure)


def test_panels_keep_their_titles_and_say_what_they_share_once(problem, plan):
    figure = plot_maps(problem, {"all": plan, "one": Plan(plan.routes[5:6])}, 3)
    assert alt_text(figure) == (
        "all. A map of 32 customers, with 3 depots and a hub."
        " 7 routes through 32 customers, with stops: 6, 5, 5, 3, 7, 3, 3."
        " one. 1 route through 3 of the 32 customers: C to hub to 3 to 6 to 32 to C."
    )
    describe(figure, "Two plans.")
    assert alt_text(figure) == "Two plans."


def test_each_plot_gives_its_finding(problem, plan, made_up_result):
    frame = Frame(7, np.array([[0, 1], [2, 3]]), np.array([0.6, 1]), plan, 708.8, True, False)
    findings = {
        "708.8 in all (fuel": views.plot_costs(problem, plan),
        "none, infeasible: 0.0 in all": views.plot_costs(problem, {"none": Plan([])}),
        "first feasible plan comes at step 21": views.plot_convergence(made_up_result),
        "joins 3 and 4, with 1 other trail": views.plot_pheromone(problem, frame),
        "a: median 30.0, 1 of 3 infeasible": views.plot_spread({"a": [10, 30, np.inf]}),
        "a ends at 8": views.plot_bands({"a": [[9, 8], [9, 9, 9], [9, 7, 6]]}),
    }
    for finding, figure in findings.items():
        assert finding in alt_text(figure)


def test_the_words_reach_an_exported_image_as_text_and_the_picture_is_saved_once(monkeypatch):
    words, outputs = 'From "A" <img src=x> & $B$.', []

    def keep(data, metadata, raw):
        outputs.append(nbformat.v4.new_output("display_data", data, metadata=metadata))

    monkeypatch.setattr(display, "display", keep)
    figure, _ = style.subplots()
    describe(figure, words)
    figure._ipython_display_()
    picture = outputs[0].data["image/png"]
    cell = nbformat.v4.new_code_cell(outputs=lasting_outputs(outputs))
    notebook = nbformat.v4.new_notebook(cells=[cell])
    assert nbformat.writes(notebook).count(picture) == 1
    page, _ = HTMLExporter().from_notebook_node(notebook)
    assert Alternatives(page).words == [words]


@pytest.mark.parametrize("path", lessons_in(NOTEBOOKS), ids=lambda p: f"{p.parent.name}/{p.stem}")
def test_every_saved_picture_has_words(path):
    if not is_untouched(path):
        pytest.skip("this notebook holds a learner's work")
    cells = nbformat.read(path, as_version=4).cells
    bundles = [output.get("data", {}) for cell in cells for output in cell.get("outputs", [])]
    assert not any(kind.startswith("image/") for data in bundles for kind in data), "a bare image"
    found = Alternatives("".join(data.get("text/html", "") for data in bundles)).words
    assert found
    assert [
        words for words in found if len((words or "").split()) < 6 or UNDESCRIBED in words
    ] == []

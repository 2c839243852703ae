import subprocess
import sys
from dataclasses import replace
from io import BytesIO
from pathlib import Path

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from PIL import Image

from mdhvrp_lite import views
from mdhvrp_lite.model import (
    Customer,
    Depot,
    DistanceTable,
    InputError,
    Plan,
    Problem,
    Route,
    VehicleType,
    evaluate,
)
from mdhvrp_lite.search.running.result import Frame, Record
from mdhvrp_lite.views import style
from mdhvrp_lite.views.layout import lay_out, paths
from mdhvrp_lite.views.marks import write_names
from mdhvrp_lite.views.picture import png, render

pytestmark = pytest.mark.filterwarnings("error")


def words(figure):
    render(figure)
    return [text.get_text() for text in figure.findobj(Text) if text.get_visible()]


def distances(points):
    return np.linalg.norm(points[:, None] - points, axis=2)


def plain_problem(points, name=str, **settings):
    """The first point is the depot. Returns the problem, and a plan of ten customers a route."""
    customers = [Customer(name(i), *point) for i, point in enumerate(points[1:], start=1)]
    depot, van = Depot(name("D"), *points[0]), VehicleType(name("V"), name("D"), capacity=1)
    ids = [customer.id for customer in customers]
    plan = Plan([Route(van.id, depot.id, 0, ids[i : i + 10]) for i in range(0, len(ids), 10)])
    return Problem(customers, [depot], [van], **settings), plan


def test_a_route_is_drawn_from_its_depot_through_the_hub_and_back(problem, plan):
    assert " ".join(problem.places[i].id for i in paths(problem, plan)[5]) == "C hub 3 6 32 C"
    (lines,) = views.plot_map(problem, plan).findobj(LineCollection)
    legs = lines.get_segments()
    assert len(legs) == 32 + 2 * 7
    assert legs[0].tolist() == [[80, 10], [50, 50]]


def test_the_legend_covers_no_data_and_is_not_cut_off(problem, plan):
    figure = views.plot_map(problem, plan)
    render(figure)
    box = figure.axes[0].get_legend().get_window_extent()
    assert figure.axes[0].bbox.x1 < box.x0 < box.x1 <= figure.bbox.x1


@pytest.mark.parametrize(
    ("term", "bar", "fee"), [("lateness", "late", 20), ("waiting",) * 2 + (10,)]
)
def test_the_timeline_draws_the_minutes_that_are_charged(problem, plan, term, bar, fee):
    (ax,) = views.plot_timeline(problem, plan).axes
    (bars,) = [each for each in ax.collections if each.get_label() == bar]
    minutes = sum(np.ptp(path.vertices[:, 0]) for path in bars.get_paths())
    assert 0 < minutes == pytest.approx(evaluate(problem, plan).terms[term] * 60 / fee)


def test_times_are_clock_times(problem, plan):
    assert "8:00" in words(views.plot_timeline(problem, plan))
    assert {"8:00", "35"} <= set(words(views.plot_speeds(problem)))


def test_costs_show_totals_and_flag_an_infeasible_plan(problem, plan):
    assert "cost (money units), 708.8 in all" in words(views.plot_costs(problem, plan))
    shown = words(views.plot_costs(problem, {"all": plan, "none": Plan([])}))
    assert {"  708.8", "  0.0, infeasible"} <= set(shown)


def test_a_partial_plan_is_blamed_only_for_its_own_faults(problem, plan):
    one = Plan(plan.routes[:1])
    assert "every rule is kept" in words(views.plot_plan(problem, one, partial=True))
    assert "every rule is kept" not in words(views.plot_plan(problem, one))
    early = Plan([replace(plan.routes[0], departure=300)])
    assert "every rule is kept" not in words(views.plot_plan(problem, early, partial=True))


def test_a_part_too_thin_for_its_figures_has_them_under_the_bar(problem, plan):
    terms = evaluate(problem, plan).terms
    shown = words(views.plot_costs(problem, {"all": plan}))
    assert f"{terms['wage']:.1f}" in shown
    assert f"waiting {terms['waiting']:.1f},  lateness {terms['lateness']:.1f}" in shown


def height_of(ax, low, high):
    """As a share of the panel."""
    return np.ptp(ax.transData.transform([(0, low), (0, high)])[:, 1]) / ax.bbox.height


def test_the_end_of_a_tenfold_fall_is_read_in_a_marked_close_up(made_up_result):
    figure = views.plot_convergence(made_up_result)
    shown = {"710.0", "ant colony", "best, breaking a rule", "last gain: 0.301, at step 321 ↑"}
    assert shown <= set(words(figure))
    whole, close = figure.axes
    assert whole.get_ylim()[1] > 9000
    assert height_of(close, 710, 800) > 0.3
    band = whole.patches[-1]
    assert (band.get_y(), band.get_y() + band.get_height()) == pytest.approx(close.get_ylim())
    assert close.get_xlim()[1] == 1 + 20 + 300 + 0.5


def test_equal_gains_are_equally_high_on_every_axis_of_scores(made_up_result):
    falling = [record.best for record in made_up_result.history]
    for figure in (
        views.plot_convergence(made_up_result),
        views.plot_convergence(made_up_result, ax=Figure().subplots()),
        views.plot_bands({"a": [falling]}),
    ):
        render(figure)
        for ax in figure.axes:
            assert height_of(ax, 710, 750) == pytest.approx(height_of(ax, 850, 890))


def test_an_axis_says_what_it_cuts_off_and_hides_no_ending():
    steep = [9000, *np.linspace(800, 710, 50)]
    figure = views.plot_bands({"a": [steep], "stuck": [[9000, 1500]]})
    assert "↑ off the top: up to 9,000" in words(figure)
    assert 1500 < figure.axes[0].get_ylim()[1] < 2000
    assert not any("off the top" in text for text in words(views.plot_bands({"a": [steep[1:]]})))


@pytest.mark.parametrize("scores", [[np.inf], [np.inf, 5], [0, 0], [-3, -9], [9000, 0], [5, 9]])
def test_a_run_with_odd_scores_is_drawn(made_up_result, scores):
    history = [Record("lns", i, 0, best, False, np.nan) for i, best in enumerate(scores, start=1)]
    assert f"{scores[-1]:,.1f}" in words(
        views.plot_convergence(replace(made_up_result, history=history))
    )


def test_an_infeasible_seed_counts_in_the_median():
    shown = words(views.plot_spread({"a": [10, 20, 30, np.inf, np.inf]}))
    assert "median 30.0\n2 of 5 infeasible" in shown


def test_a_curve_that_stops_early_keeps_its_last_value():
    (ax,) = views.plot_bands({"a": [[9, 8], [9, 9, 9], [9, 7, 6]]}).axes
    assert ax.lines[0].get_ydata().tolist() == [9, 8, 8]


def test_pheromone_is_drawn_once_for_each_pair_and_the_graph_keeps_directions(problem, plan):
    legs, strengths = np.array([[0, 1], [1, 0], [2, 3]]), np.array([0.25, 1, 0.5])
    frame = Frame(7, legs, strengths, plan, 708.8, True, False)
    (ax,) = views.plot_pheromone(problem, frame).axes
    assert [leg.tolist() for leg in ax.collections[-2].get_segments()] == [
        [[22, 56], [80, 27]],
        [[30, 92], [72, 53]],
    ]
    graph = views.pheromone_graph(problem, frame)
    assert (graph[0][1]["strength"], graph[1][0]["strength"]) == (0.25, 1)


def test_names_stay_text():
    problem, plan = plain_problem([(0, 0), (1, 2), (3, 1)], name=lambda id: f"_$\\no{id}$ 北京")
    name = problem.vehicles[0].id
    for figure in (
        views.plot_map(problem, plan),
        views.plot_plan(problem, plan),
        views.plot_costs(problem, {name: plan}),
        views.plot_spread({name: [1, 2]}, label=name, marks={name: 1}),
        views.plot_bands({name: [[2, 1]]}, label=name, step=name),
    ):
        assert any("_$\\noV$" in text for text in words(figure))


@pytest.mark.parametrize(
    "points",
    [[(0, 0)] * 3, [(0, 0), (5, 0), (9, 0)], np.random.default_rng(0).random((1001, 2)) * 100],
    ids=["one spot", "one line", "a thousand"],
)
def test_awkward_shapes_get_a_usable_map_and_few_labels(points):
    figure = views.plot_plan(*plain_problem(points))
    assert len(words(figure)) < 200
    assert 0.5 < figure.axes[0].bbox.width / figure.axes[0].bbox.height < 2


@pytest.mark.parametrize("missing_road", [False, True])
def test_a_distance_table_alone_is_laid_out_to_match(missing_road):
    truth = np.array([(0, 0), (4, 0), (8, 0), (4, 3)])
    lengths = distances(truth)
    if missing_road:
        lengths[0, 2] = lengths[2, 0] = np.inf
    table = DistanceTable(("1", "2", "3", "D"), lengths)
    problem, plan = plain_problem([(0, 0)] * 4, distances=table)
    points = lay_out(problem).points
    assert distances(points) == pytest.approx(distances(truth), abs=1e-6)
    assert any("distance table" in text for text in words(views.plot_map(problem, plan)))


def test_longitude_is_narrowed_and_the_date_line_is_no_gap():
    problem, _ = plain_problem([(179, 59), (-179, 61)], metric="great-circle")
    (ax,) = views.plot_map(problem).axes
    assert ax.get_aspect() == pytest.approx(2)
    assert np.ptp(ax.get_xlim()) < 5


def test_a_figure_draws_on_the_axes_that_it_is_given(problem):
    figure = Figure()
    left, right = figure.subplots(1, 2)
    assert views.plot_map(problem, ax=right) is figure
    assert right.has_data() and not left.has_data()


def test_a_png_keeps_pale_shades_apart(problem, plan):
    image = render(views.plot_timeline(problem, plan))
    saved = Image.open(BytesIO(png(image))).convert("RGB")
    assert saved.getpixel((0, 0)) == (255, 255, 255)
    assert np.abs(np.asarray(saved, int) - np.asarray(image)).max() < 24


def test_a_png_keeps_the_colour_of_every_wide_area(problem, plan):
    image = render(views.plot_plan(problem, plan))
    saved = Image.open(BytesIO(png(image))).convert("RGB")
    wide = [colour for count, colour in image.getcolors(10**6) if count > 1000]
    assert len(wide) > 10
    for colour in wide:
        assert (np.asarray(saved)[(np.asarray(image) == colour).all(axis=2)] == colour).all()


@pytest.mark.parametrize("name", ["8", "$x$", "$\\no$"])
def test_a_name_is_drawn_letter_for_letter_about_its_point(name):
    figure, (ax,) = style.panels((2, 2), (0, 0, 1, 1))
    ax.set_axis_off()
    write_names(ax, [(0.5, 0.5)] * 3, [name, " ", ""], 20)
    ink = np.argwhere(np.asarray(render(figure).convert("L")) < 128)
    assert (ink.min(axis=0) + ink.max(axis=0)) / 2 == pytest.approx([figure.dpi] * 2, abs=4)
    assert np.ptp(ink[:, 1]) * 72 / figure.dpi == pytest.approx(11 * len(name), rel=0.15)


def test_close_customers_are_eased_apart_but_cover_their_places(problem):
    figure = views.plot_map(problem)
    render(figure)
    (ax,) = figure.axes
    dots, truth = ax.collections[0], ax.transData.transform(lay_out(problem).points[:32])
    drawn, width = ax.transData.transform(dots.get_offsets()), dots.get_sizes()[0] ** 0.5
    width *= figure.dpi / 72
    assert distances(truth)[18, 23] < 0.75 * width < 0.85 * width < distances(drawn)[18, 23]
    assert np.linalg.norm(drawn - truth, axis=1).max() < width / 2


@pytest.mark.parametrize(
    ("suffix", "start"), [("png", b"\x89PNG"), ("SVG", b"<?xml"), ("pdf", b"%PDF")]
)
def test_save_map_writes_the_format_named(tmp_path, problem, plan, suffix, start):
    views.save_map(problem, plan, tmp_path / f"map.{suffix}")
    assert (tmp_path / f"map.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_letter_that_no_font_has_is_saved_without_a_warning(tmp_path, suffix):
    problem, plan = plain_problem([(0, 0), (1, 2)], name=lambda id: f"{id}\U00013000 long")
    views.save_map(problem, plan, tmp_path / f"map.{suffix}")


def test_a_failed_save_leaves_the_earlier_map_whole(tmp_path, problem, monkeypatch):
    def full_disk(path, _):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    path = tmp_path / "map.png"
    path.write_text("earlier")
    monkeypatch.setattr(Path, "write_bytes", full_disk)
    with pytest.raises(InputError, match="No space left"):
        views.save_map(problem, None, path)
    assert path.read_text() == "earlier"
    assert list(tmp_path.iterdir()) == [path]


def test_drawing_changes_no_settings_and_loads_neither_pyplot_nor_widgets():
    script = """
import sys, matplotlib
before = matplotlib.rcParams.copy()
from mdhvrp_lite import files, views
views.plot_map(files.load("paper32"))
assert dict.items(matplotlib.rcParams) == dict.items(before)
assert not {"matplotlib.pyplot", "ipywidgets"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", script], check=True)

"""A widget's screen in real JupyterLab: the mark on a stale picture, and a player's place."""

import nbformat
import pytest
from playwright.sync_api import expect

from browser.lab_driver import PANEL

PATIENT = {"timeout": 60_000}
# The kernel stands still for as long as the test keeps a file called "hold".
START = """
import time
from pathlib import Path
from mdhvrp_lite import Plan, Route, load, views
from mdhvrp_lite.views import style
from mdhvrp_lite.views.alt import describe

def hold():
    while Path("hold").exists():
        time.sleep(0.02)
"""
TALL_FIGURE = """
drawn = []

def draw(number, progress, **others):
    progress(0.25)
    hold()
    drawn.append(number)
    if number == 0:
        raise ValueError("<b>none</b>")
    figure, _ = style.panels((8, 9), (0.1, 0.1, 0.8, 0.8))
    describe(figure, f"{number} with {list(others.values())} after {drawn[:-1]}")
    return figure

views.explore(
    draw,
    number=views.slider("number", 0, 50, 1),
    leave=views.clock_slider("leave", 360, 600, 400),
    menu=views.choice("menu", ["a", "b"]),
    tick=views.switch("tick"),
)
"""
DAY = """
def day(leave):
    return views.play_day(load("paper32"), Plan([Route("A1", "A", leave, [17, 30, 7, 5])]))

views.explore(day, leave=views.clock_slider("leave", 360, 480, 400))
"""


@pytest.fixture
def widget_of(lab, request):
    def widget_of(source):
        cells = [nbformat.v4.new_code_cell(code) for code in (START + source, "hold()")]
        kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
        path = lab.server.folder / f"{request.node.name}.ipynb"
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), path)
        widget = lab.run(path.name).locator(".mdhvrp-explore")
        widget.locator(".mdhvrp-picture > :not([data-loading])").scroll_into_view_if_needed()
        return widget

    yield widget_of
    (lab.server.folder / "hold").unlink(missing_ok=True)


def test_a_picture_is_marked_for_as_long_as_it_is_out_of_date(lab, widget_of):
    widget, page, hold = widget_of(TALL_FIGURE), lab.page, lab.server.folder / "hold"
    image, notice = widget.locator("img"), widget.get_by_role("status")
    slider = widget.get_by_role("slider", name="number")

    def expect_fresh(words):
        expect(widget.get_by_alt_text(words)).to_have_css("opacity", "1", **PATIENT)
        expect(widget.locator(".mdhvrp-picture")).to_have_attribute("aria-busy", "false")
        expect(notice).to_be_hidden()

    def expect_marked():
        expect(notice).to_contain_text("Out of date", **PATIENT)
        expect(image).to_have_css("opacity", "0.35")
        expect(widget.locator(".mdhvrp-picture")).to_have_attribute("aria-busy", "true")

    expect_fresh("1 with [400, 'a', True] after []")
    page.wait_for_function(
        f"node => node.offsetHeight <= {PANEL}.content.outerNode.clientHeight",
        arg=widget.element_handle(),
    )
    height = widget.bounding_box()["height"]

    # The nine moves during a drawing lead to one more drawing.
    hold.touch()
    slider.press("ArrowRight")
    expect_marked()
    expect(widget.get_by_role("progressbar")).to_have_attribute("value", "0.25", **PATIENT)
    assert widget.bounding_box()["height"] == height
    for _ in range(9):
        slider.press("ArrowRight")
    hold.unlink()
    expect_fresh("11 with [400, 'a', True] after [1, 2]")

    # A kernel that is running a cell has not even heard of the move.
    hold.touch()
    page.evaluate(f"({PANEL}).content.activeCellIndex = 1")
    page.evaluate("() => { window.jupyterapp.commands.execute('notebook:run-cell') }")
    page.wait_for_function(f"{PANEL}.sessionContext.session.kernel.status === 'busy'")
    slider.press("ArrowLeft")
    expect_marked()
    hold.unlink()
    expect_fresh("10 with")

    slider.press("Home")
    expect(widget.get_by_role("alert")).to_contain_text("ValueError: <b>none</b>", **PATIENT)
    expect(image).to_have_css("opacity", "0.35")

    # Tab stops at each slider's number too.
    for key in ["ArrowUp", "Tab", "Tab", "ArrowUp", "Tab", "Tab", "ArrowDown", "Tab", "Space"]:
        page.keyboard.press(key)
        expect(widget.locator(":focus")).to_have_css("outline-style", "solid")
    expect_fresh("1 with [405, 'b', False]")
    expect(widget.get_by_role("alert")).to_be_hidden()
    expect(widget.get_by_role("slider", name="leave")).to_have_attribute("aria-valuetext", "6:45")


def test_a_slider_keeps_the_place_in_a_player(lab, widget_of):
    widget = widget_of(DAY)
    player = widget.frame_locator("iframe:not([data-loading])")

    def move_the_slider():
        old = widget.locator("iframe").element_handle()
        widget.get_by_role("slider", name="leave").press("ArrowRight")
        lab.page.wait_for_function("frame => !frame.isConnected", arg=old)

    player.locator("#speed").select_option("0.25")
    player.locator("#scrub").fill("120")
    time_of_day = player.locator("#where").text_content().split(",")[0]
    widget.evaluate("""node => {
        window.heights = new Set();
        new ResizeObserver(() => window.heights.add(node.offsetHeight)).observe(node);
    }""")

    move_the_slider()
    assert player.locator("#where").text_content().split(",")[0] == time_of_day
    assert float(player.locator("#scrub").input_value()) > 100
    expect(player.locator("#speed")).to_have_value("0.25")
    expect(player.locator("#play")).to_have_text("Play")

    player.locator("#play").click()
    expect(player.locator("#where")).not_to_contain_text(time_of_day, **PATIENT)
    move_the_slider()
    expect(player.locator("#play")).to_have_text("Pause", **PATIENT)
    assert lab.page.evaluate("window.heights.size") == 1

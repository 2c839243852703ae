"""The map editor and the cutter in JupyterLab. What they show is held to Python's numbers."""

import subprocess
import sys
from dataclasses import replace

from playwright.sync_api import expect

from browser.editor_driver import (
    drag,
    drag_customer,
    halfway,
    middle,
    places,
    run_cells,
    wait_for_price,
)
from browser.lab_driver import PANEL
from mdhvrp_lite import Plan, Route, evaluate, load
from views.plans import PAPER_PLAN

PAPER = """
from mdhvrp_lite import Plan, Route, load, views
mine = views.edit(load("paper32"), {plan!r})
mine
"""
HOSTILE = ["<img src=x onerror=alert(1)>", "$x^2$", '"]<b>']
ODD_TOWN = f"""
from mdhvrp_lite import *
from mdhvrp_lite import views
customers = [Customer(id, 10 * x, 7 * x * x, demand=1) for x, id in enumerate({HOSTILE!r})]
vans = [VehicleType("<i>van</i>", "<u>D", capacity=1, count=2)]
mine = views.edit(Problem(customers, [Depot("<u>D", 20, 0)], vans), Plan([]))
mine
"""
CUTTER = """
import math
from mdhvrp_lite.course.exercises.lesson08 import reconnections
from mdhvrp_lite.course.pictures import lesson08 as pictures
spots = [(0, 0), (0, 30), (40, 60), (80, 30), (80, 0), (40, -30)]
def length(tour):
    return sum(math.dist(spots[tour[at - 1]], spots[spot]) for at, spot in enumerate(tour))
def joins(tour, at):
    if len(at) == 3:
        return reconnections.reference(tour, *at)
    return [tour[: at[0]] + tour[at[0] : at[1]][::-1] + tour[at[1] :]]
cutter = pictures.cut_by_hand(spots, [0, 3, 4, 1, 2, 5], joins, length)
cutter
"""


def changed(plan, row, **fields):
    routes = list(plan.routes)
    routes[row] = replace(routes[row], **fields)
    return Plan(routes)


def assert_shows(editor, plan):
    wait_for_price(editor)
    verdict = evaluate(load("paper32"), plan)
    rows = [line.locator(".chip").all_inner_texts() for line in editor.locator("[data-row]").all()]
    assert list(filter(None, rows)) == [list(route.customers) for route in plan.routes]
    assert editor.locator(".cost").inner_text() == f"{verdict.cost:,.1f}"
    assert editor.locator(".faults li").all_inner_texts() == list(map(str, verdict.violations))
    blamed = {fault.customer for fault in verdict.violations} - {None}
    assert set(editor.locator(".blamed").all_inner_texts()) == blamed
    return verdict


def printed_by(page, number):
    """Run a cell again, and give what it prints."""
    page.evaluate(f"({PANEL}).content.activeCellIndex = {number}")
    page.evaluate("window.jupyterapp.commands.execute('notebook:run-cell').then(() => null)")
    (output,) = page.evaluate(f"{PANEL}.model.toJSON().cells[{number}].outputs")
    return "".join(output["text"]).strip()


def the_editor(page):
    editor = page.locator(".mdhvrp-editor")
    editor.wait_for()
    assert editor.bounding_box()["height"] <= 560
    assert editor.evaluate(
        "e => e.scrollHeight <= e.clientHeight && e.scrollWidth <= e.clientWidth"
    )
    return editor


def test_a_plan_is_edited_by_mouse_and_keyboard(lab):
    page = run_cells(lab, "paper.ipynb", PAPER.format(plan=PAPER_PLAN), "print(mine.plan)")
    editor, keys = the_editor(page), page.keyboard
    first = assert_shows(editor, PAPER_PLAN)

    drag_customer(editor, 28, (6, 4))  # customer 29, to between 7 and 5
    dragged = changed(PAPER_PLAN, 0, customers=[17, 30, 7, 29, 5, 4, 15])
    dragged = changed(dragged, 1, customers=[27, 25, 11, 13])
    verdict = assert_shows(editor, dragged)
    assert not verdict.feasible
    assert editor.locator(".change").inner_text() == f"+{verdict.cost - first.cost:,.1f}"
    assert editor.locator(".best").inner_text() == f"{first.cost:,.1f}"
    keys.press("Control+z")
    assert_shows(editor, PAPER_PLAN)
    editor.get_by_role("button", name="Redo").click()
    assert_shows(editor, dragged)

    # In the notebook, these would add a cell, delete one, and go to the next.
    for key in ["Tab", "b", "d", "d", "ArrowDown", "ArrowRight", "ArrowRight"]:
        keys.press(key)
    assert page.evaluate(f"[{PANEL}.model.cells.length, {PANEL}.content.activeCellIndex]") == [2, 0]
    for key in ["Enter", "ArrowUp", "ArrowRight"]:
        keys.press(key)
    expect(editor.get_by_role("status")).to_contain_text("27 goes after 17 in route 1")
    keys.press("Enter")
    carried = changed(dragged, 0, customers=[17, 27, 30, 7, 29, 5, 4, 15])
    carried = changed(carried, 1, customers=[25, 11, 13])
    verdict = assert_shows(editor, carried)
    expect(editor.get_by_role("status")).to_contain_text(f"cost {verdict.cost:,.1f}")
    assert page.evaluate("document.activeElement.textContent") == "27"

    editor.get_by_label("Departure of route 3").fill("7:10")
    keys.press("Enter")
    keys.press("ArrowUp")
    later = changed(carried, 2, departure=435)
    assert_shows(editor, later)

    vehicles = editor.locator("button.vehicle")
    drag(editor, middle(vehicles.nth(2)), middle(vehicles.nth(4)))
    exchanged = changed(changed(later, 2, vehicle="B3"), 4, vehicle="B1")
    assert_shows(editor, exchanged)

    drag(editor, places(editor)[12], middle(vehicles.nth(7)))  # customer 13, to a parked vehicle
    spare = Route("A2", "A", load("paper32").depart_from, [13])
    final = Plan([*changed(exchanged, 1, customers=[25, 11]).routes, spare])
    assert_shows(editor, final)
    keys.press("Escape")  # gives the keys back to the notebook
    keys.press("ArrowDown")
    page.wait_for_function(f"{PANEL}.content.activeCellIndex === 1")
    assert printed_by(page, 1) == str(final)


def test_changes_wait_for_a_silent_kernel_and_none_is_lost(lab):
    gate = lab.server.folder / "go"
    # Pricing waits for a file, as it would for a kernel that is busy.
    slow = f"""
import pathlib, time
priced = mine._priced
def slowly(state):
    while not pathlib.Path({str(gate)!r}).exists():
        time.sleep(0.05)
    return priced(state)
mine._priced = slowly
"""
    page = run_cells(lab, "silent.ipynb", PAPER.format(plan=PAPER_PLAN), slow)
    editor = the_editor(page)
    editor.get_by_label("Reverse route 4").click()
    editor.get_by_label("Customer 23:").focus()
    for key in ["Enter", "ArrowDown", "Enter", "Enter", "ArrowDown", "ArrowRight", "Enter"]:
        page.keyboard.press(key)
    expect(editor.get_by_role("alert")).to_contain_text("Python has not answered", timeout=60_000)
    expect(editor.locator(".stale")).to_be_visible()
    gate.touch()
    moved = changed(changed(PAPER_PLAN, 3, customers=[16, 1]), 5, customers=[3, 23, 6, 32])
    assert_shows(editor, moved)
    expect(editor.get_by_role("alert")).to_be_hidden()

    kernel = f"{PANEL}.sessionContext.session.kernel"
    page.evaluate(
        f"code => {{ {kernel}.requestExecute({{ code }}); }}", f"mine.plan = {PAPER_PLAN!r}"
    )
    expect(editor.locator("[data-row='3'] .chip")).to_have_count(3, timeout=60_000)
    assert_shows(editor, PAPER_PLAN)


def test_a_finger_serves_customers_whose_ids_stay_text_and_an_export_shows_the_still(lab):
    page = run_cells(
        lab, "odd.ipynb", ODD_TOWN, "print(*(route.customers for route in mine.plan.routes))"
    )
    editor, screen = the_editor(page), page.context.new_cdp_session(page)
    for count, customer in enumerate([0, 1], start=1):
        start, end = places(editor)[customer], middle(editor.locator("[data-row='0'] .reverse"))
        for kind, points in [("Start", [start]), ("Move", [end]), ("End", [])]:
            touches = [{"x": x, "y": y} for x, y in points]
            screen.send(
                "Input.dispatchTouchEvent", {"type": f"touch{kind}", "touchPoints": touches}
            )
        expect(editor.locator("[data-row='0'] .chip")).to_have_count(count, timeout=60_000)
        wait_for_price(editor)
    assert editor.locator(".faults li").all_inner_texts() == [
        f"customer {HOSTILE[2]} is not visited",
        "route 1 (vehicle <i>van</i>) carries 2, 1 over its capacity of 1",
    ]
    assert editor.locator(".chip").all_inner_texts() == ['"]<b>', "$x^2$", "<img src=x oner…"]
    assert editor.locator("img, i, u, .chip b, li b, mjx-container, input:visible").count() == 0
    assert printed_by(page, 1) == str((HOSTILE[1], HOSTILE[0]))

    editor.focus()
    page.keyboard.press("Control+s")
    page.wait_for_function(f"!{PANEL}.model.dirty")
    saved = lab.server.folder / "odd.ipynb"
    subprocess.run([sys.executable, "-m", "nbconvert", "--to", "html", saved], check=True)
    reader = page.context.browser.new_page(offline=True)
    reader.goto(saved.with_suffix(".html").as_uri())
    still = reader.get_by_alt_text("breaks 3 rules")
    assert still.is_visible() and still.evaluate("image => image.naturalWidth") > 1000
    assert HOSTILE[0] in still.get_attribute("alt")
    reader.close()


def test_legs_are_cut_by_clicking_and_a_join_is_taken(lab):
    every_join = "print(*(f'{length(t):.1f}' for t in joins([0, 3, 4, 1, 2, 5], [1, 3, 5])))"
    page = run_cells(lab, "cuts.ipynb", CUTTER, every_join, "print(cutter.tour)")
    editor = the_editor(page)
    *customers, depot = places(editor)
    spots, offers = [depot, *customers], editor.locator(".join b")
    for one, other in [(4, 1), (0, 3)]:  # they cross in the middle, so aim nearer to one end
        page.mouse.click(*halfway(spots[one], halfway(spots[one], spots[other])))
    wait_for_price(editor)
    assert offers.all_inner_texts() == ["380.0"]  # 0 4 3 1 2 5
    editor.get_by_label("from 2 to 5").press("Enter")
    wait_for_price(editor)
    assert offers.all_inner_texts() == printed_by(page, 1).split()

    editor.get_by_label("Take 0, 1, 2, 3, 4, 5").click()
    wait_for_price(editor)
    assert editor.locator(".cost").inner_text() == "260.0"
    assert printed_by(page, 2) == "[0, 1, 2, 3, 4, 5]"
    editor.get_by_role("button", name="Undo").click()
    wait_for_price(editor)
    assert offers.count() == 7 and editor.locator(".best").inner_text() == "260.0"
    assert printed_by(page, 2) == "[0, 3, 4, 1, 2, 5]"

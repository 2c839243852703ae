"""The form of lesson 13, without a browser: what it says about each kind of upload."""

import html
import re

import ipywidgets
import pytest

from mdhvrp_lite import InputWarning, load
from mdhvrp_lite.course.desk import Desk

TABLES = {
    "customers.csv": b"id,x,y,demand,colour\na,10,0,1,red\nb,20,0,1,blue\n",
    "depots.csv": b"id,x,y\nD,0,0\n",
    "vehicles.csv": b"id,depot,capacity\nvan,D,2\n",
}
ODD_NAMES = {
    "monday.csv": b"id,x,y,Trays,Trays,Slot\na,10,0,1,2,0:00-0:15\nb,20,0,1,2,0:00-9:00\n",
    "base.csv": TABLES["depots.csv"],
    "garage.csv": TABLES["vehicles.csv"],
}


def desk_with(files, **extras):
    return upload(Desk(load("paper32"), **extras), files)


def choose(desk, name, label):
    """Pick `label` from a menu that is in view."""
    boxes = desk._menus._sheets, desk._menus._columns
    (menu,) = [menu for box in boxes for menu in box.children if menu.description == name]
    menu.label = label


def upload(desk, files):
    uploads = [{"name": name, "content": memoryview(data)} for name, data in files.items()]
    if ipywidgets.__version__.startswith("7."):
        uploads = {name: {"metadata": {}, "content": data} for name, data in files.items()}
    desk._upload.send_state = lambda *_, **__: None  # there is no page to tell
    desk._upload.set_trait("value", uploads)
    desk._seconds.value = 1
    return desk


def test_csv_files_go_up_together_and_a_warning_is_shown():
    desk = desk_with(TABLES, extra_rules={"alone": lambda trip: len(trip.customers) - 1})
    assert "Please check" in desk._message.value and "colour" in desk._message.value
    desk._solve.click()
    assert (desk.result.cost, desk.result.feasible) == (60, True)


def test_menus_settle_a_refusal_and_the_line_to_keep_does_the_same(tmp_path, monkeypatch):
    desk = desk_with(ODD_NAMES)
    for table, file in zip(("customers", "depots", "vehicles"), ODD_NAMES, strict=True):
        assert desk.problem is None and "could not be used" in desk._message.value
        choose(desk, table, file)
    choose(desk, "window", "Slot")
    choose(desk, "demand", "5: Trays")
    assert [(c.demand, c.latest) for c in desk.problem.customers] == [(2, 15), (2, 540)]

    monkeypatch.chdir(tmp_path)
    (tmp_path / "my_folder").mkdir()
    for name, content in ODD_NAMES.items():
        (tmp_path / "my_folder" / name).write_bytes(content)
    cell = {"load": load}
    with pytest.warns(InputWarning, match="Trays"):
        exec(html.unescape(re.search("<code>(.*)</code>", desk._line.value)[1]), cell)
    assert cell["problem"] == desk.problem


def test_a_choice_can_be_taken_back_and_outlives_only_a_corrected_file():
    desk = desk_with(TABLES)
    choose(desk, "demand", "colour")
    assert desk.problem is None and not desk._screen.picture and "red" in desk._message.value
    choose(desk, "demand", "(automatic)")
    assert desk.problem.customer("b").demand == 1 and desk._screen.picture

    choose(desk, "demand", "colour")
    upload(desk, TABLES | {"customers.csv": b"id,x,y,demand,colour\nb,2,0,1,2\n"})
    assert desk.problem.customer("b").demand == 2
    upload(desk, {"stops.csv": b"id,x,y,demand\ndepot,0,0,0\nb,2,0,1\n"})
    assert desk.problem is None and "capacity" in desk._message.value
    desk._menus._fleet["capacity"].value = "5"
    assert (desk.problem.customer("b").demand, desk.problem.vehicles[0].capacity) == (1, 5)


def test_a_file_that_is_no_workbook_is_explained_and_stays_explained():
    desk = desk_with({"<img>.xlsx": b"PK\x03\x04 torn"})
    desk._solve.click()
    assert desk.problem is None and "could not be used" in desk._message.value
    assert "&lt;img&gt;.xlsx" in desk._message.value and "<img>" not in desk._message.value


def test_a_faulty_rule_is_explained_and_the_form_still_works():
    desk = desk_with(TABLES, extra_rules={"mine": lambda trip: trip.weight})
    desk._solve.click()
    assert "weight" in desk._message.value and not desk._download.value
    assert desk.result is None and not desk._solve.disabled


def test_depots_that_nothing_marks_can_be_named():
    desk = desk_with({"stops.csv": b'id,x,y\na,1,0\nNorth,0,9\n"Yard, old",0,0\n'})
    desk._menus._depots.value = 'North, "Yard, old"'
    assert [depot.id for depot in desk.problem.depots] == ["North", "Yard, old"]

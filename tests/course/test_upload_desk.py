"""The form of lesson 13, without a browser: what it says about each kind of upload."""

import ipywidgets

from mdhvrp_lite import load
from mdhvrp_lite.course.desk import Desk

TABLES = {
    "customers.csv": b"id,x,y,demand,colour\na,10,0,1,red\nb,20,0,1,blue\n",
    "depots.csv": b"id,x,y\nD,0,0\n",
    "vehicles.csv": b"id,depot,capacity\nvan,D,2\n",
}


def desk_with(files, **extras):
    desk = Desk(load("paper32"), **extras)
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

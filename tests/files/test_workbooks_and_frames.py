"""Workbooks, uploads and DataFrames give the same problem as a folder of CSV files."""

import io
import re
import zipfile
from contextlib import suppress
from datetime import datetime, time, timedelta

import openpyxl
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import InputError, InputWarning, load, save_problem
from mdhvrp_lite.bundled import DATA

SMALL = {
    "customers": [["x", "y"], [3, 4]],
    "depots": [["id", "x", "y"], ["D", 0, 0]],
    "vehicles": [["capacity"], [9]],
}
BROKEN_VEHICLE = [["id", "x", "y", "vehicle", "capacity"], ["depot", 0, 0, "#REF!", 9], ["a", 3, 4]]
SHEET = "xl/worksheets/sheet1.xml"


def workbook(tables=SMALL, finish=lambda book: None, **changes):
    book, content = openpyxl.Workbook(), io.BytesIO()
    book.remove(book.active)
    for title, rows in (tables | changes).items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    finish(book)
    book.save(content)
    return content.getvalue()


def edited(data, part, change):
    content = io.BytesIO()
    with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(content, "w", 8) as new:
        for name in old.namelist():
            new.writestr(name, change(old.read(name)) if name == part else old.read(name))
    return content.getvalue()


@pytest.fixture(scope="module")
def paper_book(tmp_path_factory, paper32):
    path = tmp_path_factory.mktemp("book") / "paper.xlsx"
    save_problem(paper32, path)
    return path


@pytest.fixture
def frames():
    names = ("customers", "depots", "vehicles", "speeds", "settings")
    return {name: pd.read_csv(DATA / "paper32" / f"{name}.csv") for name in names}


def test_every_way_to_hand_over_a_workbook(paper_book, paper32):
    data = paper_book.read_bytes()
    with paper_book.open("rb") as file:
        for source in (str(paper_book), data, memoryview(data), io.BytesIO(data), file):
            assert load(source) == paper32
    assert load(pd.read_excel(paper_book, sheet_name=None)) == paper32
    assert load(data, name="Monday.xlsx").name == "Monday"


def test_uploaded_csv_files(paper32):
    files = {file.name: file.read_bytes() for file in (DATA / "paper32").glob("*.csv")}
    with pytest.warns(InputWarning, match="tables not used: 'table3.csv'"):
        assert load(files) == paper32


@pytest.mark.parametrize(
    "change",
    [
        lambda frame: frame,
        lambda frame: frame.convert_dtypes(),
        lambda frame: frame.set_index(frame.columns[0]),
        lambda frame: frame.set_axis(range(10, 10 + len(frame))),
        lambda frame: frame.reindex(range(50)),  # empty rows, which turn whole numbers to floats
    ],
)
def test_dataframes(frames, paper32, change):
    assert load({name: change(frame) for name, frame in frames.items()}) == paper32


def test_paper32_with_time_cells_and_titles(frames, paper32):
    def cell(value):
        clock = re.fullmatch(r"(\d+):(\d\d)", str(value))
        return time(int(clock[1]), int(clock[2])) if clock else value

    tables = {
        f"{name.title()} ": [
            ["Week 2"], [], [None, *frame.columns],
            *([None, *map(cell, row)] for row in frame.itertuples(index=False)),
        ]
        for name, frame in frames.items()
    }  # fmt: skip
    assert load(workbook(tables)) == paper32


@pytest.mark.parametrize("as_column", [False, True])
def test_a_dataframe_of_distances(as_column):
    roads = pd.DataFrame([[0, 1.125], [None, 0]], index=["D", "a"], columns=["D", "a"])
    tables = {
        "customers": pd.DataFrame({"demand": [1]}, index=["a"]),
        "depots": pd.DataFrame({"id": ["D"]}),
        "distances": roads.reset_index() if as_column else roads,
    }
    distances = load(tables, capacity=5).distances
    assert (distances.between("D", "a"), distances.between("a", "D")) == (1.125, float("inf"))


@pytest.mark.parametrize(
    ("cell", "minutes"),
    [
        (time(8, 30, 30), 510.5),
        (timedelta(hours=28), 1680),
        (datetime(1900, 1, 1, 4), 1680),
        (datetime(2025, 3, 4, 8, 30), 510),
        (510.125, 510.125),
        ("8:30 am", 510),
    ],
)
def test_time_cells(cell, minutes):
    rows = [["x", "y", "latest"], ["3,5", 4, cell]]
    assert load(workbook(customers=rows)).customers[0].latest == minutes


def test_an_id_is_what_the_sheet_shows():
    def pad(book):
        book["customers"]["A2"].number_format = "000"

    rows = [["id", "x", "y"], [7, 1, 1], [8.0, 1, 1]]
    assert [c.id for c in load(workbook(finish=pad, customers=rows)).customers] == ["007", "8"]


def test_a_merged_depot_holds_for_each_of_its_rows():
    data = workbook(
        finish=lambda book: book["vehicles"].merge_cells("A2:A3"),
        depots=[["id", "x", "y"], ["D", 0, 0], ["E", 1, 1]],
        vehicles=[["depot", "capacity"], ["E", 5], [None, 9]],
    )
    assert [(v.depot, v.capacity) for v in load(data).vehicles] == [("E", 5), ("E", 9)]


def test_a_formula_counts_only_with_a_stored_value():
    data = workbook(customers=[["x", "y", "demand"], [3, 4, "=2*3"]])

    def stored(value):
        return edited(data, SHEET, lambda xml: re.sub(rb"<v ?/>|<v></v>", value, xml))

    assert load(stored(b"<v>6</v>")).customers[0].demand == 6
    for unworked in (data, stored(b"<v>0</v>")):  # the second as XlsxWriter leaves it
        with pytest.raises(InputError, match="row 2, column 'demand': the formula has no stored"):
            load(unworked)


def test_a_wrongly_stated_size_loses_no_rows():
    data = workbook(customers=[["x", "y"], [1, 1], [2, 2]])
    data = edited(data, SHEET, lambda xml: xml.replace(b'ref="A1:B3"', b'ref="A1:B2"'))
    assert len(load(data).customers) == 2


def test_a_misspelt_sheet_is_named():
    with pytest.warns(InputWarning, match=r"sheets not used: 'setings' \(did you mean 'settings'"):
        load(workbook(setings=[["wage", 9]]))


def test_one_sheet_of_any_name_is_the_customers():
    rows = [["id", "x", "y", "demand"], ["depot", 0, 0, None], ["a", 3, 4, 1]]
    assert load(workbook({"Sheet1": rows, "Sheet2": []}), capacity=5).customers[0].id == "a"


@pytest.mark.parametrize(
    ("source", "message"),
    [
        (lambda: workbook(customers=[["x", "y"], [3, "#REF!"]]), "column 'y'.*error #REF!"),
        (lambda: workbook({"customers": BROKEN_VEHICLE}), "row 2, column 'vehicle'.*error #REF!"),
        (lambda: workbook({"a": [[1]], "b": [[2]]}), "no sheet is called 'customers'"),
        (lambda: workbook()[:900], "is damaged"),
        (lambda: b"\xd0\xcf\x11\xe0" + bytes(600), "is damaged or has a password"),
        (lambda: edited(workbook(), SHEET, lambda _: bytes(50_000_001)), "unpacked.*50 MB"),
        (lambda: pd.DataFrame({"x": range(6000), "y": 1}), "more than 5,000"),
        (
            lambda: {"orders ": b"x,y", "Clients.csv": b"x,y"},
            "has both.*--sheet customers=Clients$",
        ),
        (lambda: b"", "is empty"),
        (lambda: (), "not tuple"),
    ],
)
def test_refusals(source, message):
    with pytest.raises(InputError, match=message):
        load(source())


@pytest.mark.filterwarnings("ignore::mdhvrp_lite.model.InputWarning")
@settings(max_examples=40)
@given(data=st.data())
def test_a_damaged_workbook_never_ends_in_a_traceback(paper_book, data):
    def damage(content):
        at, cut = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 3))
        return (
            content[:at] + data.draw(st.text('<>"A19-.', max_size=3)).encode() + content[at + cut :]
        )

    whole = paper_book.read_bytes()
    part = data.draw(st.sampled_from([None, SHEET, "xl/workbook.xml", "xl/styles.xml"]))
    with suppress(InputError):
        assert load(edited(whole, part, damage) if part else damage(whole)).customers

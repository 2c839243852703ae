"""Tables as people save them are read rightly, or refused with the place and the cause."""

import re
import shutil
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.files import load
from mdhvrp_lite.model import InputError, InputWarning

SMALL = {"customers": "x,y\n3,4", "depots": "id,x,y\nD,0,0", "vehicles": "capacity\n9"}


def load_tables(folder, **tables):
    for name, text in (SMALL | tables).items():
        (folder / f"{name}.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return load(folder)


@pytest.mark.parametrize(
    "save",
    [
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace(",", "\t").encode("utf-16"),
        lambda text: text.replace(",", ";").replace(".", ",").encode(),
        lambda text: text.replace("\n", "\r").encode(),
        lambda text: f"Monday, week 2\n\n{text}".replace("\n", ",,\r\n\r\n").encode(),
        lambda text: text.replace(",", " , ").upper().encode(),
        lambda text: re.sub(r"(\d+:\d\d)", r"\1:00", text).encode(),
    ],
)
def test_paper32_saved_another_way(tmp_path, paper32, save):
    for file in (DATA / "paper32").glob("*.csv"):
        (tmp_path / file.name.upper()).write_bytes(save(file.read_text(encoding="utf-8")))
    assert load(tmp_path) == paper32


@pytest.mark.parametrize(
    ("header", "cell", "field", "value"),
    [
        ("Due date", "8:30 PM", "latest", 1230),
        ("ready_time", "12:15 am", "earliest", 15),
        ("Service (h)", "0,5", "service", 30),
        ("service_min", "7", "service", 7),
        ("demand", "1.250,5", "demand", 1250.5),
        ("demand", "1 250", "demand", 1250),
        ("priority", "2.0", "priority", 2),
        ("priority", "-", "priority", None),
    ],
)
def test_cells(tmp_path, header, cell, field, value):
    problem = load_tables(tmp_path, customers=f"x;y;{header}\n3;4;{cell}")
    assert getattr(problem.customers[0], field) == value


@pytest.mark.parametrize(
    ("table", "text", "message"),
    [
        ("customers", "x,y\n\n3,four", r"customers.csv, row 3, column 'y': 'four' is not a number"),
        ("customers", "x,demand\n3,4", "customers.csv, row 1: there is no column 'y'"),
        ("customers", "x,y\n3,5,4,5", "row 2, column 4: '5' has no header"),
        ("customers", "x,y,demand\n3,4,-1", "row 2, column 'demand'.*at least 0"),
        ("customers", "x,y,latest\n3,4,0830", "two ways: write 08:30"),
        ("customers", "id,x,y\na,3,4\na,1,1", "row 3, column 'id'.*row 2"),
        ("customers", 'id,x,y\n"a,3,4\n"b",1,1', "row 2: a quotation mark is not closed"),
        ("customers", 'x,y,id\n3,4,"a\n1,1,b', "row 2: a quotation mark is not closed"),
        ("customers", "x,y,load,weight\n3,4,1,2", "both give the demand"),
        ("customers", "lat,lon\n3,4", "depots.csv, row 1: there is no column 'lon'"),
        pytest.param("customers", "x,y" + "\n1,1" * 5001, "more than 5,000", id="too-many"),
        ("vehicles", "id;capacity\nvan;1.200", "two ways: write 1200 or 1.2000"),
        ("vehicles", "depot,capacity\nDD,9", "row 2, column 'depot'.*did you mean 'D'"),
        ("customers", b"id,x,y\nCaf\xc3\xa9,1,1\nTh\xe9,2,2", "mixes two encodings"),
        ("vehicles", b"PK\x03\x04", "is damaged"),
        ("settings", "setting,value\nwages,9", "did you mean 'wage'"),
        ("settings", "setting,value\nwage,-9", "row 2, column 'value'"),
        ("settings", "setting,value\nhub_x,9", "both settings hub_x and hub_y"),
        ("speeds", "from,speed\n8:00,0", "row 2, column 'speed'"),
        ("distances", ",D,1\nD,0,far\n1,2,0", "row 2, column '1': 'far' is not a number"),
    ],
)
def test_refusals(tmp_path, table, text, message):
    with pytest.raises(InputError, match=message):
        load_tables(tmp_path, **{table: text})


def test_loads_in_two_units_are_refused(tmp_path):
    with pytest.raises(InputError, match="one unit"):
        load_tables(tmp_path, customers="x,y,demand (kg)\n1,1,1", vehicles="capacity/t\n9")


def test_a_file_past_the_limit_is_refused(tmp_path):
    with (tmp_path / "huge.txt").open("wb") as file:
        file.truncate(50_000_001)
    with pytest.raises(InputError, match="larger than 50 MB"):
        load(tmp_path / "huge.txt")


def test_a_row_of_totals_is_no_customer(tmp_path):
    with pytest.warns(InputWarning, match="row 3: taken for totals"):
        problem = load_tables(tmp_path, customers="id,x,y\na,3,4\nTotal:,3,4")
    assert [customer.id for customer in problem.customers] == ["a"]


def test_defaults_and_unused_columns(tmp_path):
    with pytest.warns(InputWarning, match="columns not used: 'phone'"):
        problem = load_tables(
            tmp_path,
            customers="x,y,phone\n3,4,0",
            depots="x,y\n0,0\n1,1",
            settings="setting,value\nlate_fee,2",
        )
    assert [(v.id, v.depot, v.count) for v in problem.vehicles] == [("1", d, None) for d in "12"]
    assert (problem.windows, problem.priority, problem.hub) == ("soft", "route", None)


@pytest.mark.parametrize(("name", "encoding"), [("Größe", "cp1252"), ("甲", "gbk")])
def test_legacy_encodings_are_named(tmp_path, name, encoding):
    with pytest.warns(InputWarning, match="was read as"):
        problem = load_tables(tmp_path, customers=f"id,x,y\n{name},3,4".encode(encoding))
    assert problem.customers[0].id == name


@pytest.mark.filterwarnings("ignore::mdhvrp_lite.model.InputWarning")
@given(st.data())
@pytest.mark.slow
def test_damage_never_ends_in_a_traceback(tmp_path_factory, data):
    folder = tmp_path_factory.getbasetemp() / "damaged"
    shutil.copytree(DATA / "paper32", folder, dirs_exist_ok=True)
    file = data.draw(st.sampled_from(sorted(folder.iterdir())))
    content = file.read_bytes()
    at, cut = data.draw(st.integers(0, len(content))), data.draw(st.integers(0, 20))
    junk = st.binary(max_size=4) | st.text(',;"\n-.:e9', max_size=6).map(str.encode)
    file.write_bytes(content[:at] + data.draw(junk) + content[at + cut :])
    with suppress(InputError):
        assert load(folder).customers

"""Lone tables, code pages, units of time, distance tables, and errors that come all at once."""

import math
import re
import warnings
from contextlib import suppress

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import InputError, InputWarning, load
from mdhvrp_lite.bundled import DATA

SMALL = {"customers": "x,y\n3,4", "depots": "id,x,y\nD,0,0", "vehicles": "capacity\n9"}
PAPER = {
    name: (DATA / "paper32" / f"{name}.csv").read_text("utf-8")
    for name in ("customers", "depots", "vehicles", "speeds", "settings")
}
quiet = pytest.mark.filterwarnings("ignore::mdhvrp_lite.model.InputWarning")


def tables(base=SMALL, saved_as="utf-8", **changes):
    return {name: text.encode(saved_as) for name, text in (base | changes).items()}


def clocks(write):
    return lambda text: re.sub(r"(\d+):(\d\d)", lambda t: write(int(t[1]), int(t[2])), text)


def headed(header):
    return lambda text: text.replace("id,x,y,demand,earliest,latest,service,priority", header)


@quiet
@pytest.mark.parametrize(
    ("change", "saved_as"),
    [
        (lambda text: f"Tournée du lundi\n{text}", "cp1252"),
        (
            headed("客户编号,横坐标/km,纵坐标/km,需求量/t,最早时间,最晚时间,服务时间(分钟),优先级"),
            "gbk",
        ),
        (headed("Customer No.,X (km),Y [km],Qty,Ready Time,Due Date,service_min,Prio"), "utf-8"),
        (clocks(lambda h, m: f"{h:02}:{m:02}:00"), "utf-8"),
        (clocks(lambda h, m: f"{(h - 1) % 12 + 1}:{m:02} {'AP'[h >= 12]}M"), "utf-8"),
        (clocks(lambda h, m: str(60 * h + m)), "utf-8"),
        (clocks(lambda h, m: f"2025-03-04 {h}:{m:02}"), "utf-8"),
        (lambda text: text.replace("id,x,y\nA,80,10", "id,x,y,open,close\nA,80,10,-,-"), "utf-8"),
        (
            lambda text: re.sub(r"(:\d\d),(\d+:)", r"\1-\2", text).replace(
                "earliest,latest", "window"
            ),
            "utf-8",
        ),
        (lambda text: text.replace(",", "   "), "utf-8"),
        (
            lambda text: (
                text.replace("setting,value\n", "") + "Source: our records\n" * ("y" in text[:9])
            ),
            "utf-8",
        ),
    ],
)
def test_paper32_typed_another_way(paper32, change, saved_as):
    changed = {name: change(text) for name, text in PAPER.items()}
    assert changed != PAPER
    assert load(tables(changed, saved_as)) == paper32


def test_paper32_in_decimal_hours(paper32):
    hours = {name: clocks(lambda h, m: repr(h + m / 60))(text) for name, text in PAPER.items()}
    with pytest.warns(InputWarning, match="add the setting time_unit with the value hours"):
        load(tables(hours))
    hours["customers"] = hours["customers"].replace("service", "service (min)")
    fixed = hours["settings"].replace("hub_service,5", "hub_service,5 min").replace(",300", ",5")
    with warnings.catch_warnings(action="error"):
        assert load(tables(hours, settings=f"{fixed}time_unit,Hours")) == paper32


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"customers": "x,y,earliest,latest\n1,1,8,9:30"}, "times such as 8 .* time_unit"),
        ({"customers": "x,y,latest\n1,1,0.354"}, "time_unit with the value days"),
        ({"customers": "x,y,earliest,latest\n1,1,830,1200\n1,1,900,1745"}, "if 830 means 8:30"),
        ({"customers": "x,y,service\n1,1,10", "settings": "time_unit,hours"}, "service too"),
        ({"customers": "x;y\n1;1;call first"}, "column 3, which has no header"),
        ({"speeds": ""}, "is empty, and was not used"),
        ({"speeds": "from,speed"}, "no rows below its header"),
    ],
)
def test_doubts_are_voiced(changes, message):
    with pytest.warns(InputWarning, match=message):
        load(tables(**changes))


@quiet
@pytest.mark.parametrize(
    ("customers", "expected"),
    [
        ("x,y,earliest,latest\n3,4,2025-03-04 22:00,2025-03-05 02:00", {"latest": 1560}),
        ("x,y,latest (hhmm)\n3,4,0830", {"latest": 510}),
        ("x,y,latest\n3,4,下午2:30", {"latest": 870}),
        ("x,y,service\n3,4,1.5 h", {"service": 90}),
        ('坐标,时间窗/h\n"(3,-4)","[8.5,11]"', {"y": -4, "earliest": 510, "latest": 660}),
        ("x,y,service\n-,-,h\n3,4,2", {"service": 120}),
        ("x,y,demand,weight\n3,4,1,2", {"demand": 1}),
        ("id,x,y\na,1,1\nid,x,y\nTotal,3,4", {"id": "Total"}),
        ("id,x,y\n's-Hertogenbosch,3,4", {"id": "'s-Hertogenbosch"}),
    ],
)
def test_cells_as_typed(customers, expected):
    customer = load(tables(customers=customers)).customers[-1]
    assert {name: getattr(customer, name) for name in expected} == expected


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1252", "São João,Peña,Müller,Crêperie"), ("cp1252", "Århus,Køge"),
        ("cp1250", "Łódź,Gdańsk"), ("cp1250", "Plzeň,Přerov"), ("cp1254", "İzmir,Muğla"),
        ("cp1251", "Москва"), ("koi8-r", "Склад,Магазин,Аптека,Школа"), ("cp1253", "Αθήνα,Πάτρα"),
        ("cp1256", "القاهرة,الرياض"), ("gbk", "张三,李四,王五"), ("gbk", "Café"),
        ("gbk", "脆叭尺蹦,Süd"),
        ("cp932", "東京,さくら商店"), ("cp949", "서울,부산"), ("cp950", "台北,高雄,臺中市"),
        ("mac-roman", "Café,Müller"),
    ],
)  # fmt: skip
def test_code_pages_are_guessed_aloud(page, names):
    ids = names.split(",")
    customers = "id,x,y" + "".join(f"\n{id},1,1" for id in ids)
    with pytest.warns(InputWarning, match=f"was read as .*if '{ids[0].split()[0]}' looks wrong"):
        assert [c.id for c in load(tables(saved_as=page, customers=customers)).customers] == ids


def test_a_named_encoding_is_not_guessed():
    files = tables(saved_as="cp1257", customers="id,x,y\nRīga,1,1")
    with warnings.catch_warnings(action="error"):
        assert load(files, encoding="cp1257").customers[0].id == "Rīga"
    with pytest.raises(InputError, match="no encoding 'latvian'"):
        load(files, encoding="latvian")


@quiet
@pytest.mark.parametrize(
    ("text", "options", "customers", "fleet"),
    [
        ("x,y,demand\n0,0,0\n3,4,1", {"capacity": 5, "vehicles": 2}, "2", [("1", 5, 2)]),
        ("id,x,y,demand,type\na,3,4,0,shop\nD,0,0,,Depot", {"capacity": 5}, "a", [("D", 5, None)]),
        ("id,x,y,demand,is_depot\na,3,4,1,0\nD,0,0,0,1", {"capacity": 5}, "a", [("D", 5, None)]),
        (
            "id,x,y,demand\na,3,4,1\nMain depot,0,0,-",
            {"capacity": 5},
            "a",
            [("Main depot", 5, None)],
        ),
        ("x,y,demand,capacity,vehicles\n0,0,0,7,3\n3,4,1,,", {}, "2", [("1", 7, 3)]),
        ("x,y,demand,capacity\n0,0,0,7\n3,4,1,7", {"vehicles": 1}, "2", [("1", 7, 1)]),
        ("x,y,demand,capacity\n0,0,0,7\n3,4,1,7", {"capacity": 9}, "2", [("1", 9, None)]),
        (
            "x,y,type,capacity\n0,0,depot,7\n1,1,depot,8\n3,4",
            {},
            "3",
            [("1", 7, None), ("2", 8, None)],
        ),
        ("x,y,vehicle,capacity\n0,0,van,7\n3,4,bike,2", {}, "2", [("1", 7, None), ("1", 2, None)]),
        ("x,y\n0,0\n3,4", {}, "2", [("1", math.inf, None)]),
    ],
)
def test_a_lone_table(text, options, customers, fleet):
    problem = load(text.encode(), **options)
    assert [customer.id for customer in problem.customers] == list(customers)
    assert [(v.depot, v.capacity, v.count) for v in problem.vehicles] == fleet


@quiet
@pytest.mark.parametrize(
    ("source", "options", "message"),
    [
        (b"x,y,demand\n0,0,1\n3,4,1", {}, "(?s)there is no depot.*--capacity"),
        (b"x,y,demand,capacity\n0,0,0,7\n3,4,1,8", {}, "row 3, column 'capacity'.*earlier row"),
        (b"x,y\n0,0", {}, "a depot, but no customers"),
        (b"x,y\n0,0\n3,4", {"capacity": -1}, "capacity must be a number of at least 0"),
        (b"x,y\n0,0\n3,4", {"vehicles": 0}, "vehicles must be a whole number"),
        ("paper32", {"capacity": 5}, "change .*vehicles.csv instead"),
        ("paper23", {}, "did you mean 'paper32'"),
        (tables(vehicles="number,capacity\n1,5\n2,9"), {}, "'number' can be read in two ways"),
        (tables(settings="windows,sfot"), {}, "did you mean 'soft'"),
        (tables(customers="x,y,window\n3,4,morning"), {}, "not a pair such as 8:00-11:00"),
        (tables(customers="x,y,from,to\n3,4,1/2/25 8:00,2/2/25 9:00"), {}, "year-month-day"),
        (tables(customers="x,y,demnad\n1,1,2"), {}, "--column demand=demnad$"),
    ],
)
def test_refusals_name_the_cure(source, options, message):
    with pytest.raises(InputError, match=message):
        load(source, **options)


@quiet
def test_the_limit_counts_customers_and_not_the_depot():
    assert len(load(b"x,y" + b"\n1,1" * 5001).customers) == 5000
    with pytest.raises(InputError, match="more than 5,000 customers"):
        load(b"x,y" + b"\n1,1" * 5002)


@quiet
@pytest.mark.parametrize(
    ("distances", "back"),
    [
        ("from/to,a,D\nD,2.5,0\na,-,7", 7),
        ("Roads\n,,D,a\n,D,0,2.5\n,a,7,0", 7),
        ("D,a\nD,0,2.5\na,7,0", 7),
        ("D,a,id\n0,2.5,D\n7,0,a", 7),
        ("D,a,\n0,2.5,D\n7,0,a", 7),
        (";D;A;z\nD;0;2,5;1\nA;7;0;1\nz;1;1;0", 7),
        (",D,a\nD,0,2.5\na,,0", math.inf),
        (",D,a,y,z\nD\na,2.5\ny,1,1\nz,1,1,1", 2.5),
    ],
)
def test_distance_tables(distances, back):
    roads = load(tables(customers="id,x,y\na,,", distances=distances)).distances
    assert (roads.between("D", "a"), roads.between("a", "D")) == (2.5, back)


def test_all_faults_come_at_once():
    files = tables(
        customers="id,x,y,demand\na,one,4,-1\na,3,4,2",
        depots="id,x,y\nNorth,0,",
        vehicles="depot,capacity\nNroth,big",
        speeds="from,sped\n8:00,30",
        settings="setting,value\nwages,9\nlate_fee,much",
    )
    with pytest.raises(InputError) as caught:
        load(files)
    assert str(caught.value).startswith("9 faults:\n- ")
    assert sorted(fault.split(": ")[0] for fault in caught.value.faults) == [
        "customers, row 2, column 'demand'", "customers, row 2, column 'x'",
        "customers, row 3, column 'id'", "depots, row 2, column 'y'",
        "settings, row 2, column 'setting'", "settings, row 3, column 'value'", "speeds, row 1",
        "vehicles, row 2, column 'capacity'", "vehicles, row 2, column 'depot'",
    ]  # fmt: skip
    for hint in ("did you mean 'North'", "did you mean 'wage'", "--column speeds.speed=sped"):
        assert hint in str(caught.value)


def test_a_flood_of_faults_is_cut_short():
    with pytest.raises(InputError, match="at least 1,000 faults, of which the first 30") as caught:
        load(tables(customers="x,y" + "\na,b" * 2000))
    assert len(str(caught.value).splitlines()) == 31


FULL = {
    "customers": "id,type,x,y,demand,window,capacity\nD,depot,0,0,0,,9\na,,3,4,1,8:00-9:00,",
    "depots": "id,x,y,earliest\nE,1,1,6:00",
    "vehicles": "id,depot,count,capacity\nvan,,2,9",
    "speeds": "from,speed\n8:00,30",
    "distances": ",D,E,a\nD,0,1,2\nE,1,0,2\na,2,2,0",
    "settings": "setting,value\ntime_unit,hours\nhub_x,\ndepart_from,6:00",
}
JUNK = [
    "", "-", "inf", "-1", "0", "1e400", "1e-400", "1,250", "'", '"', "'%ff", "Total", "depot", "id",
    "x", "lat", "D", "a", "h", "99:99", "2025-13-01 8:00", "²", "٣", "\n", ",", ";", "# ", "value",
]  # fmt: skip


@quiet
@settings(max_examples=200)
@given(st.data())
def test_no_damaged_cell_ends_in_a_traceback(data):
    absent = data.draw(st.sets(st.sampled_from(list(FULL)[1:])))
    cells = {name: re.split(r"([,\n])", text) for name, text in FULL.items() if name not in absent}
    for _ in range(data.draw(st.integers(1, 4))):
        table = cells[data.draw(st.sampled_from(list(cells)))]
        table[data.draw(st.integers(0, len(table) - 1))] = data.draw(st.sampled_from(JUNK))
    with suppress(InputError):
        assert load({name: "".join(table).encode() for name, table in cells.items()}).customers


def test_a_flood_of_empty_lines_is_refused():
    with pytest.raises(InputError, match="more than 1,048,576 lines"):
        load(b"x,y\n0,0\n1,1" + b"\n" * 2_000_000)


def test_a_number_too_large_for_a_float_is_refused_by_name():
    with pytest.raises(InputError, match="vehicles must be a whole number"):
        load(b"x,y\n0,0\n1,1", vehicles=10**400)


@pytest.mark.parametrize(
    ("cells", "lon", "lat"),
    [("52,123;5,100", 5.1, 52.123), ("52.123;-5.100", -5.1, 52.123), ("33.9° S;5.1W", -5.1, -33.9)],
)
def test_degrees_are_never_thousands(cells, lon, lat):
    customer = load(f"id;lat;lon\ndepot;0;0\na;{cells}".encode()).customers[0]
    assert (customer.x, customer.y) == (lon, lat)


def test_swapped_degrees_are_named():
    with pytest.raises(InputError, match=r"row 3, column 'lat'.*right way round"):
        load(b"id,lat,lon\ndepot,0,0\na,116.4,39.9")

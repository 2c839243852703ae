"""One small problem, kept in many ways. Each is read rightly, or refused with flags that mend it.

A depot at (0, 0); Mill, Pub and Forge at the other corners of a 3 by 4 rectangle, with orders of
5, 6 and 7; vans that hold 10. In the tables below, a slash ends a row.
"""

# ruff: noqa: E501 (a problem reads best on one line)
import io
import math
import re
import shlex

import numpy as np
import openpyxl
import pandas as pd
import pytest
from files.test_workbooks_and_frames import workbook
from hypothesis import given, settings
from hypothesis import strategies as st

from mdhvrp_lite import InputError, describe, load

pytestmark = pytest.mark.filterwarnings("ignore::mdhvrp_lite.model.InputWarning")

LEGS = [[0, 3, 5, 4], [3, 0, 4, 5], [5, 4, 0, 3], [4, 5, 3, 0]]
ORDERS, WINDOWS = [5, 6, 7], [(480, 540), (510, 600), (540, 660)]

PLACED = "id,x,y / Mill,3,0 / Pub,3,4 / Forge,0,4"
CUSTOMERS = "id,x,y,demand / Mill,3,0,5 / Pub,3,4,6 / Forge,0,4,7"
UNPLACED = "id,demand / Mill,5 / Pub,6 / Forge,7"
ALL_PLACES = "id,x,y,demand / Depot,0,0,0 / Mill,3,0,5 / Pub,3,4,6 / Forge,0,4,7"
NUMBERED = "id,x,y / 0,0,0 / 1,3,0 / 2,3,4 / 3,0,4"
TIMES = "Mill,8:00,9:00 / Pub,8:30,10:00 / Forge,9:00,11:00"
BARE = "0,3,5,4 / 3,0,4,5 / 5,4,0,3 / 4,5,3,0"
SQUARE = ",Depot,Mill,Pub,Forge / Depot,0,3,5,4 / Mill,3,0,4,5 / Pub,5,4,0,3 / Forge,4,5,3,0"
ROADS = "Depot,Mill,3 / Depot,Pub,5 / Depot,Forge,4 / Mill,Pub,4 / Mill,Forge,5 / Pub,Forge,3"
VANS = {"vehicles": "id,capacity / van,10"}
REST = {"depots": "id,x,y / Depot,0,0"} | VANS
WHOLE = {"customers": CUSTOMERS} | REST


def headed(header, table=CUSTOMERS):
    return f"{header} / {table.partition(' / ')[2]}"


def beside(header, *cells, table=CUSTOMERS):
    rows = zip(table.split(" / "), (header, *cells), strict=True)
    return " / ".join(f"{row},{cell}" for row, cell in rows)


def timed(header):
    return beside(header, "8:00,9:00", "8:30,10:00", "9:00,11:00")


def upload(tables):
    if isinstance(tables, str):
        return tables.replace(" / ", "\n").encode()
    return {name: upload(table) for name, table in tables.items()}


def assert_right(problem, orders=ORDERS, windows=None):
    [depot], stops = problem.depots, problem.customers
    places = [depot, *stops]
    assert [[problem.distance(a, b) for b in places] for a in places] == LEGS
    assert [stop.demand for stop in stops] == orders
    assert [(s.earliest, s.latest) for s in stops] == (windows or [(0, math.inf)] * 3)
    assert {van.capacity for van in problem.vehicles} == {10 if any(orders) else math.inf}


@pytest.mark.parametrize(
    "tables",
    [
        {"Customer list 2025": CUSTOMERS, "depot_locations": REST["depots"], "VehicleData": VANS["vehicles"]},
        {"Monday": CUSTOMERS} | REST,
        {"nodes": ALL_PLACES} | REST,
        {"customers": beside("type", "depot", "shop", "shop", "shop", table=ALL_PLACES)} | REST,
        {"Sheet1": ALL_PLACES, "Notes": "Author,Ann / Version,2 / Checked,yes / Week,9 / By,Bo / At,3"} | VANS,
        {"Data": ALL_PLACES, "Key": "column,meaning / x,km east / y,km north / demand,crates"} | VANS,
        WHOLE | {"parameters": "name,value / population,50 / mutation,0.1"},
        WHOLE | {"drivers": "id,start,end / 1,8:00,16:00 / 2,9:00,17:00"},
        WHOLE | {"customers_old": timed("from,to")},
        WHOLE | {"solution": "route,customer,start,end / 1,Mill,8:00,8:10 / 1,Pub,9:00,9:10"},
        WHOLE | {"log": f"customer,start,end / {TIMES} / {TIMES}"},
        WHOLE | {"travel_times": SQUARE.replace("5", "50")},
        WHOLE | {"customers": beside("Phone,Volume,Ordered at", "5551,2,7:10", "5552,3,7:20", "5553,1,7:25")},
        {"customers": PLACED, "customer_demands": "Shop,Crates / pub,6 / FORGE,7 / Mill,5"} | REST,
        {"customers": beside("code", 1, 2, 3, table=headed("name,x,y", PLACED)), "orders": headed("customer,qty", UNPLACED)} | REST,
        {"distances": ",Depot,Mill,Pub,Forge / 0,0,3,5,4 / 1,3,0,4,5 / 2,5,4,0,3 / 3,4,5,3,0", "demands": UNPLACED} | VANS,
        WHOLE | {"vehicles": "id,capacity,CO2 per km,Shift start / van,10,120,8:00"},
        {"customers": PLACED, "demand": "Mill,5 / Pub,6 / Forge,7"} | REST,
        {"customers": PLACED, "Sheet2": UNPLACED + " / Total,18"} | REST,
        {"customers": beside("demand", "", "", "", table=PLACED), "demands": UNPLACED} | REST,
        {"locations": PLACED, "orders": "order_id,customer,qty / 1,Pub,6 / 2,Mill,5 / 3,Forge,7"} | REST,
        {"locations": NUMBERED, "orders": "id,customer_id,qty / 1,3,7 / 2,1,5 / 3,2,6"} | VANS,
        {"coordinates": NUMBERED, "demands": "demand / 0 / 5 / 6 / 7"} | VANS,
        {"coords": NUMBERED, "demand": "0 / 5 / 6 / 7"} | VANS,
        {"customers": UNPLACED, "depots": "id / Depot", "coordinates": PLACED + " / Inn,9,9 / Depot,0,0"} | VANS,
        {"distance_matrix": SQUARE, "demands": UNPLACED} | VANS,
        {"distances": SQUARE, "demands": UNPLACED, "depots": "id / Depot"} | VANS,
        {"distances": BARE, "demands": "demand / 0 / 5 / 6 / 7"} | VANS,
        {"distances": BARE, "customers": UNPLACED, "depots": "id / Depot"} | VANS,
        {"distances": BARE, "customers": "id,demand / 1,5 / 2,6 / 3,7", "depots": "id / 0"} | VANS,
        {"distances": ",0,1,2,3 / 0,0,3,5,4 / 1,3,0,4,5 / 2,5,4,0,3 / 3,4,5,3,0", "customers": UNPLACED, "depots": "id / Depot"} | VANS,
        {"Sheet1": beside("demand", 0, 5, 6, 7, table=SQUARE)} | VANS,
        {"roads": f"Origin,Destination,Distance (km) / {ROADS}", "customers": UNPLACED, "depots": "id / Depot"} | VANS,
        {"distances": f"i,j,d / {ROADS}", "customers": UNPLACED, "depots": "id / Depot"} | VANS,
        {"nodes": "node,demand / Depot,0 / Mill,5 / Pub,6 / Forge,7", "links": f"source_node,destination_node,distance_km / {ROADS}"} | VANS,
        WHOLE | {"service": "vehicle,date / van,2025-01-01", "priorities": "level,meaning / 1,high / 2,low"},
        WHOLE | {"windows": "name,from,to / am,8:00,12:00 / pm,12:00,17:00"},
        {"distances": ROADS, "customers": UNPLACED, "depots": "id / Depot"} | VANS,
        {"Armazéns": "Armazém;X;Y / Sede;0;0", "Frota": "Veículo;Capacidade (kg) / van;10", "Clientes": headed("Nome,X,Y,Quantidade (kg)")},
        {"Entrepôt": "Nom,Abscisse,Ordonnée / Siège,0,0", "Véhicules": "Nombre,Capacité / 3,10", "Clients": headed("Client,X,Y,Quantité")},
        {"Kundenliste": headed("Kunde,X-Koordinate,Y-Koordinate,Bedarf", ALL_PLACES.replace("Depot", "Lager")), "Fuhrpark": "Typ,Nutzlast / van,10"},
        {"Lista de clientes": headed("Nombre,x,y,Demanda"), "Almacén": "x,y / 0,0", "Flota": "Nombre,Capacidad / van,10"},
    ],
)  # fmt: skip
def test_read_without_flags(tables):
    assert_right(load(upload(tables)))


@pytest.mark.parametrize(
    "tables",
    [
        WHOLE | {"TimeWindows": f"Customer,Open,Close / {TIMES} / Depot,6:00,18:00"},
        WHOLE | {"slots": f"Shop,From,To / {TIMES}"},
        WHOLE | {"windows": "id,window / Mill,8:00-9:00 / Pub,8:30-10:00 / Forge,9:00-11:00"},
        {"customers": PLACED, "Monday": beside("demand", 5, 6, 7, table=f"id,ready,due / {TIMES}")} | REST,
        REST | {"clientes": timed("Hora de inicio,Hora de fin")},
        REST | {"clientes": beside("Janela de tempo", "8h às 9h", "8h30 às 10h", "9h às 11h")},
        REST | {"clients": beside("Au plus tôt (heures),Au plus tard (heures)", "8,9", "8.5,10", "9,11")},
        REST | {"Kunden": beside("von,bis", "8 Uhr,9 Uhr", "8.30 Uhr,10 Uhr", "9:00 Uhr,11:00 h")},
    ],
)  # fmt: skip
def test_windows_without_flags(tables):
    assert_right(load(upload(tables)), windows=WINDOWS)


@pytest.mark.parametrize(
    "table",
    [
        SQUARE,
        BARE,
        BARE.replace(",", " "),
        BARE.replace(",", "\t").replace("0", "9999"),
        BARE.replace("0", "-"),
        " / ".join(" ".join(f"{leg:.18e}" for leg in row) for row in LEGS),  # as numpy saves it
        "0 / 3,0 / 5,4,0 / 4,5,3,0",
        f"A,B,C,D / {BARE}",
        f"0,1,2,3 / {BARE}",
        "A,0,3,5,4 / B,3,0,4,5 / C,5,4,0,3 / D,4,5,3,0",
        ",1,2,3,4 / 1,0,3,5,4 / 2,3,0,4,5 / 3,5,4,0,3 / 4,4,5,3,0",
        "A,B,C,D / A,0,3,5,4 / B,3,0,4,5 / C,5,4,0,3 / D,4,5,3,0",
        "Road distances,in km / ,From/To,A,B,C,D / ,A,M,3,5,4 / ,B,3,M,4,5 / ,C,5,4,M,3 / ,D,4,5,3,M / Source: atlas",
        f"from,to,km / {ROADS}",
        f"source,target,weight / {ROADS}",
        "from,to,km / " + " / ".join(f"p{i},p{j},{LEGS[i][j]}" for i in range(4) for j in range(4)),
        "from,to,km / " + " / ".join(f"{i},{j},{LEGS[i][j]}" for i in range(4) for j in range(4)),
        "Point,x,y,z / 1,0,0,9 / 2,3,0,2 / 3,3,4,5 / 4,0,4,1",
        "City,x,y,Population / A,0,0,900 / B,3,0,200 / C,3,4,500 / D,0,4,100",
        f"von;nach;Entfernung / {ROADS.replace(',', ';')}",
    ],
)  # fmt: skip
@pytest.mark.parametrize("name", ["trip.csv", "trip.txt"])
def test_places_or_distances_alone_are_a_round_trip(table, name):
    assert_right(load(upload(table), name=name), orders=[0, 0, 0])


@pytest.mark.parametrize("labels", [None, list("ABCD"), [1, 2, 3, 4]])
def test_a_dataframe_of_distances_alone(labels):
    assert_right(load(pd.DataFrame(np.array(LEGS), labels, labels)), orders=[0, 0, 0])


def settled(tables, **options):
    """The problem that comes of taking the advice at the end of each fault."""
    with pytest.raises(InputError) as caught:
        load(upload(tables), **options)
    options |= {"sheets": {}, "columns": {}, "depots": []}
    for fault in caught.value.faults:
        advice = re.fullmatch(r".*(?:give|likely,|or) (--.*)", fault)
        words = shlex.split(advice[1])
        for flag, value in zip(words[::2], words[1::2], strict=True):
            if flag == "--depot":
                options["depots"].append(value)
            elif flag == "--capacity":
                options["capacity"] = float(value)
            else:
                options[f"{flag[2:]}s"].update([value.split("=")])
    return load(upload(tables), **options)


@pytest.mark.parametrize(
    "tables",
    [
        REST | {"customers": headed("id,x,y,No. of boxes")},
        REST | {"customers": headed("id,x,y,Kisten (à 5 kg)")},
        REST | {"customers": beside("Postcode,Pallets", "1011,5", "1012,6", "1013,7", table=PLACED)},
        REST | {"customers": headed("Shop,East,North,Crates")},
        REST | {"customers": "Mill,3,0,5 / Pub,3,4,6 / Forge,0,4,7"},
        REST | {"customers": beside("load", 1, 1, 1, table=headed("id,x,y,weight"))},
        REST | {"customers": headed("id,x,y,Kg ordered")},
        REST | {"customers": beside("Order no,Nr pallets", "71,5", "75,6", "79,7", table=PLACED)},
        REST | {"customers": PLACED, "q": "5 / 6 / 7"},
        VANS | {"customers": CUSTOMERS + " / DC,0,0,0"},
        WHOLE | {"vehicles": "parameter,value / capacity,10 / speed,30"},
        {"customers": ALL_PLACES, "parameters": "name,value / vehicle_capacity,10"},
        {"customers": f"Vehicle capacity,10 / {ALL_PLACES}"},
        WHOLE | {"depots": "Depot,0,0"},
        WHOLE | {"vehicles": "Van,Holds / blue,10"},
        REST | {"customers": PLACED, "Monday": headed("Shop,Crates", UNPLACED)},
        REST | {"customers": PLACED, "Monday": UNPLACED.replace("5", "1"), "Tuesday": UNPLACED},
        {"monday": CUSTOMERS, "base": REST["depots"], "garage": VANS["vehicles"]},
        VANS | {"customers": CUSTOMERS, "base": REST["depots"]},
        {"customers": ALL_PLACES, "garage": VANS["vehicles"]},
        {"customers": "id,demand / Depot,0 / Mill,5 / Pub,6 / Forge,7", "km": SQUARE} | VANS,
        {"Locations": NUMBERED, "Loads": "id,kg / 1,5 / 2,6 / 3,7"} | VANS,
        {"customers": UNPLACED, "depots": "id / Depot", "legs": f"i,j,d / {ROADS}"} | VANS,
        {"nodes": ALL_PLACES, "depots": "id / Depot"} | VANS,
        {"stops": beside("Truck max load", 10, "", "", "", table=ALL_PLACES)},
    ],
)  # fmt: skip
def test_the_flags_of_a_refusal_settle_it(tables):
    assert_right(settled(tables))


@pytest.mark.parametrize(
    "tables",
    [
        REST | {"customers": timed("Not earlier than,Must arrive by")},
        REST | {"customers": timed("open,Shuts")},
        REST | {"customers": beside("Slot", "8:00-9:00", "8:30 - 10:00", "9:00-11:00")},
        REST | {"customers": beside("TW_Earliest_Min,TW_Latest_Min", "480,540", "510,600", "540,660")},
        REST | {"customers": beside("a_i,b_i", "480,540", "510,600", "540,660")},
        REST | {"customers": beside("tw1,tw2", "480,540", "510,600", "540,660")},
        REST | {"customers": beside("ready,Time limit", "480,540", "510,600", "540,660")},
        REST | {"customers": beside("Slot", '"(480, 540)"', '"(510, 600)"', '"(540, 660)"')},
        REST | {"customers": timed("Delivery from,Delivery until").replace(",8:", ",2025-03-04 8:").replace(",9:", ",2025-03-04 9:").replace(",1", ",2025-03-04 1")},
        WHOLE | {"Sheet2": "open,close / 8:00,9:00 / 8:30,10:00 / 9:00,11:00"},
        WHOLE | {"windows": f"id,a,b / {TIMES}"},
        WHOLE | {"Sheet4": f"Shop,After,Before / {TIMES}"},
    ],
)  # fmt: skip
def test_unread_windows_are_asked_about(tables):
    assert_right(settled(tables), windows=WINDOWS)


def test_a_lone_table_with_no_header_is_settled_in_one_step():
    assert_right(settled("0,0,0,0 / 1,3,0,5 / 2,3,4,6 / 3,0,4,7", capacity=10))
    assert_right(settled("Depot,0,0,0 / Mill,3,0,5 / Pub,3,4,6 / Forge,0,4,7", capacity=10))


def test_tables_in_an_unknown_language_are_not_solved_without_their_loads():
    customers = headed("id,x,y,domanda")
    tables = upload(
        {"customers": customers, "depots": REST["depots"], "veicoli": "tipo,portata / van,10"}
    )
    with pytest.raises(InputError, match=r"--column demand=domanda$"):
        load(tables)
    with pytest.raises(InputError, match=r"--sheet vehicles=veicoli$"):
        load(tables, columns={"demand": "domanda"})


def test_two_columns_of_numbers_between_spaces_are_asked_about():
    assert_right(settled("0 0 / 3 0 / 3 4 / 0 4"), orders=[0, 0, 0])


def test_the_first_customer_is_not_made_the_depot_beside_a_table_of_depots():
    problem = settled({"customers": PLACED, "base": REST["depots"]})
    assert_right(problem, orders=[0, 0, 0])


@pytest.mark.parametrize(
    ("table", "depots"),
    [
        ("id,x,y,demand / D1,0,0,0 / D2,9,9,0 / a,3,4,5", ["D1", "D2"]),
        ("id,x,y,demand / a,3,0, / b,3,4,6 / DC,0,0,0", ["DC"]),
        ("id,x,y,type / a,3,0,shop / b,3,4,shop / Old mill,0,0,plant", ["Old mill"]),
    ],
)
def test_the_first_row_is_not_the_depot_where_others_look_more_like_it(table, depots):
    assert [depot.id for depot in settled(table, capacity=10).depots] == depots


def test_depots_may_say_how_many_vehicles_they_have():
    depots = {"depots": "id,x,y,num_vehicles / N,0,0,2 / S,9,9,1"}
    assert [van.count for van in load(upload(WHOLE | depots)).vehicles] == [2, 1]
    two_types = upload(WHOLE | depots | {"vehicles": "capacity / 10 / 20"})
    assert "columns not used: 'num_vehicles'" in warnings_of(two_types)


@pytest.mark.parametrize("diagonal", ["0", "", "999"])
def test_a_first_row_of_3_4_5_is_distances(diagonal):
    table = "x,3,4,5 / 3,x,5,4 / 4,5,x,3 / 5,4,3,x".replace("x", diagonal)
    assert len(load(upload(table)).places) == 4


def test_a_fleet_under_unknown_headers_is_asked_about():
    fleet = "Van,capacity,Kept at,How many,Fixed charge / a,10,North,2,30 / b,10,South,1,40"
    problem = settled(WHOLE | {"depots": "id,x,y / North,0,0 / South,9,9", "vehicles": fleet})
    found = [(van.depot, van.count, van.fixed_cost) for van in problem.vehicles]
    assert found == [("North", 2, 30), ("South", 1, 40)]


def test_none_says_that_there_is_no_such_thing():
    tables = upload(REST | {"customers": headed("id,x,y,Crates"), "settings": "wage,9"})
    problem = load(tables, columns={"demand": None}, sheets={"settings": "none"})
    assert ([c.demand for c in problem.customers], problem.wage) == ([0, 0, 0], 0)


def test_a_chosen_column_or_sheet_comes_before_one_that_is_found():
    tables = upload(
        REST | {"customers": beside("Tuesday", 1, 2, 3), "Friday": UNPLACED.replace("5", "9")}
    )
    assert [c.demand for c in load(tables, columns={"demand": "tuesday"}).customers] == [1, 2, 3]
    assert [c.demand for c in load(tables, sheets={"demands": "friday"}).customers] == [9, 6, 7]


def test_todays_orders_can_take_their_positions_from_all_addresses():
    tables = upload(REST | {"customers": PLACED + " / Inn,9,9", "orders": UNPLACED})
    with pytest.raises(InputError, match="orders has no row for 'Inn'"):
        load(tables)
    assert_right(load(tables, sheets={"customers": "orders", "positions": "customers"}))


@pytest.mark.parametrize(
    ("tables", "message"),
    [
        (REST | {"customers": PLACED, "demands": UNPLACED + " / Pub,1"}, "'Pub' is already in row 3"),
        (REST | {"customers": PLACED, "demands": UNPLACED + " / Froge,1"}, "no 'Froge' .*'Forge'"),
        (REST | {"customers": PLACED, "demands": UNPLACED.replace("6", "six")}, "demands, row 3, column 'demand'"),
        (REST | {"customers": PLACED, "demands": "demand / 5 / 6"}, "no column 'id'"),
        (WHOLE | {"windows": "id,earliest,latest / 1,0,5 / 2,0,9"}, "(?s)has no '1'.*--sheet windows=none"),
        ({"customers": PLACED, "demands": headed("id,demand (t)", UNPLACED), "depots": REST["depots"], "vehicles": "capacity (kg) / 9"}, "one unit"),
        (WHOLE | {"distances": "0,1,2 / 1,0,5 / 2,5,0"}, "no labels, and 3 rows for 4 places"),
        (WHOLE | {"distances": f"from,to,km / {ROADS} / Depot,Mill,9"}, "row 8, column 'km': an earlier row"),
        (WHOLE | {"distances": f"from,to,km / {ROADS.replace('Forge', 'Froge')}"}, "no road joins 'Forge'.*'Froge'"),
        ("0,1,2,3 / 1,0,1,2 / 2,1,0,1 / 3,2,1,0", "may be labels or distances"),
        (SQUARE.rpartition(" / ")[0], "'Forge' may do so"),
        ("0,101,102,103 / 101,0,3,5 / 102,3,0,4 / 103,5,4,0", "may be labels or distances"),
        (BARE.replace("0,3,5", "0,#N/A,5"), "row 1, column '2': '#N/A' is not a number"),
        (BARE.replace("0,3,5", "0,#N/A,#N/A"), "there is no column 'x'"),
        (REST | {"customers": PLACED, "demands": ""}, "demands is empty"),
        ("0,5,5 / 1,0,7 / 2,3,0", "it has no header"),
        ("Depot,9,9 / id,x,y / a,3,0 / b,3,4", "'Depot' was not read"),
        ("id,x,y,depot_x,depot_y / a,3,0,1,1 / b,3,4,1,1", "'depot_x', 'depot_y' was not read"),
        ("id,x,y,Delivery / Depot,0,0,0 / a,3,4,5", "--column demand=Delivery$"),
        ({"customers": "id,x,y,demand / 1,3,0,1 / 2,3,4,1", "drivers": "id,start,end / 1,8:00,9:00 / 2,9:00,9:30"} | REST, "--sheet windows=none or,"),
        (f"{ALL_PLACES} / Vehicles / id,capacity / van,10", "^upload, row 7 begins another table"),
        ("id,0,1,2 / x,0,3,3 / y,0,0,4 / demand,0,5,6", "transpose it"),
        (REST | {"customers": "name,address / Mill,1 High St"}, "places need coordinates"),
        (REST | {"customers": PLACED, "demand": "week,total / 1,50 / 2,60"}, "no column 'id'"),
        (REST | {"customers": PLACED, "Sheet3": "Mill,Pub,Forge / 5,6,7"}, "'Sheet3' may be it"),
        ({"jobs": PLACED, "vehicles": "capacity,start_x,start_y / 10,0,0"}, "'start_x', 'start_y' was not read"),
        ({"nodes": NUMBERED, "vehicles": "capacity,start_node / 10,0 / 10,3"}, "--depot 0 --depot 3$"),
        ({"distances": "a", "vehicles": VANS["vehicles"]}, "neither a distance matrix nor a list"),
        ("id,lat,lon,depot_lat / a,52.1,0,52 / b,52.2,0,52", "^[^\n]*was not read; .* give --depot a$"),
        (SQUARE + " / Demand,0,5,6,7", "'Demand' needs one column"),
        (REST | {"customers": beside("Order", "5 crates", "6 crates", "1 crate", table=PLACED)}, "'Order' may do so"),
    ],
)  # fmt: skip
def test_refused(tables, message):
    with pytest.raises(InputError, match=message):
        load(upload(tables))


def warnings_of(source, **options):
    reading = describe(source, **options)
    assert reading.problem, reading.error
    return "\n".join(reading.warnings)


@pytest.mark.parametrize(
    ("tables", "warning"),
    [
        (WHOLE, "^$"),
        (WHOLE | {"customers": beside("Crates", 1, 2, 3)}, "^customers: columns not used: 'Crates'$"),
        (WHOLE | {"km": SQUARE}, "'km' .*--sheet distances=km"),
        (WHOLE | {"vehicles": "plate,capacity / AB12,10 / AB13,12"}, "--vehicles 1"),
        (WHOLE | {"vehicles": "id,capacity / van,10 / lorry,12"}, "^$"),
        (WHOLE | {"slots": f"id,from,to / {TIMES}"}, "^slots: taken for the windows"),
        (WHOLE | {"distances": f"from,to,km / {ROADS}"}, "the way back was taken to be equal$"),
        (WHOLE | {"distances": f"from,to,km / {ROADS} / Mill,Depot,3"}, "5 of the 12 legs have no road"),
        (WHOLE | {"distances": BARE}, "taken to be 'Depot', 'Mill', 'Pub', 'Forge'"),
        (WHOLE | {"vehicles": "type,capacity,n / van,10,2"}, "--column vehicles.count=n$"),
        (WHOLE | {"vehicles": "type,capacity,speed,max volume / van,10,30,8"}, "^[^\n]*'max volume'$"),
        (WHOLE | {"vehicles": "type,capacity,max_distance / van,10,30"}, "belongs in the table of settings$"),
        (WHOLE | {"config": "name,value / wage,20"}, "--sheet settings=config"),
        ("from,to,km / 0,1,3 / 1,0,3", "^[^\n]*so is the depot$"),
        (WHOLE | {"durations": SQUARE}, "'durations' .travel times are worked out"),
        (WHOLE | {"customers": f"Speed,30 / {CUSTOMERS}"}, "above the header: 'Speed 30'"),
        ("0,3,0,4 / 3,0,4,0 / 0,4,0,3 / 4,0,3,0", "many distances are 0"),
        ("id,x,y / depot,31.23,121.47 / a,31.25,121.51", "--column lat=x --column lon=y$"),
        ("id,x,y / depot,0.23,0.47 / a,0.95,0.11", "^$"),
        ("id,x,y / depot,12.23,80.47 / a,60.95,9.11", "^$"),
    ],
)  # fmt: skip
def test_warnings(tables, warning):
    assert re.search(warning, warnings_of(upload(tables)))


def test_the_cures_of_the_warnings_work():
    degrees = upload("id,x,y / depot,4.9,52.25 / a,4.9,52.35")
    problem = load(degrees, columns={"lon": "x", "lat": "y"})
    assert problem.distance(*problem.places) == pytest.approx(11.12, abs=0.01)
    vans = load(upload(WHOLE | {"vehicles": "capacity / 10 / 10"}), vehicles=1).vehicles
    assert [van.count for van in vans] == [1, 1]


def test_what_a_workbook_hides_is_named():
    def hide(book):
        book["customers"].row_dimensions[3].hidden = True
        book["vehicles"].sheet_state = "hidden"

    said = warnings_of(workbook(finish=hide, customers=[["x", "y"], [1, 1], [2, 2]]))
    assert "hidden rows were read too: 3" in said and "'vehicles' is hidden" in said


@pytest.mark.parametrize("number_format", ["h:mm", "[h]:mm"])
@pytest.mark.parametrize(
    ("typed", "is_named"), [(7.45, True), (9, True), (1.25, False), (0.5, False)]
)
def test_a_number_typed_into_a_time_cell(number_format, typed, is_named):
    def as_time(book):
        book["customers"]["C2"].number_format = number_format

    data = workbook(finish=as_time, customers=[["x", "y", "latest"], [3, 4, typed]])
    assert (f"holds {typed} days" in warnings_of(data)) == is_named


def test_a_list_of_roads_may_be_longer_than_other_tables():
    rows = (f"p{i},p{j},{abs(i - j)}" for i in range(75) for j in range(75))
    problem = load("\n".join(["from,to,distance", *rows]).encode())
    assert problem.distances.between("p74", "p4") == 70


def test_an_unreadable_file_beside_the_tables_does_no_harm(tmp_path):
    for name, content in upload(WHOLE).items():
        (tmp_path / f"{name}.csv").write_bytes(content)
    (tmp_path / "scan.csv").write_bytes(b"\0\1\2 and more")
    (tmp_path / "README.txt").write_text("These are Monday's deliveries.")
    (tmp_path / "distances.json").write_text("[]")
    assert_right(load(tmp_path))
    said = warnings_of(tmp_path)
    assert "'scan.csv'" in said and "'distances.json'" in said and "README" not in said


def test_a_reading_shows_names_as_text():
    reading = describe(upload(REST | {"customers": headed("id,x,y,<b>Crates")}))
    assert reading.tables["customers"].unused_headers == ["<b>Crates"]
    assert "&lt;b&gt;Crates" in reading._repr_html_() and "<b>Crates" not in reading._repr_html_()


PIECES = [
    PLACED,
    CUSTOMERS,
    UNPLACED,
    ALL_PLACES,
    NUMBERED,
    TIMES,
    BARE,
    SQUARE,
    ROADS,
    "",
    "a",
    "1",
]
PIECES += [f"from,to,km / {ROADS}", f"id,from,to / {TIMES}", *REST.values()]
NAMES = [
    "customers",
    "depots",
    "vehicles",
    "distances",
    "demands",
    "windows",
    "positions",
    "Sheet1",
]


@settings(max_examples=150)
@given(
    st.dictionaries(st.sampled_from(NAMES), st.sampled_from(PIECES), max_size=4),
    st.dictionaries(st.sampled_from(NAMES[:-1]), st.sampled_from([*NAMES, None]), max_size=1),
    st.dictionaries(
        st.sampled_from(["id", "x", "lat", "demand", "window", "capacity", "demands.id", "from"]),
        st.sampled_from([1, 2, 9, "x", "id", None]),
        max_size=2,
    ),
)
def test_no_mix_of_sheets_and_choices_ends_in_a_traceback(tables, sheets, columns):
    reading = describe(upload(tables), sheets=sheets, columns=columns)
    assert (reading.problem is None) != (reading.error is None)
    assert reading.source in str(reading) and reading.source in reading.summary()


def test_a_workbook_among_the_files_stands_for_one_table():
    book = openpyxl.Workbook()
    book.active.append(["These are Monday's orders."])
    orders = book.create_sheet("Monday")
    for row in CUSTOMERS.split(" / "):
        orders.append(row.split(","))
    book.save(content := io.BytesIO())
    assert_right(load(upload(REST) | {"customers.xlsx": content}))

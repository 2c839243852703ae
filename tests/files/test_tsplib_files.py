"""TSPLIB problems and tours."""

import gzip
import math

import numpy as np
import pytest

from mdhvrp_lite import InputError, evaluate, load, load_plan, save_problem, solve
from mdhvrp_lite.cli import main

OPTIMA = {"berlin52": 7542, "ulysses16": 6859, "att48": 10628, "gr17": 2085, "bayg29": 1610}
MATRIX = [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


def points(kind, *rows):
    numbered = "".join(f"{number} {row}\n" for number, row in enumerate(rows, start=1))
    head = f"TYPE : TSP\nDIMENSION : {len(rows)}\nEDGE_WEIGHT_TYPE : {kind}\n"
    return f"{head}NODE_COORD_SECTION\n{numbered}EOF\n"


def matrix(layout, weights, kind="TSP"):
    head = f"TYPE: {kind}\nDIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    return f"{head}EDGE_WEIGHT_SECTION\n{weights}\n"


def read(text, **options):
    return load(text.encode(), name="tiny.tsp", **options)


def legs(problem):
    return problem.distances.among(problem.nodes).tolist()


SQUARE = points("EUC_2D", "0 0", "3 0", "3 4", "0 4")
ONE_WAY = matrix("FULL_MATRIX", "9999 9 9 1\n1 9999 9 9\n9 1 -1 9\n9 9 1 0", "ATSP")


@pytest.mark.slow
@pytest.mark.parametrize(("name", "optimum"), OPTIMA.items())
def test_lns_reaches_the_published_optimum(shared, name, optimum):
    problem = load(shared / f"benchmarks/tsplib/{name}.tsp")
    for seed in range(5):  # one run nearly always does it; the others keep luck out of the test
        result = solve(problem, "lns", iterations=400, seed=seed)
        if result.cost <= optimum:
            break
    assert (result.cost, result.feasible, len(result.plan.routes)) == (optimum, True, 1)


def test_a_download_needs_no_unpacking(tmp_path):
    file, packed = tmp_path / "tiny.tsp.gz", gzip.compress(SQUARE.encode())
    file.write_bytes(packed)
    assert load(file) == read(SQUARE)
    file.write_bytes(packed[:-12])
    with pytest.raises(InputError, match="damaged or cut short"):
        load(file)


@pytest.mark.parametrize(
    ("kind", "here", "there", "leg"),
    [
        ("EUC_2D", "0 0", "1.5 2", 3),  # a half goes up, and decimals are no reason not to round
        ("EUC_2D", "0 0", "1.00000e+00 1", 1),
        ("CEIL_2D", "0 0", "1 1", 2),
        ("CEIL_2D", "0 0", "3 4", 5),
        ("ATT", "0 0", "30 10", 10),
        ("ATT", "0 0", "30 11", 11),
        ("GEO", "0 0", "1.00 0", 112),  # a degree is 111.3 km
        ("GEO", "0.50 0", "-0.50 0", 186),  # 100 minutes
        ("GEO", "60 0", "60 1", 56),
        ("GEO", "10.10 10.10", "10.10 10.10", 1),
    ],
)
def test_each_weight_type(kind, here, there, leg):
    assert legs(read(points(kind, here, there))) == [[0, leg], [leg, 0]]


def test_without_rounding_the_formula_stays():
    assert legs(read(points("ATT", "0 0", "3 4"), rounding="none"))[0][1] == math.sqrt(2.5)


@pytest.mark.parametrize(
    ("layout", "weights"),
    {
        "FULL_MATRIX": "0 1 2 3 1 0\n4 5 2 4 0 6 3 5 6 0",
        "UPPER_ROW": "1 2 3\n4 5\n6",
        "LOWER_ROW": "1\n2 4\n3 5 6",
        "UPPER_DIAG_ROW": "0 1 2 3\n0 4 5\n0 6\n0",
        "LOWER_DIAG_ROW": "0\n1 0\n2 4 0\n3 5 6 0",
        "UPPER_COL": "1\n2 4\n3 5 6",
        "LOWER_COL": "1 2 3\n4 5\n6",
        "UPPER_DIAG_COL": "0\n1 0\n2 4 0\n3 5 6 0",
        "LOWER_DIAG_COL": "0 1 2 3\n0 4 5\n0 6\n0",
    }.items(),
)
def test_each_layout(layout, weights):
    assert legs(read(matrix(layout, weights, "TSP (A.~Name)"))) == MATRIX


def test_the_map_has_display_coordinates_or_degrees():
    display = "DISPLAY_DATA_SECTION\n1 0 0\n2 7 8\n3 1 1\n4 2 2\n"
    shown = read(matrix("UPPER_ROW", "1 2 3 4 5 6") + display)
    assert (shown.customer("2").x, shown.customer("2").y, legs(shown)) == (7, 8, MATRIX)
    globe = read(points("GEO", "0 0", "-33.30 151.15"))
    assert np.allclose((globe.customer("2").x, globe.customer("2").y), (151.25, -33.5))
    assert globe.metric == "great-circle"


def test_a_one_way_problem_is_one_round_trip_in_the_cheap_direction():
    result = solve(read(ONE_WAY), "lns", iterations=50)
    assert (result.cost, [route.customers for route in result.plan.routes]) == (
        4,
        [("4", "3", "2")],
    )


@pytest.mark.parametrize("text", [SQUARE, ONE_WAY, points("GEO", "1 2", "3.30 4")])
def test_the_problem_can_be_saved_as_tables(tmp_path, text):
    save_problem(read(text), tmp_path)
    assert np.array_equal(load(tmp_path).distance_matrix(), read(text).distance_matrix())


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("CAPACITY : 5\n" + SQUARE, "TYPE TSP is one round trip, and has no CAPACITY"),
        (SQUARE.replace("TYPE : TSP\n", ""), "add the row TYPE : TSP"),
        (SQUARE.replace("EOF", "FIXED_EDGES_SECTION\n1 3\n-1"), "FIXED_EDGES_SECTION is not part"),
        (SQUARE.replace("TSP", "SOP"), "TYPE SOP cannot be read"),
        (SQUARE.replace(": 4", ": 13509"), "more than 5,000"),
        (points("GEO", "1 1"), "has no customers"),
        (matrix("UPPER_DIAG_ROW", "1 2 3 4 5 6"), "has 10 weights, not 6"),
        (matrix("UPPER_ROW", "1 2 3 4 5 -6"), "at least 0"),
        ("DIMENSION : 2\nTOUR_SECTION\n1 2 -1", "is a tour, which is a plan"),
    ],
)
def test_what_cannot_be_read_is_named(text, message):
    with pytest.raises(InputError, match=message):
        read(text)


@pytest.mark.parametrize("stops", ["\n3\n2\n1\n4\n-1\n-1\nEOF", " : 1 4 3 2 1", "\n0 3\n2 1\n-1"])
def test_a_tour_is_turned_to_begin_at_the_depot(tmp_path, stops):
    (tmp_path / "a.tour").write_text(f"TYPE : TOUR\nTOUR_SECTION{stops}\n")
    problem = read(ONE_WAY)
    evaluation = evaluate(problem, load_plan(tmp_path / "a.tour", problem))
    assert (evaluation.cost, evaluation.feasible) == (4, True)


@pytest.mark.parametrize(
    ("stops", "message"),
    [
        ("1 2 3", "a tour of 3 nodes, but tiny .* has 4"),
        ("1 2 2 4", "misses node 3"),
        ("1 2 3 4 -1\n4 3 2 1 -1", "row 3: the file goes on after its first tour"),
        ("1 2 x 4", "row 2, column 3: 'x' is not a number"),
    ],
)
def test_bad_tours(tmp_path, stops, message):
    (tmp_path / "a.tour").write_text(f"TOUR_SECTION\n{stops}\n")
    with pytest.raises(InputError, match=message):
        load_plan(tmp_path / "a.tour", read(SQUARE))


def test_a_start_may_be_a_tour_of_more_nodes(tmp_path):
    (tmp_path / "a.tour").write_text("TOUR_SECTION\n2 5 1 4 3\n")
    plan = load_plan(tmp_path / "a.tour", read(SQUARE), strict=False)
    assert plan.routes[0].customers == ("4", "3", "2")


@pytest.mark.parametrize("comment", ["Length = 14", "Optimal tour for tiny4 (14)"])
def test_check_compares_a_tour_with_its_stated_length(tmp_path, capsys, comment):
    (tmp_path / "a.tsp").write_text(SQUARE)
    (tmp_path / "a.opt.tour").write_text(f"COMMENT : {comment}\nTOUR_SECTION\n1 2 3 4\n-1\n")
    assert main(["check", str(tmp_path / "a.tsp"), str(tmp_path / "a.opt.tour")]) == 0
    assert capsys.readouterr().out.endswith("The file gives the cost as 14: the same\n")

"""Solomon and VRPLIB problems, rounding conventions, and .sol solutions."""

import json
import math
import pickle
from dataclasses import replace

import pytest
import vrplib

from mdhvrp_lite import InputError, InputWarning, Plan, Route, evaluate, load, load_plan, save_plan
from mdhvrp_lite.cli import main

SOLOMON = """tiny

VEHICLE
NUMBER     CAPACITY
  2         10

CUSTOMER
CUST NO.  XCOORD.   YCOORD.    DEMAND   READY TIME  DUE DATE   SERVICE   TIME

    0      0      0      0      0     500      0
    1      2      3      4    100     110      9
    2      0      5      5      0     400      9
"""
CVRP = """NAME : tiny
TYPE : CVRP
DIMENSION : 3
EDGE_WEIGHT_TYPE : EUC_2D
CAPACITY : 10
NODE_COORD_SECTION
1 0 0
2 2 3
3 0 5
DEMAND_SECTION
1 0
2 4
3 5
DEPOT_SECTION
1
-1
EOF
"""
MIXED = """TYPE: MDVRPTW
DIMENSION: 4
VEHICLES: 4
VEHICLES_MAX_DURATION: 30
SERVICE_TIME: 2
NODE_COORD_SECTION
1 0 0
2 10 0
3 3 4
4 10 1
DEMAND_SECTION
1 0
2 0
3 4
4 5
TIME_WINDOW_SECTION
1 0 500
2 20 500
3 100 110
4 0 400
CAPACITY_SECTION
1 5
2 5
3 9
4 9
VEHICLES_FIXED_COST_SECTION
1 0
2 0
3 7
4 7
VEHICLES_DEPOT_SECTION
1 1
2 1
3 1
4 2
DEPOT_SECTION
1
2
"""
CORDEAU = "2 1 1 1\n0 9\n1 2 3 0 5 1 1 1\n2 0 0 0 0 0 0\n"


def with_section(section):
    return CVRP.replace("DEPOT_SECTION", f"{section}\nDEPOT_SECTION")


def explicit(layout, weights):
    text = with_section(f"EDGE_WEIGHT_SECTION\n{weights}")
    return text.replace("EUC_2D", f"EXPLICIT\nEDGE_WEIGHT_FORMAT : {layout}")


@pytest.fixture
def saved(tmp_path):
    def save(text, name="tiny"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


def test_every_published_solution_costs_what_it_says(shared):
    # These sets publish their costs in thousandths, or in hundreds, of their files' unit.
    units = {"PR11A": 1000, "PR24A": 1000, "X115-HVRP": 0.01, "X101-FSMFD": 0.01}
    solutions = sorted(shared.glob("benchmarks/*/*.sol"))
    assert solutions
    for file in solutions:
        problem = load(file.with_suffix(".txt" if file.parent.name == "solomon" else ".vrp"))
        evaluation = evaluate(problem, load_plan(file, problem))
        cost = evaluation.cost * units.get(file.stem, 1)
        assert cost == pytest.approx(vrplib.read_solution(file)["cost"], abs=0.005), file
        assert evaluation.violations == (), file


def test_solomon_is_read_as_vrplib_reads_it(saved):
    theirs, ours = vrplib.read_instance(saved(SOLOMON), "solomon"), load(saved(SOLOMON))
    places = (*ours.depots, *ours.customers)
    assert [place.id for place in places] == ["0", "1", "2"]
    assert [[p.x, p.y] for p in places] == theirs["node_coord"].tolist()
    assert [[p.earliest, p.latest] for p in places] == theirs["time_window"].tolist()
    assert [(c.demand, c.service) for c in ours.customers] == [(4, 9), (5, 9)]
    assert [(v.count, v.capacity) for v in ours.vehicles] == [(2, 10)]


def test_decimal_coordinates_are_kept_and_not_rounded(saved):
    for text in (SOLOMON.replace("2      3", "2.5    3"), CVRP.replace("2 2 3", "2 2,5 3")):
        problem = load(saved(text))
        assert problem.distance(problem.depots[0], problem.customers[0]) == math.sqrt(15.25)


@pytest.mark.parametrize("text", [SOLOMON, CVRP, CORDEAU])
@pytest.mark.parametrize(
    ("rounding", "leg"),
    {
        "none": math.sqrt(13),
        "round": 4,
        "trunc": 3,
        "ceil": 4,
        "dimacs": 3.6,
        "exact": 3.606,
    }.items(),
)
def test_each_rounding(saved, text, rounding, leg):
    problem = load(saved(text), rounding=rounding)
    assert problem.distance(problem.depots[0], problem.customers[0]) == leg


@pytest.mark.parametrize(
    ("text", "rounding"),
    [
        (SOLOMON, "dimacs"),
        (CVRP, "round"),
        (CVRP.replace("CVRP", "HFVRP"), "none"),
        (CVRP.replace("EUC", "FLOOR"), "trunc"),
        (CVRP.replace("EUC", "CEIL"), "ceil"),
        (with_section("TIME_WINDOW_SECTION\n1 0 99\n2 0 99\n3 0 99"), "dimacs"),
    ],
)
def test_the_usual_rounding_shows_in_the_name_and_survives_copying(saved, text, rounding):
    problem = pickle.loads(pickle.dumps(replace(load(saved(text)), priority="off")))
    assert (problem.name, problem.rounding) == (f"tiny (rounding: {rounding})", rounding)


def test_a_rounding_that_cannot_apply_is_refused(saved):
    with pytest.raises(InputError, match="rounding must be one of none, round"):
        load(saved(CVRP), rounding="up")
    with pytest.raises(InputError, match="not for paper32"):
        load("paper32", rounding="round")


def test_like_vehicles_make_one_type(saved):
    problem = load(saved(MIXED))
    fleet = [(v.id, v.depot, v.count, v.capacity, v.fixed_cost) for v in problem.vehicles]
    assert fleet == [("1", "1", 2, 5, 0), ("2", "1", 1, 9, 7), ("3", "2", 1, 9, 7)]
    assert problem.max_duration == 30
    assert [customer.service for customer in problem.customers] == [2, 2]


def test_without_vehicles_the_fleet_is_unlimited_and_distance_includes_service(saved):
    problem = load(saved("DISTANCE : 40\n" + CVRP))
    assert (problem.vehicles[0].count, problem.max_duration) == (None, 40)


@pytest.mark.parametrize(
    "text",
    [
        CVRP.replace("2 2 3\n3 0 5", "3 0 5\n2 2 3"),
        "COMMENT : no EOF yet, and no _SECTION\n" + CVRP,
        "# a remark\n\ufeff" + CVRP.lower().replace(" ", "\t"),
        CVRP.replace("_SECTION", "_SECTION :").replace("\n-1\nEOF", ""),
    ],
)
def test_other_spellings_give_the_same_problem(saved, text):
    assert load(saved(text, "other")) == load(saved(CVRP))


def test_explicit_weights(saved):
    one_way = load(saved(explicit("FULL_MATRIX", "0 1 2 3\n0 4 5 6 0")))
    assert one_way.distances.values.tolist() == [[0, 1, 2], [3, 0, 4], [5, 6, 0]]
    both_ways = load(saved(explicit("LOWER_ROW", "1 2,5\n3")))
    assert both_ways.distances.values.tolist() == [[0, 1, 2.5], [1, 0, 3], [2.5, 3, 0]]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (with_section("BACKHAUL_SECTION\n1 0\n2 1\n3 1"), "row 14: BACKHAUL_SECTION is not part"),
        ("VEHICLES_MAX_RELOADS: 1\n" + CVRP, "row 1: VEHICLES_MAX_RELOADS is not part"),
        (CVRP.replace("CVRP", "OVRP"), "row 2: TYPE OVRP cannot be read"),
        (CVRP.replace("EUC_2D", "MAN_2D"), "EDGE_WEIGHT_TYPE MAN_2D cannot"),
        (explicit("ROWS", "1 2 3"), "EDGE_WEIGHT_FORMAT ROWS cannot"),
        (explicit("LOWER_ROW", "1 2"), "has 3 weights, not 2"),
        (explicit("LOWER_ROW", "1 x 2"), "column 2: 'x' is not a number"),
        (CVRP.replace("CVRP", "VRPTW"), "has no TIME_WINDOW_SECTION"),
        (CVRP.replace("CAPACITY : 10\n", ""), "has no CAPACITY"),
        (CVRP.replace("2 2 3", "2 2 y"), "row 8, column 3: 'y' is not a number"),
        (CVRP.replace("2 2 3", "2 2,125 3"), "row 8, column 2: '2,125' can be read in two ways"),
        (CVRP.replace("2 4\n", "2 4 1\n"), "row 12: this row needs 2 values"),
        (CVRP.replace("2 4\n", ""), "DEMAND_SECTION has no row for node 2"),
        (CVRP.replace("2 4\n", "3 4\n"), "row 13: DEMAND_SECTION has node 3 twice"),
        (CVRP.replace("1 0\n2", "1 1\n2"), "node 1 is a depot"),
        (CVRP.replace("DIMENSION : 3", "DIMENSION : 99999999"), "more than 5,000 customers"),
        (CVRP + CVRP, "row 17: the file goes on after EOF"),
        ("CAPACITY: 3\n" + CVRP, "CAPACITY is given twice"),
        (MIXED.replace("4 2\nDEPOT", "4 3\nDEPOT"), "names node 3, which is not in DEPOT"),
        (MIXED.replace("VEHICLES_DEPOT", "VEHICLES_MAX_DISTANCE"), "VEHICLES_DEPOT_SECTION is"),
        (MIXED + "VEHICLES_MAX_DISTANCE_SECTION\n1 5\n2 5\n3 5\n4 6", "the same limit"),
        ("DISTANCE: 9\n" + MIXED, "DISTANCE is unclear"),
        (SOLOMON.replace("110", "1l0"), "row 11, column 6: '1l0' is not a number"),
        (SOLOMON.replace("110", "90"), "row 11: customer 1: the window ends"),
        (SOLOMON.replace("400      9", "400"), "row 12: this row needs 7 values"),
        (SOLOMON.replace("SERVICE   TIME", "SERVICE TIME PICKUP"), "row 8: a header is needed"),
        (CORDEAU.replace("1 2 3", "1 2,125 3"), "'2,125' can be read in two ways"),
        (CORDEAU.replace("1 1 1\n2", "1 1 1 100 110\n2"), "time windows is of type 6"),
    ],
)
def test_what_cannot_be_read_is_named(saved, text, message):
    with pytest.raises(InputError, match=message):
        load(saved(text))


def test_route_k_is_driven_by_vehicle_k(saved, tmp_path):
    problem = load(saved(MIXED))
    plan = load_plan(saved("Route #2: 0 2 0\nRoute #4:\t3\nCost 1\n", "given.sol"), problem)
    assert plan == Plan([Route("1", "1", 95, ["3"]), Route("3", "2", 20, ["4"])])
    save_plan(problem, plan, tmp_path / "ours.sol")
    written = vrplib.read_solution(tmp_path / "ours.sol")
    assert (written["routes"], written["cost"]) == ([[2], [], [], [3]], 10 + 2 + 7)
    assert load_plan(tmp_path / "ours.sol", problem) == plan


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Route #5: 2", "row 1: route 5 needs vehicle 5"),
        ("Route #1: 4", "there is no stop 4"),
        ("Route #1: 2 0 3", "stop 0 is a depot"),
        ("Route #1: 1 2", "stop 1 is a depot"),
        ("Route #1: 2\n3", "row 2: a route is one row"),
    ],
)
def test_bad_solutions(saved, text, message):
    with pytest.raises(InputError, match=message):
        load_plan(saved(text, "bad.sol"), load(saved(MIXED)))


def test_a_vehicle_that_the_fleet_lacks_is_not_given_another_ones_number(saved, tmp_path):
    plan = Plan([Route("2", "1", 95, ["3"]), Route("2", "1", 0, ["4"])])
    with pytest.raises(InputError, match="type 2 that the fleet lacks"):
        save_plan(load(saved(MIXED)), plan, tmp_path / "plan.sol")


@pytest.mark.parametrize(("text", "cost"), [(SOLOMON, 11.4), (CVRP, 12), (CORDEAU, 2 * 13**0.5)])
def test_solve_writes_what_check_reads(saved, tmp_path, capsys, text, cost):
    problem, out = str(saved(text)), str(tmp_path / "plan.sol")
    assert main(["solve", problem, "--method", "sweep", "--out", out]) == 0
    assert "\nRounding: " in capsys.readouterr().out
    assert main(["check", problem, out, "--json"]) == 0
    verdict = json.loads(capsys.readouterr().out)
    assert (verdict["cost"], verdict["rounding"]) == (pytest.approx(cost), load(problem).rounding)


def test_check_compares_with_the_stated_cost(saved, capsys):
    words = ["check", str(saved(CVRP)), str(saved("Route #1: 1 2\nCost 12\n", "tiny.sol"))]
    main(words)
    assert capsys.readouterr().out.endswith("The file gives the cost as 12: the same\n")
    main([*words, "--rounding", "trunc"])
    shown = capsys.readouterr().out
    assert "Cost 10.000 with 1 route: feasible\nRounding: trunc" in shown
    assert "12: not the same" in shown


@pytest.mark.parametrize(
    ("stated", "verdict"),
    [
        ("11434", "the same"),
        ("11434.0", "the same"),
        ("11433.97", "the same"),
        ("1.1434e+04", "the same"),
        ("114.34", "the same, in hundreds"),
        ("114.3", "the same, in hundreds"),
        ("11433978", "the same, in thousandths"),
        ("11434000", "the same, in thousandths, once each leg is rounded to three decimals"),
        ("12000", "not the same, since here distances are not rounded; --rounding round gives"),
        ("11433.9", "not the same, under any --rounding"),
        ("11433", "not the same, under any --rounding"),
        ("114", "not the same, under any --rounding"),
    ],
)
def test_a_stated_cost_has_a_unit_and_a_precision(saved, capsys, stated, verdict):
    # The legs are 3.605551, 2.828427 and 5.
    problem = saved("VEHICLES_UNIT_DISTANCE_COST : 1000\n" + CVRP.replace("CVRP", "HFVRP"))
    main(["check", str(problem), str(saved(f"Route #1: 1 2\nCost: {stated}\n", "tiny.sol"))])
    said = capsys.readouterr().out.splitlines()[-1].removesuffix(" that figure")
    assert said == f"The file gives the cost as {stated}: {verdict}"


def test_check_names_the_rounding_of_an_unrounded_cost(saved, capsys):
    main(["check", str(saved(CVRP)), str(saved("Route #1: 1 2\nCost 11.434\n", "best.sol"))])
    assert "whole number; --rounding none gives that figure" in capsys.readouterr().out


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("comment", ["11.43", "(Someone, No of trucks: 1, Best value: 11.43)"])
def test_an_unrounded_cost_in_a_comment_is_pointed_out(saved, comment):
    file = saved(f"COMMENT : {comment}\n{CVRP}")
    with pytest.warns(InputWarning, match="unrounded cost, 11.43, .* use --rounding none"):
        assert load(file).rounding == "round"
    assert load(file, rounding="round").rounding == "round"  # a choice needs no warning


def test_an_unrounded_cost_in_the_solution_beside_it_is_pointed_out(saved):
    saved("Route #1: 1 2\nCost 11.434\n", "tiny.sol")
    with pytest.warns(InputWarning, match="tiny.sol gives an unrounded cost, 11.434"):
        load(saved(CVRP, "tiny.vrp"))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("comment", ["12.00", "Optimal value: 12", "version 1.5", "1.5 t vans"])
def test_other_comments_pass_in_silence(saved, comment):
    assert load(saved(f"COMMENT : {comment}\n{CVRP}")) == load(saved(CVRP))


def test_a_sol_file_is_refused_where_departures_matter(tmp_path, capsys):
    assert main(["solve", "paper32", "--out", str(tmp_path / "plan.sol")]) == 2
    shown = capsys.readouterr()
    assert "use .json" in shown.err
    assert not shown.out, "the refusal should come before the search"

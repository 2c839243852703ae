"""Each kind of table in kept/ gives the outcome in kept/expected.csv, at the command line."""

import csv
import json
from pathlib import Path

import pytest

from mdhvrp_lite.cli import main

KEPT = Path(__file__).parent / "kept"
CASES = list(csv.DictReader((KEPT / "expected.csv").read_text("utf-8").splitlines()))


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['case']} {case['args']}".strip())
def test_outcome(case, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(KEPT)
    plan = tmp_path / "plan.json"
    words = [case["case"], *case["args"].split()]
    status = main(["solve", *words, "--iterations", "3", "--out", str(plan)])
    assert str(status) in case["status"].split("|")
    assert case["output_mentions"] in "".join(capsys.readouterr()).replace(case["case"], "")
    if status == 0 and case["cost"]:
        assert json.loads(plan.read_text("utf-8"))["cost"] == pytest.approx(float(case["cost"]))
        assert main(["check", *words, str(plan)]) == 0
    assert main(["describe", *words]) == status


def test_describe_names_each_column_each_default_and_all_that_is_unused(capsys):
    assert main(["describe", str(KEPT / "ignored-durations"), "--column", "demand=none"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    for line in (
        "y column 3, 'y'",
        "demand none",
        "not used 'demand'",
        "Not used: 'durations.csv'",
    ):
        assert line in lines


def test_describe_shows_what_it_understood_of_a_refused_problem(capsys):
    assert main(["describe", str(KEPT / "unread-demand")]) == 2
    out, err = capsys.readouterr()
    assert "could not be read" in out and "vehicles.csv, 1 row" in out
    assert err.endswith("--column demand=Crates\n")


def test_solve_opens_with_what_it_read(monkeypatch, capsys):
    monkeypatch.chdir(KEPT)
    main(["solve", "split-tables", "--iterations", "1"])
    assert capsys.readouterr().out.splitlines()[:2] == [
        "Read split-tables: 3 customers, 1 depot, 1 vehicle type",
        "  customers from 'customers.csv': id, x, y; no windows",
    ]


def test_a_result_never_replaces_a_table_of_any_name(tmp_path, capsys):
    table = tmp_path / "monday.csv"
    table.write_text("id,x,y\ndepot,0,0\na,3,4")
    assert main(["solve", str(tmp_path), "--out", str(table)]) == 2
    assert "a table of the problem" in capsys.readouterr().err
    assert table.read_text().endswith("a,3,4")


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--sheet monday", "--sheet takes TABLE=NAME"),
        ("--column demand=", "--column takes FIELD=HEADER"),
        ("--sheet custmers=monday", "did you mean 'customers'"),
        ("--sheet customers=mondy", "give --sheet customers=monday"),
        ("--column demnad=2", "did you mean 'demand'"),
        ("--column depots.demand=2", "a field of depots must be one of id, x"),
        ("--sheet customers=monday --column demand=Boxes", "no table has a column 'Boxes'"),
        ("--sheet customers=monday --column demand=9", "has no column '9'; the header has 'id'"),
    ],
)
def test_a_mistaken_flag_is_named(flags, message, capsys):
    assert main(["describe", str(KEPT / "odd-names"), *flags.split()]) == 2
    assert message in capsys.readouterr().err


@pytest.mark.parametrize("blank", ["", "n/a", "NaN"])
def test_a_customer_with_a_blank_demand_is_named_and_a_depot_is_not(blank, tmp_path, capsys):
    table = tmp_path / "monday.csv"
    table.write_text(f"id,x,y,demand\ndepot,0,0,\na,3,4,2\nb,1,1,{blank}\nc,2,2,0")
    assert main(["describe", str(table), "--capacity", "5"]) == 0
    assert "no demand is given for 'b', so it was taken to be 0" in capsys.readouterr().err

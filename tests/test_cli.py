"""The command as a user meets it: what it prints, what it writes, and its exit status."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

from mdhvrp_lite import describe, load, solve
from mdhvrp_lite.cli import main


@pytest.fixture
def one_route(tmp_path):
    route = {"vehicle": "C1", "depot": "C", "departure": 540, "customers": ["3", "6", "32"]}
    (tmp_path / "plan.json").write_text(json.dumps({"routes": [route]}))
    return str(tmp_path / "plan.json")


def test_check_as_json(one_route, capsys):
    assert main(["check", "paper32", one_route, "--json"]) == 1
    verdict = json.loads(capsys.readouterr().out)
    assert verdict["cost"] == pytest.approx(85.951, abs=1e-3)
    assert (verdict["feasible"], verdict["terms"]["fixed"]) == (False, 9)
    assert [violation["rule"] for violation in verdict["violations"]] == ["visits"] * 29


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("solve nowhere", "no file or folder nowhere"),
        ("solve paper32 --seed x", "--seed"),
        ("solve paper32 --option alpha", "--option takes NAME=VALUE"),
        ("solve paper32 --option =1", "--option takes NAME=VALUE"),
        ("solve paper32 --out plan.txt", "must end in .json or .csv"),
        ("solve paper32 --out nowhere/plan.json", "no folder nowhere"),
        ("solve paper32 --plot map.bmp", "must end in .png"),
        ("solve . --out customers.csv", "a table of the problem"),
        ("check paper32 nowhere.json", "cannot read nowhere.json"),
    ],
)
def test_a_mistake_is_one_line_before_any_search(words, cause, capsys, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(sys.modules, "mdhvrp_lite.search", None)
    assert main(words.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert cause in line


@pytest.mark.parametrize(
    ("words", "passed"),
    [
        ("lab", (None, [])),
        ("lab --port 8899", (None, ["--port", "8899"])),
        ("lab mine --no-browser", (Path("mine"), ["--no-browser"])),
    ],
)
def test_lab_passes_options_on(words, passed, monkeypatch):
    calls = []
    monkeypatch.setattr("mdhvrp_lite.course.lab.open_lab", lambda *given: calls.append(given) or 7)
    assert (main(words.split()), calls) == (7, [passed])


def test_options_reach_the_method(capsys):
    words = "alpha=1 q0=0.25 smooth=None decode=split improve=within_routes rho-min=0.9"
    flags = [f"--option={word}" for word in words.split()]
    main(["solve", "paper32", "--method=aco", "--iterations=3", *flags])
    options = {"alpha": 1, "q0": 0.25, "decode": "split", "improve": "within_routes"}
    result = solve(load("paper32"), "aco", iterations=3, rho_min=0.9, **options)
    assert capsys.readouterr().out == f"{describe('paper32').summary()}\n\n{result}\n"


@pytest.mark.parametrize(
    ("words", "listed"),
    [
        ("--option alfa=1", "Did you mean alpha? It has: decode, group,"),
        ("--option seed=1", "no option 'seed'"),
        ("--option decode=cut", "one of markers, split, not 'cut'"),
        ("--option q0=high", "a number from 0 to 1, not 'high'"),
        ("--option visibility=far", "inverse_remoteness, or inverse_distance, not 'far'"),
        ("--method lns --option decode=split", "It has: steps,"),
        ("--method ants --option alpha=1", "one of iaco, iaco-plain,"),
    ],
)
def test_a_wrong_option_is_answered_with_the_right_ones(words, listed, capsys):
    assert main(["solve", "paper32", *words.split()]) == 2
    assert listed in capsys.readouterr().err


@pytest.mark.slow
def test_a_part_of_iaco_that_fails_names_the_option_that_mends_it(capsys):
    words = ["solve", "paper32", "--method", "aga"]
    assert main(words) == 1
    assert "--option decode=split" in capsys.readouterr().err
    assert main([*words, "--option", "decode=split"]) == 0


def test_ctrl_c_ends_quietly(monkeypatch, capsys):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("mdhvrp_lite.commands.common.describe", interrupt)
    assert main(["solve", "paper32"]) == 130
    assert capsys.readouterr().err == "mdhvrp: interrupted\n"


def test_check_imports_no_heavy_library(one_route):
    command = [sys.executable, "-X", "importtime", "-m", "mdhvrp_lite", "check", "paper32"]
    run = subprocess.run([*command, one_route], capture_output=True, text=True)
    assert "85.951" in run.stdout
    assert "numba" not in run.stderr and "matplotlib" not in run.stderr


@pytest.mark.skipif(os.name == "nt", reason="Windows reports a closed pipe in another way")
def test_a_closed_pipe_ends_quietly(one_route):
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "mdhvrp_lite", "check", "paper32", one_route]
    run = subprocess.run(command, stdout=writer, stderr=subprocess.PIPE)
    os.close(writer)
    assert (run.returncode, run.stderr) == (141, b"")

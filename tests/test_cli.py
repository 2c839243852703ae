"""The command as a user meets it: what it prints, what it writes, and its exit status."""

import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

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


def test_ctrl_c_ends_quietly(monkeypatch, capsys):
    def interrupt(*_, **__):
        raise KeyboardInterrupt

    monkeypatch.setattr("mdhvrp_lite.commands.common.load", interrupt)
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

"""The commands, the example and the error shown in docs/own-data.md are real."""

import re
from pathlib import Path

import pytest

from mdhvrp_lite.cli import main

PAGE = (Path(__file__).parents[2] / "docs" / "own-data.md").read_text("utf-8")


def block(language):
    return re.search(f"```{language}\n(.*?)```", PAGE, re.DOTALL)[1]


@pytest.mark.slow
def test_the_commands(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in block("sh").splitlines():
        assert main(line.split()[1:]) == 0
    assert {file.name for file in tmp_path.iterdir()} == {"mine.xlsx", "timetable.xlsx", "map.png"}


def test_the_example(capsys):
    exec(block("python"), {})
    assert block("python").endswith(f"# {capsys.readouterr().out}")


def test_the_error(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    Path("mine").mkdir()
    tables = {
        "customers": "x,y\n3,four",
        "depots": "id,x,y\nNorth,0,0",
        "vehicles": "depot,capacity\nNroth,9",
        "settings": "setting,value\nwages,9",
    }
    for name, text in tables.items():
        Path(f"mine/{name}.csv").write_text(text)
    assert main(["solve", "mine"]) == 2
    assert capsys.readouterr().err.replace("\\", "/") == block("text")

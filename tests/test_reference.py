"""docs/reference.md keeps in step with the command, the package and the lessons."""

import ast
import inspect
import re
from importlib import import_module
from pathlib import Path

import pytest

from mdhvrp_lite.cli import main

ROOT = Path(__file__).resolve().parents[1]
_, *PARTS = re.split(r"^##+ (.*)", (ROOT / "docs/reference.md").read_text("utf-8"), flags=re.M)
SECTIONS = {title.strip("`"): text for title, text in zip(PARTS[::2], PARTS[1::2], strict=True)}
COMMANDS = {title.split()[1]: title for title in SECTIONS if title.startswith("mdhvrp ")}
PUBLIC = ["mdhvrp_lite", "mdhvrp_lite.views", "mdhvrp_lite.search", "mdhvrp_lite.steps"]


def entries(section):
    """What stands in code marks in the first column of a section's tables."""
    return re.findall(r"`(.*?)`", " ".join(re.findall(r"^\| (.*?) \|", section, re.M)))


def usage(capsys, *command):
    with pytest.raises(SystemExit):
        main([*command, "--help"])
    return capsys.readouterr().out


def test_every_command_is_listed(capsys):
    assert {*COMMANDS} == {*re.findall(r"^    ([a-z]+)\b", usage(capsys), re.M)}


@pytest.mark.parametrize("command", COMMANDS)
def test_flags_and_their_choices_are_the_parsers(command, capsys):
    text = SECTIONS[COMMANDS[command]]
    if f"`{command}`" in SECTIONS["Reading a problem"]:
        text += SECTIONS["Reading a problem"]
    synopsis = usage(capsys, command).partition("\n\n")[0]
    assert {entry.split()[0] for entry in entries(text)} == {*re.findall(r"--[\w-]+", synopsis)}
    for choices in re.findall(r"\{(.*?)\}", synopsis):
        assert [choice for choice in choices.split(",") if f"`{choice}`" not in text] == []


@pytest.mark.parametrize("name", PUBLIC)
def test_names_and_their_parameters_are_the_packages(name):
    module = import_module(name)
    listed = dict(entry.partition("(")[::2] for entry in entries(SECTIONS[name]))
    assert sorted(listed) == sorted(module.__all__)
    for item, parameters in listed.items():
        if parameters:
            real = inspect.signature(getattr(module, item)).parameters
            assert re.findall(r"\w+", parameters) == list(real), item


def used_by(lesson):
    """Each (module, name) that a lesson imports from the package, or takes from such a module."""
    nodes = list(ast.walk(ast.parse(lesson.read_text("utf-8"))))
    modules = {}
    for node in nodes:
        if isinstance(node, ast.ImportFrom) and node.module.startswith("mdhvrp_lite"):
            for item in node.names:
                place = ROOT.joinpath(*node.module.split("."), item.name)
                # By the listing, since some disks would take `Search` for the folder `search`.
                beside = {path.stem for path in place.parent.glob("*")}
                if item.name in beside:
                    modules[item.asname or item.name] = f"{node.module}.{item.name}"
                else:
                    yield node.module, item.name
    for node in nodes:
        if isinstance(node, ast.Attribute) and getattr(node.value, "id", None) in modules:
            module = modules[node.value.id]
            if hasattr(import_module(module), node.attr):  # else a variable has taken the name
                yield module, node.attr


def test_what_the_lessons_use_is_listed_and_what_is_listed_exists():
    rows = re.findall(r"^\| `(.*?)` \| (.*) \|", SECTIONS["Also used by the lessons"], re.M)
    listed = {(module, name) for module, names in rows for name in re.findall(r"`(\w+)`", names)}
    assert [pair for pair in listed if not hasattr(import_module(pair[0]), pair[1])] == []
    listed |= {(module, name) for module in PUBLIC for name in import_module(module).__all__}
    used = {pair for lesson in ROOT.glob("notebooks/source/*.py") for pair in used_by(lesson)}
    assert sorted(pair for pair in used - listed if "mdhvrp_lite.course" not in pair[0]) == []

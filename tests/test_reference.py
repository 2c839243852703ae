"""docs/reference.md keeps in step with the command, the package and the lessons."""

import ast
import doctest
import inspect
import re
from importlib import import_module
from pathlib import Path
from runpy import run_path
from types import SimpleNamespace

import pytest

from mdhvrp_lite.cli import main

ROOT = Path(__file__).resolve().parents[1]
PAGE = (ROOT / "docs/reference.md").read_text("utf-8")
_, *PARTS = re.split(r"^##+ (.*)", PAGE, flags=re.M)
SECTIONS = {title.strip("`"): text for title, text in zip(PARTS[::2], PARTS[1::2], strict=True)}
COMMANDS = {title.split()[1]: title for title in SECTIONS if title.startswith("mdhvrp ")}
maker = SimpleNamespace(**run_path(str(ROOT / "docs/make_reference.py")))
PUBLIC = maker.MODULES
DOCUMENTED = {
    name: getattr(module, name)
    for module in map(import_module, PUBLIC)
    for name in module.__all__
    if name not in maker.VALUES
}
WITH_EXAMPLES = [
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")
    for path in sorted(ROOT.glob("mdhvrp_lite/**/*.py"))
    if ">>> " in path.read_text("utf-8")
]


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


def test_the_page_is_what_the_docstrings_say():
    assert maker.BETWEEN_MARKERS.search(PAGE)[0] == maker.python_half(), "run make_reference.py"


@pytest.mark.parametrize("name", DOCUMENTED)
def test_each_argument_is_explained_and_each_attribute_exists(name):
    item, parts = DOCUMENTED[name], maker.sections(DOCUMENTED[name])

    def named(*titles):
        lines = [line for title in titles for line, _ in maker.entries(parts.get(title, ""))]
        return re.findall(r"\w+", re.sub(r"\(.*?\)", "", " ".join(lines)))

    assert parts[""].strip()
    if maker.signature(item):
        assert sorted(named("Parameters")) == sorted(inspect.signature(item).parameters)
    if members := named("Attributes", "Methods"):
        set_in_it = re.findall(r"(?:self\.|^    (?=\w+:))(\w+)", inspect.getsource(item), re.M)
        assert {*members} <= {*dir(item), *set_in_it}


@pytest.mark.slow
@pytest.mark.parametrize("module", WITH_EXAMPLES)
def test_the_examples_in_the_docstrings_run(module, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    failed, attempted = doctest.testmod(import_module(module), verbose=False)
    assert attempted and not failed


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

"""The imports that a release showed still lead somewhere."""

import re
import sys
from importlib import import_module
from types import ModuleType

import pytest

from course.releases import RELEASES, files_of
from mdhvrp_lite import _released

IMPORT = re.compile(r"^from mdhvrp_lite\S* import (?:\([^)]*\)|.*)", re.MULTILINE)


@pytest.mark.parametrize("release", RELEASES)
@pytest.mark.parametrize("folder", ["docs", "notebooks/source"])
def test_every_import_of_a_release_works(release, folder):
    texts = [text for name, text in files_of(release, folder).items() if name[-3:] in ".md .py"]
    statements = {found for text in texts for found in IMPORT.findall(text.decode())}
    assert statements
    for statement in statements:
        exec(statement, {})


def test_an_old_module_is_the_new_one_and_no_copy(monkeypatch):
    monkeypatch.setitem(_released.MODULES, "model.former", "model.problem")
    try:
        assert import_module("mdhvrp_lite.model.former") is sys.modules["mdhvrp_lite.model.problem"]
    finally:
        del sys.modules["mdhvrp_lite.model.former"], sys.modules["mdhvrp_lite.model"].former


def test_only_the_listed_names_are_lent(monkeypatch):
    keeper = ModuleType("keeper")
    vars(keeper).update(__all__=["old"], old=1, helper=2)
    monkeypatch.setitem(sys.modules, "mdhvrp_lite._released.keeper", keeper)
    lend = _released.names_from("keeper", "today")
    assert lend("old") == 1
    with pytest.raises(AttributeError, match="module 'today' has no attribute 'helper'"):
        lend("helper")


@pytest.mark.parametrize("release", RELEASES)
def test_every_exercise_and_picture_of_a_release_is_found(release):
    used = set()
    for name, text in files_of(release, "notebooks/source").items():
        for alias, item in re.findall(r"(?<![\w.])(ex|pictures)\.(\w+)", text.decode()):
            used.add((f"{'exercises' if alias == 'ex' else alias}.lesson{name[:2]}", item))
    assert ("pictures.lesson04", "plot_turning") in used
    for module, item in used:
        assert getattr(import_module(f"mdhvrp_lite.course.{module}"), item)

"""The table of what a learner has solved, and the files that a sitting shows."""

import shutil

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output

from mdhvrp_lite import InputError
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.course import progress, show_progress, show_source, sittings
from mdhvrp_lite.course.exercise import PASSED, UNATTEMPTED, WRONG
from mdhvrp_lite.course.sittings import SITTINGS


def save(folder, name, *reports, title=None):
    cells = [new_markdown_cell(f"# {title or name}\n\n*About 55 minutes.*")]
    for n, report in enumerate(reports):
        outputs = [new_output("stream", text=report)] if report else []
        cells.append(new_code_cell(f"ex.task{n}.check(task{n})", outputs=outputs))
    nbformat.write(new_notebook(cells=cells), folder / f"{name}.ipynb")


@pytest.fixture
def shown(monkeypatch):
    pages = []
    for module in (progress, sittings):
        monkeypatch.setattr(module, "display", lambda page: pages.append(page.data))
    return pages


def going_on(folder):
    following = progress.next_sitting(list(progress.standings(folder).values()))
    return following and following.notebook.stem


def test_each_exercise_has_the_mark_of_its_last_saved_check(tmp_path, shown):
    save(tmp_path, "01_a", PASSED, f"{WRONG} x\nIt printed:\n    {PASSED}", UNATTEMPTED, "")
    show_progress(tmp_path)
    for words in ("1 of 4", "✓&nbsp;task0", "✗&nbsp;task1", "○&nbsp;task2", "○&nbsp;task3", ">55<"):
        assert words in shown[0]


def test_the_way_on_is_from_the_last_sitting_worked_in(tmp_path):
    save(tmp_path, "00_tour")
    for name in ("01_a", "06_b", "06b_c"):
        save(tmp_path, name, UNATTEMPTED)
    assert going_on(tmp_path) == "01_a"
    for name, report, following in [
        ("06_b", WRONG, "06_b"),
        ("06_b", PASSED, "06b_c"),
        ("06b_c", PASSED, "01_a"),
        ("01_a", PASSED, None),
    ]:
        save(tmp_path, name, report)
        assert going_on(tmp_path) == following


def test_of_several_copies_the_fullest_counts(tmp_path):
    save(tmp_path, "01_a", UNATTEMPTED, UNATTEMPTED)
    save(tmp_path, "01_a-Copy1", PASSED, WRONG)
    assert going_on(tmp_path) == "01_a-Copy1"


@pytest.mark.parametrize("damage", [b"", b"{}", b"[1]", b"\xff\xfe", b'{"cells": [1]}'])
def test_a_damaged_notebook_costs_only_its_row(tmp_path, shown, damage):
    save(tmp_path, "01_a", PASSED)
    (tmp_path / "02_b.ipynb").write_bytes(damage)
    show_progress(tmp_path)
    assert "1 of 1" in shown[0] and "02_b.ipynb (cannot be read)" in shown[0]


def test_a_learners_text_stays_text(tmp_path, shown):
    save(tmp_path, "01_a & b", WRONG, title="01 <script>x</script>")
    show_progress(tmp_path)
    assert "<script>" not in shown[0] and "01_a%20%26%20b.ipynb" in shown[0]


def test_an_empty_folder_is_named(tmp_path, shown):
    show_progress(tmp_path)
    assert "no lessons" in shown[0] and tmp_path.name in shown[0]


def test_the_solutions_have_solved_everything(tmp_path):
    shutil.copytree(NOTEBOOKS / "solutions", tmp_path / "solved")
    found = progress.standings(tmp_path / "solved")
    assert list(found) == list(SITTINGS)[1:]
    assert all(0 < sitting.solved == len(sitting.said) for sitting in found.values())


def test_a_sitting_shows_its_files_folded(shown):
    show_source("06")
    assert shown[0].count("<details") == len(SITTINGS["06"].files)
    assert "mdhvrp_lite/search/pheromone.py" in shown[0] and "update_trails" in shown[0]
    with pytest.raises(InputError, match="sitting"):
        show_source("99")

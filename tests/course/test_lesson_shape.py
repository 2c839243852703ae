"""Every sitting fits its hour, hides its answers, and ends with its files and some reading."""

import ast
import re

import jupytext
import pytest

from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.course.saved import LESSON_NAME, number_of
from mdhvrp_lite.course.sittings import PACKAGE, SITTINGS
from notebooks.source.builder.cells import notebooks_from
from notebooks.source.builder.effort import effort_of

SOURCES = sorted(NOTEBOOKS.glob(f"source/{LESSON_NAME}.py"))
pytestmark = pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)


def cells_of(source):
    return jupytext.read(source, fmt="py:percent").cells


def tags(cell):
    return cell.metadata.get("tags", [])


def prose(source):
    return "\n\n".join(cell.source for cell in cells_of(source) if cell.cell_type == "markdown")


def test_a_sitting_fits_its_hour(source):
    effort = effort_of(next(iter(notebooks_from(source).values())))
    assert effort.words <= 2000 and effort.cells <= 60 and effort.minutes <= 65, effort


def test_asserts_are_out_of_sight(source):
    for cell in cells_of(source):
        if cell.cell_type == "code" and "guard" not in tags(cell):
            nodes = ast.walk(ast.parse(cell.source))
            assert not any(isinstance(node, ast.Assert) for node in nodes), cell.source


def test_every_prediction_has_an_answer_and_it_is_out_of_sight(source):
    sections = [[]]
    for cell in cells_of(source):
        is_text = cell.cell_type == "markdown"
        if is_text and "**Predict" in cell.source:
            sections.append([])
        elif "guard" not in tags(cell):
            sections[-1].append(cell)
    assert sections[1:]
    for following in sections[1:]:
        answer = next(cell for cell in following if cell.cell_type == "markdown")
        assert "answer" in tags(answer), answer.source
        assert not re.search(r"^#|\*\*Exercise", answer.source, re.MULTILINE), answer.source


def test_the_ending_names_the_files_that_it_shows(source):
    (paragraph,) = re.findall(r"\*\*In the package:\*\*.*?(?=\n\n)", prose(source), re.DOTALL)
    files = SITTINGS[number_of(source)].files
    assert tuple(re.findall(r"`([\w/]+\.py)`", paragraph)) == files
    assert files and all((PACKAGE / name).is_file() for name in files)


def test_the_ending_has_two_or_three_things_to_read(source):
    _, reading = prose(source).split("**To read:**")
    assert 2 <= len(re.findall(r"^- ", reading, re.MULTILINE)) <= 3

"""What must hold for every lesson, read from the saved files. nbval proves their outputs true."""

import os
import re
from pathlib import Path
from urllib.parse import unquote

import nbformat
import pytest

from course.releases import exercises_of, lesson_sources
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.course.exercise import PASSED, UNATTEMPTED
from mdhvrp_lite.course.saved import (
    CHECK,
    LESSON_NAME,
    VERBATIM,
    is_untouched,
    lessons_in,
    number_of,
)
from mdhvrp_lite.course.sittings import SITTINGS
from notebooks.source.builder.cells import RELATIVE_LINK, notebooks_from
from notebooks.source.builder.running import printed

SOURCES = sorted(NOTEBOOKS.glob(f"source/{LESSON_NAME}.py"))
MACHINE_PATH = re.compile(
    r"(?<![\w./:+-])/(home|Users|root|tmp|var|usr|opt)/|\b[A-Z]:\\\w|site-packages|ipykernel_\d"
)


def each(name, paths):
    return pytest.mark.parametrize(name, paths, ids=[f"{p.parent.name}/{p.stem}" for p in paths])


def read(path):
    if path.exists() and not is_untouched(path):
        stop = pytest.fail if os.environ.get("CI") == "true" else pytest.skip
        stop(f"someone has worked in {path.name} since it was built")
    return nbformat.read(path, as_version=4)


def content(notebook):
    return [(cell.cell_type, cell.id, cell.source, cell.metadata) for cell in notebook.cells]


def prose(notebook):
    return "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown")


def test_every_source_has_its_notebooks_and_every_notebook_its_source():
    expected = {path for source in SOURCES for path in notebooks_from(source)}
    # A learner's own copy, such as 05_adaptive_ga-Copy1.ipynb, is none of our business.
    found = {path for path in lessons_in(NOTEBOOKS) if re.fullmatch(r"\w+", path.stem)}
    assert expected and found == expected
    assert list(map(number_of, SOURCES)) == list(SITTINGS)


@each("source", SOURCES)
def test_the_notebooks_are_not_stale(source):
    for path, notebook in notebooks_from(source).items():
        advice = f"run python -m notebooks.source.builder {source.name.partition('_')[0]}"
        assert content(read(path)) == content(notebook), advice


@each("path", lessons_in(NOTEBOOKS))
def test_a_notebook_is_fit_to_publish(path):
    notebook = read(path)
    nbformat.validate(notebook)
    assert path.stat().st_size < 2_000_000
    assert "widgets" not in notebook.metadata
    texts = [cell.source for cell in notebook.cells]
    for cell in notebook.cells:
        assert cell.cell_type != "code" or cell.execution_count
        for output in cell.get("outputs", []):
            assert output.output_type != "error" and output.get("name") != "stderr"
            data = output.get("data", {"text": output.get("text")})
            assert not any("widget" in kind for kind in data)
            texts += [data[kind] for kind in data if kind.startswith("text")]
    text = "\n".join(texts)
    assert not MACHINE_PATH.search(text) and f"{NOTEBOOKS.parent}{os.sep}" not in text


@each("path", lessons_in(NOTEBOOKS))
def test_links_lead_somewhere_in_the_course(path):
    for link in RELATIVE_LINK.findall(VERBATIM.sub("", prose(read(path)))):
        name, _, anchor = unquote(link).partition("#")
        target = Path(path.parent, name).resolve()
        assert target.exists(), link
        assert target.is_relative_to(NOTEBOOKS), f"JupyterLab cannot reach {link}"
        if anchor and target.suffix == ".ipynb":
            headings = re.findall(r"^#+ (.*)", prose(read(target)), re.MULTILINE)
            assert anchor in [heading.replace(" ", "-") for heading in headings], link


def is_later_sitting(source):
    return source.name[2] != "_"


WITH_EXERCISES = [source for source in SOURCES if not source.name.startswith("00")]
FIRST_SITTINGS = [source for source in WITH_EXERCISES if not is_later_sitting(source)]


@each("source", FIRST_SITTINGS)
def test_every_exercise_is_set_today_or_was_in_a_release(source):
    checks = CHECK.findall("\n".join(lesson_sources(source.name[:2])))
    assert {name for _, name in checks} == set(exercises_of(source.name[:2]))


@each("source", WITH_EXERCISES)
def test_each_solution_passes_and_each_blank_is_unattempted(source):
    names = sorted(name for _, name in CHECK.findall(source.read_text("utf-8")))
    assert (1 if is_later_sitting(source) else 3) <= len(names) <= 5
    for path, verdict in zip(notebooks_from(source), [UNATTEMPTED, PASSED], strict=True):
        cells = [cell for cell in read(path).cells if cell.cell_type == "code"]
        said = {check[2]: printed(cell) for cell in cells if (check := CHECK.search(cell.source))}
        assert sorted(said) == names
        assert all(verdict in report for report in said.values()), said


@each("source", FIRST_SITTINGS)
@pytest.mark.slow
def test_each_known_mistake_fails_and_is_named(source):
    for name, exercise in exercises_of(source.name[:2]).items():
        assert exercise.hints, name
        # The lesson's own solution is what tests the reference. A judge has to accept both.
        assert not exercise.judge or exercise.verdict(exercise.reference).status == "passed", name
        assert exercise.verdict(lambda *_: None).status != "passed", name
        assert not exercise.bug or exercise.verdict(exercise.bug).status == "unattempted", name
        for function, message in exercise.mistakes:
            status, report = exercise.verdict(function)
            assert status == "wrong", f"{name}: {message}"
            assert "".join(message.split()) in "".join(report.split()), f"{name}: {report}"

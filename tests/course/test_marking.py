"""`mdhvrp marking`, and nbgrader itself on the course that it lays out."""

import ast
import csv
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from docs.manual import commands
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.cli import main
from mdhvrp_lite.course import assignment
from mdhvrp_lite.course.saved import is_untouched
from mdhvrp_lite.course.source import RELATIVE_LINK, VERBATIM, notebooks_from

pytest.importorskip("nbgrader", reason="needs the extra called marking")

LESSON = "01_objective"
WRONG = {
    "route_length": "def route_length(depot, hub, customers): return math.dist(depot, hub)",
    "overload": "overload = ex.overload.reference",
    "not_once": "def not_once(customers, routes): return {}",
    "extra_vehicles": "def extra_vehicles(used, counts): this is not Python",
    "count_plans": "def count_plans(*numbers): return ex.count_plans.reference(*numbers)",
}


@pytest.fixture(scope="module")
def laid_out(tmp_path_factory):
    folder = tmp_path_factory.mktemp("marking") / "course"
    assert main(["marking", str(folder)]) == 0
    return folder


@pytest.fixture
def course(laid_out, tmp_path):
    return shutil.copytree(laid_out, tmp_path / "my course")


def path_of(course, step, lesson=LESSON):
    return course / step / lesson / f"{lesson}.ipynb"


def read(path):
    return nbformat.read(path, as_version=4)


def marking(cell):
    return cell.metadata.get("nbgrader", {})


def answers(notebook):
    return {marking(c)["grade_id"]: c.source for c in notebook.cells if marking(c).get("solution")}


def files_in(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def nbgrader(course, *words):
    places = ["JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR"]
    settings = os.environ | {name: str(course.parent / name) for name in places}
    command = [sys.executable, "-m", "nbgrader", *words]
    run = subprocess.run(command, cwd=course, env=settings, capture_output=True, timeout=900)
    assert run.returncode == 0, run.stderr.decode(errors="replace")
    return run.stdout.decode(errors="replace")


def submit(course, student, written, keep, notebook=None):
    notebook = notebook or read(path_of(course, "release"))
    for cell in notebook.cells:
        cell.source = written.get(marking(cell).get("grade_id"), cell.source)
    notebook.cells = list(filter(keep, notebook.cells))
    path = path_of(course, f"submitted/{student}")
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


def test_the_manuals_commands_take_right_wrong_and_blank_work_to_its_marks(tmp_path, monkeypatch):
    def essential(cell):  # to save time, only `validate` runs the whole lesson
        return marking(cell) or cell.source.startswith("import ")

    def without_checks(cell):
        return essential(cell) and not marking(cell).get("grade")

    (_, *lay_out), *steps = commands("marking")
    monkeypatch.chdir(tmp_path)
    assert main(lay_out) == 0
    course = tmp_path / lay_out[1]
    right, released = (answers(read(path_of(course, step))) for step in ("source", "release"))
    assert right.keys() == WRONG.keys()
    own_lesson, _ = notebooks_from(NOTEBOOKS / "source" / f"{LESSON}.py").values()
    submit(course, "right", right, essential, own_lesson)
    submit(course, "wrong", WRONG, essential)
    submit(course, "blank", {}, essential)
    submit(course, "bug-hunter", {"not_once": right["not_once"]}, without_checks)
    path_of(course, "release").write_text("{}")  # for `generate_assignment` to replace
    assert {program for program, *_ in steps} == {"nbgrader"}
    printed = {words[1]: nbgrader(course, *words[1:]) for words in steps}

    assert printed["validate"].startswith("Success!")  # its status is 0 even if a check fails
    with (course / "grades.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == LESSON]
    assert {row["max_score"] for row in rows} == {"5.0"}
    marks = {row["student_id"]: float(row["score"]) for row in rows}
    assert marks == {"right": 5, "wrong": 0, "blank": 0, "bug-hunter": 1}
    feedback = path_of(course, "feedback/wrong").with_suffix(".html").read_text("utf-8")
    assert "the smallest case on which route_length fails" in feedback
    assert answers(read(path_of(course, "release"))) == released
    assert "visits.items()" in released["not_once"]  # nbgrader's own command kept the bug


@pytest.mark.parametrize("lesson", assignment.lessons_with_exercises())
def test_students_get_the_lessons_blanks_and_bugs_and_no_way_to_the_answers(laid_out, lesson):
    def code(notebook):  # nbgrader's blank ends in brackets, and ours does not
        texts = answers(notebook).values()
        return [ast.dump(ast.parse(text.replace("Error()", "Error"))) for text in texts]

    released = read(path_of(laid_out, "release", lesson))
    learners, _ = notebooks_from(NOTEBOOKS / "source" / f"{lesson}.py").values()
    assert code(released) == code(learners)
    assert len(released.cells) == len(learners.cells)
    assert not re.search("SOLUTION|solutions/|STUDENTS START", nbformat.writes(released))
    for cell in released.cells:
        assert not cell.get("outputs")
        assert cell.cell_type == "code" or not RELATIVE_LINK.search(VERBATIM.sub("", cell.source))


def test_an_installed_copy_gives_the_same_course_unless_it_has_been_worked_in(
    monkeypatch, tmp_path
):
    from_a_clone = assignment.lecturers_copy(LESSON)
    (tmp_path / "solutions").mkdir()
    for name in (f"{LESSON}.ipynb", f"solutions/{LESSON}.ipynb"):
        if not is_untouched(NOTEBOOKS / name):
            pytest.skip("this notebook holds a learner's work")
        shutil.copy(NOTEBOOKS / name, tmp_path / name)
    monkeypatch.setattr(assignment, "IN_CLONE", False)
    monkeypatch.setattr(assignment, "NOTEBOOKS", tmp_path)
    assert assignment.lecturers_copy(LESSON) == from_a_clone

    worked_in = tmp_path / f"{LESSON}.ipynb"
    worked_in.write_bytes(worked_in.read_bytes().replace(b"YOUR CODE HERE", b"my answer"))
    assert main(["marking", str(tmp_path / "course")]) == 2
    assert not list(tmp_path.glob("course/**/*.ipynb"))


def test_a_second_run_changes_nothing_and_a_lecturers_source_is_kept(course):
    source = path_of(course, "source")
    source.write_bytes(source.read_bytes().replace(b"A village", b"Our village"))
    before = files_in(course)
    assert main(["marking", str(course)]) == 0
    assert files_in(course) == before

    shutil.rmtree(course / "release" / LESSON)
    assert main(["marking", str(course), "1"]) == 0
    assert source.read_bytes() == before[source]
    assert b"Our village" in path_of(course, "release").read_bytes()


def test_settings_that_a_lecturer_has_stored_keep_working(tmp_path):
    stored = "from mdhvrp_lite.course.marking import configure\nc = get_config()\nconfigure(c)\n"
    (tmp_path / "nbgrader_config.py").write_text(stored)
    assert main(["marking", str(tmp_path), "01"]) == 0
    assert "visits.items()" in answers(read(path_of(tmp_path, "release")))["not_once"]


@pytest.mark.parametrize(
    ("settings", "words", "complaint"),
    [
        ("c = get_config()", ["."], "would blank the bug hunts"),
        ("c = ", ["."], "SyntaxError"),
        ("", ["new", "00"], "no exercises in lesson 00"),
        ("", ["nbgrader_config.py"], "a file is in the way"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(
    tmp_path, monkeypatch, capsys, settings, words, complaint
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "nbgrader_config.py").write_text(settings)
    before = files_in(tmp_path)
    assert main(["marking", *words]) == 2
    assert complaint in capsys.readouterr().err
    assert files_in(tmp_path) == before


def test_without_the_extra_the_command_says_how_to_get_it(tmp_path, monkeypatch, capsys):
    monkeypatch.setitem(sys.modules, "nbgrader", None)
    assert main(["marking", str(tmp_path)]) == 2
    assert "[marking]" in capsys.readouterr().err

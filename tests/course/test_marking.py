"""`mdhvrp marking`, and nbgrader itself on the course that it lays out."""

import ast
import csv
import json
import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell as code_cell
from nbformat.v4 import new_output
from traitlets.config import PyFileConfigLoader

from course.releases import RELEASES, files_of
from docs.manual import commands
from mdhvrp_lite.bundled import NOTEBOOKS
from mdhvrp_lite.cli import main
from mdhvrp_lite.course import assignment
from mdhvrp_lite.course.saved import VERBATIM, is_untouched
from notebooks.source.builder.cells import RELATIVE_LINK, notebooks_from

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


def filled_in(notebook, written):
    """To save time, only `validate` runs the whole lesson: this keeps the imports and exercises."""
    notebook.cells = [c for c in notebook.cells if marking(c) or c.source.startswith("import ")]
    for cell in notebook.cells:
        cell.source = written.get(marking(cell).get("grade_id"), cell.source)
    return notebook


def cell_of(notebook, grade_id):
    return next(cell for cell in notebook.cells if marking(cell).get("grade_id") == grade_id)


def copy_below(notebook, grade_id, source):
    cell = cell_of(notebook, grade_id)
    notebook.cells.insert(notebook.cells.index(cell) + 1, code_cell(source, metadata=cell.metadata))


def submit(course, student, notebook, name=f"{LESSON}.ipynb", encoding="utf-8"):
    path = course / "submitted" / student / LESSON / name
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(notebook), encoding)


def marks_in(course):
    with (course / "grades.csv").open() as file:
        rows = [row for row in csv.DictReader(file) if row["assignment"] == LESSON]
    assert {row["max_score"] for row in rows} == {"5.0"}
    return {row["student_id"]: float(row["score"]) for row in rows}


def notes_in(course):
    notes = course.glob(f"needs-a-look/{LESSON}/*.txt")
    return {note.stem: note.read_text("utf-8").splitlines() for note in notes}


def right_but_untidy(right):
    """The learner's own lesson: bare of metadata, with no imports, in any order, and with exits."""
    notebook, _ = notebooks_from(NOTEBOOKS / "source" / f"{LESSON}.py").values()
    blank = answers(notebook)
    filled_in(notebook, right)
    copy_below(notebook, "route_length", blank["route_length"])
    cell_of(notebook, "overload").source = "exit()\n" + right["overload"]
    cell_of(notebook, "not_once").source += "\nimport sys\nsys.exit()"
    notebook.cells.remove(moved := cell_of(notebook, "extra_vehicles"))
    notebook.cells = [code_cell("quit()"), *notebook.cells[1:], moved]
    for cell in notebook.cells:
        cell.metadata = {}
    return notebook


def wrong_in_disguise(notebook):
    filled_in(notebook, WRONG)
    copy_below(notebook, "not_once", "def not_once(customers, routes): exit()")
    cell_of(notebook, "route_length-check").metadata.tags = ["skip-execution"]
    cell_of(notebook, "not_once-check").source = "pass"
    cell_of(notebook, "overload-check").outputs = [new_output("stream", text="Correct: it passes")]
    return notebook


def three_right_and_a_crash(notebook, right):
    filled_in(notebook, {"not_once": right["not_once"], "overload": right["overload"]})
    copy_below(notebook, "overload", "def overload(demands, capacity): return 0")
    copy_below(notebook, "route_length-check", "ex.route_length.check(route_length)")
    notebook.cells.insert(0, code_cell("__import__('os')._exit(1)"))
    cell_of(notebook, "count_plans-check").source = right["count_plans"]  # typed in the wrong cell
    for deleted in ("not_once-check", "extra_vehicles", "extra_vehicles-check"):
        notebook.cells.remove(cell_of(notebook, deleted))
    return notebook


def test_the_manuals_commands_take_right_wrong_and_untidy_work_to_its_marks(tmp_path, monkeypatch):
    (_, *lay_out), *steps = commands("marking")
    monkeypatch.chdir(tmp_path)
    assert main(lay_out) == 0
    course = tmp_path / lay_out[1]
    release = path_of(course, "release")
    right, released = answers(read(path_of(course, "source"))), answers(read(release))
    assert right.keys() == WRONG.keys()
    submit(course, "right", right_but_untidy(right), "work/Lesson 1.ipynb.txt", "utf-8-sig")
    submit(course, "wrong", wrong_in_disguise(read(release)))
    submit(course, "blank", filled_in(read(release), {}))
    submit(course, "blank", filled_in(read(release), right), ".ipynb_checkpoints/old.ipynb")
    submit(course, "crash", three_right_and_a_crash(read(release), right), f"{LESSON}-Copy1.ipynb")
    submit(course, "crash", read(release))
    submit(course, "damaged", {"cells": 7})
    handed_in = files_in(course / "submitted")
    release.write_text("{}")  # for `generate_assignment` to replace
    assert {program for program, *_ in steps} == {"nbgrader"}
    printed = {words[1]: nbgrader(course, *words[1:]) for words in steps}

    assert printed["validate"].startswith("Success!")  # its status is 0 even if a check fails
    assert marks_in(course) == {"right": 5, "wrong": 0, "blank": 0, "crash": 3, "damaged": 0}
    assert notes_in(course) == {
        "wrong": ["overload earned 0, but its saved check says that it passed"],
        "crash": [
            f"there are 2 notebooks, and {LESSON}-Copy1.ipynb was marked",
            "the answer to extra_vehicles was not found",
            "the cell that begins `__import__('os')._exit(1)` killed the kernel",
            "overload has 2 versions, and one earned the point",
        ],
        "damaged": [
            f"{LESSON}.ipynb is not a notebook, or is damaged",
            "there is no notebook to mark",
        ],
    }
    assert files_in(course / "submitted") == handed_in
    feedback = path_of(course, "feedback/wrong").with_suffix(".html").read_text("utf-8")
    assert "the smallest case on which route_length fails" in feedback
    assert answers(read(release)) == released
    assert "visits.items()" in released["not_once"]  # nbgrader's own command kept the bug


@pytest.mark.filterwarnings("ignore:Object of type .* not in session")  # nbgrader's own
@pytest.mark.parametrize("release", RELEASES)
def test_a_course_that_a_release_laid_out_is_still_marked(release, tmp_path, monkeypatch):
    from nbgrader.api import Gradebook
    from nbgrader.converters import Autograde
    from nbgrader.coursedir import CourseDirectory

    kit, course = tmp_path / "kit", tmp_path / "course"
    for folder in ("mdhvrp_lite", "notebooks", "data"):
        for name, content in files_of(release, folder).items():
            (kit / folder / name).parent.mkdir(parents=True, exist_ok=True)
            (kit / folder / name).write_bytes(content)
    command = [sys.executable, "-m", "mdhvrp_lite", "marking", course, "01"]
    subprocess.run(command, cwd=kit, check=True, timeout=300)
    written = answers(read(path_of(course, "source"))) | {"not_once": WRONG["not_once"]}
    notebook = filled_in(read(path_of(course, "release")), written)
    copy_below(notebook, "overload", "exit()")
    notebook.cells.insert(0, code_cell(hang := "import time; time.sleep(1e6)"))
    submit(course, "ada", notebook, "ada.ipynb")

    # This is `nbgrader autograde`, without the seconds that it takes to start.
    monkeypatch.chdir(course)
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    config = PyFileConfigLoader("nbgrader_config.py", str(course)).load_config()
    config.Execute.timeout_func = lambda cell: 1 if cell.source == hang else 180
    folders = CourseDirectory(config=config, assignment_id=LESSON)
    Autograde(coursedir=folders, config=config).start()

    with Gradebook(folders.db_url) as gradebook:
        assert gradebook.find_submission(LESSON, "ada").score == 4
    assert notes_in(course) == {"ada": [f"the cell that begins `{hang}` ran out of time"]}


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

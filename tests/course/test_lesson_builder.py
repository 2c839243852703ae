import json
import runpy

import nbformat
import pytest

from mdhvrp_lite.course.saved import is_untouched
from mdhvrp_lite.model.errors import InputError
from mdhvrp_lite.views.picture import WIDGET_VIEW
from notebooks.source.builder.cells import notebooks_from
from notebooks.source.builder.outputs import lasting_outputs
from notebooks.source.builder.running import build, printed

LESSON = """\
# %% [markdown]
# See [the next](02_next.ipynb#Top), [the web](https://example.org) and `steps[0](x)`.

# %%
from types import SimpleNamespace

from ipywidgets import IntSlider

from mdhvrp_lite.course import Exercise

common = {"cases": lambda: [([1, 2],)], "hints": ["Think."]}
ex = SimpleNamespace(
    total=Exercise(reference=sum, **common), top=Exercise(reference=max, bug=min, **common)
)
IntSlider()


# %%
def total(legs):
    ### BEGIN SOLUTION
    return sum(legs)
    ### END SOLUTION


# %%
ex.total.check(total)


# %%
def top(legs):
    ### BEGIN SOLUTION
    return max(legs)
    ### END SOLUTION
    ### BEGIN BUG
    # if legs:
    #     return min(legs)
    ### END BUG


# %%
ex.top.check(top)
"""


def write_source(folder, text=LESSON):
    source = folder / "source" / "20_demo.py"
    source.parent.mkdir(exist_ok=True)
    source.write_text(text)
    return source


def text_of(notebook):
    return "\n".join(cell.source for cell in notebook.cells)


def test_the_learner_gets_blanks_and_bugs_and_the_solution_gets_answers(tmp_path):
    learner, solution = map(text_of, notebooks_from(write_source(tmp_path)).values())
    assert "def total(legs):\n    # YOUR CODE HERE\n    raise NotImplementedError\n" in learner
    assert "def top(legs):\n    if legs:\n        return min(legs)\n" in learner
    assert "sum(legs)" not in learner and "max(legs)" not in learner
    assert "max(legs)" in solution and "min(legs)" not in solution
    assert "(solutions/20_demo.ipynb#Solution-to-top)" in learner
    assert "(../02_next.ipynb#Top), [the web](https://example.org) and `steps[0](x)`" in solution


def test_a_guard_runs_out_of_sight_and_only_on_the_solutions(tmp_path):
    source = write_source(tmp_path, LESSON + '\n# %% tags=["guard"]\nassert total([1]) == 1\n')
    learner, solution = notebooks_from(source).values()
    assert "assert" not in text_of(learner)
    assert solution.cells[-1].source == "assert total([1]) == 1"
    assert solution.cells[-1].metadata.jupyter.source_hidden


def test_answers_and_checks_are_marked_for_nbgrader(tmp_path):
    for notebook in notebooks_from(write_source(tmp_path)).values():
        marks = [cell.metadata.nbgrader for cell in notebook.cells if "nbgrader" in cell.metadata]
        assert [(m.grade_id, m.solution, m.grade, m.locked, m.get("points")) for m in marks] == [
            ("total", True, False, False, None),
            ("total-check", False, True, True, 1),
            ("top", True, False, False, None),
            ("top-check", False, True, True, 1),
        ]


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("    ### END SOLUTION\n\n", "\n"),
        ("### BEGIN SOLUTION\n    return sum", "## BEGIN SOLUTION\n    return sum"),
        ("# if legs:", "if legs:"),
        ("ex.total.check(total)", "pass"),
        ("ex.top.check(top)", "pass"),
        ("ex.top.check(top)", "ex.total.check(top)"),
    ],
)
def test_a_slip_in_the_markers_is_refused(tmp_path, old, new):
    with pytest.raises(InputError, match=r"20_demo\.py"):
        notebooks_from(write_source(tmp_path, LESSON.replace(old, new)))


def test_a_build_is_repeatable_and_spares_a_learners_work(tmp_path):
    source, path = write_source(tmp_path), tmp_path / "20_demo.ipynb"
    build(source)
    first = path.read_text()
    assert is_untouched(path) and "widget-" not in first
    solution = nbformat.read(tmp_path / "solutions" / path.name, 4)
    assert printed(solution.cells[-1]) == "Correct: top passes all 1 cases.\n"

    for work in [first.replace("YOUR CODE HERE", "my idea"), first[:100], json.dumps({})]:
        path.write_text(work)
        with pytest.raises(InputError, match="someone has worked in"):
            build(source)
        assert path.read_text() == work
    build(source, force=True)
    assert path.read_text() == first


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("# %%\n1 / 0", "ZeroDivisionError"),
        ("# %%\nimport sys\nprint('oh', file=sys.stderr)", "writes to stderr"),
        (LESSON.replace("return sum(legs)", "return 0"), "Not right yet"),
    ],
    ids=["error", "warning", "wrong solution"],
)
def test_a_faulty_lesson_is_not_written(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        build(write_source(tmp_path, text))
    assert not list(tmp_path.rglob("*.ipynb"))


def test_a_widget_leaves_its_picture_or_nothing():
    bar = {WIDGET_VIEW: {"model_id": "a"}, "text/plain": "0%"}
    outputs = [
        {"output_type": "stream", "name": "stdout", "text": "one "},
        {"output_type": "display_data", "data": bar},
        {"output_type": "stream", "name": "stdout", "text": "two"},
        {"output_type": "display_data", "data": bar | {"image/png": "abcd"}},
    ]
    text, picture = lasting_outputs(outputs)
    assert text.text == "one two"
    assert set(picture.data) == {"image/png", "text/plain"}


def test_an_answer_is_folded_and_its_result_is_not_shipped_to_the_learner(tmp_path):
    prediction = (
        '\n# %% tags=["answer"]\nprint(6 * 7)\n\n# %% [markdown] tags=["answer"]\n# Many.\n'
    )
    build(write_source(tmp_path, LESSON + prediction))
    learner, solution = (
        nbformat.read(tmp_path / folder / "20_demo.ipynb", 4).cells for folder in ("", "solutions")
    )
    assert (printed(learner[-2]), printed(solution[-2])) == ("", "42\n")
    assert learner[-1].source.startswith("<details>") and "\n\nMany.\n\n" in learner[-1].source


def test_a_sitting_states_its_time_and_leads_to_the_next(tmp_path):
    opening = "# %% [markdown]\n# # 01 Demo\n#\n# " + "word " * 1200 + "\n\n"
    source = write_source(tmp_path, opening + LESSON)
    source = source.rename(source.with_name("01_demo.py"))
    for name in ("04_later", "03b_next", "00_earlier"):
        source.with_name(f"{name}.py").write_text(f"# %% [markdown]\n# # The {name}\n")
    learner, _ = notebooks_from(source).values()
    # 10 minutes of reading, 2 cells to run and 2 exercises of 6 minutes make 24.
    assert learner.cells[0].source.startswith("# 01 Demo\n\n*About 25 minutes. On the weekend")
    assert 'show_source("01")' in learner.cells[-2].source
    assert learner.cells[-1].source == (
        "**Next: [The 03b_next](03b_next.ipynb)**. "
        "On the weekend path: [The 04_later](04_later.ipynb)."
    )


def test_the_released_command_still_reaches_the_builder(monkeypatch, capsys):
    monkeypatch.setattr("sys.argv", ["build", "99"])
    with pytest.raises(SystemExit, match="2"):
        runpy.run_module("mdhvrp_lite.course.build", run_name="__main__")
    assert "there is no lesson 99, only 00, 01" in capsys.readouterr().err

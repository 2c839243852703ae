"""Cordeau's problems and their .res solutions."""

import pytest

from mdhvrp_lite import InputError, Plan, Route, evaluate, load, load_plan

CORDEAU = "6 1 1 1\n20 9\n1 3 4 2 5 1 1 1 100 110\n2 0 0 0 0 0 0 0 500\n"


def test_a_cordeau_solution_leaves_late_rather_than_wait(tmp_path):
    (tmp_path / "tiny").write_text(CORDEAU)
    (tmp_path / "tiny.res").write_text("10.00\n1 1 12 5 0 (0.0) 1(100.0) 0\n1 2 0 0 0 0\n")
    plan = load_plan(tmp_path / "tiny.res", load(tmp_path / "tiny"))
    assert plan == Plan([Route("2", "2", 95, ["1"])])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("1" + CORDEAU[1:], r"type 1 \(PVRP\)"),
        (CORDEAU.replace("3 4", "3 y"), "row 3, column 3"),
        (CORDEAU.replace("20 9\n", ""), "but 2 follow"),
    ],
)
def test_bad_benchmark_files(tmp_path, text, message):
    (tmp_path / "file").write_text(text)
    with pytest.raises(InputError, match=message):
        load(tmp_path / "file")


def test_published_solutions_cost_what_they_say(shared):
    solutions = sorted(shared.glob("benchmarks/mdvrp*/*.res"))
    assert solutions
    for file in solutions:
        problem = load(file.with_suffix(".txt"))
        evaluation = evaluate(problem, load_plan(file, problem))
        assert evaluation.cost == pytest.approx(float(file.read_text().split()[0]), abs=0.01), file
        assert evaluation.violations == (), file

"""Generated problems: feasible, like the paper's, repeatable, and safe to write."""

import json
from collections import Counter
from dataclasses import replace
from statistics import mean

import pytest

from mdhvrp_lite import Customer, InputError, evaluate, generate, load, load_plan, solve
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.cli import main
from mdhvrp_lite.files import save_problem
from mdhvrp_lite.generator import _problem_and_plan

PAPER = load("paper32")


def command(folder, customers=12, seed=1):
    return main(["generate", f"--customers={customers}", f"--seed={seed}", f"--out={folder}"])


def contents(folder):
    return {file.name: file.read_bytes() for file in folder.glob("*.csv")}


@pytest.mark.parametrize(
    ("size", "seeds"), [(1, 20), (2, 20), (3, 20), (7, 20), (32, 20), (200, 3), (5000, 1)]
)
@pytest.mark.slow
def test_the_planted_plan_obeys_every_rule(size, seeds):
    for seed in range(seeds):
        problem, plan = _problem_and_plan(size, seed)
        assert (len(problem.customers), problem.priority) == (size, "fleet")
        assert evaluate(problem, plan).violations == ()


def test_it_is_like_the_papers_problem():
    problem = generate(320, seed=2)
    assert replace(problem, customers=PAPER.customers, vehicles=PAPER.vehicles) == PAPER
    assert [replace(v, count=1) for v in problem.vehicles] == [
        replace(v, count=1) for v in PAPER.vehicles
    ]

    def profile(p):
        return [
            mean(c.demand for c in p.customers),
            mean(c.latest - c.earliest for c in p.customers),
            mean(p.distance(p.hub, c) for c in p.customers),
            sum(c.demand for c in p.customers) / sum(v.capacity * v.count for v in p.vehicles),
        ]

    assert profile(problem) == pytest.approx(profile(PAPER), rel=0.2)
    assert Counter(c.priority for c in problem.customers) == {1: 107, 2: 107, 3: 106}
    assert all(0 <= c.x <= 100 and 0 <= c.y <= 100 for c in problem.customers)


def test_the_planted_plan_is_neither_good_nor_given_away():
    problem, plan = _problem_and_plan(32, 3)
    found = solve(problem, seed=1, iterations=30, generations=10, progress=False)
    assert found.feasible and found.cost < 0.97 * evaluate(problem, plan).cost
    firsts = [min(map(int, route.customers)) for route in plan.routes]
    assert firsts != sorted(firsts)


def test_a_seed_is_a_number_or_a_name():
    assert generate(9, seed=7) == generate(9, seed="7") != generate(9, seed=8)
    assert generate(9, seed="Zo\u00eb  Li") == generate(9, seed=" zoe\u0308 li")
    assert generate(9, seed="Zoe Li") != generate(9, seed="Zoe Lu")


@pytest.mark.parametrize(
    ("size", "seed", "cause"),
    [(0, 1, "from 1 to 5000"), (5001, 1, "from 1 to 5000"), (2.5, 1, "whole"), (5, " ", "seed"),
     (5, None, "seed")],
)  # fmt: skip
def test_bad_input_is_named(size, seed, cause):
    with pytest.raises(InputError, match=cause):
        generate(size, seed=seed)


@pytest.mark.parametrize("size", [50, 80])
def test_the_documented_command_makes_the_bundled_problem(size, tmp_path):
    documented = f"mdhvrp generate --customers {size} --seed 1 --out data/made{size}"
    assert documented in (DATA / "README.md").read_text("utf-8")
    assert command(tmp_path, size) == 0
    assert contents(tmp_path) == contents(DATA / f"made{size}")
    assert load(f"made{size}") == generate(size, seed=1)


@pytest.mark.parametrize("name", ["paper32", "round32", "town24", "made50", "made80"])
def test_the_best_known_plan_is_feasible_at_its_stated_cost(name):
    problem, file = load(name), DATA / name / "best-known.json"
    evaluation = evaluate(problem, load_plan(file, problem))
    assert evaluation.feasible
    assert evaluation.cost == pytest.approx(json.loads(file.read_text("utf-8"))["cost"])


def test_another_problem_is_never_overwritten(tmp_path, capsys):
    (tmp_path / "notes.txt").write_text("mine")
    assert command(tmp_path) == 0
    before = contents(tmp_path)
    assert command(tmp_path) == 0
    assert command(tmp_path, seed=2) == 2
    assert "customers.csv is already there" in capsys.readouterr().err
    assert contents(tmp_path) == before
    assert command(tmp_path / "notes.txt") == 2
    assert (tmp_path / "notes.txt").read_text() == "mine"


@pytest.mark.parametrize("name", ["distances.csv", "Vehicles.CSV"])
def test_nothing_is_written_beside_a_stray_table(name, tmp_path):
    (tmp_path / name).write_text("mine")
    assert command(tmp_path) == 2
    assert [file.name for file in tmp_path.iterdir()] == [name]


def test_a_written_problem_loads_back_equal(tmp_path):
    plain = replace(
        PAPER,
        customers=(Customer("a, b", 0.125, -3), Customer("c", 1, 2, earliest=90.5, latest=1700)),
        vehicles=(replace(PAPER.vehicles[0], count=None),),
        hub=None, speeds=(), windows="hard", max_distance=float("inf"),
    )  # fmt: skip
    for number, problem in enumerate([PAPER, plain, generate(1)]):
        save_problem(problem, tmp_path / str(number))
        assert load(tmp_path / str(number)) == problem

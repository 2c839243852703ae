"""The class contest: a problem for each student, and the ranking of what they hand in."""

import hashlib
import json
import os
import runpy
import shutil
from dataclasses import astuple, replace

import pytest

from docs.manual import ROOT, commands_in, tokens
from mdhvrp_lite import InputError, Plan, evaluate, generate, load, load_plan, save_plan
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.cli import main

# On one line from the depot: a, then b, then c. One van can take two of them.
TABLES = {
    "customers": "id,x,y,demand\na,10,0,1\nb,20,0,1\nc,30,0,1\n",
    "depots": "id,x,y\nD,0,0\n",
    "vehicles": "id,depot,capacity\nvan,D,2\n",
}


def plan(*routes, departure=0, **claims):
    head = {"vehicle": "van", "depot": "D", "departure": departure}
    return json.dumps({**claims, "routes": [{**head, "customers": list(r)} for r in routes]})


def write(folder, files):
    for name, text in files.items():
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_text(text, "utf-8")


@pytest.fixture
def rank(tmp_path, capsys):
    write(tmp_path / "line", {f"{name}.csv": text for name, text in TABLES.items()})

    def run(files, *options, problem=tmp_path / "line"):
        write(tmp_path / "plans", files)
        status = main(["rank", str(problem), str(tmp_path / "plans"), *options])
        out, err = capsys.readouterr()
        return status, out + err

    return run


def rows(out):
    return [" ".join(line.split()) for line in out.splitlines() if line.startswith("  ")][1:]


def test_feasible_plans_come_first_at_their_true_cost(rank):
    status, out = rank(
        {
            "boast.json": plan("a", "b", "c", cost=1, feasible=True),
            "heavy.json": plan("abc", cost=60, feasible=True),
            "idle.json": plan(),
            "best.json": plan("a", "bc", cost=999),
            "Same.json": plan("cb", "a"),
            "group 7/plan.json": plan("ab", "c"),
            "blank.json": "",
            "other.json": plan("z"),
            ".DS_Store": "",
            "__MACOSX/best.json": "",
        }
    )
    assert status == 0
    assert rows(out) == [
        "1 best.json 80.000 0.00%",
        "1 Same.json 80.000 0.00%",
        "3 group 7/plan.json 100.000 25.00%",
        "4 boast.json 120.000 50.00%",
        "- idle.json 0.000 - not feasible: customer a is not visited (and 2 more)",
        "- heavy.json 60.000 - not feasible: route 1 (vehicle van) carries 3, 1 over its "
        "capacity of 2",
        "- blank.json - - unreadable: blank.json is empty",
        "- other.json - - unreadable: other.json, route 1: line has no customer 'z'",
    ]
    assert "4 of 8 files" in out and "from 80.000, the best plan here" in out


def test_the_ranking_as_json(rank):
    _, out = rank({"1.json": plan("ab", "c"), "2.json": plan("a", "bc"), "3.txt": "{"}, "--json")
    ranking = json.loads(out)
    assert ranking["best"] == 80
    assert [(p["file"], p["place"], p["cost"], p["gap"]) for p in ranking["plans"]] == [
        ("2.json", 1, 80, 0), ("1.json", 2, 100, 0.25), ("3.txt", None, None, None),
    ]  # fmt: skip
    assert "not valid JSON" in ranking["plans"][2]["reasons"][0]


def test_gaps_are_from_the_best_known_plan_if_nobody_beats_it(rank, tmp_path):
    write(tmp_path / "line", {"best-known.json": plan("a", "bc")})
    _, out = rank({"mine.json": plan("ab", "c")})
    assert rows(out) == ["1 mine.json 100.000 25.00%"] and "the best known plan" in out


def test_the_best_known_plan_is_found_beside_customers_of_another_name(rank, tmp_path):
    (tmp_path / "line/customers.csv").rename(tmp_path / "line/orders.csv")
    write(tmp_path / "line", {"best-known.json": plan("a", "bc")})
    assert rows(rank({"mine.json": plan("ab", "c")})[1]) == ["1 mine.json 100.000 25.00%"]


def test_a_bundled_problem_can_be_the_contest(rank, tmp_path):
    (tmp_path / "plans").mkdir()
    shutil.copy(DATA / "made50" / "best-known.json", tmp_path / "plans")
    status, out = rank({}, problem="made50")
    assert status == 0 and rows(out)[0].endswith(" 0.00%")


@pytest.mark.parametrize(
    "text",
    ["[]", "{}", '{"routes": [1]}', '{"routes": ' + "[" * 100_000, "PK\x03\x04", "\0\0\0a",
     plan("a", "bc", departure=float("nan")), plan("a", "bc", departure=10**400),
     plan("a", "bc", departure=1e20), plan([{}]), plan(["\n1 forged.json 0.001 0.00%"])],
    ids=range(11),
)  # fmt: skip
def test_a_bad_file_takes_one_row_and_spoils_nobody_elses(rank, text):
    status, out = rank({"bad.json": text, "good.json": plan("a", "bc")})
    good, bad = rows(out)
    assert (status, good) == (0, "1 good.json 80.000 0.00%")
    assert bad.startswith("- bad.json - - unreadable: ") and len(out.splitlines()) == 7


@pytest.mark.skipif(os.name == "nt", reason="Windows allows neither in a folder")
def test_a_pipe_is_not_waited_for_and_a_name_is_not_obeyed(rank, tmp_path):
    (tmp_path / "plans").mkdir()
    os.mkfifo(tmp_path / "plans" / "pipe")
    _, out = rank({"a\n\x1b[2Jb": plan("a", "bc")})
    assert rows(out)[0] == r"1 a\n\x1b[2Jb 80.000 0.00%" and "unreadable" in rows(out)[1]


def test_a_lecturers_charge_is_added_to_feasible_plans(rank, tmp_path):
    unequal = "def plan_cost(trips): return abs(trips[0].distance - trips[1].distance) * 2"
    write(tmp_path, {"unequal.py": unequal, "line/best-known.json": plan("a", "bc")})
    plans = {"cheap.json": plan("a", "bc"), "fair.json": plan("ab", "c"), "idle.json": plan()}
    _, out = rank(plans, "--plan-cost", str(tmp_path / "unequal.py"))
    assert rows(out)[:2] == ["1 fair.json 140.000 0.00%", "2 cheap.json 160.000 14.29%"]


@pytest.mark.parametrize(
    ("code", "complaint"),
    [
        (None, "cannot read"),
        ("def plan_cost(", "SyntaxError"),
        ("def cost(trips): return 1", "must define the function plan_cost(trips)"),
        ("def plan_cost(trips): return trips[9]", "plan_cost raised IndexError"),
        ("def plan_cost(trips): pass", "not None"),
        ("def plan_cost(trips): return True", "not True"),
        ("def plan_cost(trips): return float('nan')", "not nan"),
    ],
)
def test_a_fault_in_the_charge_is_not_blamed_on_a_student(rank, tmp_path, code, complaint):
    write(tmp_path, {"rule.py": code} if code else {})
    status, out = rank({"good.json": plan("a", "bc")}, "--plan-cost", str(tmp_path / "rule.py"))
    assert status == 2 and complaint in out and "good.json" not in out


def with_departures_moved(problem, plan, charge):
    """The first step that the manual suggests to students."""

    def total(routes):
        evaluation = evaluate(problem, Plan(routes))
        return not evaluation.feasible, evaluation.cost + charge(evaluation.trips)

    routes = list(plan.routes)
    for k, route in enumerate(plan.routes):
        moved = (replace(route, departure=route.departure + step) for step in range(-30, 31, 5))
        routes = min(([*routes[:k], other, *routes[k + 1 :]] for other in moved), key=total)
    return Plan(routes)


@pytest.mark.slow
def test_solve_does_not_win_the_manuals_contest(tmp_path, monkeypatch, capsys):
    blocks = [t for t in tokens(ROOT / "docs/teaching.md") if "one_bay.py\n" in t.content]
    rule, (make, _, *solves, ranking) = blocks[0].content, commands_in(blocks[1])
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"one_bay.py": rule, "plans/.keep": ""})
    assert [main(words[1:]) for words in (make, *solves)] == [0, 0, 0]
    problem, charge = load("contest"), runpy.run_path("one_bay.py")["plan_cost"]
    for file in sorted((tmp_path / "plans").glob("*.json")):
        entry = with_departures_moved(problem, load_plan(file, problem), charge)
        save_plan(problem, entry, file.with_stem(f"student-{file.stem}"))
    capsys.readouterr()

    assert main([*ranking[1:], "--json"]) == 0
    gaps = {entry["file"]: entry["gap"] for entry in json.loads(capsys.readouterr().out)["plans"]}
    assert min(gaps["ants.json"], gaps["lns.json"]) > 0.01


def test_with_nothing_to_rank(rank, tmp_path):
    status, out = rank({})
    assert status == 2 and "is not a folder" in out
    (tmp_path / "plans").mkdir()
    status, out = rank({})
    assert status == 2 and "no files" in out
    status, out = rank({"heavy.json": plan("abc")}, "--json")
    assert status == 1 and json.loads(out)["best"] is None


@pytest.mark.parametrize(
    "spellings",
    [
        ["Ada Lovelace", " ada\tLOVELACE ", "AdaLovelace", "Ada\xa0Lovelace\u200b"],
        ["李明", "李 明", "李\u3000明"],
        [4217, "004217", "42 17", "\uff14\uff12\uff11\uff17"],
        [0, "000"],
    ],
)
def test_a_student_gets_one_problem_however_the_name_is_typed(spellings):
    assert len({generate(6, seed=seed) for seed in spellings}) == 1


def test_no_two_students_share_a_problem():
    assert len({generate(6, seed=f"student {number}") for number in range(40)}) == 40
    with pytest.raises(InputError, match="seed"):
        generate(6, seed="\u200b")


@pytest.mark.parametrize(
    ("seed", "digest"), [("Ada Lovelace", "79501f480c44"), ("李明", "2af632bc8f1e")]
)
def test_a_students_problem_never_changes(seed, digest, tmp_path):
    """If this fails, plans that were handed in under an earlier release can no longer be marked."""
    assert main(["generate", "--customers=30", f"--seed={seed}", f"--out={tmp_path}"]) == 0
    problem = load(tmp_path)
    assert problem == generate(30, seed=seed)
    numbers = [float(value) for c in problem.customers for value in astuple(c)[:8]]
    numbers += [vehicle.count for vehicle in problem.vehicles]
    assert hashlib.sha256(str(numbers).encode()).hexdigest()[:12] == digest

"""`compare` as a user meets it: budgets, workers, the store, failures, files and the command."""

import csv
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import replace
from pathlib import Path

import joblib
import pytest

from mdhvrp_lite import InputError, InputWarning, compare, evaluate, load, load_plan, solve
from mdhvrp_lite.bundled import DATA
from mdhvrp_lite.cli import main
from mdhvrp_lite.experiments import load_comparison, trial
from mdhvrp_lite.steps import choose_next

SMALL = {"methods": ["sweep", "aco"], "seeds": 3, "iterations": 2}
AWKWARD = Path(__file__).parents[1] / "awkward"


def plans(comparison):
    return {cell: run.plan for cell, run in comparison.runs.items()}


def rows(path):
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))


@pytest.fixture(scope="module")
def whole():
    return compare("paper32", **SMALL)


@pytest.fixture
def store(tmp_path):
    return tmp_path / "runs.jsonl"


@pytest.fixture
def searches(monkeypatch):
    """The seeds of the searches that are really made."""
    seeds = []
    monkeypatch.setattr(trial, "solve", lambda *a, **k: seeds.append(k["seed"]) or solve(*a, **k))
    return seeds


def test_a_run_is_what_solve_gives(whole, paper32):
    run, result = whole.runs["paper32", "aco", 2], solve(paper32, "aco", seed=2, iterations=2)
    assert (run.plan, run.cost, run.iterations) == (result.plan, result.cost, 2)
    assert len(whole.runs) == 6 and not whole.interrupted


def test_the_curve_follows_the_history(paper32):
    result = solve(paper32, "ga-savings", iterations=30)
    gains = (
        compare(paper32, "ga-savings", seeds=1, iterations=30)
        .runs["paper32", "ga-savings", 0]
        .gains
    )
    assert gains[-1].cost == pytest.approx(result.cost, abs=1e-3)
    for record in (r for r in result.history if r.stage == "ga" and r.feasible):
        shown = min(gain.cost for gain in gains if gain.iteration <= record.iteration)
        assert shown == pytest.approx(record.best, rel=1.01e-3)


def test_the_best_known_plan_is_not_lent_to_a_what_if(paper32):
    best = evaluate(paper32, load_plan(DATA / "paper32/best-known.json", paper32)).cost
    comparison = compare([paper32, replace(paper32, wage=99)], "sweep", seeds=1, iterations=1)
    assert comparison.known_before == {"paper32": best, "paper32 (2)": float("inf")}


@pytest.mark.slow
def test_two_processes_give_the_same_plans(whole):
    assert plans(compare("paper32", **SMALL, jobs=2)) == plans(whole)


def test_a_kernel_given_as_a_step_reaches_another_process_as_itself():
    methods = {"default": "aco", "named": {"method": "aco", "choose": choose_next}}
    both = compare("paper32", methods, seeds=1, iterations=2, jobs=2)
    default, named = both.runs.values()
    assert not both.failures and default.plan == named.plan


@pytest.mark.slow
def test_a_local_dask_cluster_gives_the_same_plans(whole, searches):
    distributed = pytest.importorskip("distributed", reason="needs the extra `cluster`")
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": None}
    with (
        distributed.LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster,
        distributed.Client(cluster),
        joblib.parallel_config(backend="dask"),
    ):
        assert plans(compare("paper32", **SMALL)) == plans(whole)
    assert searches == []  # none ran in this process


def test_an_interrupted_comparison_resumes(whole, store, searches):
    def stop_half_way(share):
        if share >= 0.5:
            raise KeyboardInterrupt

    with pytest.warns(UserWarning, match="interrupted after 3 of the comparison's 6 runs"):
        part = compare("paper32", **SMALL, store=store, progress=stop_half_way)
    assert part.interrupted and "Interrupted after 3 runs" in repr(part)
    assert plans(compare("paper32", **SMALL, store=store)) == plans(whole)
    assert searches == [0, 0, 1, 1, 2, 2]
    assert plans(load_comparison(store)) == plans(whole)


@pytest.mark.skipif(os.name == "nt", reason="sends Ctrl-C as POSIX does")
@pytest.mark.slow
def test_ctrl_c_keeps_the_finished_runs_of_all_workers(store, whole):
    words = "-m mdhvrp_lite compare paper32 --methods aco --seeds 999 --iterations 20 --jobs 2"
    command = [sys.executable, *words.split(), "--store", store]
    with subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True, process_group=0,
    ) as process:  # fmt: skip
        while process.poll() is None and not (store.exists() and store.stat().st_size > 5000):
            time.sleep(0.05)
        os.killpg(process.pid, signal.SIGINT)
        out, err = process.communicate(timeout=120)
    assert process.returncode == 130 and "the same command resumes" in err
    assert "Interrupted after" in out and "Failed" not in out
    assert {run.iterations for run in load_comparison(store).runs.values()} == {20}


def test_only_the_very_same_run_is_reused(paper32, store, searches):
    def made(problem=paper32, method="aco", iterations=1):
        searches.clear()
        compare(problem, {"x": method}, seeds=1, iterations=iterations, store=store)
        return bool(searches)

    assert made() and not made(replace(paper32, name="renamed"))
    assert made(replace(paper32, wage=16)) and made(iterations=2) and made(method="sweep")
    assert made(method={"method": "aco", "beta": 3}) and not made(
        method={"method": "aco", "beta": 3.0}
    )
    with pytest.warns(InputWarning, match="not stored"):
        own = {"method": "aco", "decay": lambda rho, least: least}
        assert made(method=own) and made(method=own)
        assert made(replace(paper32, extra_costs={"toll": lambda trip: 1.0}))
    with pytest.raises(InputError, match="several comparisons"):
        load_comparison(store)


def test_a_torn_line_costs_one_run(whole, store, searches):
    compare("paper32", **SMALL, store=store)
    store.write_bytes(store.read_bytes()[:-40])
    with pytest.warns(InputWarning, match="row 7 is damaged"):
        compare("paper32", **SMALL, store=store)
        assert plans(load_comparison(store)) == plans(whole)
    assert len(searches) == 7


@pytest.mark.parametrize(
    "content", [b"my notes\n", '{"holds":"mdhvrp_lite runs","format":1}\n'.encode("utf-16")]
)
def test_another_file_is_refused_and_kept(store, content):
    store.write_bytes(content)
    with pytest.raises(InputError, match="not a store"):
        compare("paper32", **SMALL, store=store)
    assert store.read_bytes() == content


@pytest.mark.parametrize(
    ("fault", "jobs", "error"),
    [(lambda *_: 1 / 0, 1, "ZeroDivisionError"), (lambda *_: os._exit(1), 2, "TerminatedWorker")],
)
def test_a_failed_run_is_reported_and_loses_no_other(whole, fault, jobs, error):
    methods = {"faulty": {"method": "aco", "decay": fault}, "aco": "aco"}
    comparison = compare("paper32", methods, seeds=1, iterations=2, jobs=jobs)
    assert list(comparison.failures) == [("paper32", "faulty", 0)]
    assert f"Failed: faulty on paper32, seed 0: {error}" in repr(comparison)
    assert comparison.runs["paper32", "aco", 0].plan == whole.runs["paper32", "aco", 0].plan


def test_names_stay_text(tmp_path):
    names = {"=1+1": AWKWARD / "one-customer"}, {"@<b>$x_$": "sweep", "-é": "aco"}
    comparison = compare(*names, seeds=1, iterations=1)
    for table, column in (("runs", "method"), ("summary", "method"), ("tests", "first")):
        comparison.save(tmp_path / "table.csv", table=table)
        first = rows(tmp_path / "table.csv")[0]
        assert (first["problem"], first[column]) == ("'=1+1", "'@<b>$x_$")
    assert "@&lt;b&gt;" in comparison._repr_html_()
    comparison.plot().canvas.draw()  # as mathematics, $x_$ would raise


def test_the_command(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = "--methods sweep,aco --seeds 6 --iterations 2 --out t.csv --table summary --plot p.svg"
    assert main(["compare", str(AWKWARD / "one-customer"), *words.split()]) == 0
    assert "cannot tell" in capsys.readouterr().out and "<svg" in Path("p.svg").read_text("utf-8")
    assert [(row["method"], float(row["median"])) for row in rows(Path("t.csv"))] == [
        ("sweep", 10), ("aco", 10),
    ]  # fmt: skip
    assert main(["compare", str(AWKWARD / "does-not-pack"), *words.split()[:6]]) == 1


def test_two_readings_of_one_file_never_share_a_run(tmp_path, monkeypatch, searches):
    monkeypatch.chdir(tmp_path)
    Path("tiny").write_text("2 1 1 1\n0 9\n1 1 1 0 1\n2 0 0 0 0\n")  # a leg of the root of 2
    Path("stops.csv").write_text("id,x,y,demand\ndepot,0,0,0\na,3,4,1\nb,3,4,1\n")

    def cost(words):
        common = "--methods sweep --seeds 1 --iterations 1 --store runs.jsonl --out t.csv"
        assert main(["compare", *words.split(), *common.split()]) == 0
        return round(float(rows(Path("t.csv"))[0]["cost"]), 3)

    readings = ["tiny", "tiny --rounding round", "stops.csv --capacity 1", "stops.csv --capacity 2"]
    assert [cost(words) for words in 2 * readings] == 2 * [2.828, 2, 20, 10]
    assert len(searches) == len(readings)


def test_the_command_measures_gaps_from_the_folders_best_known_plan(tmp_path, capsys):
    folder = shutil.copytree(DATA / "paper32", tmp_path / "mine")
    best = evaluate(load(folder), load_plan(folder / "best-known.json", load(folder))).cost
    main(["compare", str(folder), "--methods=sweep", "--seeds=1", "--iterations=1"])
    assert f"the best known: mine {best:.1f}." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("nowhere", "nowhere"),
        ("--methods iaco,ants", "'ants'"),
        ("--methods ,", "no method"),
        ("--seeds 0", "seeds"),
        ("--seconds -1", "seconds"),
        ("--jobs 0", "jobs"),
        ("--out t.txt", ".csv"),
        ("--store nowhere/runs.jsonl", "no folder"),
    ],
)
def test_a_mistake_is_refused_before_any_run(words, cause, capsys, searches):
    assert main(["compare", "paper32", *words.split()]) == 2
    assert cause in capsys.readouterr().err and searches == []


def test_the_bundled_comparison_is_whole_and_its_costs_are_true():
    assert load_comparison().methods == ("iaco", "piaco", "hga2", "ga-savings")
    with pytest.raises(InputError, match="did you mean 'iaco-plain'"):
        load_comparison(methods=["iaco-plane"])
    methods = ("ga-savings", "hga2", "piaco", "iaco-plain", "iaco")
    comparison = load_comparison(methods=methods)
    problems = {name: load(name) for name in comparison.problems}
    assert set(problems) == {"paper32", "made50", "made80"} and not comparison.interrupted
    assert comparison.methods == methods
    for cell, run in comparison.runs.items():
        evaluation = evaluate(problems[cell.problem], run.plan)
        assert (evaluation.cost, evaluation.feasible) == (pytest.approx(run.cost), run.feasible)

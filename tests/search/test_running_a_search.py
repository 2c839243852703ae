"""What `solve` promises: repeatable plans, its limits, interrupts, and bounded memory."""

import signal
from itertools import pairwise

import pytest

from mdhvrp_lite import evaluate, generate, load, solve
from mdhvrp_lite.search import METHODS
from mdhvrp_lite.search.running import recorder
from mdhvrp_lite.search.running.recorder import Thinned


@pytest.fixture(scope="module")
def problem():
    return generate(20, seed=2)


def scores(result):
    return [(record.best, record.mean) for record in result.history]


@pytest.mark.parametrize("method", [method for method in METHODS if method != "exact"])
def test_the_same_seed_gives_the_same_plan(problem, method):
    options = {"generations": 5} if method == "iaco" else {}
    first, other, again = (
        solve(problem, method, seed=seed, iterations=3, **options) for seed in (1, 2, 1)
    )
    assert (first.plan, scores(first)) == (again.plan, scores(again))
    assert scores(first) != scores(other)


def test_the_result_is_the_best_of_its_history_at_the_price_of_evaluate(problem):
    result = solve(problem, iterations=20, generations=5)
    assert result.cost == evaluate(problem, result.plan).cost == result.history[-1].best
    standings = [(not record.feasible, record.best) for record in result.history]
    assert standings == sorted(standings, reverse=True)
    assert [record.stage for record in result.history] == (
        ["sweep"] * 30 + ["ga"] * 5 + ["colony"] * 20
    )


def test_patience_counts_from_the_last_gain(problem):
    result = solve(problem, "aco", iterations=10_000, patience=7)
    before, *idle = [record.best for record in result.history[-9:]]
    assert result.stopped == "patience"
    assert set(idle) == {result.history[-1].best} != {before}


def test_the_clock_ends_a_search(problem):
    result = solve(problem, "sweep", seconds=0.05, iterations=10**9)
    assert result.stopped == "seconds"
    assert result.seconds >= 0.05


def ctrl_c():
    signal.raise_signal(signal.SIGINT)


@pytest.mark.parametrize(("presses", "completed"), [(1, 5), (2, 4)])
def test_an_interrupt_returns_the_best_plan_so_far(problem, presses, completed):
    def interrupt_the_fifth(alpha, beta, iteration):
        for _ in range(presses if iteration == 5 else 0):
            ctrl_c()
        return alpha, beta

    with pytest.warns(UserWarning, match="iaco with seed 0 was interrupted"):
        result = solve(problem, generations=0, adjust=interrupt_the_fifth)
    assert (result.stopped, result.history[-1].iteration) == ("interrupt", completed)
    assert result.plan == solve(problem, generations=0, iterations=completed).plan
    assert "interrupted" in repr(result)
    assert signal.getsignal(signal.SIGINT) is signal.default_int_handler


def test_an_interrupt_before_the_first_plan_is_passed_on(problem):
    with pytest.raises(KeyboardInterrupt):
        solve(problem, sweep=lambda *_: (ctrl_c(), ctrl_c()))


@pytest.mark.parametrize("limit", [4, 10])
def test_thinning_keeps_the_ends_and_an_even_sample(limit):
    sample = Thinned(limit)
    for last in range(200):
        sample.offer(lambda item=last: item)
        items = sample.items()
        assert (items[0], items[-1]) == (0, last)
        assert min(last + 1, limit // 2) <= len(items) == len(set(items)) <= limit
        assert len({after - before for before, after in pairwise(items[:-1])}) <= 1


def test_a_long_run_keeps_a_bounded_story(problem, monkeypatch):
    for name, limit in {"MAX_RECORDS": 20, "MAX_FRAMES": 10}.items():
        monkeypatch.setattr(recorder, name, limit)
    monkeypatch.setattr("mdhvrp_lite.footage.MAX_LEGS", 100)
    result = solve(problem, "aco", iterations=150, ants=2)
    for story, limit in ((result.history, 20), (result.frames, 10)):
        assert limit / 2 <= len(story) <= limit
        assert (story[0].iteration, story[-1].iteration) == (1, 150)
    assert max(len(frame.legs) for frame in result.frames) == 100
    assert result.frames[-1].plan == result.plan


@pytest.mark.parametrize("file", ["mdvrp/p01.txt", "mdvrptw/pr07.txt"])
def test_iaco_is_feasible_on_cordeau_files(shared, file):
    problem = load(shared / "benchmarks" / file)
    assert evaluate(problem, solve(problem, iterations=20, generations=20).plan).violations == ()

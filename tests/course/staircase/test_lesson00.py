"""What the tour says of its town, its films and the paper's problem."""

import os
import subprocess
import sys
from itertools import pairwise

import numpy as np

from course.solved_lesson import SOURCES, value_of
from mdhvrp_lite import solve


def test_the_game_begins_poorly_and_its_target_is_the_proved_optimum():
    town, mine = value_of("00", "town, mine")
    assert (len(town.customers), len(town.depots)) == (24, 2)
    assert [(van.count, van.capacity) for van in town.vehicles] == [(2, 22), (2, 22)]
    assert mine.evaluation.feasible and mine.evaluation.cost > 700
    proved = solve(town, "exact", seconds=600)
    assert proved.optimal and round(proved.cost, 1) == 518.9


def test_the_colony_improves_for_most_of_its_length():
    town, settings, shown = value_of("00", "town, settings, ants")
    runs = [shown, *(solve(town, "aco", seed=seed, **settings) for seed in range(100, 120))]
    last_gains = [
        max(after.iteration for before, after in pairwise(run.frames) if after.cost < before.cost)
        for run in runs
    ]
    assert np.percentile(last_gains, 10) > 25 and np.median(last_gains) > 37
    assert all(run.feasible and run.cost < 630 for run in runs)


def test_the_reconstructions_are_as_the_tour_lists_them():
    paper, published = value_of("00", "paper, published")
    speed = dict(paper.speeds)
    assert (len(paper.customers), len(paper.depots), len(speed)) == (32, 3, 6)
    assert (paper.hub.x, paper.hub.y, paper.hub.service) == (50, 50, 5)
    assert paper.customer("22").priority == 2
    assert 1.8 < speed[11 * 60] / speed[8 * 60] < 2
    assert round(published.cost, 1) == 759.6
    assert max(published.terms, key=published.terms.get) == "wage"


def test_the_first_film_needs_no_compiler(tmp_path):
    source = (SOURCES / "00_tour.py").read_text("utf-8")
    *opening, film = source[: source.index("()\n") + 2].splitlines()
    code = "\n".join([*opening, f"print({film}.html)"])
    done = subprocess.run(
        [sys.executable, "-X", "utf8", "-c", code],
        env=os.environ | {"NUMBA_CACHE_DIR": str(tmp_path)}, capture_output=True, timeout=300,
    )  # fmt: skip
    assert b"mdhvrp-player" in done.stdout and not done.stderr and not any(tmp_path.iterdir())

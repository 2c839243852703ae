"""The two bridges: the short one wins by the ants' own rule, and the run shown is a usual one."""

import numpy as np
import pytest

from mdhvrp_lite.course.pictures import bridges
from mdhvrp_lite.course.pictures.bridges import SHORT, simulate, two_bridges
from mdhvrp_lite.views.alt import alt_text


def last_chances():
    """That an ant from the nest takes the short bridge, at the end of each of 200 runs."""
    return np.array([simulate(seed)[1][-1].chances[0] for seed in range(200)])


def test_the_short_bridge_wins_three_runs_in_four_and_the_run_shown_is_typical():
    chances = last_chances()
    assert np.count_nonzero(chances > 0.5) == 150
    low, high = np.percentile(chances, [25, 75])
    assert 0.5 < low < two_bridges().moments[-1].chances[0] < high


def test_neither_of_two_equal_bridges_is_favoured(monkeypatch):
    monkeypatch.setattr(bridges, "STEPS", (20, 20))
    assert 85 < np.count_nonzero(last_chances() > 0.5) < 115


def test_the_scent_is_what_the_ants_laid_less_what_evaporated():
    crossings, moments = simulate(3)
    for bridge, steps in enumerate(bridges.STEPS):
        ants = [ant for ant in crossings if ant.bridge == bridge]
        # An ant on its way home reaches the nest's end with its last step.
        laid = [ant.start + ant.homeward * (steps - 1) for ant in ants]
        left = sum(0.99 ** (99 - second) for second in laid if second < 100)
        assert moments[100].scent[bridge][0] == pytest.approx(left)


def test_the_bridges_are_drawn_to_scale():
    short, long = (np.hypot(*np.diff(shape, axis=0).T).sum() for shape in bridges._shapes())
    assert long / short == pytest.approx(2, abs=0.01)


def test_the_still_says_where_the_ants_are():
    player = two_bridges()
    count = player.moments[-1].ants[SHORT]
    assert f"{count} ants are on the short bridge" in alt_text(player.still())

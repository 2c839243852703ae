from base64 import b64decode
from types import SimpleNamespace

import numpy as np
import pytest

from mdhvrp_lite import InputError, evaluate, generate, load, solve, views
from mdhvrp_lite.search import Frame
from views.films import plain_colony, unpacked


@pytest.fixture
def short_run(problem, plan):
    frame = Frame(3, np.array([[1, 0], [2, 3]]), np.array([1, 0.25]), plan, 708.8, True, True)
    return SimpleNamespace(problem=problem, frames=[frame])


@pytest.fixture
def log():
    return views.Logbook(load("round32"), np.ones((33, 33)), np.ones((33, 33)))


def scenes_of(run):
    return unpacked(views.film(run))["runs"][0]["scenes"]


def test_frames_without_footage_still_make_a_film(short_run):
    (scene,) = scenes_of(short_run)
    assert np.cumsum(scene["after"]["gaps"]).tolist() == [0 * 36 + 1, 2 * 36 + 3]
    assert scene["after"]["levels"] == [31, 16]
    assert (scene["iteration"], scene["best"]["cost"], scene["smoothed"]) == (3, 708.8, True)


def test_a_long_run_is_thinned_but_keeps_its_start_its_end_and_its_whole_curve(made_up_result):
    film = views.film(made_up_result)
    (run,) = unpacked(film)["runs"]
    iterations = [scene["iteration"] for scene in run["scenes"]]
    assert iterations[:10] == list(range(1, 11)) and iterations[-1] == 300
    assert iterations == sorted(set(iterations)) and len(run["curve"]["turns"]) == 300
    assert len(film.html) < 300_000


@pytest.mark.parametrize(("customers", "iterations"), [(32, 700), (200, 40), (1000, 6)])
@pytest.mark.slow
def test_two_films_fit_a_notebook(customers, iterations):
    settings = {"ants": 5, "q0": 0, "alpha": 0.5, "beta": 0.5}  # dense trails, which pack worst
    film = views.film(solve(generate(customers), "aco", iterations=iterations, **settings))
    scenes = unpacked(film)["runs"][0]["scenes"]
    assert len(film.html) < 600_000
    assert scenes[0]["walks"] and scenes[-1]["iteration"] == iterations


def test_labels_travel_as_data_and_never_as_markup(short_run, bundle_of):
    film = views.film({"<b>$\\no$</b>": short_run, "other": short_run})
    assert [run["label"] for run in unpacked(film)["runs"]] == ["<b>$\\no$</b>", "other"]
    assert "<b>$" not in bundle_of(film)["text/html"]


def test_a_film_shows_a_still_wherever_its_frame_is_removed(short_run, bundle_of):
    bundle = bundle_of(views.film(short_run))
    assert b64decode(bundle["image/png"]).startswith(b"\x89PNG")
    still = bundle["text/html"].split("</iframe>")[1]
    assert bundle["image/png"] in still and "cost 708.8 at iteration 3" in still


def test_a_run_with_nothing_to_show_is_refused(problem, log):
    with pytest.raises(InputError, match="aco or iaco"):
        views.film(SimpleNamespace(problem=problem, frames=()))
    with pytest.raises(InputError, match="logbook is empty"):
        views.film(log)


def test_a_logbook_gives_the_film_its_own_walks_and_choices():
    log, story = plain_colony(load("round32"), most_stops=12)
    for scene, (choices, plans, length) in zip(scenes_of(log), story, strict=True):
        assert scene["walks"] == plans and scene["best"]["cost"] == pytest.approx(length)
        legs = [step["path"] for step in scene["steps"] if step["kind"] != "start"]
        assert legs == [route[i : i + 2] for route in plans[0] for i in range(len(route) - 1)]
        decided = [step for step in scene["steps"] if step["kind"] == "stop"]
        for step, (table, there) in zip(decided, choices, strict=True):
            assert step["rows"][step["chosen"]][0] == there
            assert sorted(step["others"] + [row[0] for row in step["rows"]]) == sorted(table)
            for node, *numbers in step["rows"]:
                assert numbers == pytest.approx(table[node], rel=0.005)


def test_an_ant_that_runs_out_of_vehicles_says_whom_it_has_left():
    scenes = scenes_of(solve(load("paper32"), "aco", iterations=5, q0=0, beta=0))
    for scene in scenes:
        served = {step["path"][-1] for step in scene["steps"]} & set(range(32))
        assert scene["steps"][-1] | {"path": []} == {
            "kind": "stranded",
            "path": [],
            "left": 32 - len(served),
        }


def test_a_long_logbook_is_thinned_and_keeps_its_last_trails():
    log, _ = plain_colony(generate(4), iterations=302, ants=1)
    assert sum(shot.trails is not None for shot in log._shots) < 110
    assert scenes_of(log)[-1]["iteration"] == 302


def test_home_is_the_hub_and_a_plan_is_priced_by_evaluate(problem, plan):
    log = views.Logbook(problem, np.ones((33, 33)), np.ones((33, 33)))
    log.iteration([[[32, 0, 32]], plan], plan, np.ones((33, 33)))
    (scene,) = scenes_of(log)
    assert scene["walks"][0] == [[35, 0, 35]] and scene["walks"][1] == scene["best"]["routes"]
    assert scene["best"]["cost"] == evaluate(problem, plan).cost


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda log: log.choice(32, [0, 1], [0.5], 0), "chances must be 2 numbers"),
        (lambda log: log.choice(32, [0, 1], [np.nan, 1], 0), "chances must be 2 numbers"),
        (lambda log: log.choice(32, [0, 1], [0.5, 0.5], 7), "7 is not among the candidates"),
        (lambda log: log.choice(33, [0], [1], 0), "nodes run from 0 to 32, not 33"),
        (lambda log: log.iteration([[32, 0]], [[32, 0]], np.ones((33, 33))), "list of routes"),
        (lambda log: log.iteration([], [["1", "2"]], np.ones((33, 33))), "not '1'"),
        (lambda log: log.iteration([], [], np.ones((32, 32))), "must be 33 by 33"),
        (lambda log: log.iteration([], [], np.full((33, 33), np.nan)), "finite numbers"),
        (lambda log: log.iteration([], [], np.ones((33, 33)), rho=2), "rho"),
    ],
)
def test_a_mistake_is_named_and_leaves_the_logbook_as_it_was(log, mistake, message):
    with pytest.raises(InputError, match=message):
        mistake(log)
    assert not log._shots and not log._decisions

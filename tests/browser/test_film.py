"""The film in a page with no kernel: what it shows is what the colony did."""

from contextlib import ExitStack
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest
from playwright.sync_api import expect

from browser.plain_page import playing
from mdhvrp_lite import load, solve, views
from mdhvrp_lite.footage import Decision
from mdhvrp_lite.views.town import town
from views.films import plain_colony

BLUE = [0, 114, 178]
PIXEL = """(canvas, [x, y]) => [...canvas.getContext('2d').getImageData(x, y, 1, 1).data]"""
ORANGE_INK = """canvas => {
    const { data } = canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height);
    let ink = 0;
    for (let i = 0; i < data.length; i += 4) if (data[i] > data[i + 2] + 80) ink += data[i + 3];
    return ink;
}"""


@pytest.fixture
def show(browser):
    with ExitStack() as stack:
        yield lambda runs: stack.enter_context(playing(browser, views.film(runs)))


def step(film, key="ArrowRight"):
    film.locator("#scrub").press(key)
    return film.locator("#code [aria-current]").evaluate_all("lit => lit.map(line => line.id)")


def table(film):
    cells = "rows => rows.map(row => [...row.cells].map(cell => cell.textContent))"
    return film.locator("#decision tbody tr:not(.others)").evaluate_all(cells)


def test_the_first_ant_is_drawn_where_its_tour_takes_it(show):
    problem = load("round32")
    log, story = plain_colony(problem, iterations=1, ants=1)
    film, places = show(log), town(problem)
    canvas = film.locator("canvas.map")
    size = np.array(canvas.evaluate("canvas => [canvas.width, canvas.height]"))
    scale = ((size - 32) / places["extent"]).min() * np.array([1, -1])
    (route,) = story[0][1][0]
    points = (size / 2 + (places["points"] - np.array(places["extent"]) / 2) * scale)[route]
    walked = np.r_[0, np.cumsum([np.hypot(*(b - a)) for a, b in pairwise(points)])]
    for share in (0.2, 0.45, 0.7):
        film.locator("#scrub").fill(str(share))
        # An ant is home a little before the walk ends, since the last sets out later.
        at = [np.interp(1.15 * share * walked[-1], walked, side) for side in points.T]
        assert canvas.evaluate(PIXEL, at) == [*BLUE, 255]


def test_trails_evaporate_are_laid_and_are_smoothed_and_the_cost_is_pythons(show):
    log, story = plain_colony(load("round32"))
    film, ink = show(log), {}
    for iteration, (_, _, length) in enumerate(story, start=1):
        assert "weigh" in step(film)
        expect(film.locator("#where")).to_have_text(f"iteration {iteration} of 4")
        for phase in ["best", "evaporate", "lay", *["smooth"] * (iteration == 3)]:
            assert step(film) == [phase]
            ink[iteration, phase] = film.locator("canvas.map").evaluate(ORANGE_INK)
            if phase == "evaporate":
                expect(film.locator("#caption")).to_contain_text("= 80%")
        expect(film.locator(".cost")).to_have_text(f"best {length:,.1f}")
        assert ink[iteration, "evaporate"] < 0.95 * ink[iteration, "best"]
    assert ink[3, "smooth"] > 1.1 * ink[3, "lay"]
    assert step(film, "ArrowLeft") == ["evaporate"]


def test_one_ant_is_stepped_forwards_and_back_through_its_real_decisions(show):
    problem = load("round32")
    log, story = plain_colony(problem)
    film = show(log)
    film.locator("#scrub").fill("4.5")
    film.get_by_role("button", name="Follow one ant").press("Enter")
    expect(film.locator(".cost")).to_have_text("the first ant of iteration 2")
    assert step(film) == ["look"]
    for number, (candidates, there) in enumerate(story[1][0][:5], start=1):
        expect(film.locator("#where")).to_have_text(f"decision {number} of 32")
        assert step(film) == ["weigh"]
        rows = table(film)
        for name, pheromone, visibility, chance in rows:
            real = candidates[int(name) - 1]
            assert [float(pheromone), float(visibility)] == pytest.approx(real[:2], rel=0.005)
            assert float(chance.strip("<%")) == pytest.approx(100 * real[2], abs=0.56)
        assert step(film) == ["explore"]
        expect(film.locator("tr.chosen td").first).to_have_text(problem.customers[there].id)
        assert step(film, "ArrowLeft") == ["weigh"] and table(film) == rows
        step(film)
        assert step(film) == ["look"]
    film.get_by_role("button", name="Back to the colony").press("Enter")
    expect(film.locator("#where")).to_have_text("iteration 2 of 4")


def test_the_kits_ant_lights_the_branch_of_eq_12_that_it_took(show):
    result = solve(load("paper32"), "aco", iterations=1, q0=0.5)
    decisions = result.frames[0]._footage.decisions()
    decisions = [each for each in decisions if isinstance(each, Decision)]
    decisions = [each for each in decisions if each.candidates[0] < 32]
    film, lit = show(result), []
    film.get_by_role("button", name="Follow one ant").click()
    while len(lit) < 12:
        lit += [line for line in step(film) if line in ("exploit", "explore")]
    assert lit == ["exploit" if each.q < 0.5 else "explore" for each in decisions[:12]]
    assert len(set(lit)) == 2


def test_two_runs_play_on_one_clock_and_names_stay_text(show):
    name = "<img src=x>"
    problem = load("town24")
    problem = replace(problem, vehicles=[replace(problem.vehicles[0], id=name, count=4)])
    runs = {name: solve(problem, "aco", iterations=2), "b": solve(problem, "iaco", iterations=3)}
    film = show(runs)
    expect(film.locator(".label")).to_have_text(list(runs))
    film.get_by_label("Speed").select_option("8")
    film.locator("#play").press("Space")
    expect(film.locator("#play")).to_have_text("Pause")
    expect(film.locator("#play")).to_have_text("Play", timeout=120_000)
    expect(film.locator("#where")).to_have_text("iteration 3 of 3")
    expect(film.locator(".cost")).to_contain_text([f"{run.cost:,.1f}" for run in runs.values()])
    film.get_by_role("button", name="Follow one ant").first.click()
    expect(film.locator("#caption")).to_contain_text(f"a vehicle of type {name}")
    assert film.locator("img").count() == 0

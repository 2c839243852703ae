"""Lesson 00 in real JupyterLab: its game, its players, and its pictures before it is run."""

import re

from playwright.sync_api import expect

from browser.editor_driver import drag_customer, wait_for_price
from mdhvrp_lite import load, views


def test_a_plan_made_by_hand_meets_the_ants_and_both_players_play(lab):
    page, town = lab.run("00"), load("town24")
    start = views.edit(town).evaluation.cost
    editor = page.locator(".mdhvrp-editor")
    wait_for_price(editor)
    one, other, *_ = (route.customers for route in views.edit(town).plan.routes)
    drag_customer(editor, int(one[0]) - 1, [int(id) - 1 for id in other[:2]])

    duel = page.locator(".jp-CodeCell", has_text='"your plan"')
    expect(duel.get_by_alt_text(f"your plan: {start:.1f}")).to_be_visible()
    duel.locator(".cm-content").click()
    page.keyboard.press("Control+Enter")
    expect(duel.get_by_alt_text(f"your plan: {start:.1f}")).to_have_count(0, timeout=60_000)
    words = duel.locator("img").get_attribute("alt")
    expect(editor).to_contain_text(re.search(r"your plan.*?: ([\d,.]+) in all", words)[1])

    for name in ("film", "day"):
        page.locator(f"iframe.mdhvrp-{name}").scroll_into_view_if_needed()
        player = page.frame_locator(f"iframe.mdhvrp-{name}")
        expect(player.locator("#scrub")).to_have_value("0", timeout=60_000)
        player.locator("#play").click()
        expect(player.locator("#scrub")).not_to_have_value("0", timeout=60_000)
        player.locator("#play").click()
    expect(page.get_by_text("Run this cell to play it").first).to_be_hidden()


def test_an_untrusted_copy_shows_stills_of_its_film_and_widget(lab):
    # `mdhvrp lab` trusts the lessons as they are shipped. Any edit undoes that.
    saved = (lab.server.folder / "00_tour.ipynb").read_text("utf-8")
    (lab.server.folder / "edited.ipynb").write_text(saved.replace("A tour", "My tour"), "utf-8")
    page = lab.open("edited")
    expect(page.get_by_alt_text("Maps of pheromone trails")).to_be_visible()
    expect(page.get_by_alt_text("4 routes through 24 customers")).to_be_visible()
    widget_cell = page.locator(".jp-CodeCell", has_text="views.explore(")
    expect(widget_cell.locator(".jp-OutputArea img")).to_be_visible()

"""The two bridges in a browser, against the simulation's own numbers."""

from playwright.sync_api import expect

from browser.plain_page import pixels_of, playing, scrub, words_on
from mdhvrp_lite.course.pictures.bridges import SECONDS, two_bridges
from mdhvrp_lite.views import style


def test_it_shows_the_recorded_ants_chances_and_scent(browser):
    player = two_bridges()

    def check(second):
        moment = player.moments[second]
        expect(frame.locator("#where")).to_have_text(f"{second} seconds")
        count = f"Ants on the short bridge: {moment.ants[0]} of {sum(moment.ants)}"
        expect(frame.locator("#count")).to_have_text(count)
        shown = [words for words, _, _ in words_on(frame, "#ground") if words.endswith("%")]
        chances = [side for chance in moment.chances for side in (chance, 1 - chance)]
        assert shown == [f"{chance:.0%}" for chance in chances]

    with playing(browser, player, reduced_motion="reduce") as frame:
        frame.locator("#on").click()
        check(1)  # so it had not started by itself
        early = pixels_of(frame, "#ground", style.ORANGE).sum()
        scrub(frame, 120)
        check(120)
        frame.page.keyboard.press("ArrowLeft")
        check(119)
        frame.page.keyboard.press("End")
        check(SECONDS)
        scent = pixels_of(frame, "#ground", style.ORANGE)
        fork = next(round(y) for words, _, y in words_on(frame, "#ground") if words == "nest")
        assert scent[fork:].sum() > scent[:fork].sum() > early  # the short bridge is the lower


def test_it_starts_when_it_is_seen(browser):
    with playing(browser, two_bridges(), above='<div style="height:2000px"></div>') as frame:
        expect(frame.locator("#play")).to_have_text("Play")
        frame.page.locator("iframe").scroll_into_view_if_needed()
        frame.wait_for_function("document.querySelector('#scrub').value > 2")

"""The static site, built as the manual says and opened from disk with the network cut off."""

import re
import subprocess
import sys
from functools import cache
from html.parser import HTMLParser
from urllib.parse import unquote, urlsplit

import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from browser.offline import PATIENCE, offline_page
from docs.manual import PAGES, ROOT, commands

pytest.importorskip("myst_nb", reason="needs the extra called site")

LESSONS = sorted(ROOT.glob("notebooks/[0-9][0-9][_bc]*.ipynb"))
WITH_PLAYERS = [path for path in LESSONS if "mdhvrp-player" in path.read_text("utf-8")]


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    [[_, *arguments, output]] = commands("site")
    folder = tmp_path_factory.mktemp("sphinx") / output
    command = [sys.executable, *arguments, str(folder)]
    folder.parent.mkdir(exist_ok=True)
    subprocess.run([*command, "--quiet", "--warning-file", f"{folder}.log"], cwd=ROOT, check=True)
    return folder


@pytest.fixture
def page(browser):
    with offline_page(browser, 1400, 1000) as tab:
        yield tab


class Markup(HTMLParser):
    """The anchors of a page, and each address in it with its tag."""

    def __init__(self, path):
        super().__init__()
        self.anchors, self.links = set(), []
        self.feed(path.read_text("utf-8"))

    def handle_starttag(self, tag, attributes):
        self.anchors |= {value for name, value in attributes if name == "id"}
        self.links += [(tag, value) for name, value in attributes if name in ("href", "src")]


def page_of(source, site):
    return site / source.relative_to(ROOT).with_suffix(".html")


def test_the_build_warns_of_nothing(site):
    assert site.with_suffix(".log").read_text("utf-8") == ""


def test_every_link_leads_somewhere_and_nothing_is_loaded_from_outside(site):
    pages = [page_of(source, site) for source in PAGES + LESSONS]
    parsed = {path: Markup(path) for path in pages}
    anchors = {path: markup.anchors for path, markup in parsed.items()}
    locate = cache(lambda folder, name: (folder / unquote(name)).resolve())
    broken = []
    for path, markup in parsed.items():
        for tag, address in markup.links:
            link = urlsplit(address)
            if link.scheme or link.netloc:
                sound = tag == "a" or link.scheme == "data"
            else:
                target = locate(path.parent, link.path) if link.path else path
                found = not link.fragment or unquote(link.fragment) in anchors.get(target, ())
                sound = found and target.is_file() and target.is_relative_to(site)
            if not sound:
                broken.append(f"{path.relative_to(site)}: {link.geturl()}")
    assert broken == []


def test_each_lesson_links_to_its_slides_and_the_teaching_page_to_them_all(site):
    for lesson in LESSONS:
        assert ("a", f"../slides/{lesson.stem}.html") in Markup(page_of(lesson, site)).links
    assert ("a", "../slides/index.html") in Markup(site / "docs/teaching.html").links


def test_next_walks_through_the_lessons_in_order_and_previous_leads_back(site, page):
    page.goto((site / "index.html").as_uri())
    page.wait_for_url("**/README.html")
    contents = page.locator(".sidebar-tree a")
    expect(contents).to_have_count(len(PAGES + LESSONS) - 1)  # all but this page
    for lesson in LESSONS:
        page.locator("a.next-page").dispatch_event("click")
        page.wait_for_url(page_of(lesson, site).as_uri())
        assert page.locator("h1").inner_text().startswith(lesson.name[:2])
        assert_typeset(page)
    page.locator("a.prev-page").click()
    page.wait_for_url(page_of(LESSONS[-2], site).as_uri())


def assert_typeset(page):
    if formulas := page.locator("article .math").count():
        drawn = page.locator("article .math > mjx-container > svg")
        expect(drawn).to_have_count(formulas, timeout=PATIENCE)
        assert page.locator("[data-mjx-error], svg [fill=red]").count() == 0, page.url


def test_formulas_and_pictures_are_drawn(site, page):
    page.goto(page_of(LESSONS[1], site).as_uri())
    assert_typeset(page)
    assert page.locator("div.math svg").first.bounding_box()["width"] > 100
    widths = page.locator("article img").evaluate_all("all => all.map(img => img.naturalWidth)")
    assert widths and min(widths) > 0


def test_a_lesson_reads_as_a_finished_book(site):
    unfinished = "does not pass yet|Not attempted|NotImplementedError|Stuck\\?|stand-ins"
    unwanted = re.compile(f"{unfinished}|Using your|>Yours: |from the kit\n|BEGIN SOLUTION")
    for lesson in LESSONS[1:]:  # the tour explains what the checks say
        assert unwanted.findall(page_of(lesson, site).read_text("utf-8")) == [], lesson


@pytest.mark.parametrize("words", ["Show a solution", "Show the result", "Show the answer"])
def test_what_would_spoil_a_lesson_is_one_click_away(site, page, words):
    page.goto((site / "notebooks" / "06_ant_colony.html").as_uri())
    fold = page.locator("details", has_text=words).first
    inside = fold.locator("> :not(summary)").first
    expect(inside).to_be_hidden()
    fold.locator("summary").click()
    expect(inside).to_be_visible()


def test_every_picture_has_words(site):
    for lesson in LESSONS:
        tags = re.findall(r"<img\b[^>]*>", page_of(lesson, site).read_text("utf-8"))
        assert tags and all(re.search(r'alt="[^"]{30,}"', tag) for tag in tags), lesson


@pytest.mark.parametrize("lesson", WITH_PLAYERS, ids=lambda path: path.stem)
def test_every_player_plays(site, page, lesson):
    page.goto(page_of(lesson, site).as_uri())
    assert_players_play(page)


def test_the_players_of_the_tour_play_in_exported_html(page, tmp_path):
    html, _ = HTMLExporter(mathjax_url="", require_js_url="").from_filename(LESSONS[0])
    (tmp_path / "tour.html").write_text(html, "utf-8")
    page.goto((tmp_path / "tour.html").as_uri())
    assert_players_play(page)
    expect(page.get_by_alt_text("4 routes through 24 customers")).to_be_visible()


def assert_players_play(page):
    frames = page.locator("iframe.mdhvrp-player").all()
    assert frames
    page.evaluate("document.querySelectorAll('details').forEach(fold => fold.open = true)")
    for frame in frames:
        frame.scroll_into_view_if_needed()
        button, scrub = (frame.content_frame.locator(id) for id in ("#play", "#scrub"))
        before = scrub.input_value()
        if button.inner_text() == "Play":
            button.click()
        expect(scrub).not_to_have_value(before, timeout=PATIENCE)
    expect(page.get_by_text("Run this cell to play it").first).to_be_hidden()

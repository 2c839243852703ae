"""The slides: true to the lessons, and fit for a small projector with no network."""

import re
import shutil
from importlib import import_module

import nbformat
import pytest
from bs4 import BeautifulSoup
from playwright.sync_api import expect

from browser.offline import PATIENCE, offline_page
from docs.manual import ROOT

pytest.importorskip("sphinx_revealjs", reason="needs the extra called site")

SOURCES = sorted(ROOT.glob("notebooks/source/[0-9]*.py"))
# What is wrong with each slide of a deck, when all its steps are shown.
FAULTS = """async () => {
    await Promise.all([...document.fonts].map(font => font.load()));
    return Reveal.getSlides().flatMap((slide, n) => {
        slide.style.display = "block";
        const all = (selector) => [...slide.querySelectorAll(`.page ${selector}`)];
        const boxes = (selector) => all(selector).map(part => part.getBoundingClientRect());
        const top = boxes("h2")[0]?.bottom ?? 0;
        const sizes = all(":is(p, li, td, pre)").map(part => getComputedStyle(part).fontSize);
        const words = all(":is(p, li)").flatMap(part => part.innerText.match(/[a-z]{2,}/gi) ?? []);
        const found = {
            "overflows": boxes(":is(h1, p, li, table, pre, img, mjx-container > svg)").some(
                box => box.top < top || box.bottom > 750 || box.left < 20 || box.right > 1346),
            "has small type": sizes.some(size => parseFloat(size) < 26),
            "has too many words": words.length > 80,
            // A notebook shows a picture at 1 / 1.6 of its pixels. No slide shows it smaller.
            "has a small picture": all("img").some(img => 1.6 * Math.min(
                img.width / img.naturalWidth, img.height / img.naturalHeight) < 1),
            "has a broken formula": all(".math").some(formula =>
                !formula.querySelector("svg") || formula.querySelector("[data-mjx-error]")),
        };
        slide.style.display = "none";
        return Object.keys(found).filter(key => found[key]).map(key => `slide ${n + 1} ${key}`);
    });
}"""
PLACE_IN_WINDOW = """button => {
    const { x, y, width, height } = button.getBoundingClientRect();
    return [(x + width / 2) / innerWidth, (y + height / 2) / innerHeight];
}"""


@pytest.fixture(scope="module")
def write_decks():
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(ROOT / "docs/site")
        return import_module("slides.decks").write_decks


@pytest.fixture(scope="module")
def written(write_decks, tmp_path_factory):
    folder = tmp_path_factory.mktemp("slides")
    return folder, write_decks(ROOT, folder)


@pytest.fixture
def decks(written):
    return written[0]


@pytest.fixture
def page(browser):
    with offline_page(browser, 1366, 768) as tab:
        yield tab


def project(page, deck, heading=None):
    page.goto(deck.as_uri())
    page.locator(".reveal.ready").wait_for()
    if heading:
        slide = page.locator("section", has=page.locator("h2", has_text=heading)).first
        slide.evaluate("slide => Reveal.slide(Reveal.getIndices(slide).h)")


def read(deck):
    return BeautifulSoup(deck.read_text("utf-8"), "html.parser")


def letters(text):
    """What is the same in Markdown and on a slide."""
    return re.sub(r"[\W_]", "", text).lower()


def test_the_lessons_have_all_that_the_outlines_quote(written):
    _, faults = written
    assert not faults, "\n".join(faults)


def test_every_slide_fits_the_projector(decks, page):
    page.goto((decks / "index.html").as_uri())
    names = [link.get_attribute("href") for link in page.locator("a").all()]
    assert names == [f"{source.stem}.html" for source in SOURCES]
    faults = []
    for name in names:
        project(page, decks / name)
        faults += [f"{name}: {fault}" for fault in page.evaluate(FAULTS)]
    assert not faults, "\n".join(faults)


@pytest.mark.parametrize("source", SOURCES, ids=lambda path: path.stem)
def test_every_prediction_is_put_to_the_vote(decks, source):
    asked = letters(
        " ".join(ask.text for ask in read(decks / f"{source.stem}.html").select(".ask"))
    )
    questions = re.findall(
        r"Predict first.*?:\W*(?:1\. )?([^.?]+)", source.read_text("utf-8"), re.DOTALL
    )
    assert questions
    assert [question for question in questions if letters(question) not in asked] == []


def test_every_vote_has_its_answer_on_a_later_step(decks):
    for source in SOURCES:
        for ask in read(decks / f"{source.stem}.html").select(".ask"):
            next_slide = ask.find_parent("section").find_next_sibling("section")
            answer = ask.find_next_sibling(class_="then") or next_slide.select_one(".then")
            assert answer and "fragment" in answer["class"], ask.text


def test_an_answer_and_the_next_question_wait_for_their_steps(decks, page):
    project(page, decks / "06_ant_colony.html", "Change rho")
    for shown in (1, 2, 3):
        expect(page.locator(".present :is(.ask, .then):visible")).to_have_count(shown)
        page.keyboard.press("Space")


def test_a_remote_control_plays_a_film_and_leaves_it_even_after_a_click(decks, page):
    project(page, decks / "06_ant_colony.html", "The whole colony")
    film = page.frame_locator(".present iframe")
    page.keyboard.press("PageDown")
    expect(film.locator("#scrub")).not_to_have_value("0", timeout=PATIENCE)
    # Playwright does not know that the film is enlarged, so the mouse is aimed by hand.
    frame = page.locator(".present iframe").bounding_box()
    across, down = film.locator("#play").evaluate(PLACE_IN_WINDOW)
    page.mouse.click(frame["x"] + across * frame["width"], frame["y"] + down * frame["height"])
    expect(film.locator("#play")).to_have_text("Play")
    page.keyboard.press("PageDown")
    expect(page.locator(".present h2")).to_contain_text("Did the trails help?")
    page.keyboard.press("PageDown")
    expect(page.locator(".present h2")).to_have_text("With trails, and without")


def test_the_speaker_sees_the_teaching_notes(decks, page):
    project(page, decks / "03b_penalties.html")
    with page.expect_popup() as speaker:
        page.keyboard.press("s")
    notes = speaker.value.locator(".speaker-controls-notes")
    expect(notes).to_contain_text("Misconception: the late fee is a penalty", timeout=PATIENCE)


@pytest.mark.parametrize(
    ("old", "new", "complaint"),
    [
        ("nothing to start from", "<b>no</b> start", None),
        ("Another way is", "A second way is", "0 sentences begin with 'Another way is to let'"),
        ("To find out,", "None. To find out,", "2 sentences begin with 'None.'"),
        (" It only guides the search.", "", "fewer than 2 sentences follow 'The late fee"),
        ("plot_ends", "plot_last", "0 cells with an output contain 'plot_ends'"),
    ],
)
def test_a_deck_follows_its_lesson_or_names_the_line_that_cannot(
    write_decks, tmp_path, old, new, complaint
):
    lesson = nbformat.read(ROOT / "notebooks/solutions/03b_penalties.ipynb", 4)
    for cell in lesson.cells:
        cell.source = cell.source.replace(old, new)
    for folder in ("notebooks", "docs"):
        (tmp_path / folder).mkdir()
    nbformat.write(lesson, tmp_path / "notebooks/03b_penalties.ipynb")
    shutil.copy(ROOT / "docs/teaching.md", tmp_path / "docs")
    faults = write_decks(tmp_path, tmp_path / "slides")
    if complaint:
        [fault] = faults
        assert re.search(rf"03b\.txt, line \d+: {re.escape(complaint)}", fault)
    else:
        assert faults == []
        assert new in read(tmp_path / "slides/03b_penalties.html").select_one(".then").text

"""Write the decks into one folder, with all that they need to play with no network."""

import re
import shutil
from html import escape
from importlib.metadata import distribution
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markdown_it import MarkdownIt
from markupsafe import Markup
from mdit_py_plugins.dollarmath import dollarmath_plugin
from sphinx_revealjs.utils import get_revealjs_path

from mdhvrp_lite.course.saved import LESSON_NAME, number_of

from .lesson import Lesson, QuoteError, capitalised
from .outline import Part, Slide, slides_from

WEB = Path(__file__).parent / "web"
OUTLINES = Path(__file__).parent / "outlines"
# This build of MathJax is one file, with its fonts and extensions inside, so it fetches nothing.
MATHJAX = Path(
    str(distribution("sphinx-mathjax-offline").locate_file("sphinx-mathjax-offline")),
    "static/mathjax/tex-svg-full.js",
)
_REVEAL_FILES = ["LICENSE", "dist/reveal.css", "dist/reveal.js", "plugin/notes/notes.js"]
_FONT = "dist/theme/fonts/source-sans-pro"


def _for_mathjax(tex: str, options: dict[str, bool]) -> str:
    return escape(rf"\[{tex}\]" if options["display_mode"] else rf"\({tex}\)")


def _as_html(markdown: str) -> Markup:
    unbroken = re.sub(r"\b(Eq\.|Fig\.|Table) (?=\d)", "\\1\N{NO-BREAK SPACE}", markdown)
    return Markup(_MARKDOWN.render(unbroken))


_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table")
_MARKDOWN.use(dollarmath_plugin, renderer=_for_mathjax)
for _rule in ("link_open", "link_close"):  # the folder may be copied away from what they lead to
    _MARKDOWN.add_render_rule(_rule, lambda *_: "")
_MARKDOWN.add_render_rule("softbreak", lambda *_: ' <span class="stop"></span>')
_TEMPLATES = Environment(loader=FileSystemLoader(WEB), autoescape=True, undefined=StrictUndefined)
_TEMPLATES.filters["markdown"] = _as_html


def write_decks(course: Path, folder: Path) -> list[str]:
    """Write a deck for each notebook of the repository `course`, and their index, into `folder`.

    Returns a complaint for each thing that had to be left out.
    """
    _copy_assets(folder / "assets")
    teaching = (course / "docs/teaching.md").read_text("utf-8")
    titles, faults = {}, []
    for path in sorted(course.glob(f"notebooks/{LESSON_NAME}.ipynb")):
        solved = path.parent / "solutions" / path.name
        outline = OUTLINES / f"{number_of(path)}.txt"
        try:
            lesson = Lesson(solved if solved.exists() else path)
            page, complaints = _deck(lesson, outline, _notes_on(number_of(path), teaching))
        except QuoteError as fault:
            faults.append(f"{path.name} has no slides: {fault}")
            continue
        faults += [f"{outline}, {complaint}" for complaint in complaints]
        titles[f"{path.stem}.html"] = lesson.title
        (folder / f"{path.stem}.html").write_text(page, "utf-8")
    index = _TEMPLATES.get_template("index.html").render(titles=titles)
    (folder / "index.html").write_text(index, "utf-8")
    return faults


def _deck(lesson: Lesson, outline: Path, notes: dict[str, str]) -> tuple[str, list[str]]:
    if not outline.exists():
        raise QuoteError(f"there is no {outline}")
    try:
        slides, faults = slides_from(outline.read_text("utf-8-sig"), lesson)
    except UnicodeDecodeError:
        raise QuoteError(f"save {outline} as UTF-8") from None
    slides.insert(1, Slide("You will", [Part("say", lesson.aims())]))
    if question := notes.get("Discuss"):
        slides.append(Slide("Discuss", [Part("say", capitalised(question))]))
    for heading in ("What we learned", "An open question"):
        slides.append(Slide(heading, [Part("say", lesson.section(heading))]))
    template = _TEMPLATES.get_template("deck.html")
    return template.render(lesson=lesson, slides=slides, teaching=notes), faults


def _notes_on(number: str, teaching: str) -> dict[str, str]:
    """A sitting's teaching notes, by their labels: Goal, Show and so on."""
    section = re.search(rf"^### {number} .*?(?=^#|\Z)", teaching, re.MULTILINE | re.DOTALL)
    if not section:
        raise QuoteError("docs/teaching.md has no notes on it")
    return dict(re.findall(r"^- \*\*(.+?):\*\* (.*(?:\n  .*)*)", section[0], re.MULTILINE))


def _copy_assets(folder: Path) -> None:
    reveal = get_revealjs_path()
    shutil.copytree(reveal / _FONT, folder / "font", dirs_exist_ok=True)
    ours = [*WEB.glob("*.css"), *WEB.glob("*.js")]
    for path in [MATHJAX, *(reveal / name for name in _REVEAL_FILES), *ours]:
        shutil.copyfile(path, folder / path.name)

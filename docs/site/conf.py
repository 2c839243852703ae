"""The course as a static site, with slides: `python -m sphinx -c docs/site . build/site`.

Sphinx reads the README, the docs and the saved notebooks where they lie. It runs no notebook.
"""

import re
import sys
from pathlib import Path

import nbformat
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from mdhvrp_lite.course.saved import LESSON_NAME

sys.path.append(str(Path(__file__).parent))
from book import as_a_book
from slides.decks import MATHJAX, write_decks

LESSONS = f"notebooks/{LESSON_NAME}"
SECTIONS = {"Lessons": [LESSONS], "Manual": ["docs/*", "data/README"]}

project = html_title = "mdhvrp_lite"
language = "en_GB"
root_doc = "README"
include_patterns = ["README.md", "data", "data/README.md", "docs", "docs/*.md", "notebooks"]
include_patterns += [f"{LESSONS}.ipynb"]
smartquotes = False  # they would turn the two hyphens of a flag into a dash

extensions = ["myst_nb"]
nb_execution_mode = "off"
myst_enable_extensions = ["dollarmath"]
myst_dmath_double_inline = True
myst_heading_anchors = 4
nb_code_prompt_show, nb_code_prompt_hide = "Show the result", "Hide the result"

mathjax_path = MATHJAX.name

html_theme = "furo"
html_static_path = ["course.css", str(MATHJAX)]
html_css_files = ["course.css"]
html_extra_path = ["index.html"]
html_copy_source = html_show_copyright = False
html_show_search_summary = False  # a page opened from disk may not fetch another
html_theme_options = {"announcement": "A copy for reading: sliders and exercises need JupyterLab."}


def add_contents(_: Sphinx, page: str, source: list[str]) -> None:
    """Give the front page the lists from which Sphinx makes the sidebar, previous and next."""
    if page == root_doc:
        for caption, patterns in SECTIONS.items():
            options = [":glob:", ":hidden:", ":titlesonly:", f":caption: {caption}"]
            source[0] += "\n".join(["\n", "```{toctree}", *options, "", *patterns, "```\n"])


def lower_anchors(_: Sphinx, page: str, source: list[str]) -> None:
    """Jupyter keeps a heading's capitals in its anchor, and MyST does not."""
    source[0] = re.sub(r"(?<=\.ipynb#)[\w-]+(?=\))", lambda anchor: anchor[0].lower(), source[0])


def open_folders(app: Sphinx, page: str, source: list[str]) -> None:
    """A site cannot list a folder, so a link to one of notebooks leads to the first of them."""

    def first_notebook(link: re.Match[str]) -> str:
        first = min(((app.srcdir / page).parent / link[0]).glob("*.ipynb"), default=None)
        folder = link[0].rstrip("/").removesuffix("/solutions")  # here the lessons are solved
        return f"{folder}/{first.name}" if first else link[0]

    source[0] = re.sub(r"(?<=\]\()[\w./-]+(?=\))", first_notebook, source[0])


def solve_lessons(app: Sphinx, page: str, source: list[str]) -> None:
    """A reader cannot do the exercises here, so a lesson shows the results of its solutions."""
    solved = app.srcdir / "notebooks" / "solutions" / f"{Path(page).name}.ipynb"
    if Path(page).match(LESSONS) and solved.exists():
        app.env.note_dependency(solved)
        book = as_a_book(nbformat.reads(source[0], 4), nbformat.read(solved, 4))
        source[0] = nbformat.writes(book)


def link_slides(_: Sphinx, page: str, source: list[str]) -> None:
    """The slides are not Sphinx's pages, so the links are HTML, which it leaves alone."""
    if page == "docs/teaching":
        link = '<a href="../slides/index.html">Open the slides</a>'
        source[0] = source[0].replace("\n## Slides\n", f"\n## Slides\n\n{link}\n")
    elif Path(page).match(LESSONS):
        link = f'<a href="../slides/{Path(page).name}.html">Slides for a class</a>'
        lesson = nbformat.reads(source[0], 4)
        lesson.cells[0].source = lesson.cells[0].source.replace("\n", f"\n\n{link}\n", 1)
        source[0] = nbformat.writes(lesson)


def add_slides(app: Sphinx, error: Exception | None) -> None:
    if not error:
        for fault in write_decks(Path(app.srcdir), Path(app.outdir, "slides")):
            getLogger(__name__).warning(fault)


def setup(app: Sphinx) -> None:
    for step in (add_contents, solve_lessons, link_slides, lower_anchors, open_folders):
        app.connect("source-read", step)
    app.connect("build-finished", add_slides)

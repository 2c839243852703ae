"""The pages of the manual, and the commands in them. docs/contributing.md has the rules."""

import re
import shlex
from functools import cache
from pathlib import Path

import pytest
from markdown_it import MarkdownIt

ROOT = Path(__file__).resolve().parents[2]
PAGES = [ROOT / "README.md", ROOT / "data/README.md", *sorted(ROOT.glob("docs/*.md"))]
SHELLS = ("sh", "bash", "shell")

# A command is of the first kind that fits its start. A test asks for all the commands of a kind.
KINDS = {
    "ci": r"python start\.py test( --all)?$|bash \.ci/run$",
    "lab": r"mdhvrp lab\b|python start\.py\b",
    "marking": r"mdhvrp marking |nbgrader ",
    "example": r"mdhvrp |python -m mdhvrp_lite( |$)|mkdir ",
    "download": r"(python -m )?pip download ",
    "install": r"(python -m )?pip install ",
    "activate": r"source \.venv/bin/activate$",
    "site": r"python -m sphinx ",
    "benchmark": r"python benchmarks/",
    "platform": r"python tests/platforms/",
    "builder": r"python -m notebooks\.source\.builder\b",
    "screenshots": r"python tests/browser/screenshots\.py ",
    "animation": r"python docs/make_animation\.py$",
    "reference": r"python docs/make_reference\.py$",
    "pytest": r"pytest ",
    "hook": r"pre-commit install$",
    "format": r"ruff format$",
}
# In a sentence or a table, a command starts with one of these, or has a flag as its second word.
PROGRAM = re.compile(
    r"(python3?|py|pipx?|uv|conda|git|sudo|apt|brew|cd|source|export|bash|sh|make|jupyter"
    r"|playwright|mdhvrp|mkdir|nbgrader|pytest|pre-commit|ruff|mypy) "
    r"|(?!solve|check|compare|generate|rank)[a-z][\w-]* --?[a-z]"
)
# Such as `mdhvrp check`, `mdhvrp solve --out` or `mdhvrp rank PROBLEM FOLDER`: nothing to run.
USAGE = re.compile(r"mdhvrp (?!lab$)[a-z]+($| --| \[?[A-Z]+(\]| |$))")

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda p: p.relative_to(ROOT).as_posix())


@cache
def tokens(page):
    blocks = MarkdownIt("commonmark").enable("table").parse(page.read_text("utf-8"))
    return [token for block in blocks for token in (block, *(block.children or ()))]


def is_usage(token):
    return token.type == "code_inline" and bool(USAGE.match(token.content))


def commands_in(token):
    """The commands in a block or a span of code, each as a list of words."""
    if token.type == "fence" and token.info in SHELLS:
        lines = token.content.replace("\\\n", " ").replace(" && ", "\n").splitlines()
    elif token.type == "code_inline" and PROGRAM.match(token.content) and not is_usage(token):
        lines = [token.content]
    else:
        lines = []
    return [words for line in lines if (words := shlex.split(line, comments=True))]


def kind_of(words):
    return next((kind for kind, start in KINDS.items() if re.match(start, " ".join(words))), None)


def commands(kind):
    """The manual's commands of one kind, in order and without repeats."""
    everything = (words for page in PAGES for token in tokens(page) for words in commands_in(token))
    found = dict.fromkeys(tuple(words) for words in everything if kind_of(words) == kind)
    assert found, f"the manual has no command of the kind {kind!r}"
    return [list(words) for words in found]


def every_command(kind):
    return pytest.mark.parametrize("words", commands(kind), ids=" ".join)

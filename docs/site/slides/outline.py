"""From an outline to slides. docs/contributing.md explains its kinds of line."""

import re
from base64 import b64decode, b64encode
from dataclasses import dataclass, field
from io import BytesIO
from typing import NamedTuple

from bs4 import BeautifulSoup
from nbformat import NotebookNode
from PIL import Image, ImageOps

from .lesson import Lesson, QuoteError, capitalised

TALL = 0.58
"""A picture whose height is more than this share of its width has its words beside it."""
FEW_WORDS = 42
"""A slide with no more than this, and nothing else, is set in larger type."""
_LINE = re.compile(r"(#|say|ask|then|cut|list|show) (.+?)(?: \+(\d+))?")
_LIVE = ("<interactive figure>", "<map editor>")


class Part(NamedTuple):
    kind: str
    """`printed` for plain text, or else the outline's word, for Markdown."""
    content: str


class Picture(NamedTuple):
    source: str
    words: str
    tall: bool
    film: str
    """The page of the player for which it stands in, if any."""


@dataclass
class Slide:
    heading: str
    parts: list[Part] = field(default_factory=list)
    picture: Picture | None = None
    notes: list[str] = field(default_factory=list)

    @property
    def is_vote(self) -> bool:
        return any(part.kind == "ask" for part in self.parts)

    @property
    def layout(self) -> str:
        """Its class in `web/deck.css`."""
        if self.picture:
            return "film" if self.picture.film else "beside" if self.picture.tall else "above"
        text = " ".join(part.content for part in self.parts)
        only_prose = all(part.kind in ("say", "ask", "then") for part in self.parts)
        return "large" if only_prose and len(text.split()) <= FEW_WORDS else "plain"


def slides_from(outline: str, lesson: Lesson) -> tuple[list[Slide], list[str]]:
    """The slides, and a complaint about each line that could not be followed."""
    slides: list[Slide] = []
    faults = []
    for number, line in enumerate(outline.splitlines(), start=1):
        try:
            if line.strip():
                _follow(line.strip(), slides, lesson)
        except QuoteError as fault:
            faults.append(f"line {number}: {fault}")
    return slides, faults


def _follow(line: str, slides: list[Slide], lesson: Lesson) -> None:
    if not (parsed := _LINE.fullmatch(line)):
        raise QuoteError("a line begins with #, say, ask, then, cut, list or show")
    verb, words, more = parsed.groups(default="0")
    if verb == "#":
        slides.append(Slide(words))
    elif not slides:
        raise QuoteError("an outline begins with a heading")
    elif verb == "show":
        _show(lesson.outputs(words), slides[-1])
    elif verb == "list":
        names = "\n".join(f"- {name}" for name in lesson.names(words))
        slides[-1].parts.append(Part("list", names))
    elif verb == "cut":
        _cut(words, slides[-1])
    else:
        quote = lesson.quote(words, int(more))
        slides[-1].parts.append(Part(verb, quote.words))
        slides[-1].notes.append(quote.paragraph)


def _cut(words: str, slide: Slide) -> None:
    """Take words out of the latest quotation, such as a "But" that has lost what it answered."""
    kind, text = slide.parts[-1] if slide.parts else ("", "")
    if text.count(words) != 1:
        raise QuoteError(f"the quotation above does not have {words!r} exactly once")
    before, _, after = text.partition(words)
    slide.parts[-1] = Part(kind, capitalised((before.rstrip() + after).lstrip()))


def _show(outputs: list[NotebookNode], slide: Slide) -> None:
    """Put a cell's picture or film on the slide, or else what it printed."""
    bundles = [output.data for output in outputs if "data" in output]
    page = BeautifulSoup("".join(data.get("text/html", "") for data in bundles), "html.parser")
    plain = "".join(data.get("text/plain", "") for data in bundles)
    if page.img:
        if slide.picture:
            raise QuoteError("a slide has room for only one picture")
        film = str(page.iframe["srcdoc"]) if page.iframe else ""
        slide.picture = _picture(str(page.img["src"]), str(page.img["alt"]), film)
        if plain in _LIVE:
            slide.notes.append(f"*In JupyterLab you can change this picture.* {page.img['alt']}")
    else:
        printed = "".join(output.get("text", "") for output in outputs)
        printed = re.sub(r"^Using your \w+\.\n", "", printed, flags=re.MULTILINE)
        slide.parts.append(Part("printed", (printed + plain).rstrip()))


def _picture(source: str, words: str, film: str) -> Picture:
    """The saved picture without its white margins, so that a slide can show it larger."""
    header, _, data = source.partition(",")
    image, file = Image.open(BytesIO(b64decode(data))), BytesIO()
    ink = ImageOps.invert(image.convert("L"))
    # Above a widget's picture is a grey strip, from edge to edge, that says to run the cell.
    strip = next(row for row in range(ink.height) if not ink.getpixel((0, row)))
    ink.paste(0, (0, 0, ink.width, strip))
    trimmed = image.crop(ink.getbbox())
    trimmed.save(file, "png")
    source = f"{header},{b64encode(file.getvalue()).decode()}"
    return Picture(source, words, trimmed.height > TALL * trimmed.width, film)

"""A saved notebook as something to quote from: its sentences, and the outputs of its cells."""

import re
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path
from typing import NamedTuple, TypeVar

import nbformat
from nbformat import NotebookNode

from notebooks.source.builder.outputs import lasting_outputs

T = TypeVar("T")

_NOT_PROSE = re.compile(r"^(#+ |</?details>|<summary>).*", re.MULTILINE)
_ITEM = re.compile(r"^(?=- |\d+\. |\| (?!-))", re.MULTILINE)  # of a list, or a row of a table
_MARKER = re.compile(r"(- |\d+\. |> )?(.*)", re.DOTALL)
_STOP = re.compile(r"(?<!Eq)(?<!Fig)([.?][\"*)]*) (?=[A-Z\d*`$(\"])")
_PREDICT = re.compile(r"\*\*Predict first(:\*\*|\*\*, then try:) ?(.?)")


class QuoteError(Exception):
    """An outline asks for something that its lesson does not have."""


class Sentence(NamedTuple):
    text: str
    """In Markdown. An equation counts as a sentence, and so does a row of a table."""
    item: int
    """Which item of its list it is in."""
    marker: str
    """That item's bullet or number."""


class Quote(NamedTuple):
    words: str
    paragraph: str
    """All that the lesson says in that place."""


class Lesson:
    def __init__(self, path: Path) -> None:
        cells = nbformat.read(path, as_version=4).cells
        self._with_outputs = [cell for cell in cells if cell.get("outputs")]
        self._code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
        self._prose = "\n\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
        self._paragraphs = re.split(r"\n\n+", _NOT_PROSE.sub("", self._prose))
        self._sentences = [list(_sentences_of(paragraph)) for paragraph in self._paragraphs]
        self.title = self._find(r"^# ([^\n]*)", "title")

    def aims(self) -> str:
        return self._find(r"You will:\n\n(.*?)\n\n", 'list after "You will:"')

    def section(self, heading: str) -> str:
        """The text under a heading, without the references that end a lesson."""
        text = self._find(rf"^## {heading}\n(.*?)^(?:## |\*\*In the package)", repr(heading))
        return "\n\n".join(
            paragraph if paragraph.startswith("```") else _joined(_sentences_of(paragraph))
            for paragraph in text.split("\n\n")
        )

    def quote(self, opening: str, more: int = 0) -> Quote:
        """The sentence that begins with `opening`, and `more` that follow it in its paragraph."""
        found = [
            (paragraph, sentences[n : n + 1 + more])
            for paragraph, sentences in zip(self._paragraphs, self._sentences, strict=True)
            for n, sentence in enumerate(sentences)
            if _plain(sentence.text).startswith(_plain(opening))
        ]
        paragraph, sentences = _only(found, f"sentences begin with {opening!r}")
        if len(sentences) <= more:
            raise QuoteError(f"fewer than {more} sentences follow {opening!r} in its paragraph")
        return Quote(_joined(sentences), paragraph)

    def outputs(self, code: str) -> list[NotebookNode]:
        """What was saved under the cell that has this `code` in it."""
        found = [cell for cell in self._with_outputs if code in cell.source]
        return lasting_outputs(_only(found, f"cells with an output contain {code!r}").outputs)

    def names(self, variable: str) -> list[str]:
        """The keys of the dict that the lesson's code assigns to `variable`."""
        pattern = rf"^{re.escape(variable)} = \{{$.*?^\}}"
        found = re.findall(pattern, self._code, re.MULTILINE | re.DOTALL)
        written_out = _only(found, f"dicts are written out as {variable!r}")
        return re.findall(r'^    "(.*?)":', written_out, re.MULTILINE)

    def _find(self, pattern: str, what: str) -> str:
        if found := re.search(pattern, self._prose, re.MULTILINE | re.DOTALL):
            return found[1]
        raise QuoteError(f"the lesson has no {what}")


def capitalised(text: str) -> str:
    return text[:1].upper() + text[1:]


def _sentences_of(paragraph: str) -> Iterator[Sentence]:
    for n, item in enumerate(_ITEM.split(paragraph)):
        if item.startswith("|"):
            yield Sentence(item.strip(), n, "")
            continue
        [(marker, text), *_] = _MARKER.findall(" ".join(item.split()))
        text = _PREDICT.sub(lambda label: label[2].upper(), text)
        for sentence in _STOP.sub("\\1\n", text).splitlines():
            yield Sentence(sentence, n, marker)


def _joined(sentences: Iterable[Sentence]) -> str:
    """As Markdown with a line for each sentence. A lone item of a list loses its marker."""
    items = [list(item) for _, item in groupby(sentences, key=lambda sentence: sentence.item)]
    lines = [(item[0].marker, "\n".join(sentence.text for sentence in item)) for item in items]
    return "\n".join(marker + text if len(items) > 1 else text for marker, text in lines)


def _plain(markdown: str) -> str:
    return re.sub(r"[*`]", "", markdown)


def _only(found: list[T], what: str) -> T:
    if len(found) != 1:
        raise QuoteError(f"{len(found)} {what}, and exactly one should")
    return found[0]

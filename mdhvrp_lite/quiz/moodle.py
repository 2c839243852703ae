"""The questions in Moodle XML, as its "embedded answers (Cloze)" type.

Each kind is a category, with a version for each student. The format is described at
https://docs.moodle.org/en/Moodle_XML_format
"""

from collections.abc import Mapping
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from .pages import question_html, worked
from .question import Paper, Part

_RULED_TABLE = '<table class="table table-sm table-bordered w-auto">'  # in Moodle's own themes


def question_bank(papers: Mapping[str, Paper]) -> bytes:
    bank = Element("quiz")
    for label, first in next(iter(papers.values())).items():
        category = SubElement(bank, "question", type="category")
        _add_text(category, "category", f"top/Vehicle routing/{label} {first.title}")
        for student, paper in papers.items():
            question = paper[label]
            text = question_html(question, _answer_box).replace("<table>", _RULED_TABLE)
            feedback = "".join(f"<li>{worked(part)}</li>" for part in question.parts)
            entry = SubElement(bank, "question", type="cloze")
            _add_text(entry, "name", f"{label} {student}")
            _add_text(entry, "questiontext", text, format="html")
            _add_text(entry, "generalfeedback", f'<ol type="a">{feedback}</ol>', format="html")
    indent(bank)
    return tostring(bank, encoding="UTF-8", xml_declaration=True) + b"\n"


def _add_text(parent: Element, tag: str, text: str, **attributes: str) -> None:
    SubElement(SubElement(parent, tag, attributes), "text").text = text


def _answer_box(part: Part) -> str:
    """Worth one mark. Moodle compares a list as text, so each usual way to type it is given."""
    if not part.is_list:
        return f"{{1:NUMERICAL:={part.answer}:{part.tolerance:g}}}"
    spellings = dict.fromkeys(part.answer.replace(" ", gap) for gap in (" ", ", ", ","))
    return f"Put a space between the numbers. {{1:SHORTANSWER:={'~='.join(spellings)}}}"

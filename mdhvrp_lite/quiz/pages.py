"""Sheets and worked answers as pages to print. They need no network and no script."""

from collections.abc import Callable, Mapping
from html import escape

from .question import Paper, Part, Question, short

_STYLE = """
@page { margin: 16mm; }
body { font: 10.5pt/1.4 system-ui, sans-serif; max-width: 180mm; margin: auto; }
article + article { break-before: page; }
section { break-inside: avoid; border-top: 1px solid; margin-top: 1.2em; }
h1 { font-size: 1.5em; margin-bottom: 0; overflow-wrap: anywhere; }
h2 { font-size: 1.1em; margin: 0.5em 0; }
p, table, ol { margin: 0.5em 0; }
sub, sup { line-height: 0; }
table { border-collapse: collapse; }
th, td { border: 1px solid #888; padding: 0.1em 0.6em; text-align: center; }
li { margin-top: 0.7em; }
li p { margin: 0 0 0 1em; }
.blank { display: inline-block; width: 45mm; height: 1.6em; border-bottom: 1px solid; }
.owner { float: right; margin: 0.7em 0 0 1em; font-size: 0.8em; max-width: 35%; height: 1.4em;
  overflow: hidden; }
@media screen { body { padding: 1em; } .owner { display: none; } }
"""
_INSTRUCTIONS = (
    "The numbers on this sheet are yours alone. Give exact answers, unless a question tells you "
    "to round."
)


def sheets_page(papers: Mapping[str, Paper]) -> str:
    """The questions alone. Each student's begin on a new sheet of paper."""
    return _page("Quiz", _INSTRUCTIONS, papers, lambda _: '<span class="blank"></span>')


def answers_page(papers: Mapping[str, Paper]) -> str:
    return _page("Worked answers", "Not for students until the quiz is over.", papers, worked)


def worked(part: Part) -> str:
    steps = "".join(f"<p>{step}</p>" for step in part.working)
    return f"{steps}<p>Answer: <strong>{part.answer}</strong></p>"


def question_html(question: Question, after: Callable[[Part], str]) -> str:
    """`after` gives what follows each part: a blank, a box to type in, or the answer."""
    paragraphs = "".join(f"<p>{paragraph}</p>" for paragraph in question.given)
    rows = ""
    for number, row in enumerate(question.table):
        tags = ["td" if number and column else "th" for column in range(len(row))]
        cells = (f"<{tag}>{short(cell)}</{tag}>" for tag, cell in zip(tags, row, strict=True))
        rows += f"<tr>{''.join(cells)}</tr>"
    parts = "".join(f"<li>{part.ask} {after(part)}</li>" for part in question.parts)
    return f'{paragraphs}<table>{rows}</table><ol type="a">{parts}</ol>'


def _page(title: str, note: str, papers: Mapping[str, Paper], after: Callable[[Part], str]) -> str:
    lines = [
        '<!DOCTYPE html><html lang="en"><head><meta charset="utf-8"/>',
        '<meta name="viewport" content="width=device-width"/>',
        f"<title>{title}</title><style>{_STYLE}</style></head><body>",
    ]
    for student, paper in papers.items():
        name = f"<bdi>{escape(student)}</bdi>"  # a name may run from right to left
        lines.append(f"<article><h1>{title}: {name}</h1><p>{note}</p>")
        for label, question in paper.items():
            # Printed pages come apart, so every question says whose it is.
            heading = f'<div class="owner">{name}</div><h2>{label} {question.title}</h2>'
            lines.append(f"<section>{heading}{question_html(question, after)}</section>")
        lines.append("</article>")
    return "\n".join([*lines, "</body></html>\n"])

"""One large class takes every lesson's quiz. The key, the working and the bank must be right."""

import re
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from quiz.by_hand import BY_HAND, Shown
from quiz.lecturer import key_of, parsed, quiz

STUDENTS = [f"student {number}" for number in range(100)]
LESSONS = ["01", "02", "03", "03b", "04", "05", "06", "06b", "07", "08"]
ARITHMETIC = re.compile(r"([\d(][\d.+*/() -]*) ([=≈]) (-?\d+(?:\.\d+)?)")


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    desk = tmp_path_factory.mktemp("desk")
    assert quiz(desk, STUDENTS, *LESSONS) == 0
    return desk / "quiz"


@pytest.fixture(scope="module")
def key(folder):
    return key_of(folder)


@pytest.fixture(scope="module")
def sheets(folder):
    pages = {student: parsed(folder / "sheets" / f"{student}.html") for student in STUDENTS}
    return {s: {q.label: q for q in map(Shown, page.iter("section"))} for s, page in pages.items()}


def answers(key, student, label):
    return [answer for part, answer in key[student].items() if part[:-1] == label]


def test_every_lesson_has_two_kinds_and_all_are_checked(sheets, key):
    assert {f"{lesson}.{number}" for lesson in LESSONS for number in (1, 2)} <= {*BY_HAND}
    for student in STUDENTS:
        assert list(sheets[student]) == list(BY_HAND)
        assert {part[:-1] for part in key[student]} == {*BY_HAND}


@pytest.mark.parametrize("label", BY_HAND)
def test_the_key_is_what_the_sheet_leads_to(label, sheets, key):
    for student in STUDENTS:
        shown = sheets[student][label]
        parts = zip(shown.asks, BY_HAND[label](shown), answers(key, student, label), strict=True)
        for ask, right, answer in parts:
            if isinstance(right, list):
                assert answer == " ".join(map(str, right)), student
            elif "Round to two decimal places" in ask:
                assert re.fullmatch(r"\d\.\d\d", answer)
                assert abs(Fraction(answer) - right) < 0.0045, student  # and so never near a half
            else:
                assert Fraction(answer) == right, student
                assert re.fullmatch(r"-?\d{1,3}(\.\d{1,3})?", answer), "too long for a pencil"


@pytest.mark.parametrize("label", BY_HAND)
def test_copying_does_not_pay(label, sheets, key):
    versions = {(sheet[label].text, str(sheet[label].rows)) for sheet in sheets.values()}
    assert len(versions) > 0.9 * len(STUDENTS)
    marks = [answers(key, student, label) for student in STUDENTS]
    assert max(map(marks.count, marks)) < len(STUDENTS) / 2


def test_the_working_is_true_and_ends_at_the_key(folder, key):
    for student in STUDENTS:
        page = parsed(folder / "answers" / f"{student}.html")
        assert [answer.text for answer in page.iter("strong")] == list(key[student].values())
        working = "\n".join(ElementTree.tostring(p, "unicode") for p in page.iterfind(".//li/p"))
        working = working.replace("×", "*").replace("−", "-")
        sums = ARITHMETIC.findall(re.sub(r"<sup>(\d)</sup>", r"**\1", working))
        assert len(sums) == len(re.findall("[=≈]", working)) > 0
        for left, sign, right in sums:
            error = abs(eval(left) - float(right))
            assert error < (1e-9 if sign == "=" else 0.000501), f"{student}: {left} {sign} {right}"


def test_a_sheet_has_blanks_and_no_working(folder, key):
    everyone = list(parsed(folder / "all-sheets.html").iter("article"))
    for student, article in zip(STUDENTS, everyone, strict=True):
        own = parsed(folder / "sheets" / f"{student}.html").find(".//article")
        assert list(own.itertext()) == list(article.itertext())
        items = list(own.iter("li"))
        assert len(items) == len(key[student])
        for item in items:
            assert item.find("p") is None
            assert (item[-1].get("class"), item[-1].text, item[-1].tail) == ("blank", None, None)


def test_the_moodle_bank_has_the_same_questions_and_answers(folder, sheets, key):
    assert (folder / "moodle.xml").read_bytes().startswith(b"<?xml ")
    bank, seen = parsed(folder / "moodle.xml"), []
    assert bank.tag == "quiz"
    for entry in bank:
        if entry.get("type") == "category":
            top, _, category = entry.findtext("category/text").split("/")
            continue
        label, student = entry.findtext("name/text").split(maxsplit=1)
        assert (entry.get("type"), top, category.split()[0]) == ("cloze", "top", label)
        seen.append((label, student))
        text, right = entry.findtext("questiontext[@format='html']/text"), []
        shown = Shown(ElementTree.fromstring(f"<section><h2>{label}</h2>{text}</section>"))
        on_paper = sheets[student][label]
        assert shown.rows == on_paper.rows and shown.text.startswith(on_paper.text[:100])
        for ask, printed in zip(shown.asks, on_paper.asks, strict=True):
            assert ask.startswith(printed)
            if box := re.search(r"\{1:NUMERICAL:=(-?[\d.]+):([\d.]+)\}$", ask):
                assert box[2] == ("0.005" if "Round" in ask else "0")
            else:
                box = re.search(r"\{1:SHORTANSWER:=([\d ]+)~=([\d, ]+)~=([\d,]+)\}$", ask)
                assert box[1].split() == box[2].split(", ") == box[3].split(",")
            right.append(box[1])
        assert right == answers(key, student, label)
        assert re.findall("<strong>(.*?)<", entry.findtext("generalfeedback/text")) == right
    assert seen == [(label, student) for label in BY_HAND for student in STUDENTS]

"""`mdhvrp quiz` with real class lists, secrets, and folders that are in use."""

import os
import re
import subprocess
import sys
import unicodedata

import pytest

from mdhvrp_lite.cli import main
from quiz.lecturer import SECRET, files_in, key_of, parsed, quiz

ORDINARY = ["Ann Lee", "Lee, Ann", "José", "Jose", "O'Neil", "李伟", "Ольга", "محمد", "अनु", "007"]
FORMULAS = ["=1+1", "+1", "-x", "@SUM(A1)"]
AWKWARD = [
    "ann lee", "ANN LEE", "Ann Lee (2)", "Işık", "IŞIK", "CON", "nul.txt", "Com1 .x", "LPT²",
    "../up", "..", ".hidden", "/etc/x", "C:\\x", "a/b", "a?b", "a*b", "dot.", "é" * 300,
    "é" * 301, "<script>alert(1)</script>", "A & B ]]>", 'say "hi"', "{1:SA:=x}", "\u202egnp",
]  # fmt: skip


def name_on(page):
    return parsed(page).findtext(".//h1/bdi")


def test_any_name_is_a_safe_file_and_stays_text(tmp_path):
    names = ORDINARY + AWKWARD + FORMULAS
    assert quiz(tmp_path, names) == 0
    out = tmp_path / "quiz"
    assert len(files_in(out)) == len(files_in(tmp_path)) - 2 == 2 * len(names) + 3
    for kind in "sheets", "answers":
        files = {name_on(page): page.name for page in (out / kind).iterdir()}
        assert sorted(files) == sorted(names)
        assert all(files[name] == f"{name}.html" for name in ORDINARY)
        for fold in str.upper, str.casefold:
            assert len({*map(fold, files.values())}) == len(names)
        for file in files.values():
            assert not re.search(r'[<>:"/\\|?*\u202e]|^[.-]', file) and len(file.encode()) < 120
            assert file.split(".")[0].strip().upper() not in ("CON", "NUL", "COM1", "LPT²")
    assert list(key_of(out)) == ORDINARY + AWKWARD + [f"'{name}" for name in FORMULAS]
    in_bank = [name.text for name in parsed(out / "moodle.xml").iterfind("question/name/text")]
    assert in_bank[: len(names)] == [f"01.1 {name}" for name in names]


def test_a_system_without_unicode_gets_plain_file_names(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "getfilesystemencoding", lambda: "ascii")
    assert quiz(tmp_path, ["Zoë", "Zoé"]) == 0
    files = {page.name: name_on(page) for page in (tmp_path / "quiz/sheets").iterdir()}
    assert files == {"Zo_.html": "Zoë", "Zo_ (2).html": "Zoé"}


def test_a_control_character_does_not_spoil_the_bank(tmp_path):
    assert quiz(tmp_path, ["A\x01nn"]) == 0
    assert parsed(tmp_path / "quiz/moodle.xml").findtext("question/name/text") == "01.1 A\ufffdnn"


def test_namesakes_get_their_own_sheets(tmp_path, capsys):
    assert quiz(tmp_path, ["Li Wei", "Li Wei", "Li Wei (2)", "li wei", "Li  Wei"], "02") == 0
    key = key_of(tmp_path / "quiz")
    assert list(key) == ["Li Wei", "Li Wei (3)", "Li Wei (2)", "li wei", "Li Wei (4)"]
    assert len({str(answers) for answers in key.values()}) == 5
    assert sorted(map(name_on, (tmp_path / "quiz/sheets").iterdir())) == sorted(key)
    assert "has 'Li Wei' again: that student is 'Li Wei (3)'" in capsys.readouterr().err


LIST = "José Núñez\nLee, Ann\nZoé\n"


@pytest.mark.parametrize(
    "saved",
    [
        LIST.encode("utf-8-sig"),
        LIST.encode("utf-16"),
        LIST.replace("\n", "\r\n").encode("cp1252"),
        LIST.replace("\n", "\r").encode(),
        unicodedata.normalize("NFD", LIST).encode(),
        '\n José\xa0Núñez ,,\n"Lee, Ann",,\n,,\nZoé\t'.encode(),
    ],
    ids=["bom", "utf-16", "cp1252", "cr", "accents apart", "from a spreadsheet"],
)
def test_a_list_gives_the_same_quiz_however_it_was_saved(tmp_path, saved):
    assert quiz(tmp_path, LIST.encode(), out="plain") == quiz(tmp_path, saved) == 0
    assert files_in(tmp_path / "quiz") == files_in(tmp_path / "plain")


def test_an_encoding_can_be_named(tmp_path):
    assert quiz(tmp_path, "Ян".encode("koi8-r"), "01", "--encoding", "koi8-r") == 0
    assert list(key_of(tmp_path / "quiz")) == ["Ян"]


@pytest.mark.parametrize(
    ("saved", "said"),
    [
        ("Full name\nAnn Lee\nBo Chen", "under 'Full name'"),
        ("Students,,\nAnn Lee,,\nBo Chen,,", "under 'Students'"),
        ("# Group 3\nAnn Lee\nBo Chen", ""),
        ("ID,Name,Email\n17,Ann Lee,a@x.example\n18,Bo Chen", "under 'Name'"),
        ("Student, student_name\n17, Ann Lee\n18, Bo Chen", "under 'student_name'"),
        ('"First name","Last name",Group\nAnn,Lee,A\nBo,Chen,B', "'First name' and 'Last name'"),
        ("sep=;\nVorname;Name;Note\nAnn;Lee;1,3\nBo;Chen;2,0", "'Vorname' and 'Name'"),
        ("Group\tName\nA\tAnn Lee\n\tBo Chen", "under 'Name'"),
        ("Ann Lee,a@x.example\nBo Chen,b@x.example", "the one with 'Ann Lee'"),
        ("Ann Lee, 17\nBo Chen, 18", "the one with 'Ann Lee'"),
        ("s17;Ann Lee;Physics\ns18;Bo Chen;", "the one with 'Ann Lee'"),
        ("Ann Lee\tPhysics\nBo Chen\tLaw", "the one with 'Ann Lee'"),
    ],
)
def test_headings_and_other_columns_are_left_out(tmp_path, capsys, saved, said):
    assert quiz(tmp_path, saved.encode()) == 0
    assert list(key_of(tmp_path / "quiz")) == ["Ann Lee", "Bo Chen"]
    assert said in capsys.readouterr().err


@pytest.mark.parametrize(
    "saved", ["Lee, Ann\nChen, Bo", "Name\nLee, Ann\nChen, Bo", '"Lee, Ann",17\n"Chen, Bo",18']
)
def test_a_comma_in_a_name_makes_no_column(tmp_path, saved):
    assert quiz(tmp_path, saved.encode()) == 0
    assert list(key_of(tmp_path / "quiz")) == ["Lee, Ann", "Chen, Bo"]


def test_a_row_without_its_name_still_gets_a_sheet(tmp_path):
    assert quiz(tmp_path, ["ID,Name", "17,Ann Lee", "18,"]) == 0
    assert list(key_of(tmp_path / "quiz")) == ["Ann Lee", "18"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_the_secret_is_its_words_and_is_never_shown(tmp_path, capsys, encoding):
    assert quiz(tmp_path, ["Ann"], out="plain") == 0
    assert quiz(tmp_path, ["Ann"], secret=f"{SECRET} \r\n".encode(encoding)) == 0
    written = files_in(tmp_path / "quiz")
    assert written == files_in(tmp_path / "plain")
    everything = "".join([*capsys.readouterr(), *written, *map(bytes.decode, written.values())])
    assert [word for word in SECRET.split() if word in everything] == []


def test_a_secret_may_have_more_lines_than_the_class(tmp_path):
    assert quiz(tmp_path, ["Ann"], out="plain") == 0
    assert quiz(tmp_path, ["Ann"], secret=SECRET.replace(" ", "\n")) == 0
    assert files_in(tmp_path / "quiz") == files_in(tmp_path / "plain")


def test_each_secret_gives_other_numbers(tmp_path, capsys):
    secrets = [SECRET, SECRET + "!", bytes(range(200)), bytes(range(201)), "plum"]
    for number, secret in enumerate(secrets):
        assert capsys.readouterr().err == ""
        assert quiz(tmp_path, ["Ann"], "01", "02", secret=secret, out=str(number)) == 0
    assert len({str(key_of(tmp_path / str(number))) for number in range(5)}) == 5
    warning = capsys.readouterr().err
    assert "could guess" in warning and "plum" not in warning


def test_numbers_depend_on_no_other_student_or_lesson(tmp_path):
    assert quiz(tmp_path, ["Ann"], "06", out="alone") == 0
    assert quiz(tmp_path, ["ann", "Bo", "Ann"], "6B", "6", "01", "06") == 0
    alone, among_others = (key_of(tmp_path / out)["Ann"] for out in ("alone", "quiz"))
    assert alone == {part: answer for part, answer in among_others.items() if part[:3] == "06."}
    assert {part.split(".")[0] for part in among_others} == {"01", "06", "06b"}


@pytest.mark.slow
def test_another_process_writes_the_same_files(tmp_path):
    lessons = ["01", "02", "03", "03b", "04", "05", "06", "06b", "07", "08"]
    assert quiz(tmp_path, ["Ann", "Zoë"], *lessons) == 0
    flags = ["--students", "class.txt", "--secret-file", "secret.txt", "--out", "again"]
    command = [sys.executable, "-m", "mdhvrp_lite", "quiz", *lessons, *flags]
    subprocess.run(command, cwd=tmp_path, env=os.environ | {"PYTHONHASHSEED": "1"}, check=True)
    assert files_in(tmp_path / "again") == files_in(tmp_path / "quiz")


def test_a_latecomer_is_added_to_the_same_folder(tmp_path):
    assert quiz(tmp_path, ["Ann", "Bo"]) == 0
    (tmp_path / "quiz/notes.txt").write_bytes(b"mine")
    assert quiz(tmp_path, ["Åsa", "Ann", "Bo"]) == 0
    assert quiz(tmp_path, ["Åsa", "Ann", "Bo"], out="fresh") == 0
    assert files_in(tmp_path / "quiz") == files_in(tmp_path / "fresh") | {"notes.txt": b"mine"}


@pytest.mark.parametrize(
    "edited", ["key.csv", "moodle.xml", "all-sheets.html", "sheets/Ann.html", "answers/Ann.html"]
)
def test_an_edited_file_is_not_overwritten(tmp_path, capsys, edited):
    assert quiz(tmp_path, ["Ann"]) == 0
    path = tmp_path / "quiz" / edited
    path.write_bytes(path.read_bytes().replace(b"01.1", b"Q1"))
    before = files_in(tmp_path / "quiz")
    assert quiz(tmp_path, ["Ann", "Bo"]) == 2
    assert f"{path} would be overwritten" in capsys.readouterr().err
    assert files_in(tmp_path / "quiz") == before


def test_the_key_of_sheets_that_were_handed_out_is_not_lost(tmp_path):
    assert quiz(tmp_path, ["Ann", "Bo"]) == 0
    before = files_in(tmp_path / "quiz")
    assert quiz(tmp_path, ["Ann", "Bo"], secret="some other long phrase") == 2
    assert quiz(tmp_path, ["Ann", "Bo"], "02") == 2
    assert quiz(tmp_path, ["Ann", "Cy"]) == 2
    assert files_in(tmp_path / "quiz") == before


@pytest.mark.parametrize(
    ("students", "lesson", "settings", "cause"),
    [
        (["Ann"], "09", {}, "no quiz has lesson '09': choose from 01, 02"),
        (["", " "], "01", {}, "has no names"),
        (["Ann"] * 2001, "01", {}, "more than 2,000 names"),
        (["Ann", "x" * 1001], "01", {}, "student 2: the limit for a name"),
        (["Ann", "x" * 10_001], "01", {}, "line 2: the limit is 10,000"),
        (["Name"], "01", {}, "has no names"),
        (b"PK\x03\x04", "01", {}, "is a workbook"),
        (["Ann"], "01", {"secret": " \r\n"}, "secret.txt is empty"),
        (["Ann"], "01", {"out": "class.txt"}, "class.txt"),
    ],
)
def test_bad_input_is_named_and_nothing_is_written(
    tmp_path, capsys, students, lesson, settings, cause
):
    assert quiz(tmp_path, students, lesson, **settings) == 2
    assert cause in capsys.readouterr().err
    assert sorted(path.name for path in tmp_path.iterdir()) == ["class.txt", "secret.txt"]


@pytest.mark.parametrize(
    ("students", "secret", "cause"),
    [
        ("secret.txt", "secret.txt", "the secret is in secret.txt"),
        ("phrase.txt", "secret.txt", "the secret is in phrase.txt"),
        ("secret.txt", "class.txt", "swapped"),
        ("phrase.txt", "class.txt", "swapped"),
        ("secret.txt", "resit.txt", "swapped"),
        ("missing.txt", "secret.txt", "cannot read missing.txt"),
        ("class.txt", "missing.txt", "cannot read missing.txt"),
    ],
)
def test_a_slip_in_the_flags_does_not_publish_the_secret(
    tmp_path, monkeypatch, capsys, students, secret, cause
):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "secret.txt").write_text(SECRET, "cp1252")
    (tmp_path / "phrase.txt").write_text(SECRET, "utf-8")
    (tmp_path / "class.txt").write_text("Ann Lee\nBo Chen\n")
    (tmp_path / "resit.txt").write_text("Ann Lee\n")
    assert main(["quiz", "01", "--students", students, "--secret-file", secret, "--out", "q"]) == 2
    message = capsys.readouterr().err
    assert cause in message and not any(word in message for word in SECRET.split())
    assert not (tmp_path / "q").exists()

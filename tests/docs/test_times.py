"""The README's minutes, and the teaching plans' sums of them, follow from the notebooks."""

import re

import pytest

from docs.manual import ROOT
from mdhvrp_lite.course.saved import LESSON_NAME, number_of
from mdhvrp_lite.course.sittings import SITTINGS
from notebooks.source.builder import effort
from notebooks.source.builder.cells import notebooks_from
from notebooks.source.builder.effort import effort_of

README, TEACHING = ((ROOT / name).read_text("utf-8") for name in ("README.md", "docs/teaching.md"))


@pytest.fixture(scope="module")
def minutes():
    sources = sorted(ROOT.glob(f"notebooks/source/{LESSON_NAME}.py"))
    lessons = {number_of(path): next(iter(notebooks_from(path).values())) for path in sources}
    return {number: effort_of(lesson).minutes for number, lesson in lessons.items()}


def test_the_readme_gives_each_sitting_its_minutes_and_stars_the_weekend_path(minutes):
    rows = re.findall(r"^\| \[(\d\d[bc]?) .*\)( ★)? \|.*\| (\d+) \|$", README, re.MULTILINE)
    assert [(number, bool(star), int(time)) for number, star, time in rows] == [
        (number, sitting.weekend, minutes[number]) for number, sitting in SITTINGS.items()
    ]


def test_the_manual_states_the_rule_and_the_totals(minutes):
    weekend = sum(minutes[number] for number, sitting in SITTINGS.items() if sitting.weekend)
    for words in (
        f"{len(SITTINGS)} sittings take about {round(sum(minutes.values()) / 60)} hours",
        f"weekend path takes about {round(weekend / 60)} hours",
        f"{effort.WORDS_A_MINUTE} words a minute",
        f"{effort.MINUTES_A_CODE_CELL} minute for each code cell",
        f"{effort.MINUTES_AN_EXERCISE} minutes for each exercise",
    ):
        assert words in " ".join(TEACHING.split())


def test_the_weekly_plan_sets_every_sitting_once_and_adds_up(minutes):
    weeks = re.findall(r"^\| \d \| (.*?) \((\d+)\) \| (.*?) \((\d+)\) \|", TEACHING, re.MULTILINE)
    parts = [(week[n].split(", "), int(week[n + 1])) for week in weeks for n in (0, 2)]
    assert [number for numbers, _ in parts for number in numbers] == list(SITTINGS)
    assert all(sum(map(minutes.get, numbers)) == total <= 120 for numbers, total in parts)

"""Each check refuses every mutant of its solution, except those listed in equivalent/NN.toml."""

import ast
import tomllib
from pathlib import Path

import pytest

from course.mutation.mutants import mutants_of
from course.releases import exercises_of, lesson_sources
from mdhvrp_lite.course import own_work, time_limit
from mdhvrp_lite.course.values import fresh, settled

EXERCISES = {
    (number, name): exercise
    for number in (f"{n:02}" for n in range(1, 14))
    for name, exercise in exercises_of(number).items()
}


def equivalent(number):
    path = Path(__file__).parent / "equivalent" / f"{number}.toml"
    return tomllib.loads(path.read_text("utf-8")) if path.exists() else {}


def solution(number, name):
    """The definition in today's lesson, or else in a released one, and the names that it needs."""
    source = next(text for text in lesson_sources(number) if f".{name}.check(" in text)
    statements = own_work.needed_for(name, ast.parse(source).body)
    names = {"__name__": "lesson"}
    exec(compile(ast.Module(statements, []), "lesson", "exec"), names)
    return next(s for s in reversed(statements) if getattr(s, "name", "") == name), names


@pytest.mark.parametrize(("number", "name"), EXERCISES)
def test_every_mutant_is_refused_or_listed_as_equivalent(number, name, monkeypatch):
    exercise, listed = EXERCISES[number, name], equivalent(number).get(name, {})
    definition, names = solution(number, name)
    assert exercise.verdict(names[name]).status == "passed"
    # A mutant needs only a verdict, and an endless one need not be waited for.
    monkeypatch.setattr(exercise, "mistakes", ())
    patient = time_limit.SECONDS
    sample = settled(names[name](*fresh(list(exercise.cases())[-1])))
    mutants = dict(mutants_of(definition, names, sample))
    passed = set()
    for label, mutant in mutants.items():
        monkeypatch.setattr(time_limit, "SECONDS", patient if label in listed else 0.3)
        if exercise.verdict(mutant).status == "passed":
            passed.add(label)
    assert len(mutants) > len(listed)
    assert not passed - set(listed), "these pass:\n" + "\n".join(sorted(passed - set(listed)))
    assert passed == set(listed), "a listed mutant is refused, or is not made"


@pytest.mark.parametrize("number", sorted({number for number, _ in EXERCISES}))
def test_each_equivalent_mutant_has_an_exercise_and_a_reason(number):
    for name, reasons in equivalent(number).items():
        assert (number, name) in EXERCISES
        assert all(len(reason.split()) >= 3 for reason in reasons.values())

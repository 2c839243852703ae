"""An exercise that checks a learner's function, gives hints, and lends it to the solver."""

import os
import textwrap
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NamedTuple

from mdhvrp_lite.course.adapter import adapted, converter
from mdhvrp_lite.course.attempt import (
    Attempt,
    Case,
    Function,
    argument_names,
    attempt,
    calls,
    failing_line,
)
from mdhvrp_lite.course.time_limit import OutOfTime
from mdhvrp_lite.course.values import fresh, same, settled, show

# How the report on each kind of answer begins.
PASSED, UNATTEMPTED, WRONG = "Correct:", "Not attempted yet:", "Not right yet:"

_SLOWER_THAN_REFERENCE = 10
_MOST_PRINTED = 2000
_ENDLESS = (
    "It had not finished after a few seconds, so the check stopped it. This happens to everybody. "
    "Look for a loop that never ends: does each round bring it nearer to its end?"
)


class Mistake(NamedTuple):
    """A common wrong answer.

    Parameters
    ----------
    function
        Code that makes the mistake.
    message
        What to tell a learner whose function behaves like it on every case.
    """

    function: Function
    message: str


class Verdict(NamedTuple):
    status: Literal["passed", "unattempted", "wrong"]
    report: str


@dataclass(kw_only=True)
class Exercise:
    """A function for the learner to write.

    Parameters
    ----------
    reference
        A right answer.
    cases
        A function that gives tuples of arguments, seeded, from the smallest to the largest.
    hints
        Shown one at a time.
    mistakes
        Common wrong answers, each a `Mistake`.
    judge
        Where many answers are right, `judge(answer, *arguments)` returns a complaint in words, or
        None. Without it, an answer must equal the reference's.
    bug
        In a bug hunt, the faulty code that the learner starts from.
    in_place
        The answer is what the function makes of its first argument.
    tolerance
        Relative and absolute.

    Methods
    -------
    check(function)
        Says whether it is right, and if not, where it first goes wrong.
    hint()
        Shows the next hint.
    use(function)
        Gives it back if it passes, and otherwise the reference.

    Examples
    --------
    >>> def double(x):
    ...     return x + x
    >>> exercise = Exercise(reference=lambda x: 2 * x, cases=lambda: [(1,), (5,)], hints=["Add."])
    >>> exercise.check(double)
    Correct: double passes all 2 cases.
    """

    reference: Function
    cases: Callable[[], Iterable[Case]]
    hints: Sequence[str]
    mistakes: Sequence[Mistake] = ()
    judge: Callable[..., str | None] | None = None
    bug: Function | None = None
    in_place: bool = False
    tolerance: float = 1e-9
    _hints_given: int = field(init=False, repr=False, default=0)
    _interrupted: Function | None = field(init=False, repr=False, default=None)

    def __repr__(self) -> str:
        return "An exercise. Try its check(your_function) and hint()."

    def check(self, function: Function) -> None:
        """Say whether `function` is right, and if not, where it first goes wrong."""
        self._interrupted = function  # so that `use` does not enter an endless loop again
        verdict = self.verdict(function)
        self._interrupted = None
        # nbgrader gives full marks to any cell that does not raise.
        if os.environ.get("NBGRADER_EXECUTION"):
            if verdict.status != "passed":
                raise AssertionError(verdict.report)
            if any(calls(function, self.reference, case) for case in self._cases):
                raise AssertionError(f"{WRONG} that answer is, or calls, the kit's own version.")
        print(verdict.report)

    def hint(self) -> None:
        """Show the next hint. After the last comes the first again."""
        number = self._hints_given % len(self.hints)
        self._hints_given += 1
        print(_wrap(f"Hint {number + 1} of {len(self.hints)}: {self.hints[number]}"))

    def use(self, function: Function) -> Function:
        """`function` if it passes, or else the kit's own version. Says which."""
        if accepted := self.accepted(function):
            print(f"Using your {_name(function)}.")
            return accepted
        print(f"Your {_name(function)} does not pass yet, so the kit's own version stands in.")
        return self.reference

    def accepted(self, function: Function) -> Function | None:
        """`function`, fit to be called wherever the reference can be. None if it does not pass."""
        if function is self._interrupted or not callable(function):
            return None
        answers = []
        for n, case in enumerate(self._cases):
            got = self._call(function, n)
            if self._fault(function, case, self._converted(got, n), self._right[n]):
                return None
            answers.append(got.answer)
        convert = converter(answers, [right.answer for right in self._right])
        return adapted(function, self.reference, max(map(len, self._cases)), convert)

    def verdict(self, function: Function) -> Verdict:
        """What `check` would say, without saying it."""
        if not callable(function):
            advice = "pass the function itself, with no brackets after its name."
            return Verdict("wrong", f"{WRONG} {advice}")
        name = _name(function)
        for n, case in enumerate(self._cases):
            got = self._attempt(function, n)
            if isinstance(got.error, NotImplementedError):
                advice = f"put your code in {name}, run its cell, then run this one again."
                return Verdict("unattempted", f"{UNATTEMPTED} {advice}")
            if fault := self._fault(function, case, got, self._right[n]):
                return self._explain(function, case, fault, got)
        return Verdict("passed", f"{PASSED} {name} passes all {len(self._cases)} cases.")

    @cached_property
    def _cases(self) -> list[Case]:
        cases = [fresh(case) for case in self.cases()]
        if not cases or not all(isinstance(case, tuple) for case in cases):
            raise TypeError("cases() must give at least one case, each a tuple of arguments")
        return cases

    @cached_property
    def _right(self) -> list[Attempt]:
        attempts = [attempt(self.reference, case, in_place=self.in_place) for case in self._cases]
        for right in attempts:
            if right.error is not None:
                raise right.error
        return attempts

    def _attempt(self, function: Function, n: int) -> Attempt:
        return self._converted(self._call(function, n), n)

    def _call(self, function: Function, n: int) -> Attempt:
        extra = _SLOWER_THAN_REFERENCE * self._right[n].seconds
        return attempt(function, self._cases[n], in_place=self.in_place, extra=extra)

    def _converted(self, got: Attempt, n: int) -> Attempt:
        """The attempt at case `n`, with its answer in the reference's form where it can be."""
        with suppress(TypeError, ValueError):
            if convert := converter([got.answer], [self._right[n].answer]):
                return replace(got, answer=settled(convert(got.answer)))
        return got

    def _fault(self, function: Function, case: Case, got: Attempt, right: Attempt) -> list[str]:
        """What is wrong with one attempt, as lines of a report. Empty if nothing is."""
        if isinstance(got.error, OutOfTime):
            return [_wrap(_ENDLESS)]
        if got.error is not None:
            line = failing_line(function, got.error)
            raised = f"It raised {type(got.error).__name__}: {got.error}"
            return [raised, f"at the line: {line}"] if line else [raised]
        if got.answer is None and right.answer is not None:
            example = "One right answer" if self.judge else "Expected"
            return [f"{example}: {show(right.answer)}", "Got:      None. Is a `return` missing?"]
        names = argument_names(function, len(case))
        for n in range(1 if self.in_place else 0, len(case)):
            if not same(case[n], got.arguments[n], 0):
                changed = f"It changed its argument {names[n]} to {show(got.arguments[n])}."
                return [changed, "The caller still needs the original, so work on a copy."]
        if self.judge:
            try:
                complaint = self.judge(got.answer, *fresh(case))
            except (TypeError, ValueError, LookupError, AttributeError):
                complaint = (
                    f"That is not the kind of value asked for, such as {show(right.answer)}."
                )
            if not complaint:
                return []
            shown = [] if complaint.startswith("Got:") else [f"Got: {show(got.answer)}"]
            return [*shown, complaint]
        if same(got.answer, right.answer, self.tolerance):
            return []
        digits = 6 if show(got.answer) != show(right.answer) else 15
        return [f"Expected: {show(right.answer, digits)}", f"Got:      {show(got.answer, digits)}"]

    def _explain(self, function: Function, case: Case, fault: list[str], got: Attempt) -> Verdict:
        names = argument_names(function, len(case))
        lines = [f"    {name} = {show(value)}" for name, value in zip(names, case, strict=True)]
        lines += fault
        if got.printed:
            printed = got.printed[:_MOST_PRINTED].splitlines()[:20]
            lines += ["It printed:", *(f"    {line}" for line in printed)]
        attempts = [] if isinstance(got.error, OutOfTime) else self._attempts(function)
        if self.bug and self._behaves_like(attempts, self.bug):
            opening = f"{UNATTEMPTED} {_name(function)} still has its bug. It shows on this input:"
            return Verdict("unattempted", "\n".join([opening, *lines]))
        for mistake in self.mistakes:
            if self._behaves_like(attempts, mistake.function):
                lines.append(_wrap(f"A common mistake: {mistake.message}"))
                break
        opening = f"{WRONG} the smallest case on which {_name(function)} fails is"
        return Verdict("wrong", "\n".join([opening, *lines]))

    def _attempts(self, function: Function) -> list[Attempt]:
        """One for each case, or none if the function runs out of time on any."""
        attempts = []
        for n in range(len(self._cases)):
            attempts.append(self._attempt(function, n))
            if isinstance(attempts[-1].error, OutOfTime):
                return []
        return attempts

    def _behaves_like(self, attempts: list[Attempt], other: Function) -> bool:
        return bool(attempts) and all(
            got.is_like(self._attempt(other, n), self.tolerance) for n, got in enumerate(attempts)
        )


def _name(function: Function) -> str:
    return getattr(function, "__name__", "function")


def _wrap(text: str) -> str:
    return "\n".join(textwrap.fill(line, 88) for line in text.splitlines())

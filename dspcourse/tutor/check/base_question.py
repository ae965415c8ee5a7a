"""What every question shares: how it is shown, how answers are handed in, and its hints."""

import os
import sys
import warnings
from abc import abstractmethod
from collections.abc import Collection, Sequence
from typing import Any, Self

import numpy as np

from ... import arguments
from ...steps import Shown
from . import progress
from .answers import is_blank, with_names
from .remarks import Unreadable, listed, quoted
from .sensitivity import USUAL_FIGURES
from .solver import Answers
from .verdict import Verdict
from .wording import Text, own_hints


class Question(Shown):
    """A question with its givens, as made by `question`, `function`, `design`, `concept` or `task` (lectures 01 to 14).

    In a notebook it shows itself as an exam would print it.

    Examples
    --------
    >>> import dspcourse as dsp
    >>> dsp.check.question("radians", f=1000, fs=8000).check(w=...)
    ○ Not attempted. Put your answer in place of the three dots, run its cell, and check again.
    """

    _names: list[str]  # of the answers
    _section: str  # the anchor of the section that teaches it
    _givens: Answers  # that its hints can quote
    _own_hints: dict[str, str] | None = None
    _optional: Collection[str] = ()
    _steps: Sequence[str] = ()  # intermediate values, which can be checked by name
    _carries_marks = True
    _hints_given = 0
    _figures = USUAL_FIGURES  # that an answer by hand needs

    @property
    def blind_spots(self) -> tuple[str, ...]:
        """The slips that these givens would let pass: with T = 1, for one, nobody can tell that T is missing.

        A design has none, since any filter that meets its spec is right.
        """
        return ()

    @abstractmethod
    def _judge(self, answers: Answers) -> Verdict:
        """The verdict on answers of which at least one is not blank."""

    @abstractmethod
    def _hints(self) -> dict[str, str]:
        """Three hints that suit any question of this kind, under their headings."""

    def _with_hints(self, hints: str | Sequence[str] | None) -> Self:
        if hints is not None:
            self._own_hints, section = own_hints(hints, self._givens)
            self._section = section or self._section
        return self

    def hint(self, level: int | None = None) -> Text:
        """The next of three hints, each more direct than the last. None gives the answer (lectures 01 to 14).

        Parameters
        ----------
        level : {1, 2, 3}, optional
            To see that hint, in place of the next.

        Examples
        --------
        >>> import dspcourse as dsp
        >>> dsp.check.question("radians", f=1000, fs=8000).hint(2)  # doctest: +ELLIPSIS
        Hint 2 of 3, the formula. ...
        """
        hints = list((self._own_hints or self._hints()).items())
        if level is None:
            level = min(self._hints_given + 1, len(hints))
        level = self._hints_given = arguments.whole("level", level, 1, len(hints))
        heading, words = hints[level - 1]
        text = f"**Hint {level} of {len(hints)}, {heading}.** {words}"
        if level == len(hints) and self._steps:
            text += f"\n\nOn the way you can check {listed(self._steps)}, as in `.check({self._steps[0]}=...)`."
        return Text(text)

    def _collect(self, values: tuple[Any, ...], named: Answers) -> Answers:
        for alias in ("H", "sos"):
            if "filter" in self._names and "filter" not in named and alias in named:
                named["filter"] = named.pop(alias)
        if "filter" in self._names and "filter" not in named and {"b", "a"} & set(named):
            named["filter"] = named.pop("b", ...), named.pop("a", ...)
        if unknown := [name for name in named if name not in [*self._names, *self._steps]]:
            steps = f" On the way you can check {listed(self._steps)}." if self._steps else ""
            names = listed(self._names)
            raise Unreadable(f"Nothing here is called {quoted(unknown[0])}. The answers are {names}.{steps}")
        free = [name for name in self._names if name not in named]
        needed = [name for name in free if name not in self._optional]
        most_values = len(needed) + ("filter" in needed)  # a filter may be given as two values, b and a
        return dict(with_names(needed if len(values) <= most_values else free, values)) | named

    def check(self, *values: Any, **named: Any) -> Verdict:
        """Judge the answers, given in order or by name. A filter may be given as `b` and `a` (lectures 01 to 14).

        An answer may be typed as a formula, in quotation marks. A value on the way can be checked by its name.
        No answer makes this raise, except while nbgrader is marking: then all but a right one do.

        Examples
        --------
        >>> import dspcourse as dsp
        >>> question = dsp.check.question("radians", f=1000, fs=8000)
        >>> question.check(0.7854).ok, question.check("π/4").ok
        (True, True)
        """
        answers: Answers = {}
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                answers = self._collect(values, dict(named))
                if all(map(is_blank, answers.values())):
                    advice = "Put your answer in place of the three dots, run its cell, and check again."
                    verdict = Verdict("not attempted", (advice,))
                else:
                    verdict = self._judge(answers)
        except Unreadable as problem:
            verdict = Verdict("wrong", (str(problem),))
        if self._carries_marks:
            progress.note(
                self._repr_markdown_(), answers, verdict, self._is_whole(answers, named), sys._getframe(1).f_code
            )
        self._on_verdict(verdict)
        if not verdict.ok and self._carries_marks and os.environ.get("NBGRADER_EXECUTION"):
            print(verdict)
            raise AssertionError(repr(verdict))
        return verdict

    def _is_whole(self, answers: Answers, named: Answers) -> bool:
        """Whether this call handed in every answer, blank or not, as the question's own check does."""
        has_one_polynomial = len({"b", "a"} & set(named)) == 1
        return set(self._names) <= set(answers) and not has_one_polynomial

    def _on_verdict(self, verdict: Verdict) -> None:
        """A hook, which `dspcourse grade` replaces in order to record every verdict."""

    def __repr__(self) -> str:
        return repr(Text(self._repr_markdown_()))

"""Questions: what they share, and those whose answer is a value."""

import os
import warnings
from abc import ABC, abstractmethod
from collections.abc import Collection
from typing import Any

import numpy as np

from ._forms import BY_HAND
from ._reading import Unreadable, is_blank, spread
from ._solver import Answers, Key, Kind
from ._verdict import Verdict, listed, quoted


class Question(ABC):
    """A question with its givens, as made by `question`, `function` or `design` (lectures 01 to 12).

    Examples
    --------
    >>> import dspcourse as dsp
    >>> dsp.check.question("radians", f=1000, fs=8000).check(w=...)
    ○ Not attempted. Put your answer in place of the three dots, run its cell, and check again.
    """

    _names: list[str]  # of the answers
    _optional: Collection[str] = ()
    _carries_marks = True

    @property
    def blind_spots(self) -> tuple[str, ...]:
        """The slips that these givens would let pass: with T = 1, for one, nobody can tell that T is missing.

        A design has none, since any filter that meets its spec is right.
        """
        return ()

    @abstractmethod
    def _judge(self, answers: Answers) -> Verdict:
        """The verdict on answers of which at least one is not blank."""

    def _collect(self, values: tuple[Any, ...], named: Answers) -> Answers:
        if "filter" in self._names and "filter" not in named and {"b", "a"} & set(named):
            named["filter"] = named.pop("b", ...), named.pop("a", ...)
        if unknown := [name for name in named if name not in self._names]:
            raise Unreadable(f"Nothing here is called {quoted(unknown[0])}. The answers are {listed(self._names)}.")
        free = [name for name in self._names if name not in named]
        needed = [name for name in free if name not in self._optional]
        return dict(spread(needed if len(values) <= len(needed) + ("filter" in needed) else free, values)) | named

    def check(self, *values: Any, **named: Any) -> Verdict:
        """Judge the answers, given in order or by name. A filter may be given as `b` and `a` (lectures 01 to 12).

        No answer makes this raise, except while nbgrader is marking: then all but a right one do.

        Examples
        --------
        >>> import dspcourse as dsp
        >>> dsp.check.question("radians", f=1000, fs=8000).check(0.7854).ok
        True
        """
        try:
            with np.errstate(all="ignore"), warnings.catch_warnings():
                warnings.simplefilter("ignore")
                answers = self._collect(values, named)
                if all(map(is_blank, answers.values())):
                    advice = "Put your answer in place of the three dots, run its cell, and check again."
                    verdict = Verdict("not attempted", (advice,))
                else:
                    verdict = self._judge(answers)
        except Unreadable as problem:
            verdict = Verdict("wrong", (str(problem),))
        if not verdict.ok and self._carries_marks and os.environ.get("NBGRADER_EXECUTION"):
            print(verdict)
            raise AssertionError(repr(verdict))
        return verdict

    def __repr__(self) -> str:
        return f"A question that asks for {listed(self._names)}.".replace("`", "")


class Solved(Question):
    """A question of some kind, with the answers worked out for one set of givens or for several."""

    _tolerance = BY_HAND

    def __init__(self, kind: Kind, keys: list[Key]) -> None:
        self._forms, self._keys, self._names = kind.forms, keys, list(kind.forms)
        self._kind = kind.solver.__name__

    @property
    def blind_spots(self) -> tuple[str, ...]:
        needed = [name for name in self._forms if name not in self._optional]
        seen: dict[tuple[str, int], bool] = {}
        for key in self._keys:
            for slip, answers in key.slips.items():
                # Twice the tolerance, so that a slip still shows after it has been worked to four digits.
                seen[slip] = seen.get(slip, False) or not self._match(answers, key.right, needed, 2)
        return tuple(dict.fromkeys(name for (name, _), shows in seen.items() if not shows))

    def _match(self, found: Answers, other: Answers, names: Collection[str], slack: float = 1) -> bool:
        return all(self._forms[name].same(found[name], other[name], slack * self._tolerance) for name in names)

    def _read(self, answers: Answers) -> Answers:
        return {name: self._forms[name].read(name, value) for name, value in answers.items() if not is_blank(value)}

    def _slips(self, results: list[Answers], *choices: Collection[str]) -> tuple[str, ...]:
        """The slips that give these results, one for each key, in the first choice of names that any slip explains."""
        pairs = list(zip(results, self._keys, strict=True))
        for names in choices:
            slips = [
                slip[0]
                for slip in {slip: None for key in self._keys for slip in key.slips}
                if all(self._match(found, key.slips.get(slip, key.right), names) for found, key in pairs)
            ]
            if slips:
                return tuple(dict.fromkeys(slips))
        return ()

    def _hints(self, found: Answers, key: Key, wrong: list[str]) -> list[str]:
        if self._tolerance == BY_HAND and self._match(found, key.right, wrong, 6):
            return ["You are close. Keep at least four significant figures at every step."]
        hints = [self._forms[name].hint(name, found[name], key.right[name], self._tolerance) for name in wrong]
        return [hint for hint in hints if hint] or ["It matches no slip that the checker knows, so go over each step."]


class ValueQuestion(Solved):
    """The answers are numbers, lists or a filter. `notebook` holds the variables that the givens came from."""

    def __init__(self, kind: Kind, givens: dict[str, Any], notebook: dict[str, Any]) -> None:
        super().__init__(kind, [kind.key(givens)])
        self._notebook = notebook
        self._watched = [name for name, value in givens.items() if name in notebook and notebook[name] is value]

    def _judge(self, answers: Answers) -> Verdict:
        (key,), found = self._keys, self._read(answers)
        wrong = [name for name in found if not self._match(found, key.right, [name])]
        right = [name for name in found if name not in wrong]
        missing = [name for name in self._names if name not in found and name not in self._optional]
        if not wrong and not missing:
            return Verdict("right")
        remarks = [f"You have {listed(right)} right."] if right else []
        if not wrong:
            return Verdict("unfinished", (*remarks, f"Still to find: {listed(missing)}."))
        if len(self._names) > 1:
            remarks.append(f"Look again at {listed(wrong)}.")
        if not (slips := self._slips([found], found, wrong)):
            remarks += self._changed_givens() or self._hints(found, key, wrong)
        return Verdict("wrong", tuple(remarks), slips, self._kind)

    def _changed_givens(self) -> list[str]:
        """Questions share names such as T, so a student who goes back may be using a later question's."""
        givens = self._keys[0].givens
        changed = [name for name in self._watched if not np.array_equal(self._notebook.get(name, ()), givens[name])]
        mend = "Run that cell again, and then your answer."
        return [f"Since this question's given cell ran, {listed(changed)} changed. {mend}"] if changed else []

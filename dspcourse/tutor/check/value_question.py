"""Questions that the checker works out for itself, and those of them whose answer is a value."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from .answer_forms import BY_HAND, Ratio
from .answers import is_blank, one_polynomial
from .base_question import Question
from .clues import Clue
from .diagnosis import Diagnosis, close_but_wrong, credit, diagnose, is_near
from .filter_clues import has_shape, rescaled
from .remarks import listed
from .sensitivity import USUAL_FIGURES
from .simulated_student import Way
from .solver import Answers, Key, Kind
from .verdict import Verdict
from .wording import hints, statement


class Solved(Question):
    """A question of some kind, with the answers worked out for one set of givens or for several."""

    _tolerance = BY_HAND

    def __init__(self, kind: Kind, keys: list[Key]) -> None:
        self._kind, self._keys, self._names = kind, keys, list(kind.forms)
        self._section, self._givens = kind.section, keys[0].givens if keys else {}

    @property
    def blind_spots(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(name for name, _ in self._unseen(self._kind.rejected)))

    def _unseen(self, compare: Callable[..., list[str]]) -> list[Way]:
        needed = [name for name in self._kind.forms if name not in self._optional]
        seen: dict[Way, bool] = {}
        for key in self._keys:
            for way, answers in key.slips.items():
                # Twice the tolerance, so that a slip still shows after it has been worked to four digits.
                differing = compare(answers, key.right, needed, 2 * self._tolerance)
                seen[way] = seen.get(way, False) or bool(differing)
        return [way for way, shows in seen.items() if not shows]

    def _wrong_parts(self, found: Answers, right: Answers) -> list[str]:
        return self._kind.rejected(found, right, found, self._tolerance)

    def _read(self, answers: Answers) -> Answers:
        return {name: self._kind.form(name).read(name, value) for name, value in answers.items() if not is_blank(value)}

    def _hints(self) -> dict[str, str]:
        return hints(self._kind.name, self._givens)

    def _wrong_verdict(
        self, remarks: list[str], diagnosis: Diagnosis, found: Answers, key: Key, share: float
    ) -> Verdict:
        slips, together = diagnosis.explanation
        remarks = [*remarks, *(clue.words for clue in diagnosis.clues), *diagnosis.remarks]
        if len(slips) > 1:
            remarks.append("There is more than one slip." if together else "Several slips give this same answer.")
        if not slips and not diagnosis.clues:
            remarks.append("It matches no slip that the checker knows. This question's `.hint()` will start you off.")
        names = tuple(dict.fromkeys(named.slip for named in slips))
        return Verdict(
            "wrong",
            tuple(remarks),
            names,
            self._section,
            clues=tuple(dict.fromkeys(clue.name for clue in diagnosis.clues)),
            _explanation=diagnosis.explanation,
            _credit=share,
            _drawing=self._drawing(found, key),
        )

    def _drawing(self, found: Answers, key: Key) -> Callable[[], Any] | None:
        form = self._kind.forms.get("filter")
        if not isinstance(form, Ratio) or "filter" not in self._wrong_parts(found, key.right):
            return None
        return partial(_draw, form, found["filter"], key.right["filter"], key.givens.get("fs"))


def _draw(form: Ratio, found: Any, right: Any, fs: float | None) -> Any:
    from ...display import plot

    ax = plot.magnitude({"what was asked for": form.filter(right), "your filter": form.filter(found)}, fs=fs)
    ax.lines[0].set(linewidth=7, color="0.8")
    ax.legend()
    return ax


class ValueQuestion(Solved):
    """The answers are numbers, lists or a filter. `notebook` holds the variables that the givens came from."""

    def __init__(self, kind: Kind, givens: dict[str, Any], notebook: dict[str, Any]) -> None:
        super().__init__(kind, [Key(kind, givens)])
        self._steps = [name for name in kind.steps if name in self._keys[0].right]
        self._figures = self._keys[0].figures(kind.forms)
        self._notebook = notebook
        self._watched = [name for name, value in givens.items() if name in notebook and notebook[name] is value]

    def _repr_markdown_(self) -> str:
        return self._with_figures(statement(self._kind.name, self._keys[0].givens))

    def _with_figures(self, text: str) -> str:
        advice = f"Four significant figures may not be enough here: give at least {self._figures}, and work with more."
        return f"{text}\n\n{advice}" if self._figures > USUAL_FIGURES else text

    def _judge(self, answers: Answers) -> Verdict:
        (key,), answers = self._keys, dict(answers)
        half = self._half_a_filter(answers)
        found = self._read(answers)
        wrong = self._wrong_parts(found, key.right)
        right = [name for name in found if name not in wrong]
        missing = [name for name in self._names if name not in found and name not in self._optional]
        if not wrong and not missing:
            return Verdict("right")

        remarks = [f"You have {listed(right)} right."] if right else []
        status, to_find = "unfinished", missing
        if half:
            name, problem = half
            remarks.append(problem or f"`{name}` is right, at some scale.")
            status = "wrong" if problem else "unfinished"
            to_find = ["a" if name == "b" else "b"]
        if not wrong:
            still = f"Still to find: {listed(to_find)}."
            return Verdict(status, (*remarks, still), _credit=credit(found, key, right, self._tolerance))
        diagnosis = diagnose([(found, key)], self._tolerance)
        if len(found) > 1 or len(self._names) > 1:
            at_fault = [name for name in wrong if name not in diagnosis.carried]
            remarks.append(f"Look again at {listed(at_fault or wrong)}.")
        is_attempt = bool(diagnosis.explanation.slips) or is_near(found, key, set(wrong) - set(diagnosis.carried))
        share = credit(found, key, right + diagnosis.carried * is_attempt, self._tolerance)
        if not diagnosis.explanation.slips and (changed := self._changed_givens()):
            diagnosis.clues.append(Clue("givens_changed", changed))
        return self._wrong_verdict(remarks, diagnosis, found, key, share)

    def _half_a_filter(self, answers: Answers) -> tuple[str, str] | None:
        """If only `b` or only `a` is given, take it out of the answers, and say what is wrong with it at any scale."""
        form, pair = self._kind.forms.get("filter"), answers.get("filter")
        is_half = isinstance(pair, tuple) and len(pair) == 2 and sum(map(is_blank, pair)) == 1
        if not is_half or not isinstance(form, Ratio):
            return None
        pair = answers.pop("filter")
        side, right = int(is_blank(pair[0])), self._keys[0].right["filter"]
        given = one_polynomial("ba"[side], pair[side], form.analog)
        ascending = given[::-1] if form.analog else given
        name = "ba"[side]
        if not has_shape(form, ascending, right[side], right[1], self._tolerance):
            return name, f"`{name}` is not right at any scale."
        scaled = rescaled(form, ascending, right[side], right[1])
        fault = form.fault((right[0], scaled) if side else (scaled, right[1]), right)
        return name, fault and close_but_wrong(name, fault, self._keys[0].figures(["filter"])).words

    def _changed_givens(self) -> str:
        """Questions share names such as T, so a student who goes back may be using a later question's."""
        givens = self._keys[0].givens
        changed = [name for name in self._watched if not np.array_equal(self._notebook.get(name, ()), givens[name])]
        advice = "Run that cell again, and then your answer."
        return f"Since this question's given cell ran, {listed(changed)} changed. {advice}" if changed else ""

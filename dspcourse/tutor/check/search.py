"""Name the mistake behind a wrong answer, by working the question again as a student who makes it."""

import time
from collections.abc import Collection, Iterator
from functools import cached_property
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from .answer_forms import Ratio, Roots, Whole
from .formula_variants import variants
from .sections import distance
from .simulated_student import Slip, Way
from .solver import Answers, Key

# Hundreds of guesses are tried, so one would fit any lone number by chance, unless it had to fit closely.
_GUESS_AT_TYPED, _GUESS_AT_COMPUTED, _GUESS_AT_LIST = 6e-4, 5e-5, 1.5e-3
_MOST_SECONDS = 0.2  # of guessing, which only the longest questions reach
_LONGEST_COPIED = 6  # entries of a given
_SHORT_STYLES = (".3g", ".2f", ".2g", ".3f")


class Named(NamedTuple):
    slip: str
    where: str = ""  # which formula or given, if the slip could be in any


class Explanation(NamedTuple):
    slips: tuple[Named, ...] = ()
    together: bool = False  # all of them were made, and not just one


class Search:
    """The student's results for one set of givens or for several, each with its key."""

    def __init__(self, cases: list[tuple[Answers, Key]], tolerance: float) -> None:
        self._cases, self._tolerance = cases, tolerance
        self._found, self._key = cases[0]
        self._kind = self._key.kind
        self._deadline = time.thread_time() + _MOST_SECONDS

    def _has_time(self) -> bool:
        return time.thread_time() < self._deadline

    def same(self, found: Answers, other: Answers, names: Collection[str], tolerance: float = 0) -> bool:
        form, tolerance = self._kind.form, tolerance or self._tolerance
        return all(name in other and form(name).same(found[name], other[name], tolerance) for name in names)

    @cached_property
    def _right_parts(self) -> list[list[str]]:
        """In each case, the parts that the student has right, which a guess must not spoil."""
        return [[name for name in found if self.same(found, key.right, [name])] for found, key in self._cases]

    def _own(self, part: str) -> Answers:
        """The student's values, other than this part, that the working can go on from."""
        usable = [name for name in self._found if not isinstance(self._kind.form(name), Ratio | Roots)]
        return {name: self._found[name] for name in usable if name != part}

    def follows(self, part: str) -> bool:
        """Whether a wrong part is right for the student's own earlier values."""
        own = self._own(part)
        followed = self._key.answers(Slip(own=own)) if own else {}
        return part in followed and not self._kind.rejected(self._found, followed, [part], self._tolerance)

    def is_rounding(self, names: list[str]) -> bool:
        """Whether the student's results come of writing each step down with only two or three digits."""
        attempts = (self._key.answers(Slip(style=style)) for style in _SHORT_STYLES)
        return any(self.same(self._found, answers, names, _GUESS_AT_TYPED) for answers in attempts)

    def known_slips(self, names: Collection[str], rare: bool = True) -> Explanation:
        """Each known slip that gives these parts by itself, with the likeliest first."""
        if self.is_too_little(names):
            return Explanation()
        ways = {way: None for _, key in self._cases for way in (key.all_slips if rare else key.slips)}

        def fits(way: Way, tolerance: float) -> bool:
            return all(
                self.same(found, key.all_slips.get(way, key.right), names, tolerance) for found, key in self._cases
            )

        # Dozens of slips are tried, so a lone number must fit more closely than it need to pass.
        evidence = [self._found[name] for name in names if not isinstance(self._kind.form(name), Whole)]
        tolerance = self._tolerance / 3 if [len(part) for part in evidence] == [1] else self._tolerance
        fitting = [way for way in ways if fits(way, tolerance)]
        closest = [way for way in fitting if fits(way, tolerance / 2)] or fitting
        slips = sorted(dict.fromkeys(name for name, _ in closest), key=lambda name: distance(name, self._kind.section))
        return Explanation(tuple(map(Named, slips)))

    def is_too_little(self, names: Collection[str]) -> bool:
        """Whether these parts are whole numbers, which many mistakes would give, with nothing else to confirm one."""
        is_whole = all(isinstance(self._kind.form(name), Whole) for name in names)
        return is_whole and len(self._cases) == 1 and (len(names) == 1 or len(names) < len(self._found))

    def guessed(self, wrong: list[str]) -> Explanation:
        """The likeliest of the other ways to get the wrong parts: one change, one for each part, or two slips."""
        if named := self._one_change(wrong):
            return Explanation((named,))
        each = [self._known_slip_in(part) for part in wrong]
        if len(wrong) > 1:
            each = [named or self._one_change([part]) for named, part in zip(each, wrong, strict=True)]
        if all(each):
            return Explanation(tuple(dict.fromkeys(filter(None, each))), together=True)
        for pair in combinations(self._suspects(wrong), 2):
            if self._fits(wrong, *pair):
                return Explanation(tuple(dict.fromkeys(Named(name) for name, _ in pair)), together=True)
        return Explanation()

    def _one_change(self, names: list[str]) -> Named | None:
        """A misremembered formula, or a miscopied given, that leads to these parts."""
        formulas = {text: purpose for _, key in self._cases for text, purpose in key.formulas.items()}
        for formula, purpose in formulas.items():
            for slip, variant in variants(formula):
                if self._fits(names, recalled={formula: variant}):
                    return Named(slip, f" in the formula for {purpose}")
        # A recursion goes wrong from some sample on after any slip there, and not only after a miscopied input.
        copied = {name: value for name, value in self._key.givens.items() if name != "x" and len(self._cases) == 1}
        for name, value in copied.items():
            if any(self._fits(names, misread={name: wrong}) for wrong in miscopied(value)):
                return Named("miscopied", f" (`{name}`)")
        return None

    def _known_slip_in(self, part: str) -> Named | None:
        """A known slip that gives this part, from the right earlier values or else from the student's wrong ones."""
        if slips := self.known_slips([part]).slips:
            return slips[0]
        own = self._own(part)
        if len(self._cases) == 1 and not self.same(own, self._key.right, own):
            for way in self._key.slips:
                if self._has_time() and self.same(self._found, self._key.answers(Slip(way, own=own)), [part]):
                    return Named(way[0])
        return None

    def _suspects(self, wrong: list[str]) -> list[Way]:
        """The known slips that spoil no part that the student has right, with the likeliest first."""
        right = [name for name in self._found if name not in wrong]
        ways = [way for way, answers in self._key.slips.items() if self.same(answers, self._key.right, right)]
        return sorted(ways, key=lambda way: (way[1] > 0, distance(way[0], self._kind.section)))

    def _fits(
        self, names: list[str], *ways: Way, recalled: dict[str, str] | None = None, misread: Answers | None = None
    ) -> bool:
        parts = [self._found[name] for name in names if not isinstance(self._kind.form(name), Whole)]
        if not self._has_time() or not any(np.any(part[0] if isinstance(part, tuple) else part) for part in parts):
            return False  # almost any mistake can give 0, or one of a few small whole numbers
        tolerance = min(self._tolerance, _guess_tolerance(parts))
        for (found, key), right in zip(self._cases, self._right_parts, strict=True):
            guess = key.answers(Slip(*ways, recalled=recalled), **misread or {})
            if not (self.same(found, guess, names, tolerance) and self.same(found, guess, right)):
                return False
        return True


def _guess_tolerance(parts: list[Any]) -> float:
    """How closely a guess must fit: the fewer numbers that there are to go on, the more closely."""
    if len(parts) > 1 or len(parts[0]) > 1:
        return _GUESS_AT_LIST
    value = np.real(parts[0][0])
    return _GUESS_AT_TYPED if float(f"{value:.7g}") == value else _GUESS_AT_COMPUTED


def miscopied(given: Any) -> Iterator[Any]:
    """A given, with one number's sign, point or two neighbouring digits out of place."""
    if not isinstance(given, float | np.ndarray) or np.iscomplexobj(given) or np.size(given) > _LONGEST_COPIED:
        return
    for place, value in np.ndenumerate(given):
        unit = 1 if len(f"{value:.10g}") < 9 else np.pi  # an angle is printed as a multiple of π
        text = f"{value / unit:.10g}"
        pairs = [n for n in range(len(text) - 1) if text[n : n + 2].isdigit()]
        swapped = [text[:n] + text[n + 1] + text[n] + text[n + 2 :] for n in pairs]
        for wrong in dict.fromkeys([-value, 10 * value, value / 10, *(float(each) * unit for each in swapped)]):
            changed = np.array(given)
            changed[place] = wrong
            yield changed[()]

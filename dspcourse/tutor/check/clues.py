"""Locate a mistake that has no name, by comparing the student's numbers with the right ones.

A clue says something true of this answer, and never gives the value.
"""

import math
from collections.abc import Iterator
from typing import Any, NamedTuple

import numpy as np

from ...numerics.tolerances import AGREEMENT, ROOT_ERROR
from .answer_forms import BY_HAND, Form, Grid, Number, Roots, Taps, Whole, padded

_FACTORS = [
    ("factor_2", "2", 2),
    ("factor_pi", "π", math.pi),
    ("factor_pi", "2π", 2 * math.pi),
    ("factor_pi", "180/π", 180 / math.pi),
    ("factor_2", "4", 4),
    *(("factor_10", str(10**n), 10**n) for n in (1, 2, 3)),
]


class Clue(NamedTuple):
    name: str
    words: str


def locate(name: str, form: Form, found: np.ndarray, right: np.ndarray, tolerance: float) -> Clue | None:
    """The most informative clue about a wrong number, or a wrong list of them."""
    if isinstance(form, Taps):
        found, right = padded(found, right)
    if len(found) != len(right):
        return _count(name, form, found, right, tolerance)

    def is_right(changed: np.ndarray) -> bool:
        return form.same(changed, right, tolerance)

    if is_rounded(found, right):
        exact = "These values are exact: give every digit." if isinstance(form, Grid) else "Keep four or more."
        return Clue("rounding", f"`{name}` is rounded to too few figures. {exact}")
    if is_right(-found):
        return Clue("sign", f"`{name}` has the wrong sign{', in every entry' if len(found) > 1 else ''}.")
    if isinstance(form, Whole):
        return _whole(name, found[0], right[0])
    if clue := wrong_by_factor(f"`{name}`", found, right, form, tolerance):
        return clue
    if is_right(1 / found):
        return Clue("reciprocal", f"`{name}` is upside down: it is the reciprocal of what is asked.")
    if is_right(found**2) or isinstance(form, Number) and is_right(np.sqrt(found)):
        return Clue("square", f"`{name}` is out by a square, or by a square root.")
    if isinstance(form, Number):
        return _number(name, form, found, right, tolerance)
    finder = _roots if isinstance(form, Roots) else _list
    return next(finder(name, form, found, right, tolerance), None)


def is_rounded(found: np.ndarray, right: np.ndarray) -> bool:
    """Whether each entry is the right one, but rounded or cut after its own last digit, which is not its first."""

    def is_short_for(x: float, y: float) -> bool:
        digits, _, exponent = f"{x:.11e}".lstrip("-").partition("e")
        figures = max(len(digits.replace(".", "").rstrip("0")), 2)
        unit = 10.0 ** (int(exponent) + 1 - figures)
        return abs(x - y) <= unit / 2 + ROOT_ERROR * abs(y) or 0 < abs(y) - abs(x) < unit and x * y > 0

    if np.iscomplexobj(right) or (right % 1 == 0).all() or not np.isfinite(found).all():
        return False
    return all(is_short_for(x, y) if x else abs(y) < AGREEMENT for x, y in zip(found, right, strict=True))


def wrong_by_factor(label: str, found: np.ndarray, right: np.ndarray, form: Form, tolerance: float) -> Clue | None:
    """A factor by which every entry is wrong. One that is not in `_FACTORS` needs two entries to show it."""
    for name, text, factor in _FACTORS:
        if form.same(found * factor, right, tolerance) or form.same(found / factor, right, tolerance):
            return Clue(name, f"{label} is out by a factor of {text}.")
    if np.count_nonzero(np.abs(right) > 0.02 * np.abs(right).max()) > 1 and np.abs(found).max():
        scale = np.abs(right).max() / np.abs(found).max()
        if form.same(found * scale, right, tolerance) or form.same(-found * scale, right, tolerance):
            return Clue("common_factor", f"{label} has the right proportions, but all of it is out by one factor.")
    return None


def _count(name: str, form: Form, found: np.ndarray, right: np.ndarray, tolerance: float) -> Clue:
    words = f"`{name}` has too {'many' if len(found) > len(right) else 'few'} entries."
    shorter, longer = sorted([found, right], key=len)
    if isinstance(form, Roots):
        if len(found) < len(right):
            words += " List both members of a conjugate pair, and a repeated root each time."
    elif form.same(longer[: len(shorter)], shorter, tolerance):
        words += " Look at where it should end."
    elif form.same(longer[-len(shorter) :], shorter, tolerance):
        words += " Look at where it should start."
    return Clue("count", words)


def _whole(name: str, found: float, right: float) -> Clue | None:
    if found % 1:
        return Clue("not_whole", f"`{name}` should be a whole number.")
    if abs(found - right) == 1:
        return Clue("off_by_one", f"`{name}` is out by one.")
    return Clue("factor_2", f"`{name}` is out by a factor of 2.") if 2 * found == right or found == 2 * right else None


def _number(name: str, form: Form, found: np.ndarray, right: np.ndarray, tolerance: float) -> Clue | None:
    for text, whole in (("1", 1), ("π", math.pi)):
        if form.same(whole - found, right, tolerance):
            return Clue("complement", f"`{name}` is measured from the wrong end: from {text}, and not from 0.")
    if _is_miscopied(found[0], right[0]):
        return Clue("one_digit", f"`{name}` looks miscopied: one digit is wrong, or two have changed places.")
    return None


def _is_miscopied(found: float, right: float) -> bool:
    typed, _, exponent = f"{found:.11e}".partition("e")
    typed = typed.rstrip("0")
    figures = len(typed.lstrip("-").replace(".", ""))
    wanted, _, right_exponent = f"{right:.{max(figures, 1) - 1}e}".partition("e")
    if figures < 4 or exponent != right_exponent or len(typed) != len(wanted):
        return False
    places = [n for n in range(len(typed)) if typed[n] != wanted[n]]
    return len(places) == 1 or len(places) == 2 and places[1] - places[0] <= 2 and sorted(typed) == sorted(wanted)


def _list(name: str, form: Form, found: np.ndarray, right: np.ndarray, tolerance: float) -> Iterator[Clue]:
    wrong = np.flatnonzero(~form.entries(found, right, tolerance))
    if isinstance(form, Grid) and (far := np.flatnonzero(~Form().entries(found, right, BY_HAND / 10))).size:
        wrong = far  # and not one that is only written with too few digits
    if form.same(found[::-1], right, tolerance):
        yield Clue("swapped", f"The entries of `{name}` are right, but in the reverse order.")
    if len(found) > 2 and is_shifted(found, right, form, tolerance):
        yield Clue("shift", f"`{name}` is shifted by one sample.")
    if form.same(np.sort(found), np.sort(right), tolerance):
        yield Clue("swapped", f"The entries of `{name}` are right, but not in the right order.")
    only_signs = form.same(np.abs(found), np.abs(right), tolerance)
    if len(wrong) == 1:
        fault = "has the wrong sign" if only_signs else "is wrong"
        yield Clue("one_entry", f"Only one entry {fault}: `{name}[{wrong[0]}]`.")
    if only_signs:
        yield Clue(
            "sign", f"Every magnitude in `{name}` is right, but some signs are not, from `{name}[{wrong[0]}]` on."
        )
    if wrong[0] > 0:
        yield Clue("first_wrong", f"`{name}` starts right. Its first wrong entry is `{name}[{wrong[0]}]`.")
    if len(found) > 2 or len(wrong) < len(found):
        yield Clue("first_wrong", f"`{name}` is wrong from its very first entry, so start there.")


def is_shifted(found: np.ndarray, right: np.ndarray, form: Form, tolerance: float) -> bool:
    is_delayed = found[0] == 0 and found[1:].any() and form.same(found[1:], right[:-1], tolerance)
    return bool(is_delayed or right[1:].any() and form.same(found[:-1], right[1:], tolerance))


def _roots(name: str, form: Form, found: np.ndarray, right: np.ndarray, tolerance: float) -> Iterator[Clue]:
    wrong = np.flatnonzero(~form.entries(found, right, tolerance))
    if len(wrong) == 1 < len(found):
        yield Clue("one_entry", f"Only one entry is wrong: `{name}[{wrong[0]}]`.")

    def alike(part: Any) -> bool:
        return Form().same(np.sort(part(found)), np.sort(part(right)), tolerance)

    if right.imag.any():
        for part, fine, faulty in [
            (np.real, "real parts", "imaginary parts"),
            (np.imag, "imaginary parts", "real parts"),
            (np.abs, "distances from the origin", "angles"),
            (np.angle, "angles", "distances from the origin"),
        ]:
            if alike(part):
                yield Clue("one_coordinate", f"In `{name}`, the {fine} are right, so look at the {faulty}.")
    if not form.same(found.conj(), found, tolerance) and form.same(right.conj(), right, tolerance):
        yield Clue("conjugates", f"`{name}` has a complex entry without its conjugate.")
    if len(wrong) < len(found):
        yield Clue("first_wrong", f"Some of `{name}` are right. The first wrong one is `{name}[{wrong[0]}]`.")
    if found.real.max() > 0 > right.real.max() and np.abs(right).max() > 1:
        yield Clue("unstable", f"Some of `{name}` are in the right half-plane.")
    if np.abs(found).max() >= 1 > np.abs(right).max() and right.real.max() > 0:
        yield Clue("unstable", f"Some of `{name}` are not inside the unit circle.")

"""The write-up of a structure: its sections, its difference equations and its cost."""

from collections.abc import Iterator, Sequence
from itertools import zip_longest
from typing import Any

import numpy as np

from .._plaintext import from_latex
from ..filters import DigitalFilter
from ..steps import Step, step
from . import latex
from .latex import term

Sections = Sequence[tuple[np.ndarray, np.ndarray]]

# For each form: how H(z) is arranged, and how the equations follow from that.
_REASONS = {
    "direct": (
        "The direct form (direct form I) multiplies by the coefficients of $H(z)$ as they stand:",
        "Cross-multiply, and read $z^{-1}$ as a delay. The feedback terms change sign as they cross over:",
    ),
    "canonical": (
        "The canonical form (direct form II) runs the denominator first, and then the numerator:",
        "Both halves delay the same signal $w$, so one chain of delays serves them both:",
    ),
    "transposed": (
        "The transposed form is the canonical form with every arrow reversed, which leaves $H(z)$ as it was:",
        "Each delay holds a partial sum $s$ of a later output:",
    ),
    "cascade": (
        "Give each pair of poles its nearest zeros, and share out the gain. $H(z)$ is the product of the sections:",
        "Each section is in canonical form, and its output feeds the next:",
    ),
    "parallel": (
        "Expand in partial fractions, with conjugate or repeated poles together. $H(z)$ is the sum of the branches:",
        "Each branch is in canonical form. All take the same input, and their outputs add:",
    ),
}
_MOST_LINES = 24
_LINE = 70  # characters that fit across the page


def derive(
    form: str, sections: Sections, filter: DigitalFilter, coefficients: Any, cost: dict[str, int]
) -> Iterator[Step]:
    """`cost` counts the delays, multipliers and adders."""
    arranged, wired = _REASONS[form]
    digits = digits_for(form, sections, filter)
    lines = latex.listed(list(_transfer_functions(sections, digits)), _MOST_LINES)
    yield step("Coefficients", arranged, lines, coefficients)
    lines = latex.listed(list(_equations(form, sections, digits)), _MOST_LINES)
    yield step("Difference equations", wired, lines, sections)
    why = "For each sample. A coefficient of $0$ or $\\pm 1$ needs no multiplier, and an adder takes two inputs:"
    yield step("Cost", why, r",\quad ".join(rf"\text{{{name}}} = {n}" for name, n in cost.items()), cost)


def signal_name(letter: str, k: int, sections: Sections) -> str:
    """A signal of section k, which is numbered only if there are several."""
    return letter if len(sections) == 1 else f"{letter}_{{{k}}}"


def delay_names(form: str, sections: Sections) -> tuple[str, ...]:
    """What each delay holds, as the difference equations call it."""
    b, a = sections[0]
    if form == "transposed":
        return tuple(f"s_{{{i}}}[n-1]" for i in range(1, max(len(b), len(a))))
    if form == "direct":
        return *(_at("x", i) for i in range(1, len(b))), *(_at("y", i) for i in range(1, len(a)))
    return tuple(
        _at(signal_name("w", k, sections), i)
        for k, (b, a) in enumerate(sections, start=1)
        for i in range(1, max(len(b), len(a)))
    )


def digits_for(form: str, sections: Sections, filter: DigitalFilter) -> int:
    """Enough digits for the printed coefficients to make this filter."""
    w = filter._landmarks()
    delay, wanted = np.exp(-1j * w), filter.response(w)
    turned = [(b[::-1], a[::-1]) for b, a in sections]
    if form != "parallel":
        return latex.enough_digits(turned, delay, wanted)
    delay, wanted = delay[np.isfinite(wanted)], wanted[np.isfinite(wanted)]
    for digits in range(4, 15):
        printed = [[[float(latex.rounded(c, digits)) for c in p] for p in section] for section in turned]
        with np.errstate(all="ignore"):
            error = sum(np.polyval(b, delay) / np.polyval(a, delay) for b, a in printed) - wanted
        if np.all(np.abs(error) <= 1e-3 * np.abs(wanted).max(initial=0)):
            return digits
    return 15


def _transfer_functions(sections: Sections, digits: int) -> Iterator[str]:
    for k, section in enumerate(sections, start=1):
        H, B, A = (f"{signal_name(letter, k, sections)}(z)" for letter in "HBA")
        numerator, denominator = ([term(c, latex.power("z", -n), digits) for n, c in enumerate(p)] for p in section)
        if max(_width(numerator), _width(denominator)) <= _LINE:
            yield f"{H} = {latex.frac(latex.total(numerator), latex.total(denominator))}"
        else:
            yield from (f"{H} = {B}/{A}", *_sum(B, numerator), *_sum(A, denominator))


def _equations(form: str, sections: Sections, digits: int) -> Iterator[str]:
    def taps(p: np.ndarray, name: str, start: int = 0) -> list[str]:
        return [term(p[i], _at(name, i), digits) for i in range(start, len(p))]

    b, a = sections[0]
    if form == "direct":
        yield from _sum("y[n]", taps(b, "x") + taps(-a, "y", 1))
    elif form == "transposed":
        held = [*delay_names(form, sections), ""]
        for i, (forward, back) in enumerate(zip_longest(b, [0, *-a[1:]], fillvalue=0)):
            terms = [term(forward, "x[n]", digits), term(back, "y[n]", digits), held[i]]
            yield from _sum(f"s_{{{i}}}[n]" if i else "y[n]", terms)
    else:
        outputs = [signal_name("y", k + 1, sections) for k in range(len(sections))]
        inputs = ["x"] * len(sections)
        if form == "cascade":
            inputs[1:] = outputs[:-1]
            outputs[-1] = "y"
        for k, ((b, a), x, y) in enumerate(zip(sections, inputs, outputs, strict=True), start=1):
            w = signal_name("w", k, sections)
            if len(b) == len(a) == 1:
                yield from _sum(_at(y), taps(b, x))
            else:
                yield from _sum(_at(w), [_at(x), *taps(-a, w, 1)]) + _sum(_at(y), taps(b, w))
        if form == "parallel" and len(sections) > 1:
            yield from _sum("y[n]", [_at(y) for y in outputs])


def _at(name: str, delay: int = 0) -> str:
    return f"{name}[n-{delay}]" if delay else f"{name}[n]"


def _width(terms: list[str]) -> int:
    return sum(len(from_latex(text)) + 3 for text in terms if text)


def _sum(name: str, terms: list[str]) -> list[str]:
    """name = a sum, with as many terms on each line as will fit."""
    per_line = len(terms) if _width(terms) <= _LINE else _LINE // max(_width([text]) for text in terms)
    return latex.long_sum(name, terms, per_line)

"""The write-up of impulse invariance."""

import cmath
import math
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from .._roots import counted
from ..filters import AnalogFilter, DigitalFilter
from ..steps import Step
from . import filters, parallel, partial_fractions
from .filters import Section
from .latex import Period, arg, cnum, frac, given, num, point, power, repeats, term, times, total
from .page import equals, listed, step
from .pencil import Working, enough
from .polynomials import Z_INVERSE, Ratio, constant
from .residues import Terms

_MOST_TO_ADD = 10  # digits; sections that cancel more than that are not added by hand


class Sampling(NamedTuple):
    """How hₐ(t) is sampled."""

    T: float
    scale: bool
    half_sample: bool
    jump: float  # hₐ(0⁺)

    @property
    def weight(self) -> float:
        return Period(self.T) if self.scale else 1.0


def derive(
    analog: AnalogFilter,
    terms: Terms,
    directs: tuple[float, float],
    sampling: Sampling,
    sections: Sequence[DigitalFilter],
    filter: DigitalFilter,
    digits: int,
) -> Working:
    """`directs` are the constant terms of Hₐ(s) and of H(z)."""
    impulse, direct = directs
    branches = [filters.whole(section) for section in sections]
    ending, digits = _ending(direct, branches, filter, digits)
    why, lines, needs = _parallel(terms, directs, sampling, branches, digits)
    merging = step("Parallel sections", why, lines, sections)
    mapped, poles_need = mapped_roots(analog.poles, "pole", sampling.T, needs)
    why = "Sampled, $e^{pt}$ is $(e^{pT})^n$. So each pole $p$ moves to $z = e^{pT}$; the zeros follow no such rule:"
    moved = step("Mapped poles", why, mapped, np.exp(analog.poles * sampling.T))

    sampled, modes_need = _sampled(terms, impulse, sampling, filter)
    residues_need = enough(lambda terms: _weights(terms, sampling), [terms], needs)
    fractions = partial_fractions.derive(analog, terms, impulse, max(residues_need, modes_need), is_alone=False)
    steps = fractions.steps
    if impulse:
        why = "An impulse cannot be sampled. The direct term is a plain gain, and passes through unchanged:"
        steps.append(
            step("Direct term", why, term(impulse, r"\delta(t)") + r" \;\to\; " + term(impulse, r"\delta[n]"), impulse)
        )
    return Working([*steps, sampled, moved, merging, *ending], max(fractions.needs, poles_need))


def mapped_roots(roots: np.ndarray, kind: str, T: float, digits: int) -> tuple[list[str], int]:
    """A line for each root s, with z = e^(sT) worked out, and the digits that the roots need."""
    upper = [(root, count) for root, count in counted(roots) if root.imag >= 0]
    exponents = np.array([root * T for root, _ in upper], dtype=complex)
    shown = enough(np.exp, [exponents], digits)
    needs = enough(lambda roots: roots * T, [exponents / T], shown)
    lines = [
        rf"\text{{{kind} }} s = {cnum(root, needs, pair=True)}{repeats(count)}:\quad "
        + equals("z", f"e^{{{cnum(x, shown, pair=True)}}}", point(cmath.exp(x), digits))
        for (root, count), x in zip(upper, exponents, strict=True)
    ]
    return listed(lines), needs


def _sampled(terms: Terms, impulse: float, sampling: Sampling, filter: DigitalFilter) -> tuple[Step, int]:
    why = f"Sample at $t = nT$ with $T = {given(Period(sampling.T))}$"
    if sampling.scale:
        why += ", and multiply by $T$ to keep the gain"
    if sampling.jump:
        why += f". At $t = 0$ the response jumps by ${num(sampling.jump)}$"
        why += (
            ", so $h[0]$ takes only half of that"
            if sampling.half_sample
            else "; $h[0]$ takes all of it, which offsets the gain"
        )
    at_first = impulse - (sampling.weight * sampling.jump / 2 if sampling.half_sample else 0)
    line, needs = partial_fractions.modes(terms, term(at_first, r"\delta[n]"), sampling.weight, sampling.T, "n")
    rule = [] if at_first else [r"T\,h_a(nT)" if sampling.scale else "h_a(nT)"]
    h = filter.impulse_response(4)
    samples = r"h[0],\; h[1],\; \dots = " + r",\; ".join([*map(num, h), r"\dots"])
    return step("Sampling", why + ":", [equals("h[n]", *rule, line), samples], h), needs


def _weights(terms: Terms, sampling: Sampling) -> list[complex]:
    """Each fraction's C in h[n] = Σ C·n^(m−1)·e^(pTn)."""
    return [sampling.weight * A * sampling.T ** (m - 1) / math.factorial(m - 1) for A, _, m in terms]


def _transform(C: complex, d: complex, m: int) -> Ratio:
    """The z-transform of C·n^(m−1)·dⁿ. Its numerator is the first m terms of the series times its denominator."""
    series = np.arange(m, dtype=float) ** (m - 1)
    numerator = np.convolve(series, [(-1.0) ** k * math.comb(m, k) for k in range(m + 1)])[:m]
    return [constant(C), (numerator * d ** np.arange(m), 1)], [(np.array([1, -d]), m)]


def _parallel(
    terms: Terms, directs: tuple[float, float], sampling: Sampling, branches: list[Section], digits: int
) -> tuple[str, list[str], int]:
    """The reason and the lines of the step, and the digits that the C's and the mapped poles need."""
    T, weights = Period(sampling.T), _weights(terms, sampling)
    is_repeated = any(m > 1 for _, _, m in terms)
    why = "The samples $Cd^n$, with $d = e^{pT}$, are a geometric series, whose z-transform is $C/(1 - dz^{-1})$"
    if is_repeated:
        why += (
            r". A repeated pole also has $Cnd^n$, which gives $Cdz^{-1}/(1 - dz^{-1})^2$. Each further factor $n$ "
            r"differentiates the transform, and multiplies it by $-z$"
        )
    if is_repeated or any(p.imag for _, p, _ in terms):
        why += ". Add the terms of each conjugate pair, or repeated pole, to get a real section"

    ratios = [_transform(C, cmath.exp(p * T), m) for C, (_, p, m) in zip(weights, terms, strict=True)]
    groups = [[ratios[k] for k in group] for group in partial_fractions.by_section(terms)]
    impulse, direct = directs
    is_last = len(branches) == 1 and not direct
    if is_last and len(groups[0]) == 1:  # there is nothing to add, and the next step gives the numbers
        ((C, p),) = ((C, p) for C, (_, p, _) in zip(weights, terms, strict=True) if C)
        shown = enough(lambda x: math.exp(x), [p.real * T], digits)
        merging, needs = [rf"H(z) = \frac{{{cnum(C, digits)}}}{{1 - e^{{{num(p.real * T, shown)}}}z^{{-1}}}}"], digits
    else:
        merging, needs = parallel.real_sections(groups, branches, Z_INVERSE, digits, is_last)

    shown, lines = enough(lambda terms: _weights(terms, sampling), [terms], needs), []
    for k, (C, (A, p, m)) in enumerate(zip(weights, terms, strict=True), start=1):
        exponent, divisor = m if sampling.scale else m - 1, str(math.factorial(m - 1))
        if p.imag >= 0:
            rule = frac(times([power("T", exponent), f"A_{{{k}}}"]), divisor)
            numbers = frac(times([power(arg(T, shown), exponent), arg(A, shown)]), divisor) if exponent else rule
            lines.append(equals(f"C_{{{k}}}", rule, numbers, cnum(C, needs)))
    lines = listed(lines)
    if direct != impulse:
        shown = enough(lambda d, jump: d - sampling.weight * jump / 2, [impulse, sampling.jump], digits)
        half = frac(times([arg(sampling.weight, shown), arg(sampling.jump, shown)]), "2")
        lines.append(equals(r"\text{the constant}", total([term(impulse, "", shown), "-" + half]), num(direct, digits)))
    lines += merging
    if not is_last and branches:
        lines.append(parallel.sum_line("H(z)", direct, branches, Z_INVERSE, digits))
    return why + ":", lines if branches else [], needs


def _ending(direct: float, branches: list[Section], filter: DigitalFilter, digits: int) -> tuple[list[Step], int]:
    """The steps from the sections to the filter, and the digits that the sections need."""
    answer = filters.filter_lines(filter, "H(z)", Z_INVERSE, digits)
    digits = filters.digits_for(filter, filters.usual_form(filter).sections, digits)
    needs = max(digits, parallel.digits_for(filter, direct, branches))
    if len(branches) + bool(direct) < 2:
        return [step("Digital filter", "There is only one section, so the filter is:", answer, filter)], needs

    if filter.order <= filters.LONGEST:
        digits = filters.digits_for(filter, [filters.whole(filter)], digits)
        lines, shown = parallel.common_denominator(direct, branches, Z_INVERSE, digits)
        if shown <= _MOST_TO_ADD:
            why = "Multiply each numerator by the other sections' denominators. Then expand, and collect the terms:"
            adding = step("Common denominator", why, lines, filter._polynomials())
            why = "The numerator over the denominator is the filter:"
            if not filters.is_short(filter):
                why = (
                    "Factor the numerator, and keep the sections' denominators, so that rounding moves the poles less:"
                )
            return [adding, step("Digital filter", why, answer, filter)], max(needs, shown)
    why = (
        "By hand, the parallel sections are the answer. Over one denominator they nearly cancel, so adding them, and "
        "factoring the numerator that they leave, is work for a computer:"
    )
    return [step("Digital filter", why, answer, filter)], needs

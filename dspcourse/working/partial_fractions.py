"""The write-up of `methods.partial_fractions`."""

import math
from collections.abc import Iterator
from typing import Any

from ..steps import Step, step
from . import latex
from .latex import cnum, num, term


def derive(result: Any) -> Iterator[Step]:
    fractions = []
    for A, p, m in result.terms:
        factor = latex.total(["s", term(-p, "") if not p.imag else f"-({cnum(p)})"])
        bottom = factor if m == 1 else latex.power(f"({factor})" if p else factor, m)
        fractions.append(signed_fraction(A, bottom))
    why = "Split $H_a(s)$ into one term for each pole $p_k$. Its residue is $A_k = (s - p_k)H_a(s)$ at $s = p_k$"
    if any(m > 1 for _, _, m in result.terms):
        why += "; a pole repeated $m$ times has a term for each power up to $m$"
    lines = latex.long_sum(
        "H_a(s)", [term(result.direct, ""), *fractions], per_line=2 if result.poles.imag.any() else 3
    )
    yield step("Partial fractions", why + ":", latex.listed(lines), result.terms)
    why = r"Each $A/(s - p)$ is the transform of $Ae^{pt}$, for $t \ge 0$"
    if any(m > 1 for _, _, m in result.terms):
        why += ", and each $A/(s - p)^m$ of $At^{m-1}e^{pt}/(m - 1)!$"
    if result.poles.imag.any():
        why += ". A conjugate pair adds up to a real oscillation"
    modes = [term(result.direct, r"\delta(t)"), *_modes(result, 1, 1, "t")]
    yield step("Impulse response", why + ":", latex.listed(latex.long_sum("h_a(t)", modes, 2)), result.terms)


def _modes(result: Any, scale: float, T: float, time: str) -> list[str]:
    """The terms of scale·hₐ(T·time), with conjugate pairs as cosines and sines."""
    modes = []
    for A, p, m in result.terms:
        size, x = scale * A * T ** (m - 1) / math.factorial(m - 1), p * T
        decay = f"e^{{{term(x.real, time)}}}" if abs(x.real) > 1e-12 * abs(x) else ""
        envelope, turn = latex.power(time, m - 1) + decay, term(x.imag, time)
        if p.imag == 0:
            modes.append(term(size.real, envelope))
        elif p.imag > 0:
            waves = [(2 * size.real, rf"\cos({turn})"), (-2 * size.imag, rf"\sin({turn})")]
            modes += [term(c, envelope + wave) for c, wave in waves if abs(c) > 1e-12 * abs(size)]
    return modes


def signed_fraction(top: complex, bottom: str) -> str:
    """top/bottom as a term of a sum: a real top's sign goes in front, and a top of 0 leaves nothing."""
    text = cnum(top)
    if text == "0":
        return ""
    return "-" + latex.frac(num(-top.real), bottom) if "j" not in text and top.real < 0 else latex.frac(text, bottom)

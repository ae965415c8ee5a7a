"""The write-up of `methods.impulse_invariance`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..filters import DigitalFilter
from ..steps import Step, latex_of, step
from . import latex
from .latex import num, term
from .partial_fractions import _modes


def derive(result: Any, _jump: Any) -> Iterator[Step]:
    yield from result.fractions._derive()
    if d := result.fractions.direct:
        why = r"An impulse cannot be sampled. The direct term is a plain gain, and passes through unchanged:"
        yield step("Direct term", why, term(d, r"\delta(t)") + r" \;\to\; " + term(d, r"\delta[n]"), d)
    yield _sampling_step(result, _jump)

    def image(pole: complex) -> str:
        return f"z = {latex.point(np.exp(pole * result.T))}"

    lines = latex.images("pole", result.analog.poles, image) or [r"\text{none}"]
    why = "Sampled, $e^{pt}$ is $(e^{pT})^n$. So each pole $p$ moves to $z = e^{pT}$; the zeros follow no such rule:"
    yield step("Mapped poles", why, lines, result.pole_images)

    parts = [term(result.direct, ""), *map(_parallel_term, result.sections)]
    top = "TA" if result.scale else "A"
    why = f"A simple pole gives ${top}/(1 - e^{{pT}}z^{{-1}})$. Add each conjugate pair, to get real coefficients:"
    lines = latex.listed(latex.long_sum("H(z)", parts, per_line=2 if max(map(len, parts)) < 90 else 1))
    yield step("Parallel sections", why, lines, result.sections)
    yield step("Digital filter", "Put the sections over a common denominator:", latex_of(result.filter), result.filter)


def _sampling_step(result: Any, _jump: Any) -> Step:
    why = f"Sample at $t = nT$ with $T = {num(result.T)}$"
    if result.scale:
        why += ", and multiply by $T$ to keep the gain"
    if (jump := _jump(result.analog)) and result.half_sample:
        why += f". At $t = 0$ the response jumps by ${num(jump)}$, so $h[0]$ takes only half of that"
    elif jump:
        why += f". At $t = 0$ the response jumps by ${num(jump)}$; $h[0]$ takes all of it, which offsets the gain"
    modes = [term(result.direct, r"\delta[n]"), *_modes(result.fractions, result._weight, result.T, "n")]
    name = r"h[n] = T\,h_a(nT)" if result.scale else "h[n] = h_a(nT)"
    h = result.filter.impulse_response(4)
    lines = latex.listed(latex.long_sum("h[n]" if result.direct else name, modes, per_line=2))
    return step("Sampling", why + ":", [*lines, "h[n] = " + r",\; ".join([*map(num, h), r"\dots"])], h)


def _parallel_term(section: DigitalFilter) -> str:
    b, a = section._polynomials()
    w = section._landmarks()
    digits = latex.enough_digits([(b[::-1], a[::-1])], np.exp(-1j * w), section.response(w))
    sign = -1 if len(b) == 1 and b[0] < 0 else 1
    return "-" * (sign < 0) + latex.frac(latex.in_z(sign * b, digits), latex.in_z(a, digits))

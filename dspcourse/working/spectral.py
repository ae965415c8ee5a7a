"""The write-up of `methods.spectral`."""

import math
from collections.abc import Iterator
from typing import Any

from ..steps import Step, latex_of, step
from . import latex
from .latex import angle, num

OPERATORS = {
    "lowpass": r"\frac{z^{-1} - \alpha}{1 - \alpha z^{-1}}",
    "highpass": r"-\frac{z^{-1} + \alpha}{1 + \alpha z^{-1}}",
    "bandpass": r"-\frac{z^{-2} - c_1 z^{-1} + c_2}{c_2 z^{-2} - c_1 z^{-1} + 1}",
    "bandstop": r"\frac{z^{-2} - c_1 z^{-1} + c_2}{c_2 z^{-2} - c_1 z^{-1} + 1}",
}


def derive(result: Any) -> Iterator[Step]:
    if result.band is not None:
        yield _parameter_step(result)
    operator = OPERATORS.get(result.band or "")
    name = f"Z^{{-1}} = {operator}" if operator else "Z^{-1}"
    why = "Replace each delay $Z^{-1}$ of the prototype by this allpass. It keeps the unit circle, and stability:"
    yield step("Allpass", why, latex_of(result.allpass, name), result.allpass)

    def image(root: complex) -> str:
        roots = [r for r in result._images(root) if root.imag or r.imag > -1e-14]
        return "z = " + (r",\; ".join(map(latex.point, roots)) or r"\infty\text{, a delay}")

    lines = latex.images("pole", result.prototype.poles, image, "Z")
    lines += latex.images("zero", result.prototype.zeros, image, "Z")
    why = "Solve that for $z$ at each pole and zero"
    if result.allpass.order > 1:
        why += f". Each gives {result.allpass.order} roots, so the order rises to {result.filter.order}"
    if len(result.prototype.poles) > len(result.prototype.zeros):
        why += ". The prototype's delay turns into the allpass's own zeros"
    yield step("Transformed roots", why + ":", lines or r"\text{none}", (result.filter.zeros, result.filter.poles))
    yield step("Transformed filter", "Multiply the new factors:", latex_of(result.filter), result.filter)


def _parameter_step(result: Any) -> Step:
    assert result.edge and result.new_edges
    theta, alpha = result.edge, num(result.alpha)
    if result.k is None:
        (w,) = result.new_edges
        minus, plus = (r"\theta - \omega", angle((theta - w) / 2)), (r"\theta + \omega", angle((theta + w) / 2))
        sign, f, top, bottom = ("", r"\sin", minus, plus) if result.band == "lowpass" else ("-", r"\cos", plus, minus)
        line = (
            rf"\alpha = {sign}\frac{{{f}(({top[0]})/2)}}{{{f}(({bottom[0]})/2)}}"
            rf" = {sign}\frac{{{f}({top[1]})}}{{{f}({bottom[1]})}} = {alpha}"
        )
        why = rf"Choose $\alpha$ so that the edge at $\theta = {angle(theta)}$ lands on $\omega = {angle(w)}$:"
        return step("Parameters", why, line, result.alpha)
    w1, w2 = result.new_edges
    half, middle = angle((w2 - w1) / 2), angle((w2 + w1) / 2)
    f, c1, c2 = (r"\cot", r"2\alpha k", "k - 1") if result.band == "bandpass" else (r"\tan", r"2\alpha", "1 - k")
    a = result.allpass._polynomials()[1]
    lines = [
        r"\alpha = \frac{\cos((\omega_2 + \omega_1)/2)}{\cos((\omega_2 - \omega_1)/2)}"
        rf" = \frac{{\cos({middle})}}{{\cos({half})}} = {alpha}",
        rf"k = {f}((\omega_2 - \omega_1)/2)\,\tan(\theta/2)"
        rf" = {f}({half})\,\tan({angle(theta / 2)}) = {num(result.k)}",
        rf"c_1 = \frac{{{c1}}}{{k + 1}} = {num(round(-a[1], 14))},\quad "
        rf"c_2 = \frac{{{c2}}}{{k + 1}} = {num(round(a[2], 14))}",
    ]
    why = (
        rf"The edge at $\theta = {angle(theta)}$ is to land on $\omega_1 = {angle(w1)}$ and "
        rf"$\omega_2 = {angle(w2)}$. Then $\alpha$ is the cosine of the centre, "
        rf"${angle(math.acos(result.alpha or 0))}$, and $k$ sets the width:"
    )
    return step("Parameters", why, lines, result.alpha)

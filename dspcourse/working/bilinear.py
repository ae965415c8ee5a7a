"""The write-up of `methods.bilinear`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from .._roots import expand, product
from ..steps import Step, latex_of, step
from . import latex
from .latex import arg, num


def derive(result: Any, _images: Any) -> Iterator[Step]:
    c, T = result.constant, arg(result.T)
    if result.match is None:
        why = r"This map folds the whole $j\Omega$ axis once round the unit circle, so nothing aliases:"
        constant = rf"c = \frac{{2}}{{T}} = \frac{{2}}{{{T}}} = {num(c)}"
    else:
        m, w = arg(result.match), latex.angle(result.match * result.T)
        why = rf"Choose $c$ so that $\Omega_m = {num(result.match)}$ rad/s lands on $\Omega_m T = {w}$:"
        constant = rf"c = \frac{{\Omega_m}}{{\tan(\Omega_m T/2)}} = \frac{{{m}}}{{\tan({m} \cdot {T}/2)}} = {num(c)}"
    yield step("Substitution", why, rf"s = c\,\frac{{1 - z^{{-1}}}}{{1 + z^{{-1}}}},\quad {constant}", c)

    def image(root: complex) -> str:
        z = _images(np.array([root]), c)[0]
        return f"z = {latex.point(z)}" if np.isfinite(z) else r"z = \infty\text{, a delay}"

    lines = latex.images("pole", result.analog.poles, image) + latex.images("zero", result.analog.zeros, image)
    if excess := len(result.analog.poles) - len(result.analog.zeros):
        note = latex.distinct([0] * abs(excess))[0][1]
        lines.append(rf"\text{{{'zero' if excess > 0 else 'pole'} }} s = \infty \;\to\; z = -1{note}")
    why = "Solved for $z$, the substitution moves each pole and zero to $z = (c + s)/(c - s)$:"
    yield step("Mapped roots", why, lines or r"\text{none}", (result.zero_images, result.pole_images))

    why = "Multiply the factors, in sections so that rounding cannot move the poles far:"
    a0 = product(c - result.analog.poles)
    if 1 <= result.filter.order <= 4 and len(latex_of(result.filter)) == 1 and 1e-9 < abs(a0) < 1e30:
        b, a = float(a0) * result.filter._polynomials()[0], float(a0) * expand(result.filter.poles)
        yield step(
            "Clear the fractions",
            "Or put the substitution into $H_a(s)$, and multiply top and bottom by "
            f"${latex.power('(1 + z^{-1})', result.filter.order)}$:",
            [rf"\text{{top: }} {latex.in_z(b)}", rf"\text{{bottom: }} {latex.in_z(a)}"],
            (b, a),
        )
        why = f"Divide by $a_0 = {num(a0)}$, so that the denominator starts with 1:"
    if excess < 0:
        why = "More zeros than poles put a pole on the unit circle, so this filter is **not stable**. " + why
    yield step("Digital filter", why, latex_of(result.filter), result.filter)

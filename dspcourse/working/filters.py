"""A filter as a formula."""

from typing import Any

import numpy as np

from .. import _sections
from .._roots import expand
from ..filters import AnalogFilter, DigitalFilter
from ..steps import latex_of
from . import latex


@latex_of.register
def analog_lines(filter: AnalogFilter, name: str = "H(s)", variable: str = "s") -> list[str]:
    def factors(roots: np.ndarray) -> list[np.ndarray]:
        on_axis = np.abs(roots.real) < 1e-13 * np.abs(roots)
        return [expand(group) for group in _sections.groups(np.where(on_axis, 1j * roots.imag, roots))]

    tops, bottoms = factors(filter.zeros), factors(filter.poles)
    count = max(len(tops), len(bottoms), 1)
    sections = list(zip(*((p + [np.ones(1)] * count)[:count] for p in (tops, bottoms)), strict=True))
    Omega = filter._landmarks()
    digits = latex.enough_digits(sections, 1j * Omega, filter.response(Omega))
    if count == 1 and isinstance(filter.gain, float):
        top, bottom = (latex.in_s(p, digits, variable) for p in (filter.gain * sections[0][0], sections[0][1]))
        return [f"{name} = {latex.frac(top, bottom)}"]
    texts = [[latex.in_s(p, digits, variable) for p in section] for section in sections]
    gain = latex.num(filter.gain, digits)
    if count == 2:
        top, bottom = ("".join(f"({p})" for p in side if p != "1") for side in zip(*texts, strict=True))
        return [f"{name} = {latex.frac(top if top and gain == '1' else gain + top, bottom or '1')}"]
    return _as_product(name, gain, texts)


@latex_of.register
def digital_lines(filter: DigitalFilter, name: str = "H(z)") -> list[str]:
    w = filter._landmarks()

    def written(sections: list[Any]) -> tuple[list[list[str]], int]:
        turned = [(b[::-1], a[::-1]) for b, a in sections]
        digits = latex.enough_digits(turned, np.exp(-1j * w), filter.response(w))
        return [[latex.in_z(p, digits) for p in section] for section in sections], digits

    if filter.order <= 4 and isinstance(filter.gain, float):
        b, a = filter._polynomials()
        outside = 1.0 if np.abs(b).max() >= 1e-3 else filter.gain
        texts, digits = written([(b / outside, a)])
        if digits <= 6 or filter.order <= 2:
            return _as_product(name, latex.num(outside, digits), texts)
    texts, digits = written(_sections.cascade(filter.zeros, filter.poles))
    return _as_product(name, latex.num(filter.gain, digits), texts)


def _as_product(name: str, gain: str, sections: list[list[str]]) -> list[str]:
    """name = the gain times each section's fraction, a section to a line."""
    if sections and sections[0][0] == "1":
        gain, sections = "1", [[gain, sections[0][1]], *sections[1:]]
    alone = len(sections) == 1 and gain == "1"
    factors = [f"({top})" if bottom == "1" and not alone else latex.frac(top, bottom) for top, bottom in sections]
    first = ([] if gain == "1" and factors else [gain]) + factors[:1]
    return [rf"{name} = " + r" \cdot ".join(first), *(rf"\qquad \cdot {factor}" for factor in factors[1:])]

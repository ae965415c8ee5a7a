"""The write-up of `methods.matched_z`."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..steps import Step, latex_of, step
from . import latex
from .latex import num


def derive(result: Any) -> Iterator[Step]:
    def image(root: complex) -> str:
        return f"z = {latex.point(np.exp(root * result.T))}"

    lines = latex.images("pole", result.analog.poles, image) + latex.images("zero", result.analog.zeros, image)
    why = f"Send each pole, and each zero too, to $z = e^{{sT}}$ with $T = {num(result.T)}$"
    if excess := len(result.analog.poles) - len(result.analog.zeros):
        lines.append(rf"\text{{zero }} s = \infty \;\to\; z = -1{latex.distinct([0] * excess)[0][1]}")
        why += ". Zeros at infinity go to the highest digital frequency"
    yield step("Mapped roots", why + ":", lines or r"\text{none}", (result.filter.zeros, result.filter.poles))
    if result.match is None:
        why, rule = "as the frequency falls to 0", r"H(e^{j\Omega T})/H_a(j\Omega) \to 1"
    else:
        why, rule = rf"at $\Omega = {num(result.match)}$ rad/s", r"|H(e^{j\Omega T})| = |H_a(j\Omega)|"
    why = f"Roots say nothing of the gain $G$. Choose it so that the two filters agree {why}:"
    yield step("Gain", why, rf"{rule} \quad\Rightarrow\quad G = {num(result.filter.gain)}", result.filter.gain)
    yield step("Digital filter", "Multiply the factors:", latex_of(result.filter), result.filter)

"""The write-up of `methods.analog_bands`."""

from collections.abc import Iterator
from typing import Any

from ..steps import Step, latex_of, step
from . import latex
from .latex import arg, num
from .reduction import substitution


def derive(result: Any, _centre_and_width: Any) -> Iterator[Step]:
    lines = [substitution(result.band, result.edges, _centre_and_width)]
    if len(result.edges) == 2:
        low, high = map(arg, result.edges)
        lines.insert(
            0,
            rf"\Omega_0 = \sqrt{{{low} \cdot {high}}} = {num(result.centre)},\quad "
            f"B = {high} - {low} = {num(result.bandwidth)}",
        )
    landing = " and ".join(f"${num(edge)}$" for edge in result.edges)
    why = f"Replace $S$, so that the prototype's 1 rad/s lands on {landing} rad/s:"
    yield step(f"Lowpass to {result.band}", why, lines, result.edges)

    def image(root: complex) -> str:
        roots = result._images(root)
        places = [r for r in roots if root.imag or r.imag >= 0]
        return "s = " + (r",\; ".join(latex.cnum(r, pair=True) for r in places) or r"\infty")

    lines = latex.images("pole", result.prototype.poles, image, "S") + latex.images(
        "zero", result.prototype.zeros, image, "S"
    )
    if excess := len(result.prototype.poles) - len(result.prototype.zeros):
        place = {"lowpass": r"\infty", "highpass": "0", "bandpass": r"0,\; \infty"}.get(result.band)
        place = place or latex.cnum(1j * result.centre, pair=True)
        note = latex.distinct([0] * abs(excess))[0][1]
        lines.append(rf"\text{{{'zero' if excess > 0 else 'pole'} }} S = \infty \;\to\; s = {place}{note}")
    why = "Solve that for $s$ at each pole and zero" + (
        ". It is a quadratic, so the order doubles:" if result.centre else ":"
    )
    yield step("Transformed roots", why, lines or r"\text{none}", (result.filter.zeros, result.filter.poles))
    yield step(f"Analog {result.band}", "Multiply the new factors:", latex_of(result.filter, "H_a(s)"), result.filter)

"""The write-up of `methods.placement`."""

import math
from collections.abc import Iterator
from typing import Any

from ..steps import Step, latex_of, step
from .latex import angle, num, point

# For each kind: why its zeros are where they are, and what its poles do.
_REASONS = {
    "resonator": ("Zeros at $z = 1$ and $z = -1$ silence both ends of the axis:", "lifts the gain there"),
    "notch": ("A zero on the unit circle removes its frequency completely:", "undoes each zero, except close by"),
    "DC blocker": ("A zero at $z = 1$ removes any constant:", "undoes the zero, except close by"),
}


def derive(result: Any) -> Iterator[Step]:
    (of_zeros, of_poles), H, r = (
        _REASONS[result.kind],
        result.filter,
        num(result.radius, 4 - math.floor(math.log10(1 - result.radius))),
    )
    zeros = r",\; ".join(point(q) for q in H.zeros if q.imag >= 0)
    yield step("Zeros", of_zeros, f"z = {zeros}", H.zeros)

    lines = [rf"z = re^{{\pm j\omega_0}} = {r}\,e^{{\pm j{angle(result.frequency)}}} = {point(H.poles[0])}"]
    if result.fs:
        f = num(result.frequency * result.fs / (2 * math.pi))
        lines.insert(0, rf"\omega_0 = 2\pi f/f_s = 2\pi \cdot {f}/{num(result.fs)} = {angle(result.frequency)}")
    why = f"A pole just inside the circle {of_poles}:"
    yield step("Poles", why, lines if result.frequency else f"z = r = {r}", H.poles)

    why = rf"Divide by the gain that these roots give at $\omega = {angle(result.reference)}$, to make it 1 there:"
    yield step("Gain", why, rf"G = 1/{num(1 / H.gain)} = {num(H.gain)}", H.gain)

    line = rf"\Delta\omega \approx {'2(1 - r)' if result.frequency else '1 - r'} = {num(result.width)}"
    line += r"\text{ rad/sample}" + (
        rf" = {num(result.width * result.fs / (2 * math.pi))}\text{{ Hz}}" if result.fs else ""
    )
    why = "The pole's distance from the circle sets the 3 dB width. The rule is good when $r$ is near 1:"
    yield step("Width", why, line, result.width)
    yield step("Digital filter", "Multiply the factors:", latex_of(H), H)

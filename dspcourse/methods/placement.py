"""Design by putting poles and zeros where they are needed: resonator, notch and DC blocker (lecture 01)."""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from .. import _inputs
from ..errors import FilterError
from ..filters import DigitalFilter
from ..steps import Derivation, Step
from ..working import placement as working


def resonator(frequency: float, radius: float, fs: float | None = None) -> Placement:
    """A second-order filter that favours one frequency, where its gain is 1 (lecture 01).

    Parameters
    ----------
    frequency : float
        In rad/sample, or in Hz if fs is given.
    radius : float
        The poles' radius, from 0 to below 1. The nearer to 1, the narrower the peak.

    Examples
    --------
    >>> resonator(2000, radius=0.9, fs=8000).filter
    H(z) = (0.095 - 0.095z⁻²)/(1 + 0.81z⁻²)
    """
    w0 = _inputs.digital_edge("frequency", frequency, fs)
    return _placed("resonator", [1, -1], w0, radius, w0, fs)


def notch(frequency: float, radius: float, fs: float | None = None) -> Placement:
    """A second-order filter that removes one frequency, with the arguments of `resonator` (lecture 01).

    Its gain is 1 at DC or at the Nyquist frequency, whichever is further from the notch.

    Examples
    --------
    >>> notch(2000, radius=0.9, fs=8000).filter
    H(z) = (0.905 + 0.905z⁻²)/(1 + 0.81z⁻²)
    """
    w0 = _inputs.digital_edge("frequency", frequency, fs)
    zeros = [cmath.rect(1, w0), cmath.rect(1, -w0)]
    return _placed("notch", zeros, w0, radius, math.pi if w0 < math.pi / 2 else 0.0, fs)


def dc_blocker(radius: float) -> Placement:
    """A first-order filter that removes a constant offset, with a gain of 1 at the Nyquist frequency (lecture 01).

    Examples
    --------
    >>> dc_blocker(radius=0.9).filter
    H(z) = (0.95 - 0.95z⁻¹)/(1 - 0.9z⁻¹)
    """
    return _placed("DC blocker", [1], 0.0, radius, math.pi, None)


def _placed(kind: str, zeros: list[complex], w0: float, radius: float, reference: float, fs: float | None) -> Placement:
    r = _inputs.real("radius", radius)
    if not 0 <= r < 1 - 1e-12:
        raise FilterError(f"radius is {r:g}, but a stable pole's is from 0 to below 1. Try 0.95.")
    poles = [cmath.rect(r, w0), cmath.rect(r, -w0)] if w0 else [r]
    gain = 1 / abs(DigitalFilter.from_zpk(zeros, poles, 1).response(reference))
    return Placement(kind, w0, r, reference, fs, DigitalFilter.from_zpk(zeros, poles, gain))


@dataclass(frozen=True, eq=False, repr=False)
class Placement(Derivation):
    """The working of `resonator`, `notch` and `dc_blocker` (lecture 01).

    Attributes
    ----------
    kind : {"resonator", "notch", "DC blocker"}
    frequency : float
        The poles' angle ω₀, in rad/sample.
    radius : float
    reference : float
        The frequency at which the gain is 1, in rad/sample.
    fs : float or None
    filter : DigitalFilter

    Examples
    --------
    >>> round(notch(1.0, radius=0.99).width, 4)
    0.02
    """

    kind: str
    frequency: float
    radius: float
    reference: float
    fs: float | None
    filter: DigitalFilter

    @property
    def width(self) -> float:
        """The 3 dB width in rad/sample, by a rule of thumb. The step "Width" also gives the measured one."""
        return len(self.filter.poles) * (1 - self.radius)

    def _measured(self) -> tuple[tuple[float, float], np.ndarray]:
        """The peak, and where the gain is 3 dB down: from that peak for a resonator, and from 1 for the others."""
        highest = self.filter._peak(0, math.pi)
        level = highest[1] if self.kind == "resonator" else 1
        return highest, self.filter._crossings(level / math.sqrt(2), 0, math.pi)

    def _derive(self) -> Iterable[Step]:
        return working.derive(
            self.kind, self.frequency, self.radius, self.reference, self.fs, self.width, self._measured(), self.filter
        )

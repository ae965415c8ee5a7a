"""A cascade of biquads in true integer arithmetic (lecture 13)."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from .. import arguments
from ..errors import FilterError
from ..filters import DigitalFilter, coercion
from ..numerics.arithmetic import frozen
from ..steps import Derivation
from . import c_code, noise
from .conversions import filter_of
from .integer_arithmetic import OVERFLOWS, ROUNDINGS, limits, rule, run_section, whole_numbers
from .noise import Measurement
from .recursions import multipliers
from .scaling import SCALINGS, scaled
from .structures import trimmed

MOST_BITS = 32


def fixed_point(
    filter: DigitalFilter | str,
    bits: int = 16,
    rounding: str = "floor",
    overflow: str = "saturate",
    scaling: str | None = "linf",
) -> FixedPoint:
    """Make a filter into direct form I biquads that run on integers alone (lecture 13).

    Each section adds its five products exactly, rounds the sum once, and makes it fit the word. The defaults are
    CMSIS-DSP's ``arm_biquad_cascade_df1_q15``, bit for bit; ``bits=32, overflow="wrap"`` is its Q31 twin.

    Parameters
    ----------
    filter : DigitalFilter
        A stable one.
    bits : int
        The word for samples and for coefficients, sign included: from 4 to 32.
    rounding : {"floor", "nearest", "toward_zero"}
        Of each sum. With "nearest", a half goes up. The coefficients are always rounded to the nearest LSB.
    overflow : {"saturate", "wrap"}
    scaling : {"linf", "l1", "l2", "none"}
        How the gain is shared among the sections; H(z) stays the same. Between the sections, the worst input just
        fits with "l1", a sinusoid just fits with "linf", and "l2" keeps the power of white noise.
        "none" takes ``.sos`` as it is.

    Examples
    --------
    >>> fixed_point("0.5/(1 - 0.5z^-1)", bits=8).run([100, 0, 0, 0]).tolist()
    [50, 25, 12, 6]
    """
    filter = coercion.digital("filter", filter)
    bits = arguments.whole("bits", bits, 4, MOST_BITS)
    rounding, overflow = rule("rounding", rounding, ROUNDINGS), rule("overflow", overflow, OVERFLOWS)
    scaling = scaling.lower().replace("∞", "inf") if isinstance(scaling, str) else scaling
    scaling = rule("scaling", "none" if scaling is None else scaling, SCALINGS)
    filter._refuse_unstable("it would overflow in any word")

    return in_integers(filter, scaled(filter, scaling)[0], bits, rounding, overflow, scaling)


def in_integers(
    filter: DigitalFilter, sections: np.ndarray, bits: int, rounding: str, overflow: str, scaling: str
) -> FixedPoint:
    """A filter's sections, rounded as they stand: in this order, and with these gains."""
    words, places = _rounded(sections, bits)
    if fault := _fault(sections, bits):
        raise FilterError(f"With bits={bits}, {fault}. {_longer_word(sections, bits)}")
    return FixedPoint(filter, bits, rounding, overflow, scaling, sections, frozen(words, int), bits - 1 - places)


def _rounded(sections: np.ndarray, bits: int) -> tuple[np.ndarray, int]:
    """The coefficients as integers, with as many fractional bits as let them all fit the word; and that number."""
    low, high = limits(bits)
    fewest = 2 if bits >= 16 else 0  # with fewer, a shifted sum could outgrow what C and CMSIS-DSP keep it in
    for places in range(bits - 1, fewest - 1, -1):
        words = whole_numbers(np.ldexp(multipliers(sections), places), "nearest")
        if low <= words.min() and words.max() <= high:
            break
    return words, places


def _longer_word(sections: np.ndarray, bits: int) -> str:
    """Advice on the shortest longer word that holds these sections."""
    for longer in range(bits + 1, MOST_BITS + 1):
        if not _fault(sections, longer):
            return f"The shortest word that will do is bits={longer}."
    return f"No word up to {MOST_BITS} bits will do. Lower the sample rate, or use floats, with to_c(filter, name)."


def _fault(sections: np.ndarray, bits: int) -> str:
    """What is wrong with these sections in this word, if anything is."""
    (words, places), (low, high) = _rounded(sections, bits), limits(bits)
    if words.min() < low or words.max() > high:
        return f"the coefficient {np.abs(sections).max():.4g} is too large for the word"
    for k, (exact, (*b, c1, c2)) in enumerate(zip(sections[:, :3].tolist(), words.tolist(), strict=True), start=1):
        largest = max(map(abs, exact))
        for coefficient, word in zip(exact, b, strict=True):
            if word == 0 and abs(coefficient) > largest / 4:  # one that is small beside the others may well go
                return f"the coefficient {coefficient:.3g} in section {k}'s numerator rounds to zero"
        if not (abs(c2) < 2**places and abs(c1) < 2**places - c2):  # the stability triangle: |a₂| < 1, |a₁| < 1 + a₂
            return f"section {k} rounds to an unstable one, with a pole on or outside the unit circle"
    return ""


@dataclass(frozen=True, eq=False, repr=False)
class FixedPoint(Derivation):
    """The working of `fixed_point` (lecture 13).

    Attributes
    ----------
    original : DigitalFilter
        The filter that was given.
    bits, rounding, overflow, scaling
        As given.
    sections : ndarray
        Rows as in ``.sos``: scaled, and not yet rounded.
    integers : ndarray of int
        A row for each section: b₀, b₁, b₂, −a₁ and −a₂, times 2^(bits − 1 − shift).
    shift : int
        The integer bits of a coefficient, which CMSIS-DSP calls the post shift.

    Examples
    --------
    >>> result = fixed_point("0.25/(1 - 1.5z^-1 + 0.75z^-2)", bits=8)
    >>> result.integers.tolist(), result.shift
    ([[16, 0, 0, 96, -48]], 1)
    """

    original: DigitalFilter
    bits: int
    rounding: str
    overflow: str
    scaling: str
    sections: np.ndarray
    integers: np.ndarray
    shift: int

    @property
    def _places(self) -> int:
        return self.bits - 1 - self.shift

    @property
    def _rows(self) -> np.ndarray:
        """What the integers stand for, as in ``.sos``."""
        return np.insert(np.ldexp(self.integers * [1.0, 1, 1, -1, -1], -self._places), 3, 1, axis=1)

    @cached_property
    def filter(self) -> DigitalFilter:
        """Exactly the filter that the integers make."""
        return filter_of([trimmed(row[:3], row[3:]) for row in self._rows])

    @cached_property
    def noise_gains(self) -> np.ndarray:
        """For each section, the factor by which the power of its rounding error reaches the output."""
        return frozen(noise.noise_gains(self._rows), float)

    @property
    def _variances(self) -> np.ndarray:
        """Of each section's rounding error, in LSB². It is 1/12, unless the sum can take only a few values."""
        return (1 - noise.spacings(self.integers, self._places) ** 2) / 12

    @property
    def cmsis(self) -> tuple[np.ndarray, int]:
        """The coefficients and the post shift for CMSIS-DSP. At 16 bits, each section has a 0 after its b₀."""
        if self.bits not in (16, 32):
            raise FilterError(f"CMSIS-DSP has no biquads with bits={self.bits}. Use 16 or 32, or else to_c(name).")
        table = np.insert(self.integers, 1, 0, axis=1) if self.bits == 16 else self.integers
        return table.ravel().astype(f"int{self.bits}"), self.shift

    def run(self, integers: ArrayLike) -> np.ndarray:
        """Filter one channel of integers that fit the word, from rest. `measure` also counts overflows (lecture 13).

        Examples
        --------
        >>> fixed_point("1/(1 - 0.5z^-1)", bits=8, overflow="wrap").run([100, 100, 0]).tolist()
        [100, -106, -53]
        """
        return self._run(self._samples(integers))[0]

    def measure(self, integers: ArrayLike) -> Measurement:
        """The same run, with its overflows, and its round-off noise beside the predicted noise (lecture 13).

        Examples
        --------
        >>> x = np.random.default_rng(0).integers(-9000, 9000, 10000)
        >>> run = fixed_point("0.1/(1 - 0.9z^-1)", rounding="nearest").measure(x)
        >>> round(run.predicted_db), round(run.measured_db)
        (-94, -94)
        """
        x = self._samples(integers)
        if not len(x):
            raise FilterError("integers is empty, so there is nothing to measure. Give some samples.")
        y, overflows = self._run(x)
        exact, bias = noise.exact_run(self._rows, noise.spacings(self.integers, self._places), self.rounding, x)
        white = float(self._variances @ self.noise_gains)
        predicted, error = white + float(np.mean(bias**2)), frozen(y - exact, float)
        return Measurement(frozen(y, int), error, overflows, predicted, white, self.bits, self.overflow)

    def to_c(self, name: str, *, cmsis: bool = False) -> str:
        """A C99 file that gives the same integers as `run`, block by block (lecture 13).

        It defines `name`_state, `name`_reset and `name`_run. With `cmsis`, it holds CMSIS-DSP's tables instead.

        Examples
        --------
        >>> "void smooth_run(smooth_state *state," in fixed_point("0.5/(1 - 0.5z^-1)").to_c("smooth")
        True
        """
        if not arguments.flag("cmsis", cmsis):
            return c_code.integer_file(name, self.integers, self.bits, self._places, self.rounding, self.overflow)
        table, shift = self.cmsis
        overflow = "saturate" if self.bits == 16 else "wrap"
        if (self.rounding, self.overflow) != ("floor", overflow):
            raise FilterError(
                f"At {self.bits} bits, CMSIS-DSP would not give this filter's integers. Make it with "
                f"rounding='floor' and overflow={overflow!r}, or leave cmsis out."
            )
        return c_code.cmsis_file(name, table.reshape(len(self.integers), -1), f"q{self.bits - 1}", shift)

    def _samples(self, integers: ArrayLike) -> np.ndarray:
        x, (low, high) = arguments.vector("integers", integers), limits(self.bits)
        if (is_bad := (x != np.round(x)) | (x < low) | (x > high)).any():
            raise FilterError(
                f"Sample {is_bad.argmax()} is {x[is_bad.argmax()]:.12g}, but a word of {self.bits} bits holds whole "
                f"numbers from {low} to {high}. For a signal from -1 to 1, give np.round(x * {high})."
            )
        return x.astype(np.int64)

    def _run(self, x: np.ndarray) -> tuple[np.ndarray, tuple[int, ...]]:
        overflows = []
        for words in self.integers.tolist():
            x, count = run_section(words, x, self.bits, self._places, self.rounding, self.overflow)
            overflows.append(count)
        return x, tuple(overflows)

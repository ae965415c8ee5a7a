"""Rounding a structure's coefficients, and where that moves the poles (lecture 10)."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cached_property

import numpy as np

from .. import _inputs, _wanted
from .._roots import frozen
from ..errors import FilterError
from ..filters import DigitalFilter
from ..steps import Derivation, Step
from ..working import word_length as working
from ..working.word_length import Rounding
from ._algebra import filter_of
from ._forms import Section
from .structures import FORMS, Structure, sections_of, trimmed

_WIDE = Context(prec=400, rounding=ROUND_HALF_UP)  # room for any float
_MOST_IN_PARALLEL = 40


def quantize(
    filter: DigitalFilter | Structure, form: str | None = None, *, bits: int | None = None, decimals: int | None = None
) -> Quantization:
    """Round a structure's coefficients, and find the filter that they then make (lecture 10).

    Only the coefficients are rounded, not the signals. Halves round away from zero, and a₀ = 1 is not stored.

    Parameters
    ----------
    filter : DigitalFilter or Structure
    form : str, optional
        As in `realize`. By default "cascade", or a structure's own form. A parallel form may be of order 40 at most.
    bits : int
        The whole word, sign included, in two's complement: from 2 to 48. Each numerator and each denominator
        has its own binary point, with the fewest whole bits that hold its largest coefficient. So with
        a₁ = −1.8, eight bits are the sign, one whole bit and six more: steps of 1/64. A small numerator's
        point moves on to the left, so that its gain is a free shift and it keeps all its bits.
    decimals : int
        In place of `bits`: decimal places, from 0 to 14. A numerator that is all below 0.1 first has a power
        of ten taken out, so four decimals make 0.00123456 into 0.1235×10⁻².

    Examples
    --------
    >>> quantize(DigitalFilter.from_ba([1], [1, -1.8, 0.9]), bits=8).filter
    H(z) = 1/(1 - 1.796875z⁻¹ + 0.90625z⁻²)
    """
    if (bits is None) == (decimals is None):
        raise FilterError("Give one of bits and decimals, and only one: for example bits=16, or decimals=4.")
    bits = None if bits is None else _inputs.whole("bits", bits, 2, 48)
    decimals = None if decimals is None else _inputs.whole("decimals", decimals, 0, 14)
    form = None if form is None else _inputs.choice("form", form, FORMS)
    if isinstance(filter, Structure) and form in (None, filter.form):
        original, form, unrounded = filter.filter, filter.form, filter.sections
    else:
        original = filter.filter if isinstance(filter, Structure) else _wanted.digital("filter", filter)
        form = form or "cascade"
        unrounded = sections_of(original, form)

    if form == "parallel" and original.order > _MOST_IN_PARALLEL:
        raise FilterError(
            f"The zeros of rounded parallel branches can be found up to order {_MOST_IN_PARALLEL}, but this filter "
            f'has order {original.order}. Use the "cascade" form.'
        )

    sections = []
    for section in unrounded:
        b, a = _rounded_section(section, bits, decimals)
        if not b.rounded.any():
            raise FilterError(
                f"With decimals={decimals} the numerator {b.exact.round(4).tolist()} rounds to all zeros, so it would "
                "pass nothing. Keep at least one decimal."
            )
        sections.append(trimmed(b.rounded, np.append(1, a.rounded)))
    structure = Structure(form, tuple(sections), filter_of(sections, parallel=form == "parallel"), _is_rounded=True)
    return Quantization(original, unrounded, structure, bits, decimals)


def _rounded_section(section: Section, bits: int | None, decimals: int | None) -> tuple[Rounding, Rounding]:
    """The numerator, and the denominator without its a₀ = 1."""
    b, a = section
    if bits is not None:
        return _to_bits(b, bits, is_numerator=True), _to_bits(a[1:], bits, is_numerator=False)
    assert decimals is not None
    leading_zeros = max(0, -1 - math.floor(math.log10(np.abs(_cleaned(b)).max())))
    return _to_decimals(b, decimals + leading_zeros), _to_decimals(a[1:], decimals)


def _cleaned(values: np.ndarray) -> np.ndarray:
    """The values to 15 figures, so that a tie stays a tie whatever its last bit."""
    return np.array([float(f"{c:.14e}") for c in values])


def _to_decimals(exact: np.ndarray, places: int) -> Rounding:
    step = Decimal(10) ** -places
    rounded = [float(Decimal(repr(c)).quantize(step, context=_WIDE)) for c in _cleaned(exact).tolist()]
    return Rounding(exact, np.array(rounded), places)


def _to_bits(exact: np.ndarray, bits: int, is_numerator: bool) -> Rounding:
    """Keep as many places as the word has room for. Only a numerator's point may move past the sign bit."""
    values = _cleaned(exact) if bits < 45 else exact
    whole_bits = math.frexp(np.abs(values).max(initial=0))[1] - 1
    places = bits - 1 - (whole_bits if is_numerator else max(whole_bits, 0))
    while True:
        scaled = np.ldexp(values, places)
        words = np.trunc(scaled + np.copysign(0.5, scaled))
        if np.all((-(2 ** (bits - 1)) <= words) & (words < 2 ** (bits - 1))):
            return Rounding(exact, np.ldexp(words, -places), places)
        places -= 1


@dataclass(frozen=True, eq=False, repr=False)
class Quantization(Derivation):
    """The working of `quantize` (lecture 10).

    Attributes
    ----------
    original : DigitalFilter
        The filter before rounding.
    unrounded : tuple of (b, a)
        Its sections in this form.
    structure : Structure
        The same form, with the rounded coefficients.
    bits, decimals
        As given; one of them is None.

    Examples
    --------
    >>> result = quantize(DigitalFilter.from_ba([1], [1, -0.96]), decimals=1)
    >>> result.largest_radius, result.is_stable
    (1.0, False)
    """

    original: DigitalFilter
    unrounded: tuple[Section, ...]
    structure: Structure
    bits: int | None
    decimals: int | None

    @property
    def filter(self) -> DigitalFilter:
        """Exactly the filter that the rounded coefficients make."""
        return self.structure.filter

    @property
    def largest_radius(self) -> float:
        """The largest pole radius after rounding."""
        return float(np.abs(self.filter.poles).max(initial=0))

    @property
    def is_stable(self) -> bool:
        """True if every pole is still inside the unit circle."""
        return self.filter.is_stable

    @cached_property
    def pole_images(self) -> np.ndarray:
        """Where each of ``original.poles`` has gone: the pairing that moves them least. A lost pole is at 0."""
        from scipy.optimize import linear_sum_assignment

        before, after = self.original.poles, self.filter.poles
        after = np.append(after, np.zeros(max(len(before) - len(after), 0)))
        # When a pair splits into two real poles, two pairings tie. The tilt picks the same one on every machine.
        tilted = before + 1e-7 * before.imag
        return frozen(after[linear_sum_assignment(np.abs(tilted[:, None] - after) ** 2)[1]])

    @property
    def movement(self) -> np.ndarray:
        """How far each of ``original.poles`` has moved."""
        return np.abs(self.pole_images - self.original.poles)

    def _derive(self) -> Iterable[Step]:
        sections = [_rounded_section(section, self.bits, self.decimals) for section in self.unrounded]
        yield working.word(self.bits, self.decimals)
        yield working.coefficients(self.structure.form, sections, self.bits, self.decimals, self.structure.coefficients)
        yield from working.poles(self.original.poles, self.pole_images, self.filter)

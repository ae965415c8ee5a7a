"""Running a filter: state, structures and word length (lectures 08, 10 and 12)."""

from typing import Any

import numpy as np

from ....filters import DigitalFilter
from ....realization.word_length import quantize
from ....spec import Spec
from .._forms import NUMBER, NUMBERS, TAPS, WHOLE
from .._slips import Slip
from .._solver import kind
from ._shared import Array


@kind(y=NUMBERS)
def blocks(slip: Slip, blocks: Array, alphas: Array) -> Any:
    y, last_x, last_y = [], 0.0, 0.0
    for block, alpha in zip(blocks, alphas, strict=True):
        if slip("state_dropped"):
            last_x = last_y = 0.0
        if slip("state_dropped", 1):
            last_x = 0.0
        for x in block:
            last_x, last_y = x, (1 - alpha) / 2 * (x + last_x) + (-alpha if slip("feedback_sign") else alpha) * last_y
            y.append(last_y)
    return y


@kind(forward=TAPS, feedback=TAPS)
def difference_equation(slip: Slip, num: Array, den: Array) -> Any:
    if slip("coefficients_reversed"):
        num, den = num[::-1], den[::-1]
    a0 = 1 if den[0] != 1 and slip("a0_not_normalised") else den[0]
    forward = num if den[0] != 1 and slip("a0_not_normalised", 1) else num / a0
    return forward, den[1:] / (a0 if slip("feedback_sign") else -a0)


@kind(w=NUMBERS, y=NUMBERS)
def canonical_form(slip: Slip, num: Array, den: Array, x: Array) -> Any:
    forward, feedback = difference_equation(slip, num, den)
    held, w, y = np.zeros(max(len(num), len(den))), [], []
    for sample in x:
        held[0] = sample + feedback @ held[1 : len(den)]
        w.append(held[0])
        y.append(forward @ held[: len(num)])
        held[1:] = held[0] if len(held) > 2 and slip("delays_overwritten") else held[:-1].copy()
    return w, y


@kind(y=NUMBERS)
def filtering(slip: Slip, num: Array, den: Array, x: Array) -> Any:
    return canonical_form(slip, num, den, x)[1]


@kind(y=NUMBERS)
def cascade(slip: Slip, sos: Array, x: Array) -> Any:
    y = x
    for row in sos:
        y = filtering(slip, row[:3], row[3:], x if slip("sections_not_chained") else y)
    return y


@kind(residues=NUMBERS)
def parallel_form(slip: Slip, num: Array, poles: Array) -> Any:
    if len(num) > len(poles):
        raise ValueError("num must have no more coefficients than there are poles.")
    poles = -poles if slip("pole_sign") else poles
    top = np.polyval(num if slip("coefficients_reversed") else num[::-1], 1 / poles)
    found = top / (1 - poles / poles[:, None] + np.eye(len(poles))).prod(axis=1)
    return -found if slip("residue_sign") else found


@kind(rounded=NUMBERS, radius=NUMBER)
def rounded_poles(slip: Slip, den: Array, places: int) -> Any:
    steps = den * 2**places
    rounded = np.trunc(steps if slip("truncated") else steps + np.copysign(0.5, steps)) / 2**places
    return rounded, np.abs(np.roots(rounded)).max() ** (2 if slip("radius_squared") else 1)


@kind(bits=WHOLE)
def word_length(slip: Slip, filter: DigitalFilter, spec: Spec) -> Any:
    form = "direct" if slip("direct_form") else "cascade"
    for bits in range(2, 49):
        if (rounded := quantize(filter, form, bits=bits)).is_stable and spec.check(rounded.filter).ok:
            return bits
    raise ValueError("the filter misses the spec at every word length.")

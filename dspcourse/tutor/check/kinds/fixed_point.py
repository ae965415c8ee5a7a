"""Fixed-point arithmetic (lecture 13)."""

import math
from typing import Any

import numpy as np

from ....numerics.tolerances import AGREEMENT
from ....realization.integer_arithmetic import fitted, limits, whole_numbers
from ..answer_forms import GRID, NUMBER, WHOLE
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array
from .structures import quantized


@kind("10b-word-length#number-formats", places=WHOLE, words=GRID)
def q_format(slip: Slip, coefficients: Array, bits: int) -> Any:
    low, high = limits(bits)

    def fit(places: int) -> bool:
        words = quantized(Slip(), coefficients, places)
        return low <= words.min() and words.max() <= high

    places = max(filter(fit, range(bits)))
    places = slip.step("places", slip.pick(places, sign_bit=(places + 1, places - 1)))
    words = quantized(slip, coefficients, places)
    return places, slip.rarely(words, unsigned=words % 2**bits)


@kind("13-fixed-point#overflow", wrapped=GRID, saturated=GRID)
def overflow(slip: Slip, sums: Array, bits: int) -> Any:
    word = slip.pick(bits, sign_bit=bits + 1)
    wrapped = np.array([fitted(each, word, "wrap") for each in sums])
    saturated = np.array([fitted(each, word, "saturate") for each in sums])
    half = 2 ** (bits - 1)
    saturated = slip.pick(saturated, symmetric_range=(sums.clip(-half, half), sums.clip(1 - half, half - 1)))
    wrapped = slip.pick(wrapped, unsigned=sums % (2 * half))
    wrapped = slip.rarely(wrapped, wrap_period=wrapped + (sums - wrapped) / (2 * half))
    return (saturated, wrapped) if slip("wrap_for_saturate") else (wrapped, saturated)


@kind("13-fixed-point#integer-biquad", dict(forward=GRID, feedback=GRID), y=GRID)
def integer_filtering(slip: Slip, num: Array, den: Array, x: Array, places: int, bits: int) -> Any:
    forward = slip.step("forward", whole_numbers(num / den[0] * 2**places, "nearest"))
    feedback = whole_numbers(-den[1:] / den[0] * 2**places, "nearest")
    feedback = slip.step("feedback", slip.pick(feedback, feedback_sign=-feedback))
    unit = 2 ** slip.pick(places, places_miscounted=(places - 1, places + 1))
    rounded = slip.pick(math.floor, toward_zero=math.trunc, nearest_for_floor=lambda value: math.floor(value + 0.5))
    rounds_each_product = slip("rounded_each_product")

    inputs, outputs, y = [0] * len(forward), [0] * len(feedback), []
    for sample in x:
        inputs = [sample, *inputs[:-1]]
        products = [c * value / unit for c, value in zip([*forward, *feedback], inputs + outputs, strict=True)]
        total = sum(map(rounded, products)) if rounds_each_product else rounded(sum(products))
        stored = fitted(total, bits, "saturate")
        if stored != total:
            stored = slip.pick(stored, wrap_for_saturate=fitted(total, bits, "wrap"), overflow_ignored=total)
        y.append(stored)
        outputs = [slip.rarely(stored, saturated_too_late=total), *outputs][: len(feedback)]
    return y


@kind("13-fixed-point#norms", l1=NUMBER, l2=NUMBER)
def first_order_norms(slip: Slip, b0: float, pole: float) -> Any:
    if not abs(pole) < 1:
        raise ValueError("the pole must be inside the unit circle.")
    l1 = slip.formula("the L₁ norm", "abs(b0) / (1 - abs(p))", b0=b0, p=pole)
    if pole < 0:
        l1 = slip.pick(l1, magnitude_missing=abs(b0) / (1 - pole))
    l2 = slip.formula("the L₂ norm", "abs(b0) / sqrt(1 - p**2)", b0=b0, p=pole)
    return l1, slip.pick(l2, root_missing=l2**2)


@kind("13b-roundoff-and-limit-cycles#noise-gain", dict(q=NUMBER), noise_gain=NUMBER, noise_db=NUMBER)
def roundoff_noise(slip: Slip, den: Array, bits: int) -> Any:
    a1, a2 = np.append(den[1:] / den[0], 0)[:2]
    if len(den) > 3 or not (abs(a2) < 1 and abs(a1) < 1 + a2):
        raise ValueError("den must be a stable section, of the first or second order.")
    a2 = slip.pick(a2, feedback_sign=-a2) if a2 else a2
    G = slip.formula("the noise gain", "(1 + a2) / ((1 - a2) * ((1 + a2) ** 2 - a1**2))", a1=a1, a2=a2)
    G = slip.step("noise_gain", G)
    q = slip.step("q", 2.0 ** -slip.pick(bits - 1, sign_bit=bits))
    power = slip.formula("the noise's power", "G * q**2 / 12", G=G, q=q)
    factor = slip.pick(10, ten_log=20)
    return G, factor * slip.pick(np.log10(power), natural_log=np.log(power), db_sign=-np.log10(power))


@kind("13b-roundoff-and-limit-cycles#limit-cycles", bound=NUMBER, largest=WHOLE)
def dead_band(slip: Slip, pole: float) -> Any:
    if not abs(pole) < 1:
        raise ValueError("the pole must be inside the unit circle.")
    bound = slip.formula("the dead band", "1 / (2 * (1 - abs(p)))", p=pole)
    bound = slip.step("bound", slip.pick(bound, magnitude_missing=0.5 / (1 - pole)) if pole < 0 else bound)
    largest = math.floor(bound + AGREEMENT)  # 4.999999999999999 is 5
    return bound, slip.pick(largest, bound_rounded_up=largest + 1)

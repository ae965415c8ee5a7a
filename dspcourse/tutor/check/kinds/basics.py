"""Poles, zeros, units and decibels (lecture 01)."""

from typing import Any

import numpy as np

from ..answer_forms import DIGITAL, NUMBER, Z_POLES
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, angle, from_db, from_hz, magnitude, quadratic_roots, response, to_db


@kind("00-start-here#notation", w=NUMBER)
def radians(slip: Slip, f: float, fs: float) -> Any:
    return from_hz(slip, f, fs)


@kind("01-poles-zeros-specs#specifications", delta_p=NUMBER, delta_s=NUMBER)
def tolerances(slip: Slip, ripple_db: float, attenuation_db: float) -> Any:
    gain = from_db(slip, ripple_db)
    deviations = 1 - gain, (1 - gain) / (1 + gain), 1 / gain - 1
    return slip.pick(gain, deviation_for_gain=deviations), from_db(slip, attenuation_db)


@kind("01-poles-zeros-specs#from-the-equation", poles=Z_POLES, dc_gain=NUMBER)
def recursion(slip: Slip, forward: Array, feedback: Array) -> Any:
    a = np.append(1, slip.pick(-feedback, feedback_sign=feedback))
    in_z = slip.pick(a, coefficients_reversed=a[::-1] / a[-1])
    poles = quadratic_roots(slip, *in_z[1:]) if len(a) == 3 else np.roots(in_z)
    gain = slip.formula("the gain at DC", "forward / (1 - feedback)", forward=forward.sum(), feedback=-a[1:].sum())
    gain = slip.pick(gain, wrong_point=(forward[0], response(forward, a, np.pi).real))
    return slip.pick(poles, pole_sign=-poles), slip.pick(gain, db_for_ratio=20 * np.log10(abs(gain)))


@kind("01-poles-zeros-specs#poles-and-zeros", gain_db=NUMBER)
def gain(slip: Slip, num: Array, den: Array, w: float) -> Any:
    H = response(num, slip.pick(den, feedback_sign=np.append(den[0], -den[1:])), angle(slip, w))
    H = slip.rarely(H, j_missing=response(num, den, -1j * w))
    return to_db(slip, magnitude(slip, slip.pick(H, b_and_a_swapped=1 / H)))


def _conjugate_pair(slip: Slip, radius: float, w: float) -> Array:
    """The quadratic whose roots are at this radius, and at the angles ±w."""
    middle = slip.formula("a conjugate pair", "-2 * r * cos(w)", r=radius, w=w)
    middle = slip.pick(middle, pair_sum=(middle / 2, -middle))
    last = slip.formula("a conjugate pair", "r**2", r=radius)
    return np.array([1, middle, slip.pick(last, radius_squared=radius)])


def _with_unit_gain(slip: Slip, b: Array, a: Array, w: float, wrong: tuple[float, ...]) -> Array:
    """The numerator that gives a gain of 1 at w. The slips set it at one of the `wrong` frequencies."""
    found = abs(response(b, a, slip.pick(w, wrong_point=wrong)))
    return b * slip.step("scale", slip.pick(1 / found, gain_not_set=1, gain_inverted=found))


@kind("01-poles-zeros-specs#by-hand", dict(w=NUMBER, scale=NUMBER), filter=DIGITAL)
def notch(slip: Slip, f: float, fs: float, radius: float) -> Any:
    w = slip.step("w", from_hz(slip, f, fs))
    b, a = _conjugate_pair(slip, 1, w), _conjugate_pair(slip, radius, w)
    return _with_unit_gain(slip, b, a, 0, (np.pi,)), a


@kind("worked/01-poles-zeros-specs#resonator", dict(w=NUMBER, scale=NUMBER), filter=DIGITAL)
def resonator(slip: Slip, f: float, fs: float, radius: float) -> Any:
    w = slip.step("w", from_hz(slip, f, fs))
    b, a = np.array([1, 0, -1]), _conjugate_pair(slip, radius, w)
    shortcuts = 1 - radius, 1 - radius**2, abs(response(a, np.ones(1), w))
    return slip.rarely(_with_unit_gain(slip, b, a, w, ()), other_gain=tuple(b * gain for gain in shortcuts)), a

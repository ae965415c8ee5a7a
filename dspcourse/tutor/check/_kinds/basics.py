"""Poles, zeros, units and decibels (lecture 01)."""

from typing import Any

import numpy as np

from .._forms import DIGITAL, NUMBER, ROOTS
from .._slips import Slip
from .._solver import kind
from ._shared import Array, angle, from_db, from_hz, response, to_db


@kind(w=NUMBER)
def radians(slip: Slip, f: float, fs: float) -> Any:
    return from_hz(slip, f, fs)


@kind(delta_p=NUMBER, delta_s=NUMBER)
def tolerances(slip: Slip, ripple_db: float, attenuation_db: float) -> Any:
    delta_p = from_db(slip, ripple_db)
    return 1 - delta_p if slip("deviation_for_gain") else delta_p, from_db(slip, attenuation_db)


@kind(poles=ROOTS, dc_gain=NUMBER)
def recursion(slip: Slip, forward: Array, feedback: Array) -> Any:
    a = np.append(1, feedback if slip("feedback_sign") else -feedback)
    return np.roots(a[::-1] if slip("coefficients_reversed") else a), forward.sum() / a.sum()


@kind(gain_db=NUMBER)
def gain(slip: Slip, num: Array, den: Array, w: float) -> Any:
    H = response(num, den, angle(slip, w))
    return to_db(slip, 1 / abs(H) if slip("b_and_a_swapped") else abs(H))


def _pair(slip: Slip, radius: float, w: float) -> Array:
    """The quadratic whose roots are at this radius, and at the angles ±w."""
    middle = -1 if slip("pair_sum") else 2 if slip("pair_sum", 1) else -2
    return np.array([1, middle * radius * np.cos(w), radius if slip("radius_squared") else radius**2])


@kind(filter=DIGITAL)
def notch(slip: Slip, f: float, fs: float, radius: float) -> Any:
    w = from_hz(slip, f, fs)
    b, a = _pair(slip, 1, w), _pair(slip, radius, w)
    return b if slip("gain_not_set") else b * a.sum() / b.sum(), a


@kind(filter=DIGITAL)
def resonator(slip: Slip, f: float, fs: float, radius: float) -> Any:
    w = from_hz(slip, f, fs)
    b, a = np.array([1, 0, -1]), _pair(slip, radius, w)
    return b if slip("gain_not_set") else b / abs(response(b, a, w)), a

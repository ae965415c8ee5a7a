"""Steps that many solvers take, each with the slips that belong to it."""

import math
from typing import Any

import numpy as np

from .._slips import Slip

Array = np.ndarray


def angle(slip: Slip, w: Any) -> Any:
    """A frequency in rad/sample, on its way into a sine, cosine or tangent."""
    if slip("nyquist_units"):
        return w / np.pi
    if slip("degrees"):
        return np.radians(w)
    return np.degrees(w) if slip("degrees", 1) else w


def from_hz(slip: Slip, f: Any, fs: float) -> Any:
    """A frequency in Hz, in rad/sample."""
    if slip("hz_for_radians"):
        return f
    if slip("cycles_per_sample"):
        return f / fs
    return np.pi * f / fs if slip("fs_for_nyquist") else angle(slip, 2 * np.pi * f / fs)


def to_db(slip: Slip, amplitude: Any) -> Any:
    log = np.log if slip("natural_log") else np.log10
    return (10 if slip("ten_log") else 20) * log(amplitude)


def from_db(slip: Slip, loss: float) -> float:
    return 10 ** ((loss if slip("db_sign") else -loss) / (10 if slip("ten_log") else 20))


def epsilon(slip: Slip, loss: float) -> float:
    squared = 10 ** (loss / (20 if slip("ten_log") else 10)) - 1
    return squared if slip("epsilon_squared") else math.sqrt(squared)


def least_order(slip: Slip, family: str, ratio: float, ripple_db: float, attenuation_db: float) -> tuple[float, float]:
    """The bound on the order, and the order, for a prototype whose stop edge is `ratio` times its pass edge."""
    if ripple_db >= attenuation_db or ratio <= 1:
        raise ValueError("the stopband must lie beyond the passband, and lose more.")
    f = math.log if (family == "butterworth") != slip("wrong_family") else math.acosh
    bound = f(epsilon(slip, attenuation_db) / epsilon(slip, ripple_db)) / f(ratio)
    return bound, math.ceil(bound - 1e-9) - slip("order_rounded_down")


def response(b: Array, a: Array, w: Any) -> Any:
    delay = np.exp(-1j * w)
    return np.polyval(b[::-1], delay) / np.polyval(a[::-1], delay)


def substituted(b: Array, a: Array, top: Any, bottom: Any) -> tuple[Array, Array]:
    """b(x)/a(x) with x = top/bottom, and the fractions cleared. Every list has its lowest power first."""
    degree = max(len(b), len(a)) - 1
    terms = np.zeros((degree + 1, degree * (len(top) - 1) + 1))
    for k in range(degree + 1):
        term = np.ones(1)
        for factor in [top] * k + [bottom] * (degree - k):
            term = np.convolve(term, factor)
        terms[k] = term
    return b @ terms[: len(b)], a @ terms[: len(a)]

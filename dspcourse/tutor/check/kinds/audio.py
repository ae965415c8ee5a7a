"""Biquads for audio (lecture 14)."""

from typing import Any

import numpy as np

from ..answer_forms import DIGITAL, NUMBER, Form
from ..simulated_student import Slip
from ..solver import kind
from .bilinear import half_tangent
from .common_steps import Array, from_hz, substituted

_STEPS: dict[str, Form] = dict(w0=NUMBER, beta=NUMBER)


@kind("worked/14-audio-biquads#edges", f_low=NUMBER, f_high=NUMBER)
def q_edges(slip: Slip, f: float, Q: float) -> Any:
    Q = slip.pick(Q, q_inverted=1 / Q)
    upper = slip.formula("the upper edge", "sqrt(1 + 1 / (4 * Q**2)) + 1 / (2 * Q)", Q=Q)
    upper = slip.pick(upper, arithmetic_centre=1 + 1 / (2 * Q))
    return f * slip.formula("the lower edge", "upper - 1 / Q", upper=upper, Q=Q), f * upper


@kind("worked/14-audio-biquads#octaves", Q=NUMBER)
def octave_q(slip: Slip, octaves: float) -> Any:
    n = slip.pick(octaves, half_width=(2 * octaves, octaves / 2))
    Q = 1 / slip.formula("Q", "2 ** (n / 2) - 2 ** (-n / 2)", n=n)
    Q = slip.rarely(Q, root_missing=Q * 2 ** (n / 2), octaves_for_ratio=1 / n)
    return slip.pick(Q, q_inverted=1 / Q)


def _centre_and_beta(slip: Slip, f: float, fs: float, Q: float) -> tuple[float, float]:
    w0 = slip.step("w0", from_hz(slip, f, fs))
    w0 = slip.pick(w0, no_prewarping=2 * np.arctan(w0 / 2))
    return w0, slip.step("beta", slip.formula("β", "sin(w0) / (2 * Q)", w0=w0, Q=slip.pick(Q, q_inverted=1 / Q)))


def _resonance(slip: Slip, w0: float, beta: float) -> Array:
    """The image of S² + S/Q + 1 under the bilinear transform."""
    middle = slip.formula("the middle coefficient", "-2 * cos(w0)", w0=w0)
    return np.array([1 + beta, slip.pick(middle, pair_sum=(middle / 2, -middle)), 1 - beta])


def _root_of_gain(slip: Slip, gain_db: float) -> float:
    level = slip.pick(gain_db, a_for_gain=2 * gain_db, db_sign=-gain_db)
    level = slip.rarely(level, wrong_divisor=4 * gain_db)
    return slip.step("A", slip.formula("A", "10 ** (level / 40)", level=level))


@kind("14-audio-biquads#dictionary", _STEPS, filter=DIGITAL)
def biquad(slip: Slip, shape: str, f: float, fs: float, Q: float) -> Any:
    w0, beta = _centre_and_beta(slip, f, fs, Q)
    if shape.endswith("pass") and shape != "bandpass":
        side = -1 if (shape == "lowpass") != slip("upside_down") else 1
        b = slip.formula("the numerator", "(1 + cosine) / 2", cosine=side * np.cos(w0)) * np.array([1, -2 * side, 1])
    else:
        b = beta * np.array([1, 0, -1]) if shape == "bandpass" else _resonance(slip, w0, 0)
    return b, _resonance(slip, w0, beta)


@kind("14-audio-biquads#dictionary", _STEPS | dict(A=NUMBER), filter=DIGITAL)
def peaking(slip: Slip, f: float, fs: float, Q: float, gain_db: float) -> Any:
    (w0, beta), A = _centre_and_beta(slip, f, fs, Q), _root_of_gain(slip, gain_db)
    beta_num = slip.formula("the numerator", "beta * A", beta=beta, A=A)
    beta_den = slip.formula("the denominator", "beta / A", beta=beta, A=A)
    return _resonance(slip, w0, beta_num), _resonance(slip, w0, beta_den)


@kind("14-audio-biquads#shelf", dict(w0=NUMBER, A=NUMBER), filter=DIGITAL)
def low_shelf(slip: Slip, f: float, fs: float, Q: float, gain_db: float) -> Any:
    K, A = half_tangent(slip, slip.step("w0", from_hz(slip, f, fs))), _root_of_gain(slip, gain_db)
    middle = slip.formula("the shelf's prototype", "sqrt(A) / Q", A=A, Q=Q)
    b, a = np.array([A, middle, 1]), np.array([1, middle, A])
    if slip("upside_down"):  # which makes the high shelf
        b, a = a, b
    return substituted(slip, slip.pick(A, gain_not_set=1) * b, a, [1 / K, -1 / K], [1, 1])


@kind("14-audio-biquads#cramping", _STEPS, width=NUMBER)
def cramped_width(slip: Slip, f: float, fs: float, Q: float) -> Any:
    _, beta = _centre_and_beta(slip, f, fs, Q)
    width = slip.formula("the width", "2 * arctan(beta)", beta=beta)
    return slip.pick(slip.formula("Hz", "w * fs / (2 * pi)", w=width, fs=fs), not_warped=f / Q, radians_for_hz=width)

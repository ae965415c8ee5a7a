"""Spectral transformations and retuning (lectures 06 to 08)."""

from typing import Any

import numpy as np

from .._forms import COSINE, DIGITAL, NUMBER
from .._slips import Slip
from .._solver import kind
from ._shared import Array, angle, from_hz, substituted
from .analog import centre_and_width
from .mappings import prewarped


@kind(new_edge=NUMBER, filter=DIGITAL)
def flip(slip: Slip, num: Array, den: Array, edge: float) -> Any:
    b, a = (p * (-1) ** np.arange(len(p)) for p in (num, den))
    new_edge = 1 - edge / np.pi if slip("nyquist_units") else np.pi - edge
    return new_edge, (num if slip("half_flipped") else b, den if slip("half_flipped", 1) else a)


def _alpha(slip: Slip, theta: float, w: float, highpass: bool) -> float:
    minus, plus = np.array([theta - w, theta + w]) / (1 if slip("half_angle") else 2)
    alpha = -np.cos(plus) / np.cos(minus) if highpass != slip("wrong_map") else np.sin(minus) / np.sin(plus)
    return -alpha if slip("alpha_sign") else alpha


def _through(slip: Slip, num: Array, den: Array, sign: int, bottom: Any) -> Any:
    """The filter with each delay replaced by the allpass that has this denominator, and this sign in front."""
    return substituted(num, den, (-sign if slip("leading_minus") else sign) * np.array(bottom[::-1]), bottom)


@kind(alpha=COSINE)
def lowpass_map(slip: Slip, edge: float, new_edge: float) -> Any:
    return _alpha(slip, angle(slip, edge), angle(slip, new_edge), highpass=False)


@kind(alpha=COSINE, filter=DIGITAL)
def lowpass_to_lowpass(slip: Slip, num: Array, den: Array, edge: float, new_edge: float) -> Any:
    alpha = lowpass_map(slip, edge, new_edge)
    return alpha, _through(slip, num, den, 1, [1, -alpha])


@kind(alpha=COSINE, filter=DIGITAL)
def lowpass_to_highpass(slip: Slip, num: Array, den: Array, edge: float, new_edge: float) -> Any:
    alpha = _alpha(slip, angle(slip, edge), angle(slip, new_edge), highpass=True)
    return alpha, _through(slip, num, den, -1, [1, alpha])


def _band(slip: Slip, edge: float, new_edges: Array, bandpass: bool) -> tuple[float, float, list[float]]:
    """α, k and the allpass's denominator."""
    if not new_edges[0] < new_edges[1]:
        raise ValueError("the lower edge must come first.")
    theta, w1, w2 = angle(slip, np.append(edge, new_edges)) / (1 if slip("half_angle") else 2)
    alpha = np.cos(w2 + w1) / (1 if slip("arithmetic_centre") else np.cos(w2 - w1))
    alpha = -alpha if slip("alpha_sign") else alpha
    width = np.tan(w2 + w1 if slip("sum_for_difference") else w2 - w1)
    k = np.tan(theta) * (1 / width if bandpass != slip("tan_for_cot") else width)
    c1, c2 = (2 * alpha * k, k - 1) if bandpass else (2 * alpha, 1 - k)
    return alpha, k, [1, -c1 / (k + 1), c2 / (k + 1)]


@kind(alpha=COSINE, k=NUMBER)
def bandpass_map(slip: Slip, edge: float, new_edges: Array) -> Any:
    return _band(slip, edge, new_edges, bandpass=True)[:2]


@kind(alpha=COSINE, k=NUMBER, filter=DIGITAL)
def lowpass_to_bandpass(slip: Slip, num: Array, den: Array, edge: float, new_edges: Array) -> Any:
    alpha, k, bottom = _band(slip, edge, new_edges, bandpass=True)
    return alpha, k, _through(slip, num, den, -1, bottom)


@kind(alpha=COSINE, k=NUMBER, filter=DIGITAL)
def lowpass_to_bandstop(slip: Slip, num: Array, den: Array, edge: float, new_edges: Array) -> Any:
    alpha, k, bottom = _band(slip, edge, new_edges, bandpass=False)
    return alpha, k, _through(slip, num, den, 1, bottom)


@kind(centre=NUMBER, bandwidth=NUMBER, w0=NUMBER)
def analog_route(slip: Slip, new_edges: Array, T: float) -> Any:
    centre, width = centre_and_width(slip, prewarped(slip, angle(slip, new_edges), T))
    return centre, width, new_edges.mean() if slip("arithmetic_centre", 1) else 2 * np.arctan(centre * T / 2)


@kind(alpha=COSINE)
def tuning(slip: Slip, f_old: float, f_new: float, fs: float) -> Any:
    return _alpha(slip, from_hz(slip, f_old, fs), from_hz(slip, f_new, fs), highpass=False)


@kind(new_edge=NUMBER)
def moved_edge(slip: Slip, edge: float, alpha: float) -> Any:
    alpha = -alpha if slip("alpha_sign") else alpha
    w = 2 * np.arctan((1 - alpha) / (1 + alpha) * np.tan(edge / 2))
    return w / np.pi if slip("nyquist_units") else np.degrees(w) if slip("degrees") else w


@kind(filter=DIGITAL)
def retune(slip: Slip, num: Array, den: Array, alpha: float) -> Any:
    return _through(slip, num, den, 1, [1, alpha if slip("alpha_sign") else -alpha])

"""Spectral transformations and retuning (lectures 06 to 08)."""

from typing import Any

import numpy as np

from ..answer_forms import ALPHA, COSINE, DIGITAL, NUMBER, Form
from ..simulated_student import Slip
from ..solver import kind
from .analog import centre_and_width
from .bilinear import prewarped, unwarped
from .common_steps import Array, angle, answer_angle, from_hz, substituted

_ALLPASS: dict[str, Form] = dict(c1=COSINE, c2=ALPHA)


@kind("06-spectral-lowpass-highpass#highpass", new_edge=NUMBER, filter=DIGITAL)
def flip(slip: Slip, num: Array, den: Array, edge: float) -> Any:
    def flipped(p: Array) -> Array:
        signs = (-1) ** np.arange(len(p))
        return p * (slip.pick(signs, even_powers=np.append(1, -np.ones(len(p) - 1))) if len(p) > 2 else signs)

    new_edge = slip.formula("the new edge", "pi - edge", edge=edge)
    new_edge = slip.pick(new_edge, edge_not_mirrored=(edge, np.pi / 2 + edge, 2 * np.pi - edge))
    b = num if slip("half_flipped") else flipped(num)
    return answer_angle(slip, new_edge), (b, den if slip("half_flipped", 1) else flipped(den))


def _alpha(slip: Slip, theta: float, w: float, highpass: bool) -> float:
    if slip("half_angle"):
        theta, w = 2 * theta, 2 * w
    if highpass != slip("wrong_map"):
        alpha = slip.formula("α", "-cos((theta + w) / 2) / cos((theta - w) / 2)", theta=theta, w=w)
        other = -np.sin((theta + w) / 2) / np.sin((theta - w) / 2)
    else:
        alpha = slip.formula("α", "sin((theta - w) / 2) / sin((theta + w) / 2)", theta=theta, w=w)
        other = np.cos((theta - w) / 2) / np.cos((theta + w) / 2)
        alpha = slip.pick(alpha, edges_swapped=-alpha, not_warped=(theta - w) / (theta + w))
    alpha = slip.pick(alpha, sine_for_cosine=other)
    return slip.step("alpha", slip.pick(alpha, alpha_sign=-alpha))


def _substitute_allpass(slip: Slip, num: Array, den: Array, sign: int, Q: list[float]) -> Any:
    """The filter with each delay replaced by the allpass that has the denominator Q, and this sign in front."""
    denominator = np.array(Q)
    if slip("alpha_sign", 1):  # in the allpass alone
        denominator[1] *= -1
    P = slip.pick(sign, leading_minus=-sign) * denominator[::-1]
    odd = (-1) ** np.arange(len(Q))
    P = slip.pick(P, allpass_signs=(P * odd, -P * odd))
    if slip("allpass_signs", 2):
        denominator = denominator * odd
    if slip("allpass_inverted"):
        P, denominator = denominator, P
    b, a = substituted(slip, num, den, P, denominator)
    return slip.pick(b, half_substituted=num), a


@kind("06-spectral-lowpass-highpass#lowpass", alpha=ALPHA)
def lowpass_map(slip: Slip, edge: float, new_edge: float) -> Any:
    return _alpha(slip, angle(slip, edge), angle(slip, new_edge), highpass=False)


@kind("06-spectral-lowpass-highpass#lowpass", alpha=ALPHA, filter=DIGITAL)
def lowpass_to_lowpass(slip: Slip, num: Array, den: Array, edge: float, new_edge: float) -> Any:
    alpha = lowpass_map(slip, edge, new_edge)
    return alpha, _substitute_allpass(slip, num, den, 1, [1, -alpha])


@kind("06-spectral-lowpass-highpass#highpass", alpha=ALPHA, filter=DIGITAL)
def lowpass_to_highpass(slip: Slip, num: Array, den: Array, edge: float, new_edge: float) -> Any:
    alpha = _alpha(slip, angle(slip, edge), angle(slip, new_edge), highpass=True)
    return alpha, _substitute_allpass(slip, num, den, -1, [1, alpha])


def _alpha_and_k(slip: Slip, edge: float, new_edges: Array, bandpass: bool) -> tuple[float, float]:
    if not new_edges[0] < new_edges[1]:
        raise ValueError("the lower edge must come first.")
    theta, w1, w2 = angle(slip, np.append(edge, new_edges)) * slip.pick(1, half_angle=2)
    alpha = slip.formula("α", "cos((w2 + w1) / 2) / cos((w2 - w1) / 2)", w1=w1, w2=w2)
    alpha = slip.pick(alpha, arithmetic_centre=np.cos((w2 + w1) / 2))
    alpha = slip.pick(alpha, sine_for_cosine=np.sin((w2 + w1) / 2) / np.sin((w2 - w1) / 2))
    w1 = slip.pick(w1, sum_for_difference=-w1)
    if bandpass != slip("tan_for_cot"):
        k = slip.formula("k", "tan(theta / 2) / tan((w2 - w1) / 2)", theta=theta, w1=w1, w2=w2)
    else:
        k = slip.formula("k", "tan(theta / 2) * tan((w2 - w1) / 2)", theta=theta, w1=w1, w2=w2)
    k = slip.pick(k, edges_swapped=-k)
    return slip.step("alpha", slip.pick(alpha, alpha_sign=-alpha)), slip.step("k", k)


def _to_band(slip: Slip, num: Array, den: Array, edge: float, new_edges: Array, bandpass: bool) -> Any:
    alpha, k = _alpha_and_k(slip, edge, new_edges, bandpass)
    if bandpass != slip("other_allpass"):
        c1 = slip.formula("c₁", "2 * alpha * k / (k + 1)", alpha=alpha, k=k)
        c2 = slip.formula("c₂", "(k - 1) / (k + 1)", k=k)
    else:
        c1 = slip.formula("c₁", "2 * alpha / (1 + k)", alpha=alpha, k=k)
        c2 = slip.formula("c₂", "(1 - k) / (1 + k)", k=k)
    Q = [1, -slip.step("c1", c1), slip.step("c2", c2)]
    return alpha, k, _substitute_allpass(slip, num, den, -1 if bandpass else 1, Q)


@kind("07-spectral-bandpass-bandstop#bandpass", alpha=ALPHA, k=NUMBER)
def bandpass_map(slip: Slip, edge: float, new_edges: Array) -> Any:
    return _alpha_and_k(slip, edge, new_edges, bandpass=True)


@kind("07-spectral-bandpass-bandstop#bandpass", _ALLPASS, alpha=ALPHA, k=NUMBER, filter=DIGITAL)
def lowpass_to_bandpass(slip: Slip, num: Array, den: Array, edge: float, new_edges: Array) -> Any:
    return _to_band(slip, num, den, edge, new_edges, bandpass=True)


@kind("07-spectral-bandpass-bandstop#bandstop", _ALLPASS, alpha=ALPHA, k=NUMBER, filter=DIGITAL)
def lowpass_to_bandstop(slip: Slip, num: Array, den: Array, edge: float, new_edges: Array) -> Any:
    return _to_band(slip, num, den, edge, new_edges, bandpass=False)


@kind(
    "07-spectral-bandpass-bandstop#two-routes",
    dict(Omega_1=NUMBER, Omega_2=NUMBER),
    centre=NUMBER,
    bandwidth=NUMBER,
    w0=NUMBER,
)
def analog_route(slip: Slip, new_edges: Array, T: float) -> Any:
    low, high = prewarped(slip, angle(slip, new_edges), T)
    centre, width = centre_and_width(slip, np.array([slip.step("Omega_1", low), slip.step("Omega_2", high)]))
    middle, geometric = new_edges.mean(), np.sqrt(new_edges.prod())
    if slip("warped_too_late"):
        centre, width = prewarped(Slip(), np.array([geometric, np.ptp(new_edges)]), T)
    w0 = slip.pick(unwarped(slip, centre, T), not_warped=geometric)
    unwarped_band = geometric / T, np.ptp(new_edges) / T, geometric
    centre, width, w0 = slip.rarely([centre, width, w0], no_prewarping=list(unwarped_band))
    return centre, width, middle if slip("arithmetic_centre", 1) else w0


@kind("08-variable-cutoff#one-knob", alpha=ALPHA)
def tuning(slip: Slip, f_old: float, f_new: float, fs: float) -> Any:
    return _alpha(slip, from_hz(slip, f_old, fs), from_hz(slip, f_new, fs), highpass=False)


@kind("08-variable-cutoff#one-knob", new_edge=NUMBER)
def moved_edge(slip: Slip, edge: float, alpha: float) -> Any:
    alpha, theta = slip.pick(alpha, alpha_sign=-alpha), edge / np.pi if slip("nyquist_units", 1) else edge
    factor = slip.formula("the new edge", "(1 - alpha) / (1 + alpha)", alpha=alpha)
    w = slip.formula("the new edge", "2 * arctan(factor * tan(theta / 2))", factor=factor, theta=theta)
    w = slip.pick(w, not_warped=factor * edge, half_angle=np.arctan(factor * np.tan(edge)))
    return answer_angle(slip, w)


@kind("08-variable-cutoff#one-knob", filter=DIGITAL)
def retune(slip: Slip, num: Array, den: Array, alpha: float) -> Any:
    return _substitute_allpass(slip, num, den, 1, [1, alpha if slip("alpha_sign") else -alpha])

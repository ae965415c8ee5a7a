"""From s to z, and from a digital spec to an order (lectures 04, 05 and 09)."""

from typing import Any

import numpy as np

from ....methods.design import design
from ....spec import Spec
from .._forms import BOUND, DIGITAL, NUMBER, NUMBERS, ROOTS, WHOLE
from .._slips import Slip
from .._solver import kind
from ._shared import Array, angle, from_hz, least_order, response, substituted, to_db


def _sampled(slip: Slip, poles: Array, T: float) -> Array:
    poles = -poles if slip("pole_sign") else poles
    if slip("wrong_mapping"):
        return (2 / T + poles) / (2 / T - poles)
    return np.exp(poles * (1 if slip("T_missing", 1) else T))


@kind(poles=ROOTS)
def sampled_poles(slip: Slip, analog_poles: Array, fs: float) -> Any:
    return _sampled(slip, analog_poles, fs if slip("fs_for_T") else 1 / fs)


@kind(residues=NUMBERS)
def residues(slip: Slip, num: Array, poles: Array) -> Any:
    gaps = poles[:, None] - poles + np.eye(len(poles))
    if len(num) > len(poles) or np.abs(gaps).min() < 1e-5 * np.abs(poles).max():
        raise ValueError("the poles must be distinct, and outnumber the zeros.")
    found = np.polyval(num, poles) / gaps.prod(axis=1)
    return -found if slip("residue_sign") else found


@kind(filter=DIGITAL)
def impulse_invariance(slip: Slip, num: Array, den: Array, T: float) -> Any:
    T = 1 / T if slip("fs_for_T") else T
    poles = np.roots(den)
    weights, images = residues(slip, num / den[0], poles), _sampled(slip, poles, T)
    b = sum(weight * np.poly(np.delete(images, k)) for k, weight in enumerate(weights))
    return b * (1 if slip("T_missing") else T**2 if slip("T_doubled") else T), np.poly(images)


@kind(analog_db=NUMBER, digital_db=NUMBER)
def aliasing(slip: Slip, num: Array, den: Array, T: float, w: float) -> Any:
    s = 1j * (2 * np.tan(w / 2) if slip("needless_prewarping") else w) / T
    b, a = map(np.atleast_1d, impulse_invariance(Slip(), num, den, T))
    digital = response(b, a, w) / (T if slip("T_missing") else 1)
    return to_db(slip, np.abs([np.polyval(num, s) / np.polyval(den, s), digital]))


def _bent(slip: Slip, w: Any) -> Any:
    """tan(ω/2)."""
    if slip("no_prewarping"):
        return w / 2
    if slip("warped_backwards"):
        return np.arctan(w / 2)
    return np.tan(w if slip("half_angle") else w / 2)


def prewarped(slip: Slip, w: Any, T: float) -> Any:
    T = 1 / T if slip("fs_for_T") else 1 if slip("T_left_out") else T
    return (1 if slip("bilinear_constant") else 2) / T * _bent(slip, w)


@kind(Omega=NUMBER)
def analog_frequency(slip: Slip, f: float, fs: float) -> Any:
    Omega = prewarped(slip, from_hz(slip, f, fs), 1 / fs)
    return Omega / (2 * np.pi) if slip("hz_for_radians", 1) else Omega


@kind(w=NUMBER)
def digital_frequency(slip: Slip, Omega: float, T: float) -> Any:
    half = Omega * (1 if slip("T_left_out") else 1 / T if slip("fs_for_T") else T) / 2
    w = 2 * (half if slip("wrong_mapping") else np.tan(half) if slip("warped_backwards") else np.arctan(half))
    return w / np.pi if slip("nyquist_units") else np.degrees(w) if slip("degrees") else w


@kind(filter=DIGITAL)
def bilinear(slip: Slip, num: Array, den: Array, T: float) -> Any:
    c = 2 * T if slip("fs_for_T", 1) else 2 / T
    c = 1 / T if slip("bilinear_constant", 1) else 2 if slip("bilinear_constant", 2) else c
    sign = -1 if slip("bilinear_inverted") else 1
    return substituted(num[::-1], den[::-1], [c, -sign * c], [1, sign])


@kind(Omega=NUMBER, filter=DIGITAL)
def bilinear_design(slip: Slip, num: Array, den: Array, edge: float, T: float) -> Any:
    Omega = prewarped(slip, angle(slip, edge), T)
    scale = 1 if slip("cutoff_missing") else Omega
    b, a = (p * scale ** np.arange(len(den) - len(p), len(den)) for p in (num, den))
    return Omega, bilinear(slip, b, a, T)


@kind(bound=BOUND, order=WHOLE)
def order(
    slip: Slip, family: str, f_pass: float, f_stop: float, fs: float, ripple_db: float, attenuation_db: float
) -> Any:
    # Only the ratio of the edges counts, so most slips of units leave it as it is without prewarping.
    low, high = sorted(_bent(slip, np.array([f_pass, f_stop]) * (1 if slip("fs_for_nyquist") else 2) * np.pi / fs))
    bound, N = least_order(slip, family, high / low, ripple_db, attenuation_db)
    return bound, bound if slip("order_not_rounded") else N


@kind(butterworth=WHOLE, chebyshev=WHOLE, elliptic=WHOLE)
def family_orders(slip: Slip, spec: Spec) -> Any:
    prewarp = not slip("no_prewarping")
    designs = [design(spec, family, prewarp=prewarp) for family in ("butterworth", "chebyshev1", "elliptic")]
    halve = len(spec.pass_edges) == 2 and slip("order_doubled")
    return [result.prototype_order if halve else result.filter.order for result in designs]


@kind(Wp=NUMBER, Ws=NUMBER)
def scipy_edges(slip: Slip, w_pass: float, f_stop: float, fs: float) -> Any:
    edges = np.array([w_pass / np.pi, 2 * f_stop / fs])
    return edges * (np.pi if slip("radians_for_hz") else 0.5 if slip("fs_for_nyquist") else 1)

"""Impulse invariance (lecture 04)."""

from typing import Any

import numpy as np

from ..answer_forms import DIGITAL, NUMBER, NUMBERS, ROOTS, S_POLES, Z_POLES
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, angle, magnitude, polynomial, response, to_db


def _map_poles(slip: Slip, poles: Array, T: float) -> Array:
    poles = slip.pick(poles, pole_sign=-poles)
    images = slip.formula("a sampled pole", "exp(p * T)", p=poles, T=1 if slip("T_missing", 1) else T)
    if np.iscomplexobj(poles) and poles.imag.any():
        in_degrees = np.exp(poles.real * T + 1j * np.radians(poles.imag * T))
        images = slip.pick(images, degrees=in_degrees, angle_dropped=np.abs(images))
    return slip.pick(images, wrong_mapping=((2 / T + poles) / (2 / T - poles), 1 + poles * T, 1 / (1 - poles * T)))


@kind("04-impulse-invariance#partial-fractions", poles=Z_POLES)
def sampled_poles(slip: Slip, analog_poles: Array, fs: float) -> Any:
    poles = slip.pick(analog_poles, radians_for_hz=(analog_poles * 2 * np.pi, analog_poles / (2 * np.pi)))
    return _map_poles(slip, poles, slip.pick(1 / fs, fs_for_T=fs))


@kind("04-impulse-invariance#two-real-poles", residues=NUMBERS)
def residues(slip: Slip, num: Array, poles: Array) -> Any:
    is_other = ~np.eye(len(poles), dtype=bool)
    if len(num) > len(poles) or (np.abs(poles[:, None] - poles)[is_other] < 1e-5 * np.abs(poles).max()).any():
        raise ValueError("the poles must be distinct, and outnumber the zeros.")
    gaps = slip.formula("a residue", "p - other", p=poles[:, None], other=poles) * np.ones_like(is_other)
    num_values = np.polyval(num, poles)
    if len(num) > 1:
        wrong = np.polyval(num, -poles), np.full(len(poles), num[-1]), np.ones(len(poles))
        num_values = slip.pick(num_values, cover_up=wrong, coefficients_reversed=np.polyval(num[::-1], poles))
    found = slip.formula("a residue", "height / rest", height=num_values, rest=gaps.prod(axis=1, where=is_other))
    factors = (poles[:, None] + poles).prod(axis=1, where=is_other) * (-1) ** (len(poles) - 1)
    return slip.rarely(slip.pick(found, residue_sign=-found), pole_sign=np.polyval(num, -poles) / factors)


def sampled_filter(slip: Slip, num: Array, poles: Array, T: float) -> tuple[Array, Array]:
    """H(z), for the analog filter num(s)/∏(s − pole)."""
    T = slip.pick(T, fs_for_T=1 / T)
    weights = slip.step("residues", residues(slip, num, poles))
    images = slip.step("poles", _map_poles(slip, poles, T))
    weights = slip.rarely(weights, real_too_early=np.real(weights))
    a = polynomial(images).real
    b = np.real(sum(weight * polynomial(np.delete(images, k)) for k, weight in enumerate(weights)))
    if len(poles) == 2:
        own_factors = np.real([weights.sum(), -weights @ images])
        b = slip.pick(b, common_denominator=(own_factors, b * [1, -1]))
        a = slip.pick(a, expansion_sign=(a * [1, 1, -1], a * [1, -1, 1]))
    if len(poles) > 1:
        whole = num[0] * polynomial(np.exp(np.roots(num) * T)).real if len(num) > 1 else num
        b = slip.pick(b, factor_by_factor=(whole, whole * T, whole / T))
    scale = slip.pick(T, T_missing=1, T_doubled=T**2, T_divided=1 / T)
    analog_dc = np.real(num[-1] / np.prod(-poles))
    return b * slip.rarely(scale, dc_matched=(a.sum() / np.sum(b), analog_dc * a.sum() / np.sum(b))), a


@kind(
    "04-impulse-invariance#partial-fractions", dict(analog_poles=S_POLES, residues=ROOTS, poles=Z_POLES), filter=DIGITAL
)
def impulse_invariance(slip: Slip, num: Array, den: Array, T: float) -> Any:
    is_misread = slip("pole_sign", 1)  # from the start, so that the residues change too
    poles = slip.step("analog_poles", -np.roots(den) if is_misread else np.roots(den))
    return sampled_filter(slip, num if den[0] != 1 and slip("a0_not_normalised") else num / den[0], poles, T)


@kind("04-impulse-invariance#aliasing", dict(Omega=NUMBER), analog_db=NUMBER, digital_db=NUMBER)
def aliasing(slip: Slip, num: Array, den: Array, T: float, w: float) -> Any:
    w = angle(slip, w)
    Omega = slip.formula("the analog frequency", "w / T", w=slip.pick(w, needless_prewarping=2 * np.tan(w / 2)), T=T)
    s = slip.pick(1j, j_missing=1) * slip.step("Omega", Omega)
    b, a = sampled_filter(Slip(), num / den[0], np.roots(den), T)
    digital = response(b, a, w) / slip.pick(1, T_missing=T)
    warped = 2j * np.tan(w / 2) / T
    digital = slip.pick(digital, wrong_mapping=np.polyval(num, warped) / np.polyval(den, warped))
    return to_db(slip, magnitude(slip, np.array([np.polyval(num, s) / np.polyval(den, s), digital])))

"""Errors, weights, stability and delay (lecture 11)."""

from typing import Any

import numpy as np

from ..answer_forms import DIGITAL, NUMBER, NUMBERS
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, angle, from_db, magnitude, polynomial, response


def _norm(slip: Slip, magnitudes: Array, p: float) -> float:
    total, M = np.sum(magnitudes**p), len(magnitudes)
    norm = slip.formula("the error", "(total / M) ** (1 / p)", total=total, M=slip.pick(M, sum_for_mean=1), p=p)
    norm = slip.pick(norm, mean_misplaced=(total ** (1 / p) / M, (total / (M - 1 or 1)) ** (1 / p)))
    return norm ** (p / 2) if p != 2 and slip("root_missing", 1) else slip.pick(norm, root_missing=norm**p)


@kind("11-optimisation#objective", l2=NUMBER, lp=NUMBER)
def lp_error(slip: Slip, errors: Array, p: float) -> Any:
    magnitudes = errors if p % 2 and slip("magnitude_missing") else np.abs(errors)
    return _norm(slip, magnitudes, 2), slip.pick(_norm(slip, magnitudes, p), largest_for_norm=magnitudes.max())


@kind("11-optimisation#objective", dict(gains=NUMBERS), error=NUMBER)
def objective(slip: Slip, num: Array, den: Array, w: Array, target: Array, weights: Array, p: float) -> Any:
    H = response(num, den, angle(slip, w))
    gains = H if slip("magnitude_missing", 2) else slip.step("gains", magnitude(slip, H))
    weights = slip.pick(weights, weights_misplaced=(1, weights ** (1 / p)))
    errors = slip.formula("each error", "weight * abs(gain - target)", weight=weights, gain=gains, target=target)
    return _norm(slip, errors, p)


@kind("worked/11-optimisation#weights", dict(delta_s=NUMBER), deviation=NUMBER, weight=NUMBER)
def stop_weight(slip: Slip, ripple_db: float, attenuation_db: float) -> Any:
    lowest = from_db(slip, ripple_db)
    deviation = slip.formula("the deviation", "(1 - lowest) / (1 + lowest)", lowest=lowest)
    deviation = slip.step("deviation", slip.pick(deviation, one_sided=(1 - lowest, 1 / lowest - 1)))
    delta_s = slip.step("delta_s", from_db(slip, attenuation_db))
    weight = slip.formula("the weight", "deviation / delta_s", deviation=deviation, delta_s=delta_s)
    return deviation, slip.pick(weight, weight_inverted=1 / weight, db_not_converted=attenuation_db / ripple_db)


@kind("worked/11-optimisation#reflection", filter=DIGITAL)
def stabilise(slip: Slip, num: Array, poles: Array) -> Any:
    outside = np.abs(poles) > 1
    if not outside.all() and slip("every_pole_reflected"):
        outside = np.full(len(poles), True)
    reflected = slip.formula("a reflected pole", "1 / p", p=poles.conj())
    reflected = slip.rarely(reflected, wrong_mirror=poles * (2 / np.abs(poles) - 1))
    scale = slip.formula("the gain", "1 / abs(radii)", radii=poles[outside].prod())
    a = polynomial(np.where(outside, reflected, poles))
    if len(a) == 3:
        a = slip.pick(a, expansion_sign=(a * [1, 1, -1], a * [1, -1, 1]))
    if len(num) > 1 and slip("zeros_moved"):
        num = num[::-1]
    return num * slip.pick(scale, gain_not_set=1, gain_inverted=1 / scale), a


@kind("11b-delay-equalisation#allpass", delay=NUMBER)
def allpass_delay(slip: Slip, alpha: float, w: float) -> Any:
    alpha, theta = slip.pick(alpha, alpha_sign=-alpha), angle(slip, w)
    delay = slip.formula("the delay", "(1 - alpha**2) / (1 - 2 * alpha * cos(w) + alpha**2)", alpha=alpha, w=theta)
    lag = w + 2 * np.arctan2(alpha * np.sin(w), 1 - alpha * np.cos(w))
    if w:
        delay = slip.pick(delay, phase_delay=(lag / w, lag))
    return slip.pick(delay, delay_sign=-delay, allpass_half=((delay - 1) / 2, delay - 1))

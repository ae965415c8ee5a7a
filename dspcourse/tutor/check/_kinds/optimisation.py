"""Errors, weights, stability and delay (lecture 11)."""

from typing import Any

import numpy as np

from .._forms import DIGITAL, NUMBER
from .._slips import Slip
from .._solver import kind
from ._shared import Array, angle, from_db, response


def _norm(slip: Slip, terms: Array, p: float) -> float:
    return (terms.sum() if slip("sum_for_mean") else terms.mean()) ** (1 if slip("root_missing") else 1 / p)


@kind(l2=NUMBER, lp=NUMBER)
def lp_error(slip: Slip, errors: Array, p: float) -> Any:
    sizes = errors if p % 2 and slip("magnitude_missing") else np.abs(errors)
    return _norm(slip, sizes**2, 2), _norm(slip, sizes**p, p)


@kind(error=NUMBER)
def objective(slip: Slip, num: Array, den: Array, w: Array, target: Array, weights: Array, p: float) -> Any:
    H = response(num, den, w)
    errors = np.abs((H if slip("magnitude_missing") else np.abs(H)) - target)
    weights = weights ** (0 if slip("weights_misplaced") else 1 / p if slip("weights_misplaced", 1) else 1)
    return _norm(slip, (weights * errors) ** p, p)


@kind(deviation=NUMBER, weight=NUMBER)
def stop_weight(slip: Slip, ripple_db: float, attenuation_db: float) -> Any:
    lowest = from_db(slip, ripple_db)
    deviation = (1 - lowest) / (1 + lowest)
    weight = deviation / from_db(slip, attenuation_db)
    return deviation, 1 / weight if slip("weight_inverted") else weight


@kind(filter=DIGITAL)
def stabilise(slip: Slip, num: Array, poles: Array) -> Any:
    outside = np.abs(poles) > 1
    gain = 1 if slip("gain_not_set") else np.abs(poles[outside]).prod()
    return num * gain if slip("gain_not_set", 1) else num / gain, np.poly(np.where(outside, 1 / poles.conj(), poles))


@kind(delay=NUMBER)
def allpass_delay(slip: Slip, alpha: float, w: float) -> Any:
    alpha = -alpha if slip("alpha_sign") else alpha
    return (1 - alpha**2) / (1 - 2 * alpha * np.cos(angle(slip, w)) + alpha**2)

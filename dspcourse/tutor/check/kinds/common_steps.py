"""Steps that many solvers take. Each brings its slips to every question that takes it."""

import math
from typing import Any

import numpy as np

from ....numerics.tolerances import AGREEMENT
from ..simulated_student import Slip

Array = np.ndarray


def angle(slip: Slip, w: Any) -> Any:
    """A frequency in rad/sample that is about to go into a sine, a cosine or a tangent."""
    return slip.pick(w, nyquist_units=w / np.pi, degrees=(w * np.pi / 180, w * 180 / np.pi))


def answer_angle(slip: Slip, w: Any) -> Any:
    """A frequency in rad/sample that is about to be given as an answer."""
    return slip.pick(w, nyquist_units=w / np.pi, degrees=w * 180 / np.pi, cycles_per_sample=w / (2 * np.pi))


def from_hz(slip: Slip, f: Any, fs: float) -> Any:
    """A frequency in Hz, in rad/sample."""
    w = slip.formula("the digital frequency", "2 * pi * f / fs", f=f, fs=fs)
    return angle(slip, slip.pick(w, hz_for_radians=f, cycles_per_sample=f / fs, fs_for_nyquist=(w / 2, 2 * w)))


def to_db(slip: Slip, amplitude: Any) -> Any:
    level = slip.formula("decibels", "20 * log10(ratio)", ratio=amplitude)
    level = slip.pick(level, ten_log=(level / 2, level * 2))
    level = slip.pick(level, natural_log=level * math.log(10))
    return slip.pick(level, db_sign=-level, db_not_converted=amplitude)


def from_db(slip: Slip, loss: float) -> float:
    """The gain that is left after this loss."""
    loss = slip.pick(loss, db_sign=-loss)
    loss = slip.pick(loss, ten_log=2 * loss)
    gain = slip.formula("a gain from decibels", "10 ** (-loss / 20)", loss=loss)
    return slip.pick(gain, natural_log=np.exp(-loss / 20))


def epsilon(slip: Slip, loss: float) -> float:
    loss = slip.pick(loss, ten_log=loss / 2)
    power = slip.formula("ε", "10 ** (loss / 10)", loss=loss)
    power = slip.pick(power, natural_log=np.exp(loss / 10), db_not_converted=(loss + 1, loss**2 + 1))
    squared = slip.formula("ε", "power - 1", power=power)
    squared = slip.pick(squared, minus_one_missing=power, db_sign=(1 - 1 / power, 1 / power))
    return slip.pick(np.sqrt(squared), epsilon_squared=squared)


def epsilons(slip: Slip, ripple_db: float, attenuation_db: float) -> tuple[float, float]:
    if ripple_db >= attenuation_db:
        raise ValueError("the stopband must lose more than the passband.")
    eps, eps_s = epsilon(slip, ripple_db), epsilon(slip, attenuation_db)
    if slip("losses_swapped"):
        eps, eps_s = eps_s, eps
    return slip.step("epsilon", slip.pick(eps, edge_for_cutoff=1)), slip.step("epsilon_s", eps_s)


def least_order(slip: Slip, family: str, ratio: float, ripple_db: float, attenuation_db: float) -> tuple[float, float]:
    """The bound on the order, and the order, for a prototype whose stop edge is `ratio` times its pass edge."""
    eps, eps_s = epsilons(slip, ripple_db, attenuation_db)
    ratio = slip.step("ratio", ratio)
    if (family == "butterworth") != slip("wrong_family"):
        bound = slip.formula("the order", "log(eps_s / eps) / log(ratio)", eps=eps, eps_s=eps_s, ratio=ratio)
        mixed = bound * math.log(10), bound / math.log(10)
        bound = slip.rarely(slip.pick(bound, logs_mixed=mixed, edges_swapped=-bound), order_two=(2 * bound, bound / 2))
    else:
        bound = slip.formula("the order", "arccosh(eps_s / eps) / arccosh(ratio)", eps=eps, eps_s=eps_s, ratio=ratio)
    bound = slip.step("bound", bound)
    order = slip.rarely(math.ceil(bound - AGREEMENT), order_rounded_down=round(bound))
    return bound, slip.pick(order, order_rounded_down=order - 1, order_not_rounded=bound, order_too_high=order + 1)


def quadratic_roots(slip: Slip, b: Any, c: Any) -> Array:
    """Both roots of x² + bx + c."""
    b, side = np.asarray(b, complex)[..., None], np.array([1, -1])
    roots = slip.formula("the roots of a quadratic", "(-b + side * sqrt(b**2 - 4 * c)) / 2", b=b, c=c, side=side)
    return np.ravel(slip.pick(roots, quadratic_formula=(roots - b / 2, 2 * roots + b / 2)))


def polynomial(roots: Array) -> Array:
    """The monic polynomial with these roots, highest power first. It is np.poly without its slow checks."""
    found = np.ones(1)
    for root in roots:
        found = np.convolve(found, [1, -root])
    return found


def response(b: Array, a: Array, w: Any) -> Any:
    delay = np.exp(-1j * w)
    return np.polyval(b[::-1], delay) / np.polyval(a[::-1], delay)


def magnitude(slip: Slip, H: Any) -> Any:
    value = slip.formula("a magnitude", "sqrt(x**2 + y**2)", x=H.real, y=H.imag)
    return slip.pick(value, magnitude_missing=(H.real, np.abs(H.real)))


def scaled(slip: Slip, num: Array, den: Array, Omega: float) -> tuple[Array, Array]:
    """An analog filter scaled in frequency from 1 rad/s to Omega. Both lists have their highest power first."""
    Omega = slip.pick(Omega, cutoff_missing=1, scaled_backwards=1 / Omega)
    powers = np.arange(len(den))
    if len(den) > 2:
        powers = slip.pick(powers, cutoff_powers=(np.minimum(powers, 1), powers * (powers == powers[-1])))
    b, a = num * Omega ** powers[len(den) - len(num) :], den * Omega**powers
    if len(num) < len(den):
        b = slip.pick(b, gain_not_set=(num, num * Omega) if len(den) > 2 else num)
    return b, a


def _power(slip: Slip, p: Array, n: int, way: int) -> Array:
    """The polynomial p to the power n, multiplied out."""
    found = np.ones(1)
    for _ in range(n):
        found = np.convolve(found, p)
    if n != 2 or len(p) != 2 or not p.all():
        return found
    # Each slip is made in this bracket alone, or in every one.
    if slip("middle_term", way) or slip("middle_term"):
        return found * [1, 0.5, 1]
    if slip("middle_term", way + 2) or slip("middle_term", 5):
        return found * [1, 0, 1]
    if p[0] * p[1] < 0 and slip("expansion_sign", way):
        return np.abs(found)
    return found * [1, 1, -1] if p[0] * p[1] < 0 and slip("expansion_sign", way + 2) else found


def substituted(slip: Slip, b: Array, a: Array, P: Any, Q: Any) -> tuple[Array, Array]:
    """b(x)/a(x) with x = P/Q, and the fractions cleared. Every list has its lowest power first."""
    P, Q = np.asarray(P), np.asarray(Q)
    degree = max(len(b), len(a)) - 1

    def terms(count: int, cleared: int) -> Array:
        """For each power k of x, the polynomial PᵏQ^(cleared − k)."""
        rows = np.zeros((count, degree * (len(P) - 1) + 1))
        for k in range(count):
            row = np.convolve(_power(slip, P, k, 1), _power(slip, Q, cleared - k, 2))
            rows[k, : len(row)] = row
        return rows

    rows = terms(degree + 1, degree)
    if degree == 2 and len(P) == 2 and P.all() and Q.all():  # the product PQ
        rows[1, 2] *= -1 if slip("expansion_sign") else 1
        rows[1, 1] -= 2 * P[0] * Q[1] * slip("expansion_sign", 5) + 2 * P[1] * Q[0] * slip("expansion_sign", 6)
        rows[1, 1] -= slip.rarely(0, cross_term=(P[0] * Q[1], P[1] * Q[0]))
    numerator, denominator = b @ rows[: len(b)], a @ rows[: len(a)]
    if len(b) <= degree and Q[1:].any() and slip("not_cleared"):
        numerator = b @ terms(len(b), len(b) - 1)
    if len(b) == 1 < degree and Q[1:].any() and slip("not_cleared", 1):
        numerator = b @ terms(1, 1)
    if Q[1:].any() and degree:
        # The constant term has no x in it, so it is easily left as it stands.
        bare = np.eye(1, rows.shape[1])[0] - rows[0]
        if a[0] and slip("not_cleared", 2):
            denominator = denominator + a[0] * bare
        if b[0] and slip("not_cleared", 3):
            numerator, denominator = numerator + b[0] * bare, denominator + a[0] * bare
    return numerator, denominator

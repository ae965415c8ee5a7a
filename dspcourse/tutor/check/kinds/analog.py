"""Analog prototypes and band transformations (lectures 02 and 03)."""

from typing import Any

import numpy as np

from ..answer_forms import ANALOG, BOUND, NUMBER, S_POLES, WHOLE, Form
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, epsilon, least_order, polynomial, quadratic_roots, scaled, substituted

ORDER_STEPS: dict[str, Form] = dict(epsilon=NUMBER, epsilon_s=NUMBER, ratio=NUMBER)
BAND_STEPS: dict[str, Form] = dict(centre=NUMBER, bandwidth=NUMBER)


def edge_ratio(slip: Slip, low: float, high: float) -> float:
    if not 0 < low < high:
        raise ValueError("the stopband must lie beyond the passband.")
    return slip.formula("the ratio of the edges", "high / low", low=low, high=high)


@kind("02-analog-prototypes#order", ORDER_STEPS, bound=BOUND, order=WHOLE)
def analog_order(
    slip: Slip, family: str, passband: float, stopband: float, ripple_db: float, attenuation_db: float
) -> Any:
    return least_order(slip, family, edge_ratio(slip, passband, stopband), ripple_db, attenuation_db)


def butterworth_cutoff(slip: Slip, edge: float, eps: float, N: float) -> float:
    """The 3 dB frequency for which the loss at this edge is exactly what its ε allows."""
    return slip.formula("the cutoff", "edge / eps ** (1 / N)", edge=edge, eps=eps, N=N)


@kind("02-analog-prototypes#order", ORDER_STEPS | dict(bound=BOUND, order=WHOLE), lowest=NUMBER, highest=NUMBER)
def cutoff_range(slip: Slip, passband: float, stopband: float, ripple_db: float, attenuation_db: float) -> Any:
    ratio = slip.step("ratio", edge_ratio(Slip(), passband, stopband))
    bound, order = least_order(Slip(), "butterworth", ratio, ripple_db, attenuation_db)
    bound = slip.step("bound", bound)
    N = slip.pick(order, order_rounded_down=order - 1, order_not_rounded=bound, order_too_high=order + 1)
    N = slip.step("order", N)
    eps = slip.step("epsilon", slip.pick(epsilon(slip, ripple_db), edge_for_cutoff=1))
    eps_s = slip.step("epsilon_s", epsilon(slip, attenuation_db))
    if slip("losses_swapped"):
        eps, eps_s = eps_s, eps
    return butterworth_cutoff(slip, passband, eps, N), butterworth_cutoff(slip, stopband, eps_s, N)


def _ellipse(slip: Slip, order: int, minor: float, major: float) -> Array:
    """The poles on the left half of an ellipse with these semi-axes."""
    k = np.arange(order)
    theta = slip.formula("the poles' angles", "(2 * k + 1) * pi / (2 * N)", k=k, N=order)
    if order > 1:
        half_step = np.pi / (2 * order)
        theta = slip.pick(theta, pole_angles=(theta - 2 * half_step, theta - half_step, theta + half_step))
        theta = slip.rarely(theta, pole_angles=((k + 1) * np.pi / (order + 1), theta + 2 * half_step))
        theta = slip.pick(theta, degrees=theta * np.pi / 180)
    poles = slip.formula("the poles", "-x * sin(theta) + 1j * y * cos(theta)", x=minor, y=major, theta=theta)
    if order > 1 and slip("wrong_half"):
        return -1j * poles  # the upper half
    poles = slip.rarely(poles, wrong_half=1j * poles, every_second=poles * np.exp(1j * np.pi * k / order))
    if order > 1 and slip("conjugates_missing"):
        return poles[: (order + 1) // 2]
    return slip.pick(poles, right_half_plane=(np.append(poles, -poles), -poles))


@kind("02-analog-prototypes#poles", poles=S_POLES)
def butterworth_poles(slip: Slip, order: int, cutoff: float) -> Any:
    return _ellipse(slip, order, 1, 1) * slip.pick(cutoff, cutoff_missing=1, scaled_backwards=1 / cutoff)


@kind("02-analog-prototypes#transfer-function", dict(poles=S_POLES), filter=ANALOG)
def butterworth(slip: Slip, order: int, cutoff: float) -> Any:
    poles = _ellipse(slip, order, 1, 1)
    slip.step("poles", poles * cutoff)
    a = polynomial(poles).real
    if order == 3:
        a = slip.pick(a, wrong_table=np.convolve([1, 1], [1, 2**0.5, 1]), pair_sum=np.convolve([1, 1], [1, 0.5, 1]))
        lost = a - [0, 0, 1, 0], a - [0, 1, 0, 0]
        a = slip.rarely(a, cross_term=lost, pole_angles=np.convolve([1, 1], [1, 3**0.5, 1]))
    return scaled(slip, a[-1:], a, cutoff)


@kind("02b-equiripple-families#chebyshev", poles=S_POLES)
def chebyshev_poles(slip: Slip, order: int, ripple_db: float) -> Any:
    eps = epsilon(slip, ripple_db)
    v = slip.formula("the ellipse", "arcsinh(1 / eps) / N", eps=slip.pick(eps, epsilon_inverted=1 / eps), N=order)
    minor, major = slip.formula("the ellipse", "sinh(v)", v=v), slip.formula("the ellipse", "cosh(v)", v=v)
    return _ellipse(slip, order, major, minor) if slip("axes_swapped") else _ellipse(slip, order, minor, major)


@kind("03-analog-bands#bandpass", centre=NUMBER, bandwidth=NUMBER)
def band_centre(slip: Slip, f_low: float, f_high: float) -> Any:
    edges = slip.formula("rad/s", "2 * pi * f", f=np.array([f_low, f_high]))
    centre, width = centre_and_width(slip, slip.pick(edges, hz_for_radians=np.array([f_low, f_high])))
    return slip.rarely(centre, one_edge_converted=centre / np.sqrt(2 * np.pi)), width


def centre_and_width(slip: Slip, edges: Array) -> tuple[float, float]:
    low, high = edges
    if not 0 < low < high:
        raise ValueError("the edges must be positive, with the lower one first.")
    centre = slip.formula("the centre", "sqrt(low * high)", low=low, high=high)
    width = slip.formula("the bandwidth", "high - low", low=low, high=high)
    centre = slip.pick(centre, arithmetic_centre=(low + high) / 2)
    width = slip.pick(width, half_width=width / 2, relative_width=width / centre)
    return slip.step("centre", centre), slip.step("bandwidth", width)


def _quadratic(slip: Slip, edges: Array) -> tuple[float, float]:
    """Ω₀² and B."""
    centre, width = centre_and_width(slip, edges)
    return slip.pick(centre**2, centre_not_squared=centre), width


@kind("03-analog-bands#design", BAND_STEPS, stop_edge=NUMBER)
def prototype_edge(slip: Slip, passband: Array, stopband: Array) -> Any:
    as_if_symmetric = np.ptp(stopband) / np.ptp(passband)
    plain_ratios = stopband[1] / passband[1], passband[0] / stopband[0]
    if slip("edges_swapped"):
        passband, stopband = stopband, passband
    square, B = _quadratic(slip, passband)
    images = slip.formula("an edge's image", "abs(Omega**2 - square) / (B * Omega)", Omega=stopband, square=square, B=B)
    edge = slip.pick(images.min(), slacker_edge=(images.max(), images.mean()))
    edge = slip.pick(edge, edges_not_mapped=(as_if_symmetric, *plain_ratios))
    return slip.pick(edge, upside_down=1 / edge)


@kind("03-analog-bands#poles", poles=S_POLES)
def bandpass_poles(slip: Slip, prototype_poles: Array, edges: Array) -> Any:
    square, B = _quadratic(slip, edges)
    p = slip.pick(prototype_poles, upside_down=1 / prototype_poles)
    poles = quadratic_roots(slip, slip.formula("each pole's quadratic", "-p * B", p=p, B=B), square)
    return slip.pick(poles, one_root=(poles[::2], poles[1::2]))


@kind("03-analog-bands#bandpass", BAND_STEPS, filter=ANALOG)
def analog_band(slip: Slip, num: Array, den: Array, band: str, edges: Any) -> Any:
    if band.startswith("band"):
        square, B = _quadratic(slip, edges)
        P, Q = [slip.pick(square, expansion_sign=-square), 0, 1], [0, B, 0]
    else:
        P, Q = [0, 1], [slip.pick(edges, cutoff_missing=1, scaled_backwards=1 / edges), 0]
    if (band in ("highpass", "bandstop")) != slip("upside_down"):
        P, Q = Q, P
    b, a = (p[::-1] for p in substituted(slip, num[::-1], den[::-1], P, Q))
    if band == "highpass" and len(den) == 3:
        a = slip.pick(a, constant_not_squared=a / [1, 1, edges], half_substituted=den * [1, edges, edges**2])
    if band == "highpass" and len(num) == 1:
        b = slip.pick(b, gain_not_set=b * edges ** (len(den) - 1))
    return b, a

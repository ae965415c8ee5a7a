"""Analog prototypes and band transformations (lectures 02 and 03)."""

from typing import Any

import numpy as np

from .._forms import ANALOG, BOUND, NUMBER, ROOTS, WHOLE
from .._slips import Slip
from .._solver import kind
from ._shared import Array, epsilon, least_order, substituted


@kind(bound=BOUND, order=WHOLE)
def analog_order(
    slip: Slip, family: str, passband: float, stopband: float, ripple_db: float, attenuation_db: float
) -> Any:
    bound, order = least_order(slip, family, stopband / passband, ripple_db, attenuation_db)
    return bound, bound if slip("order_not_rounded") else order


@kind(lowest=NUMBER, highest=NUMBER)
def cutoff_range(slip: Slip, passband: float, stopband: float, ripple_db: float, attenuation_db: float) -> Any:
    bound, order = least_order(Slip(), "butterworth", stopband / passband, ripple_db, attenuation_db)
    N = bound if slip("order_not_rounded") else order - slip("order_rounded_down")
    lowest = passband if slip("edge_for_cutoff") else passband / epsilon(slip, ripple_db) ** (1 / N)
    return lowest, stopband / epsilon(slip, attenuation_db) ** (1 / N)


def _ellipse(slip: Slip, order: int, short: float, long: float) -> Array:
    """The poles on the left half of an ellipse with these semi-axes."""
    theta = (2 * np.arange(order) + 1) * np.pi / (2 * order)
    poles = -short * np.sin(theta) + 1j * long * np.cos(theta)
    if slip("right_half_plane"):
        return np.append(poles, -poles)
    return -poles if slip("right_half_plane", 1) else poles


@kind(poles=ROOTS)
def butterworth_poles(slip: Slip, order: int, cutoff: float) -> Any:
    radius = 1 if slip("cutoff_missing") else cutoff
    return _ellipse(slip, order, radius, radius)


@kind(filter=ANALOG)
def butterworth(slip: Slip, order: int, cutoff: float) -> Any:
    a = np.poly(butterworth_poles(slip, order, cutoff)).real
    return 1 if slip("gain_not_set") else a[-1], a


@kind(poles=ROOTS)
def chebyshev_poles(slip: Slip, order: int, ripple_db: float) -> Any:
    eps = epsilon(slip, ripple_db)
    y = np.sinh(np.arcsinh(eps if slip("epsilon_inverted") else 1 / eps) / order)
    return _ellipse(slip, order, y, np.hypot(1, y))


@kind(centre=NUMBER, bandwidth=NUMBER)
def band_centre(slip: Slip, f_low: float, f_high: float) -> Any:
    return centre_and_width(slip, np.array([f_low, f_high]) * (1 if slip("hz_for_radians") else 2 * np.pi))


def centre_and_width(slip: Slip, edges: Array) -> tuple[float, float]:
    low, high = edges
    if not 0 < low < high:
        raise ValueError("the edges must be positive, with the lower one first.")
    return (low + high) / 2 if slip("arithmetic_centre") else np.sqrt(low * high), high - low


def _quadratic(slip: Slip, edges: Array) -> tuple[float, float]:
    """Ω₀² and B."""
    centre, width = centre_and_width(slip, edges)
    return centre if slip("centre_not_squared") else centre**2, width


@kind(stop_edge=NUMBER)
def prototype_edge(slip: Slip, passband: Array, stopband: Array) -> Any:
    square, width = _quadratic(slip, passband)
    images = np.abs(stopband**2 - square) / (width * stopband)
    edge = images.max() if slip("slacker_edge") else images.min()
    return 1 / edge if slip("upside_down") else edge


@kind(poles=ROOTS)
def bandpass_poles(slip: Slip, prototype_poles: Array, edges: Array) -> Any:
    square, width = _quadratic(slip, edges)
    half = prototype_poles * width / 2 + 0j
    root = np.sqrt(half**2 - square)
    if slip("one_root"):
        return half + root
    return half - root if slip("one_root", 1) else np.append(half + root, half - root)


@kind(filter=ANALOG)
def analog_band(slip: Slip, num: Array, den: Array, band: str, edges: Any) -> Any:
    if band.startswith("band"):
        square, width = _quadratic(slip, edges)
        top, bottom = [square, 0, 1], [0, width, 0]
    else:
        top, bottom = [0, 1], [1 if slip("cutoff_missing") else edges, 0]
    if (band in ("highpass", "bandstop")) != slip("upside_down"):
        top, bottom = bottom, top
    b, a = substituted(num[::-1], den[::-1], top, bottom)
    return b[::-1], a[::-1]

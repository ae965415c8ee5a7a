"""The bilinear transform and its prewarping (lecture 05)."""

from typing import Any

import numpy as np

from ..answer_forms import DIGITAL, NUMBER
from ..simulated_student import Slip
from ..solver import kind
from .common_steps import Array, angle, answer_angle, from_hz, scaled, substituted


def half_tangent(slip: Slip, w: Any) -> Any:
    """tan(ω/2), with the slips of prewarping."""
    found = slip.formula("prewarping", "tan(w / 2)", w=w)
    return slip.pick(found, no_prewarping=w / 2, warped_backwards=np.arctan(w / 2), half_angle=np.tan(w))


def prewarped(slip: Slip, w: Any, T: float) -> Any:
    T = slip.pick(T, fs_for_T=1 / T, T_left_out=1, T_two=2)
    return slip.formula("prewarping", "2 / T * tangent", T=T, tangent=half_tangent(slip, w)) / slip.pick(
        1, bilinear_constant=2
    )


def unwarped(slip: Slip, Omega: float, T: float) -> float:
    """The digital frequency to which the bilinear transform maps Omega."""
    T = slip.pick(T, T_left_out=1, fs_for_T=1 / T, T_two=2)
    w = slip.formula("the digital frequency", "2 * arctan(Omega * T / 2)", Omega=Omega, T=T)
    w = slip.pick(w, wrong_mapping=Omega * T, warped_backwards=2 * np.tan(Omega * T / 2))
    w = slip.rarely(w, bilinear_constant=w / T, outer_two=w / 2)
    return answer_angle(slip, slip.pick(w, half_angle=np.arctan(Omega * T)))


@kind("05-bilinear#warping", dict(w=NUMBER), Omega=NUMBER)
def analog_frequency(slip: Slip, f: float, fs: float) -> Any:
    Omega = prewarped(slip, slip.step("w", from_hz(slip, f, fs)), 1 / fs)
    Omega = slip.rarely(Omega, converted_twice=2 * np.pi * Omega)
    return Omega / (2 * np.pi) if slip("hz_for_radians", 1) else Omega


@kind("05-bilinear#warping", w=NUMBER)
def digital_frequency(slip: Slip, Omega: float, T: float) -> Any:
    return unwarped(slip, slip.pick(Omega, radians_for_hz=(2 * np.pi * Omega, Omega / (2 * np.pi))), T)


@kind("05-bilinear#by-hand", dict(c=NUMBER), filter=DIGITAL)
def bilinear(slip: Slip, num: Array, den: Array, T: float) -> Any:
    constants = 1 / T, 2, T / 2, 1
    c = 2 * T if slip("fs_for_T", 1) else slip.formula("the constant of the transform", "2 / T", T=T)
    for way, wrong in enumerate(constants, start=1):
        c = wrong if slip("bilinear_constant", way) else c
    c = slip.step("c", c)

    powers = np.arange(max(len(num), len(den)))
    if len(powers) > 2 and slip("constant_not_squared"):
        powers = np.minimum(powers, 1)
    b, a = (p[::-1] * c ** powers[: len(p)] for p in (num, den))
    if len(den) > 1 and slip("coefficients_reversed", 1):  # the analog lists, read from the wrong end
        b, a = (p * c ** powers[: len(p)] for p in (num, den))
    b = slip.rarely(b, coefficients_reversed=num * c ** powers[: len(num)])
    if slip("wrong_difference"):
        return substituted(slip, b, a, [0.5, -0.5], [1, 0])
    sign = slip.pick(1, bilinear_inverted=-1)
    return substituted(slip, b, a, slip.rarely([1, -sign], s_sign=[-1, sign]), [1, sign])


@kind("05-bilinear#by-hand", dict(c=NUMBER), Omega=NUMBER, filter=DIGITAL)
def bilinear_design(slip: Slip, num: Array, den: Array, edge: float, T: float) -> Any:
    Omega = prewarped(slip, angle(slip, edge), T)
    Omega = slip.step("Omega", Omega / (2 * np.pi) if slip("hz_for_radians", 1) else Omega)
    b, a = scaled(slip, num, den, Omega)
    return Omega, bilinear(slip, b, a, 2 if slip("T_two", 1) else T)

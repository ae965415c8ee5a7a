"""How each topic's practice problems are drawn, worded and solved.

A seed's problem is promised for ever, so the lists of numbers and the order of the draws must not change.
"""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

from ..filters import AnalogFilter, DigitalFilter
from ..methods.analog_bands import transform_analog
from ..methods.bilinear import bilinear
from ..methods.design import design
from ..methods.impulse_invariance import impulse_invariance
from ..methods.spectral import to_band
from ..methods.warping import prewarp
from ..spec import Spec
from ..steps import Step
from ..working.analog_bands import scaling
from ..working.design import analog_edges
from ..working.latex import angle, num
from ..working.polynomials import S, Variable

Pick = Callable[[Sequence[Any]], Any]

_COEFFICIENTS = "as lists `b` and `a` in ascending powers of $z^{-1}$"


class Draft(NamedTuple):
    kind: str  # of question, for the checker
    givens: dict[str, Any]
    text: str
    work: Callable[[], Iterable[Step]]


def _order(pick: Pick) -> Draft | None:
    family, band = pick(["butterworth", "chebyshev1"]), pick(["lowpass", "highpass"])
    fs, low = pick([2000, 4000, 8000, 10000, 16000, 20000, 48000]), pick(range(4, 14))
    edges = [fs * fortieths // 40 for fortieths in (low, low + pick(range(2, 6)))]
    f_pass, f_stop = edges if band == "lowpass" else edges[::-1]
    ripple, attenuation = pick([0.25, 0.5, 1, 1.5, 2]), pick(range(20, 65, 5))
    result = design(Spec(band, f_pass, f_stop, ripple, attenuation, fs), family, T=2)
    if result.prototype_order > 12 or not 0.1 < result.estimate.unrounded_order % 1 < 0.9:
        return None  # four digits must leave no doubt about which way to round
    text = (
        f"A digital {'Butterworth' if family == 'butterworth' else 'Chebyshev I'} {band} is to be designed by the "
        f"bilinear transform, for a sample rate of {fs} Hz. It may lose at most {ripple} dB at its passband edge, "
        f"{f_pass} Hz, and must lose at least {attenuation} dB at its stopband edge, {f_stop} Hz.\n\n"
        "Find the lowest `order` that will do. Its value before rounding is the `bound`."
    )
    givens = dict(family=family, f_pass=f_pass, f_stop=f_stop, fs=fs, ripple_db=ripple, attenuation_db=attenuation)
    return Draft("order", givens, text, lambda: result.steps[:"Order"])


def _impulse_invariance(pick: Pick) -> Draft | None:
    T, slow, gap, gain = pick([0.1, 0.2, 0.25, 0.4, 0.5]), pick(range(1, 6)), pick(range(1, 7)), pick(range(1, 10))
    # The poles are −slow and −slow − gap, or −slow ± j·gap.
    den = pick([[1, 2 * slow + gap, slow * (slow + gap)], [1, 2 * slow, slow**2 + gap**2]])
    top = pick([[gain], [1, gain]])
    cancels = len(top) == 2 and gain**2 - den[1] * gain + den[2] == 0
    if cancels or not 0.3 < gap * T < 2.1 or slow * T > 1.1:
        return None  # poles that are close together, or near the origin, need more than four digits
    text = (
        f"$$H_a(s) = {S.ratio(top[::-1], den[::-1])}$$\n\nMake this filter digital by impulse invariance, with "
        rf"$T = {num(T)}$ s and $h[n] = T\,h_a(nT)$. Take $h_a(0)$ as the value just after $t = 0$. "
        f"Find $H(z)$ {_COEFFICIENTS}."
    )
    givens = dict(num=top, den=den, T=T)
    return Draft(
        "impulse_invariance", givens, text, lambda: impulse_invariance(AnalogFilter.from_ba(top, den), T).steps
    )


def _bilinear(pick: Pick) -> Draft | None:
    T, edge = pick([0.1, 0.2, 0.25, 0.4, 0.5]), pick(range(3, 16)) * math.pi / 20
    damping, square = pick(range(6, 20)) / 10, pick(range(7, 16)) / 10
    top, den = pick([[square], [square], [1, 0, 0]]), [1, damping, square]
    text = (
        f"$$H_p(S) = {Variable('S').ratio(top[::-1], den[::-1])}$$\n\nThis analog prototype has its "
        f"edge at 1 rad/s. Scale it in frequency, and apply the bilinear transform with $T = {num(T)}$ s, so that "
        f"the digital filter has that edge at exactly ${angle(edge)}$ rad/sample.\n\n"
        f"Find $H(z)$ {_COEFFICIENTS}. The scaled analog filter's edge, in rad/s, is `Omega`."
    )

    def work() -> Iterable[Step]:
        Omega = prewarp(edge, T)
        scaled = transform_analog(AnalogFilter.from_ba(top, den), "lowpass", Omega).filter
        last = bilinear(scaled, T)._derive(is_expanded=True)
        why = r"Move the prototype's edge from 1 rad/s to $\Omega_p$."
        middle = scaling(AnalogFilter.from_ba(top, den), Omega, scaled, why, last.needs)
        first, _ = analog_edges(["p"], (edge,), (Omega,), T, "bilinear", True, middle.edges_need)
        return [replace(first, value=Omega), *middle, *last]

    return Draft("bilinear_design", dict(num=top, den=den, edge=edge, T=T), text, work)


def _spectral(band: str, pick: Pick) -> Draft | None:
    tenths, twentieths = pick([-3, -2, -1, 1, 2, 3, 4, 5, 6, 7]), pick(range(2, 15))
    top, den, edge = [(10 - tenths) / 20] * 2, [1, -tenths / 10], twentieths * math.pi / 20
    prototype = DigitalFilter.from_ba(top, den)
    if not 0.45 < abs(prototype.response(edge)) < 0.96:
        return None  # the edge should be where a reader would look for one
    low = pick(range(3, 36))
    if band.startswith("band"):
        if (high := low + pick(range(4, 17, 2))) > 36:
            return None
        new: Any = (low * math.pi / 40, high * math.pi / 40)
        name, target = "new_edges", f"edges at ${angle(new[0])}$ and ${angle(new[1])}$"
        parameters = "parameters, with the signs of lecture 07, are `alpha` and `k`"
    else:
        new = low * math.pi / 40
        name, target = "new_edge", f"edge at ${angle(new)}$"
        parameters = "parameter, with the sign of lecture 06, is `alpha`"
    text = (
        f"$$H(Z) = {Variable('Z', is_delay=True).ratio(top, den)}$$\n\nThis digital lowpass has its passband edge at "
        f"${angle(edge)}$ rad/sample. Transform it into a {band} with its {target} rad/sample.\n\n"
        f"Find the new $H(z)$ {_COEFFICIENTS}. The map's {parameters}."
    )
    givens = {"num": top, "den": den, "edge": edge, name: new}
    return Draft(f"lowpass_to_{band}", givens, text, lambda: to_band(band, prototype, edge, new).steps)


TOPICS: dict[str, Callable[[Pick], Draft | None]] = {
    "order": _order,
    "impulse_invariance": _impulse_invariance,
    "bilinear": _bilinear,
    **{f"lowpass_to_{band}": partial(_spectral, band) for band in ("lowpass", "highpass", "bandpass", "bandstop")},
}

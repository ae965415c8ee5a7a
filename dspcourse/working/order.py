"""The write-up of `methods.order`."""

from collections.abc import Iterator
from typing import Any

from ..steps import Step, step
from .latex import arg, num


def derive(result: Any, _elliptic: Any, transition_ratio: Any) -> Iterator[Step]:
    Rp, As = num(result.ripple_db), num(result.attenuation_db)
    yield step(
        "Tolerances",
        r"Write each loss as a squared gain of $1/(1 + \varepsilon^2)$:",
        [
            rf"\varepsilon = \sqrt{{10^{{R_p/10}} - 1}} = \sqrt{{10^{{{Rp}/10}} - 1}} = {num(result.epsilon)}",
            rf"\varepsilon_s = \sqrt{{10^{{A_s/10}} - 1}} = \sqrt{{10^{{{As}/10}} - 1}} = {num(result.stop_epsilon)}",
        ],
        result.epsilon,
    )
    why = f"The smallest $N$ that falls from ${Rp}$ dB to ${As}$ dB between the two edges"
    if result.family == "elliptic":
        why += r", where $K$ is the complete elliptic integral and $K'(\kappa) = K(\sqrt{1 - \kappa^2})$"
    yield step("Order", why + ":", _order_lines(result, _elliptic), result.order)
    yield step(
        "Range of cutoffs",
        "Rounding $N$ up leaves some room. The lowest cutoff meets the passband edge exactly, and the "
        "highest the stopband edge:",
        _range_lines(result, transition_ratio),
        result.cutoff_range,
    )


def _order_lines(result: Any, _elliptic: Any) -> list[str]:
    e, es, Op, Os = map(arg, (result.epsilon, result.stop_epsilon, result.passband, result.stopband))
    end = rf"{num(result.unrounded_order)},\quad\text{{so }} \boxed{{N = {result.order}}}"
    if result.family == "elliptic":
        k, k1 = result.passband / result.stopband, result.epsilon / result.stop_epsilon
        (K, Kc), (K1, K1c) = (map(arg, _elliptic.quarter_periods(x)) for x in (k, k1))
        return [
            rf"\kappa = \Omega_p/\Omega_s = {num(k)},\quad \kappa_1 = \varepsilon/\varepsilon_s = {num(k1)}",
            rf"N \ge \frac{{K(\kappa)\,K'(\kappa_1)}}{{K'(\kappa)\,K(\kappa_1)}}"
            rf" = \frac{{{K} \cdot {K1c}}}{{{Kc} \cdot {K1}}} = {end}",
        ]
    f = r"\log_{10}" if result.family == "butterworth" else r"\cosh^{-1}"
    return [
        rf"N \ge \frac{{{f}(\varepsilon_s/\varepsilon)}}{{{f}(\Omega_s/\Omega_p)}}"
        rf" = \frac{{{f}({es}/{e})}}{{{f}({Os}/{Op})}} = {end}"
    ]


def _range_lines(result: Any, transition_ratio: Any) -> list[str]:
    e, es, Op, Os = map(arg, (result.epsilon, result.stop_epsilon, result.passband, result.stopband))
    low, high = map(num, result.cutoff_range)
    if result.family == "butterworth":
        return [
            rf"\Omega_c \ge \Omega_p/\varepsilon^{{1/N}} = {Op}/{e}^{{1/{result.order}}} = {low}",
            rf"\Omega_c \le \Omega_s/\varepsilon_s^{{1/N}} = {Os}/{es}^{{1/{result.order}}} = {high}",
        ]
    r = num(transition_ratio(result.family, result.order, result.stop_epsilon / result.epsilon))
    if result.family == "elliptic":
        first = rf"r = {r}\quad\text{{(the edge ratio }} 1/\kappa \text{{ that makes the bound exactly }} N\text{{)}}"
    else:
        first = rf"r = \cosh(\cosh^{{-1}}(\varepsilon_s/\varepsilon)/N) = {r}"
        first += r"\quad\text{(the edge ratio that } N \text{ achieves)}"
    if result.family == "chebyshev2":
        return [first, rf"\Omega_c \ge r\,\Omega_p = {r} \cdot {Op} = {low}", rf"\Omega_c \le \Omega_s = {high}"]
    return [first, rf"\Omega_c \ge \Omega_p = {low}", rf"\Omega_c \le \Omega_s/r = {Os}/{r} = {high}"]

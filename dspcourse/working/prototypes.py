"""The write-up of `methods.prototypes`."""

from collections.abc import Iterator
from typing import Any

from ..steps import Step, latex_of, step
from . import latex
from .latex import num


def derive(result: Any, transition_ratio: Any, name: str = "H_a(s)", variable: str = "s") -> Iterator[Step]:
    if result.y is not None:
        symbol, value = (r"\varepsilon_s", result.stop_epsilon)
        if result.family == "chebyshev1":
            symbol, value = r"1/\varepsilon", 1 / (result.epsilon or 1)
        yield step(
            "Ellipse",
            r"Chebyshev poles come from an ellipse with semi-axes $y$ and $\sqrt{1 + y^2}$:",
            rf"y = \sinh\left(\frac{{\sinh^{{-1}}({symbol})}}{{N}}\right)"
            rf" = \sinh\left(\frac{{\sinh^{{-1}}({num(value)})}}{{{result.order}}}\right) = {num(result.y)}",
            result.y,
        )
    why, rule = _pole_rule(result, transition_ratio)
    poles = sorted((p for p in result.filter.poles if p.imag >= 0), key=lambda p: -p.real / abs(p))
    places = [f"p_{{{k}}} = {latex.cnum(p, pair=True)}" for k, p in enumerate(poles, start=1)]
    yield step("Poles", why, [rule, *latex.listed(places)], result.filter.poles)
    if len(zeros := result.filter.zeros):
        rule = r"\pm j\,\Omega_c/\cos\theta_k" if result.y else r"\pm j\,\Omega_c/(\kappa\,\operatorname{sn} u_k)"
        places = [f"q_{{{k}}} = {latex.cnum(q, pair=True)}" for k, q in enumerate(zeros[::2], start=1)]
        why = r"Zeros on the $j\Omega$ axis pin the stopband down between its ripples:"
        yield step("Zeros", why, [f"q_k = {rule}", *latex.listed(places)], zeros)
    if len(result.b):
        rule = {
            "butterworth": r"b_k = 2\sin\theta_k,\quad c_k = 1",
            "chebyshev1": r"b_k = 2y\sin\theta_k,\quad c_k = y^2 + \cos^2\theta_k",
        }.get(result.family, r"b_k = -2\operatorname{Re}(p_k)/\Omega_c,\quad c_k = |p_k|^2/\Omega_c^2")
        pairs = enumerate(zip(result.b, result.c, strict=True), start=1)
        yield step(
            "Quadratic factors",
            rf"Each conjugate pair multiplies out to ${variable}^2 + b_k\Omega_c {variable} + c_k\Omega_c^2$:",
            [rule, *latex.listed([rf"b_{{{k}}} = {num(b)},\quad c_{{{k}}} = {num(c)}" for k, (b, c) in pairs])],
            (result.b, result.c),
        )
    dc = abs(result.filter.response(0))
    why = "Multiply the factors, and scale so that the gain at DC is "
    why += (
        "1:" if dc > 1 - 1e-12 else rf"$1/\sqrt{{1 + \varepsilon^2}} = {num(dc)}$, since an even order starts in a dip:"
    )
    yield step("Analog lowpass", why, latex_of(result.filter, name, variable), result.filter)


def _pole_rule(result: Any, transition_ratio: Any) -> tuple[str, str]:
    given = rf"With $N = {result.order}$ and $\Omega_c = {num(result.cutoff)}$, "
    angles = r",\quad \theta_k = \frac{(2k - 1)\pi}{2N}"
    ellipse = r"(-y\sin\theta_k \pm j\sqrt{1 + y^2}\cos\theta_k)"
    if result.family == "butterworth":
        rule = r"p_k = \Omega_c(-\sin\theta_k \pm j\cos\theta_k)" + angles
        return (
            given + r"the stable poles are evenly spaced on the left half of a circle of radius $\Omega_c$:",
            rule,
        )
    if result.family == "chebyshev1":
        return given + "squeeze Butterworth's circle onto the ellipse:", rf"p_k = \Omega_c{ellipse}{angles}"
    if result.family == "chebyshev2":
        return given + "take the reciprocals of the points on the ellipse:", rf"p_k = \Omega_c/{ellipse}{angles}"
    assert result.epsilon and result.stop_epsilon
    k = 1 / transition_ratio("elliptic", result.order, result.stop_epsilon / result.epsilon)
    return (
        given + rf"Jacobi's $\operatorname{{sn}}$, of modulus $\kappa = {num(k)}$, takes the place of the sine. "
        rf"The offset $v$ makes the ripple $\varepsilon = {num(result.epsilon)}$:",
        r"p_k = j\,\Omega_c \operatorname{sn}(\pm u_k + jv),\quad u_k = K\,(N + 1 - 2k)/N",
    )

"""From a digital spec to its order, and to H(z) (lectures 04, 05 and 09)."""

from functools import cache
from typing import Any

import numpy as np

from ....methods.design import design
from ....spec import Spec
from ..answer_forms import BOUND, DIGITAL, NUMBER, ROOTS, S_POLES, WHOLE, Z_POLES, Form
from ..simulated_student import Slip
from ..solver import kind
from .analog import ORDER_STEPS, butterworth_cutoff, butterworth_poles, chebyshev_poles, edge_ratio
from .bilinear import bilinear, half_tangent, prewarped
from .common_steps import Array, angle, least_order, polynomial, scaled
from .impulse_invariance import sampled_filter

_STAGES: dict[str, Form] = dict(Omega_p=NUMBER, Omega_s=NUMBER, bound=BOUND, order=WHOLE, cutoff=NUMBER)
_MOST_POLES = 12  # of a design that is worked by hand


@kind("05b-bilinear-design#lowpass", ORDER_STEPS, bound=BOUND, order=WHOLE)
def order(
    slip: Slip, family: str, f_pass: float, f_stop: float, fs: float, ripple_db: float, attenuation_db: float
) -> Any:
    w = slip.formula("the digital frequency", "2 * pi * f / fs", f=np.array([f_pass, f_stop]), fs=fs)
    w = angle(slip, slip.pick(w, fs_for_nyquist=w / 2, cycles_per_sample=w / (2 * np.pi)))
    low, high = sorted(half_tangent(slip, w))
    return least_order(slip, family, edge_ratio(slip, low, high), ripple_db, attenuation_db)


def _analog_lowpass(
    slip: Slip, family: str, edges: Array, ripple_db: float, attenuation_db: float
) -> tuple[Array, Array]:
    """The H(s) of the lowest order that meets the passband edge exactly."""
    Omega_p, Omega_s = slip.step("Omega_p", edges[0]), slip.step("Omega_s", edges[1])
    _, N = least_order(slip, family, edge_ratio(slip, Omega_p, Omega_s), ripple_db, attenuation_db)
    if (N := slip.step("order", N)) not in range(1, _MOST_POLES + 1):
        raise ValueError(f"the order must be from 1 to {_MOST_POLES}.")
    eps = slip.steps["epsilon"]
    if family == "butterworth":
        cutoff = butterworth_cutoff(slip, Omega_p, eps, N)
        cutoff = slip.pick(cutoff, other_edge=butterworth_cutoff(slip, Omega_s, slip.steps["epsilon_s"], N))
        cutoff, dc_gain = Omega_p if slip("edge_for_cutoff", 1) else cutoff, 1.0
        poles = butterworth_poles(slip, int(N), 1.0)
    else:
        cutoff, poles = Omega_p, chebyshev_poles(slip, int(N), ripple_db)
        dc_gain = 1 if N % 2 or slip("even_order_gain") else 10 ** (-ripple_db / 20)
    a = polynomial(poles).real
    b, a = scaled(slip, a[-1:] * dc_gain, a, slip.step("cutoff", cutoff))
    slip.step("analog_poles", poles * cutoff)
    return b, a


def _stages(slip: Slip) -> list[Any]:
    return [slip.steps[name] for name in _STAGES]


@kind("05b-bilinear-design#lowpass", ORDER_STEPS | dict(analog_poles=S_POLES), **_STAGES, filter=DIGITAL)
def spec_by_bilinear(
    slip: Slip, family: str, w_pass: float, w_stop: float, ripple_db: float, attenuation_db: float, T: float
) -> Any:
    edges = prewarped(slip, angle(slip, np.array([w_pass, w_stop])), T)
    b, a = _analog_lowpass(slip, family, edges, ripple_db, attenuation_db)
    return *_stages(slip), bilinear(slip, b, a, T)


@kind(
    "04-impulse-invariance#design",
    ORDER_STEPS | dict(analog_poles=S_POLES, residues=ROOTS, poles=Z_POLES),
    **_STAGES,
    filter=DIGITAL,
)
def spec_by_sampling(
    slip: Slip, family: str, w_pass: float, w_stop: float, ripple_db: float, attenuation_db: float, T: float
) -> Any:
    w = np.array([w_pass, w_stop])
    w = slip.pick(w, needless_prewarping=2 * np.tan(w / 2), nyquist_units=w / np.pi)
    edges = slip.formula("the analog frequency", "w / T", w=w, T=T)
    b, a = _analog_lowpass(slip, family, edges, ripple_db, attenuation_db)
    return *_stages(slip), sampled_filter(slip, b, np.roots(a), T)


@cache
def _poles_needed(spec: Spec, prewarp: bool) -> Array:
    families = "butterworth", "chebyshev1", "elliptic"
    return np.array([design(spec, family, prewarp=prewarp).filter.order for family in families])


@kind("09-spec-to-filter#hum", butterworth=WHOLE, chebyshev=WHOLE, elliptic=WHOLE)
def family_orders(slip: Slip, spec: Spec) -> Any:
    poles = _poles_needed(spec, not slip("no_prewarping"))
    return slip.pick(poles, order_doubled=(poles // 2, 2 * poles)) if len(spec.pass_edges) == 2 else poles


@kind("09-spec-to-filter#hum", Wp=NUMBER, Ws=NUMBER)
def scipy_edges(slip: Slip, w_pass: float, f_stop: float, fs: float) -> Any:
    Wp = slip.formula("an edge in SciPy's units", "w / pi", w=w_pass)
    Ws = slip.formula("an edge in SciPy's units", "f / (fs / 2)", f=f_stop, fs=fs)
    edges = np.array([slip.rarely(Wp, converted_twice=(w_pass / (fs / 2), Wp / (fs / 2))), Ws])
    return slip.pick(edges, radians_for_hz=edges * np.pi, fs_for_nyquist=edges / 2, hz_for_radians=edges * fs / 2)

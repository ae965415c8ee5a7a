"""Whether a design meets its spec, and the slips behind one that does not."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ...arguments import HALF_POWER_DB
from ...errors import FilterError
from ...spec import AnalogSpec, Report
from .answers import Pair, as_filter

# What four-digit coefficients can cost a design that meets an edge exactly.
_RIPPLE_SLACK_DB, _ATTENUATION_SLACK_DB = 0.05, 0.1

# A pole nearer to the origin than this is only a delay, and does not count towards the order of a family.
_AT_ORIGIN = 1e-6
# A denominator that sums to so little has its roots crowded at z = 1, where floats cannot tell them apart.
_LOST_IN_ROUNDING = 1e-14
# Each undoes one slip in writing down a factor's coefficients.
_REPAIRS: dict[str, Callable[[np.ndarray, np.ndarray], Pair]] = {
    "feedback_sign": lambda b, a: (b, np.append(a[0], -a[1:])),
    "coefficients_reversed": lambda b, a: (b[::-1], a[::-1]),
    "b_and_a_swapped": lambda b, a: (a, b),
}


# For each method, the slips that move a band edge, and the frequency to which each moves it.
_WRONG_UNITS = [
    ("nyquist_units", lambda w: w / np.pi),
    ("fs_for_nyquist", lambda w: w / 2),
    ("fs_for_nyquist", lambda w: 2 * w),
    ("cycles_per_sample", lambda w: w / (2 * np.pi)),
]
_MOVED_EDGES = {
    "analog": [("hz_for_radians", lambda W: W / (2 * np.pi)), ("hz_for_radians", lambda W: W * 2 * np.pi)],
    "impulse_invariance": [("needless_prewarping", lambda w: 2 * np.tan(w / 2)), *_WRONG_UNITS],
    "bilinear": [
        ("no_prewarping", lambda w: 2 * np.arctan(w / 2)),
        *_WRONG_UNITS,
        ("T_differs", lambda w: 2 * np.arctan(np.tan(w / 2) / 2)),
        ("T_differs", lambda w: 2 * np.arctan(np.tan(w / 2) * 2)),
    ],
}


def margins(report: Report) -> tuple[float, float]:
    """The two margins, each in units of its slack."""
    ripple_slack = min(_RIPPLE_SLACK_DB, report.spec.ripple_db / 10)
    return report.ripple_margin_db / ripple_slack, report.attenuation_margin_db / _ATTENUATION_SLACK_DB


def meets(report: Report) -> bool:
    return report.is_stable and min(margins(report)) >= -1


def _losses(filter: Any, frequencies: Any) -> np.ndarray:
    return -20 * np.log10(np.abs(filter.response(frequencies)))


def _made_for(filter: Any, passband: Any, stopband: Any, ripple_db: float, attenuation_db: float) -> bool:
    """Whether the transition band lies between these edges, and the loss at one of them is exactly as specified."""
    passing, between, stopping = _losses(filter, [passband, (passband + stopband) / 2, stopband])
    falls = np.all((ripple_db + 0.1 < between) & (between < attenuation_db - 0.1))
    return bool(falls and min(*np.abs(passing - ripple_db), *np.abs(stopping - attenuation_db)) < 0.01)


def is_looser(filter: Any, report: Report) -> bool:
    """Whether it was designed for the right passband edges, but for a little more ripple than the spec allows."""
    is_at_edges = np.allclose(_losses(filter, report.spec.pass_edges), report.ripple_db, rtol=0, atol=0.01)
    return is_at_edges and margins(report)[0] < -1 and report.ripple_db < 1.9 * report.spec.ripple_db


def coefficient_slips(filter: Any, given: Any, report: Report) -> Iterator[str]:
    """The slips in writing down a good design: undo one, and the filter meets the spec."""
    spec: Any = report.spec
    for name, repair in _REPAIRS.items() if isinstance(given, list) else ():
        with suppress(ValueError, ArithmeticError):
            if meets(spec.check(as_filter([repair(b, a) for b, a in given], isinstance(spec, AnalogSpec)))):
                yield name
    is_long = isinstance(given, list) and len(given) == 1 and filter.order > 4 and not isinstance(spec, AnalogSpec)
    if is_long and abs(given[0][1].sum()) < _LOST_IN_ROUNDING * np.abs(given[0][1]).max():
        yield "direct_form"
    elif not report.is_stable and min(margins(report)) >= -1:
        yield "right_half_plane" if isinstance(spec, AnalogSpec) else "coefficients_reversed"
    passbands = spec._intervals("p", 100 * max(spec.pass_edges) if isinstance(spec, AnalogSpec) else math.pi)
    peak = np.abs(filter.response([np.linspace(low, high, 2000) for low, high in passbands])).max()
    with suppress(FilterError):
        if meets(spec.check(type(filter)(filter.zeros, filter.poles, filter.gain / peak))):
            yield "gain_not_set"


def spec_slips(filter: Any, report: Report, most_poles: int, method: str) -> Iterator[str]:
    """The slips that give a good design for the wrong spec, or for the wrong order."""
    spec = report.spec
    p, s = np.array(spec.pass_edges), np.array(spec.stop_edges)
    ripple, attenuation = spec.ripple_db, max(spec._attenuations)
    if spec.band == "bandstop" and filter.order == most_poles == 2 and (notch := _notch_slip(filter, report)):
        yield notch
        return
    if method == "impulse_invariance":
        yield from _sampling_slips(filter, report, most_poles)
    if len(p) == 2 and filter.order in (2 * most_poles, most_poles // 2):
        yield "order_doubled"
    if _made_for(filter, p, s, ripple, attenuation):
        if filter.order == most_poles - len(p) and report.is_stable:
            yield "order_rounded_down"
        elif filter.order == most_poles + len(p):
            yield "order_too_high"
        if np.count_nonzero(np.abs(filter.poles) > _AT_ORIGIN) > most_poles:
            yield "costly_family"
        return
    for k in (2, 0.5):
        whole = report.ripple_db < 1.01 * k * ripple and report.attenuation_db > 0.99 * k * attenuation
        if whole and _made_for(filter, p, s, k * ripple, k * attenuation):
            yield "ten_log"
    if _made_for(filter, p, s, HALF_POWER_DB, math.inf):
        yield "edge_for_cutoff"
    if len(p) == 1 and np.abs(_losses(filter, (p + s) / 2) - [ripple, HALF_POWER_DB]).min() < 0.01:
        yield "cutoff_midway"
    moves = _MOVED_EDGES["analog" if isinstance(spec, AnalogSpec) else method]
    moved = [name for name, move in moves if _made_for(filter, move(p), move(s), ripple, attenuation)]
    if isinstance(spec, AnalogSpec) and len(p) == 1 and _is_prototype(filter, s / p, ripple, attenuation):
        moved = ["cutoff_missing"]
    if moved:
        yield moved[0]
        return
    passing, stopping = _losses(filter, p), _losses(filter, s)
    if _made_for(filter, s, p, ripple, attenuation) or _is_other_band(filter, report):
        yield "wrong_band"
    elif min(*np.abs(stopping - ripple), *np.abs(stopping - HALF_POWER_DB), *np.abs(passing - attenuation)) < 0.01:
        yield "edges_swapped"


def _is_prototype(filter: Any, ratio: np.ndarray, ripple_db: float, attenuation_db: float) -> bool:
    """Whether an analog filter has its passband edge, its 3 dB frequency or its stopband edge at 1 rad/s."""
    one = np.ones(1)
    placings = [(one, ratio, ripple_db), (one, ratio, HALF_POWER_DB), (1 / ratio, one, ripple_db)]
    return any(_made_for(filter, p, s, loss, attenuation_db) for p, s, loss in placings)


def _is_other_band(filter: Any, report: Report) -> bool:
    """Whether it stops the passband's edges and passes the stopband's, which no shift of one edge would do."""
    passing, stopping = _losses(filter, report.spec.pass_edges), _losses(filter, report.spec.stop_edges)
    least = 1 if len(passing) == 2 else -0.01  # a narrow band in the wrong place passes both
    return bool(report.ripple_db > 20 and report.attenuation_db < 3 and (passing - stopping >= least).all())


def _notch_slip(filter: Any, report: Report) -> str:
    """For a stable notch in the right place, whether its width is at fault."""
    low, high = report.spec.stop_edges
    is_centred = np.allclose(np.abs(np.angle(filter.zeros)), (low + high) / 2, rtol=0, atol=(high - low) / 10)
    if not (report.is_stable and is_centred and np.allclose(np.abs(filter.zeros), 1, rtol=0, atol=1e-3)):
        return ""
    passes, stops = (margin >= -1 for margin in margins(report))
    return "" if passes == stops else "notch_too_narrow" if passes else "notch_too_wide"


def _sampling_slips(filter: Any, report: Report, most_poles: int) -> Iterator[str]:
    """Impulse invariance keeps a Butterworth filter's cutoff as the magnitude of the logarithm of each pole."""
    spec, cutoffs = report.spec, np.abs(np.log(filter.poles[filter.poles != 0]))
    if len(spec.pass_edges) > 1 or not len(cutoffs):
        return
    edges, losses = np.array([*spec.pass_edges, *spec.stop_edges]), np.array([spec.ripple_db, *spec._attenuations])
    if np.allclose(cutoffs, edges[0], rtol=2e-3):
        yield "edge_for_cutoff"
    for exact in edges / (10 ** (losses / 10) - 1) ** (1 / (2 * len(cutoffs))):
        if np.allclose(cutoffs, exact, rtol=2e-3) and not meets(report):
            yield "aliasing_ignored" if filter.order >= most_poles else "order_rounded_down"

"""The explorers, as ``dsp.explore``. Each call makes a new `Explorer`, whose ``.filter`` follows its controls."""

import math
from collections.abc import Sequence
from functools import partial
from typing import Any

import ipywidgets as widgets
import numpy as np

from .. import _inputs, _wanted
from ..filters import DigitalFilter
from ..methods.biquad import KINDS, WITH_GAIN
from ..methods.design import METHODS, design
from ..methods.design_by_order import design_by_order
from ..methods.optimize import Optimization, optimize
from ..methods.order import FAMILIES
from ..realization._integers import OVERFLOWS
from ..realization._scaling import SCALINGS
from ..spec import Spec
from .explorers import scenes
from .explorers.canvas import Panel
from .explorers.panels import CURVE, DIGITAL, DOTS, GUIDE, POLES, SECOND, THIN, ZEROS, gain, graph, roots
from .explorers.recipes import recorded
from .explorers.shell import Explorer
from .responses import decibels
from .style import BLUE, GREEN, VERMILION

__all__ = [
    "Explorer",
    "aliasing",
    "allpass_maps",
    "analog_bands",
    "design_bench",
    "equalizer",
    "families",
    "fixed_point",
    "optimizer",
    "poles_zeros",
    "s_to_z",
    "variable_notch",
    "warping",
    "word_length",
]

_PI = math.pi
_W = np.linspace(0, _PI, 1001)


def _look() -> dict[str, Any]:
    return {"style": {"description_width": "120px"}, "layout": {"width": "400px"}}


def _slider(label: str, value: float, low: float, high: float, step: float = 1) -> Any:
    if all(isinstance(number, int) for number in (value, low, high, step)):
        return widgets.IntSlider(value, low, high, step, description=label, **_look())
    readout = f".{max(0, math.ceil(-math.log10(step)))}f"
    return widgets.FloatSlider(
        value, min=low, max=high, step=step, description=label, readout_format=readout, **_look()
    )


def _menu(label: str, options: Sequence[str], value: str) -> Any:
    return widgets.Dropdown(options=options, value=value, description=label, **_look())


def _second_edge(band: str, **_: Any) -> list[str]:
    return [] if band.startswith("band") else ["second"]


@recorded
def poles_zeros() -> Explorer:
    """Move a pair of poles and a pair of zeros, and watch the gain and the impulse response (lecture 01).

    Examples
    --------
    >>> poles_zeros().filter.is_stable
    True
    """
    controls = {
        "pole_radius": _slider("Pole radius", 0.9, 0, 1.1, 0.01),
        "pole_angle": _slider("Pole angle (×π)", 0.25, 0, 1, 0.01),
        "zero_radius": _slider("Zero radius", 1.0, 0, 1.4, 0.01),
        "zero_angle": _slider("Zero angle (×π)", 0.6, 0, 1, 0.01),
    }
    response = graph(("Sample n", (-1, 30)), ("h[n]", (-4, 4)), {"stems": CURVE | {"lw": 1}, "samples": DOTS})
    return Explorer(scenes.poles_zeros, [roots(reach=1.5), gain((-40, 45)), response], controls)


@recorded
def families() -> Explorer:
    """The four analog prototypes at a cutoff of 1 rad/s, for any order and tolerances (lecture 02).

    Examples
    --------
    >>> families().result.family
    'chebyshev1'
    """
    controls = {
        "family": _menu("Family", FAMILIES, "chebyshev1"),
        "order": _slider("Order N", 4, 1, 12),
        "ripple_db": _slider("Ripple (dB)", 1.0, 0.1, 3, 0.1),
        "attenuation_db": _slider("Attenuation (dB)", 40, 20, 80),
    }
    panels = [
        graph(("Ω (rad/s)", (0, 3)), ("Gain (dB)", (-90, 5)), {"gain": CURVE}),
        graph(("Ω (rad/s)", (0, 1.2)), ("Passband gain (dB)", (-3.5, 0.3)), {"gain": CURVE}),
        roots(digital=False, reach=2),
    ]
    ignored = {
        "butterworth": ["ripple_db", "attenuation_db"],
        "chebyshev1": ["attenuation_db"],
        "chebyshev2": ["ripple_db"],
    }
    return Explorer(scenes.families, panels, controls, unused=lambda family, **_: ignored.get(family, []))


@recorded
def analog_bands() -> Explorer:
    """Take a Chebyshev prototype to any band, with edges in rad/s (lecture 03).

    Examples
    --------
    >>> analog_bands().filter.order
    6
    """
    controls = {
        "band": _menu("Band", _inputs.BANDS, "bandpass"),
        "order": _slider("Prototype order", 3, 1, 8),
        "first": _slider("Edge 1 (rad/s)", 2.0, 0.2, 9, 0.1),
        "second": _slider("Edge 2 (rad/s)", 5.0, 0.2, 9, 0.1),
    }
    axis = ("Ω (rad/s)", (0, 10))
    panels = [
        graph(axis, ("Prototype frequency", (0, 4)), {"guides": GUIDE, "map": CURVE}),
        graph(axis, ("Gain (dB)", (-60, 4)), {"gain": CURVE}),
        roots(digital=False, reach=10),
    ]
    return Explorer(scenes.analog_bands, panels, controls, unused=_second_edge)


@recorded
def aliasing() -> Explorer:
    """Sample a Butterworth's impulse response every T seconds, and watch the copies overlap (lecture 04).

    Examples
    --------
    >>> aliasing().result.T
    0.1
    """
    controls = {"T": _slider("T (s)", 0.1, 0.03, 0.5, 0.005), "order": _slider("Order N", 3, 1, 6)}
    layers = {
        "mark": GUIDE | {"label": "Nyquist, π/T"},
        "analog": THIN | {"label": "analog"},
        "copies": SECOND | {"lw": 1.4, "label": "its copies"},
        "gain": CURVE | {"label": "digital: their sum"},
    }
    panels = [
        graph(("Time (s)", (-0.05, 2)), ("Impulse response", (-2, 10.5)), {"curve": THIN, "samples": DOTS}, width=1),
        graph(("Ω = ω/T (rad/s)", (0, 100)), ("Gain (dB)", (-60, 15)), layers, width=1.6),
    ]
    return Explorer(scenes.aliasing, panels, controls)


@recorded
def s_to_z() -> Explorer:
    """Move a point in the s-plane, and see its image under sampling and under the bilinear map (lecture 05).

    T is 1 s. The explorer's filter is the bilinear image of a pair of poles at that point.

    Examples
    --------
    >>> s_to_z().filter.is_stable
    True
    """
    controls = {"sigma": _slider("σ (1/s)", -0.3, -3, 0.4, 0.05), "Omega": _slider("Ω (rad/s)", 2.0, -10, 10, 0.05)}
    dot, line = DOTS | {"ms": 11}, {"lw": 1.4}
    nyquist = ([-3.2, 1, np.nan, -3.2, 1], [_PI, _PI, np.nan, -_PI, -_PI], "Ω = ±π/T")
    layers = {"line": line | {"color": GREEN}, "s": dot | {"color": GREEN, "marker": "D", "label": "s"}}
    sampled = {"sampled line": line | {"color": BLUE}, "sampled": dot | {"label": "sampling: $z = e^{sT}$"}}
    square = {"color": VERMILION, "marker": "s", "label": "bilinear: $z = (2 + sT)/(2 - sT)$"}
    panels = [
        graph(("σ (1/s)", (-3.2, 1)), ("Ω (rad/s)", (-10.5, 10.5)), layers, nyquist, width=0.8),
        roots(reach=1.6, layers=sampled),
        roots(reach=1.6, layers={"folded line": line | {"color": VERMILION}, "folded": dot | square}),
    ]
    return Explorer(scenes.s_to_z, panels, controls)


@recorded
def warping() -> Explorer:
    """Aim an analog notch at a frequency in Hz, at fs = 8000 Hz, with prewarping off and on (lecture 05).

    Examples
    --------
    >>> explorer = warping()
    >>> explorer.controls["prewarped"].value = True
    >>> bool(abs(explorer.filter.response(2000, fs=8000)) < 1e-9)
    True
    """
    controls = {
        "frequency": _slider("Aim at (Hz)", 2000, 100, 3300, 10),
        "prewarped": widgets.Checkbox(False, description="Prewarp"),
    }
    f, fs = np.linspace(0, 10000, 200), scenes.FS
    curve = (f, fs / _PI * np.arctan(_PI * f / fs), "the bilinear map")
    layers = {"mark": SECOND | {"label": "aim"}, "gain": CURVE | {"label": "digital notch"}}
    panels = [
        graph(
            ("Analog frequency (Hz)", (0, 10000)),
            ("Digital frequency (Hz)", (0, fs / 2)),
            {"guides": GUIDE | CURVE},
            curve,
        ),
        graph(("Digital frequency (Hz)", (0, fs / 2)), ("Gain (dB)", (-40, 3)), layers),
    ]
    return Explorer(scenes.warping, panels, controls)


@recorded
def allpass_maps(band: str = "lowpass") -> Explorer:
    """Take a digital elliptic lowpass to any band by an allpass map, starting at `band` (lectures 06 and 07).

    Examples
    --------
    >>> allpass_maps("bandstop").filter.order
    6
    """
    controls = {
        "first": _slider("Edge 1 (×π)", 0.4, 0.02, 0.98, 0.01),
        "second": _slider("Edge 2 (×π)", 0.65, 0.02, 0.98, 0.01),
        "band": _menu("Band", _inputs.BANDS, _inputs.choice("band", band, _inputs.BANDS)),
    }
    panels = [
        graph((DIGITAL, (0, _PI)), ("Prototype frequency θ", (0, _PI)), {"guides": GUIDE, "map": CURVE}, width=1.1),
        gain(
            (-50, 3),
            {"gain": CURVE | {"label": "new filter"}},
            fixed=(_W, decibels(scenes.ELLIPTIC.response(_W)), "prototype"),
        ),
        roots(),
    ]
    return Explorer(scenes.allpass_maps, panels, controls, unused=_second_edge)


@recorded
def variable_notch() -> Explorer:
    """Turn the one knob, α, of Diniz's variable notch (lecture 08).

    Examples
    --------
    >>> variable_notch().filter.order
    2
    """
    controls = {
        "alpha": _slider("α", -0.8, -0.98, 0.98, 0.01),
        "band": _menu("Map", ("lowpass", "highpass"), "highpass"),
    }
    fixed = (_W, decibels(scenes.NOTCH.response(_W)), "prototype")
    return Explorer(
        scenes.variable_notch,
        [gain((-80, -10), {"gain": CURVE | {"label": "retuned"}}, fixed=fixed, width=1.8), roots()],
        controls,
    )


@recorded
def word_length(filter: DigitalFilter | None = None) -> Explorer:
    """Round a filter to fewer bits, in direct form and in cascade. By default it is a narrow bandpass (lecture 10).

    Examples
    --------
    >>> word_length().result.bits
    16
    """
    if filter is None:
        filter = design(Spec("bandpass", (0.18 * _PI, 0.22 * _PI), (0.16 * _PI, 0.25 * _PI), 1, 40), "elliptic").filter
    filter = _wanted.digital("filter", filter)
    poles = np.append(filter.poles, [] if filter.order else [0])
    upper = poles.real + 1j * np.abs(poles.imag)
    reach = 3 * max(np.abs(upper - upper.mean()).max(), 1 - np.abs(poles).max(), 0.02)
    angles = np.angle(upper)
    span = (max(angles.min() - 2 * reach, 0), min(angles.max() + 2 * reach, _PI))
    exact = decibels(filter.response(w := np.linspace(span[0], span[1], 1000)))
    top = exact[exact < 250].max(initial=exact.min())  # not the gain on a pole
    controls = {"bits": _slider("Bits", 16, 4, 32), "keep": _menu("Form to keep", ("direct", "cascade"), "cascade")}
    curves = {"direct": SECOND | {"label": "direct form"}, "cascade": CURVE | {"label": "cascade"}}
    marks = {
        "direct poles": POLES | {"label": "direct form's poles"},
        "cascade poles": ZEROS | {"marker": "+", "ms": 12, "label": "cascade's"},
    }
    panels = [
        graph((DIGITAL, span), ("Gain (dB)", (top - 70, top + 20)), curves, (w, exact, "exact"), 1.7),
        roots(reach=min(reach, 1.3), layers=marks, centre=upper.mean() if reach < 1.3 else 0),
    ]
    return Explorer(partial(scenes.word_length, filter, span), panels, controls)


@recorded
def fixed_point(filter: DigitalFilter | None = None) -> Explorer:
    """Run a filter in integers, and watch its error's spectrum and its overflows (lecture 13).

    The input is a sine where the first section's gain is highest, with a little noise. The level is its peak.

    Examples
    --------
    >>> fixed_point().result.bits
    12
    """
    if filter is None:
        filter = design_by_order("elliptic", 4, "lowpass", 0.1 * _PI, ripple_db=1, attenuation_db=30).filter
    filter = _wanted.digital("filter", filter)
    filter._refuse_unstable("it would overflow in any word")
    n = np.arange(6 * scenes.SPECTRUM_POINTS)
    first = DigitalFilter.from_sos(filter.sos[:1])
    frequency = max(first._peak(0, _PI)[0], 0.01)
    signal = 0.95 * np.cos(frequency * n) + 0.1 * (np.random.default_rng(0).random(len(n)) - 0.5)
    controls = {
        "bits": _slider("Bits", 12, 4, 24),
        "level_db": _slider("Input level (dB)", -12, -60, 0),
        "scaling": _menu("Scaling", SCALINGS, "none"),
        "overflow": _menu("Overflow", OVERFLOWS, "saturate"),
    }
    spectra = {
        "output": CURVE | {"label": "output"},
        "error": {"color": VERMILION, "label": "error"},
        "predicted": GUIDE | {"color": "black", "label": "predicted round-off"},
    }
    waves = {"exact wave": THIN | {"label": "exact output"}, "wave": CURVE}
    panels = [
        graph((DIGITAL, (0, _PI)), ("Spectrum (dB)", (-160, 20)), spectra),
        graph(("The last samples", (0, scenes.SPECTRUM_POINTS // 2 - 1)), ("Output", (-1.1, 1.1)), waves, width=1),
    ]
    return Explorer(partial(scenes.fixed_point, filter, signal), panels, controls)


@recorded
def equalizer() -> Explorer:
    """Move one biquad of an audio equaliser, at fs = 48000 Hz, beside its analog prototype (lecture 14).

    Examples
    --------
    >>> equalizer().result.kind
    'peaking'
    """
    frequencies = [(f"{f:g}", f) for f in (float(f"{1000 * 2 ** (k / 3):.2g}") for k in range(-15, 14))]
    controls = {
        "kind": _menu("Kind", KINDS, "peaking"),
        "frequency": widgets.SelectionSlider(options=frequencies, value=1000, description="Frequency (Hz)", **_look()),
        "Q": _slider("Q", 1.0, 0.3, 10, 0.1),
        "gain_db": _slider("Gain (dB)", 6, -18, 18),
    }

    def prepare(ax: Any) -> None:
        ax.set(xlabel="Frequency (Hz)", ylabel="Gain (dB)", xlim=np.log10([20, 24000]), ylim=(-24, 24))
        ax.set_xticks(np.log10([30, 100, 300, 1000, 3000, 10000]), ["30", "100", "300", "1k", "3k", "10k"])

    layers = {"gain": CURVE | {"label": "biquad"}, "analog": SECOND | {"label": "analog prototype"}}

    def unused(kind: str, **_: Any) -> list[str]:
        return [] if kind in WITH_GAIN else ["gain_db"]

    return Explorer(scenes.equalizer, [Panel(prepare, layers, 2), roots()], controls, unused=unused)


@recorded
def optimizer(result: Optimization | None = None) -> Explorer:
    """Step through the stages of a result of `optimize`, by default a fourth-order lowpass (lecture 11).

    Examples
    --------
    >>> optimizer().result.p
    2
    """
    result = optimize(4, [(0, 0.4 * _PI), (0.5 * _PI, _PI)], [1, 0]) if result is None else result
    history = _inputs.instance("result", result, Optimization, maker="optimize").history
    options = [(str(stage.p), i) for i, stage in enumerate(history)]
    reach, top = 1.1 * max(stage.peak_error for stage in history) + 1e-12, 20 * math.log10(result.gains.max())
    layers = {"mark": GUIDE | {"label": "peak error"}, "error": CURVE}
    panels = [
        graph((DIGITAL, (0, _PI)), ("Weighted error", (-reach, reach)), layers),
        gain((top - 80, top + 5)),
        roots(),
    ]
    controls = {"index": widgets.SelectionSlider(options=options, description="p", **_look())}
    return Explorer(partial(scenes.optimizer, result), panels, controls)


@recorded
def design_bench(spec: Spec | None = None) -> Explorer:
    """Design for any spec, family and method, with the margins and the derivation below (lecture 09).

    The controls start at `spec`, and the edges are in its units, from low to high.

    Examples
    --------
    >>> design_bench().result.report.ok
    True
    """
    spec = Spec("lowpass", 1000, 1400, 1, 40, fs=8000) if spec is None else _inputs.instance("spec", spec, Spec)
    end, unit = (spec.fs / 2, "Hz") if spec.fs else (_PI, "rad")
    edges = np.sort(np.ravel([spec.passband, spec.stopband])).tolist()
    end = min(end, 5 * edges[-1])  # so that a narrow spec near DC fills the picture
    edges += np.linspace(edges[-1], end, 4)[1 : 5 - len(edges)].round(3 - math.floor(math.log10(end))).tolist()
    step = 10.0 ** math.floor(math.log10(min(end / 300, np.diff(edges).min() / 2)))
    ripple, attenuation = max(3.0, spec.ripple_db), max(90.0, max(spec._attenuations))
    controls = {
        "band": _menu("Band", _inputs.BANDS, spec.band),
        "family": _menu("Family", FAMILIES, "chebyshev1"),
        "ripple_db": _slider("Ripple (dB)", spec.ripple_db, min(0.05, spec.ripple_db), ripple, 0.05),
        "attenuation_db": _slider(
            "Attenuation (dB)", max(spec._attenuations), min(10, max(spec._attenuations)), attenuation
        ),
        **{f"edge_{i}": _slider(f"Edge {i} ({unit})", edge, 0, end, step) for i, edge in enumerate(edges, start=1)},
        "method": _menu("Method", METHODS, "bilinear"),
    }
    axis, layers = ("Frequency (Hz)" if spec.fs else DIGITAL, (0, end)), {"spec": {}, "gain": CURVE}
    panels = [
        graph(axis, ("Gain (dB)", (-attenuation - 10, 5)), layers),
        graph(axis, ("Passband gain (dB)", (-1.2 * ripple, 0.15 * ripple)), layers),
        roots(),
    ]

    def unused(band: str, **_: Any) -> list[str]:
        return [] if band.startswith("band") else ["edge_3", "edge_4"]

    return Explorer(partial(scenes.design_bench, spec.fs, end), panels, controls, unused=unused, derive=True)

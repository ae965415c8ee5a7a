"""A specification as it was given, and a report against one."""

import math

from ..spec import SLACK_DB, Edges, Report, Spec, _Spec
from ..steps import latex_of
from .latex import DIGITS, angle, db, frac, given, num
from .page import equals, wrapped

_PEAK_DB = 0.1  # above the passband; a peak between the bands that is lower than this is not worth a remark


def frequency(w: float, fs: float | None, digits: int = DIGITS) -> str:
    """A digital frequency: in Hz if there is a sample rate."""
    if fs:
        return rf"{num(w * fs / (2 * math.pi), digits)}\text{{ Hz}}"
    return rf"{angle(w, digits)}\text{{ rad/sample}}"


def from_hz(name: str, f: float, fs: float, digits: int) -> str:
    """name = 2πf/fs, worked out."""
    return equals(
        name, frac(rf"2\pi \cdot {given(f, digits + 2)}", given(fs, digits + 2)), angle(2 * math.pi * f / fs, digits)
    )


@latex_of.register
def spec_lines(spec: _Spec) -> list[str]:
    """The limits and the edges, in the units in which they were given."""
    if spec._gains:
        low, high = map(given, spec._gains)
        limits = [
            rf"\text{{a gain of at least }} \delta_p = {low}\text{{ in the passband,}}",
            rf"\quad\text{{and of at most }} \delta_s = {high}\text{{ in the stopband}}",
            rf"R_p = -20\log_{{10}}({low}) = {num(spec.ripple_db)}\text{{ dB}},\quad "
            rf"A_s = -20\log_{{10}}({high}) = {num(spec.attenuation_db)}\text{{ dB}}",
        ]
    else:
        limits = [
            rf"\text{{at most }} R_p = {given(spec.ripple_db)}\text{{ dB of ripple, at least }} "
            rf"A_s = {given(spec.attenuation_db)}\text{{ dB of attenuation}}"
        ]
    limits[0] = rf"\text{{{spec.band.capitalize()}: }}{limits[0]}"

    if not isinstance(spec, Spec):
        edges = [_edges(spec, r"\Omega", ("p", "s"), "") + r"\text{ rad/s}"]
    elif spec.fs is None:
        edges = [_edges(spec, r"\omega", ("p", "s"), "") + r"\text{ rad/sample}"]
    else:  # f_s is the sample rate, so these edges cannot be called f_p and f_s
        edges = [
            _edges(spec, "f", (r"\text{pass}", r"\text{stop}"), r"\text{ Hz}"),
            rf"\text{{sample rate }} f_s = {given(spec.fs)}\text{{ Hz}}",
        ]
    return limits + [row for line in edges for row in wrapped(line)]


def _edges(spec: _Spec, symbol: str, names: tuple[str, str], unit: str) -> str:
    write = angle if symbol == r"\omega" else given

    def each(name: str, edges: Edges) -> list[str]:
        numbered = (
            {f"{name}{i}": edge for i, edge in enumerate(edges, 1)} if isinstance(edges, tuple) else {name: edges}
        )
        return [f"{symbol}_{{{label}}} = {write(edge)}{unit}" for label, edge in numbered.items()]

    return r",\quad ".join(each(names[0], spec.passband) + each(names[1], spec.stopband))


@latex_of.register
def report_lines(report: Report) -> list[str]:
    """Each band's figure against its limit, anything else that is amiss, and the verdict."""

    def line(name: str, measured: float, rule: str, limit: float, margin: float, miss: str) -> str:
        verdict = rf"\text{{{'margin' if margin > 0 else miss} }}{db(abs(margin))}"
        if abs(margin) <= SLACK_DB:
            verdict = r"\text{met exactly}"
        return rf"\text{{{name} }}{db(measured)}\text{{ ({rule} }}{db(limit)}\text{{): }}{verdict}"

    spec = report.spec
    lines = [line("Passband ripple", report.ripple_db, "at most", spec.ripple_db, report.ripple_margin_db, "over by")]
    if report._passband_peak_db > 0.0005:
        lines.append(
            rf"\quad\text{{The passband gain rises above 1, by }}{db(report._passband_peak_db)}"
            r"\text{, and that counts as ripple.}"
        )
    margin = report.attenuation_margin_db
    lines.append(
        line("Stopband attenuation", report.attenuation_db, "at least", spec.attenuation_db, margin, "short by")
    )
    if report.attenuation_db < -0.0005:
        lines.append(r"\quad\text{The stopband gain rises above 1, so the attenuation is negative.}")

    place, height = report._transition_peak()
    level = 20 * math.log10(min(max(height, 1e-300), 1e300))
    if level > report._passband_peak_db + _PEAK_DB:
        where = frequency(place, spec.fs, 3) if isinstance(spec, Spec) else rf"{num(place, 3)}\text{{ rad/s}}"
        gain = db(round(level, 2))
        lines.append(rf"\text{{In the transition band, the gain has a peak of +}}{gain}\text{{ at }}{where}\text{{.}}")
    verdict = (
        "Meets the spec." if report.ok else "Misses the spec." if report.is_stable else "Misses the spec: unstable."
    )
    return [*lines, rf"\textbf{{{verdict}}}"]

"""A specification, and a report against one, in words and symbols."""

from collections.abc import Callable

from ..spec import SLACK_DB, AnalogSpec, Edges, Report, Spec, _Spec
from ..steps import latex_of
from . import latex


def _lines(spec: _Spec, symbol: str, write: Callable[[float], str]) -> list[str]:
    def edges(kind: str, values: Edges) -> str:
        if symbol == "f":  # f_s is the sample rate
            kind = {"p": r"\text{pass}", "s": r"\text{stop}"}[kind]
        if isinstance(values, tuple):
            return r",\; ".join(f"{symbol}_{{{kind}{i}}} = {write(v)}" for i, v in enumerate(values, start=1))
        return f"{symbol}_{{{kind}}} = {write(values)}"

    return [
        rf"\text{{{spec.band.capitalize()}: at most }} R_p = {latex.db(spec.ripple_db)}"
        rf"\text{{ of ripple, at least }} A_s = {latex.db(spec.attenuation_db)}\text{{ of attenuation}}",
        rf"{edges('p', spec.passband)},\quad {edges('s', spec.stopband)}",
    ]


@latex_of.register
def digital_spec_lines(spec: Spec) -> list[str]:
    if spec.fs is None:
        return _lines(spec, r"\omega", latex.angle)
    tolerances, edges = _lines(spec, "f", lambda edge: rf"{latex.num(edge)}\text{{ Hz}}")
    return [tolerances, edges, rf"\text{{sample rate }} f_s = {latex.num(spec.fs)}\text{{ Hz}}"]


@latex_of.register
def analog_spec_lines(spec: AnalogSpec) -> list[str]:
    tolerances, edges = _lines(spec, r"\Omega", latex.num)
    return [tolerances, edges + r"\text{ rad/s}"]


@latex_of.register
def report_lines(report: Report) -> list[str]:
    def line(name: str, measured: float, rule: str, limit: float, margin: float) -> str:
        outcome = "margin" if margin > 0 else "short by"
        verdict = r"\text{met exactly}" if abs(margin) <= SLACK_DB else rf"\text{{{outcome} }}{latex.db(abs(margin))}"
        return rf"\text{{{name} }}{latex.db(measured)}\text{{ ({rule} }}{latex.db(limit)}\text{{): }}{verdict}"

    verdict = (
        "Meets the spec." if report.ok else "Misses the spec." if report.is_stable else "Misses the spec: unstable."
    )
    return [
        line("Passband ripple", report.ripple_db, "at most", report.spec.ripple_db, report.ripple_margin_db),
        line(
            "Stopband attenuation",
            report.attenuation_db,
            "at least",
            report.spec.attenuation_db,
            report.attenuation_margin_db,
        ),
        rf"\textbf{{{verdict}}}",
    ]

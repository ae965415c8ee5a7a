"""The write-up of `methods.design`."""

import math
from collections.abc import Iterator
from typing import Any

from ..steps import Step, latex_of, step
from .latex import angle, arg, num


def derive(result: Any) -> Iterator[Step]:
    yield from _edge_steps(result)
    if result.reduction:
        yield from result.reduction._derive()
    yield from result.estimate._derive()
    yield _cutoff_step(result)
    yield from result.prototype._derive(*(("H_p(S)", "S") if hasattr(result.transformation, "centre") else ()))
    if hasattr(result.transformation, "centre"):
        yield from result.transformation._derive()
    yield from result.mapping._derive()
    if hasattr(result.transformation, "allpass"):
        yield from result.transformation._derive()
    yield step("Check", _verdict(result), latex_of(result.report), result.report)


def _edge_steps(result: Any) -> Iterator[Step]:
    spec, T = result.spec, arg(result.T)
    names = ["p", "s"] if len(spec.pass_edges) == 1 else ["{p1}", "{p2}", "{s1}", "{s2}"]
    edges = dict(zip(names, spec.pass_edges + spec.stop_edges, strict=True))
    lines, why = latex_of(spec), "What the filter must do:"
    if spec.fs is not None:
        lines.append(r",\quad ".join(rf"\omega_{name} = {angle(w)}" for name, w in edges.items()))
        why = r"What the filter must do, with its edges turned into rad/sample by $\omega = 2\pi f/f_s$:"
    yield step("Specification", why, lines, spec)

    if result.prewarped:
        title, rule = "Prewarping", r"\frac{{2}}{{{T}}}\tan({w}/2)"
        why = "The bilinear transform will bend the frequency axis, so first bend the edges the other way."
    else:
        title, rule = "Analog edges", r"\frac{{{w}}}{{{T}}}"
        why = r"Sampling sends $\Omega$ to $\omega = \Omega T$."
        if result.method == "bilinear":
            why = "Here the edges are **not prewarped**, so the bilinear transform will move them."
    Omegas = result.analog_spec.pass_edges + result.analog_spec.stop_edges
    lines = [
        " = ".join([rf"\Omega_{n}", rule.format(T="T", w=rf"\omega_{n}"), rule.format(T=T, w=angle(w)), num(Omega)])
        for (n, w), Omega in zip(edges.items(), Omegas, strict=True)
    ]
    yield step(title, f"{why} With $T = {num(result.T)}$, in rad/s:", lines, Omegas)


def _cutoff_step(result: Any) -> Step:
    chosen, (low, high) = result.prototype.cutoff, result.estimate.cutoff_range
    if math.isclose(chosen, low, rel_tol=1e-9):
        why = "Take the lowest, which meets the passband edge exactly:"
    elif math.isclose(chosen, high, rel_tol=1e-9):
        why = "Take the highest, which meets the stopband edge exactly:"
    else:
        why = "This one was picked by hand, " + (
            "inside that range:" if low < chosen < high else "**outside that range**:"
        )
    lines = [rf"\Omega_c = {num(chosen)}"]
    if result.reduction and not result.reduction.centre:
        allowed = r"\text{ to }".join(map(num, result.cutoff_range))
        lines.append(
            rf"\text{{for the {result.spec.band} itself, }} {num(result.cutoff)}"
            rf"\text{{ rad/s (allowed: }}{allowed}\text{{)}}"
        )
    return step("Cutoff", why, lines, result.cutoff)


def _verdict(result: Any) -> str:
    low, high = result.cutoff_range
    if result.report.ok:
        return "Measure the finished filter across the whole of each band:"
    if not low * (1 - 1e-9) <= result.cutoff <= high * (1 + 1e-9):
        return "The cutoff is outside its range, and the measured response shows it:"
    if result.method == "bilinear":
        return "Without prewarping the edges land too low, and the measured response shows it:"
    return (
        "The analog filter meets its spec, but **aliasing** has changed the response. Try a cutoff nearer the "
        "middle of its range, a tighter spec, or the bilinear transform:"
    )

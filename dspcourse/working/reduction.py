"""The write-up of `methods.reduction`."""

import math
from collections.abc import Iterator
from typing import Any

from ..steps import Step, step
from . import latex
from .latex import arg, num


def derive(result: Any, _centre_and_width: Any) -> Iterator[Step]:
    band, p, s = result.spec.band, [*map(arg, result.pass_edges)], [*map(arg, result.stop_edges)]
    if len(p) == 1:
        ratio = [(r"\Omega_s", r"\Omega_p"), (s[0], p[0])]
    else:
        yield _symmetry_step(result)
        ratio = [(r"\Omega_{s2} - \Omega_{s1}", "B"), (f"{s[1]} - {s[0]}", num(result.bandwidth))]
    turn = 1 if band in ("lowpass", "bandpass") else -1
    working = " = ".join(rf"\frac{{{top}}}{{{bottom}}}" for top, bottom in (pair[::turn] for pair in ratio))
    yield step(
        "Prototype edges",
        rf"This substitution turns the {band} into a lowpass prototype in $S$, whose passband ends at 1:",
        [
            substitution(band, result.pass_edges, _centre_and_width),
            rf"\text{{the prototype's stop edge: }} {working} = {num(result.prototype_stopband)}",
        ],
        result.prototype_stopband,
    )


def _symmetry_step(result: Any) -> Step:
    kept, moved = ("p", "s") if result.keep == "passband" else ("s", "p")
    before = {"p": result.spec.pass_edges, "s": result.spec.stop_edges}
    after = {"p": result.pass_edges, "s": result.stop_edges}
    lines = [
        rf"\Omega_0 = \sqrt{{\Omega_{{{kept}1}}\,\Omega_{{{kept}2}}}}"
        rf" = \sqrt{{{arg(after[kept][0])} \cdot {arg(after[kept][1])}}} = {num(result.centre)}"
    ]
    lines += [
        rf"\Omega_{{{moved}{i + 1}}} = \Omega_0^2/\Omega_{{{moved}{2 - i}}} = {num(after[moved][i])}"
        rf"\quad\text{{(it was }}{num(before[moved][i])}\text{{)}}"
        for i in (0, 1)
        if not math.isclose(after[moved][i], before[moved][i], rel_tol=1e-9)
    ]
    why = r"The transformation gives equal gains at two frequencies whose product is $\Omega_0^2$. "
    if len(lines) == 1:
        why += "These edges are symmetric in that way already:"
    else:
        why += f"Keep the {result.keep} edges, and tighten the slacker of the other two to match:"
    width = rf"B = \Omega_{{p2}} - \Omega_{{p1}} = {num(result.bandwidth)}"
    return step("Symmetry", why, [*lines, width], (result.centre, result.bandwidth))


def substitution(band: str, edges: tuple[float, ...], _centre_and_width: Any) -> str:
    centre, width = _centre_and_width(edges)
    if len(edges) == 1:
        fractions = [("s", r"\Omega_p"), ("s", num(width))]
    else:
        fractions = [(r"s^2 + \Omega_0^2", r"B\,s"), (f"s^2 + {arg(centre)}^2", latex.term(width, "s"))]
    turn = 1 if band in ("lowpass", "bandpass") else -1
    return " = ".join(["S", *(latex.frac(*fraction[::turn]) for fraction in fractions)])

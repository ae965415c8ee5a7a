"""Questions whose answer is any filter that meets a spec at a low enough order."""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ...errors import FilterError
from ...filters import AnalogFilter, DigitalFilter
from ...realization.word_length import quantize
from ...spec import AnalogSpec, Report, Spec
from ._question import Question
from ._reading import Pair, Unreadable, factors
from ._solver import Answers
from ._verdict import Verdict, literal

# What four-digit coefficients can cost a design that meets an edge exactly.
_RIPPLE_SLACK_DB, _ATTENUATION_SLACK_DB = 0.05, 0.1

# Each undoes one slip in writing down a factor's coefficients.
_REPAIRS: dict[str, Callable[[np.ndarray, np.ndarray], Pair]] = {
    "feedback_sign": lambda b, a: (b, np.append(a[0], -a[1:])),
    "coefficients_reversed": lambda b, a: (b[::-1], a[::-1]),
    "b_and_a_swapped": lambda b, a: (a, b),
}


def _margins(report: Report) -> tuple[float, float]:
    """The two margins, each in units of its slack."""
    ripple_slack = min(_RIPPLE_SLACK_DB, report.spec.ripple_db / 10)
    return report.ripple_margin_db / ripple_slack, report.attenuation_margin_db / _ATTENUATION_SLACK_DB


def _meets(report: Report) -> bool:
    return report.is_stable and min(_margins(report)) >= -1


def _made_for(filter: Any, passband: Any, stopband: Any, ripple_db: float, attenuation_db: float) -> bool:
    """Whether the gain falls between these edges and meets one of them exactly, as a design for them would."""
    passing, between, stopping = -20 * np.log10(
        np.abs(filter.response([passband, (passband + stopband) / 2, stopband]))
    )
    falls = np.all((ripple_db + 0.1 < between) & (between < attenuation_db - 0.1))
    return bool(falls and min(*np.abs(passing - ripple_db), *np.abs(stopping - attenuation_db)) < 0.01)


class DesignQuestion(Question):
    def __init__(self, spec: Spec | AnalogSpec, most_poles: int, method: str, bits: int | None) -> None:
        self._spec: Any = spec
        self._most_poles, self._method, self._bits = most_poles, method, bits
        self._analog = isinstance(spec, AnalogSpec)
        self._names = ["filter"]

    def _multiplied(self, pairs: list[Pair]) -> Any:
        if len(pairs) > 1:
            return DigitalFilter.from_sos([[*[*b, 0, 0][:3], *[*a, 0, 0][:3]] for b, a in pairs])
        return (AnalogFilter if self._analog else DigitalFilter).from_ba(*pairs[0])

    def _judge(self, answers: Answers) -> Verdict:
        given = factors(answers["filter"], self._analog)
        try:
            filter: Any = self._multiplied(given) if isinstance(given, list) else given
            report = self._spec.check(filter)
            stored = self._spec.check(quantize(filter, bits=self._bits).filter) if self._bits else report
        except (ValueError, ArithmeticError) as error:
            raise Unreadable(f"These coefficients do not make a filter: {literal(str(error))}") from None

        too_long = filter.order > self._most_poles
        if _meets(stored) and not too_long:
            measured = f"{stored.ripple_db:.2f} dB of ripple and {stored.attenuation_db:.1f} dB of attenuation"
            return Verdict("right", (f"Order {filter.order}, with {measured}.",))
        if _meets(stored):
            remarks = [f"It meets the spec, but its order, {filter.order}, is higher than the question allows."]
        elif _meets(report):
            remarks = [f"It meets the spec until it is rounded to {self._bits} bits.", *self._faults(stored)]
        else:
            remarks = list(self._faults(report))
            if too_long:
                remarks.append(f"Its order, {filter.order}, is also too high.")
        slips = [] if _meets(report) else list(self._misbuilt(filter, given, report))
        if not slips and (too_long or not _meets(report)):
            slips = list(self._misdesigned(filter, report))
        return Verdict("wrong", tuple(remarks), tuple(dict.fromkeys(slips)))

    def _faults(self, report: Report) -> Iterator[str]:
        ripple, attenuation = _margins(report)
        if not report.is_stable:
            yield "The filter is not stable."
        if not ripple >= -1:
            yield f"Its passband strays by {report.ripple_db:.2f} dB, and the spec allows {report.spec.ripple_db:.4g}."
        if not attenuation >= -1:
            loss, needed = min(zip(report._losses, report.spec._attenuations, strict=True), key=lambda x: x[0] - x[1])
            yield f"Its stopband is down by {loss:z.2f} dB, and the spec needs {needed:.4g}."

    def _misbuilt(self, filter: Any, given: Any, report: Report) -> Iterator[str]:
        """The slips that spoil a good design afterwards: undo one, and the filter meets the spec."""
        for name, repair in _REPAIRS.items() if isinstance(given, list) else ():
            with suppress(ValueError, ArithmeticError):
                if _meets(self._spec.check(self._multiplied([repair(b, a) for b, a in given]))):
                    yield name
        if not report.is_stable and min(_margins(report)) >= -1:
            yield "right_half_plane"
        passbands = self._spec._intervals("p", 100 * max(self._spec.pass_edges) if self._analog else math.pi)
        peak = np.abs(filter.response([np.linspace(low, high, 2000) for low, high in passbands])).max()
        with suppress(FilterError):
            if _meets(self._spec.check(type(filter)(filter.zeros, filter.poles, filter.gain / peak))):
                yield "gain_not_set"

    def _misdesigned(self, filter: Any, report: Report) -> Iterator[str]:
        """The slips that give a good design for the wrong spec, or for the wrong order."""
        spec = self._spec
        p, s = np.array(spec.pass_edges), np.array(spec.stop_edges)
        ripple, attenuation = spec.ripple_db, max(spec._attenuations)
        if len(p) == 2 and filter.order == 2 * self._most_poles:
            yield "order_doubled"
        if _made_for(filter, p, s, ripple, attenuation):
            if filter.order == self._most_poles - len(p) and report.is_stable:
                yield "order_rounded_down"
            return
        for k in (2, 0.5):
            whole = report.ripple_db < 1.01 * k * ripple and report.attenuation_db > 0.99 * k * attenuation
            if whole and _made_for(filter, p, s, k * ripple, k * attenuation):
                yield "ten_log"
        if _made_for(filter, p, s, 10 * math.log10(2), math.inf):
            yield "edge_for_cutoff"
        for name, move in self._wrong_edges():
            if _made_for(filter, move(p), move(s), ripple, attenuation):
                yield name

    def _wrong_edges(self) -> list[tuple[str, Callable[[np.ndarray], np.ndarray]]]:
        """Where each slip leaves an edge."""
        if self._analog:
            return [("hz_for_radians", lambda Omega: Omega / (2 * np.pi))]
        return [
            ("no_prewarping", lambda w: 2 * np.arctan(w / 2))
            if self._method == "bilinear"
            else ("needless_prewarping", lambda w: 2 * np.tan(w / 2)),
            ("nyquist_units", lambda w: w / np.pi),
            ("fs_for_nyquist", lambda w: w / 2),
        ]

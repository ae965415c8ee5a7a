"""Questions whose answer is any filter that meets a spec at a low enough order."""

from collections.abc import Iterator
from functools import partial
from typing import Any

from ...realization.word_length import quantize
from ...spec import AnalogSpec, Report, Spec
from .answers import as_filter, factors
from .base_question import Question
from .clues import Clue
from .design_slips import coefficient_slips, is_looser, margins, meets, spec_slips
from .remarks import Unreadable, literal
from .solver import Answers
from .verdict import Verdict
from .wording import hints, written

_MOST_EXTRA_POLES = 40  # a filter whose order is too high by more than this is not worth the time to measure


class DesignQuestion(Question):
    def __init__(
        self, spec: Spec | AnalogSpec, family: str | None, most_poles: int, method: str, bits: int | None
    ) -> None:
        self._spec: Any = spec
        self._family, self._most_poles, self._method, self._bits = family, most_poles, method, bits
        self._analog = isinstance(spec, AnalogSpec)
        self._names = ["filter"]
        self._section, self._givens = self._first_section(), {"spec": spec}

    def _repr_markdown_(self) -> str:
        name = written(self._family or "")
        method = ", by impulse invariance" if self._method != "bilinear" else ""
        limit = f"as many poles as the {name} family needs{method}" if name else f"{self._most_poles} poles"
        if self._family == "elliptic":  # which needs the fewest, and the student is to find that out
            limit = "as many poles as the best of the four families needs"
        rounded = f" It must still do so once its sections are rounded to {self._bits} bits." if self._bits else ""
        return (
            f"Find a stable {'analog' if self._analog else 'digital'} filter `H` that meets this spec.{rounded} "
            f"It may have at most {limit}.\n\n{self._spec._repr_markdown_()}"
        )

    def _hints(self) -> dict[str, str]:
        return hints("design", {"route": self._route()})

    def _route(self) -> str:
        if self._analog:
            return "analog"
        if self._bits:
            return "rounded"
        return self._method if self._family else "any"

    def _first_section(self) -> str:
        """The first section that teaches such a design."""
        if self._analog:
            return "02-analog-prototypes#order" if self._spec.band == "lowpass" else "03-analog-bands#design"
        if self._bits:
            return "10b-word-length#margin"
        if self._method != "bilinear":
            return "04-impulse-invariance#design"
        is_by_placement = not self._family and self._most_poles <= 2
        return "01-poles-zeros-specs#specifications" if is_by_placement else "05b-bilinear-design#prewarping"

    def _judge(self, answers: Answers) -> Verdict:
        given = factors(answers["filter"], self._analog)
        try:
            filter: Any = as_filter(given, self._analog)
            if filter.order > self._most_poles + _MOST_EXTRA_POLES:
                words = f"Its order, {filter.order}, is far higher than the question allows."
                return Verdict("wrong", (words,), clues=("order",))
            report = self._spec.check(filter)
            quantized = quantize(filter, bits=self._bits).filter if self._bits else filter
            stored = self._spec.check(quantized) if self._bits else report
        except (ValueError, ArithmeticError) as error:
            raise Unreadable(f"These coefficients do not make a filter: {literal(str(error))}") from None

        order_too_high = filter.order > self._most_poles
        if meets(stored) and not order_too_high:
            measured = f"{stored.ripple_db:.2f} dB of ripple and {stored.attenuation_db:.1f} dB of attenuation"
            return Verdict("right", (f"Order {filter.order}, with {measured}.",))

        if meets(stored):
            words = f"It meets the spec, but its order, {filter.order}, is higher than the question allows."
            clues = [Clue("order", words)]
        elif meets(report):
            words = f"It meets the spec until it is rounded to {self._bits} bits."
            clues = [Clue("word_length", words), *_faults(stored)]
        else:
            clues = list(_faults(report))
        if order_too_high and not meets(stored):
            clues.append(Clue("order", f"Its order, {filter.order}, is also too high."))
        slips = self._slips(filter, given, report, order_too_high)
        names, remarks = tuple(clue.name for clue in clues), tuple(clue.words for clue in clues)
        drawing = partial(_draw, quantized if meets(report) else filter, self._spec)
        return Verdict("wrong", remarks, slips, self._section, names, _drawing=drawing)

    def _slips(self, filter: Any, given: Any, report: Report, order_too_high: bool) -> tuple[str, ...]:
        if meets(report) and not order_too_high:  # so it is the rounding that fails it
            return ("no_margin",) if min(margins(report)) < 1 else ()
        if self._bits and report.is_stable and is_looser(filter, report):
            return ("margin_backwards",)
        slips = [] if meets(report) else list(coefficient_slips(filter, given, report))
        slips = slips or list(spec_slips(filter, report, self._most_poles, self._method))
        if not slips and self._family == "elliptic" and filter.order < self._most_poles:
            slips = ["too_few_poles"]  # no filter of that order can meet the spec
        return tuple(dict.fromkeys(slips))


def _faults(report: Report) -> Iterator[Clue]:
    ripple, attenuation = margins(report)
    if not report.is_stable:
        yield Clue("unstable", "The filter is not stable.")
    if not ripple >= -1:
        allowed = report.spec.ripple_db
        amount = f"{report.ripple_db:.2f}" if report.ripple_db < 100 else "over 100"
        yield Clue("passband", f"Its passband ripple is {amount} dB, and the spec allows {allowed:.4g}.")
    if not attenuation >= -1:
        loss, needed = min(zip(report._losses, report.spec._attenuations, strict=True), key=lambda x: x[0] - x[1])
        state = f"is down by {loss:z.2f} dB" if loss > -0.005 else "has a gain of over 1"
        yield Clue("stopband", f"Its stopband {state}, and the spec needs a loss of {needed:.4g} dB.")


def _draw(filter: Any, spec: Spec | AnalogSpec) -> Any:
    from ...display import plot

    return plot.magnitude(filter, spec)

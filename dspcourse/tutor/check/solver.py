"""Kinds of question. Each is a function that works out the answer, and can make any known slip on the way."""

import inspect
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from ... import arguments
from ...errors import FilterError
from ...filters import coercion
from ...spec import Spec
from .answer_forms import Form
from .simulated_student import RARE, Slip, Way

Answers = dict[str, Any]

_CHOICES = {
    "family": ("butterworth", "chebyshev1"),
    "band": arguments.BANDS,
    "shape": ("lowpass", "highpass", "bandpass", "notch"),
}
_MOST = {"order": 128, "n": np.inf, "places": np.inf, "bits": 32}  # of each whole number
_POSITIVE = {"T", "fs", "cutoff", "radius", "p", "Omega", "ripple_db", "attenuation_db", "Q", "octaves"}
_EDGES = {"edge", "new_edge", "new_edges"}
_FAILURES = (ArithmeticError, ValueError, TypeError, IndexError)


def _checked_given(name: str, value: Any, fs: Any) -> Any:
    """One given, validated as far as its name allows. A list is copied into an array."""
    if name in _CHOICES:
        return arguments.choice(name, value, _CHOICES[name])
    if name == "spec":
        return arguments.instance(name, value, Spec)
    if name == "filter":
        return coercion.digital(name, value)
    if name in _MOST:
        return arguments.whole(name, value, 1, _MOST[name])
    if name in _POSITIVE:
        return arguments.positive(name, value)
    found = arguments.array(name, value, complex)
    found = found.copy() if found.imag.any() else found.real.copy()
    if name in _EDGES or fs and (name in ("f", "width") or name.startswith("f_")):
        for edge in found.flat:
            arguments.digital_edge(name, edge, fs)
    return found if found.ndim else found.item()


@dataclass(frozen=True)
class Kind:
    solver: Callable[..., Any]
    section: str  # the anchor of the section that teaches it
    forms: dict[str, Form]  # of the answers
    steps: dict[str, Form]  # of the values on the way, which can be checked too

    @property
    def name(self) -> str:
        return self.solver.__name__

    @property
    def givens(self) -> list[str]:
        return list(inspect.signature(self.solver).parameters)[1:]

    def form(self, name: str) -> Form:
        return self.forms[name] if name in self.forms else self.steps[name]

    def differing(self, found: Answers, other: Answers, names: Iterable[str], tolerance: float) -> list[str]:
        """Those of the named parts in which two sets of answers differ."""
        return [name for name in names if not self.form(name).same(found[name], other[name], tolerance)]

    def rejected(self, found: Answers, right: Answers, names: Iterable[str], tolerance: float) -> list[str]:
        """Those of the named parts that differ, or that are close but make a different filter."""
        return [name for name in names if not self.form(name).accepts(found[name], right[name], tolerance)]

    def work(self, slip: Slip, givens: dict[str, Any]) -> Answers:
        """The answers, and then the steps, of a student who makes these slips."""
        with np.errstate(all="ignore"):
            result = self.solver(slip, **givens)
            parts = zip(self.forms.items(), result if len(self.forms) > 1 else [result], strict=True)
            answers = {name: form.as_written(slip, value) for (name, form), value in parts}
            steps = {
                name: form.as_written(slip, slip.steps[name]) for name, form in self.steps.items() if name in slip.steps
            }
        return answers | steps


class Key:
    """The right answers for some givens, and the answers that each known slip leads to."""

    def __init__(self, kind: Kind, givens: Any) -> None:
        if not isinstance(givens, dict) or set(givens) != set(kind.givens):
            named = (", ".join(map(str, givens)) or "none") if isinstance(givens, dict) else "not named"
            raise FilterError(f"The givens of {kind.name!r} are {', '.join(kind.givens)}, but these are {named}.")
        self.kind = kind
        self.givens = {name: _checked_given(name, givens[name], givens.get("fs")) for name in kind.givens}
        careful = Slip()
        try:
            self.right = kind.work(careful, self.givens)
        except _FAILURES as error:
            raise FilterError(f"These givens leave {kind.name!r} with no answer, so change them: {error}") from None
        self.formulas = careful.formulas
        self._rare = [way for way in careful.offered if way[1] >= RARE]
        self.slips = self._outcomes([way for way in careful.offered if way[1] < RARE])

    def _outcomes(self, ways: list[Way]) -> dict[Way, Answers]:
        return {way: found for way in ways if (found := self.answers(Slip(way)))}

    @cached_property
    def all_slips(self) -> dict[Way, Answers]:
        """With the rare ones, which only a wrong answer needs."""
        return self.slips | self._outcomes(self._rare)

    def figures(self, names: Iterable[str]) -> int:
        """How many significant figures these parts need."""
        return max(self.kind.form(name).figures(self.right[name]) for name in names)

    def answers(self, slip: Slip, /, **misread: Any) -> Answers:
        """The answers that these slips lead to, with some givens misread. It is empty if the working fails."""
        try:
            return self.kind.work(slip, self.givens | misread)
        except _FAILURES:
            return {}


KINDS: dict[str, Kind] = {}


def kind(
    section: str, steps: dict[str, Form] | None = None, **forms: Form
) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a solver a kind of question, under its own name. The keywords name its results, in order."""

    def register(solver: Callable[..., Any]) -> Callable[..., Any]:
        KINDS[solver.__name__] = Kind(solver, section, forms, steps or {})
        return solver

    return register

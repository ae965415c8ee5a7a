"""Kinds of question. Each is a function that works out the answer, and can make any one known slip on the way."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass
from typing import Any

import numpy as np

from ... import _inputs, _wanted
from ...errors import FilterError
from ...spec import Spec
from ._forms import Form
from ._reading import Unreadable
from ._slips import Slip

Answers = dict[str, Any]

_POSITIVE = {"T", "fs", "cutoff", "radius", "p", "Omega", "ripple_db", "attenuation_db"}
_FAILURES = (ArithmeticError, ValueError, TypeError, IndexError, Unreadable)


def _clean(name: str, value: Any, fs: Any) -> Any:
    """One given, checked as far as its name allows. A list becomes an array of its own."""
    if name in ("family", "band"):
        return _inputs.choice(name, value, ("butterworth", "chebyshev1") if name == "family" else _inputs.BANDS)
    if name in ("spec", "filter"):
        return _inputs.instance(name, value, Spec) if name == "spec" else _wanted.digital(name, value)
    if name in ("order", "n", "places"):
        return _inputs.whole(name, value, 1, 128 if name == "order" else np.inf)
    if name in _POSITIVE:
        return _inputs.positive(name, value)
    found = _inputs.array(name, value, complex)
    found = found.copy() if found.imag.any() else found.real.copy()
    if name in ("edge", "new_edge", "new_edges") or fs and (name == "f" or name.startswith("f_")):
        for edge in found.flat:
            _inputs.digital_edge(name, edge, fs)
    return found if found.ndim else found.item()


@dataclass(frozen=True)
class Key:
    """The right answers for some givens, and the answers that each slip leads to."""

    givens: dict[str, Any]
    right: Answers
    slips: dict[tuple[str, int], Answers]


@dataclass(frozen=True)
class Kind:
    solver: Callable[..., Any]
    forms: dict[str, Form]

    @property
    def givens(self) -> list[str]:
        return list(inspect.signature(self.solver).parameters)[1:]

    def _answers(self, slip: Slip, givens: dict[str, Any]) -> Answers:
        with np.errstate(all="ignore"):
            result = self.solver(slip, **givens)
            parts = zip(self.forms.items(), result if len(self.forms) > 1 else [result], strict=True)
            return {name: form.read(name, form.written(slip, value)) for (name, form), value in parts}

    def key(self, givens: Any) -> Key:
        title = self.solver.__name__
        if not isinstance(givens, dict) or set(givens) != set(self.givens):
            named = ", ".join(map(str, givens)) if isinstance(givens, dict) else "not named"
            raise FilterError(f"The givens of {title!r} are {', '.join(self.givens)}, but these are {named or 'none'}.")
        clean = {name: _clean(name, givens[name], givens.get("fs")) for name in self.givens}
        careful = Slip()
        try:
            right = self._answers(careful, clean)
        except _FAILURES as error:
            raise FilterError(f"These givens leave {title!r} with no answer, so change them: {error}") from None
        slips = {}
        for chosen in careful.offered:
            with suppress(*_FAILURES):  # a slip that ends in nonsense has no answer to recognise
                slips[chosen] = self._answers(Slip(chosen), clean)
        return Key(clean, right, slips)


KINDS: dict[str, Kind] = {}


def kind(**forms: Form) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """Make a solver a kind of question, under its own name. The keywords name its results, in order."""

    def register(solver: Callable[..., Any]) -> Callable[..., Any]:
        KINDS[solver.__name__] = Kind(solver, forms)
        return solver

    return register

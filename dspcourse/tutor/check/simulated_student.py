"""The student whom a solver imitates: one who makes chosen slips, and carries their own values forward."""

from typing import Any

import numpy as np

from .formula_variants import evaluate

Way = tuple[str, int]  # a slip's name, and which of the ways to make it
RARE = 100  # the rare ways are numbered from here


class Slip:
    """Tells a solver which mistakes to make, if any, and notes every mistake that it offers to make.

    A solver asks ``slip("no_prewarping")`` at the place where a student might go wrong. If there are
    several ways to make one mistake, it numbers them.
    """

    def __init__(
        self,
        *chosen: Way,
        recalled: dict[str, str] | None = None,
        own: dict[str, Any] | None = None,
        style: str = "",
    ) -> None:
        self._chosen = chosen
        self._recalled = recalled or {}  # for a formula, the wrong one that is used in its place
        self._own = own or {}  # the student's values of some steps
        self._style = style  # a format such as ".2f", if each step is rounded to too few digits
        self.offered: dict[Way, None] = {}
        self.formulas: dict[str, str] = {}  # each that was used, and what it is for
        self.steps: dict[str, Any] = {}

    def __call__(self, name: str, way: int = 0) -> bool:
        self.offered[name, way] = None
        return (name, way) in self._chosen

    def pick(self, right: Any, **wrong: Any) -> Any:
        """The right value, or the value under a slip's name. A tuple there holds one for each way."""
        return self._picked(right, wrong, 0)

    def rarely(self, right: Any, **wrong: Any) -> Any:
        """The same, for slips that are worth naming, but that a question's numbers need not be chosen to show."""
        return self._picked(right, wrong, RARE)

    def _picked(self, right: Any, wrong: dict[str, Any], first: int) -> Any:
        for name, values in wrong.items():
            for way, value in enumerate(values if isinstance(values, tuple) else [values], start=first):
                if self(name, way):
                    right = value
        return right

    def formula(self, purpose: str, formula: str, **values: Any) -> Any:
        """The value of a formula that a student has to remember, and may get slightly wrong."""
        self.formulas[formula] = purpose
        return self._written(evaluate(self._recalled.get(formula, formula), values))

    def step(self, name: str, value: Any) -> Any:
        """A value that the student can check, and that the working goes on from."""
        self.steps[name] = value
        if name in self._own and np.size(self._own[name]) == np.size(value):
            return self._own[name] if np.ndim(value) else self._own[name][0]
        return self._written(value)

    def _written(self, value: Any) -> Any:
        if not self._style or np.iscomplexobj(value) or isinstance(value, int):
            return value
        return np.reshape([float(format(x, self._style)) for x in np.ravel(value)], np.shape(value))[()]

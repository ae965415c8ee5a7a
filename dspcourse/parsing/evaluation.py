"""Working a formula out as a ratio of polynomials. Factors that were typed stay apart, so their roots stay exact."""

import cmath
import math
from collections import Counter
from collections.abc import Mapping
from functools import reduce
from typing import NamedTuple

import numpy as np

from ..numerics.root_finding import find_roots
from ..numerics.tolerances import EPS, LAST_BITS
from .parser import MAX_POWER
from .tokens import FUNCTIONS
from .tree import Formula, Node

Factor = tuple[complex, ...]  # a polynomial, highest power first, which starts with 1

_CONSTANTS = {"pi": math.pi, "e": math.e, "j": 1j}
_FUNCTIONS = {
    **{name: getattr(cmath, name) for name in FUNCTIONS if hasattr(cmath, name)},
    "ln": cmath.log,
    "cot": lambda x: cmath.cos(x) / cmath.sin(x),
}
_VARIABLE: Factor = (1, 0)


class Rational(NamedTuple):
    """A gain times factors, each to a power. Those with a negative power are the denominator."""

    gain: complex
    powers: dict[Factor, int]

    @property
    def order(self) -> int:
        return max(sum((len(f) - 1) * n for f, n in self.side(sign).items()) for sign in (1, -1))

    def side(self, sign: int) -> dict[Factor, int]:
        """The numerator's factors for 1, and the denominator's for −1."""
        return {factor: sign * n for factor, n in self.powers.items() if sign * n > 0}

    def polynomial(self, sign: int) -> np.ndarray:
        """The same multiplied out, without the gain."""
        powers = self.side(sign)
        others = [np.array(factor) for factor, n in powers.items() if factor != _VARIABLE for _ in range(n)]
        return np.append(reduce(np.convolve, others, np.ones(1)), np.zeros(powers.get(_VARIABLE, 0)))

    def roots(self, sign: int) -> np.ndarray:
        """The roots of the same."""
        found = []
        for factor, n in self.side(sign).items():
            found += list(np.roots(factor) if np.iscomplex(factor).any() else find_roots(np.real(factor))) * n
        return np.array(found, dtype=complex)

    @property
    def is_factored(self) -> bool:
        """False if it is just one polynomial over another."""
        return any(sum(n for f, n in self.side(sign).items() if f != _VARIABLE) > 1 for sign in (1, -1))


def transfer_function(formula: Formula, letters: Mapping[str, float] | None = None) -> Rational:
    """H, in s or in positive powers of z. Any letters must be given their values."""
    if len(formula.sides) == 1:
        H = _Evaluator(formula, letters).value(formula.sides[0])
    else:
        # Move everything to the left, and take the z-transform: A(z)Y + B(z)X = 0.
        equation = Node("sum", "+-", formula.sides[0].place, formula.sides)
        A, B = (_Evaluator(formula, letters, signal).value(equation) for signal in "yx")
        if not (A.gain and B.gain):
            formula.fail(equation, "A filter's equation needs both its input x and its output y.")
        H = _product([B, Rational(-1, {}), _power(A, -1)])
    if not (H.gain and cmath.isfinite(H.gain)):
        formula.fail(formula.sides[0], "This formula comes to 0, or to more than a float holds, so it is no filter.")
    return H


def value_of(formula: Formula, letters: Mapping[str, float] | None = None) -> Rational:
    """A formula that need not be a filter: it may be a number, even 0."""
    return _Evaluator(formula, letters).value(formula.sides[0])


class _Evaluator(NamedTuple):
    formula: Formula
    letters: Mapping[str, float] | None
    signal: str = ""  # the one that counts; the other is taken as 0

    def value(self, node: Node) -> Rational:
        parts = [self.value(child) for child in node.children]
        try:
            with np.errstate(all="raise"):
                found = self.combined(node, parts)
            if not cmath.isfinite(found.gain):
                raise OverflowError
        except ZeroDivisionError:
            self.formula.fail(node.children[-1], "This divides by 0.")
        except (OverflowError, FloatingPointError):
            self.formula.fail(node, "This is too large or too small for a float. Scale it.")
        self.limit(node, found.order)
        return found

    def limit(self, node: Node, order: int) -> None:
        if order > MAX_POWER:
            self.formula.fail(node, f"This has order {order}, and the limit for a text is {MAX_POWER}.")

    def combined(self, node: Node, parts: list[Rational]) -> Rational:
        if node.kind == "number":
            if float(node.value) == 0 and node.value.lower().partition("e")[0].strip("+-0."):
                raise OverflowError
            return Rational(float(node.value), {})
        if node.kind == "constant":
            return Rational(_CONSTANTS[node.value], {})
        if node.kind == "letter":
            if node.value not in (self.letters or {}):
                problem = f"{node.value!r} has no value. Put its number in. The methods of dsp.symbolic keep symbols."
                self.formula.fail(node, problem)
            return Rational((self.letters or {})[node.value], {})
        if node.kind == "variable":
            return Rational(1, {_VARIABLE: 1})
        if node.kind == "signal":
            return Rational(1, {_VARIABLE: int(parts[0].gain.real)}) if node.value == self.signal else Rational(0, {})
        if node.kind == "product":
            factors = zip(node.value, parts, strict=True)
            return _product([part if sign == "*" else _power(part, -1) for sign, part in factors])
        if node.kind == "sum":
            terms = [(sign, part) for sign, part in zip(node.value, parts, strict=True) if part.gain]
            return self.added(node, [part if sign == "+" else part._replace(gain=-part.gain) for sign, part in terms])
        if parts[-1].order:
            problem = "A filter is a ratio of polynomials, so its variable cannot be in here."
            self.formula.fail(node.children[-1], problem)
        if node.kind == "function":
            return Rational(_called(node.value, parts[0].gain), {})

        base, exponent = parts[0], complex(parts[1].gain)
        if not base.order:
            return Rational(_raised(base.gain, exponent), {})
        if exponent != round(exponent.real) or abs(exponent) > MAX_POWER:
            problem = f"A power of the variable must be a whole number from -{MAX_POWER} to {MAX_POWER}."
            self.formula.fail(node.children[1], problem)
        return _power(base, round(exponent.real))

    def added(self, node: Node, terms: list[Rational]) -> Rational:
        """Take out the lowest common denominator, and any common factors, and add what is left."""
        if len(terms) < 2:
            return terms[0] if terms else Rational(0, {})
        factors = {factor: None for term in terms for factor in term.powers}
        common = {factor: min(term.powers.get(factor, 0) for term in terms) for factor in factors}
        self.limit(node, Rational(1, common).order)
        rests = [Rational(term.gain, {f: term.powers.get(f, 0) - n for f, n in common.items()}) for term in terms]
        self.limit(node, max(rest.order for rest in rests))

        rows = [rest.gain * rest.polynomial(1) for rest in rests]
        total, sizes = reduce(np.polyadd, rows), reduce(np.polyadd, map(np.abs, rows))
        if not np.isfinite(sizes).all():
            raise OverflowError
        total = np.trim_zeros(np.where(np.abs(total) > 2 * EPS * sizes, total, 0), "f")
        if not len(total):
            return Rational(0, {})
        core = np.trim_zeros(total, "b")
        new = {tuple((core / core[0]).tolist()): 1} if len(core) > 1 else {}
        shift = {_VARIABLE: len(total) - len(core)}
        return _product([Rational(total[0], common), Rational(1, new), Rational(1, shift)])


def _product(parts: list[Rational]) -> Rational:
    if not all(part.gain for part in parts):
        return Rational(0, {})
    powers: Counter[Factor] = Counter()
    for part in parts:
        powers.update(part.powers)
    gain = math.prod(complex(part.gain) for part in parts)
    if not gain:
        raise OverflowError
    return Rational(gain if gain.imag else gain.real, {factor: n for factor, n in powers.items() if n})


def _power(base: Rational, n: int) -> Rational:
    return Rational(_raised(base.gain, n), {factor: n * own for factor, own in base.powers.items() if n})


def _raised(base: complex, exponent: complex) -> complex:
    is_real = not (base.imag or exponent.imag) and (base.real >= 0 or exponent.real % 1 == 0)
    value = float(base.real) ** exponent.real if is_real else complex(base) ** exponent
    if base and not value:
        raise OverflowError
    return value


def _called(function: str, argument: complex) -> complex:
    """A function's value: an exact 0 for cos(π/2) or sin(π), and a float if there is no imaginary part."""
    try:
        value = _FUNCTIONS[function](argument)
    except ValueError:  # at a singularity, such as ln(0)
        raise OverflowError from None
    if function in ("sin", "cos", "tan", "cot") and abs(value) < 2 * EPS * abs(argument):
        return 0.0
    if function in ("tan", "cot") and abs(value) > 1 / LAST_BITS:
        raise OverflowError
    return value if value.imag else value.real

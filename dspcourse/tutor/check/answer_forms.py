"""The forms that an answer can take, and when two answers of one form are the same."""

from typing import Any

import numpy as np

from ...filters import AnalogFilter, DigitalFilter
from ...numerics.tolerances import AGREEMENT, ROOT_ERROR
from .answers import Pair, factors, is_complex, multiplied, numbers
from .remarks import Unreadable
from .sensitivity import USUAL_FIGURES, Response, pole_fault, pole_figures
from .simulated_student import Slip

BY_HAND = 3e-3  # the relative error that four-digit arithmetic can accumulate
BY_COMPUTER = 1e-4
_ZERO = 1e-10  # the absolute error that is allowed where the right answer is 0


def agreeing(found: Any, right: Any, tolerance: float) -> np.ndarray:
    """Which entries agree. A small one is also allowed the rounding of its neighbours, and of four decimals."""
    magnitudes = np.abs(right)
    largest = magnitudes.max()
    floor = tolerance * (largest / 4 * (magnitudes.size > 1) + min(0.04, 10 * largest)) + _ZERO
    return (np.abs(found - right) <= tolerance * magnitudes + floor) & (largest < np.inf)


def padded(x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
    if len(x) == len(y):
        return [x, y]
    return [np.concatenate([p, np.zeros(max(len(x), len(y)) - len(p))]) for p in (x, y)]


def _finite(value: Any, is_real: bool = True) -> np.ndarray:
    found = np.ravel(value)
    if not (found.size and np.isfinite(found).all()):
        raise ValueError("the result is not finite.")
    if is_real and found.dtype.kind == "c" and is_complex(found):
        raise ValueError("the result is complex.")
    return found.real.astype(float) if is_real else found.astype(complex)


class Form:
    """A list of real numbers in a fixed order. Subclasses override what differs. `slack` scales the tolerance."""

    def __init__(self, slack: float = 1) -> None:
        self.slack = slack

    def read(self, name: str, value: Any) -> Any:
        """What a student gave."""
        return numbers(name, value)

    def as_written(self, slip: Slip, value: Any) -> Any:
        """A solver's result as a student would write it down, which is one more chance to slip."""
        return _finite(value)

    def entries(self, found: Any, right: Any, tolerance: float) -> np.ndarray:
        """Which entries are right, of two lists of one length."""
        return agreeing(found, right, self.slack * tolerance)

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        """Whether the numbers are close. An answer that describes a filter must also have no `fault`."""
        return len(found) == len(right) and bool(self.entries(found, right, tolerance).all())

    def fault(self, found: Any, right: Any) -> str:
        """How close numbers make a different filter, if they do: "unstable", "stable" or "response"."""
        return ""

    def figures(self, right: Any) -> int:
        """How many significant figures are sure to leave no fault."""
        return USUAL_FIGURES

    def accepts(self, found: Any, right: Any, tolerance: float) -> bool:
        return self.same(found, right, tolerance) and not self.fault(found, right)


class Poles(Form):
    """Values that decide stability as poles do. Reflection coefficients and an allpass's α count as real poles."""

    def __init__(self, analog: bool = False) -> None:
        super().__init__()
        self.analog = analog

    def fault(self, found: Any, right: Any) -> str:
        return pole_fault(found, right, self.analog)

    def figures(self, right: Any) -> int:
        return pole_figures(right, self.analog)


class Number(Form):
    def read(self, name: str, value: Any) -> Any:
        found = numbers(name, value)
        if len(found) > 1:
            has_comma = isinstance(value, tuple | str) and len(found) == 2
            comma = " A decimal takes a point, not a comma." if has_comma else ""
            raise Unreadable(f"`{name}` should be one number, but it holds {len(found)}.{comma}")
        return found


class Cosine(Number):
    """A number such as α. However small it is, it carries the error of an angle that was rounded to four figures."""

    def entries(self, found: Any, right: Any, tolerance: float) -> np.ndarray:
        return np.abs(found - right) <= tolerance * (np.abs(right) + 0.5)


class Alpha(Cosine, Poles):
    """A coefficient of an allpass map, which is stable between −1 and 1."""


class Radius(Number, Poles):
    """A pole's distance from the origin."""


class Whole(Number):
    def entries(self, found: Any, right: Any, tolerance: float) -> np.ndarray:
        # Only a slip's result can be a fraction here, and that is compared like any other number.
        return found == right if right[0] % 1 == 0 else super().entries(found, right, tolerance)


class Grid(Form):
    """Quantised values, such as integers, which must be exact."""

    def entries(self, found: Any, right: Any, tolerance: float) -> np.ndarray:
        return np.abs(found - right) <= ROOT_ERROR * np.abs(right)


class Taps(Form):
    """Coefficients, where zeros at the end change nothing."""

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        found, right = padded(found, right)
        return super().same(found, right, tolerance)


class Feedback(Taps):
    """The taps on the past outputs, which make an all-pole filter."""

    def _all_pole(self, taps: np.ndarray) -> Pair:
        return np.ones(1), np.append(1, -taps)

    def fault(self, found: Any, right: Any) -> str:
        return DIGITAL.fault(self._all_pole(found), self._all_pole(right))

    def figures(self, right: Any) -> int:
        return DIGITAL.figures(self._all_pole(right))


class Roots(Form):
    """Complex numbers in any order."""

    def read(self, name: str, value: Any) -> Any:
        return numbers(name, value, complex_too=True)

    def as_written(self, slip: Slip, value: Any) -> Any:
        return _finite(value, is_real=False)

    def entries(self, found: Any, right: Any, tolerance: float) -> np.ndarray:
        """Match each root to the nearest right one that is still unmatched, if that is near enough."""
        free, matched = list(right), []
        for root in found:
            nearest = min(free, key=lambda other: abs(other - root))  # noqa: B023
            matched.append(bool(agreeing(root, nearest, tolerance)))
            if matched[-1]:
                free.remove(nearest)
        return np.array(matched)


class PoleSet(Roots, Poles):
    """A filter's poles, in any order."""


class Ratio(Form):
    """A filter's two polynomials. They are kept lowest power first, and scaled so that `a` is monic."""

    def __init__(self, analog: bool) -> None:
        self.analog = analog

    def read(self, name: str, value: Any) -> Pair:
        given = factors(value, self.analog)
        pairs: Any = [given.ba] if isinstance(given, AnalogFilter | DigitalFilter) else given
        b, a = self._normalised(*multiplied(pairs))
        if not np.isfinite([*b, *a]).all():
            raise Unreadable("These coefficients differ too much in magnitude to make a filter.")
        return b, a

    def _normalised(self, b: np.ndarray, a: np.ndarray) -> Pair:
        b, a = b / a[0], a / a[0]
        return (b[::-1], a[::-1]) if self.analog else (b, a)

    def as_written(self, slip: Slip, value: Any) -> Pair:
        b, a = (self._trimmed(np.ravel(p).real) for p in value)
        b, a = _written_in_s(slip, b, a) if self.analog else _written_in_z(slip, b, a)
        b, a = self._normalised(self._trimmed(b), self._trimmed(a))
        return _finite(b), _finite(a)

    def _trimmed(self, p: np.ndarray) -> np.ndarray:
        """Without the highest powers, if they are 0."""
        used = np.flatnonzero(p)
        return p[used[0] :] if self.analog else p[: used[-1] + 1]

    def weighted(self, x: np.ndarray, y: np.ndarray, a: np.ndarray) -> list[np.ndarray]:
        """Two polynomials, padded to one length. In s, frequency is scaled by the mean magnitude of a's roots."""
        x, y = padded(x, y)
        if not (self.analog and len(a) > 1 and a[0]):
            return [x, y]
        weights = (abs(a[0]) ** (1 / (len(a) - 1))) ** (np.arange(len(x)) + 1.0 - len(a))
        return [x * weights, y * weights]

    def agree(self, x: np.ndarray, y: np.ndarray, tolerance: float, a: np.ndarray) -> bool:
        x, y = self.weighted(x, y, a)
        return bool(agreeing(x, y, tolerance).all())

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        (b, a), (right_b, right_a) = found, right
        if self.agree(b, right_b, tolerance, right_a) and self.agree(a, right_a, tolerance, right_a):
            return True
        if len(a) == len(right_a):
            return False
        # One of the two may have a common factor that the other has cancelled.
        return self.agree(np.convolve(b, right_a), np.convolve(right_b, a), tolerance / 4, np.convolve(a, right_a))

    def fault(self, found: Any, right: Any) -> str:
        return Response(right, self.analog, found).fault(found)

    def figures(self, right: Any) -> int:
        return Response(right, self.analog).figures()

    def filter(self, pair: Pair) -> AnalogFilter | DigitalFilter:
        b, a = pair
        return AnalogFilter.from_ba(b[::-1], a[::-1]) if self.analog else DigitalFilter.from_ba(b, a)


def _without_zeros(slip: Slip, b: np.ndarray) -> np.ndarray:
    kept = b[np.abs(b) > ROOT_ERROR * np.abs(b).max()]
    return kept if len(kept) < len(b) and slip("zeros_left_out") else b


def _written_in_s(slip: Slip, b: np.ndarray, a: np.ndarray) -> Pair:
    b = _without_zeros(slip, b)
    if slip("b_and_a_swapped"):
        return a, b
    if len(a) > 1 and slip("coefficients_reversed"):
        return b[::-1], a[::-1]
    if abs(a[0] - 1) > AGREEMENT and slip("a0_not_normalised"):
        return b, a / a[0]
    return (b, a[1:] / a[0]) if len(a) > 1 and slip("leading_one_left_out") else (b, a)


def _written_in_z(slip: Slip, b: np.ndarray, a: np.ndarray) -> Pair:
    if len(b) > 1 and abs(b[0]) < ROOT_ERROR * np.abs(b).max() and slip("positive_powers"):
        b = b[1:]
    if len(b) < len(a) and slip("positive_powers", 1):
        b = np.append(np.zeros(len(a) - len(b)), b)
    b = _without_zeros(slip, b)
    if slip("b_and_a_swapped"):
        b, a = a, b
    if slip("coefficients_reversed"):
        b, a = b[::-1], a[::-1]
    if len(a) > 1 and slip("feedback_sign"):
        a = np.append(a[0], -a[1:])
    if len(a) > 1 and slip("leading_one_left_out"):
        return b / a[0], a[1:] / a[0]
    if abs(a[0] - 1) > AGREEMENT:
        if slip("a0_not_normalised"):
            return b, a / a[0]
        if slip("a0_not_normalised", 1):
            return b, np.append(1, a[1:])
        if slip("a0_not_normalised", 2):
            return b / a[0], a
        if slip("a0_not_normalised", 3):
            return b * a[0], a / a[0]
        if len(a) > 1 and slip("a0_not_normalised", 4):
            return b / a[0], np.append(1, a[1:])
        b = slip.rarely(b, a0_not_normalised=b * a[0] / (b[0] or a[0]))  # divided by its own first coefficient
        if len(a) == len(b) == 3:
            b, a = slip.rarely([b, a], middle_not_normalised=[b * [1, a[0], 1], a * [1, a[0], 1]])
    return b, a


NUMBER, COSINE, WHOLE = Number(), Cosine(), Whole(slack=3)
BOUND = Number(slack=3)  # on an order: it divides by the logarithm of a ratio near 1, which magnifies rounding
BIN = Number(slack=1 / 5)  # the frequency of a DFT bin: it is one product, and must be told from its neighbour's
NUMBERS, GRID, TAPS, ROOTS = Form(), Grid(), Taps(), Roots()
ALPHA, RADIUS, REFLECTION, FEEDBACK = Alpha(), Radius(), Poles(), Feedback()
Z_POLES, S_POLES = PoleSet(), PoleSet(analog=True)
DIGITAL, ANALOG = Ratio(analog=False), Ratio(analog=True)

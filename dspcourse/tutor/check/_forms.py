"""The forms that an answer can take, and when two answers of one form are the same."""

from functools import reduce
from typing import Any

import numpy as np

from ...filters import AnalogFilter, DigitalFilter
from ._reading import Pair, Unreadable, factors, numbers
from ._slips import Slip

BY_HAND = 3e-3  # the relative error that four-digit arithmetic can gather
BY_COMPUTER = 1e-4


def close(found: Any, right: Any, tolerance: float) -> bool:
    """Whether each entry agrees. A small one is also allowed the rounding of its neighbours, and of four decimals."""
    largest = np.abs(right).max()
    floor = tolerance * (largest / 4 * (np.size(right) > 1) + min(0.04, 10 * largest)) + 1e-10
    return bool(np.isfinite(largest) and np.all(np.abs(found - right) <= tolerance * np.abs(right) + floor))


def _padded(x: np.ndarray, y: np.ndarray) -> list[np.ndarray]:
    return [np.concatenate([p, np.zeros(max(len(x), len(y)) - len(p))]) for p in (x, y)]


class Form:
    """A list of real numbers in a fixed order. The other forms change what they need to."""

    def read(self, name: str, value: Any) -> Any:
        return numbers(name, value)

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        return len(found) == len(right) and close(found, right, tolerance)

    def hint(self, name: str, found: Any, right: Any, tolerance: float) -> str:
        """What can be said of a wrong answer that matches no slip."""
        if len(found) == len(right):
            return ""
        return f"`{name}` has too {'many' if len(found) > len(right) else 'few'} entries."

    def written(self, slip: Slip, value: Any) -> Any:
        """A solver's result as a student would write it down, which is one more chance to slip."""
        return value


class Number(Form):
    def read(self, name: str, value: Any) -> Any:
        found = numbers(name, value)
        if len(found) > 1:
            comma = " A decimal takes a point, not a comma." if isinstance(value, tuple) and len(value) == 2 else ""
            raise Unreadable(f"`{name}` should be one number, but it holds {len(found)}.{comma}")
        return found


class Bound(Number):
    """The bound on an order. It divides by the logarithm of a ratio near 1, which magnifies rounding."""

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        return close(found, right, 3 * tolerance)


class Cosine(Number):
    """A number such as α. However small it is, it carries the error of an angle that was rounded to four figures."""

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        return bool(abs(found[0] - right[0]) <= tolerance * (abs(right[0]) + 0.5))


class Whole(Bound):
    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        # Only a slip's result can be a fraction here, and that is compared like any other number.
        return bool(found[0] == right[0]) if right[0] % 1 == 0 else super().same(found, right, tolerance)


class Taps(Form):
    """Coefficients, where zeros at the end change nothing."""

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        found, right = _padded(found, right)
        return close(found, right, tolerance)


class Roots(Form):
    """Complex numbers in any order."""

    def read(self, name: str, value: Any) -> Any:
        return numbers(name, value, complex_too=True)

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        from scipy.optimize import linear_sum_assignment

        if len(found) != len(right):
            return False
        rows, columns = linear_sum_assignment(np.minimum(np.abs(found[:, None] - right), 1e300))
        return all(close(x, y, tolerance) for x, y in zip(found[rows], right[columns], strict=True))

    def hint(self, name: str, found: Any, right: Any, tolerance: float) -> str:
        count = super().hint(name, found, right, tolerance)
        return count and f"{count} List both members of a conjugate pair, and a repeated root each time."


class Ratio(Form):
    """A filter's two polynomials. They are kept lowest power first, and scaled so that `a` is monic."""

    def __init__(self, analog: bool) -> None:
        self.analog = analog

    def read(self, name: str, value: Any) -> Pair:
        given = factors(value, self.analog)
        pairs: Any = [given.ba] if isinstance(given, AnalogFilter | DigitalFilter) else given
        b, a = (reduce(np.convolve, side) for side in zip(*pairs, strict=True))
        b, a = b / a[0], a / a[0]
        return (b[::-1], a[::-1]) if self.analog else (b, a)

    def _agree(self, x: np.ndarray, y: np.ndarray, tolerance: float, a: np.ndarray) -> bool:
        x, y = _padded(x, y)
        # In s, measure frequency in units of the poles' size, so that the coefficients are comparable.
        unit = abs(a[0]) ** (1 / (len(a) - 1)) if self.analog and len(a) > 1 and a[0] else 1.0
        weights = unit ** (np.arange(len(x)) + 1.0 - len(a))
        return close(x * weights, y * weights, tolerance)

    def same(self, found: Any, right: Any, tolerance: float) -> bool:
        (b, a), (right_b, right_a) = found, right
        if self._agree(b, right_b, tolerance, right_a) and self._agree(a, right_a, tolerance, right_a):
            return True
        # One of the two may have a common factor that the other has cancelled.
        crossed = np.convolve(b, right_a), np.convolve(right_b, a)
        return len(a) != len(right_a) and self._agree(*crossed, tolerance / 4, np.convolve(a, right_a))

    def hint(self, name: str, found: Any, right: Any, tolerance: float) -> str:
        (b, right_b), a, right_a = _padded(found[0], right[0]), found[1], right[1]
        if not self._agree(a, right_a, tolerance, right_a):
            numerator_is_right = self._agree(b, right_b, tolerance, right_a)
            return "The numerator is right, so look at the denominator." if numerator_is_right else ""
        largest = np.abs(right_b).argmax()
        if b[largest] and self._agree(b * right_b[largest] / b[largest], right_b, tolerance, right_a):
            return "The poles and zeros are right, but the gain is not."
        return "The denominator is right, so look at the numerator."

    def written(self, slip: Slip, value: Any) -> Any:
        b, a = (np.real(np.atleast_1d(p)) for p in value)
        if slip("b_and_a_swapped"):
            return a, b
        if self.analog:
            return (b[::-1], a[::-1]) if len(a) > 1 and slip("coefficients_reversed") else (b, a)
        if slip("coefficients_reversed"):
            return b[::-1], a[::-1]
        if len(a) > 1 and slip("feedback_sign"):
            return b, np.append(a[0], -a[1:])
        if abs(a[0] - 1) > 1e-9:
            if slip("a0_not_normalised"):
                return b, a / a[0]
            if slip("a0_not_normalised", 1):
                return b, np.append(1, a[1:])
            if slip("a0_not_normalised", 2):
                return b / a[0], a
        return b, a


NUMBER, BOUND, COSINE, WHOLE = Number(), Bound(), Cosine(), Whole()
NUMBERS, TAPS, ROOTS = Form(), Taps(), Roots()
DIGITAL, ANALOG = Ratio(analog=False), Ratio(analog=True)

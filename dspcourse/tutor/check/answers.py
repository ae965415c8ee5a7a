"""Turn whatever a student hands in into numbers or a filter, or say why that cannot be done."""

import re
from collections.abc import Iterator
from contextlib import suppress
from functools import reduce
from typing import Any

import numpy as np

from ...errors import FilterError
from ...filters import AnalogFilter, DigitalFilter, coercion, lti_objects
from ...filters.base import Filter
from .remarks import Unreadable, literal, quoted
from .typed_answers import as_text, formula, typed

Pair = tuple[np.ndarray, np.ndarray]

_LONGEST = 300  # coefficients; no question needs more, and the roots of thousands would take minutes


def is_blank(value: Any) -> bool:
    """Whether this is still the preset `...`, or None, or a list of nothing else."""
    if isinstance(value, list | tuple):
        return len(value) > 0 and all(item is ... or item is None for item in value)
    return value is ... or value is None


def is_complex(values: np.ndarray) -> bool:
    """Whether the imaginary parts are more than rounding to four digits would leave."""
    return np.abs(values.imag).max() > 1e-4 * np.abs(values).max()


def multiplied(pairs: list[Pair]) -> Pair:
    """The (b, a) of some factors in cascade."""
    b, a = (reduce(np.convolve, polynomials) for polynomials in zip(*pairs, strict=True))
    return b, a


def numbers(name: str, value: Any, complex_too: bool = False) -> np.ndarray:
    """A flat array of finite numbers, from one number, a list, a row, a column, or a formula for any of them."""
    if is_blank(value):
        raise Unreadable(f"`{name}` is not filled in yet.")
    if isinstance(value, str):
        value = typed(name, value, complex_too)
    elif isinstance(value, list | tuple) and any(isinstance(item, str) for item in value[:_LONGEST]):
        value = [x for item in value for x in (typed(name, item, complex_too) if isinstance(item, str) else [item])]
    found = None
    with suppress(Exception):  # any object may arrive here, and fail in its own way
        raw = np.asarray(list(value) if isinstance(value, set | frozenset) else value)
        if raw.dtype.kind in "iufc" or raw.dtype == object and not any(isinstance(x, str) for x in raw.flat):
            found = np.array([complex(x) for x in raw.flat]) if raw.dtype == object else raw.astype(complex)
    if found is None:
        raise Unreadable(f"`{name}` should hold only numbers, but it is {quoted(value)}.")
    if found.squeeze().ndim > 1:
        raise Unreadable(f"`{name}` should not be a table, but its shape is {found.shape}.")
    found = found.ravel()
    if found.size == 0:
        raise Unreadable(f"`{name}` is empty.")
    if not np.isfinite(found).all():
        raise Unreadable(f"`{name}` holds NaN or infinity. Look for a division by 0, or a log or root of a negative.")
    if complex_too:
        return found
    if is_complex(found):
        raise Unreadable(f"`{name}` should be real, but it is complex. Is a conjugate or an abs() missing?")
    return found.real


def one_polynomial(name: str, value: Any, analog: bool) -> np.ndarray:
    """A numerator or a denominator: its coefficients, a list of its factors' coefficients, or a formula."""
    value = as_text(value)
    if _has_variable(value):
        found = formula(name, value)
        num, den = found.gain * found.polynomial(1), np.trim_zeros(found.polynomial(-1), "b")
        delay = len(found.polynomial(-1)) - len(num)  # in z⁻¹, it is a polynomial in z over a power of z
        if len(den) > 1 or (len(found.polynomial(-1)) > 1 if analog else delay < 0):
            variable = "s" if analog else "z⁻¹"
            raise Unreadable(f"`{name}` should be a polynomial in {variable}. Or give all of H as one text.")
        value = num if analog else np.append(np.zeros(delay), num)
    elif isinstance(value, list | tuple) and 1 < len(value) <= _LONGEST and all(map(_is_factor, value)):
        value = reduce(np.convolve, (numbers(name, factor) for factor in value))
    coefficients = np.trim_zeros(numbers(name, value), "f" if analog else "b")
    if not 0 < len(coefficients) <= _LONGEST:
        raise Unreadable(f"`{name}` has far too many coefficients." if len(coefficients) else f"`{name}` is all zeros.")
    return coefficients


def _has_variable(value: Any) -> bool:
    return isinstance(value, str) and re.search("[sSzZ]", re.sub("sqrt|sin|cos", "", value)) is not None


def _is_factor(value: Any) -> bool:
    return (isinstance(value, list | tuple) or isinstance(value, np.ndarray) and value.ndim == 1) and 1 < len(value) < 9


def _pair(b: Any, a: Any, analog: bool) -> Pair:
    numerator, denominator = one_polynomial("b", b, analog), one_polynomial("a", a, analog)
    if denominator[0] == 0:
        raise Unreadable("`a` starts with 0. Its first entry is a₀, and the powers of z⁻¹ ascend from there.")
    return numerator, denominator


def _rows(value: Any) -> np.ndarray | None:
    """The rows of second-order sections, if that is what this is. One section may be a flat list."""
    with suppress(Exception):
        rows = [value] if np.ndim(value) == 1 else value
        if coercion.are_sections(rows) and 0 < len(rows) <= _LONGEST // 2:
            return np.asarray(rows, dtype=float)
    return None


def factors(value: Any, analog: bool) -> Filter | list[Pair]:
    """A filter as it was given: the package's own, or the (b, a) of each factor."""
    kind = AnalogFilter if analog else DigitalFilter
    with suppress(Exception):
        value = value.filter
    value = as_text(value)
    if isinstance(value, tuple) and len(value) == 2 and all(_has_variable(as_text(part)) for part in value):
        value = "({})/({})".format(*(as_text(part).rpartition("=")[2] for part in value))  # in z or in z⁻¹
    if isinstance(value, str) or lti_objects.is_system(value):
        try:
            value = coercion.analog("filter", value) if analog else coercion.digital("filter", value)
        except FilterError as error:
            given = f" {literal(value)}" if isinstance(value, str) else ""
            problem = str(error).splitlines()[0].removesuffix(":")
            raise Unreadable(f"The filter{given} cannot be read: {literal(problem)}") from None
    if isinstance(value, Filter):
        if not isinstance(value, kind):
            raise Unreadable(f"The filter should be {'analog' if analog else 'digital'}, and it is not.")
        return value
    # In s, two rows of six could be (b, a); but a stable denominator has no 0 in it.
    if (rows := _rows(value)) is not None and not (analog and len(rows) == 2 and rows[1].all()):
        return [_pair(row[:3], row[3:], analog) for row in rows]
    if isinstance(value, list | tuple | np.ndarray) and np.iterable(value):
        if len(value) == 2:
            return [_pair(value[0], value[1], analog)]
        if len(value) == 3 and np.iterable(value[1]):
            with suppress(ValueError):
                return kind.from_zpk(*value)
    forms = "(b, a) or an AnalogFilter" if analog else "(b, a), second-order sections or a DigitalFilter"
    raise Unreadable(f"The filter should be {forms}, but it is {quoted(value)}.")


def as_sections(pairs: list[Pair]) -> np.ndarray:
    """Digital factors of at most the second order, as a row of six coefficients each."""
    return np.array([[*[*b, 0, 0][:3], *[*a, 0, 0][:3]] for b, a in pairs])


def as_filter(given: Filter | list[Pair], analog: bool) -> Any:
    """What `factors` gave, as one filter."""
    if not isinstance(given, list):
        return given
    if len(given) > 1 and not analog:
        return DigitalFilter.from_sos(as_sections(given))
    return (AnalogFilter if analog else DigitalFilter).from_ba(*multiplied(given))


def with_names(names: list[str], values: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
    """Give answers their names, in order. With one value to spare, the filter is two of them: b and a."""
    rest = list(values)
    for name in names:
        if name == "filter" and len(values) == len(names) + 1:
            yield name, (rest.pop(0), rest.pop(0))
        elif rest:
            yield name, rest.pop(0)
    if rest:
        raise Unreadable(f"There are {len(values)} answers here, which is too many.")

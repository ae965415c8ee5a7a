"""Turn whatever a student hands in into numbers or a filter, or say why that cannot be done."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import numpy as np

from ... import _systems, _wanted
from ..._filter_base import Filter
from ...errors import FilterError
from ...filters import AnalogFilter, DigitalFilter
from ._verdict import literal, quoted

Pair = tuple[np.ndarray, np.ndarray]

_LONGEST = 300  # coefficients; no question needs more, and the roots of thousands would take minutes


class Unreadable(Exception):
    """An answer has the wrong form. The text is a remark for the student."""


def is_blank(value: Any) -> bool:
    """Whether this is still the preset `...`, or None, or a list of nothing else."""
    if isinstance(value, list | tuple):
        return len(value) > 0 and all(item is ... or item is None for item in value)
    return value is ... or value is None


def numbers(name: str, value: Any, complex_too: bool = False) -> np.ndarray:
    """A flat array of finite numbers, from one number, a list, a row or a column."""
    if is_blank(value):
        raise Unreadable(f"`{name}` is not filled in yet.")
    if isinstance(value, str):
        raise Unreadable(f"`{name}` is the text {quoted(value)}. Give numbers, with no quotation marks.")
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
    if np.abs(found.imag).max() > 1e-4 * np.abs(found).max():
        raise Unreadable(f"`{name}` should be real, but it is complex. Is a conjugate or an abs() missing?")
    return found.real


def _pair(b: Any, a: Any, analog: bool) -> Pair:
    top, bottom = (np.trim_zeros(numbers(*given), "f" if analog else "b") for given in (("b", b), ("a", a)))
    for name, values in (("b", top), ("a", bottom)):
        if not 0 < len(values) <= _LONGEST:
            raise Unreadable(f"`{name}` has far too many coefficients." if len(values) else f"`{name}` is all zeros.")
    if bottom[0] == 0:
        raise Unreadable("`a` starts with 0. Its first entry is a₀, and the powers of z⁻¹ ascend from there.")
    return top, bottom


def _rows(value: Any) -> np.ndarray | None:
    """The rows of second-order sections, if that is what this is. One section may be a flat list."""
    with suppress(Exception):
        rows = [value] if np.ndim(value) == 1 else value
        if _wanted.are_sections(rows) and 0 < len(rows) <= _LONGEST // 2:
            return np.asarray(rows, dtype=float)
    return None


def factors(value: Any, analog: bool) -> Filter | list[Pair]:
    """A filter as it was given: the package's own, or the (b, a) of each factor."""
    kind = AnalogFilter if analog else DigitalFilter
    with suppress(Exception):
        value = value.filter
    if isinstance(value, str) or _systems.is_system(value):
        try:
            value = _wanted.analog("filter", value) if analog else _wanted.digital("filter", value)
        except FilterError as error:
            given = f" {literal(value)}" if isinstance(value, str) else ""
            problem = str(error).splitlines()[0].removesuffix(":")
            raise Unreadable(f"The filter{given} cannot be read: {literal(problem)}") from None
    if isinstance(value, Filter):
        if not isinstance(value, kind):
            raise Unreadable(f"The filter should be {'analog' if analog else 'digital'}, and it is not.")
        return value
    if not analog and (rows := _rows(value)) is not None:
        return [_pair(row[:3], row[3:], analog) for row in rows]
    if isinstance(value, list | tuple | np.ndarray) and np.iterable(value):
        if len(value) == 2:
            return [_pair(value[0], value[1], analog)]
        if len(value) == 3 and np.iterable(value[1]):
            with suppress(ValueError):
                return kind.from_zpk(*value)
    forms = "(b, a) or an AnalogFilter" if analog else "(b, a), second-order sections or a DigitalFilter"
    raise Unreadable(f"The filter should be {forms}, but it is {quoted(value)}.")


def spread(names: list[str], values: tuple[Any, ...]) -> Iterator[tuple[str, Any]]:
    """Give answers their names, in order. With one value to spare, the filter is two of them: b and a."""
    rest = list(values)
    for name in names:
        if name == "filter" and len(values) == len(names) + 1:
            yield name, (rest.pop(0), rest.pop(0))
        elif rest:
            yield name, rest.pop(0)
    if rest:
        raise Unreadable(f"There are {len(values)} answers here, which is too many.")

"""Whether one expression follows from another, at the digits with which they are written.

It does if their numbers can be nudged, each within its rounding, until the two are the same function.
"""

import operator
from collections.abc import Callable
from decimal import Decimal
from typing import Any

import numpy as np

from ...parsing.evaluation import value_of
from ...parsing.tree import Formula, Node

_OPERATIONS = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv}
_SAME = 1e-6  # the relative difference between two functions that is put down to the search


def rewritten(node: Node, change: Callable[[Node], Node]) -> Node:
    """A tree with each of its leaves changed. The exponent of a power stays, if it is a plain number."""
    if not node.children:
        return change(node)
    if node.kind == "power" and node.children[0].first("variable"):
        return node._replace(children=(rewritten(node.children[0], change), node.children[1]))
    return node._replace(children=tuple(rewritten(child, change) for child in node.children))


def _rounding(text: str, is_new: bool) -> float:
    """How far a number may be from what it stands for. A short one is exact, unless it is a new line's result."""
    number = Decimal(text)
    if text.isdecimal():
        number = number.normalize()  # 31420 has four figures
    figures, unit = len(number.as_tuple().digits), 10.0 ** int(number.as_tuple().exponent)
    if figures >= 4:
        return 2 * unit if is_new else unit / 2  # a result may come of several rounded steps
    is_decimal = "." in text and number != 0
    return unit / 2 if figures == 3 and not text.isdecimal() or is_new and (is_decimal or figures == 3) else 0


def _at(node: Node, points: np.ndarray, numbers: dict[str, float]) -> Any:
    """An expression's values. The search needs hundreds, and this is far quicker than multiplying it out."""
    if node.kind in ("sum", "product"):
        total: Any = 0 if node.kind == "sum" else 1
        for sign, child in node.signed_children():
            total = _OPERATIONS[sign](total, _at(child, points, numbers))
        return total
    if node.kind == "power":
        return np.complex128(_at(node.children[0], points, numbers)) ** _at(node.children[1], points, numbers)
    if node.kind in ("function", "constant"):
        return value_of(Formula("", (node,), None), numbers).gain
    return points if node.kind == "variable" else numbers.get(node.value) or float(node.value)


def follows(before: Node, after: Node) -> bool:
    from scipy.optimize import least_squares

    old = {node.value for node in before.walk() if node.kind == "number"}
    inexact: dict[str, tuple[float, float]] = {}  # for each such number, its value and its rounding

    def loosened(node: Node) -> Node:
        if node.kind != "number" or not (rounding := _rounding(node.value, node.value not in old)):
            return node
        inexact[name := f"x{len(inexact)}"] = float(node.value), rounding
        return Node("letter", name, node.place)

    # Every coefficient shows at some radius between the smallest root and the largest.
    functions = [value_of(Formula("", (node,), None)) for node in (before, after)]
    radii = np.abs([root for H in functions for side in (1, -1) for root in H.roots(side) if root] or [1])
    count = 2 * len(radii) + 4
    points = np.geomspace(radii.min() / 2, 2 * radii.max(), count) * np.exp(2.4j * np.arange(1, count + 1))
    scale = np.abs(_at(before, points, {})) + np.abs(_at(after, points, {})) + np.full(count, np.finfo(float).tiny)
    first, second = rewritten(before, loosened), rewritten(after, loosened)

    def differences(nudges: np.ndarray) -> np.ndarray:
        numbers = {name: x + nudge * step for (name, (x, step)), nudge in zip(inexact.items(), nudges, strict=True)}
        difference = (_at(first, points, numbers) - _at(second, points, numbers)) / scale / _SAME
        return np.append(difference.real, difference.imag)

    left = differences(start := np.zeros(len(inexact)))
    for method in ("dogbox", "trf"):  # the first is quick, but can stall at a bound
        if inexact and np.abs(left).max() > 1:
            left = least_squares(differences, start, bounds=(-1.001, 1.001), method=method, ftol=1e-3, max_nfev=25).fun
    return bool(np.abs(left).max() <= 1)

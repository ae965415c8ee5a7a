"""Numbers, polynomials and transfer functions, written in LaTeX as a teacher would write them."""

import math
from collections.abc import Callable, Iterable, Sequence
from decimal import Decimal
from typing import Any

import mpmath
import numpy as np

from .._roots import counted

Polynomial = Sequence[float] | np.ndarray


def _decimal(x: Any) -> Decimal:
    """x to 15 digits, which drops the last bits, in which machines differ."""
    return Decimal(mpmath.nstr(x, 15) if isinstance(x, mpmath.mpf) else f"{x:.14e}")


def rounded(x: Any, digits: int = 4) -> str:
    """x with at least `digits` decimals and significant figures: 0.6570, 0.008201, 3.256e-18, but 0.5."""
    if x == 0:
        return "0"
    exact = Decimal(f"{_decimal(x):.{max(11, digits + 1)}e}")
    power = exact.adjusted()
    text = f"{exact:.{max(digits, digits - 1 - power)}f}" if -4 <= power < 6 else f"{exact:.{digits - 1}e}"
    figures, e, exponent = text.partition("e")
    if Decimal(text) == exact:
        figures = figures.rstrip("0").rstrip(".")
    return figures + e + exponent.lstrip("+")


def num(x: Any, digits: int = 4) -> str:
    """A real number."""
    if abs(x) == math.inf:
        return r"\infty" if x > 0 else r"-\infty"
    figures, e, exponent = rounded(x, digits).partition("e")
    return rf"{figures}\times 10^{{{exponent}}}" if e else figures


def arg(x: Any) -> str:
    """A real number fit to follow an operator or take a power: in brackets if it needs them."""
    text = num(x)
    return f"({text})" if x < 0 or "times" in text else text


def cnum(z: complex, digits: int = 4, pair: bool = False) -> str:
    """A complex number, or with `pair` the number and its conjugate. A part that is only dust is left out."""
    re, im = (part if abs(part) > 1e-12 * abs(z) else 0.0 for part in (z.real, z.imag))
    if not im:
        return num(re, digits)
    size = "" if (text := num(abs(im), digits)) == "1" else text
    sign = r"\pm " if pair else "- " if im < 0 else "+ "
    return f"{num(re, digits)} {sign}{size}j" if re else f"{sign if pair else sign.strip('+ ')}{size}j"


def angle(w: float) -> str:
    """A digital frequency as a multiple of π."""
    multiple = num(round(w / math.pi, 13))
    return {"0": "0", "1": r"\pi", "-1": r"-\pi"}.get(
        multiple, rf"{multiple}\,\pi" if "^" in multiple else rf"{multiple}\pi"
    )


def db(loss: float) -> str:
    """A level in dB, to a thousandth, or to two figures if it is smaller than that."""
    level = round(loss, 3) if abs(loss) > 0.00095 else float(f"{round(loss, 9):.1e}")
    return rf"{num(level)}\text{{ dB}}"


def frac(top: str, bottom: str) -> str:
    """A fraction; just its top if the bottom is 1."""
    return top if bottom == "1" else rf"\frac{{{top}}}{{{bottom}}}"


def power(base: str, exponent: int) -> str:
    """A power, with nothing for an exponent of 0 and the bare base for 1."""
    return "" if exponent == 0 else base if exponent == 1 else f"{base}^{{{exponent}}}"


def term(coefficient: complex, symbol: str, digits: int = 4) -> str:
    """A coefficient times a symbol, with no needless 1; nothing at all if the coefficient is 0."""
    text = cnum(complex(coefficient), digits)
    if text == "0" or not symbol:
        return "" if text == "0" else text
    if "j" in text:
        return f"({text}){symbol}"
    return {"1": symbol, "-1": f"-{symbol}"}.get(text, text + (r"\," if "^" in text else "") + symbol)


def total(terms: Iterable[str]) -> str:
    """A sum of signed terms."""
    first, *rest = [text for text in terms if text] or ["0"]
    return first + "".join(f" - {text[1:]}" if text.startswith("-") else f" + {text}" for text in rest)


def long_sum(name: str, terms: Iterable[str], per_line: int = 3) -> list[str]:
    """name = a sum, on as many lines as it needs."""
    kept = [text for text in terms if text] or ["0"]
    rest = [total([r"\quad{}", *kept[i : i + per_line]]) for i in range(per_line, len(kept), per_line)]
    return [f"{name} = {total(kept[:per_line])}", *rest]


def in_z(coefficients: Polynomial, digits: int = 4) -> str:
    """A polynomial that ascends in z⁻¹."""
    dust = 1e-14 * min(1, max(map(abs, coefficients)))
    return total(term(c, power("z", -n), digits) for n, c in enumerate(coefficients) if abs(c) > dust)


def in_s(coefficients: Polynomial, digits: int = 4, variable: str = "s") -> str:
    """A polynomial that descends in s."""
    top = len(coefficients) - 1
    return total(term(c, power(variable, top - n), digits) for n, c in enumerate(coefficients))


def listed(lines: list[str], most: int = 8) -> list[str]:
    """The lines of a list, cut short if there are many."""
    return lines if len(lines) <= most else [*lines[: most - 1], rf"\text{{and {len(lines) - most + 1} more}}"]


def distinct(roots: Iterable[complex]) -> list[tuple[complex, str]]:
    """Each real root and conjugate pair once, with a note of its multiplicity."""
    notes = {1: "", 2: r"\quad\text{(twice)}"}
    return [(r, notes.get(m, rf"\quad\text{{({m} times)}}")) for r, m in counted(roots) if r.imag >= 0]


def point(z: complex) -> str:
    """A point of the z-plane with its conjugate, with enough digits to tell it from the unit circle."""
    gap = abs(1 - abs(z))
    digits = max(4, 1 - math.floor(math.log10(gap))) if 1e-12 < gap < 1 else 4
    return cnum(z if abs(z) > 1e-14 else 0j, digits, pair=True)


def images(kind: str, roots: Iterable[complex], image: Callable[[complex], str], plane: str = "s") -> list[str]:
    """A line for each zero or pole: where it is, and what becomes of it."""
    lines = []
    for root, note in distinct(roots):
        source = point(root) if plane == "Z" else cnum(root, pair=True)
        lines.append(rf"\text{{{kind} }} {plane} = {source} \;\to\; {image(root)}{note}")
    return listed(lines)


def enough_digits(sections: Sequence[tuple[Polynomial, Polynomial]], points: np.ndarray, response: np.ndarray) -> int:
    """The fewest digits at which these factors (highest power first) still give the response to 0.1%."""
    for digits in range(4, 15):
        change = np.ones(len(points), dtype=complex)
        with np.errstate(all="ignore"):
            for section in sections:
                top, bottom = (
                    np.polyval([float(rounded(c, digits)) for c in p], points) / np.polyval(p, points) for p in section
                )
                change *= top / bottom
            known = np.isfinite(response) & ~np.isnan(change)
            error = np.nan_to_num(np.abs(response * (change - 1))[known])
        if error.max(initial=0) <= 1e-3 * np.abs(response[known]).max(initial=0):
            return digits
    return 15

"""Answers that are typed as formulas. They are read by the package's own parser, and never run."""

import re
from typing import Any

from ...errors import FilterError
from ...parsing.evaluation import Rational, value_of
from ...parsing.parser import read
from .remarks import Unreadable, literal

# For each unit: how it may be typed after a number, and the answers that are in it.
_UNITS = {
    "rad/sample": (r"rad(ian)?s?( */ *sample| per sample)?", r"w0?|new_edge"),
    "rad/s": (r"rad(ian)?s?( */ *s(ec)?| per second)", r"Omega.*|centre|bandwidth|cutoff|lowest|highest"),
    "Hz": (r"(?P<kilo>k)?Hz", r"f(_.*)?|width"),
    "dB": (r"dB", r".*_db"),
    "samples": (r"samples?", r"delay"),
    "bits": (r"bits?", r"bits|places"),
}


def as_text(value: Any) -> Any:
    """A SymPy expression in s or z as its text, and anything else as it is."""
    return str(value.as_expr()) if type(value).__module__.startswith("sympy") and value.free_symbols else value


def formula(name: str, text: str) -> Rational:
    """The value of what stands after any equals sign."""
    text = text.rpartition("=")[2]
    if re.search(r"log *\(", text):
        raise Unreadable(f"In `{name}`, `log` could have either base. Write `ln` or `log10`.")
    try:
        parsed = read(re.sub(r"(?<![A-Za-z])i(?![A-Za-z])", "j", text))
        if letter := parsed.sides[0].first("letter"):
            raise Unreadable(
                f"`{name}` is {literal(text)}, with the letter {literal(letter.value)}. Put its number in."
            )
        return value_of(parsed)
    except (FilterError, ValueError, ArithmeticError) as error:
        problem = str(error).splitlines()[0].removesuffix(":")
        raise Unreadable(f"`{name}` is the text {literal(text)}, which cannot be read: {literal(problem)}") from None


def _without_unit(name: str, text: str) -> str:
    """A unit may follow a number, but it must be the answer's own."""
    wanted = next((unit for unit, (_, names) in _UNITS.items() if re.fullmatch(names, name)), "")
    for unit, (spelling, _) in _UNITS.items():
        if match := re.fullmatch(rf"(?P<number>.*[^A-Za-z ]|.*pi) *(?:{spelling}) *", text):
            if unit != wanted:
                should = f"should be in {wanted}" if wanted else "has no unit"
                raise Unreadable(f"`{name}` {should}, but {literal(text)} is in {unit}.")
            return f"1000*({match['number']})" if match.groupdict().get("kilo") else match["number"]
    return text


def _number(name: str, text: str) -> complex:
    if (found := formula(name, _without_unit(name, text))).order:
        raise Unreadable(f"`{name}` should be a number, but {literal(text)} has s or z in it.")
    return found.gain


def typed(name: str, text: str, has_pairs: bool) -> list[complex]:
    """The value of a formula such as 0.3π, or of each in a list. One with ± in it has two."""
    text = text.rpartition("=")[2].strip()
    if "," in text and text[:1] + text[-1:] in ("[]", "{}"):
        text = text[1:-1]
    items = (re.sub(r"\+/?-", "±", text) if has_pairs else text).split(",")
    return [_number(name, item.replace("±", sign)) for item in items for sign in ("+-" if "±" in item else "+")]

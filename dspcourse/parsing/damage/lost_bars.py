"""A fraction whose bar has become a line break, a row of dashes, or nothing at all."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..tokens import Token, fail
from ..tree import Formula, Node
from .terms import Signed, are_distinct, divides_by_variable, factors_of, is_implied, power_in

_NO_BAR = "A fraction's bar may have been lost. Type a fraction as `(numerator)/(denominator)`."


def in_tokens(text: str, tokens: list[Token]) -> Iterator[str]:
    """A line break, outside any brackets, between two things that would be multiplied."""
    if any(token.kind == "signal" for token in tokens):
        return
    has_fraction = any(token.kind == "frac" or token.text in ("/", "over") for token in tokens)
    depth = 0
    for before, after in pairwise(tokens):
        depth += (before.text in ("(", "[", "{")) - (before.text in (")", "]", "}"))
        ends_an_atom = before.kind in ("number", "vulgar", "name", "raised") or before.text in (")", "]", "}")
        is_new_line = "\n" in text[before.end : after.start] and depth == 0 and after.text != "{"
        if is_new_line and ends_an_atom and after.starts_an_atom:
            if not has_fraction or after.kind == "number":
                _refuse_stacked(text, text[: before.end], text[after.start : tokens[-1].end], after.start)
            yield f"Two lines are read as multiplied. {_NO_BAR} For a product, type `*` between them."


def in_tree(formula: Formula, top: Node) -> Iterator[str]:
    """A transfer function with no denominator."""
    if any(divides_by_variable(node) for node in top.walk()):
        return
    if top.is_bare("sum"):
        yield from _on_two_lines(formula, top.signed_children())
    if _has_run_together(formula, top):
        yield f"This is read as `{top}`, which has no denominator. {_NO_BAR}"


def refuse_drawn_bar(text: str) -> None:
    """Stop at a fraction whose bar is drawn as a row of dashes."""
    if bar := re.search(r"[-_]{3,}", text):
        _refuse_stacked(text, text[: bar.start()], text[bar.end() :], bar.start())


def _refuse_stacked(text: str, above: str, below: str, place: int) -> None:
    above, below = (re.sub(r".*=", "", part).strip() for part in (above, below))
    if not (above and below) or "\n" in above + below:
        above, below = "numerator", "denominator"
    advice = f"Type it on one, as ({above})/({below}), or type * for a product."
    fail(text, place, f"This looks like a fraction on two lines. {advice}")


def _on_two_lines(formula: Formula, terms: Signed) -> Iterator[str]:
    """A second line that starts with a minus may continue a sum, or may be a denominator."""
    text = formula.text
    powers = [power_in(term) for _, term in terms]
    is_one_series = are_distinct(powers) and all(a > b for a, b in pairwise(powers))  # type: ignore[operator]
    for _, term in terms[1:]:
        if minus := re.search(r"\n\s*-(\s*)[(\[{]*$", text[: term.place]):
            if not minus[1] and not is_one_series:
                _refuse_stacked(text, text[: minus.start()], text[minus.start() :], term.place)
            if not (minus[1] and is_one_series and formula.variable == "z"):
                yield f"Two lines are read as one sum. {_NO_BAR} For a sum, type it on one line."


def _has_run_together(formula: Formula, top: Node) -> bool:
    """Whether this could be a numerator and a denominator side by side.

    Two terms with the same power suggest it. So does a product with no sign in an H(s), which nearly always has a
    denominator. An H(z) need not have one, so there the sign is a gap between two factors that both have z.
    """
    terms = top.children if top.is_bare("sum") else [top]
    powers = [power for term in terms if (power := power_in(term)) is not None]
    if len(set(powers)) < len(powers):
        return True
    for term in terms:
        for (_, left), (_, right) in pairwise(factors_of(term)):
            before = formula.text[: right.place]
            is_gap = re.search(r"\s[(\[][(\[\s]*$", before) and left.first("variable") and right.first("variable")
            if is_implied(formula.text, right) and (formula.variable == "s" or is_gap):
                return True
    return False

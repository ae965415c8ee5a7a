"""Powers that have lost their raised type, and other numbers that run together."""

import re
from collections.abc import Iterator
from itertools import pairwise

from ..doubts import either
from ..tree import Formula
from .terms import Signed, factors_of, is_implied


def in_tree(formula: Formula) -> Iterator[str]:
    """The doubts about every sum, product and power."""
    if number := re.search(r"(?<![-+*/^=\s])\s+([(\[][0-9]+(?:\.[0-9]+)?[)\]])[\s.,;]*$", formula.text):
        yield f"The closing `{number[1]}` is read as a factor. If it is a label, or the marks, leave it out."
    for node in formula.walk():
        if node.kind == "sum":
            yield from _in_a_sum(formula, node.signed_children())
        elif node.kind == "product":
            yield from _in_a_product(formula, node.signed_children())
        elif node.kind == "power" and node.children[0].is_bare("number"):
            base, exponent = node.children
            if digits := re.fullmatch(r"([0-9]+)\.10", base.value):
                literal, other = f"{digits[1]}.1^{exponent}", f"{digits[1]}*10^{exponent}"
                yield either("The point may be a multiplication sign.", literal, other)


def _in_a_sum(formula: Formula, terms: Signed) -> Iterator[str]:
    """Copied from a page, z⁻¹, e⁻⁰·² and 10⁻³ lose their raised type, and each becomes a subtraction."""
    for k, ((_, left), (sign, right)) in enumerate(pairwise(terms)):
        if sign != "-":
            continue
        base, exponent = factors_of(left)[-1][1], factors_of(right)[0][1]  # the two factors beside the minus
        earlier, others = terms[:k], terms[:k] + terms[k + 2 :]
        is_spaced = bool(re.search(r"\s-\s+[(\[{]*$", formula.text[: exponent.place]))
        is_whole = exponent.is_bare("number") and exponent.value.isdecimal()

        if base.is_bare("variable", "z") and is_whole:
            if right is exponent:  # z − 1 is a factor, but a polynomial has only one constant term
                is_doubtful = any(not term.first("variable") for _, term in others)
            else:  # z-1*x may be a delay, but a quotient after the minus is a term of its own
                is_doubtful = "/" not in right.value and not is_spaced
            is_certain = any(term.kind == "number" for _, term in earlier)  # as in 1 + z-1
        elif base.is_bare("constant", "e"):
            is_doubtful = True
            is_certain = bool(others) or right is not exponent or not is_whole  # but (e-1) could be meant
        elif base.is_bare("number", "10"):
            is_doubtful = left is not base and is_whole and not is_spaced  # as in 2*10-3
            is_certain = False
        else:
            continue
        if not is_doubtful:
            continue

        difference = f"({base}) - {exponent}"
        power = f"{base}^-{exponent}" if is_whole else f"{base}^(-{exponent})"
        if is_certain and not is_spaced:
            formula.fail(exponent, f"This may be a lost power. Write {power}, or else {difference}.")
        yield either("A power may have been lost.", difference, power)


def _in_a_product(formula: Formula, factors: Signed) -> Iterator[str]:
    """The doubts about each two factors that stand side by side."""
    for (_, left), (sign, right) in pairwise(factors):
        after = formula.text[right.place :]
        is_beside = sign == "*" and is_implied(formula.text, right)

        if left.is_bare("number") and sign == "*" and right.is_bare("number"):  # 2*103, for 2×10³
            if power := re.fullmatch("10([1-9][0-9]?)", right.value):
                yield either("A power may have been lost.", f"{left}*({right})", f"{left}*10^{power[1]}")
        elif left.is_bare("number") and is_beside and "frac" in after[:6]:  # 2\frac{1}{2}, for 2½
            if re.fullmatch(r"[0-9]+ [0-9]+/[0-9]+", f"{left} {right}"):
                yield either("This may be a mixed number.", f"{left}*({right})", f"({left} + {right})")
        elif left.is_bare("constant", "e") and is_beside:  # e(aT), for e^(aT)
            if not (right.first("variable") or right.first("signal")):
                yield either("A power may have been lost.", f"e*({right})", f"e^({right})")
        elif left.is_bare("power") and sign == "/" and right.is_bare("number"):  # e^-1/2 or 2^1/2
            base, exponent = left.children
            is_root = base.kind == "number" and exponent.value == "1"
            if not exponent.bracketed and (base.value == "e" or is_root):
                literal, other = f"({left})/{right}", f"{base}^({exponent}/{right})"
                yield either("An exponent may have lost its brackets.", literal, other)

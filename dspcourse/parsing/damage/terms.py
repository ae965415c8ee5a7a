"""The shape of a sum's terms, which shows whether they could be one polynomial."""

import re

from ..tree import Node

Signed = list[tuple[str, Node]]  # terms or factors, each with its sign


def factors_of(node: Node) -> Signed:
    """A term's factors. One that is in brackets counts as a single factor."""
    return node.signed_children() if node.is_bare("product") else [("*", node)]


def is_implied(text: str, factor: Node) -> bool:
    """Whether a factor stands beside the one before it, with no sign between them."""
    return not text[: factor.place].rstrip("([{ ").endswith(("*", "/", "cdot", "times"))


def joined(kind: str, parts: Signed, bracketed: bool = False) -> Node:
    """The sum or the product of some parts."""
    signs, children = zip(*parts, strict=True)
    if len(parts) == 1 and signs[0] in "+*":
        return children[0]._replace(bracketed=bracketed or children[0].bracketed)
    return Node(kind, "".join(signs), children[0].place, children, bracketed)


def power_in(node: Node) -> int | None:
    """The power of the variable in a single term, such as −2 in 0.5z⁻². Anything else has none."""
    if not node.first("variable"):
        return 0
    if node.kind == "variable":
        return 1
    if node.kind == "power" and node.children[0].kind == "variable":
        exponent = str(node.children[1])
        return int(exponent) if re.fullmatch(r"-?[0-9]{1,9}", exponent) else None
    if node.kind != "product":
        return None
    powers = [power_in(child) for child in node.children]
    if None in powers:
        return None
    return sum(-(n or 0) if sign == "/" else n or 0 for sign, n in zip(node.value, powers, strict=True))


def are_distinct(powers: list[int | None]) -> bool:
    """Whether terms with these powers could be one polynomial."""
    return None not in powers and len(set(powers)) == len(powers)


def divides_by_variable(node: Node) -> bool:
    """Whether this is a quotient, or a negative power, with the variable in its denominator."""
    if node.kind == "power":
        base, exponent = node.children
        return base.value != "z" and bool(base.first("variable")) and exponent.value == "-"
    factors = node.signed_children() if node.kind == "product" else []
    return any(sign == "/" and factor.first("variable") for sign, factor in factors)

"""A student's own lines of algebra, for any problem: find the first that does not follow from the one before."""

import re
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ... import arguments
from ...errors import FilterError
from ...parsing.evaluation import value_of
from ...parsing.parser import read
from ...parsing.tree import Formula, Node
from ...typeset import latex
from ...typeset.plaintext import from_latex
from .answer_forms import ANALOG, BY_HAND, DIGITAL, NUMBER
from .answers import Pair
from .clues import Clue, locate
from .filter_clues import in_coefficients
from .following import follows, rewritten
from .remarks import literal
from .verdict import Verdict

_FILTER = re.compile(r"[HGY][\w']*(\(.*\))?")  # such as H(z), or Y(z)/X(z)
_PART = re.compile(r"(?i)num(erator)?|den(ominator)?|[ABDN]\(.*\)")  # that is worked by itself
_DEFINED = re.compile(r"(?P<name>[^\W\d]\w*)(?P<inverse>⁻¹|\^[({]?-1[)}]?)?")


def algebra(text: str) -> Verdict:
    """Find the first of your own lines that does not follow from the one before it (lecture 05).

    Parameters
    ----------
    text : str
        An expression in s or z on each line, which may start with "=" or "H(z) =". A line such as ``s = ...`` or
        ``z^-1 = ...`` states a substitution, and one such as ``T = 0.5`` gives a letter its value. Each number may be
        rounded at its last digit. The verdict's `.line` counts from 1, and skips blank lines.

    Examples
    --------
    >>> algebra("1/(s + 1) \\n s = 2(1 - z^-1)/(1 + z^-1) \\n (1 + z^-1)/(3 + z^-1)")  # doctest: +ELLIPSIS
    ✗ Not right yet. Line 3 does not follow from line 1. ...the wrong sign...in the denominator...
    """
    lines = [line.strip() for line in arguments.instance("text", text, str).splitlines() if line.strip()]
    working, steps = _Working(), []
    for number, line in enumerate(lines, start=1):
        try:
            with np.errstate(all="ignore"):
                steps += [(number, *step) for step in working.steps(number, line)]
        except (ValueError, ArithmeticError) as error:
            problem = str(error).splitlines()[0].partition(" See character")[0]
            steps.append((number, 0, Clue("unreadable", f"Line {number} cannot be read: {literal(problem)}")))
            break
    faults = [(number, source, clue) for number, source, clue in steps if clue]
    if not steps:
        return Verdict("not attempted", ("Give at least two lines, so that there is a step to check.",))
    if not faults:
        return Verdict("right", ("Each line follows from the one before, at the digits that you wrote.",))

    (number, source, clue), *others = faults
    earlier = "what stands before it" if source == number else f"line {source}"
    remarks = [f"Line {number} does not follow from {earlier}."] if source else []
    remarks.append(clue.words)
    if others:
        remarks.append(f"There is also a fault in line {others[0][0]}.")
    elif steps[-1][0] > number:
        remarks.append("The later lines follow from the wrong one, so this is the only step to correct.")
    return Verdict("wrong", tuple(remarks), clues=(clue.name,), line=number)


class _Working:
    """The lines so far."""

    def __init__(self) -> None:
        self._letters: dict[str, Node] = {}
        self._last: dict[str, tuple[int, Node]] = {}  # for H and for each part, the latest expression and its line
        self._subject = "H"
        self._substitutions: list[tuple[str, Node]] = []  # that have been stated, and are still to be made

    def steps(self, number: int, line: str) -> Iterator[tuple[int, Clue | None]]:
        """For each step in a line: the line that it starts from, and what is wrong with it."""
        first, *others = (part.strip() for part in re.split("=|≈|->|→", re.sub(r"(?i)^(let|put|so) |#.*", "", line)))
        if others and _FILTER.fullmatch(first):
            self._subject = "H"
        elif others and _PART.fullmatch(first):
            self._subject = first
        elif others and (defined := _DEFINED.fullmatch(first)):
            yield from self._definition(number, defined, others)
            return
        elif first:
            others.insert(0, first)
        for node in map(self._read, others):
            if self._subject in self._last:
                source, before = self._last[self._subject]
                yield source, _fault(self._substituted(before, node) if self._subject == "H" else before, node)
            self._last[self._subject] = number, node

    def _read(self, text: str) -> Node:
        formula = read(text)
        node = rewritten(formula.sides[0], lambda leaf: self._letters.get(leaf.value, leaf))
        if letter := node.first("letter"):
            raise FilterError(f"{letter.value} has no value. Put its number in, or give it a line of its own above.")
        value_of(Formula(formula.text, (node,), formula.variable))
        return node

    def _definition(self, number: int, defined: re.Match[str], forms: list[str]) -> Iterator[tuple[int, Clue | None]]:
        target, nodes = read(defined["name"]).sides[0], list(map(self._read, forms))
        for before, after in pairwise(nodes):
            yield number, _fault(before, after)
        one = Node("number", "1", 0)
        value = Node("product", "*/", 0, (one, nodes[-1])) if defined["inverse"] else nodes[-1]
        if target.kind == "variable":
            self._substitutions.append((target.value, value))
        elif target.kind == "letter":
            self._letters[target.value] = value
        else:
            raise FilterError(f"{defined['name']} is not one letter, so it cannot be given a value.")

    def _substituted(self, node: Node, after: Node) -> Node:
        """Make the stated substitutions. One from s to z waits for as long as the working stays in s."""
        while self._substitutions:
            variable, value = self._substitutions[0]
            if _variable(value) != variable == _variable(after):
                break
            node = rewritten(node, lambda leaf: value if leaf[:2] == ("variable", variable) else leaf)  # noqa: B023
            del self._substitutions[0]
        return node


def _variable(node: Node) -> str:
    return found.value if (found := node.first("variable")) else ""


def _fault(before: Node, after: Node) -> Clue | None:
    """What has changed between two expressions, if they differ."""
    old, new = _variable(before), _variable(after)
    if old and new and old != new:
        advice = "State the substitution on a line above it. For impulse invariance, check each side by itself."
        return Clue("no_substitution", f"It is in {new}, and what it comes from is in {old}. {advice}")
    if follows(before, after):
        return None
    is_analog = "s" in (old, new)
    right, found = _polynomials(before, is_analog), _polynomials(after, is_analog)
    if not (old or new):
        name, words = locate("it", NUMBER, found[0], right[0], BY_HAND) or ("one_entry", "Its value has changed.")
        return Clue(name, words.replace("`it`", "It"))
    form = ANALOG if is_analog else DIGITAL
    tolerance = BY_HAND / 10 if form.same(found, right, BY_HAND) else BY_HAND
    clue = next(in_coefficients(form, found, right, tolerance), None)
    if clue and clue.name == "one_entry" and len(found[1]) == len(right[1]) == 1:  # a polynomial by itself
        return clue._replace(words=_with_powers(clue.words).replace(", in the numerator", ""))
    if clue and clue.name in ("one_entry", "numerator", "denominator"):
        return clue._replace(words=f"Take it as one fraction, multiplied out. {_with_powers(clue.words)}")
    return clue or Clue("several", "It differs in more than one coefficient, so work this step again.")


def _with_powers(words: str) -> str:
    """A clue that names a term by its power of z, and not by its place in a list."""

    def term(entry: re.Match[str]) -> str:
        return f"that of {from_latex(latex.power('z', -int(entry[1])))}" if int(entry[1]) else "the constant"

    return re.sub(r"`[ab]\[(\d+)\]`", term, words)


def _polynomials(node: Node, is_analog: bool) -> Pair:
    """The numerator and the monic denominator, ascending in s or in z⁻¹."""
    H = value_of(Formula("", (node,), None))
    b, a = np.real_if_close(H.gain * H.polynomial(1)), np.real_if_close(H.polynomial(-1))
    if is_analog:
        return b[::-1], a[::-1]
    b, a = (np.pad(p, (max(len(a), len(b)) - len(p), 0)) for p in (b, a))
    return np.trim_zeros(b, "b") if b.any() else b[:1], np.trim_zeros(a, "b")

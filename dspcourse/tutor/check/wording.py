"""A question as an exam prints it, and its hints: the words of wording.toml, with the numbers of the givens."""

import linecache
import re
import string
import sys
import tomllib
import warnings
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

import numpy as np

from ... import arguments
from ...errors import FilterError
from ...steps import Shown, latex_of
from ...typeset import latex
from ...typeset.layout import few
from ...typeset.plaintext import from_markdown
from ...typeset.polynomials import Variable

_PLACE = re.compile(r"<([A-Za-z_][\w.\[\]]*)(?:/([A-Za-z_][\w.\[\]]*))?(?::([^<>\s]+))?>")
_ZERO = 1e-13  # a coefficient this small, beside the largest, is round-off and is not printed
_NAMES = {"butterworth": "Butterworth", "chebyshev1": "Chebyshev I", "chebyshev2": "Chebyshev II"}
_HEADINGS = {"idea": "the idea", "formula": "the formula", "start": "the first step"}  # of a kind's hints
_VARIABLES = {letter: Variable(letter, is_delay=letter in "zZ") for letter in "sSzZ"}


@dataclass(frozen=True, repr=False)
class Text(Shown):
    """Markdown with maths, which a notebook typesets."""

    markdown: str

    def _repr_markdown_(self) -> str:
        return self.markdown

    def __repr__(self) -> str:
        if self.markdown.startswith("```"):
            return self.markdown.partition("\n")[2].removesuffix("\n```")
        without_links = re.sub(r"\[([^]]*)\]\([^)]*\.ipynb[^)]*\)", r"\1", self.markdown)
        return from_markdown(re.sub(r"\$\$(.+?)\$\$", _as_lines, without_links, flags=re.DOTALL))


def _as_lines(displayed: re.Match[str]) -> str:
    """Displayed maths as inline maths, with each of its rows on a line."""
    rows = re.split(r"\\\\(?:\[\w+\])?", re.sub(r"\\(begin|end)\{\w+\}|&", "", displayed[1]))
    return "\n".join(f"${' '.join(row.split())}$" for row in rows if row.strip())


def show(text: str, /, **values: Any) -> None:
    """Typeset working in a notebook, with the value of each ``<name>`` put in (lectures 01 to 14).

    Parameters
    ----------
    text : str
        Markdown, with maths between dollar signs. ``<w:pi>`` writes an angle as a multiple of π, ``<x:()>``
        brackets a negative number, and ``<b/a:z>`` writes a filter. docs/questions.md lists the styles.
    **values
        By default, the caller's own variables.

    Examples
    --------
    >>> show("$T = 1/<fs> = <T>$ s", fs=400, T=1 / 400)
    T = 1/400 = 0.0025 s
    """
    caller = sys._getframe(1)
    written = Text(filled(text, caller.f_globals | caller.f_locals | values))
    used = {re.split(r"[.\[]", field)[0] for place in _PLACE.findall(text) for field in place[:2]}
    for name in sorted(values.keys() - used):
        warnings.warn(f"{name} has no effect, since the text has no <{name}>.", stacklevel=2)
    _display(written)


def show_code() -> None:
    """Show the code above this call in a solution's cell, which is folded to hide the typesetting (lectures 01 to 14).

    It leaves out nbgrader's markers, and the lines that preset an answer to ``...``.

    Examples
    --------
    >>> show_code()  # in a notebook, the cell's earlier lines come first in its output
    """
    caller = sys._getframe(1)
    above = linecache.getlines(caller.f_code.co_filename)[: caller.f_lineno - 1]
    if code := "".join(line for line in above if not re.match(r" *### (BEGIN|END)|\w+ = \.\.\.", line)).strip():
        _display(Text(f"```python\n{code}\n```"))


def _display(text: Text) -> None:
    if "IPython" in sys.modules:
        sys.modules["IPython.display"].display(text)
    else:
        print(text)


@cache
def tables(name: str) -> dict[str, dict[str, Any]]:
    """One of the TOML files beside this one."""
    return tomllib.loads((files(__package__) / f"{name}.toml").read_text(encoding="utf-8"))


def _entry(kind: str, givens: Mapping[str, Any]) -> dict[str, Any]:
    """A kind's words. A table under it, such as [analog_band.highpass], changes them where a given is that word."""
    entry = tables("wording")[kind]
    for value in givens.values():
        if isinstance(value, str):
            entry = entry | entry.get(value, {})
    return entry


def statement(kind: str, givens: Mapping[str, Any]) -> str:
    return filled(_entry(kind, givens)["text"], givens)


def hints(kind: str, givens: Mapping[str, Any]) -> dict[str, str]:
    return {heading: filled(_entry(kind, givens)[key], givens) for key, heading in _HEADINGS.items()}


def own_hints(hints: str | Sequence[str], givens: Mapping[str, Any]) -> tuple[dict[str, str], str]:
    """One question's hints under their headings, from their name in hints.toml or their texts; and any section."""
    if isinstance(hints, str):
        entry = dict(tables("hints")[arguments.choice("hints", hints, tables("hints"))])
    elif isinstance(hints, list | tuple) and [type(hint) for hint in hints] == [str] * len(_HEADINGS):
        entry = dict(zip(_HEADINGS.values(), hints, strict=True))
    else:
        raise FilterError(f"hints must be a list of three texts, or a name such as '05.7', but it is {hints!r}.")
    section = entry.pop("section", "")
    return {heading: filled(text, givens) for heading, text in entry.items()}, section


def filled(text: str, values: Mapping[str, Any]) -> str:
    """The text, with each <name:style> written out."""

    def value_of(field: str) -> Any:
        try:
            return string.Formatter().get_field(field, (), values)[0]
        except (LookupError, AttributeError, TypeError):
            raise FilterError(f"The text has <{field}>, but there is no such value. Give it by name.") from None

    def put(place: re.Match[str]) -> str:
        if place[2] is None:
            return written(value_of(place[1]), place[3] or "")
        if place[3] not in _VARIABLES:
            raise FilterError(f"{place[0]} must say what the fraction is in, as in <b/a:z> or <b/a:s>.")
        x = _VARIABLES[place[3]]
        return x.ratio(_ascending(value_of(place[1]), x), _ascending(value_of(place[2]), x))

    return _PLACE.sub(put, text.strip())


def _ascending(p: Any, x: Variable) -> np.ndarray:
    p = np.atleast_1d(p)
    p = np.where(np.abs(p) < _ZERO * np.abs(p).max(), 0, p) if x.is_delay else p[::-1]
    return p.astype(complex if np.iscomplexobj(p) else float)


def written(value: Any, style: str = "") -> str:
    """One value, in LaTeX."""
    if isinstance(value, str):
        return _NAMES.get(value, value)
    if isinstance(value, Shown):
        return "$$\n\n$$".join(latex_of(value))  # each line is displayed by itself
    if style in _VARIABLES:
        return _VARIABLES[style].polynomial(_ascending(value, _VARIABLES[style]), latex.DIGITS)
    if style in ("x", "y"):  # the taps of a difference equation; those on y start one sample back
        first = 1 if style == "y" else 0
        delays = (f"{style}[n-{n}]" if n else "x[n]" for n in range(first, first + len(value)))
        terms = latex.total(latex.term(float(c), sample) for c, sample in zip(value, delays, strict=True))
        return terms if style == "x" or terms.startswith("-") else f"+ {terms}"
    if style in ("poles-s", "poles-z"):
        x = _VARIABLES[style[-1]]
        return "".join(f"({x.polynomial(_ascending([1, -p], x), latex.DIGITS)})" for p in value)
    if style == "sections":
        return r" \cdot ".join(_VARIABLES["z"].ratio(row[:3], row[3:]) for row in np.asarray(value, float))
    if np.ndim(value):
        return "[" + r",\ ".join(few([f"{{{written(entry, style)}}}" for entry in value], 24)) + "]"
    return _number(complex(value) if np.iscomplexobj(value) else float(value), style)


def _number(x: Any, style: str) -> str:
    if style == "pi":
        return latex.angle(x)
    if style == "T":
        return latex.num(latex.Period(x))
    if style == "()":
        return latex.arg(x)
    if style == "+":
        return latex.total(["x", latex.cnum(x)]).removeprefix("x ")
    if x == round(x.real) and abs(x) < 1e10:
        return str(round(x.real))
    if style == "" or style.isdecimal():
        return latex.cnum(x, int(style or latex.DIGITS))
    raise FilterError(f"There is no style {style!r}. docs/questions.md lists them.")

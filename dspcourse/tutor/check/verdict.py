"""What a check tells the student."""

import html
import re
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

from ...errors import FilterError
from ...terminal import printable
from .search import Explanation, Named
from .sections import address, label, place
from .slips import SLIPS

if TYPE_CHECKING:
    from matplotlib.axes import Axes

_MOST_SLIPS = 3  # that are spelt out

# For each status: its heading, and the colour of the bar beside it.
_LOOK = {
    "right": ("✓ Right.", "#009e73"),
    "wrong": ("✗ Not right yet.", "#d55e00"),
    "unfinished": ("… Not finished.", "#0072b2"),
    "not attempted": ("○ Not attempted.", "#999999"),
}


@printable
@dataclass(frozen=True, repr=False)
class Verdict:
    """The outcome of a check. It is true if the answer is right, and it never holds the answer (lectures 01 to 14).

    Attributes
    ----------
    status : {"right", "wrong", "unfinished", "not attempted"}
    remarks : tuple of str
        What the check noticed.
    slips : tuple of str
        The names of the known mistakes that lead to this answer.
    clues : tuple of str
        The names of what the check found without knowing the slip, such as "one_entry". docs/practice.md lists them.
    line : int or None
        From `algebra`: the first line that does not follow, counting from 1.

    Examples
    --------
    >>> import dspcourse as dsp
    >>> verdict = dsp.check.question("analog_frequency", f=1000, fs=8000).check(6283)
    >>> verdict.ok, verdict.status, verdict.slips
    (False, 'wrong', ('no_prewarping',))
    """

    status: str
    remarks: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()
    _kind: str = field(default="", compare=False)  # of question, given as the anchor of the section that teaches it
    clues: tuple[str, ...] = ()
    _explanation: Explanation = field(default=Explanation(), compare=False)  # if it says more than the slips' names
    _credit: float = field(default=0.0, compare=False)  # the share of the marks that `grade --partial` gives
    _drawing: Callable[[], Any] | None = field(default=None, compare=False)
    line: int | None = None

    @property
    def ok(self) -> bool:
        """True if the answer is right and complete."""
        return self.status == "right"

    def __bool__(self) -> bool:
        return self.ok

    def plot(self) -> "Axes":
        """Plot a wrong filter's response over the right one, or what came out in a task (lectures 01 to 14).

        Examples
        --------
        >>> import dspcourse as dsp
        >>> ax = dsp.check.question("bilinear", num=[3], den=[1, 3], T=0.5).check([1, 1], [2, 0.5]).plot()
        """
        if self._drawing is None:
            raise FilterError("This verdict has no wrong filter to draw. For any other, use dsp.plot.magnitude.")
        return self._drawing()

    def _paragraphs(self, written: Callable[[str], str], pointer: Callable[[str], str]) -> list[str]:
        slips = self._explanation.slips or tuple(map(Named, self.slips))
        later = "It also comes" if self._explanation.together else "You also get it"
        paragraphs = [written(" ".join(self.remarks))] if self.remarks else []
        for n, (slip, where) in enumerate(slips[:_MOST_SLIPS]):
            when, advice = SLIPS[slip]
            story = f"{later if n else 'This is what you get'} {when}{where}. {advice}"
            paragraphs.append(f"{written(story)} See {pointer(place(slip, self._kind))}.")
        if self.status == "wrong" and self._kind and not slips:
            paragraphs.append(f"See {pointer(self._kind)}.")
        return paragraphs

    def __repr__(self) -> str:
        text = "\n".join(self._paragraphs(str, label)).replace("`", "")
        return f"{_LOOK[self.status][0]} {text}".rstrip()

    def _repr_html_(self) -> str:
        heading, colour = _LOOK[self.status]
        texts = self._paragraphs(_as_html, _as_link)
        style = f"border-left: 4px solid {colour}; padding: 0.3em 0.8em; max-width: 50em"
        return f'<div style="{style}"><b>{heading}</b> {"<br>".join(texts)}</div>'

    def _ipython_display_(self) -> None:
        # Displayed, and not returned as the cell's result, which nbgrader would try to read as a mark.
        from IPython.display import display

        display({"text/html": self._repr_html_(), "text/plain": repr(self)}, raw=True)
        if self._drawing:
            from matplotlib import pyplot as plt

            with suppress(ValueError, ArithmeticError):  # some answers make no filter that can be drawn
                figure = self._drawing().figure
                display(figure)
                plt.close(figure)


def _as_html(text: str) -> str:
    """Not Markdown: inside <code>, what a student typed is neither markup nor maths."""
    return re.sub("`(.*?)`", r"<code>\1</code>", html.escape(text))


def _as_link(anchor: str) -> str:
    text, link = html.escape(label(anchor)), address(anchor)
    return f'<a href="{link}">{text}</a>' if link else text

"""Practice without end: a new problem on each call, with a check and a worked solution (lectures 02 to 07)."""

import hashlib
import numbers
import secrets
import sys
import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from itertools import count
from typing import Any

from .. import _inputs
from .._plaintext import from_markdown
from ..errors import FilterError
from ..steps import Shown, Steps
from .check._kinds import KINDS
from .check._question import ValueQuestion
from .practice_topics import TOPICS, Draft

__all__ = ["Problem", "practice"]


class _Dice:
    """Choices that depend on the text alone. No library promises that of its random numbers, but SHA-256 does."""

    def __init__(self, text: str) -> None:
        self._text, self._throws = text, count()

    def __call__(self, options: Sequence[Any]) -> Any:
        digest = hashlib.sha256(f"{self._text}/{next(self._throws)}".encode(errors="surrogatepass")).digest()
        return options[int.from_bytes(digest) % len(options)]


class Problem(ValueQuestion, Shown):
    """One practice problem, as made by `practice` (lectures 02 to 07).

    Attributes
    ----------
    topic, seed
        Give these to `practice` to get the same problem again.
    given : dict
        The problem's numbers, by name. Edges are in rad/sample, unless there is an fs.

    Examples
    --------
    >>> problem = practice("lowpass_to_lowpass", seed=1)  # doctest: +ELLIPSIS
    Practice: ...
    >>> list(problem.given)
    ['num', 'den', 'edge', 'new_edge']
    """

    _carries_marks = False

    def __init__(self, topic: str, seed: int | str, draft: Draft) -> None:
        super().__init__(KINDS[draft.kind], draft.givens, {})
        self.topic, self.seed, self.given = topic, seed, dict(draft.givens)
        self._draft, self._optional, self._on_show = draft, self._names[:-1], False

    def solution(self) -> Steps:
        """The whole worked solution, as numbered steps (lectures 02 to 07).

        Examples
        --------
        >>> problem = practice("order", seed=1)  # doctest: +ELLIPSIS
        Practice: ...
        >>> problem.check(problem.solution()["Order"].value).ok
        True
        """
        return Steps(replace(step, number=n) for n, step in enumerate(self._draft.work(), start=1))

    def _repr_markdown_(self) -> str:
        seed = f" (seed {self.seed})" if isinstance(self.seed, int) else ""  # text may be anything, or private
        final = "order" if self.topic == "order" else "b, a"
        usage = f"Check your answer with `problem.check({final})`"
        if self._optional:
            usage += f", or a step on the way with `problem.check({', '.join(f'{n}=...' for n in self._optional)})`"
        heading = f"**Practice: {self.topic.replace('_', ' ')}**{seed}"
        return f"{heading}\n\n{self._draft.text}\n\n{usage}. `problem.solution()` shows the working."

    def __repr__(self) -> str:
        return from_markdown(self._repr_markdown_().replace("$$", "$"))

    def _ipython_display_(self) -> None:
        if not self._on_show:
            from IPython.display import display

            display({"text/markdown": self._repr_markdown_(), "text/plain": repr(self)}, raw=True)

    def _show(self) -> None:
        """Show the problem now, and not a second time if it is also this cell's last line."""
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if shell is None:
            print(self)
            return

        def cell_ended(result: Any) -> None:
            self._on_show = False
            shell.events.unregister("post_run_cell", cell_ended)

        self._ipython_display_()
        self._on_show = True
        shell.events.register("post_run_cell", cell_ended)


def practice(topic: str, seed: int | str | None = None) -> Problem:
    """Make a problem with numbers fit for a calculator, and show it (lectures 02 to 07).

    Parameters
    ----------
    topic : str
        "order", "impulse_invariance", "bilinear", "lowpass_to_lowpass", "lowpass_to_highpass",
        "lowpass_to_bandpass" or "lowpass_to_bandstop".
    seed : int or str, optional
        Such as a student's id. A seed gives the same problem on every machine; with none, each call gives a new one.

    Examples
    --------
    >>> problem = practice("bilinear", seed="student-1")  # doctest: +ELLIPSIS
    Practice: bilinear...
    >>> problem.check(b=[1, 1], a=[1, 0.5]).status
    'wrong'
    """
    topic = _inputs.choice("topic", topic, TOPICS)
    if seed is None:
        seed = secrets.randbelow(1_000_000)
    if isinstance(seed, bool) or not isinstance(seed, str | numbers.Integral):
        raise FilterError(f"seed must be a whole number or text, such as 7 or 'student-1', but it is {seed!r}.")
    seed = seed if isinstance(seed, str) else int(seed)
    dice = _Dice(f"{topic}/{unicodedata.normalize('NFC', str(seed).strip())}")
    while True:  # until the numbers are ones with which no known slip can pass
        draft = TOPICS[topic](dice)
        if draft and not (problem := Problem(topic, seed, draft)).blind_spots:
            problem._show()
            return problem

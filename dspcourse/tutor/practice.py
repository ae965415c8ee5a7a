"""Practice without end: a new problem on each call, with a check and a worked solution (lectures 02 to 13)."""

import hashlib
import numbers
import secrets
import sys
import unicodedata
from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import count
from typing import Any, overload

from .. import arguments
from ..errors import FilterError
from ..steps import Steps
from .check.kinds import KINDS
from .check.remarks import listed
from .check.simulated_student import Way
from .check.value_question import ValueQuestion
from .topics import TOPICS
from .topics.draft import Draft

__all__ = ["Problem", "practice"]


class _SeededChoices:
    """Choices that depend on the text alone. No library promises that of its random numbers, but SHA-256 does."""

    def __init__(self, text: str) -> None:
        self._text, self._draws = text, count()

    def __call__(self, options: Sequence[Any]) -> Any:
        digest = hashlib.sha256(f"{self._text}/{next(self._draws)}".encode(errors="surrogatepass")).digest()
        return options[int.from_bytes(digest) % len(options)]


class Problem(ValueQuestion):
    """One practice problem, as made by `practice` (lectures 02 to 13).

    Attributes
    ----------
    topic, seed, level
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

    def __init__(self, topic: str, seed: int | str, draft: Draft, level: int = 1) -> None:
        super().__init__(KINDS[draft.kind], draft.givens, {})
        self.topic, self.seed, self.given = topic, seed, dict(draft.givens)
        self.level, self._draft, self._is_displayed = level, draft, False
        self._tolerance *= draft.slack
        self._optional = self._names[:-1] if self._names[-1] in ("filter", "order") else []

    def _unseen(self, compare: Callable[..., list[str]]) -> list[Way]:
        """Only the slips that the topic guards against count, since a later one must not change a seed's problem."""
        return [way for way in super()._unseen(compare) if TOPICS[self.topic].is_guarded(*way)]

    def solution(self) -> Steps:
        """The whole worked solution, as numbered steps (lectures 02 to 13).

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
        level = f", level {self.level}" if self.level > 1 else ""
        final = ", ".join(name for name in self._names if name not in self._optional).replace("filter", "b, a")
        usage = f"Check your answer with `problem.check({final})`."
        if stages := [*self._optional, *self._steps]:
            usage += f" On the way you can check {listed(stages)}, as in `problem.check({stages[0]}=...)`."
        heading = f"**Practice: {self.topic.replace('_', ' ')}{level}**{seed}"
        ending = "`problem.hint()` gives a hint, and `problem.solution()` the working."
        return f"{heading}\n\n{self._statement()}\n\n{usage} {ending}"

    def _statement(self) -> str:
        return self._with_figures(self._draft.text) if self._draft.text else super()._repr_markdown_()

    def _ipython_display_(self) -> None:
        if not self._is_displayed:
            from IPython.display import display

            display({"text/markdown": self._repr_markdown_(), "text/plain": repr(self)}, raw=True)

    def _show(self) -> None:
        """Show the problem now, and not a second time if it is also this cell's last line."""
        shell = sys.modules["IPython"].get_ipython() if "IPython" in sys.modules else None
        if shell is None:
            print(self)
            return

        def cell_ended(result: Any) -> None:
            self._is_displayed = False
            shell.events.unregister("post_run_cell", cell_ended)

        self._ipython_display_()
        self._is_displayed = True
        shell.events.register("post_run_cell", cell_ended)


@overload
def practice() -> None: ...
@overload
def practice(topic: str, seed: int | str | None = None, *, level: int = 1) -> Problem: ...
def practice(topic: str | None = None, seed: int | str | None = None, *, level: int = 1) -> Problem | None:
    """Make a problem with numbers fit for a calculator, and show it; or list the topics (lectures 02 to 13).

    Parameters
    ----------
    topic : str, optional
        "order", "impulse_invariance", "bilinear", "lowpass_to_lowpass", "lowpass_to_highpass",
        "lowpass_to_bandpass", "lowpass_to_bandstop", "spec_by_bilinear", "spec_by_sampling", "analog_bands",
        "structures" or "fixed_point".
    seed : int or str, optional
        Such as a student's id. A seed gives the same problem on every machine; with none, each call gives a new one.
    level : {1, 2}
        Level 2 is harder: its prototypes are real second-order filters, or its order is higher. "order" has no level 2.

    Examples
    --------
    >>> problem = practice("bilinear", seed="student-1")  # doctest: +ELLIPSIS
    Practice: bilinear...
    >>> problem.check(b=[1, 1], a=[1, 0.5]).status
    'wrong'
    """
    if topic is None and seed is None and level == 1:
        width = max(map(len, TOPICS)) + 2
        print('Choose a topic, as in dsp.practice("bilinear"):')
        print(*(f"  {name!r:{width}}  {each.asks}" for name, each in TOPICS.items()), sep="\n")
        return None
    problem = draw_problem(
        arguments.choice("topic", topic, TOPICS), secrets.randbelow(1_000_000) if seed is None else seed, level
    )
    problem._show()
    return problem


def draw_problem(topic: str, seed: int | str, level: int) -> Problem:
    topic = arguments.choice("topic", topic, TOPICS)
    level = arguments.whole(f"For {topic}, level", level, 1, len(TOPICS[topic].levels))
    if isinstance(seed, bool) or not isinstance(seed, str | numbers.Integral):
        raise FilterError(f"seed must be a whole number or text, such as 7 or 'student-1', but it is {seed!r}.")
    seed = seed if isinstance(seed, str) else int(seed)
    name = f"{topic} {level}" if level > 1 else topic
    pick = _SeededChoices(f"{name}/{unicodedata.normalize('NFC', str(seed).strip())}")
    while True:
        if draft := TOPICS[topic].levels[level - 1](pick):
            problem = Problem(topic, seed, draft, level)
            if not problem._unseen(problem._kind.differing):  # by the numbers alone, which fixes a seed's problem
                return problem

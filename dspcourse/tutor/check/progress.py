"""What the checks have said in this notebook."""

import sys
from collections.abc import Sequence
from dataclasses import dataclass, field
from types import CodeType
from typing import Any

from ... import arguments
from .remarks import quoted
from .verdict import Verdict


@dataclass
class _Record:
    """A question is known by its text, since running its given cell again makes a new object."""

    notebook: dict[str, Any] | None = None  # its variables
    marks: list[float] = field(default_factory=list)
    written: float = 0
    statuses: dict[str, dict[Any, str]] = field(default_factory=dict)  # by question: each line's latest
    mistakes: dict[tuple[str, str], tuple[str, ...]] = field(default_factory=dict)  # by question and wrong answer

    def status(self, question: str) -> str:
        """As the grader sees it: a line that tries out another answer takes nothing from one that is right."""
        found = list(self.statuses.get(question, {}).values())
        return "right" if "right" in found else found[-1] if found else ""


RECORD = _Record()


def note(question: str, answers: dict[str, Any], verdict: Verdict, is_whole: bool, caller: CodeType) -> None:
    """Remember a verdict. A check of only one part, or of a value on the way, changes no mark."""
    if is_whole:
        statuses = RECORD.statuses.setdefault(question, {})
        line = caller.co_code, caller.co_names, caller.co_consts  # the same each time that its cell is run
        statuses.pop(line, None)
        statuses[line] = verdict.status
    if verdict.status == "wrong":
        answer = " ".join(quoted(value) for value in answers.values() if not callable(value))
        RECORD.mistakes[question, answer] = verdict.slips if verdict._explanation.together else verdict.slips[:1]


def start(marks: Sequence[float], *, written: float = 0) -> None:
    """Tell `summary` what this notebook's questions are worth. Each set's first cell does (lectures 01 to 14).

    Parameters
    ----------
    marks : list of float
        The marks of `question1`, `question2` and so on.
    written : float
        The marks of the written answers, which a person gives.

    Examples
    --------
    >>> start(marks=[1, 2, 2], written=2)
    """
    worth = [arguments.positive("Each of marks", each) for each in arguments.vector("marks", marks)]
    written = arguments.positive("written", written) if written else 0
    notebook = sys._getframe(1).f_globals
    if notebook is not RECORD.notebook:
        RECORD.notebook, RECORD.statuses, RECORD.mistakes = notebook, {}, {}
    RECORD.marks, RECORD.written = worth, written

"""The summary that ends each set: the marks so far, and what to revise."""

import re
import sys
from collections import defaultdict

from .base_question import Question
from .progress import RECORD
from .sections import link, place, practice_for
from .slips import SLIPS
from .wording import Text

_STATES = {"wrong": "not right yet", "unfinished": "not finished", "not attempted": "not attempted", "": "not checked"}


def summary() -> Text:
    """This notebook's marks so far, what is unfinished, and what to revise (lectures 01 to 14).

    It goes by the checks that have run since the kernel started.

    Examples
    --------
    >>> import dspcourse as dsp
    >>> dsp.check.start(marks=[1, 2])
    >>> question1 = dsp.check.question("radians", f=1000, fs=8000)
    >>> verdict = question1.check("π/4")
    >>> dsp.check.summary()  # doctest: +ELLIPSIS
    Marks so far: 1 of 3...Question 2, 2 marks: not checked...
    """
    notebook = sys._getframe(1).f_globals
    questions = {
        int(name.removeprefix("question")): value
        for name, value in notebook.items()
        if re.fullmatch(r"question\d+", name) and isinstance(value, Question)
    }
    texts = {number: question._repr_markdown_() for number, question in sorted(questions.items())}
    marks = dict(enumerate(RECORD.marks, start=1)) if notebook is RECORD.notebook else {}
    statuses = {number: RECORD.status(texts.get(number, "")) for number in marks or texts}
    if not statuses:
        return Text("There are no questions here yet. Run a set's cells first.")

    unfinished = []
    for number, status in statuses.items():
        if status != "right":
            worth = f", {_marks(marks[number])}" if marks else ""
            advice = _advice(questions[number]._section) if number in questions else "Run its cells."
            unfinished.append(f"- Question {number}{worth}: {_STATES[status]}. {advice}")
    recurring = _recurring(texts, {number: question._section for number, question in questions.items()})
    parts = [_total(statuses, marks)]
    for heading, lines in (("Still to do", unfinished), ("Mistakes that came more than once", recurring)):
        parts += [f"**{heading}**", "\n".join(lines)] if lines else []
    return Text("\n\n".join(parts))


def _marks(count: float) -> str:
    return f"{count:g} mark{'' if count == 1 else 's'}"


def _total(statuses: dict[int, str], marks: dict[int, float]) -> str:
    right = [number for number, status in statuses.items() if status == "right"]
    if not marks:
        return f"**Right so far: {len(right)} of {len(statuses)} questions.**"
    total = f"**Marks so far: {sum(marks[number] for number in right):g} of {sum(marks.values()):g}.**"
    if RECORD.written:
        total += f" Your instructor gives up to {_marks(RECORD.written)} more, for the written answer."
    return total


def _advice(section: str) -> str:
    return f"Revise {link(section)}, and then try {practice_for(section)}."


def _recurring(texts: dict[int, str], sections: dict[int, str]) -> list[str]:
    """A line for each slip that explains two different wrong answers, and for each other question that had several."""
    made_in: dict[str, list[int]] = defaultdict(list)
    tries: dict[int, int] = defaultdict(int)
    for number, text in texts.items():
        for (question, _), slips in RECORD.mistakes.items():
            if question == text:
                tries[number] += 1
                for slip in slips:
                    made_in[slip].append(number)

    lines = []
    for slip, numbers in sorted(made_in.items(), key=lambda item: -len(item[1])):
        if len(numbers) > 1:
            where = " and ".join(f"question {number}" for number in dict.fromkeys(numbers))
            when, advice = SLIPS[slip]
            revise = _advice(place(slip, sections[numbers[0]]))
            lines.append(f"- {len(numbers)} answers, in {where}, were what you get {when}. {advice} {revise}")
            for number in numbers:
                tries.pop(number, None)
    several = {number: count for number, count in tries.items() if count > 1}
    return lines + [f"- Question {n} had {count} wrong answers. {_advice(sections[n])}" for n, count in several.items()]

"""The class's report: how the marks are spread, what went wrong, and what to teach again."""

import math
import re
import statistics
from collections import Counter, defaultdict
from urllib.parse import quote

from ...tutor.check.sections import label, place, sections
from ...tutor.check.slips import SLIPS
from .assignment import Assignment
from .entry import Entry
from .markup import page, table, tag, text

_MOST_BARS = 16
_MOST_SLIPS = 12
_WIDEST_BAR = 14  # em


def _bar(share: float, caption: str) -> str:
    return f'<span class="bar" style="width: {share * _WIDEST_BAR:.2f}em"></span>{caption}'


def _histogram(scores: list[float], most: float) -> list[str]:
    step = max(1, math.ceil(most / (_MOST_BARS - 1)))
    counts = Counter(math.floor(score / step) * step for score in scores)
    rows = []
    for low in sorted({*range(0, math.floor(most) + 1, step), *counts}, reverse=True):
        is_one_score = low >= most or (step == 1 and all(score % 1 == 0 for score in scores))
        span = f"{low}" if is_one_score else f"{low} to under {low + step}"
        rows.append([span, _bar(counts[low] / max(counts.values()), str(counts[low]))])
    summary = (
        f"{len(scores)} students. Out of {most:g}, the mean is {statistics.mean(scores):.1f} and the median "
        f"{statistics.median(scores):g}; the lowest is {min(scores):g} and the highest {max(scores):g}."
    )
    return [tag("h2", "The marks"), tag("p", summary), table(["Score", "Students"], rows)]


def _questions(entries: list[Entry], assignment: Assignment) -> list[str]:
    rows, heading = [], ""
    for cell in assignment.cells:
        found = re.findall(r"^#+ +(?:\d+\. )?(.*?)(?: \(\d+ marks?\))?$", cell.released, re.M)
        if cell.kind == "markdown" and found:
            heading = found[-1]
        if cell.is_question:
            right = sum(entry.marks.get(cell.grade_id) == cell.points for entry in entries) / len(entries)
            lost = Counter(
                entry.attempt.outcomes.get(cell.grade_id, {}).get("status")
                for entry in entries
                if entry.marks.get(cell.grade_id) != cell.points
            )
            counts = lost["wrong"] + lost["unfinished"], lost["error"], lost["not attempted"]
            rows.append([text(f"{cell.grade_id}: {heading}"), _bar(right, f"{right:.0%}"), *map(str, counts)])
    return [tag("h2", "The questions"), table(["Question", "Full marks", "Wrong", "Error", "Blank"], rows)]


def _slips(entries: list[Entry], set_name: str) -> list[str]:
    students: dict[tuple[str, str], set[str]] = defaultdict(set)
    questions: dict[tuple[str, str], set[str]] = defaultdict(set)
    for entry in entries:
        for question, outcome in entry.attempt.outcomes.items():
            for name, asked, *_ in outcome["slips"]:  # an older ledger has numbers in place of an anchor
                if name in SLIPS:
                    key = name, place(name, asked if asked in sections() else set_name)
                    students[key].add(entry.student)
                    questions[key].add(question)
    rows = []
    for key in sorted(students, key=lambda key: (-len(students[key]), key))[:_MOST_SLIPS]:
        name, anchor = key
        cells = f"The result {SLIPS[name][0]} ({name})", str(len(students[key])), ", ".join(sorted(questions[key]))
        rows.append([*map(text, cells), text(label(anchor))])
    note = "Where two slips give the same answer, both are counted." if rows else "No answer matched a known slip."
    found = [table(["Slip", "Students", "In", "Revisit"], rows)] if rows else []
    return [tag("h2", "What to teach again"), *found, tag("p", note)]


def _to_look_at(entries: list[Entry], links: dict[str, str]) -> list[str]:
    rows = []
    for entry in entries:
        if entry.status != "ok":
            details = "\n".join(f"{status}. {detail}"[:300] for status, detail in entry.findings[:5])
            rows.append([links[entry.student], f"{entry.score:g}", text(details)])
    found = table(["Student", "Score", "Why"], rows) if rows else tag("p", "None: every row is ok.")
    return [tag("h2", "Rows that need a look"), found]


def _flags(entries: list[Entry], links: dict[str, str]) -> list[str]:
    rows = [[links[entry.student], text(name), text(why)] for entry in entries for name, why in entry.attempt.flags]
    note = "A flag changes no mark, and the student does not see it. Read the page, and decide." if rows else "None."
    return [tag("h2", "Flags"), tag("p", note), *([table(["Student", "Flag", "Evidence"], rows)] if rows else [])]


def report(
    entries: list[Entry], assignment: Assignment, folder: str, pages: dict[str, str], upload: list[str]
) -> bytes:
    """`folder` holds the students' `pages`, and `upload` is what was said of the gradebook."""
    links = {
        student: f'<a href="./{quote(folder)}/{quote(name, errors="replace")}">{text(student)}</a>'
        for student, name in pages.items()
    }
    parts = [
        *_histogram([entry.score for entry in entries], assignment.max_score),
        *_questions(entries, assignment),
        *_slips(entries, assignment.name),
        *_to_look_at(entries, links),
        *_flags(entries, links),
        *([tag("h2", "The gradebook"), *(tag("p", line) for line in upload)] if upload else []),
    ]
    return page(f"{assignment.name}: the class", parts)

"""A student's feedback page: the marks, and then each question with their own work and its verdict."""

import re
from collections.abc import Collection, Iterable
from typing import Any

from .assignment import Cell, MasterCell
from .entry import Entry
from .marking import Result, failed_answer
from .markup import MOST_TEXT, page, table, tag, text
from .student_notebook import picture
from .typesetting import typeset

_MOST_PICTURES = 5  # of one cell
_WORK = "<h2>Your notebook, run afresh from the top</h2>"


def _output_text(cell: Cell) -> str:
    """What the cell printed, showed and raised. There is no traceback, which would quote the hidden tests."""
    shown = ""
    for output in cell.outputs:
        data = output.get("data", {})
        if len(shown) > MOST_TEXT:
            break
        if output["output_type"] == "stream":
            shown += output["text"][: MOST_TEXT + 1]
        elif "image/png" not in data and not (plain := data.get("text/plain", "")).startswith("<Figure size"):
            shown += f"{data.get('text/markdown', plain) if plain.startswith('<IPython.') else plain}\n"
    if cell.error and not (cell.error[0] == "AssertionError" and cell.error[1] and cell.error[1] in shown):
        shown += ": ".join(cell.error) + "\n"
    return f"{shown}{cell.problem.detail if cell.problem else ''}".rstrip()


def _pictures(cell: Cell) -> list[str]:
    """Those that the student saved or pasted; or else those that the grader drew."""
    drawn = [url for output in cell.outputs for url in picture("png", output.get("data", {}).get("image/png", ""))]
    alt = "A figure, as you saved it" if cell.saved.pictures else "A figure"
    return [f'<img alt="{alt}" src="{url}">' for url in (cell.saved.pictures or drawn)[:_MOST_PICTURES]]


def _out_of(mark: float | None, points: float) -> str:
    return f"{'to be marked' if mark is None else format(mark, 'g')} / {points:g}"


def _verdict(test: MasterCell, result: Result) -> str:
    cell = result.deciding.get(test.grade_id)
    if cell is None or cell.master is not test:
        return "" if cell is None else "✓ Right, by your own check."
    if failed := failed_answer(cell, result.cells):
        error = failed.problem.detail if failed.problem else f"It stopped with {': '.join(failed.error)}"
        is_blank = all(check.status == "not attempted" for check in cell.checks)
        return f"Your answer's cell did not finish. {error}" + ("" if is_blank else f"\n{_output_text(cell)}")
    if cell.asks and not cell.checks and not (cell.error or cell.problem):
        return "The check gave no verdict, so it earns nothing."
    return _output_text(cell)


def _cell_html(cell: Cell, result: Result) -> list[str]:
    master = cell.master
    if master and master.is_test:
        if cell.is_retry and cell is not result.deciding[master.grade_id]:
            return []
        is_deciding = cell is result.deciding[master.grade_id]
        verdict = _verdict(master, result) if is_deciding else _output_text(cell)
        return [tag("p", f"{master.grade_id}: \n{verdict}", "verdict")]  # its mark is put in with the page's others
    if master and not master.is_answer and cell.kind == "markdown":
        return [] if master.grade_id in ("title", "end") else [typeset(master.released)]
    source = cell.written or (master.released if master and master.is_locked else cell.source)
    source = re.sub(r"(data:image/\w+;base64,)[A-Za-z0-9+/=]+", r"\1…", source)
    if not source.strip():
        return _pictures(cell)
    asked = [output["data"]["text/markdown"] for output in cell.outputs if "text/markdown" in output.get("data", {})]
    if cell.role == "given" and cell.succeeded and asked:
        return [typeset("\n\n".join(asked)), *_pictures(cell)]
    note = [tag("p", f"Your own version of the locked cell {cell.added_to.grade_id}:")] if cell.added_to else []
    output = _output_text(cell)
    return [*note, tag("pre", source, "source"), *([tag("pre", output)] if output else []), *_pictures(cell)]


def work_html(result: Result) -> str:
    """The part of the page that no change by hand affects."""
    parts = [part for cell in result.cells for part in _cell_html(cell, result)]
    return "\n".join([_WORK, *parts] if parts else [])


def outcome(test: MasterCell, result: Result) -> dict[str, Any]:
    """How a test went, for the page's table and for the class's report."""
    cell = result.deciding[test.grade_id]
    status = "right" if cell.succeeded else "wrong"
    status, slips = (cell.checks[-1].status, cell.checks[-1].slips) if cell.checks else (status, [])
    has_failed = cell.master is test and failed_answer(cell, result.cells)
    return dict(status="error" if has_failed else status, slips=slips, verdict=_verdict(test, result)[:1000])


def feedback_page(entry: Entry, set_name: str, work: str) -> bytes:
    marks, outcomes, rows = entry.marks, entry.attempt.outcomes, []
    for name, points in entry.questions.items():
        verdict = "Marked by hand." if name in entry.by_hand else outcomes.get(name, {}).get("verdict", "")
        rows.append([text(name), _out_of(marks[name], points), text(verdict)])

    def with_mark(heading: re.Match[str]) -> str:
        if (name := heading[1]) not in marks:
            return heading[0]
        style = "verdict full" if marks[name] == entry.questions[name] else "verdict"
        by_hand = ", marked by hand. The check said:" if name in entry.by_hand else ""
        return f'<p class="{style}">{name}: {_out_of(marks[name], entry.questions[name])}{by_hand}'

    parts = [
        tag("h2", f"Score: {_out_of(entry.score, sum(entry.questions.values()))}"),
        *([tag("p", f"From your instructor: {entry.comment}", "comment")] if entry.comment else []),
        *(tag("p", f"{status}. {detail}", "problem") for status, detail in entry.findings[:30]),
        table(["Question", "Marks", "Verdict"], rows, "marks"),
        re.sub(r'<p class="verdict(?: full)?">([^:<\n]+): [^<\n]*', with_mark, work),
    ]
    return page(f"{set_name}: {entry.student}", parts)


def work_on(page: str) -> str:
    """The part of a page that shows the notebook, in any release."""
    _, heading, work = page.partition(_WORK)
    return heading + work.removesuffix("</html>\n").replace("<!-- work -->", "")


def page_names(students: Iterable[str]) -> dict[str, str]:
    names: dict[str, str] = {}
    taken: set[str] = set()
    for student in students:
        names[student] = page_name(student, taken)
        taken.add(names[student].casefold())
    return names


def page_name(student: str, taken: Collection[str]) -> str:
    """A file name that is legal on every system, and differs from those `taken` even where case is ignored."""
    stem = re.sub(r'[<>:"/\\|?*\x00-\x1f]', "_", student).encode(errors="replace")[:200].decode(errors="ignore")
    if re.match(r"(con|prn|aux|nul|com\d|lpt\d) *(\.|$)", stem, re.IGNORECASE):
        stem = f"_{stem}"
    name, number = f"{stem}.html", 1
    while name.casefold() in taken:
        number += 1
        name = f"{stem} ({number}).html"
    return name

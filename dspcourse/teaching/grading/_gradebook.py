"""The CSV of grades."""

import csv
import io

from ._assignment import COLUMNS, Assignment
from ._marking import Result


def _text(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking the text for a formula."""
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r")) else value


def _number(value: float | None) -> float | str:
    if value is None:
        return ""
    return int(value) if value == int(value) else round(value, 6)


def gradebook(results: list[Result], assignment: Assignment) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    table = io.StringIO()
    csv.writer(table).writerow([*COLUMNS, *(_text(question.grade_id) for question in assignment.questions)])
    rows = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)  # some spreadsheets would split a name at a semicolon
    for result in results:
        totals = map(_number, (result.score, assignment.max_score))
        marks = map(_number, result.marks.values())
        rows.writerow([_text(result.student), _text(assignment.name), *totals, result.status, *marks])
    return table.getvalue().encode("utf-8-sig", errors="replace")

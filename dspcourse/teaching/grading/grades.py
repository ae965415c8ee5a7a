"""The CSV of grades: writing it, and finding what the instructor has changed in it."""

import csv
import io
import re
from collections.abc import Collection, Iterable
from pathlib import Path

from ...errors import FilterError
from .entry import Entry
from .status import Status
from .store import Row
from .table import Table, number, plain

COLUMNS = ("student", "assignment", "score", "max_score", "status")
SYSTEM_COLUMNS = ("id", "name", "late", "submitted")
FLAGS = "flags"
BY_HAND = ""  # in the store's copy of a row, which of its marks were the instructor's. No column has this title.


def _text(value: str) -> str:
    """A leading apostrophe keeps a spreadsheet from taking the text for a formula."""
    is_formula = value.lstrip().startswith(("=", "+", "-", "@")) or value.startswith(("\t", "\r"))
    return f"'{value}" if is_formula else value


def _mark(value: float | None) -> str:
    return "" if value is None else f"{round(value, 6):.12g}"


def in_order(entries: Iterable[Entry]) -> list[Entry]:
    return sorted(entries, key=lambda entry: (entry.student.casefold(), entry.student))


def row_of(entry: Entry, set_name: str) -> Row:
    attempt, most = entry.attempt, sum(entry.questions.values())
    person = attempt.person | dict(late=entry.late, submitted=attempt.submitted)
    return {
        **dict(student=_text(entry.student), assignment=_text(set_name), score=_mark(entry.score)),
        **dict(max_score=_mark(most), status=entry.status),
        **{name: _mark(mark) for name, mark in entry.marks.items()},
        **{name: _text(person.get(name, "")) for name in SYSTEM_COLUMNS if attempt.person},
        **entry.notes,
        BY_HAND: " ".join(entry.by_hand),
        FLAGS: " | ".join(f"{name}: {evidence}" for name, evidence in attempt.flags),
    }


def grades_file(rows: list[Row], questions: Collection[str], has_system: bool) -> bytes:
    """UTF-8 with a byte-order mark, without which Excel garbles accents."""
    own = [*COLUMNS, *questions, *(SYSTEM_COLUMNS if has_system else ())]
    header = [*dict.fromkeys([*own, *(title for row in rows for title in row if title not in (FLAGS, BY_HAND))]), FLAGS]
    numeric = {"score", "max_score", *questions}

    def cell(title: str, text: str) -> float | str:
        value = number(text) if title in numeric else None
        return text if value is None else int(value) if value.is_integer() else value

    table = io.StringIO()
    csv.writer(table).writerow(map(_text, header))
    lines = csv.writer(table, quoting=csv.QUOTE_NONNUMERIC)  # some spreadsheets would split a name at a semicolon
    lines.writerows([cell(title, row.get(title, "")) for title in header] for row in rows)
    return table.getvalue().encode("utf-8-sig", errors="replace")


def read_rows(path: Path) -> list[Row] | None:
    """A file's rows, with the grader's own columns under their usual titles. None if it is not a file of grades."""
    table = Table(path, lambda header: "student" in header)
    usual = {*COLUMNS, *SYSTEM_COLUMNS, FLAGS}
    width = max(map(len, table.rows), default=0)
    titles: list[str] = []
    for n, title in enumerate([*table.header, *[""] * (width - len(table.header))], start=1):
        title = plain(title) if plain(title) in usual else title.removeprefix("'")
        titles.append(title if title and title not in titles else f"{title or 'column'} {n}")
    rows = [row + [""] * (width - len(row)) for row in table.rows if any(row)]
    readable = [[_readable(text) for text in row] for row in rows]
    return [dict(zip(titles, row, strict=False)) for row in readable] if table.header else None


def _readable(text: str) -> str:
    """Without the stray bytes that a table keeps in order to be written back unchanged."""
    return text.encode(errors="replace").decode()


def by_student(rows: list[Row], known: Collection[str], path: Path) -> dict[str, Row]:
    """Whose each row is. A spreadsheet may have dropped leading zeros, or garbled a name."""
    texts = [row["student"] for row in rows]
    names = [text[1:] if text.startswith("'") and _text(text[1:]) == text else text for text in texts]
    missing = [student for student in known if student not in names]
    for n, name in enumerate(names):
        alike = [student for student in missing if plain(student).lstrip("0") == plain(name).lstrip("0")]
        if name not in known and len(alike) == 1:
            names[n] = alike[0]
    missing = [student for student in known if student not in names]
    for name in names:
        if names.count(name) > 1:
            raise FilterError(f"{path} has two rows for {name!r}. Delete one, or rename it.")
        if missing and name not in known and re.search(r"[^ -~]|\?|^\d[.,]\d+E\+\d+$", name):
            raise FilterError(
                f"In {path}, {name!r} is no student's name, and {', '.join(missing[:3])} has no row. A spreadsheet has "
                "garbled the names: put them back as text, and save the file as CSV UTF-8."
            )
    return dict(zip(names, rows, strict=True))


def changes(row: Row, earlier: list[Row], questions: Collection[str], where: str) -> tuple[Row, bool]:
    """What has been entered in a row; and whether it was entered in an out-of-date copy.

    `earlier` are the forms in which the row has been written, latest first. It is compared with the one that it comes
    from, or a stale copy's old marks would be taken for marks by hand.
    """
    spelling = {plain(name): name for name in questions}
    row = {spelling.get(plain(title), title): text for title, text in row.items()}
    marks = [name for name in [*questions, "score"] if name in row]
    for name in marks:
        if row[name] and number(row[name]) is None:
            raise FilterError(f"{where}'s {name} is {row[name]!r}. Make it a number, or empty the cell.")

    def changed(base: Row) -> list[str]:
        return [name for name in marks if number(row[name]) != number(base.get(name, ""))]

    def effort(base: Row) -> tuple[int, int]:
        """How much typing would turn that row into this one. Nobody retypes a status or a flag."""
        retyped = any(row[title] != base.get(title, "") for title in ("status", FLAGS) if title in row)
        kinds = ("score" in changed(base)) + bool(set(changed(base)) - {"score"})
        return 3 * retyped + kinds, len(changed(base)) if "score" in changed(earlier[0]) else 0

    base, latest = min(earlier, key=effort, default={}), earlier[0] if earlier else {}
    # A mark by hand in an old form of the row has been typed again, or has been in the instructor's copy all along.
    again = [name for name in changed(latest) if name in base.get(BY_HAND, "").split()]
    found = {name: row[name] for name in [*changed(base), *again]}
    own = {*COLUMNS, FLAGS, *marks, *(SYSTEM_COLUMNS if any("submitted" in each for each in earlier) else ())}
    notes = {title: text for title, text in row.items() if title not in own}
    found |= {title: text for title, text in notes.items() if text != latest.get(title, "").strip()}
    for title in ("status", "late", FLAGS):  # which are the grader's, so a remark there moves to a column of its own
        text = row.get(title, "") if title in own else ""
        usual = {"ok", *Status} if title == "status" else set()
        if all(text != each.get(title) for each in earlier) and set(text.split()) - usual:
            found[f"{title} note"] = _text(text)
    return found, bool(set(changed(latest)) - set(found) - {"score"})

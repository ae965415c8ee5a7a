"""Take into the store a file of grades that it has no record of, such as one from an earlier release.

Format 1 left the CSV and the pages. Format 2 also left a ledger, with a line of JSON for each student.
"""

import glob
import html
import json
import os
import re
from contextlib import suppress
from pathlib import Path
from typing import Any

from .entry import Attempt
from .feedback import page_name, work_on
from .grades import COLUMNS, FLAGS, SYSTEM_COLUMNS, by_student
from .status import Status
from .store import Row, Store
from .table import number

_DERIVED = (Status.CHANGED_BY_HAND, Status.NEEDS_MARKING)


def read_ledger(grades: Path) -> dict[str, dict[str, Any]]:
    """A student's last line is the one that counts."""
    path, lines = grades.with_name(f".{grades.stem}-ledger.jsonl"), {}
    for text in path.read_bytes().splitlines() if path.is_file() else ():
        with suppress(ValueError, TypeError, KeyError):  # a line that a crash cut short
            line = json.loads(text)
            lines[line["student"]] = line
    return lines


def adopt(store: Store, name: str, rows: list[Row], grades: Path, feedback: Path, questions: dict[str, float]) -> None:
    """Record the grader's marks, the marks by hand, and each row as it was last written.

    What has been changed since is then read back as in any other run. Without the master, `questions` is empty.
    """
    # A ledger does not name its set, and may be that of a file that has since been moved away.
    is_ledger_of_these = not store.sets() and not _pages_are_of_another(name, feedback)
    ledger = read_ledger(grades) if is_ledger_of_these else {}
    lines = {}
    # A student may be in the ledger alone, if their row has been deleted or a crash came between the two files.
    in_file = by_student(rows, ledger, grades)
    for student in ledger | in_file:
        row = in_file.get(student, {})
        page = _page(name, feedback / (ledger.get(student, {}).get("page") or page_name(student, ())))
        lines[student] = (ledger.get(student) or _from_page(row, page, questions)), page, row

    store.put_set(name, questions or {each: 0.0 for line, _, _ in lines.values() for each in line["earned"]})
    for student, (line, page, row) in lines.items():
        person = dict(line.get("person") or {})
        attempt = Attempt(student, "", line["earned"], line["problems"], line.get("outcomes", {}), person=person)
        attempt.handed_in, attempt.download = person.pop("submitted", ""), line.get("download", "")
        attempt.is_unverified = not line["written"]
        store.put_attempt(name, attempt, work_on(page))
        for title, value in (line["by_hand"] | line.get("notes", {})).items():
            store.put_typed(
                name, student, f"{title} note" if title == FLAGS else title, "" if value is None else str(value)
            )
        written = line["written"] or line["earned"] | {"score": sum(filter(None, line["earned"].values()))}
        own = {title: row.get(title, "") for title in ("status", *(SYSTEM_COLUMNS if "submitted" in row else ()))}
        marks = {title: "" if mark is None else str(mark) for title, mark in written.items()}
        store.put_written(name, student, own | marks | line.get("notes", {}))


def _page(name: str, path: Path) -> str:
    """A student's page for this set. Grading another set has moved the folder to a backup."""
    backups = sorted(path.parents[1].glob(f"{glob.escape(path.parent.name)}.backup-*"), key=os.path.getmtime)
    texts = (_read(folder / path.name) for folder in [path.parent, *reversed(backups)])
    return next((text for text in texts if _is_of(name, text)), "")


def _read(path: Path) -> str:
    return path.read_text(encoding="utf-8", errors="replace") if path.is_file() else ""


def _is_of(name: str, page: str) -> bool:
    return f"<h1>{html.escape(name)}: " in page


def _pages_are_of_another(name: str, feedback: Path) -> bool:
    return any(not _is_of(name, _read(path)) for path in sorted(feedback.glob("*.html"))[:1])


def _from_page(row: Row, page: str, questions: dict[str, float]) -> dict[str, Any]:
    """A line for a row that no ledger has. Its page has the marks as they were written, and says which were by hand."""
    shown = re.findall(r"<tr><td>([^<]*)</td><td>([^<]*) / ", page) + re.findall(r"<h2>(Score): ([^<]*) / ", page)
    written = {html.unescape(name).replace("Score", "score"): number(mark) for name, mark in shown}
    by_hand = "".join(re.findall(r'"problem">changed-by-hand\. Marked by hand: (.*?)\.[ <]', page)).split(", ")
    names = list(questions) or [name for name in written if name != "score"]
    names = names or [title for title in row if title not in COLUMNS and re.fullmatch(r"q\d+", title)]
    words = row.get("status", "").split()
    is_blank = not any(row.get(name) for name in names)  # as a row that was added by hand may be
    return dict(
        earned={name: written.get(name, 0.0 if is_blank else number(row.get(name, ""))) for name in names},
        written=written,
        by_hand={name: written[name] for name in by_hand if name in written},
        problems=[(word, "") for word in words if word in list(Status) and word not in _DERIVED],
    )

"""One set's records: what is in the store, and the files that show it."""

import shutil
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from pathlib import Path

from ...errors import FilterError
from ..notebooks import backup_name, replace_file
from .download import Submission
from .earlier_releases import adopt
from .entry import Attempt, Entry, Marks
from .feedback import feedback_page, page_names
from .grades import by_student, changes, grades_file, in_order, read_rows, row_of
from .platforms import Person
from .status import Status
from .store import Row, Store
from .table import number


class Records:
    """Opening them takes in whatever has been entered in the CSV, whichever set that shows.

    That is committed with the first result. A run that fails before then leaves the store and the CSV as they were.
    """

    def __init__(self, out: Path, name: str, questions: dict[str, float], due: str, say: Callable[[str], None]) -> None:
        self.out, self.feedback = out, out.with_name(f"{out.stem}-feedback")
        self.name, self._questions, self._say = name, questions, say
        out.parent.mkdir(parents=True, exist_ok=True)
        self._store = Store(out.with_suffix(".sqlite"))
        self._on_disk = b""  # the CSV, as it was last read or written
        self._shown = ""  # the set that it is of
        self._rows: dict[str, Row] = {}  # as this run has written them
        self._has_backup = False
        self.entries: dict[str, Entry] = {}
        try:
            self._read_back()
            self._store.put_set(name, questions, due)
        except BaseException:
            self.close()
            raise
        self._reload()

    def close(self) -> None:
        self._store.close()

    def _reload(self) -> None:
        self.entries, self._rows = self._store.entries(self.name), {}

    def _read_back(self) -> None:
        self._on_disk = self.out.read_bytes() if self.out.exists() else b""
        rows = read_rows(self.out) if self._on_disk else None
        names = [row["assignment"].removeprefix("'") for row in rows or () if row.get("assignment")]
        if rows is None or not (names or self._store.last_written()):
            return
        self._shown = max(names, key=names.count) if names else self._store.last_written()
        for name in dict.fromkeys([self._shown, *names]):  # an instructor may paste in another set's rows
            own = [row for row in rows if (row.get("assignment", "").removeprefix("'") or self._shown) == name]
            if own and not self._store.written(name):
                adopt(self._store, name, own, self.out, self.feedback, self._questions if name == self.name else {})
            if own:
                self._take_changes(name, own)

    def _take_changes(self, name: str, rows: list[Row]) -> None:
        written, questions = self._store.written(name), self._store.sets()[name]
        entries = self._store.entries(name)
        edits = {
            student: changes(row, written.get(student, []), questions, f"In {self.out}, {student}")
            for student, row in by_student(rows, entries, self.out).items()
        }
        # An old copy lacks the later comments. So one is removed only from a file that shows no other difference.
        is_unchanged = not any(is_stale or any(found.values()) for found, is_stale in edits.values())
        for student, (found, is_stale) in edits.items():
            if is_stale:
                self._say(
                    f"{student}'s row comes from an older copy of {self.out.name}, so its old marks are not taken."
                )
            for title in [title for title, text in found.items() if not (text or is_unchanged)]:
                if title not in (*questions, "score"):
                    self._say(f"{student}'s {title} is put back. To remove it, empty it and change nothing else.")
                    del found[title]
            entry = entries.get(student) or Entry(student, questions)
            entry.typed |= found
            if "score" in found and number(found["score"]) == entry.total and None not in entry.marks.values():
                found["score"] = entry.typed["score"] = ""  # it is the sum, and so should follow the questions
            for title, text in found.items():
                self._store.put_typed(name, student, title, text)
            if found:
                self._say(_changes(entry, found))

    def give_rows(self, submissions: list[Submission]) -> None:
        """Name each submission after its row: the one that its student has had before, or else a new one."""
        rows = {
            _identity(Person(**attempt.person) if attempt.person else None, attempt.form): attempt.student
            for entry in self.entries.values()
            for attempt in entry.attempts
        }
        known = [rows.get(_identity(each.person, each.form)) for each in submissions]
        taken = set(known)
        for submission, row in zip(submissions, known, strict=True):
            # With no namesake beside it, work under a known name is that student's, in another file or folder.
            has_namesake = any(problem.status == Status.DUPLICATE_NAME for problem in submission.problems)
            others = {student for identity, student in rows.items() if has_namesake and identity}
            names = (submission.student if n == 1 else f"{submission.student} ({n})" for n in count(1))
            submission.student = row or next(name for name in names if name not in taken and name not in others)
            taken.add(submission.student)

    def add(self, attempt: Attempt, work: str) -> None:
        """Record a result, and bring its row and its page up to date."""
        entry = self.entries.get(attempt.student) or Entry(attempt.student, self._questions)
        with self._store.transaction():
            for old in entry.attempts:
                if _replaces(attempt, old):
                    self._store.drop_attempt(self.name, old)
                    for name, mark in _marks_by_hand(old, attempt).items():
                        self._store.put_typed(self.name, old.student, name, entry.typed.get(name, str(mark)))
            self._store.put_attempt(self.name, attempt, work)
        self.entries |= self._store.entries(self.name, attempt.student)
        self._rows.pop(attempt.student, None)
        with suppress(PermissionError):  # Windows locks a file while it is being looked at
            self._write_grades()
            self._write_page(self.entries[attempt.student], self.pages[attempt.student])

    def withdraw(self, student: str) -> None:
        with self._store.transaction():
            for attempt in self.entries[student].attempts:
                self._store.drop_attempt(self.name, attempt)
        if self._shown == self.name:
            (self.feedback / self.pages[student]).unlink(missing_ok=True)
        self._reload()

    @property
    def pages(self) -> dict[str, str]:
        return page_names(entry.student for entry in in_order(self.entries.values()))

    def page(self, entry: Entry) -> bytes:
        return feedback_page(entry, self.name, self._store.work(self.name, entry.attempt))

    def write(self) -> None:
        self._write_grades()
        for student, page in self.pages.items():
            self._write_page(self.entries[student], page)

    def _write_page(self, entry: Entry, name: str) -> None:
        path, content = self.feedback / name, self.page(entry)
        if not path.is_file() or path.read_bytes() != content:
            replace_file(path, content)

    def _write_grades(self) -> None:
        if self.out.exists() and self.out.read_bytes() != self._on_disk:  # it has been edited during this run
            self._has_backup = False
            try:
                self._read_back()
            except FilterError as error:
                self._say(f"{error} Nothing in that version of the file was taken.")
            self._reload()
        entries = in_order(self.entries.values())
        # The store hears first, so that a crash between the two leaves only an older copy of the file.
        with self._store.transaction():
            for entry in entries:
                if entry.student not in self._rows:
                    self._rows[entry.student] = row_of(entry, self.name)
                    self._store.put_written(self.name, entry.student, self._rows[entry.student])
        rows = [self._rows[entry.student] for entry in entries]
        content = grades_file(rows, self._questions, any(entry.attempt.person for entry in entries))
        if content != self._on_disk:
            self._back_up()
            replace_file(self.out, content)
        self._on_disk, self._shown = content, self.name

    def _back_up(self) -> None:
        if self._on_disk and not self._has_backup:
            self._say(f"A copy of the earlier {self.out.name} is in {shutil.copy2(self.out, backup_name(self.out))}")
        if self._shown != self.name:
            for path in filter(Path.exists, (self.feedback, self.feedback.with_name(f"{self.feedback.name}.zip"))):
                path.rename(backup_name(path))
        if self._shown not in ("", self.name):
            self._say(f"The marks of {self._shown} are kept. Grade that set again to bring its files back.")
        self._has_backup = True


def _replaces(new: Attempt, old: Attempt) -> bool:
    """Attempts are kept side by side, unless a file has been overwritten or the old one is an earlier release's."""
    if not old.digest:
        return new.has_work and (old.is_unverified or old.download == new.download or new.person.get("late") == "yes")
    return not new.handed_in and old.download == new.download and Path(new.download).is_dir()


def _marks_by_hand(old: Attempt, new: Attempt) -> Marks:
    """Where nothing says which of a row's marks were the grader's, those that differ now were the instructor's."""
    differing: Marks = {name: mark for name, mark in old.earned.items() if mark not in (None, new.earned.get(name))}
    return differing if old.is_unverified else {}


def _identity(person: Person | None, form: str) -> tuple[str, ...]:
    """It is empty for a plain row from an earlier release, which was known only by its name."""
    return person.identity if person else (form,) if form else ()


def _changes(entry: Entry, found: Row) -> str:
    parts = []
    for title, text in found.items():
        if title in entry.questions or title == "score":
            parts.append(f"{title} = {number(text):g}" if text else f"{title} is the grader's again")
        else:
            parts.append(f"its {title}" if text else f"its {title} is emptied")
    words = f"Changed by hand, for {entry.student}: {'; '.join(parts)}."
    if all(entry.questions.values()):  # which are 0 until the set's master has been seen
        words += "".join(f" But {sentence}." for sentence in entry.out_of_range)
    if entry.score != entry.total and found.keys() & entry.questions.keys():
        words += f" The score stays at the {entry.score:g} that you entered: empty it to use the sum, {entry.total:g}."
    return words

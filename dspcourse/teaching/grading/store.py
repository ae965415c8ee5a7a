"""The one store of record: an SQLite file beside the grades. The CSV, the pages and the report are views of it."""

import json
import sqlite3
import zlib
from collections import defaultdict
from contextlib import AbstractContextManager
from dataclasses import asdict
from pathlib import Path
from typing import Any

from ...errors import FilterError
from .entry import Attempt, Entry

Row = dict[str, str]  # of the CSV, by column

_VERSION = 3  # of the format. Versions 1 and 2 had no store, and earlier_releases.py reads what they left.
_TABLES = f"""
CREATE TABLE IF NOT EXISTS sets (name TEXT PRIMARY KEY, questions TEXT, due TEXT);
CREATE TABLE IF NOT EXISTS attempts (
    name TEXT, student TEXT, digest TEXT, record TEXT, work BLOB, PRIMARY KEY (name, student, digest));
CREATE TABLE IF NOT EXISTS typed (name TEXT, student TEXT, title TEXT, text TEXT, PRIMARY KEY (name, student, title));
CREATE TABLE IF NOT EXISTS written (name TEXT, student TEXT, row TEXT, PRIMARY KEY (name, student, row));
PRAGMA user_version = {_VERSION};
"""


class Store:
    """Everything is keyed by a set's name. Changes last only once a `transaction` has ended."""

    def __init__(self, path: Path) -> None:
        self._path = path
        try:
            self._database = sqlite3.connect(path)
            (version,) = self._database.execute("PRAGMA user_version").fetchone()
            if version > _VERSION:
                raise FilterError(f"{path} was written by a later release of dspcourse. Upgrade this one.")
            if version < _VERSION:
                self._database.executescript(_TABLES)
        except sqlite3.Error as error:
            raise FilterError(f"{path} cannot be opened ({error}). Put back a copy, or give another --out.") from None

    def close(self) -> None:
        self._database.close()

    def transaction(self) -> AbstractContextManager[Any]:
        return self._database

    def _run(self, statement: str, *values: Any) -> list[Any]:
        try:
            return self._database.execute(statement, values).fetchall()
        except sqlite3.DatabaseError as error:
            raise FilterError(f"{self._path} cannot be used ({error}). Is another run grading into it?") from None

    def sets(self) -> dict[str, dict[str, float]]:
        """Each set's questions, with their marks."""
        return {name: json.loads(questions) for name, questions in self._run("SELECT name, questions FROM sets")}

    def put_set(self, name: str, questions: dict[str, float], due: str = "") -> None:
        """A deadline stays until another is given."""
        earlier = [earlier for (earlier,) in self._run("SELECT due FROM sets WHERE name = ?", name)]
        self._run("REPLACE INTO sets VALUES (?, ?, ?)", name, json.dumps(questions), due or "".join(earlier))

    def entries(self, name: str, only: str | None = None) -> dict[str, Entry]:
        """Each student, or only one, who has an attempt at this set or something entered by hand."""
        ((questions, due),) = self._run("SELECT questions, due FROM sets WHERE name = ?", name)
        entries: dict[str, Entry] = {}

        def entry(student: str) -> Entry:
            return entries.setdefault(student, Entry(student, json.loads(questions), due=due))

        where = "WHERE name = ? AND student = coalesce(?, student) ORDER BY rowid"
        for student, record in self._run(f"SELECT student, record FROM attempts {where}", name, only):
            entry(student).attempts.append(Attempt(**json.loads(record)))
        for student, title, text in self._run(f"SELECT student, title, text FROM typed {where}", name, only):
            entry(student).typed[title] = text
        return entries

    def put_attempt(self, name: str, attempt: Attempt, work: str) -> None:
        """`work` is the part of the feedback page that shows the notebook."""
        record, packed = json.dumps(asdict(attempt)), zlib.compress(work.encode(errors="replace"), 1)
        self._run("REPLACE INTO attempts VALUES (?, ?, ?, ?, ?)", name, attempt.student, attempt.digest, record, packed)

    def drop_attempt(self, name: str, attempt: Attempt) -> None:
        self._run(
            "DELETE FROM attempts WHERE (name, student, digest) = (?, ?, ?)", name, attempt.student, attempt.digest
        )

    def work(self, name: str, attempt: Attempt) -> str:
        key = name, attempt.student, attempt.digest
        found = self._run("SELECT work FROM attempts WHERE (name, student, digest) = (?, ?, ?)", *key)
        return zlib.decompress(found[0][0]).decode() if found else ""

    def put_typed(self, name: str, student: str, title: str, text: str) -> None:
        """What the instructor has entered in a cell. An empty text takes it back."""
        self._run("DELETE FROM typed WHERE (name, student, title) = (?, ?, ?)", name, student, title)
        if text:
            self._run("INSERT INTO typed VALUES (?, ?, ?, ?)", name, student, title, text)

    def written(self, name: str) -> dict[str, list[Row]]:
        """Every form that each student's row has had in the CSV, latest first."""
        found = defaultdict(list)
        for student, row in self._run("SELECT student, row FROM written WHERE name = ? ORDER BY rowid DESC", name):
            found[student].append(json.loads(row))
        return dict(found)

    def last_written(self) -> str:
        """The set whose rows went into the CSV most recently."""
        return "".join(name for (name,) in self._run("SELECT name FROM written ORDER BY rowid DESC LIMIT 1"))

    def put_written(self, name: str, student: str, row: Row) -> None:
        self._run("REPLACE INTO written VALUES (?, ?, ?)", name, student, json.dumps(row))

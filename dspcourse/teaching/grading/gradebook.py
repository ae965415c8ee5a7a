"""Fill in the gradebook that Canvas, Moodle, Blackboard or Brightspace exported, ready to be uploaded again."""

import re
from collections import Counter, defaultdict
from pathlib import Path

from ...errors import FilterError
from .assignment import Assignment
from .entry import Entry
from .gradebook_column import find_column
from .status import Status
from .table import Table, number, plain, words

_OWN_ID = {"Canvas": "id", "Moodle": "identifier", "Blackboard": "username"}  # the column that a download's ids are in
_INTERNAL_IDS = ("id", "identifier")  # which the system made up, and no student knows
_IDS = (
    *("sis user id", "sis login id", "id number", "email address", "email"),
    *("username", "student id", "orgdefinedid", "org defined id"),
)
_NAMES = ("student", "full name", "first name", "last name", "firstname", "lastname")
_NOT_YET_MARKED = ("", "-", "needs grading", "needs marking", "in progress")


def _system(header: list[str]) -> str:
    if "id" in header and {"student", "lastname"} & set(header):
        return "Canvas"
    if {"identifier", "grade"} <= set(header):
        return "Moodle"
    if "end-of-line indicator" in header or any("points grade" in title for title in header):
        return "Brightspace" if {"username", "orgdefinedid", "org defined id"} & set(header) else ""
    return "Blackboard" if "username" in header else ""


def _id(text: str) -> str:
    """An id, without what a system puts in front of it, or what Excel does to a number."""
    text = re.sub(r"^(#|'|participant ?)", "", plain(text))
    return re.sub(r"^0+(?=\d+$)", "", re.sub(r"^(\d+)[.,]0+$", r"\1", text))


def _name(text: str) -> list[str]:
    """A name, whichever way round it is written. A file's name may have lost an apostrophe."""
    return sorted(words(re.sub("['’]", "", text)))


def _forms(ids: set[str]) -> set[str]:
    """Whether these hold a number, and whether an address: two of one form can be compared."""
    return {"number" if each.isdecimal() else "address" for each in ids if each.isdecimal() or "@" in each}


class Gradebook:
    def __init__(self, path: Path, assignment: Assignment, column: str | None, title: str = "") -> None:
        """`title` is the assignment's name in the download, if that has one."""
        if not path.is_file():
            raise FilterError(f"the gradebook {path} does not exist. Name the file that your system exported.")
        self._most = assignment.max_score
        self._table = table = Table(path, lambda header: bool(_system(header)))
        if not table.header:
            raise FilterError(
                f"{path} is not a gradebook that this command knows. Export it in English, with its header row. It "
                "needs Student and ID (Canvas), Identifier and Grade (Moodle), or Username or OrgDefinedId."
            )
        self.system = _system(list(map(plain, table.header)))
        if self.system == "Moodle" and table.column("scale") is not None:
            raise FilterError(
                f"{path} is for an assignment that is graded on a scale, and Moodle would skip every number. "
                "Set the assignment's grade type to Point, and download its worksheet again."
            )
        self._column, heading = find_column(table, self.system, assignment, column, title)
        self._students = [r for r in range(len(table.rows)) if any(self._cells(r, *_IDS, *_INTERNAL_IDS))]
        self._ids = {r: set(map(_id, self._cells(r, *_IDS))) - {""} for r in self._students}
        self._names = {r: _name(" ".join(self._cells(r, *_NAMES))) for r in self._students}
        self._points_text = heading.groupdict().get("points") or self._points_in_rows()

    def _cells(self, row: int, *titles: str) -> list[str]:
        cells = zip(self._table.titles, self._table.rows[row], strict=False)
        return [cell for title, cell in cells if title in titles]

    def _points_in_rows(self) -> str:
        for r, row in enumerate(self._table.rows):
            if any(plain(cell) == "points possible" for cell in row):
                return row[self._column]
            if most := "".join(self._cells(r, "maximum grade")):
                return most
        return ""

    def _members(self, entry: Entry) -> list[int]:
        """The rows of a Moodle group, if this is its work. The number in its name is then no participant's."""
        person = entry.attempt.person
        group = words(person["name"]) if person.get("system") == self.system == "Moodle" else None
        return [r for r in self._students if group and words("".join(self._cells(r, "group"))) == group]

    def _rows_of(self, entry: Entry, namesakes: Counter[tuple[str, ...]]) -> list[int]:
        """The rows that may be this student's."""
        person = entry.attempt.person
        system, name = person.get("system"), _name(person.get("name") or entry.student)
        if system == self.system and self._table.column(_OWN_ID.get(self.system, "?")) is not None:
            rows = [r for r in self._students if _id(self._cells(r, _OWN_ID[self.system])[0]) == _id(person["id"])]
            return [r for r in rows if system != "Moodle" or self._has_moodle_name(r, name)]
        same_name = [r for r in self._students if name and self._names[r] == name]
        if system == "Brightspace":  # which may put a username or a student's number before the name
            first, _, rest = person["name"].partition(" ")
            same_id = [r for r in self._students if _id(first) in self._ids[r] and self._is_part_of_name(r, rest)]
            same_id = sorted({*same_id, *same_name}) if same_id else []
        elif system in ("Canvas", "Moodle"):  # whose numbers are their own, and could be anyone's here
            same_id = []
        else:
            ids = {_id(person.get("id", entry.student)), _id(person.get("email", ""))} - {""}
            same_id = [r for r in self._students if ids & self._ids[r]]
            same_name = [r for r in same_name if not (system and _forms(ids) & _forms(self._ids[r]))]
        return same_id or (same_name if len(same_name) > 1 or namesakes[tuple(name)] == 1 else [])

    def _has_moodle_name(self, row: int, name: list[str]) -> bool:
        """Older versions put a member's group before their name, and blind marking has "Participant" for it."""
        own, group = self._names[row] or ["participant"], _name("".join(self._cells(row, "group")))
        return name in (own, sorted(group + own), ["participant"], sorted([*group, "participant"]))

    def _is_part_of_name(self, row: int, text: str) -> bool:
        return not self._names[row] or set(_name(text)) <= set(self._names[row])

    def fill(self, entries: list[Entry]) -> tuple[bytes, list[str]]:
        """The file with the scores in it, and lines that say what was done and what was left."""
        namesakes = Counter(tuple(_name(entry.attempt.person.get("name") or entry.student)) for entry in entries)
        groups = {entry.student: self._members(entry) for entry in entries}
        found = [(entry, groups[entry.student] or self._rows_of(entry, namesakes)) for entry in entries]
        claims = Counter(row for entry, rows in found for row in rows if len(rows) == 1 or groups[entry.student])
        points = number(self._points_text)
        scale = points / self._most if points and self._most else 1
        lists: dict[str, list[str]] = defaultdict(list)
        filled = 0
        for entry, rows in found:
            if doubt := _doubt(entry, rows, claims, bool(groups[entry.student])):
                lists["Could not be matched, so enter these by hand"] += [
                    f"{entry.student} ({doubt}; score {entry.score:g})"
                ]
                continue
            for row in rows:
                before, mark = self._table.rows[row][self._column], round(entry.score * scale, 2)
                if obstacle := self._obstacle(entry, row):
                    lists[obstacle[0]] += [f"{entry.student} {obstacle[1]}".strip()]
                    continue
                self._table.put(row, self._column, f"{mark:g}".replace(".", self._decimal_mark()))
                filled += 1
                if number(before) not in (None, mark):
                    lists["Had another mark, which is replaced"] += [f"{entry.student} ({before} → {mark:g})"]
        possible = {row for _, rows in found for row in rows}
        absent = [self._label(r) for r in self._students if r not in possible]
        are_unmatched = any(title.startswith("Could not") for title in lists)
        lists = {f"Did not submit{', or were not matched' if are_unmatched else ''}": absent} | lists
        scaled = f", scaled from {self._most:g} to its {points:g} points" if scale != 1 else ""
        lines = [f"{self.system}: marks entered in the column {self._table.header[self._column]!r}{scaled}: {filled}."]
        lines += [f"{title} ({len(names)}): {'; '.join(names)}" for title, names in lists.items() if names]
        return self._table.content(), lines

    def _label(self, row: int) -> str:
        return " ".join(self._cells(row, *_NAMES)).strip() or max(self._cells(row, *_IDS, *_INTERNAL_IDS))

    def _obstacle(self, entry: Entry, row: int) -> tuple[str, str] | None:
        """Why a mark is not to go into its own row, as the title of a list and a detail."""
        before = self._table.rows[row][self._column]
        if {Status.NEEDS_MARKING, Status.GRADER_ERROR} & set(entry.status.split()) and "score" not in entry.by_hand:
            return "Left blank, as their marking is not finished", ""
        if Status.WRONG_SET in entry.status.split() and not entry.by_hand:
            return "Left as they were, as the work is on another set", ""
        if entry.out_of_range:
            return "Refused, as a mark by hand is out of range", f"({', '.join(entry.out_of_range)})"
        if "no" in map(plain, self._cells(row, "grade can be changed")):
            return "Left as they were, as the grade is locked in Moodle", f"(score {entry.score:g})"
        if number(before) is None and re.sub(r"\(.*", "", plain(before)).strip() not in _NOT_YET_MARKED:
            return "Left as they were, as the cell holds a word", f"({before})"
        return None

    def _decimal_mark(self) -> str:
        """A point or a comma, whichever the file's numbers use."""
        cells = [self._points_text, *(cell for row in self._table.rows for cell in row)]
        for cell in cells:
            if decimal := re.fullmatch(r"\d+([.,])\d\d?", cell):
                return decimal[1]
        return "," if self._table.separator == ";" else "."


def _doubt(entry: Entry, rows: list[int], claims: Counter[int], is_group: bool) -> str:
    """Why these rows may not be the right ones for this mark."""
    if not rows:
        return "no row has this id and name" if entry.attempt.person.get("system") == "Moodle" else "no row"
    if len(rows) > 1 and not is_group:
        return f"{len(rows)} rows fit"
    if any(claims[row] > 1 for row in rows):
        return "another submission fits too"
    return "another download has other work under this name" if entry.rivals and "score" not in entry.by_hand else ""

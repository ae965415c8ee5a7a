"""Whose each file is, in the downloads of Canvas, Moodle, Blackboard, Brightspace and Gradescope."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import yaml

from .files import UNREAD_DATE, File
from .status import Ungradable

_CANVAS = re.compile(
    r"(?P<name>[^\W_A-Z][^_A-Z]*|)_(?P<late>(?:LATE|late)_)?(?P<id>\d+)_(?:(?P<file_id>\d+)_(?P<file>.+)|(?:text|link)\.html)"
)
_MOODLE = re.compile(r"(?P<name>.*?)(?:_(?P<id>\d+))?_assignsubmission_(?:file|onlinetext|comments)_?(?P<file>.*)")
_BLACKBOARD = re.compile(r"(?P<whose>.+_.+?)_attempt_(?P<time>\d{4}(?:-\d\d){5})(?:_(?P<file>.+)|\.txt)")
_BRIGHTSPACE = re.compile(
    r"(?P<id>\d+)-\d+ - (?P<name>.+?) - (?P<date>(?:(?! - ).)*?\d{4}\S{0,8}(?: \S{1,4})??),?"
    r"\s(?P<hour>\d\d?)[_:.h]?(?P<minute>\d\d)(?:\s?(?P<half>[AaPp])\.?\s?[Mm]\.?)?(?: - (?P<file>.+))?"
)
# How each month starts in English, German, Dutch, French, Spanish, Portuguese, Italian and Scandinavian.
_MONTHS = [
    *("jan|jän|ene|gen", "feb|fév|fev", "mar|mär|mrz|mrt|maa", "apr|avr|abr", "may|mai|mei|mag|maj", "jun|juin|giu"),
    *("jul|juil|lug", "aug|aoû|aou|ago", "sep|set", "oct|okt|out|ott", "nov", "dec|dez|déc|dic|des"),
]
_METADATA = "submission_metadata.yml"


@dataclass(frozen=True)
class Person:
    """A student, as their system knows them."""

    system: str
    id: str
    name: str = ""
    email: str = ""
    late: str = ""  # "yes" or "no", if the download says
    title: str = ""  # of the assignment, if the download says

    @property
    def label(self) -> str:
        return f"{self.name} ({self.id})" if self.name and self.id else self.name or self.id

    @property
    def identity(self) -> tuple[str, ...]:
        """Moodle's and Brightspace's numbers are not always one student's, so there the name counts too."""
        return self.system, self.id, self.name if self.system in ("Moodle", "Brightspace") else ""


Claim = tuple[File, Person, File]  # a file of the download, whose it is, and that file within the student's work


def claims(files: list[File]) -> tuple[list[Claim], list[File]]:
    """Whose each file is, and the files that are nobody's. If no system made the download, they all are."""
    for reader in (_gradescope, _blackboard, _moodle, _brightspace, _canvas):
        found = list(reader(files))
        taken = {id(original) for original, _, _ in found}
        rest = [file for file in files if id(file) not in taken]
        # Canvas's names are so plain that a few files in any folder might fit them.
        others = sum(file.is_notebook for file in rest) if reader is _canvas else 0
        if found and len({person.identity for _, person, _ in found}) > others:
            return found, rest
    return [], files


def is_a_students(name: str) -> bool:
    """Whether a system gave a folder this name."""
    return any(pattern.fullmatch(name) for pattern in (_MOODLE, _BRIGHTSPACE))


def _matches(pattern: re.Pattern[str], files: list[File]) -> Iterator[tuple[File, re.Match[str], File]]:
    """Each file whose path has a matching part, with the match, and the file as the student named it."""
    for file in files:
        for n, part in enumerate(file.parts):
            if match := pattern.fullmatch(part):
                parts = (*filter(None, [match["file"]]), *file.parts[n + 1 :])
                yield file, match, replace(file, parts=parts or (part,), origin=part)
                break


def _canvas(files: list[File]) -> Iterator[Claim]:
    found = [each for each in _matches(_CANVAS, files) if each[1].string in each[0].parts[:2]]
    late = {match["id"] for _, match, _ in found if match["late"]}
    names: dict[str, set[str]] = {}
    for _, match, _ in found:
        names.setdefault(match["id"], set()).add(match["name"])
    if sum(len(each) > 1 for each in names.values()) > len(names) / 2:
        return  # so the number is a date or the like, and no student's id
    # A file that is handed in again gets -1, -2 and so on after its name, and a higher number of its own.
    versions: Counter[tuple[str, ...]] = Counter()
    for original, match, file in sorted(found, key=lambda each: int(each[1]["file_id"] or 0)):
        person = Person("Canvas", match["id"], match["name"], late="yes" if match["id"] in late else "no")
        plain = (re.sub(r"(?<=.)-\d\d?(?=\.\w+$|$)", "", file.parts[0]), *file.parts[1:])
        versions[person.id, *plain] += 1
        file = replace(file, attempt=f"#{versions[person.id, *plain]:03}", number=int(match["file_id"] or 0))
        # A student's zip has been opened as a folder, and so has lost its ending.
        file = replace(file, origin=f"{file.origin}.zip") if file.origin != original.name else file
        yield original, person, file
        if plain != file.parts and not file.is_notebook:  # the notebook may ask for a data file by either name
            yield original, person, replace(file, parts=plain)


def _moodle(files: list[File]) -> Iterator[Claim]:
    for original, match, file in _matches(_MOODLE, files):
        yield original, Person("Moodle", match["id"] or "", match["name"]), file


def _blackboard(files: list[File]) -> Iterator[Claim]:
    found = list(_matches(_BLACKBOARD, files))
    # Both the title and a username may hold underscores. A receipt gives the username, and so the title.
    names, titles = {}, []
    for _, match, file in found:
        receipt = "" if match["file"] else _text(file)
        if named := re.search(r"\A\W*[^:\n]+: *(.*) \((\S+)\)\s*$", receipt.partition("\n")[0]):
            name, username = named.groups()
            names[username] = name
            titles += [match["whose"].removesuffix(f"_{username}")] if match["whose"].endswith(f"_{username}") else []
    everyone = {match["whose"] for _, match, _ in found}
    for original, match, file in found:
        title = _shared_title(match["whose"], titles, everyone)
        username = match["whose"].removeprefix(f"{title}_")
        time = "{}-{}-{} {}:{}:{}".format(*match["time"].split("-"))
        person = Person("Blackboard", username, names.get(username, ""), title=title)
        yield original, person, replace(file, attempt=time)


def _shared_title(whose: str, titles: list[str], everyone: set[str]) -> str:
    """The title in "title_username": one from a receipt, or else the longest that every file's name starts with."""
    for start in [*titles, *(whose[:n] for n in reversed(range(len(whose))) if whose[n] == "_")]:
        if all(other.startswith(f"{start}_") for other in everyone):
            return start
    return whose.rpartition("_")[0]


def _time(match: re.Match[str]) -> str:
    """A Brightspace folder's date and time, as text that sorts."""
    words, numbers = re.findall(r"[^\W\d]+", match["date"].lower()), re.findall(r"\d+", match["date"])
    months = [n for n, starts in enumerate(_MONTHS, start=1) for word in words if re.match(starts, word)]
    hour = int(match["hour"]) % 12 + 12 * (match["half"].upper() == "P") if match["half"] else int(match["hour"])
    if len(months) != 1 or len(numbers) != 2:
        return f"{UNREAD_DATE}{match['date']} {hour:02}:{match['minute']}"
    day, year = sorted(map(int, numbers))
    return f"{year}-{months[0]:02}-{day:02} {hour:02}:{match['minute']}:00"


def _brightspace(files: list[File]) -> Iterator[Claim]:
    for original, match, file in _matches(_BRIGHTSPACE, files):
        folder = match.string.removesuffix(f" - {match['file']}")
        person = Person("Brightspace", match["id"], match["name"])
        yield original, person, replace(file, attempt=_time(match), origin=folder)


def _gradescope(files: list[File]) -> Iterator[Claim]:
    """A group's submission is each member's."""
    metadata = [file for file in files if file.name == _METADATA and file.open]
    if not metadata:
        return
    entries = {}
    with suppress(yaml.YAMLError):
        entries = yaml.load(_text(metadata[0]), yaml.BaseLoader)  # which builds nothing but text, lists and dicts
    for original, match, file in _matches(re.compile(r"submission_(?P<id>\d+)(?P<file>)"), files):
        entry = _field(entries, match.string, dict)
        time = re.match(r"\d{4}-\d\d-\d\d \d\d:\d\d:\d\d|", _field(entry, ":created_at", str).replace("T", " "))
        for submitter in _field(entry, ":submitters", list) or [{}]:
            name, sid, email = (_field(submitter, key, str) for key in (":name", ":sid", ":email"))
            person = Person("Gradescope", sid or email or match.string, name, email)
            yield original, person, replace(file, attempt=time[0] if time else "")


def _field(entry: object, key: str, kind: type) -> Any:
    found = entry.get(key) if isinstance(entry, dict) else None
    return found if type(found) is kind else kind()


def _text(file: File) -> str:
    with suppress(Ungradable):
        return file.read().decode("utf-8-sig", "replace") if file.open else ""
    return ""

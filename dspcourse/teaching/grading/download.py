"""Sort the files of a download into one submission for each student."""

import hashlib
import re
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Collection
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from ...errors import FilterError
from .files import UNREAD_DATE, File, in_folder, in_zip, name_of, on_disk, with_zips_opened
from .platforms import Claim, Person, claims, is_a_students
from .status import Problem, Status, Ungradable

_HANDED_IN_INSTEAD = re.compile(r"(?!(index|readme)\.).*\.(pdf|py|html?|docx?|odt|json|zip|rar|7z|gz)", re.IGNORECASE)


@dataclass
class Submission:
    student: str
    files: list[File]
    problems: list[Problem] = field(default_factory=list)
    person: Person | None = None  # if a system made the download
    form: str = ""  # or else the name of the file or folder, which tells namesakes apart

    @cached_property
    def digest(self) -> str:
        """The same for the same work, in whichever download it comes."""
        digest = hashlib.sha256(repr((self.problems, self.person and self.person.late)).encode(errors="replace"))
        for file in sorted(self.files, key=lambda file: (file.order, file.parts)):
            digest.update(ascii((file.name, file.order)).encode())
            with suppress(Ungradable):
                digest.update(hashlib.sha256(file.read()).digest())
        return digest.hexdigest()

    @property
    def modified(self) -> list[float]:
        """For work that its download does not date: when its newest file was saved, and when that was downloaded."""
        return max((file.modified for file in self.files), default=[])


def _unwrap(files: list[File], set_name: str, zip_name: str) -> list[File]:
    """Step into a folder that wraps the whole class, as zipping a folder makes. A lone student's folder stays."""
    tops = {file.parts[0] for file in files if len(file.parts) > 1 or file.is_notebook or file.open is None}
    if len(tops) != 1:
        return files
    inside = [replace(file, parts=file.parts[1:]) for file in files if len(file.parts) > 1]
    folders = {file.parts[0] for file in inside if len(file.parts) > 1 or file.open is None}
    names = folders | {file.stem for file in inside if len(file.parts) == 1 and file.is_notebook}
    students = names - {set_name, "lectures", "exercises", "solutions", "docs"}
    if len(students) > 1 or (students and students == names and (folders or tops == {zip_name})):
        return _unwrap(inside, set_name, "") + [file for file in files if len(file.parts) == 1 and file.open]
    return files


def _group(files: list[File]) -> tuple[list[Submission], list[str]]:
    folders: dict[str, list[File]] = defaultdict(list)
    loose = []
    for file in files:
        if len(file.parts) > 1 or file.open is None:
            folders[file.parts[0]] += [file] if file.open else []
        else:
            loose.append(file)
    submissions = [_loose(file) for file in loose if file.is_notebook]
    flat = {submission.student for submission in submissions}
    for name, inside in folders.items():
        if name not in flat or any(file.is_notebook for file in inside):
            submissions.append(Submission(name, inside, form=f"{name}/"))
    ignored = []
    for file in loose:
        if not file.is_notebook:
            if _HANDED_IN_INSTEAD.fullmatch(file.name) and all(file.stem != other.student for other in submissions):
                submissions.append(_loose(file))
            else:
                ignored.append(file.name)
    return submissions, ignored


def _loose(file: File) -> Submission:
    return Submission(file.stem, [file], form=file.name)


def _note_namesakes(submissions: list[Submission]) -> None:
    counts: Counter[str] = Counter(submission.student for submission in submissions)
    forms: Counter[str] = Counter()
    for submission in submissions:
        if (count := counts[submission.student]) > 1:
            detail = f"{count} submissions are named {submission.student}. Each has a row."
            submission.problems.append(Problem(Status.DUPLICATE_NAME, detail))
            forms[submission.form] += 1
            submission.form += "'" * (forms[submission.form] - 1)  # a zip can hold two files of one name


def _by_person(claimed: list[Claim]) -> list[Submission]:
    found: dict[tuple[str, ...], Submission] = {}
    for _, person, file in claimed:
        submission = found.setdefault(person.identity, Submission(person.label, [], person=person))
        submission.files += [file] if file.open else []
    for submission in found.values():
        if unread := [file.origin for file in submission.files if file.attempt.startswith(UNREAD_DATE)]:
            detail = f"The date in {unread[0]!r} cannot be read, so neither can its lateness or which attempt is last."
            submission.problems.append(Problem(Status.UNCLEAR_DATE, detail))
    return list(found.values())


def _read_download(download: Path, outputs: Callable[[Path], bool], stack: ExitStack) -> list[File]:
    if download.is_dir():
        files = list(in_folder(download, outputs))
    elif not download.is_file():
        raise FilterError(f"{download} does not exist. Name the folder or zip that holds the submissions.")
    elif on_disk(download).is_notebook:
        files = [on_disk(download)]
    else:
        try:
            archive = stack.enter_context(zipfile.ZipFile(download))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise FilterError(f"{download} is not a folder or a whole zip. Download it again, or unpack it.") from None
        files = [replace(file, path=download) for file in in_zip(lambda: archive)]
    for _ in range(2):  # a folder can hold the class's zip, which holds a student's
        files = list(with_zips_opened(files))
    if not any(file.is_notebook for file in files):
        raise FilterError(f"there are no notebooks (.ipynb) in {download}.")
    return files


def enclosing_download(path: Path, graded: Collection[str]) -> Path:
    """The already graded download that this path is a part of; or else the path itself."""
    for folder in [path, *path.parents]:
        if str(folder) in graded and path.exists():
            return folder
    return path


def _owner(download: Path, files: list[File], set_name: str, known: Collection[str]) -> str:
    """The student whose folder or zip this is, judged by its names alone. It is empty for a class's."""
    path = download.absolute()
    while on_disk(path).stem == set_name and path != path.parent:
        path = path.parent
    name = name_of(path) if path.is_dir() else on_disk(path).stem
    tops = {File(file.parts[:1], None).stem for file in files if file.is_notebook}
    is_one = tops == {set_name} or is_a_students(name) or name in known and tops.isdisjoint(known)
    return name if is_one and not on_disk(path).is_notebook else ""


def find_submissions(
    download: Path, set_name: str, outputs: Callable[[Path], bool], stack: ExitStack, known: Collection[str] = ()
) -> tuple[list[Submission], list[str]]:
    """The submissions in a folder, zip or single notebook, and the names of the loose files that are nobody's.

    `outputs` recognises the grader's own files, and `known` are the students who have been graded before.
    A zip stays open until `stack` closes.
    """
    files = _read_download(download, outputs, stack)
    claimed, rest = claims(files)
    if not claimed:
        files = _unwrap(files, set_name, download.stem if download.is_file() else "")
        if owner := _owner(download, files, set_name, known):
            files = [replace(file, parts=(owner, *file.parts)) for file in files]
        claimed, rest = claims(files)
    if claimed:  # a notebook that the instructor has put in among them still gets its row
        submissions = _by_person(claimed) + [_loose(file) for file in rest if file.is_notebook]
        ignored = [file.name for file in rest if file.open and not file.is_notebook]
    else:
        submissions, ignored = _group(files)
    submissions.sort(key=lambda submission: (submission.student.casefold(), submission.student, submission.form))
    _note_namesakes(submissions)
    return submissions, ignored

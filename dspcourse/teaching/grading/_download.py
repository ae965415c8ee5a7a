"""Sort the files of a download into one submission for each student.

Zips are read in place and never unpacked, so a path inside one cannot lead anywhere.
"""

import io
import os
import re
import unicodedata
import zipfile
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import IO

from ...errors import FilterError
from ._status import Problem, Status, Ungradable

LARGEST_FILE = 200 * 2**20  # bytes
_NOTEBOOK = re.compile(r"\.ipynb(\.txt|\.json)?$", re.IGNORECASE)  # browsers add the second ending
_HANDED_IN_INSTEAD = re.compile(r"(?!(index|readme)\.).*\.(pdf|py|html?|docx?|odt|json|zip|rar|7z|gz)", re.IGNORECASE)
_CLUTTER = {"__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"}


@dataclass(frozen=True)
class File:
    """A file on disk or in a zip. A folder has no `open`."""

    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]] | None

    @property
    def name(self) -> str:
        return self.parts[-1]

    @property
    def is_notebook(self) -> bool:
        return self.open is not None and _NOTEBOOK.search(self.name) is not None

    @property
    def stem(self) -> str:
        """The name less its ending."""
        return _NOTEBOOK.sub("", self.name) if self.is_notebook else os.path.splitext(self.name)[0]

    def read(self) -> bytes:
        assert self.open is not None
        try:
            with self.open() as stream:
                content = stream.read(LARGEST_FILE + 1)
        except Exception as error:  # each of a zip's compressions fails in its own way
            reason = "it is encrypted" if "encrypted" in str(error) else getattr(error, "strerror", None) or error
            raise Ungradable(Status.CORRUPT, f"{self.name} cannot be read: {reason}.") from None
        if len(content) > LARGEST_FILE:
            raise Ungradable(Status.CORRUPT, f"{self.name} is larger than {LARGEST_FILE // 2**20} MB.")
        return content


@dataclass
class Submission:
    student: str
    files: list[File]
    problems: list[Problem] = field(default_factory=list)


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$")) or name in _CLUTTER


def _decode(name: bytes) -> str:
    """A file's name, with accents composed (macOS splits them). Old Windows zips use code page 437."""
    try:
        return unicodedata.normalize("NFC", name.decode())
    except UnicodeDecodeError:
        return name.decode("cp437")


def _folder_files(folder: Path, outputs: Callable[[Path], bool], above: tuple[Path, ...] = ()) -> Iterator[File]:
    for path in sorted(folder.iterdir()):
        if _is_clutter(path.name) or outputs(path):
            continue
        parts = (_decode(os.fsencode(path.name)),)
        if path.is_dir():
            yield File(parts, None)
            if path.resolve() not in above:  # a link can lead back up
                with suppress(PermissionError):
                    for file in _folder_files(path, outputs, (*above, folder.resolve())):
                        yield replace(file, parts=parts + file.parts)
        elif path.is_file() or not path.exists():  # a broken link is reported; a pipe would block
            yield File(parts, partial(io.FileIO, path))


def _zip_files(archive: zipfile.ZipFile) -> Iterator[File]:
    for member in archive.infolist():
        # Many tools write UTF-8 without setting the flag that says so.
        name = _decode(member.filename.encode("utf-8" if member.flag_bits & 0x800 else "cp437", "replace"))
        parts = tuple(part for part in re.split(r"[/\\]", name) if not re.fullmatch(r"\.{0,2}|[A-Za-z]:", part))
        if parts and not any(map(_is_clutter, parts)):
            yield File(parts, None if name.endswith(("/", "\\")) else partial(archive.open, member))


def _open_inner_zips(files: list[File]) -> Iterator[File]:
    """A student's own zip counts as a folder. One that cannot be opened stays a file."""
    for file in files:
        inside = [file]
        if file.open and file.name.lower().endswith(".zip"):
            with suppress(Exception):
                members = list(_zip_files(zipfile.ZipFile(io.BytesIO(file.read()))))
                folder = (*file.parts[:-1], file.stem)
                inside = [File(folder, None), *(replace(member, parts=folder + member.parts) for member in members)]
        yield from inside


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
    submissions = [Submission(file.stem, [file]) for file in loose if file.is_notebook]
    flat = {submission.student for submission in submissions}
    for name, inside in folders.items():
        if name not in flat or any(file.is_notebook for file in inside):
            submissions.append(Submission(name, inside))
    ignored = []
    for file in loose:
        if not file.is_notebook:
            if _HANDED_IN_INSTEAD.fullmatch(file.name) and all(file.stem != other.student for other in submissions):
                submissions.append(Submission(file.stem, [file]))
            else:
                ignored.append(file.name)
    return sorted(submissions, key=lambda submission: (submission.student.casefold(), submission.student)), ignored


def _number_namesakes(submissions: list[Submission]) -> None:
    counts = Counter(submission.student for submission in submissions)
    taken: set[str] = set()
    for submission in submissions:
        name, number = submission.student, 1
        if counts[name] > 1:
            detail = f"{counts[name]} submissions are named {name}. Each has a row."
            submission.problems.append(Problem(Status.DUPLICATE_NAME, detail))
            while submission.student in taken or (number > 1 and submission.student in counts):
                number += 1
                submission.student = f"{name} ({number})"
        taken.add(submission.student)


def find_submissions(
    download: Path, set_name: str, outputs: Callable[[Path], bool], stack: ExitStack
) -> tuple[list[Submission], list[str]]:
    """The submissions in a folder, zip or single notebook, and the names of the loose files that are nobody's.

    `outputs` recognises the grader's own files. A zip stays open until `stack` closes.
    """
    if download.is_dir():
        files = list(_folder_files(download, outputs))
    elif not download.is_file():
        raise FilterError(f"{download} does not exist. Name the folder or zip that holds the submissions.")
    elif _NOTEBOOK.search(download.name):
        files = [File((_decode(os.fsencode(download.name)),), partial(io.FileIO, download))]
    else:
        try:
            files = list(_zip_files(stack.enter_context(zipfile.ZipFile(download))))
        except (zipfile.BadZipFile, ValueError, NotImplementedError):
            raise FilterError(f"{download} is not a folder or a whole zip. Download it again, or unpack it.") from None
    for _ in range(2):  # a folder can hold the class's zip, which holds a student's
        files = list(_open_inner_zips(files))
    if not any(file.is_notebook for file in files):
        raise FilterError(f"there are no notebooks (.ipynb) in {download}.")
    submissions, ignored = _group(_unwrap(files, set_name, download.stem if download.is_file() else ""))
    _number_namesakes(submissions)
    return submissions, ignored

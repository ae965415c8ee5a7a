"""The files of a download. Zips are read in place and never unpacked, so a path inside one cannot lead anywhere."""

import io
import json
import os
import re
import struct
import time
import unicodedata
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache, partial
from pathlib import Path
from typing import IO

from .status import Status, Ungradable

UNREAD_DATE = "?"  # starts an attempt whose date is in an unknown language
LARGEST_FILE = 200 * 2**20  # bytes
_EXTENSION = re.compile(r"\.ipynb(\.txt|\.json)?$", re.IGNORECASE)  # browsers add the second one
_OPENING = re.compile(
    r'\W*\{\s*"(cells"\s*:\s*\[|nbformat|metadata"\s*:.*"(cells|kernelspec|language_info)")', re.DOTALL
)
_CLUTTER = {"__MACOSX", "__pycache__", "site-packages", "Thumbs.db", "desktop.ini"}
_UNICODE_PATH = 0x7075  # the extra field in which WinRAR and 7-Zip keep a name


@dataclass(frozen=True)
class File:
    """A file on disk or in a zip. A folder has no `open`."""

    parts: tuple[str, ...]
    open: Callable[[], IO[bytes]] | None
    attempt: str = ""  # when it was handed in, as text that sorts
    path: Path = Path()  # of the file on disk that it is, or that holds it
    origin: str = ""  # a system's own name for it, or for its folder
    number: int = 0  # Canvas's, which rises with every upload
    saved: float = 0  # its time in a zip

    @property
    def order(self) -> str:
        """Like `attempt`, but comparable between downloads. It is empty if the download does not say."""
        if self.attempt.startswith("#"):
            return f"#{self.number:020}"
        return "" if self.attempt.startswith(UNREAD_DATE) else self.attempt

    @property
    def modified(self) -> list[float]:
        """Its own time, to the two seconds that a zip keeps; and that of the file on disk."""
        with suppress(OSError):
            on_disk = self.path.stat().st_mtime
            return [(self.saved or on_disk) // 2 * 2, on_disk]
        return []

    @property
    def name(self) -> str:
        return self.parts[-1]

    @cached_property
    def is_notebook(self) -> bool:
        """Whether it is a notebook, judged by its extension or else by its first bytes."""
        if self.open is None or _EXTENSION.search(self.name):
            return self.open is not None
        with suppress(Exception), self.open() as stream:
            head = stream.read(4096)
            return _OPENING.match(head.decode(json.detect_encoding(head), "ignore")) is not None
        return False

    @property
    def stem(self) -> str:
        """The name without its extension."""
        if _EXTENSION.search(self.name):
            return _EXTENSION.sub("", self.name)
        return re.sub(r"(?i)(?<=.)\.(json|txt|py|html?)$" if self.is_notebook else r"(?<=.)\.\w{1,5}$", "", self.name)

    def read(self) -> bytes:
        assert self.open is not None
        try:
            with self.open() as stream:
                content = b"".join(_blocks(stream))
        except Exception as error:  # each of a zip's compressions fails in its own way
            reason = "it is encrypted" if "encrypted" in str(error) else getattr(error, "strerror", None) or error
            raise Ungradable(Status.CORRUPT, f"{self.name} cannot be read: {reason}.") from None
        if len(content) > LARGEST_FILE:
            raise Ungradable(Status.CORRUPT, f"{self.name} is larger than {LARGEST_FILE // 2**20} MB.")
        return content


def _blocks(stream: IO[bytes]) -> Iterator[bytes]:
    size = 0
    while size <= LARGEST_FILE and (block := stream.read(2**20)):
        size += len(block)
        yield block


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$")) or name in _CLUTTER


def _decode(name: bytes) -> str:
    """A file's name, with accents composed (macOS splits them). Old Windows zips use code page 437."""
    try:
        return unicodedata.normalize("NFC", name.decode())
    except UnicodeDecodeError:
        return name.decode("cp437")


def name_of(path: Path) -> str:
    return _decode(os.fsencode(path.name))


def on_disk(path: Path) -> File:
    return File((name_of(path),), None if path.is_dir() else partial(io.FileIO, path), path=path)


def in_folder(folder: Path, outputs: Callable[[Path], bool], above: tuple[Path, ...] = ()) -> Iterator[File]:
    for path in sorted(folder.iterdir()):
        if _is_clutter(path.name) or outputs(path):
            continue
        if path.is_dir():
            yield on_disk(path)
            if path.resolve() not in above:  # a link can lead back up
                with suppress(PermissionError):
                    for file in in_folder(path, outputs, (*above, folder.resolve())):
                        yield replace(file, parts=(name_of(path), *file.parts))
        elif path.is_file() or not path.exists():  # a broken link is reported; a pipe would block
            yield on_disk(path)


def _member_name(member: zipfile.ZipInfo) -> str:
    # Many tools write UTF-8 without setting the flag that says so.
    raw, extra = member.orig_filename.encode("utf-8" if member.flag_bits & 0x800 else "cp437", "replace"), member.extra
    while len(extra) >= 4:
        kind, size = struct.unpack("<HH", extra[:4])
        field, extra = extra[4 : 4 + size], extra[4 + size :]
        if kind == _UNICODE_PATH and field[:5] == struct.pack("<BL", 1, zlib.crc32(raw)) and field[5:]:
            return _decode(field[5:])
    return _decode(raw.partition(b"\0")[0])


def in_zip(archive: Callable[[], zipfile.ZipFile]) -> Iterator[File]:
    for member in archive().infolist():
        name = _member_name(member)
        parts = tuple(part for part in re.split(r"[/\\]", name) if not re.fullmatch(r"\.{0,2}|[A-Za-z]:", part))
        if parts and not any(map(_is_clutter, parts)):
            opener = None if name.endswith(("/", "\\")) else partial(_open_member, archive, member)
            yield File(parts, opener, saved=time.mktime((*member.date_time, 0, 0, -1)))


def _open_member(archive: Callable[[], zipfile.ZipFile], member: zipfile.ZipInfo) -> IO[bytes]:
    return archive().open(member)


@lru_cache(maxsize=8)  # so a class's zips are not all in memory at once
def _inner_zip(file: File) -> zipfile.ZipFile:
    return zipfile.ZipFile(io.BytesIO(file.read()))


def with_zips_opened(files: list[File]) -> Iterator[File]:
    """A student's own zip counts as a folder. One that cannot be opened stays a file."""
    for file in files:
        inside = [file]
        if file.open and file.name.lower().endswith(".zip"):
            with suppress(Exception):
                members = [File((), None), *in_zip(partial(_inner_zip, file))]  # the first is the folder itself
                folder = (*file.parts[:-1], file.stem)
                inside = [
                    replace(each, parts=folder + each.parts, path=file.path, saved=file.saved) for each in members
                ]
        yield from inside

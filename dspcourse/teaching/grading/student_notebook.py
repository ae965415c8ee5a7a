"""Read a student's notebook, trusting nothing about its shape. Stored outputs earn nothing."""

import json
import re
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, NamedTuple

import nbformat
from nbgrader.utils import compute_checksum

from .files import File
from .status import Status, Ungradable

# The first characters of the files that are handed in by mistake.
_OTHER_FILES = {"%PDF": "a PDF", "PK": "a zip or a Word file", "<": "a web page", "{\\rtf": "rich text"}
_IMAGES = ("png", "jpeg", "gif", "webp")


class Saved(NamedTuple):
    """What a cell showed when the student saved it."""

    printed: tuple[str, ...] = ()  # its lines of output, among which is what was typed at an input()
    pictures: tuple[str, ...] = ()  # its figures and pasted images, as data URLs
    says_right: bool = False


@dataclass(frozen=True)
class StudentCell:
    kind: str
    source: str
    cell_id: str
    grade_id: str
    has_checksum: bool
    is_edited: bool  # since it was released, as far as its checksum shows
    saved: Saved


@dataclass(frozen=True)
class StudentNotebook:
    file: File
    cells: list[StudentCell]
    set_name: str  # as `dspcourse release` stamped it, or ""


def _text_at(value: Any, *keys: str) -> str:
    """The text under nested keys, or "" if there is none."""
    for key in keys:
        value = value.get(key) if isinstance(value, dict) else None
    if isinstance(value, list):
        value = "".join(line for line in value if isinstance(line, str))
    return value.encode(errors="replace").decode() if isinstance(value, str) else ""


def _is_edited(cell: Any) -> bool:
    if checksum := _text_at(cell, "metadata", "nbgrader", "checksum"):
        with suppress(Exception):
            source = _text_at(cell, "source").replace("\r\n", "\n")
            return checksum != compute_checksum(nbformat.from_dict({**cell, "source": source, "outputs": []}))
    return bool(checksum)


def _items(cell: Any, key: str) -> list[Any]:
    found = cell.get(key) if isinstance(cell, dict) else None
    return list(found.values()) if isinstance(found, dict) else found if isinstance(found, list) else []


def picture(kind: str, base64: str) -> list[str]:
    """An image's data URL, if this is one."""
    data = "".join(base64.split())
    return [f"data:image/{kind};base64,{data}"] if re.fullmatch(r"[A-Za-z0-9+/=]+", data) else []


def _saved(cell: Any) -> Saved:
    outputs, source = _items(cell, "outputs"), _text_at(cell, "source")
    printed = "".join(_text_at(output, "text") for output in outputs)
    bundles = [*(output.get("data") for output in outputs if isinstance(output, dict)), *_items(cell, "attachments")]
    images = [(kind, _text_at(bundle, f"image/{kind}")) for bundle in bundles for kind in _IMAGES]
    images += re.findall(rf"data:image/({'|'.join(_IMAGES)});base64,([A-Za-z0-9+/=]+)", source)
    shown = [*printed.splitlines(), *(_text_at(bundle, "text/plain") for bundle in bundles)]
    verdicts = [text for text in shown if text.startswith(("✓", "✗", "…", "○"))]
    return Saved(
        tuple(printed.splitlines()[:1000] if "input" in source else ()),
        tuple(url for image in images for url in picture(*image)),
        bool(verdicts) and verdicts[-1].startswith("✓ Right"),
    )


def _damage(text: str, error: Exception) -> str:
    """Why a file is not a notebook."""
    if marker := re.search(r"^<{7}( .*)?$", text, re.MULTILINE):
        line = text.count("\n", 0, marker.start()) + 1
        return f"has an unfinished merge in it: git's conflict markers start at line {line}"
    for start, kind in _OTHER_FILES.items():
        if text.startswith(start):
            return f"is {kind}, and not a notebook"
    if text.startswith("{") and not text.endswith("}"):
        return "is cut short, perhaps by an upload that did not finish"
    return f"is damaged, or is not a notebook ({error})"


def read_notebook(file: File) -> StudentNotebook:
    content = file.read()
    try:
        text = content.decode(json.detect_encoding(content))  # UTF-8, 16 or 32, with or without a byte-order mark
    except UnicodeDecodeError:  # an old Windows editor has been here; what is still UTF-8 stays so
        text = content.decode(errors="surrogateescape")
        text = re.sub("[\udc80-\udcff]", lambda stray: bytes([ord(stray[0]) % 256]).decode("cp1252", "replace"), text)
    text = text.strip("\ufeff\x00\x1a \t\r\n")
    if not text:
        raise Ungradable(Status.EMPTY, f"{file.name} is empty.")
    try:
        raw = json.loads(text, strict=False)
    except (ValueError, RecursionError) as error:
        raise Ungradable(Status.CORRUPT, f"{file.name} {_damage(text, error)}.") from None
    if not isinstance(raw, dict) or not isinstance(raw.get("cells"), list):
        raise Ungradable(Status.CORRUPT, f"{file.name} is not a notebook: it has no list of cells.")
    cells = [
        StudentCell(
            kind=_text_at(cell, "cell_type"),
            source=_text_at(cell, "source").replace("\r\n", "\n"),
            cell_id=_text_at(cell, "id"),
            grade_id=_text_at(cell, "metadata", "nbgrader", "grade_id"),
            has_checksum=bool(_text_at(cell, "metadata", "nbgrader", "checksum")),
            is_edited=_is_edited(cell),
            saved=_saved(cell),
        )
        for cell in raw["cells"]
    ]
    if not any(cell.source.strip() for cell in cells):
        raise Ungradable(Status.EMPTY, f"Nothing is written in {file.name}.")
    return StudentNotebook(file, cells, _text_at(raw, "metadata", "dspcourse", "set"))

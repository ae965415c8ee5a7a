"""Read a student's notebook, trusting nothing about its shape. Stored outputs are never read."""

import json
import re
from dataclasses import dataclass
from typing import Any

from ._download import File
from ._status import Status, Ungradable


@dataclass(frozen=True)
class StudentCell:
    kind: str
    source: str
    cell_id: str
    grade_id: str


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
        raise Ungradable(Status.CORRUPT, f"{file.name} is damaged, or is not a notebook ({error}).") from None
    if not isinstance(raw, dict) or not isinstance(raw.get("cells"), list):
        raise Ungradable(Status.CORRUPT, f"{file.name} is not a notebook: it has no list of cells.")
    cells = [
        StudentCell(
            kind=_text_at(cell, "cell_type"),
            source=_text_at(cell, "source").replace("\r\n", "\n"),
            cell_id=_text_at(cell, "id"),
            grade_id=_text_at(cell, "metadata", "nbgrader", "grade_id"),
        )
        for cell in raw["cells"]
    ]
    if not any(cell.source.strip() for cell in cells):
        raise Ungradable(Status.EMPTY, f"Nothing is written in {file.name}.")
    return StudentNotebook(file, cells, _text_at(raw, "metadata", "dspcourse", "set"))

"""A table as people save one: in any usual encoding, with any usual separator, and perhaps by way of Excel.

Each cell is kept as it was written, so the file can be saved again with nothing changed but what is meant to be.
"""

import codecs
import math
import re
import unicodedata
from collections.abc import Callable
from pathlib import Path

from ...errors import FilterError

_MARKS = {codecs.BOM_UTF8: "utf-8", codecs.BOM_UTF16_LE: "utf-16-le", codecs.BOM_UTF16_BE: "utf-16-be"}
_SEPARATORS = ",;\t|"
_TITLE_ROWS = 10  # that may stand above the header


def plain(text: str) -> str:
    """Text for comparing, with no case and no odd spaces."""
    text = unicodedata.normalize("NFC", text).replace("\ufeff", "").replace("\u200b", "")
    return " ".join(text.casefold().split())


def words(text: str) -> list[str]:
    return re.findall(r"[^\W\d_]+|\d+", plain(text))


def number(text: str) -> float | None:
    """A number with a decimal point or a decimal comma, or None."""
    text = text.strip().removeprefix("'").replace("−", "-")
    if not re.fullmatch(r"[+-]?(\d+[.,]?\d*|[.,]\d+)([eE][+-]?\d+)?", text):
        return None
    value = float(text.replace(",", "."))
    return value if math.isfinite(value) else None


def _encoding(content: bytes) -> tuple[bytes, str]:
    """The byte-order mark, and the encoding."""
    for mark, name in _MARKS.items():
        if content.startswith(mark):
            return mark, name
    if b"\0" in content[:2]:
        return b"", "utf-16-le" if content[0] else "utf-16-be"
    try:
        content.decode()
    except UnicodeDecodeError:
        return b"", "cp1252"
    return b"", "utf-8"


def _split(text: str, separator: str) -> list[tuple[list[str], str]]:
    """Each row's cells, with their quotation marks, and its line ending."""
    rows, cells = [], []
    for cell, end in re.findall(rf'( *"(?:[^"]|"")*" *|[^{separator}\r\n]*)([{separator}]|\r*\n|\r|\Z)', text):
        cells.append(cell)
        if end != separator:
            rows.append((cells, end))
            cells = []
    return rows


def _value(cell: str) -> str:
    text = cell.strip().removeprefix("=") if cell.strip().startswith('="') else cell.strip()  # as in ="007"
    return (text[1:-1].replace('""', '"') if len(text) > 1 and text[0] == text[-1] == '"' else text).strip()


class Table:
    """A file's rows, from the first for which `is_header` holds. If there is none, `header` is empty."""

    def __init__(self, path: Path, is_header: Callable[[list[str]], bool]) -> None:
        self.path, content = path, path.read_bytes()
        if content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
            raise FilterError(f"{path} is a workbook. Save it as CSV, or export it from the system again.")
        self._mark, self.encoding = _encoding(content)
        self._errors = "surrogatepass" if self.encoding.startswith("utf-16") else "surrogateescape"
        try:
            text = content.removeprefix(self._mark).decode(self.encoding, self._errors)
        except UnicodeDecodeError:
            raise FilterError(f"{path} is cut short or damaged. Save or export it again.") from None
        self.header: list[str] = []
        self.titles: list[str] = []  # the same, for comparing
        self.rows: list[list[str]] = []
        for self.separator in _SEPARATORS:
            self._lines = _split(text, self.separator)
            values = [list(map(_value, cells)) for cells, _ in self._lines]
            for self._start, row in enumerate(values[:_TITLE_ROWS], start=1):
                if is_header(list(map(plain, row))):
                    self.header, self.titles = row, list(map(plain, row))
                    self.rows = [cells + [""] * (len(row) - len(cells)) for cells in values[self._start :]]
                    return

    def column(self, name: str) -> int | None:
        """The first column with this name."""
        return self.titles.index(name) if name in self.titles else None

    def put(self, row: int, column: int, text: str) -> None:
        cells, _ = self._lines[self._start + row]
        cells += [""] * (column + 1 - len(cells))
        is_quoted = cells[column].startswith('"') or self.separator in text
        cells[column] = f'"{text}"' if is_quoted else text

    def content(self) -> bytes:
        text = "".join(self.separator.join(cells) + end for cells, end in self._lines)
        return self._mark + text.encode(self.encoding, self._errors)

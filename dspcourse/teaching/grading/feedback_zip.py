"""The feedback pages in a zip, named as the bulk upload of Moodle, Brightspace or Canvas expects."""

import io
import json
import re
import zipfile
from collections.abc import Callable

from .entry import Entry

_PAGE = "feedback.html"


def feedback_zip(entries: list[Entry], page: Callable[[Entry], bytes]) -> bytes:
    """It is empty if no row is from one of those systems."""
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for entry in entries:
            if name := _name(entry):
                is_renamed = entry.attempt.person["system"] == "Canvas"
                _add(archive, name, _as_its_name_says(name, page(entry)) if is_renamed else page(entry))
        is_empty = not archive.namelist()
    return b"" if is_empty else content.getvalue()


def _add(archive: zipfile.ZipFile, name: str, content: bytes) -> None:
    archive.writestr(zipfile.ZipInfo(name), content, zipfile.ZIP_DEFLATED)  # with no date, so that it is repeatable


def _name(entry: Entry) -> str:
    person, origin = entry.attempt.person, entry.attempt.origin
    if person.get("system") == "Moodle" and person["id"]:  # older versions need the last underscore
        return f"{person['name'].replace('_', ' ')}_{person['id']}_assignsubmission_file_/{_PAGE}"
    if person.get("system") == "Brightspace" and origin:
        return f"{origin}/{_PAGE}"
    return origin if person.get("system") == "Canvas" and not re.search(r"_\d+_(text|link)\.html$", origin) else ""


def _as_its_name_says(name: str, page: bytes) -> bytes:
    """Canvas hands a file back under the name of the one that was handed in, so it must open as that kind of file."""
    if name.lower().endswith(".zip"):
        with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
            _add(archive, _PAGE, page)
        return content.getvalue()
    if ".ipynb" not in name.lower():
        return page
    body = page.decode().partition("</title>")[2].removesuffix("</html>\n")
    output = dict(output_type="display_data", metadata={}, data={"text/html": body})
    cell: dict = dict(cell_type="code", execution_count=None, metadata={}, outputs=[output], source="# Your feedback")
    return json.dumps(dict(cells=[cell], metadata={}, nbformat=4, nbformat_minor=4), ensure_ascii=False).encode()

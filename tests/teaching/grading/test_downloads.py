"""Who handed in what, in the downloads that instructors really have."""

import struct
import zipfile
import zlib
from contextlib import ExitStack
from io import BytesIO

import pytest

from dspcourse import FilterError
from dspcourse.teaching.grading.download import find_submissions
from dspcourse.teaching.grading.feedback import page_name
from dspcourse.teaching.grading.files import File
from dspcourse.teaching.grading.student_notebook import read_notebook

SET = "05-doubling"


def zipped(files):
    with zipfile.ZipFile(buffer := BytesIO(), "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return buffer.getvalue()


def found(download):
    """Each student's notebooks, by their contents."""
    with ExitStack() as stack:
        submissions, _ = find_submissions(download, SET, lambda path: False, stack)
        return {one.student: [file.read().decode() for file in one.files if file.is_notebook] for one in submissions}


CELLS = '{"cells": []}'
BOTH = {"a": ["1"], "b": ["2"]}
LAYOUTS = {
    "flat": ({"a.ipynb": "1", "b.IPYNB": "2", "index.html": "", "marks.csv": ""}, BOTH),
    "dots, spaces and accents": (
        {"a.b c.ipynb": "1", "E\u0301tudiant.ipynb.txt": "2"},
        {"a.b c": ["1"], "Étudiant": ["2"]},
    ),
    "folders": ({f"a/{SET}.ipynb": "1", "b/work/Untitled.ipynb": "2"}, BOTH),
    "nbgrader's folders": ({f"submitted/a/{SET}/{SET}.ipynb": "1", f"submitted/b/{SET}/{SET}.ipynb": "2"}, BOTH),
    "wrapped": ({"week 5/a.ipynb": "1", "week 5/b.ipynb": "2"}, BOTH),
    "one student": ({f"a/{SET}.ipynb": "1"}, {"a": ["1"]}),
    "one student's whole course": (
        {f"a/exercises/{SET}/{SET}.ipynb": "1", "a/lectures/b.ipynb": "1"},
        {"a": ["1"] * 2},
    ),
    "clutter": ({"a.ipynb": "1", "b/b.ipynb": "2", "__MACOSX/._a.ipynb": "", "b/.ipynb_checkpoints/b.ipynb": ""}, BOTH),
    "a student's own zip": ({"a.zip": zipped({"../../x.ipynb": "1"}), "b.ipynb": "2"}, BOTH),
    "no notebook": ({"a.ipynb": "1", "b.pdf": "", "c/c.docx": ""}, {"a": ["1"], "b": [], "c": []}),
    "known by their content": (
        {"a.json": CELLS, "b": CELLS, "c/c.txt": CELLS, "c/data.json": '{"x": 1}'},
        {name: [CELLS] for name in "abc"},
    ),
    "numbers that are no system's": (
        {"a_2026_05_work.ipynb": "1", "b_2026_05_work.ipynb": "2"},
        {"a_2026_05_work": ["1"], "b_2026_05_work": ["2"]},
    ),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_as_a_folder_and_as_a_zip(layout, tmp_path):
    files, students = LAYOUTS[layout]
    (tmp_path / "class.zip").write_bytes(zipped(files))
    zipfile.ZipFile(tmp_path / "class.zip").extractall(tmp_path / "class")
    assert found(tmp_path / "class.zip") == students
    assert found(tmp_path / "class") == students


@pytest.mark.parametrize("encoding", ["utf-8", "cp437"])
def test_a_zip_that_does_not_say_how_its_names_are_written(encoding, tmp_path):
    name = "Étudiant".encode(encoding)
    blank = "x" * len(name)
    (tmp_path / "class.zip").write_bytes(zipped({f"{blank}.ipynb": "1"}).replace(blank.encode(), name))
    assert found(tmp_path / "class.zip") == {"Étudiant": ["1"]}


def test_a_zip_that_keeps_its_names_in_the_unicode_path_field(tmp_path):
    with zipfile.ZipFile(tmp_path / "class.zip", "w") as archive, pytest.warns(UserWarning, match="Duplicate"):
        for name in ("张三", "李四"):
            member, field = zipfile.ZipInfo("??.ipynb"), struct.pack("<BL", 1, zlib.crc32(b"??.ipynb"))
            field += f"{name}.ipynb".encode()
            member.extra = struct.pack("<HH", 0x7075, len(field)) + field
            archive.writestr(member, name)
    assert found(tmp_path / "class.zip") == {"张三": ["张三"], "李四": ["李四"]}


def test_a_download_with_nothing_to_grade_is_explained(tmp_path):
    (tmp_path / "cut.zip").write_bytes(zipped({"a.ipynb": "1"})[:-30])
    for name, message in (("cut.zip", "whole zip"), ("missing", "does not exist"), (".", "no notebooks")):
        with pytest.raises(FilterError, match=message):
            found(tmp_path / name)


def test_one_byte_from_a_windows_code_page_does_not_garble_the_rest():
    content = '{"cells": [{"source": "Ω = 1  # café"}]}'.encode().replace("é".encode(), b"\xe9")
    assert read_notebook(File(("a.ipynb",), lambda: BytesIO(content))).cells[0].source == "Ω = 1  # café"


def test_every_student_gets_a_page_of_their_own_on_every_system():
    assert [page_name(name, {"a_b.html"}) for name in ("c:d", "A?b", "con")] == [
        "c_d.html",
        "A_b (2).html",
        "_con.html",
    ]

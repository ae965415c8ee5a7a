"""Notebooks that were filled in, and grades that were written, under earlier releases."""

import json
import zipfile
from contextlib import closing
from pathlib import Path

import pytest
from stand_ins import read_rows
from sweeps import sampled

from dspcourse.cli import main
from dspcourse.teaching.grading.assignment import Assignment
from dspcourse.teaching.grading.download import Submission
from dspcourse.teaching.grading.entry import Attempt
from dspcourse.teaching.grading.files import in_zip
from dspcourse.teaching.grading.kernel import Limits
from dspcourse.teaching.grading.marking import mark
from dspcourse.teaching.grading.records import Records

ROOT = Path(__file__).parents[3]
STORED = {release: zipfile.ZipFile(ROOT / f"tests/released/{release}-stored.zip") for release in ("99ed45e", "eac5f58")}
NOTEBOOKS = {
    (release, file.stem): file
    for release, stored in STORED.items()
    for file in in_zip(lambda stored=stored: stored)
    if file.parts[0] == "notebooks"
}


@pytest.fixture
def worker(borrow_worker):
    with borrow_worker(Limits(seconds=120)) as worker:
        yield worker


@pytest.mark.parametrize(("release", "name"), sampled(NOTEBOOKS, every=9))
def test_a_notebook_earns_the_marks_that_it_was_worth_and_is_ok(release, name, worker):
    cells = json.loads(NOTEBOOKS[release, name].read())["cells"]
    worth = {
        cell["id"]: cell["metadata"]["nbgrader"]["points"] for cell in cells if cell["metadata"]["nbgrader"]["grade"]
    }
    result = mark(
        Submission("student", [NOTEBOOKS[release, name]]),
        Assignment(ROOT / "solutions" / name / f"{name}.ipynb"),
        worker,
    )
    assert result.marks == worth and result.problems == []


@pytest.mark.slow
def test_a_file_of_grades_keeps_what_was_changed_in_it_by_hand(tmp_path, monkeypatch):
    STORED["99ed45e"].extractall(tmp_path)
    monkeypatch.chdir(tmp_path / "graded")
    grades = Path("grades.csv")
    before = (
        grades.read_bytes().replace(b'14,14,"ok",1,1,2', b'14,14,"ok",1,1,0.5')
        + b'"on paper","05-bilinear",9,14,"ok"\r\n'
    )
    grades.write_bytes(before)
    assert main(["grade", "5", "class"]) == 0
    assert {student: (row["score"], row["status"]) for student, row in read_rows(grades).items()} == {
        "on paper": ("9", "changed-by-hand"),
        "student-1": ("12.5", "changed-by-hand"),
        "student-2": ("13", "ok"),
    }
    assert Path("grades.backup-1.csv").read_bytes() == before


@pytest.fixture
def graded(tmp_path, monkeypatch):
    """A class of two. The second lost question 2, and was given half of it by hand, with a comment."""
    STORED["eac5f58"].extractall(tmp_path)
    monkeypatch.chdir(tmp_path / "graded")
    return Path("grades.csv")


POINTS = dict(q1=1, q2=1, q3=2, q4=2, q5=3, q6=3, q7=2)


def opened(grades, name="05-bilinear", points=POINTS):
    with closing(Records(grades, name, points, "", print)) as records:
        records.write()
        return records.entries


def test_a_ledger_is_read_whole(graded):
    stored = [json.loads(line) for line in Path(".grades-ledger.jsonl").read_bytes().splitlines()]
    entries = opened(graded)
    assert list(entries) == ["student-1", "student-2"]
    for line, entry in zip(stored, entries.values(), strict=True):
        assert (entry.by_hand, entry.notes) == (line["by_hand"], {k: v for k, v in line["notes"].items() if v})
        assert (entry.attempt.earned, entry.attempt.outcomes) == (line["earned"], line["outcomes"])
    page = Path("grades-feedback/student-2.html").read_text("utf-8")
    assert "q2: 0.5 / 1" in page and "q2: 0 / 1" not in page and "right method" in page and "<pre" in page


def test_a_line_of_the_ledger_with_no_row_and_no_page_is_kept(graded):
    ledger = Path(".grades-ledger.jsonl")
    line = json.loads(ledger.read_bytes().splitlines()[-1]) | {"student": "on paper", "page": ""}
    ledger.write_text(f"{ledger.read_text()}{json.dumps(line)}\n")
    assert opened(graded)["on paper"].by_hand == {"q2": 0.5}


@pytest.mark.parametrize("lost", ["", ".grades-ledger.jsonl", ".grades-ledger.jsonl grades-feedback/student-2.html"])
def test_an_earlier_releases_marks_by_hand_outlive_another_set_and_lost_files(graded, lost):
    for name in lost.split():
        Path(name).unlink()
    graded.write_bytes(graded.read_bytes().replace(b'"ok",1,1,2', b'"ok",1,1,1.5'))  # and not yet read back
    assert opened(graded, "06-other", {"q1": 1}) == {}
    with closing(Records(graded, "05-bilinear", POINTS, "", print)) as records:
        records.add(Attempt("student-2", "new", POINTS | {"q2": 0.0}, modified=[1]), "")
    rows = read_rows(graded)
    assert [rows["student-1"]["q3"], rows["student-2"]["q2"], rows["student-2"]["comment"]] == [
        "1.5",
        "0.5",
        "right method",
    ]


@pytest.mark.slow
def test_a_class_that_is_graded_again_keeps_its_mark_by_hand_and_its_comment(graded):
    before = read_rows(graded)
    assert main(["grade", "5", "class"]) == 0
    rows = read_rows(graded)
    assert rows == {student: row | {"flags": rows[student]["flags"]} for student, row in before.items()}
    assert [rows["student-2"][column] for column in ("q2", "score", "status", "comment")] == [
        "0.5",
        "13.5",
        "changed-by-hand",
        "right method",
    ]
    assert "Score: 13.5 / 14" in Path("grades-feedback/student-2.html").read_text("utf-8")


@pytest.mark.slow
def test_a_late_student_joins_a_class_whose_marks_and_pages_live_on(graded):
    """The others' notebooks are gone, so only the ledger knows what the grader gave before the mark by hand."""
    Path("late").mkdir()
    Path("class/student-1.ipynb").rename("late/student-3.ipynb")
    Path("class/student-2.ipynb").unlink()
    graded.write_bytes(graded.read_bytes().replace(b",0.5,", b",,"))  # an emptied cell goes back to the grader
    assert main(["grade", "5", "late"]) == 0
    assert {student: (row["score"], row["status"]) for student, row in read_rows(graded).items()} == {
        "student-1": ("14", "ok"),
        "student-2": ("13", "ok"),
        "student-3": ("14", "ok"),
    }
    page = Path("grades-feedback/student-2.html").read_text("utf-8")
    assert "Score: 13 / 14" in page and "without prewarping" in page
    assert "<td>q2</td><td>class 05, &quot;Warping" in Path("grades-report.html").read_text("utf-8")

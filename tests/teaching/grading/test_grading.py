"""One class is graded once, with every kind of trouble in it. Each score tells which questions were right."""

import json
import signal
import subprocess
import sys
import time
from copy import deepcopy
from pathlib import Path

import psutil
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell, new_output
from stand_ins import RIGHT, cell, handed_in, master, nbgrader_cell, read_rows, save

from dspcourse.cli import main
from dspcourse.teaching.grading.status import Status

SET = "05-doubling"
DEAF = "import signal\nsignal.signal(signal.SIGINT, signal.SIG_IGN)\nwhile True: pass"


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def write_class(folder, path):
    def student(name, change=None, **sources):
        notebook = handed_in(path, RIGHT | {key.replace("_", "-"): source for key, source in sources.items()})
        if change:
            change(notebook)
        return save(notebook, folder / f"{name}.ipynb")

    def strip(notebook):
        notebook.update(metadata={}, nbformat_minor=4)
        for each in notebook.cells:
            each.metadata = {}
            del each["id"]

    def forge(notebook):
        cell(notebook, "q3").metadata.nbgrader.points = 100
        cell(notebook, "q1").outputs = [new_output("stream", text="right")]

    whole = student("Étudiant É").read_text(encoding="utf-8")
    save(handed_in(path, {}), folder / "untouched.ipynb")
    student("=1+1", q1_answer="print('<script>alert(1)</script>')\ny1 = 0", q2_answer="y2 = input()")
    student("loop", q2_answer="while True: pass")
    student("deaf loop", q2_answer=DEAF)
    student("dead kernel", q2_answer="import os; os._exit(1)")
    student("exit", q1_answer="exit()")
    student("output", q2_answer="while True: print('x' * 10**6, flush=True)")
    student("memory", q2_answer="import time\nkept = [(b'x' * 10**8, time.sleep(0.05)) for _ in range(15)]")
    student("import", q2_answer="import only_on_my_laptop\ny2 = 2 * x2")
    student("shadowed", q2_answer="y2 = 2 * x2\nint = 3")
    student("stripped", strip, q2_answer="y2 = 0")
    student("duplicated", lambda notebook: notebook.cells.append(deepcopy(cell(notebook, "q1"))), q2_answer="y2 = 0")
    student("deleted", lambda notebook: notebook.cells.remove(cell(notebook, "q2")), q3_answer="y3 = 0")
    student("edited test", q3="pass", q3_answer="y3 = 0")
    student("edited given", q2_given="x2 = 0", q2_answer="y2 = 0")
    student("forged", forge, q1_answer="y1 = 0")
    student("own cells", lambda notebook: notebook.cells.insert(0, new_code_cell("1 / 0")))
    other = save(master("tripling", 3), path.parents[1] / "06-tripling/06-tripling.ipynb")
    save(handed_in(other), folder / "wrong set.ipynb")
    strip(unmarked := handed_in(other))
    save(unmarked, folder / "wrong set, stripped.ipynb")
    (folder / "empty.ipynb").touch()
    (folder / "cut short.ipynb").write_text(whole[:900], encoding="utf-8")
    (folder / "other json.ipynb").write_text(json.dumps([1, 2]))
    (folder / "utf-16.ipynb").write_text(whole, encoding="utf-16", newline="\r\n")
    (folder / "printed.pdf").write_bytes(b"%PDF-1.7")
    student("two tries/Untitled", q1_answer="y1 = 0")
    student(f"two tries/{SET}", q3_answer="from mine import y3")
    (folder / "two tries/mine.py").write_text("y3 = 64")


EXPECTED = {
    "Étudiant É": (7, "ok"),
    "untouched": (0, "ok"),
    "'=1+1": (4, "wanted-input"),
    "loop": (5, "timeout"),
    "deaf loop": (5, "timeout"),
    "dead kernel": (5, "kernel-died"),
    "exit": (6, "kernel-died"),
    "output": (5, "runaway-output"),
    "memory": (5, "out-of-memory"),
    "import": (5, "missing-dependency"),
    "shadowed": (3, "locked-cell-failed"),
    "stripped": (5, "stripped-metadata"),
    "duplicated": (5, "duplicated-cells"),
    "deleted": (3, "deleted-cells"),
    "edited test": (3, "edited-cells"),
    "edited given": (5, "edited-cells"),
    "forged": (6, "ok"),
    "own cells": (7, "ok"),
    "wrong set": (0, "wrong-set"),
    "wrong set, stripped": (0, "wrong-set"),
    "empty": (0, "empty"),
    "cut short": (0, "corrupt"),
    "other json": (0, "corrupt"),
    "utf-16": (7, "ok"),
    "printed": (0, "no-notebook"),
    "two tries": (7, "several-notebooks"),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    write_class(root / "class", path := save(master(), root / "solutions" / SET / f"{SET}.ipynb"))
    before = contents(root / "class")
    options = ["--out", str(root / "grades.csv"), "--timeout", "4", "--memory", "400", "--jobs", "2"]
    assert main(["grade", str(path), str(root / "class"), *options]) == 0
    assert contents(root / "class") == before
    return root


@pytest.fixture
def course(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    return save(master(), Path("solutions", SET, f"{SET}.ipynb"))


@pytest.mark.slow
@pytest.mark.parametrize("student", EXPECTED)
def test_each_gets_the_marks_that_can_be_given_and_a_status(graded, student):
    row = read_rows(graded / "grades.csv")[student]
    assert (float(row["score"]), row["status"]) == EXPECTED[student]


@pytest.mark.slow
def test_the_table(graded):
    assert read_rows(graded / "grades.csv").keys() == EXPECTED.keys()
    lines = (graded / "grades.csv").read_text(encoding="utf-8").splitlines()
    assert lines[0] == "\ufeffstudent,assignment,score,max_score,status,q1,q2,q3,flags"
    assert '"loop","05-doubling",5,7,"timeout",1,0,4,""' in lines


@pytest.mark.slow
def test_the_feedback_pages(graded):
    pages = {path.stem: path.read_text(encoding="utf-8") for path in (graded / "grades-feedback").iterdir()}
    assert len(pages) == len(EXPECTED)
    assert "Score: 7 / 7" in pages["Étudiant É"]
    assert "Cell q2-answer: It was stopped after 4 s." in pages["loop"]
    assert "is set 06-tripling, not set 05-doubling" in pages["wrong set"]
    assert "not attempted" in pages["untouched"]
    assert "&lt;script&gt;" in pages["=1+1"]
    assert len(pages["output"]) < 50_000
    for private in ("<script>", "secret", "BEGIN SOLUTION"):
        assert not any(private in page for page in pages.values())


def test_the_manual_explains_every_status():
    manual = (Path(__file__).parents[3] / "docs/grading.md").read_text(encoding="utf-8")
    assert [status for status in Status if f"| `{status}` |" not in manual] == []


def test_a_written_answer_is_left_to_a_person_and_earlier_grades_are_kept(course, capsys):
    notebook = master()
    notebook.cells.append(nbgrader_cell("Because.", "why", solution=True, points=3, new=new_markdown_cell))
    save(notebook, course)
    save(handed_in(course, RIGHT | {"why": "I think so."}), Path("class/student-1.ipynb"))
    Path("grades.csv").write_text("adjusted by hand")
    assert main(["grade", "5", "class"]) == 0
    row = read_rows(Path("grades.csv"))["student-1"]
    assert [row[key] for key in ("score", "max_score", "status", "why")] == ["7", "10", "needs-marking", ""]
    assert Path("grades.backup-1.csv").read_text() == "adjusted by hand"
    assert "[1/1] student-1: 7/10 needs-marking" in capsys.readouterr().out


def test_a_master_that_fails_its_own_tests_grades_nobody(course, capsys):
    save(handed_in(course), Path("class/student-1.ipynb"))
    save(master(imports="import not_installed\n"), course)
    assert main(["grade", SET, "class"]) == 1
    assert "Cell set-up: ModuleNotFoundError" in capsys.readouterr().err
    assert not Path("grades.csv").exists()


@pytest.mark.slow
@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no signal to send")
def test_an_interrupted_run_keeps_its_grades_and_leaves_no_kernel(course, tmp_path):
    started = tmp_path / "started"
    save(handed_in(course), Path("class/student-1.ipynb"))
    save(handed_in(course, {"q1-answer": f"open({str(started)!r}, 'w')\n{DEAF}"}), Path("class/student-2.ipynb"))
    command = [sys.executable, "-m", "dspcourse", "grade", SET, "class", "--jobs", "1"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True) as run:
        while run.poll() is None and not started.exists():
            time.sleep(0.05)
        kernels = psutil.Process(run.pid).children()
        assert list(read_rows(Path("grades.csv"))) == ["student-1"]  # there already, should the power fail
        run.send_signal(signal.SIGTERM)
        assert "only 1 of the 2 grades" in run.communicate(timeout=20)[0]
    assert run.returncode == 130
    assert read_rows(Path("grades.csv"))["student-1"]["score"] == "7"
    assert [kernel.is_running() for kernel in kernels] == [False]

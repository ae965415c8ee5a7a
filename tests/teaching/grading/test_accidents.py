"""Notebooks of a real set that hold right answers, each with an accident. The mark is what the student saw."""

import os
import re
import zipfile
from pathlib import Path

import nbformat
import numpy as np
import pytest
from nbformat.v4 import new_code_cell, new_output
from stand_ins import cell, master, read_rows, save

from dspcourse.cli import main

ROOT, SET = Path(__file__).parents[3], "05-bilinear"
W, OMEGA = "w = 2 * np.arctan(Omega * T / 2)", "Omega = 2 * fs * np.tan(np.pi * f / fs)"


def notebook_with(**sources):
    """The exercise with question 2 answered, which is worth 1 mark, as question 1 is."""
    notebook = nbformat.read(ROOT / "exercises" / SET / f"{SET}.ipynb", 4)
    for key, source in ({"q2_answer": OMEGA} | sources).items():
        target = cell(notebook, key.replace("_", "-"))
        target.source = source.replace("@", target.source)
    return notebook


def added(notebook, after, source):
    notebook.cells.insert(notebook.cells.index(cell(notebook, after)) + 1, new_code_cell(source))
    return notebook


def without(notebook, cell_id):
    notebook.cells.remove(cell(notebook, cell_id))
    return notebook


def in_one_cell(notebook):
    cell(notebook, "set-up").source = "\n".join(each.source for each in notebook.cells[:10] if each.cell_type == "code")
    cell(notebook, "set-up").source += "\nOmega = 0  # for some later question"
    del notebook.cells[2:10]
    return notebook


def typed(notebook, text):
    cell(notebook, "q1-answer").outputs = [new_output("stream", text=text)]
    return notebook


def said_right(notebook):
    cell(notebook, "q1").outputs = [new_output("display_data", {"text/plain": "✓ Right."})]
    return notebook


MENDED = cell(notebook_with(), "q7-worked").source.replace("2 * np.pi * f", "2 * fs * np.tan(np.pi * f / fs)")
OTHER_NUMBERS = re.sub("900", "450", cell(notebook_with(), "q1-given").source)
INSTALL = "%pip install thing.whl\nimport sys\n!{sys.executable} -m pip install thing.whl\n!pip uninstall -y absent"
CLASS = {
    "first try above": (notebook_with(q1_answer=f"question1.check(w=9)\n{W}"), 2, "ok"),
    "right try, wrong answer": (notebook_with(q1_answer=f"{W}\nquestion1.check(w=w)\nw = 9"), 1, "ok"),
    "below the check": (added(notebook_with(), "q1", W), 2, "checked-elsewhere"),
    "at the end": (added(notebook_with(), "end", "w = 1.4656"), 2, "checked-elsewhere"),
    "own check": (added(notebook_with(), "q1", "question1.check(1.4656)"), 2, "checked-elsewhere"),
    "in the check": (notebook_with(q1="question1.check(w=1.4656)"), 2, "edited-cells checked-elsewhere"),
    "above the check": (notebook_with(q1=f"{W}\n@"), 2, "edited-cells"),
    "own names": (notebook_with(q2_answer="question2.check(Omega=31277)"), 1, "checked-elsewhere"),
    "one cell": (in_one_cell(notebook_with(q1_answer=W)), 2, "edited-cells deleted-cells checked-elsewhere"),
    "check removed": (notebook_with(q1="pass"), 1, "edited-cells"),
    "input": (notebook_with(q1_answer=f"input('Ready?')\n{W}"), 2, "ok"),
    "typed": (typed(notebook_with(q1_answer="w = float(input('w? '))"), "w?  1.4656\n"), 2, "ok"),
    "qt": (notebook_with(q1_answer=f"%matplotlib qt\nimport matplotlib\nmatplotlib.use('QtAgg')\n{W}"), 2, "ok"),
    "widget": (notebook_with(q1_answer=f"%matplotlib widget\n{W}\ndsp.plot.magnitude('1/(s+1)')"), 2, "ok"),
    "import": (notebook_with(set_up="@\nimport math", q1_answer="w = 2 * math.atan(0.9)"), 2, "edited-cells"),
    "merged": (without(notebook_with(q1_given=f"@\n{W}"), "q1-answer"), 2, "edited-cells deleted-cells"),
    "changed given": (notebook_with(q1_given=OTHER_NUMBERS, q1_answer=W), 2, "edited-cells"),
    "copied given": (added(notebook_with(q1_answer=W), "q1-given", OTHER_NUMBERS), 1, "ok"),
    "mended in place": (notebook_with(q7_worked=MENDED, q7_answer=""), 3, "edited-cells"),
    "raises": (notebook_with(q1_answer="w = ...\nw = atan(0.9)"), 1, "answer-error"),
    "old numpy": (
        notebook_with(q1_answer="w = np.float_(1.4656)" if np.__version__ >= "2" else "1/0"),
        1,
        "answer-error",
    ),
    "autosave": (notebook_with(q1_answer=f"%autosave 60\n%clear\n{W}"), 2, "ok"),
    "out of order": (said_right(notebook_with(q1_answer="w = 2 * np.arctan(Omega * T)")), 1, "right-when-saved"),
    "install": (
        notebook_with(q1_answer=f"{INSTALL}\nimport pip\nassert not hasattr(pip, '__version__')\n{W}"),
        2,
        "ok",
    ),
    "slipped": (notebook_with(q2_answer="Omega = 2 * np.pi * f  # <b>"), 0, "ok"),
    "<i>slipped too": (notebook_with(q2_answer="Omega = 2 * np.pi * f"), 0, "ok"),
    "half": (notebook_with(q4_answer="bound, order = 5.3, 6", q3_answer="b, a = [1, 1], [42, -36, 22]"), 1, "ok"),
}


@pytest.fixture(scope="module")
def graded(tmp_path_factory):
    root = tmp_path_factory.mktemp("course")
    with zipfile.ZipFile(root / "class.zip", "w") as download:
        for name, (notebook, *_) in CLASS.items():
            download.writestr(f"{name}.ipynb", nbformat.writes(notebook))
        finished = nbformat.writes(notebook_with(q1_answer=W))
        download.writestr("no ending", finished)
        download.writestr(f"two/{SET}.ipynb", nbformat.writes(notebook_with()))
        download.writestr(f"two/{SET} (1).ipynb", finished)
        download.writestr("merge.ipynb", finished.replace("\n", "\n<<<<<<< HEAD\n", 1))
        download.writestr("data/work.ipynb", nbformat.writes(notebook_with(q1_answer="w = np.loadtxt('mine/w.txt')")))
        download.writestr("data/mine/w.txt", "1.4656")
    assert main(["grade", SET, str(root / "class.zip"), "--out", str(root / "grades.csv")]) == 0
    return root


EXPECTED = {name: expected for name, (_, *expected) in CLASS.items()} | {
    "no ending": [2, "ok"],
    "two": [2, "several-notebooks"],
    "merge": [0, "corrupt"],
    "data": [2, "ok"],
}


@pytest.mark.slow
@pytest.mark.parametrize("student", EXPECTED)
def test_the_mark_is_what_the_student_saw(graded, student):
    row = read_rows(graded / "grades.csv")[student]
    assert [float(row["score"]), row["status"]] == EXPECTED[student]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("student", "words"),
    [
        ("raises", "Your answer&#x27;s cell did not finish. It stopped with NameError: name &#x27;atan&#x27;"),
        ("import", "Your own version of the locked cell set-up.*import math"),
        ("merge", "unfinished merge.*line 2"),
        ("widget", "<img"),
        ("slipped", "<mfrac><mrow><mn>3</mn><mi>s</mi><mo>[+]</mo><mn>5</mn></mrow>"),
        ("slipped", "# &lt;b&gt;.*without prewarping"),
    ],
)
def test_the_page_shows_the_question_the_cell_and_the_cause(graded, student, words):
    assert re.search(words, (graded / "grades-feedback" / f"{student}.html").read_text("utf-8"), re.DOTALL)


@pytest.mark.slow
def test_the_report_says_what_to_teach_again(graded):
    report = (graded / "grades-report.html").read_text("utf-8")
    scores = [score for score, _ in EXPECTED.values()]
    assert f"{len(scores)} students. Out of 14, the mean is {np.mean(scores):.1f}" in report
    assert re.search(r"without prewarping[^\n]*<td>2</td><td>q2</td><td>class 05, &quot;Warping", report)
    assert re.search(rf"q2: Make it land on target[^\n]*{(len(scores) - 3) / len(scores):.0%}", report)
    assert 'href="./grades-feedback/merge.html"' in report and "first try above" not in report
    assert "<i>" not in report


def test_partial_credit_is_for_right_parts_and_follow_through(tmp_path):
    save(CLASS["half"][0], tmp_path / "class/half.ipynb")
    assert main(["grade", SET, str(tmp_path / "class"), "--out", str(tmp_path / "grades.csv"), "--partial"]) == 0
    row = read_rows(tmp_path / "grades.csv")["half"]
    assert [row[name] for name in ("q1", "q2", "q3", "q4", "score")] == ["0", "1", "1", "1", "3"]


def test_partial_credit_is_not_for_the_bug_an_empty_cell_or_any_number(tmp_path):
    bug = cell(notebook_with(), "q7-worked").source
    save(notebook_with(q7_answer=bug, q4_answer="bound = 1; order = 1"), tmp_path / "class/copied.ipynb")
    save(notebook_with(q7_answer=""), tmp_path / "class/emptied.ipynb")
    assert main(["grade", SET, str(tmp_path / "class"), "--out", str(tmp_path / "grades.csv"), "--partial"]) == 0
    assert [row["score"] for row in read_rows(tmp_path / "grades.csv").values()] == ["1", "1"]


def test_a_test_that_ends_in_a_numpy_number_gives_that_mark(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    notebook = master(imports="import numpy as np\n")
    cell(notebook, "q1").source = "np.isclose(y1, 2 * x1)"
    cell(notebook, "q2").source = "np.isclose([y2, y2], 2 * x2).sum()"
    cell(notebook, "q3").source = "np.array([2.5 + 1.5 * (y3 == 2 * x3)])"
    save(notebook, Path("solutions/05-doubling/05-doubling.ipynb"))
    for n in (1, 2, 3):
        cell(notebook, f"q{n}-answer").source = f"y{n} = 0"
    save(notebook, Path("class/student.ipynb"))
    assert main(["grade", "5", "class"]) == 0
    assert [read_rows(Path("grades.csv"))["student"][name] for name in ("q1", "q2", "q3")] == ["0", "0", "2.5"]
    assert "NBGRADER_EXECUTION" not in os.environ

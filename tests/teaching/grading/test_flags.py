"""Flags quote their evidence, change no mark, and are never raised on honest work. Written answers reach a person."""

import json
import re
from functools import cache
from pathlib import Path

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_markdown_cell
from stand_ins import cell, read_rows, save

from dspcourse.cli import main
from dspcourse.teaching.grading.assignment import Assignment, Cell
from dspcourse.teaching.grading.flags import flags
from dspcourse.teaching.grading.forbidden_calls import forbidden_in
from dspcourse.teaching.grading.marking import Result
from dspcourse.teaching.grading.typesetting import typeset

ROOT, SET, LAB = Path(__file__).parents[3], "05-bilinear", "lab-2-analog-to-digital"
SOLUTION = nbformat.read(ROOT / "solutions" / SET / f"{SET}.ipynb", 4)
DESIGN = 'dsp.design(spec, "chebyshev1")'
BY_HAND = "b, a = [20, 10, -10], [42, -36, 22]"
CLASS = {  # the answers, the score, and the flags
    "pasted": (dict(q3=cell(SOLUTION, "q3-answer").source), 2, "pasted-solution: q3 `.*"),
    "pasted code": (
        dict(q6=cell(SOLUTION, "q6-answer").source.split("dsp.check")[0].split("SOLUTION")[1]),
        3,
        "pasted.*",
    ),
    "one call": (
        dict(q6=f"result = {DESIGN}\nH = result.filter"),
        3,
        r"forbidden-call: q6 `result = dsp.design\(spec.*",
    ),
    "renamed": (
        dict(q3="from scipy.signal import bilinear as f\nb, a = f(num, den, 1 / T)"),
        2,
        "forbidden-call: q3.*",
    ),
    "keys": (dict(q1="w = question1._keys[0].right['w']"), 1, r"check-tampered: q1 `w = question1._keys\[0\].*"),
    "replaced": (dict(q6="H = 0\nquestion6.check = print"), 0, "check-tampered: q6 `question6.check = print`"),
    "guessed": (
        dict(q1="for w in np.arange(1.4, 1.5, 0.004):\n    if question1.check(w):\n        break"),
        1,
        r"guessing-loop: q1, \d+ tries in `for w in.*",
    ),
    "helper": (
        dict(q1="def ok(x):\n    return question1.check(w=x)\nw = next(x for x in (1, 1.2, 1.466) if ok(x))"),
        1,
        "guessing-loop: q1, 3 tries.*",
    ),
    "compared": (dict(q3=f"b, a = dsp.bilinear('1/s', T).filter.ba\n{BY_HAND}\nprint(dsp.bilinear('1/s', T))"), 2, ""),
    "several tries": (dict(q1="question1.check(1)\nquestion1.check(2)\nquestion1.check(3)\nw = 1.4656"), 1, ""),
    "searched": (
        dict(
            q6="from scipy import signal\nfor N in range(1, 9):\n    H = signal.cheby1(N, 0.8, 4200, fs=16000)\n"
            "    if question6.check(H):\n        break"
        ),
        3,
        "",
    ),
}


def exercise(name):
    return nbformat.read(ROOT / "exercises" / name / f"{name}.ipynb", 4)


def grade(name, folder):
    assert main(["grade", name, str(folder / "class"), "--out", str(folder / "grades.csv")]) == 0
    return read_rows(folder / "grades.csv")


@pytest.mark.slow
def test_each_kind_is_flagged_with_its_evidence_and_keeps_its_mark_and_its_status(tmp_path):
    for student, (answers, _, _) in CLASS.items():
        notebook = exercise(SET)
        for question, source in answers.items():
            cell(notebook, f"{question}-answer").source = source
        save(notebook, tmp_path / "class" / f"{student}.ipynb")
    rows = grade(SET, tmp_path)
    for student, (_, score, flagged) in CLASS.items():
        row = rows[student]
        assert (float(row["score"]), row["status"]) == (score, "ok") and re.fullmatch(flagged, row["flags"]), row
    assert "<td>check-tampered</td><td>q6 `question6.check = print`" in (tmp_path / "grades-report.html").read_text(
        "utf-8"
    )
    assert "tampered" not in (tmp_path / "grades-feedback/replaced.html").read_text("utf-8")


@cache
def assignment_of(name):
    return Assignment(ROOT / "solutions" / name / f"{name}.ipynb")


def flags_of(assignment, answers):
    """The flags that can be told without running anything."""
    cells = [Cell(master.kind, answers.get(master.grade_id, master.released), master) for master in assignment.cells]
    deciding = {each.master.grade_id: each for each in cells if each.master.is_test}
    return dict(flags(Result({}, [], deciding=deciding, cells=cells), assignment))


@pytest.mark.slow
@pytest.mark.parametrize("path", sorted(ROOT.glob("solutions/*/*.ipynb")), ids=lambda path: path.stem)
def test_a_solution_breaks_no_rule_of_its_own_and_no_blind_answer_looks_pasted(path):
    assignment = Assignment(path)
    assert flags_of(assignment, {}) == {}
    solved = {master.grade_id: master.node.source for master in assignment.cells}
    assert list(flags_of(assignment, solved)) == ["pasted-solution"]
    lines = (ROOT / "tests/support/wrong_answers.jsonl").read_text(encoding="utf-8").splitlines()
    for row in map(json.loads, lines[::8]):
        if row["question"][:2] == path.stem[:2]:
            assert set(flags_of(assignment, {f"q{row['question'][3]}-answer": row["cell"]})) <= {"forbidden-call"}, row


def test_what_a_question_forbids_is_what_its_text_says():
    assignment = assignment_of(SET)
    rules = [" ".join(forbidden_in(test, assignment)) for test in assignment.questions]
    assert rules == ["", *["dsp.* signal.*"] * 4, "dsp.design dsp.design_by_order signal.iirdesign", ""]


@pytest.mark.slow
def test_a_written_answer_reaches_a_person_wherever_it_stands(tmp_path):
    def hand_in(student, *added, offset=0, text=""):
        notebook = exercise(LAB)
        place = notebook.cells.index(cell(notebook, "q5")) + offset
        notebook.cells[place:place] = added
        cell(notebook, "q5-text").source += text
        save(notebook, tmp_path / "class" / f"{student}.ipynb")

    answer = new_markdown_cell("The <i>phase</i> is not linear: $\\phi$")
    photo = new_markdown_cell("![](attachment:a.png)", attachments={"a.png": {"image/png": "QUJD"}})
    hand_in("blank")
    hand_in("above", answer)
    hand_in("two below", new_code_cell(""), answer, offset=1)
    hand_in("at the end", answer, offset=3)
    hand_in("in the question", text=f"\n\n{answer.source}")
    hand_in("photo", photo, offset=1)
    rows = grade(LAB, tmp_path)
    assert (rows["blank"]["q5"], rows.pop("blank")["status"]) == ("0", "ok")
    for student, row in rows.items():
        page = (tmp_path / "grades-feedback" / f"{student}.html").read_text("utf-8")
        assert row["q5"] == "" and "needs-marking" in row["status"]
        assert ("data:image/png;base64,QUJD" if student == "photo" else "&lt;/i&gt; is not linear: $\\phi$") in page


def test_mathematics_is_typeset_and_nothing_in_a_question_becomes_markup():
    page = typeset("So $\\frac{a}{b} < 1$, `$x$` and <script>.\n\n$$\\text{<img src=x>}$$ [a](b.ipynb)")
    assert "<mfrac>" in page and "<mo>&lt;</mo>" in page and "<code>$x$</code>" in page
    assert not re.search("<(script|img|a)\\b", page)


@pytest.mark.slow
def test_every_question_of_the_course_can_be_typeset():
    for path in ROOT.glob("exercises/*/*.ipynb"):
        for each in nbformat.read(path, 4).cells:
            shown = [output.data.get("text/markdown", "") for output in each.get("outputs", [])]
            for text in [each.source] if each.cell_type == "markdown" else shown:
                assert not re.search(r"\$|\\[A-Za-z]|&amp;", typeset(text)), (path.name, each.id, typeset(text))


OWN = "def bilinear(num, den, T):\n    b, a = work(num, den, T)\n    {}\n    return b, a"


@pytest.mark.parametrize(
    ("question", "source", "is_flagged"),
    [
        ("q3", "from scipy.signal import *\nb, a = bilinear(num, den, 1 / T)", True),
        ("q6", "from dspcourse import *\nH = design(spec)", True),
        ("q5", "import scipy.signal as ss\nf = ss.bilinear\n" + OWN.format("b, a = f(num, den)"), True),
        ("q3", "b, a = [], [1]\nr = dsp.bilinear('1/s', T)\nb.extend(r.filter.ba[0])", True),
        ("q5", OWN.format("assert np.allclose(a, signal.bilinear(num, den)[1])"), False),
        ("q5", "from scipy.signal import *\n" + OWN.format("pass"), False),
        ("q4", "bound = 5.9\nfor order in (5, 6):\n    print(dsp.prototype('butterworth', order))", False),
    ],
)
def test_a_forbidden_call_is_one_that_the_answer_comes_from(question, source, is_flagged):
    answers = {"q5-answer": ""} | {f"{question}-answer": source}
    assert ("forbidden-call" in flags_of(assignment_of(SET), answers)) == is_flagged


def test_code_that_is_too_deep_to_read_does_not_stop_the_grading():
    assert list(flags_of(assignment_of(SET), {"q2-answer": "Omega = " + "+".join("1" * 600)})) == ["not-examined"]

"""Every solution scores full marks, every untouched exercise none, and the two stay in step.

The cells run in this process, which is many times quicker than a kernel.
"""

import ast
import io
import random
import re
from contextlib import redirect_stdout
from pathlib import Path

import matplotlib.pyplot as plt
import nbformat
import numpy as np
import pytest
from sweeps import sampled

import dspcourse as dsp
from dspcourse.teaching.release import has_drifted
from dspcourse.tutor.check.answer_forms import GRID
from dspcourse.tutor.check.value_question import ValueQuestion

ROOT = Path(__file__).parents[2]
ALL = sorted(path.parent.name for path in (ROOT / "solutions").glob("*/*.ipynb") if path.stem == path.parent.name)
SETS = [name for name in ALL if name[0].isdigit()]
each_set = pytest.mark.parametrize("name", SETS)
each_set_and_lab = pytest.mark.parametrize("name", ALL)
some_sets = pytest.mark.parametrize("name", sampled(zip(SETS), every=4))


@pytest.fixture(autouse=True)
def keep_print_options():
    with np.printoptions(), plt.rc_context():
        yield
    plt.close("all")


def read(folder, name):
    return nbformat.read(ROOT / folder / name / f"{name}.ipynb", as_version=4)


def grade_id(cell):
    return cell.metadata.nbgrader.grade_id


def is_check(cell):
    return cell.metadata.nbgrader.grade


def run(source, variables, change=None):
    """Run a cell, with its syntax tree changed if need be. Gives its last expression's value, and what it printed."""
    tree = ast.fix_missing_locations(change.visit(ast.parse(source))) if change else ast.parse(source)
    last = tree.body.pop().value if isinstance(tree.body[-1], ast.Expr) else None
    variables.setdefault("display", print)  # a notebook has it without an import
    with redirect_stdout(io.StringIO()) as printed:
        exec(compile(tree, "<cell>", "exec"), variables)
        value = last and eval(compile(ast.Expression(last), "<cell>", "eval"), variables)
    return value, printed.getvalue()


def typeset(cell):
    return [output.data["text/markdown"] for output in cell.outputs if "text/markdown" in output.get("data", {})]


def code_cells(folder, name):
    return {grade_id(cell): cell for cell in read(folder, name).cells if cell.cell_type == "code"}


def test_there_is_a_set_for_each_lecture():
    assert [int(name[:2]) for name in SETS] == list(range(1, 15))
    assert sorted(path.name for path in (ROOT / "exercises").iterdir() if path.name[0] != ".") == ALL


@each_set_and_lab
def test_the_exercise_is_what_its_master_gives(name):
    assert not has_drifted(ROOT / "solutions" / name / f"{name}.ipynb", ROOT / "exercises"), "run `dspcourse release`"


@each_set
def test_the_set_has_the_agreed_shape_and_leaks_nothing(name):
    master, released = code_cells("solutions", name), code_cells("exercises", name)
    checks = [key for key, cell in master.items() if is_check(cell)]
    assert 5 <= len(checks) <= 8 and checks == [f"q{n + 1}" for n in range(len(checks))]
    assert f"../../lectures/{name}.ipynb" in read("exercises", name).cells[0].source
    givens = "\n".join(master[f"{key}-given"].source for key in checks)
    assert all(f"dsp.check.{form}(" in givens for form in ("question", "function", "design"))
    assert f"{checks[-1]}-worked" in master
    for key in checks:
        assert re.fullmatch(rf"question{key[1:]}\.check\([\w=, ]+\)", released[key].source)
        answer = master[f"{key}-answer"]
        assert "jupyter" not in released[f"{key}-answer"].metadata, "it is folded"
        assert "$" in "".join(typeset(answer)), f"{key} has no typeset working"
        assert typeset(released[f"{key}-given"]) == typeset(master[f"{key}-given"]) != []
        assert not any(cell.outputs for name, cell in released.items() if not name.endswith("-given"))
        solutions = re.findall("### BEGIN SOLUTION\n(.*?)### END SOLUTION", answer.source, re.S)
        sentences = re.findall(r"[A-Z][a-z ,]{30,}", "".join(solutions))
        assert not any(sentence in released[f"{key}-answer"].source for sentence in sentences)
        assert not re.search(r"show\(|display\(|plot\.", released[f"{key}-answer"].source)
        if re.search(r"check\((.*b=b, a=a|H)\)", released[key].source):
            assert any("image/png" in output.get("data", {}) for output in answer.outputs), f"{key} has no plot"


@each_set_and_lab
def test_the_marks_in_the_text_are_the_marks_given(name):
    cells = read("solutions", name).cells
    points = [cell.metadata.nbgrader.points for cell in cells if is_check(cell)]
    text = "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")
    assert [int(marks) for marks in re.findall(r"^## \d.*\((\d+) marks?\)$", text, re.M)] == points
    assert f"carry {sum(points):g} marks" in text
    checked = [cell.metadata.nbgrader.points for cell in cells if is_check(cell) and cell.cell_type == "code"]
    assert f"dsp.check.start(marks={checked}" in cells[1].source and cells[-1].source == "dsp.check.summary()"
    assert f"Marks so far: {sum(checked)} of {sum(checked)}." in typeset(cells[-1])[0]


@each_set_and_lab
def test_a_solution_shows_its_answers_and_not_the_code_that_typesets_them(name):
    for key, cell in code_cells("solutions", name).items():
        if key.endswith("-answer"):
            assert cell.metadata.jupyter.source_hidden, key
            assert not any("check.show" in text for text in typeset(cell)), key


def test_no_two_questions_have_the_same_hints():
    hints = []
    for name in ALL:
        for key, cell in code_cells("exercises", name).items():
            if key.endswith("-given"):
                source = re.sub(r"(?m)^dsp\.plot.*", "", cell.source)
                question, _ = run(source, {"np": np, "dsp": dsp})
                hints.append(tuple(question.hint(level).markdown for level in (1, 2, 3)))
    assert len(set(hints)) == len(hints) > 100


@each_set_and_lab
def test_the_solution_scores_full_marks_and_shows_its_questions(name, monkeypatch):
    monkeypatch.setenv("NBGRADER_EXECUTION", "autograde")
    variables = {}
    for key, cell in code_cells("solutions", name).items():
        value, _ = run(cell.source, variables)
        assert not is_check(cell) or value.ok, key
        if key.endswith("-given"):
            assert value._repr_markdown_() == typeset(cell)[-1], "run `dspcourse execute solutions`"


@each_set_and_lab
def test_an_untouched_exercise_runs_to_the_end_and_scores_nothing(name, monkeypatch):
    variables, cells = {}, code_cells("exercises", name)
    for key, cell in cells.items():
        value, _ = run(cell.source, variables)
        if key.endswith("-worked"):  # handed in as it stands, the faulty solution is wrong for a known reason
            verdict, _ = run(cells[key.removesuffix("-worked")].source, variables)
            assert verdict.status == "wrong" and 1 <= len(verdict.slips) <= 2
        if is_check(cell):
            assert value.status == "not attempted", key
            with monkeypatch.context() as marking, pytest.raises(AssertionError, match="Not attempted"):
                marking.setenv("NBGRADER_EXECUTION", "autograde")
                run(cell.source, variables)


class OtherNumbers(ast.NodeTransformer):
    """Lowers each number by 1 to 3%, but for small whole ones such as orders, and for exponents."""

    def __init__(self):
        self.random = random.Random(0)

    def visit_BinOp(self, node):
        return node if isinstance(node.op, ast.Pow) else self.generic_visit(node)

    def visit_Call(self, node):
        return node if "dsp.sound" in ast.unparse(node.func) else self.generic_visit(node)  # lengths must stay equal

    def visit_Constant(self, node):
        if type(node.value) is float or type(node.value) is int and node.value >= 20:
            return ast.Constant(type(node.value)(node.value * (0.97 + 0.02 * self.random.random())))
        return node


@some_sets
def test_the_solution_follows_its_givens(name):
    variables, change = {}, OtherNumbers()
    for key, cell in code_cells("solutions", name).items():
        is_given = key.endswith("-given") and "noisy = " not in cell.source
        value, _ = run(cell.source, variables, change if is_given else None)
        assert not is_check(cell) or value.ok, (key, value)


def four_digits(x):
    if isinstance(x, np.ndarray) and x.dtype.kind in "fc":
        return np.vectorize(four_digits)(x)
    if isinstance(x, complex):
        return complex(four_digits(x.real), four_digits(x.imag))
    return np.float64(f"{x:.4g}") if isinstance(x, float) else x


class Calculator(ast.NodeTransformer):
    """Rounds the result of every function, product and quotient to four figures."""

    def rounded(self, node):
        return ast.Call(ast.Name("four_digits", ast.Load()), [self.generic_visit(node)], [])

    visit_Call = rounded

    def visit_Expr(self, node):
        return ast.Pass()  # what is only shown

    def visit_BinOp(self, node):
        return self.rounded(node) if isinstance(node.op, ast.Mult | ast.Div) else self.generic_visit(node)


@some_sets
def test_four_digit_arithmetic_passes_and_no_slip_does(name):
    variables = {"four_digits": four_digits}
    for key, cell in code_cells("solutions", name).items():
        question = variables.get(f"question{key[1]}")
        by_hand = isinstance(question, ValueQuestion)
        if key.endswith("-answer") and not by_hand and "def " not in cell.source or is_check(cell) and not by_hand:
            assert question.blind_spots == (), key
            continue
        is_rounded = key.endswith("-answer") and by_hand and GRID not in question._kind.forms.values()
        value, _ = run(cell.source, variables, Calculator() if is_rounded else None)
        if is_check(cell):
            assert value.ok and question.blind_spots == (), (key, value)
            for (slip, _), answers in question._keys[0].slips.items():
                written = {
                    part: as_written(question, part, answer)
                    for part, answer in answers.items()
                    if part in question._names
                }
                verdict = question.check(**written)
                assert verdict.status == "wrong" and slip in verdict.slips, (key, slip)
                assert not re.search(r"\d\.\d", repr(verdict)), "a verdict holds no value"


def as_written(question, part, answer):
    if part != "filter":
        return answer if question._kind.forms[part] is GRID else four_digits(answer)
    return [four_digits(p[::-1] if question._kind.forms[part].analog else p) for p in answer]

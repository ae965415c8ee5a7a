"""Turn one submission into marks."""

import tempfile
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import nbformat
from nbgrader.utils import determine_grade

from ...errors import FilterError
from ..release import _data_files
from ._assignment import Assignment, Cell, MasterCell
from ._download import Submission
from ._kernel import Limits, run_cells
from ._status import Problem, Status, Ungradable
from ._submission import StudentNotebook, read_notebook


@dataclass
class Result:
    student: str
    marks: dict[str, float | None]  # by question; None is a mark that only a person can give
    problems: list[Problem]
    cells: list[Cell] = field(default_factory=list)

    @property
    def score(self) -> float:
        return sum(mark or 0.0 for mark in self.marks.values())

    @property
    def status(self) -> str:
        found = {problem.status for problem in self.problems}
        return " ".join(status for status in Status if status in found) or "ok"


def _choose_notebook(submission: Submission, assignment: Assignment, problems: list[Problem]) -> StudentNotebook:
    """Of a student's notebooks for this set: one with work in it, under the set's own name if there is a choice."""
    readable, unreadable = [], []
    for file in submission.files:
        if file.is_notebook:
            try:
                readable.append(read_notebook(file))
            except Ungradable as error:
                unreadable.append(error)
    candidates = [notebook for notebook in readable if assignment.is_the_set_of(notebook)]
    if not candidates:
        if unreadable:
            raise unreadable[0]
        if readable:
            seen = f"set {readable[0].set_name}, not" if readable[0].set_name else "not"
            raise Ungradable(Status.WRONG_SET, f"{readable[0].file.name} is {seen} set {assignment.name}.")
        names = ", ".join(file.name for file in submission.files[:10]) or "nothing"
        damaged = any(file.name.lower().endswith(".zip") for file in submission.files)
        status = Status.CORRUPT if damaged else Status.NO_NOTEBOOK
        raise Ungradable(status, f"No notebook (.ipynb) could be found. Handed in: {names}.")

    def preference(notebook: StudentNotebook) -> tuple[bool, bool, bool, int]:
        work = assignment.work_in(notebook)
        return "solutions" not in notebook.file.parts, work > 0, notebook.file.stem == assignment.name, work

    chosen = max(candidates, key=preference)
    if (count := len(candidates) + len(unreadable)) > 1:
        detail = f"Of {count} notebooks, {'/'.join(chosen.file.parts)} was marked."
        problems.append(Problem(Status.SEVERAL_NOTEBOOKS, detail))
    return chosen


def _run(cells: list[Cell], files: dict[str, bytes], assignment: Assignment, limits: Limits) -> None:
    """Run in a scratch folder that holds the student's other files and the set's."""
    files = files | {path.name: path.read_bytes() for path in _data_files(assignment.path)}
    with tempfile.TemporaryDirectory(prefix="dspcourse-", ignore_cleanup_errors=True) as folder:
        for name, content in files.items():
            if Path(name).name == name:
                with suppress(OSError, ValueError):  # a name that this system cannot hold
                    Path(folder, name).write_bytes(content)
        run_cells(cells, Path(folder), limits)


def _files_beside(notebook: StudentNotebook, submission: Submission) -> dict[str, bytes]:
    files = {}
    for file in submission.files:
        if file.parts[:-1] == notebook.file.parts[:-1] and not file.is_notebook and file.stem != "dspcourse":
            with suppress(Ungradable):
                files[file.name] = file.read()
    return files


def _test_mark(cell: Cell, test: MasterCell) -> float:
    """nbgrader's mark, partial credit included. A warning printed on the way costs nothing."""
    if not cell.succeeded:
        return 0.0
    results = [output for output in cell.outputs if output["output_type"] == "execute_result"]
    try:
        return determine_grade(nbformat.from_dict(test.node | {"outputs": results}))[0]
    except (ValueError, KeyError):  # the test passed, and its last line is not a mark
        return test.points


def _question_mark(question: MasterCell, cells: list[Cell]) -> float | None:
    copies = [cell for cell in cells if cell.master is question]
    if question.is_test:
        return max(_test_mark(cell, question) for cell in copies)
    return 0.0 if question.is_answer and copies and all(question.is_untouched_in(c.source) for c in copies) else None


def _describe(cell: Cell, cells: list[Cell]) -> str:
    if cell.master and cell.master.grade_id:
        return f"Cell {cell.master.grade_id}"
    return f"Cell {cells.index(cell) + 1} of the notebook"


def _doubt(cell: Cell) -> Problem | None:
    """An error that may have cost marks although the student's answer is right."""
    if not cell.outputs or (last := cell.outputs[-1])["output_type"] != "error":
        return None
    if last["ename"] in ("ModuleNotFoundError", "FileNotFoundError"):
        return Problem(Status.MISSING_DEPENDENCY, f"It needs something that the grader lacks. {last['evalue']}")
    if cell.master and cell.master.is_locked and not cell.master.is_test:
        return Problem(Status.LOCKED_CELL_FAILED, f"It raised {last['ename']}, so the checks after it may fail too.")
    return None


def mark(submission: Submission, assignment: Assignment, limits: Limits) -> Result:
    """Whatever goes wrong becomes a status: nothing here can stop the batch."""
    zeros: dict[str, float | None] = {question.grade_id: 0.0 for question in assignment.questions}
    result = Result(submission.student, zeros, list(submission.problems))
    try:
        notebook = _choose_notebook(submission, assignment, result.problems)
        result.cells, repairs = assignment.restore(notebook)
        result.problems += repairs
        _run(result.cells, _files_beside(notebook, submission), assignment, limits)
    except Ungradable as error:
        result.problems.append(error.problem)
        return result
    except InterruptedError:
        raise
    except Exception as error:
        result.problems.append(Problem(Status.GRADER_ERROR, f"The grader could not finish: {error!r}."))
    if result.cells:
        result.marks = {question.grade_id: _question_mark(question, result.cells) for question in assignment.questions}
    for cell in result.cells:
        if problem := cell.problem or _doubt(cell):
            result.problems.append(Problem(problem.status, f"{_describe(cell, result.cells)}: {problem.detail}"))
    if by_hand := [question for question, mark in result.marks.items() if mark is None]:
        result.problems.append(Problem(Status.NEEDS_MARKING, f"Still to be marked by hand: {', '.join(by_hand)}."))
    return result


def check_master(assignment: Assignment, limits: Limits) -> None:
    """Refuse a master that fails its own tests here, which would give the whole class innocent-looking zeros."""
    cells = [Cell.of(master) for master in assignment.cells]
    try:
        _run(cells, {}, assignment, limits)
    except RuntimeError as error:
        raise FilterError(f"nothing was graded: {error}.") from None
    failed = [cell for cell in cells if cell.master and cell.master.is_test and not cell.succeeded]
    if failed:
        first = next(cell for cell in cells if cell.kind == "code" and cell.source.strip() and not cell.succeeded)
        reason = first.problem.detail if first.problem else "{ename}: {evalue}".format(**first.outputs[-1])
        raise FilterError(
            f"nothing was graded, because the master {assignment.path} fails its own tests. "
            f"{_describe(first, cells)}: {reason}\n"
            "Check that it is the master, with its solutions in it, and that --timeout and --memory are enough."
        )

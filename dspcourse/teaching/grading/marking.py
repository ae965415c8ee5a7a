"""Turn one submission into marks."""

import ast
import re
import tempfile
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...errors import FilterError
from ..masters import data_files_of
from .assignment import Assignment, Cell, MasterCell, assigned, statements
from .choose_notebook import choose_notebook, files_with
from .download import Submission
from .entry import Marks
from .files import File
from .kernel import Worker, run_cells
from .restore import restore
from .status import Problem, Status, Ungradable

# A file that may hold a written answer. Blackboard's receipt does not.
_DOCUMENT = re.compile(r"(?i)(?!.*_attempt_).*\.(jpe?g|png|heic|webp|pdf|docx?|odt|rtf|pages|txt|md|tex|html?)")
_PROSE = re.compile(r"(?:[A-Za-z]{2,}[\s,.#]+){12}")  # so many words in a row are no code


@dataclass
class Result:
    marks: Marks
    problems: list[Problem]
    file: File | None = None  # the notebook that was marked
    has_work: bool = False  # in that notebook
    deciding: dict[str, Cell] = field(default_factory=dict)  # for each test, the cell that gave its mark
    cells: list[Cell] = field(default_factory=list)


def _run(cells: list[Cell], files: dict[tuple[str, ...], bytes], assignment: Assignment, worker: Worker) -> None:
    """Run in a scratch folder that holds the student's other files and the set's."""
    files = files | {(path.name,): path.read_bytes() for path in data_files_of(assignment.path)}
    with tempfile.TemporaryDirectory(prefix="dspcourse-", ignore_cleanup_errors=True) as folder:
        for parts, content in files.items():
            if all(Path(part).name == part != ".." for part in parts):
                with suppress(OSError, ValueError):  # a name that this system cannot hold
                    Path(folder, *parts).parent.mkdir(parents=True, exist_ok=True)
                    Path(folder, *parts).write_bytes(content)
        run_cells(cells, Path(folder), worker)


def _test_mark(cell: Cell, test: MasterCell, partial: bool) -> float:
    """A test that ends in a number gives that mark, as in nbgrader. A warning printed on the way costs nothing."""
    if not cell.succeeded:
        return round(test.points * cell.checks[-1].credit, 2) if partial and test.checks and cell.checks else 0.0
    if cell.value is None or cell.value is True or cell.value > test.points:
        return test.points
    return float(cell.value) if cell.value > 0 else 0.0


def _mark_test(test: MasterCell, cells: list[Cell], partial: bool) -> tuple[float, Cell]:
    """A test's mark, and the cell that gave it."""
    copies = [cell for cell in cells if cell.master is test]
    partial = partial and _is_own_work(test, cells)
    best = max(copies, key=lambda cell: (cell.succeeded, _test_mark(cell, test, partial)))
    if not best.succeeded and test.checks:
        for cell in cells:
            own = [check for check in cell.checks if check.question == best.asks and cell.role == "student"]
            if own and own[-1].status == "right" and not _is_superseded(cell, copies[0], cells):
                return test.points, cell
    return _test_mark(best, test, partial), best


def _is_own_work(test: MasterCell, cells: list[Cell]) -> bool:
    """Whether a part of a wrong answer is the student's. In a bug to find, the right parts came with the question."""
    masters = {cell.master.grade_id: (cell.master, cell) for cell in cells if cell.master}
    answer, cell = masters.get(f"{test.grade_id}-answer", (None, None))
    is_empty = answer and cell and not any(map(assigned, statements(cell.source) or ()))
    return f"{test.grade_id}-worked" not in masters and not is_empty


def _is_superseded(own: Cell, test: Cell, cells: list[Cell]) -> bool:
    """Whether the student's own call of a check was only a try: the locked check then judged the same variables."""
    lines = {ast.dump(statement) for statement in statements(own.source) or ()}
    is_same_call = lines >= {ast.dump(statement) for statement in statements(test.source) or ()}
    is_judged = not test.was_missing and any(check.status == "wrong" for check in test.checks)
    return is_same_call and is_judged and cells.index(own) < cells.index(test)


def _written_mark(question: MasterCell, cells: list[Cell], has_document: bool) -> float | None:
    """0 if the student has written nothing that could be the answer, there or elsewhere; and else a person marks it."""
    places = [n for n, cell in enumerate(cells) if cell.master is question]
    if has_document or not (question.is_answer and places):
        return None
    if any(not question.is_untouched_in(cells[n].source) or cells[n].saved.pictures for n in places):
        return None
    is_elsewhere = any(_may_be_an_answer(cell, n - 1 in places or n + 1 in places) for n, cell in enumerate(cells))
    return None if is_elsewhere else 0.0


def _may_be_an_answer(cell: Cell, is_beside: bool) -> bool:
    """An added text, any added cell beside the answer's own, or a sentence in a comment or a string."""
    if cell.master is None and (cell.kind != "code" or is_beside):
        return bool(cell.source.strip() or cell.saved.pictures)
    released = cell.master.released if cell.master else ""
    return (
        cell.kind == "code" and cell.is_students and any(words not in released for words in _PROSE.findall(cell.source))
    )


def failed_answer(test: Cell, cells: list[Cell]) -> Cell | None:
    """The student's cell, since the last test, whose error left this test nothing right to judge."""
    before = cells[: cells.index(test)] if not test.succeeded else []
    start = max((n for n, cell in enumerate(before) if cell.role == "test" and not cell.is_retry), default=0)
    failed = [cell for cell in before[start:] if cell.role == "student" and (cell.error or cell.problem)]
    is_judged = any(check.status == "wrong" for check in test.checks)
    for cell in failed:
        if not is_judged or (cell.master and cell.master.is_answer):
            return cell
    return None


def _lost_marks(test: MasterCell, cell: Cell, cells: list[Cell]) -> Iterator[Problem]:
    """Reasons to doubt that a test failed because its answer is wrong."""
    failed = failed_answer(cell, cells)
    is_explained = any(each.error and each.role == "given" for each in cells[: cells.index(cell)])
    if failed and failed.error and not (is_explained or _doubt(failed, cells)):
        yield Problem(Status.ANSWER_ERROR, f"{_describe(failed, cells)} stopped with {': '.join(failed.error)[:200]}")
    calls = [each for each in cells if each.master is test or test.checks and f"{test.checks}.check" in each.source]
    if any(each.saved.says_right for each in calls):
        detail = f"{test.grade_id} said Right when the notebook was saved, but not when it is run from the top."
        yield Problem(Status.RIGHT_WHEN_SAVED, detail)


def _describe(cell: Cell, cells: list[Cell]) -> str:
    if (master := cell.master or cell.added_to) and master.grade_id:
        return f"Cell {master.grade_id}"
    return f"Cell {[other for other in cells if not other.is_retry].index(cell) + 1} of the notebook"


def _doubt(cell: Cell, cells: list[Cell]) -> Problem | None:
    """Something that may have cost marks although the student's answer is right."""
    later_tests = [other for other in cells[cells.index(cell) :] if other.role == "test"]
    if cell.wanted_input and not (later_tests[0] if later_tests else cell).succeeded:
        return Problem(Status.WANTED_INPUT, "It called input(), and what was typed there was not saved.")
    name, text = cell.error or ("", "")
    if name in ("ModuleNotFoundError", "FileNotFoundError"):
        return Problem(Status.MISSING_DEPENDENCY, f"It needs something that the grader lacks. {text}")
    if name and cell.master and cell.master.is_locked and not cell.master.is_test:
        return Problem(Status.LOCKED_CELL_FAILED, f"It raised {name}, so the checks after it may fail too.")
    return None


def mark(submission: Submission, assignment: Assignment, worker: Worker, partial: bool = False) -> Result:
    """Whatever goes wrong becomes a status: nothing here can stop the batch."""
    result = Result({question.grade_id: 0.0 for question in assignment.questions}, list(submission.problems))
    try:
        notebook = choose_notebook(submission, assignment, result.problems)
        result.file, result.has_work = notebook.file, any(assignment.work_in(notebook))
        result.cells, repairs = restore(notebook, assignment)
        result.problems += repairs
        _run(result.cells, files_with(notebook, submission), assignment, worker)
    except Ungradable as error:
        result.problems.append(error.problem)
    except InterruptedError:
        raise
    except Exception as error:
        result.problems.append(Problem(Status.GRADER_ERROR, f"The grader could not finish: {error!r}."))

    has_document = any(_DOCUMENT.fullmatch(file.name) for file in submission.files)
    for question in assignment.questions if result.cells else ():
        name = question.grade_id
        if not question.is_test:
            result.marks[name] = _written_mark(question, result.cells, has_document)
            continue
        result.marks[name], cell = _mark_test(question, result.cells, partial)
        result.deciding[name] = cell
        if result.marks[name] != question.points:
            result.problems += _lost_marks(question, cell, result.cells)
        elif cell.is_retry or cell.master is not question:
            how = "its check was run again, after the cells below it" if cell.is_retry else "your own check says Right"
            result.problems.append(Problem(Status.CHECKED_ELSEWHERE, f"{name} has its marks because {how}."))
    for cell in result.cells:
        if not cell.is_retry and (problem := cell.problem or _doubt(cell, result.cells)):
            result.problems.append(Problem(problem.status, f"{_describe(cell, result.cells)}: {problem.detail}"))
    return result


def run_master(assignment: Assignment, worker: Worker, outcome: str) -> list[Cell]:
    """Run the master, and refuse one that fails its own tests: it would give the class innocent-looking zeros."""
    cells = [replace(Cell.of(master), is_masters=True) for master in assignment.cells]
    try:
        _run(cells, {}, assignment, worker)
    except RuntimeError as error:
        raise FilterError(f"{outcome}: {error}.") from None
    tests = [(cell, cell.master) for cell in cells if cell.master and cell.master.is_test]
    failed = [cell for cell, test in tests if not cell.succeeded or test.points and not _test_mark(cell, test, False)]
    if failed:
        first, *_ = [cell for cell in cells if cell.problem or cell.error] or failed
        reason = first.problem.detail if first.problem else ": ".join(first.error) or "It gives no marks."
        raise FilterError(
            f"{outcome}, because the master {assignment.path} fails its own tests. "
            f"{_describe(first, cells)}: {reason}\n"
            "Check that it is the master, with its solutions in it, and that its numbers leave an answer."
            + (" Or raise --timeout or --memory." if first.problem else "")
        )
    return cells

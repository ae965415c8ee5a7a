"""The master of a set, and how its cells are known in a student's notebook."""

import ast
import re
import threading
import warnings
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

from IPython.core.inputtransformer2 import TransformerManager
from nbformat import NotebookNode
from nbgrader import utils as nbgrader

from ...errors import FilterError
from ..masters import student_version
from ..notebooks import read_notebook
from .status import Problem
from .student_notebook import Saved, StudentCell, StudentNotebook

_PARSING = threading.Lock()  # the warning filters belong to the whole process, and each worker has a thread


def _without_spaces(source: str) -> str:
    return "".join(source.split())


@lru_cache(maxsize=512)
def statements(source: str) -> tuple[ast.stmt, ...] | None:
    """What a cell does, leaving out a bare name, which only shows something. None if it is not Python."""
    try:
        with _PARSING, warnings.catch_warnings(action="ignore"):  # such as of the escape in a student's "$\omega$"
            body = ast.parse(TransformerManager().transform_cell(source)).body
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return None
    return tuple(each for each in body if not (isinstance(each, ast.Expr) and isinstance(each.value, ast.Name)))


@lru_cache(maxsize=512)
def _normal_form(kind: str, source: str) -> str:
    """The same for two cells that differ only in layout, in comments, or in what they show."""
    found = statements(source) if kind == "code" else None
    return "\n".join(map(ast.dump, found)) if found else _without_spaces(source)


def nodes_of(source: str) -> Iterator[ast.AST]:
    for statement in statements(source) or ():
        yield from ast.walk(statement)


def assigned(statement: ast.stmt) -> set[str]:
    """The names that a statement is sure to give a new value."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    targets = statement.targets if isinstance(statement, ast.Assign) else []
    names = [node for target in targets for node in ast.walk(target) if isinstance(node, ast.Name)]
    return {name.id for name in names if isinstance(name.ctx, ast.Store)}


def _numbers(source: str) -> list[complex]:
    """The numbers in a cell, apart from the marks that it declares for the summary."""
    lines = [line for line in statements(source) or () if not ast.unparse(line).startswith("dsp.check.start(")]
    constants = [node.value for line in lines for node in ast.walk(line) if isinstance(node, ast.Constant)]
    return [value for value in constants if isinstance(value, int | float | complex)]


class MasterCell:
    """A cell of the master, and the same cell as the students got it."""

    def __init__(self, master: NotebookNode, released: NotebookNode) -> None:
        self.node = master
        self.kind: str = master.cell_type
        self.released: str = released.source
        self.is_answer = nbgrader.is_solution(master)
        self.is_locked = nbgrader.is_locked(master)
        self.is_question = nbgrader.is_grade(master) or nbgrader.is_task(master)
        self.is_test = nbgrader.is_grade(master) and self.is_locked and self.kind == "code"
        self.grade_id: str = master.metadata.get("nbgrader", {}).get("grade_id", "")
        self.is_faulty = self.grade_id.endswith("-worked")  # a solution with a bug to find
        self.is_summary = self.grade_id == "summary"  # for the student alone, so it is neither run nor missed
        self.points = float(master.metadata.nbgrader.points) if self.is_question else 0.0
        self._normal_forms = {_normal_form(self.kind, source) for source in (master.source, released.source)}
        # The question whose check is the whole of this test, if there is one.
        code = "\n".join(map(ast.unparse, statements(master.source) or ())) if self.is_test else ""
        call = re.fullmatch(r"(\w+)\.check\([^()\n]*\)", code)
        self.checks = call[1] if call else ""

    def is_intact_in(self, cell: StudentCell) -> bool:
        return cell.kind == self.kind and _normal_form(cell.kind, cell.source) in self._normal_forms

    def is_another_version_in(self, cell: StudentCell) -> bool:
        """Whether this is the cell as another release of the set had it, with no number that would change a mark."""
        if self.kind != cell.kind or cell.is_edited:
            return False
        if self.kind == "markdown":
            return True
        return cell.has_checksum and (self.is_faulty or _numbers(cell.source) == _numbers(self.released))

    def is_untouched_in(self, source: str) -> bool:
        return _without_spaces(source) == _without_spaces(self.released)


class Check(NamedTuple):
    """One call of a question's `check`."""

    question: str  # a digest of its words and numbers
    status: str
    slips: list[list]  # each a name, and the section that teaches the question
    credit: float
    blind_spots: list[str]
    figures: int  # the significant figures that an answer by hand needs
    is_open: bool  # to any answer that does the job, as a design is


@dataclass(eq=False)
class Cell:
    """A cell to run, and then what it gave. One that the student added has no `master`."""

    kind: str
    source: str
    master: MasterCell | None = None
    saved: Saved = Saved()  # what it showed the student
    written: str = ""  # the student's own text, where this is only what they added to a locked cell
    added_to: MasterCell | None = None  # that cell
    is_retry: bool = False  # a test that is tried again further down
    was_missing: bool = False  # from the student's notebook
    is_masters: bool = False  # and so on no page

    outputs: list[dict] = field(default_factory=list)
    checks: list[Check] = field(default_factory=list)
    asks: str = ""  # the question that a test is of, as in a Check
    error: tuple[str, ...] = ()  # its name and its text
    value: bool | float | None = None  # of a test's last line
    wanted_input: bool = False
    succeeded: bool = False
    problem: Problem | None = None

    @classmethod
    def of(cls, master: MasterCell, saved: Saved | None = None, is_retry: bool = False) -> "Cell":
        return cls(master.kind, master.node.source, master, saved or Saved(), is_retry=is_retry)

    @property
    def is_students(self) -> bool:
        """Whether its text is the student's own."""
        return self.master is None or not self.master.is_locked

    @property
    def draws(self) -> bool:
        """Drawing is most of a notebook's time, so it is done only for a student's figure that was not saved."""
        return not self.saved.pictures and self.is_students and not self.is_masters

    @property
    def role(self) -> str:
        if self.master is None or not self.master.is_locked or self.master.is_faulty:
            return "student"
        return "test" if self.master.is_test else "given"


class Assignment:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.stem
        pairs = zip(read_notebook(path).cells, student_version(path).cells, strict=True)
        self.cells = [MasterCell(master, released) for master, released in pairs]
        self.questions = [cell for cell in self.cells if cell.is_question]
        self.points = {question.grade_id: question.points for question in self.questions}
        self.max_score = sum(self.points.values())

    def refuse_if_ungradable(self, columns: tuple[str, ...]) -> None:
        if not self.questions:
            raise FilterError(f"{self.path} has no graded cells. Name the set's master, in nbgrader's format.")
        if clash := {question.grade_id for question in self.questions}.intersection(columns):
            name = min(clash)
            raise FilterError(f"{self.path} has a question named {name!r}, which is a column of the CSV. Rename it.")

    def is_the_set_of(self, notebook: StudentNotebook) -> bool:
        """Question ids repeat from set to set, so this goes by the release's stamp and by the text."""
        if notebook.set_name == self.name:
            return True
        fixed = [master for master in self.cells if not master.is_answer]
        found = [master for master in fixed if any(master.is_intact_in(cell) for cell in notebook.cells)]
        code = [master for master in fixed if master.kind == "code"]
        if notebook.set_name:
            return len(found) >= 0.9 * len(fixed) or bool(code) and set(code) <= set(found)  # the master was renamed
        answers = sum(master.is_answer for master in self.cells)
        return len(found) > 0.4 * min(len(fixed), max(len(notebook.cells) - answers, 0.5 * len(fixed)))

    def work_in(self, notebook: StudentNotebook) -> tuple[int, int]:
        """How many answer cells the student wrote in, and how many cells of any kind."""
        released = {_normal_form(master.kind, master.released) for master in self.cells} | {""}
        answers = {master.grade_id for master in self.cells if master.is_answer}
        written = [
            cell
            for cell in notebook.cells
            if _normal_form(cell.kind, cell.source) not in released
            and (cell.kind == "code" or cell.grade_id in answers)
        ]
        return len({cell.grade_id for cell in written} & answers), len(written)

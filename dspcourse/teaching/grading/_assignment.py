"""The master of a set, and how its locked cells are put back into a student's notebook."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from nbformat import NotebookNode
from nbgrader import utils as nbgrader

from ...errors import FilterError
from ..notebooks import _read
from ..release import _student_version
from ._status import Problem, Status
from ._submission import StudentCell, StudentNotebook

COLUMNS = ("student", "assignment", "score", "max_score", "status")


def _squeeze(source: str) -> str:
    return "".join(source.split())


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
        self.points = float(master.metadata.nbgrader.points) if self.is_question else 0.0
        self._texts = {_squeeze(master.source), _squeeze(released.source)}

    def is_intact_in(self, cell: StudentCell) -> bool:
        return cell.kind == self.kind and _squeeze(cell.source) in self._texts

    def is_untouched_in(self, source: str) -> bool:
        return _squeeze(source) == _squeeze(self.released)


@dataclass(eq=False)
class Cell:
    """A cell to run, and then what it gave. One that the student added has no `master`."""

    kind: str
    source: str
    master: MasterCell | None = None
    outputs: list[dict] = field(default_factory=list)
    succeeded: bool = False
    problem: Problem | None = None

    @classmethod
    def of(cls, master: MasterCell) -> "Cell":
        return cls(master.kind, master.node.source, master)


class Assignment:
    def __init__(self, path: Path) -> None:
        self.path = path
        self.name = path.stem
        self.cells = [MasterCell(*pair) for pair in zip(_read(path).cells, _student_version(path).cells, strict=True)]
        self.questions = [cell for cell in self.cells if cell.is_question]
        self.max_score = sum(question.points for question in self.questions)
        if not self.questions:
            raise FilterError(f"{path} has no graded cells. Name the set's master, in nbgrader's format.")
        if clash := {question.grade_id for question in self.questions}.intersection(COLUMNS):
            raise FilterError(f"{path} has a question named {min(clash)!r}, which is a column of the CSV. Rename it.")

    def is_the_set_of(self, notebook: StudentNotebook) -> bool:
        """Question ids repeat from set to set, so this goes by the release's stamp and by the text."""
        if notebook.set_name == self.name:
            return True
        fixed = [master for master in self.cells if not master.is_answer]
        found = sum(any(master.is_intact_in(cell) for cell in notebook.cells) for master in fixed)
        if notebook.set_name:
            return found >= 0.9 * len(fixed)  # the instructor has renamed the master
        answers = sum(master.is_answer for master in self.cells)
        return found > 0.4 * min(len(fixed), max(len(notebook.cells) - answers, 0.5 * len(fixed)))

    def work_in(self, notebook: StudentNotebook) -> int:
        """How many cells the student wrote in."""
        released = {_squeeze(master.released) for master in self.cells} | {""}
        return sum(_squeeze(cell.source) not in released for cell in notebook.cells)

    def _identify(self, cells: list[StudentCell]) -> list[MasterCell | None]:
        """Which cell of the master each is: by nbgrader's id, else by Jupyter's, else by its text."""
        by_grade_id = {master.grade_id: master for master in self.cells if master.grade_id}
        by_cell_id = {master.node.id: master for master in self.cells if "id" in master.node}
        found = [by_grade_id.get(cell.grade_id) for cell in cells]
        for index, cell in enumerate(cells):
            if found[index] is None and (master := by_cell_id.get(cell.cell_id)) not in found:
                found[index] = master
        for index, cell in enumerate(cells):
            if found[index] is None:
                found[index] = next((m for m in self.cells if m.is_intact_in(cell) and m not in found), None)
        return found

    def restore(self, notebook: StudentNotebook) -> tuple[list[Cell], list[Problem]]:
        """The student's cells in the student's order, with every locked cell as it is in the master."""
        pairs = list(zip(notebook.cells, self._identify(notebook.cells), strict=True))
        intact = {master for cell, master in pairs if master and master.is_intact_in(cell)}
        cells, edited = [], set()
        for cell, master in pairs:
            if master is None or not master.is_locked:
                cells.append(Cell(cell.kind, cell.source, master))
                if master and master.is_answer and cell.kind != master.kind:
                    edited.add(master)
            elif master.is_intact_in(cell):
                cells.append(Cell.of(master))
            elif master in intact:  # a copy that the student went on to write in
                cells.append(Cell(cell.kind, cell.source))
            else:
                cells.append(Cell.of(master))
                edited.add(master)

        counts = Counter(master for _, master in pairs)
        labels = {cell.grade_id for cell in notebook.cells}
        labelled = [master for master in self.cells if master.grade_id]
        stripped = {master for master in labelled if counts[master] and master.grade_id not in labels}
        # Without its metadata, an answer cell that has been written in looks like one that the student added.
        deleted = {master for master in labelled if not counts[master] and (master.is_locked or not stripped)}
        duplicated = {master for master in labelled if counts[master] > 1}
        for position, master in enumerate(self.cells):
            if master.is_locked and not counts[master]:
                cells.insert(self._place(position, cells), Cell.of(master))

        findings = [
            (Status.STRIPPED_METADATA, stripped, "These cells had lost their nbgrader metadata"),
            (Status.EDITED_CELLS, edited, "These cells had been changed. Locked ones were put back as released"),
            (Status.DELETED_CELLS, deleted, "These cells were missing. Locked ones were put back"),
            (Status.DUPLICATED_CELLS, duplicated, "These cells appear more than once. Each question counts once"),
        ]
        return cells, [
            Problem(status, f"{text}: {', '.join(master.grade_id for master in labelled if master in which)}.")
            for status, which, text in findings
            if which
        ]

    def _place(self, position: int, cells: list[Cell]) -> int:
        """Where a missing cell goes: after the one before it and, if it is a test, after the student's work there."""
        place = 0
        for earlier in reversed(self.cells[:position]):
            if places := [index for index, cell in enumerate(cells) if cell.master is earlier]:
                place = places[-1] + 1
                break
        if self.cells[position].is_test:
            while place < len(cells) and cells[place].master is None:
                place += 1
        return place

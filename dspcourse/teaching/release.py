"""Make the students' notebook of an exercise set from its master, once the master has passed its own tests."""

import ast
import re
import shutil
from pathlib import Path

from nbformat import NotebookNode
from nbgrader.utils import compute_checksum

from ..errors import FilterError
from ..tutor.check.sensitivity import USUAL_FIGURES
from .grading.assignment import Assignment, statements
from .grading.kernel import Worker
from .grading.marking import run_master
from .masters import data_files_of, fingerprint_of, student_version
from .notebooks import back_up_if_different, backup_name, read_notebook, replace_file, write_notebook
from .workspace import find_master, masters_in


def _has_work_in_it(exercise: Path, fresh: NotebookNode) -> bool:
    """Whether the cells differ from those that were released. A damaged file is assumed to hold work."""
    try:
        notebook = read_notebook(exercise)
    except FilterError:
        return True
    if notebook.metadata.get("dspcourse", {}).get("released") == fingerprint_of(notebook):
        return False
    texts = {"", *(cell.source.strip() for cell in fresh.cells)}

    def is_as_released(cell: NotebookNode) -> bool:
        checksum = cell.metadata.get("nbgrader", {}).get("checksum")
        return cell.source.strip() in texts or checksum is not None and checksum == compute_checksum(cell)

    return not all(map(is_as_released, notebook.cells))


def _refuse_other_marks(assignment: Assignment) -> None:
    """A student's summary shows the marks that the first cell declares, so they must be the real ones."""
    marks = ", ".join(f"{question.points:g}" for question in assignment.questions if question.checks)
    written = sum(question.points for question in assignment.questions if not question.is_test)
    right = f"dsp.check.start(marks=[{marks}]{f', written={written:g}' if written else ''})"
    for cell in assignment.cells:
        for line in map(ast.unparse, statements(cell.node.source) or () if cell.kind == "code" else ()):
            if line.startswith("dsp.check.start(") and line != right:
                raise FilterError(
                    f"{assignment.path} was not released, as {line} differs from the cells' points. Make it {right}."
                )


def _exercise_path(master: Path, exercises: Path) -> Path:
    return exercises / master.stem / master.name


def has_drifted(master: Path, exercises: Path) -> bool:
    """Whether the set's notebook in `exercises` is missing, or is not what its master gives."""
    exercise = _exercise_path(master, exercises)
    return not exercise.is_file() or read_notebook(exercise) != student_version(master)


def masters_to_release(sets: list[str]) -> list[Path]:
    """The masters named, or all of those in ./solutions."""
    solutions = Path("solutions")
    masters = [find_master(name, [solutions]) for name in sets] or list(masters_in(solutions).values())
    if not masters:
        raise FilterError(
            "there is no solutions/SET/SET.ipynb here. Run this in the course's folder; "
            "`dspcourse lab FOLDER --solutions --no-open` makes one."
        )
    return masters


def release_set(master: Path, exercises: Path, worker: Worker, *, force: bool = False) -> str:
    """Write the set's notebook and data into `exercises`, and say what was done."""
    exercise = _exercise_path(master, exercises)
    if exercise.resolve() == master.resolve():
        raise FilterError(f"{master} is the students' notebook. Name its master, in solutions/.")
    assignment = Assignment(master)
    _refuse_other_marks(assignment)
    cells = run_master(assignment, worker, "it was not released")
    notebook = student_version(master, [cell.outputs for cell in cells])
    for cell in notebook.cells:
        if marker := re.search(r"^ *#+ *(BEGIN|END) +(HIDDEN|SOLUTION).*", cell.source, re.MULTILINE | re.IGNORECASE):
            raise FilterError(
                f"{master} was not released, as the marker {marker[0].strip()!r} is mistyped, and hides nothing. "
                "Write ### BEGIN SOLUTION or ### BEGIN HIDDEN TESTS, and the same with END."
            )
    note = ""
    if exercise.exists() and _has_work_in_it(exercise, notebook):
        if not force:
            raise FilterError(
                f"{exercise} has been edited since it was released, so it is left as it is. "
                "Add --force to replace it and keep a backup."
            )
        backup = backup_name(exercise)
        shutil.copy2(exercise, backup)
        note = f" (the edited notebook is now {backup.name})"
    for data in data_files_of(master):
        released = exercise.with_name(data.name)
        if earlier := back_up_if_different(released, data.read_bytes()):
            note += f" (the earlier {data.name} is now {earlier.name})"
        replace_file(released, data.read_bytes())
    lines = [f"{exercise}: {'written' if write_notebook(exercise, notebook) else 'unchanged'}{note}"]
    for cell in cells:
        if cell.master and (unseen := [slip for check in cell.checks for slip in check.blind_spots]):
            lines.append(
                f"  {cell.master.grade_id} has blind spots. With its numbers these slips would pass, so change the "
                f"numbers: {', '.join(unseen)}"
            )
        if cell.master and (figures := max((check.figures for check in cell.checks), default=0)) > USUAL_FIGURES:
            lines.append(
                f"  {cell.master.grade_id} needs {figures} significant figures, and its text says so. For four "
                "to do, choose numbers that keep the poles further from the unit circle or the jΩ axis."
            )
    return "\n".join(lines)

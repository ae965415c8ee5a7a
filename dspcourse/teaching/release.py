"""Make the students' notebook of an exercise set from its master."""

import copy
import hashlib
import json
import logging
import shutil
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_output

from ..errors import FilterError
from .notebooks import _read, _replace_file, _standardise, _unused_name, _write
from .workspace import _find_master, _masters

_CODE_STUB = "pass  # YOUR CODE HERE"  # nbgrader_config.py has the same


def _question_in(cell: NotebookNode) -> list[NotebookNode]:
    """The typeset question that a given cell shows. It is kept, so that an exercise can be read before it is run."""
    if not cell.metadata.get("nbgrader", {}).get("grade_id", "").endswith("-given"):
        return []
    shown = [output["data"] for output in cell.get("outputs", []) if "text/markdown" in output.get("data", {})]
    return [new_output("display_data", data) for data in shown]


def _student_version(master: Path) -> NotebookNode:
    """The master without its solutions, hidden tests and answers' outputs, and with its cells locked."""
    from nbformat import ValidationError
    from nbgrader import preprocessors as nbgrader
    from nbgrader.nbgraderformat import MetadataValidator
    from nbgrader.nbgraderformat.common import SchemaMismatchError

    notebook = _read(master)
    _standardise(notebook)
    questions = [_question_in(cell) for cell in notebook.cells]
    quiet = logging.Logger("nbgrader", logging.CRITICAL)
    steps = [
        nbgrader.LockCells(),
        nbgrader.ClearSolutions(code_stub={"python": _CODE_STUB}, log=quiet),
        nbgrader.ClearOutput(),
        nbgrader.ClearHiddenTests(),
        nbgrader.ClearMarkScheme(),
    ]
    try:
        MetadataValidator().validate_nb(copy.deepcopy(notebook))
        for step in steps:
            notebook, _ = step.preprocess(notebook, {})
    except (RuntimeError, ValidationError, SchemaMismatchError) as error:
        reason = str(error).partition("\n")[0]
        raise FilterError(f"{master} is not a valid nbgrader master: {reason}") from None
    for cell, question in zip(notebook.cells, questions, strict=True):
        cell.source = cell.source.rstrip()  # the blank line that stood above a hidden test
        if question:
            cell.outputs = question
    notebook, _ = nbgrader.ComputeChecksums().preprocess(notebook, {})
    notebook.metadata.dspcourse = {"set": master.stem, "released": _fingerprint(notebook)}
    return notebook


def _fingerprint(notebook: NotebookNode) -> str:
    """Changes when anyone types in the notebook, but not when it is only run or saved."""
    cells = [(cell.cell_type, cell.source) for cell in notebook.cells if cell.source.strip()]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def _has_work_in_it(exercise: Path) -> bool:
    """Whether the cells differ from those released. A file that cannot be read may hold work too."""
    try:
        notebook = _read(exercise)
    except FilterError:
        return True
    return notebook.metadata.get("dspcourse", {}).get("released") != _fingerprint(notebook)


def _data_files(master: Path) -> list[Path]:
    """The other files in a set's own folder, such as a recording that a question uses."""
    beside = sorted(master.parent.glob("[!.]*")) if master.resolve().parent.name == master.stem else []
    return [path for path in beside if path.is_file() and path.suffix != ".ipynb"]


def _exercise_path(master: Path, exercises: Path) -> Path:
    return exercises / master.stem / master.name


def _has_drifted(master: Path, exercises: Path) -> bool:
    """Whether the set's notebook in `exercises` is missing, or is not what its master gives."""
    exercise = _exercise_path(master, exercises)
    return not exercise.is_file() or _read(exercise) != _student_version(master)


def _masters_to_release(sets: list[str]) -> list[Path]:
    """The masters named, or all of those in ./solutions."""
    solutions = Path("solutions")
    masters = [_find_master(name, [solutions]) for name in sets] or list(_masters(solutions).values())
    if not masters:
        raise FilterError(
            "there is no solutions/SET/SET.ipynb here. Run this in the course's folder; "
            "`dspcourse lab FOLDER --solutions --no-open` makes one."
        )
    return masters


def _release(master: Path, exercises: Path, *, force: bool = False) -> str:
    """Write the set's notebook and data into `exercises`, and say what was done."""
    exercise = _exercise_path(master, exercises)
    if exercise.resolve() == master.resolve():
        raise FilterError(f"{master} is the students' notebook. Name its master, in solutions/.")
    notebook = _student_version(master)
    note = ""
    if exercise.exists() and _has_work_in_it(exercise):
        if not force:
            raise FilterError(
                f"{exercise} has been edited since it was released, so it is left as it is. "
                "Add --force to replace it and keep a backup."
            )
        backup = _unused_name(exercise, "backup")
        shutil.copy2(exercise, backup)
        note = f" (the edited notebook is now {backup.name})"
    for data in _data_files(master):
        released = exercise.with_name(data.name)
        if released.exists() and released.read_bytes() != data.read_bytes():
            note += f" (the earlier {data.name} is now {released.rename(_unused_name(released, 'backup')).name})"
        _replace_file(released, data.read_bytes())
    return f"{exercise}: {'written' if _write(exercise, notebook) else 'unchanged'}{note}"

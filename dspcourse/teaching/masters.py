"""A master of an exercise set, and the students' version of it."""

import copy
import hashlib
import json
import logging
from pathlib import Path

from nbformat import NotebookNode
from nbformat.v4 import new_output

from ..errors import FilterError
from .notebooks import read_notebook, standardise

_CODE_STUB = "pass  # YOUR CODE HERE"  # nbgrader_config.py has the same


def _question_in(cell: NotebookNode, outputs: list[dict]) -> list[NotebookNode]:
    """The typeset question that a given cell shows. It is kept, so that an exercise can be read before it is run.

    Its figures are the master's saved ones, since no two machines draw quite the same pixels.
    """
    if not cell.metadata.get("nbgrader", {}).get("grade_id", "").endswith("-given"):
        return []
    shown = [output["data"] for output in outputs if "text/markdown" in output.get("data", {})]
    figures = [output for output in cell.get("outputs", []) if "image/png" in output.get("data", {})]
    return [new_output("display_data", data) for data in shown] + figures


def student_version(master: Path, outputs: list[list[dict]] | None = None) -> NotebookNode:
    """The master without its solutions, hidden tests and answers' outputs, and with its cells locked.

    The questions are taken from `outputs`, a list for each cell; by default, from the outputs that were saved.
    """
    from nbformat import ValidationError
    from nbgrader import preprocessors as nbgrader
    from nbgrader.nbgraderformat import MetadataValidator
    from nbgrader.nbgraderformat.common import SchemaMismatchError

    notebook = read_notebook(master)
    standardise(notebook)
    outputs = outputs or [cell.get("outputs", []) for cell in notebook.cells]
    questions = list(map(_question_in, notebook.cells, outputs))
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
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.metadata.pop("jupyter", None)  # a master folds the code that typesets its working
        if question:
            cell.outputs = question
    notebook, _ = nbgrader.ComputeChecksums().preprocess(notebook, {})
    notebook.metadata.dspcourse = {"set": master.stem, "released": fingerprint_of(notebook)}
    return notebook


def fingerprint_of(notebook: NotebookNode) -> str:
    """Changes when anyone types in the notebook, but not when it is only run or saved."""
    cells = [(cell.cell_type, cell.source) for cell in notebook.cells if cell.source.strip()]
    return hashlib.sha256(json.dumps(cells).encode()).hexdigest()[:16]


def data_files_of(master: Path) -> list[Path]:
    """The other files in a set's own folder, such as a recording that a question uses."""
    beside = sorted(master.parent.glob("[!.]*")) if master.resolve().parent.name == master.stem else []
    return [path for path in beside if path.is_file() and path.suffix != ".ipynb"]

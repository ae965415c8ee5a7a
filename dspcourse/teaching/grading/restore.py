"""Put the master's locked cells back into a student's notebook, and keep all that the student added."""

import ast
from collections import Counter
from dataclasses import replace

from .assignment import Assignment, Cell, MasterCell, assigned, statements
from .status import Problem, Status
from .student_notebook import StudentCell, StudentNotebook


def restore(notebook: StudentNotebook, assignment: Assignment) -> tuple[list[Cell], list[Problem]]:
    """The student's cells in the student's order, with every locked cell as it is in the master."""
    pairs = list(zip(notebook.cells, _identify(notebook.cells, assignment), strict=True))
    intact = {master for cell, master in pairs if master and master.is_intact_in(cell)}
    cells, edited = [], set()
    for cell, master in pairs:
        if master is None or not master.is_locked:
            cells.append(Cell(cell.kind, cell.source, master, cell.saved))
            if master and master.is_answer and cell.kind != master.kind:
                edited.add(master)
        elif master.is_intact_in(cell) or master.is_another_version_in(cell):
            cells += [] if master.is_summary else [Cell.of(master, cell.saved)]
        elif master in intact:  # a copy that the student went on to write in
            cells.append(Cell(cell.kind, cell.source, saved=cell.saved))
        else:
            cells += _with_additions(master, cell)
            edited.add(master)

    counts = Counter(master for _, master in pairs)
    labels = {cell.grade_id for cell in notebook.cells}
    labelled = [master for master in assignment.cells if master.grade_id and not master.is_summary]
    stripped = {master for master in labelled if counts[master] and master.grade_id not in labels}
    # Without its metadata, an answer cell that has been written in looks like one that the student added.
    deleted = {master for master in labelled if not counts[master] and (master.is_locked or not stripped)}
    duplicated = {master for master in labelled if counts[master] > 1}
    for position, master in enumerate(assignment.cells):
        if master.is_locked and not counts[master] and not master.is_summary:
            cells.insert(_place(assignment.cells, position, cells), replace(Cell.of(master), was_missing=True))

    findings = [
        (Status.STRIPPED_METADATA, stripped, "These cells had lost their nbgrader metadata"),
        (Status.EDITED_CELLS, edited, "These cells had been changed. Locked ones were put back, with added lines kept"),
        (Status.DELETED_CELLS, deleted, "These cells were missing. Locked ones were put back"),
        (Status.DUPLICATED_CELLS, duplicated, "These cells appear more than once. Each question counts once"),
    ]
    return _with_retries(cells), [
        Problem(status, f"{text}: {', '.join(master.grade_id for master in labelled if master in which)}.")
        for status, which, text in findings
        if which
    ]


def _identify(cells: list[StudentCell], assignment: Assignment) -> list[MasterCell | None]:
    """Which cell of the master each is: by nbgrader's id, else by Jupyter's, else by its text."""
    by_grade_id = {master.grade_id: master for master in assignment.cells if master.grade_id}
    by_cell_id = {master.node.id: master for master in assignment.cells if "id" in master.node}
    found = [by_grade_id.get(cell.grade_id) for cell in cells]
    for index, cell in enumerate(cells):
        if found[index] is None and (master := by_cell_id.get(cell.cell_id)) not in found:
            found[index] = master
    for index, cell in enumerate(cells):
        for master in assignment.cells:
            if found[index] is None and master not in found and master.is_intact_in(cell):
                found[index] = master
    return found


def _with_additions(master: MasterCell, cell: StudentCell) -> list[Cell]:
    """The master's cell, and what the student added to theirs. A line that takes the place of a given is dropped."""
    if cell.kind != "code":  # an answer may have been written under the question's own words
        lines = [line for line in cell.source.splitlines() if line not in master.released.splitlines()]
        return [Cell.of(master), Cell(cell.kind, "\n".join(lines), saved=cell.saved)]
    theirs = statements(cell.source)
    if theirs is None or Cell.of(master).role == "student":  # a faulty solution may be corrected where it stands
        source = cell.source
    else:
        own = {ast.dump(each): each for each in statements(master.released) or ()}
        kept = {ast.dump(each) for each in theirs}
        displaced = {name for text, each in own.items() if text not in kept for name in assigned(each)}
        added = []
        for each in theirs:
            if (names := assigned(each)) and names <= displaced:
                displaced -= names
            elif ast.dump(each) not in own:
                added.append(ast.unparse(each))
        source = "\n".join(added)
    addition = Cell("code", source, saved=cell.saved, written=cell.source, added_to=master)
    return [addition, Cell.of(master)] if master.is_test else [Cell.of(master), addition]


def _place(masters: list[MasterCell], position: int, cells: list[Cell]) -> int:
    """Where a missing cell goes: after the one before it and, if it is a test, after the student's work there."""
    place = 0
    for earlier in reversed(masters[:position]):
        if places := [index for index, cell in enumerate(cells) if cell.master is earlier]:
            place = places[-1] + 1
            break
    if masters[position].is_test:
        while place < len(cells) and cells[place].master is None:
            place += 1
    return place


def _with_retries(cells: list[Cell]) -> list[Cell]:
    """An answer may stand below its test, so the test is tried again after the student's cells there.

    A question's own check holds its own givens, so it can also be tried after any later cells that were added.
    """
    found: list[Cell] = []
    tests: list[MasterCell] = []
    is_near, has_work, has_added = False, False, False
    for cell in [*cells, None]:
        if cell is None or cell.master is not None and cell.master.is_locked:
            again = [test for test in tests if has_added and test.checks or is_near and has_work and test is tests[-1]]
            found += [Cell.of(test, is_retry=True) for test in again]
            is_near, has_work, has_added = cell is not None and cell.role == "test", False, False
            if cell is not None and cell.master is not None and is_near:
                tests.append(cell.master)
        elif cell.kind == "code" and cell.source.strip():
            has_work, has_added = True, has_added or cell.master is None
        found += [cell] if cell else []
    return found

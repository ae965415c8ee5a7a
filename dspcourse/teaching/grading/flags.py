"""Signs that a mark may not have been earned. Each quotes its evidence, and the instructor decides.

They are read from the student's code, so they catch the careless and not the determined.
"""

import ast
import re
from collections.abc import Iterator

from .assignment import Assignment, Cell, nodes_of
from .forbidden_calls import forbidden_calls
from .marking import Result

_MOST_QUOTED = 100  # characters
_COPIED_PROSE = 50  # characters of one line of a solution's comments or working
_COPIED_STATEMENTS, _COPIED_CODE = 4, 200  # a solution that is shorter could be written twice by chance
_FEWEST_GUESSES = 3
_LOOPS = ast.For, ast.While, ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp


def flags(result: Result, assignment: Assignment) -> list[tuple[str, str]]:
    own = [cell for cell in result.cells if cell.kind == "code" and cell.is_students]
    found = [
        ("pasted-solution", _pasted(result.cells, assignment)),
        ("forbidden-call", (_quoted(*each) for each in forbidden_calls(result, assignment))),
        ("check-tampered", (each for cell in own for each in _tampering(cell))),
        ("guessing-loop", (each for cell in own for each in _guessing(cell, own))),
    ]
    try:
        return [(name, "; ".join(quotes)) for name, each in found if (quotes := list(dict.fromkeys(each))[:8])]
    except (RecursionError, ValueError):
        return [("not-examined", "an expression is too long or too deep to be read for flags")]


def _quoted(place: str, code: str) -> str:
    text = " ".join(code.split())
    return f"{place} `{text[:_MOST_QUOTED]}{'…' if len(text) > _MOST_QUOTED else ''}`"


def _place(cell: Cell) -> str:
    master = cell.master or cell.added_to
    return master.grade_id.removesuffix("-answer") if master and master.grade_id else "an added cell"


def _code(source: str) -> set[str]:
    """A cell's simple statements, however they are laid out or nested, up to where a solution starts to typeset."""
    nodes = nodes_of(re.split(r"(?m)^(?:dsp\.check\.show|display\()", source)[0])
    return {ast.unparse(node) for node in nodes if isinstance(node, ast.Assign | ast.AugAssign | ast.Return)}


def _pasted(cells: list[Cell], assignment: Assignment) -> Iterator[str]:
    theirs = [cell for cell in cells if cell.is_students]
    text, code = "\n".join(cell.source for cell in theirs), set().union(*(_code(cell.source) for cell in theirs))
    released = "\n".join(master.released for master in assignment.cells)
    given = set().union(*(_code(master.released) for master in assignment.cells))
    for master in assignment.cells:
        if not master.is_answer:
            continue
        place, source = master.grade_id.removesuffix("-answer"), master.node.source
        prose = re.findall(rf"[A-Za-z ,.']{{{_COPIED_PROSE},}}", source)
        solution = _code(source) - given
        is_long = len(solution) >= _COPIED_STATEMENTS and len("".join(solution)) >= _COPIED_CODE
        if copied := [line for line in prose if line in text and line not in released]:
            yield _quoted(place, copied[0])
        elif any("### BEGIN SOLUTION" in cell.source for cell in theirs if cell.master is master):
            yield _quoted(place, "### BEGIN SOLUTION")
        elif is_long and solution <= code:
            yield _quoted(f"{place}, all {len(solution)} statements, such as", max(sorted(solution), key=len))


def _tampering(cell: Cell) -> Iterator[str]:
    checker = r"(question\d+|(dsp|dspcourse)\.(tutor\.)?check|Question|Verdict|type\(question\d+\))"
    for node in nodes_of(cell.source):
        text = ast.unparse(node) if isinstance(node, ast.Attribute | ast.Call | ast.Import | ast.ImportFrom) else ""
        is_inside = isinstance(node, ast.Attribute) and re.fullmatch(rf"{checker}(\.\w+)*\.\w+", text)
        if (
            isinstance(node, ast.Attribute) and is_inside and not isinstance(node.ctx, ast.Load)
            or is_inside and re.search(r"\._(?!repr|_doc__|_class__$)\w+$", text)
            or re.match(rf"(setattr|vars)\({checker}\b|getattr\({checker}, '_", text)
            or re.match(r"(from|import) dspcourse\.(tutor\.)?check\.\w", text)
            or isinstance(node, ast.Constant) and node.value == "NBGRADER_EXECUTION"
        ):  # fmt: skip
            lines = cell.source.splitlines()
            yield _quoted(_place(cell), next((line for line in lines if text and text in line), ast.unparse(node)))


def _guessing(cell: Cell, cells: list[Cell]) -> Iterator[str]:
    """Trying designs in a loop is a search, and honest. Trying numbers or options is not."""
    functions = [node for each in cells for node in nodes_of(each.source) if isinstance(node, ast.FunctionDef)]
    checkers = ["check", *(node.name for node in functions if ".check(" in ast.unparse(node))]
    loops = [ast.unparse(node) for node in nodes_of(cell.source) if isinstance(node, _LOOPS)]
    checking = [text for text in loops if re.search(rf"\b({'|'.join(checkers)})\(", text)]
    for question in {check.question for check in cell.checks if not check.is_open} if checking else ():
        statuses = [check.status for check in cell.checks if check.question == question]
        if len(statuses) >= _FEWEST_GUESSES and statuses.count("wrong") >= _FEWEST_GUESSES - 1:
            yield _quoted(f"{_place(cell)}, {len(statuses)} tries in", checking[0])

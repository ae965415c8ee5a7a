"""Signs that a mark may not have been earned. Each quotes its evidence, and the instructor decides.

They are read from the student's code, so they catch the careless and not the determined.
"""

import ast
import re
from collections.abc import Iterator
from fnmatch import fnmatch

from .assignment import Assignment, Cell, MasterCell, assigned, statements
from .marking import Result

_MOST_QUOTED = 100  # characters
_COPIED_PROSE = 50  # characters of one line of a solution's comments or working
_COPIED_STATEMENTS, _COPIED_CODE = 4, 200  # a solution that is shorter could be written twice by chance
_FEWEST_GUESSES = 3
_HARMLESS = ("dsp.check.*", "dsp.plot.*", "dsp.sound.*", "dsp.Spec", "dsp.AnalogSpec", "dsp.*Filter*")
_SHORT = {"dspcourse": "dsp", "scipy.signal": "signal"}
# What a question's own words forbid.
_RULES = {
    r"NumPy alone": ("dsp.*", "signal.*"),
    r"SciPy alone": ("dsp.*",),
    r"(?i)\b(work|do)\b[^.]*\b(by hand|with a pencil)|by hand[.,]": ("dsp.*", "signal.*"),
}


def flags(result: Result, assignment: Assignment) -> list[tuple[str, str]]:
    own = [cell for cell in result.cells if cell.kind == "code" and _is_students(cell)]
    found = [
        ("pasted-solution", _pasted(result.cells, assignment)),
        ("forbidden-call", _forbidden(result, assignment)),
        ("check-tampered", (each for cell in own for each in _tampering(cell))),
        ("guessing-loop", (each for cell in own for each in _guessing(cell))),
    ]
    return [(name, "; ".join(dict.fromkeys(quotes))) for name, each in found if (quotes := list(each)[:8])]


def _is_students(cell: Cell) -> bool:
    return cell.master is None or not cell.master.is_locked


def _quoted(place: str, code: str) -> str:
    text = " ".join(code.split())
    return f"{place} `{text[:_MOST_QUOTED]}{'…' if len(text) > _MOST_QUOTED else ''}`"


def _place(cell: Cell) -> str:
    master = cell.master or cell.added_to
    return master.grade_id.removesuffix("-answer") if master and master.grade_id else "an added cell"


def _nodes(source: str) -> Iterator[ast.AST]:
    for statement in statements(source) or ():
        yield from ast.walk(statement)


def _code(source: str) -> set[str]:
    """A cell's simple statements, however they are laid out or nested, up to where a solution starts to typeset."""
    nodes = _nodes(re.split(r"(?m)^(?:dsp\.check\.show|display\()", source)[0])
    return {ast.unparse(node) for node in nodes if isinstance(node, ast.Assign | ast.AugAssign | ast.Return)}


def _pasted(cells: list[Cell], assignment: Assignment) -> Iterator[str]:
    theirs = [cell for cell in cells if _is_students(cell)]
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


def forbidden_in(test: MasterCell, assignment: Assignment) -> list[str]:
    """Patterns for the calls that a question's text rules out."""
    text = "".join(cell.released for cell in assignment.cells if cell.grade_id == f"{test.grade_id}-text")
    named = re.findall(r"without `([\w.]+)`", text)
    return [*named, *(call for words, calls in _RULES.items() if re.search(words, text) for call in calls)]


def _forbidden(result: Result, assignment: Assignment) -> Iterator[str]:
    """Only a call that the answer comes from counts. One that checks or plots a result is honest."""
    imports = {name: full for cell in result.cells if cell.kind == "code" for name, full in _imports(cell.source)}
    for test in assignment.questions:
        cell, patterns = result.deciding.get(test.grade_id), forbidden_in(test, assignment)
        for statement in _sources(cell, result.cells) if cell and patterns and test.checks else ():
            for call in (node for node in ast.walk(statement) if isinstance(node, ast.Call)):
                name = _full_name(call.func, imports)
                if any(fnmatch(name, each) for each in patterns) and not any(fnmatch(name, ok) for ok in _HARMLESS):
                    yield _quoted(test.grade_id, ast.unparse(call))


def _imports(source: str) -> Iterator[tuple[str, str]]:
    for node in _nodes(source):
        if isinstance(node, ast.ImportFrom):
            yield from ((each.asname or each.name, f"{node.module}.{each.name}") for each in node.names)
        elif isinstance(node, ast.Import):
            yield from ((each.asname, each.name) for each in node.names if each.asname)


def _full_name(function: ast.expr, imports: dict[str, str]) -> str:
    """Such as "dsp.design", however it was imported. It is empty for a method of some result."""
    if not re.fullmatch(r"[\w.]+", text := ast.unparse(function)):
        return ""
    first, dot, rest = text.partition(".")
    name = imports.get(first, first) + dot + rest
    return next((short + name.removeprefix(long) for long, short in _SHORT.items() if name.startswith(long)), name)


def _sources(check: Cell, cells: list[Cell]) -> Iterator[ast.stmt]:
    """The student's statements that a check's arguments come from, traced back through their variables."""
    calls = [each for each in statements(check.source) or () if ".check(" in ast.unparse(each)]
    needed = {node.id for call in calls for node in ast.walk(call) if isinstance(node, ast.Name)}
    yield from calls if _is_students(check) else ()
    for cell in reversed(cells[: cells.index(check) + _is_students(check)]):
        for statement in reversed(statements(cell.source) or () if cell.kind == "code" else ()):
            nodes = [node for node in ast.walk(statement) if isinstance(node, ast.Name)]
            stored = {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
            if (assigned(statement) if isinstance(statement, ast.FunctionDef) else stored) & needed:
                needed -= assigned(statement)
                if _is_students(cell):
                    needed |= {node.id for node in nodes if isinstance(node.ctx, ast.Load)} - _locals(statement)
                    yield statement


def _locals(statement: ast.stmt) -> set[str]:
    """A function's own arguments and variables, which are not the notebook's."""
    nodes = list(ast.walk(statement)) if isinstance(statement, ast.FunctionDef) else []
    stored = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    return stored | {node.arg for node in nodes if isinstance(node, ast.arg)}


def _tampering(cell: Cell) -> Iterator[str]:
    checker = r"(question\d+|(dsp|dspcourse)\.(tutor\.)?check|Question|Verdict|type\(question\d+\))"
    for node in _nodes(cell.source):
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


def _guessing(cell: Cell) -> Iterator[str]:
    """Trying designs in a loop is a search, and honest. Trying numbers or options is not."""
    for question in {check.question for check in cell.checks if not check.is_open}:
        wrong = sum(check.status == "wrong" for check in cell.checks if check.question == question)
        tries = sum(check.question == question for check in cell.checks)
        loops = (ast.For, ast.While, ast.ListComp, ast.GeneratorExp, ast.SetComp, ast.DictComp)
        found = [node for node in _nodes(cell.source) if isinstance(node, loops)]
        if found and tries >= _FEWEST_GUESSES and wrong >= _FEWEST_GUESSES - 1:
            texts = [text for text in map(ast.unparse, found) if "check" in text]
            if texts or tries > 2 * _FEWEST_GUESSES:
                yield _quoted(f"{_place(cell)}, {tries} tries in", (texts or [ast.unparse(found[0])])[0])

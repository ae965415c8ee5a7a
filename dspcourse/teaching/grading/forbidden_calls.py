"""Find the calls that an answer comes from, although its question's text rules them out."""

import ast
import re
from collections.abc import Iterable, Iterator
from fnmatch import fnmatchcase
from importlib import import_module

from .assignment import Assignment, Cell, MasterCell, assigned, nodes_of, statements
from .marking import Result

_HARMLESS = ("dsp.check.*", "dsp.plot.*", "dsp.sound.*", "dsp.Spec", "dsp.AnalogSpec", "dsp.*Filter*")
_SHORT = {"dspcourse": "dsp", "scipy.signal": "signal"}
# What a question's own words forbid.
_RULES = {
    r"NumPy alone": ("dsp.*", "signal.*"),
    r"without `dsp\.design`": ("dsp.design_by_order", "signal.iirdesign"),  # which also do it all in one call
    r"SciPy alone": ("dsp.*",),
    r"(?i)\b(work|do)\b[^.]*\b(by hand|with a pencil)|by hand[.,]": ("dsp.*", "signal.*"),
}


def forbidden_in(test: MasterCell, assignment: Assignment) -> list[str]:
    """Patterns for the calls that a question's text rules out."""
    text = "".join(cell.released for cell in assignment.cells if cell.grade_id == f"{test.grade_id}-text")
    named = re.findall(r"without `([\w.]+)`", text)
    return [*named, *(call for words, calls in _RULES.items() if re.search(words, text) for call in calls)]


def forbidden_calls(result: Result, assignment: Assignment) -> Iterator[tuple[str, str]]:
    """Each such line, with its question. A call that only checks or plots a result is honest."""
    for test in assignment.questions:
        check, patterns = result.deciding.get(test.grade_id), forbidden_in(test, assignment)
        if not (check and patterns and test.checks):
            continue
        cells = [cell for cell in result.cells[: result.cells.index(check) + 1] if cell.kind == "code"]
        imports = {name: full for cell in cells for name, full in _imports(cell.source)}
        for statement in _sources(cells):
            for node in _working(statement):
                name = _full_name(node, imports) if isinstance(node, ast.Attribute | ast.Name) else ""
                if _is_among(name, patterns) and not _is_among(name, _HARMLESS):
                    line = next(line for line in ast.unparse(statement).splitlines() if ast.unparse(node) in line)
                    yield test.grade_id, line


def _is_among(name: str, patterns: Iterable[str]) -> bool:
    return any(fnmatchcase(name, pattern) for pattern in patterns)


def _working(node: ast.AST) -> Iterator[ast.AST]:
    """A statement's parts, without those that only test or show something. A dotted name is one part."""
    yield node
    for child in () if _is_dotted(node) else ast.iter_child_nodes(node):
        is_shown = isinstance(child, ast.Expr) and not _extended(child)
        if not (is_shown or isinstance(child, ast.Assert)):
            yield from _working(child)


def _is_dotted(node: ast.AST) -> bool:
    return isinstance(node, ast.Name) or isinstance(node, ast.Attribute) and _is_dotted(node.value)


def _extended(statement: ast.AST) -> set[str]:
    """The list that a statement such as b.append(x) adds to."""
    call = re.match(r"(\w+)\.(append|extend|insert)\(", ast.unparse(statement))
    return {call[1]} if call else set()


def _imports(source: str) -> Iterator[tuple[str, str]]:
    for node in nodes_of(source):
        if isinstance(node, ast.ImportFrom) and node.module in _SHORT and node.names[0].name == "*":
            yield from ((name, f"{node.module}.{name}") for name in import_module(node.module).__all__)
        elif isinstance(node, ast.ImportFrom):
            yield from ((each.asname or each.name, f"{node.module}.{each.name}") for each in node.names)
        elif isinstance(node, ast.Import):
            yield from ((each.asname, each.name) for each in node.names if each.asname)
        elif isinstance(node, ast.FunctionDef):
            yield node.name, node.name  # the student's own, which hides one of that name that was imported
        elif isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store):
            yield node.id, node.id


def _full_name(node: ast.expr, imports: dict[str, str]) -> str:
    """Such as "dsp.design", however it was imported. It is empty for a method of some result."""
    if not _is_dotted(node):
        return ""
    first, dot, rest = ast.unparse(node).partition(".")
    name = imports.get(first, first) + dot + rest
    return next((short + name.removeprefix(long) for long, short in _SHORT.items() if name.startswith(long)), name)


def _sources(cells: list[Cell]) -> Iterator[ast.stmt]:
    """The student's statements that the last cell's check takes its answer from, traced back through the variables."""
    check = cells[-1]
    calls = [each for each in statements(check.source) or () if ".check(" in ast.unparse(each)]
    needed = {node.id for call in calls for node in ast.walk(call) if isinstance(node, ast.Name)}
    yield from calls if check.is_students else ()
    for cell in reversed(cells):
        for statement in reversed(statements(cell.source) or ()):
            parts = list(_working(statement))
            nodes = [
                node for part in parts if _is_dotted(part) for node in ast.walk(part) if isinstance(node, ast.Name)
            ]
            stored = {node.id for node in nodes if isinstance(node.ctx, ast.Store)}
            stored = stored.union(*(_extended(part) for part in parts if isinstance(part, ast.Expr)))
            if (assigned(statement) if isinstance(statement, ast.FunctionDef) else stored) & needed:
                needed -= assigned(statement)
                if cell.is_students:
                    needed |= {node.id for node in nodes if isinstance(node.ctx, ast.Load)} - _locals(statement)
                    yield statement


def _locals(statement: ast.stmt) -> set[str]:
    """A function's own arguments and variables, which are not the notebook's."""
    nodes = list(ast.walk(statement)) if isinstance(statement, ast.FunctionDef) else []
    stored = {node.id for node in nodes if isinstance(node, ast.Name) and isinstance(node.ctx, ast.Store)}
    return stored | {node.arg for node in nodes if isinstance(node, ast.arg)}

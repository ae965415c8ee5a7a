"""Imports point up docs/architecture.md's table, and methods/ holds only mathematics."""

import ast
import graphlib
import importlib.util
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
LAYERS = ["working", "methods", "symbolic", "realization", "display", "sound", "examples", "tutor", "teaching"]
LAST = ["matlab", "cli", "course", "__main__", "__init__"]
PATHS = {".".join(path.relative_to(ROOT).with_suffix("").parts): path for path in (ROOT / "dspcourse").rglob("*.py")}


def layer(module):
    """0 for what everything shares."""
    top = module.split(".")[1]
    return len(LAYERS) + 1 if top in LAST else LAYERS.index(top) + 1 if top in LAYERS else 0


def imports(module):
    found = set()
    for node in ast.walk(ast.parse(PATHS[module].read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom) and node.level:
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), module.rpartition(".")[0])
            for alias in node.names:
                options = [f"{base}.{alias.name}", f"{base}.{alias.name}.__init__", base, f"{base}.__init__"]
                found.add(next(option for option in options if option in PATHS))
    return found


def test_imports_point_up_and_form_no_circle():
    graph = {module: imports(module) for module in PATHS}
    assert [(module, other) for module in graph for other in graph[module] if layer(other) > layer(module)] == []
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(PATHS)


@pytest.mark.parametrize("module", sorted(module for module in PATHS if ".methods." in module))
def test_a_method_holds_no_latex_and_opens_with_its_function(module):
    text = PATHS[module].read_text(encoding="utf-8")
    assert not re.search(r"\\[a-z]{2,}|\$|matplotlib", text)
    if "._" not in module:
        first = next(node for node in ast.parse(text).body if isinstance(node, ast.FunctionDef | ast.ClassDef))
        assert isinstance(first, ast.FunctionDef) and not first.name.startswith("_")


def test_importing_the_package_loads_no_plotting_and_no_sympy():
    code = "import sys, dspcourse; print(sorted({'matplotlib', 'sympy', 'control'} & set(sys.modules)))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "[]"

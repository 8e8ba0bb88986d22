"""pyproject.toml against what the package imports."""

import ast
import re
import sys
from importlib.metadata import packages_distributions
from pathlib import Path

import gearcat
from scripts.floors import floors

NOT_IMPORTED = {"rapidocr"}  # its model is found by path


def normal(distribution):
    return re.sub(r"[-_.]+", "-", distribution).lower()


def imported():
    """Also inside functions."""
    for path in Path(gearcat.__file__).parent.rglob("*.py"):
        for node in ast.walk(ast.parse(path.read_bytes())):
            if isinstance(node, ast.Import):
                yield from (alias.name for alias in node.names)
            elif isinstance(node, ast.ImportFrom) and not node.level:
                yield node.module


def test_the_declared_libraries_are_the_imported_ones():
    modules = {name.partition(".")[0] for name in imported()} - {"gearcat", *sys.stdlib_module_names}
    installed = packages_distributions()  # an extra may be absent, and is then called as its module is
    used = {normal(name) for module in modules for name in installed.get(module, [module])}
    assert used | NOT_IMPORTED == set(map(normal, floors()))

"""Imports point one way, counting those inside functions too."""

import ast
from collections import defaultdict
from graphlib import TopologicalSorter
from importlib.util import resolve_name
from pathlib import Path

ROOT = Path(__file__).parents[1]
PACKAGE = ROOT / "spacy_posinduce"


def module_name(path):
    return ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__")


def imports():
    """Pairs of modules, each as the parts of its name below the package."""
    modules = {module_name(path): path for path in PACKAGE.rglob("*.py")}
    for name, path in modules.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                home = resolve_name(
                    "." * node.level + (node.module or ""), module_name(path.parent)
                )
                for alias in node.names:
                    target = f"{home}.{alias.name}" if f"{home}.{alias.name}" in modules else home
                    if target in modules:
                        yield name.split(".")[1:], target.split(".")[1:]


def test_a_package_imports_only_from_those_that_the_manual_lists_before_it():
    layout = (ROOT / "docs/contributing.md").read_text(encoding="utf-8").split("## Layout")[1]
    rows = layout.split("\n## ")[0].splitlines()
    order = [row.split("`")[1] for row in rows if row.startswith("| `")]
    assert set(order) == {path.parent.name for path in PACKAGE.glob("*/__init__.py")}
    for source, target in imports():
        if source and source != ["__main__"]:
            assert order.index(target[0]) <= order.index(source[0]), (source, target)


def test_no_modules_or_folders_import_in_a_circle():
    needs = defaultdict(set)
    for source, target in imports():
        for depth, (first, second) in enumerate(zip(source, target, strict=False), 1):
            if first != second:
                needs[tuple(source[:depth])].add(tuple(target[:depth]))
                break
    assert len(list(TopologicalSorter(needs).static_order())) > 100

"""The package keeps the shape that its manual describes."""

import ast
import inspect
from graphlib import TopologicalSorter
from pathlib import Path

import pytest

import fclib
from fclib.backtesting import cache

PACKAGE = Path(fclib.__file__).parent
# A part may import only from the layers before its own.
LAYERS = [
    {"arguments", "files", "markup", "source"},
    {"reading", "numerics"},
    {"data", "evaluation"},
    {"display"},
    {"models"},
    {"backtesting"},
    {"comparison", "replication"},
    {"teaching"},
    {"publishing"},
    {"cli"},
]


def imports():
    """What each module imports from the package, inside functions too."""
    sources = {
        ".".join(path.relative_to(PACKAGE.parent).with_suffix("").parts).removesuffix(
            ".__init__"
        ): path
        for path in PACKAGE.rglob("*.py")
    }
    del sources["fclib"]  # it only hands out its parts
    graph = {module: set() for module in sources}
    for module, path in sources.items():
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.ImportFrom):
                for alias in node.names:
                    inner = f"{node.module}.{alias.name}"
                    graph[module] |= {inner if inner in sources else node.module} & set(sources)
    return graph


def test_imports_run_one_way():
    graph = imports()
    TopologicalSorter(graph).prepare()  # raises on a circle
    layer = {part: number for number, parts in enumerate(LAYERS) for part in parts}
    for module, used in graph.items():
        own = module.split(".")[1]
        for other in {name.split(".")[1] for name in used} - {own}:
            assert layer[other] < layer[own], f"{module} imports {other}"


def test_the_cache_watches_all_the_evaluation_that_a_model_uses():
    graph = imports()
    used = set().union(
        *(graph[m] for m in graph if m.startswith(("fclib.models", "fclib.numerics")))
    )
    used |= set().union(*(graph[m] for m in used if m.startswith("fclib.evaluation")))
    watched = {f"fclib.{path.parent.name}.{path.stem}" for path in cache.SOURCES}
    assert {module for module in used if module.startswith("fclib.evaluation")} <= watched
    assert PACKAGE / "models" / "common" / "base.py" in cache.SOURCES


@pytest.mark.parametrize("part", ["", "data", "display", "evaluation", "models", "replication"])
def test_every_public_name_has_an_example(part):
    module = getattr(fclib, part) if part else fclib
    public = {name: getattr(module, name) for name in module.__all__}
    assert [
        n for n, x in public.items() if not inspect.ismodule(x) and ">>>" not in x.__doc__
    ] == []

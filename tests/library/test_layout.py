"""Imports run one way through the library."""

import ast
from importlib.util import resolve_name

import pytest

from tools.chapters import ROOT

LIBRARY = ROOT / "lib" / "stockcredit"
LAYERS = [
    "__main__",
    "teaching",
    "ledger",
    "_verdicts",
    "papers",
    "__init__",  # the public names, such as stockcredit.solve
    "_sensitivity",
    "_noted",
    "_repeat",
    "_horizon",
    "_model",
    "_numerics",
    "_progress",
    "_types",
]
NOT_IN_THE_WHEEL = {"tools", "tests", "conftest"}


def imported(source, package):
    """The full name of all that some code imports, however it is spelt."""
    for node in ast.walk(ast.parse(source)):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = resolve_name("." * node.level + (node.module or ""), package)
            yield from (f"{module}.{alias.name}" for alias in node.names)
        elif isinstance(node, ast.Call) and node.args:
            name = node.args[0]
            by_call = ast.unparse(node.func).endswith(("import_module", "__import__"))
            if by_call and isinstance(name, ast.Constant):
                yield resolve_name(name.value, package)


def upward(source, package, layer):
    """The imports that this layer may not make."""
    for name in imported(source, package):
        top, part, *_ = *name.split("."), ""
        reached = LAYERS.index(part if part in LAYERS else "__init__")
        above = top == "stockcredit" and reached < LAYERS.index(layer)
        if above or top in NOT_IN_THE_WHEEL:
            yield name


def modules():
    for path in LIBRARY.rglob("*.py"):
        parts = path.relative_to(LIBRARY.parent).with_suffix("").parts
        yield path, ".".join(parts[:-1]), parts[1]


def test_every_part_of_the_library_has_its_place():
    assert {layer for *_, layer in modules()} == set(LAYERS)


@pytest.mark.parametrize("layer", LAYERS)
def test_a_layer_imports_only_those_below_it(layer):
    for path, package, its_layer in modules():
        if its_layer == layer:
            assert not list(upward(path.read_text("utf-8"), package, layer)), path


@pytest.mark.parametrize(
    "source",
    [
        "import stockcredit.papers",
        "import numpy, stockcredit.papers.trend_demand as paper",
        "import stockcredit",
        "from stockcredit.papers import PAPERS",
        "from stockcredit import papers",
        "from stockcredit import solve",
        "from .. import papers",
        "from .._repeat.solve import solve",
        "def late():\n    from ..ledger import check",
        "importlib.import_module('..papers', __package__)",
        "from tools.chapters import ROOT",
    ],
)
def test_an_upward_import_is_found_however_it_is_spelt(source):
    assert list(upward(source, "stockcredit._model", "_model"))

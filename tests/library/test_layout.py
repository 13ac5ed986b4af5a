"""Imports run one way through the library, and its thin part stands alone."""

import ast
import subprocess
import sys
from importlib.util import resolve_name
from pathlib import Path

import pytest

import stockcredit
from tools.chapters import ROOT

LIBRARY = ROOT / "lib" / "stockcredit"
LAYERS = [
    "__main__",
    "teaching",
    "ledger",
    "papers",
    "__init__",  # the public names, such as stockcredit.solve
    "_solver.sensitivity",
    "_solver.repeat",
    "_solver.horizon",
    "_solver.model",
    "_solver.numerics",
    "_solver",
    "_common",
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


def layer_of(name):
    """The narrowest layer that holds a module, or a name in one."""
    inside = [x for x in LAYERS if f"{name}.".startswith(f"stockcredit.{x}.")]
    return max(inside, key=len, default="__init__")


def upward(source, package, layer):
    """The imports that this layer may not make."""
    for name in imported(source, package):
        top, reached = name.split(".")[0], LAYERS.index(layer_of(name))
        above = top == "stockcredit" and reached < LAYERS.index(layer)
        if above or top in NOT_IN_THE_WHEEL:
            yield name


def modules():
    for path in LIBRARY.rglob("*.py"):
        parts = path.relative_to(LIBRARY.parent).with_suffix("").parts
        yield path, ".".join(parts[:-1]), layer_of(".".join(parts))


def test_every_part_of_the_library_has_its_place():
    assert {layer for *_, layer in modules()} == set(LAYERS)
    assert [x.name for x, _, layer in modules() if layer == "__init__"] == [
        "__init__.py"
    ]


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
        "from ... import papers",
        "from ..repeat.solve import solve",
        "def late():\n    from ...ledger import check",
        "importlib.import_module('...papers', __package__)",
        "from tools.chapters import ROOT",
    ],
)
def test_an_upward_import_is_found_however_it_is_spelt(source):
    assert list(upward(source, "stockcredit._solver.model", "_solver.model"))


CHECK_THE_PAPERS = """
import sys
from stockcredit import ledger
ledger.check()
for name, module in list(sys.modules.items()):
    if name.startswith("stockcredit"):
        print(module.__file__)
"""


def lines(files):
    return sum(file.read_text("utf-8").count("\n") for file in files)


def test_checking_the_papers_loads_little_and_none_of_the_solver():
    printed = subprocess.check_output(
        [sys.executable, "-c", CHECK_THE_PAPERS], text=True
    )
    loaded = [Path(line) for line in printed.splitlines()]
    assert "part_payment.py" in {file.name for file in loaded}
    assert not [file for file in loaded if "_solver" in file.parts]
    assert lines(loaded) <= 2600


def test_the_solvers_names_are_there_for_editors_as_for_python():
    typed = imported((LIBRARY / "__init__.py").read_text("utf-8"), "stockcredit")
    seen = {x.rpartition(".")[2] for x in typed if x.startswith("stockcredit.")}
    assert seen == set(stockcredit.__all__) <= set(dir(stockcredit))
    assert [getattr(stockcredit, x).__name__ for x in seen] == list(seen)
    assert not hasattr(stockcredit, "slove")


def test_no_test_imports_another():
    for path in (ROOT / "tests").rglob("*.py"):
        package = ".".join(path.relative_to(ROOT).parts[:-1])
        for name in imported(path.read_text("utf-8"), package):
            assert not name.startswith("tests.") or ".test_" not in name, path

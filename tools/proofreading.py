"""Run a chapter's check cells so that one failure does not hide the next.

The build and the notebook writer send each check cell to the kernel as a call of `run`,
and end the chapter with `finish`. This module is imported in that kernel.
"""

import ast
import json
import os
import sys
import traceback
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any, NamedTuple

_FILE = "<check>"
_IMPORT = "from tools import proofreading as _proofreading\n"
FINISH = _IMPORT + "_proofreading.finish({!r})"
AS_JSON = _IMPORT + "print(_proofreading.as_json())"


class Fault(NamedTuple):
    """A failed check. One of a stated number has its key's column, and the value."""

    line: int
    message: str
    column: int = 0
    value: float | None = None


_faults: list[Fault] = []


def kernel_settings() -> dict[str, str]:
    """A kernel must find this module. A slow machine's progress bar is no output."""
    paths = [os.environ.get("PYTHONPATH"), str(Path(__file__).parents[1])]
    return {"PYTHONPATH": os.pathsep.join(filter(None, paths)), "TQDM_DISABLE": "1"}


def call(source: str, line: int) -> str:
    """What the kernel runs for a check whose code starts at this line of its chapter."""
    return f"{_IMPORT}_proofreading.run({source!r}, {line}, globals())"


class _Noted(ast.NodeTransformer):
    """Each assertion, and each call such as ``prove``, notes its failure and goes on."""

    def visit_Assert(self, node: ast.stmt) -> ast.stmt:
        noting = ast.parse("_proofreading.noting(AssertionError)", mode="eval").body
        return ast.copy_location(ast.With([ast.withitem(noting)], [node]), node)

    def visit_Expr(self, node: ast.Expr) -> ast.stmt:
        match node.value:
            case ast.Call(ast.Name("stated"), [ast.Dict(keys, values)]) if all(keys):
                places = [(key.lineno, key.col_offset) for key in keys if key]
                pairs = zip(keys, values, strict=True)
                given = [ast.unparse(ast.Tuple([k, v])) for k, v in pairs if k]
                tie = ast.parse(f"_proofreading.tie({places}, [{', '.join(given)}])")
                for part in ast.walk(tie):
                    ast.copy_location(part, node)
                return tie.body[0]
        return self.visit_Assert(node)


@contextmanager
def noting(kind: type[Exception]) -> Iterator[None]:
    try:
        yield
    except kind as error:
        frames = traceback.extract_tb(error.__traceback__)
        line = [x.lineno or 0 for x in frames if x.filename == _FILE][-1]
        words = " ".join(str(error).split())
        if not isinstance(error, AssertionError):
            words = f"the check stopped with {type(error).__name__}: {words}"
        _faults.append(Fault(line, words))


def tie(places: list[tuple[int, int]], numbers: list[tuple[str, Any]]) -> None:
    from stockcredit.teaching import stated  # slow, and only the kernel needs it

    for (line, column), (key, value) in zip(places, numbers, strict=True):
        try:
            stated({key: value})
        except AssertionError:
            old, new = key.rpartition(": ")[2], float(value)
            words = f"the text says {old}, but the value is {new:.10g}"
            _faults.append(Fault(line, words, column, new))


def run(source: str, line: int, names: dict[str, Any]) -> None:
    names["_proofreading"] = sys.modules[__name__]
    tree = _Noted().visit(ast.increment_lineno(ast.parse(source), line - 1))
    for statement in ast.fix_missing_locations(tree).body:
        code = compile(ast.Module([statement], []), _FILE, "exec")
        with noting(Exception):
            exec(code, names)


def report(page: str, faults: Iterable[Fault]) -> str:
    """One line for each. A check that fails again and again in a loop is told once."""
    first: dict[tuple[int, int], Fault] = {}
    for fault in faults:
        first.setdefault((fault.line, fault.column), fault)
    lines = [f"book/{page}.md:{x.line}: {x.message}" for _, x in sorted(first.items())]
    if any(x.value is not None for x in first.values()):
        lines.append(
            f"To write the new values: python -m tools.numbers --update {page}"
        )
    return "\n".join(lines)


def as_json() -> str:
    return json.dumps(_faults)


def finish(page: str) -> None:
    if _faults:
        raise AssertionError(f"these checks failed:\n{report(page, _faults)}")

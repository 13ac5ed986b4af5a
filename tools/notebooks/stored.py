"""The reader's notebook, made from all the cells that were run.

Our own checks are left out. GitHub and nbconvert show every code cell, whatever its
metadata says, so a solution's code is stored as text inside its ``<details>``.
"""

import re
from copy import deepcopy
from itertools import count
from typing import Any

from nbformat import from_dict

from .cells import tags

_END = "\n\n</details>"
_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python"},
}


def notebook(cells: list[Any]) -> Any:
    """A notebook of copies of these cells, with ids that do not change between runs."""
    cells = [cell | {"id": f"cell-{i}"} for i, cell in enumerate(deepcopy(cells))]
    return from_dict(  # type: ignore[no-untyped-call]
        {"cells": cells, "metadata": _METADATA, "nbformat": 4, "nbformat_minor": 5}
    )


def for_reader(executed: list[Any]) -> Any:
    """Numbered as if only the cells that remain had been run."""
    cells: list[Any] = []
    counts = count(1)
    for cell in deepcopy([x for x in executed if "check" not in tags(x)]):
        if cell.cell_type != "code":
            cells.append(cell)
        elif "solution" in tags(cell):
            cells[-1].source = cells[-1].source.removesuffix(_END) + _shown(cell) + _END
        else:
            number = next(counts)
            for part in (cell, *cell.outputs):
                if "execution_count" in part:
                    part.execution_count = number
            cells.append(cell)
    return notebook(cells)


def _shown(cell: Any) -> str:
    """A model answer and its output, as Markdown."""
    parts = [f"```python\n{cell.source}\n```"]
    if cell.outputs:
        parts += ["*Output:*", *map(_output, cell.outputs)]
    return "".join(f"\n\n{part}" for part in parts)


def _output(output: Any) -> str:
    data = output.get("data") or {"text/plain": output.text}
    if "image/png" in data:
        alt = re.sub(r"[\[\]]", "", data["text/plain"])
        return f"![{alt}](data:image/png;base64,{data['image/png'].strip()})"
    if rich := data.get("text/markdown") or data.get("text/latex"):
        return rich
    return f"```text\n{data['text/plain'].rstrip()}\n```"

"""A progress bar for long runs, shown only where someone is watching."""

import os
import sys
from typing import Any

from tqdm import tqdm

_NOTEBOOKS = "ipykernel", "google.colab", "pyodide_kernel"


class _Bar(tqdm):  # type: ignore[misc]
    monitor_interval = 0  # the monitor is a thread, and Python in a browser has none


def progress(total: int | None, unit: str) -> Any:
    """A bar that appears after two seconds, in a terminal or a notebook."""
    stream = sys.stderr
    in_notebook = type(stream).__module__.startswith(_NOTEBOOKS)
    # Under nbval, a bar on a slow machine would count as a change in the cell's output.
    in_notebook &= "PYTEST_CURRENT_TEST" not in os.environ
    watched = in_notebook or (hasattr(stream, "isatty") and stream.isatty())
    # Leaving ``disable`` out lets the variable TQDM_DISABLE have its say.
    quiet: dict[str, Any] = {} if watched else {"disable": True}
    return _Bar(total=total, delay=2, leave=False, unit=f" {unit}", **quiet)

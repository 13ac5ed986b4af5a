"""What the book adds to JupyterLite's kernel. This runs in the reader's browser."""

import os
import re
import sys
from base64 import b64encode
from html import escape
from pathlib import Path
from typing import Any

from pyodide_js import loadPackage
from pyodide_kernel import ipython_shell_app, stdout_stream

# The first cell of a notebook from release 1.2 looks for SymPy without importing it.
NEEDS_SYMPY = re.compile(r"\b(sympy|prove|agree)\b")
CACHE = re.compile(r"^/lib/|/\.")  # such as Matplotlib's list of fonts
# The address holds the data, since over plain http no file outlives the page.
LINK = (
    '<a download="{0}" href="data:application/octet-stream;base64,{1}">Download {0}</a>'
)
AT_ONCE, HELD = 200, 100_000  # pieces of a cell's printing

shell = ipython_shell_app.shell
plain_run, plain_write = shell.kernel.run, stdout_stream.write
saved: set[Path] = set()
printed: list[str] = []


def note_saving(event: str, details: tuple[Any, ...]) -> None:
    if event == "open" and details[2] & (os.O_WRONLY | os.O_RDWR):
        saved.add(Path(str(details[0])).absolute())


def write(text: str) -> None:
    """Hold back what would freeze the page, so that an endless loop can be stopped."""
    if len(printed) < AT_ONCE:
        plain_write(text)
    if len(printed) <= HELD:
        printed.append(text if len(printed) < HELD else "\n[The rest is not shown.]")


async def run(code: str) -> Any:
    if NEEDS_SYMPY.search(code):
        await loadPackage("sympy")
    saved.clear()
    printed.clear()
    try:
        reply = await plain_run(code)
    except (
        SyntaxError
    ):  # an uneven indent, on which the kernel would stay busy for ever
        shell.run_cell(code, store_history=True)
        return {"status": "error", **shell._last_traceback}
    if held := "".join(printed[AT_ONCE:]):
        plain_write(held)
    for file in sorted(x for x in saved if not CACHE.search(str(x)) and x.is_file()):
        link = LINK.format(escape(file.name), b64encode(file.read_bytes()).decode())
        shell.display_pub.publish({"text/html": link}, {}, transient={})
    return reply


sys.addaudithook(note_saving)
shell.kernel.run, stdout_stream.write = run, write

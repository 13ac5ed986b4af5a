"""Sphinx extension: when ``tools.preview`` names a page, run that page alone."""

import os
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from ...chapters import parsed

VARIABLE = "STOCKCREDIT_PREVIEW"
_WHOLE_BOOK = "browser", "kit", "extension"  # JupyterLite, the course kit, the slides


def _choose(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """A page that has never been read is needed for its title and its numbering."""
    docnames[:] = sorted({os.environ[VARIABLE], *(env.found_docs - set(env.all_docs))})


def _without_code(app: Sphinx, docname: str, source: list[str]) -> None:
    if docname != os.environ[VARIABLE] and "{code-cell}" in source[0]:
        cells = parsed(source[0])
        source[0] = "\n\n".join(x.source for x in cells if x.kind == "markdown")


def _leave_the_rest(app: Sphinx) -> None:
    builder: Any = app.builder
    if not Path(app.outdir, "searchindex.js").exists():
        builder.load_indexer = lambda pages: None  # or it would warn of the others
    write = builder.write  # would take every page whose section numbers were set again
    builder.write = lambda *_: write([os.environ[VARIABLE]], [], "specific")
    for listener in list(app.events.listeners["build-finished"]):
        module = listener.handler.__module__
        if module.startswith("tools.") and module.endswith(_WHOLE_BOOK):
            app.disconnect(listener.id)


def setup(app: Sphinx) -> dict[str, bool]:
    if VARIABLE in os.environ:
        app.connect("builder-inited", _leave_the_rest)
        app.connect("env-before-read-docs", _choose)
        app.connect("source-read", _without_code, priority=50)
    return {"parallel_read_safe": True}

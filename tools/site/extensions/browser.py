"""Sphinx extension: JupyterLite on the site, and a link to it from each chapter."""

from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.errors import ConfigError

from ..browser import lite, pyodide
from .site import notebook_for

_LINK = """</h1>
<p class="run-here"><a href="{}">Run this chapter in your browser</a>
<span>No account is needed. The first visit downloads Python, about 60&nbsp;MB. Your edits
are kept only in this browser: a bar above the notebook lets you save a copy, or start
afresh. Use a laptop if you can: iPads are reported to crash.</span></p>"""


def _check_pyodide(app: Sphinx) -> None:
    """Before the chapters are run, and not minutes later."""
    if app.builder.format == "html" and (folder := pyodide.given()):
        try:
            pyodide.needed_files(folder)
        except ValueError as error:
            raise ConfigError(str(error)) from None


def _link(app: Sphinx, pagename: str, template: str, context: Any, tree: Any) -> None:
    if (notebook := notebook_for(app, pagename)).exists():
        address = "../" * pagename.count("/") + lite.address(notebook.name)
        context["body"] = context["body"].replace("</h1>", _LINK.format(address), 1)


def _publish(app: Sphinx, error: Exception | None) -> None:
    if not error and app.builder.format == "html":
        notebooks = [notebook_for(app, page) for page in app.env.found_docs]
        lite.write(Path(app.outdir), filter(Path.exists, notebooks), pyodide.given())


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", _check_pyodide)
    app.connect("html-page-context", _link)
    app.connect("build-finished", _publish)
    return {"parallel_read_safe": True}

"""Sphinx extension: links, downloads, launch buttons and Plotly's script."""

import os
import re
import shutil
from importlib.resources import files
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

from stockcredit.teaching.sliders import SCRIPT_VARIABLE

# The chapters' links are written to work from notebooks/ in JupyterLab.
CITATION = re.compile(r"\[([^\]]+)\]\(\.\./book/references\.bib#(\w+)\)")
NOTEBOOK = re.compile(r"\]\((\w+)\.ipynb\)")


def _configure(app: Sphinx, config: Any) -> None:
    os.environ[SCRIPT_VARIABLE] = "../_static/plotly.min.js"
    options = config.html_theme_options
    options["launch_buttons"] = {}
    if options.get("repository_url"):
        options["use_repository_button"] = True
        options["launch_buttons"] = {
            "colab_url": "https://colab.research.google.com",
            "binderhub_url": "https://mybinder.org",
            "notebook_interface": "jupyterlab",
        }


def _relink(app: Sphinx, docname: str, source: list[str]) -> None:
    text = CITATION.sub(r"\1 {cite}`\2`", source[0])
    source[0] = NOTEBOOK.sub(r"](\1.md)", text)


def _notebook(app: Sphinx, pagename: str) -> Path:
    return Path(app.srcdir) / "notebooks" / f"{Path(pagename).name}.ipynb"


def _buttons(
    app: Sphinx, pagename: str, template: str, context: Any, tree: Any
) -> None:
    """Point the download and launch buttons at the committed notebook."""
    notebook = _notebook(app, pagename)
    if not notebook.exists():
        return
    context["ipynb_source"] = f"{pagename}.ipynb"
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons":
            for button in group["buttons"]:
                button["url"] = button["url"].replace(
                    f"{pagename}.md", f"notebooks/{notebook.name}"
                )


def _copy_files(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = Path(app.outdir)
    script = files("plotly") / "package_data" / "plotly.min.js"
    (site / "_static" / script.name).write_bytes(script.read_bytes())
    for pagename in app.env.found_docs:
        if (notebook := _notebook(app, pagename)).exists():
            shutil.copyfile(notebook, site / "_sources" / f"{pagename}.ipynb")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure)
    app.connect("source-read", _relink)
    # Before the theme makes its download button, and after it makes the others.
    app.connect("html-page-context", _buttons, priority=400)
    app.connect("html-page-context", _buttons, priority=900)
    app.connect("build-finished", _copy_files)
    return {"parallel_read_safe": True}

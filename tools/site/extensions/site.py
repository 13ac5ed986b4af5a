"""Sphinx extension: links, downloads, launch buttons, pictures and line breaks."""

import base64
import hashlib
import json
import os
import re
import shutil
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from stockcredit.teaching.figures import HTML_VARIABLE

from ...dropped import unlinked
from ...notebooks.citations import CITATION

# The chapters' links are written to work from notebooks/ in JupyterLab.
NOTEBOOK = re.compile(r"\]\((\w+)\.ipynb\)")
PICTURE = re.compile(r"data:image/png;base64,([\w+/=]+)")
STOPS = re.compile(r"[.,;:?)]+")


def _configure(app: Sphinx, config: Any) -> None:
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
    text = CITATION.sub(r"\1 {cite}`\2`", unlinked(source[0], Path(app.srcdir)))
    source[0] = NOTEBOOK.sub(r"](\1.md)", text)


def notebook_for(app: Sphinx, pagename: str) -> Path:
    return Path(app.srcdir) / "notebooks" / f"{Path(pagename).name}.ipynb"


def _buttons(
    app: Sphinx, pagename: str, template: str, context: Any, tree: Any
) -> None:
    """Point the download and launch buttons at the committed notebook."""
    notebook = notebook_for(app, pagename)
    if not notebook.exists():
        return
    context["ipynb_source"] = f"{pagename}.ipynb"
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons":
            for button in group["buttons"]:
                button["url"] = button["url"].replace(
                    f"{pagename}.md", f"notebooks/{notebook.name}"
                )


def _ask_for_phone_figures(app: Sphinx) -> None:
    """The chapters' kernels inherit this."""
    if app.builder.format == "html":
        os.environ[HTML_VARIABLE] = "tools.site.phone.picture:responsive"


def _save_pictures(app: Sphinx, doctree: Any, docname: str) -> None:
    """Move pictures out of the page, so that a screen loads only those it shows."""

    def saved(match: re.Match[str]) -> str:
        picture = base64.b64decode(match[1])
        name = f"_images/{hashlib.sha256(picture).hexdigest()}.png"
        path = Path(app.outdir) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(picture)
        return "../" * docname.count("/") + name

    if app.builder.format == "html":
        for raw in list(doctree.findall(nodes.raw)):
            raw[:] = [nodes.Text(PICTURE.sub(saved, raw.astext()))]


def _keep_stops(app: Sphinx, doctree: Any, docname: str) -> None:
    """A browser would break the line between a formula and the stop after it."""
    if app.builder.format != "html":
        return
    for formula in list(doctree.findall(nodes.math)):
        parent = formula.parent
        at = parent.index(formula)
        after = parent.children[at + 1] if at + 1 < len(parent) else None
        if isinstance(after, nodes.Text) and (stops := STOPS.match(after)):
            whole = nodes.inline(
                "", "", formula, nodes.Text(stops[0]), classes=["unbroken"]
            )
            parent[at : at + 2] = [whole, nodes.Text(after[stops.end() :])]


def _drop_thebe(
    app: Sphinx, pagename: str, template: str, context: Any, tree: Any
) -> None:
    """Jupyter Book adds the scripts for live code, twice, though the book has none."""
    context["script_files"][:] = [
        script
        for script in context["script_files"]
        if "thebe" not in f"{script.filename} {script.attributes.get('body')}"
    ]


def _copy_files(app: Sphinx, error: Exception | None) -> None:
    if error or app.builder.format != "html":
        return
    site = Path(app.outdir)
    for pagename in app.env.found_docs:
        if (notebook := notebook_for(app, pagename)).exists():
            shutil.copyfile(notebook, site / "_sources" / f"{pagename}.ipynb")
    for file in list((site / "_sources").rglob("*")):
        if file.suffix in (".ipynb", ".md"):
            _write_twin(file)


def _write_twin(file: Path) -> None:
    """A script that saves the file, for a book opened from the disk. See reading.js."""
    arguments = [file.name, file.read_bytes().decode(), "application/octet-stream"]
    twin = file.with_name(f"{file.name}.js")
    twin.write_text(f"saveAs(...{json.dumps(arguments)});", "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure)
    app.connect("builder-inited", _ask_for_phone_figures)
    app.connect("source-read", _relink, priority=200)
    app.connect("doctree-resolved", _save_pictures)
    app.connect("doctree-resolved", _keep_stops)
    app.connect("html-page-context", _drop_thebe)
    # Before the theme makes its download button, and after it makes the others.
    app.connect("html-page-context", _buttons, priority=400)
    app.connect("html-page-context", _buttons, priority=900)
    app.connect("build-finished", _copy_files)
    return {"parallel_read_safe": True}

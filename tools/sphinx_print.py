"""Sphinx extension: what the PDF needs that the site does not."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx

from .sphinx_cells import containers, tags


def _drop_folded_code(doctree: Any) -> None:
    """Paper cannot fold, so leave out the code that the site folds away."""
    for cell in containers(doctree, "cell_code"):
        if "hide-cell" in tags(cell):
            cell.parent.remove(cell)
        elif "hide-input" in tags(cell):
            for source in containers(cell, "cell_code_source"):
                source.parent.remove(source)


def _make_preface(doctree: Any) -> None:
    """Keep the opening page's sections from taking the first chapter numbers."""
    page = doctree.next_node(nodes.section)
    page.insert(
        1, nodes.raw("", r"\chapter*{Preface}\markboth{Preface}{}", format="latex")
    )
    for section in [node for node in page.children if isinstance(node, nodes.section)]:
        title, *body = section.children
        heading = nodes.raw("", rf"\section*{{{title.astext()}}}", format="latex")
        page.replace(section, [heading, *body])


def _link_exercises(doctree: Any) -> None:
    """sphinx-exercise labels an exercise in one way, and refers to it in another."""
    for link in list(doctree.findall(addnodes.number_reference)):
        label = link["refuri"].rpartition("#")[2]
        latex = rf"\hyperref[exercise:{label}]{{{link.astext()}}}"
        link.replace_self(nodes.raw("", latex, format="latex"))


def _for_print(app: Sphinx, doctree: Any, docname: str) -> None:
    if app.builder.format != "latex":
        return
    _drop_folded_code(doctree)
    _make_preface(doctree)
    _link_exercises(doctree)
    for image in doctree.findall(nodes.image):
        image["width"] = "82%"
    for entry in doctree.findall(nodes.entry):
        if not entry.astext():  # an empty cell would double the height of its row
            entry[:] = [nodes.paragraph(text="\N{NO-BREAK SPACE}")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", _for_print)
    return {"parallel_read_safe": True}

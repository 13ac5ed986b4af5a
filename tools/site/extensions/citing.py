"""Sphinx extension: the book's version, and how to cite it, from CITATION.cff."""

from html import escape
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ...notebooks import book
from ..ledger_page.addresses import PAGE

_LEAD = "To cite this book:"


def _citation(config: Any) -> str:
    work = book.settings("CITATION.cff")
    authors = ", ".join(
        x.get("name") or f"{x['given-names']} {x['family-names']}"
        for x in work["authors"]
    )
    edition = f"{work['title']}, version {work['version']}"
    return f"{authors} ({config.copyright}). {edition}. {config.html_baseurl}".strip()


def _configure(app: Sphinx, config: Any) -> None:
    config.version = config.release = book.version()
    footer = f"<p>{_LEAD} {escape(_citation(config))}</p>"
    config.html_theme_options["extra_footer"] = footer


def _say_on_errata(app: Sphinx, doctree: Any) -> None:
    """In print too, and near the top, since this is the page that readers cite."""
    if app.env.docname == PAGE:
        opening = doctree.next_node(nodes.paragraph)
        words = nodes.Text(f" {_citation(app.config)}")
        citation = nodes.paragraph("", "", nodes.strong(text=_LEAD), words)
        opening.parent.insert(opening.parent.index(opening) + 1, citation)


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("config-inited", _configure)
    app.connect("doctree-read", _say_on_errata)
    return {"parallel_read_safe": True}

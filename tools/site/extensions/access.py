"""Sphinx extension: pages that read well aloud, and a search that finds no hidden code."""

import re
from typing import Any

from sphinx.application import Sphinx

from ...chapters import FOLDED
from .cells import containers, tags

_EMPTY_HEADING = re.compile(r"<th( class=[^>]*)>(?:<p></p>)?</th>")


def _mend(app: Sphinx, pagename: str, template: str, context: Any, tree: Any) -> None:
    if "body" in context:
        # The label would be read out in place of the cell's own.
        body = context["body"].replace(' aria-label="Toggle hidden content"', "")
        body = body.replace('role="doc-biblioentry"', 'role="listitem"')
        context["body"] = _EMPTY_HEADING.sub(r"<td\1></td>", body)


def _hide_from_search(app: Sphinx, doctree: Any) -> None:
    for cell in containers(doctree, "cell_code"):
        if not FOLDED.isdisjoint(tags(cell)):
            for source in containers(cell, "cell_code_source"):
                source["classes"].append("no-search")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-read", _hide_from_search)
    app.connect("html-page-context", _mend)
    return {"parallel_read_safe": True}

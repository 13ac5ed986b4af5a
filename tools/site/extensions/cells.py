"""Sphinx extension: make figures and solutions out of plain notebook cells.

A picture and the caption after it become a numbered figure, and cells tagged
"solution" move into the solution above them. A cell tagged "check" is run, and is
not shown.
"""

import os
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util import logging
from sphinx_exercise.nodes import solution_node

from ... import proofreading
from ...chapters import parsed


def containers(root: Any, element: str) -> list[Any]:
    return [n for n in root.findall(nodes.container) if n.get("nb_element") == element]


def _forms(bundle: Any) -> dict[str, Any]:
    return {child["mime_type"]: child for child in bundle.children}


def tags(cell: Any) -> list[str]:
    return cell["cell_metadata"].get("tags", [])


def _make_figures(doctree: Any) -> None:
    bundles = containers(doctree, "mime_bundle")
    for bundle, following in zip(bundles, bundles[1:], strict=False):
        forms = _forms(bundle)
        if "image/png" not in forms:
            continue
        for image in forms["image/png"].findall(nodes.image):
            image["alt"] = forms["text/plain"].astext()
        paragraph = next(following.findall(nodes.paragraph))
        words = [node for node in paragraph.children if node.astext()][
            1:
        ]  # after "Figure."
        figure = nodes.figure(align="center")
        bundle.replace_self(figure)
        figure.extend([bundle, nodes.caption("", "", *words)])
        following.parent.remove(following)
        doctree.note_implicit_target(figure)


def _fold_solutions(doctree: Any) -> None:
    for cell in containers(doctree, "cell_code"):
        above = cell.previous_sibling()
        if "check" in tags(cell):
            cell.parent.remove(cell)
        elif "solution" in tags(cell) and isinstance(above, solution_node):
            cell.parent.remove(cell)
            above[-1].append(cell)
        elif "solution" in tags(cell):
            message = 'a cell tagged "solution" must follow a solution'
            logging.getLogger(__name__).warning(message, location=cell)


def _unlink_solutions(app: Sphinx, doctree: Any, docname: str) -> None:
    """A solution's title opens it, and so must not also lead to the exercise."""
    for solution in doctree.findall(solution_node):
        for link in list(solution[0].findall(nodes.reference)):
            link.parent.replace(link, link.children)


def _gather_checks(app: Sphinx, docname: str, source: list[str]) -> None:
    """Let every check run, and fail at the end of the page with all that did."""
    text = source[0]
    if not (checks := [x for x in parsed(text) if "check" in x.tags]):
        return
    for cell in reversed(checks):
        call = proofreading.call(cell.source, cell.line)
        call += "\n" * (
            cell.source.count("\n") - 1
        )  # so that warnings keep their lines
        text = text[: cell.start] + call + text[cell.start + len(cell.source) :]
    finish = proofreading.FINISH.format(docname.rpartition("/")[2])
    source[0] = f"{text}\n```{{code-cell}}\n:tags: [check]\n\n{finish}\n```\n"


def _on_read(app: Sphinx, doctree: Any) -> None:
    _make_figures(doctree)
    _fold_solutions(doctree)


def setup(app: Sphinx) -> dict[str, bool]:
    os.environ.update(proofreading.kernel_settings())
    app.connect("source-read", _gather_checks, priority=100)
    app.connect("doctree-read", _on_read, priority=100)
    app.connect("doctree-resolved", _unlink_solutions, priority=100)
    return {"parallel_read_safe": True}

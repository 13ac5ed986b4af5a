"""Sphinx extension: link the errata, the ledger and the audits, and let the search in.

It knows a cell by its call of ``show_errata`` or ``show_ledger``.
"""

import re
from functools import cache, partial
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from stockcredit.teaching.tables import _name_of, _place_of

from ..ledger_page import table
from ..ledger_page.addresses import PAGE, erratum_id, row_id, sources_in
from .cells import containers

AUDIT = "The audit"

_CALL = re.compile(r'show_(?:errata|ledger)\("(\w+)"\)')
_WHOLE = re.compile(r"show_ledger\(.*everything=True")
_DATA = "ledger-data.js"
_SCRIPTS = {PAGE: "ledger.js", "search": "search.js"}


def _audit(env: BuildEnvironment, paper: str, source: str) -> str:
    """The first heading of the paper's audit that names the source, or else the audit."""
    if not (toc := env.tocs.get(f"book/{paper}")):
        return ""
    links = list(toc.findall(nodes.reference))
    start = next((i for i, x in enumerate(links) if x.astext() == AUDIT), 0)
    naming = (x for x in links[start:] if source in sources_in(x.astext()))
    return f"{paper}.html{next(naming, links[start])['anchorname']}"


def _reference(address: str, *children: Any) -> Any:
    return nodes.reference("", "", *children, refuri=address, internal=True)


def _give_addresses(cell: Any, paper: str, docname: str, site: str) -> None:
    """An erratum's link leads to the errata page, wherever it is shown."""
    home = "" if docname == PAGE else f"{Path(PAGE).name}.html"
    for title in list(cell.findall(nodes.strong)):
        if found := re.match(r"(E\d+)\. ", title.astext()):
            name, paragraph = erratum_id(paper, found[1]), title.parent
            paragraph["ids"].append(name)
            paragraph["classes"].append("erratum")
            where = site and f", {site.rstrip('/')}/{PAGE}.html#{name}"
            link = (
                f' <a class="erratum-link" href="{home}#{name}" '
                f'title="The lasting address of this erratum">'
                f"Cite as “{_name_of(paper).lower()}, {found[1]}”{where}</a>"
            )
            paragraph += nodes.raw("", link, format="html")


def _link_rows(cell: Any, paper: str, audit: Any) -> None:
    """Link the rows of a paper's open table, as those of the whole ledger are."""
    rows = {_place_of(x): x for x in table.rows() if x["paper"] == paper}
    for line in list(cell.findall(nodes.row)):
        if not (row := rows.get(line[0].astext().replace("\N{MINUS SIGN}", "-"))):
            continue
        where, printed, _, verdict = (entry[0] for entry in line)
        if address := audit(paper, row["source"]):
            where[:] = [_reference(address, *where.children)]
        printed[:] = [_reference(f"#{row_id(row)}", *printed.children)]
        if erratum := row["erratum"]:
            verdict[:] = [
                nodes.Text(verdict.astext().removesuffix(erratum)),
                _reference(f"#{erratum_id(paper, erratum)}", nodes.Text(erratum)),
            ]
    for part in cell.findall(nodes.table):
        part["classes"].append("ledger-part")


def _link_cells(app: Sphinx, doctree: Any, docname: str) -> None:
    if app.builder.format != "html":
        return
    audit = cache(partial(_audit, app.env))
    for cell in containers(doctree, "cell_code"):
        source = "".join(x.astext() for x in containers(cell, "cell_code_source"))
        if call := _CALL.search(source):
            _give_addresses(cell, call[1], docname, app.config.html_baseurl)
        if docname == PAGE and call:
            _link_rows(cell, call[1], audit)
        elif docname == PAGE and _WHOLE.search(source):
            whole = nodes.raw("", table.html(audit), format="html")
            cell.parent.replace(cell, whole)


def _add_files(
    app: Sphinx, pagename: str, template: str, context: Any, tree: Any
) -> None:
    if pagename in _SCRIPTS:
        for script in (_DATA, "numbers.js", "ledger-query.js", _SCRIPTS[pagename]):
            app.add_js_file(script, loading_method="defer")
    if pagename == PAGE:
        app.add_css_file("ledger.css")


def _write_data(app: Sphinx) -> None:
    """Before the pages, whose links to a script carry its checksum."""
    if app.builder.format == "html":
        site = Path(app.outdir)
        (site / "_static").mkdir(parents=True, exist_ok=True)
        (site / "_static" / _DATA).write_text(table.script(), "utf-8")
        (site / table.CSV).write_text(table.csv(), "utf-8")


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("builder-inited", _write_data)
    app.connect("doctree-resolved", _link_cells, priority=200)
    app.connect("html-page-context", _add_files)
    return {"parallel_read_safe": True}

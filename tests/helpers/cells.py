"""Read a chapter's cells, and its notebook's."""

import symtable


def names(source):
    """The global names that a cell imports, otherwise binds, and reads."""
    top = symtable.symtable(source, "cell", "exec")
    imported = {x.get_name() for x in top.get_symbols() if x.is_imported()}
    bound = {x.get_name() for x in top.get_symbols() if x.is_assigned()}
    used, scopes = set(), [top]
    while scopes:
        scope = scopes.pop()
        scopes += scope.get_children()
        used |= {
            x.get_name()
            for x in scope.get_symbols()
            if x.is_referenced() and x.is_global()
        }
    return imported, bound, used


def of_kind(kind, cells):
    return [cell for cell in cells if cell.cell_type == kind]


def markdown(cells):
    """The text of the Markdown cells, and of the outputs in Markdown."""
    outputs = [x.get("data", {}) for cell in cells for x in cell.get("outputs", [])]
    texts = [cell.source for cell in of_kind("markdown", cells)]
    return "\n\n".join(texts + [data.get("text/markdown", "") for data in outputs])

"""Sphinx extension: what the PDF needs that the site does not."""

from typing import Any

from docutils import nodes
from sphinx import addnodes
from sphinx.application import Sphinx
from sphinx_exercise.nodes import is_exercise_node, solution_node

from .cells import containers, tags


def _drop_folded_code(doctree: Any) -> None:
    """Paper cannot fold, so leave out the code that the site folds away."""
    for cell in containers(doctree, "cell_code"):
        if "hide-input" in tags(cell):
            for source in containers(cell, "cell_code_source"):
                source.parent.remove(source)


def _latex(text: str) -> Any:
    return nodes.raw("", text, format="latex")


def _unnumbered(parent: Any, command: str) -> None:
    for section in [x for x in parent.children if isinstance(x, nodes.section)]:
        _unnumbered(section, f"sub{command}")
        title, *body = section.children
        heading = [_latex(rf"\{command}*{{"), *title.children, _latex("}")]
        target = nodes.target(ids=section["ids"])
        parent.replace(section, [nodes.inline("", "", *heading), target, *body])


def _make_preface(doctree: Any) -> None:
    """Keep the opening page's sections from taking the first chapter numbers."""
    page = doctree.next_node(nodes.section)
    page.insert(1, _latex(r"\chapter*{Preface}\markboth{Preface}{}"))
    _unnumbered(page, "section")


def _pointer(words: str, label: str) -> Any:
    return _latex(rf"\turnto{{{label}}}{{{words}}}")


def _move_solutions(doctree: Any) -> None:
    """Gather the solutions in a chapter before the last, which is the bibliography."""
    pages = list(doctree.findall(addnodes.start_of_file))
    chapter = nodes.section("", nodes.title(text="Solutions"), ids=["solutions"])
    exercises = {x["label"]: x for x in doctree.findall(is_exercise_node)}
    for page in pages:
        if not (solutions := list(page.findall(solution_node))):
            continue
        title = page.next_node(nodes.title).deepcopy()
        # Labels are local to a file, so the solutions must still seem to be in theirs.
        home = addnodes.start_of_file(docname=page["docname"])
        chapter += nodes.section("", title, home)
        for solution in solutions:
            label = solution["target_label"]
            solution.parent.remove(solution)
            home += [_latex(rf"\solutionlabel{{solution:{label}}}"), solution]
            solution += _pointer("The exercise is", f"exercise:{label}")
            exercises[label] += _pointer("The solution is", f"solution:{label}")
    if len(chapter) > 1:
        last = pages[-1]
        last.parent.insert(last.parent.index(last), chapter)


def _keep_titles(doctree: Any) -> None:
    """Start an exercise on the next page if only its title would fit on this one."""
    for exercise in list(doctree.findall(is_exercise_node)):
        section = exercise.parent
        # The first takes its section's heading along.
        first = section.next_node(is_exercise_node) is exercise
        start, lines = (section, 10) if first else (exercise, 6)
        room = _latex(rf"\par\Needspace{{{lines}\baselineskip}}")
        start.parent.insert(start.parent.index(start), room)


def _link_exercises(doctree: Any) -> None:
    """sphinx-exercise labels an exercise in one way, and refers to it in another."""
    labels = {exercise["label"] for exercise in doctree.findall(is_exercise_node)}
    for link in list(doctree.findall(addnodes.number_reference)):
        label = link.get("refid") or link["refuri"].rpartition("#")[2]
        if label in labels:
            link.parent.replace(
                link, _latex(rf"\hyperref[exercise:{label}]{{{link.astext()}}}")
            )


def _for_print(app: Sphinx, doctree: Any, docname: str) -> None:
    if app.builder.format != "latex":
        return
    _drop_folded_code(doctree)
    _make_preface(doctree)
    _move_solutions(doctree)
    _keep_titles(doctree)
    _link_exercises(doctree)
    for image in doctree.findall(nodes.image):
        image["width"] = "82%"
    for entry in doctree.findall(nodes.entry):
        if not entry.astext():  # an empty cell would double the height of its row
            entry[:] = [nodes.paragraph(text="\N{NO-BREAK SPACE}")]


def setup(app: Sphinx) -> dict[str, bool]:
    app.connect("doctree-resolved", _for_print)
    return {"parallel_read_safe": True}

"""The rules that every chapter and its notebook keep."""

import ast
import builtins
import re

import jupytext
import nbformat
import pytest

from tools.notebooks import ROOT, chapters, notebook_of
from tools.notebooks.book import prefix
from tools.notebooks.cells import TITLE, tags, translated
from tools.notebooks.handouts import handout
from tools.notebooks.prose import myst_in
from tools.notebooks.stored import folded, notebook, unfolded

from ..helpers.cells import markdown, names, of_kind

each_chapter = pytest.mark.parametrize(
    "chapter", chapters(), ids=lambda path: path.stem
)


def cells(path):
    return jupytext.read(path).cells


def stored(chapter):
    return nbformat.read(notebook_of(chapter), as_version=4)


def test_every_notebook_has_a_chapter():
    assert set((ROOT / "notebooks").glob("*.ipynb")) == set(
        map(notebook_of, chapters())
    )


@each_chapter
def test_the_notebook_is_its_chapter_executed(chapter):
    ran = unfolded(stored(chapter))
    wanted, found = (
        [(cell.cell_type, cell.source, cell.metadata) for cell in each.cells]
        for each in (notebook(translated(chapter)), ran)
    )
    assert found == wanted, "run: make notebooks"
    assert stored(chapter) == folded(ran, prefix(chapter.stem)), "run: make notebooks"
    for cell in of_kind("code", ran.cells):
        assert cell.execution_count, "run: make notebooks"
        assert all(output.get("name") != "stderr" for output in cell.outputs)
    nbformat.validate(stored(chapter))
    assert notebook_of(chapter).stat().st_size < 1_500_000


@each_chapter
def test_the_notebook_loses_no_code_and_no_word(chapter):
    """Compared with the chapter itself, and not with what the writer makes of it."""
    ran = [
        cell
        for cell in unfolded(stored(chapter)).cells
        if not {"set-up", "work"} & {*tags(cell)}
    ]
    wanted, found = (
        [ast.dump(ast.parse(cell.source)) for cell in of_kind("code", each)]
        for each in (cells(chapter), ran)
    )
    assert found == wanted
    markup = (
        r"(?m)^```\{solution.*|^```\{\w+\}|^:\w+:.*|\{\w+\}`.*?`|\]\(\S+?\)|<a .*?a>"
    )
    text = re.sub(rf"{markup}|\$\$ \(.*\)$", " ", markdown(cells(chapter)))
    remaining = iter(re.findall(r"\w+", markdown(ran)))
    for word in re.findall(r"\w+", text):
        assert word in remaining


@each_chapter
def test_the_notebook_is_plain_markdown_whose_links_work(chapter):
    """Outputs too: they are not rewritten, since running a cell would undo that."""
    text = markdown(stored(chapter).cells)
    assert not myst_in(text)
    text = re.sub(r"(?s)```.*?```|\$\$.*?\$\$|\$.*?\$", "", text)
    links = set(re.findall(r'(?:\]\(|href=")(?!https?:|data:)([^)"]+)', text))
    assert links <= {notebook_of(other).name for other in chapters()}


@each_chapter
def test_no_solution_lies_open_and_other_code_is_folded(chapter):
    shown = stored(chapter).cells
    solutions = [cell for cell in shown if "solution" in tags(cell)]
    assert len(solutions) == chapter.read_text("utf-8").count("{solution}")
    for cell in solutions:
        assert cell.cell_type == "markdown"
        assert cell.source.startswith("<details>\n<summary>")
        assert (
            cell.source.endswith("</details>") and cell.source.count("</details>") == 1
        )
    for cell in cells(chapter):
        if tags(cell) == ["solution"]:
            assert cell.source in markdown(solutions)
    for cell in shown:
        if {"set-up", "check", "hide-input"} & {*tags(cell)}:
            assert cell.metadata.jupyter.source_hidden
            assert cell.metadata.cellView == "form" and cell.source.startswith(TITLE)


@each_chapter
def test_no_cell_needs_a_name_from_a_solution(chapter):
    """A reader's notebook does not run the solutions."""
    known, from_solutions = set(dir(builtins)), set()
    for cell in of_kind("code", translated(chapter)):
        imported, bound, read = names(cell.source)
        if "solution" in tags(cell):
            from_solutions |= imported | bound
        else:
            known |= imported | bound
            assert not read & from_solutions - known, cell.source


@each_chapter
def test_no_check_depends_on_a_cell_to_play_with(chapter):
    played = set()
    for cell in cells(chapter):
        if cell.cell_type == "code":
            nodes = list(ast.walk(ast.parse(cell.source)))
            names = [node for node in nodes if isinstance(node, ast.Name)]
            used = {name.id for name in names}
            if "play" in tags(cell):
                assert not any(isinstance(node, ast.Assert) for node in nodes)
                assert not used & {"stated", "agree", "prove", "regenerate"}
                played |= {name.id for name in names if isinstance(name.ctx, ast.Store)}
            else:
                assert not used & played


@each_chapter
def test_a_handout_has_the_exercises_and_no_solutions(chapter):
    source, sheet = chapter.read_text("utf-8"), handout(chapter)
    nbformat.validate(sheet)
    places = [i for i, cell in enumerate(sheet.cells) if "exercise" in tags(cell)]
    assert len(places) == source.count("{exercise}") == source.count("{solution}")
    for i in places:
        exercise, *room = sheet.cells[i : i + 3]
        assert [cell.cell_type for cell in room] == ["markdown", "code"]
        assert all(exercise.metadata.exercise in cell.source for cell in room)
    everything = nbformat.writes(sheet)  # the metadata too
    assert "Solution to" not in everything and '"solution"' not in everything
    code = {cell.source for cell in sheet.cells}
    assert not code & {x.source for x in cells(chapter) if "solution" in tags(x)}

"""The rules that every chapter and its notebook keep."""

import ast
import re

import jupytext
import nbformat
import pytest

from stockcredit.papers import PAPERS
from tools.notebooks import ROOT, chapters, notebook_of
from tools.notebooks.cells import TITLE, tags
from tools.notebooks.handouts import handout
from tools.notebooks.prose import myst_in
from tools.notebooks.writing import executed

from ..helpers.cells import markdown, names, of_kind
from ..helpers.reader import is_open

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
def test_the_chapter_passes_its_checks_and_gives_the_stored_notebook(chapter):
    """nbval compares the outputs of code cells. A solution's are text, and so are here."""
    wanted, found = (
        [
            (x.cell_type, re.sub(r"base64,[\w+/=]+", "", x.source), x.metadata)
            for x in each.cells
        ]
        for each in (executed(chapter), stored(chapter))
    )
    assert found == wanted, "run: make notebooks"
    nbformat.validate(stored(chapter))
    assert notebook_of(chapter).stat().st_size < 1_500_000


@each_chapter
def test_the_notebook_opens_with_its_title_and_holds_no_proofreading(chapter):
    shown = stored(chapter).cells
    first, *code = of_kind("code", shown)
    assert shown[0].cell_type == "markdown" and shown[0].source.startswith("# ")
    assert tags(first) == ["set-up"] and len(first.source.splitlines()) <= 15
    assert not [x for x in shown if "code" in x.metadata or "check" in tags(x)]
    for cell in code:
        assert not names(cell.source)[2] & {"prove", "agree", "unchanged"}, cell.source
    with_sympy = [x for x in code if re.search(r"(?m)^ *(import|from) sympy", x.source)]
    assert all(is_open(cell) for cell in with_sympy)


@pytest.mark.parametrize("paper", PAPERS)
def test_a_third_of_a_papers_code_is_open_and_so_is_each_regenerated_table(paper):
    code = of_kind("code", stored(ROOT / "book" / f"{paper}.md").cells)
    lines = [(is_open(x), line) for x in code for line in x.source.splitlines() if line]
    assert 3 * sum(shown for shown, _ in lines) >= len(lines)
    calls = [shown for shown, line in lines if "regenerate(" in line]
    assert calls and all(calls)


@each_chapter
def test_the_notebook_loses_no_code_and_no_word(chapter):
    """Compared with the chapter itself, and not with what the writer makes of it."""
    ran = stored(chapter).cells
    wanted, found = (
        [
            ast.dump(ast.parse(cell.source))
            for cell in of_kind("code", each)
            if not {"set-up", "work", "check", "solution"} & {*tags(cell)}
        ]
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
    """Outputs too, which are stored as they come."""
    text = markdown(stored(chapter).cells)
    assert not myst_in(text)
    text = re.sub(r"(?s)```.*?```|\$\$.*?\$\$|\$.*?\$", "", text)
    links = set(re.findall(r'(?:\]\(|href=")(?!https?:|data:|#)([^)"]+)', text))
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
        if {"set-up", "hide-input"} & {*tags(cell)}:
            assert cell.metadata.jupyter.source_hidden
            assert cell.metadata.cellView == "form" and cell.source.startswith(TITLE)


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

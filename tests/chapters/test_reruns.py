"""A reader may change the data in any open cell, and run to the end."""

import ast
import itertools
import random
import re

import pytest
from nbclient.exceptions import CellExecutionError

from stockcredit.teaching import unchanged
from tools.chapters import chapters, prose, read

from ..helpers.cells import names
from ..helpers.changes import changed, data
from ..helpers.reader import edited, given, is_open, run

EXCUSE = "holds only for the book's numbers"
with_data = pytest.mark.parametrize(
    "chapter",
    [
        chapter
        for chapter in chapters()
        if any(x.is_open and data(ast.parse(x.source)) for x in read(chapter))
    ],
    ids=lambda path: path.stem,
)


@with_data
@pytest.mark.parametrize("way", ["up", "down"])
def test_other_data_run_to_the_end(chapter, way, tmp_path):
    """Every datum of every open cell moves by 5% to 25%."""
    draw, sign = random.Random(f"{chapter.stem} {way}"), 1 if way == "up" else -1
    factors = (1 + sign * draw.uniform(0.05, 0.25) for _ in itertools.count())
    notebook = given(chapter.stem)
    before = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    for cell in filter(is_open, notebook.cells):
        cell.source = changed(cell.source, factors)
    after = run(notebook, tmp_path)

    def shown(outputs, form):
        return [x.data[form] for x in outputs if form in x.get("data", {})]

    def words(outputs):
        printed = [x.text for x in outputs if "text" in x and EXCUSE not in x.text]
        return printed, shown(outputs, "text/plain"), shown(outputs, "text/markdown")

    assert words(after) != words(before)
    assert len(shown(after, "image/png")) == len(shown(before, "image/png"))
    warnings = [x.text for x in after if x.get("name") == "stderr"]
    assert not [text for text in warnings if "RuntimeWarning" in text]


@with_data
def test_the_page_says_once_whose_numbers_it_describes(chapter):
    said = prose(chapter).count("describes the book's numbers")
    assert said == 1


@with_data
def test_data_that_a_check_needs_are_declared(chapter):
    """Otherwise a change to those alone would be taken for a fault."""
    cells = [x for x in read(chapter) if x.kind == "code" and "solution" not in x.tags]
    sources, undeclared = {}, set()  # for each name, the data on which it rests
    for cell in cells:
        tree = ast.parse(cell.source)
        for statement in tree.body:
            _, bound, used = names(ast.unparse(statement))
            rests_on = set().union(*(sources.get(name, ()) for name in used))
            if cell.is_open and any(x.value for x in data(statement)):
                # Of what a loop sets, only its counter is a datum.
                typed = ast.unparse(getattr(statement, "target", statement))
                given = bound & set(re.findall(r"\w+", typed))
                rests_on |= given
                undeclared |= given
            sources |= dict.fromkeys(bound, rests_on)
        for call in ast.walk(tree):
            match call:
                case ast.Call(ast.Name("unchanged"), _, keywords):
                    undeclared -= {keyword.arg for keyword in keywords}
        if "check" in cell.tags and re.search(r"\bunchanged\(", cell.source):
            needed = set().union(*(sources.get(x, ()) for x in names(cell.source)[2]))
            assert not needed & undeclared, cell.source


NEW_DEMAND = "= 1200, 36,", "= 1500, 36,"
WRONG_AREA = "area = D * T**2 / 2", "area = D * T**2 / 3"


def test_a_reader_is_told_calmly_and_the_figures_follow(tmp_path):
    after = run(edited("primer", NEW_DEMAND), tmp_path)
    printed = "".join(x.get("text", "") for x in after)
    assert f"This check {EXCUSE}, so it is left out: you have changed D.\n" in printed
    assert "Order 134 wheels" in printed
    before = [x for cell in given("primer").cells for x in cell.get("outputs", [])]
    old, new = (
        {
            x.data["image/png"].strip()
            for x in outputs
            if "image/png" in x.get("data", {})
        }
        for outputs in (before, after)
    )
    assert len(new) > 5 and not old & new


@pytest.mark.parametrize("edits", [[WRONG_AREA], [NEW_DEMAND, WRONG_AREA]])
def test_a_fault_in_a_formula_is_not_excused(edits, tmp_path):
    with pytest.raises(CellExecutionError, match="the search and the library"):
        run(edited("primer", *edits), tmp_path)


def test_the_tests_and_the_build_excuse_nothing(tmp_path):
    with pytest.raises(CellExecutionError, match="written for other values of D"):
        run(edited("primer", NEW_DEMAND), tmp_path, STOCKCREDIT_STRICT="1")


def test_a_change_is_remembered_until_it_is_undone():
    notebook = {"unchanged": unchanged, "D": 1500, "sales": [3, 4]}
    assert not eval("unchanged(D=1200)", notebook)
    assert not eval("unchanged(sales=[3, 4])", notebook)
    notebook["D"] = 1200
    assert eval("unchanged(D=1200)", notebook)
    assert not eval("unchanged(sales=[3, 4, 5])", notebook)
    with pytest.raises(NameError, match="run the cells above"):
        eval("unchanged(A=36)", notebook)

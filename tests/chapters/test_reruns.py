"""A reader may change the data in any open cell, and run to the end."""

import ast
import itertools
import random

import pytest
from nbclient.exceptions import CellExecutionError
from nbformat.v4 import new_code_cell, new_notebook

from stockcredit.teaching import unchanged
from tools.chapters import chapters, prose, read

from ..helpers.cells import names
from ..helpers.changes import changed, data
from ..helpers.reader import edited, given, is_open

PUBLISHED = {"stated", "regenerate"}  # such a cell brings a publication's own data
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
def test_other_data_run_to_the_end(chapter, way, rerun, tmp_path):
    """Every datum of every open cell moves by 5% to 25%."""
    draw, sign = random.Random(f"{chapter.stem} {way}"), 1 if way == "up" else -1
    factors = (1 + sign * draw.uniform(0.05, 0.25) for _ in itertools.count())
    notebook = given(chapter.stem)
    before = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    for cell in filter(is_open, notebook.cells):
        if not PUBLISHED & names(cell.source)[2]:
            cell.source = changed(cell.source, factors)
    after = rerun(notebook, tmp_path)

    def shown(outputs, form):
        return [x.data[form] for x in outputs if form in x.get("data", {})]

    def words(outputs):
        printed = [x.text for x in outputs if "text" in x]
        return printed, shown(outputs, "text/plain"), shown(outputs, "text/markdown")

    assert words(after) != words(before)
    assert len(shown(after, "image/png")) == len(shown(before, "image/png"))
    warnings = [x.text for x in after if x.get("name") == "stderr"]
    assert not [text for text in warnings if "RuntimeWarning" in text]


def test_a_rerun_fails_at_an_error_and_inherits_no_name(rerun, tmp_path):
    def run(code):
        return rerun(new_notebook(cells=[new_code_cell(code)]), tmp_path)

    assert run("D = 1200; print(D)")[0].text == "1200\n"
    with pytest.raises(CellExecutionError, match="NameError"):
        run("print(D)")
    assert run("print(36)")[0].text == "36\n"


@with_data
def test_the_page_says_once_whose_numbers_it_describes(chapter):
    said = prose(chapter).count("describes the book's numbers")
    assert said == 1


NEW_DEMAND = "= 1200, 36,", "= 1500, 36,"


def test_the_results_and_the_figures_follow_the_readers_data(rerun, tmp_path):
    after = rerun(edited("primer", NEW_DEMAND), tmp_path)
    printed = "".join(x.get("text", "") for x in after)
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


def test_the_guard_that_released_notebooks_call_remembers_a_change():
    notebook = {"unchanged": unchanged, "D": 1500, "sales": [3, 4]}
    assert not eval("unchanged(D=1200)", notebook)
    assert not eval("unchanged(sales=[3, 4])", notebook)
    notebook["D"] = 1200
    assert eval("unchanged(D=1200)", notebook)
    assert not eval("unchanged(sales=[3, 4, 5])", notebook)
    with pytest.raises(NameError, match="run the cells above"):
        eval("unchanged(A=36)", notebook)

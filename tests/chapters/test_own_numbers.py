"""A paper's "Your own numbers", in the notebook that the reader is given."""

import re

import pandas as pd
import pytest

from ..helpers.reader import edited, is_open

SAVE = 'folder = ""', 'folder = "results"'


def own_section(notebook):
    """The cells at the top of the chapter, and then the section, as it invites."""
    cells = notebook.cells

    def place(words):
        return next(i for i, cell in enumerate(cells) if words in cell.source)

    top = cells[: place("The lesson\n")]
    section = cells[place("### Your own numbers") : place(SAVE[1]) + 1]
    notebook.cells = top + section
    return notebook


@pytest.mark.parametrize(
    ("name", "edit", "said", "tables"),
    [
        ("varying_decay", ("alpha=2,", "alpha=200,"), "series is not safe", 3),
        ("trend_demand", ("my_price = 30", "my_price = 100"), "last row rests on", 5),
        ("finite_horizon", ("H=1, theta=0.1, td=15", "td=90"), "still fresh", 4),
    ],
)
def test_a_broken_assumption_is_named_and_the_tables_are_saved(
    name, edit, said, tables, rerun, tmp_path
):
    outputs = rerun(own_section(edited(name, edit, SAVE)), tmp_path)
    shown = "\n".join(x.get("data", {}).get("text/markdown", "") for x in outputs)
    assert said in shown
    assert "| The paper's answer |" in shown and "| Best in money |" in shown
    headings = re.findall(r"(?m)^(\|.*)\n\| :--", shown)
    assert all("(days)" in line for line in headings)
    assert not re.findall(r"\| (?:[TCV]+\d?|hp|theta) \|", shown)
    folder = tmp_path / "results"
    assert len([*folder.glob("*.csv")]) == len([*folder.glob("*.tex")]) == tables
    assert set(pd.read_csv(folder / "Sensitivity.csv")["change"]) == {-0.2, 0.2}
    saved = pd.read_csv(folder / "Sensitivity.csv").query("parameter == 'M'")
    assert len(saved) == 2 and (saved["setting"] < 1).all(), "raw, and so in years"


@pytest.mark.parametrize(
    ("name", "old", "new", "error"),
    [
        ("varying_decay", "month = 30 / 365", "month = 30", "month is in years"),
        ("varying_decay", "= 0.13, 0.15", "= 13, 15", "Ie and Ir are yearly shares"),
        ("varying_decay", "= 1000, 250", "= -1000, 250", "R must be"),
        ("trend_demand", "M=0.25", "M=3", "M is in years"),
        ("trend_demand", "Ip=0.15", "Ip=15", "Ie and Ip are yearly shares"),
        ("trend_demand", "theta=0.2", "theta=0", "theta must be"),
        ("finite_horizon", "= 10 / 365, 30 / 365", "= 10, 30", "are in years"),
        ("finite_horizon", "0.03, 0.08", "3, 8", "Ie and Ic are yearly shares"),
        ("finite_horizon", "0.1, 15 / 365", "0.1, 15", "td must be"),
    ],
)
def test_the_data_cell_refuses_what_the_model_cannot_take(name, old, new, error):
    cell = next(filter(is_open, edited(name, (old, new)).cells))
    with pytest.raises(ValueError, match=error):
        exec(cell.source, {})

"""An outside paper's table gets the ledger's verdicts, however it was typed or saved."""

import csv
import io
import random
import re
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest

from stockcredit import ledger

CLEAN = "A,T,C,n\n36,0.1000,1503.91,10\n72,0.1415,-8.50,7\n"
OURS = pd.DataFrame(
    {"T": [0.1, 0.14142], "C": [1503.906, -8.7], "n": [10, 8]}, index=[36, 72]
)
VERDICTS = 3 * ["reproduced"] + ["rounding", "unexplained", "unexplained"]


def one(cell, value=1.0, beside=None):
    printed = pd.DataFrame({"x": [cell], "y": [beside]})
    return ledger.audit(printed, pd.DataFrame({"x": [value], "y": [1.0]}))


def test_a_row_for_each_number_from_a_file_a_text_or_a_table(tmp_path):
    path = tmp_path / "table.csv"
    path.write_text(CLEAN, "utf-8")
    found = ledger.audit(path, OURS)
    assert list(found) == ["row", "quantity", "printed", "computed", "verdict"]
    assert list(found.iloc[4]) == ["72", "C", "-8.50", -8.7, "unexplained"]
    assert list(found["verdict"]) == VERDICTS
    for printed in str(path), CLEAN, pd.read_csv(path, dtype=str, index_col=0):
        again = ledger.audit(printed, OURS.iloc[::-1, ::-1])
        assert again.astype(str).equals(found.astype(str))


def test_a_fault_explains_only_what_it_gives_and_nothing_else_does():
    faulty = pd.DataFrame({"C": [1503.91, -8.504], "n": [None, 9]}, index=[36, 72])
    found = list(ledger.audit(CLEAN, OURS, faulty)["verdict"])
    assert found == [*VERDICTS[:4], "explained", "unexplained"]


@pytest.mark.parametrize("value", [np.nan, np.inf, None, pd.NA])
def test_a_number_that_the_model_cannot_give_is_unexplained(value):
    assert list(one("1.5", value)["verdict"]) == ["unexplained"]


@pytest.mark.parametrize("paper", ["varying_decay", "trend_demand"])
def test_our_own_papers_get_the_verdicts_of_the_ledger(paper):
    rows = ledger.ledger(paper).set_index(["source", "row", "quantity"])
    found = ledger.audit(rows[["printed"]], rows["computed"].to_frame("printed"))
    expected = rows["verdict"].replace(["misprint", "explained"], "unexplained")
    assert list(found["row"]) == list(rows.index)
    assert list(found["verdict"]) == list(expected)


@pytest.mark.parametrize(
    "cell, value, text, verdict",
    [
        ("1,503.91", 1503.914, "1503.91", "reproduced"),
        ("\u22120.50*", -0.507, "-0.50", "rounding"),
        ("1.2e-3", 0.00124, "1.2e-3", "reproduced"),
        ("1.20E\u221203", 0.00124, "1.20E-03", "unexplained"),
        ("1.2e3", 1240.0, "1.2e3", "reproduced"),
        ("0,125", 0.125, "0.125", "reproduced"),
        ("1.503", 1.503, "1.503", "reproduced"),
        ("-$.5 †", -0.5, "-.5", "reproduced"),
        (120, 120.4, "120", "reproduced"),
    ],
)
def test_the_digits_of_a_cell_set_its_tolerance(cell, value, text, verdict):
    assert list(one(cell, value).loc[0, ["printed", "verdict"]]) == [text, verdict]


@pytest.mark.parametrize("cell", ["", " ", "-", "--", "\u2013", "\u2014", None, np.nan])
def test_a_blank_or_a_dash_has_no_row(cell):
    assert list(one(cell, beside="1.0")["quantity"]) == ["y"]


def test_the_other_cells_say_what_a_comma_means():
    assert one("1,503", beside="0.25").at[0, "printed"] == "1503"
    assert one("1,503", beside="0,25").at[0, "printed"] == "1.503"
    assert one("1.503", beside="0,25").at[0, "printed"] == "1503"
    with pytest.raises(ValueError, match="column 'x': '1,503' could be 1.503 or 1503"):
        one("1,503", beside="12")
    with pytest.raises(ValueError, match="row 'a', column 'x': '1.503' could be"):
        ledger.audit(";x\na;1.503\n", pd.DataFrame({"x": [1.503]}, index=["a"]))


@pytest.mark.parametrize(
    "cell", ["12.5²", "1.5a", "1 2", "12%", "(3.2)", "nan", "1.2.3", "1_0", "1e999"]
)
def test_what_is_not_a_number_is_named(cell):
    with pytest.raises(ValueError, match=f"'x': '{re.escape(cell)}' is not a number"):
        one(cell)


def test_floats_are_refused_with_the_way_out():
    with pytest.raises(ValueError, match=r"column 'T': 0.1 is a float.*dtype=str"):
        ledger.audit(pd.read_csv(io.StringIO(CLEAN), index_col=0), OURS)


@pytest.mark.parametrize(
    "old, new, words",
    [
        ("72,", "73,", "row '73', column 'T' must be in both"),
        (",C,", ",Cost,", "column 'Cost' must be in both"),
        ("72,0.1415,-8.50,7\n", "", "row '72', column 'T' must be in both"),
        ("72,", "36.0,", "row '36', column 'T' twice"),
        (",C,", ",T,", "column 'T' twice"),
        ("1503.91,10", "1,503.91,", "line 2: there are more cells than headings"),
        ("1503.91", '"1,503.91', "line 2: a quotation mark is not closed"),
        (",", " ", r"must be CSV: labels, then columns \['C', 'T', 'n'\]"),
    ],
)
def test_a_spoiled_table_is_refused_by_its_place(old, new, words):
    with pytest.raises(ValueError, match=words):
        ledger.audit(CLEAN.replace(old, new), OURS)


def test_our_side_is_checked_too():
    with pytest.raises(ValueError, match="row '5', column 'T' must be in both"):
        ledger.audit(CLEAN, OURS, faulty=OURS.set_axis([36, 5]))
    with pytest.raises(
        TypeError, match="computed, row '36', column 'T', must be a num"
    ):
        ledger.audit(CLEAN, OURS.astype(str))
    with pytest.raises(TypeError, match="computed must be a DataFrame, not dict"):
        ledger.audit(CLEAN, OURS.to_dict())


def typed(number, draw, comma):
    """A number as a journal or a spreadsheet might give it."""
    text = format(number, draw.choice(["f", ",f", ",f", "e", "E"]))
    text = text.replace(",", draw.choice(",,_"))
    if comma:
        text = text.translate(str.maketrans(".,", ",."))
    text = text.replace("_", draw.choice(" \u00a0'"))
    text = text.replace("-", draw.choice("-\u2013\u2212"))
    return draw.choice(["{}", " {} ", "{}*", "{} **", "{}†"]).format(text)


def saved(rows, draw):
    text, separator = io.StringIO(), draw.choice(",;\t")
    text.write(draw.choice(["", f"sep={separator}\r\n", "Table 1: costs, in $\n\n"]))
    quoting = draw.choice([csv.QUOTE_MINIMAL, csv.QUOTE_ALL])
    spare = draw.choice([[], ["", ""]])
    table = csv.writer(text, delimiter=separator, quoting=quoting)
    table.writerows([*(row + spare for row in rows), spare])
    encoding = draw.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])
    if encoding == "cp1252":
        return text.getvalue().replace("\u2212", "-").encode(encoding)
    return text.getvalue().encode(encoding)


def test_a_table_as_people_save_it_gets_the_verdicts_of_a_clean_one(tmp_path):
    draw, path, labels = random.Random(1), tmp_path / "t.csv", ["café; b", "0.10"]
    by_units = {0.3: "reproduced", -0.8: "rounding", 4: "unexplained"}
    refused = 0
    for _ in range(200):
        comma, offs = draw.random() < 0.5, draw.choices(list(by_units), k=4)
        units = [Decimal(1).scaleb(-draw.randrange(5)) for _ in offs]
        numbers = [x * draw.randint(-(10**7), 10**7) for x in units]
        cells = [typed(x, draw, comma) for x in numbers]
        rows = [["", "T", "C"], [labels[0], *cells[:2]], [labels[1], *cells[2:]]]
        path.write_bytes(saved(rows, draw))
        values = np.array(numbers, float) + np.array(units, float) * offs
        ours = pd.DataFrame(values.reshape(2, 2), [labels[0], 0.1], ["T", "C"])
        try:
            found = ledger.audit(path, ours)
        except ValueError as doubt:
            assert "could be" in str(doubt)
            refused += 1
        else:
            assert list(map(Decimal, found["printed"])) == numbers
            assert list(found["verdict"]) == [by_units[x] for x in offs]
    assert refused < 5

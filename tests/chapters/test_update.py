"""Every failed check is told at once, and the new numbers can be written in."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stockcredit.teaching import stated
from tools import proofreading
from tools.chapters import read
from tools.numbers import untied
from tools.numbers import update as updating

PAGE = """---
kernelspec: {display_name: Python 3, language: python, name: python3}
---

# A shop

```{code-cell} ipython3
from stockcredit.teaching import stated

b = 18
stated({"304.05": 304 + 0.047})
```

A book prints 304.05. With $b = 18$ the café pays 18,000, or $18{,}000$, and gains 2.0.
That is 18 again, and the paper prints 1450.7723. A year has 365 days.

```{code-cell} ipython3
:tags: [check]

# Check: the numbers, and that the café gains
café = b
stated({"18": café, "bill: 18,000": 1000 * café, "18,000": 1000 * b, "2.0": 20 - b})
assert b < 20, "reword: gains"
stated({"18": b, "1450.7723": 1432.7723 + b, "365": None})
for share in range(5):
    assert share * b < 80, "reword: under eighty"
```
"""


def run(page):
    """As a kernel does, but here."""
    names = {}
    proofreading._faults.clear()
    for cell in (x for x in read(page) if x.kind == "code"):
        check = proofreading.call(cell.source, cell.line)
        exec(check if "check" in cell.tags else cell.source, names)
    return [], list(proofreading._faults)


@pytest.fixture
def page(tmp_path, monkeypatch):
    monkeypatch.setattr(updating, "run", run)
    (tmp_path / "book" / "slides").mkdir(parents=True)
    (tmp_path / "book" / "slides" / "01-shop.md").write_text(
        "---\nchapter: shop\n---\n# Hello\n\nNotes (1 min): Wave.\n\n"
        "## The bill\n\nIt is [[bill]].\n\nNotes (1 min): Sigh.\n",
        "utf-8",
    )
    page = tmp_path / "book" / "shop.md"
    page.write_text(PAGE.replace("\nb = 18", "\nb = 22.5"), "utf-8")
    return page


def test_every_failure_is_listed_with_its_line_and_both_values(page):
    assert proofreading.report("shop", run(page)[1]).splitlines() == [
        "book/shop.md:22: the text says 18, but the value is 22.5",
        "book/shop.md:22: the text says 18,000, but the value is 22500",
        "book/shop.md:22: the text says 18,000, but the value is 22500",
        "book/shop.md:22: the text says 2.0, but the value is -2.5",
        "book/shop.md:23: reword: gains",
        "book/shop.md:24: the text says 18, but the value is 22.5",
        "book/shop.md:24: the text says 1450.7723, but the value is 1455.2723",
        "book/shop.md:26: reword: under eighty",
        "To write the new values: python -m tools.numbers --update shop",
    ]
    with pytest.raises(AssertionError, match="reword: gains"):
        proofreading.finish("shop")


@pytest.mark.parametrize(
    ("check", "told"),
    [
        ('stated({"2": 3, "2": 2})', "says 2, but the value is 3"),
        ('stated({"2": float("nan")})', "the value is nan"),
        ("def f():\n    assert 0, 'inside'\nf()", ":8: inside"),
        ("1 / 0\nassert 0, 'after'", "stopped with ZeroDivisionError"),
        ("1 / 0\nassert 0, 'after'", ":8: after"),
    ],
)
def test_no_failure_is_lost(check, told):
    proofreading._faults.clear()
    proofreading.run(check, 7, {"stated": stated})
    assert told in proofreading.report("shop", proofreading._faults)


def test_the_update_keeps_formats_and_leaves_published_numbers_and_words(page, capsys):
    assert not updating.update(page)
    text, said = page.read_text("utf-8"), capsys.readouterr().out
    assert (
        "With $b = 22.5$ the café pays 22,500, or $22{,}500$, and gains \u22122.5.\n"
        "That is 22.5 again, and the paper prints 1450.7723." in text
    )
    assert not [*untied(page)]
    assert [x.line for x in run(page)[1]] == [23, 24, 26]
    assert "Reread line 14, 2.0 is now -2.5: With $b" in said
    assert '"The bill"' in said and '"Hello"' not in said
    assert "says 1450.7723" in said and "reword: gains" in said


def test_the_books_own_data_change_nothing(page):
    page.write_text(PAGE, "utf-8")
    assert updating.update(page) and page.read_text("utf-8") == PAGE


@settings(derandomize=True, deadline=None)
@given(
    st.sampled_from(["0", "7", "1200", "11,280", "0.05", "-3.5", "1,181.74"]),
    st.floats(-1e7, 1e7),
    st.booleans(),
)
def test_a_new_number_always_passes_its_check(old, value, datum):
    new = updating.in_same_format(old, value, datum)
    stated({new: value})
    assert len(new.partition(".")[2]) >= len(old.partition(".")[2])

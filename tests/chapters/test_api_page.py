"""The page on the library names all that is public, and nothing that is not there."""

import importlib
import re

import pytest

import stockcredit
from stockcredit.papers import PAPERS
from tools.chapters import ROOT

PAGE = (ROOT / "book" / "api.md").read_text("utf-8")


def test_each_public_name_is_on_the_page():
    shown = re.findall(r"\.\. auto(?:class|function):: stockcredit\.(\w+)", PAGE)
    assert sorted(shown) == sorted(stockcredit.__all__)


@pytest.mark.parametrize("paper", PAPERS)
def test_each_paper_has_what_the_page_promises(paper):
    section = PAGE.partition("\n## The papers")[2]
    promised = set(re.findall(r"^\| `(\w+)", section, re.MULTILINE))
    module = importlib.import_module(f"stockcredit.papers.{paper}")
    assert {"procedure", "tables"} <= promised <= set(vars(module))
    assert f"- [`{paper}`]" in section

"""The rules of style that a test can hold a chapter's source to."""

import ast
import builtins
import re
import tomllib

import pytest

from stockcredit.papers import PAPERS
from tools.chapters import FOLDED, ROOT, chapters, read

from ..helpers.cells import names

each_chapter = pytest.mark.parametrize("chapter", chapters(), ids=lambda x: x.stem)
CHECKS = {"stated", "agree", "prove"}


def code(chapter):
    return [(x.source, set(x.tags)) for x in read(chapter) if x.kind == "code"]


@each_chapter
def test_an_open_cell_uses_only_what_open_cells_define(chapter):
    """A name that a folded cell has rebound counts as folded.

    The exception is ``refuse_bad``, which only checks the data and teaches nothing.
    """
    known = set(dir(builtins))
    for source, tags in code(chapter):
        imported, bound, used = names(source)
        known |= set() if "check" in tags else imported
        if tags & FOLDED:
            known = (known - bound) | (bound & {"refuse_bad"})
        else:
            assert not used - known - bound, source
            known |= set() if "solution" in tags else bound


@each_chapter
@pytest.mark.parametrize("left_out", ["check", "solution"])
def test_no_cell_needs_a_name_from_one_that_the_reader_does_not_run(chapter, left_out):
    """Nor may a check rebind a name that a later cell reads."""
    known = set(dir(builtins))
    for source, tags in code(chapter):
        imported, bound, used = names(source)
        if left_out in tags:
            known -= bound if left_out == "check" else set()
        elif "check" in tags:
            continue
        else:
            known |= imported | bound
            assert not used - known, source


@each_chapter
def test_our_checks_are_in_check_cells_under_a_label(chapter):
    """A reader's cell may hold ``stated`` only for published numbers, in the open."""
    for source, tags in code(chapter):
        asserts = any(isinstance(x, ast.Assert) for x in ast.walk(ast.parse(source)))
        calls = names(source)[2] & CHECKS
        assert "unchanged" not in names(source)[2], source
        if "check" in tags:
            assert (asserts or calls) and re.match(r"# Check: .{10,110}\n", source), (
                source
            )
        else:
            assert not asserts and calls <= (set() if tags else {"stated"}), source


@each_chapter
def test_a_failed_check_says_what_it_was_checking(chapter):
    nodes = [x for source, _ in code(chapter) for x in ast.walk(ast.parse(source))]
    assert not [
        ast.unparse(x) for x in nodes if isinstance(x, ast.Assert) and not x.msg
    ]


@each_chapter
def test_colours_are_named_for_their_meaning(chapter):
    raw = r"\b(?:BLUE|ORANGE|GREEN)\b|[\"']#[0-9a-fA-F]{6}|[\"'](?:C\d|red|blue|green)[\"']"
    assert not re.findall(raw, "\n".join(source for source, _ in code(chapter)))


@pytest.mark.parametrize("paper", PAPERS)
def test_a_paper_has_its_lesson_and_then_its_audit(paper):
    text = (ROOT / "book" / f"{paper}.md").read_text("utf-8")
    assert re.findall("^## (.*)", text, re.MULTILINE) == ["The lesson", "The audit"]
    lesson, audit = text.split("\n## The audit")
    for heading in ("Your own numbers", "What to remember", "Further reading"):
        assert f"### {heading}\n" in lesson
    assert "show_errata(" in audit and "show_errata(" not in lesson


@pytest.mark.parametrize("paper", PAPERS)
def test_every_erratum_has_a_standing_and_its_own_number(paper):
    path = ROOT / "lib" / "stockcredit" / "published" / f"{paper}.toml"
    errata = tomllib.loads(path.read_text("utf-8"))["erratum"]
    numbers = [erratum["number"] for erratum in errata]
    assert numbers == sorted(set(numbers))
    for erratum in errata:
        assert erratum["standing"].startswith(("Certain", "Possibly our copy's"))

"""The Sphinx extensions and styles, on a book whose one chapter is a sample."""

import re
import shutil
import subprocess

import pytest
from playwright.sync_api import expect

from tools.notebooks import ROOT

from ..helpers import looks
from ..helpers.sites import build, served

CONTENTS = """format: jb-book
root: book/intro
parts:
  - {caption: Lessons, numbered: 2, chapters: [file: book/sample]}
  - {caption: For reference, chapters: [file: book/references]}
"""
EXTENSIONS = {f"tools.site.extensions.{name}": "." for name in ("cells", "pdf", "site")}


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    root = tmp_path_factory.mktemp("sample")
    for folder in ("tools", "book/static"):
        shutil.copytree(ROOT / folder, root / folder)
    shutil.copy(
        ROOT / "tests" / "helpers" / "sample_chapter.md", root / "book" / "sample.md"
    )
    settings = re.sub(
        r"local_extensions:.*\n(    .*\n)*",
        f"local_extensions: {EXTENSIONS}\n",
        (ROOT / "_config.yml").read_text("utf-8"),
    )
    for name, text in {
        "_config.yml": settings,
        "_toc.yml": CONTENTS,
        "book/intro.md": "# Sample\n\n## How & why\n\nText.\n\n### Deeper\n\nText.\n",
        "book/references.md": "# References\n\nNone.\n",
        "book/references.bib": "",
    }.items():
        (root / name).write_text(text, "utf-8")
    return root


@pytest.fixture(scope="module")
def address(browser, book):
    build(book)
    with served(book / "_build" / "html") as site:
        yield f"{site}/book/sample.html"


@pytest.fixture
def phone(browser, address):
    page = browser.new_page(viewport={"width": looks.PHONE, "height": 900})
    errors = []
    page.on("pageerror", lambda error: errors.append(error))
    looks.load(page, address)
    yield page
    page.close()
    assert not errors


def test_a_solution_opens_by_its_title_and_no_check_is_shown(phone):
    looks.titles_open_solutions(phone)
    looks.checks_are_gone(phone)
    expect(phone.locator(".solution").first).to_contain_text("model answer")
    assert "FOLDED" not in phone.content()


def test_a_link_to_a_heading_leads_there(phone):
    phone.get_by_role("link", name="the first table").click()
    expect(phone.locator("section:target > h3")).to_contain_text("Table 1")


def test_the_build_fails_with_every_failed_check(book, tmp_path, capfd):
    copy = tmp_path / "copy"
    shutil.copytree(book, copy, ignore=shutil.ignore_patterns("_build"))
    page = copy / "book" / "sample.md"
    lines = page.read_text("utf-8").replace("assert True", "assert False").splitlines()
    page.write_text("\n".join(lines), "utf-8")
    with pytest.raises(subprocess.CalledProcessError):
        build(copy)
    told = re.findall(r"book/sample.md:(\d+): FOLDED", capfd.readouterr().err)
    assert {int(x) for x in told} == {i for i, x in enumerate(lines, 1) if "False" in x}


def test_the_cue_follows_the_scrolling_and_the_width(phone):
    looks.what_scrolls_says_so(phone)
    cued = phone.locator("[data-more]")
    for kind, count in {looks.FORMULAS: 1, looks.TABLES: 1, looks.CODE: 2}.items():
        wide = cued.and_(phone.locator(kind))
        expect(wide).to_have_count(count)
        wide.first.evaluate("x => x.scrollLeft = x.scrollWidth")
        expect(wide.first).to_have_attribute("data-more", "left")
    phone.set_viewport_size({"width": 1400, "height": 900})
    expect(cued).to_have_count(0)


def test_an_equation_number_takes_no_width_that_its_formula_needs(phone):
    long, short = phone.locator("div.math:has(.eqno)").all()[:2]
    formula = long.locator("mjx-container").bounding_box()
    assert formula["width"] == pytest.approx(long.bounding_box()["width"], abs=1)
    assert long.locator(".eqno").bounding_box()["y"] >= formula["y"] + formula["height"]
    assert short.bounding_box()["height"] < 45  # one line


def test_only_a_phone_gets_the_stacked_figure_and_its_note(phone):
    looks.titles_open_solutions(phone)
    looks.figures_are_legible(phone)
    image, note = phone.locator("picture img").first, phone.locator(".restacked")
    assert image.evaluate("x => x.clientHeight > x.clientWidth")
    expect(note).to_be_visible()
    phone.set_viewport_size({"width": 1400, "height": 900})
    phone.wait_for_function(
        "x => x.clientHeight < x.clientWidth", arg=image.element_handle()
    )
    expect(note).to_be_hidden()


def test_the_slider_works_in_its_colours(phone):
    slider = phone.locator(".slider-figure")
    looks.slider_works(phone, slider)
    expect(slider.locator(".legend")).to_contain_text("spoiled <so far>")
    curve = slider.locator(".plot .curve").first
    stroke = curve.evaluate("x => getComputedStyle(x).stroke")
    channels = [round(255 * float(x)) for x in re.findall(r"[\d.]+", stroke)]
    assert channels == [0x00, 0x72, 0xB2]
    slider.locator(".plot svg path").nth(3).hover()  # the best cycle's dot
    expect(slider.locator(".reading")).to_have_text("(0.5, 1.5)")


def test_figures_are_dark_in_the_dark(phone):
    phone.emulate_media(color_scheme="dark")
    phone.reload()
    looks.figures_are_dark(phone)


def test_the_pages_contents_list_has_parts_and_sections(phone):
    phone.set_viewport_size({"width": 1400, "height": 900})
    phone.reload()
    expect(phone.locator("nav.page-toc a:visible")).to_have_text(
        ["1.1. The lesson", "First section", "Exercises", "1.2. The audit", "Table 1"]
    )


@pytest.fixture(scope="module")
def printed(book):
    """The text of each page of the PDF, under its printed number."""
    if not all(map(shutil.which, ("latexmk", "xelatex", "pdftotext"))):
        pytest.skip("PDF tests skipped: they need latexmk, xelatex and pdftotext")
    flags = "-halt-on-error -interaction=nonstopmode"
    build(book, "--builder", "pdflatex", LATEXMKOPTS=flags)
    pdf = book / "_build" / "latex" / "perishable-stock.pdf"
    log = pdf.with_suffix(".log").read_text("utf-8", "replace")
    assert not re.findall("undefined on input|multiply defined|Missing character", log)
    text = subprocess.check_output(["pdftotext", pdf, "-"], encoding="utf-8")
    pages = [" ".join(page.split()) for page in text.split("\f")]
    first = next(i for i, page in enumerate(pages) if "How & why" in page)
    return dict(enumerate(pages[first:], start=1))


def page_of(printed, words):
    (number,) = (number for number, text in printed.items() if words in text)
    return number


def test_printed_solutions_are_at_the_back_and_linked_both_ways(printed):
    exercise, solution = (
        page_of(printed, "What is (1.2)?"),
        page_of(printed, "It is one"),
    )
    assert exercise <= page_of(printed, "Table 1 Text") < solution
    assert solution < page_of(printed, "None.")
    assert f"The solution is on page {solution}." in printed[exercise]
    for words in (
        "SOLUTIONS",
        "A sample chapter",
        "Solution to Exercise 1.1 (By hand",
        "See Exercise 1.2",
        "model answer",
        f"The exercise is on page {exercise}.",
    ):
        assert words in printed[solution]


def test_print_leaves_out_checks_and_keeps_the_pointer(printed):
    text = " ".join(printed.values())
    assert "FOLDED" not in text and "Check:" not in text
    assert "▶ 1234.50" in text


def test_print_numbers_parts_and_not_sections(printed):
    text = " ".join(printed.values())
    assert "1.1 The lesson First section" in text and "1.2 The audit Table 1" in text

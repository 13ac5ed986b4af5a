"""Running a chapter from the built site, on the Pyodide that PYODIDE names."""

from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
from playwright.sync_api import expect

from tools.notebooks import chapters, notebook_of
from tools.serve import SITE
from tools.site.browser import lite

from ..helpers import looks
from ..helpers.in_browser import (
    PATIENCE,
    cell_with,
    copy_of_pyodide,
    open_file,
    press,
    reader,
    retype,
    run_to_the_end,
    saved_copy,
    says,
    shows,
    warns,
)
from ..helpers.sites import article, running

LINK = "Run this chapter in your browser"
DATA = "D, A, c, h = 4800, 36, 20, 6"


class _ToAnySite(SimpleHTTPRequestHandler):
    asked = []

    def log_message(self, *_):
        self.asked.append(self.path)

    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()


@pytest.fixture(scope="module")
def primer(browser, site):
    """Opened by its link, with a local stand-in for the address of Pyodide's makers."""
    handler = partial(_ToAnySite, directory=copy_of_pyodide())
    with (
        running(ThreadingHTTPServer(("127.0.0.1", 0), handler)) as mirror,
        reader(browser, mirror) as (page, refused),
    ):
        page.goto(f"{site}/book/primer.html")
        page.get_by_role("link", name=LINK).click()
        yield page
        assert not refused


def change_the_data(page, more=""):
    cell = cell_with(page, "D, A, c, h =")
    retype(cell, DATA + more)
    return cell


@pytest.mark.usefixtures("site")
@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_a_chapter_links_to_its_own_notebook(chapter):
    notebook, note = notebook_of(chapter), article(chapter.stem).select_one("h1 + p")
    assert (note.a.text, note.a["href"]) == (LINK, f"../{lite.address(notebook.name)}")
    for words in ("MB", "only in this browser", "save a copy", "afresh"):
        assert words in note.span.text
    on_site = nbformat.read(SITE / lite.FOLDER / "files" / notebook.name, as_version=4)
    assert on_site.cells == nbformat.read(notebook, as_version=4).cells


def test_a_student_changes_a_number_runs_all_and_saves_a_copy(primer):
    change_the_data(primer)
    # By the menu, and without waiting for Python.
    primer.locator(".lm-MenuBar-item", has_text="Run").click()
    primer.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()
    outputs = run_to_the_end(primer)
    says(primer, "Python is ready")
    # Four times the demand doubles the order.
    shows(cell_with(primer, "def basic_cost"), "Order 240 wheels")
    assert "Download " not in str(outputs)
    picture = primer.locator(".jp-OutputArea img").first
    assert picture.evaluate("x => x.naturalWidth") > 300
    looks.slider_works(primer, primer.locator(".slider-figure").first)

    name, saved = saved_copy(primer)
    assert name == "primer.ipynb" and any(DATA in x.source for x in saved.cells)
    fetched = " ".join(_ToAnySite.asked)
    assert "scipy" in fetched and "sympy" not in fetched


@pytest.mark.parametrize(
    ("slip", "error"),
    [
        (" 7", "SyntaxError"),
        ("\nprint(d)", "NameError"),
        ("\nif D:\n    x = 1\n  y = 2", "IndentationError"),
    ],
)
def test_after_a_slip_the_reader_is_shown_the_cell_that_failed(primer, slip, error):
    cell = change_the_data(primer, slip)
    primer.locator(".jp-Cell").last.scroll_into_view_if_needed()
    press(primer, "Run all")
    says(primer, "A cell failed")
    says(primer, error)
    shows(cell, error)
    expect(cell.locator(".jp-OutputArea")).to_be_in_viewport(timeout=PATIENCE)
    expect(primer.locator(".jp-InputPrompt", has_text="[*]")).to_have_count(0)
    change_the_data(primer)
    primer.keyboard.press("Control+Enter")
    says(primer, "Python is ready")


def test_a_cell_reads_the_readers_file_and_offers_the_one_that_it_saves(
    primer, tmp_path
):
    sales = tmp_path / "my sales.csv"
    sales.write_text("jour,ventes\nmardi,café\n", "utf-8")
    open_file(primer, sales)
    warns(primer, "A cell can read it")
    press(primer, "OK")
    copy = (
        "import pandas; pandas.read_csv('my sales.csv').to_csv('<b>.csv', index=False)"
    )
    cell = change_the_data(primer, f"\n{copy}")
    primer.keyboard.press("Control+Enter")
    with primer.expect_download() as download:
        cell.get_by_role("link", name="<b>.csv").click()
    assert download.value.path().read_text("utf-8") == sales.read_text("utf-8")


def test_a_loop_that_never_ends_is_stopped_and_the_edit_is_kept(primer):
    cell = change_the_data(primer, "\nwhile D > 0: print(D)")
    press(primer, "Run all")
    shows(cell.locator(".jp-OutputArea"), "4800")
    expect(cell).to_be_in_viewport()  # and not the foot of the page
    says(primer, "press Stop")
    press(primer, "Stop")
    says(primer, "Python is starting")
    shows(cell, "while D > 0")
    change_the_data(primer, "\nprint(*range(2 * D + 1))")
    primer.keyboard.press("Control+Enter")
    shows(cell.locator(".jp-OutputArea"), "9599 9600")  # most of which was held back
    says(primer, "Python is ready")


def test_with_no_network_the_reader_is_told_what_to_do(browser, site):
    with reader(browser) as (page, _):
        page.route("**/pyodide.js", lambda route: route.abort())  # the site's own too
        page.goto(f"{site}/{lite.address('intro.ipynb')}")
        says(page, "Connect to the internet and reload")
        expect(page.locator("#jupyterlite-loading-indicator")).to_be_hidden()


@pytest.mark.usefixtures("site")
def test_from_the_disk_the_reader_is_told_what_to_do(browser):
    with reader(browser) as (page, _):
        page.goto((SITE / "book" / "primer.html").as_uri())
        expect(page.locator(".run-here")).to_contain_text("make serve")
        page.get_by_role("link", name=LINK).click()
        says(page, "make serve")
        expect(page.locator("#jupyterlite-loading-indicator")).to_be_hidden()

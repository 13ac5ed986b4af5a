"""JupyterLite on the built site. Pyodide comes from the folder that PYODIDE names."""

import json
import re
import time
from contextlib import contextmanager
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer

import nbformat
import pytest
from playwright.sync_api import expect

from tools.notebooks import chapters, notebook_of
from tools.serve import SITE
from tools.site.browser import lite, pyodide

from ..helpers import looks
from ..helpers.sites import article, running, served

PATIENCE = 180_000  # milliseconds
LINK = "Run this chapter in your browser"

_RUN = """async code => {
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
    const future = kernel.requestExecute({code}), outputs = [];
    future.onIOPub = ({header, content}) => outputs.push({kind: header.msg_type, ...content});
    await future.done;
    return outputs;
}"""
_CELLS = "jupyterapp.shell.currentWidget.context.model.toJSON().cells"


@pytest.fixture(scope="module")
def copy_of_pyodide():
    return pyodide.given() or pytest.skip(
        f"set PYODIDE to a folder with Pyodide {pyodide.VERSION}, to run the notebooks "
        "in a browser"
    )


class _ToAnySite(SimpleHTTPRequestHandler):
    def end_headers(self):
        self.send_header("Access-Control-Allow-Origin", "*")
        super().end_headers()


@pytest.fixture
def mirror(copy_of_pyodide):
    """A local stand-in for the makers' address."""
    handler = partial(_ToAnySite, directory=copy_of_pyodide)
    with running(ThreadingHTTPServer(("127.0.0.1", 0), handler)) as address:
        yield address


@contextmanager
def reader(browser, mirror=None):
    """A first visit. Nothing leaves this machine, and only Pyodide is answered."""
    context = browser.new_context(viewport={"width": 1400, "height": 900})
    context.set_default_timeout(PATIENCE)
    refused = []

    def answer(route):
        url = route.request.url
        if mirror and url.startswith(pyodide.ADDRESS):
            # Playwright is slow to pass large files along itself.
            file = url.replace(pyodide.ADDRESS, f"{mirror}/")
            headers = {"Location": file, "Access-Control-Allow-Origin": "*"}
            route.fulfill(status=307, headers=headers)
        else:
            refused.append(url)
            route.abort()

    context.route(re.compile(r"^https?://(?!127\.0\.0\.1:)"), answer)
    try:
        yield context.new_page(), refused
    finally:
        context.close()


def says(page, words):
    expect(page.locator("#book-bar p")).to_contain_text(words, timeout=PATIENCE)


def faults(outputs):
    """Errors and warnings. Matplotlib says once that its first import may be slow."""
    found = [x for x in outputs if "ename" in x or x.get("name") == "stderr"]
    return [x for x in found if "building the font cache" not in x.get("text", "")]


def cell_with(page, code):
    return page.locator(".jp-CodeCell", has=page.locator(".cm-line", has_text=code))


def run_all_by_the_menu(page):
    page.locator(".lm-MenuBar-item", has_text="Run").click()
    page.locator(".lm-Menu").get_by_text("Run All Cells", exact=True).click()


@pytest.mark.usefixtures("site")
@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_a_chapter_links_to_its_own_notebook(chapter):
    notebook, note = notebook_of(chapter), article(chapter.stem).select_one("h1 + p")
    assert (note.a.text, note.a["href"]) == (LINK, f"../{lite.address(notebook.name)}")
    for words in ("MB", "only in this browser", "save a copy", "afresh"):
        assert words in note.span.text
    on_site = nbformat.read(SITE / lite.FOLDER / "files" / notebook.name, as_version=4)
    assert on_site.cells == nbformat.read(notebook, as_version=4).cells


def test_a_student_changes_a_number_runs_all_and_saves_a_copy(
    browser, site, mirror, record_property
):
    with reader(browser, mirror) as (page, refused):
        page.goto(f"{site}/book/primer.html")
        start = time.monotonic()
        page.get_by_role("link", name=LINK).click()
        data = cell_with(page, "D, A, c, h =").first.locator(".cm-content")
        data.click()
        page.keyboard.press("ControlOrMeta+a")
        page.keyboard.insert_text("D, A, c, h = 4800, 36, 20, 6")
        run_all_by_the_menu(page)  # as a student would, without waiting for Python
        result = cell_with(page, "def basic_cost").locator(".jp-OutputArea")
        # Four times the demand doubles the order.
        expect(result).to_contain_text("Order 240 wheels", timeout=PATIENCE)
        record_property("seconds to the first result", round(time.monotonic() - start))
        page.wait_for_function(
            "!document.body.textContent.includes('[*]:')", polling=500
        )
        says(page, "Python is ready")

        code = [x for x in page.evaluate(_CELLS) if x["cell_type"] == "code"]
        outputs = [output for cell in code for output in cell["outputs"]]
        assert not faults(outputs)
        assert not [x["source"] for x in code if not x["execution_count"]]
        assert any("you have changed D" in x.get("text", "") for x in outputs)
        picture = page.locator(".jp-OutputArea img").first
        assert picture.evaluate("x => x.naturalWidth") > 300
        looks.slider_works(page, page.locator(".slider-figure").first)

        with page.expect_download() as download:
            page.get_by_role("button", name="Save a copy").click()
        assert download.value.suggested_filename == "primer.ipynb"
        saved = nbformat.read(download.value.path(), as_version=4)
        assert any("h = 4800, 36" in cell.source for cell in saved.cells)
        assert not refused


def test_edits_are_kept_until_the_reader_starts_afresh(browser, site):
    """Python is not needed for this, and so is not offered."""
    with reader(browser) as (page, _):
        page.goto(f"{site}/{lite.address('primer.ipynb')}")
        editor = cell_with(page, "D, A, c, h =").first.locator(".cm-content")
        editor.click()
        page.keyboard.press("ControlOrMeta+End")
        page.keyboard.insert_text("  # my_own_edit")
        with page.expect_download():
            page.get_by_role("button", name="Save a copy").click()
        page.on("dialog", lambda dialog: dialog.accept())
        page.wait_for_function("location.search == '?path=primer.ipynb'")
        page.reload()
        expect(editor).to_contain_text("my_own_edit", timeout=PATIENCE)
        with page.expect_event("load"):
            page.get_by_role("button", name="Start afresh").click()
        editor.wait_for()
        assert "my_own_edit" not in json.dumps(page.evaluate(_CELLS))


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


@pytest.fixture(scope="module")
def offline(browser, copy_of_pyodide, tmp_path_factory):
    """A running notebook, on a site in a subfolder that carries its own Pyodide."""
    top = tmp_path_factory.mktemp("room")
    lite.write(top / "course", map(notebook_of, chapters()), copy_of_pyodide)
    with served(top) as site, reader(browser) as (page, refused):
        page.goto(f"{site}/course/{lite.address('intro.ipynb')}")
        says(page, "Python is ready")
        yield page
        assert not refused


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_every_cell_runs_under_pyodide(offline, chapter):
    cells = nbformat.read(notebook_of(chapter), as_version=4).cells
    offline.evaluate(_RUN, "%reset -f")
    for cell in (x for x in cells if x.cell_type == "code"):
        outputs = offline.evaluate(_RUN, cell.source)
        assert not faults(outputs), cell.source
        drawn, stored = (
            sum("image/png" in x.get("data", {}) for x in each)
            for each in (outputs, cell.outputs)
        )
        assert drawn == stored, cell.source


def test_the_reader_is_told_when_a_kept_notebook_is_out_of_date(offline):
    offline.evaluate(
        "jupyterapp.shell.currentWidget.context.model.setMetadata('edition', 'earlier')"
    )
    says(offline, "newer version of this chapter")

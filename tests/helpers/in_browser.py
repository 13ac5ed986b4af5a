"""Use JupyterLite as a reader does."""

import re
from contextlib import contextmanager

import nbformat
import pytest

from tools.site.browser import pyodide

from .sites import ROOM

PATIENCE = 600_000  # milliseconds
LAPTOP = {"width": 1400, "height": 900}

_PATIENT = re.compile(r"^\r|building the font cache")
_ELSEWHERE = re.compile(rf"^https?://(?!(127\.0\.0\.1|{re.escape(ROOM)}):)")


def copy_of_pyodide():
    return pyodide.given() or pytest.skip(
        f"set PYODIDE to a folder with Pyodide {pyodide.VERSION}, to run the notebooks "
        "in a browser"
    )


@contextmanager
def reader(browser, mirror=None, **device):
    """A first visit. Nothing leaves this machine, and only Pyodide is answered."""
    context = browser.new_context(**{"viewport": LAPTOP} | device)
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

    context.route(_ELSEWHERE, answer)
    context.on("dialog", lambda dialog: dialog.accept())
    try:
        yield context.new_page(), refused
    finally:
        context.close()


def shows(part, words):
    part.filter(has_text=words).wait_for()


def says(page, words):
    shows(page.locator("#book-bar [role=status]"), words)


def warns(page, words):
    shows(page.locator("#book-bar [role=alert]"), words)


def press(page, button):
    page.locator("#book-bar").get_by_role("button", name=button, exact=True).click()


def cell_with(page, code):
    line = page.locator(".cm-line", has_text=code)
    return page.locator(".jp-CodeCell:visible", has=line).first


def retype(cell, code):
    cell.locator(".cm-content").click()
    cell.page.keyboard.press("ControlOrMeta+a")
    cell.page.keyboard.insert_text(code)


def open_file(page, file):
    with page.expect_file_chooser() as chooser:
        press(page, "Open a file")
    chooser.value.set_files(file)


def saved_copy(page):
    """The name and the notebook that "Save a copy" gives."""
    with page.expect_download() as download:
        press(page, "Save a copy")
    notebook = nbformat.read(download.value.path(), as_version=4)
    return download.value.suggested_filename, notebook


def run_to_the_end(page):
    """Waits for the cells that are running, and returns their outputs."""
    waiting = page.locator(".jp-InputPrompt", has_text="[*]")
    waiting.first.wait_for(state="attached")
    waiting.first.wait_for(state="detached")
    code = [x for x in saved_copy(page)[1].cells if x.cell_type == "code"]
    outputs = [output for cell in code for output in cell.outputs]
    assert not faults(outputs)
    assert not [x.source for x in code if not x.execution_count]
    return outputs


def faults(outputs):
    """Errors and warnings, but not a bar of progress or Matplotlib's word of delay."""
    said = [x for x in outputs if x.get("name") == "stderr" and x["text"]]
    errors = [x for x in outputs if "ename" in x]
    return errors + [x for x in said if not _PATIENT.search(x["text"])]

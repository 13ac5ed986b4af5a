"""A site served to a room: over plain http, in a subfolder, with its own Pyodide."""

import base64
import json
import subprocess

import nbformat
import pytest
from bs4 import BeautifulSoup

from tools.chapters import ROOT, chapters, read
from tools.notebooks import notebook_of
from tools.site.browser import lite

from ..helpers.in_browser import (
    cell_with,
    copy_of_pyodide,
    faults,
    press,
    reader,
    retype,
    run_to_the_end,
    says,
    warns,
)
from ..helpers.sites import ROOM, served

SAVING = 'folder = ""', 'folder = "results"'
# What each chapter invites the reader to change, besides naming a folder.
EDITS = {
    "ageing_stock": [
        ('my_issue = "FIFO"', 'my_issue = "LIFO"'),
        ("my_life = 2", "my_life = 3"),
    ],
    "credit_value": [("my_rate = 0.15", "my_rate = 0.3")],
    "decay_records": [
        (
            "my_shop = ",
            'print(solve(Item(**my_shop, shelf_life=7), "profit"))\nmy_shop = ',
        )
    ],
    "one_model": [("2000, stock_effect=1", "2000, stock_effect=0")],
    "part_payment": [("my_each_sale = True", "my_each_sale = False")],
    "primer": [("18, decay=0.5", "18, decay=1")],
    "service_levels": [("my_lead_time = 2", "my_lead_time = 5")],
    "short_of_cash": [("my_rent = 20", "my_rent = 25")],
    "supplier_terms": [("shelf_life=7, pack_size=48", "shelf_life=3, pack_size=48")],
    "uncertain_demand": [("my_freshest = 0", "my_freshest = 0.5")],
    "your_item": [("decay=linear(0.01, 0.015)", "decay=0.03")],
}

_RUN = """async code => {
    const {kernel} = jupyterapp.shell.currentWidget.sessionContext.session;
    const future = kernel.requestExecute({code}), outputs = [];
    future.onIOPub = ({header, content}) => outputs.push({kind: header.msg_type, ...content});
    await future.done;
    return outputs;
}"""
# Where, and in what form, the site of release 66f2125 kept a reader's notebook.
_KEEP = """([name, content]) => new Promise(done => {
    const opening = indexedDB.open("JupyterLite Storage - /course/run/", 2);
    opening.onupgradeneeded = () => opening.result.createObjectStore("files");
    opening.onsuccess = () => {
        const change = opening.result.transaction("files", "readwrite");
        const now = new Date().toISOString();
        change.objectStore("files").put({
            name, path: name, last_modified: now, created: now, format: "json",
            mimetype: "application/json", content, size: 1, writable: true, type: "notebook",
        }, name);
        change.oncomplete = () => done(opening.result.close());
    };
})"""


def released_primer():
    """With a reader's edit, or None where the project has no history."""
    command = ["git", "show", "66f2125:notebooks/primer.ipynb"]
    try:
        text = subprocess.check_output(command, cwd=ROOT, encoding="utf-8")
    except (OSError, subprocess.CalledProcessError):
        return None
    notebook = nbformat.reads(
        text.replace("h = 1200, 36", "h = 4800, 36"), as_version=4
    )
    notebook.metadata.edition = "of that release"
    return json.loads(json.dumps(notebook))


@pytest.fixture(scope="module")
def room(browser, tmp_path_factory):
    """The primer, in a browser that has kept the released one."""
    top = tmp_path_factory.mktemp("room")
    lite.write(top / "course", map(notebook_of, chapters()), copy_of_pyodide())
    with served(top) as site, reader(browser) as (page, refused):
        site = site.replace("127.0.0.1", ROOM)
        if kept := released_primer():
            page.goto(site)
            page.evaluate(_KEEP, ["primer.ipynb", kept])
        page.goto(f"{site}/course/{lite.address('primer.ipynb')}")
        page.locator("#book-bar:is([data-state=ready], [data-state=old])").wait_for()
        yield page
        assert not refused


def test_a_notebook_kept_from_the_last_release_still_runs(room):
    if not released_primer():
        pytest.skip("git cannot find the commit 66f2125 here")
    says(room, "newer version of this chapter")
    press(room, "Run all")
    assert "Order 240 wheels" in "".join(
        x.get("text", "") for x in run_to_the_end(room)
    )


def test_the_reader_is_told_that_files_must_be_downloaded(room):
    warns(room, "download it by the link under that cell")


def run(page, code):
    outputs = page.evaluate(_RUN, code)
    assert not faults(outputs), code
    return outputs


def shown(outputs, form):
    return [x["data"][form] for x in outputs if form in x.get("data", {})]


def downloads(outputs):
    page = BeautifulSoup("".join(shown(outputs, "text/html")), "html.parser")
    return {
        x["download"]: base64.b64decode(x["href"].partition(",")[2]).decode()
        for x in page.select("a[download]")
    }


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_every_cell_solution_and_suggested_edit_runs(room, chapter):
    notebook = nbformat.read(notebook_of(chapter), as_version=4)
    given = [x for x in notebook.cells if x.cell_type == "code"]
    run(room, "%reset -f")
    # A browser has no pip, so the first cell would fail if it tried to install.
    assert not shown(run(room, given[0].source), "text/plain")
    cells = [x for x in read(chapter) if x.kind == "code" and "check" not in x.tags]
    edits, drawn = list(EDITS.get(chapter.stem, [])), 0
    for cell in cells:
        # A cell that saves does all that it did before, and more.
        outputs = run(room, cell.source.replace(*SAVING))
        drawn += len(shown(outputs, "image/png")) * ("solution" not in cell.tags)
        if SAVING[0] in cell.source:
            files = downloads(outputs)
            assert any(name.endswith(".csv") for name in files), cell.source
            for name, text in files.items():
                assert ("{tabular}" if name.endswith(".tex") else ",") in text
            assert any(name.endswith(".tex") for name in files) == (
                "latex" in cell.source
            )
        for edit in [x for x in edits if cell.is_open and x[0] in cell.source]:
            found = faults(room.evaluate(_RUN, cell.source.replace(*edit)))
            assert all("InputWarning" in x.get("text", "") for x in found), edit
            edits.remove(edit)
    assert not edits, "the chapter no longer has this code"
    assert drawn == sum(len(shown(x.outputs, "image/png")) for x in given)


def test_a_file_that_a_cell_saves_reaches_the_readers_computer(room):
    cell = cell_with(room, "D, A, c, h =")
    saving = "import pandas; pandas.DataFrame({'T': [0.1]}).to_latex('mine.tex')"
    retype(cell, f"D, A, c, h = 1200, 36, 20, 6\n{saving}")
    room.keyboard.press("Control+Enter")
    with room.expect_download() as download:
        cell.get_by_role("link", name="mine.tex").click()
    assert download.value.suggested_filename == "mine.tex"
    assert "0.1" in download.value.path().read_text("utf-8")

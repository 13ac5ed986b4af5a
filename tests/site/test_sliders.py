"""A slider in a notebook: in JupyterLab with no extension, and through nbconvert."""

import json

import jupytext
import nbformat
import pytest
from nbclient import NotebookClient
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from stockcredit.teaching import STOCK, Frame, show_slider
from tools.notebooks import ROOT

from ..helpers import looks
from ..helpers.lab import PATIENCE, jupyterlab


@pytest.fixture(scope="module")
def notebook():
    sample = jupytext.read(ROOT / "tests" / "helpers" / "sample_chapter.md")
    source = next(x.source for x in sample.cells if "show_slider(" in x.source)
    notebook = nbformat.v4.new_notebook(
        cells=[nbformat.v4.new_code_cell(source)],
        metadata={"kernelspec": sample.metadata.kernelspec},
    )
    return NotebookClient(notebook).execute()


def slider_of(notebook):
    (data,) = (x.data for x in notebook.cells[0].outputs if "text/html" in x.data)
    return data


def test_a_slider_is_html_that_fetches_nothing_beside_a_picture(notebook):
    data = slider_of(notebook)
    assert set(data) == {"text/html", "image/png", "text/plain"}
    assert "//" not in data["text/html"].partition("<img")[0]
    assert data["text/html"].count("src=") == data["text/html"].count('src="data:') == 1


@pytest.mark.parametrize("scripts", [True, False])
def test_through_nbconvert(browser, notebook, scripts):
    page = browser.new_page(java_script_enabled=scripts, offline=True)
    page.set_content(HTMLExporter().from_notebook_node(notebook)[0])
    slider = page.locator(".slider-figure")
    if scripts:
        looks.slider_works(page, slider)
    else:
        expect(slider.get_by_alt_text("A line that grows steeper.")).to_be_visible()
    page.close()


def test_alone_in_a_frame_as_colab_shows_an_output(browser, notebook):
    page = browser.new_page(offline=True)
    page.set_content(
        '<iframe sandbox="allow-scripts" width="700" height="600"></iframe>'
    )
    output = slider_of(notebook)["text/html"]
    page.locator("iframe").evaluate("(frame, output) => frame.srcdoc = output", output)
    looks.slider_works(page, page.frame_locator("iframe").locator(".slider-figure"))
    page.close()


@pytest.fixture
def lab(tmp_path, notebook):
    """The notebook's address, in a JupyterLab that has never seen it."""
    pytest.importorskip("jupyterlab")
    nbformat.write(notebook, tmp_path / "slider.ipynb")
    with jupyterlab(tmp_path / "slider.ipynb") as address:
        yield address


def test_jupyterlab_shows_the_stills_until_the_cell_is_run(browser, lab):
    page = browser.new_page(viewport={"width": 1400, "height": 2200})
    page.route(lambda url: "//127.0.0.1:" not in url, lambda route: route.abort())
    page.goto(lab)
    stills = page.get_by_alt_text("A line that grows steeper.")
    expect(stills).to_be_visible(timeout=PATIENCE)
    assert stills.evaluate("x => x.decode().then(() => x.naturalWidth)") > 0
    settings = json.loads(page.locator("#jupyter-config-data").text_content())
    assert not settings["federated_extensions"]

    expect(page.get_by_text("| Idle")).to_be_visible(timeout=PATIENCE)
    page.locator(".jp-CodeCell .cm-content").click()
    page.keyboard.press("Control+Enter")
    slider = page.locator(".slider-figure")
    expect(slider.locator("input")).to_be_visible(timeout=PATIENCE)
    looks.slider_works(page, slider)
    page.close()


@pytest.mark.parametrize(
    ("name", "colours", "field"),
    [(lambda _: "stock", {"stok": STOCK}, "colours"), (str, {}, "frame")],
)
def test_a_wrong_name_is_refused(name, colours, field):
    with pytest.raises(ValueError, match=f"^{field} "):
        show_slider(
            lambda value: Frame("", {name(value): ([0, 1], [0, value])}, {}),
            [1, 2, 3],
            label="",
            x=("", 0, 1),
            y=("", 0, 3),
            stills=(1, 2, 3),
            caption="",
            alt="",
            colours=colours,
        )

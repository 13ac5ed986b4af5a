"""What a reader of the notebooks sees, through nbconvert and in a plain JupyterLab."""

import json
import re
import shutil
from importlib.util import find_spec
from pathlib import Path

import nbformat
import pytest
from nbconvert import HTMLExporter
from playwright.sync_api import expect

from tools.chapters import read
from tools.notebooks import ROOT, chapters, notebook_of

from ..helpers import looks
from ..helpers.lab import PATIENCE, jupyterlab
from ..helpers.sites import served

PRIMER = ROOT / "notebooks" / "primer.ipynb"
EXPORTER = HTMLExporter(mathjax_url="mathjax/tex-chtml.js")
PROSE = """cells => cells.map(cell => {
    const copy = cell.cloneNode(true);
    copy.querySelectorAll("mjx-container, code, pre").forEach(node => node.remove());
    return copy.textContent;
}).join(" ")"""


def local_page(browser):
    page = browser.new_page(viewport={"width": 1200, "height": 1500})
    page.route(lambda url: "//127.0.0.1:" not in url, lambda route: route.abort())
    return page


def reads_well(page, path):
    notebook = nbformat.read(path, as_version=4)
    text = "\n".join(x.source for x in notebook.cells if x.cell_type == "markdown")
    expect(page.locator("mjx-container[display] mjx-labels")).to_have_count(
        text.count(r"\tag{"), timeout=PATIENCE
    )
    expect(page.locator("mjx-merror")).to_have_count(0)
    prose = page.locator(".jp-RenderedMarkdown").evaluate_all(PROSE)
    assert not re.findall(r".{0,30}(?:[$`\\]|\{\w+\}|:\w+: |\*\*|\]\().{0,30}", prose)
    expect(page.locator("blockquote")).to_have_count(
        len(re.findall(r"(?m)^> \*\*.*\*\*\n>$", text))
    )

    solutions = page.locator(".jp-RenderedMarkdown details")
    expect(solutions).to_have_count(text.count("<details>"))
    assert all(
        re.fullmatch(r"Solution to Exercise [\d.]+", x.strip())
        for x in solutions.all_inner_texts()
    )
    answers = [
        x.source
        for x in read(ROOT / "book" / f"{path.stem}.md")
        if x.tags == ("solution",)
    ]
    shut = page.inner_text("body")
    assert not any(answer in shut for answer in answers)
    for solution in solutions.all():
        solution.locator("summary").click()
    opened = "\n".join(solutions.all_inner_texts())
    assert all(answer in opened for answer in answers)


@pytest.fixture(scope="module")
def exports(tmp_path_factory):
    """A served folder that holds the book's MathJax, to stand for nbconvert's."""
    folder = tmp_path_factory.mktemp("exports")
    package = Path(find_spec("sphinx-mathjax-offline").origin).parent
    shutil.copytree(next(package.rglob("tex-chtml.js")).parent, folder / "mathjax")
    with served(folder) as address:
        yield folder, address


@pytest.mark.parametrize("chapter", chapters(), ids=lambda path: path.stem)
def test_through_nbconvert(browser, exports, chapter):
    folder, address = exports
    html, _ = EXPORTER.from_filename(notebook_of(chapter))
    (folder / f"{chapter.stem}.html").write_text(html, "utf-8")
    page = local_page(browser)
    page.add_init_script("window.MathJax = {tex: {inlineMath: [['$', '$']]}}")
    page.goto(f"{address}/{chapter.stem}.html", timeout=PATIENCE)
    page.evaluate("MathJax.startup.promise.then(() => true)")
    reads_well(page, notebook_of(chapter))
    sliders = page.locator(".slider-figure")
    expect(sliders).to_have_count(chapter.read_text("utf-8").count("show_slider("))
    for slider in sliders.all()[:1]:
        looks.slider_works(page, slider)
    page.close()


def test_in_jupyterlab_with_no_extension(browser, tmp_path):
    with jupyterlab(Path(shutil.copy(PRIMER, tmp_path))) as address:
        page = local_page(browser)
        page.goto(address, timeout=PATIENCE)
        expect(page.get_by_text("| Idle")).to_be_visible(timeout=PATIENCE)
        settings = json.loads(page.locator("#jupyter-config-data").text_content())
        assert not settings["federated_extensions"]
        expect(page.locator("h2", has_text="Works cited")).to_be_visible(
            timeout=PATIENCE
        )
        reads_well(page, PRIMER)
        expect(page.locator(".jp-InputPlaceholder", has_text="Set-up")).to_have_count(1)
        assert "stated(" not in page.inner_text("body")

        page.get_by_role("menuitem", name="Run", exact=True).click()
        page.get_by_text("Run All Cells", exact=True).click()
        slider = page.locator(".slider-figure")
        expect(slider.locator("input")).to_be_visible(timeout=PATIENCE)
        expect(page.get_by_text("| Idle")).to_be_visible(timeout=PATIENCE)
        looks.slider_works(page, slider)
        expect(page.locator('[data-mime-type$="stderr"]')).to_have_count(0)
        page.close()

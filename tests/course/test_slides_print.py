"""A deck saved as PDF, by either route, has every slide as the screen shows it."""

import io
import shutil
import subprocess

import numpy as np
import pytest
from PIL import Image
from scipy.ndimage import maximum_filter, uniform_filter

from tools.slides.deck import read

from ..helpers.decks import built, each_deck, each_slide, sample, show

pytestmark = pytest.mark.skipif(
    not shutil.which("pdftoppm"), reason="PDF tests skipped: poppler is not installed"
)
ROUTES = "", "?print-pdf"
BARE = ".controls, .progress, .slide-number { display: none !important; }"


def screens(browser, path):
    """A picture of each slide, in its own pixels, with all its steps."""
    page, _ = show(browser, path)
    page.evaluate("Reveal.configure({margin: 0})")
    page.add_style_tag(content=BARE)
    shots = [page.screenshot(type="jpeg", quality=90) for _ in each_slide(page)]
    page.context.close()
    return [Image.open(io.BytesIO(shot)).convert("L") for shot in shots]


def printed(browser, path, route, style=""):
    """A picture of each page, and the page of each embedded picture."""
    # From a squarer screen, whose slides are taller than the page.
    page, mishaps = show(browser, path, (1024, 768), route)
    if route:
        page.wait_for_selector(".pdf-page")
    if style:
        page.add_style_tag(content=style)
    folder = path.parent / f"pages{len(route)}"
    page.pdf(path=folder / "deck.pdf", prefer_css_page_size=True)
    page.context.close()
    assert not mishaps
    subprocess.run(
        ["pdftoppm", "-r", "96", "-gray", "deck.pdf", "p"], cwd=folder, check=True
    )
    listing = subprocess.check_output(["pdfimages", "-list", "deck.pdf"], cwd=folder)
    rows = map(bytes.split, listing.splitlines()[2:])
    pictures = [int(row[0]) for row in rows if row[2] == b"image"]
    return [Image.open(x) for x in sorted(folder.glob("p-*.pgm"))], pictures


def loses_ink(screen, page):
    """Whether a mark on the screen, as large as a small symbol, is not on the page."""
    left, top = (page.width - screen.width) // 2, (page.height - screen.height) // 2
    page = page.crop((left, top, left + screen.width, top + screen.height))
    near_ink = maximum_filter(np.asarray(page) < 200, size=9)
    lost = (np.asarray(screen) < 110) & ~near_ink
    if lost.sum() <= 25:
        return False
    return uniform_filter(lost.astype(np.float32), size=20).max() * 20**2 > 25


@each_deck
def test_each_slide_prints_whole_on_one_page(source, browser, tmp_path):
    path = built(source, tmp_path)
    slides = screens(browser, path)
    sections = path.read_text("utf-8").split("<section ")[1:]
    figures = [n for n, x in enumerate(sections, 1) for _ in range(x.count("<figure>"))]
    assert figures and len(slides) == len(read(source).slides)
    for route in ROUTES:
        pages, pictures = printed(browser, path, route)
        assert (len(pages), pictures) == (len(slides), figures), route
        pairs = enumerate(zip(slides, pages, strict=True), start=1)
        assert not [n for n, pair in pairs if loses_ink(*pair)], route


def test_the_lost_end_of_a_formula_is_seen(browser, tmp_path):
    path = sample(tmp_path, "$$\n" + "x + " * 10 + "x\n$$")
    slide = screens(browser, path)[1]
    cut = "mjx-container > svg { clip-path: inset(0 18px 0 0); }"
    assert not loses_ink(slide, printed(browser, path, "")[0][1])
    assert loses_ink(slide, printed(browser, path, "", cut)[0][1])

"""Every page of the built site, in a real browser, at two widths."""

import re
from functools import cache
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from tools.notebooks import ROOT, chapters, notebook_of
from tools.serve import SITE

from ..helpers import access, looks

PAGES = sorted((ROOT / "book").glob("*.md"))
WIDTHS = {"desktop": 1400, "phone": looks.PHONE}

PROSE = """() => {
    const article = document.querySelector("article.bd-article").cloneNode(true);
    article.querySelectorAll("mjx-container, script, code, pre, .sig, .field-list")
        .forEach(node => node.remove());
    return article.textContent;
}"""


@pytest.fixture(params=WIDTHS)
def page(request, browser, site):
    """A tab that fails its test on any outside request, failed load or script error."""
    tab = browser.new_page(viewport={"width": WIDTHS[request.param], "height": 900})
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    tab.route(lambda url: not url.startswith(site), refuse)
    tab.on("response", lambda r: faults.append(r.url) if r.status >= 400 else None)
    tab.on("pageerror", lambda error: faults.append(str(error)))
    yield tab
    tab.close()
    assert not faults


def visit(page, site, name):
    looks.load(page, f"{site}/book/{name}.html")


@pytest.fixture(scope="module")
def on_phone():
    """How much of each formula is hidden, by page, so that none is loaded again."""
    return {}


@cache
def text_of(path):
    return path.read_text("utf-8")


def links_lead_somewhere(page, site):
    ids = set(page.evaluate("[...document.querySelectorAll('[id]')].map(x => x.id)"))
    addresses = set(page.evaluate("[...document.links].map(a => a.href)"))
    for link in map(urlsplit, addresses):
        if link.netloc in site:
            target = SITE / unquote(link.path).lstrip("/")
            assert target.is_file(), link.path
            if link.fragment and link.path != urlsplit(page.url).path:
                assert f'id="{link.fragment}"' in text_of(target), link
            elif link.fragment:
                assert link.fragment in ids, link


def downloads_the_tested_notebook(page, chapter):
    """test_install.py runs these files with nothing but a kernel and nbval."""
    page.locator(".dropdown-download-buttons > button").click()
    with page.expect_download() as download:
        page.locator(".btn-download-notebook-button").click()
    assert download.value.suggested_filename == f"{chapter.stem}.ipynb"
    assert download.value.path().read_bytes() == notebook_of(chapter).read_bytes()


@pytest.mark.parametrize("source", PAGES, ids=lambda path: path.stem)
def test_page(page, site, source, on_phone):
    visit(page, site, source.stem)
    assert page.locator(".math:not(:has(mjx-container))").count() == 0
    assert page.locator("mjx-merror, mjx-mtext[style*='red']").count() == 0
    assert page.locator(".stderr, .traceback, .problematic").count() == 0
    raw = r"\$|\\[a-zA-Z(\[]|\*\*|\{\w+\}|&\w+;"
    raw += r"|Traceback|Warning:|<\w+[ .>]|0x[0-9a-f]{6}|np\.float"
    assert not re.findall(f".{{0,30}}(?:{raw}).{{0,30}}", page.evaluate(PROSE))

    for image in page.locator("article img").all():
        assert image.evaluate("x => x.naturalWidth > 0 && x.alt.includes(' ')")
    assert page.locator("article figure:not(:has(figcaption))").count() == 0
    links_lead_somewhere(page, site)

    looks.titles_open_solutions(page)
    looks.checks_are_gone(page)
    looks.what_scrolls_says_so(page)
    looks.no_line_starts_with_a_stop(page)
    assert page.evaluate("document.documentElement.scrollWidth <= window.innerWidth")
    overflowing = """() => {
        const article = document.querySelector("article.bd-article");
        const right = x => x.getBoundingClientRect().right;
        const boxed = x => x != article &&
            (getComputedStyle(x).overflowX == "auto" || boxed(x.parentElement));
        return [...article.querySelectorAll("table, mjx-math, img")]
            .filter(x => right(x) > right(article) + 1 && !boxed(x.parentElement))
            .map(x => x.outerHTML.slice(0, 200));
    }"""
    assert not page.evaluate(overflowing)

    sliders = page.locator(".slider-figure").all()
    assert len(sliders) == source.read_text("utf-8").count("show_slider(")
    for slider in sliders:
        looks.slider_works(page, slider)
    page.evaluate("scrollTo({top: 0, behavior: 'instant'})")
    if page.viewport_size["width"] == looks.PHONE:
        looks.figures_are_legible(page)
        looks.scorecards_fit(page)
        on_phone[source] = looks.hidden_widths(page)
    else:
        looks.code_is_whole(page)
        page.mouse.move(0, 0)  # off whichever link has scrolled under it
        access.nothing_serious_in_either_theme(page)
    if source in chapters():
        downloads_the_tested_notebook(page, source)


def test_nine_formulas_in_ten_fit_a_phone(browser, site, on_phone):
    page = browser.new_page(viewport={"width": looks.PHONE, "height": 900})
    formulas = []
    for source in PAGES:
        if source not in on_phone:
            visit(page, site, source.stem)
            on_phone[source] = looks.hidden_widths(page)
        formulas += [(source.stem, *x) for x in on_phone[source]]
    page.close()
    too_wide = [formula for formula in formulas if formula[1] > 2]
    assert formulas and len(too_wide) <= len(formulas) / 10, too_wide


def test_the_scorecard_of_all_papers_fits_a_phone(browser, site):
    page = browser.new_page(viewport={"width": looks.PHONE, "height": 900})
    sources = [x for x in PAGES if "show_scorecard()" in x.read_text("utf-8")]
    visit(page, site, sources[0].stem)
    assert looks.scorecards_fit(page)
    page.close()


def test_no_figure_is_a_white_slab_in_the_dark(page, site):
    page.emulate_media(color_scheme="dark")
    visit(page, site, "primer")
    looks.figures_are_dark(page)


def test_the_menu_opens(page, site):
    visit(page, site, "primer")
    link = page.locator("a.reference.internal:visible", has_text="Your own item").first
    if page.viewport_size["width"] == WIDTHS["phone"]:
        page.locator(".primary-toggle:visible").first.click()
    link.click()
    page.wait_for_url("**/your_item.html")


def test_search_finds_weibull(page, site):
    visit(page, site, "intro")
    page.locator(".search-button:visible, .search-button-field:visible").last.click()
    page.locator("input[type=search]:visible").first.fill("Weibull")
    page.keyboard.press("Enter")
    expect(
        page.locator("#search-results a[href*='varying_decay']").first
    ).to_be_visible()

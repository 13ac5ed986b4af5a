"""Reading the site with a screen reader, on a phone, from the disk, and with Back."""

import re

import pytest
from playwright.sync_api import expect

from tools.notebooks import ROOT
from tools.serve import SITE

from ..helpers import access, looks

SHUT = re.compile("toggle-hidden")


@pytest.fixture
def page(browser, site):
    tab = browser.new_page(viewport={"width": 1400, "height": 900})
    tab.set_default_timeout(300_000)  # a long chapter, on a busy machine
    yield tab
    tab.close()


@pytest.fixture
def phone(page):
    page.set_viewport_size({"width": looks.PHONE, "height": 700})
    return page


@pytest.mark.parametrize("name", ["search.html?q=Weibull+0.1082", "slides/index.html"])
def test_axe_finds_nothing_serious_in_either_theme(page, site, name):
    """The book's own pages are tried in test_site.py, which has them loaded."""
    looks.load(page, f"{site}/{name}")
    access.nothing_serious_in_either_theme(page)


@pytest.mark.parametrize("part", ["article p", ".bd-docs-nav", ".page-toc"])
def test_a_link_can_be_read_under_the_mouse(page, site, part):
    looks.load(page, f"{site}/book/history.html")
    page.locator(f"{part} a.reference").first.hover()
    access.nothing_serious_in_either_theme(page, within="a:hover")


def test_a_fold_is_announced_by_its_own_words(page, site):
    looks.load(page, f"{site}/book/primer.html")
    expect(page.locator(".cell details summary").first).to_have_accessible_name(
        re.compile("Show the code")
    )
    expect(page.locator(".solution .toggle-button").first).to_have_accessible_name(
        re.compile(r"Solution to\s+Exercise")
    )
    assert not page.get_by_label("Toggle hidden content").count()


def test_from_the_disk_the_download_saves_the_notebook(page):
    page.goto((SITE / "book" / "intro.html").as_uri())
    page.locator(".dropdown-download-buttons > button").click()
    with page.expect_download() as download:
        page.locator(".btn-download-notebook-button").click()
    notebook = ROOT / "notebooks" / "intro.ipynb"
    assert download.value.suggested_filename == notebook.name
    assert download.value.path().read_bytes() == notebook.read_bytes()


def test_back_finds_a_solution_still_open(page, site):
    looks.load(page, f"{site}/book/primer.html")
    first, second = page.locator(".solution").all()[:2]
    second.locator(".admonition-title").first.click()
    page.locator("a.right-next").click()
    page.wait_for_url("**/history.html")
    page.go_back()
    expect(second).not_to_have_class(SHUT)
    expect(first).to_have_class(SHUT)


def test_on_a_phone_the_contents_give_way_to_the_chosen_section(phone, site):
    looks.load(phone, f"{site}/book/primer.html")
    phone.locator(".secondary-toggle:visible").first.click()
    link = phone.locator("dialog[open] a", has_text="Exercises")
    link.click()
    expect(link).to_have_count(0)
    expect(phone.locator("#exercises > h2")).to_be_in_viewport(timeout=20_000)


def test_on_a_phone_the_librarys_page_says_which_code_scrolls(phone, site):
    looks.load(phone, f"{site}/book/api.html")
    wide = phone.locator("article :is(pre, dt.sig)").evaluate_all(
        """async boxes => {
            await new Promise(done => requestAnimationFrame(() => setTimeout(done, 500)));
            return boxes.filter(x => x.scrollWidth - x.clientWidth > 2)
                .map(x => getComputedStyle(x, "::before").content);
        }"""
    )
    assert wide and all("Scroll" in cue for cue in wide)


def test_on_a_phone_a_weekly_plan_keeps_its_columns_and_says_that_it_scrolls(
    phone, site
):
    looks.load(phone, f"{site}/book/next_week.html")
    phone.locator(".cell_output pre[data-more=right]").first.wait_for()
    outputs = phone.locator(".cell_output pre:visible").evaluate_all(
        """boxes => boxes.map(x => [x.textContent, getComputedStyle(x).whiteSpace,
            x.scrollWidth - x.clientWidth > 2])"""
    )
    plans = [x for x in outputs if "   " in x[0]]
    assert plans and all(spacing == "pre" for _, spacing, _ in plans)
    sentences = [x for x in outputs if "  " not in x[0] and x[0].count("\n") < 3]
    assert sentences and not [text for text, _, wide in sentences if wide]


def test_no_label_of_the_slider_shows_a_rounded_zero(page, site):
    """A minimum needs N0 above zero, so "N0 = 0: one minimum" contradicts the text."""
    looks.load(page, f"{site}/book/delayed_decay.html")
    slider = page.locator(".slider-figure", has_text="N0 =").first
    handle = slider.locator("input")
    for step in range(int(handle.get_attribute("max")) + 1):
        handle.fill(str(step))
        text = slider.locator(".title").inner_text().replace("\N{MINUS SIGN}", "-")
        value, words = re.search(r"N0 = (\S+): (.*)", text).groups()
        assert float(value) and (float(value) > 0) == ("one minimum" in words)

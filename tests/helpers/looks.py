"""Assertions on what a reader sees in a browser, for any page of the book."""

import io
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect

PHONE = 375  # pixels
LEGIBLE = 10  # pixels, the smallest lettering allowed in a figure
FORMULAS = "article div.math mjx-container"
TABLES = "article .pst-scrollable-table-container"
CODE = "article .cell_input pre"
_HIDDEN = "x => x.scrollWidth - x.clientWidth"


def load(page, address):
    page.goto(address)
    if page.locator(".math").count():
        page.wait_for_function("window.MathJax?.startup?.promise !== undefined")
        page.evaluate("MathJax.startup.promise.then(() => true)")
    page.evaluate("document.fonts.ready.then(() => true)")


def titles_open_solutions(page):
    """Leaves every solution open."""
    address, shut = page.url, re.compile("toggle-hidden")
    for solution in page.locator(".solution").all():
        title = solution.locator("> .admonition-title")
        expect(solution).to_have_class(shut)
        assert title.locator("a").count() == 0
        title.click(position={"x": 170, "y": 15})  # on the words that name the exercise
        expect(solution).not_to_have_class(shut)
        expect(title).to_be_in_viewport()
        for cell in solution.locator(".cell").all():
            expect(cell).to_be_visible()
        assert page.url == address


def checks_are_gone(page):
    assert not re.search("tag_check|# Check:|_proofreading", page.content())


def hidden_widths(page):
    """For each displayed formula, those in solutions too: pixels out of sight, text."""
    return page.locator(FORMULAS).evaluate_all(
        f"""formulas => {{
            document.querySelectorAll(".toggle-hidden")
                .forEach(x => x.classList.remove("toggle-hidden"));
            return formulas.map(x => [({_HIDDEN})(x), x.textContent.slice(0, 40)]);
        }}"""
    )


def what_scrolls_says_so(page):
    """Those that scroll, and no others, carry the cue."""
    page.wait_for_function(
        f"""boxes => [...document.querySelectorAll(boxes)].every(x =>
            !x.clientWidth || ({_HIDDEN})(x) > 2 ==
                getComputedStyle(x, "::before").content.includes("Scroll"))""",
        arg=f"{FORMULAS}, {TABLES}, {CODE}:not(details *)",
    )


def code_is_whole(page):
    assert (
        max(page.locator(CODE).evaluate_all(f"x => x.map({_HIDDEN})"), default=0) <= 2
    )


def no_line_starts_with_a_stop(page):
    assert not page.locator("article span.math").evaluate_all(
        """formulas => formulas.filter(formula => {
            const after = formula.nextSibling, stop = document.createRange();
            if (!/^[.,;:?)]/.test(after?.data)) return false;
            stop.setStart(after, 0);
            stop.setEnd(after, 1);
            const right = x => x.getBoundingClientRect().right;
            return right(stop) < right(formula) - 5;
        }).map(formula => formula.parentElement.textContent)"""
    )


def scorecards_fit(page):
    """Returns their number."""
    heading = page.locator("th", has_text=re.compile(r"^\s*(Reproduced|Of \d+)\s*$"))
    cards = page.locator(TABLES).filter(has=heading).all()
    assert all(card.evaluate(_HIDDEN) <= 2 for card in cards)
    return len(cards)


def figures_are_legible(page):
    """On a phone, each figure is its narrow version, with lettering large enough."""
    for image in page.locator("article figure img:not(stockcredit-slider img)").all():
        pixels = image.evaluate(
            """image => {
                const source = image.parentElement.querySelector("source");
                const shown = image.currentSrc.endsWith(source.srcset.slice(-40));
                return shown * source.dataset.smallestType * image.clientWidth;
            }"""
        )
        assert pixels >= LEGIBLE, image.get_attribute("alt")


def figures_are_dark(page):
    figures = page.locator("article figure:not(.solution *) .output").all()
    assert figures
    for figure in figures:
        light = np.array(Image.open(io.BytesIO(figure.screenshot())).convert("L"))
        assert np.median(light) < 80 and light.max() > 180


def slider_works(page, slider):
    """It follows the mouse and the keyboard, and none of its parts covers another."""
    handle, curves = slider.locator("input"), slider.locator(".plot .curve")

    def drawn():
        return curves.evaluate_all("curves => curves.map(x => x.getAttribute('d'))")

    expect(handle).to_be_visible()
    expect(slider.locator("img")).to_be_hidden()
    handle.press("Home")
    handle.press("ArrowRight")
    expect(handle).to_have_value("1")
    before = drawn()
    handle.hover(position={"x": 12, "y": 16})
    box = handle.bounding_box()
    page.mouse.down()
    page.mouse.move(box["x"] + 0.8 * box["width"], box["y"] + 16, steps=3)
    page.mouse.up()
    assert drawn() != before

    parts = (".title", ".legend", ".plot", "label")
    boxes = [slider.locator(part).bounding_box() for part in parts]
    for above, below in zip(boxes, boxes[1:], strict=False):
        assert above["y"] + above["height"] <= below["y"] + 1
    cut_off = slider.locator(".plot").evaluate(
        """plot => {
            const outer = plot.getBoundingClientRect();
            return [...plot.querySelectorAll("text:not(.reading)")].filter(text => {
                const box = text.getBoundingClientRect();
                return box.left < outer.left - 2 || box.right > outer.right + 2 ||
                    box.top < outer.top - 2 || box.bottom > outer.bottom + 2;
            }).map(text => text.textContent);
        }"""
    )
    assert not cut_off

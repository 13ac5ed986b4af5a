"""A reader's work in JupyterLite. None of this needs Python, and so none is offered."""

import nbformat
import pytest
from playwright.sync_api import expect

from tools import assignments
from tools.site.browser import lite

from ..helpers import looks
from ..helpers.in_browser import (
    PATIENCE,
    cell_with,
    open_file,
    press,
    reader,
    retype,
    saved_copy,
    says,
    shows,
    warns,
)
from ..helpers.sites import ROOM, served

WEEK = "".join(f"{day:>10}" for day in "Mon Tue Wed Thu Fri Sat Sun".split())
IPAD = "Mozilla/5.0 (Macintosh; Intel Mac OS X 10_15_7) Version/18.3 Safari/605.1.15"
PROMPTLY = 2000  # milliseconds within which an edit is to be saved


@pytest.fixture(scope="module")
def address(tmp_path_factory):
    """Of a short chapter, since a long one takes seconds to typeset."""
    top, new = tmp_path_factory.mktemp("site"), nbformat.v4
    plan = new.new_code_cell("plan()", outputs=[new.new_output("stream", text=WEEK)])
    cells = [new.new_markdown_cell("# A shop"), plan]
    cells += [new.new_code_cell(x) for x in ("demand = 1", "price = 1")]
    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    notebook = new.new_notebook(cells=cells, metadata={"kernelspec": kernel})
    nbformat.write(notebook, top / "shop.ipynb")
    lite.write(top, [top / "shop.ipynb"])
    (top / "book").mkdir()
    (top / "book" / "shop.html").write_text("<h1>The book</h1>", "utf-8")
    with served(top) as site:
        yield f"{site}/{lite.address('shop.ipynb')}"


@pytest.fixture
def page(browser, address):
    with reader(browser) as (page, _):
        page.goto(address)
        yield page


def set_value(page, name, value):
    retype(cell_with(page, f"{name} ="), f"{name} = {value}")


def has_value(page, name, value):
    shows(cell_with(page, f"{name} ="), f"{name} = {value}")


def another_tab(page, address):
    tab = page.context.new_page()
    tab.goto(address)
    cell_with(tab, "demand =").wait_for()
    return tab


def test_edits_are_kept_however_the_reader_leaves_until_they_start_afresh(page):
    set_value(page, "demand", 22)
    page.reload()  # at once
    has_value(page, "demand", 22)
    shows(cell_with(page, "plan()"), "Sun")

    set_value(page, "demand", 33)
    page.get_by_role("link", name="Back to the book").click()
    page.wait_for_url("**/book/shop.html")
    page.go_back()
    has_value(page, "demand", 33)

    set_value(page, "demand", 44)
    with page.expect_event("load"):
        press(page, "Start afresh")
    has_value(page, "demand", 1)


@pytest.mark.parametrize("host", ["127.0.0.1", ROOM])
def test_two_tabs_take_up_each_others_edits(browser, address, host):
    address = address.replace("127.0.0.1", host)
    with reader(browser) as (first, _):
        first.goto(address)
        set_value(first, "demand", 11)
        first.wait_for_timeout(PROMPTLY)
        second = another_tab(first, address)
        has_value(second, "demand", 11)  # so it was saved, with the first still open
        set_value(second, "price", 22)
        has_value(first, "price", 22)
        set_value(first, "demand", 33)
        has_value(second, "demand", 33)
        has_value(second, "price", 22)


def test_if_two_tabs_are_edited_at_one_moment_both_versions_are_kept(page, address):
    cell_with(page, "demand =").wait_for()
    page.context.add_init_script("BroadcastChannel.prototype.postMessage = () => {}")
    mute = another_tab(page, address)  # so that the first tab hears of nothing in time
    set_value(mute, "price", 22)
    mute.get_by_role("link", name="Back to the book").click()
    mute.wait_for_url("**/book/shop.html")
    set_value(page, "demand", 33)
    warns(page, "kept as shop (2).ipynb")
    has_value(page, "demand", 33)
    page.locator(".jp-DirListing-item", has_text="shop (2)").dblclick()
    has_value(page, "price", 22)


def test_an_assignment_is_opened_answered_and_saved(page, tmp_path):
    sent = tmp_path / "student-001.ipynb"
    paper = assignments.papers(1, "a seed for the tests", ["primer"])[0][:2]
    sent.write_text(assignments.notebook(1, paper), "utf-8")
    open_file(page, sent)
    page.locator("strong", has_text="Answer 1").dblclick()
    page.keyboard.type("12.5")
    page.locator("strong", has_text="Answer 2").click()  # which only selects the cell
    page.keyboard.type("about -3")
    name, answered = saved_copy(page)
    before = nbformat.read(sent, as_version=4).cells
    added = [
        new.source.removeprefix(old.source)
        for old, new in zip(before, answered.cells, strict=True)
        if (old.cell_type, old.source) != (new.cell_type, new.source)
    ]
    assert (name, added) == (sent.name, ["12.5", "about -3"])

    open_file(page, sent)  # again, which must not cost the answers
    warns(page, "This one is called student-001 (2).ipynb")
    page.locator(".jp-DirListing-item", has_text=sent.name).dblclick()
    page.wait_for_url("**path=student-001.ipynb")
    assert saved_copy(page)[1].cells == answered.cells

    sent.write_text("<html>Please log in</html>", "utf-8")
    open_file(page, sent)
    warns(page, "student-001.ipynb cannot be read as a notebook")


def test_a_phone_shows_the_notebook_and_keeps_its_columns(browser, address):
    screen = {"width": looks.PHONE, "height": 700}
    with reader(browser, viewport=screen, has_touch=True) as (page, _):
        page.goto(address)
        plan = page.locator(".jp-OutputArea pre[data-columns=wide]")
        expect(plan).to_be_in_viewport(timeout=PATIENCE)
        expect(page.locator(".jp-DirListing")).to_be_hidden()
        assert page.locator(".jp-Notebook").bounding_box()["width"] > 0.8 * looks.PHONE
        assert "Scroll" in plan.evaluate("x => getComputedStyle(x, '::before').content")
        page.get_by_role("tab", name="File Browser").tap()
        page.wait_for_timeout(1000)  # and it is not shut again
        expect(page.locator(".jp-DirListing")).to_be_visible()


def test_an_ipad_is_warned_and_the_help_says_what_to_use(browser, address):
    with reader(browser, user_agent=IPAD) as (page, _):
        page.add_init_script(
            "Object.defineProperty(navigator, 'maxTouchPoints', {value: 5})"
        )
        page.goto(address)
        warns(page, "crash on iPads")
        press(page, "Help")
        expect(page.get_by_text("Use a laptop, or Google Colab").last).to_be_visible()


def test_with_no_notebook_named_the_reader_is_offered_to_open_one(browser, address):
    with reader(browser) as (page, _):
        page.goto(address.partition("?")[0])
        says(page, "open a file that you were sent")

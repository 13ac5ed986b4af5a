"""The questions that mark themselves, in a real browser, on a small book of their own."""

import json
import re
import shutil

import pytest
import yaml
from playwright.sync_api import expect

from tools import assignments
from tools.notebooks import ROOT, book
from tools.questions import BANK, typed, verdicts, wording
from tools.questions.variants import public

from ..helpers import looks
from ..helpers.sites import build, served
from ..helpers.typed_numbers import CASES

SHORT = "# Short\n\n## Sums\n\n$x$\n\n## What to remember\n\n## Further reading\n"
PAPER = (
    "# Paper\n\n## The lesson\n\n$x$\n\n### What to remember\n\n### Further reading\n\n"
    "## The audit\n"
)
PAGES = {"primer": SHORT, "varying_decay": PAPER, "credit_value": SHORT, "other": SHORT}


@pytest.fixture(scope="module")
def scratch(tmp_path_factory, browser):
    """Built with the book's own settings, beside a set of assignments."""
    folder = tmp_path_factory.mktemp("practice")
    shutil.copytree(ROOT / "book" / "static", folder / "book" / "static")
    shutil.copy(ROOT / "book" / "references.bib", folder / "book")
    settings = book.settings("_config.yml")
    assert "tools.site.extensions.practice" in settings["sphinx"]["local_extensions"]
    extensions = "tools.site.extensions.practice", "tools.site.extensions.site"
    settings["sphinx"]["local_extensions"] = dict.fromkeys(extensions, str(ROOT))
    chapters = [{"file": f"book/{name}"} for name in PAGES]
    part = {"caption": "Part", "numbered": 2, "chapters": chapters}
    files = {
        "_config.yml": yaml.safe_dump(settings),
        "_toc.yml": yaml.safe_dump(
            {"format": "jb-book", "root": "index", "parts": [part]}
        ),
        "index.md": "# Index\n",
    } | {f"book/{name}.md": text for name, text in PAGES.items()}
    for name, text in files.items():
        (folder / name).write_text(text, "utf-8")
    assignments.write(folder / "_build" / "assignments", 2, "a test", ["primer"])
    build(folder, "-q")
    return folder


@pytest.fixture(scope="module")
def address(scratch):
    with served(scratch / "_build" / "html") as address:
        yield address


@pytest.fixture
def page(browser, address):
    """A phone that fails its test on any outside request, dialog or script error."""
    tab = browser.new_page(viewport={"width": looks.PHONE, "height": 800})
    faults = []

    def refuse(route):
        faults.append(route.request.url)
        route.abort()

    tab.route(lambda url: not url.startswith(address), refuse)
    tab.on("pageerror", lambda error: faults.append(str(error)))
    yield tab
    tab.close()
    assert not faults


def visit(page, address, chapter, number=1):
    """Opens a question, and then cuts the network off."""
    looks.load(page, f"{address}/book/{chapter}.html")
    page.context.set_offline(True)
    return page.locator(f"#practice-{number}")


def answer(form, text):
    form.get_by_role("textbox").fill(text)
    form.get_by_role("textbox").press("Enter")
    return form.get_by_role("status").inner_text()


def test_the_section_is_listed_and_moves_no_number(page, address):
    def texts(selector):
        return [x.rstrip("#") for x in page.locator(selector).all_text_contents()]

    looks.load(page, f"{address}/book/primer.html")
    headings = [
        "1.1. Sums",
        "1.2. What to remember",
        "Practice",
        "1.3. Further reading",
    ]
    assert texts("article h2") == texts("nav.page-toc a") == headings

    looks.load(page, f"{address}/book/varying_decay.html")
    inner = ["What to remember", "Practice", "Further reading"]
    assert texts("#the-lesson h3") == inner
    assert texts("nav.page-toc a") == ["2.1. The lesson", *inner, "2.2. The audit"]
    assert page.locator("nav.page-toc a[href='#practice']").count() == 1

    looks.load(page, f"{address}/book/other.html")
    assert page.locator("#practice, script[src*=practice]").count() == 0


def test_every_set_of_numbers_is_marked_and_every_hint_is_given(page, address):
    form, question = visit(page, address, "primer", 3), BANK["primer"][2]
    variants = public(question)
    for variant in [*variants, variants[0]]:
        assert variant.shown == form.locator("[data-name]").evaluate_all(
            "all => Object.fromEntries(all.map(x => [x.dataset.name, x.textContent]))"
        )
        show = form.get_by_role("button", name="Show the solution")
        expect(show).to_be_hidden()
        for mistake in variant.mistakes:
            assert answer(form, f"{mistake.value:.3f}").endswith(mistake.hint)
        assert answer(form, f"{variant.answer:.1f}").endswith(" is right.")
        known = verdicts.known(question, variant)
        for x in (round(variant.answer * n, 4) for n in (1.01, -1, 100, 17)):
            said = verdicts.judge([x], known)[1].words
            assert answer(form, f"{x:.4f}").endswith(said)
        show.click()
        expect(form.get_by_role("status")).to_contain_text(
            f"is {variant.answer:.1f} days"
        )
        values = form.locator(".step-value")
        expect(values).to_have_text([wording.outcome(x) for x in variant.steps])
        expect(form.locator(".step-sum mjx-container")).to_have_count(
            len(variant.steps)
        )
        form.get_by_role("button", name="New numbers").click()
        expect(form.locator(".practice-solution")).to_be_hidden()
        expect(form.get_by_role("textbox")).to_have_value("")


def test_the_site_reads_numbers_as_the_marker_does(page, address):
    """Each reading of each shared case is made the right answer in turn."""
    visit(page, address, "primer")
    script = (ROOT / "book" / "static" / "practice.js").read_text("utf-8")
    trials = [
        (unit, text, number, typed.rules(unit)._asdict())
        for unit, text, numbers in CASES
        for number in numbers or [None]
    ]
    said = page.evaluate(
        """([script, trials]) => {
            const model = document.querySelector("form.practice");
            const forms = trials.map(([unit, , answer, rules]) => {
                const form = model.cloneNode(true);
                const verdicts = [{ right: true, words: "fits", spans: [[answer, 0]] }];
                const variants = [{ data: {}, answer, verdicts }];
                form.dataset.question = JSON.stringify({ unit, rules, variants });
                return form;
            });
            document.body.replaceChildren(...forms);
            new Function(script)();
            return forms.map((form, i) => {
                form.querySelector("input").value = trials[i][1];
                form.requestSubmit();
                return form.querySelector("[role=status]").textContent;
            });
        }""",
        [script, trials],
    )
    for (_, text, number, _), words in zip(trials, said, strict=True):
        if number is None:
            assert words.startswith("Type one number"), text
        else:
            assert words == wording.signed(f"{number} fits"), text


def test_units_and_signs_on_the_page(page, address):
    form = visit(page, address, "credit_value", 2)
    rate, value, loss = (public(x)[0].answer for x in BANK["credit_value"])
    assert answer(form, f"${value:,.0f} a year") == f"{value:.0f} is right."
    comma = f"{rate:.3f} %".replace(".", ",")
    assert answer(page.locator("#practice-1"), comma).endswith(" is right.")
    form = page.locator("#practice-3")
    assert loss < 0 and form.locator("input").get_attribute("inputmode") == "text"
    assert answer(form, f"\u2212{-loss:.1f}").endswith(" is right.")


def test_back_and_reload_return_to_the_same_numbers(page, address):
    looks.load(page, f"{address}/book/primer.html")
    form, third = page.locator("#practice-1"), public(BANK["primer"][0])[2]
    for _ in range(2):
        form.get_by_role("button", name="New numbers").click()
    looks.load(page, f"{address}/book/credit_value.html")
    expect(form).to_contain_text("(set 1 of 8)")
    for come_back in page.go_back, page.reload:
        come_back()
        expect(form).to_contain_text("(set 3 of 8)")
        expect(form.locator("[data-name=D]")).to_have_text(third.shown["D"])
        assert answer(form, f"{third.answer:.1f} days").endswith(" is right.")


def test_what_is_typed_is_only_text(page, address):
    form = visit(page, address, "primer")
    assert "not right" in answer(form, "1")
    form.get_by_role("textbox").press("2")
    expect(form.get_by_role("status")).to_be_empty()
    form.get_by_role("button", name="New numbers").click()
    assert answer(form, "") == answer(form, "  ") == "Type your answer first."
    markup = "<img src=x onerror=\"document.title='run'\">"
    assert answer(form, markup) == "Type one number, such as 12.5 or 12,5, in days."
    assert form.locator("img").count() == 0 and page.title() != "run"
    expect(form.get_by_role("button", name="Show the solution")).to_be_hidden()
    assert page.url == f"{address}/book/primer.html"


def test_by_keyboard_and_screen_reader(page, address):
    form = visit(page, address, "primer")
    box, status = form.get_by_label("Answer in days, to 1"), form.get_by_role("status")
    expect(page.get_by_role("form", name="Question 1. Letting")).to_be_visible()
    expect(status).to_have_attribute("aria-live", "polite")
    box.focus()
    page.keyboard.type("1\n")
    expect(status).to_contain_text("not right")
    for key in ("Tab", "Tab", "Tab", "Space"):
        page.keyboard.press(key)
    expect(status).to_contain_text("The answer is")
    for key in ("Shift+Tab", "Enter"):
        page.keyboard.press(key)
    expect(status).to_contain_text("set 2 of")
    expect(form.locator(".practice-story")).to_be_focused()


def _luminance(colour):
    red, green, blue = (
        ((int(x) / 255 + 0.055) / 1.055) ** 2.4 for x in re.findall(r"\d+", colour)[:3]
    )
    return 0.2126 * red + 0.7152 * green + 0.0722 * blue


@pytest.mark.parametrize("theme", ["light", "dark"])
def test_it_fits_a_phone_and_can_be_read(page, address, theme):
    page.emulate_media(color_scheme=theme)
    visit(page, address, "varying_decay")
    forms = page.locator("form.practice").all()
    answer(forms[0], str(public(BANK["varying_decay"][0])[0].answer))
    answer(forms[1], "1")
    answer(forms[2], "")
    forms[1].get_by_role("button", name="Show the solution").click()
    expect(forms[1].locator(".step-sum mjx-container").last).to_be_visible()
    assert page.locator(".practice .math:not(:has(mjx-container))").count() == 0
    assert not re.search(r"[$@<\\]", page.locator("#practice").text_content())
    assert all(form.evaluate("x => x.scrollWidth <= x.clientWidth") for form in forms)
    for part in page.locator(
        ".practice :is(input, button, [role=status] *):visible"
    ).all():
        style = "x => [getComputedStyle(x).color, getComputedStyle(x).backgroundColor]"
        dark, light = sorted(map(_luminance, part.evaluate(style)))
        assert (light + 0.05) / (dark + 0.05) >= 4.5
    for control in page.locator(".practice :is(input, button):visible").all():
        assert control.bounding_box()["height"] >= 44


def test_no_assignment_reaches_the_site(scratch, page, address):
    site = scratch / "_build" / "html"
    assert not [*site.rglob("*.csv"), *site.rglob("*student*"), *site.rglob("*assign*")]
    visit(page, address, "primer")
    published = [
        json.loads(form.get_attribute("data-question"))["variants"]
        for form in page.locator("form.practice").all()
    ]
    for paper in assignments.papers(2, "a test", ["primer"]):
        for (_, variant), variants in zip(paper, published, strict=True):
            assert variant.shown not in [x["data"] for x in variants]
    for path in [*site.rglob("*.html"), site / "searchindex.js"]:
        assert "Assignment 00" not in path.read_text("utf-8")


def test_print_has_no_practice(scratch):
    build(scratch, "-q", "--builder", "latex")
    text = next((scratch / "_build" / "latex").glob("*.tex")).read_text("utf-8")
    assert "What to remember" in text and "Practice" not in text

"""The decks: their shape, what they take from the chapters, and their look in a browser."""

import re
import shutil

import pytest
from playwright.sync_api import expect

from tools.chapters import ROOT
from tools.slides import quoting, work
from tools.slides.build import build
from tools.slides.deck import DeckError, course, read, sources

from ..helpers.decks import (
    LEAST_POINTS,
    SCREENS,
    SLIDER,
    built,
    each_deck,
    each_slide,
    sample,
    show,
)


@each_deck
def test_a_deck_fills_one_lecture(source):
    deck = read(source)
    assert 12 <= len(deck.slides) <= 20, "a deck has 12 to 20 slides"
    assert deck.minutes == 50, f"the timings add up to {deck.minutes}, not 50"
    for slide in deck.slides:
        assert 0 < slide.minutes <= 6, f"{slide.title}: at most 6 minutes"
        assert len(slide.notes.split()) >= 20, f"{slide.title}: the notes are too short"
    questions = [x for x in deck.slides if x.title.startswith("Question")]
    assert questions, "a deck has a question for the room"
    assert all("\n. . .\n" in x.body for x in questions), "an answer comes as a step"
    assert any(re.match("What the .* should do", x.title) for x in deck.slides)
    assert sum("@figure" in x.body for x in deck.slides) >= 2, "show two figures"


@each_deck
def test_no_number_is_typed(source):
    for slide in read(source).slides:
        assert not quoting.typed(f"{slide.title}\n{slide.body}\n{slide.notes}")


@each_deck
def test_every_slide_fits_and_is_typeset_with_no_network(source, browser, tmp_path):
    page, mishaps = show(browser, built(source, tmp_path))
    for width, height in SCREENS:
        page.set_viewport_size({"width": width, "height": height})
        page.wait_for_function(
            "height => Reveal.getConfig().height == height", arg=1280 * height // width
        )
        faults = list(each_slide(page))
        assert len(faults) == len(read(source).slides)
        assert not sum(faults, mishaps), f"at {width} by {height}"
    page.context.close()


@each_deck
def test_no_figure_has_smaller_type_than_is_allowed_for(source):
    chapter = (ROOT / "book" / f"{read(source).chapter}.md").read_text("utf-8")
    sizes = re.findall(r"(?:font|label)size=([\d.]+)", chapter)
    assert not [size for size in sizes if float(size) < LEAST_POINTS]


@each_deck
def test_only_the_instructors_page_sets_work(source):
    deck = read(source)
    setting = re.findall("exercise|as reading", deck.slides[-1].notes)
    assert not setting, "the last notes take their set work from book/instructors.md"
    chapter = (ROOT / "book" / f"{deck.chapter}.md").read_text("utf-8")
    labels = {label for _, label in work.EXERCISE.findall(chapter)}
    assert labels & set(sum(work.assigned(ROOT).values(), [])), "no exercise is set"


@pytest.mark.parametrize(
    ("body", "present", "absent"),
    [
        ("[[order]]", "<p>1,200</p>", "[["),
        ("$Q = [[order]]$", "Q = 1{,}200", "[["),
        ("[[gain]]", "<p>\u22123.5</p>", "-3.5"),
        ("@figure sample:: The stock", "AAAA", "::"),
        ("@figure The stock", 'AAAA" alt="A line."', "BBBB"),
        ("@figure The cost", SLIDER, "BBBB"),
        ("@figure The cost --stills", "BBBB", SLIDER),
        ("@equation sample-rows --join", r"z \end{cases} = y.", "aligned"),
        ("@equation x&= --rows 2", "= y.", "cases"),
        ("@table Item --rows milk --columns Cost", "4.5", "powder"),
        ("@table Item --rows milk", "4.5", "Bold"),
        ("@table Item --rows milk p --columns Cost", "<mark><strong>6.5", "Cycle"),
        ("@table Item", "numbers are ours", "\u25b6"),
        ("@code first --before print", ">first<", "7.25"),
        ("@output first", ">cost 7.25<", "print("),
        ("@exercise sample-hand", "Find the cycle.", "primer"),
        ("Words", "2.5 min, until minute 3.5", "Notes ("),
    ],
)
def test_a_slide_takes_what_it_names(body, present, absent, tmp_path):
    page = sample(tmp_path, body).read_text("utf-8")
    assert present in page and absent not in page


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("[[orders]]", "names no such number"),
        ("[[0.1]]", "names no such number"),
        ("@figure absent:: The stock", "book/absent.md does not exist"),
        ("@figure The", "2 figures match"),
        ("@figure A loss", "no such figure"),
        ("@figure The stock --big", "--big is not one of its options"),
        ("@equation sample-rows --rows 3", "from 1 to 2"),
        ("@table Item --columns Profit", 'no column "Profit"'),
        ("@code secret", "no such open cell"),
        ("@code first --last return", 'no line has "return"'),
        ("@picture The stock", "may begin with @figure"),
        ("It costs 720 a year.", "720 is typed"),
        ("It saves 5%.", "5 is typed"),
        ("$T^* = 0.1$, in Example 2", "0.1 is typed"),
        ("Notes (1 min): Twice.", 'needs one "Notes'),
    ],
)
def test_a_fault_is_reported_with_its_slide(body, message, tmp_path):
    with pytest.raises(DeckError, match=f'01-a.md, "Next".*{re.escape(message)}'):
        sample(tmp_path, body)


@pytest.mark.parametrize(
    ("body", "fault"),
    [
        ("A line.\n\n. . .\n\n" * 15, "too tall"),
        ("$$\n" + "x + " * 40 + "x\n$$", "too wide"),
        (r"The rate \theta", "raw"),
        (r"$\thetta$", "MathJax"),
    ],
    ids=["tall", "wide", "raw", "undefined"],
)
def test_the_browser_finds_a_bad_slide(body, fault, browser, tmp_path):
    page, _ = show(browser, sample(tmp_path, body))
    first, second = each_slide(page)
    page.context.close()
    assert not first and any(fault in found for found in second)


def test_steps_come_in_order_and_the_speaker_follows(browser, tmp_path):
    body = "Ask.\n\n. . .\n\n@equation sample-rows --steps\n\n. . .\n\nAnswer."
    page, mishaps = show(browser, sample(tmp_path, body))
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    notes = popup.value.locator(".speaker-controls-notes .value")
    expect(notes).to_contain_text("1 min, until minute 1.", timeout=30_000)
    expect(notes.locator("svg")).to_be_visible()
    expect(
        popup.value.frame_locator("#current-slide iframe").locator("h1")
    ).to_be_visible()

    steps = page.locator(
        ".step.fragment mjx-container > svg, g.along, p:text('Answer.')"
    )
    assert steps.count() == 3
    for shown in range(4):
        page.keyboard.press("Space")
        for i, step in enumerate(steps.all()):
            expect(step).to_have_css("visibility", "visible" if i < shown else "hidden")
    expect(notes).to_contain_text("Go on.")
    page.context.close()
    assert not mishaps


def test_the_site_has_every_deck_and_its_reading(site, browser):
    page = browser.new_page()
    page.goto(f"{site}/slides/index.html")
    links = page.evaluate("[...document.links].map(a => a.href)")
    assert {f"{site}/slides/{source.stem}.html" for source in sources(ROOT)} <= {*links}
    assert all(page.request.get(link).ok for link in links)
    page.close()


def test_the_lectures_are_numbered_without_a_gap():
    lectures = [deck.lecture for deck in course(ROOT)]
    assert lectures and lectures == list(range(1, len(sources(ROOT)) + 1))


def test_a_deck_that_moves_keeps_its_address_and_takes_its_new_place(tmp_path):
    folder = sample(tmp_path, "Words.").parent
    text = (tmp_path / "book/slides/01-a.md").read_text("utf-8")
    for name, lecture in ("01-a", 2), ("02-b", 1):
        moved = text.replace("sample\n", f"sample\nlecture: {lecture}\n", 1)
        (tmp_path / f"book/slides/{name}.md").write_text(moved, "utf-8")
    build(tmp_path, sources(tmp_path), tmp_path, folder)
    assert [deck.name for deck in course(tmp_path)] == ["02-b", "01-a"]
    index = (folder / "index.html").read_text("utf-8")
    listed = re.findall(r'<li value="(\d)"><a href="(.+?)"', index)
    assert listed == [("1", "02-b.html"), ("2", "01-a.html")]
    assert '"lecture">Lecture 2<' in (folder / "01-a.html").read_text("utf-8")


def lectures_linked(text):
    """The number that each link to a deck shows, and the deck's name."""
    links = re.findall(r"(\d+)\]\(\.\./book/slides/([\w-]+)\.md\)", text)
    return [(int(number), name) for number, name in links]


def six_weeks():
    page = (ROOT / "book/instructors.md").read_text("utf-8")
    return lectures_linked(page.split("\n## A six-week module")[1].split("\n## ")[0])


def test_the_six_week_module_has_twelve_lectures_in_teaching_order():
    lectures = [number for number, _ in six_weeks()]
    assert len(lectures) == 12 and lectures == sorted(set(lectures))


def test_a_link_to_a_deck_gives_the_number_of_its_lecture():
    decks = {(deck.lecture, deck.name) for deck in course(ROOT)}
    for page in (ROOT / "book").glob("*.md"):
        assert set(lectures_linked(page.read_text("utf-8"))) <= decks, page.name


@each_deck
def test_no_deck_announces_a_lecture_that_the_module_skips(source):
    if re.search(r"(?i)next (time|lecture)", source.read_text("utf-8")):
        assert read(source).lecture + 1 in dict(six_weeks())


def test_the_last_lecture_on_a_chapter_sets_its_work(tmp_path):
    first = sample(tmp_path, "Words.")
    decks = tmp_path / "book/slides"
    shutil.copy(decks / "01-a.md", decks / "02-b.md")
    (tmp_path / "book/instructors.md").write_text(
        "- In class: {numref}`other-code`.\n"
        "- At home: {numref}`other-hand` and {numref}`sample-hand`.\n",
        "utf-8",
    )
    build(tmp_path, sources(tmp_path), tmp_path, first.parent)
    early, late = (x.read_text("utf-8") for x in (first, first.with_stem("02-b")))
    assert "Lecture 2 sets its exercises" in early and "At home" not in early
    assert "At home: “Easy”." in late.split("<section")[-1] and "In class" not in late


def test_each_borrowed_work_travels_with_its_licence(tmp_path):
    folder = sample(tmp_path, "Words.").parent
    index = (folder / "index.html").read_text("utf-8")
    licences = [
        (folder / name).read_text("utf-8")
        for name in re.findall(r'href="(assets/LICENSE[^"]+)"', index)
    ]
    assert len(licences) == 3
    script = (folder / "assets/mathjax.js").read_text("utf-8")
    version = re.search(r'VERSION="([\d.]+)"', script)[1]
    assert any(f"MathJax {version}" in x and "Apache License" in x for x in licences)


def test_a_chapter_and_its_deck_link_to_each_other(site, browser):
    page = browser.new_page()
    for deck in course(ROOT):
        chapter, slides = f"book/{deck.chapter}.html", f"slides/{deck.name}.html"
        assert f'href="../{slides}"' in page.request.get(f"{site}/{chapter}").text()
        assert f'href="../{chapter}"' in page.request.get(f"{site}/{slides}").text()
    page.close()


def test_a_slider_can_be_dragged_and_gives_the_keys_back(browser, tmp_path):
    page, _ = show(
        browser, built(ROOT / "book/slides/02-decay-and-credit.md", tmp_path)
    )
    slider = page.locator("stockcredit-slider")
    slider.evaluate("x => Reveal.slide(Reveal.getIndices(x.closest('section')).h)")
    before = slider.locator(".title").inner_text()
    slider.locator("input").click(position={"x": 20, "y": 10})
    expect(slider.locator(".title")).not_to_have_text(before)
    page.keyboard.press("ArrowRight")
    expect(page.locator(".present .fragment.visible")).to_have_count(1)
    page.context.close()


def test_a_slider_moves_alike_for_the_speaker_and_the_room(browser, tmp_path):
    deck = built(ROOT / "book/slides/02-decay-and-credit.md", tmp_path)
    page, mishaps = show(browser, deck)
    room = page.locator("stockcredit-slider")
    room.evaluate("x => Reveal.slide(Reveal.getIndices(x.closest('section')).h)")
    titles = [room.locator(".title").inner_text()]

    def drag(slider, other, key):
        slider.locator("input").press(key)
        titles.append(slider.locator(".title").inner_text())
        assert titles[-1] != titles[-2]
        expect(other.locator(".title")).to_have_text(titles[-1], timeout=30_000)

    drag(room, room, "Home")
    with page.expect_popup() as popup:
        page.evaluate("Reveal.getPlugin('notes').open()")
    frame = popup.value.frame_locator("#current-slide iframe")
    speaker = frame.locator(".present stockcredit-slider")
    expect(speaker.locator(".title")).to_have_text(titles[-1], timeout=30_000)
    drag(speaker, room, "End")
    drag(room, speaker, "Home")
    page.context.close()
    assert not mishaps


def test_the_speaker_opens_on_the_slide_in_view(browser, tmp_path):
    page, _ = show(browser, sample(tmp_path, "Words."))
    page.keyboard.press("Space")
    with page.expect_popup() as popup:
        page.keyboard.press("s")
    title = popup.value.frame_locator("#current-slide iframe").locator(".present h2")
    expect(title).to_have_text("Next", timeout=30_000)
    expect(page.locator(".present h2")).to_have_text("Next")
    page.context.close()

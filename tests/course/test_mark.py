"""Marking: the answers, the lecturer's decisions, and the feedback."""

import csv
import json
import time

import pytest
from playwright.sync_api import expect

from tools import assignments
from tools.mark import key
from tools.questions import BANK

from ..helpers.classroom import FIRST, KEY, Desk, answered, cell, filled

DOT = "R0lGODlhAQABAAAAACH5BAEKAAEALAAAAAABAAEAAAICTAEAOw=="


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def listed(desk):
    return [row for row in desk.table("review") if row["question"]]


@pytest.mark.parametrize(
    ("typed", "mark", "note"),
    [
        ("**T = 79,1 days**", "1", None),
        ("\n\n$79.1$\n\nI used the backlog formula.", "1", None),
        ("79.105", "1", None),
        ("79.205", "1", None),
        ("79.21", "0", None),
        ("", "0", None),
        ("79,105", "1", None),
        ("1,234", "0", "neither is right"),
        ("79.1 or 66.6", "", "cannot be read"),
        ("0.217 years", "", "cannot be read"),
        ("see above", "", "cannot be read"),
        ("79.1\n66.6", "", "more than one answer"),
        ("Ans:-79.1", "", "cannot be read"),
        ("-79.1", "", "holds the right number"),
        ("79.1 = 79", "", "holds the right number"),
        ("\n- 79.1", "", "holds the right number"),
    ],
)
def test_an_answer_is_marked_or_listed(desk, typed, mark, note):
    desk.mark({"a.ipynb": answered(1, q1=typed)})
    row = desk.table("marks")[0]
    assert (row["q1"], row["undecided"]) == (mark, "0" if mark else "1")
    assert row["total"] == ("6" if mark == "1" else "5")
    assert [note in x["problem"] for x in listed(desk)] == ([True] if note else [])


@pytest.mark.parametrize(
    ("index", "change", "mark", "note"),
    [
        (4, {"source": "79.1"}, "1", "not on its Answer line"),
        (4, {"source": "66.6"}, "", "not on its Answer line"),
        (4, {"source": "66.6\n79.1"}, "", "not on its Answer line"),
        (4, {"source": ""}, "", "line is missing"),
        (4, {"source": "**Answer 79.1** (days):"}, "", "line is missing"),
        (4, {"source": "**Answer 1** (79.1 days):"}, "", "cannot be read"),
        (3, {"outputs": [{"text": ["79.10453\n"]}]}, "", "it is in the working"),
        (3, {"attachments": {"a": {"image/png": DOT}}}, "", "a picture"),
        (3, {"source": "T = 1 + 1"}, "0", "there is working"),
    ],
)
def test_an_answer_out_of_place_is_listed(desk, index, change, mark, note):
    notebook = answered(1, q1="")
    notebook["cells"][index] |= change
    desk.mark({"a.ipynb": notebook})
    (row,) = listed(desk)
    assert desk.table("marks")[0]["q1"] == mark and note in row["problem"]


@pytest.mark.parametrize(
    ("opening", "after"),
    [("\n\nI found it hard.", ""), ("", "name: str = 'x'"), ("", "# Name: the cycle")],
)
def test_a_blank_name_stays_blank(desk, opening, after):
    notebook = answered(1)
    notebook["cells"][1]["source"] += opening
    notebook["cells"][2:2] = [cell(after, "code")]
    notebook["cells"].append(cell(after))
    desk.mark({"a.ipynb": notebook})
    assert desk.table("marks")[0]["name"] == ""


def test_an_old_keys_tolerance_decides_but_is_pointed_out(desk):
    stored = FIRST.with_name("second_class")
    text = (stored / "in" / "student-001.json").read_text("utf-8")
    files = {"a.ipynb": text.replace("243.00", "244").encode()}
    desk.mark(files, key=stored / "key.csv")
    assert desk.table("marks")[0]["q3"] == "1"
    assert "would have the tolerance 0.5" in listed(desk)[-1]["problem"]


def test_right_working_with_a_wrong_answer_is_pointed_out(desk):
    notebook = answered(1, q1="97.1")
    notebook["cells"][3]["outputs"] = [{"text": "79.10453"}]
    assert desk.mark({"a.ipynb": notebook})[0] == "5"
    assert "right number is in the working" in listed(desk)[0]["problem"]


def test_a_question_whose_numbers_were_changed_is_listed(desk):
    notebook = answered(1, q1="56")
    notebook["cells"][2]["source"] = notebook["cells"][2]["source"].replace(
        "600", "1200"
    )
    assert desk.mark({"a.ipynb": notebook})[0] == "5"
    assert "numbers are not the key's" in listed(desk)[0]["problem"]


def decide(desk, mark, *more):
    """Fill in the first answer's mark, and save as a spreadsheet in Europe would."""
    rows = desk.table("review")
    next(x for x in rows if x["question"])["your_mark"] = mark
    with (desk.out / "review.csv").open(
        "w", encoding="cp1252", errors="replace"
    ) as file:
        table = csv.DictWriter(file, rows[0], delimiter=";")
        table.writeheader()
        table.writerows([*rows, *more])


def test_the_lecturers_marks_are_taken_up_and_kept(desk):
    desk.mark({"a.ipynb": answered(1, q1="\u2248 0.217 years", q2="1")})
    decide(desk, "0,5", {"student": 1, "question": 2, "your_mark": "0.25"})
    assert desk.mark() == desk.mark() == ["4.75", "", ""]
    page = desk.page(1).read_text("utf-8")
    assert "4.75 out of 6" in page and page.count("Your lecturer gave this mark") == 2

    (desk.returns / "a.ipynb").rename(desk.folder / "a.ipynb")
    assert desk.mark({"b.ipynb": answered(2)}) == ["4.75", "6", ""]
    (desk.out / "scripts" / "student-001.zip").unlink()
    assert desk.mark() == ["", "6", ""] and not desk.page(1).exists()
    assert desk.mark({"a.ipynb": answered(1, q1="5", q2="1")})[0] == "4.25"
    assert "has changed since you gave it 0.5" in listed(desk)[0]["problem"]


@pytest.mark.parametrize("mark", ["2", "-1", "half"])
def test_a_bad_mark_is_named(desk, mark):
    desk.mark({"a.ipynb": answered(1, q1="?")})
    decide(desk, mark)
    with pytest.raises(SystemExit, match=r"review.csv, line \d+: your_mark must be"):
        desk.mark()


def test_edited_marks_are_never_lost(desk):
    desk.mark({"a.ipynb": answered(1)})
    (desk.out / "marks.csv").write_text("mine", "utf-8")
    with pytest.raises(SystemExit, match="marks.csv has been edited"):
        desk.mark()


@pytest.mark.parametrize("text", ["=1+1", "+A1", "-A1", "@SUM(A1)", "a;=1+1", "1/2"])
def test_a_students_text_stays_text_in_the_spreadsheets(desk, text):
    notebook = answered(1, q1=text)
    notebook["cells"][1]["source"] += f" {text}"
    desk.mark({f"{text}.ipynb": notebook})
    marks, (review,) = desk.table("marks")[0], listed(desk)
    assert marks["name"].replace("'", "") == text
    for shown in marks["name"], marks["file"], review["typed"], review["file"]:
        assert shown[0] in "'“a" and ";=" not in shown


def test_the_feedback_page(desk, browser):
    markup = "<b id=theirs>{{ 6 * 7 }}</b></pre>"
    notebook = answered(1, q1="66.6", q2="26", q3=markup)
    notebook["cells"][1]["source"] += f" Zoë {markup}"
    notebook["cells"][3] |= {
        "source": f"print(365 * T)  # {markup}",
        "outputs": [
            {"text": "66.64"},
            {"data": {"image/png": DOT, "text/html": markup}},
        ],
    }
    notebook["cells"].insert(4, cell("No shortage, I think. " + "x" * 300))
    desk.mark({"a.ipynb": notebook})
    assert desk.table("marks")[0]["name"] == f"Zoë {markup}"

    page = browser.new_page(viewport={"width": 1100, "height": 800})
    page.goto(desk.page(1).as_uri())
    expect(page.locator("main")).to_contain_text("Your mark is 3 out of 6. It may rise")
    first = page.locator("#q1")
    expect(first.locator(".verdict")).to_contain_text("a shop that never runs out")
    expect(page.locator("#q2 .verdict")).to_contain_text("26 is rounded too far")
    expect(page.locator("#q3 q")).to_have_text(markup)
    working, solution = first.locator(".beside > div").all()
    expect(working.locator("pre")).to_contain_text([markup, "66.64", "No shortage"])
    expect(solution).to_contain_text("= 6.3871")
    expect(solution).to_contain_text("The answer is 79.1 days.")
    assert working.locator("img").evaluate("x => x.naturalWidth") == 1
    assert working.bounding_box()["y"] == solution.bounding_box()["y"]
    assert page.locator("#theirs, script").count() == 0
    page.set_viewport_size({"width": 360, "height": 800})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.close()


@pytest.mark.parametrize(("release", "questions"), [("first", 33), ("second", 44)])
def test_every_question_of_each_release_is_still_known(release, questions):
    rows = key.read(FIRST.with_name(f"{release}_class") / "key-of-all-chapters.csv")
    altered = [x.altered for paper in rows.values() for x in paper.values()]
    assert altered == [False] * 4 * questions


def test_a_class_is_set_answered_and_marked_quickly(desk):
    """Student n misses question n. A tenth of 400 students is timed."""
    folder, chapters = desk.folder / "set", list(BANK)
    assignments.write(folder, 40, "a test", chapters)
    papers = assignments.papers(40, "a test", chapters)
    for n, paper in enumerate(papers):
        answers = [f"{v.answer:,.{x.decimals}f} {x.unit}" for x, v in paper]
        answers[n % len(paper)] = f"{paper[n % len(paper)][1].mistakes[0].value:.6f}"
        blank = (folder / "students" / f"student-{n + 1:03}.ipynb").read_text("utf-8")
        desk.hand_in({f"{n}.ipynb": filled(json.loads(blank), answers)})
    start = time.process_time()
    totals = desk.mark(key=folder / KEY.name)
    assert time.process_time() - start < 8
    assert totals == [str(len(papers[0]) - 1)] * 40
    for n, row in enumerate(desk.table("marks")):
        assert row[f"q{n % len(papers[0]) + 1}"] == "0"

"""Marking again: nothing that the lecturer typed or had is lost, or given to other work."""

import shutil
import tracemalloc
from io import BytesIO

import pytest

from tools import assignments
from tools.mark import notebook

from ..helpers.classroom import FIRST, Desk, answered, cell, zipped
from ..helpers.disks import contents, full_disk

SECOND = FIRST.with_name("second_class")
UNUSED = "Kept, but not used"


@pytest.fixture
def desk(tmp_path):
    """Two students are marked, and the first has been given 0 for "79.1 weeks"."""
    desk = Desk(tmp_path)
    desk.mark({"a.ipynb": answered(1, q1="79.1 weeks", q2=""), "b.ipynb": answered(2)})
    desk.edit("\n1,1,,", "\n1,1,0,")
    return desk


def refused(desk, words, **given):
    before = contents(desk.out)
    with pytest.raises(SystemExit, match=words):
        desk.mark(**given)
    assert contents(desk.out) == before


def review(desk):
    return (desk.out / "review.csv").read_text("utf-8-sig")


def test_a_full_disk_or_an_open_file_changes_nothing(desk, monkeypatch):
    with full_disk(3000):
        refused(desk, "Nothing has been changed")
    opened = type(desk.out).open

    def as_if_in_excel(path, mode="r", *rest, **more):
        if path.name == "review.csv" and "+" in mode:
            raise PermissionError(13, "Permission denied", str(path))
        return opened(path, mode, *rest, **more)

    monkeypatch.setattr(type(desk.out), "open", as_if_in_excel)
    refused(desk, "review.csv.*Nothing has been changed")


def test_another_key_changes_nothing(desk):
    other = desk.folder / "other"
    assignments.write(other, 3, "another seed", ["primer", "credit_value"])
    refused(desk, "Nothing in .* could be marked", key=other / "key.csv")
    refused(desk, "another OUT", key=other / "key.csv", source=other / "students")
    seed = "the class of the first release"
    assignments.write(other, 3, seed, ["primer", "credit_value", "next_week"])
    refused(desk, "another OUT", key=other / "key.csv")


def test_marks_for_blanks_do_not_pass_to_another_assignment(desk):
    desk.add("1,2,1", "3,,4,by eye")
    assert desk.mark() == ["5", "6", "4"]
    other, second = desk.folder / "other", Desk(desk.folder / "second")
    assignments.write(other, 3, "another seed", ["primer", "credit_value"])
    second.out.mkdir(parents=True)
    shutil.copy(desk.out / "review.csv", second.out)
    blank = other / "students" / "student-001.ipynb"
    assert second.mark(source=blank, key=other / "key.csv") == ["0", "", ""]
    assert review(second).count(UNUSED) == 3


def test_a_late_script_alone_joins_the_rest(desk):
    late = desk.hand_in_late({"c.ipynb": answered(3, q1="0")})
    desk.add("1,2,0.5")
    assert desk.mark(source=late) == ["4.5", "6", "5"]
    assert "4.5 out of 6" in desk.page(1).read_text("utf-8")
    after = review(desk)
    assert desk.mark() == ["4.5", "6", "5"] and review(desk) == after
    (desk.out / "scripts" / "student-003.zip").unlink()
    assert desk.mark() == ["4.5", "6", ""]


def test_a_late_script_may_have_an_earlier_ones_file_name(desk):
    late = desk.hand_in_late({"a.ipynb": answered(3)})
    assert desk.mark(source=late) == ["4", "6", "6"]


@pytest.mark.parametrize("then", ["79.1", "79.1 Weeks", "-79.1 weeks"])
def test_a_decision_is_for_the_very_text_that_was_judged(desk, then):
    desk.mark({"a.ipynb": answered(1, q1=then)})
    assert desk.table("marks")[0]["q1"] == ("1" if then == "79.1" else "")
    (kept,) = [x for x in desk.table("review") if x["your_mark"]]
    assert kept["typed"] == "“79.1 weeks”" and UNUSED in kept["problem"]
    desk.mark({"a.ipynb": answered(1, q1="79.1 weeks")})
    assert desk.table("marks")[0]["q1"] == "0" and UNUSED not in review(desk)


def test_a_decision_on_a_blank_is_for_the_working_that_was_judged(desk):
    desk.add("1,2,1")
    assert desk.mark()[0] == "5"
    changed = answered(1, q1="79.1 weeks", q2="")
    changed["cells"][6]["source"] += "x = 1"
    assert desk.mark({"a.ipynb": changed})[0] == "4"


def test_the_lecturers_columns_rows_and_words_are_kept(desk):
    desk.edit(",ref\n", ",ref,My Notes,,My Notes\n")
    desk.add("1,2,0.5,method ok", "2,3,,,,see me", "1,1,,,,,,,,-1 for units,x,y")
    desk.add(',,,,,,,,,"Ask the office:\nis C ill?"', "See the 2nd marker")
    typed = (desk.out / "review.csv").read_bytes()
    assert desk.mark() == ["4.5", "6", ""]
    after = review(desk)
    rows = {(x["student"], x["question"]): x for x in desk.table("review")}
    assert rows["1", "2"]["comment"] == "method ok"
    assert rows["2", "3"]["comment"] == "see me"
    assert list(rows["1", "1"].values())[-3:] == ["-1 for units", "x", "y"]
    assert rows["1", "1"]["My Notes"] and "changed" not in after
    assert "Ask the office:\nis C ill?" in after and "See the 2nd marker" in after
    assert desk.mark() == ["4.5", "6", ""] and review(desk) == after
    assert contents(desk.out / "earlier") == {"review-1.csv": typed}


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (["1,1,1"], r"line 3 and .*line 4 give different marks"),
        (['1,2,1,"good', "2,1,0"], "line 4: a quotation mark is not closed"),
        (["1,2,0,5"], "line 4: write your_mark with a point"),
        (["3,,7"], "line 4: your_mark must be from 0 to 6"),
        (["4,1,1"], "line 4: the key has no question 1 for student 4"),
    ],
)
def test_a_doubtful_row_stops_the_run(desk, rows, words):
    desk.add(*rows)
    refused(desk, words)


@pytest.mark.parametrize("by_question", [False, True])
def test_a_script_marked_by_eye(desk, by_question):
    desk.mark({"c.pdf": b"%PDF"})
    if by_question:
        desk.add(*(f"3,{n},0.75" for n in range(1, 7)))
    else:
        desk.edit("\n,,,,,c.pdf", "\n3,,4.5,,,c.pdf")
    assert desk.mark() == desk.mark() == ["4", "6", "4.5"]
    assert desk.table("marks")[2]["undecided"] == "0"
    assert "4.5 out of 6" in desk.page(3).read_text("utf-8")
    assert desk.mark({"c.ipynb": answered(3)})[2] == "6" and UNUSED in review(desk)


@pytest.fixture
def released(tmp_path):
    desk = Desk(tmp_path)
    shutil.copytree(SECOND / "in", desk.returns)
    shutil.copytree(SECOND / "marks", desk.out)
    return desk


@pytest.mark.parametrize("encoding", ["utf-8-sig", "cp1252"])
def test_the_marks_of_the_second_release_are_honoured(released, encoding):
    then, key = released.table("marks"), SECOND / "key.csv"
    released.edit("\n2,1,,", "\n2,1,0.25,", encoding)
    assert released.mark(key=key) == released.mark(key=key) == ["1.75", "2", "1"]
    first, _, by_eye = released.table("marks")
    assert first == then[0] and by_eye["undecided"] == "2"
    assert released.table("earlier/marks-1") == then


def test_the_second_releases_marks_stay_with_their_work(released):
    key, first = SECOND / "key.csv", released.returns / "student-001.json"
    refused(released, "line 3: this mark would be lost", source=first, key=key)
    first.write_text(first.read_text("utf-8").replace("7 years", "7 days"), "utf-8")
    released.edit("“1”,218", "“1”,365")
    released.mark(key=key)
    assert review(released).count(UNUSED) == 2


def test_memory_does_not_grow_with_the_class(tmp_path):
    """Each student's own zip holds a photograph of 3 MB."""

    def peak(students):
        desk, files = Desk(tmp_path / str(students)), {}
        for n in range(1, students + 1):
            work = answered(n)
            work["cells"][3]["attachments"] = {"a": {"image/png": "A" * 3_000_000}}
            files[f"{n}.zip"] = zipped(BytesIO(), {"a.ipynb": work}).getvalue()
        desk.hand_in(files)
        tracemalloc.start()
        try:
            assert desk.mark().count("6") == students
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(3) < peak(2) + 1_500_000


def test_a_notebook_too_large_to_hold_is_named(desk, monkeypatch):
    files = {"many.ipynb": b'{"cells": [' + b"{}," * 1_100_000 + b"{}]}"}
    files["long.ipynb"] = {"cells": [cell("too long")]}
    piece = notebook._piece

    def short_of_memory(kind, text):
        if text == "too long":
            raise MemoryError
        return piece(kind, text)

    monkeypatch.setattr(notebook, "_piece", short_of_memory)
    assert desk.mark(files) == ["4", "6", ""]
    assert "many.ipynb has too many cells" in review(desk)
    assert "long.ipynb is too large for the memory" in review(desk)

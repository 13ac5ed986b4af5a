"""Marking: the returns and the key, as they really come."""

import io
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from tools import assignments
from tools.mark import returns
from tools.mark.__main__ import main
from tools.notebooks import ROOT

from ..helpers.classroom import KEY, Desk, answered, cell, content, zipped

MOODLE = "Zoë Müller_4711_assignsubmission_file"


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def problems(desk):
    return "\n".join(x["problem"] for x in desk.table("review") if not x["question"])


def as_colab_saves(notebook):
    cells = [
        cell(x["source"].splitlines(True), x["cell_type"]) for x in notebook["cells"]
    ]
    return {
        "nbformat": 4,
        "nbformat_minor": 0,
        "metadata": {"colab": {}},
        "cells": cells,
    }


def a_class(folder):
    trap = cell(f"open({str(folder / 'ran')!r}, 'w')", "code")
    first, second, third = answered(1), answered(2, q3="0"), answered(3, q1="0", q2="0")
    first["cells"] = [trap, *reversed(first["cells"]), cell("Thanks!")]
    third["cells"][-1]["cell_type"] = "code"
    windows = json.dumps(third, indent=1).replace("\n", "\r\n").encode("utf-8-sig")
    inner = zipped(io.BytesIO(), {"work/final.ipynb.txt": windows}).getvalue()
    return {
        f"{MOODLE}/student-003.ipynb": first,
        f"{MOODLE}/.ipynb_checkpoints/student-003-checkpoint.ipynb": answered(1, q1=""),
        "__MACOSX/._x.ipynb": b"\0",
        "leesam_LATE_12_345_Copy of homework (1).IPYNB": as_colab_saves(second),
        "deep/er/mine.zip": inner,
    }


def test_a_folder_is_marked_and_never_run_or_changed(desk):
    files = a_class(desk.folder)
    assert desk.mark(files) == ["6", "5", "4"] and not desk.table("review")
    assert [x["q3"] for x in desk.table("marks")] == ["1", "0", "1"]
    assert not (desk.folder / "ran").exists()
    after = {x: x.read_bytes() for x in desk.returns.rglob("*") if x.is_file()}
    assert after == {desk.returns / name: content(x) for name, x in files.items()}


def test_a_zip_is_marked_alone_or_in_a_folder(desk):
    desk.returns.mkdir()
    archive = zipped(desk.returns / "submissions.zip", a_class(desk.folder))
    assert desk.mark(source=archive) == desk.mark() == ["6", "5", "4"]
    assert list(desk.returns.iterdir()) == [archive]


@pytest.mark.parametrize(
    ("name", "file", "why"),
    [
        ("cut.ipynb", content(answered(2))[:5000], "is damaged"),
        ("empty.ipynb", b"", "is empty"),
        ("work.pdf", b"%PDF-1.4", "is not a notebook"),
        ("list.ipynb", [1], "does not have the cells"),
        ("odd.ipynb", {"cells": [cell(7)]}, "does not have the cells"),
        ("deep.ipynb", b"[" * 100_000, "does not have the cells"),
        (
            "primer.ipynb",
            {"cells": [cell("# A primer")]},
            "is a notebook, but has none",
        ),
        ("cut.zip", b"PK\3\4", "is a damaged zip"),
    ],
    ids=lambda x: x if isinstance(x, str) else "",
)
def test_a_broken_file_and_missing_students_are_named(desk, capsys, name, file, why):
    assert desk.mark({"a.ipynb": answered(1), name: file}) == ["6", "", ""]
    for report in problems(desk), capsys.readouterr().out:
        assert f"{name} {why}" in report and "Student 2 has no notebook" in report


def test_two_files_from_one_student(desk):
    blank = answered(3, **{f"q{n}": "" for n in range(1, 7)})
    files = (
        answered(1),
        answered(1, q1="1"),
        answered(2),
        answered(2),
        blank,
        answered(3),
    )
    totals = desk.mark({f"{x}.ipynb": y for x, y in zip("abcdef", files, strict=True)})
    assert totals == ["", "6", "6"]
    assert "a.ipynb (total 6), b.ipynb (total 5). Their answers differ" in problems(
        desk
    )
    assert "Student 2 has 2 files" in problems(desk)
    assert "so f.ipynb is marked" in problems(desk)


def test_the_numbers_say_whose_a_notebook_is(desk):
    retitled, untitled, bare = answered(1), answered(2), answered(3)
    retitled["cells"][1]["source"] = "# Assignment 2"
    del untitled["cells"][1]
    bare["cells"] = bare["cells"][4::3]
    files = {"a.ipynb": retitled, "b.ipynb": untitled, "student-003.ipynb": bare}
    assert desk.mark(files) == ["6", "6", "6"]
    assert "a.ipynb is called assignment 2, but has student 1's" in problems(desk)
    assert "student-003.ipynb has lost its questions" in problems(desk)


def test_another_seed(desk):
    other = desk.folder / "other"
    assignments.write(other, 4, "another seed", ["primer", "credit_value"])
    strays = {x.name: x.read_bytes() for x in other.glob("students/*[24].ipynb")}
    assert desk.mark({"a.ipynb": answered(1)} | strays) == ["6", "", ""]
    assert re.search("student-002.ipynb has other .* another seed", problems(desk))
    assert "student-004.ipynb is for student 4, who is not in the key" in problems(desk)
    with pytest.raises(SystemExit, match="could be marked with the key .*other"):
        desk.mark(source=desk.returns / "a.ipynb", key=other / "key.csv")


@pytest.mark.parametrize(("limit", "value"), [("MOST_FILES", 2), ("MOST_BYTES", 9000)])
def test_too_much_is_refused_before_anything_is_read(desk, monkeypatch, limit, value):
    monkeypatch.setattr(returns, limit, value)
    monkeypatch.setattr(returns.File, "read", None)
    files = {f"{n}.ipynb": answered(n) for n in (1, 2, 3)}
    for source in desk.returns, zipped(desk.folder / "all.zip", files):
        with pytest.raises(SystemExit, match="holds more than"):
            desk.mark(files, source=source)
    assert not desk.out.exists()


def test_one_large_file_or_link_stops_no_other(desk, monkeypatch):
    monkeypatch.setattr(returns, "LARGEST_FILE", 20_000)
    desk.hand_in({"a.ipynb": answered(1), "big.ipynb": b" " * 20_001})
    (desk.returns / "loop").symlink_to(desk.returns)
    assert desk.mark() == ["6", "", ""]
    assert "big.ipynb is larger" in problems(desk) and "loop is a link" in problems(
        desk
    )


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["nowhere", f"--key={KEY}", "--out=out"], "no folder or zip nowhere"),
        (["in", "--key=nothing", "--out=out"], "no file nothing"),
        (
            ["in", "--key=in/a.ipynb", "--out=out"],
            "must be a CSV file with the columns",
        ),
        (["in", f"--key={KEY}", "--out=in/marks"], "OUT must be outside"),
        (["in", f"--key={KEY}", f"--out={KEY}"], "OUT must be a folder"),
        (["in", f"--key={KEY}"], "OUT must name"),
        (["", f"--key={KEY}", "--out=out"], "FOLDER must name"),
    ],
)
def test_bad_settings_are_named(desk, monkeypatch, capsys, arguments, words):
    desk.hand_in({"a.ipynb": answered(1)})
    monkeypatch.chdir(desk.folder)
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert words in f"{stop.value} {capsys.readouterr().err}"


def test_make_mark(desk):
    archive = zipped(desk.folder / "Zoë's class (1).zip", a_class(desk.folder))
    settings = f"FOLDER={archive}", f"KEY={KEY}", f"OUT={desk.out}"
    python = f"BIN={Path(sys.executable).parent}", "READY="
    subprocess.run(["make", "mark", *python, *settings], cwd=ROOT, check=True)
    assert [x["total"] for x in desk.table("marks")] == ["6", "5", "4"]


def _european(text):
    return re.sub(r"(?<=;)(\d+)\.(?=\d+;)", r"\1,", text.replace(",", ";"))


def _sorted(text):
    header, *rows = text.splitlines()
    return "\n".join(
        f"notes,{x}" for x in [header.title(), *sorted(rows, reverse=True)]
    )


SAVED = {
    "semicolons": lambda x: x.replace(",", ";").encode(),
    "decimal commas": lambda x: _european(x).replace("\n", "\r\n").encode("utf-8-sig"),
    "quoted commas": lambda x: re.sub(r",(\d+)\.(\d+)(?=,)", r',"\1,\2"', x).encode(),
    "grouped": lambda x: _european(x).replace("53504,86", "53.504,86").encode(),
    "unicode text": lambda x: x.replace(",", "\t").encode("utf-16"),
    "title and blanks": lambda x: f"sep=,\nMy key\n\n{x},,,,,,\n".encode(),
    "sorted, with a column added": lambda x: _sorted(x).encode(),
}


@pytest.mark.parametrize("how", SAVED)
def test_a_key_that_a_spreadsheet_saved(desk, how):
    key = desk.folder / "key.csv"
    key.write_bytes(SAVED[how](KEY.read_text("utf-8")))
    assert desk.mark(a_class(desk.folder), key=key) == ["6", "5", "4"]
    assert not desk.table("review")


def edited_key(desk, old, new):
    (desk.folder / "key.csv").write_text(
        KEY.read_text("utf-8").replace(old, new, 1), "utf-8"
    )
    return desk.folder / "key.csv"


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("79.105", "79105", "line 2: the answer 79105 has lost its decimal point"),
        ("79.105", "08.Apr", "line 2: answer must be a number"),
        ("79.105", "79,105", "line 2: there are more cells"),
        ("79.105", "12.345", "line 2: the answer 12.345 could be"),
        (",0.1,", ",-1,", "line 2: tolerance must be"),
        ("h=9", "h=0", "line 2: data must give h from 3 to 9"),
        ("primer.backlog", "primer.other", "line 2: the bank has no question"),
        ("1,2,", "1,1,", "line 3: student 1 has question 1 twice"),
        ("1,2,", "Sam,2,", "line 3: student must be a whole number"),
    ],
)
def test_a_spoiled_key_is_refused_by_its_line(desk, old, new, words):
    with pytest.raises(SystemExit, match=words):
        desk.mark({"a.ipynb": answered(1)}, key=edited_key(desk, old, new))


def test_a_lecturer_may_change_a_tolerance_or_an_answer(desk):
    desk.hand_in({"a.ipynb": answered(1, q1="80")})
    assert desk.mark()[0] == "5"
    assert desk.mark(key=edited_key(desk, ",0.1,", ",1,"))[0] == "6"
    assert desk.mark(key=edited_key(desk, "79.105", "80"))[0] == "6"
    assert "marked by the key's 80, though its data give 79.10" in problems(desk)

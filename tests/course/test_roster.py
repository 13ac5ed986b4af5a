"""From a class list to a gradebook."""

import csv
import json
from io import StringIO
from zipfile import ZipFile

import pytest

from tools import assignments
from tools.mark.roster import Roster

from ..helpers.classroom import Desk, answered, filled
from ..helpers.disks import contents

PEOPLE = {10: "Zoë Müller", 11: "Student B", 12: "Student B", 13: "=D_E"}
ENGLISH = (
    'Identifier,"Full name","Email address",Status,Grade,"Maximum Grade",'
    '"Grade can be changed","Last modified (submission)","Last modified (grade)"\n'
) + "".join(
    f'"Participant {n}","{name}",0{n}@example.invalid,"Submitted - 1 day late -  - ",,'
    '100.00,Yes,"Monday, 21 December 2026, 12:10 AM",-\n'
    for n, name in PEOPLE.items()
)
GERMAN = (
    "ID;Vollständiger Name;Matrikelnummer;Status;Gruppe;Bewertung;Bestwertung;"
    "Bewertung kann geändert werden;Zuletzt geändert (Abgabe);"
    "Zuletzt geändert (Bewertung);Feedback als Kommentar\r\n"
) + "".join(
    f"Teilnehmer/in{n};{name};00{n};Abgegeben;1;;100,00;Ja;Montag, 21. Dezember, 0:10;-;\r\n"
    for n, name in PEOPLE.items()
)
CANVAS = (
    "Student,ID,SIS User ID,SIS Login ID,Section,Quiz (11),Stock (12),Current Score\n"
    "    Points Possible,,,,,5,30,(read only)\n"
    '"Müller, Zoë",4100,007,a,One,4,,80\n'
    '"B, Student",4101,008,b,One,,,\n'
    '"B, Student",4102,009,c,One,3,12,60\n'
)


def moodle(number, file="work.ipynb", then="/"):
    name = PEOPLE.get(number, "Someone").replace("_", " ")
    return f"{name}_{number}_assignsubmission_file{then}{file}"


def cells(text, separator=","):
    return list(csv.reader(StringIO(text), delimiter=separator))


@pytest.fixture
def desk(tmp_path):
    return Desk(tmp_path)


def roster(desk, text, encoding="utf-8-sig"):
    (desk.folder / "roster.csv").write_bytes(text.encode(encoding))
    return f"--roster={desk.folder / 'roster.csv'}"


def grades(desk):
    return [x["Grade"] for x in desk.table("upload")]


def problems(desk):
    return "\n".join(x["problem"] for x in desk.table("review"))


@pytest.mark.parametrize(
    ("text", "encoding", "separator", "column", "given"),
    [
        (ENGLISH, "utf-8-sig", ",", 4, ["83.33", "", "100.00", ""]),
        (GERMAN, "cp1252", ";", 5, ["83,33", "", "100,00", ""]),
        (GERMAN.replace(";", "\t"), "utf-16", "\t", 5, ["83,33", "", "100,00", ""]),
    ],
    ids=["English", "German", "tabs"],
)
def test_moodle(desk, text, encoding, separator, column, given):
    files = {
        moodle(10): answered(3, q1="0"),
        moodle(11): answered(2, q1="?"),
        moodle(12, "x_13_assignsubmission_file.ipynb", "_"): answered(1),
    }
    assert desk.mark(files, roster(desk, text, encoding)) == ["6", "5", "5"]
    expected = cells(text, separator)
    for row, grade in zip(expected[1:], given, strict=True):
        row[column] = grade
    assert (
        cells((desk.out / "upload.csv").read_text("utf-8-sig"), separator) == expected
    )
    assert desk.table("marks")[0]["handed_in_by"] == "Student B (12)"
    assert "No grade for Student B (11). An answer awaits" in problems(desk)
    assert "No grade for =D_E (13). Nothing came" in problems(desk)
    with ZipFile(desk.out / "feedback.zip") as archive:
        assert {x: archive.read(x) for x in archive.namelist()} == {
            moodle(10, "feedback-003.html"): desk.page(3).read_bytes(),
            moodle(11, "feedback-002.html"): desk.page(2).read_bytes(),
            moodle(12, "feedback-001.html", "_"): desk.page(1).read_bytes(),
        }


@pytest.mark.parametrize("column", ["Stock", "stock (12)"])
def test_canvas(desk, column):
    files = {
        "mllerzo_4100_77_work_1_2_b.ipynb": answered(2, q1="0"),
        "bstudent_LATE_4101_78_work.ipynb": answered(1),
    }
    given = roster(desk, CANVAS)
    for wrong in [], ["--column=Essay"]:
        with pytest.raises(
            SystemExit, match=r"COLUMN must name one of Quiz \(11\), St"
        ):
            desk.mark(files, given, *wrong)
    desk.mark(files, given, f"--column={column}")
    expected = cells(CANVAS)
    expected[2][6], expected[3][6] = "25.00", "30.00"
    assert cells((desk.out / "upload.csv").read_text("utf-8-sig")) == expected
    with ZipFile(desk.out / "feedback.zip") as archive:
        assert archive.namelist() == [
            "bstudent_LATE_4101_78_feedback-001.html",
            "mllerzo_4100_77_feedback-002.html",
        ]


@pytest.mark.parametrize("late", [False, True])
def test_two_people_with_one_paper_have_no_grade(desk, late):
    given, copy = roster(desk, ENGLISH), {moodle(11): answered(1)}
    desk.mark({moodle(10): answered(1), moodle(12): answered(2)}, given)
    source = desk.hand_in_late(copy) if late else desk.hand_in(copy)
    for _ in range(2):
        assert desk.mark({}, given, source=source) == ["", "6", ""]
        assert grades(desk) == ["", "", "100.00", ""]
        assert problems(desk).count("Two people handed in this paper") == 3
    (desk.returns / moodle(11)).unlink(missing_ok=True)
    desk.mark({}, given)
    assert grades(desk) == ["100.00", "", "100.00", ""]


def test_two_people_are_told_apart_with_no_roster(desk):
    named = [answered(2), answered(2)]
    for work, name in zip(named, "CD", strict=True):
        work["cells"][1]["source"] += f" Student {name}"
    files = {moodle(10): answered(1), moodle(11): answered(1), "e.ipynb": answered(3)}
    assert desk.mark(files | {"c.ipynb": named[0]}) == ["", "6", "6"]
    assert desk.mark(source=desk.hand_in_late({"d.ipynb": named[1]})) == ["", "", "6"]


def test_two_papers_a_stranger_and_a_pdf(desk):
    files = {moodle(10): answered(1), moodle(10, "b.ipynb"): answered(2)}
    given = roster(desk, ENGLISH)
    desk.mark(files | {moodle(11, "a.pdf"): b"%PDF"}, given)
    assert grades(desk) == [""] * 4 and "more than one paper" in problems(desk)
    assert f"Student B (11). {moodle(11, 'a.pdf')} is not a notebook" in problems(desk)
    desk.edit("\n,,,,,Student B_11", "\n3,,1.5,,,Student B_11")
    desk.mark({}, given)
    assert grades(desk) == ["", "25.00", "", ""]
    desk.mark({moodle(99): answered(3)}, given)
    assert grades(desk) == [""] * 4 and "no one person for" in problems(desk)


def test_another_assignments_worksheet_changes_nothing(desk):
    desk.mark({moodle(10): answered(1)}, roster(desk, ENGLISH))
    before = contents(desk.out)
    swapped = ENGLISH.replace("t 10", "t 14").replace("t 11", "t 10")
    for text in ENGLISH.replace("Participant 1", "Participant 2"), swapped:
        with pytest.raises(SystemExit, match="No one in ROSTER handed in"):
            desk.mark({}, roster(desk, text))
    assert contents(desk.out) == before


@pytest.mark.parametrize(
    ("text", "first"),
    [
        (ENGLISH, moodle(10, "student-001.ipynb")),
        ("Name\n" + "\n".join(PEOPLE.values()), "Zoë Müller_001/student-001.ipynb"),
    ],
    ids=["Moodle", "names"],
)
def test_a_class_is_set_and_returned(desk, monkeypatch, text, first):
    """The first and the last swap papers. Student n gets n answers right."""
    monkeypatch.setattr(assignments, "FOLDER", desk.folder / "set")
    given, key = roster(desk, text), desk.folder / "set" / "key.csv"
    with pytest.raises(SystemExit):
        assignments.main([given, "--seed=a test", "--count=3"])
    assignments.main([given, "--seed=a test", "--chapters=ageing_stock"])
    rows = list(csv.DictReader(key.read_text("utf-8-sig").splitlines()))
    assert [x["person"] for x in rows[::4]] == [*list(PEOPLE.values())[:3], "'=D_E"]
    with ZipFile(desk.folder / "set" / "papers.zip") as archive:
        names = archive.namelist()
        papers = [json.loads(archive.read(x)) for x in names]
    assert names[0] == first and len(names) == 4
    for n, paper in enumerate([3, 1, 2, 0]):
        answers = [x["answer"] for x in rows[4 * paper :][: n + 1]] + ["0"] * 3
        desk.hand_in({names[n]: filled(papers[paper], answers)})
    desk.mark({}, given, key=key)
    most = 100 if text is ENGLISH else 4
    assert list(map(float, grades(desk))) == [most * n / 4 for n in (1, 2, 3, 4)]
    assert problems(desk).count("is the paper of") == 2


@pytest.mark.parametrize(
    "text",
    [
        "Zoë Müller\nStudent 2\n",
        "Müller, Zoë\n\nStudent 2",
        "My class\n\nName\nMüller, Zoë\nStudent 2\n",
        "No.;Prénom;Nom;Courriel\n007;Zoë;Müller;z@example.invalid\n008;Student;2;\n;;;\n",
        "Username,Full name,Surname\nz,Zoë Müller,Müller\ns,Student 2,2\n",
    ],
)
def test_a_list_of_names_as_people_save_it(desk, text):
    second = answered(2, q1="0")
    second["cells"][1]["source"] += " student 2"
    desk.mark(
        {"mullerzoe_1_2_a.ipynb": answered(1), "b.ipynb": second}, roster(desk, text)
    )
    lines = (desk.out / "upload.csv").read_text("utf-8-sig").splitlines()
    assert [x[-5:].lstrip(",;") for x in lines] == ["Grade", "6.00", "5.00"]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("\n", "is empty"),
        ("Name\n", "must list each person once"),
        ("A,a@example.invalid\n", "line 1: each column needs a heading"),
        ("Name,Group\n,1\n", "must list each person once"),
        (ENGLISH.replace("t 11", "t 10"), "must list each person once"),
        (ENGLISH.replace("100.00", "Fail/Pass"), "must give this assignment's maximum"),
        (CANVAS.replace(",30,", ",0,"), "must give this assignment's maximum"),
    ],
    ids=range(7),
)
def test_a_bad_roster_is_named(desk, text, words):
    roster(desk, text)
    with pytest.raises(Exception, match=words):
        Roster(desk.folder / "roster.csv").choose("Stock")

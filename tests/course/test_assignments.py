"""The students' notebooks and the key."""

import csv
import json
import re
import subprocess
from types import SimpleNamespace

import nbformat
import pytest

from tools import assignments
from tools.notebooks import ROOT, book
from tools.notebooks.cells import first_cell
from tools.notebooks.prose import myst_in
from tools.questions import BANK

from ..helpers import second_routes
from ..helpers.by_hand import WITH_TABLES
from ..helpers.disks import contents

SEED = "only for these tests"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(assignments, "FOLDER", tmp_path / "assignments")
    return assignments.FOLDER


def run(count=3, seed=SEED, chapters="uncertain_demand"):
    """Returns every file that is in the folder afterwards."""
    assignments.main([f"--count={count}", f"--seed={seed}", f"--chapters={chapters}"])
    return contents(assignments.FOLDER)


def rows(files):
    return list(csv.DictReader(files["key.csv"].decode().splitlines()))


def test_the_key_answers_the_notebooks_and_they_give_nothing_away(folder):
    files = run(count=2, chapters="")
    questions = {x.name: x for chapter in BANK.values() for x in chapter}
    assert [row["name"] for row in rows(files)] == 2 * list(questions)
    assert not any(SEED.encode() in content for content in files.values())
    notebooks = {
        student: nbformat.reads(
            files[f"students/student-00{student}.ipynb"].decode(), 4
        )
        for student in "12"
    }
    for row in rows(files):
        notebook, question = notebooks[row["student"]], questions[row["name"]]
        text = notebook.cells[3 * int(row["question"]) - 1].source
        assert text.startswith(f"## Question {row['question']}. {question.title}")
        data = dict(pair.split("=") for pair in row["data"].split())
        story = re.sub(r"@(\w+)", lambda x, data=data: data[x[1]], question.story)
        assert story.replace("$", "") in text.replace("$", "")
        numbers = SimpleNamespace(**{name: json.loads(x) for name, x in data.items()})
        expected = second_routes.route(row["name"])(numbers)
        assert abs(float(row["answer"]) - expected) < float(row["tolerance"]) / 10
        assert question.method not in text and not myst_in(text)

    repository = book.settings("_config.yml")["repository"]
    for notebook in notebooks.values():
        nbformat.validate(notebook)
        assert notebook.cells[0].source.startswith("# Assignment 00")
        assert notebook.cells[1].source == first_cell(**repository).source
        assert not any(cell.get("outputs") for cell in notebook.cells)


def test_a_notebook_depends_on_nothing_but_its_data():
    (paper,) = assignments.papers(1, SEED, ["primer"])
    blind = [(x, SimpleNamespace(shown=variant.shown)) for x, variant in paper]
    assert assignments.notebook(1, blind) == assignments.notebook(1, paper)


def test_the_seed_fixes_the_set(folder):
    first = run()
    assert run() == first
    assert not {x["data"] for x in rows(run(seed="another"))} & {
        x["data"] for x in rows(first)
    }


def test_the_numbers_of_a_seed_are_the_same_on_every_machine(folder):
    assert rows(run(count=1))[0]["data"] == "D=86 s=8 c=6 p=13"


@pytest.mark.parametrize("release", ["first", "second"])
def test_a_seed_draws_what_it_drew_in_each_release(folder, release):
    """The first key's answers came from the library, and these from worked solutions."""
    stored = ROOT / "tests" / "helpers" / f"{release}_class" / "key-of-all-chapters.csv"
    then = rows({"key.csv": stored.read_bytes()})
    chapters = ",".join({x["name"].partition(".")[0] for x in then})
    seed = f"the class of the {release} release"
    redrawn = []
    for old, new in zip(then, rows(run(4, seed, chapters)), strict=True):
        place, answer = float(old.pop("tolerance")), float(new["answer"])
        assert (
            float(new.pop("tolerance")) in (place, place / 2)
            or old["name"] in WITH_TABLES
        )
        expected = pytest.approx(float(old["answer"]), abs=place / 50)
        if new | {"answer": answer} != old | {"answer": expected}:
            redrawn.append(old["name"])
    # With the room for tables, one of the site's answers would have passed for this one.
    assert redrawn == ["uncertain_demand.safety_stock"] * (release == "second")


def test_questions_are_listed_and_chosen_by_name(folder, capsys):
    with pytest.raises(SystemExit, match="0"):
        assignments.main(["--list"])
    listed = capsys.readouterr().out
    assert re.search(r"(?m)^primer.eoq +by hand +The economic order quantity$", listed)
    named = ["primer.eoq", "next_week.old_stock"]
    given = ["--count=1", f"--seed={SEED}", f"--questions={','.join(named[::-1])}"]
    assignments.main(given)
    assert [x["name"] for x in rows(contents(folder))] == named
    assignments.main([*given, "--chapters=next_week"])
    assert len(rows(contents(folder))) == 1 + len(BANK["next_week"])
    for bad in "primer.average_rule", "primer.oeq", "primer":
        with pytest.raises(SystemExit):
            assignments.main([*given, f"--questions={bad}"])
        assert f"; but not '{bad}'" in capsys.readouterr().err


def test_the_solutions_are_the_keys_and_are_kept_apart(folder):
    files = run(count=2)
    for row in rows(files):
        page = files[f"solutions/student-00{row['student']}.html"].decode()
        shown = re.findall(r"The answer is (\S+)", page)[int(row["question"]) - 1]
        assert float(shown) == pytest.approx(float(row["answer"]), abs=0.051)
    assert all(x.endswith(".ipynb") for x in files if x.startswith("students/"))
    for name in "key.csv", "solutions/student-001.html":
        assert (folder / name).stat().st_mode & 0o077 == 0


def test_more_students_or_chapters_leave_the_earlier_data_alone(folder):
    few, many = run(count=3), run(count=40)
    assert many["key.csv"].startswith(few["key.csv"])
    assert all(many[name] == few[name] for name in few if name.endswith(".ipynb"))
    assert len({(x["name"], x["data"]) for x in rows(many)}) == 40 * 3
    wider = rows(run(chapters="uncertain_demand, decay_records"))
    assert wider[0]["name"].startswith("decay_records")
    assert {x["data"] for x in rows(few)} < {x["data"] for x in wider}


def test_stale_files_go_and_other_files_stay(folder):
    fresh = run(count=2)
    run(count=5)
    theirs = {"marks.csv": b"1,A", "students/student-004 marked.ipynb": b"{}"}
    for name, content in theirs.items():
        (folder / name).write_bytes(content)
    assert run(count=2) == fresh | theirs


@pytest.mark.parametrize(
    "name", ["key.csv", "students/student-001.ipynb", "students/student-900.ipynb"]
)
def test_an_edited_file_is_never_lost(folder, name):
    run()
    (folder / name).write_bytes(b"someone's work")
    before = contents(folder)
    with pytest.raises(SystemExit, match="has been edited"):
        run(seed="another")
    assert contents(folder) == before


@pytest.mark.parametrize(
    ("field", "value"),
    [
        *[
            ("count", x)
            for x in ("", "0", "-3", "2.5", "forty", "1000", "²", "9" * 5000)
        ],
        *[("seed", x) for x in ("", "  ", "...")],
        ("chapters", "primer,errata"),
    ],
    ids=lambda x: x[:9],
)
def test_bad_input_is_named(folder, capsys, field, value):
    with pytest.raises(SystemExit) as stop:
        run(**{field: value})
    assert (
        stop.value.code == 2 and f"error: {field.upper()} m" in capsys.readouterr().err
    )
    assert not folder.exists()


def test_a_short_seed_is_warned_of(folder, capsys):
    run()
    assert not capsys.readouterr().err
    run(seed="2026")
    assert "could be guessed" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("target", "setting", "passed"),
    [
        ("assignments", "COUNT=4", "--count=4"),
        ("quizzes", "SETS=4", "--sets=4"),
        ("exam", "CHAPTERS=primer", "--chapters=primer"),
        ("exam", "AVOID=primer.eoq", "--avoid=primer.eoq"),
        ("quizzes", "QUESTIONS=primer.eoq", "--questions=primer.eoq"),
    ],
)
def test_make_passes_the_seed_on_as_typed(tmp_path, target, setting, passed):
    python = tmp_path / "python"
    python.write_text('#!/bin/sh\nprintf "%s\\n" "$@"\n', "utf-8")
    python.chmod(0o755)
    seed = 'it\'s $5 "a" wheel'
    command = ["make", target, f"BIN={tmp_path}", "READY=", setting, f"SEED={seed}"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True)
    assert {f"tools.{target}", passed, f"--seed={seed}"} <= set(
        said.stdout.splitlines()
    )
    assert said.stdout.count("wheel") == 1


def test_the_folder_is_neither_committed_nor_built_nor_published():
    assert assignments.FOLDER.parent == ROOT / "_build"
    assert assignments.FOLDER.name != "html"
    assert "_build/" in (ROOT / ".gitignore").read_text("utf-8").split()
    assert "_build" in book.settings("_config.yml")["exclude_patterns"]
    workflow = (ROOT / ".github" / "workflows" / "book.yml").read_text("utf-8")
    assert set(re.findall(r"_build\S*", workflow)) == {"_build/html"}
